"""Response spectra, as the analysis of either family takes them."""

from dataclasses import dataclass

import numpy as np

from domemodel.arrays import Array

RIGID_FREQUENCY = 33.0
"""In Hz. A mode above it follows the ground, and is taken statically."""


@dataclass(frozen=True)
class Spectrum:
    """Accelerations in g at rising periods in s. It is straight between them, and level beyond the last."""

    periods: tuple[float, ...]
    accelerations: tuple[float, ...]

    def at(self, period: Array | float) -> Array:
        return np.asarray(np.interp(period, self.periods, self.accelerations))

    @property
    def peak(self) -> float:
        return max(self.accelerations)

    def times(self, factor: float) -> "Spectrum":
        return Spectrum(self.periods, tuple(factor * value for value in self.accelerations))


@dataclass(frozen=True)
class GroundMotion:
    """The design earthquake, already divided by the behaviour factor."""

    horizontal: Spectrum
    vertical: Spectrum | None
    damping: float
    mass_of: tuple[tuple[str, float], ...] = ()
    """The share of each of these variable cases that moves with the dead loads."""
    imposed_share: float = 0.0
    """The same for the other imposed cases."""
    added_vertical: float = 0.0
    """In g: a static vertical acceleration that adds in full to the horizontal response, as Ev of ASCE 7 does."""
    minimum_shear: float = 0.0
    """In g: a modal base shear below this times the mass is scaled up to it."""
    both_directions: float = 1.0
    """The factor on the root of the squares of the two horizontal responses."""

    def mass_share(self, case: str, kind: str | None) -> float:
        return 1.0 if kind == "dead" else dict(self.mass_of).get(case, self.imposed_share * (kind == "imposed"))


def correlation(frequencies: Array, damping: float) -> Array:
    """Of each pair of modes, for the complete quadratic combination: Der Kiureghian (1981)."""
    ratio = np.divide.outer(frequencies, frequencies)
    above = 8 * damping**2 * (1 + ratio) * ratio**1.5
    return above / ((1 - ratio**2) ** 2 + 4 * damping**2 * ratio * (1 + ratio) ** 2)
