"""An assessed design as the records of a result: dimensions, bars, schedule and quantities."""

import math

import numpy as np

from designcodes.concrete.codes import CODES, rules_of
from designcodes.concrete.rules import Rules
from domemodel.results import Totals
from domemodel.shell.bars import us_size
from domemodel.shell.forces import EDGE
from domemodel.shell.geometry import Meridian, Ring
from domemodel.shell.problem import ShellProblem
from domemodel.shell.results import (
    ColumnsDesign,
    Item,
    RingDesign,
    ScheduleLine,
    ShellDesign,
    SpacedBars,
    TendonDesign,
    ThickeningDesign,
    WallDesign,
    Zone,
    ZoneBars,
)
from domemodel.shell.zones import WALL_ZONE_NAMES, ZONE_NAMES, ZONES
from optimizer.shell.checks.assess import Assessment
from optimizer.shell.checks.cost import STEEL_DENSITY, stirrup_length
from optimizer.shell.checks.envelope import ULTIMATE
from optimizer.shell.checks.mesh_bars import BOTH, LAYOUTS, bar_depth
from optimizer.shell.checks.reinforcing import BeamSteel
from optimizer.shell.checks.ring_bars import arrangement
from optimizer.shell.checks.tendons import Tendons


def _zones(assessment: Assessment, meridian: Meridian, names: tuple[str, ...], first: int, cover: float) -> list[Zone]:
    strips, zones = assessment.strips, []
    for index, name in enumerate(names, first):
        layout, bars = int(assessment.steel.layouts[0, index]), assessment.steel.meshes[0, index]
        s, thickness = strips.s[:, strips.zones[index]], float(strips.thickness[0, strips.zones[index, 1]])
        directions = []
        for direction, (diameter, spacing, area) in enumerate(bars):
            depth = bar_depth(layout, direction, thickness, cover, bars[0, 0], bars[1, 0])
            depths = [depth, thickness - depth] if layout == BOTH else [depth]
            directions.append(ZoneBars(diameter=diameter, spacing=spacing, area=area, depths=depths))
        (r_from, r_to), (s_from, s_to), (meridional, hoop) = meridian.r(s)[0], s[0], directions
        zones.append(
            Zone(
                name=name,
                r_from=r_from,
                r_to=r_to,
                s_from=s_from,
                s_to=s_to,
                layout=LAYOUTS[layout],
                meridional=meridional,
                hoop=hoop,
            )
        )
    return zones


def _tendons(tendons: Tendons) -> TendonDesign:
    stresses, strands = tendons.stresses, tendons.strands
    per_stress = tendons.force[0] / stresses.final[0] / 1e3
    return TendonDesign(
        force=tendons.force[0] / 1e3,
        jacking_force=per_stress * stresses.jacking,
        force_after_friction=per_stress * stresses.after_friction[0],
        transfer_force=per_stress * stresses.at_transfer[0],
        strand_count=int(tendons.strand_count[0]),
        strand_area=strands.area,
        strength=strands.strength / 1e6,
        per_turn=strands.per_turn,
    )


def _beam(
    assessment: Assessment, part: str, beam: Ring | None, steel: BeamSteel | None, rules: Rules
) -> RingDesign | None:
    """The "ring" or the "rim"."""
    if not (beam and steel):
        return None
    width, depth = float(beam.width[0, 0]), float(beam.depth[0, 0])
    (diameter, count, area), (tie, spacing, leg) = steel.bars[0], steel.stirrups[0]
    columns, rows, across, down = arrangement(count, width, depth, rules.cover + tie + diameter / 2)
    positions = [
        ((column - columns / 2) * across, (row - rows / 2) * down)
        for row in range(rows + 1)
        for column in (range(columns + 1) if row in (0, rows) else (0, columns))
    ]
    envelope, first, is_ring = assessment.uncracked, EDGE.index(f"{part}_force"), part == "ring"
    low, high = (
        bound[0, envelope.limit_states != ULTIMATE, first:].T for bound in (envelope.edge_low, envelope.edge_high)
    )
    bending = np.maximum(-low[1], high[1]) / depth + np.maximum(-low[2], high[2]) / width
    tension, stiffness = (high[0] + 6 * bending) / (width * depth), assessment.secant.of_ring[0]
    return RingDesign(
        width=width,
        depth=depth,
        joint=beam.joint,
        bar_count=int(count),
        bar_diameter=diameter,
        steel_area=area,
        bar_positions=positions,
        stirrups=SpacedBars(diameter=tie, spacing=spacing, area=leg),
        service_tension=max(tension.max(), 0) / 1e6,
        cracking_stress=rules.cracking / 1e6,
        cracked_stiffness=stiffness if is_ring and stiffness < 1 else None,
        tendons=_tendons(assessment.tendons) if is_ring and assessment.tendons else None,
    )


def _wall(assessment: Assessment, cover: float) -> WallDesign | None:
    wall, model = assessment.model.wall, assessment.model.wall_model()
    if not (wall and model):
        return None
    zones = _zones(assessment, model.meridian, WALL_ZONE_NAMES, ZONES, cover)
    return WallDesign(
        height=wall.height[0, 0],
        thickness=wall.thickness[0, 0],
        base=wall.base,
        radius=zones[0].r_to,
        reinforcement=zones,
    )


def shell_design(problem: ShellProblem, assessment: Assessment) -> ShellDesign:
    """The first design of an assessment."""
    structure, model, steel, rules = problem.structure, assessment.model, assessment.steel, rules_of(problem)
    meridian, taper = model.meridian, model.thickening
    return ShellDesign(
        shape=structure.type,
        span=structure.span,
        rise=meridian.rise[0, 0],
        thickness=model.thickness[0, 0],
        radius=None if meridian.radius is None else meridian.radius[0, 0],
        edge_angle=np.degrees(meridian.edge_angle[0, 0]),
        opening_radius=structure.opening_radius,
        support=structure.support,
        cover=rules.cover,
        ring=_beam(assessment, "ring", model.ring, steel.ring, rules),
        reinforcement=_zones(assessment, meridian, ZONE_NAMES, 0, rules.cover),
        thickening=ThickeningDesign(thickness=model.edge_thickness[0, 0], length=taper.length[0, 0]) if taper else None,
        rim=_beam(assessment, "rim", model.rim, steel.rim, rules),
        wall=_wall(assessment, rules.cover),
        columns=ColumnsDesign(count=model.columns.count, width=model.columns.width) if model.columns else None,
    )


def bar_schedule(problem: ShellProblem, design: ShellDesign) -> list[ScheduleLine]:
    """Meridional bars are counted at the foot of their zone. They stop in turn as they close up."""
    options, model, rules, lines = problem.design, design.geometry(), rules_of(problem), list[ScheduleLine]()

    def add(
        place: str, diameter: float, spacing: float | None, count: int, whole_length: float, is_lapped: bool = True
    ) -> None:
        lap = float(CODES[options.code].lap_length(rules, np.array(diameter))) if is_lapped else None
        if lap:
            whole_length *= (1 + options.laps) / (1 - min(lap / (options.stock_length or np.inf), 0.5))
        lines.append(
            ScheduleLine(
                mark=f"{len(lines) + 1:02}",
                place=place,
                diameter=diameter,
                spacing=spacing,
                count=count,
                length=whole_length / count,
                mass=whole_length * np.pi * diameter**2 / 4 * STEEL_DENSITY,
                size=us_size(diameter) or "",
                lap=lap,
            )
        )

    def add_zones(zones: list[Zone], meridian: Meridian, down: str) -> None:
        for zone in zones:
            area, meshes = meridian.cap_area(zone.s_to) - meridian.cap_area(zone.s_from), len(zone.hoop.depths)
            where = {"middle": "middle", "both": "both faces"}.get(zone.layout, f"{zone.layout} face")
            for name, bars, across in (
                (down, zone.meridional, 2 * np.pi * zone.r_to),
                ("hoop", zone.hoop, zone.s_to - zone.s_from),
            ):
                count = meshes * math.ceil(across / bars.spacing)
                add(
                    f"{zone.name} zone, {name}, {where}",
                    bars.diameter,
                    bars.spacing,
                    count,
                    meshes * area / bars.spacing,
                )

    def add_beam(part: str, beam: RingDesign, radius: float) -> None:
        around, ties = 2 * np.pi * radius, beam.stirrups
        add(f"{part}, hoop", beam.bar_diameter, None, beam.bar_count, beam.bar_count * around)
        count, length = (
            math.ceil(around / ties.spacing),
            stirrup_length(beam.width, beam.depth, design.cover, ties.diameter),
        )
        add(f"{part}, stirrups", ties.diameter, ties.spacing, count, count * float(length), is_lapped=False)

    add_zones(design.reinforcement, model.meridian, "meridional")
    if design.ring:
        add_beam("ring", design.ring, model.ring_centre[0])
    if design.rim:
        add_beam("rim", design.rim, design.opening_radius)
    if design.wall and (wall := model.wall_model()):
        add_zones(design.wall.reinforcement, wall.meridian, "vertical")
    return lines


def quantities(assessment: Assessment) -> list[Item]:
    return [
        Item(name=name, quantity=quantity[0], unit=unit, price=price, cost=quantity[0] * price)
        for name, quantity, unit, price in assessment.lines
    ]


def totals(problem: ShellProblem, items: list[Item], schedule: list[ScheduleLine]) -> Totals:
    """The unit weight is that of reinforced concrete, so the mass holds the bars already."""
    concrete, formwork = (sum(i.quantity for i in items if i.name.endswith(end)) for end in ("concrete", "formwork"))
    factors, carbon = problem.carbon, None
    if factors.concrete is not None and factors.reinforcement is not None:
        steel = sum(line.mass for line in schedule) + sum(item.quantity for item in items if item.name == "strands")
        carbon = concrete * factors.concrete + steel * factors.reinforcement + formwork * factors.formwork
    mass = concrete * problem.material.unit_weight / 9.80665
    return Totals(mass=mass, cost=sum(item.cost for item in items), currency=problem.prices.currency, carbon=carbon)
