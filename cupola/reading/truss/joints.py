"""A table of joints."""

import re
from dataclasses import replace

import numpy as np

from cupola.reading.folder import NamedFile
from cupola.reading.geometry import tidying
from cupola.reading.geometry.sketch import Sketch, line_array
from cupola.reading.tables.cells import cell_text
from cupola.reading.tables.header import Header, TableKind
from cupola.reading.tables.table import Rows
from cupola.reading.tables.units import ASSUMED
from cupola.reading.truss.labels import JointNumbers, check_labels, label_key, numbered, numbering_note
from cupola.reading.truss.supports import FREEDOMS, JOINT_TITLES, REMARKS, SUPPORT_WORD, held_in
from domemodel.arrays import Array
from domemodel.columns import Column, unused
from domemodel.errors import InputError
from domemodel.trees import Tree
from domemodel.truss.feet import merge_distance, up_axis_of
from domemodel.truss.model import MAX_MEMBERS
from domemodel.units import plain_typing


def _coordinate(axis: str, *others: str) -> Column:
    spellings = (f"{axis} coordinate", f"coordinate {axis}", f"coord {axis}", f"{axis} coord", f"position {axis}")
    titles = (f"global {axis}", f"global coordinates {axis}", axis, *spellings, *others)
    return Column(axis, "length", titles, family="coordinate")


JOINTS = TableKind(
    (
        Column("joint", aliases=JOINT_TITLES[4:], required=False),
        _coordinate("x", "x or r", "easting"),
        _coordinate("y", "northing"),
        _coordinate("z", "elevation", "height"),
        SUPPORT_WORD,
        *FREEDOMS,
        Column("coordinate_type", aliases=("coord type",), required=False),
        Column("coordinate_system", aliases=("coord sys", "system"), required=False),
        Column("reference_joint", aliases=("reference node", "reference node no"), required=False),
        REMARKS,
        unused("node type", "special jt", "is special", "is auto point", "point bay", "dz below", "merge number"),
        unused("load", *(f"{f}{a}" for f in "fpm" for a in "xyz"), "mass", caution="Give loads under [[loads]]."),
    ),
    "joints",
    sheet_names="jointcoordinates.*|pointobjectconnectivity|nodes|joints|points|structuralpointconnection",
    most_rows=MAX_MEMBERS,
    warns_of_unknown=True,
)


def stated_up_axis(file: NamedFile) -> str:
    """The vertical axis that a STAAD file has, or that a SAF workbook names in its sheet "Model"; or empty."""
    for sheet in file.sheets:
        for _, cells in sheet.lines() if sheet.title == "Model" else ():
            if vertical := re.search(r"(minus )?([xyz]) vertical", " ".join(map(cell_text, cells)).lower()):
                return "-" * bool(vertical[1]) + vertical[2]
    return next((sheet.up_axis for sheet in file.sheets), "")


def read_joints(file: NamedFile, header: Header, structure: Tree, unit: str | None) -> tuple[Tree, JointNumbers]:
    """The keys that the table gives, and the joint that each of its labels has become."""
    rows = file.rows(replace(header, default_unit=(unit, "geometry_unit") if unit else None))
    across = next(column for column in rows.reading.columns if column.taken_as == "x")
    rows.reading.unit, rows.reading.unit_source = across.unit, across.unit_source
    if across.unit_source == ASSUMED:
        rows.reading.warnings.append(
            "its coordinates have no unit, and are read in m. Give geometry_unit to settle it."
        )
    if "joint" not in header.names:
        rows.reading.notes.append("It has no column of joints, so they are numbered 1, 2, 3 in the order of its rows.")
        for number, row in enumerate(rows, 1):
            row["joint"] = str(number)
    check_labels(rows, "joint")
    labels, points = [row["joint"] for row in rows], _points(rows)
    (numbers, names), place = numbered(labels), {row.number: at for at, row in enumerate(rows)}
    held = {place[row.number]: axes for row, axes in held_in(rows, up_axis_of(structure), must_settle=False)}
    sketch = Sketch(points, line_array([]), [], held=held)
    kept, places = tidying.merge(sketch, merge_distance(structure, points), numbers)
    ids = np.array(numbers)[kept].tolist()
    rows.reading.notes += numbering_note("joints", names, numbers)
    read: Tree = {"nodes": sketch.points.tolist(), "joint_ids": ids, "import_notes": sketch.notes}
    if names:
        read["joint_names"] = [names[at] for at in kept]
    if sketch.held:
        read["supports"] = [[ids[point], axes] for point, axes in sketch.held.items()]
    by_number = {str(number): ids[at] for number, at in zip(numbers, places, strict=True)}
    return read, JointNumbers(by_number | {label: ids[at] for label, at in zip(labels, places, strict=True)})


def _points(rows: Rows) -> Array:
    """In the global Cartesian system. RFEM may measure a joint from another."""
    points = np.array([[row[axis] for axis in "xyz"] for row in rows])
    if (across := rows.header.match("x")) and across.word.lower().startswith("global"):
        return points
    for row, name in ((row, name) for row in rows for name in ("coordinate_type", "coordinate_system")):
        if not re.fullmatch(r"|1|(1 ?[-|] ?)?global.*|cartesian", plain_typing(row[name] or ""), re.IGNORECASE):
            raise InputError(
                f'{row.place}: the joint is given in the system "{row[name][:40]}". Export global x, y and z.'
            )
    index = {label_key(row["joint"]): at for at, row in enumerate(rows)}
    origins = np.array([index.get(label_key(row["reference_joint"] or "0"), -2) for row in rows])
    origins[[label_key(row["reference_joint"] or "0") == "0" for row in rows]] = -1
    for _ in range(len(rows).bit_length() + 1):  # Each pass doubles the length of the chains that are added up.
        chained = np.flatnonzero(origins >= 0)
        points[chained], origins[chained] = points[chained] + points[origins[chained]], origins[origins[chained]]
    for at in np.flatnonzero(origins != -1)[:1]:
        raise InputError(f"{rows[at].place}: its reference node is missing, or refers back to it. Check it.")
    return points
