"""Beam terms for SfePy, which has none: cubic Euler-Bernoulli cells in space, with a spring at either end.

Importing this module registers them. A point has six unknowns, its displacements and then its rotations. The materials
have one matrix for each cell:

axes: its x, y and z in rows.
springs: a column with the flexibility EI/(Kθ·h) of the spring at each end, where h is the cell's length. 0 is rigid.
"""

from typing import Any

import numpy as np
from sfepy.terms import Term, register_term

from domemodel.arrays import Array

_BENDING_FLEXIBILITY = np.array([[2, -1], [-1, 2]]) / 6
"""From the moments on the ends of a unit beam to its end slopes, measured from its chord."""
_BOWING = np.array([[4, -1], [-1, 4]]) / 30
"""∫ w′² dx of a unit beam, as a quadratic form in its end slopes."""
_CUBIC_MASS = np.array([[140, 70, 21, -14], [70, 140, 14, -21], [21, 14, 4, -3], [-14, -21, -3, 4]]) / 420
"""∫ w² dx of a unit beam, as a quadratic form in its end displacements and its end slopes from the chord."""


class BeamCells:
    """The deformations of each cell, as rows that act on its twelve unknowns, end by end.

    A `plane` is 0 for deflection along the cell's y and 1 for deflection along its z.
    """

    def __init__(self, ends: Array, axes: Array, springs: Array) -> None:
        self.lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
        local = np.einsum("ab,cij->caibj", np.eye(4), axes).reshape(-1, 2, 6, 12)
        self.shifts = local[:, :, :3].swapaxes(1, 2)
        """(cells, direction, end, 12): the displacements along the cell's axes."""
        self.tilts = (local[:, 1, :3] - local[:, 0, :3]) / self.lengths[:, None, None]
        """(cells, 3, 12): the axial strain, and the slope of the chord in each plane."""
        self.twist = local[:, 1, 3] - local[:, 0, 3]
        self.slopes = np.stack([local[:, :, 5], -local[:, :, 4]], axis=1) - self.tilts[:, 1:, None]
        """(cells, plane, end, 12): the slopes of the joints, measured from the chord."""
        self.end_stiffness = np.linalg.inv(_BENDING_FLEXIBILITY + springs * np.eye(2))[:, None]
        """From `slopes` to the end moments, over EI/h."""
        self.past_springs = _BENDING_FLEXIBILITY @ self.end_stiffness
        """From `slopes` to those of the beam itself."""


def _form(rows: Array, weights: Array) -> Array:
    """(cells, 12, 12): rowsᵀ·weights·rows, summed over the planes or directions on the second axis."""
    return rows.reshape(len(rows), -1, 12).mT @ (weights @ rows).reshape(len(rows), -1, 12)


class _BeamTerm(Term):
    arg_types = ("material_1", "material_2", "material_3", "virtual", "state")
    integration_order = 0
    geometries = ("1_2", "3_1_2")

    @staticmethod
    def function(out: Array, matrices: Array) -> int:
        # SfePy orders a cell's unknowns by component, and within a component by end.
        out[:, 0] = matrices.reshape(-1, 2, 6, 2, 6).transpose(0, 2, 1, 4, 3).reshape(-1, 12, 12)
        return 0

    def get_fargs(self, values: Array, axes: Array, springs: Array, *arguments: Any, **_: Any) -> tuple[Array]:
        mesh = self.region.domain.mesh
        cells = BeamCells(mesh.coors[mesh.get_conn("1_2")], axes[:, 0], springs[:, 0])
        return (self.cell_matrices(cells, values[:, 0, :, :, None]),)

    def cell_matrices(self, cells: BeamCells, values: Array) -> Array:
        """(cells, 12, 12), from the first material as (cells, its rows, 1, 1)."""
        raise NotImplementedError


def _shapes(rows: int) -> dict[str, Any]:
    return {"material_1": f"{rows}, 1", "material_2": "3, 3", "material_3": "2, 1", "virtual": (6, "state"), "state": 6}


class BeamStiffness(_BeamTerm):
    """dw_lin_beam(rigidities, axes, springs, v, u). The rigidities are EA, GJ, EI_z and EI_y."""

    name, arg_shapes = "dw_lin_beam", _shapes(4)

    def cell_matrices(self, cells: BeamCells, values: Array) -> Array:
        h = cells.lengths[:, None, None, None]
        stretching = _form(cells.tilts[:, :1, None], values[:, :1] * h)
        twisting = _form(cells.twist[:, None, None], values[:, 1:2] / h)
        return stretching + twisting + _form(cells.slopes, values[:, 2:] / h * cells.end_stiffness)


class BeamGeometricStiffness(_BeamTerm):
    """dw_beam_geometric(axial force, axes, springs, v, u): the stiffness that tension adds across a beam."""

    name, arg_shapes = "dw_beam_geometric", _shapes(1)

    def cell_matrices(self, cells: BeamCells, values: Array) -> Array:
        work = values * cells.lengths[:, None, None, None]
        return _form(cells.tilts[:, 1:, None], work) + _form(cells.past_springs @ cells.slopes, work * _BOWING)


class BeamMass(_BeamTerm):
    """dw_beam_mass(mass for each metre, axes, springs, v, u): consistent, and without rotary inertia."""

    name, arg_shapes = "dw_beam_mass", _shapes(1)

    def cell_matrices(self, cells: BeamCells, values: Array) -> Array:
        h = cells.lengths[:, None, None, None]
        across = np.concatenate([cells.shifts[:, 1:], h * cells.past_springs @ cells.slopes], axis=2)
        return _form(cells.shifts[:, :1], values * h * _CUBIC_MASS[:2, :2]) + _form(across, values * h * _CUBIC_MASS)


for _term in (BeamStiffness, BeamGeometricStiffness, BeamMass):
    register_term(_term)
