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
    Room,
    Spacing,
    Strut,
    discarding_log,
    note,
    note_rule,
)
from designcodes.concrete.rules import HOOP, MERIDIONAL, Demand, Rules, Section
from designcodes.concrete.section import CORNERS
from designcodes.concrete.strength import DEMAND_COLUMNS, check_service, check_ultimate
from domemodel.arrays import Array
from domemodel.shell.zones import ZONES, Layout
from domemodel.utilisation import PASS_LIMIT
from optimizer.shell.checks.demands import Combinations, compiled, shell_demands

LAYOUTS: tuple[Layout, ...] = get_args(Layout)
MIDDLE, OUTER, INNER, BOTH = range(4)
UNBUILDABLE = 1e4
"""Ranks bars that do not fit behind all that do."""


class _Strip(NamedTuple):
    """One direction of one zone: the bars to choose from, lightest first, and the forces."""

    direction: int
    bars: Array
    ultimate: Array
    service: Array
    compression: float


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
def _least_area(rules: Rules, thickness: float, meshes: int, strip: _Strip, other: Array) -> float:
    return minimum_mesh(rules, strip.direction, thickness, strip.compression, meshes * other[2])


@compiled(inline=True)
def _utilisation(
    rules: Rules, thickness: float, layout: int, strip: _Strip, index: int, other: Array, cutoff: float, work: _Scratch
) -> float:
    """The worst check of these bars, crossed by `other`. Bars are rows of diameter, spacing and area."""
    diameter, spacing, area = strip.bars[index, 0], strip.bars[index, 1], strip.bars[index, 2]
    meridional, hoop = (other[0], diameter) if strip.direction == HOOP else (diameter, other[0])
    meshes, log = 2 if layout == BOTH else 1, work.log
    least = _least_area(rules, thickness, meshes, strip, other)
    stack = hoop + 2 * meridional if layout == MIDDLE else meshes * (meridional + hoop) + (meshes - 1) * rules.bar_gap
    pitch, thickest = rules.hoop_pitch if strip.direction == HOOP else rules.meridional_pitch, max(meridional, hoop)
    fit = max(
        note_rule(log, Kind.ROOM, Room(needed=2 * max(rules.cover, thickest) + stack, available=thickness)),
        note_rule(log, Kind.ROOM, Room(needed=thickest, available=rules.cover)) if thickest > rules.cover else 0.0,
        note_rule(log, Kind.SPACING, Spacing(smaller=diameter + max(diameter, rules.bar_gap), greater=spacing)),
        note_rule(log, Kind.SPACING, Spacing(smaller=spacing, greater=min(pitch * thickness, rules.widest_spacing))),
        note_rule(log, Kind.MAXIMUM_STEEL, MaximumSteel(provided=meshes * area, allowed=0.04 * thickness)),
    )
    enough = note_rule(log, Kind.MINIMUM_STEEL, MinimumSteel(needed=least, provided=meshes * area))
    worst = max(fit * UNBUILDABLE if fit > PASS_LIMIT else fit, enough)
    if worst > cutoff:
        return worst
    depth = min(
        max(bar_depth(layout, strip.direction, thickness, rules.cover, meridional, hoop), 0.1 * thickness),
        0.9 * thickness,
    )
    layers = work.layers[:meshes]
    layers[0, 0], layers[0, 1] = depth, area
    if meshes == 2:
        layers[0, 0] = min(depth, thickness / 2)
        layers[1, 0], layers[1, 1] = thickness - layers[0, 0], area
    face = bar_depth(OUTER, strip.direction, thickness, rules.cover, meridional, hoop)
    section = Section(1.0, thickness, diameter, spacing, face)
    worst = max(worst, check_service(rules, section, layers, strip.service, cutoff, log))
    if worst > cutoff:
        return worst
    return max(worst, check_ultimate(rules, section, layers, strip.ultimate, cutoff, log, work.corners))


@compiled
def _pick(
    rules: Rules,
    thickness: float,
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
    least = _least_area(rules, thickness, meshes, strip, other) / meshes
    for index in range(first, stop, 1 if stop > first else -1):
        if least > 1.001 * cutoff * strip.bars[index, 2]:
            continue
        used = _utilisation(rules, thickness, layout, strip, index, other, cutoff, work)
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
    rules: Rules, thickness: float, layout: int, along: _Strip, around: _Strip, budget: float, work: _Scratch
) -> tuple[int, int, float]:
    """The lightest meridional bars that pass, then the lightest hoop bars with them, or −1.

    Together they have less area than `budget` in each mesh.
    """
    thinnest = around.bars[_thinnest(around.bars)]
    stop = _lighter_than(along.bars, budget - around.bars[0, 2])
    crossing, first = thinnest, 0
    for _ in range(3):
        first, one = _pick(rules, thickness, layout, along, crossing, first, stop, PASS_LIMIT, work)
        if first < 0:
            break
        last = _lighter_than(around.bars, budget - along.bars[first, 2])
        second, two = _pick(rules, thickness, layout, around, along.bars[first], 0, last, PASS_LIMIT, work)
        if second < 0:
            break
        # In the middle, the hoop bars' diameter sets the depth of the meridional ones.
        if layout != MIDDLE or around.bars[second, 0] == crossing[0]:
            return first, second, max(one, two)
        crossing = around.bars[second]
    return -1, -1, np.inf


@compiled
def _nearest_mesh(
    rules: Rules, thickness: float, layout: int, along: _Strip, around: _Strip, cutoff: float, work: _Scratch
) -> tuple[int, int, float]:
    """The pair that fails least, if it does so by less than `cutoff`."""
    thinnest = around.bars[_thinnest(around.bars)]
    first, _ = _pick(rules, thickness, layout, along, thinnest, len(along.bars) - 1, -1, cutoff, work)
    if first >= 0:
        second, two = _pick(rules, thickness, layout, around, along.bars[first], len(around.bars) - 1, -1, cutoff, work)
        if second >= 0:
            one = _pick(rules, thickness, layout, along, around.bars[second], first, first + 1, np.inf, work)[1]
            return first, second, max(one, two)
    return -1, -1, np.inf


@compiled
def _choose(
    rules: Rules, thickness: float, layouts: Array, along: _Strip, around: _Strip, nearest: bool, work: _Scratch
) -> tuple[int, int, int, float]:
    best, area = (-1, -1, -1, np.inf), np.inf
    for layout in range(len(layouts)):
        meshes = 2 if layout == BOTH else 1
        if layouts[layout] and area > meshes * (along.bars[0, 2] + around.bars[0, 2]) + 1e-12:
            first, second, used = _passing_mesh(rules, thickness, layout, along, around, area / meshes, work)
            if first >= 0:
                best, area = (layout, first, second, used), meshes * (along.bars[first, 2] + around.bars[second, 2])
    for layout in range(len(layouts) if nearest and best[0] < 0 else 0):
        if layouts[layout]:
            first, second, used = _nearest_mesh(rules, thickness, layout, along, around, best[3], work)
            best = (layout, first, second, used) if used < best[3] else best
    return best


@compiled(allocates=True)
def choose_meshes(
    rules: Rules,
    thickness: Array,
    low: Array,
    high: Array,
    even: bool,
    states: Array,
    combinations: Combinations,
    ends: Array,
    bars: Array,
    layouts: Array,
    nearest: bool,
) -> tuple[Array, Array, Array]:
    """For each design and zone: the layout and the two rows of `bars` (zones, 2, choices, 3), the worst utilisation,
    and the logs of both directions.

    Without `nearest`, a design is given up at the first zone that cannot pass, and no logs are kept.
    """
    count, rows = len(thickness), 4 * low.shape[1] * len(combinations.factors) * (np.diff(ends).max() + 1)
    chosen, worst = np.zeros((count, ZONES, 3), np.int64), np.zeros(count)
    logs = np.zeros((count if nearest else 0, ZONES, 2, KINDS, COLUMNS))
    demands = np.empty((2, 2, rows, DEMAND_COLUMNS))
    work = _Scratch(np.empty((2, 2)), np.empty((CORNERS + 1, 2)), discarding_log())
    for design in range(count):
        t, lower, upper = thickness[design], low[design, : states[design]], high[design, : states[design]]
        for zone in range(ZONES - 1 if states[design] else -1, -1, -1):
            strips, strut = [], (0.0, -1, -1)
            for direction in (MERIDIONAL, HOOP):
                ultimate, service = demands[direction, 0], demands[direction, 1]
                ultimates, services, strut = shell_demands(
                    lower, upper, even, combinations, direction, ends[zone], ends[zone + 1], ultimate, service
                )
                compression = -ultimate[:ultimates, 0].min()
                strips.append(
                    _Strip(direction, bars[zone, direction], ultimate[:ultimates], service[:services], compression)
                )
            layout, first, second, used = _choose(rules, t, layouts[zone], strips[0], strips[1], nearest, work)
            chosen[design, zone, 0], chosen[design, zone, 1], chosen[design, zone, 2] = layout, first, second
            stress = 2 * strut[0] / t
            worst[design] = max(worst[design], used, stress / rules.strut)
            if nearest:
                for direction, index, other in ((MERIDIONAL, first, second), (HOOP, second, first)):
                    kept = _Scratch(work.layers, work.corners, logs[design, zone, direction])
                    crossing = bars[zone, 1 - direction, other]
                    _pick(rules, t, layout, strips[direction], crossing, index, index + 1, np.inf, kept)
                demand = Demand(0.0, 0.0, 0.0, float(strut[1]), float(strut[2]), 0.0)
                numbers = Strut(stress=stress, strength=rules.strut, shear=strut[0])
                note(logs[design, zone, MERIDIONAL], Kind.STRUT, stress / rules.strut, demand, numbers)
            elif layout < 0:
                break
    return chosen, worst, logs
