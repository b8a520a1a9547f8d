"""What the compiled members share.

A member's axial force is an unknown of its own, which is condensed out member by member. The tangent stiffness then
never sees the huge false forces that a straight step gives a turning member, and Newton's method needs half the steps.
"""

import math
from typing import NamedTuple

from domemodel.arrays import Array
from domemodel.compiling import compiler

compiled = compiler("closedform/truss/members/*.py", "closedform/truss/lanes.py")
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
