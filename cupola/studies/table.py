"""What a sweep finds: one row for each point."""

from typing import Any, Literal

from cupola.results.design import verdict_status
from domemodel.errors import InputError, suggest
from domemodel.results import Objective, Provenance, Record, Verdict

Cell = bool | int | float | str | None


class Outcome(Record):
    verdict: Verdict | Literal["error"]
    message: str = ""
    """Why the point failed, or is not confirmed."""
    objective: Objective | None = None
    currency: str = ""
    utilisation: float | None = None
    governing: str = ""
    outputs: dict[str, Cell] = {}
    warnings: list[str] = []
    missing: list[str] = []


class Point(Outcome):
    inputs: dict[str, Cell]
    """The varied keys, in bare units."""
    published: dict[str, float] = {}

    def value(self, title: str) -> Cell:
        return self.utilisation if title == "utilisation" else self.inputs.get(title, self.outputs.get(title))


class Finding(Record):
    """Where an output is least along the horizontal axis, or crosses zero between two points."""

    kind: Literal["least", "zero"]
    output: str
    at: float
    value: float
    series: str = ""


class SweepTable(Record):
    """The keys of a sweep's `result.json`."""

    format: Literal[1] = 1
    kind: Literal["sweep"] = "sweep"
    name: str
    command: str
    method: str | None
    report_units: str
    inputs: list[str]
    outputs: list[str]
    chosen_outputs: list[str]
    """Those that the sweep asked for."""
    units: dict[str, str]
    """By the title of an input or an output."""
    against: str
    """The input or output along the charts' horizontal axis."""
    series_keys: list[str]
    """The inputs that tell one curve from another."""
    points: list[Point]
    findings: list[Finding] = []
    reused: int = 0
    """How many points an earlier run had finished."""
    provenance: Provenance

    def __repr_args__(self) -> Any:
        return [(key, getattr(self, key)) for key in ("name", "inputs", "outputs")]

    @property
    def missing(self) -> list[str]:
        return list(dict.fromkeys(line for point in self.points for line in point.missing))

    @property
    def exit_status(self) -> int:
        return verdict_status((point.verdict for point in self.points), self.missing)

    def column(self, title: str) -> list[Cell]:
        """An input, an output or "utilisation" at each point."""
        if title not in (titles := [*self.inputs, *self.outputs, "utilisation"]):
            raise InputError(f'The sweep has no column "{title}". {suggest(title, titles)}')
        return [point.value(title) for point in self.points]

    def _series(self) -> dict[str, list[Point]]:
        curves: dict[str, list[Point]] = {}
        for point in self.points:
            parts = (f"{key} = {point.inputs[key]} {self.units[key]}".strip() for key in self.series_keys)
            curves.setdefault(", ".join(parts).replace("structure.", ""), []).append(point)
        return curves

    @property
    def _published(self) -> list[str]:
        return list(dict.fromkeys(title for point in self.points for title in point.published))


def is_number(cell: Cell) -> bool:
    return isinstance(cell, int | float) and not isinstance(cell, bool)
