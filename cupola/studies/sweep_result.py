"""The result of a sweep, put together from the outcomes of its points."""

import contextlib
import itertools
import math
from collections.abc import Iterable
from typing import Any

from cupola.exports.result_units import UNITS, titled
from cupola.exports.spreadsheets import Sheet, csv_text
from cupola.reports.document import Document
from cupola.results.saving import Files, Saveable
from cupola.studies.paths import split
from cupola.studies.plan import USUAL_OUTPUTS, Sweep
from cupola.studies.sweep_report import charts_png, document
from cupola.studies.table import Cell, Finding, Outcome, Point, SweepTable, is_number
from domemodel.common import ProblemBase
from domemodel.errors import InputError
from domemodel.results import provenance
from domemodel.units import DIMENSIONS, parse_quantity


class SweepResult(SweepTable, Saveable):
    """What `sweep` returns."""

    def _sheets(self) -> dict[str, Sheet]:
        header = [
            *(titled(title, self.units[title]) for title in self.inputs),
            "verdict",
            *(titled(title, self.units[title]) for title in self.outputs),
            *(titled(f"published {title}", self.units[title]) for title in self._published),
            *("utilisation", "governing check", "message"),
        ]
        published = self._published
        rows = (
            [
                *map(point.inputs.get, self.inputs),
                point.verdict,
                *map(point.outputs.get, self.outputs),
                *map(point.published.get, published),
                *(point.utilisation, point.governing, point.message),
            ]
            for point in self.points
        )
        return {"sweep": (header, rows)}

    def _document(self) -> Document:
        return document(self)

    def _own_files(self) -> Files:
        return {"sweep.csv": csv_text(*self._sheets()["sweep"]), "charts.png": charts_png(self)}


def assemble(sweep: Sweep, sample: ProblemBase, outcomes: Iterable[Outcome], reused: int) -> SweepResult:
    """`sample` is the problem of any valid point."""
    plan = sweep.plan
    axes = [list(dict.fromkeys(key for setting in axis for key in setting.values)) for axis in sweep.axes]
    known = {tuple(split(entry.key.lower())): entry.unit for entry in sample.entries()}
    units = {key: known.get(_quantity_path(key), "") for axis in axes for key in axis}
    points = [
        Point.model_construct(
            **dict(outcome),
            inputs={key: _bare(setting.values.get(key), unit) for key, unit in units.items()},
            published=setting.published,
        )
        for setting, outcome in zip(sweep.settings(), outcomes, strict=True)
    ]
    usual = plan.command != "analyse" or not plan.outputs
    outputs = {
        title: path
        for title, path in (USUAL_OUTPUTS | plan.outputs).items()
        if title in (*plan.outputs, plan.against)
        or any(title in point.published for point in points)
        or (usual and f"structure.{title.replace(' ', '.')}" not in units and any(p.outputs.get(title) for p in points))
    }
    result = SweepResult(
        name=sample.name,
        command=plan.command,
        method=plan.method,
        report_units=sample.report.units,
        inputs=list(units),
        outputs=list(outputs),
        chosen_outputs=list(plan.outputs),
        units=units | {title: _output_unit(path, points) for title, path in outputs.items()},
        against=plan.against or axes[-1][0],
        series_keys=[key for axis in axes[:-1] for key in _telling_keys(axis, points)],
        points=points,
        reused=reused,
        provenance=provenance(sample, plan.seed),
    )
    return result.model_copy(update={"findings": _findings(result)})


def _quantity_path(key: str) -> tuple[str, ...]:
    parts = split(key.lower())
    return tuple(parts[:-1] if parts[-1:] in (["min"], ["max"], ["step"]) else parts)


def _telling_keys(axis: list[str], points: list[Point]) -> list[str]:
    """Of keys that change together, the first alone if it tells the settings apart."""
    settings = {tuple(point.inputs[key] for key in axis) for point in points}
    return axis[:1] if len({setting[0] for setting in settings}) == len(settings) else axis


def _bare(value: Any, unit: str) -> Cell:
    if isinstance(value, dict):
        return ", ".join(f"{key} {_bare(item, unit)}" for key, item in value.items())
    dimension = next((name for name, kind in DIMENSIONS.items() if kind.bare == unit), None)
    if dimension and isinstance(value, str):
        with contextlib.suppress(InputError):
            return float(f"{parse_quantity(value, dimension) / DIMENSIONS[dimension].scale:.12g}")
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    return value if isinstance(value, Cell) else str(value)[:200]


def _output_unit(expression: str, points: list[Point]) -> str:
    def unit(path: str) -> str:
        parts = split(path.lower())
        if "cost" in parts or "price" in parts:
            return ", ".join(dict.fromkeys(point.currency for point in points if point.currency))
        if parts[:1] == ["objective"]:
            return next((point.objective.unit for point in points if point.objective), "")
        if "groups" in parts and "area" in parts:
            return UNITS["areas"]
        return next((UNITS[part] for part in reversed(parts) if part in UNITS), "")

    above, slash, below = expression.partition(" / ")
    if not slash or not unit(below):
        return unit(above)
    return "" if unit(above) == unit(below) else f"{unit(above) or 1}/{unit(below)}"


def _findings(result: SweepResult) -> list[Finding]:
    findings = []
    for label, points in result._series().items():
        placed = sorted((p for p in points if is_number(p.value(result.against))), key=lambda p: _at(p, result.against))
        sound = [(p, p.objective) for p in placed if p.objective and p.verdict in ("confirmed", "unchecked")]
        if result.command != "analyse" and len(sound) > 1 and result.against != "structure.span":
            best, objective = min(sound, key=lambda pair: pair[1].value)
            at = _at(best, result.against)
            findings.append(Finding(kind="least", output=objective.name, at=at, value=objective.value, series=label))
        for title in result.chosen_outputs:
            for pair in itertools.pairwise(placed):
                if all(is_number(point.value(title)) for point in pair):
                    (x0, y0), (x1, y1) = ((_at(point, result.against), _at(point, title)) for point in pair)
                    if y0 < 0 <= y1 or y0 > 0 >= y1:
                        at = x0 + (x1 - x0) * y0 / (y0 - y1)
                        findings.append(Finding(kind="zero", output=title, at=at, value=0, series=label))
    return findings


def _at(point: Point, title: str) -> float:
    return float(point.value(title) or 0)
