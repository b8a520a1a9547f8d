"""Axial members to EN 1993-1-1:2005. Stresses in Pa."""

import numpy as np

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
