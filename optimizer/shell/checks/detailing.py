"""An assessed design as the records of a result: dimensions, bars, schedule and quantities."""

import math

import numpy as np

from designcodes.concrete.codes import rules_of
from domemodel.results import Totals
from domemodel.shell.problem import ShellProblem
from domemodel.shell.results import Item, RingDesign, ScheduleLine, ShellDesign, SpacedBars, Zone, ZoneBars
from domemodel.shell.zones import FINE, ZONE_NAMES, zone_ends
from optimizer.shell.checks.assess import Assessment
from optimizer.shell.checks.cost import STEEL_DENSITY, stirrup_length
from optimizer.shell.checks.envelope import ULTIMATE
from optimizer.shell.checks.mesh_bars import BOTH, LAYOUTS, bar_depth
from optimizer.shell.checks.ring_bars import arrangement


def _zones(assessment: Assessment, cover: float) -> list[Zone]:
    s, thickness = assessment.strips.s[:, zone_ends(FINE)], float(assessment.model.thickness[0, 0])
    r, zones = assessment.model.meridian.r(s)[0], []
    for index, name in enumerate(ZONE_NAMES):
        layout, bars, both = int(assessment.steel.layouts[0, index]), assessment.steel.meshes[0, index], []
        for direction, (diameter, spacing, area) in enumerate(bars):
            depth = bar_depth(layout, direction, thickness, cover, bars[0, 0], bars[1, 0])
            depths = [depth, thickness - depth] if layout == BOTH else [depth]
            both.append(ZoneBars(diameter=diameter, spacing=spacing, area=area, depths=depths))
        ends = {"r_from": r[index], "r_to": r[index + 1], "s_from": s[0, index], "s_to": s[0, index + 1]}
        zones.append(Zone(name=name, layout=LAYOUTS[layout], meridional=both[0], hoop=both[1], **ends))
    return zones


def _ring(assessment: Assessment, cover: float, cracking: float) -> RingDesign | None:
    ring, steel = assessment.model.ring, assessment.steel.ring
    if not (ring and steel):
        return None
    width, depth = float(ring.width[0, 0]), float(ring.depth[0, 0])
    (diameter, count, area), (tie, spacing, leg) = steel.bars[0], steel.stirrups[0]
    columns, rows, across, down = arrangement(count, width, depth, cover + tie + diameter / 2)
    positions = [
        ((column - columns / 2) * across, (row - rows / 2) * down)
        for row in range(rows + 1)
        for column in (range(columns + 1) if row in (0, rows) else (0, columns))
    ]
    envelope, stiffness = assessment.uncracked, assessment.secant.of_ring[0]
    low, high = (bound[0, envelope.limit_states != ULTIMATE].T for bound in (envelope.edge_low, envelope.edge_high))
    bending = np.maximum(-low[1], high[1]) / depth + np.maximum(-low[2], high[2]) / width
    tension = (high[0] + 6 * bending) / (width * depth)
    return RingDesign(
        width=width,
        depth=depth,
        joint=ring.joint,
        bar_count=int(count),
        bar_diameter=diameter,
        steel_area=area,
        bar_positions=positions,
        stirrups=SpacedBars(diameter=tie, spacing=spacing, area=leg),
        service_tension=max(tension.max(), 0) / 1e6,
        cracking_stress=cracking / 1e6,
        cracked_stiffness=stiffness if stiffness < 1 else None,
    )


def shell_design(problem: ShellProblem, assessment: Assessment) -> ShellDesign:
    """The first design of an assessment at the result's stations."""
    structure, meridian, cover = problem.structure, assessment.model.meridian, problem.design.cover
    return ShellDesign(
        shape=structure.type,
        span=structure.span,
        rise=meridian.rise[0, 0],
        thickness=assessment.model.thickness[0, 0],
        radius=None if meridian.radius is None else meridian.radius[0, 0],
        edge_angle=np.degrees(meridian.edge_angle[0, 0]),
        opening_radius=structure.opening_radius,
        support=structure.support,
        cover=cover,
        ring=_ring(assessment, cover, rules_of(problem).cracking),
        reinforcement=_zones(assessment, cover),
    )


def bar_schedule(design: ShellDesign, laps: float) -> list[ScheduleLine]:
    """Meridional bars are counted at the foot of their zone. They stop in turn as they close up."""
    meridian, lines = design.meridian(), list[ScheduleLine]()

    def add(place: str, diameter: float, spacing: float | None, count: int, whole_length: float) -> None:
        mass = whole_length * np.pi * diameter**2 / 4 * STEEL_DENSITY
        fields = {"diameter": diameter, "spacing": spacing, "count": count, "length": whole_length / count}
        lines.append(ScheduleLine(mark=f"{len(lines) + 1:02}", place=place, mass=mass, **fields))

    for zone in design.reinforcement:
        area, meshes = meridian.cap_area(zone.s_to) - meridian.cap_area(zone.s_from), len(zone.hoop.depths)
        where = {"middle": "middle", "both": "both faces"}.get(zone.layout, f"{zone.layout} face")
        for name, bars, across in (
            ("meridional", zone.meridional, 2 * np.pi * zone.r_to),
            ("hoop", zone.hoop, zone.s_to - zone.s_from),
        ):
            count, length = meshes * math.ceil(across / bars.spacing), meshes * area / bars.spacing * (1 + laps)
            add(f"{zone.name} zone, {name}, {where}", bars.diameter, bars.spacing, count, length)
    if (ring := design.ring) and (geometry := design.ring_geometry()):
        around, ties = 2 * np.pi * geometry.centre(meridian, design.thickness)[0], ring.stirrups
        add("ring, hoop", ring.bar_diameter, None, ring.bar_count, ring.bar_count * around * (1 + laps))
        count, each = (
            math.ceil(around / ties.spacing),
            stirrup_length(ring.width, ring.depth, design.cover, ties.diameter),
        )
        add("ring, stirrups", ties.diameter, ties.spacing, count, count * float(each))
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
        steel = sum(line.mass for line in schedule)
        carbon = concrete * factors.concrete + steel * factors.reinforcement + formwork * factors.formwork
    mass = concrete * problem.material.unit_weight / 9.80665
    return Totals(mass=mass, cost=sum(item.cost for item in items), currency=problem.prices.currency, carbon=carbon)
