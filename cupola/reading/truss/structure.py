"""The joints, members and supports of a truss, from a drawing, a mesh or tables."""

from pathlib import Path
from typing import Any

import numpy as np

from cupola.reading.folder import Folder, blaming
from cupola.reading.geometry import tidying
from cupola.reading.geometry.drawing import read_drawing
from cupola.reading.geometry.mesh import read_line_mesh
from cupola.reading.geometry.sketch import Sketch
from cupola.reading.tables.table import read_table
from domemodel.columns import Column, Row
from domemodel.errors import InputError
from domemodel.fields import KeyFault, match_word
from domemodel.trees import Tree
from domemodel.truss.catalogues import spelling
from domemodel.truss.explicit import directions
from domemodel.truss.feet import is_base, merge_distance
from domemodel.units import DIMENSIONS, plain_typing

_JOINT = Column("joint", "integer", ("node", "id", "no", "number", "joint id", "node id", "joint no", "node no"))
_SUPPORT = Column("support", "text", ("supports", "restraint", "restraints", "held", "fixed"), required=False)
_ENDS = {"start": ("i", "1", "a"), "end": ("j", "2", "b")}
_MEMBERS = [
    Column(
        "start",
        "integer",
        (
            "from",
            "i",
            *(f"{w} {e}" for w in ("joint", "node") for e in _ENDS["start"]),
            "start joint",
            "start node",
            "i node",
        ),
    ),
    Column(
        "end",
        "integer",
        ("to", "j", *(f"{w} {e}" for w in ("joint", "node") for e in _ENDS["end"]), "end joint", "end node", "j node"),
    ),
    Column("member", "integer", ("id", "no", "number", "bar", "element", "member id", "member no"), required=False),
    Column("group", "text", ("layer",), required=False),
    Column("section", "text", ("profile",), required=False),
]
_FREE = ("-", "0", "no", "none", "free", "false")


def _unit(structure: Tree) -> str | None:
    try:
        return structure.get("geometry_unit") and match_word(structure["geometry_unit"], DIMENSIONS["length"].units)
    except InputError as error:
        raise KeyFault("geometry_unit", str(error)) from None


def _refuse_beside(structure: Tree, source: str, keys: tuple[str, ...]) -> None:
    for key in (key for key in keys if structure.get(key) is not None):
        raise KeyFault(key, f"cannot be given with {source}, which has them too. Remove one.")


def _groups(labels: list[str]) -> Tree:
    """Labels that differ only in letter case or typography name one group, spelt as it first is."""
    spellings: dict[str, str] = {}
    proper = {label: spellings.setdefault(plain_typing(label).casefold(), label) for label in dict.fromkeys(labels)}
    labels = [proper[label] for label in labels]
    numbers = {name: number for number, name in enumerate(sorted(spellings.values(), key=_in_order), 1)}
    if list(numbers) == [str(number) for number in numbers.values()]:
        return {"groups": [numbers[label] for label in labels]}
    return {"groups": [numbers[label] for label in labels], "group_names": [name[:200] for name in numbers]}


def _in_order(label: str) -> tuple[list[str | int], str]:
    return tidying.natural_order(label), label


def _scaled(path: Path, unit: str | None) -> Sketch:
    if path.suffix.lower() == ".dwg":
        raise InputError("DWG cannot be read. Save the drawing as DXF.")
    sketch, own = read_drawing(path) if path.suffix.lower() == ".dxf" else (read_line_mesh(path), None)
    if not (unit or own):
        raise KeyFault("geometry_unit", f'is missing, and {path.name} has no unit. Give "m", "cm", "mm", "ft" or "in".')
    if unit and own and own[0] != unit:
        sketch.notes.insert(0, f"{path.name} says that it is in {own[0]}. It is read in {unit}, as geometry_unit says.")
    sketch.check_size()
    sketch.points = sketch.points * (DIMENSIONS["length"].units[unit] if unit else own[1] if own else 1)
    return sketch


def _from_geometry(structure: Tree, folder: Folder) -> Tree:
    if not isinstance(structure["geometry"], str):
        raise KeyFault("geometry", "must be the name of a DXF drawing or of a mesh.")
    _refuse_beside(structure, "geometry", ("nodes", "members", "joint_ids", "member_ids"))
    path = folder.find("geometry", structure["geometry"])
    with blaming("geometry", path.name):
        sketch = _scaled(path, _unit(structure))
        if not sketch.held:  # A mesh may have points of other cells, which must not count in the model's size.
            tidying.drop_unused(sketch)
        tidying.merge(sketch, tolerance := merge_distance(structure, sketch.points))
        tidying.drop_repeats(sketch)
        if not len(sketch.lines):
            raise InputError("it has no line of any length. Check that it is the right file.")
        tidying.join_pieces(sketch)
        tidying.drop_unused(sketch)
    read: Tree = {"nodes": sketch.points.tolist(), "members": (sketch.lines + 1).tolist()}
    read["import_notes"] = sketch.notes + tidying.near_misses(sketch, tolerance)
    if sketch.held:
        read["supports"] = [[point + 1, axes] for point, axes in sorted(sketch.held.items())]
    return read | (_groups(sketch.labels) if sketch.labels and structure.get("groups") is None else {})


def _supports(rows: list[Row]) -> list[list[Any]]:
    supports = []
    for row in (row for row in rows if row["support"] and row["support"].lower() not in _FREE):
        try:
            supports.append([row["joint"], directions(row["support"])])
        except InputError as error:
            raise InputError(f"{row.place}: support {error}") from None
    return supports


def _once_each(rows: list[Row], column: str) -> list[int]:
    seen: dict[int, Row] = {}
    for row in rows:
        if row[column] is None or not 0 <= row[column] <= 10**9:
            raise InputError(f"{row.place}: {column} must be a number from 0 up. Give one in every row.")
        if (earlier := seen.setdefault(row[column], row)) is not row:
            raise InputError(f"{row.place}: {column} {row[column]} is in row {earlier.number} too. Renumber one.")
    return list(seen)


def _joint_table(structure: Tree, folder: Folder) -> tuple[Tree, dict[int, int]]:
    """Also, for each joint of the table, the joint that it has become."""
    _refuse_beside(structure, "a table of joints", ("joint_ids",))
    axes = [Column(axis, "length", (f"{axis} coordinate", f"coord {axis}"), unit=_unit(structure)) for axis in "xyz"]
    with blaming("nodes"):
        rows = read_table(folder.find("nodes", structure["nodes"]), [_JOINT, *axes, _SUPPORT])
        ids, points = _once_each(rows, "joint"), np.array([[row[axis] for axis in "xyz"] for row in rows])
        index = {joint: place for place, joint in enumerate(ids)}
        sketch = Sketch(points, np.zeros((0, 2), int), [], {index[joint]: axes for joint, axes in _supports(rows)})
        kept, places = tidying.merge(sketch, merge_distance(structure, points), ids)
    joints = np.array(ids)[kept].tolist()
    read = {"nodes": sketch.points.tolist(), "joint_ids": joints, "import_notes": sketch.notes}
    if sketch.held:
        read["supports"] = [[joints[point], axes] for point, axes in sketch.held.items()]
    return read, {joint: joints[place] for joint, place in zip(ids, places, strict=True)}


def _column(rows: list[Row], name: str) -> list[str]:
    """Filled in every row, or in none."""
    if (empty := [row for row in rows if not row[name]]) and len(empty) < len(rows):
        raise InputError(f"{empty[0].place}: {name} is empty. Fill it in for every member.")
    return [] if empty else [row[name] for row in rows]


def _member_table(structure: Tree, folder: Folder, joints: dict[int, int]) -> Tree:
    with blaming("members"):
        rows = read_table(folder.find("members", structure["members"]), _MEMBERS)
        for row, key in ((row, key) for row in rows for key in ("start", "end") if joints and row[key] not in joints):
            raise InputError(f"{row.place}: {key} is joint {row[key]}, which is not among the joints. Check it.")
        read: Tree = {"members": [[row["start"], row["end"]] for row in rows]}
        if any(row["member"] is not None for row in rows):
            read["member_ids"] = _once_each(rows, "member")
        is_sized = any(structure.get(key) is not None for key in ("sections", "areas", "area_catalogue"))
        sections = [] if is_sized else _column(rows, "section")
        read |= _groups(labels) if (labels := _column(rows, "group") or sections) else {}
        chosen: dict[int, Row] = {}
        for group, row in zip(read["groups"], rows, strict=True) if sections else ():
            if spelling((other := chosen.setdefault(group, row))["section"]) != spelling(row["section"]):
                raise InputError(f"{row.place}: section differs from row {other.number}, of the same group. Give one.")
    _refuse_beside(structure, "the table of members", tuple(read.keys() & {"groups", "member_ids"}))
    return read | ({"sections": [chosen[group]["section"] for group in sorted(chosen)]} if chosen else {})


def _renamed(rows: Any, joints: dict[int, int]) -> Any:
    """Rows that name joints, after the merges. Anything else is left for validation."""
    if not isinstance(rows, list | tuple) or not all(isinstance(row, list | tuple) for row in rows):
        return rows
    return [[joints.get(item, item) if type(item) is int else item for item in row] for row in rows]


def with_geometry_read(structure: Tree, folder: Folder) -> Tree:
    read, joints = Tree(), dict[int, int]()
    if structure.get("geometry") is not None:
        read = _from_geometry(structure, folder)
    elif isinstance(structure.get("nodes"), str):
        read, joints = _joint_table(structure, folder)
    if isinstance(structure.get("members"), str):
        read |= _member_table(structure, folder, joints)
    if "supports" in read:
        _refuse_beside(structure, "the file of the joints", ("supports",))
    names = {"group_names": structure["group_names"]} if structure.get("group_names") else {}
    structure = {
        key: value for key, value in (structure | read | names).items() if key not in ("geometry", "geometry_unit")
    }
    if structure.get("supports") is None:
        raise KeyFault("supports", 'is missing. Give "base" to pin the lowest joints, or rows such as [1, "xyz"].')
    if isinstance(structure["supports"], str) and not is_base(structure["supports"]):
        with blaming("supports"):
            structure["supports"] = _supports(
                read_table(folder.find("supports", structure["supports"]), [_JOINT, _SUPPORT])
            )
    return structure | {
        key: _renamed(structure[key], joints) for key in ("members", "supports", "panels") if key in structure
    }
