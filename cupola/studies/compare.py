"""Designs side by side in cost, mass and embodied carbon."""

import math
from collections.abc import Sequence
from typing import Any, Literal

from cupola.exports.spreadsheets import Sheet, csv_text
from cupola.reports.charts import BLUE, RED, literal, new_figure
from cupola.reports.display import Display, utilisation
from cupola.reports.document import Banner, Block, Bullets, Chart, Document, Section, Table
from cupola.reports.parts import neighbours_chart
from cupola.results.design import DesignResult, verdict_status
from cupola.results.saving import Files, Saveable
from domemodel.results import Objective, Record, Search, Verdict
from domemodel.utilisation import PASS_LIMIT

MEASURES = ("cost", "mass", "carbon")


class Candidate(Record):
    """None means that a price, a factor or a dimension was not given."""

    name: str
    structure: str
    verdict: Verdict
    span: float | None
    rise: float | None
    cost: float | None
    currency: str
    mass: float | None
    """kg."""
    carbon: float | None
    """kg CO₂e."""
    utilisation: float | None
    objective: Objective | None
    search: Search | None
    notes: list[str]
    input_hash: str

    @property
    def sound(self) -> bool:
        return self.verdict in ("confirmed", "unchecked") and (self.utilisation or 0) <= PASS_LIMIT


class CompareResult(Record, Saveable):
    format: Literal[1] = 1
    kind: Literal["compare"] = "compare"
    designs: list[Candidate]
    least: dict[str, str]
    """The name of the best design by "cost", "mass" and "carbon", where all sound designs can be compared by it."""
    warnings: list[str]
    missing: list[str]
    report_units: str

    @property
    def exit_status(self) -> int:
        return verdict_status((design.verdict for design in self.designs), self.missing)

    def _sheets(self) -> dict[str, Sheet]:
        keys = ("name", "structure", "verdict", "span", "rise", "cost", "currency", "mass", "carbon", "utilisation")
        units = {"span": " [m]", "rise": " [m]", "mass": " [kg]", "carbon": " [kg CO₂e]"}
        rows = [[getattr(design, key) for key in keys] for design in self.designs]
        return {"compare": ([key + units.get(key, "") for key in keys], rows)}

    def _own_files(self) -> Files:
        return {"compare.csv": csv_text(*self._sheets()["compare"])}

    def _document(self) -> Document:
        display = Display(self.report_units)
        blocks: list[Block] = [Banner("Comparison", ranking(self) or ["No measure is known for every design."])]
        if self.warnings or self.missing:
            blocks.append(Banner("Warnings", [*self.missing, *self.warnings], "warn"))
        blocks.append(Section("Side by side", [table(self), _bars(self, display)]))
        for design in self.designs:
            own: list[Block] = [Bullets(list(map(display.prose, design.notes)))] if design.notes else []
            if design.search and design.objective:
                own += neighbours_chart(design.search, design.objective.name, design.objective.unit, display)
            blocks += [Section(design.name, own)] if own else []
        return Document("Designs side by side", "Each with the loads, prices and factors of its own file", blocks)


def compare_results(results: Sequence[DesignResult]) -> CompareResult:
    names = [result.name for result in results]
    designs = [
        _candidate(result, result.name if names.count(result.name) == 1 else f"{result.name} ({number})")
        for number, result in enumerate(results, 1)
    ]
    sound = [design for design in designs if design.sound]
    currencies = {design.currency for design in designs if design.cost is not None}
    least = {
        measure: min(sound, key=lambda design: getattr(design, measure)).name
        for measure in MEASURES
        if sound and all(getattr(design, measure) is not None for design in sound)
        if measure != "cost" or len(currencies) == 1
    }
    return CompareResult(
        designs=designs,
        least=least,
        warnings=_warnings(results, designs, currencies),
        missing=list(dict.fromkeys(line for result in results for line in result.missing)),
        report_units=results[0]._report_units,
    )


def _candidate(result: DesignResult, name: str) -> Candidate:
    def dimension(key: str) -> float | None:
        value = getattr(getattr(result, "design", None), key, None) or result.problem["structure"].get(key)
        return value if isinstance(value, int | float) else None

    totals: dict[str, Any] = dict(result.totals) if result.totals else dict.fromkeys(MEASURES) | {"currency": ""}
    return Candidate(
        name=name,
        structure=result.structure,
        verdict=result.verdict,
        span=dimension("span"),
        rise=dimension("rise"),
        **totals,
        utilisation=result.governing.utilisation if result.governing else None,
        objective=result.objective,
        search=result.search.model_copy(update={"history": []}) if result.search else None,
        notes=[*result.reasons, *result.warnings],
        input_hash=result.provenance.input_hash,
    )


def _warnings(results: Sequence[DesignResult], designs: list[Candidate], currencies: set[str]) -> list[str]:
    spans = [design.span for design in designs if design.span]
    warnings = []
    if spans and not math.isclose(min(spans), max(spans), rel_tol=0.005):
        warnings.append(f"The spans differ, from {min(spans):g} to {max(spans):g} m.")
    if len(currencies) > 1:
        warnings.append(f"The costs are in different currencies ({', '.join(sorted(currencies))}) and are not ranked.")
    for result, design in zip(results, designs, strict=True):
        if not design.sound:
            warnings.append(f"{design.name} does not pass its checks and is not ranked.")
        if design.cost is None:
            warnings.append(f"{design.name} has no cost. Give its prices in [prices].")
        elif not result.problem.get("prices"):
            warnings.append(f"{design.name} is costed at the default prices. Give yours in [prices].")
        if design.carbon is None:
            warnings.append(f"{design.name} has no embodied carbon. Give its factors in [carbon].")
    return warnings


def ranking(result: CompareResult) -> list[str]:
    return [f"Least {measure}: {name}." for measure, name in result.least.items()]


def table(result: CompareResult) -> Table:
    display = Display(result.report_units)

    def text(value: float | None, unit: str) -> str:
        return "not given" if value is None else display.quantity(value, unit)

    rows = [
        [
            design.name,
            design.structure,
            *(text(design.span, "m"), text(design.rise, "m")),
            *(text(design.cost, design.currency), text(design.mass, "kg"), text(design.carbon, "kg CO₂e")),
            "" if design.utilisation is None else utilisation(design.utilisation),
            design.verdict,
        ]
        for design in result.designs
    ]
    header = ["Design", "Type", "Span", "Rise", "Cost", "Mass", "Carbon", "Utilisation", "Verdict"]
    return Table(header, rows, tones=["plain" if design.sound else "bad" for design in result.designs])


def _bars(result: CompareResult, display: Display) -> Chart:
    designs = result.designs
    currencies = {design.currency for design in designs if design.cost is not None}
    units = ({"cost": currencies.pop()} if len(currencies) == 1 else {}) | {"mass": "kg", "carbon": "kg CO₂e"}
    figure, axes = new_figure(1, len(units), height=1.1 + 0.45 * len(designs), sharey=True)
    for axis, (measure, unit) in zip(axes, units.items(), strict=True):
        values = [getattr(design, measure) for design in designs]
        lengths = [display.convert(value or 0, unit) for value in values]
        bars = axis.barh(range(len(designs)), lengths, color=[BLUE if design.sound else RED for design in designs])
        labels = ["not given" if value is None else display.number(value, unit) for value in values]
        axis.bar_label(bars, labels, padding=3, fontsize=8)
        axis.set(xlim=(0, 1.35 * max(lengths) or 1), xticks=[], xlabel=literal(f"{measure}, {display.unit(unit)}"))
        axis.grid(False)
    axes[0].set_yticks(range(len(designs)), [literal(design.name[:40]) for design in designs])
    axes[0].invert_yaxis()
    return Chart(figure, "Cost, mass and embodied carbon. A red bar marks a design that does not pass.")
