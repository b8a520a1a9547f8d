"""The section of a shell's report that says what to build."""

from collections.abc import Iterator

from cupola.reports.display import Display, number, percent
from cupola.reports.document import Block, Facts, Table
from cupola.reports.shell.drawing import LAYOUTS, section_chart
from cupola.reports.shell.section import bars_text, beam_text, strands_text
from domemodel.shell.results import ShellDesign, ShellResult, TendonDesign, Zone
from domemodel.shell.zones import ZONES


def part_facts(design: ShellDesign, display: Display) -> Iterator[tuple[str, str]]:
    """Of what the dome has besides its shell and its ring."""

    def small(length: float) -> str:
        return display.quantity(length * 1e3, "mm")

    if design.ring and design.ring.tendons:
        yield "Prestress", strands_text(design.ring, display)
    if taper := design.thickening:
        yield "Thickening", f"to {small(taper.thickness)} over {display.quantity(taper.length, 'm')}"
    if rim := design.rim:
        yield "Curb", f"{small(rim.width)} x {small(rim.depth)}, {beam_text(rim, display)}"
    if columns := design.columns:
        yield "Columns", f"{columns.count}, each {small(columns.width)} wide"
    if wall := design.wall:
        yield "Wall", f"{display.quantity(wall.height, 'm')} high, {small(wall.thickness)} thick, {wall.base} base"


def _facts(result: ShellResult, display: Display) -> Facts:
    design, ring, totals = result.design, result.design.ring, result.totals

    def small(length: float) -> str:
        return display.quantity(length * 1e3, "mm")

    facts = [("Span", display.quantity(design.span, "m")), ("Rise", display.quantity(design.rise, "m"))]
    facts += [("Thickness", small(design.thickness)), ("Edge angle", f"{design.edge_angle:.1f}°")]
    facts += [("Radius", display.quantity(design.radius, "m"))] if design.radius else []
    facts += [("Opening radius", display.quantity(design.opening_radius, "m"))] if design.opening_radius else []
    facts += [("Support", design.support), ("Cover", small(design.cover))]
    facts += [("Ring, width × depth", f"{small(ring.width)} × {small(ring.depth)}, {ring.joint}")] if ring else []
    facts += part_facts(design, display)
    if totals and totals.cost is not None:
        facts += [("Cost", f"{number(totals.cost)} {totals.currency}"), ("Mass", display.quantity(totals.mass, "kg"))]
        facts += [] if totals.carbon is None else [("Embodied carbon", f"{number(totals.carbon)} kg CO₂e")]
    return Facts(facts)


def _zone_row(count: int, zone: Zone, start: float, end: float, display: Display) -> list[str]:
    return [
        f"{count} {zone.name}",
        f"{display.number(start, 'm', 3)} to {display.quantity(end, 'm', 3)}",
        LAYOUTS[zone.layout],
        *(
            f"{bars_text(bars, display)} ({display.quantity(bars.area * 1e6, 'mm²/m', 3)})"
            for bars in (zone.meridional, zone.hoop)
        ),
    ]


def _losses(tendons: TendonDesign, display: Display) -> Table:
    stages = {
        "At the jack": tendons.jacking_force,
        "After friction": tendons.force_after_friction,
        "At transfer, after draw-in and shortening": tendons.transfer_force,
        "After creep, shrinkage and relaxation": tendons.force,
    }
    rows = [
        [
            stage,
            display.quantity(force, "kN"),
            display.quantity(force / tendons.area / 1e3, "MPa"),
            percent(1 - force / tendons.jacking_force),
        ]
        for stage, force in stages.items()
    ]
    caption = (
        f"Prestress, as means around the ring. {tendons.per_turn} tendons go once round, each stressed from both ends"
    )
    return Table(["Stage", "Force", "Stress", "Lost"], rows, caption)


def design_blocks(result: ShellResult, display: Display) -> list[Block]:
    design = result.design
    zones = [
        _zone_row(count, zone, zone.r_from, zone.r_to, display) for count, zone in enumerate(design.reinforcement, 1)
    ]
    blocks: list[Block] = [
        _facts(result, display),
        section_chart(design, display),
        Table(["Zone", "Plan radius", "Mesh", "Meridional", "Hoop"], zones, "Reinforcement of the shell"),
    ]
    if wall := design.wall:
        zones = [
            _zone_row(count, zone, wall.height - zone.s_to, wall.height - zone.s_from, display)
            for count, zone in enumerate(wall.reinforcement, ZONES + 1)
        ]
        blocks.append(Table(["Zone", "Height", "Mesh", "Vertical", "Hoop"], zones, "Reinforcement of the wall"))
    if design.ring and design.ring.tendons and design.ring.tendons.strand_count:
        blocks.append(_losses(design.ring.tendons, display))
    return blocks
