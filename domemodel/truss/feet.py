"""Before a truss is validated: its joints are turned so that z points up, and `supports = "base"` finds its feet."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.fields import KeyFault, match_word
from domemodel.trees import Tree
from domemodel.truss.standing import TURNED_AXES, UP_AXES, turning
from domemodel.units import parse_quantity

MERGE_TOLERANCE = 1e-4
TURNED = "The joints are turned so that z points up"
_UNEVEN_RIM = 0.35
"""A rim is a base if none of its joints is higher than this share of a member's length."""
_UNEVEN_FEET = 0.1
"""The same for feet that no ring of members joins."""


class Net(NamedTuple):
    points: Array
    ids: Array
    members: Array
    """Indices of points."""


def is_base(supports: object) -> bool:
    return isinstance(supports, str) and supports.strip().lower() == "base"


def merge_distance(structure: Tree, points: Array) -> float:
    """The distance within which two points of a `[structure]` table, not yet validated, are at the same place."""
    fraction = structure.get("merge_tolerance", MERGE_TOLERANCE)
    if isinstance(fraction, bool) or not isinstance(fraction, int | float) or not 1e-7 <= fraction <= 0.01:
        raise KeyFault("merge_tolerance", "must be a share of the model's size, from 1e-7 to 0.01.")
    return float(fraction * np.ptp(points, axis=0).max())


def up_axis_of(structure: Tree) -> str:
    try:
        return match_word(str(structure.get("up_axis") or "z").removeprefix("+"), UP_AXES)
    except InputError as error:
        raise KeyFault("up_axis", str(error)) from None


def upright_and_pinned(structure: Tree) -> Tree:
    """Faulty joints and members are left for their validation to name."""
    up_axis, wants_base = up_axis_of(structure), is_base(structure.get("supports"))
    if up_axis == "z" and not wants_base:
        return structure
    if (net := net_of(structure)) is None:
        return structure | ({"supports": [[1, "xyz"]]} if wants_base else {})
    added: Tree = {}
    notes = []
    if up_axis != "z":
        net = net._replace(points=net.points @ turning(up_axis).T + 0.0)
        added = {"nodes": net.points.tolist(), "up_axis": "z"}
        notes.append(
            f"{TURNED}: x, y and z of the loads and the results are the given {', '.join(TURNED_AXES[up_axis])}."
        )
    if wants_base:
        feet = _feet(net, tolerance := merge_distance(structure, net.points))
        added["supports"] = [[joint, "xyz"] for joint in net.ids[feet].tolist()]
        if (spread := np.ptp(net.points[feet, 2])) > tolerance:
            notes.append(f"The base is uneven: its {len(feet)} feet, all pinned, differ in height by {spread:.3g} m.")
    earlier = structure.get("import_notes", [])
    if notes and isinstance(earlier, list | tuple):
        added["import_notes"] = [*notes, *earlier]
    return structure | added


def net_of(structure: Tree) -> Net | None:
    """The joints of a table that is not yet validated, if they are sound, with its members if they are too."""
    try:
        points = np.array([[parse_quantity(part, "length") for part in node] for node in structure["nodes"]])
        ids = np.array(structure.get("joint_ids") or range(1, len(points) + 1))
        index = {joint: place for place, joint in enumerate(ids.tolist())}
        if points.shape != (len(ids), 3):
            return None
    except (InputError, KeyError, TypeError, ValueError):
        return None
    try:
        members = np.array([(index[start], index[end]) for start, end in structure["members"]], dtype=int)
    except (KeyError, TypeError, ValueError):
        members = np.zeros(0, dtype=int)
    return Net(points, ids, members.reshape(-1, 2))


def _feet(net: Net, tolerance: float) -> Array:
    """The lowest joints; or, where the base is not level, as that of a 3V geodesic dome, all of its joints."""
    heights = net.points[:, 2] - net.points[:, 2].min()
    lowest = np.flatnonzero(heights <= tolerance)
    if len(lowest) == len(heights) > 2:
        raise KeyFault(
            "supports",
            'is "base", and every joint is at the same z. If this is an elevation, give up_axis = "y". '
            "If it is a plan, give the joints their heights.",
        )
    if not len(net.members):
        return lowest
    length = float(np.median(np.linalg.norm(np.diff(net.points[net.members], axis=1), axis=2)))
    is_low = heights <= min(_UNEVEN_RIM * length, 0.25 * heights.max())
    if is_low.sum() <= len(lowest):
        return lowest
    rim = _low_rim(net, is_low, lowest)
    return rim if len(rim) else _below_a_gap(heights, lowest, _UNEVEN_FEET * min(length, heights.max()))


def _low_rim(net: Net, is_low: Array, lowest: Array) -> Array:
    """The joints of the edge of a net of triangles, if it closes, holds the lowest joints and stays low all round."""
    count, pairs = len(net.points), net.members[is_low[net.members].all(axis=1)]
    links = coo_array((np.ones(len(net.members)), tuple(net.members.T)), shape=(count, count)).tocsr()
    links = (links + links.T).tocsr()
    pairs = pairs[links[pairs[:, 0]].multiply(links[pairs[:, 1]]).sum(axis=1) == 1]  # On one triangle alone.
    loops = connected_components(coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(count, count)), False)[1]
    rim = np.flatnonzero(loops == loops[lowest[0]])
    is_closed = (np.bincount(pairs.ravel(), minlength=count)[rim] == 2).all()
    return rim if is_closed and np.isin(lowest, rim).all() else rim[:0]


def _below_a_gap(heights: Array, lowest: Array, limit: float) -> Array:
    """The joints under the limit, if the next is three times as high. The rings of a shallow dome are closer."""
    is_foot = heights <= limit
    return np.flatnonzero(is_foot) if heights[~is_foot].min() > 3 * heights[is_foot].max() > 0 else lowest
