"""What the compiled members share.

A member's axial force is an unknown of its own, which is condensed out member by member. The tangent stiffness then
never sees the huge false forces that a straight step gives a turning member, and Newton's method needs half the steps.
"""

import math
from typing import NamedTuple

from domemodel.arrays import Array
from domemodel.compiling import compiler

compiled = compiler("closedform/truss/members/*.py")
Vector = tuple[float, float, float]


class Terms(NamedTuple):
    """What the members give at one state. A pair is the value there, and its rate with the load factor."""

    blocks: Array
    """(members, motion, motion): the tangent stiffness."""
    resistance: Array
    """(members, 2, motion): the forces that go with the motion, as a pair."""
    axial_slope: Array
    """(members, motion): the change of the axial force with the motion."""
    axial_misfit: Array
    """(members, 2): what the axial force lacks to fit the member's length, as a pair."""
    deformations: Array
    """(members, springs, motion): as in `Assembly`, in the moved shape."""
    spring_forces: Array
    """(members, springs)."""
    bending: Array
    """(members, 7) of beam-columns: for each plane the line load, z and the inner slope; then the axial line load."""


@compiled(inline=True)
def vector_at(row: Array, start: int) -> Vector:
    return row[start], row[start + 1], row[start + 2]


@compiled(inline=True)
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@compiled(inline=True)
def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@compiled(inline=True)
def blend(p: float, a: Vector, q: float, b: Vector) -> Vector:
    return p * a[0] + q * b[0], p * a[1] + q * b[1], p * a[2] + q * b[2]


@compiled(inline=True)
def moved_chord(built: Vector, built_length: float, shift: Vector) -> tuple[Vector, float, float]:
    """Its direction, its length, and its elongation, which is not lost in the difference of two lengths."""
    chord = blend(1.0, built, 1.0, shift)
    length = math.sqrt(dot(chord, chord))
    elongation = dot(blend(1.0, chord, 1.0, built), shift) / (length + built_length)
    return blend(1 / length, chord, 0.0, chord), length, elongation


@compiled
def find_motions(ends: Array, weights: Array, slots: Array, state: Array, motions: Array) -> None:
    """The first three arrays are those of `Freedoms`, with any unknown in place of a held one."""
    for member in range(len(ends)):
        for part in range(motions.shape[1]):
            motions[member, part] = 0.0
        for slot in range(len(slots)):
            motions[member, slots[slot]] += weights[member, slot] * state[ends[member, slot]]


@compiled
def unbalanced(
    ends: Array, weights: Array, slots: Array, resistance: Array, loads: Array, factor: float, out: Array
) -> None:
    """(unknowns, 2): the loads less the members' resistance, as a pair."""
    for unknown in range(len(loads)):
        out[unknown, 0], out[unknown, 1] = factor * loads[unknown], loads[unknown]
    for member in range(len(ends)):
        for slot in range(len(slots)):
            for side in range(2):
                out[ends[member, slot], side] -= weights[member, slot] * resistance[member, side, slots[slot]]


@compiled
def complete(ends: Array, weights: Array, slots: Array, slope: Array, misfit: Array, pair: Array) -> None:
    """Each row of `pair` holds a change of the unknowns. The change of the axial forces is written after it."""
    first = pair.shape[1] - len(ends)
    for member in range(len(ends)):
        value, rate = misfit[member, 0], misfit[member, 1]
        for slot in range(len(slots)):
            weight = weights[member, slot] * slope[member, slots[slot]]
            value, rate = value + weight * pair[0, ends[member, slot]], rate + weight * pair[1, ends[member, slot]]
        pair[0, first + member], pair[1, first + member] = value, rate


@compiled
def largest_turn(
    ends: Array, weights: Array, slots: Array, lengths: Array, rigidities: Array, change: Array, motions: Array
) -> float:
    """The most that a change of state turns or strains any member. A joint's rotation counts half."""
    find_motions(ends, weights, slots, change, motions)
    first, square = len(change) - len(ends), 0.0
    for member in range(len(ends)):
        shift = vector_at(motions[member], 0)
        turn, strain = dot(shift, shift) / lengths[member] ** 2, change[first + member] / rigidities[member, 0]
        if not turn + strain**2 < math.inf:
            return math.inf
        square = max(square, turn, strain**2)
        for start in range(3, motions.shape[1], 3):
            rotation = vector_at(motions[member], start)
            square = max(square, dot(rotation, rotation) / 4)
    return math.sqrt(square)
