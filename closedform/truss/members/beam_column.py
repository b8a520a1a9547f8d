"""A member with stiff joints under large displacements: one beam-column whose axes turn with its chord.

Each end carries the member's y and z axes round with its joint. The sine of an end's slope toward either axis is minus
that axis's component along the chord. The forces and the tangent stiffness are the derivatives of one energy.

A member that bends in both planes while it twists has a further energy, which lateral-torsional buckling rests on. For
a Kirchhoff rod in cubic shapes it is (φ/L)·[(2GJ − 4EI_y)·σ_y·τ_z − (2GJ − 4EI_z)·σ_z·τ_y], with the twist φ and the
slopes σ and τ of single and double curvature toward each axis.
"""

import math
from typing import Any, NamedTuple

from closedform.truss.lanes import load, plus_product, spread, store
from closedform.truss.members.common import Terms, Vector, blend, compiled, cross, dot, moved_chord, vector_at
from closedform.truss.members.stability_functions import bending, span_moment
from domemodel.arrays import Array


class Plane(NamedTuple):
    """A member's bending toward one of its axes."""

    single: float
    double: float
    """The two slopes."""
    single_stiffness: float
    double_stiffness: float
    cross_stiffness: float
    coupling: float
    """The factor in the energy on the twist, this single slope and the other plane's double slope."""


@compiled(inline=True)
def _turned(rotation: Vector, axis: Vector) -> Vector:
    """Rodrigues's formula, by series that hold to half a radian."""
    square, once = dot(rotation, rotation), cross(rotation, axis)
    first, second = 1 - square / 6 + square**2 / 120, 1 / 2 - square / 24 + square**2 / 720
    return blend(1.0, axis, 1.0, blend(first, once, second, cross(rotation, once)))


@compiled(inline=True)
def _put(row: Array, shift: Vector, start: Vector, end: Vector) -> None:
    for i in range(3):
        row[i], row[3 + i], row[6 + i] = shift[i], start[i], end[i]


@compiled(inline=True)
def _weighted(rows: Array, weights: tuple[float, ...]) -> tuple[Any, float]:
    """The sum of the rows of the five springs that twist and bend: its first eight parts as lanes, and its ninth."""
    first, ninth = spread(0.0), 0.0
    for spring in range(5):
        first = plus_product(first, weights[spring], load(rows, 9 * (spring + 1)))
        ninth += weights[spring] * rows[spring + 1, 8]
    return first, ninth


@compiled
def _add_springs(
    block: Array, slope: Array, axial: float, rows: Array, twist: float, torsion: float, y: Plane, z: Plane
) -> None:
    """The `axial` stiffness along `slope`, and that of the five springs that twist and bend, with their coupling."""
    by_single_y, by_double_y = y.coupling * z.double, z.coupling * z.single
    by_single_z, by_double_z = z.coupling * y.double, y.coupling * y.single
    forces = (
        _weighted(rows, (torsion, by_single_y, by_double_y, by_single_z, by_double_z)),
        _weighted(rows, (by_single_y, y.single_stiffness, y.cross_stiffness, 0.0, y.coupling * twist)),
        _weighted(rows, (by_double_y, y.cross_stiffness, y.double_stiffness, z.coupling * twist, 0.0)),
        _weighted(rows, (by_single_z, 0.0, z.coupling * twist, z.single_stiffness, z.cross_stiffness)),
        _weighted(rows, (by_double_z, y.coupling * twist, 0.0, z.cross_stiffness, z.double_stiffness)),
    )
    for i in range(9):
        first, ninth = plus_product(load(block, 9 * i), axial * slope[i], load(slope, 0)), axial * slope[i] * slope[8]
        for spring in range(5):
            first = plus_product(first, rows[spring + 1, i], forces[spring][0])
            ninth += rows[spring + 1, i] * forces[spring][1]
        store(block, 9 * i, first)
        block[i, 8] += ninth


@compiled(inline=True)
def _coupled_force(rows: Array, part: int, single: int, double: int, twist: float, own: Plane, other: Plane) -> float:
    """On one part of the motion, from the energy of the twist, one plane's single slope and the other's double one."""
    by_slopes = other.double * rows[single, part] + own.single * rows[double, part]
    return own.coupling * (own.single * other.double * rows[1, part] + twist * by_slopes)


@compiled
def _turning_stiffness(block: Array, along: Vector, length: float, axial: float, start: Vector, end: Vector) -> None:
    """Starts the block with what the forces give as they turn. `start` and `end` sum each end's axes times moments."""
    both = blend(1.0, start, 1.0, end)
    lengthwise = dot(along, both)
    sway, across = axial / length + lengthwise / length**2, blend(1 / length**2, both, -lengthwise / length**2, along)
    for i in range(9):
        for j in range(9):
            block[i, j] = 0.0
    for i in range(3):
        for j in range(3):
            block[i, j] = along[i] * across[j] + across[i] * along[j] - sway * along[i] * along[j]
        block[i, i] += sway
    for first, moments in ((3, start), (6, end)):
        for i in range(3):
            unit = (1.0 * (i == 0), 1.0 * (i == 1), 1.0 * (i == 2))
            coupling = cross(blend(1 / length, unit, -along[i] / length, along), moments)
            for j in range(3):
                block[i, first + j] = block[first + j, i] = coupling[j]
                block[first + i, first + j] = -(along[i] * moments[j] + moments[i] * along[j]) / 2
            block[first + i, first + i] += dot(along, moments)


@compiled(nogil=True)
def beam_column_terms(
    chords: Array,
    lengths: Array,
    rigidities: Array,
    strain: float,
    factor: float,
    motions: Array,
    axial: Array,
    out: Terms,
    axes: Array,
    line_loads: Array,
    softness: float,
    bows: Array,
) -> bool:
    """As `bar_terms`. `axes` has each member's y and z as built. Returns whether no member buckles by itself."""
    is_stable = True
    for member in range(len(lengths)):
        motion, rows, forces = motions[member], out.deformations[member], out.spring_forces[member]
        built, force, block, slope = lengths[member], axial[member], out.blocks[member], out.axial_slope[member]
        along, length, elongation = moved_chord(vector_at(chords[member], 0), built, vector_at(motion, 0))
        y, z, per_metre = vector_at(axes[member], 0), vector_at(axes[member], 3), vector_at(line_loads[member], 0)
        at_start = _turned(vector_at(motion, 3), y), _turned(vector_at(motion, 3), z)
        at_end = _turned(vector_at(motion, 6), y), _turned(vector_at(motion, 6), z)
        nothing = start_moments = end_moments = (0.0, 0.0, 0.0)
        twist_axis = blend(0.5, cross(at_end[0], at_start[1]), -0.5, cross(at_end[1], at_start[0]))
        _put(rows[0], along, nothing, nothing)
        _put(rows[1], nothing, blend(-1.0, twist_axis, 0.0, nothing), twist_axis)
        torsion = rigidities[member, 1] / built
        twist = (dot(at_start[1], at_end[0]) - dot(at_start[0], at_end[1])) / 2
        flexibility = built / rigidities[member, 0]
        misfit, misfit_rate = elongation - force * flexibility - factor * strain * built, -strain * built
        for i in range(9):
            slope[i], out.resistance[member, 1, i] = rows[0, i], 0.0
        toward_y = toward_z = Plane(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
        for plane in range(2):
            first, second, single, double = at_start[plane], at_end[plane], 2 + 2 * plane, 3 + 2 * plane
            first_slope, second_slope = -math.asin(dot(along, first)), -math.asin(dot(along, second))
            # Over the cosine of its slope, an axis gives the derivatives of that slope as it would those of the sine.
            first = blend(1 / math.sqrt(1 - dot(along, first) ** 2), first, 0.0, nothing)
            second = blend(1 / math.sqrt(1 - dot(along, second) ** 2), second, 0.0, nothing)
            first_tangent, second_tangent = -dot(along, first), -dot(along, second)
            first_across = blend(1.0, first, first_tangent, along)
            second_across = blend(1.0, second, second_tangent, along)
            first_turn, second_turn = cross(along, first), cross(along, second)
            for row, sign in ((single, -0.5), (double, 0.5)):
                shift = blend(-0.5 / length, first_across, -sign / length, second_across)
                _put(rows[row], shift, blend(0.5, first_turn, 0.0, nothing), blend(sign, second_turn, 0.0, nothing))
            line_load = (dot(per_metre, first_across) + dot(per_metre, second_across)) / 2
            slopes = (first_slope - second_slope) / 2, (first_slope + second_slope) / 2
            bent = bending(
                rigidities[member, 2 + plane],
                built,
                softness,
                force,
                slopes[0],
                slopes[1],
                line_load,
                factor,
                bows[member, plane],
            )
            is_stable &= bent.is_stable
            forces[single], forces[double] = bent.single_moment, bent.double_moment
            first_moment = (bent.double_moment + bent.single_moment) / 2
            second_moment = (bent.double_moment - bent.single_moment) / 2
            first_extra, second_extra = first_moment * first_tangent, second_moment * second_tangent
            coupling = (1 - 2 * plane) * (2 * rigidities[member, 1] - 4 * rigidities[member, 3 - plane])
            toward_y, toward_z = (
                toward_z,
                Plane(
                    slopes[0],
                    slopes[1],
                    bent.single_stiffness + first_extra + second_extra,
                    bent.double_stiffness + first_extra + second_extra,
                    first_extra - second_extra,
                    coupling / ((1 + softness) * (1 + 3 * softness) * built),
                ),
            )
            flexibility += bent.flexibility
            misfit, misfit_rate = misfit + bent.bowing, misfit_rate + bent.bowing_rate
            start_moments = blend(1.0, start_moments, first_moment, first)
            end_moments = blend(1.0, end_moments, second_moment, second)
            for i in range(9):
                slope[i] += bent.single_coupling * rows[single, i] + bent.double_coupling * rows[double, i]
                out.resistance[member, 1, i] += bent.moment_rate * rows[single, i]
            shape = out.bending[member]
            shape[3 * plane], shape[3 * plane + 1], shape[3 * plane + 2] = factor * line_load, bent.z, bent.inner_slope
        out.bending[member, 6] = factor * dot(per_metre, along)
        forces[0], forces[1] = force, torsion * twist
        _turning_stiffness(block, along, length, force, start_moments, end_moments)
        for i in range(3):
            for j in range(3):
                twisting = forces[1] / 2 * (at_start[1][i] * at_end[0][j] - at_start[0][i] * at_end[1][j])
                block[3 + i, 6 + j] = block[6 + j, 3 + i] = twisting
        _add_springs(block, slope, 1 / flexibility, rows, twist, torsion, toward_y, toward_z)
        out.axial_misfit[member, 0], out.axial_misfit[member, 1] = misfit / flexibility, misfit_rate / flexibility
        for i in range(9):
            slope[i] /= flexibility
            total = misfit * slope[i] + _coupled_force(rows, i, 2, 5, twist, toward_y, toward_z)
            total += _coupled_force(rows, i, 4, 3, twist, toward_z, toward_y)
            for row in range(6):
                total += forces[row] * rows[row, i]
            out.resistance[member, 0, i] = total
            out.resistance[member, 1, i] += misfit_rate * slope[i]
    return is_stable


@compiled
def section_forces(
    lengths: Array, rigidities: Array, springs: Array, shapes: Array, bows: Array, stations: Array, out: Array
) -> None:
    """(members, stations, 6), in the order and with the signs of `domemodel.truss.frame`, from a state's `Terms`."""
    for member in range(len(lengths)):
        length, shape = lengths[member], shapes[member]
        for station in range(len(stations)):
            place, forces = 2 * stations[station] - 1, out[member, station]
            forces[0], forces[3] = springs[member, 0] - shape[6] * length / 2 * place, springs[member, 1]
            for plane in range(2):
                line_load, z, slope = vector_at(shape, 3 * plane)
                double_moment = springs[member, 3 + 2 * plane]
                moment = span_moment(rigidities[member, 2 + plane], length, z, slope, double_moment, line_load, place)
                moment += 2 * rigidities[member, 2 + plane] / length * bows[member, plane]
                forces[1 + plane] = -double_moment / length - line_load * length / 2 * place
                forces[5 - plane] = -moment if plane else moment
