"""The lightest mesh of real bars that passes every check in each zone of each shell, compiled."""

from typing import NamedTuple, get_args

import numpy as np

from designcodes.concrete.codes import minimum_mesh
from designcodes.concrete.log import (
    COLUMNS,
    KINDS,
    Kind,
    MaximumSteel,
    MinimumSteel,
    OneMeshBending,
    OneMeshThickness,
    Room,
    Spacing,
    Strut,
    discarding_log,
    note,
    note_rule,
)
from designcodes.concrete.rules import HOOP, MERIDIONAL, Demand, Rules, Section
from designcodes.concrete.section import CORNERS
from designcodes.concrete.strength import DEMAND_COLUMNS, check_service, check_ultimate, demand_at
from domemodel.arrays import Array
from domemodel.shell.zones import Layout
from domemodel.utilisation import PASS_LIMIT
from optimizer.shell.checks.demands import compiled, shell_demands, worst_strut
from optimizer.shell.checks.envelope import Envelope

LAYOUTS: tuple[Layout, ...] = get_args(Layout)
MIDDLE, OUTER, INNER, BOTH = range(4)
UNBUILDABLE = 1e4
"""Ranks bars that do not fit behind all that do."""


class Zones(NamedTuple):
    """The zones of a batch, and what their bars are chosen from."""

    stations: Array
    """(zones, 2): the first and the last."""
    thickness: Array
    """(designs, stations)."""
    one_mesh: Array
    """(zones,): the greatest thickness with a single mesh."""
    head: Array
    """(designs, zones): as in `Section`."""
    least_hoop: Array
    """(designs, zones): no choice has less hoop steel."""
    bars: Array
    """(zones, 2, choices, 3): rows of diameter, spacing and area, lightest first."""
    layouts: Array
    """(zones, LAYOUTS): which are allowed."""


class _Strip(NamedTuple):
    """One direction of one zone. It is checked in slices of one thickness, the thickest first: a taper has many."""

    direction: int
    bars: Array
    thickness: Array
    starts: Array
    """(slices + 1, 2): where each slice's demands begin in `ultimate` and in `service`."""
    ultimate: Array
    service: Array
    compression: float
    bending: float
    """The greatest tension that bending adds at a face, at ultimate load."""
    bending_demand: Demand
    one_mesh: float
    head: float
    least_area: float


class _Scratch(NamedTuple):
    layers: Array
    corners: Array
    log: Array


@compiled
def bar_depth(layout: int, direction: int, thickness: float, cover: float, meridional: float, hoop: float) -> float:
    """From the outer face to the centre of the bars of the outermost mesh, given both diameters.

    At a face the meridional bars lie outermost. In the middle the hoop bars, which carry direct tension, are central.
    """
    if layout == MIDDLE:
        return thickness / 2 - (0.0 if direction == HOOP else (meridional + hoop) / 2)
    depth = cover + (meridional + hoop / 2 if direction == HOOP else meridional / 2)
    return thickness - depth if layout == INNER else depth


@compiled(inline=True)
def _needed_thickness(rules: Rules, layout: int, meridional: float, hoop: float) -> float:
    if layout == MIDDLE:
        return 2 * max(rules.cover, max(meridional, hoop) + rules.bond_margin) + hoop + 2 * meridional
    return 2 * rules.cover + (2 * (meridional + hoop) + rules.bar_gap if layout == BOTH else meridional + hoop)


@compiled(inline=True)
def _detailing(
    rules: Rules, layout: int, strip: _Strip, bars: Array, meridional: float, hoop: float, log: Array
) -> float:
    """The rules that no force bears on. Bars that do not fit rank behind all that do."""
    thickest, thinnest, diameter, spacing = strip.thickness[0], strip.thickness[-1], bars[0], bars[1]
    pitch, meshes = rules.hoop_pitch if strip.direction == HOOP else rules.meridional_pitch, 1 + (layout == BOTH)
    bond = max(meridional, hoop - meridional) + rules.bond_margin
    alone = _needed_thickness(rules, MIDDLE, meridional, hoop)
    fit = max(
        note_rule(log, Kind.ROOM, Room(needed=_needed_thickness(rules, layout, meridional, hoop), available=thickest)),
        note_rule(log, Kind.ROOM, Room(needed=alone, available=thinnest)) if thinnest < thickest else 0.0,
        note_rule(log, Kind.ROOM, Room(needed=bond, available=rules.cover))
        if layout != MIDDLE and bond > rules.cover
        else 0.0,
        note_rule(log, Kind.SPACING, Spacing(smaller=diameter + max(diameter, rules.bar_gap), greater=spacing)),
        note_rule(log, Kind.SPACING, Spacing(smaller=spacing, greater=min(pitch * thinnest, rules.widest_spacing))),
        note_rule(log, Kind.MAXIMUM_STEEL, MaximumSteel(provided=meshes * bars[2], allowed=0.04 * thinnest)),
    )
    worst = fit * UNBUILDABLE if fit > PASS_LIMIT else fit
    if meshes == 1 and thickest > strip.one_mesh * PASS_LIMIT:
        numbers = OneMeshThickness(thickness=thickest, allowed=strip.one_mesh)
        worst = max(worst, note_rule(log, Kind.THICKNESS_FOR_ONE_MESH, numbers))
    if meshes == 1 and rules.one_mesh_bending:
        bending = OneMeshBending(stress=strip.bending, allowed=rules.one_mesh_bending)
        worst = max(
            worst, note(log, Kind.BENDING_FOR_ONE_MESH, bending.stress / bending.allowed, strip.bending_demand, bending)
        )
    return worst


@compiled(inline=True)
def _utilisation(
    rules: Rules, layout: int, strip: _Strip, bars: Array, other: Array, cutoff: float, work: _Scratch
) -> float:
    """The worst check of these bars, crossed by `other`. Both are rows of diameter, spacing and area.

    Where a taper is too thin for two meshes they merge, and one in the middle is counted.
    """
    diameter, spacing, area, log = bars[0], bars[1], bars[2], work.log
    meridional, hoop = (other[0], diameter) if strip.direction == HOOP else (diameter, other[0])
    worst = _detailing(rules, layout, strip, bars, meridional, hoop, log)
    for piece, thickness in enumerate(strip.thickness):
        merged = piece > 0 and _needed_thickness(rules, layout, meridional, hoop) > thickness * PASS_LIMIT
        placed = MIDDLE if merged else layout
        meshes = 1 + (placed == BOTH)
        needed = minimum_mesh(rules, strip.direction, thickness, strip.compression, meshes * other[2])
        worst = max(worst, note_rule(log, Kind.MINIMUM_STEEL, MinimumSteel(needed=needed, provided=meshes * area)))
        if worst > cutoff:
            break
        depth = bar_depth(placed, strip.direction, thickness, rules.cover, meridional, hoop)
        depth, layers = min(max(depth, 0.1 * thickness), 0.9 * thickness), work.layers[:meshes]
        layers[0, 0], layers[0, 1] = depth, area
        if meshes == 2:
            layers[0, 0] = min(depth, thickness / 2)
            layers[1, 0], layers[1, 1] = thickness - layers[0, 0], area
        face = bar_depth(OUTER, strip.direction, thickness, rules.cover, meridional, hoop)
        section, starts = Section(1.0, thickness, diameter, spacing, face, strip.head), strip.starts[piece:]
        worst = max(
            worst, check_service(rules, section, layers, strip.service[starts[0, 1] : starts[1, 1]], cutoff, log)
        )
        if worst <= cutoff:
            ultimate = strip.ultimate[starts[0, 0] : starts[1, 0]]
            worst = max(worst, check_ultimate(rules, section, layers, ultimate, cutoff, log, work.corners))
    return worst


@compiled
def _pick(
    rules: Rules,
    layout: int,
    strip: _Strip,
    other: Array,
    first: int,
    stop: int,
    cutoff: float,
    work: _Scratch,
) -> tuple[int, float]:
    """The first bars in this range that pass; failing that, those that come nearest below `cutoff`; else −1."""
    best, meshes = -1, 2 if layout == BOTH else 1
    least = minimum_mesh(rules, strip.direction, strip.thickness[0], strip.compression, meshes * other[2]) / meshes
    for index in range(first, stop, 1 if stop > first else -1):
        area = strip.bars[index, 2]
        if least > 1.001 * cutoff * area or meshes * area * PASS_LIMIT < strip.least_area:
            continue
        used = _utilisation(rules, layout, strip, strip.bars[index], other, cutoff, work)
        if used <= cutoff:
            best, cutoff = index, used
            if used <= PASS_LIMIT:
                break
    return best, cutoff


@compiled
def _lighter_than(bars: Array, area: float) -> int:
    count = len(bars)
    while count and bars[count - 1, 2] >= area - 1e-12:
        count -= 1
    return count


@compiled
def _thinnest(bars: Array) -> int:
    best = 0
    for index in range(len(bars)):
        best = index if bars[index, 0] < bars[best, 0] else best
    return best


@compiled
def _passing_mesh(
    rules: Rules, layout: int, along: _Strip, around: _Strip, budget: float, work: _Scratch
) -> tuple[int, int, float]:
    """The lightest meridional bars that pass, then the lightest hoop bars with them, or −1.

    Together they have less area than `budget` in each mesh.
    """
    thinnest = around.bars[_thinnest(around.bars)]
    stop = _lighter_than(along.bars, budget - around.bars[0, 2])
    crossing, first = thinnest, 0
    for _ in range(3):
        first, one = _pick(rules, layout, along, crossing, first, stop, PASS_LIMIT, work)
        if first < 0:
            break
        last = _lighter_than(around.bars, budget - along.bars[first, 2])
        second, two = _pick(rules, layout, around, along.bars[first], 0, last, PASS_LIMIT, work)
        if second < 0:
            break
        # In the middle, the hoop bars' diameter sets the depth of the meridional ones.
        if layout != MIDDLE or around.bars[second, 0] == crossing[0]:
            return first, second, max(one, two)
        crossing = around.bars[second]
    return -1, -1, np.inf


@compiled
def _nearest_mesh(
    rules: Rules, layout: int, along: _Strip, around: _Strip, cutoff: float, work: _Scratch
) -> tuple[int, int, float]:
    """The pair that fails least, if it does so by less than `cutoff`."""
    thinnest = around.bars[_thinnest(around.bars)]
    first, _ = _pick(rules, layout, along, thinnest, len(along.bars) - 1, -1, cutoff, work)
    if first >= 0:
        second, two = _pick(rules, layout, around, along.bars[first], len(around.bars) - 1, -1, cutoff, work)
        if second >= 0:
            one = _pick(rules, layout, along, around.bars[second], first, first + 1, np.inf, work)[1]
            return first, second, max(one, two)
    return -1, -1, np.inf


@compiled
def _choose(
    rules: Rules, layouts: Array, along: _Strip, around: _Strip, nearest: bool, work: _Scratch
) -> tuple[int, int, int, float]:
    best, area = (-1, -1, -1, np.inf), np.inf
    for layout in range(len(layouts)):
        meshes = 2 if layout == BOTH else 1
        if layouts[layout] and area > meshes * (along.bars[0, 2] + around.bars[0, 2]) + 1e-12:
            first, second, used = _passing_mesh(rules, layout, along, around, area / meshes, work)
            if first >= 0:
                best, area = (layout, first, second, used), meshes * (along.bars[first, 2] + around.bars[second, 2])
    for layout in range(len(layouts) if nearest and best[0] < 0 else 0):
        if layouts[layout]:
            first, second, used = _nearest_mesh(rules, layout, along, around, best[3], work)
            best = (layout, first, second, used) if used < best[3] else best
    return best


@compiled(allocates=True)  # It returns arrays, whose references must be counted.
def _strip(
    zones: Zones,
    envelope: Envelope,
    design: int,
    zone: int,
    direction: int,
    sizes: Array,
    starts: Array,
    demands: Array,
) -> _Strip:
    """The last three arguments are room for the strip's arrays."""
    first, last, thickness = zones.stations[zone, 0], zones.stations[zone, 1], zones.thickness[design]
    tapers, slices, counts = thickness[last] > thickness[first] * PASS_LIMIT, 0, (0, 0)
    compression, bending, most_bent = 0.0, 0.0, 0
    for station in range(last, first - 1, -1):
        t, before = thickness[station], counts[0]
        counts = shell_demands(envelope, design, direction, station, demands[0], demands[1], counts)
        slices += tapers or not slices
        sizes[slices - 1], starts[slices, 0], starts[slices, 1] = t, counts[0], counts[1]
        for row in range(before, counts[0]):
            demand = demand_at(demands[0], row)
            compression = max(compression, -demand.N)
            stress = 6 * abs(demand.M) / t**2 + min(demand.N, 0.0) / t
            if stress > bending:
                bending, most_bent = stress, row
    return _Strip(
        direction=direction,
        bars=zones.bars[zone, direction],
        thickness=sizes[:slices],
        starts=starts,
        ultimate=demands[0],
        service=demands[1],
        compression=compression,
        bending=bending,
        bending_demand=demand_at(demands[0], most_bent),
        one_mesh=min(zones.one_mesh[zone], thickness[first]),
        head=zones.head[design, zone],
        least_area=zones.least_hoop[design, zone] * (direction == HOOP),
    )


@compiled(allocates=True)
def choose_meshes(rules: Rules, zones: Zones, envelope: Envelope, nearest: bool) -> tuple[Array, Array, Array]:
    """For each design and zone, the layout and the two rows of bars; each design's worst utilisation; and the logs.

    Without `nearest`, a design is given up at the first zone that cannot pass, and no logs are kept.
    """
    count, places, stations = len(zones.thickness), len(zones.stations), np.diff(zones.stations).max() + 1
    chosen, worst = np.zeros((count, places, 3), np.int64), np.zeros(count)
    logs = np.zeros((count if nearest else 0, places, 2, KINDS, COLUMNS))
    demands = np.empty((2, 2, 4 * len(envelope.numbers) * stations, DEMAND_COLUMNS))
    work = _Scratch(np.empty((2, 2)), np.empty((CORNERS + 1, 2)), discarding_log())
    slices, starts = np.empty((2, stations)), np.zeros((2, stations + 1, 2), np.int64)
    for design in range(count):
        for zone in range(places - 1 if envelope.active[design, 0] else -1, -1, -1):
            along = _strip(zones, envelope, design, zone, MERIDIONAL, slices[0], starts[0], demands[0])
            around = _strip(zones, envelope, design, zone, HOOP, slices[1], starts[1], demands[1])
            layout, first, second, used = _choose(rules, zones.layouts[zone], along, around, nearest, work)
            chosen[design, zone, 0], chosen[design, zone, 1], chosen[design, zone, 2] = layout, first, second
            thickness = zones.thickness[design]
            stress, strut = worst_strut(envelope, design, zones.stations[zone, 0], zones.stations[zone, 1], thickness)
            worst[design] = max(worst[design], used, stress / rules.strut)
            if nearest:
                for strip, own, crossing in ((along, first, around.bars[second]), (around, second, along.bars[first])):
                    kept = _Scratch(work.layers, work.corners, logs[design, zone, strip.direction])
                    _pick(rules, layout, strip, crossing, own, own + 1, np.inf, kept)
                numbers = Strut(
                    stress=stress,
                    strength=rules.strut,
                    shear=strut.V,
                    compression=strut.N,
                    thickness=thickness[int(strut.station)],
                )
                note(logs[design, zone, MERIDIONAL], Kind.STRUT, stress / rules.strut, strut, numbers)
            elif layout < 0:
                break
    return chosen, worst, logs
