"""A truss's own lines in the terminal's summary."""

from collections.abc import Iterator, Sequence

from cupola.cli.text_tables import aligned, case_table
from cupola.reports.display import Display, utilisation
from cupola.reports.document import Table
from domemodel.truss.results import Group, TrussDesign, TrussResult

MOST_GROUPS = 12


def facts(design: TrussDesign, display: Display) -> Iterator[tuple[str, str]]:
    sizes = f"span {display.quantity(design.span, 'm')}, rise {display.quantity(design.rise, 'm')}"
    yield "Truss", f"{sizes}, {sum(group.members for group in design.groups):,} members"


def group_lines(groups: Sequence[Group], display: Display) -> Iterator[str]:
    rows = [
        [str(n), group.section or display.quantity(group.area * 1e6, "mm²"), str(group.members)]
        + [utilisation(group.utilisation), group.check]
        for n, group in enumerate(groups[:MOST_GROUPS], 1)
    ]
    yield from aligned(Table(["Group", "Section", "Members", "Use", "Governed by"], rows))
    if len(groups) > MOST_GROUPS:
        yield f"The report and --json have all {len(groups)} groups."


def forces(result: TrussResult, display: Display) -> Table:
    cases = {
        case: [min(f.axial), max(f.axial), 1e3 * max(abs(part) for joint in f.displacements for part in joint)]
        for case, f in result.forces.items()
    }
    return case_table(cases, [("min axial", "kN"), ("max axial", "kN"), ("displacement", "mm")], display)
