"""Members as beam-columns in the axes of their chords, with their inner unknowns condensed.

Slopes from the chord are moderate, so the axial strain gains half their square (von Kármán), from a bowed shape if
there is one (Marguerre). A member's coordinates are five outer ones, its chord's strain and the four slopes of its
joints, and its inner ones: its modes along y, its modes along z, and the uneven part of its axial strain.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import null_space

from domemodel.arrays import Array
from fem.bars.fibres import FIBRES, Fibres, Yielding
from fem.bars.shapes import BendingShapes

OUTER = 5


@dataclass(frozen=True, eq=False)
class Response:
    """The forces on the outer coordinates are N times the length, and the moments that the joints put on the member."""

    condensed: Array
    """(members, OUTER, OUTER + 2): the stiffness, then the forces and their rate once the inner unknowns balance."""
    relaxation: Array
    """(members, inner, OUTER + 2): minus the inner unknowns' answer to the same columns."""
    stable: bool
    """Whether every member is stable between its joints."""
    yielding: Yielding | None


class Members:
    """`rigidities` are EA and EI in each plane, and `bows` the amplitude of the half sine wave in each plane."""

    def __init__(
        self, lengths: Array, rigidities: Array, bows: Array, shapes: BendingShapes, fibres: Fibres | None
    ) -> None:
        self._lengths, self._bows, self._shapes, self._fibres = lengths, bows, shapes, fibres
        modes, sections = len(shapes.stiffness) - 2, len(shapes.sections)
        self.inner = 2 * modes + max(sections - 1, 0)
        unit = np.eye(OUTER + self.inner)
        self._planes = np.array(
            [unit[[1 + 2 * p, 2 + 2 * p, *range(OUTER + p * modes, OUTER + (p + 1) * modes)]] for p in (0, 1)]
        )
        """Picks the coordinates of each plane."""
        uneven = unit[OUTER + 2 * modes :]
        self._elastic = np.array([uneven.T @ uneven, *(self._planes.mT @ shapes.stiffness @ self._planes)])
        self._scales = rigidities * np.column_stack([lengths, 1 / lengths, 1 / lengths])
        """What each of the three elastic matrices is multiplied by."""
        self._bowing = (self._planes.mT @ shapes.bowing @ self._planes).sum(axis=0)
        self._bowed = (bows / lengths[:, None]) @ (shapes.half_sine @ self._planes) + unit[0]
        self._uniform = np.vstack([np.zeros(len(unit)), shapes.uniform_load @ self._planes])
        if fibres:
            root = np.sqrt(shapes.weights)
            stretches = null_space(root[None]) / root[:, None] @ uneven
            self._uniform[0] = shapes.weights * (0.5 - shapes.sections) @ stretches
            self._strains = np.stack([stretches, *(shapes.deflection(shapes.sections, 2) @ self._planes)], axis=1)
            """(sections, 3, coordinates): the linear part of the strains, with curvatures times the length."""

    def virgin(self) -> Array:
        """The plastic strains before any load."""
        return np.zeros((len(self._lengths), len(self._shapes.sections), FIBRES))

    def shapes_at(self, fractions: Array) -> Array:
        """(coordinates, plane, fractions): the deflection over the length."""
        return (self._shapes.deflection(fractions) @ self._planes).transpose(2, 0, 1)

    def offsets(self, coordinates: Array, fractions: Array) -> Array:
        """(members, plane, fractions): how far each member lies from its chord, bow included."""
        bent = self._lengths[:, None, None] * np.tensordot(coordinates, self.shapes_at(fractions), 1)
        return bent + self._bows[..., None] * np.sin(np.pi * fractions)

    def respond(self, coordinates: Array, factor: float, free_strain: float, loads: Array, plastic: Array) -> Response:
        """`free_strain`, and `loads` on each metre along the members' axes, are for a factor of 1."""
        curved = coordinates @ self._bowing
        gradient = self._bowed + curved
        strain = np.vecdot(self._bowed + curved / 2, coordinates) - factor * free_strain
        stretching, loading = self._scales[:, 0], self._lengths[:, None] ** 2 * loads @ self._uniform
        pull = stretching * strain
        forces = np.einsum("mi,imk->mk", self._scales, coordinates @ self._elastic)
        forces += pull[:, None] * gradient - factor * loading

        # An elastic member's inner stiffness is a diagonal matrix plus one outer product (Sherman and Morrison).
        scales, matrices = np.column_stack([self._scales, pull]), np.array([*self._elastic, self._bowing])
        columns = np.empty((*forces.shape, OUTER + 2))
        columns[..., :OUTER] = np.tensordot(scales, matrices[..., :OUTER], 1)
        columns[..., :OUTER] += gradient[:, :, None] * (stretching[:, None] * gradient[:, :OUTER])[:, None]
        columns[..., OUTER], columns[..., -1] = forces, -loading - free_strain * columns[..., 0]
        diagonal = scales @ matrices.diagonal(axis1=1, axis2=2)[:, OUTER:]
        spread = gradient[:, OUTER:] / diagonal
        flexibility = 1 / stretching + np.vecdot(spread, gradient[:, OUTER:])
        relaxation = columns[:, OUTER:] / diagonal[..., None]
        relaxation -= (spread / flexibility[:, None])[..., None] * (spread[:, None] @ columns[:, OUTER:])
        holds = (diagonal > 0).all(axis=1)

        yielding = None
        if self._fibres:
            strains = np.tensordot(coordinates, self._strains, (1, 2)) / self._section_scales(slice(None))
            strains[..., 0] += strain[:, None]
            yielding = self._fibres.respond(strains, plastic)
            if len(soft := yielding.members):
                tangent, lost = self._softened(yielding, scales[soft], matrices, gradient[soft])
                columns[soft, :, :OUTER] = tangent[..., :OUTER]
                columns[soft, :, OUTER] -= lost
                columns[soft, :, -1] = -loading[soft] - free_strain * tangent[..., 0]
                relaxation[soft], holds[soft] = _solve(tangent[:, OUTER:, OUTER:], columns[soft, OUTER:])
        condensed = columns[:, :OUTER] - columns[:, OUTER:, :OUTER].mT @ relaxation
        return Response(condensed, relaxation, bool(holds.all()), yielding)

    def _section_scales(self, members: Array | slice) -> Array:
        """What `_strains` must be divided by."""
        return self._lengths[members, None, None] ** np.array([0, 1, 1])

    def _softened(self, yielding: Yielding, scales: Array, matrices: Array, gradient: Array) -> tuple[Array, Array]:
        """The whole tangent stiffness of the members that have yielded, and the forces that they have lost."""
        rows = self._strains / self._section_scales(yielding.members)[..., None]
        rows[:, :, 0] += gradient[:, None]
        lengths = (self._lengths[yielding.members, None] * self._shapes.weights)[..., None]
        lost_forces, flat = lengths * yielding.lost_forces, rows.reshape(len(rows), -1, rows.shape[-1])
        scales[:, -1] -= lost_forces[..., 0].sum(axis=1)
        tangent = np.tensordot(scales, matrices, 1) + (scales[:, :1] * gradient)[..., None] * gradient[:, None]
        tangent -= flat.mT @ ((lengths[..., None] * yielding.lost_stiffness) @ rows).reshape(flat.shape)
        return tangent, (lost_forces.reshape(len(rows), 1, -1) @ flat)[:, 0]


def _solve(matrices: Array, columns: Array) -> tuple[Array, bool]:
    """The solutions, and whether all the matrices are positive definite."""
    try:
        solutions = np.linalg.solve(matrices, columns)
    except np.linalg.LinAlgError as error:
        raise ArithmeticError("A member has no stiffness left.") from error
    try:
        np.linalg.cholesky(matrices)
    except np.linalg.LinAlgError:
        return solutions, False
    return solutions, True
