"""Supports of the meridian solid.

A support holds weighted means over a face, as shell theory does, and leaves the face free to warp and to thicken.
So it raises no singular stress. Each condition is a row that must vanish, enforced by a stiff spring.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from domemodel.arrays import Array
from fem.meridian_solid.forms import ORDER
from fem.meridian_solid.solid import HOOP, R, Solid, Strip, Z
from meshes.meridian import RIM, RING, frame

PENALTY = 1e4
"""A spring's stiffness over that of the stiffest node it holds. Its give is about 1e-6 of the dome's."""
ALONG, TURN, TWIST = 3, 4, 5
"""A section's means: after R, Z and HOOP, the displacement along the meridian, the rotation and d(u_θ)/d(normal)."""
HELD = {
    "fixed": (R, Z, HOOP, TURN, TWIST),
    "hinged": (R, Z, HOOP, TWIST),
    "sliding": (Z, HOOP),
    "membrane": (ALONG, HOOP),
}
"""The means of the edge's section that each support holds."""
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(ORDER + 1)
_LOCAL = np.vander(_POINTS) @ np.linalg.inv(np.vander(np.linspace(-1, 1, ORDER + 1)))


def line_rule(positions: Array) -> tuple[Array, Array, Array]:
    """Gauss points and weights along a row of cells' edges, and the matrix that interpolates its nodes to them."""
    lengths = np.diff(positions[::ORDER])
    basis: Array = np.zeros((len(lengths), len(_POINTS), len(positions)))
    for cell in range(len(lengths)):
        basis[cell, :, ORDER * cell : ORDER * (cell + 1) + 1] = _LOCAL
    basis = basis.reshape(-1, len(positions))
    return basis @ positions, np.outer(lengths, _WEIGHTS / 2).ravel(), basis


def section_means(strip: Strip, s: Any) -> Array:
    """(..., 6 means, nodes of a section, 3 components). Each weight has the shape of the stress that works on it."""
    depth, weights, basis = line_rule(strip.depths)
    uniform, parabolic = weights @ basis, 1.5 * (weights * (1 - 4 * depth**2)) @ basis
    linear = 12 * (weights * depth) @ basis / np.asarray(strip.model.thickness_at(s))[..., None]
    tangent, normal = (vector[..., None, :] for vector in frame(strip.model, s))
    means = np.zeros((*np.shape(s), 6, len(uniform), 3))
    along, across = uniform[:, None] * tangent, parabolic[:, None] * normal
    for k in (R, Z):
        means[..., k, :, :2] = tangent[..., k, None] * along + normal[..., k, None] * across
    means[..., ALONG, :, :2], means[..., TURN, :, :2] = along, -linear[..., None] * tangent
    means[..., HOOP, :, HOOP], means[..., TWIST, :, HOOP] = uniform, linear
    return means


class Supports:
    """The springs that hold the structure, and that tie together the parts that share no nodes."""

    def __init__(self, solid: Solid, with_bearings: bool = True) -> None:
        """Without its bearings, a ring is free."""
        self._solid = solid
        diagonal = solid.pattern.vectors(solid.stiffness[0].diagonal(axis1=1, axis2=2)[..., None])
        self._scale = diagonal.reshape(len(solid.rz), -1).max(axis=1)
        model, shell, wall = solid.model, solid.shell, solid.wall
        if wall:
            rows = [_end(solid, wall, -1)[list(HELD[wall.model.support])], _tie(solid, wall, 0, _ring_seat(solid))]
        else:
            rows = [underside(solid) if solid.ring else _end(solid, shell, -1)[list(HELD[model.support])]]
        rows[0] = rows[0] * with_bearings
        if solid.ring and solid.ring.joint == "centred":
            rows.append(_tie(solid, shell, -1, _whole_section(solid, RING)))
        if model.rim:
            rows.append(_tie(solid, shell, 0, _whole_section(solid, RIM)))
        self._edge = self._springs(np.concatenate(rows))

    def springs(self, n: int) -> sparse.csr_array:
        """The support, and on the axis the conditions that keep harmonic n single-valued."""
        solid = self._solid
        if solid.model.meridian.opening_radius:
            return self._edge
        held = {0: [(1, 0, 0), (0, 0, 1)], 1: [(0, 1, 0), (1, 0, 1)]}.get(n, np.eye(3))
        directions = np.array(held, float)[:, : solid.components]
        blocks = PENALTY * self._scale[solid.shell.grid[0], None, None] * (directions.T @ directions)
        unknowns = solid.shell.grid[0, :, None] * solid.components + np.arange(solid.components)
        rows, columns = np.broadcast_arrays(unknowns[:, :, None], unknowns[:, None])
        return self._edge + sparse.csr_array((blocks.ravel(), (rows.ravel(), columns.ravel())), self._edge.shape)

    def _springs(self, rows: Array) -> sparse.csr_array:
        """The stiffness that holds each of these weighted sums of the displacements at zero."""
        rows = rows[..., : self._solid.components]
        rows = rows[rows.any(axis=(1, 2))]
        stiffness = PENALTY * (rows.any(axis=2) * self._scale).max(axis=1) / (rows**2).sum(axis=(1, 2))
        scaled = sparse.csr_array(rows.reshape(len(rows), rows.shape[1] * rows.shape[2]) * np.sqrt(stiffness)[:, None])
        return (scaled.T @ scaled).tocsr()


class _Samples(NamedTuple):
    """Quadrature points over a beam's section or along its faces."""

    weights: Array
    rz: Array
    basis: Any
    """(points, nodes of the solid): interpolates the nodes to them."""


def _end(solid: Solid, strip: Strip, row: int) -> Array:
    """(6 means, nodes of the solid, 3): `section_means` of a strip's first or last row."""
    means = np.zeros((6, len(solid.rz), 3))
    means[:, strip.grid[row]] = section_means(strip, strip.cuts[row])
    return means


def _face(solid: Solid, normal: int, side: int) -> _Samples:
    """The ring's face that lies furthest along (side 1) or against (side −1) the axis R or Z."""
    nodes = solid.nodes_of(RING)
    reach, along = side * solid.rz[nodes, normal], solid.rz[nodes, 1 - normal]
    outermost = reach > reach.max() - 1e-7 * solid.model.thickness
    nodes = nodes[outermost][np.argsort(along[outermost])]
    _, weights, local = line_rule(solid.rz[nodes, 1 - normal])
    basis = np.zeros((len(weights), len(solid.rz)))
    basis[:, nodes] = local
    return _Samples(weights, basis @ solid.rz, basis)


def _whole_section(solid: Solid, part: int) -> _Samples:
    cells = solid.mesh.parts == part
    values = solid.space.basis[cells, :, 0]
    points, nodes = np.broadcast_arrays(
        np.arange(values[..., 0].size).reshape(*values.shape[:2], 1), solid.space.cells[cells][:, None]
    )
    basis = sparse.csr_array((values.ravel(), (points.ravel(), nodes.ravel())), (values[..., 0].size, len(solid.rz)))
    return _Samples(solid.areas[cells].ravel(), solid.points[cells].reshape(-1, 2), basis)


def _ring_seat(solid: Solid) -> _Samples:
    """Where a wall takes hold of the ring. A flush ring's far faces keep the matrix's band narrow."""
    if solid.ring and solid.ring.joint == "centred":
        return _whole_section(solid, RING)
    weights, rz, basis = map(np.concatenate, zip(_face(solid, Z, -1), _face(solid, R, 1), strict=True))
    return _Samples(weights, rz, basis)


def underside(solid: Solid) -> Array:
    """The mean vertical and hoop displacements under the ring, on which a uniform pressure works."""
    weights, rz, basis = _face(solid, Z, -1)
    rows = np.zeros((2, len(solid.rz), 3))
    rows[0, :, Z] = rows[1, :, HOOP] = (weights * rz[:, R]) @ basis
    return rows


def _tie(solid: Solid, strip: Strip, row: int, beam: _Samples) -> Array:
    """The strip's end moves with the plane section that best fits the beam's displacements at these points."""
    meridian, s = strip.model.meridian, strip.cuts[row]
    x, y = (beam.rz - (meridian.r(s), meridian.z(s))).T
    one, zero = np.ones_like(x), np.zeros_like(x)
    radial, vertical, plane = np.array([one, zero, -y]), np.array([zero, one, x]), np.array([one, x, y])
    in_plane = np.linalg.inv(radial * beam.weights @ radial.T + vertical * beam.weights @ vertical.T)
    hoop = np.linalg.solve(plane * beam.weights @ plane.T, plane * beam.weights) @ beam.basis
    means = np.zeros((6, len(solid.rz), 3))
    for component, shapes in ((R, radial), (Z, vertical)):
        means[[R, Z, TURN], :, component] = in_plane @ (shapes * beam.weights) @ beam.basis
    means[HOOP, :, HOOP], means[TWIST, :, HOOP] = hoop[0], frame(strip.model, s)[1] @ hoop[1:]
    return np.delete(_end(solid, strip, row) - means, ALONG, axis=0)
