"""A sheet of cells, whatever file it came from."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

MAX_COLUMNS = 200

Line = tuple[int, Sequence[Any]]
"""A row's number, from 1, and its cells."""


@dataclass(frozen=True)
class Sheet:
    """One worksheet, or one way to split a table in a text file."""

    file: str
    title: str
    """Empty for a text file that holds one table."""
    lines: Callable[[], Iterator[Line]]
    delimiter: str = ""
    least_rows: int = 0
    """A count of its filled rows that is made without parsing them, and is never too high."""
    up_axis: str = ""
    """Where the file says which axis points up."""

    @property
    def place(self) -> str:
        return f'{self.file}, sheet "{self.title}"' if self.title else self.file


def cell_text(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return "" if cell is None else " ".join(str(cell).replace("\u200b", "").split())
