"""The stress that a ring's strands keep: EN 1992-1-1:2004, 5.10. Each function takes arrays, in SI base units."""

from typing import NamedTuple

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.parts import Strands

STRAND_MODULUS = 195e9
PROOF_RATIO = 0.86
"""f_p0.1k over f_pk."""
RELAXATION_IN_1000_HOURS = 2.5
"""ρ_1000 of class 2, in per cent: 3.3.2(6)."""


class StrandStresses(NamedTuple):
    """After jacking they are means around the ring, whose tendons are staggered."""

    jacking: float
    after_friction: Array
    at_transfer: Array
    final: Array


def relaxation(stress: Array, strength: float) -> Array:
    """Δσ_pr after 500,000 hours: expression 3.29."""
    ratio = stress / strength
    return stress * 0.66e-5 * RELAXATION_IN_1000_HOURS * np.exp(9.1 * ratio) * 500 ** (0.75 * (1 - ratio))


def strand_stresses(strands: Strands, radius: Array, compression: Array, Ec: float, creep: float) -> StrandStresses:
    """`compression` is the ring's under prestress and lasting load.

    Jacking follows 5.10.2.1(1), friction expression 5.45, shortening 5.44 and the lasting losses 5.46, whose
    denominator is taken as 1. The stress at transfer is limited by 5.10.3(2).
    """
    strength, half_angle = strands.strength, np.pi / strands.per_turn
    jacking = min(0.8, 0.9 * PROOF_RATIO) * strength
    exponent = np.maximum(strands.friction * half_angle * (1 + strands.wobble * radius), 1e-9)
    after_friction = jacking * -np.expm1(-exponent) / exponent
    draw_in, shortening = STRAND_MODULUS * strands.draw_in / (half_angle * radius), STRAND_MODULUS / Ec * compression
    at_transfer = np.clip(
        after_friction - draw_in - shortening / 2, 0.1 * strength, min(0.75, 0.85 * PROOF_RATIO) * strength
    )
    lasting = strands.shrinkage * STRAND_MODULUS + 0.8 * relaxation(at_transfer, strength) + creep * shortening
    return StrandStresses(jacking, after_friction, at_transfer, np.maximum(at_transfer - lasting, 0.2 * at_transfer))
