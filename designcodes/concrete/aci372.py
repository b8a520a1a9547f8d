"""ACI 372R's rule against the buckling of a tank's spherical dome. It has not been checked against print."""

import math

STRENGTH_FACTOR, IMPERFECTION_FACTOR, CREEP_FACTOR = 0.6, 0.5, 0.44
"""φ, β_i and β_c."""
FORMULA = "t = R·√(1.5·P_u / (φ·β_i·β_c·E_c))"


def dome_thickness(radius: float, modulus: float, weight: float, other_load: float) -> float:
    """In m and Pa. P_u is the factored `weight` in N/m³ times the thickness itself, plus the factored `other_load`."""
    per_load = 1.5 * radius**2 / (STRENGTH_FACTOR * IMPERFECTION_FACTOR * CREEP_FACTOR * modulus)
    half = per_load * weight / 2
    return half + math.sqrt(half**2 + per_load * max(other_load, 0.0))
