"""The columns that a table is to have, and its rows once they are read."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Column:
    name: str
    kind: str = "text"
    """One of "text", "integer", "number", or a key of `DIMENSIONS`, whose values are returned in SI."""
    aliases: tuple[str, ...] = ()
    required: bool = True
    """An optional column may be absent or have empty cells, and its values are then None."""
    unit: str | None = None
    """The unit where the file gives none. By default, the dimension's bare unit."""


class Row(dict[str, Any]):
    """Values by column name. `place` starts an error message, such as `joints.csv, row 7`."""

    def __init__(self, source: str, number: int) -> None:
        super().__init__()
        self.source, self.number = source, number

    @property
    def place(self) -> str:
        return f"{self.source}, row {self.number}"
