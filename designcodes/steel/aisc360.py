"""Axial members to ANSI/AISC 360-16, by load and resistance factor design. Stresses in Pa."""

import numpy as np

from designcodes.steel.code import Members, SteelCode
from domemodel.arrays import Array

PHI = 0.9
"""The resistance factor for tensile yielding (D2) and for compression (E1)."""


def critical_stress(slenderness: Array, modulus: float, yield_strength: float) -> Array:
    """Flexural buckling: equations E3-2 to E3-4."""
    ratio = yield_strength * slenderness**2 / (np.pi**2 * modulus)
    return yield_strength * np.where(ratio <= 2.25, 0.658**ratio, 0.877 / ratio)


def effective_area_ratio(wall_ratio: Array, modulus: float, yield_strength: float) -> Array:
    """Ae/Ag of a round tube: equations E7-6 and E7-7."""
    slender = wall_ratio > 0.11 * modulus / yield_strength
    reduced = 0.038 * modulus / (yield_strength * np.maximum(wall_ratio, 1)) + 2 / 3
    return np.where(slender, np.minimum(reduced, 1), 1)


def largest_wall_ratio(modulus: float, yield_strength: float) -> float:
    """The end of E7.2's range."""
    return 0.45 * modulus / yield_strength


class LoadAndResistance(SteelCode):
    title = "AISC 360-16 (LRFD)"
    clauses = {
        "tension": ("AISC 360-16, D2(a) and B4.2", "N / (A·f) with f = 0.9·Fy·(design wall / nominal wall)"),
        "compression": ("AISC 360-16, E3, E7 and B4.2", "N / (A·f) with f = 0.9·Fcr(KL/r)·Ae/A on the design wall"),
        "slenderness": ("AISC 360-16, user notes to D1 and E2", "(KL/r) / limit"),
        "wall slenderness": ("AISC 360-16, E7.2", "(D/t) / (0.45·E/Fy), on the design wall"),
    }

    def _wall(self, members: Members) -> Array:
        return np.where(members.wall_ratio > 2, self.design.wall_factor, 1.0)

    def tension(self, members: Members) -> Array:
        return PHI * self.steel.yield_strength * self._wall(members)

    def compression(self, members: Members) -> Array:
        material, wall = (self.steel.modulus, self.steel.yield_strength), self._wall(members)
        effective = wall * effective_area_ratio(members.wall_ratio / wall, *material)
        return PHI * critical_stress(members.slenderness, *material) * effective

    def largest_wall_ratio(self) -> float:
        return self.design.wall_factor * largest_wall_ratio(self.steel.modulus, self.steel.yield_strength)
