"""What a column's title means. A title may stand in several rows, one under another, and may end in a unit."""

import functools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from domemodel.columns import Column
from domemodel.units import DIMENSIONS, plain_typing, unit_scale

_GREEK = str.maketrans({"φ": "phi", "ϕ": "phi", "θ": "theta", "β": "beta", "ø": "dia", "⌀": "dia", "#": "no"})
_BRACKETED = re.compile(r"(.*?)\s*[\[({]([^\[\](){}]*)[\])}](.*)")
_SIMPLE_UNIT = r"(?:[kMG]?N|[cdm]?m|kg|in|ft|kips?|lbf?|[kMG]?Pa|rad|deg|degrees|radians|sec|°)[2-6]?"
_UNIT = re.compile(rf"{_SIMPLE_UNIT}(?:[/·*-]?{_SIMPLE_UNIT}){{0,3}}", re.IGNORECASE)
_NO_UNIT = ("", "text", "unitless", "yes/no")
"""What SAP2000 writes in its row of units, under a column that has none."""
_HEADINGS = re.compile(
    "(node|joint|nodal)?coordinates|dimensions(andproperties)?|properties|sectiondesignation|supportconditions"
    "|(support|restraint)orspring|(translational|rotational)(spring|restraint)s?|restraints|translations?|rotations?"
)
"""Headings over several columns that add nothing to the titles under them."""


@dataclass(frozen=True)
class Match:
    column: Column
    rank: int = 0
    """The place of the title among the column's aliases."""
    word: str = ""
    """The title without its unit."""
    unit: str = ""
    unit_source: str = ""

    def with_unit(self, unit: str, source: str) -> "Match":
        return replace(self, unit=unit, unit_source=source) if unit else self

    @property
    def unit_fits(self) -> bool:
        return self.column.kind in DIMENSIONS and unit_scale(self.unit, self.column.kind) is not None


@functools.lru_cache(maxsize=4096)
def title_key(title: str) -> str:
    """Titles match in any letter case, whatever their spaces and signs."""
    return re.sub(r"[\W_]", "", plain_typing(title).lower().translate(_GREEK))


def bare_unit(cell: str) -> str | None:
    """The unit in a cell of a row of units: empty for a dash or "Text", and None if the cell is something else."""
    text = plain_typing(cell[:40]).strip("[]()-–— ")
    if text.lower() in _NO_UNIT:
        return ""
    is_known = any(unit_scale(text, dimension) for dimension in DIMENSIONS if dimension != "temperature change")
    return text if is_known or _UNIT.fullmatch(text.replace("^", "")) else None


def without_unit(title: str) -> tuple[str, str]:
    """The title, and what stands in its brackets."""
    parts = _BRACKETED.fullmatch(title)
    return (f"{parts[1]} {parts[3]}".strip(), parts[2].strip()) if parts else (title, "")


class Vocabulary:
    """The titles that the columns of one kind of table may have."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self._meanings: dict[str, list[Match]] = {}
        for column in columns:
            titles = column.aliases if column.name in column.aliases else (column.name, *column.aliases)
            for rank, key in enumerate(dict.fromkeys(map(title_key, titles))):
                self._meanings.setdefault(key, []).append(Match(column, rank))

    def match(self, fragments: Sequence[str]) -> Match | None:
        """The meaning of a column, from the filled cells of its title, top down."""
        if not fragments or sum(map(len, fragments)) > 150:
            return None
        unit, source = "", ""
        if len(fragments) > 1 and (below := bare_unit(fragments[-1])) is not None:
            fragments, unit, source = fragments[:-1], below, "the row of units"
        while len(fragments) > 1 and _HEADINGS.fullmatch(title_key((heading := without_unit(fragments[0]))[0])):
            fragments = fragments[1:]
            unit, source = (unit, source) if unit else (heading[1], "the heading above it")
        for word, own_unit, is_guess in _readings(" ".join(fragments)):
            options = [
                replace(option, word=word).with_unit(unit, source).with_unit(own_unit, "its title")
                for option in self._options(word)
            ]
            if options := [option for option in options if option.unit_fits or not is_guess or _may_drop(option)]:
                return max(options, key=lambda option: (option.unit_fits, word in option.column.symbols))
        # The heading over a column that is not used may be its neighbour's.
        alone = self.match(fragments[1:])
        return alone if alone and alone.column.kind == "unused" else None

    def _options(self, word: str) -> list[Match]:
        """By one alias, or by two of the same column, as in "Outside diameter d"."""
        if options := self._meanings.get(title_key(word)):
            return options
        for gap in re.finditer(" ", word):
            second = {option.column.name for option in self._meanings.get(title_key(word[gap.end() :]), [])}
            first = self._meanings.get(title_key(word[: gap.start()]), [])
            if options := [option for option in first if option.column.name in second]:
                return options
        return []


def _may_drop(option: Match) -> bool:
    """Whether the end of the title is a unit, on a column that needs none."""
    return option.column.kind not in DIMENSIONS and bool(bare_unit(option.unit))


def _readings(title: str) -> Iterator[tuple[str, str, bool]]:
    """Each way to part a title into a word and a unit, and whether nothing but a gap marks the unit."""
    yield title, "", False
    word, unit = without_unit(title)
    if word != title:
        yield word, unit, False
    for gap in re.finditer(r"\s+in\s+|[\s_,/]+", title):
        unit = title[gap.end() :].replace("_per_", "/")
        yield from ((title[: gap.start()], spelt, True) for spelt in dict.fromkeys((unit, unit.replace("_", "/"))))


def stacked_titles(rows: Sequence[Sequence[str]]) -> list[list[str]]:
    """The filled cells of each column of a header. A heading also stands over the columns to its right that have a
    title below and none of their own, since a merged cell is saved in its first column alone.
    """
    width = max(map(len, rows))
    grid = [[*row, *[""] * (width - len(row))] for row in rows]
    titles: list[list[str]] = []
    for column in range(width):
        own = [row[column] for row in grid]
        top = next((level for level, cell in enumerate(own) if cell), 0)
        if column and any(cell and bare_unit(cell) is None for cell in own):
            for level in range(top):
                grid[level][column] = grid[level][column - 1]
        titles.append([row[column] for row in grid if row[column]])
    return titles
