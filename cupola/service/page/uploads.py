"""Files that the user gives the page. They are read into plain values in a folder of their own, and then are gone."""

import base64
import binascii
import re
import tempfile
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from cupola.reading.files import read_text
from cupola.reading.folder import Folder
from cupola.reading.lone_file import key_for
from cupola.reading.named_files import with_files_read
from cupola.reading.problems import read_source
from cupola.reading.truss.catalogue import with_catalogue_read
from cupola.reading.truss.structure import note_unread_sheets, with_geometry_read
from domemodel.errors import InputError
from domemodel.fields import KeyFault, Name, Table
from domemodel.readings import FileReading
from domemodel.results import Record
from domemodel.trees import Tree

_NOT_IN_A_NAME = re.compile(r'[\\/:*?"<>|]|^\.|^(?:con|prn|aux|nul|com\d|lpt\d)(?=\.|$)', re.IGNORECASE)


class Upload(Table):
    name: Name
    content: str
    """In base64."""
    options: dict[Name, Any] = {}
    """Keys of `FileOptions`."""


class Uploads(Table):
    files: Annotated[list[Upload], Field(min_length=1, max_length=10)]
    up_axis: Name | None = None


class Read(Record):
    problem: Tree | None = None
    """If a problem file is among the files: it, with the others in the places that name them."""
    text: str = ""
    """Of that file, for its comments."""
    structure: Tree = {}
    """Otherwise: the keys of `[structure]` that the files give."""
    keys: dict[str, str] = {}
    """The key that each file was taken for, by its name."""
    readings: list[FileReading] = []
    fault: str = ""


def read_uploads(uploads: Uploads) -> Read:
    """Runs in a worker."""
    names = [_NOT_IN_A_NAME.sub("_", upload.name)[-100:] for upload in uploads.files]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as directory:
        folder, read = Folder(Path(directory), only=frozenset(names)), Read()
        try:
            for name, upload in zip(names, uploads.files, strict=True):
                Path(directory, name).write_bytes(base64.b64decode(upload.content, validate=True))
        except (binascii.Error, ValueError, OSError):
            raise InputError(f"{name}: could not be received. Give it a plainer name, and try again.") from None
        try:
            if problem := next((name for name in names if name.lower().endswith((".toml", ".json"))), None):
                _read_problem(Path(directory, problem), folder, read)
            else:
                _read_structure(dict(zip(names, uploads.files, strict=True)), uploads.up_axis, folder, read)
        except KeyFault as fault:
            is_unit = fault.key == "geometry_unit"
            read.fault = (
                "It has no unit of its own. Choose one." if is_unit else str(fault).removeprefix("cannot be used: ")
            )
        except InputError as error:
            read.fault = str(error)
        read.readings, read.fault = folder.readings, read.fault.replace(directory, "")
    return read


def _read_problem(path: Path, folder: Folder, read: Read) -> None:
    draft = read_source(path)
    read.problem = with_files_read(draft.tree, folder, draft.prefix)
    read.text = read_text(path) if path.suffix.lower() == ".toml" else ""


def _read_structure(uploads: dict[str, Upload], up_axis: str | None, folder: Folder, read: Read) -> None:
    structure: Tree = {"up_axis": up_axis} if up_axis else {}
    for name, upload in uploads.items():
        options = upload.options | {"file": name}
        read.keys[upload.name] = key = key_for(folder, options)
        if key in structure:
            raise InputError(f"{structure[key]['file']} and {name} both give the {key}. Remove one.")
        structure[key] = options
    if structure.keys() & {"geometry", "nodes", "members", "supports"}:
        structure = with_geometry_read(structure, folder, default_supports="base")
    if isinstance(structure.get("catalogue"), dict):
        structure = with_catalogue_read(structure, folder)
    note_unread_sheets(folder)
    read.structure = structure
