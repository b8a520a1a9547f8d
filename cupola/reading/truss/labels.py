"""Numbers for the joints, members and groups that a file names in its own way."""

import re
from collections.abc import Sequence

from domemodel.columns import Row
from domemodel.errors import InputError
from domemodel.trees import Tree
from domemodel.units import plain_typing

_WHOLE = re.compile(r"'?\+?(\d{1,9})(?:[.,]0+)?")
_PREFIXED = re.compile(r"\D*(\d{1,9})")
_EXPONENT = re.compile(r"\d(?:\.\d+)?E\+\d\d", re.IGNORECASE)
_GROUPED = re.compile(r"\d{1,3}(?:[, ']\d{3})+")


def label_key(label: str) -> str:
    """The form in which two spellings of one label are equal: "7.0" and "007", or "n1" and "N1"."""
    text = plain_typing(label)
    if _EXPONENT.fullmatch(text):  # As a spreadsheet may show a number.
        text = f"{float(text):.12g}"
    text = re.sub(r"\D", "", text) if _GROUPED.fullmatch(text) else text
    return str(int(whole[1])) if (whole := _WHOLE.fullmatch(text)) else text.casefold()


def own_number(label: str) -> int | None:
    """The 7 of "7" or of "N7"."""
    return int(number[1]) if (number := _PREFIXED.fullmatch(label_key(label))) else None


def check_labels(rows: Sequence[Row], column: str) -> None:
    seen: dict[str, Row] = {}
    for row in rows:
        if row[column] is None or re.fullmatch(r"[-−]\d+|\d+[.,]\d+", key := label_key(row[column])):
            raise InputError(
                f"{row.place}: {column} must be a whole number from 0 up, or a name. Give one in every row."
            )
        if (earlier := seen.setdefault(key, row)) is not row:
            raise InputError(f"{row.place}: {column} {row[column]} is in row {earlier.number} too. Renumber one.")


def numbered(labels: Sequence[str]) -> tuple[list[int], list[str]]:
    """The number of each label, and the labels again if they are names. "N7" is 7, unless that gives two the same."""
    numbers = [number for label in labels if (number := own_number(label)) is not None]
    names = [] if all(label_key(label).isdigit() for label in labels) else [label[:200] for label in labels]
    return numbers if len(set(numbers)) == len(labels) else list(range(1, len(labels) + 1)), names


def numbering_note(noun: str, names: Sequence[str], numbers: Sequence[int]) -> list[str]:
    examples = ", ".join(f"{name} is {number}" for name, number in zip(names[:3], numbers, strict=False))
    return [f"The {noun} have names, and results give their numbers: {examples}."] if names else []


def groups_of(labels: Sequence[str]) -> Tree:
    """Labels that differ only in letter case or typography name one group, spelt as it first is."""
    spellings: dict[str, str] = {}
    proper = {label: spellings.setdefault(plain_typing(label).casefold(), label) for label in dict.fromkeys(labels)}
    numbers = {name: number for number, name in enumerate(sorted(spellings.values(), key=_natural_order), 1)}
    groups = [numbers[proper[label]] for label in labels]
    if list(numbers) == [str(number) for number in numbers.values()]:
        return {"groups": groups}
    return {"groups": groups, "group_names": [name[:200] for name in numbers]}


def _natural_order(label: str) -> tuple[list[str | int], str]:
    """So that "G2" comes before "G10"."""
    parts = re.split(r"(\d{1,18})", label)
    return [int(part) if index % 2 else part.lower() for index, part in enumerate(parts)], label


class JointNumbers:
    """The number of the joint that a label stands for. Without a table of joints, "N7" is joint 7."""

    def __init__(self, by_label: dict[str, int] | None = None) -> None:
        self._by_key = {label_key(label): number for label, number in (by_label or {}).items()}

    def get(self, label: str) -> int | None:
        return self._by_key.get(label_key(label)) if self._by_key else own_number(label)

    def of(self, label: str, row: Row, column: str) -> int:
        if (number := self.get(label)) is None:
            raise InputError(f"{row.place}: {column} is joint {label[:80]}, which is not among the joints. Check it.")
        return number

    def in_rows(self, rows: object, joints_only: bool) -> object:
        """Rows typed in the problem file, with names and merged joints replaced. Slips are left for validation."""
        if not isinstance(rows, list) or not all(isinstance(row, list) for row in rows):
            return rows

        def number(item: object) -> object:
            is_label = type(item) is int or (isinstance(item, str) and bool(self._by_key))
            return item if not is_label or (known := self.get(str(item))) is None else known

        return [[number(item) if joints_only or not at else item for at, item in enumerate(row)] for row in rows]
