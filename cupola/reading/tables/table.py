"""The rows of a table, in SI, with an account of how they were read."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from cupola.reading.options import FileOptions
from cupola.reading.tables.cells import Line, cell_text
from cupola.reading.tables.header import HEADER_WITHIN, Header, TableKind, find_headers
from cupola.reading.tables.sheets import read_sheets
from cupola.reading.tables.titles import Match, title_key, without_unit
from cupola.reading.tables.units import with_units
from domemodel.columns import Column, Row
from domemodel.errors import InputError
from domemodel.readings import ColumnReading, FileReading
from domemodel.truss.model import listing
from domemodel.units import DIMENSIONS, LARGEST, parse_number, parse_quantity, plain_typing

_THOUSANDS_OR_DECIMAL = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_NO_VALUE = {"-", "--", "–", "—", "−", "n/a", "N/A", "NA"}
_NOTHING = re.compile(r"|[-–—]|0([.,]0*)?|no(ne)?|false|default|standard", re.IGNORECASE)
"""What a column holds when it asks for nothing, so that passing it over changes nothing."""


class Rows(list[Row]):
    def __init__(self, rows: list[Row], header: Header, reading: FileReading) -> None:
        super().__init__(rows)
        self.header, self.reading = header, reading

    def retitle(self, name: str, taken_as: str = "") -> None:
        """Records that a column turned out to mean something else, or was not used after all."""
        for column in self.reading.columns:
            if column.taken_as == name:
                column.taken_as = taken_as


def read_table(path: Path, columns: Sequence[Column], *, sheet: str | None = None) -> Rows:
    """The rows of the table that has these columns. There is at least one.

    Every fault is an `InputError` that names the file, the row and the column.
    """
    options = FileOptions(file=path.name, sheet=sheet)
    return read_rows(find_headers(read_sheets(path), TableKind(columns), options, "")[0])


def read_rows(header: Header) -> Rows:
    """Empty rows, rows that start with `#` and footnotes are passed over."""
    header = _one_column_each(header)
    _check_titles(header)
    lines, footnotes = body(header)
    if not lines:
        raise InputError(f"{header.sheet.place}: has no rows below its header. Add them.")
    header, warnings = with_units(header, [header.sheet.title, *header.above, *footnotes, *_spare_text(header, lines)])
    used = {at: match for at, match in header.matches.items() if match.column.kind != "unused"}
    decimal, columns = _decimal_mark(used, lines), _with_file_units(used)
    reading = FileReading(
        file=header.sheet.file,
        sheet=header.sheet.title,
        contents=f"{len(lines):,} {header.kind.noun if len(lines) > 1 else header.kind.noun.removesuffix('s')}",
        columns=list(_column_readings(header, used, lines)),
        passed_over=[f"The line: {text[:120]}" for text in (*header.above, *footnotes)],
        warnings=[*warnings, *_cautions(header, lines)],
    )
    return Rows([_row(header, columns, line, decimal) for line in lines], header, reading)


def _with_file_units(used: dict[int, Match]) -> dict[int, Column]:
    return {at: replace(match.column, unit=match.unit or None) for at, match in used.items()}


def _one_column_each(header: Header) -> Header:
    """Of two titles for one meaning the better counts, as GlobalX does beside X. The other is passed over."""
    matches = dict(header.matches)
    for at, match in header.matches.items():
        best = header.match(match.column.name)
        if best and best is not match and match.column.kind != "unused":
            if best.rank == match.rank:
                raise InputError(f"{header.place}: two columns give {match.column.name}. Remove or rename one.")
            matches[at] = Match(Column(f"another {match.column.name}", "unused", required=False))
    return replace(header, matches=matches)


def _check_titles(header: Header) -> None:
    told = {meaning: title for meaning, title in header.options.columns.items() if title}
    for meaning in told.keys() - header.names:
        raise InputError(
            f'{header.place}: has no column "{told[meaning]}", which columns gives for {meaning}. '
            f"Its titles are: {', '.join(filter(None, header.titles))[:200]}."
        )
    # A misspelt optional column would otherwise be passed over.
    wanted = (column.name for column in header.kind.columns if column.kind != "unused" and len(column.name) > 3)
    absent = {title_key(name): name for name in wanted if name not in {*header.names, *header.options.columns}}
    for at, title in enumerate(header.titles if header.checks_spelling else ()):
        stem = title_key(without_unit(title[:100])[0])
        is_known = at in header.matches or header.kind.vocabulary.match([title])
        if not is_known and (near := get_close_matches(stem, absent, n=1, cutoff=0.85)):
            raise InputError(f'{header.place}: "{title[:80]}" is not a known column. Did you mean "{absent[near[0]]}"?')


def body(header: Header) -> tuple[list[Line], list[str]]:
    """The rows below the header, all of its width, and the footnotes under them."""
    sheet, most = header.sheet, header.kind.most_rows
    if most and sheet.least_rows > most + HEADER_WITHIN:
        raise too_many(header, most)
    lines: list[Line] = []
    titles: list[list[str]] = []
    for number, cells in sheet.lines():
        texts = [cell_text(cell) for cell in cells]
        if header.first_row <= number <= header.last_row:
            titles.append(texts)  # A printed table repeats them on each page.
        elif number > header.last_row and "".join(texts).strip("-–—=`") and not re.match(r"#(?![\dA-Z])", texts[0]):
            lines += [] if texts in titles else [(number, [*cells, *[None] * (len(header.titles) - len(cells))])]
        if most and len(lines) > most + HEADER_WITHIN:
            raise too_many(header, most)
    footnotes: list[str] = []
    while len(lines) > 1 and _is_footnote(lines[-1][1], sheet.delimiter):
        footnotes.insert(0, " ".join(filter(None, map(cell_text, lines.pop()[1]))))
    width = max(at for at, title in enumerate(header.titles) if title or at in header.matches) + 1
    for number, cells in lines if sheet.delimiter else ():
        if any(map(cell_text, cells[width:])):
            raise InputError(
                f"{sheet.place}, row {number}: has more cells than the header has titles. "
                "If the numbers have decimal commas, separate the cells with semicolons."
            )
    if most and len(lines) > most:
        raise too_many(header, most)
    return lines, footnotes


def too_many(header: Header, most: int) -> InputError:
    return InputError(
        f"{header.sheet.place}: has more than the limit of {most:,} {header.kind.noun}. Keep only those that you need."
    )


def _is_footnote(cells: Sequence[Any], delimiter: str) -> bool:
    """A row of totals; a sentence in one cell; or, split at spaces, words without a number."""
    texts = [text for text in map(cell_text, cells) if text]
    if re.fullmatch(r"(?:grand )?totals?:?|sum:?", texts[0], re.IGNORECASE):
        return True
    if delimiter == " ":
        return len(texts) > 2 and not re.search(r"\d", "".join(texts))
    return len(texts) == 1 and len(re.findall(r"[^\W\d]{2,}", texts[0])) >= 2 and " " in texts[0]


def _spare_text(header: Header, lines: list[Line]) -> Iterator[str]:
    """Where else a unit may stand: after the last title, or in a column of units."""
    for at, title in enumerate(header.titles):
        if title_key(title) in ("unit", "units"):
            yield from {cell_text(cells[at]) for _, cells in lines}
        elif title and at not in header.matches and not any(cell_text(cells[at]) for _, cells in lines):
            yield title


def _column_readings(header: Header, used: dict[int, Match], lines: list[Line]) -> Iterator[ColumnReading]:
    for at, title in enumerate(header.titles):
        match, cells = used.get(at), (cell_text(cells[at]) for _, cells in lines)
        reading = ColumnReading(title=title[:200] or f"column {at + 1}", taken_as=match.column.name if match else "")
        if match and match.column.kind in DIMENSIONS:
            own_units = {re.sub(r"^[-+−\d.,\s]*(?:[eE][-+]?\d+)?", "", cell) for cell in cells if cell not in _NO_VALUE}
            reading.unit, reading.unit_source = match.unit, match.unit_source
            if own_units and "" not in own_units:
                reading.unit, reading.unit_source = listing(sorted(own_units), 3), "its cells"
        if title or match or any(cells):
            yield reading


def _cautions(header: Header, lines: list[Line]) -> Iterator[str]:
    """A warning for the columns that are passed over, hold something, and may bear on the answer."""
    titles: dict[str, list[str]] = {}
    for at, title in enumerate(header.titles):
        if match := header.matches.get(at):
            caution = match.column.caution
        else:
            is_known = header.kind.vocabulary.match([title]) or title_key(title) in ("unit", "units")
            unknown = header.kind.warns_of_unknown and not is_known
            caution = "If it bears on the design, say what it is with the key columns." * unknown
        if caution and not all(_NOTHING.fullmatch(cell_text(cells[at])) for _, cells in lines):
            titles.setdefault(caution, []).append(f'"{title[:60]}"' if title else f"number {at + 1}")
    for caution, named in titles.items():
        yield f"the column {listing(named)} is not used. {caution}"


def _leading_number(cell: str) -> str:
    return re.split(r"[^-+\d.,]", plain_typing(cell[:80]), maxsplit=1)[0]


def _decimal_mark(used: dict[int, Match], lines: list[Line]) -> str | None:
    """The mark that the numbers which can be read in one way only agree on."""
    marks = set()
    numeric = [index for index, match in used.items() if match.column.kind != "text"]
    for _, cells in lines:
        for cell in (cells[index] for index in numeric):
            if isinstance(cell, str) and not _THOUSANDS_OR_DECIMAL.fullmatch(number := _leading_number(cell)):
                signs = re.findall("[.,]", number)
                if signs and signs.count(signs[-1]) == 1:
                    marks.add(signs[-1])
    return marks.pop() if len(marks) == 1 else None


def _row(header: Header, columns: dict[int, Column], line: Line, decimal: str | None) -> Row:
    row = Row(header.sheet.place, line[0])
    row.update(dict.fromkeys(column.name for column in header.kind.columns if column.kind != "unused"))
    point_may_group = decimal == "," or (decimal is None and header.sheet.delimiter == ";")
    for index, column in columns.items():
        try:
            row[column.name] = _value(line[1][index], column, decimal, point_may_group)
        except InputError as error:
            raise InputError(f"{row.place}: {column.name} {error}") from None
    return row


def _value(cell: Any, column: Column, decimal: str | None, point_may_group: bool) -> Any:
    text = cell_text(cell)
    if not text or (text in _NO_VALUE and not column.required):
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
