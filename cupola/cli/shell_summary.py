"""A shell's own lines in the terminal's summary."""

from collections.abc import Iterator

from cupola.cli.text_tables import case_table
from cupola.reports.display import Display
from cupola.reports.document import Table
from cupola.reports.shell.design import part_facts
from domemodel.shell.bars import us_size
from domemodel.shell.results import ShellDesign, ShellResult


def facts(design: ShellDesign, display: Display) -> Iterator[tuple[str, str]]:
    def small(length: float) -> str:
        return display.quantity(length * 1e3, "mm")

    sizes = f"span {display.quantity(design.span, 'm')}, rise {display.quantity(design.rise, 'm')}"
    yield "Shell", f"{sizes}, {small(design.thickness)} thick"
    if ring := design.ring:
        bar = us_size(ring.bar_diameter) or small(ring.bar_diameter)
        yield "Ring", f"{small(ring.width)} x {small(ring.depth)}, {ring.bar_count} bars of {bar}"
    yield from part_facts(design, display)


def forces(result: ShellResult, display: Display) -> Table:
    cases = {
        case: [min(f.N_phi), min(f.N_theta), max(f.N_theta), max(f.M_phi, key=abs), f.ring_force]
        for case, f in result.forces.items()
    }
    titles = [("min N_phi", "kN/m"), ("min N_theta", "kN/m"), ("max N_theta", "kN/m"), ("peak M_phi", "kNm/m")]
    return case_table(cases, [*titles, ("ring", "kN")], display)
