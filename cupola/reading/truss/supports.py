"""Supports in a table: as a word such as "xyz" or "pinned", or as a column for each direction."""

import re
from dataclasses import replace

from cupola.reading.folder import NamedFile
from cupola.reading.geometry.sketch import both_held
from cupola.reading.tables.header import Header, TableKind
from cupola.reading.tables.model_files import numbers_in
from cupola.reading.tables.table import Rows
from cupola.reading.truss.labels import JointNumbers
from domemodel.columns import Column, Row, unused
from domemodel.errors import InputError
from domemodel.truss.explicit import directions
from domemodel.truss.standing import TURNED_AXES

_HELD = re.compile(r"y(es)?|true|1|x|\+|☒|☑|✓|✔|r|rigid|fix(ed)?|held|restrained|inf(inity)?|∞", re.IGNORECASE)
_FREE = re.compile(r"|-|0([.,]0+)?|n(o|one)?|false|free|☐", re.IGNORECASE)
_SPRINGS = "Supports are held or free in the global directions: springs and turned axes are not modelled."

JOINT_TITLES = (
    *("on nodes no", "assigned to nodes no", "nodes no", "nodes", "unique name", "joint", "node", "point"),
    *(f"{noun} {word}" for noun in ("joint", "node", "point") for word in ("id", "no", "number", "name", "label")),
    *("id", "no", "number", "name", "label", "nr", "vertex", "hub"),
)
SUPPORT_WORD = Column(
    "support", "text", ("supports", "restraint", "restraints", "held", "fixed", "support type", "fixity"), False
)
FREEDOMS = (
    *(
        Column(
            f"u{a}", "text", (f"u{n}", f"t{a}", f"d{a}", f"cu{a}", f"fix {a}", f"support {a}", f"restraint {a}"), False
        )
        for n, a in enumerate("xyz", 1)
    ),
    *(
        Column(f"r{a}", "text", (f"r{n}", f"fi{a}", f"phi{a}", f"j{a}", f"cphi{a}", f"cf{a}"), False)
        for n, a in enumerate("xyz", 1)
    ),
)
REMARKS = unused("remark", "comment", "comments", "note", "notes", "guid", "story", "storey", "options", "description")
SUPPORTS = TableKind(
    (
        Column("joint", aliases=JOINT_TITLES),
        replace(SUPPORT_WORD, aliases=(*SUPPORT_WORD.aliases, "type")),
        *(replace(column, aliases=(*column.aliases, column.name[1])) for column in FREEDOMS[:3]),
        *FREEDOMS[3:],
        REMARKS,
        unused("support no", "support number", "coordinate system", "boundary condition", "member", "sequence"),
        unused("spring", *(f"stiffness {a}" for a in ("x", "y", "z", "fix", "fiy", "fiz")), caution=_SPRINGS),
    ),
    "supports",
    needs_one_of=(("support",), ("uz",), ("ux",), ("uy",)),
    sheet_names="jointrestraint.*|jointassign.*restraints|(nodal)?supports|structuralpointsupport|restraints",
    warns_of_unknown=True,
)


def read_supports(file: NamedFile, header: Header, joints: JointNumbers, up_axis: str) -> list[list[int | str]]:
    rows, held = file.rows(header), dict[int, str]()
    for row, axes in held_in(rows, up_axis, must_settle=True):
        for label in (
            [row["joint"]]
            if joints.get(row["joint"]) is not None and "," not in row["joint"]
            else numbers_in(row["joint"])
        ):
            joint = joints.of(label, row, "the support")
            held[joint] = both_held(axes, held.get(joint, ""))
    if not held:
        raise InputError(f"{header.sheet.place}: holds no joint in any direction. Check its columns.")
    rows.reading.contents = f"{len(held):,} supports"
    return [[joint, axes] for joint, axes in held.items()]


def held_in(rows: Rows, up_axis: str, must_settle: bool) -> list[tuple[Row, str]]:
    """Each row that holds its joint, with Cupola's directions. Columns of other numbers, such as displacements, are
    passed over, unless nothing else gives the supports and `must_settle` is set.
    """
    names = [column.name for column in FREEDOMS if column.name in rows.header.names]
    odd = [(row, name) for row in rows for name in names if _is_held(row[name]) is None]
    has_word = "support" in rows.header.names
    are_coordinates = has_word and all(re.fullmatch(r"[-\d.,]*", row["uz"] or "") for row in rows)
    if names and not odd and not are_coordinates:
        rows.retitle("support")
        held = [(row, _from_freedoms(row)) for row in rows]
    else:
        if odd and must_settle and not are_coordinates:
            row, name = odd[0]
            raise InputError(f'{row.place}: {name} is "{row[name][:40]}". Give yes or no. {_SPRINGS}')
        if odd and not must_settle:
            rows.reading.warnings.append(f"the columns {', '.join(names)} hold more than yes and no, and are not used.")
        for name in names:
            rows.retitle(name)
        held = [(row, _from_word(row)) for row in rows]
    return [(row, turned_directions(axes, up_axis)) for row, axes in held if axes]


def _is_held(cell: str | None) -> bool | None:
    return True if _HELD.fullmatch(cell or "") else False if _FREE.fullmatch(cell or "") else None


def _from_freedoms(row: Row) -> str:
    held = [bool(_is_held(row[column.name])) for column in FREEDOMS]
    return directions("fixed") if all(held) else "".join(axis for axis, on in zip("xyz", held, strict=False) if on)


def _from_word(row: Row) -> str:
    word = (row["support"] or "").lower()
    try:
        return "" if _FREE.fullmatch(word) else directions("pinned" if word in ("hinged", "true", "1") else word)
    except InputError as error:
        raise InputError(f"{row.place}: support {error}") from None


def turned_directions(held: str, up_axis: str) -> str:
    """From the directions of a file to Cupola's."""
    if held == "clamped":
        return held
    return "".join(ours for ours, theirs in zip("xyz", TURNED_AXES[up_axis], strict=True) if theirs[-1] in held)
