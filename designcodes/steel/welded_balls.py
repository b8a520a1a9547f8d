"""Welded hollow balls for round tubes, after JGJ 7-2010, section 5.2. Lengths in m, stresses in Pa."""

import numpy as np

from domemodel.arrays import Array
from domemodel.truss.design import Steel
from domemodel.truss.results import Ball

DIAMETERS = (
    np.array([120, 140, 160, 180, 200, 220, 240, 260, 280, 300, 350, 400, 450, 500, 550, 600, 650, 700, 800, 900]) / 1e3
)
WALLS = np.array([4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 30, 32, 35, 40]) / 1e3
MATERIAL_FACTOR = 1.1
"""The yield strength over the design strength f: 235 MPa gives 215 MPa."""
_GAP = 0.020
"""Twice the clear distance that the welds of neighbouring tubes need."""


def axial_resistance(ball: Array | float, wall: Array | float, tube: Array | float, strength: float) -> Array:
    """N_R = η·(0.29 + 0.54·d/D)·π·t·d·f, with η = 0.9 above D = 500 mm."""
    return (
        np.where(np.greater(ball, 0.5), 0.9, 1.0)
        * (0.29 + 0.54 * np.divide(tube, ball))
        * np.pi
        * wall
        * tube
        * strength
    )


def least_diameter(tubes: Array, angles: Array) -> float:
    """D ≥ 2.4·d, and D ≥ (d₁ + d₂ + 20 mm)/θ for the (tubes, tubes) angles between them."""
    apart = ~np.eye(len(tubes), dtype=bool)
    clearing = (tubes[:, None] + tubes + _GAP)[apart] / np.maximum(angles[apart], 1e-9)
    return float(max(2.4 * tubes.max(), clearing.max(initial=0)))


def lightest_ball(
    steel: Steel, tubes: Array, tube_walls: Array, angles: Array, axial: Array, moments: Array
) -> Ball | None:
    """For each tube's diameter, wall, greatest axial force and greatest end moment. None if no listed size serves.

    A tube loads the ball along a circle. A moment M is taken as the force π·M/d, which is what that circle carries
    when it yields all round. The wall is at least D/35, and 1.5 times the tubes' walls.
    """
    ball, wall = (grid.ravel() for grid in np.meshgrid(DIAMETERS, WALLS))
    resistance = axial_resistance(ball[:, None], wall[:, None], tubes, steel.yield_strength / MATERIAL_FACTOR)
    ratios = ((axial + np.pi * moments / tubes) / resistance).max(axis=1)
    is_thick = (wall >= np.maximum(ball / 35, 1.5 * tube_walls.max()) - 1e-9) & (wall <= ball / 10)
    serves = (ratios <= 1) & is_thick & (ball >= least_diameter(tubes, angles))
    masses = np.where(serves, steel.density * np.pi * (ball**3 - (ball - 2 * wall) ** 3) / 6, np.inf)
    best = masses.argmin()
    return (
        Ball(diameter=ball[best], wall=wall[best], mass=masses[best], utilisation=ratios[best])
        if serves.any()
        else None
    )
