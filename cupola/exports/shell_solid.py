"""A shell's section as the solid that a CalculiX file holds: its nodes, cells, supports and nodal loads."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.linalg import qr

from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.model import ShellModel
from meshes.meridian import frame
from meshes.serendipity import quadrilaterals, section

R, Z, HOOP, ALONG, TURN, TWIST = range(6)
_HELD = {
    "fixed": [R, Z, HOOP, TURN, TWIST],
    "hinged": [R, Z, HOOP, TWIST],
    "sliding": [Z, HOOP],
    "membrane": [ALONG, HOOP],
}
Equation = list[tuple[int, int, float]]
"""Node, direction from 1, and coefficient. The terms add up to zero, and the first is eliminated."""
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(3)
_LINEAR = np.array([1 - _POINTS, 0 * _POINTS, 1 + _POINTS]) / 2
_QUADRATIC = np.array([_POINTS * (_POINTS - 1) / 2, 1 - _POINTS**2, _POINTS * (_POINTS + 1) / 2])
_SERENDIPITY = sum(
    sign * np.einsum("ip,jq->ijpq", along, around)
    for sign, along, around in ((1, _QUADRATIC, _LINEAR), (1, _LINEAR, _QUADRATIC), (-1, _LINEAR, _LINEAR))
)
"""The shape function of each node (i, j) of a face, at its quadrature points."""


def _moments(positions: Array, shapes: Array) -> Array:
    """(2, nodes): the nodal forces of the stresses 1 and x along a line of cells' edges, with these shape functions."""
    half = np.diff(positions)[::2, None]
    stresses = (positions[1::2, None] + half * _POINTS) ** np.arange(2)[:, None, None]
    rows = (np.arange(0, len(positions) - 1, 2)[:, None] + np.arange(3)).ravel()
    return np.array([np.bincount(rows, ((stress * half * _WEIGHTS) @ shapes.T).ravel()) for stress in stresses])


class Solid:
    """With no sectors it is axisymmetric, in (r, z). With them it is the half dome where y ≥ 0, in (x, y, z)."""

    def __init__(self, model: ShellModel, level: int, sectors: int) -> None:
        self.model, self.sectors, self.section = model, sectors, section(model, level)
        self.theta = np.linspace(0, np.pi, 2 * sectors + 1)
        grids = {
            "SHELL": self.section.shell,
            "RING": self.section.ring,
            "RIM": self.section.rim,
            "WALL": self.section.wall,
        }
        self.quads = {name: quadrilaterals(grid) for name, grid in grids.items() if grid.size}
        quads, (r, z) = np.vstack(list(self.quads.values())), self.section.rz.T
        used = np.zeros((len(self.theta), len(r)), bool)
        used[::2, quads], used[1::2, quads[:, :4]] = True, True
        own = used & ((r > 0) | (self.theta == 0)[:, None])
        numbers = own.cumsum().reshape(own.shape)
        self.numbers = np.where(own, numbers, numbers[0]) * used
        """(planes, nodes of the section), from 1; 0 where there is none. The planes share the nodes on the axis."""
        turned = np.stack(np.broadcast_arrays(np.outer(np.cos(self.theta), r), np.outer(np.sin(self.theta), r), z), -1)
        self.nodes: Array = turned[own] if sectors else self.section.rz[own[0]]

    def cells(self, part: str) -> Array:
        """(sectors, cells of the section, nodes of a cell)."""
        quads, numbers = self.quads[part], self.numbers
        if not self.sectors:
            return numbers[:, quads]
        near, between, far = numbers[:-1:2, quads], numbers[1::2, quads], numbers[2::2, quads]
        return np.concatenate([far[..., :4], near[..., :4], far[..., 4:], near[..., 4:], between[..., :4]], axis=-1)

    @property
    def held(self) -> tuple[Array, int]:
        """The nodes on the plane of symmetry or on the axis, and the direction in which they cannot move."""
        numbers = self.numbers[[0, -1]] if self.sectors else self.numbers[0, self.section.rz[:, R] == 0]
        return np.unique(numbers[numbers > 0]), 2 if self.sectors else 1

    def _axes(self, theta: Array | float) -> Array:
        """(3, directions, ...): the unit vectors along r, z and θ."""
        cos, sin = np.cos(theta), np.sin(theta)
        if not self.sectors:
            return np.multiply.outer(np.eye(3, 2), cos)
        return np.array([[cos, sin, 0 * cos], [0 * cos, 0 * cos, 1 + 0 * cos], [-sin, cos, 0 * cos]])

    def _end_means(self, plane: int, strip: ShellModel, face: Array, s: float) -> Array:
        """(6, nodes of the section, 3): a face's mean movement along r, z, θ and the meridian, turn and twist."""
        tangent, normal = (np.append(vector, 0) for vector in frame(strip, s))
        depths, thickness = (
            (self.section.rz[face] - self.section.rz[face[len(face) // 2]]) @ normal[:2],
            strip.thickness_at(s),
        )
        even, linear = _moments(depths, self._shapes(plane)) / [[thickness], [thickness**3 / 12]]
        means = np.zeros((6, len(self.section.rz), 3))
        for row, (weights, way) in enumerate(
            zip([even] * 4 + [-linear, linear], [*np.eye(3), tangent, tangent, np.eye(3)[HOOP]], strict=True)
        ):
            means[row, face] = weights[:, None] * way
        return means

    def _shapes(self, plane: int) -> Array:
        """A stress that is the same all round a brick's face loads its corners and its midsides differently."""
        return _QUADRATIC if not self.sectors else _LINEAR if plane % 2 else 3 * _QUADRATIC - 2 * _LINEAR

    def _beam_means(self, plane: int, part: str, point: Array, normal: Array) -> Array:
        """As `_end_means`, of the plane section that best fits a ring or a curb, at a point."""
        rz, quads = self.section.rz, self.quads[part]
        areas = np.abs(np.linalg.det(rz[quads[:, 2:4]] - rz[quads[:, :2]]))
        weights = np.bincount(quads.ravel(), areas.repeat(8), len(rz)) * (self.numbers[plane] > 0)
        x, y = (rz - point).T
        one, zero = np.ones_like(x), np.zeros_like(x)
        radial, vertical, flat = np.array([one, zero, -y]), np.array([zero, one, x]), np.array([one, x, y])
        inverse = np.linalg.inv(radial * weights @ radial.T + vertical * weights @ vertical.T)
        hoop, means = np.linalg.solve(flat * weights @ flat.T, flat * weights), np.zeros((6, len(rz), 3))
        means[[R, Z, TURN], :, R], means[[R, Z, TURN], :, Z] = (
            inverse @ (radial * weights),
            inverse @ (vertical * weights),
        )
        means[HOOP, :, HOOP], means[TWIST, :, HOOP] = hoop[0], normal @ hoop[1:]
        return means

    def _conditions(self, plane: int) -> Array:
        """(conditions, nodes of the section, 3): the means that the support holds, and the ties between the parts."""
        model, mesh, ring, wall = self.model, self.section, self.model.acting_ring, self.model.wall_model()

        def tie(strip: ShellModel, face: Array, s: float, part: str) -> Array:
            beam = self._beam_means(plane, part, mesh.rz[face[len(face) // 2]], frame(strip, s)[1])
            return np.delete(self._end_means(plane, strip, face, s) - beam, ALONG, axis=0)

        if wall:
            base = self._end_means(plane, wall, mesh.wall[-1], wall.meridian.edge)[_HELD[wall.support]]
            rows = [base, tie(wall, mesh.wall[0], 0.0, "RING")]
        elif ring:
            pressure, rows = (
                _moments(mesh.rz[mesh.underside, R], self._shapes(plane))[1],
                [np.zeros((2, len(mesh.rz), 3))],
            )
            rows[0][0, mesh.underside, Z] = rows[0][1, mesh.underside, HOOP] = pressure / pressure.sum()
            rows[0] = rows[0][: 2 * self._is_carried(plane)]
        else:
            rows = [self._end_means(plane, model, mesh.shell[-1], model.meridian.edge)[_HELD[model.support]]]
        if ring and ring.joint == "centred":
            rows.append(tie(model, mesh.shell[-1], model.meridian.edge, "RING"))
        if model.rim:
            rows.append(tie(model, mesh.shell[0], model.meridian.top, "RIM"))
        return np.concatenate(rows)

    def _is_carried(self, plane: int) -> bool:
        """Whether the plane meets a support. A column holds the planes that pass through its head."""
        if not (columns := self.model.columns):
            return True
        bays = self.theta[plane] * columns.count / (2 * np.pi)
        return bool(
            abs(bays - round(bays)) * 2 * np.pi * self.model.meridian.base_radius / columns.count <= columns.width / 2
        )

    def equations(self) -> Iterator[Equation]:
        """Each eliminates an unknown that no other one holds."""
        for plane, (theta, numbers) in enumerate(zip(self.theta.tolist(), self.numbers, strict=True)):
            rows = self._conditions(plane)
            if plane in (0, len(self.theta) - 1):
                rows = rows[~rows[..., HOOP].any(axis=1)]
            if not len(rows):
                continue
            axes = self._axes(theta).round(15)
            matrix = (rows @ axes).reshape(len(rows), -1)
            pivots = qr(matrix, mode="r", pivoting=True)[1][: len(rows)]
            for pivot, row in zip(pivots, np.linalg.solve(matrix[:, pivots], matrix), strict=True):
                terms = [pivot, *(k for k in np.flatnonzero(np.abs(row) > 1e-11) if k != pivot)]
                yield [(int(numbers[k // axes.shape[1]]), int(k % axes.shape[1]) + 1, float(row[k])) for k in terms]

    def loads(self, case: ShellCase) -> Array:
        """(nodes, directions): all but the self-weight, on the mid-surface. Without sectors, for the whole circle."""
        model, mesh, result = self.model, self.section, np.zeros((len(self.nodes) + 1, self.nodes.shape[1]))
        weightless, wall = replace(case, self_weight=0.0), model.wall_model()

        def on_wall(wall: ShellModel, s: Array, theta: Array) -> Array:
            terms = (np.array(weightless.wall_traction(wall, s, n)) * np.cos(n * theta) for n in case.harmonics(16))
            return sum(terms, np.zeros((2, 1, 1, 1)))

        self._add_surface_loads(result, model, mesh.shell, mesh.s, weightless.traction)
        if wall:
            self._add_surface_loads(result, wall, mesh.wall, mesh.wall_s, on_wall)
        for sector in range(self.sectors or 1):
            planes = self.numbers[2 * sector + np.arange(3) * bool(self.sectors)]
            rim = case.opening_edge * model.meridian.opening_radius * self._half_sector * _QUADRATIC @ _WEIGHTS
            np.subtract.at(result[:, -1], planes[:, mesh.middle[0]], rim)
            for plane in (2 * sector, 2 * (sector + 1) * bool(self.sectors)) if case.prestress and model.ring else ():
                assert model.ring
                squeeze = self._beam_means(plane, "RING", self._ring_centroid(), np.zeros(2))[R] @ self._axes(
                    self.theta[plane]
                )
                np.subtract.at(
                    result, self.numbers[plane], case.prestress * model.ring.prestress * self._half_sector * squeeze
                )
        return result[1:]

    def _ring_centroid(self) -> Array:
        batch = self.model.as_batch()
        assert batch.ring
        x, y, areas = batch.ring.quadrature(*batch.ring.corner_cut(batch.meridian, batch.edge_thickness))
        return np.array(self.model.ring_centre) + np.vstack([x, y]) @ areas[0] / areas.sum()

    @property
    def _half_sector(self) -> float:
        return np.pi / (2 * self.sectors) if self.sectors else np.pi

    def _add_surface_loads(
        self,
        result: Array,
        strip: ShellModel,
        grid: Array,
        rows_at: Array,
        traction: Callable[[ShellModel, Array, Array], Any],
    ) -> None:
        half_cell, half_sector = np.diff(rows_at[::2])[:, None] / 2, self._half_sector
        s = rows_at[1::2, None] + half_cell * _POINTS
        rows = np.arange(0, len(rows_at) - 1, 2)[:, None] + np.arange(3)
        areas = (strip.meridian.r(s) * half_cell * _WEIGHTS)[..., None] * half_sector * _WEIGHTS
        for sector in range(self.sectors or 1):
            theta = half_sector * (2 * sector + 1 + _POINTS) * bool(self.sectors)
            loads = np.array([load * areas for load in traction(strip, s[..., None], theta)])
            forces = np.einsum("kcpq,kdq->cpqd", loads, self._axes(theta)[: len(loads)])
            planes = self.numbers[2 * sector + np.arange(3) * bool(self.sectors)][:, grid[:, grid.shape[1] // 2]]
            np.add.at(result, planes.T[rows], np.einsum("ijpq,cpqd->cijd", _SERENDIPITY, forces))
