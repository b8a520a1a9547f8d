"""A shell's section as the solid that a CalculiX file holds: its nodes, cells, supports and nodal loads."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.linalg import qr

from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.model import ShellModel
from meshes.meridian import frame
from meshes.serendipity import quadrilaterals, section

R, Z, HOOP = 0, 1, 2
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
        grids = {"SHELL": self.section.shell, "RING": self.section.ring}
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

    def _conditions(self, plane: int) -> Array:
        """(conditions, nodes of the section, 3): the means that the support holds, as in `ShellModel`."""
        model, mesh, ring = self.model, self.section, self.model.acting_ring
        tangent, normal = (np.append(vector, 0) for vector in frame(model, model.meridian.edge))
        radial, up, hoop = np.eye(3)
        present = self.numbers[plane] > 0
        # A stress that is the same all round a brick's face loads the planes of corners and of midsides differently.
        shapes = _QUADRATIC if not self.sectors else _LINEAR if plane % 2 else 3 * _QUADRATIC - 2 * _LINEAR

        def mean(nodes: Array, weights: Array, direction: Array) -> Array:
            row = np.zeros((len(present), 3))
            row[nodes] = weights[:, None] * direction
            return row

        face = mesh.shell[-1]
        even, linear = _moments(mesh.depths, shapes) / [[model.thickness], [model.thickness**3 / 12]]
        moves = [mean(face, even, direction) for direction in (radial, up, hoop)]
        turn, twist = mean(face, -linear, tangent), mean(face, linear, hoop)
        if not ring:
            membrane = [mean(face, even, tangent), moves[HOOP]]
            held = {
                "fixed": [*moves, turn, twist],
                "hinged": [*moves, twist],
                "sliding": moves[1:],
                "membrane": membrane,
            }
            return np.array(held[model.support])
        pressure = _moments(mesh.rz[mesh.underside, R], shapes)[1]
        rows = [mean(mesh.underside, pressure / pressure.sum(), direction) for direction in (up, hoop)]
        if ring.joint == "centred":
            body = mesh.ring[present[mesh.ring]]
            offsets = mesh.rz[body] - mesh.rz[body].mean(axis=0)
            inertia, equal = (offsets**2).sum(axis=0), np.full(len(body), 1 / len(body))
            rows += [move - mean(body, equal, way) for move, way in zip(moves, np.eye(3), strict=True)]
            outward, upward = offsets.T / inertia.sum()
            rows.append(turn - mean(body, outward, up) + mean(body, upward, radial))
            rows.append(twist - mean(body, offsets @ (normal[:2] / inertia), hoop))
        return np.array(rows)

    def equations(self) -> Iterator[Equation]:
        """Each eliminates an unknown that no other one holds."""
        for plane, (theta, numbers) in enumerate(zip(self.theta.tolist(), self.numbers, strict=True)):
            rows = self._conditions(plane)
            if plane in (0, len(self.theta) - 1):
                rows = rows[~rows[..., HOOP].any(axis=1)]
            axes = self._axes(theta).round(15)
            matrix = (rows @ axes).reshape(len(rows), -1)
            pivots = qr(matrix, mode="r", pivoting=True)[1][: len(rows)]
            for pivot, row in zip(pivots, np.linalg.solve(matrix[:, pivots], matrix), strict=True):
                terms = [pivot, *(k for k in np.flatnonzero(np.abs(row) > 1e-11) if k != pivot)]
                yield [(int(numbers[k // axes.shape[1]]), int(k % axes.shape[1]) + 1, float(row[k])) for k in terms]

    def loads(self, case: ShellCase) -> Array:
        """(nodes, directions): all but the self-weight, on the mid-surface. Without sectors, for the whole circle."""
        model, mesh, result = self.model, self.section, np.zeros((len(self.nodes) + 1, self.nodes.shape[1]))
        half_cell = np.diff(mesh.s[::2])[:, None] / 2
        s = mesh.s[1::2, None] + half_cell * _POINTS
        rows = np.arange(0, len(mesh.s) - 1, 2)[:, None] + np.arange(3)
        half_sector = np.pi / (2 * self.sectors) if self.sectors else np.pi
        for sector in range(self.sectors or 1):
            theta = half_sector * (2 * sector + 1 + _POINTS) * bool(self.sectors)
            tractions = replace(case, self_weight=0.0).traction(model, s[..., None], theta)
            areas = (model.meridian.r(s) * half_cell * _WEIGHTS)[..., None] * half_sector * _WEIGHTS
            forces = np.einsum("kcpq,kdq->cpqd", np.array([each * areas for each in tractions]), self._axes(theta)[:2])
            planes = self.numbers[2 * sector + np.arange(3) * bool(self.sectors)][:, mesh.middle]
            np.add.at(result, planes.T[rows], np.einsum("ijpq,cpqd->cijd", _SERENDIPITY, forces))
            rim = case.opening_edge * model.meridian.opening_radius * half_sector * _QUADRATIC @ _WEIGHTS
            np.subtract.at(result[:, -1], planes[:, 0], rim)
        return result[1:]
