"""Puts what the files hold in place of their names in the `[structure]` table, so that a problem is self-contained."""

import contextlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationInfo

from cupola.reading import sketch as sketches
from cupola.reading.drawing import read_drawing
from cupola.reading.line_mesh import read_line_mesh
from cupola.reading.sketch import Sketch
from cupola.reading.tables import read_table
from domemodel.arrays import Array
from domemodel.columns import Column, Row
from domemodel.errors import InputError
from domemodel.fields import KeyFault, match_word
from domemodel.truss.explicit import MERGE_TOLERANCE, directions
from domemodel.truss.quantities import named_file
from domemodel.truss.sections import spelling
from domemodel.units import DIMENSIONS, parse_quantity, plain_typing

Keys = dict[str, Any]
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


@contextlib.contextmanager
def _blaming(key: str, file: str = "") -> Iterator[None]:
    try:
        yield
    except KeyFault:
        raise
    except InputError as error:
        named = f"{file}: " if file and file not in str(error) else ""
        raise KeyFault(key, f"cannot be used: {named}{error}") from None


def _unit(data: Keys) -> str | None:
    try:
        return data.get("geometry_unit") and match_word(data["geometry_unit"], DIMENSIONS["length"].units)
    except InputError as error:
        raise KeyFault("geometry_unit", str(error)) from None


def _tolerance(data: Keys, points: Array) -> float:
    share = data.get("merge_tolerance", MERGE_TOLERANCE)
    if isinstance(share, bool) or not isinstance(share, int | float) or not 1e-7 <= share <= 0.01:
        raise KeyFault("merge_tolerance", "must be a share of the model's size, from 1e-7 to 0.01.")
    return float(share * np.ptp(points, axis=0).max())


def _refuse_beside(data: Keys, source: str, keys: tuple[str, ...]) -> None:
    for key in (key for key in keys if data.get(key) is not None):
        raise KeyFault(key, f"cannot be given with {source}, which has them too. Remove one.")


def _groups(labels: list[str]) -> Keys:
    """Labels that differ only in letter case or typography name one group, spelt as it first is."""
    spellings: dict[str, str] = {}
    proper = {label: spellings.setdefault(plain_typing(label).casefold(), label) for label in dict.fromkeys(labels)}
    labels = [proper[label] for label in labels]
    numbers = {name: number for number, name in enumerate(sorted(spellings.values(), key=_in_order), 1)}
    if list(numbers) == [str(number) for number in numbers.values()]:
        return {"groups": [numbers[label] for label in labels]}
    return {"groups": [numbers[label] for label in labels], "group_names": [name[:200] for name in numbers]}


def _in_order(label: str) -> tuple[list[str | int], str]:
    return sketches.natural_order(label), label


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


def _from_geometry(data: Keys, info: ValidationInfo) -> Keys:
    if not isinstance(data["geometry"], str):
        raise KeyFault("geometry", "must be the name of a DXF drawing or of a mesh.")
    _refuse_beside(data, "geometry", ("nodes", "members", "joint_ids", "member_ids"))
    path = named_file(data["geometry"], "geometry", info)
    with _blaming("geometry", path.name):
        sketch = _scaled(path, _unit(data))
        if not sketch.held:  # A mesh may have points of other cells, which must not count in the model's size.
            sketches.drop_unused(sketch)
        sketches.merge(sketch, tolerance := _tolerance(data, sketch.points))
        sketches.drop_repeats(sketch)
        if not len(sketch.lines):
            raise InputError("it has no line of any length. Check that it is the right file.")
        sketches.join_pieces(sketch)
        sketches.drop_unused(sketch)
    read: Keys = {"nodes": sketch.points.tolist(), "members": (sketch.lines + 1).tolist()}
    read["import_notes"] = sketch.notes + sketches.near_misses(sketch, tolerance)
    if sketch.held:
        read["supports"] = [[point + 1, axes] for point, axes in sorted(sketch.held.items())]
    return read | (_groups(sketch.labels) if sketch.labels and data.get("groups") is None else {})


def _supports(rows: list[Row]) -> list[list[Any]]:
    found = []
    for row in (row for row in rows if row["support"] and row["support"].lower() not in _FREE):
        try:
            found.append([row["joint"], directions(row["support"])])
        except InputError as error:
            raise InputError(f"{row.place}: support {error}") from None
    return found


def _once_each(rows: list[Row], column: str) -> list[int]:
    seen: dict[int, Row] = {}
    for row in rows:
        if row[column] is None or not 0 <= row[column] <= 10**9:
            raise InputError(f"{row.place}: {column} must be a number from 0 up. Give one in every row.")
        if (earlier := seen.setdefault(row[column], row)) is not row:
            raise InputError(f"{row.place}: {column} {row[column]} is in row {earlier.number} too. Renumber one.")
    return list(seen)


def _joint_table(data: Keys, info: ValidationInfo) -> tuple[Keys, dict[int, int]]:
    """Also, for each joint of the table, the joint that it has become."""
    _refuse_beside(data, "a table of joints", ("joint_ids",))
    axes = [Column(axis, "length", (f"{axis} coordinate", f"coord {axis}"), unit=_unit(data)) for axis in "xyz"]
    with _blaming("nodes"):
        rows = read_table(named_file(data["nodes"], "nodes", info), [_JOINT, *axes, _SUPPORT])
        ids, points = _once_each(rows, "joint"), np.array([[row[axis] for axis in "xyz"] for row in rows])
        index = {joint: place for place, joint in enumerate(ids)}
        sketch = Sketch(points, np.zeros((0, 2), int), [], {index[joint]: axes for joint, axes in _supports(rows)})
        kept, places = sketches.merge(sketch, _tolerance(data, points), ids)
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


def _member_table(data: Keys, info: ValidationInfo, joints: dict[int, int]) -> Keys:
    with _blaming("members"):
        rows = read_table(named_file(data["members"], "members", info), _MEMBERS)
        for row, key in ((row, key) for row in rows for key in ("start", "end") if joints and row[key] not in joints):
            raise InputError(f"{row.place}: {key} is joint {row[key]}, which is not among the joints. Check it.")
        read: Keys = {"members": [[row["start"], row["end"]] for row in rows]}
        if any(row["member"] is not None for row in rows):
            read["member_ids"] = _once_each(rows, "member")
        is_sized = any(data.get(key) is not None for key in ("sections", "areas", "area_catalogue"))
        sections = [] if is_sized else _column(rows, "section")
        read |= _groups(labels) if (labels := _column(rows, "group") or sections) else {}
        chosen: dict[int, Row] = {}
        for group, row in zip(read["groups"], rows, strict=True) if sections else ():
            if spelling((other := chosen.setdefault(group, row))["section"]) != spelling(row["section"]):
                raise InputError(f"{row.place}: section differs from row {other.number}, of the same group. Give one.")
    _refuse_beside(data, "the table of members", tuple(read.keys() & {"groups", "member_ids"}))
    return read | ({"sections": [chosen[group]["section"] for group in sorted(chosen)]} if chosen else {})


def _base(data: Keys) -> Keys:
    """Faulty joints are left for the validation of `nodes` to name."""
    try:
        points = np.array([[parse_quantity(part, "length") for part in node] for node in data["nodes"]])
        ids = np.array(data.get("joint_ids") or range(1, len(points) + 1))
        heights = points[:, 2] - points[:, 2].min()
        lowest = ids[heights <= _tolerance(data, points)].tolist()
    except KeyFault:
        raise
    except (InputError, KeyError, TypeError, ValueError, IndexError):
        return {"supports": [[1, "xyz"]]}
    return {"supports": [[joint, "xyz"] for joint in lowest]}


def _renamed(rows: Any, joints: dict[int, int]) -> Any:
    """Rows that name joints, after the merges. Anything else is left for validation."""
    if not isinstance(rows, list | tuple) or not all(isinstance(row, list | tuple) for row in rows):
        return rows
    return [[joints.get(item, item) if type(item) is int else item for item in row] for row in rows]


def with_files_read(data: Keys, info: ValidationInfo) -> Keys:
    read, joints = Keys(), dict[int, int]()
    if data.get("geometry") is not None:
        read = _from_geometry(data, info)
    elif isinstance(data.get("nodes"), str):
        read, joints = _joint_table(data, info)
    if isinstance(data.get("members"), str):
        read |= _member_table(data, info, joints)
    if "supports" in read:
        _refuse_beside(data, "the file of the joints", ("supports",))
    names = {"group_names": data["group_names"]} if data.get("group_names") else {}
    data = {key: value for key, value in (data | read | names).items() if key not in ("geometry", "geometry_unit")}
    if data.get("supports") is None:
        raise KeyFault("supports", 'is missing. Give "base" to pin the lowest joints, or rows such as [1, "xyz"].')
    if isinstance(data["supports"], str) and data["supports"].strip().lower() == "base":
        data |= _base(data)
    elif isinstance(data["supports"], str):
        with _blaming("supports"):
            data["supports"] = _supports(read_table(named_file(data["supports"], "supports", info), [_JOINT, _SUPPORT]))
    return data | {key: _renamed(data[key], joints) for key in ("members", "supports", "panels") if key in data}
