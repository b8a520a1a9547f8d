"""EN 1992-1-1:2004 with its recommended values. Each function takes arrays, and can be called from compiled code."""

from typing import Any

import numpy as np
from numba.extending import register_jitable

Value = Any
GAMMA_C, GAMMA_S, STEEL_MODULUS = 1.5, 1.15, 200e9


def mean_tensile_strength(fck: float) -> float:
    """f_ctm in Pa: Table 3.1."""
    return 1e6 * (0.3 * (fck / 1e6) ** (2 / 3) if fck <= 50e6 else 2.12 * np.log(1 + (fck / 1e6 + 8) / 10))


def secant_modulus(fck: float) -> float:
    """E_cm in Pa: Table 3.1."""
    return 22e9 * ((fck / 1e6 + 8) / 10) ** 0.3


def strain_limits(fck: float) -> tuple[float, float, float]:
    """ε_c2, ε_cu2 and the exponent n of the parabola: Table 3.1."""
    if fck <= 50e6:
        return 0.002, 0.0035, 2.0
    fall = ((90 - fck / 1e6) / 100) ** 4
    ultimate = 0.0026 + 0.035 * fall
    return min(0.002 + 0.000085 * (fck / 1e6 - 50) ** 0.53, ultimate), ultimate, 1.4 + 23.4 * fall


def stress_block(fck: float) -> tuple[float, float]:
    """Mean stress over f_cd, and the resultant's depth over x, of the parabola and rectangle: 3.1.7(1)."""
    peak, ultimate, n = strain_limits(fck)
    curved = peak / ultimate
    fill = 1 - curved / (n + 1)
    return fill, 1 - (0.5 - curved**2 / ((n + 1) * (n + 2))) / fill


@register_jitable
def least_eccentricity(depth: Value) -> Value:
    """e₀ in m of a compressive force: 6.1(4)."""
    return np.maximum(depth / 30, 0.02)


@register_jitable
def shear_strength(d: Value, ratio: Value, fck: float) -> Value:
    """V_Rd,c/(b·d) in Pa without axial force or links: 6.2.2(1)."""
    k = np.minimum(1 + np.sqrt(0.2 / d), 2.0)
    reinforced = 0.18 / GAMMA_C * k * (100 * np.minimum(ratio, 0.02) * fck / 1e6) ** (1 / 3)
    return 1e6 * np.maximum(reinforced, 0.035 * k**1.5 * np.sqrt(fck / 1e6))


@register_jitable
def axial_shear_gain(compression: Value, fcd: float) -> Value:
    """k₁·σ_cp in Pa, negative under tension: 6.2.2(1)."""
    return 0.15 * np.minimum(compression, 0.2 * fcd)


def strut_strength(fck: float, fcd: float) -> float:
    """ν·f_cd in Pa of concrete that is cracked in shear: expression 6.6N and Annex F."""
    return 0.6 * (1 - fck / 250e6) * fcd


@register_jitable
def crack_spacing(cover: Value, diameter: Value, ratio: Value, k2: Value) -> Value:
    """s_r,max in m for ribbed bars at close centres: expression 7.11."""
    return 3.4 * cover + 0.425 * 0.8 * k2 * diameter / ratio


@register_jitable
def crack_strain(stress: Value, ratio: Value, fctm: float, Ecm: float) -> Value:
    """ε_sm − ε_cm under long-term load: expression 7.9."""
    relief = 0.4 * fctm / ratio * (1 + STEEL_MODULUS / Ecm * ratio)
    return np.maximum(stress - relief, 0.6 * stress) / STEEL_MODULUS


@register_jitable
def least_crack_steel(tension_area: Value, depth: Value, mean_stress: Value, fctm: float, fyk: float) -> Value:
    """A_s,min in m²: expressions 7.1 and 7.2. The mean stress at cracking is positive in compression."""
    k = np.minimum(np.maximum(1 - 0.7 * (depth - 0.3), 0.65), 1.0)
    k1 = (mean_stress > 0) * 1.5 * np.maximum(depth, 1.0) + (mean_stress <= 0) * 2 / 3
    kc = np.minimum(np.maximum(0.4 * (1 - mean_stress / (k1 * fctm)), 0.0), 1.0)
    return kc * k * fctm * tension_area / fyk


def least_bending_ratio(fctm: float, fyk: float) -> float:
    """A_s,min/(b·d): expression 9.1N."""
    return max(0.26 * fctm / fyk, 0.0013)


@register_jitable
def least_meridional_steel(thickness: Value, compression: Value, fyd: float) -> Value:
    """In m²/m: 9.5.2(2) and 9.6.2(1)."""
    return np.maximum(0.1 * compression / fyd, 0.002 * thickness)


@register_jitable
def least_hoop_steel(thickness: Value, meridional_steel: Value) -> Value:
    """In m²/m: 9.6.3(1)."""
    return np.maximum(0.25 * meridional_steel, 0.001 * thickness)


def least_stirrup_ratio(fck: float, fyk: float) -> float:
    """ρ_w,min: expression 9.5N."""
    return 0.08 * np.sqrt(fck / 1e6) * 1e6 / fyk


def cracked_stiffness(stress: Value, fctm: float, bare_steel: Value) -> Value:
    """A cracked member's stiffness over the uncracked one under sustained load: expressions 7.18 and 7.19.

    `stress` is the uncracked section's, and `bare_steel` the same ratio for the steel alone.
    """
    cracked = np.where(stress > fctm, 1 - 0.5 * (fctm / np.maximum(stress, fctm)) ** 2, 0)
    return np.minimum(1 / (cracked / bare_steel + 1 - cracked), 1)
