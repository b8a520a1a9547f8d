"""The cells of a CSV file or an xlsx workbook, before any meaning is given to them."""

import csv
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from cupola.reading.files import decode, read_bytes
from cupola.reading.tables.cells import MAX_COLUMNS, Line, Sheet
from cupola.reading.tables.model_files import model_sheets
from domemodel.errors import InputError

MAX_ROWS = 500_000
MAX_UNPACKED_BYTES = 300_000_000
_WIDE_GAP = "  "
"""Stands for two or more spaces, which part the columns of a printed table whose titles have spaces in them."""
_TABLE_TITLE = re.compile(r'^"?TABLE: +"?([^",;\t\n]+)', re.MULTILINE)
_UNFILLED_LINE = re.compile(r'\n(?=[\s,;|"=–—-]*?\n|#)')


def read_sheets(path: Path) -> list[Sheet]:
    data = read_bytes(path)
    if data.startswith(b"PK\x03\x04"):
        return _worksheets(data, path.name)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path.name}: is an old or password-protected workbook. Save it as a plain .xlsx or as CSV.")
    text = decode(data, path.name).translate(str.maketrans("“”„", '"""'))
    if sheets := model_sheets(text, path.name):
        return sheets
    declared = re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE)
    delimiters = [declared[1]] if declared else [*",;\t| ", _WIDE_GAP]
    return [
        Sheet(path.name, title, _Delimited(part, path.name, delimiter, first_row), delimiter, rows)
        for title, part, first_row, rows in _tables_in(text)
        for delimiter in delimiters
    ]


def _tables_in(text: str) -> Iterator[tuple[str, str, int, int]]:
    """The title, text, first row and filled rows of each table. SAP2000 and ETABS start each with "TABLE:"."""
    titles = list(_TABLE_TITLE.finditer(text))
    starts = [(match[1].strip(), match.start()) for match in titles] if len(titles) > 1 else [("", 0)]
    first_row = 1 + text.count("\n", 0, starts[0][1])
    for (title, start), (_, end) in itertools.pairwise([*starts, ("", len(text))]):
        part = text[start:end]
        yield title, part, first_row, part.count("\n") - _UNFILLED_LINE.subn("", part)[1]
        first_row += part.count("\n")


class _Delimited:
    """Gives the lines of a text, split at one delimiter."""

    def __init__(self, text: str, name: str, delimiter: str, first_row: int) -> None:
        self.text, self.name, self.delimiter, self.first_row = text, name, delimiter, first_row

    def __call__(self) -> Iterator[Line]:
        lines: Iterator[str] = (match[0] for match in re.finditer(r".*\n|.+", self.text))
        delimiter = self.delimiter
        if delimiter == _WIDE_GAP:
            lines, delimiter = (re.sub(r"[ \t]{2,}|\t", "\t", line.strip()) for line in lines), "\t"
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=False)
        try:
            for cells in _limited(reader, self.name):
                if any("\n" in cell and cell.count(delimiter) > 1 for cell in cells):
                    raise csv.Error("a quotation runs over several rows")
                yield self.first_row - 1 + reader.line_num, _with_units_joined(cells) if delimiter == " " else cells
        except csv.Error as error:
            row = self.first_row - 1 + reader.line_num
            raise InputError(f"{self.name}, row {row}: {error}. Look for a quote that is not closed.") from None


def _with_units_joined(words: Sequence[str]) -> list[str]:
    """Split at spaces, the title "X (m)" would be two cells."""
    cells: list[str] = []
    for word in words:
        if word.startswith(("(", "[")) and cells and not cells[-1].endswith((")", "]")):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def _too_many_rows(place: str) -> InputError:
    return InputError(f"{place}: has more than the limit of {MAX_ROWS:,} rows. Check that it is the right file.")


def _limited(rows: Iterator[Sequence[Any]], place: str) -> Iterator[Sequence[Any]]:
    yield from itertools.islice(rows, MAX_ROWS)
    if any(cell not in (None, "") for row in itertools.islice(rows, 4 * MAX_ROWS) for cell in row):
        raise _too_many_rows(place)


def _damaged(name: str) -> InputError:
    return InputError(f"{name}: is damaged, or is not an xlsx workbook. Save it again as .xlsx or as CSV.")


def _worksheets(data: bytes, name: str) -> list[Sheet]:
    from openpyxl import load_workbook

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if "content.xml" in archive.namelist() or "xl/workbook.bin" in archive.namelist():
            raise InputError(f"{name}: is an OpenDocument or a binary workbook. Save it as .xlsx or as CSV.")
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            limit = f"{MAX_UNPACKED_BYTES / 1e6:g} MB"
            raise InputError(f"{name}: unpacks to more than {limit}. Save the table alone as CSV.")
        counts = {part: _filled_rows(archive.read(part)) for part in archive.namelist() if "worksheets/" in part}
        if max(counts.values(), default=0) > MAX_ROWS:
            raise _too_many_rows(name)
        with warnings.catch_warnings(action="ignore"):
            pages = load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise.
        raise _damaged(name) from None
    return [_worksheet(page, name, counts.get(page._worksheet_path, 0)) for page in pages]


def _filled_rows(xml: bytes) -> int:
    return xml.count(b"</v></c></row>") + xml.count(b"</is></c></row>")


def _worksheet(page: Any, name: str, least_rows: int) -> Sheet:
    def lines() -> Iterator[Line]:
        page.reset_dimensions()  # Some programs store a wrong size, and openpyxl would stop there.
        try:
            for number, cells in enumerate(_limited(page.iter_rows(values_only=True), name), 1):
                yield number, cells[:MAX_COLUMNS]
        except InputError:
            raise
        except Exception:
            raise _damaged(name) from None

    return Sheet(name, page.title, lines, least_rows=least_rows)
