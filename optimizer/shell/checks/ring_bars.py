"""The lightest hoop bars and stirrups that pass every check of each ring or curb, compiled."""

from typing import NamedTuple

import numpy as np

from designcodes.concrete.log import (
    COLUMNS,
    KINDS,
    Kind,
    MaximumSteel,
    MinimumSteel,
    Room,
    Spacing,
    Stirrups,
    StirrupSpacing,
    discarding_log,
    note,
    note_rule,
)
from designcodes.concrete.rules import Demand, Rules, Section
from designcodes.concrete.section import CORNERS
from designcodes.concrete.strength import DEMAND_COLUMNS, check_service, check_ultimate
from domemodel.arrays import Array
from domemodel.utilisation import PASS_LIMIT
from optimizer.shell.checks.demands import BeamDemands, beam_demands, compiled
from optimizer.shell.checks.envelope import Envelope
from optimizer.shell.checks.mesh_bars import UNBUILDABLE

THICKEST_BAR = 0.04
"""Stirrups are chosen before the hoop bars, as if those were this thick."""


class Beams(NamedTuple):
    """The rings or the curbs of a batch, and what their bars are chosen from."""

    width: Array
    depth: Array
    first_force: int
    """Where their forces begin in `EDGE`."""
    least_area: Array
    """No choice has less hoop steel."""
    bars: Array
    """Rows of diameter, count and area, lightest first."""
    stirrups: Array
    """Rows of diameter, spacing, and one leg's area for each metre."""


@compiled
def arrangement(count: float, width: float, depth: float, inset: float) -> tuple[int, int, float, float]:
    """The gaps across and down that spread the bars most evenly around the section, and the size of each."""
    across, down, gaps = max(width - 2 * inset, width / 10), max(depth - 2 * inset, depth / 10), int(count) // 2
    columns = min(max(int(gaps * across / (across + down)), 1), gaps - 1)
    if columns < gaps - 1 and down / (gaps - columns - 1) < across / columns:
        columns += 1
    return columns, gaps - columns, across / columns, down / (gaps - columns)


@compiled
def _bar_utilisation(
    rules: Rules,
    width: float,
    depth: float,
    bars: Array,
    stirrup: float,
    ultimate: Array,
    service: Array,
    cutoff: float,
    log: Array,
    layers: Array,
    corners: Array,
) -> float:
    """`bars` is the diameter, the count and their area."""
    diameter, count, area = bars[0], bars[1], bars[2]
    inset = rules.cover + stirrup + diameter / 2
    columns, rows, across, down = arrangement(count, width, depth, inset)
    pitch = diameter + max(diameter, rules.bar_gap)
    bond = max(diameter - stirrup, stirrup) + rules.bond_margin
    fit = max(
        note_rule(log, Kind.ROOM, Room(needed=2 * inset + columns * pitch, available=width)),
        note_rule(log, Kind.ROOM, Room(needed=2 * inset + rows * pitch, available=depth)),
        note_rule(log, Kind.ROOM, Room(needed=bond, available=rules.cover)) if bond > rules.cover else 0.0,
        note_rule(log, Kind.SPACING, Spacing(smaller=max(across, down), greater=rules.ring_bar_spacing)),
        note_rule(log, Kind.MAXIMUM_STEEL, MaximumSteel(provided=area, allowed=0.04 * width * depth)),
    )
    needed = rules.bending_ratio * width * (depth + rows * down)
    least = note_rule(log, Kind.MINIMUM_STEEL, MinimumSteel(needed=needed, provided=area))
    worst = max(fit * UNBUILDABLE if fit > PASS_LIMIT else fit, least)
    if worst > cutoff:
        return worst
    layers = layers[: rows + 1]
    for row in range(rows + 1):
        layers[row, 0] = depth / 2 + (row - rows / 2) * down
        layers[row, 1] = area / count * (columns + 1 if row == 0 or row == rows else 2)
    section = Section(width, depth, diameter, max(across, down), inset, -1.0)
    worst = max(worst, check_service(rules, section, layers, service, cutoff, log))
    if worst > cutoff:
        return worst
    return max(worst, check_ultimate(rules, section, layers, ultimate, cutoff, log, corners))


@compiled
def _stirrup_utilisation(
    rules: Rules, width: float, depth: float, stirrups: Array, demands: BeamDemands, log: Array
) -> float:
    """`stirrups` is the diameter, the spacing and one leg's area for each metre."""
    inset = rules.cover + stirrups[0] + THICKEST_BAR / 2
    across, down = max(width - 2 * inset, width / 10), max(depth - 2 * inset, depth / 10)
    needed = demands.torque / (2 * across * down * rules.stirrup_stress)
    twisted, widest = (
        Demand(0.0, 0.0, 0.0, -1.0, float(demands.torque_combination), 0.0),
        rules.stirrup_pitch * (depth + down) / 2,
    )
    return max(
        note_rule(log, Kind.STIRRUPS, Stirrups(needed=rules.stirrup_ratio * width / 2, provided=stirrups[2])),
        note(log, Kind.STIRRUPS, needed / stirrups[2], twisted, Stirrups(needed=needed, provided=stirrups[2])),
        note_rule(log, Kind.STIRRUP_SPACING, StirrupSpacing(spacing=stirrups[1], allowed=widest)),
    )


@compiled(allocates=True)
def choose_ring_bars(rules: Rules, beams: Beams, envelope: Envelope, nearest: bool) -> tuple[Array, Array, Array]:
    """For each design: the rows of the bars and of the stirrups, the worst utilisation, and the log.

    With `nearest`, a ring that cannot pass gets the bars that fail least; without, no logs are kept.
    """
    bars, stirrups, count = beams.bars, beams.stirrups, len(beams.width)
    chosen, worst = np.zeros((count, 2), np.int64), np.zeros(count)
    logs, unkept = np.zeros((count if nearest else 0, KINDS, COLUMNS)), discarding_log()
    room = np.empty((2, 4 * len(envelope.numbers), DEMAND_COLUMNS))
    layers, corners = np.empty((int(bars[:, 1].max()), 2)), np.empty((CORNERS + 1, 2))
    for design in range(count):
        if not envelope.active[design, 0]:
            continue
        b, h, inset = beams.width[design], beams.depth[design], rules.cover + 0.02
        across, down = max(b - 2 * inset, b / 10), max(h - 2 * inset, h / 10)
        demands = beam_demands(envelope, design, beams.first_force, across, down, room[0], room[1])
        ultimate, service, tie, tied = room[0, : demands.ultimate], room[1, : demands.service], 0, np.inf
        for index in range(len(stirrups)):
            used = _stirrup_utilisation(rules, b, h, stirrups[index], demands, unkept)
            tie, tied = (index, used) if used < tied else (tie, tied)
            if used <= PASS_LIMIT:
                break
        best, used, cutoff, size = -1, np.inf, PASS_LIMIT, stirrups[tie, 0]
        # Up through the bars for the first that pass; then, if asked, down again for those that come nearest.
        for trial in range(2 * len(bars) if nearest else len(bars)):
            index = min(trial, 2 * len(bars) - 1 - trial)
            if bars[index, 2] * PASS_LIMIT < beams.least_area[design]:
                continue
            cutoff = used if trial >= len(bars) else cutoff
            tried = _bar_utilisation(rules, b, h, bars[index], size, ultimate, service, cutoff, unkept, layers, corners)
            best, used = (index, tried) if tried <= cutoff else (best, used)
            if used <= PASS_LIMIT:
                break
        chosen[design, 0], chosen[design, 1], worst[design] = best, tie, max(used, tied)
        if nearest:
            _bar_utilisation(rules, b, h, bars[best], size, ultimate, service, np.inf, logs[design], layers, corners)
            _stirrup_utilisation(rules, b, h, stirrups[tie], demands, logs[design])
    return chosen, worst, logs
