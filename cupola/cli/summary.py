"""A result in a few lines, for the terminal."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from cupola.reports.display import Display, percent, utilisation
from cupola.reports.document import Table
from cupola.results.shell import ShellResult

MOST_ROWS, MOST_CHECKS, MOST_GROUPS = 40, 5, 12


def warnings(result: Any) -> list[str]:
    if getattr(result, "kind", None) == "sweep":
        from cupola.studies.sweep_report import point_notes

        return point_notes(result, 5)
    display = Display(getattr(result, "_report_units", "SI"))
    return [display.prose(line) for line in getattr(result, "warnings", [])]


def text(result: Any, paths: Sequence[Path], forces: bool) -> str:
    study = _STUDIES.get(getattr(result, "kind", ""))
    lines = list(study(result) if study else _design(result, forces))
    if paths:
        lines += ["", f"Wrote {paths[0].parent}/: {', '.join(path.name for path in paths)}"]
    return "\n".join(lines)


def _columns(table: Table) -> Iterator[str]:
    rows = [[" ".join(cell.split()) for cell in row] for row in (table.header, *table.rows)]
    sizes, numeric = [max(map(len, cells)) for cells in zip(*rows, strict=True)], table.numeric
    for row in rows:
        cells = zip(row, sizes, numeric, strict=True)
        yield "  ".join(cell.rjust(size) if right else cell.ljust(size) for cell, size, right in cells).rstrip()


def _design(result: Any, forces: bool) -> Iterator[str]:
    display, is_shell = Display(result._report_units), isinstance(result, ShellResult)
    yield f"{result.name}: {result.verdict}"
    yield from map(display.prose, result.reasons)
    facts = [*(_shell if is_shell else _truss)(result.design, display), *_totals(result, display)]
    yield from (f"  {name:10} {value}" for name, value in facts)
    if not is_shell:
        yield from ("", *_groups(result.design.groups, display))
    if forces:
        yield from ("", *_columns((_shell_forces if is_shell else _truss_forces)(result, display)))
    worst = sorted(result.checks, key=lambda check: -check.utilisation)[:MOST_CHECKS]
    rows = [
        [c.name, utilisation(c.utilisation), "pass" if c.passes else "FAIL", display.prose(c.location)] for c in worst
    ]
    if rows:
        yield from ("", *_columns(Table([f"Highest of {len(result.checks)} checks", "Use", "", "Place"], rows)))


def _shell(design: Any, display: Display) -> Iterator[tuple[str, str]]:
    def small(length: float) -> str:
        return display.quantity(length * 1e3, "mm")

    sizes = f"span {display.quantity(design.span, 'm')}, rise {display.quantity(design.rise, 'm')}"
    yield "Shell", f"{sizes}, {small(design.thickness)} thick"
    if ring := design.ring:
        yield "Ring", f"{small(ring.width)} x {small(ring.depth)}, {ring.bar_count} bars of {small(ring.bar_diameter)}"


def _truss(design: Any, display: Display) -> Iterator[tuple[str, str]]:
    sizes = f"span {display.quantity(design.span, 'm')}, rise {display.quantity(design.rise, 'm')}"
    yield "Truss", f"{sizes}, {sum(group.members for group in design.groups):,} members"


def _totals(result: Any, display: Display) -> Iterator[tuple[str, str]]:
    if totals := result.totals:
        measures = (("Cost", totals.cost, totals.currency), ("Mass", totals.mass, "kg"))
        for name, value, unit in (*measures, ("Carbon", totals.carbon, "kg CO₂e")):
            if value is not None:
                yield name, display.quantity(value, unit)
    if search := result.search:
        proof = ", proved optimal" * search.proved_optimal
        yield "Search", f"{search.method}, {search.evaluations:,} design{'s' * (search.evaluations != 1)} tried{proof}"
    if result.comparison:
        worst = max(result.comparison, key=lambda row: abs(row.deviation))
        error = max(row.mesh_error for row in result.comparison)
        gap = f"differs by at most {percent(abs(worst.deviation))} ({worst.quantity})"
        verdict = "agrees to 9 digits" if abs(worst.deviation) < 1e-9 else gap
        yield "FE", verdict + f", mesh error {percent(error)}" * bool(error)


def _groups(groups: Sequence[Any], display: Display) -> Iterator[str]:
    rows = [
        [str(n), group.section or display.quantity(group.area * 1e6, "mm²"), str(group.members)]
        + [utilisation(group.utilisation), group.check]
        for n, group in enumerate(groups[:MOST_GROUPS], 1)
    ]
    yield from _columns(Table(["Group", "Section", "Members", "Use", "Governed by"], rows))
    if len(groups) > MOST_GROUPS:
        yield f"The report and --json have all {len(groups)} groups."


def _extremes(cases: dict[str, list[float]], titles: Sequence[tuple[str, str]], display: Display) -> Table:
    rows = [
        [case, *(display.number(round(value, 9), unit) for value, (_, unit) in zip(values, titles, strict=True))]
        for case, values in list(cases.items())[:MOST_ROWS]
    ]
    return Table(["Case", *(f"{title}, {display.unit(unit)}" for title, unit in titles)], rows)


def _shell_forces(result: Any, display: Display) -> Table:
    cases = {
        case: [min(f.N_phi), min(f.N_theta), max(f.N_theta), max(f.M_phi, key=abs), f.ring_force]
        for case, f in result.forces.items()
    }
    titles = [("min N_phi", "kN/m"), ("min N_theta", "kN/m"), ("max N_theta", "kN/m"), ("peak M_phi", "kNm/m")]
    return _extremes(cases, [*titles, ("ring", "kN")], display)


def _truss_forces(result: Any, display: Display) -> Table:
    cases = {
        case: [min(f.axial), max(f.axial), 1e3 * max(abs(part) for joint in f.displacements for part in joint)]
        for case, f in result.forces.items()
    }
    return _extremes(cases, [("min axial", "kN"), ("max axial", "kN"), ("displacement", "mm")], display)


def _sweep(result: Any) -> Iterator[str]:
    from cupola.studies import sweep_report

    yield f"{result.name}: {sweep_report.counts(result)}" + f" ({result.reused} done earlier)" * bool(result.reused)
    table = sweep_report.table(result, MOST_ROWS)
    yield from ("", *_columns(table), *filter(None, [table.caption]))
    if result.findings:
        yield from ("", *(sweep_report.sentence(result, finding) for finding in result.findings[:MOST_ROWS]))


def _compare(result: Any) -> Iterator[str]:
    from cupola.studies import compare

    yield from (*_columns(compare.table(result)), "", *compare.ranking(result))


def _verify(result: Any) -> Iterator[str]:
    failed = [case.name for case in result.cases if not case.passed]
    yield f"{result.name}: " + (f"failures in {', '.join(failed)}" if failed else "no row fails")
    sources = result.counts_by_source | {"All": result.counts}
    rows = [[source, *map(str, counts.values())] for source, counts in sources.items()]
    yield from ("", *_columns(Table(["Source", *result.counts], rows)))


_STUDIES = {"sweep": _sweep, "compare": _compare, "verify": _verify}
