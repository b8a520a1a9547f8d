"""Tables as people save them, in CSV or xlsx, read into SI values."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from cupola.reading.tables.sheets import MAX_COLUMNS, Line, Sheet, read_sheets
from domemodel.columns import Column, Row
from domemodel.errors import InputError
from domemodel.units import DIMENSIONS, LARGEST, parse_number, parse_quantity, plain_typing, unit_scale, wrong_unit

HEADER_WITHIN = 50
_GREEK = str.maketrans({"φ": "phi", "ϕ": "phi", "θ": "theta"})
_BRACKETED = re.compile(r"(.+?)\s*[\[({](.*)[\])}]")
_THOUSANDS_OR_DECIMAL = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")


@dataclass(frozen=True)
class _Header:
    sheet: Sheet
    number: int
    titles: list[str]
    found: dict[int, Column]
    """By position, each with the unit that its title gives."""


def read_table(path: Path, columns: Sequence[Column], *, sheet: str | None = None) -> list[Row]:
    """The rows of the table that has these columns. There is at least one. Other columns are ignored.

    Titles match in any letter case and order, whatever their spaces and underscores. A unit may follow the title
    (`x [mm]`, `x (mm)`, `x_mm`), stand in a row of its own below it, or follow the number in a cell. Lines above the
    header, empty rows and rows that start with `#` are passed over. Without `sheet`, a workbook is searched for the
    one sheet that has the columns. Every fault is an `InputError` that names the file, the row and the column.
    """
    header = _find_header(read_sheets(path, sheet), columns, path.name)
    _check_titles(header, columns)
    lines = list(_body(header))
    if lines and (with_units := _units_row(header, lines[0][1])):
        header, lines = with_units, lines[1:]
    if not lines:
        raise InputError(f"{header.sheet.place}: has no rows below its header. Add them.")
    decimal = _decimal_mark(header, lines)
    return [_row(header, columns, line, decimal) for line in lines]


def _text(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return "" if cell is None else " ".join(str(cell).replace("\u200b", "").split())


def _key(title: str) -> str:
    return re.sub(r"[\W_]", "", plain_typing(title).lower().translate(_GREEK))


def _match(title: str, by_key: dict[str, Column]) -> Column | None:
    if len(title) > 100:
        return None
    if (parts := _BRACKETED.fullmatch(title)) and (column := by_key.get(_key(parts[1]))):
        return replace(column, unit=parts[2].strip() or column.unit)
    if column := by_key.get(_key(title)):
        return column
    for gap in re.finditer(r"\s+in\s+|[\s_,/]+", title):
        column, unit = by_key.get(_key(title[: gap.start()])), title[gap.end() :].replace("_per_", "/")
        if column and column.kind in DIMENSIONS:
            for spelling in (unit, unit.replace("_", "/")):
                if unit_scale(spelling, column.kind):
                    return replace(column, unit=spelling)
    return None


def _find_header(sheets: list[Sheet], columns: Sequence[Column], name: str) -> _Header:
    by_key = {_key(word): column for column in columns for word in (*column.aliases, column.name)}
    required = {column.name for column in columns if column.required}

    def score(header: _Header) -> tuple[int, int]:
        names = {column.name for column in header.found.values()}
        return len(names & required), len(names)

    def candidates(sheet: Sheet) -> Iterator[_Header]:
        try:
            for number, cells in itertools.islice(sheet.lines(), HEADER_WITHIN):
                titles = [_text(cell) for cell in cells[:MAX_COLUMNS]]
                found = {index: column for index, title in enumerate(titles) if (column := _match(title, by_key))}
                yield _Header(sheet, number, titles, found)
        except InputError:
            if not sheet.delimiter:  # A text file may only have been split at the wrong sign.
                raise

    headers = [header for sheet in sheets if (header := max(candidates(sheet), key=score, default=None))]
    best = max(headers, key=score, default=None)
    if best is None or not best.found:
        wanted = ", ".join(column.name for column in columns if column.required or not required)
        raise InputError(f"{name}: has no header in its first {HEADER_WITHIN} rows. Add a row of titles: {wanted}.")
    if missing := sorted(required - {column.name for column in best.found.values()}):
        raise InputError(
            f"{best.sheet.place}, row {best.number}: the header has no column {', '.join(missing)}. "
            f"Its titles are: {', '.join(filter(None, best.titles))[:200]}. Add or rename the column."
        )
    rivals = [header.sheet.place for header in headers if score(header) == score(best)]
    if len(rivals) > 1 and not best.sheet.delimiter:
        raise InputError(f"{rivals[0]} and {rivals[1]} both have these columns. Name the sheet, or save it alone.")
    return best


def _check_titles(header: _Header, columns: Sequence[Column]) -> None:
    place, names = f"{header.sheet.place}, row {header.number}", [column.name for column in header.found.values()]
    for column in header.found.values():
        if names.count(column.name) > 1:
            raise InputError(f"{place}: two columns give {column.name}. Remove or rename one.")
        if column.kind in DIMENSIONS and column.unit and not unit_scale(column.unit, column.kind):
            raise InputError(f"{place}: {column.name} {wrong_unit(column.unit, column.kind)}")
    # A misspelt optional column would otherwise be dropped without a word.
    absent = {_key(column.name): column.name for column in columns if column.name not in names}
    for index, title in enumerate(header.titles):
        stem = _key(re.split(r"[\[({]", title[:100])[0])
        if index not in header.found and (near := get_close_matches(stem, absent, n=1, cutoff=0.85)):
            raise InputError(f'{place}: "{title[:80]}" is not a known column. Did you mean "{absent[near[0]]}"?')


def _body(header: _Header) -> Iterator[Line]:
    width = max(index for index, title in enumerate(header.titles) if title) + 1
    for number, cells in header.sheet.lines():
        texts = [_text(cell) for cell in cells]
        empty = not "".join(texts).strip("-–—=")
        if number <= header.number or empty or texts == header.titles or re.match(r"#(?![\dA-Z])", texts[0]):
            continue
        if header.sheet.delimiter and any(texts[width:]):
            raise InputError(
                f"{header.sheet.place}, row {number}: has more cells than the header has titles. "
                "If the numbers have decimal commas, separate the cells with semicolons."
            )
        yield number, [*cells, *[None] * (width - len(cells))]


def _units_row(header: _Header, cells: Sequence[Any]) -> _Header | None:
    """The header with the units of this row, if it holds units and no numbers."""
    texts = {index: _text(cells[index]).strip("[]()-–—") for index in header.found}
    measured = {index: column for index, column in header.found.items() if column.kind in DIMENSIONS and texts[index]}
    if not measured or not all(unit_scale(texts[index], column.kind) for index, column in measured.items()):
        return None
    return replace(header, found=header.found | {i: replace(column, unit=texts[i]) for i, column in measured.items()})


def _leading_number(cell: str) -> str:
    return re.split(r"[^-+\d.,]", plain_typing(cell[:80]), maxsplit=1)[0]


def _decimal_mark(header: _Header, lines: list[Line]) -> str | None:
    """The mark that the numbers which can be read in one way only agree on."""
    marks = set()
    numeric = [index for index, column in header.found.items() if column.kind != "text"]
    for _, cells in lines:
        for cell in (cells[index] for index in numeric):
            if isinstance(cell, str) and not _THOUSANDS_OR_DECIMAL.fullmatch(number := _leading_number(cell)):
                signs = re.findall("[.,]", number)
                if signs and signs.count(signs[-1]) == 1:
                    marks.add(signs[-1])
    return marks.pop() if len(marks) == 1 else None


def _row(header: _Header, columns: Sequence[Column], line: Line, decimal: str | None) -> Row:
    row = Row(header.sheet.place, line[0])
    row.update(dict.fromkeys(column.name for column in columns))
    point_may_group = decimal == "," or (decimal is None and header.sheet.delimiter == ";")
    for index, column in header.found.items():
        try:
            row[column.name] = _value(line[1][index], column, decimal, point_may_group)
        except InputError as error:
            raise InputError(f"{row.place}: {column.name} {error}") from None
    return row


def _value(cell: Any, column: Column, decimal: str | None, point_may_group: bool) -> Any:
    text = _text(cell)
    if not text:
        if column.required:
            raise InputError("is empty. Fill it in, or remove the row. A formula must be saved with its value.")
        return None
    if column.kind == "text":
        return text
    if isinstance(cell, bool) or not isinstance(cell, int | float | str):
        raise InputError(f'is "{text}", which is a date or a truth value. Format the cell as a number.')
    if isinstance(cell, str):
        digits = _leading_number(text)
        if point_may_group and "." in digits and _THOUSANDS_OR_DECIMAL.fullmatch(digits):
            raise InputError(
                f'is "{text}", which is ambiguous where commas may mark decimals. '
                f"Write {digits.replace('.', '')} or {digits}0."
            )
        cell = text.removeprefix("'")
    if column.kind in DIMENSIONS:
        return parse_quantity(cell, column.kind, unit=column.unit, decimal=decimal)
    number = parse_number(plain_typing(cell), decimal) if isinstance(cell, str) else cell
    if not abs(number) < LARGEST or (column.kind == "integer" and number != int(number)):
        raise InputError(f'is "{text[:80]}". Give a {"whole " * (column.kind == "integer")}number of a usable size.')
    return int(number) if column.kind == "integer" else float(number)
