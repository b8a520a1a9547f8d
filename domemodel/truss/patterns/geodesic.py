"""The geodesic dome: an icosahedron, a vertex at the crown, with each edge cut into `frequency` equal parts."""

import math
from dataclasses import replace

import numpy as np

from domemodel.arrays import Array
from domemodel.fields import KeyFault, bounds
from domemodel.truss.layout import Layout
from domemodel.truss.patterns.net import Net, Pattern, from_triangles
from domemodel.truss.surface import Surface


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


def _sphere(frequency: int) -> tuple[Array, Array, Array, Array]:
    """Polar angles, azimuths and rows of the joints of the whole sphere, and its triangles."""
    vertices, tiers, faces = _icosahedron()
    cells = [(i, j) for i in range(frequency) for j in range(frequency - i)]
    corners = [[(i, j), (i + 1, j), (i, j + 1)] for i, j in cells]
    corners += [[(i + 1, j), (i + 1, j + 1), (i, j + 1)] for i, j in cells if i + j < frequency - 1]
    pairs, local = np.unique(np.reshape(corners, (-1, 2)), axis=0, return_inverse=True)
    shares = np.column_stack([pairs, frequency - pairs.sum(axis=1)])
    # Whole-number weights on the twelve vertices name a joint exactly, whichever face it is reached from.
    weights = np.vstack([shares @ np.eye(12, dtype=int)[face] for face in faces])
    weights, joint = np.unique(weights, axis=0, return_inverse=True)
    triangles = joint.reshape(20, -1)[:, local.ravel()].reshape(-1, 3)
    x, y, z = (weights @ vertices).T
    return np.arctan2(np.hypot(x, y), z), np.arctan2(y, x), weights @ tiers, triangles


def _level(polar: Array, azimuths: Array, base: Array, row_angle: float) -> Array:
    """Bring the base joints down to the lowest of them. If that is far, the rows above follow in proportion."""
    lowest = polar[base].max()
    if lowest - polar[base].min() < row_angle / 2:
        return np.where(base, lowest, polar)
    return polar * lowest / np.interp(azimuths, azimuths[base], polar[base], period=2 * np.pi)


def geodesic(layout: Layout, surface: Surface) -> Net:
    """Without a rise the joints stay on their own sphere. With one, the polar angles are scaled to reach it."""
    frequency = layout.frequency or 3
    polar, azimuths, rows, triangles = _sphere(frequency)
    edges = np.array([polar[rows == row].max() for row in range(3 * frequency)])
    nearest = math.ceil(1.5 * frequency) if layout.rise is None else int(np.abs(edges - surface.edge_angle).argmin())
    last = layout.rings or max(nearest, 1)
    used, triangles = np.unique(triangles[(rows[triangles] <= last).all(axis=1)], return_inverse=True)
    polar, azimuths, rows = polar[used], azimuths[used], rows[used]
    if layout.level_base:
        polar = _level(polar, azimuths, rows == last, edges[last] / last)
    if layout.rise is None:
        surface = replace(surface, rise=surface.stretch * surface.span / 2 * math.tan(edges[last] / 2))
    return from_triangles(surface, polar / edges[last], azimuths, last - rows, triangles.reshape(-1, 3), 5)


def _joint_count(layout: Layout) -> float:
    frequency = layout.frequency or 3
    ratio = (2 * bounds(layout.rise)[1] / layout.span) ** 2 if layout.rise else 1.0
    part_of_sphere = layout.rings / (3 * frequency) if layout.rings else ratio / (1 + ratio)
    return 10 * frequency**2 * part_of_sphere


def _check(layout: Layout) -> None:
    frequency, (low, high) = layout.frequency or 3, bounds(layout.rise or 0.0)
    if layout.rings and layout.rings > 2 * frequency:
        raise KeyFault("rings", f"is {layout.rings}. At frequency {frequency} a dome has at most {2 * frequency}.")
    if layout.rings is None and low != high:
        raise KeyFault("rings", "is missing. Give it, so that the members stay the same as the rise varies.")


GEODESIC = Pattern(geodesic, _joint_count, ("frequency", "level_base"), _check, needs_rise=False)
