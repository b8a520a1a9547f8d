"""Tension stiffening: the mean hoop stress of reinforced concrete that is stretched past cracking.

EN 1992-1-1, expressions 7.18 and 7.19, with β = 0.5 for lasting load: ε = σ/E·(1 − ζ + ζ/κ), where κ is the stiffness
of the bare steel over that of the concrete, and ζ = 1 − β·(f_ct/σ)². ζ is followed down to nothing, at σ = √β·f_ct, so
that the stiffness has no jump. That stress is the `onset`.
"""

from typing import Any

import numpy as np
from numba.extending import register_jitable


@register_jitable
def cracked_stress(uncracked: Any, bare_steel: Any, onset: float) -> Any:
    """The stress at the strain that would give uncracked concrete this stress."""
    steel = bare_steel * uncracked
    return np.minimum(uncracked, (steel + np.sqrt(steel**2 + 4 * (1 - bare_steel) * onset**2)) / 2)


@register_jitable
def tangent_stiffness(uncracked: float, bare_steel: float, onset: float) -> float:
    """The slope of `cracked_stress` above the onset."""
    stress = cracked_stress(uncracked, bare_steel, onset)
    return bare_steel * stress / (2 * stress - bare_steel * uncracked)
