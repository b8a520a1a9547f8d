"""A result in a few lines, for the terminal."""

from collections.abc import Iterator, Sequence
from functools import singledispatch
from pathlib import Path

from cupola.cli import shell_summary, truss_summary
from cupola.cli.text_tables import MOST_ROWS, aligned
from cupola.reports.display import Display, number, percent, utilisation
from cupola.reports.document import Table
from cupola.results.design import DesignResult
from cupola.results.saving import Saveable
from cupola.results.shell import ShellResult
from cupola.results.suite import SuiteResult
from cupola.results.truss import TrussResult
from cupola.studies import compare, sweep_report
from cupola.studies.compare import CompareResult
from cupola.studies.sweep_result import SweepResult

MOST_CHECKS, MOST_SWEEP_NOTES = 5, 5


def warnings(result: Saveable) -> list[str]:
    if isinstance(result, SweepResult):
        return sweep_report.point_notes(result, MOST_SWEEP_NOTES)
    display = Display(getattr(result, "_report_units", "SI"))
    return [display.prose(line) for line in getattr(result, "warnings", [])]


def text(result: Saveable, paths: Sequence[Path], forces: bool) -> str:
    """With `forces`, a design's summary has a table of the extreme forces of each case."""
    lines = list(_lines(result, forces))
    if paths:
        lines += ["", f"Wrote {paths[0].parent}/: {', '.join(path.name for path in paths)}"]
    return "\n".join(lines)


@singledispatch
def _lines(result: Saveable, forces: bool) -> Iterator[str]:
    raise TypeError(f"{type(result).__name__} has no summary.")


@_lines.register
def _shell(result: ShellResult, forces: bool) -> Iterator[str]:
    display = Display(result._report_units)
    yield from _heading(result, list(shell_summary.facts(result.design, display)), display)
    if forces:
        yield from ("", *aligned(shell_summary.forces(result, display)))
    yield from _highest_checks(result, display)


@_lines.register
def _truss(result: TrussResult, forces: bool) -> Iterator[str]:
    display = Display(result._report_units)
    yield from _heading(result, list(truss_summary.facts(result.design, display)), display)
    yield from ("", *truss_summary.group_lines(result.design.groups, display))
    if forces:
        yield from ("", *aligned(truss_summary.forces(result, display)))
    yield from _highest_checks(result, display)


def _heading(result: DesignResult, facts: list[tuple[str, str]], display: Display) -> Iterator[str]:
    yield f"{result.name}: {result.verdict}"
    yield from map(display.prose, result.reasons)
    yield from (f"  {name:10} {value}" for name, value in (*facts, *_totals(result, display)))


def _highest_checks(result: DesignResult, display: Display) -> Iterator[str]:
    rows = [
        [check.title, utilisation(check.utilisation), "pass" if check.passes else "FAIL", display.prose(check.location)]
        for check in sorted(result.checks, key=lambda check: -check.utilisation)[:MOST_CHECKS]
    ]
    if rows:
        yield from ("", *aligned(Table([f"Highest of {len(result.checks)} checks", "Use", "", "Place"], rows)))


def _totals(result: DesignResult, display: Display) -> Iterator[tuple[str, str]]:
    if totals := result.totals:
        measures = (("Cost", totals.cost, totals.currency), ("Mass", totals.mass, "kg"))
        for name, value, unit in (*measures, ("Carbon", totals.carbon, "kg CO₂e")):
            if value is not None:
                yield name, display.quantity(value, unit)
    if search := result.search:
        proof = ", proved optimal" * search.proved_optimal
        yield "Search", f"{search.method}, {search.evaluations:,} design{'s' * (search.evaluations != 1)} tried{proof}"
    if result.frequencies:
        yield "Frequency", f"{number(result.frequencies[0], 3)} Hz in the lowest mode"
    if result.comparison:
        worst = max(result.comparison, key=lambda row: abs(row.deviation))
        error = max(row.mesh_error for row in result.comparison)
        gap = f"differs by at most {percent(abs(worst.deviation))} ({worst.quantity})"
        agreement = "agrees to 9 digits" if abs(worst.deviation) < 1e-9 else gap
        yield "FE", agreement + f", mesh error {percent(error)}" * bool(error)


@_lines.register
def _sweep(result: SweepResult, forces: bool) -> Iterator[str]:
    yield f"{result.name}: {sweep_report.counts(result)}" + f" ({result.reused} done earlier)" * bool(result.reused)
    table = sweep_report.table(result, MOST_ROWS)
    yield from ("", *aligned(table), *filter(None, [table.caption]))
    if result.findings:
        yield from ("", *(sweep_report.sentence(result, finding) for finding in result.findings[:MOST_ROWS]))


@_lines.register
def _compare(result: CompareResult, forces: bool) -> Iterator[str]:
    yield from (*aligned(compare.table(result)), "", *compare.ranking(result))


@_lines.register
def _verify(result: SuiteResult, forces: bool) -> Iterator[str]:
    failed = [case.name for case in result.cases if not case.passed]
    yield f"{result.name}: " + (f"failures in {', '.join(failed)}" if failed else "no row fails")
    sources = result.counts_by_source | {"All": result.counts}
    rows = [[source, *map(str, counts.values())] for source, counts in sources.items()]
    yield from ("", *aligned(Table(["Source", *result.counts], rows)))
