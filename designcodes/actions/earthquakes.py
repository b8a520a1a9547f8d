"""What the standards' earthquakes share: the user's own spectrum, and the cases that a ground motion makes."""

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


def arrangements(load: Earthquake, motion: GroundMotion, working: tuple[Step, ...]) -> list[Arrangement]:
    """One, or two where a static vertical acceleration adds to the response. A family's own modes give that."""
    added, upward = motion.added_vertical, motion.vertical.peak if motion.vertical else 0.0
    parts = {" lifting": -added, " pressing": added} if added else {"": 0.0}
    working += (
        Step("horizontal peak", "of the design spectrum", motion.horizontal.peak, "g"),
        Step("vertical peak", "of the design spectrum, or Ev/D", upward + added, "g"),
    )
    ductile = (
        f'The behaviour factor of case "{load.case}" is {load.behaviour_factor:g}. Above '
        f"{LARGEST_WITHOUT_DUCTILITY:g} it needs ductile detailing, which Cupola does not check."
    )
    return [
        Arrangement(
            label,
            "the response of the modes, of either sign" + f", with the weight times {down:+.3f}" * bool(down),
            earthquake=motion,
            downward_acceleration=down,
            working=working,
            warnings=(ductile,) * (load.behaviour_factor > LARGEST_WITHOUT_DUCTILITY),
        )
        for label, down in parts.items()
    ]
