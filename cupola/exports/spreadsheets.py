"""Tables as CSV and xlsx. Text is always stored as text, so that no name can run as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from domemodel.text import without_controls

Sheet = tuple[Sequence[str], Iterable[Sequence[Any]]]
"""A header, with the unit in each title, and rows."""

XLSX_ROWS = 1_048_575
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")


def csv_text(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    """With the byte-order mark that Excel needs to read UTF-8. Text that starts like a formula gets an apostrophe."""
    stream = io.StringIO()
    writer = csv.writer(stream)
    for row in (header, *rows):
        writer.writerow([f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell for cell in row])
    return "\ufeff" + stream.getvalue()


def xlsx_bytes(sheets: Mapping[str, Sheet]) -> bytes:
    """A table longer than a worksheet goes on in another."""
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    for name, (header, rows) in sheets.items():
        lines = list(rows)
        for start in range(0, max(1, len(lines)), XLSX_ROWS):
            page = book.create_sheet(re.sub(r"[\\/*?:\[\]_]", " ", name).capitalize()[:29])
            _fill(page, header, lines[start : start + XLSX_ROWS])
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _fill(page: Any, header: Sequence[str], rows: list[Sequence[Any]]) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def text(value: str) -> Any:
        cell = WriteOnlyCell(page, without_controls(value))
        cell.data_type = "s"
        return cell

    titles = [text(title) for title in header]
    for index, title in enumerate(titles):
        title.font = Font(bold=True)
        longest = max([len(header[index]), *(len(row[index]) for row in rows[:200] if isinstance(row[index], str))])
        page.column_dimensions[get_column_letter(index + 1)].width = min(60, max(10, longest + 2))
    page.freeze_panes = "A2"
    page.append(titles)
    for row in rows:
        page.append([text(value) if isinstance(value, str) else value for value in row])
