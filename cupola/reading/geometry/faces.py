"""Faces, as dome calculators write them: their edges become members, and they themselves the cladding's panels."""

import itertools

import numpy as np

from cupola.reading.geometry.sketch import Face, Sketch, line_array
from domemodel.arrays import Array
from domemodel.truss.standing import plan_area

_IN_ONE_PLANE = 1e-4
"""The sine of the angle between two faces that is taken for none."""
_WHOLE_ROOF = 0.95
"""Faces that cover this share of the plan are the whole cladding."""


def _edges(face: Face) -> list[tuple[int, int]]:
    """Those that are drawn. A face with every edge hidden is only shaded, and keeps them all."""
    pairs = [
        (k, pair) for k, pair in enumerate(itertools.pairwise([*face.corners, face.corners[0]])) if len({*pair}) > 1
    ]
    shown = [pair for k, pair in pairs if k not in face.hidden_edges] or [pair for _, pair in pairs]
    return [(min(pair), max(pair)) for pair in shown]


def _vector_areas(points: Array, faces: list[Face]) -> Array:
    starts = np.array([corner for face in faces for corner in face.corners], dtype=int)
    ends = np.array([corner for face in faces for corner in (*face.corners[1:], face.corners[0])], dtype=int)
    centred, firsts = points - points.mean(axis=0), np.cumsum([0, *(len(face.corners) for face in faces[:-1])])
    return np.add.reduceat(np.cross(centred[starts], centred[ends]), firsts) / 2


def edges_are_members(sketch: Sketch) -> bool:
    """Of a drawing that has both: a few lines beside many faces cannot be the whole structure."""
    return 4 * len(sketch.lines) < len(sketch.faces) or not len(sketch.lines)


def drop_floor(sketch: Sketch, upward: Array, tolerance: float) -> None:
    """A solid is saved with its underside, which is no roof. Faces that are repeated or have no area go too."""
    distinct = {frozenset(face.corners): face for face in reversed(sketch.faces) if len({*face.corners}) > 2}
    heights = sketch.points @ upward
    is_low = heights <= heights.min() + tolerance
    roof = [face for face in reversed(distinct.values()) if not is_low[face.corners].all()]
    if roof and len(roof) < len(distinct):
        sketch.notes.append(f"{len(distinct) - len(roof):,} faces lie flat at the lowest level, and are left out.")
    sketch.faces = roof or list(reversed(distinct.values()))


def add_edges(sketch: Sketch) -> None:
    """Each edge that is not yet a line becomes one, in the group of the first face that has it."""
    faces_at: dict[tuple[int, int], list[int]] = {}
    for index, face in enumerate(sketch.faces):
        for edge in _edges(face):
            faces_at.setdefault(edge, []).append(index)
    for line in np.sort(sketch.lines, axis=1).tolist():
        faces_at.pop((line[0], line[1]), None)
    if len(sketch.lines) and faces_at:
        sketch.warnings.append(
            f"{len(faces_at):,} edges of its faces are members beside its {len(sketch.lines):,} lines. If the faces "
            "are only cladding, name the file with edges = false."
        )
    if diagonals := _diagonals(sketch, [pair for pair in faces_at.values() if len(pair) == 2]):
        sketch.warnings.append(
            f"{diagonals:,} members lie between two triangles in one plane. If they only cut a flat panel in two and "
            "are not to be built, save the faces uncut, as OBJ, or save the members as lines."
        )
    sketch.lines = np.vstack([sketch.lines, line_array(list(faces_at))])
    sketch.labels += [sketch.faces[faces[0]].label for faces in faces_at.values()]
    sketch.check()


def _diagonals(sketch: Sketch, neighbours: list[list[int]]) -> int:
    pairs = line_array(neighbours)
    areas = _vector_areas(sketch.points, sketch.faces)[pairs]
    is_triangle = np.array([len({*face.corners}) == 3 for face in sketch.faces])[pairs].all(axis=1)
    sines = np.linalg.norm(np.cross(areas[:, 0], areas[:, 1]), axis=1)
    return int((is_triangle & (sines < _IN_ONE_PLANE * np.linalg.norm(areas, axis=2).prod(axis=1))).sum())


def keep_as_panels(sketch: Sketch, upward: Array, are_structure: bool) -> None:
    """Faces beside lines are kept only if they are the whole cladding, with every corner at a joint."""
    joints = np.unique(sketch.lines)
    areas, plan = _vector_areas(sketch.points, sketch.faces), plan_area(sketch.points[joints], upward)
    covered = float(np.abs(areas @ upward).sum() / plan) if plan else 1.0
    if len(sketch.used_points) > len(joints) or not (are_structure or covered > _WHOLE_ROOF):
        sketch.passed_over.append(f"{len(sketch.faces):,} × face")
        if not are_structure:
            sketch.warnings.append(
                "its faces are not read. If their edges are members, name the file with edges = true."
            )
        sketch.faces = []
    elif covered < _WHOLE_ROOF:
        sketch.warnings.append(f"its faces cover {covered:.0%} of the plan. Area loads act on them alone.")


def panels(sketch: Sketch) -> list[list[int]]:
    return [list(dict.fromkeys(corner + 1 for corner in face.corners)) for face in sketch.faces]
