"""The three-way grid: equal triangles, draped over the surface and trimmed to its edge."""

import numpy as np

from domemodel.truss.layout import Layout
from domemodel.truss.patterns.net import Net, Pattern, from_triangles
from domemodel.truss.surface import Surface

_EDGE_GAP = 0.45
"""A grid point nearer to the edge than this share of a side is moved onto it, so that no member is a stub."""


def three_way(layout: Layout, surface: Surface) -> Net:
    """The grid keeps its distances from the crown, measured along the surface. `rings` sides reach the edge."""
    reach = layout.ring_count
    steps = np.arange(-2 * reach - 1, 2 * reach + 2)
    points = (steps[:, None] + steps[None, :] * np.exp(1j * np.pi / 3)).ravel()
    index = np.arange(len(points)).reshape(len(steps), -1)
    corner, right, above, beyond = (
        part.ravel() for part in (index[:-1, :-1], index[1:, :-1], index[:-1, 1:], index[1:, 1:])
    )
    triangles = np.vstack([np.column_stack([corner, right, above]), np.column_stack([right, beyond, above])])
    inside = np.abs(points) < reach - _EDGE_GAP
    used, triangles = np.unique(triangles[inside[triangles].any(axis=1)], return_inverse=True)
    points, inside = points[used], inside[used]
    distances = np.where(inside, np.abs(points), reach)
    rings = np.where(inside, np.maximum(reach - np.round(distances), 1), 0).astype(int)
    return from_triangles(surface, distances / reach, np.angle(points), rings, triangles.reshape(-1, 3), 6)


THREE_WAY = Pattern(three_way, lambda layout: 3.7 * layout.ring_count**2)
