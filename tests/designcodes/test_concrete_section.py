"""Reinforced sections against structuralcodes' fibre integration and against hand calculations."""

from typing import get_args

import numpy as np
import pytest
from structuralcodes.geometry import RectangularGeometry, add_reinforcement
from structuralcodes.materials.concrete import ConcreteEC2_2004
from structuralcodes.materials.reinforcement import ReinforcementEC2_2004
from structuralcodes.sections import BeamSection

from designcodes.concrete.codes import CODES
from designcodes.concrete.log import COLUMNS, Kind
from designcodes.concrete.rules import Section
from designcodes.concrete.section import CORNERS, cracked_strains, needs_no_steel
from designcodes.concrete.strength import check_service, check_ultimate
from domemodel.shell.problem import Concrete, ShellDesignOptions

RULES = {
    name: code.rules(Concrete(grade="C30/37", E=33000), ShellDesignOptions())._replace(code=place)
    for place, (name, code) in enumerate(CODES.items())
}


def log_of(check, code, depth, layers, N, M, V=0.0, lasting=0, diameter=0.012, spacing=0.15):
    log, section = np.zeros((len(Kind), COLUMNS)), Section(1.0, depth, diameter, spacing, 0.036)
    scratch = [np.empty((CORNERS + 1, 2))] if check is check_ultimate else []
    demands = np.array([[N, M, V, 0, 0, lasting]], float)
    check(RULES[code], section, np.array(layers, float), demands, np.inf, log, *scratch)
    return log


@pytest.mark.parametrize("layers", [[(0.1, 5e-4)], [(0.16, 1e-3)], [(0.04, 8e-4)], [(0.04, 1.5e-3), (0.16, 1.5e-3)]])
@pytest.mark.parametrize("N", [0.0, -3e5, -1.5e6])
def test_ultimate_moment_is_just_inside_the_fibre_solution(layers, N):
    concrete = ConcreteEC2_2004(30, alpha_cc=0.85)
    steel = ReinforcementEC2_2004(500, 200e3, 500, 1.0, constitutive_law="elasticperfectlyplastic")
    geometry = RectangularGeometry(1000, 200, concrete)
    for depth, area in layers:
        geometry = add_reinforcement(geometry, (0, 100 - depth * 1e3), 2e3 * np.sqrt(area / np.pi), steel)
    moment = abs(BeamSection(geometry).section_calculator.calculate_bending_strength(n=N).m_y) / 1e3
    # Ours is a polygon inside the curve, and deducts the concrete that the bars displace.
    assert 0.999 < log_of(check_ultimate, "EC2", 0.2, layers, N, moment)[Kind.STRENGTH, 0] < 1.025


def test_steel_on_the_wrong_face_carries_little():
    sagging, hogging = (log_of(check_ultimate, "EC2", 0.2, [(0.16, 5e-4)], 0, M)[Kind.STRENGTH, 0] for M in (1e4, -1e4))
    force = 5e-4 * 500e6 / 1.15
    lost = 99 / 238 * force / (17 / 21 * 17e6)
    assert (sagging, hogging) == pytest.approx((1e4 / force / (0.16 - lost), 1e4 / force / (0.04 - lost)), rel=0.01)


def test_a_tie():
    for code, strength in (("EC2", 500e6 / 1.15), ("ACI-318", 0.9 * 420e6)):
        used = log_of(check_ultimate, code, 0.1, [(0.05, 1e-3)], 2e5, 0)[Kind.STRENGTH, 0]
        assert used == pytest.approx(2e5 / (1e-3 * strength))


def test_aci_bending_and_squash_load():
    block = 1e-3 * 420e6 / (0.85 * 30e6)
    moment = 0.9 * 1e-3 * 420e6 * (0.16 - block / 2)
    assert log_of(check_ultimate, "ACI-318", 0.2, [(0.16, 1e-3)], 0, moment)[Kind.STRENGTH, 0] == pytest.approx(
        1, abs=0.003
    )
    squash = 0.8 * 0.65 * (0.85 * 30e6 * 0.199 + 420e6 * 1e-3)
    assert log_of(check_ultimate, "ACI-318", 0.2, [(0.1, 1e-3)], -squash, 0)[Kind.STRENGTH, 0] == pytest.approx(1)


def test_shear_takes_the_depth_of_the_stretched_face():
    """v_min = 0.035·2^1.5·√30 = 0.5422 MPa governs. Below M = V·h/2 = 1.5 kNm the depth passes to the lesser one."""
    for M, d in ((1.5e3, 0.11), (750, 0.075), (1e-6, 0.04), (-1e-6, 0.04), (-1.5e3, 0.04)):
        log = log_of(check_ultimate, "EC2", 0.15, [(0.11, 1e-4)], 0, M, V=2e4)
        assert log[Kind.SHEAR, 0] == pytest.approx(2e4 / (0.5422e6 * d), rel=1e-4)


@pytest.mark.parametrize("code", RULES)
def test_forces_that_need_no_steel_pass_with_any(code):
    random = np.random.default_rng(3)
    for _ in range(300):
        depth = random.uniform(0.07, 0.4)
        N = -random.choice([0.001, 0.02, 0.1999]) * RULES[code].fcd * depth
        M = random.choice([-0.2999, 0.2999]) * depth * N
        layers = [(random.uniform(0.1, 0.9) * depth, 10 ** random.uniform(-3, -1.4) * depth)]
        assert needs_no_steel(RULES[code], 1.0, depth, N, M)
        assert log_of(check_ultimate, code, depth, layers, N, M)[Kind.STRENGTH, 0] < 1


def test_cracked_section_is_in_equilibrium():
    random, y = np.random.default_rng(7), (np.arange(20000) + 0.5) / 20000 * 0.2
    for _ in range(200):
        layers = np.array([[random.uniform(0.03, 0.1), 5e-4], [random.uniform(0.1, 0.17), 1e-3]])[random.integers(2) :]
        N, M = random.normal(0, 2e5), random.normal(0, 2e4)
        top, bottom = cracked_strains(30e9, 1.0, 0.2, layers, N, M)
        places = np.append(y, layers[:, 0])
        strain = top + (bottom - top) * places / 0.2
        forces = np.append(
            30e9 * np.minimum(strain[: len(y)], 0) * 0.2 / len(y), 200e9 * strain[len(y) :] * layers[:, 1]
        )
        size = np.abs(forces).sum()
        assert (forces.sum(), forces @ (places - 0.1) / 0.1) == pytest.approx((N, M / 0.1), abs=1e-4 * size)


def test_service_stresses_and_crack_width_of_a_slab_by_hand():
    """Ø12 at 150 with d = 164 mm under 25 kNm/m: x = 34.41 mm, z = 152.53 mm, h_c,eff = (h − x)/3 = 55.2 mm."""
    layers, area = [(0.164, 7.54e-4)], 7.54e-4
    stress = 25e3 / (area * 0.15253)
    log = log_of(check_service, "EC2", 0.2, layers, 0, 25e3)
    assert log[Kind.STEEL_STRESS, 3] == pytest.approx(stress, rel=1e-3)
    assert log[Kind.CONCRETE_STRESS, 3] == pytest.approx(2 * 25e3 / (0.03441 * 0.15253), rel=1e-3)
    ratio = area / 0.0552
    spacing = 3.4 * 0.03 + 0.425 * 0.8 * 0.5 * 0.012 / ratio
    width = spacing * max(stress - 0.4 * 2.896e6 / ratio * (1 + 200 / 33 * ratio), 0.6 * stress) / 200e9
    assert log_of(check_service, "EC2", 0.2, layers, 0, 25e3, lasting=1)[Kind.CRACKS, 3] == pytest.approx(
        width, rel=1e-3
    )


@pytest.mark.parametrize(("depth", "eccentricity"), [(0.1, 0.02), (0.9, 0.03)])
def test_ec2_gives_a_compressive_force_its_minimum_eccentricity(depth, eccentricity):
    _, _, _, N, M, *_ = log_of(check_ultimate, "EC2", depth, [(depth / 2, 1e-3)], -1e5, 0)[Kind.STRENGTH]
    assert abs(M / N) == pytest.approx(eccentricity)


def test_the_problem_file_offers_exactly_the_codes_of_the_table():
    assert get_args(ShellDesignOptions.model_fields["code"].annotation) == tuple(CODES)


def test_k2_of_a_tie_with_a_moment_comes_from_the_cracked_section():
    """Equal bars 36 mm from each face share N and M by statics. Uncracked, the far face would be in compression."""
    layers, lever = [(0.036, 7.54e-4), (0.164, 7.54e-4)], 0.128
    mean, extra = 3e5 / 2, 1.05e4 / lever
    near, far = mean + extra * 0.2 / lever, mean - extra * 0.2 / lever
    spacing = 3.4 * 0.03 + 0.425 * 0.8 * (near + far) / (2 * near) * 0.012 / (7.54e-4 / 0.09)
    assert log_of(check_service, "EC2", 0.2, layers, 3e5, 1.05e4, lasting=1)[Kind.CRACKS, 6] == pytest.approx(
        spacing, rel=1e-3
    )
