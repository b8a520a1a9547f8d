"""A report as plain data, so that one description gives both the HTML page and the PDF. All text is plain text."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from cupola.reports.maths.working import Line

if TYPE_CHECKING:
    import matplotlib.figure

Tone = Literal["plain", "good", "warn", "bad"]
_NUMBER = re.compile(r"\(?[-+−]?\d[\d.,e+-]*%?\)?")


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Banner:
    """A verdict or a warning that must not be missed."""

    title: str
    lines: Sequence[str] = ()
    tone: Tone = "plain"


@dataclass(frozen=True)
class Facts:
    """Names and values."""

    rows: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""
    tones: Sequence[Tone] = ()
    """One for each row, or none."""
    folded: bool = False
    """A long table starts closed on screen."""

    @property
    def numeric(self) -> list[bool]:
        """For each column, whether it is set to the right: three quarters of its filled cells are plain numbers."""
        columns = ([row[index] for row in self.rows[:200] if row[index]] for index in range(len(self.header)))
        return [4 * sum(map(bool, map(_NUMBER.fullmatch, cells))) >= 3 * len(cells) > 0 for cells in columns]


@dataclass(frozen=True)
class Chart:
    figure: "matplotlib.figure.Figure"
    caption: str


@dataclass(frozen=True)
class Picture:
    png: bytes
    caption: str


@dataclass(frozen=True)
class Interactive:
    """Markup from one of Cupola's own templates, and what stands in its place on paper."""

    html: str
    on_paper: Chart | Picture


@dataclass(frozen=True)
class Worked:
    """One calculation, set as mathematics."""

    title: str
    source: str
    """The clause, and where and under what load it applies."""
    lines: Sequence[Line]
    result: str
    tone: Tone = "plain"


@dataclass(frozen=True)
class Folded:
    """Blocks that start closed on screen, and stand in the appendix on paper."""

    title: str
    blocks: Sequence["Block"]


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence["Block"]


Block = Paragraph | Bullets | Banner | Facts | Table | Chart | Picture | Interactive | Worked | Folded | Section


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str = ""
    blocks: Sequence[Block] = field(default_factory=list)
    title_block: Sequence[tuple[str, str]] = ()
    """The names and values of the box under the title. An empty value is left to be filled in by hand."""
