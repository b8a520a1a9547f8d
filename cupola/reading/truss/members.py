"""A table of members."""

import itertools
import re
from dataclasses import replace

from cupola.reading.folder import NamedFile
from cupola.reading.tables.header import Header, TableKind
from cupola.reading.tables.model_files import numbers_in
from cupola.reading.tables.table import Rows
from cupola.reading.truss.labels import JointNumbers, check_labels, label_key, numbered, numbering_note
from cupola.reading.truss.member_sizes import MEMBER_TITLES, SECTION_TITLES, groups_and_sizes, with_section_column
from cupola.reading.truss.supports import REMARKS
from domemodel.columns import Column, Row, unused
from domemodel.errors import InputError
from domemodel.trees import Tree
from domemodel.truss.model import MAX_MEMBERS

_STRAIGHT = re.compile(r"(?:no|false|(?:poly)?line|straight|[;, ])*", re.IGNORECASE)


def _end(name: str, words: tuple[str, ...], letters: str) -> Column:
    nouns = ("joint", "node", "point", "vertex", "hub")
    pairs = [(noun, word) for noun in nouns for word in (*words, *letters)]
    titles = [f"unique pt {letters[0]}", name, *(f"{noun} {word}" for noun, word in pairs)]
    titles += [f"{word} {noun}{number}" for noun, word in pairs for number in ("", " no", " id")]
    titles += [f"node no {name}", f"end {letters[0]}", f"n{letters[1]}", f"n{letters[0]}", *words, letters[0]]
    return Column(name, aliases=tuple(titles), required=False, symbols=(letters[0],))


_ENDS = (
    _end("start", ("start", "from", "begin", "first"), "i1a"),
    _end("end", ("end", "to", "second"), "j2b"),
    Column("nodes", aliases=("nodes no", "joints", "node numbers", "connectivity"), required=False),
    Column("curve", aliases=("is curved", "segments", "line type", "geometrical shape"), required=False),
)
MEMBERS = TableKind(
    (
        Column("member", aliases=MEMBER_TITLES, required=False),
        *_ENDS,
        Column("line", aliases=("line no",), required=False),
        Column("group", aliases=("group name", "group no", "layer"), required=False),
        Column("section", aliases=SECTION_TITLES, required=False),
        Column("end_section", aliases=("cross section no end", "section no end", "section end"), required=False),
        Column("area", "area", ("a", "ax", "section area", "cross section area", "cross sectional area"), False),
        REMARKS,
        unused("length", "l", "weight", "volume", "surface", "position", "utilisation", "utilization", "type"),
        unused("centroid", *(f"{word} {axis}" for word in ("centroid", "coordinate") for axis in "xyz"), "lcs"),
        unused("bay", "beam bay", "column bay", "brace bay", "member type", "system line", "parent id", "color"),
        unused("material", "material no", "grade", "e", "modulus", "fy", caution="Give the steel under [material]."),
        unused("inertia", "iy", "iz", "ix", "r", "j", caution="Give sections by name, or in a catalogue."),
        unused(
            "release",
            *("releases", "hinge", "hinge no start", "hinge no end", "release no start", "release no end"),
            caution="structure.joints says how all the members are joined.",
        ),
        unused("internal nodes", caution="A member is joined at its two ends alone: divide it at these nodes."),
        unused("beta", "angle", "rotation", "lcs rotation", caution="Cupola sets each member's axes itself."),
    ),
    "members",
    needs_one_of=(("start", "end"), ("nodes",), ("line", "member")),
    sheet_names="connectivityframe|(beam|column|brace|frame)objectconnectivity|members|beams|structuralcurvemember",
    spread_over="(beam|column|brace)objectconnectivity",
    most_rows=MAX_MEMBERS,
    warns_of_unknown=True,
)
_LINES = TableKind(
    (Column("line", aliases=("line no", "no")), *_ENDS), "lines", (("nodes",),), "lines", most_rows=MAX_MEMBERS
)


def read_members(file: NamedFile, headers: list[Header], structure: Tree, joints: JointNumbers) -> Tree:
    tables = [file.rows(with_section_column(_with_inertia_told_apart(header))) for header in headers]
    rows = [row for table in tables for row in table]
    is_labelled = any(row["member"] is not None for row in rows)
    if is_labelled:
        check_labels(rows, "member")
    pieces: list[tuple[Row, str, tuple[int, int]]] = []
    for table in tables:
        for row, chain in zip(table, _chains(file, table), strict=True):
            ends = [
                joints.of(label, row, name)
                for label, name in zip(chain, ["start"] + ["end"] * len(chain), strict=False)
            ]
            for number, pair in enumerate(itertools.pairwise(ends), 1):
                pieces.append((row, f"{row['member']}.{number}" if len(ends) > 2 else row["member"], pair))
    read: Tree = {"members": [list(pair) for _, _, pair in pieces]}
    if is_labelled:
        read["member_ids"], names = numbered([label for _, label, _ in pieces])
        read |= {"member_names": names} if names else {}
        tables[0].reading.notes += numbering_note("members", names, read["member_ids"])
    return read | groups_and_sizes(file, tables, [row for row, _, _ in pieces], structure)


def _with_inertia_told_apart(header: Header) -> Header:
    """Beside "Node i" and "Node j", the titles I and J are a section's properties, and no joints."""
    matches = dict(header.matches)
    for at, match in header.matches.items():
        if match.word in ("I", "J") and header.match(match.column.name) is not match:
            matches[at] = replace(match, column=MEMBERS.column("inertia"))
    return replace(header, matches=matches)


def _chains(file: NamedFile, rows: Rows) -> list[list[str]]:
    """The joints along each member. RFEM's members name a line, and its lines name the joints."""
    names = rows.header.names
    if {"start", "end"} <= names or "nodes" in names:
        return [_chain(row, {"start", "end"} <= names) for row in rows]
    if (header := file.companion(_LINES)) is None:
        raise InputError(
            f"{rows.header.place}: its members name lines, and the file has no sheet of lines. Export both tables "
            "to one workbook, or name the table of lines in place of this one."
        )
    lines = {label_key(row["line"]): row for row in file.rows(header)}
    for row in (row for row in rows if label_key(row["line"] or "") not in lines):
        raise InputError(f"{row.place}: line {row['line']} is not in {header.sheet.place}. Check it.")
    return [_chain(lines[label_key(row["line"])], has_ends=False) for row in rows]


def _chain(row: Row, has_ends: bool) -> list[str]:
    if not _STRAIGHT.fullmatch(row["curve"] or ""):
        raise InputError(f'{row.place}: the member is curved ("{row["curve"][:40]}"). Divide it into straight ones.')
    listed = numbers_in(row["nodes"] or "")
    if not has_ends and len(listed) > 2 and re.fullmatch(r"\d+ ?- ?\d+", row["nodes"]) and not row["curve"]:
        listed = [listed[0], listed[-1]]  # Only in RFEM's lines does "1-4" pass through 2 and 3.
    if len(listed) > 2 or not has_ends and len(listed) == 2:
        return listed
    for name in (name for name in (("start", "end") if has_ends else ("nodes",)) if not has_ends or not row[name]):
        fault = "must name two joints" if row[name] else "is empty"
        raise InputError(f"{row.place}: {name} {fault}. Fill it in, or remove the row.")
    return [row["start"], row["end"]]
