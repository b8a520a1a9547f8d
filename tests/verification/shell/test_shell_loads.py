"""The loads that only a shell's solvers take, and its natural modes: by both paths, and against theory."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from scipy.special import kei, keip, kerp

from closedform.shell.solver import solve
from closedform.shell.vibration import natural_modes
from cupola.workers.pool import local_executor
from domemodel.loads.arrangement import PointForce
from domemodel.loads.pressure_map import MappedPressure
from domemodel.loads.spectrum import GroundMotion, Spectrum
from domemodel.loads.wind_pressures import ZonedPressure
from domemodel.shell.case import ShellCase
from domemodel.shell.forces import FIELDS
from domemodel.shell.geometry import Ring
from domemodel.shell.model import ShellModel, Thickening, Wall
from domemodel.shell.shapes.cone import Cone
from domemodel.shell.shapes.sphere import Sphere
from domemodel.shell.zones import FINE, stations
from fem.meridian_solid import meridian, vibration
from fem.whole_shell import shell3d

FIXED = ShellModel(Sphere(12, 4), 0.08, "fixed", 30e9, 0.2, 25e3)
RINGED = replace(FIXED, support="ring", ring=Ring(0.3, 0.4, "centred"))
TANK = replace(
    RINGED,
    meridian=Sphere(12, 4, 1.5),
    support="wall",
    wall=Wall(5, 0.2),
    thickening=Thickening(0.16, 2.5),
    rim=Ring(0.2, 0.25, "centred"),
)
CONE = replace(RINGED, meridian=Cone(12, 5, 1.0), ring=Ring(0.3, 0.4))
WEIGHTS = ShellCase("weights", self_weight=1, surface=500, projected=300, opening_edge=2e3)


def along(model):
    return stations(model.as_batch(), FINE)[0]


@pytest.mark.parametrize("model", [RINGED, TANK, CONE], ids=["ring", "tank", "cone"])
def test_both_paths_agree_under_sway_a_gradient_and_wind_on_the_wall(model):
    wind = ShellCase("wind", fields=(ZonedPressure(400, 0, -400),), wall_pressures=(-200, 300, 600, 250))
    cases = [ShellCase("sway", sway=WEIGHTS), ShellCase("sun", gradient=1e-4), wind]
    fast = solve(model, cases, along(model), highest_harmonic=4)
    by_elements = local_executor().submit(meridian.solve, model, cases, along(model), 2, 4).result().forces
    for case, names in enumerate([("N_phi", "N_theta", "u_r"), ("M_phi", "M_theta", "N_theta"), ("N_theta", "u_r")]):
        for name in names:
            expected = by_elements.at(name, case)
            assert fast.at(name, case) == pytest.approx(expected, abs=0.04 * np.abs(expected).max()), (case, name)
    assert fast.at("reaction_theta", 0, np.pi / 2) == pytest.approx(
        by_elements.at("reaction_theta", 0, np.pi / 2), 0.01
    )


def test_the_bearings_take_the_whole_weight_sideways():
    forces = solve(RINGED, [ShellCase("sway", sway=replace(WEIGHTS, opening_edge=0))], along(RINGED))
    weight = 2500 * np.pi * (12**2 + 4**2) + 300 * np.pi * 12**2 + 25e3 * 0.3 * 0.4 * 2 * np.pi * 12
    assert np.pi * 12 * forces.at("reaction_theta", 0, np.pi / 2) == pytest.approx(weight, rel=1e-6)


@pytest.mark.parametrize("model", [FIXED, replace(FIXED, thickening=Thickening(0.08, 2.0))], ids=["closed", "series"])
def test_a_gradient_on_a_clamped_shell_gives_the_moment_of_a_held_plate(model):
    forces = solve(model, [ShellCase("sun", gradient=1e-5 * 10)], along(model))
    assert forces.at("M_phi") == pytest.approx(30e9 * 1e-4 * 0.08**2 / (12 * 0.8), rel=1e-4)


@pytest.mark.parametrize("radius", [0.0, 5.0])
def test_a_point_load_bends_a_sphere_as_reissner_found(radius):
    """On a patch of radius c·ℓ, with ℓ⁴ = R²t²/(12(1 − ν²)): Timoshenko and Woinowsky-Krieger (1959), section 132."""
    point, length = PointForce(1e4, radius, 0.2), (20**2 * 0.08**2 / 11.52) ** 0.25
    forces, c, cos = (
        solve(FIXED, [ShellCase("hoist", points=(point,))], along(FIXED)),
        0.14 / length,
        np.sqrt(1 - (radius / 20) ** 2),
    )
    under = np.abs(along(FIXED) - 20 * np.arcsin(radius / 20)).argmin()
    sinking = 1e4 * 20 * np.sqrt(11.52) / (30e9 * 0.08**2 * np.pi) * (1 / c**2 + kerp(c) / c)
    assert forces.at("M_phi")[under] == pytest.approx(1e4 * cos * 1.2 * keip(c) / (2 * np.pi * c), rel=0.02)
    assert forces.at("u_z")[under] == pytest.approx(-sinking * cos**2, rel=0.08)
    assert forces.edge[0, 0, 0, 5] * 2 * np.pi * 12 == pytest.approx(1e4, rel=1e-4)
    if not radius:
        near = (along(FIXED) > 0.6) & (along(FIXED) < 3)
        away = 1e4 * length**2 / (2 * np.pi * FIXED.bending_stiffness) * kei(along(FIXED)[near] / length)
        assert forces.at("u_z")[near] == pytest.approx(away, abs=0.08 * sinking)


def test_an_unsymmetric_map_gives_the_forces_of_the_same_load_turned():
    plan = np.outer(np.linspace(2, 12.5, 8), np.exp(1j * np.arange(24) * np.pi / 12)).ravel()
    pressures, turn = 100 * plan.real + 8 * (plan**2).real - 500, np.radians(60)
    maps = [MappedPressure(np.column_stack([at.real, at.imag]), pressures) for at in (plan, plan * np.exp(1j * turn))]
    cases, theta = [ShellCase("map", fields=(field,)) for field in maps], np.radians([10, 100, 250])
    fast = solve(RINGED, cases, along(RINGED), highest_harmonic=4)
    by_elements = local_executor().submit(meridian.solve, RINGED, cases, along(RINGED), 1, 4).result().forces
    whole = local_executor().submit(shell3d.solve, RINGED, cases, along(RINGED), 1, 4).result().forces
    for name in ("N_phi", "N_theta", "N_phi_theta"):
        expected = fast.around(theta)[0][0, 0, :, FIELDS.index(name)]
        for forces in (fast, by_elements, whole):
            turned = forces.around(theta + turn)[0][0, 1, :, FIELDS.index(name)]
            assert turned == pytest.approx(expected, abs=0.03 * np.abs(expected).max())


@pytest.mark.parametrize("model", [FIXED, TANK, CONE], ids=["fixed", "tank", "cone"])
def test_both_paths_find_the_same_modes(model):
    fast = natural_modes(model, WEIGHTS)
    by_elements = (
        local_executor()
        .submit(vibration.natural_modes, model, WEIGHTS, Counter(mode.harmonic for mode in fast))
        .result()
    )
    assert [mode.frequency for mode in by_elements] == pytest.approx([mode.frequency for mode in fast], rel=0.02)
    ours = fast[0]
    theirs = next(mode for mode in by_elements if mode.harmonic == ours.harmonic)
    assert abs(np.corrcoef(ours.u_r + ours.u_z, theirs.u_r + theirs.u_z)[0, 1]) > 0.99


def test_a_hemisphere_on_a_plane_of_symmetry_vibrates_as_lamb_found():
    """Lamb (1882): a thin sphere's lowest mode has Ω⁴ − (7 + 3ν)Ω² + 4(1 − ν²) = 0, with Ω² = ρ(1 − ν²)R²ω²/E."""
    model = ShellModel(Sphere(10, 10), 0.01, "sliding", 30e9, 0.2, 25e3)
    lowest = np.sqrt(np.roots([1, -7.6, 3.84]).min() * 30e9 * 9.80665 / (25e3 * 0.96)) / (2 * np.pi * 10)
    modes = natural_modes(model, ShellCase("own", self_weight=1))
    assert next(mode.frequency for mode in modes if mode.harmonic == 0) == pytest.approx(lowest, rel=0.01)


def shaken(spectrum, vertical=None, **keys):
    motion = GroundMotion(spectrum, vertical, 0.05, **keys)
    return [ShellCase("quake", sway=WEIGHTS, earthquake=motion, moving=WEIGHTS)]


@pytest.mark.parametrize("model", [replace(RINGED, meridian=Sphere(20, 6)), TANK], ids=["ring", "tank"])
def test_both_paths_find_the_same_response_to_an_earthquake(model):
    cases = shaken(Spectrum((0, 0.15), (0.3, 0.75)), Spectrum((0, 0.05), (0.2, 0.6)))
    fast = solve(model, cases, along(model))
    by_elements = local_executor().submit(meridian.solve, model, cases, along(model), 2).result().forces
    for name in ("N_phi", "N_theta", "M_phi", "u_z", "ring_force", "reaction_z"):
        expected = by_elements.at(name)
        assert fast.at(name) == pytest.approx(expected, abs=0.04 * np.max(expected)), name


def test_a_stiff_shell_follows_the_ground():
    stiff = replace(RINGED, E=30e11)
    response, static = (
        solve(stiff, cases, along(stiff)) for cases in (shaken(Spectrum((0,), (0.4,))), [ShellCase("", sway=WEIGHTS)])
    )
    expected = 0.4 * np.abs(static.at("N_theta"))
    assert response.at("N_theta") == pytest.approx(expected, abs=1e-3 * expected.max())


def test_a_heavy_roof_on_a_tall_wall_sways_as_one_mass_on_a_cantilever():
    """The wall bends and shears: k = 1/(H³/3EI + H/(G·A/2)). Under Sa = c·T, the base shear is c·T·W."""
    model = ShellModel(Sphere(3, 2), 0.3, "wall", 30e9, 0.2, 1.0, Ring(0.4, 0.4, "centred"), wall=Wall(60, 0.1))
    weights = ShellCase("", self_weight=1, projected=5e4)
    motion = GroundMotion(Spectrum((0, 10), (0, 1)), None, 0.05)
    forces = solve(model, [ShellCase("quake", sway=weights, earthquake=motion, moving=weights)], along(model))
    weight, flexibility = 5e4 * np.pi * 9, 61**3 / (3 * 30e9 * np.pi * 27 * 0.1) + 60 / (12.5e9 * np.pi * 0.3)
    period = 2 * np.pi * np.sqrt(weight / 9.80665 * flexibility)
    overturning = np.pi * 9 * forces.at("reaction_z")
    assert overturning == pytest.approx(0.1 * period * weight * 61, rel=0.02)
