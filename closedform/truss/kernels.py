"""Compiled reanalysis: the forces of one truss for new sections. `reanalysis.py` prepares the arrays."""

from typing import NamedTuple

from closedform.truss.rows import FEW_SIDES, LANES, add_rows, factorise_band, solve_band, solve_band_once, solve_dense
from domemodel.arrays import Array
from domemodel.compiling import compiler

compiled = compiler("closedform/truss/kernels.py", "closedform/truss/rows.py")


class ByForces(NamedTuple):
    """For the force method, wave by wave. A wave's amplitudes are its cosine's on one sector, and then its sine's."""

    sizes: Array
    """(waves, 3): how many self-stresses each has, where its amplitudes start among those of all, and their length."""
    is_loaded: Array
    """(waves, loadings)."""
    groups: Array
    """Of the member that each amplitude belongs to."""
    flexibility: Array
    """L/E of each amplitude."""
    lengths: Array
    """The stretch of each amplitude for a unit of free strain, which is the same all round."""
    base: Array
    """(loadings, amplitudes): forces that balance the loads."""
    states: Array
    """(waves, self-stresses, amplitudes): forces that are in balance without any load."""
    even_states_by_member: Array
    blocks: Array
    """For each wave, each group's share of the equations of compatibility for a unit area; then that of temperature.

    A share has each row of the matrix from the vector that holds its diagonal, with the right-hand sides.
    """
    unit_forces: Array
    """(amplitudes, watched): forces that balance a unit load along each watched displacement."""
    shapes: Array
    """(sectors, cosines and sines): from the amplitudes to each sector's forces."""
    matrix: Array
    """Work space, as is the next."""
    amplitudes: Array


class ByStiffness(NamedTuple):
    """For the banded stiffness method."""

    groups: Array
    flexibility: Array
    """L/E of each member."""
    lengths: Array
    base: Array
    """(loadings, unknowns): the loads."""
    ends: Array
    """(members, 6): the unknowns at a member's ends. A held direction has the row of zeros that follows them."""
    cosines: Array
    """(members, 6): the elongation for a unit of each."""
    terms: Array
    """(terms, 2): the group of each term of the stiffness matrix, and its place in the band."""
    term_values: Array
    """For a unit area."""
    watched: Array
    """(watched, 3): the unknowns of a watched joint."""
    probes: Array
    """(watched, 3): its direction."""
    matrix: Array
    """Work space, as are the next two."""
    lower: Array
    sides: Array


class Prepared(NamedTuple):
    """Of the members that can stretch. Rows are padded to whole vectors. The unused method has empty arrays."""

    by_forces: ByForces
    by_stiffness: ByStiffness
    weights: Array
    """The factor on self-weight in each loading."""
    strains: Array
    per_mass: Array
    """As the method's `base`, for the weight of 1 kg/m in each group. Empty without self-weight."""
    scratch: Array
    """Work space, as is the next."""
    own: Array
    axial: Array
    """The answer: (loadings, sectors, members of a sector)."""
    movements: Array
    """The answer: (loadings, watched)."""


@compiled(inline=True)
def _combine(target: Array, scales: Array, rows: Array) -> None:
    for i in range(rows.shape[1]):
        target[i] = 0.0
    add_rows(target, 0, rows.shape[1], scales, 0, 1, rows, 0, rows.shape[1], len(rows))


@compiled(inline=True)
def _redundants(p: Prepared, wave: int, inverse_areas: Array, sides: int, stride: int) -> None:
    """Leaves in the matrix, from the column `sides` on, how much of each self-stress makes the members fit."""
    f, groups, start = p.by_forces, len(inverse_areas), 0
    size, blocks = f.sizes[wave, 0], f.blocks[wave]
    flat = f.matrix[: size * stride]
    for row in range(size):
        first = row - row % LANES
        target, thermal = flat[row * stride + first : (row + 1) * stride], blocks[groups, start:]
        for i in range(len(target)):
            target[i] = thermal[i]
        add_rows(flat, row * stride + first, len(target), inverse_areas, 0, 1, blocks, start, blocks.shape[1], groups)
        start += len(target)
    matrix = flat.reshape(size, stride)
    if wave == 0 and len(p.per_mass):
        misfits = p.scratch[len(p.own) :]
        for m in range(len(p.own)):
            p.scratch[m] = p.own[m] * f.flexibility[m] * inverse_areas[f.groups[m]]
        _combine(misfits, p.scratch, f.even_states_by_member)
        for row in range(size):
            for k in range(len(p.weights)):
                matrix[row, sides + k] += p.weights[k] * misfits[row]
    solve_dense(matrix, sides, p.scratch)


@compiled
def _by_forces(p: Prepared, inverse_areas: Array) -> None:
    f, (loadings, sectors, members) = p.by_forces, p.axial.shape
    amplitudes, base, length = f.amplitudes.reshape(f.base.size), f.base.reshape(f.base.size), f.base.shape[1]
    for i in range(len(amplitudes)):
        amplitudes[i] = base[i]
    for k in range(loadings if len(p.per_mass) else 0):
        add_rows(amplitudes, k * length, members, p.weights, k, 0, p.own, 0, 0, 1)
    for wave in range(len(f.sizes)):
        states, size, first, end = f.states[wave], f.sizes[wave, 0], f.sizes[wave, 1], f.sizes[wave, 2]
        sides = -(-size // LANES) * LANES
        stride, matrix = sides + -(-loadings // LANES) * LANES, f.matrix
        _redundants(p, wave, inverse_areas, sides, stride)
        # A strip of the states stays in the nearest cache while every loading uses it.
        for at in range(0, end, 4 * LANES):
            strip = min(4 * LANES, end - at)
            for k in range(loadings):
                if f.is_loaded[wave, k]:
                    add_rows(
                        amplitudes,
                        k * length + first + at,
                        strip,
                        matrix,
                        sides + k,
                        stride,
                        states,
                        at,
                        states.shape[1],
                        size,
                    )
    axial, terms = p.axial.reshape(p.axial.size), f.shapes.shape[1]
    for i in range(len(axial)):
        axial[i] = 0.0
    for k in range(loadings):
        for sector in range(sectors):
            at = (k * sectors + sector) * members
            add_rows(axial, at, members, f.shapes, sector * terms, 1, amplitudes, k * length, members, terms)
    for k in range(loadings if p.movements.shape[1] else 0):
        for m in range(length):
            stretch = f.amplitudes[k, m] * f.flexibility[m] * inverse_areas[f.groups[m]]
            p.scratch[m] = stretch + p.strains[k] * f.lengths[m]
        _combine(p.movements[k], p.scratch, f.unit_forces)


@compiled
def _by_stiffness(p: Prepared, inverse_areas: Array) -> None:
    s = p.by_stiffness
    band, sides, size = s.matrix.reshape(s.matrix.size), s.sides, len(s.matrix)
    areas, springs = p.scratch[: len(inverse_areas)], p.scratch[len(inverse_areas) :]
    for group in range(len(areas)):
        areas[group] = 1 / inverse_areas[group]
    for m in range(len(s.groups)):
        springs[m] = areas[s.groups[m]] / s.flexibility[m]
    for i in range(len(band)):
        band[i] = 0.0
    for term in range(len(s.terms)):
        band[s.terms[term, 1]] += areas[s.terms[term, 0]] * s.term_values[term]
    for k in range(len(p.axial)):
        for j in range(size):
            sides[j, k] = -s.base[k, j] - p.weights[k] * p.own[j]
        for m in range(len(s.groups) if p.strains[k] else 0):
            for a in range(6):
                sides[s.ends[m, a], k] -= p.strains[k] * s.lengths[m] * springs[m] * s.cosines[m, a]
        sides[size, k] = 0.0
    factorise_band(s.matrix, s.lower, s.lower.shape[1] - 1)
    if len(p.axial) > FEW_SIDES:
        solve_band(s.matrix, s.lower, sides)
    else:
        side = springs[len(s.groups) :]
        for k in range(len(p.axial)):
            for j in range(size):
                side[j] = sides[j, k]
            solve_band_once(s.matrix, s.lower, side)
            for j in range(size):
                sides[j, k] = side[j]
    for k in range(len(p.axial)):
        for m in range(len(s.groups)):
            stretch = -p.strains[k] * s.lengths[m]
            for a in range(6):
                stretch += s.cosines[m, a] * sides[s.ends[m, a], k]
            p.axial[k, 0, m] = stretch * springs[m]
        for w in range(len(s.watched)):
            movement = 0.0
            for a in range(3):
                movement += s.probes[w, a] * sides[s.watched[w, a], k]
            p.movements[k, w] = movement


@compiled
def reanalyse(p: Prepared, inverse_areas: Array, masses: Array) -> None:
    """Fills `axial` and `movements`, from 1/A and the mass per length of each group."""
    if len(p.per_mass):
        _combine(p.own, masses, p.per_mass)
    if len(p.by_forces.sizes):
        _by_forces(p, inverse_areas)
    else:
        _by_stiffness(p, inverse_areas)
