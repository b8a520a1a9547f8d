"""Where the files that a problem names are found, what was understood of them, and how a fault in one is reported."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from cupola.reading.options import FileOptions
from cupola.reading.tables.header import Header, TableKind, find_headers
from cupola.reading.tables.sheets import Sheet, read_sheets
from cupola.reading.tables.table import Rows, read_rows
from domemodel.errors import InputError
from domemodel.fields import KeyFault
from domemodel.problem import validate_table
from domemodel.readings import FileReading


@dataclass(frozen=True)
class Folder:
    path: Path | None
    """None for a problem that may name no file, such as one sent to the service."""
    only: frozenset[str] | None = None
    """Of a folder of uploads: the names of its files. No other can be named, wherever it is."""
    readings: list[FileReading] = field(default_factory=list)
    """Grows as the files are read."""
    sheets: dict[Path, list[Sheet]] = field(default_factory=dict)
    """So that a workbook that several keys name is opened once."""

    def open(self, key: str, value: object) -> "NamedFile":
        """The file that a key names, by a name or by a table of `FileOptions`."""
        if self.path is None:
            raise KeyFault(
                key, "names a file, and this problem has no folder to find it in. Give the values themselves."
            )
        if not isinstance(value, str | dict) or not value:
            raise KeyFault(key, "must be the name of a file.")
        try:
            options = validate_table(FileOptions, {"file": value} if isinstance(value, str) else value)
        except InputError as error:
            place, _, fault = str(error).partition(" ")
            raise KeyFault(f"{key}.{place}", fault) from None
        if "\0" in options.file or len(options.file) > 1000:
            raise KeyFault(key, "is not the name of a file. Check it.")
        name = options.file.replace("\\", "/")
        if self.only is not None and (name := name.rpartition("/")[2]) not in self.only:
            raise KeyFault(key, f'names "{name[:100]}", which is not among the files. Choose them all together.')
        return NamedFile(self, key, self.path / name, options)


@dataclass(frozen=True)
class NamedFile:
    folder: Folder
    key: str
    path: Path
    options: FileOptions

    @cached_property
    def sheets(self) -> list[Sheet]:
        if self.path not in self.folder.sheets:
            self.folder.sheets[self.path] = read_sheets(self.path)
        return self.folder.sheets[self.path]

    def headers(self, kind: TableKind) -> list[Header]:
        """One header, or several where the table is spread over several sheets."""
        return find_headers(self.sheets, kind, self.options, self.key)

    def rows(self, header: Header) -> Rows:
        rows = read_rows(header)
        self.record(rows.reading)
        return rows

    def table(self, kind: TableKind) -> Rows:
        return self.rows(self.headers(kind)[0])

    def companion(self, kind: TableKind) -> Header | None:
        """Another table of the same workbook, if a sheet has one of its usual names and its columns."""
        named = [sheet for sheet in self.sheets if kind.names_sheet(sheet)]
        try:
            return find_headers(named, kind, FileOptions(file=self.options.file), self.key)[0] if named else None
        except InputError:
            return None

    def record(self, reading: FileReading) -> FileReading:
        reading.key = self.key
        self.folder.readings.append(reading)
        return reading


@contextlib.contextmanager
def blaming(key: str, file_name: str = "") -> Iterator[None]:
    """Reports a fault in a file under the key that names the file."""
    try:
        yield
    except KeyFault:
        raise
    except InputError as error:
        prefix = f"{file_name}: " if file_name and file_name not in str(error) else ""
        raise KeyFault(key, f"cannot be used: {prefix}{error}") from None
