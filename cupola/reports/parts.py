"""The parts that the reports of shells and trusses share."""

from collections.abc import Sequence
from typing import Any, Protocol

from cupola.reports.charts import RED, literal, new_figure
from cupola.reports.display import Display, percent, utilisation
from cupola.reports.document import Banner, Block, Chart, Facts, Section, Table, Tone
from domemodel.common import ProblemBase
from domemodel.results import Comparison, Provenance, Result, Search

_VERDICTS: dict[str, tuple[str, Tone]] = {
    "confirmed": ("Every design check passes again with the finite-element forces.", "good"),
    "not-confirmed": ("Do not build this design.", "bad"),
    "infeasible": ("No design within the bounds passes every check.", "bad"),
    "unchecked": ("This design has not been confirmed by finite elements.", "warn"),
}


class Stamped(Protocol):
    provenance: Provenance


def verdict_blocks(result: Result, display: Display) -> list[Block]:
    sentence, tone = _VERDICTS[result.verdict]
    lines = [sentence, *result.reasons, *result.missing]
    if worst := result.governing:
        lines.append(f"Highest utilisation: {utilisation(worst.utilisation)}, {worst.title}; {worst.location}.")
    blocks: list[Block] = [Banner(f"Verdict: {result.verdict}", list(map(display.prose, lines)), tone)]
    warnings = list(map(display.prose, result.warnings))
    return [*blocks, Banner("Warnings", warnings, "warn")] if warnings else blocks


def comparison_table(comparison: Sequence[Comparison], display: Display, caption: str = "") -> Table:
    rows = [
        [
            row.case,
            f"{row.quantity}, {display.unit(row.unit)}" if row.unit else row.quantity,
            display.number(row.fast, row.unit),
            display.number(row.fe, row.unit),
            *(percent(share, row.tolerance) for share in (row.deviation, row.tolerance, row.mesh_error)),
            "yes" if row.agrees else "NO",
        ]
        for row in comparison
    ]
    header = ["Case", "Quantity", "Fast", "FE", "Deviation", "Tolerance", "Mesh error", "Agrees"]
    return Table(header, rows, caption, ["plain" if row.agrees else "warn" for row in comparison])


def _entry_text(value: Any, unit: str, display: Display) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} {_entry_text(item, unit, display)}" for key, item in value.items())
    if isinstance(value, list):
        nested = any(isinstance(item, list) for item in value)
        short = len(value) <= 12 and not nested
        return ", ".join(_entry_text(item, unit, display) for item in value) if short else f"{len(value)} entries"
    if isinstance(value, bool):
        return str(value).lower()
    if unit == "m" and isinstance(value, int | float) and 0 < value < 1:
        value, unit = value * 1e3, "mm"
    return display.quantity(value, unit, 6) if isinstance(value, int | float) else str(value)


def inputs_table(problem: ProblemBase, display: Display, leave_out: tuple[str, ...] = ()) -> Table:
    """Every key with its value. Defaults whose keys start with one of `leave_out` do not bear on this design."""
    rows = [
        [entry.key, _entry_text(entry.value, entry.unit, display), "default" if entry.is_default else "given"]
        for entry in problem.entries()
        if not (entry.is_default and entry.key.startswith(leave_out))
    ]
    return Table(["Key", "Value", "Source"], rows, "Inputs and defaults")


def neighbours_chart(search: Search, label: str, unit: str, display: Display) -> list[Block]:
    """How the objective moves as each variable leaves the optimum."""
    names = list(dict.fromkeys(point.variable for point in search.neighbours))
    if not names:
        return []
    figure, axes = new_figure(1, len(names), height=2.6, sharey=True)
    for axis, name in zip(axes, names, strict=True):
        points = sorted((point for point in search.neighbours if point.variable == name), key=lambda p: p.value)
        x = [display.convert(point.value, point.unit) for point in points]
        y = [float("nan") if point.objective is None else display.convert(point.objective, unit) for point in points]
        axis.plot(x, y, marker="o", markersize=3)
        blocked = [at for at, point in zip(x, points, strict=True) if point.objective is None]
        axis.plot(blocked, [0.04] * len(blocked), "x", color=RED, transform=axis.get_xaxis_transform())
        axis.set_xlabel(f"{name}, {display.unit(points[0].unit)}".rstrip(", "))
    axes[0].set_ylabel(literal(f"{label}, {display.unit(unit)}"))
    return [Chart(figure, f"The {label} as one variable leaves the optimum. A cross marks a design that fails.")]


def provenance_section(result: Stamped) -> Section:
    source = result.provenance
    seed = [] if source.seed is None else [("Seed", str(source.seed))]
    return Section("Provenance", [Facts([("Input SHA-256", source.input_hash), *seed, *source.versions.items()])])
