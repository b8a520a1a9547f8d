"""The meridian solid against published values, statics and thin-plate theory."""

from dataclasses import replace
from io import BytesIO
from xml.etree import ElementTree

import numpy as np
import pytest

from domemodel.errors import InputError
from domemodel.loads.wind_pressures import ZonedPressure
from domemodel.shell.case import ShellCase
from domemodel.shell.geometry import Ring
from domemodel.shell.model import ShellModel
from domemodel.shell.shapes import Cone, Sphere
from fem.meridian_solid import meridian
from fem.whole_shell import shell3d

CLAMPED = ShellModel(Sphere(30, 10), 0.1, "fixed", 32e9, 0.2)
SUPPORTS = ("fixed", "hinged", "sliding", "membrane", "flush", "centred")
BOTH = pytest.mark.parametrize("solve", [meridian.solve, shell3d.solve], ids=["solid", "3d"])


def random_shell(index):
    rng, support = np.random.default_rng(index), SUPPORTS[index % len(SUPPORTS)]
    base = rng.uniform(6, 25)
    shape = (Sphere, Cone)[index // len(SUPPORTS) % 2](base, base * rng.uniform(0.2, 1), base * rng.choice([0, 0.2]))
    ring = Ring(rng.uniform(0.3, 0.6), rng.uniform(0.3, 0.9), support) if support in SUPPORTS[-2:] else None
    return ShellModel(
        shape, rng.uniform(0.08, 0.16), "ring" if ring else support, 30e9, rng.uniform(0, 0.3), 25e3, ring
    )


def stations(model):
    return np.linspace(model.meridian.top, model.meridian.edge, 41)


@pytest.mark.parametrize("level", meridian.LEVELS)
def test_the_clamped_dome(level, in_worker):
    s = np.append(50 * np.radians([0, 10, 20, 30]), CLAMPED.meridian.edge)
    forces = in_worker(meridian.solve, CLAMPED, [ShellCase("dead", surface=3090)], s, level).forces
    assert forces.at("N_phi")[1:] / 1e3 == pytest.approx([-77.84, -79.65, -82.84, -84.69], rel=0.003)
    assert forces.at("N_theta")[1:] / 1e3 == pytest.approx([-74.31, -65.53, -51.97, -16.94], rel=0.003)
    assert forces.at("u_z")[0] == pytest.approx(-1.4585e-3, rel=0.003)


@BOTH
def test_the_girkmann_dome(solve, in_worker):
    """Pitkäranta, Babuška and Szabó (2012). The junction's moment is a small difference of large terms."""
    radius = 15 / np.sin(np.radians(40))
    model = ShellModel(Sphere(15, 15 * np.tan(np.radians(20))), 0.06, "ring", 20.59e9, 0.0, ring=Ring(0.6, 0.5))
    s = radius * np.radians([38.15, 40])
    forces = in_worker(solve, model, [ShellCase("dead", surface=32690 * 0.06)], s, 3).forces
    assert forces.at("Q")[1] == pytest.approx(943.65, rel=0.01)
    assert forces.at("M_phi")[0] == pytest.approx(254.9, rel=0.01)
    assert forces.at("M_phi")[1] == pytest.approx(-36.8, rel=0.01 if solve is meridian.solve else 0.05)


@BOTH
def test_a_flat_cap_is_a_clamped_plate(solve, in_worker):
    """Under q and under q·(r/a)·cos θ: Timoshenko and Woinowsky-Krieger, sections 16 and 63."""
    model = ShellModel(Sphere(5, 1e-5), 0.02, "fixed", 30e9, 0.25)
    cases = [ShellCase("even", pressure=1), ShellCase("tilted", fields=(ZonedPressure(1, 0, -1),))]
    forces = in_worker(solve, model, cases, [0, model.meridian.edge], 3, 1).forces
    assert forces.at("u_z")[0] == pytest.approx(-(5**4) / (64 * model.bending_stiffness), rel=0.003)
    assert forces.at("M_phi") == pytest.approx([25 * 1.25 / 16, -25 / 8], rel=0.003)
    assert forces.at("M_phi", 1)[1] == pytest.approx(-25 / 24, rel=0.003)


@BOTH
@pytest.mark.parametrize("index", range(12))
def test_the_reactions_balance_the_loads(solve, index, in_worker):
    model = random_shell(index)
    shape = model.meridian
    cases = [
        ShellCase("down", surface=700, projected=400, pressure=300, opening_edge=2e3),
        ShellCase("wind", wind_harmonic=1e3),
        ShellCase("warm", strain=1e-4),
    ]
    forces = in_worker(solve, model, cases, stations(model), 2).forces
    plan = np.pi * (shape.base_radius**2 - shape.opening_radius**2)
    load, length = 700 * shape.area + 700 * plan + 4e3 * np.pi * shape.opening_radius, 2 * np.pi * shape.base_radius
    assert forces.at("reaction_z") * length == pytest.approx(load, rel=1e-4)
    assert forces.at("reaction_z", 2) * length == pytest.approx(0, abs=1e-4 * load)
    s = np.linspace(shape.top, shape.edge, 2001)
    drag = np.pi * 1e3 * np.trapezoid(np.sin(shape.angle(s)) ** 2 * shape.r(s), s)
    held = forces.at("reaction_r", 1) - forces.at("reaction_theta", 1, np.pi / 2)
    assert held * length / 2 == pytest.approx(drag, rel=1e-3)


@BOTH
def test_the_rings_weight_reaches_the_support(solve, in_worker):
    model = ShellModel(Sphere(10, 4), 0.1, "ring", 30e9, 0.2, 25e3, Ring(0.4, 0.6, "centred"))
    forces = in_worker(solve, model, [ShellCase("weight", self_weight=1)], stations(model), 2).forces
    shell = 2 * np.pi * 14.5 * 4 * 0.1
    assert forces.at("reaction_z") == pytest.approx(25e3 * (shell / (20 * np.pi) + 0.24), rel=1e-4)


@BOTH
@pytest.mark.parametrize("shape", [Sphere(10, 4), Cone(10, 4, 2)])
def test_a_free_shell_swells_without_force(solve, shape, in_worker):
    model = ShellModel(shape, 0.1, "sliding", 30e9, 0.2)
    s = stations(model)
    forces = in_worker(solve, model, [ShellCase("warm", strain=1e-4)], s, 2).forces
    assert forces.at("u_r") == pytest.approx(1e-4 * shape.r(s), abs=1e-7)
    assert forces.at("u_z") == pytest.approx(1e-4 * shape.z(s), abs=1e-7)
    assert np.abs([forces.at("N_phi"), forces.at("N_theta")]).max() < 1e-3 * 30e9 * 0.1 * 1e-4


@pytest.mark.parametrize("index", [0, 4, 11])
def test_forces_scale_with_the_size_and_not_with_the_modulus(index, in_worker):
    model, cases = random_shell(index), [ShellCase("load", surface=1e3, wind_harmonic=500)]
    shape, ring = model.meridian, model.ring
    larger = replace(
        model,
        meridian=type(shape)(3 * shape.base_radius, 3 * shape.rise, 3 * shape.opening_radius),
        thickness=3 * model.thickness,
        E=2 * model.E,
        ring=ring and Ring(3 * ring.width, 3 * ring.depth, ring.joint),
    )
    small, large = (in_worker(meridian.solve, each, cases, stations(each), 1).forces for each in (model, larger))
    for name, factor in (("N_theta", 3), ("M_phi", 9), ("u_z", 1.5)):
        expected = factor * small.at(name)
        assert large.at(name) == pytest.approx(expected, abs=1e-4 * np.abs(expected).max())


@BOTH
def test_a_ring_that_is_all_but_cut_through_takes_no_force(solve, in_worker):
    """The thrust of a membrane hemisphere's cap would otherwise go almost whole into so large a ring."""
    model = ShellModel(Sphere(10, 3), 0.1, "ring", 30e9, 0.0, ring=Ring(0.8, 0.8, "centred"))
    cracked = replace(model, ring=replace(model.ring, hoop_stiffness=1e-5))
    sliding = replace(model, support="sliding")
    whole, soft, none = (
        in_worker(solve, each, [ShellCase("load", surface=3e3)], stations(model), 2).forces
        for each in (model, cracked, sliding)
    )
    assert abs(soft.at("ring_force")) < 1e-3 * whole.at("ring_force")
    assert soft.at("N_theta") == pytest.approx(none.at("N_theta"), abs=0.01 * none.at("N_theta").max())


@pytest.mark.parametrize("index", range(12))
def test_the_two_models_agree_under_gravity_and_wind(index, in_worker):
    model = random_shell(index)
    cases = [ShellCase("weight", self_weight=1), ShellCase("wind", wind_harmonic=1e3)]
    solid, whole = (
        in_worker(solve, model, cases, stations(model), 2).forces for solve in (meridian.solve, shell3d.solve)
    )
    ours, theirs = (forces.around(np.radians([0, 90]))[0][0, :, :, :3] for forces in (solid, whole))
    assert (np.abs(ours - theirs).max(axis=(1, 2, 3)) < 0.02 * np.abs(ours).max(axis=(1, 2, 3))).all()


@BOTH
@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"meridian": Sphere(0.2, 0.2), "thickness": 0.5}, "structure.thickness"),
        ({"support": "ring", "ring": Ring(0.02, 0.5)}, "at least 60 mm wide"),
        ({"support": "ring", "ring": Ring(70, 0.5, "centred")}, "structure.ring.width"),
    ],
)
def test_a_solid_that_cannot_exist_is_refused(solve, change, words, in_worker):
    with pytest.raises(InputError, match=words):
        in_worker(solve, replace(CLAMPED, **change), [ShellCase("load", surface=1)], [0.0], 1)


def test_the_file_for_paraview_keeps_each_case_apart(in_worker):
    cases = [ShellCase('<a>"', surface=1e3), ShellCase("&a&&", projected=1e3)]
    root = ElementTree.parse(BytesIO(in_worker(meridian.vtu, CLAMPED, cases))).getroot()
    names = [array.get("Name") for array in root.find(".//PointData")]
    assert len(set(names)) == len(names) == 16 and "_a__ N_phi" in names
