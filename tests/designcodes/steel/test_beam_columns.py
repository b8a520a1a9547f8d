"""Members in bending, thin boxes and welded balls, against hand calculations and the codes' tables."""

import math
import re

import numpy as np
import pytest

import cupola
from designcodes.steel import aisc360
from designcodes.steel.code import Members
from designcodes.steel.codes import CODES
from designcodes.steel.demands import Demands, beam_table, uniform_moment_factor
from designcodes.steel.welded_balls import axial_resistance, lightest_ball
from domemodel.truss.design import KSI, Design, Steel
from domemodel.truss.sections import Section, as_arrays

S355, GRADE_50 = Steel(210e9, 355e6, 7850, 1.2e-5), Steel(29_000 * KSI, 50 * KSI, 7850, 1.2e-5)
TUBE = {"diameter": 0.1143, "wall": 0.005}
"""A = 1716.9 mm², i = 38.68 mm, W_el = 44.96 cm³, W_pl = 59.77 cm³."""


def member(length, **section):
    return Members(as_arrays([Section(name="T", **section)], 7850), np.array([length]), np.zeros(1, int))


def ratios(code, steel, members, axial, about_y=(0, 0), about_z=(0, 0), shear=0, torsion=0, **design):
    """In kN and kNm. The moments run straight from end to end."""
    forces = np.zeros((1, 5, 6))
    forces[0] = 1e3 * np.linspace(
        [axial, 0, shear, torsion, about_y[0], about_z[0]], [axial, 0, shear, torsion, about_y[1], about_z[1]], 5
    )
    checks = CODES[code](steel, Design(code=code, **design)).beam_checks(members)(Demands.of(beam_table(forces)))
    return {name: working.ratio.item() for name, working in checks.items()}


@pytest.mark.parametrize(
    ("diagram", "factor"),
    [
        ((1, 1, 1), 1),
        ((1, 0.5, 0), 0.6),
        ((1, 0, -1), 0.4),
        ((0, 1, 0), 0.95),
        ((-1, 0.5, -1), 0.5),
        ((0.5, 1, 0.5), 0.975),
    ],
)
def test_the_uniform_moment_factors_of_table_b3(diagram, factor):
    assert uniform_moment_factor(*np.array(diagram, float)) == pytest.approx(factor)


def test_a_peak_between_the_stations_is_found():
    forces = np.zeros((1, 5, 6))
    forces[0, :, 4] = 1 - (np.linspace(0, 1, 5) - 0.375) ** 2
    demands = Demands.of(beam_table(forces))
    assert (demands.moment_y, demands.moment) == (pytest.approx(1), pytest.approx(1))


def test_eurocode_by_hand():
    """L = 5 m: λ = 1.692, χ = 0.3021, N_pl = 609.5 kN and M_pl = 21.22 kNm. C_my = 0.6 and C_mz = 1."""
    found = ratios("EC3", S355, member(5, **TUBE), -80, (6, 0), (2, 2), shear=10, torsion=1)
    n = 80 / (0.3021 * 609.5)
    k_yy, k_zz = 0.6 * (1 + 0.8 * n), 1 + 0.8 * n
    assert found["buckling with bending"] == pytest.approx(n + (k_yy * 6 + 0.6 * k_zz * 2) / 21.22, rel=1e-3)
    twist = 1 / (2 * 44.96e-3 * 355 / 3**0.5)
    assert found["shear and torsion"] == pytest.approx(10 / (2 / math.pi * 1.7169 * 355 / 3**0.5) + twist, rel=1e-3)
    kept = math.sqrt(1 - twist**2)
    assert found["axial force and bending"] == pytest.approx(
        (80 / 609.5 / kept) ** 1.7 + 40**0.5 / 21.22 / kept, rel=1e-3
    )


def test_a_class_3_tube_keeps_to_its_elastic_modulus():
    """219.1 × 4: D/t = 54.8 lies between 70ε² = 46.3 and 90ε² = 59.6. A = 2703 mm² and W_el = 142.8 cm³."""
    found = ratios("EC3", S355, member(3, diameter=0.2191, wall=0.004), 200, (20, 20))
    assert found["axial force and bending"] == pytest.approx(200 / (2.703 * 355) + 20 / (0.1428 * 355), rel=1e-3)


@pytest.mark.parametrize("axial", [-20, -80])
def test_aisc_360_by_hand(axial):
    """KL/r = 129.3: Fe = 118.1 MPa, and Fcr = 0.877·Fe. The tube is compact."""
    found = ratios("AISC-360", GRADE_50, member(5, **TUBE), axial, (6, 0), (2, 2), wall_factor=1)
    p, m = -axial / (0.9 * 0.877 * 118.1 * 1.7169), 8 / (0.9 * 344.7 * 0.05977)
    assert found["axial force and bending"] == pytest.approx(p + 8 / 9 * m if p >= 0.2 else p / 2 + m, rel=1e-3)


def test_aisc_360_with_torsion_above_a_fifth():
    found = ratios("AISC-360", GRADE_50, member(5, **TUBE), 100, (6, 6), shear=10, torsion=6, wall_factor=1)
    twist = 6 / (0.9 * 0.6 * 344.7 * 2 * 0.04496) + 10 / (0.9 * 0.6 * 344.7 * 1.7169 / 2)
    exact = 100 / (0.9 * 344.7 * 1.7169) + 6 / (0.9 * 344.7 * 0.05977) + twist**2
    assert found["axial force and bending"] == pytest.approx(exact, rel=0.01)


def test_aisc_360_local_buckling_in_flexure():
    """With Z = 1.3 and S = 1, over Fy. E/Fy = 580."""
    steel, plastic, elastic = (GRADE_50.modulus, GRADE_50.yield_strength), np.array(1.3), np.array(1.0)
    of_round = aisc360.round_flexure(np.array([40, 100, 200]), plastic, elastic, *steel) / steel[1]
    assert of_round == pytest.approx([1.3, 1 + 0.021 * 5.8, 0.33 * 2.9])
    of_box = aisc360.box_flexure(580**0.5 * np.array([1, 1.26, 2]), plastic, elastic, *steel) / steel[1]
    assert of_box == pytest.approx([1.3, 1.15, 0.96 * 0.81], abs=1e-3)
    assert aisc360.stiffness_reduction(np.array([0.4, 0.75])) == pytest.approx([1, 0.75])


def test_allowable_stress_by_hand():
    """KL/r = 129.3 is past Cc, so Fa = F′e = 61.6 MPa."""
    found = ratios("AISC-ASD-89", GRADE_50, member(5, **TUBE), -40, (3, 0))
    axial, bending = 40 / 1.7169, 3 / 0.04496
    exact = axial / 61.6 + 0.85 * bending / ((1 - axial / 61.6) * 0.66 * 344.7)
    assert found["buckling with bending"] == pytest.approx(exact, rel=2e-3)
    assert found["axial force and bending"] == pytest.approx((axial / 0.6 + bending / 0.66) / 344.7, rel=1e-3)


@pytest.mark.parametrize(
    ("code", "steel", "design", "factor", "effective"),
    [
        ("EC3", S355, {}, 1, 0.7706),  # λp = 47 / (56.8 · 0.8136) = 1.017
        ("AISC-360", GRADE_50, {"wall_factor": 1}, 0.9, 0.7940),  # √(Fel/Fy) = 1.38 · 33.72 / 47 = 0.990
    ],
)
def test_a_thin_box_loses_the_middle_of_its_walls(code, steel, design, factor, effective):
    stub = member(0.01, depth=0.2, wall=0.004)
    lost = 4 * 0.188 * 0.004 * (1 - effective) / stub.area
    stress = CODES[code](steel, Design(code=code, **design)).compression(stub)
    assert stress == pytest.approx(factor * steel.yield_strength * (1 - lost), rel=1e-3)


def test_a_welded_ball():
    assert axial_resistance(0.3, 0.01, 0.114, 215e6) == pytest.approx(381e3, rel=2e-3)
    tubes, apart = np.full(2, 0.114), np.array([[0, 1.0], [1.0, 0]])
    light = lightest_ball(S355, tubes, tubes * 0 + 0.003, apart, tubes * 0 + 1e4, tubes * 0)
    assert (light.diameter, light.wall) == (0.28, 0.008)  # 2.4·d = 274 mm, and D/35.
    assert lightest_ball(S355, tubes, tubes * 0 + 0.003, apart / 2, tubes * 0 + 1e4, tubes * 0).diameter == 0.5
    bent = lightest_ball(S355, tubes, tubes * 0 + 0.003, apart, tubes * 0 + 1e4, tubes * 0 + 2e4)
    assert (bent.diameter, bent.wall) == (0.28, 0.01)  # 561 kN, where 8 mm carries 471 and 10 mm 589.
    assert lightest_ball(S355, tubes, tubes * 0 + 0.003, apart / 5, tubes * 0 + 1e4, tubes * 0) is None


@pytest.mark.parametrize("joints", ["pinned", "rigid"])
@pytest.mark.parametrize("code", CODES)
def test_every_symbol_of_a_formula_has_a_value(tripod, code, joints):
    tripod["structure"] |= {"joints": joints, "sections": "RHS 120x80x5"}
    tripod["design"] = {"code": code, "combinations": "cases", "max_displacement": 1} | (
        {"tension_limit": 200} if code == "stress" else {}
    )
    for check in cupola.analyse(tripod).checks:
        symbols = set(re.findall(r"[A-Za-zα-ω][A-Za-z0-9_]*", check.formula)) - {"min", "max", "π"}
        assert symbols == {value.symbol for value in check.values}, check.name
        assert check.part and check.limit_state
