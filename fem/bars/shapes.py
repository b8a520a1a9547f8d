"""The shapes in which a member can bend between its joints, in one plane, for a length and a rigidity of 1.

All members are cut alike, so they share these. The first two coordinates are the slopes of the joints from the chord.
The others lie within the member, and are its buckling modes with the joints held. So an elastic member's stiffness
is diagonal in them, whatever its axial force.
"""

import functools
import math
from dataclasses import dataclass, field

import numpy as np
from scipy.interpolate import CubicHermiteSpline, PPoly
from scipy.linalg import block_diag, eigh, null_space

from domemodel.arrays import Array
from domemodel.truss.frame import Restraints
from fem.bars.linear import LineSpace
from meshes.truss import line_mesh


@dataclass(frozen=True, eq=False)
class BendingShapes:
    deflection: PPoly
    """Of each coordinate, along the member from 0 to 1."""
    stiffness: Array
    """∫ w″² dx as a quadratic form, with the energy of the joints' springs."""
    bowing: Array
    """∫ w′² dx as a quadratic form: twice the shortening of the chord."""
    sections: Array = field(default_factory=lambda: np.zeros(0))
    """Where the steel may yield."""
    weights: Array = field(default_factory=lambda: np.zeros(0))
    """The part of the length for which each of `sections` stands."""

    @functools.cached_property
    def uniform_load(self) -> Array:
        """∫ w dx."""
        return self.deflection.integrate(0, 1)

    @functools.cached_property
    def half_sine(self) -> Array:
        """∫ w′·w₀′ dx for the bow w₀ = sin πx."""
        points, weights = _gauss_rule(self.deflection.x)
        return weights * np.pi * np.cos(np.pi * points) @ self.deflection(points, 1)


def _gauss_rule(cuts: Array) -> tuple[Array, Array]:
    points, weights = np.polynomial.legendre.leggauss(4)
    halves = np.diff(cuts)[:, None] / 2
    return (cuts[:-1, None] + halves * (1 + points)).ravel(), (halves * weights).ravel()


def _in_modes(shapes: BendingShapes, joint_stiffness: float) -> BendingShapes:
    """Adds the springs' kinks to coordinates that start with the beam's own end slopes, and changes to the modes."""
    change = np.eye(len(shapes.stiffness))
    stiffness = shapes.stiffness
    if joint_stiffness < math.inf:
        change = np.hstack([change, change[:, :2]])
        stiffness = change.T @ stiffness @ change
        stiffness[-2:, -2:] += joint_stiffness * np.eye(2)
    modes = block_diag(np.eye(2), eigh((change.T @ shapes.bowing @ change)[2:, 2:], stiffness[2:, 2:])[1])
    modes[2:, :2] = -np.linalg.solve(stiffness[2:, 2:], stiffness[2:, :2])
    change = change @ modes
    deflection = PPoly(shapes.deflection.c @ change, shapes.deflection.x)
    bowing = change.T @ shapes.bowing @ change
    return BendingShapes(deflection, modes.T @ stiffness @ modes, bowing, shapes.sections, shapes.weights)


@functools.cache
def cubic_shapes(cells: int, joint_stiffness: float) -> BendingShapes:
    """For an elastic member: the cells of the beam terms, as SfePy assembles them."""
    from fem.bars.beam_terms import BeamGeometricStiffness, BeamStiffness

    mesh = line_mesh(np.outer([0, 1], [1.0, 0, 0]), np.array([[0, 1]]), cells)
    space = LineSpace(mesh, Restraints(np.zeros((2, 6), bool), np.tile(np.eye(3), (2, 1, 1))), 6)
    straight = {"axes": np.tile(np.eye(3), (cells, 1, 1)), "springs": np.zeros((cells, 2, 1))}
    # The slopes of the two ends, then the deflection and the slope of each point between them.
    kept = np.array([5, 11, *(6 * point + freedom for point in range(2, cells + 1) for freedom in (1, 5))])
    stiffness, bowing = (
        space.matrix(term, values=np.ones((cells, rows, 1)), **straight).toarray()[np.ix_(kept, kept)]
        for term, rows in ((BeamStiffness.name, 4), (BeamGeometricStiffness.name, 1))
    )
    order = np.argsort(mesh.points[:, 0])
    motions = np.eye(6 * len(order))[:, kept].reshape(len(order), 6, -1)[order]
    deflection = CubicHermiteSpline(mesh.points[order, 0], motions[:, 1], motions[:, 5])
    return _in_modes(BendingShapes(deflection, stiffness, bowing), joint_stiffness)


@functools.cache
def hinging_shapes(cells: int, joint_stiffness: float) -> BendingShapes:
    """For a member that yields: a parabola of curvature in each cell, through sections at its ends and its middle.

    Each section can curve alone, so a hinge forms at its true moment. A cubic cell would overstate that moment.
    """
    sections, size = np.linspace(0, 1, 2 * cells + 1), 1 / cells
    start, middle, end = (np.eye(len(sections))[first : first + 2 * cells : 2] for first in range(3))
    parabolas = [2 * (start - 2 * middle + end) / size**2, (4 * middle - 3 * start - end) / size, start]
    deflection = PPoly(np.array(parabolas), sections[::2]).antiderivative(2)
    tip = deflection(1.0)
    deflection.c[-2] -= tip
    deflection.c[-1] -= np.outer(sections[:-1:2], tip)
    end_slopes = deflection([0.0, 1.0], 1)
    curvatures = np.hstack([np.linalg.pinv(end_slopes), null_space(end_slopes)])
    deflection = PPoly(deflection.c @ curvatures, deflection.x)
    simpson = (start + 4 * middle + end).sum(axis=0) * size / 6
    points, weights = _gauss_rule(deflection.x)
    slopes = deflection(points, 1)
    stiffness, bowing = curvatures.T * simpson @ curvatures, slopes.T * weights @ slopes
    return _in_modes(BendingShapes(deflection, stiffness, bowing, sections, simpson), joint_stiffness)
