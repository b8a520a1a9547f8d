"""The checks of one reinforced section under many sets of forces, compiled.

`demands` has a row of DEMAND columns for each set. `record` has a row for each of CHECKS, which keeps the worst
utilisation, the station and combination that gave it, and four numbers for the report. A function stops early once the
utilisation passes `cutoff`, and moves the row that did it to the front for the next trial section. With a
cutoff of PASS_LIMIT the question is only whether the section passes, and the utilisation may come out too low.
"""

from typing import NamedTuple

import numpy as np

from designcodes.concrete import aci318, ec2
from designcodes.concrete.codes import CONCRETE, CRACK, LEAST, SHEAR, STEEL, STRENGTH, Rules, compiled
from designcodes.concrete.ec2 import STEEL_MODULUS
from designcodes.concrete.section import (
    UNBOUNDED,
    cracked_strains,
    interaction_diagram,
    needs_no_steel,
    strength_utilisation,
)
from domemodel.arrays import Array
from domemodel.utilisation import PASS_LIMIT

DEMAND = ("N", "M", "V", "station", "combination", "lasting")
RECORD = 7
NOWHERE = -1.0


class Section(NamedTuple):
    width: float
    depth: float
    diameter: float
    spacing: float
    face_depth: float
    """How deep the bars would lie if they were at a face."""


@compiled(inline=True)
def note(
    record: Array,
    check: int,
    utilisation: float,
    station: float,
    combination: float,
    a: float,
    b: float,
    c: float,
    d: float,
) -> float:
    utilisation = utilisation if utilisation < UNBOUNDED else UNBOUNDED
    if utilisation > record[check, 0]:
        record[check, 0], record[check, 1], record[check, 2] = utilisation, station, combination
        record[check, 3], record[check, 4], record[check, 5], record[check, 6] = a, b, c, d
    return utilisation


@compiled(inline=True)
def note_limit(record: Array, check: int, value: float, limit: float) -> float:
    """For a rule of detailing, which no load bears on."""
    return note(record, check, value / limit, NOWHERE, NOWHERE, value, limit, 0.0, 0.0)


@compiled
def _to_front(demands: Array, row: int) -> None:
    for column in range(len(DEMAND)):
        demands[0, column], demands[row, column] = demands[row, column], demands[0, column]


@compiled
def _shear_base(rules: Rules, section: Section, d: float, area: float) -> tuple[float, float]:
    """Effective depth and shear stress. A mesh on the compressed side counts as lying no deeper than it does."""
    ratio = area / (section.width * d)
    if rules.american:
        return d, aci318.shear_strength(d, ratio, rules.fck)
    return d, ec2.shear_strength(d, ratio, rules.fck)


@compiled
def check_ultimate(
    rules: Rules, section: Section, layers: Array, demands: Array, cutoff: float, record: Array, corners: Array
) -> float:
    """Axial force with moment, and shear without links."""
    sagging = _shear_base(rules, section, layers[-1, 0], layers[-1, 1])
    hogging = _shear_base(rules, section, section.depth - layers[0, 0], layers[0, 1])
    eccentricity = 0.0 if rules.american else ec2.least_eccentricity(section.depth)
    worst, up, down, drawn, per_area = 0.0, 0, 0, False, 1 / (section.width * section.depth)
    for row in range(len(demands)):
        N, M, V = demands[row, 0], demands[row, 1], demands[row, 2]
        station, combination = demands[row, 3], demands[row, 4]
        least = max(-N, 0.0) * eccentricity
        if cutoff > PASS_LIMIT or not needs_no_steel(rules, section.width, section.depth, N, max(abs(M), least)):
            if not drawn:
                interaction_diagram(rules, section.width, section.depth, layers, corners)
                drawn = True
            most, other, first, second = max(M, least), min(M, -least), 0.0, 0.0
            if -least < M or M >= 0:
                first, up = strength_utilisation(corners, N, most, up)
            if least > M:
                second, down = strength_utilisation(corners, N, other, down)
            used, moment = max(first, second), most if first >= second else other
            if rules.american:
                used = max(used, N / (0.8 * corners[len(corners) // 2, 0]))
            if used > 0:
                note(record, STRENGTH, used, station, combination, N, moment, N / used, moment / used)
                worst = max(worst, min(used, UNBOUNDED))
        if V > 0:
            (d, base), compression = sagging if M >= 0 else hogging, -N * per_area
            if rules.american:
                stress = aci318.design_shear_strength(base, compression, rules.fck)
            else:
                stress = base + ec2.axial_shear_gain(compression, rules.fcd)
            resistance = max(stress, 0.0) * section.width * d
            worst = max(worst, note(record, SHEAR, V / resistance, station, combination, V, resistance, d, compression))
        if worst > cutoff:
            _to_front(demands, row)
            break
    return worst


@compiled(inline=True)
def crack_width(
    rules: Rules, section: Section, inset: float, alone: bool, near: float, far: float, evenness: float
) -> tuple[float, float, float]:
    """w_k, σ_s and s_r,max at the face with the strain `near`, whose nearest bars lie `inset` from it: EC2 7.3.4.

    Three readings err on the safe side where the clause is silent. The stress is that of a bar at the face, however
    deep the bars lie. One mesh `alone` in direct tension serves the whole tension zone. Widely spaced bars take the
    larger of expressions 7.11 and 7.14. `evenness` is ε₂/ε₁ of the uncracked section.
    """
    depth, diameter = section.depth, section.diameter
    stretched = depth if far >= 0 else depth * near / (near - far)
    stress = STEEL_MODULUS * (near - (near - far) * min(inset, section.face_depth) / depth)
    if stress <= 0:
        return 0.0, 0.0, 0.0
    effective = min(2.5 * inset, depth / 2) if far >= 0 else min(2.5 * inset, stretched / 3)
    effective = stretched if alone else max(effective, inset + diameter / 2)
    ratio = np.pi * diameter**2 / 4 / (section.spacing * effective)
    spacing = ec2.crack_spacing(inset - diameter / 2, diameter, ratio, (1 + max(evenness, 0.0)) / 2)
    if section.spacing > 5 * inset:
        spacing = max(spacing, 1.3 * stretched)
    return spacing * ec2.crack_strain(stress, ratio, rules.fct, rules.Ec), stress, spacing


@compiled(inline=True)
def _least_tension_steel(
    rules: Rules, section: Section, layers: Array, sagging: bool, near: float, far: float
) -> tuple[float, float]:
    """EC2's least steel for a tension zone with these uncracked stresses, and the steel that the zone has.

    The rule comes in gradually up to a tenth of f_ctm, so that a trace of tension does not call for all of it.
    """
    width, depth = section.width, section.depth
    stretched = depth if far >= 0 else depth * near / (near - far)
    nearest = depth - layers[-1, 0] if sagging else layers[0, 0]
    provided = 0.0
    for layer in range(len(layers)):
        inset = depth - layers[layer, 0] if sagging else layers[layer, 0]
        provided += layers[layer, 1] * (inset <= max(stretched, nearest))
    mean = -rules.fct * (near + far) / (2 * near)
    cracks = ec2.least_crack_steel(width * stretched, depth, mean, rules.fct, rules.fyk)
    return max(cracks, rules.bending_ratio * width * (depth - nearest)) * min(1.0, 10 * near / rules.fct), provided


@compiled
def check_service(rules: Rules, section: Section, layers: Array, demands: Array, cutoff: float, record: Array) -> float:
    """Stresses, cracks and the least steel in tension. A section with any tension is taken as cracked."""
    width, depth, worst = section.width, section.depth, 0.0
    per_area, per_modulus = 1 / (width * depth), 6 / (width * depth**2)
    for row in range(len(demands)):
        N, M = demands[row, 0], demands[row, 1]
        station, combination, lasting = demands[row, 3], demands[row, 4], demands[row, 5]
        mean, bending = N * per_area, abs(M) * per_modulus
        compression, stretched = bending - mean, mean + bending > 0
        if stretched and not (rules.american or lasting):
            needed, given = _least_tension_steel(rules, section, layers, M >= 0, mean + bending, mean - bending)
            worst = max(worst, note(record, LEAST, needed / given, station, combination, needed, given, 0.0, 0.0))
        if stretched and worst <= cutoff:
            top, bottom = cracked_strains(rules.Ec, width, depth, layers, N, M)
            near, far, compression = max(top, bottom), min(top, bottom), -rules.Ec * min(top, bottom)
            inset = depth - layers[-1, 0] if bottom > top else layers[0, 0]
            stress = STEEL_MODULUS * (near - (near - far) * inset / depth)
            if rules.american:
                cover = inset - section.diameter / 2
                limit = min(aci318.crack_control_stress(section.spacing, cover), rules.fyd)
                used = note(record, CRACK, stress / limit, station, combination, stress, limit, section.spacing, cover)
            elif lasting:
                evenness, limit = (mean - bending) / (mean + bending), rules.crack_width
                alone = len(layers) == 1 and N > 0
                opening, stress, spacing = crack_width(rules, section, inset, alone, near, far, evenness)
                used = note(record, CRACK, opening / limit, station, combination, opening, limit, stress, spacing)
            else:
                limit = 0.8 * rules.fyk
                used = note(record, STEEL, stress / limit, station, combination, stress, limit, N, M)
            worst = max(worst, used)
        if not rules.american:
            limit = rules.fck * (0.45 if lasting else 0.6)
            used = note(record, CONCRETE, compression / limit, station, combination, compression, limit, N, M)
            worst = max(worst, used)
        if worst > cutoff:
            _to_front(demands, row)
            break
    return worst
