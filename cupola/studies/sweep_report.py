"""The report of a sweep: what it finds, charts and the table."""

import math
from collections import Counter
from typing import TYPE_CHECKING, Any

from cupola.reports.charts import GREY, RED, figure_bytes, literal, new_figure
from cupola.reports.display import Display, utilisation
from cupola.reports.document import Banner, Block, Bullets, Chart, Document, Section, Table
from cupola.reports.parts import provenance_section
from cupola.studies.table import Cell, Finding, Point, SweepTable, is_number
from domemodel.utilisation import PASS_LIMIT

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_ROWS, MOST_CURVES, MOST_PANELS = 1000, 12, 12
_DONE = {"analyse": "analysed", "optimise": "optimised by the fast path", "run": "optimised and checked by FE"}


def document(result: SweepTable) -> Document:
    blocks: list[Block] = [Banner(counts(result), _remarks(result), "bad" if result.exit_status else "plain")]
    if result.findings:
        blocks.append(Section("Findings", [Bullets([sentence(result, finding) for finding in result.findings[:50]])]))
    caption = "A cross marks a design that fails a check or is not confirmed."
    if len(result._series()) > MOST_CURVES:
        caption += f" Only the first {MOST_CURVES} curves are drawn."
    blocks += [Section("Charts", [Chart(charts(result), caption)]), Section("Points", [table(result, MOST_ROWS)])]
    if notes := point_notes(result):
        blocks.append(Section("Notes on points", [Bullets(notes)]))
    subtitle = f"Sweep: each point {_DONE[result.command]}" + (f", method {result.method}" if result.method else "")
    return Document(result.name, subtitle, [*blocks, provenance_section(result)])


def _sound(point: Point) -> bool:
    return point.verdict in ("confirmed", "unchecked") and (point.utilisation or 0) <= PASS_LIMIT


def counts(result: SweepTable) -> str:
    tally = Counter(point.verdict for point in result.points)
    return f"{len(result.points)} points: " + ", ".join(f"{count} {verdict}" for verdict, count in tally.items())


def _remarks(result: SweepTable) -> list[str]:
    unchecked = any(point.verdict == "unchecked" for point in result.points)
    return [*result.missing, *["An unchecked design has not been confirmed by finite elements."] * unchecked]


def point_notes(result: SweepTable, most: int = 50) -> list[str]:
    """Each reason and warning once, with the points that it concerns."""
    numbers: dict[str, list[int]] = {}
    for pick in (lambda point: [point.message], lambda point: point.warnings):
        for number, point in enumerate(result.points, 1):
            for line in filter(None, pick(point)):
                numbers.setdefault(line, []).append(number)
    notes = []
    for line, which in list(numbers.items())[:most]:
        listed = ", ".join(map(str, which[:10])) + (f" and {len(which) - 10} more" if len(which) > 10 else "")
        label = "All points" if len(which) == len(result.points) else f"Point{'s' * (len(which) > 1)} {listed}"
        notes.append(f"{label}: {Display(result.report_units).prose(line)}")
    return notes + [f"{len(numbers) - most} more notes are in result.json."] * (len(numbers) > most)


def sentence(result: SweepTable, finding: Finding) -> str:
    display = Display(result.report_units)
    where = f"{_short(result.against)} = {display.quantity(finding.at, result.units[result.against], 3)}"
    series = f" for {finding.series}" if finding.series else ""
    if finding.kind == "zero":
        return f"{finding.output} crosses zero at {where}{series}."
    least = display.quantity(finding.value, result.units.get(finding.output, ""))
    return f"The least {finding.output}{series} is {least}, at {where}."


def _short(title: str) -> str:
    return title.removeprefix("structure.")


def _label(result: SweepTable, title: str) -> str:
    unit = Display(result.report_units).unit(result.units.get(title, ""))
    return f"{_short(title)}, {unit}" if unit else _short(title)


def table(result: SweepTable, most: int) -> Table:
    display, published = Display(result.report_units), result._published
    titles = [*result.inputs, *result.outputs]

    def text(cell: Any, title: str) -> str:
        return display.number(cell, result.units[title]) if is_number(cell) else "" if cell is None else str(cell)

    rows = [
        [
            str(number),
            *(text(point.value(title), title) for title in titles),
            *(text(point.published.get(title), title) for title in published),
            "" if point.utilisation is None else utilisation(point.utilisation),
            point.verdict,
        ]
        for number, point in enumerate(result.points[:most], 1)
    ]
    header = ["Point", *(_label(result, title) for title in titles)]
    header += [*(f"published {_label(result, title)}" for title in published), "utilisation", "verdict"]
    caption = f"The first {most} points. sweep.csv has them all." if len(result.points) > most else ""
    return Table(header, rows, caption, ["plain" if _sound(p) else "bad" for p in result.points[:most]])


def _charted(result: SweepTable) -> list[str]:
    """The outputs that were asked for or published, and for a search the others that change."""

    def changes(title: str) -> bool:
        return len({cell for cell in result.column(title) if is_number(cell)}) > 1

    wanted = [title for title in (*result.chosen_outputs, *result._published) if title != result.against]
    others = [] if wanted and result.command == "analyse" else filter(changes, [*result.outputs, "utilisation"])
    titles = [title for title in dict.fromkeys([*wanted, *others]) if title != result.against]
    return [title for title in titles if any(map(is_number, result.column(title)))][:MOST_PANELS] or ["utilisation"]


def charts(result: SweepTable) -> "Figure":
    titles = _charted(result)
    across = 1 if len(titles) == 1 else 2
    down = math.ceil(len(titles) / across)
    figure, axes = new_figure(down, across, height=0.4 + (3.4 if across == 1 else 2.5) * down)
    for axis, title in zip(axes, titles, strict=False):
        _panel(axis, result, title)
    for axis in axes[len(titles) :]:
        axis.set_visible(False)
    legend = {
        label: line for axis in axes for line, label in zip(*axis.get_legend_handles_labels(), strict=True) if label
    }
    if legend:
        figure.legend(legend.values(), legend, loc="outside upper center", ncols=3, fontsize=8, frameon=False)
    return figure


def _panel(axis: Any, result: SweepTable, title: str) -> None:
    display = Display(result.report_units)
    placed = [point.value(result.against) for point in result.points if point.verdict != "error"]
    numeric = all(is_number(cell) for cell in placed if cell is not None)

    def shown(cell: Cell, column: str) -> float:
        return display.convert(cell, result.units.get(column, "")) if is_number(cell) else math.nan

    def x(point: Point) -> Any:
        cell = point.value(result.against)
        return shown(cell, result.against) if numeric else literal(str(cell))

    own = "Cupola" if result._published else ""
    for number, (label, series) in enumerate(list(result._series().items())[:MOST_CURVES]):
        points = sorted((p for p in series if not math.isnan(x(p))), key=x) if numeric else series
        style = "o" if not numeric else "o" * (len(points) < 60) + ("-" if number < 6 else "--")
        y = [shown(point.value(title), title) for point in points]
        axis.plot([x(point) for point in points], y, style, markersize=3, label=literal(label) or own)
        if failed := [(x(p), value) for p, value in zip(points, y, strict=True) if not _sound(p)]:
            axis.plot(*zip(*failed, strict=True), "x", color=RED, markersize=8)
        if published := [(x(p), shown(p.published[title], title)) for p in points if title in p.published]:
            axis.plot(*zip(*published, strict=True), "s:", color=GREY, fillstyle="none", label="published")
    for finding in result.findings:
        if finding.kind == "zero" and finding.output == title:
            axis.axhline(0, color=GREY, linewidth=0.6)
            axis.axvline(shown(finding.at, result.against), color=GREY, linewidth=0.6, linestyle="--")
    axis.set_xlabel(literal(_label(result, result.against)))
    axis.set_ylabel(literal(_label(result, title)))


def charts_png(result: SweepTable) -> bytes:
    return figure_bytes(charts(result), "png")
