"""Axial members to EN 1993-1-1:2005. Stresses in Pa."""

import numpy as np

from designcodes.steel.code import Members, SteelCode
from domemodel.arrays import Array

IMPERFECTION_FACTORS = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
"""α of each buckling curve: Table 6.1."""


def relative_slenderness(slenderness: Array, modulus: float, yield_strength: float) -> Array:
    """Equation 6.50."""
    return slenderness / (np.pi * np.sqrt(modulus / yield_strength))


def reduction_factor(relative: Array, curve: str) -> Array:
    """χ: equation 6.49."""
    phi = (1 + IMPERFECTION_FACTORS[curve] * (relative - 0.2) + relative**2) / 2
    return np.minimum(1 / (phi + np.sqrt(phi**2 - relative**2)), 1)


def largest_wall_ratio(yield_strength: float) -> float:
    """D/t at the end of class 3, 90ε²: Table 5.2. A thinner tube is a shell, for EN 1993-1-6."""
    return 90 * 235e6 / yield_strength


class Eurocode(SteelCode):
    title = "EN 1993-1-1"
    clauses = {
        "tension": ("EN 1993-1-1, 6.2.3", "N / (A·f) with f = fy/γM0"),
        "compression": ("EN 1993-1-1, 6.2.4 and 6.3.1", "N / (A·f) with f = min(fy/γM0, χ·fy/γM1)"),
        "slenderness": ("The problem's limit; EN 1993-1-1 has none", "(KL/r) / limit"),
        "wall slenderness": ("EN 1993-1-1, Table 5.2, class 3", "(D/t) / (90·ε²)"),
    }

    def tension(self, members: Members) -> Array:
        return np.full_like(members.area, self.steel.yield_strength / self.design.gamma_m0)

    def compression(self, members: Members) -> Array:
        relative = relative_slenderness(members.slenderness, self.steel.modulus, self.steel.yield_strength)
        buckling = reduction_factor(relative, self.design.buckling_curve) / self.design.gamma_m1
        return self.steel.yield_strength * np.minimum(buckling, 1 / self.design.gamma_m0)

    def largest_wall_ratio(self) -> float:
        return largest_wall_ratio(self.steel.yield_strength)
