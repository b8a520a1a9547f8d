"""A catalogue of sections in a CSV or xlsx file."""

from pathlib import Path

from pydantic import ValidationError

from cupola.reading.folder import Folder, blaming
from cupola.reading.tables.table import read_table
from domemodel.columns import Column
from domemodel.errors import InputError
from domemodel.fields import KeyFault
from domemodel.trees import Tree
from domemodel.truss.sections import Section

_COLUMNS = (
    Column("name", aliases=("section", "designation", "size")),
    Column("diameter", "length", ("d", "od", "outside diameter"), False, "mm"),
    Column("wall", "length", ("t", "thickness", "wall thickness"), False, "mm"),
    Column("area", "area", ("a",), False, "mm2"),
    Column("radius_of_gyration", "length", ("r", "radius"), False, "mm"),
    Column("mass_per_length", "mass per length", ("mass", "weight"), False),
)


def is_catalogue_file(sections: object) -> bool:
    """Whether the value of `sections` is a file's name, and not that of a section or of a shipped catalogue."""
    return isinstance(sections, str) and sections.lower().endswith((".csv", ".tsv", ".txt", ".xlsx"))


def with_catalogue_read(structure: Tree, folder: Folder) -> Tree:
    key = "sections" if is_catalogue_file(structure.get("sections")) else "catalogue"
    if key == "sections" and structure.get("catalogue"):
        raise KeyFault("sections", "and catalogue both give a catalogue. Remove one.")
    with blaming(key):
        catalogue = read_catalogue(folder.find(key, structure[key]))
    return {other: value for other, value in structure.items() if other != key} | {"catalogue": catalogue}


def read_catalogue(path: Path) -> list[Tree]:
    """The keys of each section. The table's bare numbers are in mm, mm² and kg/m, as steel tables give them."""
    sections = []
    for row in read_table(path, _COLUMNS):
        sections.append({key: value for key, value in row.items() if value is not None})
        try:
            Section.model_validate(sections[-1])  # Here a fault can still be reported by its row.
        except ValidationError as error:
            detail = error.errors()[0]
            cause = detail.get("ctx", {}).get("error", detail["msg"])
            raise InputError(f"{row.place}: {getattr(cause, 'key', None) or detail['loc'][0]} {cause}") from None
    return sections
