"""What makes a truss of a sketch: ends that nearly meet are merged, and repeated or cut lines are mended."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from cupola.reading.geometry.sketch import Sketch
from domemodel.arrays import Array
from domemodel.errors import InputError

_NEAR = 10
"""Ends within so many tolerances of each other are pointed out, though they are not merged."""
_MOST_NEIGHBOURS = 50


def place(point: Array) -> str:
    return f"({', '.join(f'{round(part, 4) + 0.0:g}' for part in point.tolist())}) m"


def clusters(pairs: Array, count: int) -> Array:
    """A label for each item, shared by all that the pairs link."""
    return connected_components(coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(count, count)), False)[1]


def merge(sketch: Sketch, tolerance: float, names: list[int] | None = None) -> tuple[Array, Array]:
    """Points nearer than the tolerance become one, at the place that most of them have.

    Returns the points that are kept, and the new index of each old one. `names` are the user's numbers of the points.
    """
    distinct, first, inverse, counts = np.unique(
        sketch.points + 0.0, axis=0, return_index=True, return_inverse=True, return_counts=True
    )
    tree = KDTree(distinct)
    if np.isfinite(tree.query(distinct, [_MOST_NEIGHBOURS], distance_upper_bound=tolerance)[0]).any():
        raise InputError(
            f"{_MOST_NEIGHBOURS} ends lie within {tolerance:.3g} m of one place. Look for a stray line far from the "
            "truss, or lower merge_tolerance."
        )
    labels = clusters(tree.query_pairs(tolerance, output_type="ndarray"), len(distinct))
    order = np.lexsort((first, -counts, labels))
    leaders = first[order[np.unique(labels[order], return_index=True)[1]]][labels[inverse.ravel()]]
    kept, places = np.unique(leaders, return_inverse=True)
    gaps = np.linalg.norm(sketch.points - sketch.points[leaders], axis=1)
    moved = leaders != np.arange(len(leaders)) if names else gaps > 1e-6 * tolerance
    for point in np.flatnonzero(moved).tolist():
        ours = f"Joint {names[point]}" if names else "An end"
        theirs = f"joint {names[leaders[point]]}" if names else "the joint"
        sketch.notes.append(
            f"{ours} is moved {1e3 * gaps[point]:.3g} mm and merged into {theirs} at "
            f"{place(sketch.points[leaders[point]])}."
        )
    sketch.renumber(kept, places)
    return kept, places


def drop_repeats(sketch: Sketch) -> None:
    """Drawings often hold a line twice, or one of no length."""
    if not len(ends := np.sort(sketch.lines, axis=1)):
        return
    _, first, inverse = np.unique(ends, axis=0, return_index=True, return_inverse=True)
    original = first[inverse.ravel()]
    dropped = (original != np.arange(len(ends))) | (ends[:, 0] == ends[:, 1])
    for line in np.flatnonzero(dropped).tolist():
        start, end = (place(point) for point in sketch.points[ends[line]])
        if ends[line, 0] == ends[line, 1]:
            sketch.notes.append(f"A line of no length at {start} is left out.")
        elif (
            sketch.labels
            and (groups := (sketch.labels[original[line]], sketch.labels[line]))[0].lower() != groups[1].lower()
        ):
            raise InputError(f'the line from {start} to {end} is in "{groups[0]}" and in "{groups[1]}". Remove one.')
        else:
            sketch.notes.append(f"The line from {start} to {end} is there twice. One is left out.")
    sketch.keep_lines(np.flatnonzero(~dropped))


def join_pieces(sketch: Sketch) -> None:
    """A mesher cuts a line into cells. With pins between them it would be a mechanism, so they become one member."""
    ends, count = sketch.lines.ravel(), len(sketch.lines)
    order, degrees = np.argsort(ends, kind="stable"), np.bincount(ends)
    slots = order[degrees[ends[order]] == 2].reshape(-1, 2)
    arms = sketch.points[ends[slots ^ 1]] - sketch.points[ends[slots]]
    arms /= np.linalg.norm(arms, axis=2, keepdims=True)
    groups = np.array(sketch.labels or [""] * count)[slots // 2]
    through = (np.linalg.norm(arms.sum(axis=1), axis=1) < 1e-6) & (groups[:, 0] == groups[:, 1])
    slots = slots[
        through
        & ~np.isin(ends[slots[:, 0]], [*sketch.held, *(corner for face in sketch.faces for corner in face.corners)])
    ]
    if len(slots):
        members, outer = clusters(slots // 2, count), np.setdiff1d(np.arange(2 * count), slots)
        outer = outer[np.argsort(members[outer // 2], kind="stable")].reshape(-1, 2)
        sketch.keep_lines(outer[:, 0] // 2)
        sketch.lines = ends[outer]
        sketch.notes.append(f"Pieces that lie end to end in one line are joined at {len(slots):,} places.")


def drop_unused(sketch: Sketch) -> None:
    if stray := sorted(sketch.held.keys() - set(sketch.used_points.tolist())):
        raise InputError(f"the support at {place(sketch.points[stray[0]])} is at no line's end. Move it onto a joint.")
    kept = sketch.used_points
    sketch.renumber(kept, np.searchsorted(kept, np.arange(len(sketch.points))))


def near_misses(sketch: Sketch, tolerance: float) -> list[str]:
    """What looks joined and is not: ends a little apart, and an end on the middle of a member."""
    points, lines, tree = sketch.points, sketch.lines, KDTree(sketch.points)
    gaps, nearest = (each[:, 0] for each in tree.query(points, [2], distance_upper_bound=_NEAR * tolerance))
    notes = [
        f"Two joints at {place(points[point])} are {1e3 * gaps[point]:.3g} mm apart, and are not merged. "
        "Raise merge_tolerance if they should be."
        for point in np.flatnonzero(np.isfinite(gaps) & (nearest > np.arange(len(points))))
    ]
    middles, halves = points[lines].mean(axis=1), np.diff(points[lines], axis=1) / 2
    others = tree.query(middles, list(range(1, min(6, len(points)) + 1)))[1]
    offsets, lengths = points[others] - middles[:, None], np.linalg.norm(halves, axis=2)
    beside = np.linalg.norm(np.cross(offsets, halves), axis=2) < tolerance * lengths
    within = np.linalg.norm(offsets, axis=2) < lengths - _NEAR * tolerance
    return notes + [
        f"The joint at {place(points[point])} lies on a member that does not end there, and is not connected to it."
        for point in np.unique(others[beside & within])
    ]
