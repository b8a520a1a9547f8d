"""The whole geodesic sphere: an icosahedron with a vertex at the crown, divided in one of three ways."""

import math
from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from domemodel.arrays import Array

_NEIGHBOUR_COSINE = 1 / math.sqrt(5)
"""Of the angle between two neighbouring vertices of the icosahedron."""


class Sphere(NamedTuple):
    polar: Array
    azimuths: Array
    rows: Array
    """Of each joint: how many members it is from the crown."""
    triangles: Array


def _icosahedron() -> tuple[Array, Array, Array]:
    """Vertices, the tier of each from the top, and faces."""
    tiers = np.array([0, *[1] * 5, *[2] * 5, 3])
    polar = np.array([0, math.atan(2), math.pi - math.atan(2), math.pi])[tiers]
    azimuth = np.array([0, *range(0, 10, 2), *range(1, 10, 2), 0]) * math.pi / 5
    vertices = np.column_stack([np.sin(polar) * np.cos(azimuth), np.sin(polar) * np.sin(azimuth), np.cos(polar)])
    faces = []
    for this in range(5):
        high, next_high, low, next_low = 1 + this, 1 + (this + 1) % 5, 6 + this, 6 + (this + 1) % 5
        faces += [(0, high, next_high), (high, low, next_high), (next_high, low, next_low), (low, 11, next_low)]
    return vertices, tiers, np.array(faces)


def _divided(solid: tuple[Array, Array, Array], parts: int, place: Callable[[Array], Array]) -> Sphere:
    """Each edge is cut into `parts`. `place` takes a face's points from whole-number weights on its corners to true."""
    vertices, tiers, faces = solid
    cells = [(i, j) for i in range(parts) for j in range(parts - i)]
    corners = [[(i, j), (i + 1, j), (i, j + 1)] for i, j in cells]
    corners += [[(i + 1, j), (i + 1, j + 1), (i, j + 1)] for i, j in cells if i + j < parts - 1]
    pairs, local = np.unique(np.reshape(corners, (-1, 2)), axis=0, return_inverse=True)
    on_face = np.column_stack([pairs, parts - pairs.sum(axis=1)])
    # Whole-number weights on all the vertices name a joint exactly, whichever face it is reached from.
    weights = np.vstack([on_face @ np.eye(len(vertices), dtype=int)[face] for face in faces])
    weights, first, joint = np.unique(weights, axis=0, return_index=True, return_inverse=True)
    triangles = joint.reshape(len(faces), -1)[:, local.ravel()].reshape(-1, 3)
    x, y, z = (place(on_face) @ vertices[faces]).reshape(-1, 3)[first].T
    return Sphere(np.arctan2(np.hypot(x, y), z), np.arctan2(y, x), weights @ tiers, triangles)


def class_one(frequency: int) -> Sphere:
    """Members run beside the icosahedron's edges, each of which is cut into equal parts."""
    return _divided(_icosahedron(), frequency, lambda weights: weights)


def kruschke(frequency: int) -> Sphere:
    """Class I with the joints shifted so that every row near the equator is level (Kruschke 1972). For 3V to 5V.

    A point's weight on one corner of a face fixes its height along the axis of the vertex across from that corner. The
    heights are those that put the points inside a face on the sphere.
    """
    from scipy.optimize import least_squares

    cosine, unknown = _NEIGHBOUR_COSINE, (frequency - 1) // 2

    def true_weights(weights: Array, upper_heights: Array) -> Array:
        heights = np.concatenate([[1], upper_heights, [0] * (1 - frequency % 2), -upper_heights[::-1], [-1]])[weights]
        inside = (heights.sum(axis=1, keepdims=True) - heights) / 2
        on_edge = (np.sqrt((2 - (1 - cosine) * heights**2) / (1 + cosine)) - heights) / 2 * (weights > 0)
        return np.where((weights == 0).any(axis=1, keepdims=True), on_edge, inside)

    def place(weights: Array) -> Array:
        def off_sphere(upper_heights: Array) -> Array:
            true = true_weights(weights, upper_heights)
            return (1 - cosine) * (true**2).sum(axis=1) + cosine * true.sum(axis=1) ** 2 - 1

        even = 1 - 2 * np.arange(1, unknown + 1) / frequency
        return true_weights(weights, least_squares(off_sphere, even, xtol=1e-15, ftol=1e-15, gtol=1e-15).x)

    return _divided(_icosahedron(), frequency, place)


def class_two(frequency: int) -> Sphere:
    """The triacon division, whose members cross the icosahedron's edges. It has as many lengths as its frequency.

    A face runs from a vertex to the centres of two faces beside it. The half edge along its middle is cut into equal
    arcs, and the rows of joints stand across that edge.
    """
    vertices, tiers, faces = _icosahedron()
    centres = vertices[faces].sum(axis=1)
    points = np.vstack([vertices, centres / np.linalg.norm(centres, axis=1, keepdims=True)])
    rows = np.append(
        np.array([0, 2, 3, 5])[tiers], np.array([1, 2, 3, 4])[np.searchsorted([2, 4, 5, 7], tiers[faces].sum(axis=1))]
    )
    beside = [(a, b, set(faces[a]) & set(faces[b])) for a, b in combinations(range(20), 2)]
    kites = np.array([(vertex, 12 + a, 12 + b) for a, b, edge in beside if len(edge) == 2 for vertex in sorted(edge)])
    step = math.acos(_NEIGHBOUR_COSINE) / frequency

    def point(row: Array, sideways: Array) -> Array:
        along, across = row * step, np.arctan(math.tan(math.pi / 5) * np.sin(sideways * step))
        return np.column_stack([np.cos(across) * np.cos(along), np.cos(across) * np.sin(along), np.sin(across)])

    def place(weights: Array) -> Array:
        corners = point(np.array([0, 1, 1]) * frequency // 2, np.array([0, 1, -1]) * frequency // 2)
        return point(weights[:, 1] + weights[:, 2], weights[:, 1] - weights[:, 2]) @ np.linalg.inv(corners)

    return _divided((points, rows, kites), frequency // 2, place)
