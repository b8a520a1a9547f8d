"""Supports of the meridian solid.

A support holds weighted means over a face, as shell theory does, and leaves the face free to warp and to thicken.
So it raises no singular stress. Each condition is a row that must vanish, enforced by a stiff spring.
"""

from typing import Any

import numpy as np
from scipy import sparse

from domemodel.arrays import Array
from fem.meridian_solid.forms import ORDER
from fem.meridian_solid.solid import HOOP, R, Solid, Z
from meshes.meridian import frame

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


def section_means(solid: Solid, s: Any) -> Array:
    """(..., 6 means, nodes of a section, 3 components). Each weight has the shape of the stress that works on it."""
    thickness = solid.model.thickness
    depth, weights, basis = line_rule(solid.space.nodes[solid.grid[-1], 1])
    uniform, linear = weights @ basis / thickness, 12 * (weights * depth) @ basis / thickness**3
    parabolic = 1.5 * (weights * (1 - (2 * depth / thickness) ** 2)) @ basis / thickness
    tangent, normal = (vector[..., None, :] for vector in frame(solid.model, s))
    means = np.zeros((*np.shape(s), 6, len(uniform), 3))
    along, across = uniform[:, None] * tangent, parabolic[:, None] * normal
    for k in (R, Z):
        means[..., k, :, :2] = tangent[..., k, None] * along + normal[..., k, None] * across
    means[..., ALONG, :, :2], means[..., TURN, :, :2] = along, -linear[:, None] * tangent
    means[..., HOOP, :, HOOP], means[..., TWIST, :, HOOP] = uniform, linear
    return means


class Supports:
    """The springs that hold the shell's edge or its ring, and that tie a centred ring to the shell."""

    def __init__(self, solid: Solid) -> None:
        self._solid = solid
        diagonal = solid.pattern.vectors(solid.stiffness[0].diagonal(axis1=1, axis2=2)[..., None])
        self._scale = diagonal.reshape(len(solid.rz), -1).max(axis=1)
        edge = np.zeros((6, len(solid.rz), 3))
        edge[:, solid.grid[-1]] = section_means(solid, solid.model.meridian.edge)
        if solid.ring is None:
            rows = edge[list(HELD[solid.model.support])]
        elif solid.ring.joint == "flush":
            rows = _underside(solid)
        else:
            rows = np.concatenate([_underside(solid), np.delete(edge - _ring_means(solid), ALONG, axis=0)])
        self._edge = self._springs(rows)

    def springs(self, n: int) -> sparse.csr_array:
        """The support, and on the axis the conditions that keep harmonic n single-valued."""
        solid = self._solid
        if solid.model.meridian.opening_radius:
            return self._edge
        held = {0: [(1, 0, 0), (0, 0, 1)], 1: [(0, 1, 0), (1, 0, 1)]}.get(n, np.eye(3))
        directions = np.array(held, float)[:, : solid.components]
        blocks = PENALTY * self._scale[solid.grid[0], None, None] * (directions.T @ directions)
        unknowns = solid.grid[0, :, None] * solid.components + np.arange(solid.components)
        rows, columns = np.broadcast_arrays(unknowns[:, :, None], unknowns[:, None])
        return self._edge + sparse.csr_array((blocks.ravel(), (rows.ravel(), columns.ravel())), self._edge.shape)

    def _springs(self, rows: Array) -> sparse.csr_array:
        """The stiffness that holds each of these weighted sums of the displacements at zero."""
        rows = rows[..., : self._solid.components]
        rows = rows[rows.any(axis=(1, 2))]
        stiffness = PENALTY * (rows.any(axis=2) * self._scale).max(axis=1) / (rows**2).sum(axis=(1, 2))
        scaled = sparse.csr_array(rows.reshape(len(rows), -1) * np.sqrt(stiffness)[:, None])
        return (scaled.T @ scaled).tocsr()


def _underside(solid: Solid) -> Array:
    """The mean vertical and hoop displacements under the ring, on which a uniform pressure works."""
    nodes = np.unique(solid.space.cells[solid.mesh.in_ring])
    r, z = solid.rz[nodes].T
    lowest = z < z.min() + 1e-7 * solid.model.thickness
    order = np.argsort(r[lowest])
    radius, weights, basis = line_rule(r[lowest][order])
    rows = np.zeros((2, len(solid.rz), 3))
    rows[0, nodes[lowest][order], Z] = rows[1, nodes[lowest][order], HOOP] = (weights * radius) @ basis
    return rows


def _ring_means(solid: Solid) -> Array:
    """The means of `section_means`, taken over the section of a centred ring."""
    in_ring, meridian = solid.mesh.in_ring, solid.model.meridian
    areas, offset = solid.areas[in_ring], solid.points[in_ring] - (meridian.base_radius, 0)

    def mean(weight: Any) -> Array:
        by_cell = np.einsum("cq,cqn->cn", areas * weight, solid.space.basis[in_ring, :, 0])
        return np.bincount(solid.space.cells[in_ring].ravel(), by_cell.ravel(), len(solid.rz))

    inertia = np.einsum("cq,cqk->k", areas, offset**2)
    first = np.array([mean(offset[..., k]) for k in (R, Z)])
    means = np.zeros((6, len(solid.rz), 3))
    means[R, :, R] = means[Z, :, Z] = means[HOOP, :, HOOP] = mean(1 / areas.sum())
    means[TURN, :, Z], means[TURN, :, R] = first[R] / inertia.sum(), -first[Z] / inertia.sum()
    means[TWIST, :, HOOP] = frame(solid.model, meridian.edge)[1] / inertia @ first
    return means
