"""Equilibrium, symmetry and scaling on random domes, and published figures."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import simpson

from closedform.shell.solver import METHODS, solve
from domemodel.loads.one_sided import HalfPlan
from domemodel.loads.wind_pressures import ZonedPressure
from domemodel.shell.case import ShellCase
from domemodel.shell.geometry import Ring
from domemodel.shell.model import ShellModel
from domemodel.shell.shapes import Cone, Sphere

CASES = [
    ShellCase("gravity", surface=2500, projected=600, pressure=300),
    ShellCase("wind", wind_harmonic=900),
    ShellCase("zones", fields=(ZonedPressure(500, -900, -300),)),
    ShellCase("drift", fields=(HalfPlan(1200),)),
    ShellCase("heat", strain=1e-4),
]


def random_dome(seed):
    random = np.random.default_rng(seed)
    radius, thickness = random.uniform(6, 25), random.uniform(0.07, 0.15)
    meridian = (Sphere, Cone)[seed % 2](radius, radius * random.uniform(0.25, 0.9), radius * 0.15 * (seed % 4 > 1))
    support = ("ring", "fixed", "hinged", "sliding", "ring")[seed % 5]
    return ShellModel(meridian, thickness, support, 30e9, 0.2, ring=Ring(0.4, 0.6, ("flush", "centred")[seed % 3 == 0]))


def along(model, count=201):
    return np.linspace(model.meridian.top, model.meridian.edge, count)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(10))
def test_reactions_balance_the_loads(seed, method):
    model, theta = random_dome(seed), (np.arange(360) + 0.5) * np.pi / 180
    s, radius = along(model), model.meridian.base_radius
    forces = solve(model, CASES, s, method)
    for number, case in enumerate(CASES[:4]):
        outward, up = np.broadcast_arrays(*case.traction(model, s, theta[:, None]), np.empty((360, 1)))[:2]
        loads = [simpson(each * model.meridian.r(s), x=s).mean() for each in (outward * np.cos(theta)[:, None], up)]
        out, lift, around = forces.around(theta)[1][0, number, :, 4:7].T
        held = [radius * (out * np.cos(theta) - around * np.sin(theta)).mean(), radius * lift.mean()]
        assert np.add(loads, held) == pytest.approx([0, 0], abs=1e-4 * np.abs(loads).max())


@pytest.mark.parametrize("seed", [0, 4, 5, 10, 15])
def test_half_a_dome_on_a_free_ring_has_no_net_hoop_force(seed):
    model = random_dome(seed)
    s = along(model, 2001)
    forces = solve(model, [ShellCase("weight", surface=2500)], s)
    assert simpson(forces.at("N_theta"), x=s) == pytest.approx(-forces.at("ring_force"), rel=0.002)


@pytest.mark.parametrize("seed", range(6))
def test_a_dome_twice_the_size_has_twice_the_forces(seed):
    model = random_dome(seed)
    meridian, s = model.meridian, along(model, 30)
    large = type(meridian)(2 * meridian.base_radius, 2 * meridian.rise, 2 * meridian.opening_radius)
    twice = replace(
        model, meridian=large, thickness=2 * model.thickness, ring=replace(model.ring, width=0.8, depth=1.2)
    )
    small, big = solve(model, CASES, s), solve(twice, CASES, 2 * s)
    for number in range(len(CASES)):
        for name, factor in (("N_phi", 2), ("N_theta", 2), ("M_phi", 4), ("u_z", 2)):
            expected = factor * small.at(name, number, 0.7)
            assert big.at(name, number, 0.7) == pytest.approx(expected, abs=1e-5 * np.abs(expected).max() + 1e-9)


def test_a_batch_equals_its_designs_one_by_one():
    rises, model = np.array([2.0, 4.0, 9.0]), ShellModel(Sphere(10, 0, 1), 0.1, "ring", 30e9, 0.2, ring=Ring(0.3, 0.5))
    s = np.linspace(1.5, 10, 20)
    batch = solve(replace(model, meridian=Sphere(10, rises, 1)), CASES[:1], s)
    for row, rise in enumerate(rises):
        alone = solve(replace(model, meridian=Sphere(10, rise, 1)), CASES[:1], s)
        assert batch.fields[row] == pytest.approx(alone.fields[0])


@pytest.mark.parametrize("method", ["geckeler", "bessel"])
def test_a_clamped_edge_holds_back_a_warm_shell(method):
    model = ShellModel(Sphere(10, 4), 0.1, "fixed", 30e9, 0.2)
    forces = solve(model, CASES[4:], along(model), method)
    assert forces.at("N_theta")[-1] - 0.2 * forces.at("N_phi")[-1] == pytest.approx(-30e9 * 0.1 * 1e-4, rel=0.02)
    assert forces.at("u_r")[-1] == pytest.approx(0, abs=1e-12)


def test_wind_on_a_hemisphere_by_hand():
    """N_φ = −pR/3·cos φ·(2 − 3 cos φ + cos³ φ)/sin³ φ, and at the edge the shear is 2pR/3."""
    model, angle = ShellModel(Sphere(10, 10), 0.1, "membrane", 30e9, 0.2), np.radians([30, 60, 90])
    forces, cos = solve(model, CASES[1:2], 10 * angle, "membrane"), np.cos(angle)
    meridional = -3000 * cos * (2 - 3 * cos + cos**3) / np.sin(angle) ** 3
    assert forces.at("N_phi") == pytest.approx(meridional, abs=1e-6)
    assert forces.at("N_theta") == pytest.approx(-9000 * np.sin(angle) - meridional)
    assert abs(forces.at("N_phi_theta", theta=np.pi / 2)[-1]) == pytest.approx(6000)


def test_a_load_on_the_rim_bends_it():
    """Assefa's 20 m dome at 1.35 G + 1.5 Q: thin-shell theory gives −196 kN/m where membrane theory gives −20."""
    model = ShellModel(Sphere(10, 17.43 - np.sqrt(17.43**2 - 100), 1.75), 0.1, "fixed", 34e9, 0.2)
    case = ShellCase("factored", surface=1.35 * 2500, projected=1.5 * 400, opening_edge=1.35 * 3640)
    rim = [solve(model, [case], along(model), method).at("N_theta")[0] / 1e3 for method in ("bessel", "membrane")]
    assert rim == pytest.approx([-196, -20], abs=1)


@pytest.mark.parametrize(("radius", "degrees", "H", "M"), [(68.85, 25.83, 39.58, -19.92), (50, 36.87, 22.63, -13.40)])
def test_geckeler_gives_tegegnes_edge_forces(radius, degrees, H, M):
    """Tegegne (2020), Table 5-1."""
    angle = np.radians(degrees)
    meridian = Sphere(radius * np.sin(angle), radius * (1 - np.cos(angle)))
    model = ShellModel(meridian, 0.1, "ring", 32e9, 0.2, ring=Ring(0.45, 1.2))
    forces = solve(model, [ShellCase("dead", surface=3090)], along(model), "geckeler")
    assert (forces.at("Q")[-1] / np.sin(angle), forces.at("M_phi")[-1]) == pytest.approx((H * 1e3, M * 1e3), abs=10)


def test_a_curb_that_swells_freely_with_its_shell_carries_nothing():
    """Held, it would carry E·A·ε = 225 kN, and a moment in plan of E·I·ε/R = 1.2 kNm."""
    model = ShellModel(Sphere(5, 3, 1.0), 0.09, "sliding", 30e9, 0.2, rim=Ring(0.25, 0.3, "centred"))
    forces = solve(model, [ShellCase("warm", strain=1e-4)], np.array([2.0]))
    assert [forces.at(name) for name in ("rim_force", "rim_moment", "rim_moment_plan")] == pytest.approx([0] * 3, abs=1)
