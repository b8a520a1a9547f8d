"""Which way up a truss stands."""

from typing import Literal, get_args

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from domemodel.arrays import Array

UpAxis = Literal["z", "y", "x", "-z", "-y", "-x"]
UP_AXES: tuple[UpAxis, ...] = get_args(UpAxis)
TURNED_AXES: dict[str, tuple[str, str, str]] = {
    "z": ("x", "y", "z"),
    "y": ("x", "-z", "y"),
    "x": ("y", "z", "x"),
    "-z": ("x", "-y", "-z"),
    "-y": ("x", "z", "-y"),
    "-x": ("y", "-z", "-x"),
}
"""For each axis that may point up in a file, the file's axes that become Cupola's x, y and z. None mirrors."""

_BASE_BAND = 0.2
"""Joints within this share of the height from the bottom may be a dome's base."""
_FOOTPRINT = 0.5
"""A dome's supports enclose at least this share of its plan."""


def turning(up_axis: str) -> Array:
    """The matrix that takes a file's coordinates to Cupola's. Its last row is the file's upward direction."""
    return np.array([np.eye(3)["xyz".index(axis[-1])] * (-1 if "-" in axis else 1) for axis in TURNED_AXES[up_axis]])


def plan_area(points: Array, upward: Array) -> float:
    """Of the outline of the points, seen along one of the axes."""
    try:
        return float(ConvexHull(points[:, upward == 0]).volume) if len(points) > 2 else 0.0
    except QhullError:
        return 0.0


def _stands_like_a_dome(points: Array, feet: Array | None, upward: Array) -> bool:
    """Whether the feet, by default the lowest joints, are at the bottom and enclose the plan, under a narrower top."""
    heights = points @ upward - (points @ upward).min()
    is_low, plan = heights <= _BASE_BAND * heights.max(), plan_area(points, upward)
    feet = np.flatnonzero(is_low) if feet is None else feet
    if not (plan and heights.max() and is_low[feet].all()) or heights.max() > 2 * np.sqrt(plan):
        return False
    top = plan_area(points[heights >= (1 - _BASE_BAND) * heights.max()], upward)
    return top < _FOOTPRINT * plan <= plan_area(points[feet], upward)


def likely_up_axis(points: Array, supports: Array) -> UpAxis | None:
    """The axis along which the truss would stand like a dome, if it does not stand on its supports along z."""
    upright = turning("z")[2]
    if _stands_like_a_dome(points, supports, upright):
        return None
    for axis in UP_AXES[1:]:
        if _stands_like_a_dome(points, supports, turning(axis)[2]):
            return axis
    # `supports = "base"` has picked a few joints of the flank, or the crown.
    heights = points[:, 2] - points[:, 2].min()
    are_lowest = heights[supports].max() <= _BASE_BAND * heights.max()
    if not are_lowest or plan_area(points[supports], upright) > _FOOTPRINT / 2 * plan_area(points, upright):
        return None
    footprints: dict[UpAxis, float] = {
        axis: plan_area(points[_lowest(points @ upward)], upward) / plan_area(points, upward)
        for axis in UP_AXES
        if _stands_like_a_dome(points, None, upward := turning(axis)[2])
    }
    best: UpAxis = max(footprints, key=lambda axis: footprints[axis], default="z")
    return None if best == "z" else best


def _lowest(heights: Array) -> Array:
    return heights <= heights.min() + _BASE_BAND / 4 * np.ptp(heights)
