"""The compiled heart of the default search: annealing whose every move is followed by a local search.

A move shifts a few groups and pins them. The others are then resized for the new forces until the design passes, so
the walk keeps to light, feasible designs instead of crossing the infeasible ones between them.
"""

import math
from typing import NamedTuple

from closedform.truss.kernels import Prepared
from domemodel.arrays import Array
from domemodel.utilisation import PASS_LIMIT
from optimizer.truss.search.kernels import Limits, compiled, evaluate, utilisation

_INFEASIBLE = 1e30
_REPAIRS = 5
_REACH = 6
"""A row is mended by moving a group at most so many places up its list at once."""


class Walk(NamedTuple):
    options: Array
    """(groups, sections): each group's usable sections, lightest first. `place` holds indices into these rows."""
    counts: Array
    stride: int
    """How many places make an ordinary step: more than one where the list is fine."""
    rows: Array
    """(groups, rows): the limits on displacement by virtual work, each as Σ c/A ≤ 1."""
    ratios: Array
    """Work space: the value of each row."""
    offsets: Array
    """Work space: what the last analysis showed each row to be short by."""
    random: Array
    """The generator's state."""
    place: Array
    """The trial design."""
    design: Array
    """The same, as sections."""
    pinned: Array
    current: Array
    candidate: Array
    best: Array
    history: Array
    """(entries, 2): evaluations and mass at each new best."""


@compiled(inline=True)
def _uniform(walk: Walk) -> float:
    """Lehmer's generator, so that a seed gives the same walk with every version of numba."""
    walk.random[0] = walk.random[0] * 48271 % 2147483647
    return walk.random[0] / 2147483647


@compiled(inline=True)
def _copy(target: Array, source: Array) -> None:
    for i in range(len(target)):
        target[i] = source[i]


@compiled
def _put(walk: Walk, limits: Limits, group: int, place: int) -> None:
    section = walk.options[group, place]
    change = limits.inverse_areas[section] - limits.inverse_areas[walk.design[group]]
    for row in range(len(walk.ratios)):
        walk.ratios[row] += walk.rows[group, row] * change
    walk.place[group], walk.design[group] = place, section


@compiled
def _excess(walk: Walk, limits: Limits, group: int, section: int) -> float:
    """By how much the rows would be broken with this section in the group."""
    change, total = limits.inverse_areas[section] - limits.inverse_areas[walk.design[group]], 0.0
    for row in range(len(walk.ratios)):
        total += max(walk.ratios[row] + walk.offsets[row] + walk.rows[group, row] * change - PASS_LIMIT, 0.0)
    return total


@compiled
def _mend_rows(walk: Walk, limits: Limits) -> None:
    """Grow the groups that mend the most for their mass, with some chance in the choice."""
    for _ in range(12):
        excess = _excess(walk, limits, 0, walk.design[0])
        if excess == 0:
            return
        best, best_group, best_place = 0.0, -1, 0
        for group in range(len(walk.place)):
            if not walk.pinned[group]:
                here, luck = walk.place[group], 1 + 0.5 * _uniform(walk)
                for place in range(here + 1, min(here + 1 + _REACH, walk.counts[group])):
                    section = walk.options[group, place]
                    added = limits.masses[group, section] - limits.masses[group, walk.design[group]]
                    gain = luck * (excess - _excess(walk, limits, group, section)) / (added + 1e-9)
                    if gain > best and utilisation(limits, group, section) <= PASS_LIMIT:
                        best, best_group, best_place = gain, group, place
        if best_group < 0:
            return
        _put(walk, limits, best_group, best_place)


@compiled
def _resize(walk: Walk, limits: Limits, share: float) -> None:
    """Grow the groups that fail. Then this share of the unpinned ones shrink as far as they can."""
    groups = len(walk.place)
    for group in range(groups):
        for place in range(walk.place[group], walk.counts[group]):
            if utilisation(limits, group, walk.options[group, place]) <= PASS_LIMIT:
                if place != walk.place[group]:
                    _put(walk, limits, group, place)
                break
    _mend_rows(walk, limits)
    first = int(_uniform(walk) * groups)
    for turn in range(groups if share else 0):
        group = (first + turn) % groups
        if not walk.pinned[group] and _uniform(walk) < share:
            for place in range(max(0, walk.place[group] - 12 * walk.stride), walk.place[group]):
                section = walk.options[group, place]
                if utilisation(limits, group, section) <= PASS_LIMIT and _excess(walk, limits, group, section) == 0:
                    _put(walk, limits, group, place)
                    break


@compiled
def _value(prepared: Prepared, limits: Limits, walk: Walk) -> float:
    """The trial's mass, or a huge number that grows with its violations. Corrects the rows of displacement."""
    mass, violation, _, movement = evaluate(prepared, limits, walk.design)
    highest = -_INFEASIBLE
    for row in range(len(walk.ratios)):
        highest = max(highest, walk.ratios[row])
    for row in range(len(walk.ratios)):
        walk.offsets[row] = movement - highest
    return mass if violation == 0 else _INFEASIBLE * (1 + violation)


@compiled
def _shift(walk: Walk, limits: Limits) -> None:
    groups = len(walk.place)
    for group in range(groups):
        walk.pinned[group] = False
        if walk.place[group] != walk.current[group]:
            _put(walk, limits, group, walk.current[group])
    while True:
        group = int(_uniform(walk) * groups)
        step = 1 + int(-2.0 * walk.stride * math.log(_uniform(walk)))
        place = walk.place[group] + (step if _uniform(walk) < 0.5 else -step)
        _put(walk, limits, group, min(max(place, 0), walk.counts[group] - 1))
        walk.pinned[group] = True
        if _uniform(walk) < 0.5:
            return


@compiled
def anneal(
    prepared: Prepared, limits: Limits, walk: Walk, budget: int, cycles: int, hot: float, cold: float
) -> tuple[int, int]:
    """From `current`, into `best`. Temperatures are shares of the mass. Returns the evaluations and history entries."""
    value = least = _value(prepared, limits, walk)
    spent, entries = 1, 0
    while spent < budget:
        temperature = hot * (cold / hot) ** (spent * cycles / budget % 1)
        threshold = value * (1 - temperature * math.log(_uniform(walk)))
        _shift(walk, limits)
        _mend_rows(walk, limits)
        share, found = (0.0, 0.3, 1.0, 1.0)[int(4 * _uniform(walk))], math.inf
        for repair in range(_REPAIRS):
            trial = _value(prepared, limits, walk)
            spent += 1
            if trial < found:
                found = trial
                _copy(walk.candidate, walk.place)
            before = after = 0.0
            for group in range(len(walk.place)):
                before += limits.masses[group, walk.design[group]]
            _resize(walk, limits, share if repair < _REPAIRS - 2 else 0.0)
            for group in range(len(walk.place)):
                after += limits.masses[group, walk.design[group]]
            if after == before or after >= min(found, threshold):
                break
        if found <= threshold:
            value = found
            _copy(walk.current, walk.candidate)
            if value < least * (1 - 1e-12):
                least = value
                _copy(walk.best, walk.candidate)
                if value < _INFEASIBLE:
                    entries = min(entries + 1, len(walk.history))
                    walk.history[entries - 1, 0], walk.history[entries - 1, 1] = spent, value
    return spent, entries
