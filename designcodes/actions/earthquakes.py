"""What the standards' earthquakes share: the user's own spectrum, the static cases, and the rule that joins modes."""

import math
from collections.abc import Callable

import numpy as np

from domemodel.arrays import Array
from domemodel.fields import KeyFault
from domemodel.loads.arrangement import Arrangement, Step
from domemodel.loads.earthquake import Earthquake
from domemodel.loads.spectrum import GroundMotion, Spectrum

OTHER_DIRECTION = 0.3
"""The share of one component that acts with the whole of another: EN 1998-1, 4.3.3.5; ASCE 7-22, 12.5.3."""
BOTH_DIRECTIONS = math.hypot(1, OTHER_DIRECTION)
"""The most that 100% one way and 30% across it can exceed the root of their squares, for any choice of axes."""
LARGEST_WITHOUT_DUCTILITY = 1.5


def sampled(acceleration: Callable[[Array], Array], *corners: float) -> Spectrum:
    """A standard's curve, at its corners and at periods 1% apart up to 20 s."""
    periods = np.unique([0, *corners, *np.geomspace(0.02, 20, 700)])
    return Spectrum(tuple(periods.tolist()), tuple(acceleration(periods).tolist()))


def own_spectra(load: Earthquake) -> tuple[Spectrum, Spectrum]:
    """Horizontal and vertical. The behaviour factor divides the vertical one by 1.5 at most."""
    horizontal = Spectrum(*zip(*load.spectrum, strict=True))
    vertical = (
        Spectrum(*zip(*load.vertical_spectrum, strict=True)) if load.vertical_spectrum else horizontal.times(2 / 3)
    )
    factor = load.behaviour_factor
    return horizontal.times(load.importance / factor), vertical.times(load.importance / min(factor, 1.5))


def require(load: Earthquake, standard: str, *keys: str) -> None:
    for key in keys:
        if getattr(load, key) is None:
            raise KeyFault(key, f"is missing. {standard} needs {' and '.join(keys)}; or give a spectrum of your own.")


def static_cases(load: Earthquake, motion: GroundMotion, working: tuple[Step, ...]) -> list[Arrangement]:
    """For a stiff dome: the whole mass at the peak of each spectrum. A truss takes the motion from them instead."""
    across, upward = BOTH_DIRECTIONS * motion.horizontal.peak, motion.vertical.peak if motion.vertical else 0.0
    vertical = OTHER_DIRECTION * upward + motion.added_vertical
    parts = {" lifting": (across, -vertical), " pressing": (across, vertical)} if vertical else {"": (across, 0.0)}
    if upward:
        parts |= {" up": (OTHER_DIRECTION * across, -upward), " down": (OTHER_DIRECTION * across, upward)}
    working += (
        Step("horizontal peak", "of the design spectrum", motion.horizontal.peak, "g"),
        Step("vertical peak", "of the design spectrum, or Ev/D", upward + motion.added_vertical, "g"),
    )
    ductile = (
        f'The behaviour factor of case "{load.case}" is {load.behaviour_factor:g}. Above '
        f"{LARGEST_WITHOUT_DUCTILITY:g} it needs ductile detailing, which Cupola does not check."
    )
    return [
        Arrangement(
            label,
            f"the dead weight times {sideways:.3f} sideways and {abs(down):.3f} {'up' if down < 0 else 'down'}",
            earthquake=motion,
            acceleration=(sideways, down),
            working=working,
            warnings=(ductile,) * (load.behaviour_factor > LARGEST_WITHOUT_DUCTILITY),
        )
        for label, (sideways, down) in parts.items()
    ]


def correlation(frequencies: Array, damping: float) -> Array:
    """Of each pair of modes, for the complete quadratic combination: Der Kiureghian (1981)."""
    ratio = np.divide.outer(frequencies, frequencies)
    above = 8 * damping**2 * (1 + ratio) * ratio**1.5
    return above / ((1 - ratio**2) ** 2 + 4 * damping**2 * ratio * (1 + ratio) ** 2)
