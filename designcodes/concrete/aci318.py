"""ACI 318M-19. Each function takes arrays, and can be called from compiled code."""

from typing import Any

import numpy as np
from numba.extending import register_jitable

Value = Any
SHEAR_FACTOR = 0.75
"""φ: Table 21.2.1."""
LEAST_SLAB_RATIO = 0.0018
"""24.4.3.2."""


def root_strength(fc: float) -> float:
    """√f′c as a stress in Pa."""
    return 1e6 * np.sqrt(fc / 1e6)


def modulus(fc: float) -> float:
    """E_c in Pa of normal-weight concrete: 19.2.2.1(b)."""
    return 4700 * root_strength(fc)


def block_depth(fc: float) -> float:
    """β₁: Table 22.2.2.4.3."""
    return 0.65 if fc >= 55e6 else min(0.85, 0.85 - 0.05 * (fc / 1e6 - 28) / 7)


@register_jitable
def strength_factor(tensile_strain: Value, yield_strain: float) -> Value:
    """φ for moment and axial force, with ties: Table 21.2.2."""
    return 0.65 + 0.25 * np.minimum(np.maximum((tensile_strain - yield_strain) / 0.003, 0.0), 1.0)


@register_jitable
def shear_strength(d: Value, ratio: Value, fc: float) -> Value:
    """V_c/(b·d) in Pa without axial force or stirrups: Table 22.5.5.1(c), 22.5.5.1.3 and 22.5.3.1."""
    size = np.minimum(np.sqrt(2 / (1 + 4 * d)), 1.0)
    return 0.66e6 * size * ratio ** (1 / 3) * min(np.sqrt(fc / 1e6), 8.3)


@register_jitable
def design_shear_strength(base: Value, compression: Value, fc: float) -> Value:
    """φ·V_c/(b·d) in Pa with axial force: Table 22.5.5.1, 22.5.5.1.1 and 22.5.5.1.2."""
    gain = np.minimum(compression / 6, 0.05 * fc)
    return SHEAR_FACTOR * np.minimum(base + gain, 0.42e6 * min(np.sqrt(fc / 1e6), 8.3))


@register_jitable
def crack_control_stress(spacing: Value, cover: Value) -> Value:
    """The largest service stress in Pa that this spacing of bars allows: Table 24.3.2, solved for f_s."""
    return 280e6 * np.minimum(0.38 / (spacing + 2.5 * cover), 0.3 / spacing)


def least_bending_ratio(fc: float, fy: float) -> float:
    """A_s,min/(b·d) of a beam: 9.6.1.2."""
    return max(0.25 * root_strength(fc), 1.4e6) / min(fy, 550e6)


def least_stirrup_ratio(fc: float, fy: float) -> float:
    """A_v,min/(b·s): Table 9.6.3.4."""
    return max(0.062 * root_strength(fc), 0.35e6) / min(fy, 420e6)
