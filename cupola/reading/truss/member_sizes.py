"""The groups, sections and areas that a table of members gives, itself or through other sheets of its workbook."""

import contextlib
import itertools
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from cupola.reading.folder import NamedFile
from cupola.reading.tables.cells import cell_text
from cupola.reading.tables.header import Header, TableKind
from cupola.reading.tables.table import Rows
from cupola.reading.tables.titles import Match, title_key
from cupola.reading.truss.catalogue import defined_sections
from cupola.reading.truss.labels import groups_of, label_key
from domemodel.columns import Column, Row
from domemodel.errors import InputError
from domemodel.trees import Tree
from domemodel.truss.catalogues import shipped_section, spelling

MEMBER_TITLES = (
    *("unique name", "member", "frame", "beam", "bar", "element", "strut", "elem"),
    *(
        f"{noun} {word}"
        for noun in ("member", "frame", "beam", "bar", "element")
        for word in ("id", "no", "number", "name")
    ),
    *("id", "no", "number", "name", "label", "nr"),
)
SECTION_TITLES = (
    *("section", "profile", "cross section", "section name", "section property", "anal sect", "analysis section"),
    *("analysis sect", "cross section no start", "section no start", "section start", "cross section no", "section no"),
    *("property refn", "property", "prop", "sect", "size", "designation", "tube", "pipe"),
)
_SIZE_KEYS = ("sections", "areas", "area_catalogue")
_ASSIGNMENTS = TableKind(
    (Column("member", aliases=MEMBER_TITLES), Column("section", aliases=SECTION_TITLES)),
    "assignments of sections",
    sheet_names="framesectionassign.*|frameassign.*sect.*|memberproperties",
)
_NAMES = TableKind(
    (
        Column("label", aliases=("section no", "cross section no", "ref", "prop", "no", "name")),
        Column("section", aliases=("profile", "cross section description", "section name", "description", "name")),
    ),
    "names of sections",
    sheet_names="(cross)?sections|sectionproperties|properties",
)
_SAF_SECTIONS = TableKind(
    (
        Column("label", aliases=("name",)),
        *(Column(name, required=False) for name in ("profile", "shape")),
        Column("parameters", required=False, family="sides"),
    ),
    "cross-sections",
    sheet_names="structuralcrosssection",
)


def with_section_column(header: Header) -> Header:
    """A column of any title that holds nothing but the names of known sections is the column of sections."""
    if "section" in header.names or "section" in header.options.columns:
        return header
    below = (cells for number, cells in header.sheet.lines() if number > header.last_row)
    sample = list(itertools.islice(below, 20))
    for at in (
        at for at in range(len(header.titles)) if at not in header.matches or header.titles[at].lower() == "type"
    ):
        names = {cell_text(cells[at]) for cells in sample if at < len(cells)} - {""}
        # A short label such as P1 is as likely to be a piece mark as a pipe.
        if names and all(map(shipped_section, names)) and max(map(len, names)) > 3:
            return replace(header, matches=header.matches | {at: Match(header.kind.column("section"))})
    return header


def groups_and_sizes(file: NamedFile, tables: list[Rows], rows: list[Row], structure: Tree) -> Tree:
    """`rows` has the row of each member. Sizes in the problem file take the place of the table's."""
    labels, first = _column(rows, "group"), tables[0]
    if given := [key for key in _SIZE_KEYS if structure.get(key) is not None]:
        for name in (name for name in ("section", "area") if any(row[name] for row in rows)):
            first.retitle(name)
            if {spelling(str(row[name])) for row in rows} != {spelling(str(structure[given[0]]))}:
                first.reading.warnings.append(
                    f"its column of {name}s is not used, since structure.{given[0]} gives the sizes. "
                    "Remove that key to check the table's own."
                )
        return groups_of(labels) if labels else {}
    sizes, key, catalogue = _sizes(file, first, rows, structure)
    group = first.header.match("group")
    if (
        labels
        and group
        and title_key(group.word) == "layer"
        and len({*zip(labels, sizes, strict=False)}) > len({*labels})
    ):
        labels = [f"{label}, {size}" for label, size in zip(labels, sizes, strict=True)]
    if not (labels or sizes):
        return {}
    read = groups_of(labels or [size if isinstance(size, str) else f"{1e6 * size:.6g} mm²" for size in sizes])
    chosen: dict[int, tuple[Row, str | float]] = {}
    for number, row, size in zip(read["groups"], rows, sizes, strict=False):
        other, others_size = chosen.setdefault(number, (row, size))
        if spelling(str(others_size)) != spelling(str(size)) and labels:
            raise InputError(f"{row.place}: {key[:-1]} differs from row {other.number}, of the same group. Give one.")
    return read | ({key: [chosen[number][1] for number in sorted(chosen)]} | catalogue if chosen else {})


def _column(rows: Sequence[Row], name: str) -> list[Any]:
    """Filled in every row, or in none."""
    if (empty := [row for row in rows if row[name] is None]) and len(empty) < len(rows):
        raise InputError(f"{empty[0].place}: {name} is empty. Fill it in for every member.")
    return [] if empty else [row[name] for row in rows]


def _sizes(file: NamedFile, table: Rows, rows: list[Row], structure: Tree) -> tuple[Sequence[str | float], str, Tree]:
    """Each member's section or else its area, the key that they go under, and a catalogue if the file defines them."""
    for row in (row for row in rows if row["end_section"] not in (None, "0", row["section"])):
        raise InputError(f"{row.place}: the member has another section at its end. Give it one section.")
    names, areas = _column(rows, "section") or _assigned(file, rows), _column(rows, "area")
    if not names:
        return areas, "areas", {}
    profiles = _profiles(file)
    names = [profiles.get(label_key(name), name) for name in names]
    if structure.get("catalogue") is None and (defined := defined_sections(file, set(names))):
        return names, "sections", {"catalogue": defined}
    unknown = [] if structure.get("catalogue") else [name for name in dict.fromkeys(names) if not shipped_section(name)]
    if unknown and not areas:
        raise InputError(
            f'{rows[names.index(unknown[0])].place}: the section "{unknown[0][:80]}" is not one that Cupola knows, '
            'such as "CHS 114.3x5", "SHS 80x80x4" or "P4". Name a catalogue that has it with structure.catalogue, '
            "or give structure.sections to use other sections."
        )
    table.retitle("section" if unknown else "area")
    if unknown:
        table.reading.warnings.append(
            f'"{unknown[0][:80]}" is no known section, so the members have their areas alone.'
        )
    return (areas, "areas", {}) if unknown else (names, "sections", {})


def _assigned(file: NamedFile, rows: list[Row]) -> list[str]:
    """SAP2000, ETABS and STAAD give the members' sections in a table of their own."""
    if (header := file.companion(_ASSIGNMENTS)) is None:
        return []
    sections = {label_key(row["member"]): row["section"] for row in file.rows(header)}
    for row in (row for row in rows if label_key(row["member"] or "") not in sections):
        raise InputError(f"{row.place}: the member has no section in {header.sheet.place}. Assign one.")
    return [sections[label_key(row["member"])] for row in rows]


def _profiles(file: NamedFile) -> dict[str, str]:
    """The name of each section that RFEM, STAAD or SAF calls by a number or a label of its own."""
    if header := file.companion(_SAF_SECTIONS):
        return {label_key(row["label"]): _saf_name(row) for row in file.rows(header)}
    if header := file.companion(_NAMES):
        return {label_key(row["label"]): row["section"].partition("|")[0].strip() for row in file.rows(header)}
    return {}


def _saf_name(row: Row) -> str:
    """A parametric pipe gives its diameter and wall, in mm."""
    if not row["profile"] and (row["shape"] or "").lower() == "pipe":
        with contextlib.suppress(ValueError):
            diameter, wall = (float(size.replace(",", ".")) for size in (row["parameters"] or "").split(";"))
            return f"CHS {diameter:g}x{wall:g}"
    return str(row["profile"] or row["label"])
