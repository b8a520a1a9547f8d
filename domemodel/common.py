"""The tables that every kind of problem has."""

import datetime
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from domemodel.fields import Name, NotNegative, Table, Text
from domemodel.readings import FileReading


def _as_text(value: object) -> object:
    """A date or a number may be typed without quotation marks."""
    return str(value) if isinstance(value, datetime.date | int | float) and not isinstance(value, bool) else value


Label = Annotated[Text, Field(max_length=200), BeforeValidator(_as_text)]


class Prices(Table):
    """Unit prices. The defaults for concrete work are those of Assefa (2019), in Ethiopian birr."""

    currency: Name = "birr"
    """A label. Nothing is converted."""
    concrete: NotNegative = 2200
    """Per m³."""
    reinforcement: NotNegative = 27
    """Per kg."""
    formwork: NotNegative = 200
    """Per m²."""
    inner_finish: NotNegative = 0
    """Per m² of shell."""
    outer_finish: NotNegative = 0
    """Per m² of shell."""
    stirrup: NotNegative | None = None
    """Per stirrup, in place of its price by mass."""
    strand: NotNegative | None = None
    """Per kg of prestressing strand, with its duct and stressing. Left out, three times the price of reinforcement."""
    anchorage: NotNegative = 0
    """Per end of a strand."""
    steel: NotNegative | None = None
    """Per kg of a lattice's members."""
    joint: NotNegative = 0
    """Per joint of a lattice."""
    cladding: NotNegative = 0
    """Per m² of a lattice's surface."""


class Carbon(Table):
    """Embodied carbon in kg CO₂e. There are no defaults: the factors depend on the supplier."""

    concrete: NotNegative | None = None
    """Per m³."""
    reinforcement: NotNegative | None = None
    """Per kg."""
    formwork: NotNegative = 0
    """Per m²."""
    steel: NotNegative | None = None
    """Per kg of a lattice's members."""
    cladding: NotNegative = 0
    """Per m² of a lattice's surface."""


class ReportOptions(Table):
    units: Literal["SI", "US"] = "SI"
    """The units of the report. The JSON result is always in SI."""
    project: Label = ""
    """For the report's title block, as are the next four. One that is left out leaves its box to be filled in."""
    by: Label = ""
    """Who made the design."""
    checked: Label = ""
    """Who checked it."""
    date: Label = ""
    """As it is to be printed."""
    revision: Label = ""
    """A letter or a number."""

    @property
    def title_block(self) -> list[tuple[str, str]]:
        names = ("Project", "By", "Checked", "Date", "Revision")
        return list(zip(names, (self.project, self.by, self.checked, self.date, self.revision), strict=True))


class ProblemBase(Table):
    format: Literal[1] = 1
    """The version of the file format."""
    name: Name = "Dome"
    """The title of the report."""
    prices: Prices = Field(default_factory=Prices)
    carbon: Carbon = Field(default_factory=Carbon)
    report: ReportOptions = Field(default_factory=ReportOptions)
    readings: Annotated[tuple[FileReading, ...], Field(exclude=True, max_length=1000)] = ()
    """Filled in as files are read: what was understood of each. It does not bear on the design."""
    doubts: Annotated[tuple[Text, ...], Field(exclude=True, max_length=1000)] = ()
    """Filled in before solving: warnings about the files and the sense of the structure, which the result repeats."""
