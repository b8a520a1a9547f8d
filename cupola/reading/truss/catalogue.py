"""A catalogue of sections in a CSV or xlsx file."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from cupola.reading.folder import Folder, NamedFile, blaming
from cupola.reading.tables.header import Header
from cupola.reading.tables.table import Rows, too_many
from cupola.reading.truss.catalogue_columns import CATALOGUE, MOST_ROWS, catalogue_rows, is_aisc
from cupola.reading.truss.section_rows import SectionReader, fill_in
from domemodel.columns import Row
from domemodel.errors import InputError, suggest
from domemodel.fields import KeyFault
from domemodel.trees import Tree
from domemodel.truss.catalogues import spelling
from domemodel.truss.sections import MAX_SECTIONS

_TUBES = {"round": "CHS", "square": "SHS", "rectangular": "RHS"}
_SHAPE_WORDS = {prefix.lower(): shape for shape, prefix in _TUBES.items()} | {"circular": "round"}


def is_catalogue_file(sections: object) -> bool:
    """Whether the value of `sections` is a file, and not the name of a section or of a shipped catalogue."""
    is_name = isinstance(sections, str) and sections.lower().endswith((".csv", ".tsv", ".txt", ".xlsx", ".xlsm"))
    return is_name or isinstance(sections, dict)


def with_catalogue_read(structure: Tree, folder: Folder) -> Tree:
    key = "sections" if is_catalogue_file(structure.get("sections")) else "catalogue"
    if key == "sections" and structure.get("catalogue"):
        raise KeyFault("sections", "and catalogue both give a catalogue. Remove one.")
    named = structure.get("sections") if key == "catalogue" else None
    names = [str(name) for name in named] if isinstance(named, list) else [str(named)] if named else []
    file = folder.open(key, structure[key])
    with blaming(key):
        catalogue = read_catalogue(file, file.headers(CATALOGUE)[0], names)
    return {other: value for other, value in structure.items() if other != key} | {"catalogue": catalogue}


def defined_sections(file: NamedFile, names: Collection[str]) -> list[Tree]:
    """The sections of these names, if a sheet of the model's own workbook defines them."""
    header = file.companion(CATALOGUE)
    return read_catalogue(file, header, names, only_named=True) if header else []


def shape_of(section: Tree) -> str:
    if "depth" in section:
        return "square" if section["depth"] == section["width"] else "rectangular"
    return "round" if "diameter" in section else "other"


def read_catalogue(file: NamedFile, header: Header, names: Collection[str], only_named: bool = False) -> list[Tree]:
    """The keys of each section. Of a catalogue that is too long to be searched, only those named are kept."""
    is_thinned = bool(names or file.options.shapes or is_aisc(header))
    rows = catalogue_rows(replace(header, kind=replace(CATALOGUE, most_rows=MOST_ROWS if is_thinned else MAX_SECTIONS)))
    file.record(rows.reading)
    fill_in(rows)
    reader, wanted = SectionReader(rows), set(map(spelling, names))
    listed = [row for row in rows if spelling(row["name"]) in wanted]
    is_short = len(rows) <= MAX_SECTIONS and not (only_named or is_aisc(header))
    kept = _of_shapes(file, reader, list(rows) if is_short or not listed else listed)
    if len(kept) > MAX_SECTIONS and is_aisc(header) and not (names or file.options.shapes):
        kept = [section for section in kept if shape_of(section) != "other"]
        reader.warnings[
            f"its {len(rows):,} sections are more than can be searched, so only its tubes and pipes are. To choose "
            f'others, give {file.key} = {{ file = "{file.options.file}", shapes = ["W"] }}.'
        ] = None
    if len(kept) > MAX_SECTIONS:
        if names:
            raise InputError(f'{header.sheet.place}: has no section "{min(names)}". Check its name.')
        raise too_many(header, MAX_SECTIONS)
    _describe(rows, reader, kept)
    return kept


def _of_shapes(file: NamedFile, reader: SectionReader, rows: list[Row]) -> list[Tree]:
    """A word of the filter is a shape, or a value of the catalogue's own column of types."""
    words = {_SHAPE_WORDS.get(word, word) for word in map(str.lower, file.options.shapes)}
    types, shapes = {row["type"].lower(): row["type"] for row in reader.rows if row["type"]}, [*_TUBES, "other"]
    for word in words - {*types, *shapes}:
        raise InputError(
            f'{reader.rows.reading.place}: has no shape "{word}". {suggest(word, [*shapes, *types.values()])}'
        )
    kept = []
    for row in rows:
        is_of_type = not words or (row["type"] or "").lower() in words
        if is_of_type or words & {*shapes}:
            section = reader.section(row)
            if not row["is named"] and shape_of(section) in _TUBES:
                section["name"] = f"{_TUBES[shape_of(section)]} {section['name']}"
            kept += [section] * (is_of_type or shape_of(section) in words)
    if not kept:
        raise InputError(f"{reader.rows.reading.place}: has no section of the shapes {', '.join(sorted(words))}.")
    return kept


def _describe(rows: Rows, reader: SectionReader, kept: list[Tree]) -> None:
    reading, shapes = rows.reading, Counter(map(shape_of, kept))
    reading.contents = f"{len(kept):,} section{'s' * (len(kept) > 1)}: " + ", ".join(
        f"{n:,} {shape}" for shape, n in shapes.items()
    )
    reading.notes += reader.notes
    reading.warnings += reader.warnings
    reading.passed_over += [f"{len(rows) - len(kept):,} sections of other shapes or names"] * (len(kept) < len(rows))
    rows.retitle("r", "radius_of_gyration" * reader.r_is_gyration)
    if "round" not in shapes:
        rows.retitle("diameter", "depth")
