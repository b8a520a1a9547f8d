"""Finding a table: its sheet, its rows of titles, and the meaning of each column."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from cupola.reading.options import FileOptions
from cupola.reading.tables.cells import MAX_COLUMNS, Sheet, cell_text
from cupola.reading.tables.titles import Match, Vocabulary, bare_unit, stacked_titles, title_key, without_unit
from domemodel.columns import Column, unused
from domemodel.errors import InputError, suggest

HEADER_WITHIN = 50
_DEEPEST_HEADER = 5
_NUMBER = re.compile(r"[-+−]?[\d.,]*\d[\d.,]*(?:[eE][-+]?\d+)?")


@dataclass(frozen=True)
class TableKind:
    """What a table is to hold."""

    columns: Sequence[Column]
    noun: str = "rows"
    """What its rows are, in the plural."""
    needs_one_of: Sequence[tuple[str, ...]] = ((),)
    """Beside its required columns, it has one of these sets."""
    sheet_names: str = ""
    """A pattern for what programs call its sheet, without spaces and in lower case. Such a sheet is preferred."""
    spread_over: str = ""
    """A pattern for sheets that are read together as one table."""
    most_rows: int | None = None
    warns_of_unknown: bool = False
    """Whether a column of no known title may bear on the answer."""

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary(self.columns)

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)

    def names_sheet(self, sheet: Sheet) -> bool:
        return bool(self.sheet_names and re.fullmatch(rf"\d*(?:{self.sheet_names})", title_key(sheet.title)))

    def missing(self, names: set[str]) -> list[str]:
        nearest = min(([name for name in group if name not in names] for group in self.needs_one_of), key=bool)
        return [column.name for column in self.columns if column.required and column.name not in names] + nearest


@dataclass(frozen=True)
class Header:
    sheet: Sheet
    kind: TableKind
    options: FileOptions
    first_row: int
    last_row: int
    titles: list[str]
    matches: dict[int, Match]
    """By the position of the column."""
    above: list[str] = field(default_factory=list)
    """The lines over the header."""
    default_unit: tuple[str, str] | None = None
    """The unit of lengths whose titles give none, with its source, where the reader knows one."""
    checks_spelling: bool = True
    """Whether a title that nearly spells a missing column is refused."""

    @property
    def place(self) -> str:
        return f"{self.sheet.place}, row {self.first_row}"

    @property
    def names(self) -> set[str]:
        return {match.column.name for match in self.matches.values()}

    @property
    def used_names(self) -> set[str]:
        return {match.column.name for match in self.matches.values() if match.column.kind != "unused"}

    def match(self, name: str) -> Match | None:
        return min(
            (match for match in self.matches.values() if match.column.name == name),
            key=lambda match: match.rank,
            default=None,
        )

    @property
    def score(self) -> tuple[int, ...]:
        is_whole, units = not self.kind.missing(self.names), sum(match.unit_fits for match in self.matches.values())
        repeats = sum(match.column.kind != "unused" for match in self.matches.values()) - len(self.used_names)
        return is_whole, is_whole and self.kind.names_sheet(self.sheet), len(self.names), -repeats, units


def find_headers(sheets: Sequence[Sheet], kind: TableKind, options: FileOptions, key: str) -> list[Header]:
    """The header that has the most of the columns; or one for each sheet that the table is spread over."""
    file, sheets = sheets[0].file if sheets else options.file, _chosen(sheets, options)
    for meaning in options.columns.keys() - {column.name for column in kind.columns}:
        used = [column.name for column in kind.columns if column.kind != "unused"]
        raise InputError(f'{file}: columns has "{meaning}", which this table does not take. {suggest(meaning, used)}')
    headers = _best_of([sheet for sheet in sheets if kind.names_sheet(sheet)], kind, options)
    if not (headers and headers[0].score[0]):
        headers = _best_of(sheets, kind, options)
    if not headers or not headers[0].matches:
        wanted = kind.missing(set()) or [column.name for column in kind.columns if column.kind != "unused"]
        raise InputError(
            f"{file}: has no header in its first {HEADER_WITHIN} rows. Add a row of titles: {', '.join(wanted)}."
        )
    best = headers[0]
    if missing := kind.missing(best.names):
        example = f'{key} = {{ file = "{options.file}", columns = {{ {missing[0]} = "its title" }} }}'
        raise InputError(
            f"{best.place}: the header has no column {', '.join(missing)}. Its titles are: "
            f"{', '.join(filter(None, best.titles))[:200]}. Add or rename the column"
            + (f", or say which it is: {example}." if key else ".")
        )
    together = [one for one in headers if one.score[0] and re.fullmatch(kind.spread_over, title_key(one.sheet.title))]
    if best.sheet.title and best in together:
        return sorted(together, key=lambda header: sheets.index(header.sheet))
    if len(headers) > 1 and headers[1].score[:3] == best.score[:3]:
        example = f'{key} = {{ file = "{options.file}", sheet = "{best.sheet.title}" }}'
        raise InputError(
            f'{file}: the sheets "{best.sheet.title}" and "{headers[1].sheet.title}" both have these columns. '
            + (f"Name the sheet: {example}." if key else "Save the one that you want alone.")
        )
    return [best]


def _chosen(sheets: Sequence[Sheet], options: FileOptions) -> list[Sheet]:
    if options.sheet is None:
        return list(sheets)
    if chosen := [sheet for sheet in sheets if sheet.title.strip().lower() == options.sheet.strip().lower()]:
        return chosen
    titles = [sheet.title for sheet in sheets if sheet.title]
    cure = suggest(options.sheet, titles) if titles else "It is a text file with one table: leave the sheet out."
    raise InputError(f'{options.file}: has no sheet "{options.sheet}". {cure}')


def _best_of(sheets: Sequence[Sheet], kind: TableKind, options: FileOptions) -> list[Header]:
    """The best header of each sheet, the best first. A text file's table counts once, however it is split."""
    headers = filter(None, (_Search(sheet, kind, options).best() for sheet in sheets))
    by_title: dict[str, Header] = {}
    for header in sorted(headers, key=lambda header: header.score, reverse=True):
        by_title.setdefault(header.sheet.title, header)
    return list(by_title.values())


class _Search:
    """Tries each of a sheet's first rows as its header, and then the best with the rows above and below it."""

    def __init__(self, sheet: Sheet, kind: TableKind, options: FileOptions) -> None:
        self.sheet, self.kind, self.options = sheet, kind, options
        self.numbers: list[int] = []
        self.rows: list[list[str]] = []
        try:
            for number, cells in itertools.islice(sheet.lines(), HEADER_WITHIN):
                self.numbers.append(number)
                self.rows.append([cell_text(cell) for cell in cells[:MAX_COLUMNS]])
        except InputError:
            if not sheet.delimiter:  # A text file may only have been split at the wrong sign.
                raise

    def best(self) -> Header | None:
        worded = [index for index in range(len(self.rows)) if self._is_worded(index, most_numbers=0.5)]
        if not worded:
            return self._by_position()
        middle = max(worded, key=lambda index: self._header(index, index).score)
        top, bottom = max(self._spans(middle), key=lambda span: (self._header(*span).score, span[0] - span[1]))
        header, below = self._header(top, bottom), self.rows[bottom + 1] if bottom + 1 < len(self.rows) else []
        units = [cell for at, cell in enumerate(below) if cell and (at in header.matches or bare_unit(cell))]
        has_units_below = units and all(bare_unit(cell) is not None for cell in units)
        return self._header(top, bottom + 1) if has_units_below else header

    def _is_worded(self, index: int, most_numbers: float = 0) -> bool:
        cells = [cell for cell in self.rows[index] if cell]
        numbers = sum(bool(_NUMBER.fullmatch(cell)) for cell in cells)
        return numbers <= most_numbers * len(cells) and bool(cells or not most_numbers)

    def _spans(self, middle: int) -> Iterator[tuple[int, int]]:
        """The runs of rows without numbers that hold the given one."""
        upward = range(middle - 1, max(middle - _DEEPEST_HEADER, -1), -1)
        downward = range(middle + 1, min(middle + _DEEPEST_HEADER, len(self.rows)))
        tops, bottoms = ([middle, *itertools.takewhile(self._is_worded, rows)] for rows in (upward, downward))
        return ((top, bottom) for top in tops for bottom in bottoms if bottom - top < _DEEPEST_HEADER)

    def _header(self, top: int, bottom: int) -> Header:
        stacks = stacked_titles(self.rows[top : bottom + 1])
        matches = {at: match for at, stack in enumerate(stacks) if (match := self.kind.vocabulary.match(stack))}
        if self.sheet.title.startswith("Structural"):  # In SAF, Id is a GUID, and tables refer to each other by Name.
            matches |= {at: Match(unused("id")) for at, stack in enumerate(stacks) if stack == ["Id"]}
        above = [" ".join(filter(None, row)) for row in self.rows[:top] if any(row)]
        titles = [" ".join(stack[:-1] if stack[1:] and bare_unit(stack[-1]) is not None else stack) for stack in stacks]
        rows = (self.numbers[top], self.numbers[bottom])
        return Header(self.sheet, self.kind, self.options, *rows, titles, self._as_told(matches, stacks), above)

    def _by_position(self) -> Header | None:
        """A table with no titles at all, whose columns the user has numbered."""
        width = max(map(len, self.rows), default=0)
        titles = [f"column {number}" for number in range(1, width + 1)]
        matches = self._as_told({}, [[title] for title in titles])
        return Header(self.sheet, self.kind, self.options, 0, 0, titles, matches) if matches else None

    def _as_told(self, matches: dict[int, Match], stacks: list[list[str]]) -> dict[int, Match]:
        """With the user's own choice of columns in place of what the titles suggest."""
        matches = {at: match for at, match in matches.items() if match.column.name not in self.options.columns}
        for meaning, wanted in self.options.columns.items():
            word, told_unit = without_unit(wanted) if isinstance(wanted, str) else ("", "")
            named = Vocabulary([replace(self.kind.column(meaning), name=word or " ", aliases=())])
            exact = [at for at, stack in enumerate(stacks) if at + 1 == wanted or " ".join(stack) == wanted != ""]
            loose = [at for at, stack in enumerate(stacks) if word and named.match(stack)]
            for at in (exact or loose)[:1]:
                unit = without_unit(" ".join(stacks[at]))[1] or bare_unit("".join(stacks[at][1:][-1:])) or ""
                match = (named.match(stacks[at]) if word else None) or Match(self.kind.column(meaning))
                match = replace(match, column=self.kind.column(meaning), rank=-1).with_unit(unit, "its title")
                matches[at] = match.with_unit("" if exact else told_unit, "the key columns")
        return matches
