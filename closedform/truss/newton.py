"""The compiled parts of Newton's method that all kinds of member share: from the joints to the members, and back.

A state is one vector: the unknowns, and then the axial force of each member. A pair is a value and its rate with the
load factor, as two rows that are padded with zeros to whole tiles of the skyline.
"""

import math
from typing import NamedTuple

import numpy as np

from closedform.truss.freedoms import Freedoms
from closedform.truss.lanes import number_at
from closedform.truss.members.common import Terms
from closedform.truss.skyline import Skyline, factorise, solve
from domemodel.arrays import Array
from domemodel.compiling import compiler

compiled = compiler(*(f"closedform/truss/{name}.py" for name in ("newton", "lanes", "skyline", "members/common")))


class Links(NamedTuple):
    """The arrays of `Freedoms`, flattened, with any unknown in place of a held one."""

    size: int
    per_joint: int
    ends: Array
    weights: Array

    @classmethod
    def of(cls, freedoms: Freedoms) -> "Links":
        ends = np.maximum(freedoms.ends, 0).astype(np.uint32).ravel()
        return cls(freedoms.size, freedoms.per_joint, ends, freedoms.end_weights.ravel())


@compiled(inline=True)
def _moved(links: Links, slot: int, state: Array) -> float:
    return number_at(links.weights, slot) * state[links.ends[np.uintp(slot)]]


@compiled(inline=True)
def _motion(links: Links, member: int, part: int, state: Array) -> float:
    start = 2 * links.per_joint * member + part
    if part < 3:
        return _moved(links, start, state) + _moved(links, start + links.per_joint, state)
    return _moved(links, start + 3 * (part >= 6), state)


@compiled(inline=True)
def _square(links: Links, member: int, first: int, state: Array) -> float:
    """Of the shift or the rotation that starts at this part of the motion."""
    x, y = _motion(links, member, first, state), _motion(links, member, first + 1, state)
    return x * x + y * y + _motion(links, member, first + 2, state) ** 2


@compiled
def find_motions(links: Links, state: Array, motions: Array) -> None:
    for member in range(len(motions)):
        for part in range(3):
            motions[member, part] = _motion(links, member, part, state)
        for part in range(3, motions.shape[1]):
            motions[member, part] = _motion(links, member, part, state)


@compiled(inline=True)
def _take(links: Links, slot: int, terms: Terms, member: int, part: int, pair: Array) -> None:
    unknown, weight = links.ends[np.uintp(slot)], number_at(links.weights, slot)
    pair[0, unknown] -= weight * terms.resistance[member, 0, part]
    pair[1, unknown] -= weight * terms.resistance[member, 1, part]


@compiled
def unbalanced(links: Links, terms: Terms, loads: Array, factor: float, pair: Array) -> None:
    """The loads less the members' resistance."""
    for unknown in range(len(loads)):
        pair[0, unknown], pair[1, unknown] = factor * loads[unknown], loads[unknown]
    for member in range(len(terms.resistance)):
        for end in range(2):
            start = (2 * member + end) * links.per_joint
            for axis in range(3):
                _take(links, start + axis, terms, member, axis, pair)
                if links.per_joint > 3:
                    _take(links, start + 3 + axis, terms, member, 3 + 3 * end + axis, pair)


@compiled
def complete(links: Links, terms: Terms, pair: Array) -> None:
    """Each row of `pair` holds a change of the unknowns. The change of the axial forces is written after it."""
    slope = terms.axial_slope
    for side in range(2):
        change = pair[side]
        for member in range(len(slope)):
            force = terms.axial_misfit[member, side]
            for part in range(3):
                force += slope[member, part] * _motion(links, member, part, change)
            for part in range(3, slope.shape[1]):
                force += slope[member, part] * _motion(links, member, part, change)
            change[np.uintp(links.size + member)] = force


@compiled(nogil=True)
def solve_pair(
    links: Links, terms: Terms, loads: Array, factor: float, skyline: Skyline, matrix: Array, pair: Array
) -> float:
    """Newton's step and the rate of the state. Returns what `factorise` does."""
    least_pivot = factorise(skyline, terms.blocks, matrix)
    unbalanced(links, terms, loads, factor, pair)
    solve(skyline, matrix, pair)
    complete(links, terms, pair)
    return least_pivot


@compiled
def largest_turn(links: Links, lengths: Array, rigidities: Array, change: Array) -> float:
    """The most that a change of state turns or strains any member. A joint's rotation counts half."""
    square = 0.0
    for member in range(len(lengths)):
        turn = _square(links, member, 0, change) / lengths[member] ** 2
        strain = number_at(change, links.size + member) / rigidities[member, 0]
        if not turn + strain**2 < math.inf:
            return math.inf
        square = max(square, turn, strain**2)
        if links.per_joint > 3:
            square = max(square, _square(links, member, 3, change) / 4, _square(links, member, 6, change) / 4)
    return math.sqrt(square)


@compiled
def largest_from(values: Array, first: int) -> float:
    """The largest size among the values from this place on."""
    largest = 0.0
    for place in range(first, len(values)):
        largest = max(largest, abs(number_at(values, place)))
    return largest
