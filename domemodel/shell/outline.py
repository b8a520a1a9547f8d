"""The concrete of one design's half section, as points (r, z)."""

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.model import ShellModel

CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 2
"""Of a unit square about its middle."""


def below_face(model: ShellModel, s: Array, depth: Array | float) -> Array:
    """(points, 2) at a depth below the outer face. Under a cone's apex the inner layers stop at the axis."""
    meridian, offset = model.meridian, model.thickness_at(s) / 2 - depth
    angle = meridian.angle(s)
    r, z = meridian.r(s) + offset * np.sin(angle), meridian.z(s) + offset * np.cos(angle)
    return np.column_stack([np.maximum(r, 0), z + np.minimum(r, 0) * np.tan(angle)])


def outlines(model: ShellModel, points: int = 361) -> list[Array]:
    """Of the concrete: the shell first, then any wall, ring and curb."""
    shapes = []
    for strip in filter(None, (model, model.wall_model())):
        s = np.union1d(
            np.linspace(strip.meridian.top, strip.meridian.edge, points if strip is model else 2), [strip.taper_start]
        )
        shapes.append(np.vstack([below_face(strip, s, 0), below_face(strip, s, strip.thickness_at(s))[::-1]]))
    if model.ring:
        shapes.append(model.ring.outline(model.meridian, model.edge_thickness))
    if model.rim:
        shapes.append(rim_centre(model) + CORNERS * (model.rim.width, model.rim.depth))
    return shapes


def rim_centre(model: ShellModel) -> Array:
    return np.array([model.meridian.opening_radius, model.meridian.z(model.meridian.top)])


def column_outline(model: ShellModel) -> Array:
    """The head of a column, as wide as the ring. Its height is only for show."""
    assert model.ring
    (r, z), width, height = model.ring_centre, model.ring.width, max(model.meridian.base_radius / 8, model.ring.depth)
    return np.array([r, z - (model.ring.depth + height) / 2]) + CORNERS * (width, height)
