"""The shapes in which snow lies on a dome. Loads are in Pa on the plan."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from domemodel.arrays import Array
from domemodel.loads.arrangement import Arrangement, LoadField, on_side
from domemodel.loads.roof import Places, Scalar

Profile = tuple[tuple[Scalar, Scalar], ...]
"""Distances in plan, in rising order, each with the load there. The load is straight between them."""


def along(profile: Profile, distance: Array) -> Array:
    """Like `np.interp`, for a profile that may differ between the domes of a batch."""
    load = profile[0][1] + 0 * distance
    for (start, first), (end, second) in itertools.pairwise(profile):
        load = load + (second - first) * np.clip((distance - start) / np.maximum(end - start, 1e-9), 0, 1)
    return load


def slope_factor(slope: Scalar, full_up_to: float, bare_from: float) -> Array:
    """1 on gentle slopes and 0 on steep ones, and straight between."""
    return np.clip((bare_from - slope) / max(bare_from - full_up_to, 1e-9), 0, 1)


@dataclass(frozen=True)
class EvenSnow(LoadField):
    """It thins with the slope. `far_half` multiplies it where |θ| > 90°."""

    acts = "projected"
    flat: Scalar
    full_up_to: float
    bare_from: float
    far_half: float = 1.0

    def intensity(self, places: Places) -> Array:
        load = self.flat * slope_factor(places.slope, self.full_up_to, self.bare_from)
        return load if self.far_half == 1 else load * (1 - (1 - self.far_half) * on_side(-np.cos(places.theta)))

    def has_harmonic(self, n: int) -> bool:
        return n == 0 or (n % 2 == 1 and self.far_half != 1)


def partial_snow(even: EvenSnow) -> Arrangement:
    """ASCE 7, 7.5.2: the full load beside half of it."""
    field = EvenSnow(even.flat, even.full_up_to, even.bare_from, 0.5)
    return Arrangement(
        " partial{}", "the even load on one half, and half of it on the other", "downwind", fields=(field,)
    )


@dataclass(frozen=True)
class SectorDrift(LoadField):
    """ASCE 7, 7.6.4: in full on the downwind 90°, falling to nothing over 22.5° on each side."""

    acts = "projected"
    profile: Profile

    def intensity(self, places: Places) -> Array:
        from_downwind = np.arccos(np.cos(places.theta))
        return along(self.profile, places.radius) * np.clip(3 - from_downwind / math.radians(22.5), 0, 1)


@dataclass(frozen=True)
class VaultDrift(LoadField):
    """A vault's profile along the wind, the same all across it. It thins between these slopes."""

    acts = "projected"
    profile: Profile
    full_up_to: float = math.pi
    bare_from: float = 2 * math.pi

    def intensity(self, places: Places) -> Array:
        return along(self.profile, places.forward) * slope_factor(places.slope, self.full_up_to, self.bare_from)
