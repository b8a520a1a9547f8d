"""The keys that may name a file. Each file's content takes the place of its name, so a problem is self-contained."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import get_args

from cupola.reading.folder import Folder
from cupola.reading.loads import map_reader, spectrum_reader
from cupola.reading.truss.catalogue import is_catalogue_file, with_catalogue_read
from cupola.reading.truss.structure import (
    names_file,
    note_unread_sheets,
    with_geometry_read,
    with_named_joints_numbered,
)
from domemodel.errors import InputError
from domemodel.fields import KeyFault, Table, match_keys
from domemodel.loads.earthquake import Earthquake
from domemodel.loads.pressure_map import PressureMap
from domemodel.trees import Tree, child
from domemodel.truss.explicit import ExplicitTruss
from domemodel.truss.lattice import Lattice
from domemodel.units import plain_typing


@dataclass(frozen=True)
class FileKey:
    table: str
    """The top-level table that holds the key, or the list of tables: "structure" or "loads"."""
    models: tuple[type[Table], ...]
    """The kinds of that table which have the key. They are told apart by their `type`."""
    key: str
    read: Callable[[Tree, Folder], Tree]
    """Takes the table, with its keys in their proper letter case, and returns it with the file's content in it."""
    names_file: Callable[[object], bool] = lambda value: isinstance(value, str | dict)
    """A file is named by a string, or by a table of `FileOptions`."""


FILE_KEYS = (
    FileKey("structure", (ExplicitTruss,), "geometry", with_geometry_read, lambda value: value is not None),
    FileKey("structure", (ExplicitTruss,), "nodes", with_geometry_read),
    FileKey("structure", (ExplicitTruss,), "members", with_geometry_read),
    FileKey("structure", (ExplicitTruss,), "supports", with_geometry_read, names_file),
    FileKey("structure", (ExplicitTruss, Lattice), "sections", with_catalogue_read, is_catalogue_file),
    FileKey("structure", (ExplicitTruss, Lattice), "catalogue", with_catalogue_read),
    *(FileKey("loads", (PressureMap,), key, map_reader(key)) for key in ("pressures", "coefficients")),
    *(FileKey("loads", (Earthquake,), key, spectrum_reader(key)) for key in ("spectrum", "vertical_spectrum")),
)


def with_files_read(tree: Tree, folder: Folder, prefix: str = "") -> Tree:
    """A copy of the tree that names no file, and has their `readings`. Errors start with the prefix."""

    def read(top_key: str, place: str, table: object) -> object:
        try:
            for file_key in FILE_KEYS:
                if isinstance(table, dict) and (model := _model_naming_file(file_key, top_key, table)):
                    table = file_key.read(match_keys(table, model.model_fields), folder)
        except KeyFault as fault:
            raise InputError(f"{prefix}{place}.{fault.key} {fault}") from None
        return table

    whole = {
        key: [read(key, f"{key}[{number}]", table) for number, table in enumerate(value, 1)]
        if isinstance(value, list)
        else read(key, key, value)
        for key, value in tree.items()
    }
    note_unread_sheets(folder)
    if folder.readings:
        whole["readings"] = [reading.model_dump(exclude_defaults=True) for reading in folder.readings]
    return with_named_joints_numbered(whole)


def _model_naming_file(file_key: FileKey, top_key: str, table: object) -> type[Table] | None:
    """The kind of the table, if the table has this key and the key's value names a file."""
    if top_key.lower() != file_key.table or not file_key.names_file(child(table, file_key.key)):
        return None
    kind = plain_typing(str(child(table, "type"))[:200]).lower()
    return next((model for model in file_key.models if kind in get_args(model.model_fields["type"].annotation)), None)
