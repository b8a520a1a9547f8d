"""The verification report."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from cupola.reports.charts import GREY, literal, new_figure
from cupola.reports.display import number, percent
from cupola.reports.document import Banner, Block, Bullets, Chart, Document, Facts, Paragraph, Section, Table, Tone
from verification.suite.case import CaseResult, Plot, SuiteResult, count
from verification.suite.rows import STATUSES, Row, Status

OPEN_ROWS = 30
"""A longer table starts folded, unless it holds a failure."""
_TONES: dict[str, Tone] = {"pass": "plain", "fail": "bad", "source-error": "warn", "not-comparable": "plain"}
_STYLES: dict[str, dict[str, Any]] = {
    "line": {"linewidth": 1.6},
    "dashed": {"linewidth": 1.4, "linestyle": "--"},
    "points": {"linestyle": "none", "marker": "o", "markersize": 4, "markerfacecolor": "none"},
    "outline": {"linewidth": 0.8, "color": GREY},
}
_KEY = (
    ("pass", "Each path that is judged lies within its tolerance of the reference, and so does the mesh error."),
    ("source-error", "The printed value is wrong, for the reason given, and the paths agree on the corrected one."),
    ("not-comparable", "The printed value cannot judge the product, for the reason given. Its deviation is shown."),
    ("fail", "Anything else."),
    ("Deviation", "From the corrected value, or else the published one, or else FE. In brackets if not judged."),
    ("Share of", "What deviations and tolerances are a share of, where that is not the reference: mostly a peak."),
    ("Mesh error", "The Grid Convergence Index of three meshes."),
)


def document(result: SuiteResult) -> Document:
    sources = [
        Section(source, [_case_section(case) for case in result.cases if case.source == source])
        for source in result.counts_by_source
    ]
    blocks: list[Block] = [_verdict(result), Section("Summary", list(_summary(result))), *sources]
    versions = Section("Versions", [Facts(list(result.versions.items()))])
    return Document(result.name, "Reference values against the fast solvers and finite elements", [*blocks, versions])


def _verdict(result: SuiteResult) -> Banner:
    counts = result.counts
    tally = ", ".join(f"{counts[status]:,} {status}" for status in STATUSES)
    lines = [f"{sum(counts.values()):,} rows in {len(result.cases)} case{'s' * (len(result.cases) != 1)}: {tally}."]
    if result.passed:
        return Banner("No row fails", lines, "good")
    failed = ", ".join(case.name for case in result.cases if not case.passed)
    return Banner("Verification fails", [*lines, f"Failures are in: {failed}."], "bad")


def _reasons(result: SuiteResult, status: Status) -> list[list[str]]:
    found = Counter((case.source, row.reason) for case in result.cases for row in case.rows if row.status == status)
    return [[source, reason, str(rows)] for (source, reason), rows in found.items()]


def _summary(result: SuiteResult) -> Iterator[Block]:
    def tally(first: str, lines: list[tuple[str, dict[Any, int]]], caption: str, folded: bool = False) -> Table:
        rows = [[label, *(f"{counts[status]:,}" for status in STATUSES)] for label, counts in lines]
        return Table([first, *STATUSES], rows, caption, ["bad" if c["fail"] else "plain" for _, c in lines], folded)

    yield tally("Source", [*result.counts_by_source.items(), ("All", result.counts)], "Rows by source and status")
    errors, unjudged = _reasons(result, "source-error"), _reasons(result, "not-comparable")
    if errors:
        yield Table(["Source", "Error", "Rows"], errors, "Errors found in the sources")
    if unjudged:
        yield Table(["Source", "Reason", "Rows"], unjudged, "What cannot be compared")
    yield Table(["Term", "Meaning"], _KEY, "How to read a row")
    if len(result.cases) > 1:
        lines = [(f"{case.name}: {case.title}", count([case])) for case in result.cases]
        yield tally("Case", lines, "Rows by case", folded=result.passed)


def _case_section(case: CaseResult) -> Section:
    cited = (re.match(r"(Tables?|Section|Appendix|Equation) [^,]+", row.table) for row in case.rows)
    source = ", ".join([case.source, *dict.fromkeys(match[0] for match in cited if match)])
    facts = [
        ("Case", case.name),
        ("Rows", ", ".join(f"{rows} {status}" for status, rows in count([case]).items() if rows)),
    ]
    errors = [row.mesh_error for row in case.rows if row.mesh_error is not None]
    facts += [("Greatest mesh error", percent(max(errors)))] if errors else []
    notes = {reason: k + 1 for k, reason in enumerate(dict.fromkeys(row.reason for row in case.rows if row.reason))}
    blocks: list[Block] = [Paragraph(case.statement), Bullets([f"Source: {source}.", f"Tolerance: {case.tolerance}"])]
    blocks.append(Facts(facts))
    width = 2 if len(case.plots) == 4 else 3
    blocks += [_chart(case.plots[start : start + width]) for start in range(0, len(case.plots), width)]
    blocks += [Table(grid.header, grid.rows, grid.caption, folded=len(grid.rows) > OPEN_ROWS) for grid in case.grids]
    for table in dict.fromkeys(row.table for row in case.rows):
        blocks.append(_rows_table([row for row in case.rows if row.table == table], table or "Results", notes))
    blocks += [Bullets([f"Note {k}: {reason}" for reason, k in notes.items()])] if notes else []
    return Section(case.title, blocks)


def _rows_table(rows: Sequence[Row], caption: str, notes: dict[str, int]) -> Table:
    def values(key: str) -> list[str]:
        """No value shows digits beyond the fifth of its row's scale."""
        amounts = [(getattr(row, key), 4 - math.floor(math.log10(row.scale))) for row in rows]
        return ["" if amount is None else number(round(amount, max(places, 0)), 5) for amount, places in amounts]

    def deviation(share: float | None, tolerance: float | None) -> str:
        return "" if share is None else percent(share) if tolerance is not None else f"({percent(share)})"

    def allowed(row: Row) -> str:
        limits = dict.fromkeys(percent(limit) for limit in (row.fast_tolerance, row.fe_tolerance) if limit is not None)
        return " / ".join(limits) + (f" ({row.bound})" if row.bound != "equal" else "")

    def scale(row: Row) -> str:
        reference = next((each for each in (row.corrected, row.published, row.fe) if each is not None), 0)
        return "" if row.scale == abs(reference) else number(row.scale)

    columns = {
        "Quantity": [f"{row.quantity}, {row.unit}" if row.unit else row.quantity for row in rows],
        "Published": values("published"),
        "Corrected": values("corrected"),
        "Fast": values("fast"),
        "Fast deviation": [deviation(row.fast_deviation, row.fast_tolerance) for row in rows],
        "FE": values("fe"),
        "FE deviation": [deviation(row.fe_deviation, row.fe_tolerance) for row in rows],
        "Share of": [scale(row) for row in rows],
        "Tolerance": [allowed(row) for row in rows],
        "Mesh error": ["" if row.mesh_error is None else percent(row.mesh_error) for row in rows],
        "Status": [row.status + (f" (note {notes[row.reason]})" if row.reason else "") for row in rows],
    }
    columns = {title: cells for title, cells in columns.items() if any(cells)}
    folded = len(rows) > OPEN_ROWS and all(row.status != "fail" for row in rows)
    tones = [_TONES[row.status] for row in rows]
    return Table(list(columns), list(zip(*columns.values(), strict=True)), caption, tones, folded)


def _chart(plots: Sequence[Plot]) -> Chart:
    figure, axes = new_figure(1, len(plots), height=2.8)
    for axis, plot in zip(axes, plots, strict=True):
        for line in plot.series:
            x, y = ([float("nan") if value is None else value for value in values] for values in (line.x, line.y))
            axis.plot(x, y, label=literal(line.label), **_STYLES[line.style])
        axis.set_title(literal(plot.title), fontsize=9)
        axis.set_xlabel(literal(plot.x_label), fontsize=8)
        axis.set_ylabel(literal(plot.y_label), fontsize=8)
        if not (plot.x_label or plot.y_label):
            axis.set_axis_off()
        if plot.to_scale:
            axis.set_aspect("equal", adjustable="datalim")
        if plot.logarithmic:
            axis.set_yscale("log")
            axis.minorticks_off()
        if any(line.label for line in plot.series):
            axis.legend(fontsize=7, edgecolor="none", framealpha=0.85)
    return Chart(figure, "; ".join(plot.title for plot in plots) + ".")
