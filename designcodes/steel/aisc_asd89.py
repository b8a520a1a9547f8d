"""Axial members to the AISC Specification for allowable stress design, 1989. Stresses in Pa."""

import numpy as np

from designcodes.steel.code import Members, SteelCode
from domemodel.arrays import Array
from domemodel.truss.design import KSI


def allowable_tension(yield_strength: float) -> float:
    """On the gross area: D1."""
    return 0.6 * yield_strength


def allowable_compression(slenderness: Array, modulus: float, yield_strength: float) -> Array:
    """Equations E2-1 and E2-2."""
    ratio = np.minimum(slenderness / np.sqrt(2 * np.pi**2 * modulus / yield_strength), 1)
    inelastic = (1 - ratio**2 / 2) * yield_strength / (5 / 3 + 3 * ratio / 8 - ratio**3 / 8)
    return np.where(ratio < 1, inelastic, 12 * np.pi**2 * modulus / (23 * slenderness**2))


def allowable_wall_stress(wall_ratio: Array, yield_strength: float) -> Array:
    """Local buckling of a tube with D/t over 3300/Fy (ksi): Table B5.1 and equation A-B5-9. Infinite for others."""
    slender = wall_ratio > 3300 * KSI / yield_strength
    return np.where(slender, 662 * KSI / np.maximum(wall_ratio, 1) + 0.4 * yield_strength, np.inf)


def largest_wall_ratio(yield_strength: float) -> float:
    """The end of Appendix B5's range."""
    return 13_000 * KSI / yield_strength


class AllowableStress(SteelCode):
    title = "AISC-ASD 1989"
    clauses = {
        "tension": ("AISC-ASD 1989, D1", "N / (A·f) with f = 0.6·Fy"),
        "compression": ("AISC-ASD 1989, E2", "N / (A·f) with f = Fa(KL/r) by E2-1 or E2-2"),
        "slenderness": ("AISC-ASD 1989, B7", "(KL/r) / limit"),
        "wall slenderness": ("AISC-ASD 1989, Appendix B5", "(D/t) / (13,000 ksi / Fy)"),
    }

    def tension(self, members: Members) -> Array:
        return np.full_like(members.area, allowable_tension(self.steel.yield_strength))

    def compression(self, members: Members) -> Array:
        flexural = allowable_compression(members.slenderness, self.steel.modulus, self.steel.yield_strength)
        return np.minimum(flexural, allowable_wall_stress(members.wall_ratio, self.steel.yield_strength))

    def largest_wall_ratio(self) -> float:
        return largest_wall_ratio(self.steel.yield_strength)
