"""The cells of a CSV file or an xlsx workbook, before any meaning is given to them."""

import csv
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cupola.reading.files import decode, read_bytes
from domemodel.errors import InputError, suggest

MAX_ROWS = 500_000
MAX_COLUMNS = 200
MAX_UNPACKED_BYTES = 300_000_000

Line = tuple[int, Sequence[Any]]
"""A row's number, from 1, and its cells."""


@dataclass(frozen=True)
class Sheet:
    """One worksheet, or one way to split a text file."""

    place: str
    lines: Callable[[], Iterator[Line]]
    delimiter: str = ""


def read_sheets(path: Path, sheet: str | None) -> list[Sheet]:
    data = read_bytes(path)
    if data.startswith(b"PK\x03\x04"):
        return _worksheets(data, path.name, sheet)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path.name}: is an old or password-protected workbook. Save it as a plain .xlsx or as CSV.")
    text = decode(data, path.name).translate(str.maketrans("“”„", '"""'))
    declared = re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE)
    return [_delimited(text, path.name, delimiter) for delimiter in (declared[1] if declared else ",;\t| ")]


def _delimited(text: str, name: str, delimiter: str) -> Sheet:
    def lines() -> Iterator[Line]:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=False)
        try:
            for cells in _limited(reader, name):
                if any("\n" in cell and cell.count(delimiter) > 1 for cell in cells):
                    raise csv.Error("a quotation runs over several rows")
                yield reader.line_num, cells
        except csv.Error as error:
            raise InputError(f"{name}, row {reader.line_num}: {error}. Look for a quote that is not closed.") from None

    return Sheet(name, lines, delimiter)


def _limited(rows: Iterator[Sequence[Any]], place: str) -> Iterator[Sequence[Any]]:
    yield from itertools.islice(rows, MAX_ROWS)
    if any(cell not in (None, "") for row in itertools.islice(rows, 4 * MAX_ROWS) for cell in row):
        raise InputError(f"{place}: has more than the limit of {MAX_ROWS:,} rows. Check that it is the right file.")


def _damaged(name: str) -> InputError:
    return InputError(f"{name}: is damaged, or is not an xlsx workbook. Save it again as .xlsx or as CSV.")


def _worksheets(data: bytes, name: str, wanted: str | None) -> list[Sheet]:
    from openpyxl import load_workbook

    try:
        unpacked = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
        with warnings.catch_warnings(action="ignore"):
            fits = unpacked <= MAX_UNPACKED_BYTES
            pages = load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets if fits else None
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise.
        raise _damaged(name) from None
    if pages is None:
        raise InputError(f"{name}: unpacks to more than {MAX_UNPACKED_BYTES / 1e6:g} MB. Save the table alone as CSV.")
    chosen = [page for page in pages if wanted is None or page.title.strip().lower() == wanted.strip().lower()]
    if not chosen:
        raise InputError(f'{name}: has no sheet "{wanted}". {suggest(wanted, [page.title for page in pages])}')
    return [_worksheet(page, name) for page in chosen]


def _worksheet(page: Any, name: str) -> Sheet:
    place = f'{name}, sheet "{page.title}"'

    def lines() -> Iterator[Line]:
        page.reset_dimensions()  # Some programs store a wrong size, and openpyxl would stop there.
        try:
            for number, cells in enumerate(_limited(page.iter_rows(values_only=True), place), 1):
                yield number, cells[:MAX_COLUMNS]
        except InputError:
            raise
        except Exception:
            raise _damaged(name) from None

    return Sheet(place, lines)
