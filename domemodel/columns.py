"""The columns that a table is to have, and its rows once they are read."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Column:
    name: str
    kind: str = "text"
    """One of "text", "integer", "number", "unused", or a key of `DIMENSIONS`, whose values are returned in SI."""
    aliases: tuple[str, ...] = ()
    """Other titles. Where a table has two of them, the earlier counts; the name comes first unless it is listed."""
    required: bool = True
    """An optional column may be absent or have empty cells, and its values are then None."""
    unit: str | None = None
    """The unit where the file gives none. By default, the dimension's bare unit."""
    symbols: tuple[str, ...] = ()
    """Titles whose letter case settles it, where two columns share an alias and no unit tells them apart."""
    family: str = ""
    """Columns of one family, such as x, y and z, share a unit that only some of their titles give."""
    caution: str = ""
    """Of an unused column that may bear on the answer: what to tell the user if it holds anything."""


def unused(name: str, *aliases: str, caution: str = "") -> Column:
    """A column that is known and not read."""
    return Column(name, "unused", aliases, required=False, caution=caution)


class Row(dict[str, Any]):
    """Values by column name. `place` starts an error message, such as `joints.csv, row 7`."""

    def __init__(self, source: str, number: int) -> None:
        super().__init__()
        self.source, self.number = source, number

    @property
    def place(self) -> str:
        return f"{self.source}, row {self.number}"
