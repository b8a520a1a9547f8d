"""The nonlinear analysis of a shell's meridian, against CalculiX, linear theory and plastic theory."""

import math
import re
import subprocess
from dataclasses import replace

import numpy as np
import pytest

from closedform.shell.solver import solve
from domemodel.shell.case import ShellCase
from domemodel.shell.forces import FIELDS
from domemodel.shell.geometry import Ring
from domemodel.shell.model import ShellModel, Thickening, Wall
from domemodel.shell.results import Zone, ZoneBars
from domemodel.shell.shapes import SHAPES
from fem.shell_collapse.analysis import Dome, weakest
from fem.shell_collapse.loads import CaseLoads
from fem.shell_collapse.materials import Materials
from fem.shell_collapse.profile import Dimple, Meshing, Reinforcement, Strands, build_profile

SPHERE, CONE = SHAPES["spherical-shell"], SHAPES["conical-shell"]
E, NO_BARS, WEIGHT = 30e9, Reinforcement([]), ShellCase("dead", surface=1e3)
PERFECT = Dimple(0, 1, 0)
CONCRETE = Materials(E, 30e6, 0.0035, 2.0, 200e9, 500e6)


def shell(shape, base_radius, rise, thickness, support="fixed", opening=0.0, **parts):
    return ShellModel(shape(base_radius, rise, opening), thickness, support, E, 0.2, 25e3, **parts)


def cap(radius, half_angle, thickness, support="fixed"):
    return shell(SPHERE, radius * math.sin(half_angle), radius * (1 - math.cos(half_angle)), thickness, support)


def loaded(model, case=WEIGHT, bars=NO_BARS, materials=None):
    return Dome(model, bars, materials, [case], np.ones((1, 1)))


def one_mesh(model, area, ring_area=0.0, meridional_area=None):
    bars = ZoneBars(diameter=0.01, spacing=0.2, area=area, depths=[model.thickness / 2])
    zone = Zone(
        name="all",
        r_from=0,
        r_to=0,
        s_from=0,
        s_to=1e3,
        layout="middle",
        meridional=bars.model_copy(update={"area": meridional_area or area}),
        hoop=bars,
    )
    return Reinforcement([zone], np.array([[0, 0, ring_area]]))


def calculix_limit(model, dimple, near, folder):
    """The last factor on the weight of 1 kPa before CalculiX's solid diverges or jumps, in steps of 0.25%."""
    meridian = model.meridian
    s = np.linspace(meridian.top, meridian.edge, 121)
    low, angle = dimple.depth * np.exp(-(((s - dimple.centre) / dimple.width) ** 2)), meridian.angle(s)
    low *= 1 - np.exp(-((2 * (meridian.edge - s) / dimple.width) ** 2))
    middle = np.column_stack([meridian.r(s) - low * np.sin(angle), meridian.z(s) - low * np.cos(angle)])
    tangents = np.gradient(middle, axis=0, edge_order=2)
    normals = tangents[:, ::-1] * [-1, 1] / np.linalg.norm(tangents, axis=1, keepdims=True)
    normals[0] = normals[0] if model.meridian.opening_radius else (0, 1)
    points = middle[:, None] + normals[:, None] * model.thickness * np.linspace(-0.5, 0.5, 3)[:, None]
    grid = 1 + np.arange(3 * len(middle)).reshape(-1, 3)
    around = np.array([(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)])
    cells = grid[np.arange(0, len(middle) - 1, 2)[:, None] + around[:, 0], around[:, 1]]
    lines = [
        "*NODE, NSET=NALL",
        *(f"{node}, {r:.12e}, {z:.12e}" for node, (r, z) in enumerate(points.reshape(-1, 2), 1)),
    ]
    lines += ["*ELEMENT, TYPE=CAX8R, ELSET=EALL", *(", ".join(map(str, [k, *cell])) for k, cell in enumerate(cells, 1))]
    lines += ["*MATERIAL, NAME=C", "*ELASTIC", f"{E}, 0.2", "*DENSITY", f"{1e3 / model.thickness}"]
    lines += ["*SOLID SECTION, ELSET=EALL, MATERIAL=C", "*NSET, NSET=TOP", f"{grid[0, 1]}", "*BOUNDARY"]
    lines += [f"{node}, 1, 2" for node in (grid[-1] if model.support == "fixed" else grid[-1, 1:2])]
    lines += [f"{node}, 1, 1" for node in grid[0] if not model.meridian.opening_radius]
    for step, factor in ((0.2, 0.94), (1 / 48, 1.06)):
        lines += ["*STEP, NLGEOM, INC=500", "*STATIC", f"{step}, 1., {step / 4}, {step}", "*DLOAD"]
        lines += [f"EALL, GRAV, {factor * near:.9e}, 0., -1., 0.", "*NODE PRINT, NSET=NALL", "U", "*END STEP"]
    (folder / "cap.inp").write_text("\n".join(lines) + "\n")
    subprocess.run(["ccx", "cap"], cwd=folder, capture_output=True, check=False)
    _, *blocks = re.split(r" displacements .* time +(\S+)\n", (folder / "cap.dat").read_text())
    times = np.array(blocks[::2], float)
    sinking = np.array([-np.loadtxt(block.splitlines())[:, 2].min() for block in blocks[1::2]])
    steady = np.append(True, (sinking[1:] < 1.5 * sinking[:-1]) | (times[1:] <= 1)).cumprod().astype(bool)
    return near * np.interp(times[steady][-1], [0, 1, 2], [0, 0.94, 1.06])


@pytest.mark.parametrize(
    ("model", "centre", "depth"),
    [
        (cap(50, 0.1, 0.1), 0, 0),
        (cap(50, 0.15, 0.1), 0, 0),
        (cap(50, 0.1, 0.1, "hinged"), 0, 0),
        (cap(40, 0.4, 0.1), 0, 0.05),
        (cap(40, 0.4, 0.1), 0, 0.02),
        (cap(40, 0.5, 0.08), 10, 0.04),
        (shell(CONE, 10, 1.5, 0.08, opening=2), 7, 0.03),
    ],
)
def test_elastic_limit_loads_are_within_two_percent_of_calculix(model, centre, depth, tmp_path):
    dimple = Dimple(centre, 2 * float(model.decay_length(centre)), depth)
    ours = loaded(model).follow(0, dimple, 1e4)
    assert ours.ending == "limit point"
    theirs = calculix_limit(model, dimple, ours.factor, tmp_path)
    assert ours.factor == pytest.approx(theirs, rel=0.02)


def test_a_perfect_sphere_that_slides_on_its_equator_buckles_at_half_the_classical_pressure():
    """An edge that is free to move and to turn halves the load, as it does for a cylinder."""
    model = cap(50, math.pi / 2, 0.1, "sliding")
    classical = 2 * E * (0.1 / 50) ** 2 / math.sqrt(3 * (1 - 0.2**2))
    collapse = loaded(model, ShellCase("p", pressure=classical)).follow(0, PERFECT, 2)
    assert collapse.factor == pytest.approx(0.5, rel=0.02)


@pytest.mark.parametrize("shape", [SPHERE, CONE])
@pytest.mark.parametrize(
    ("support", "ring"),
    [
        *((name, None) for name in ("fixed", "hinged", "sliding", "membrane")),
        *(("ring", Ring(0.4, 0.6, joint)) for joint in ("flush", "centred")),
    ],
)
def test_a_small_load_moves_the_shell_as_linear_theory_does(shape, support, ring):
    model = shell(shape, 15, 5, 0.1, support, 2.0, ring=ring)
    case = ShellCase("all", self_weight=1, projected=500, pressure=200, opening_edge=2e3, strain=-2e-5)
    path = loaded(model, case).follow(0, PERFECT, 1e-3)
    fields = solve(model, [case], path.s[None]).fields[0, 0, 0]
    linear = fields[[FIELDS.index("u_r"), FIELDS.index("u_z")]].T
    give = 0.01 * (
        ring is not None and ring.joint == "flush"
    )  # Linear theory lets a flush joint give, and this does not.
    assert path.motions[-1] / 1e-3 == pytest.approx(linear, abs=(0.015 + give) * np.abs(linear).max())


@pytest.mark.parametrize("base", ["fixed", "hinged", "sliding"])
def test_so_does_a_thickened_and_prestressed_dome_with_a_curb_on_a_wall(base):
    parts = {"thickening": Thickening(0.24, 3), "rim": Ring(0.25, 0.3, "centred"), "wall": Wall(6, 0.25, base)}
    model = shell(SPHERE, 15, 3.75, 0.12, "wall", 2.0, ring=Ring(0.4, 0.5, "centred", prestress=5e5), **parts)
    for loads in (
        {"self_weight": 1, "opening_edge": 2e3},
        {"prestress": 1},
        {"gradient": 2e-4},
        {"strain": 1e-4},
        {"liquids": ((5.5, 1e4),)},
    ):
        case = ShellCase("one", **loads)
        path = loaded(model, case).follow(0, PERFECT, 1e-3)
        linear = solve(model, [case], path.s[None]).fields[0, 0, 0][[FIELDS.index("u_r"), FIELDS.index("u_z")]].T
        assert path.motions[-1] / 1e-3 == pytest.approx(linear, abs=0.02 * np.abs(linear).max())


def test_a_prestress_stays_as_the_load_grows_and_its_strands_add_only_their_reserve():
    """The cone of a later test, whose ring now holds P + A·reserve."""
    model = shell(CONE, 3, 3, 0.15, "ring", ring=Ring(0.1, 0.02, "centred", prestress=15e3))
    bars = replace(one_mesh(model, 5e-6, 0, 3e-3), strands=Strands(2e-5, 500e6))
    nearly_rigid = replace(CONCRETE, creep=0, modulus=30 * E, steel_modulus=6e12)
    collapse = loaded(model, replace(WEIGHT, prestress=1), bars, nearly_rigid).follow(0, PERFECT, 1e3)
    length = 3 * math.sqrt(2)
    assert collapse.factor == pytest.approx((25e3 * 3 + 500e6 * 5e-6 * length * 1.5) / (1e3 * length * 9 / 6), rel=0.05)


@pytest.mark.parametrize(
    ("layout", "depths", "at_edge", "above"),
    [
        ("both", [0.06, 0.18], [0.06, -0.06], [0, 0]),
        ("inner", [0.2], [-0.08, 0], [-0.01, 0]),
        ("middle", [0.115], [0.005, 0], [0.005, 0]),
    ],
)
def test_bars_follow_the_faces_of_a_thickened_edge(layout, depths, at_edge, above):
    model = shell(SPHERE, 15, 4, 0.1, thickening=Thickening(0.24, 3))
    bars = ZoneBars(diameter=0.01, spacing=0.2, area=4e-4, depths=depths)
    zone = Zone(name="edge", r_from=0, r_to=0, s_from=0, s_to=1e3, layout=layout, meridional=bars, hoop=bars)
    levels = build_profile(model, Reinforcement([zone]), None, Meshing()).bar_levels
    assert levels[[-1, 0], -1, 0] == pytest.approx(np.array([at_edge, above]), abs=5e-4)


def test_a_stocky_sphere_is_crushed_at_the_strength_of_its_concrete_and_bars():
    model, pressure = cap(2, math.pi / 2, 0.2, "sliding"), ShellCase("p", pressure=1e6)
    collapse = loaded(model, pressure, one_mesh(model, 1e-3), replace(CONCRETE, creep=0)).follow(0, PERFECT, 100)
    assert collapse.factor == pytest.approx(2 * (30e6 * 0.2 + 500e6 * 1e-3) / 2 / 1e6, rel=0.03)


def test_a_cone_collapses_when_its_ring_and_its_hoop_bars_have_yielded():
    """Each sector turns about the apex: Σ T·(depth below the apex) = q·L·a²/6, for a weight q and a meridian L long."""
    model = shell(CONE, 3, 3, 0.15, "ring", ring=Ring(0.1, 0.02, "centred"))
    nearly_rigid = replace(CONCRETE, creep=0, modulus=30 * E, steel_modulus=6e12)
    collapse = loaded(model, WEIGHT, one_mesh(model, 5e-6, 5e-5, 3e-3), nearly_rigid).follow(0, PERFECT, 1e3)
    length = 3 * math.sqrt(2)
    assert collapse.factor == pytest.approx(500e6 * (5e-5 * 3 + 5e-6 * length * 1.5) / (1e3 * length * 9 / 6), rel=0.05)


def test_creep_divides_the_collapse_load_of_plain_concrete_that_is_far_from_crushing():
    model, dimple = cap(80, 0.3, 0.08), Dimple(0, 4, 0.015)
    strong = replace(CONCRETE, strength=3e9, crushing_strain=1)
    short, lasting = (
        loaded(model, materials=replace(strong, creep=creep)).follow(0, dimple, 1e3).factor for creep in (0, 2)
    )
    assert short == pytest.approx(3 * lasting, rel=3e-3)


def test_cracking_lowers_the_elastic_load_and_bars_raise_it_again():
    model, dimple = cap(60, 0.4, 0.1), Dimple(0, 3.5, 0.06)
    short = replace(CONCRETE, creep=0)
    plain, light, heavy = (
        loaded(model, WEIGHT, one_mesh(model, area), short).follow(0, dimple, 1e3).factor for area in (0, 3e-4, 1e-3)
    )
    assert plain < light < heavy < 0.8 * loaded(model).follow(0, dimple, 1e3).factor


def test_the_search_finds_the_worst_combination_and_a_dimple_as_bad_as_any_on_a_grid():
    model = cap(60, 0.4, 0.1)
    cases = [WEIGHT, ShellCase("suction", pressure=-100), ShellCase("snow", projected=500)]
    dome = Dome(model, one_mesh(model, 3e-4), CONCRETE, cases, np.array([[1, 0, 0], [1, 1, 1], [1, 0, 1], [1, 0, 1]]))
    coarse, fine = weakest(dome, 0.03, 1e3)
    decay = float(model.decay_length(0))
    grid = [
        dome.follow(2, Dimple(s, width * decay, 0.03), 1e3).factor for s in np.linspace(0, 23, 12) for width in (1.3, 2)
    ]
    assert fine.combination == 2 and fine.factor < 1.02 * min(grid)
    assert coarse.factor == pytest.approx(fine.factor, rel=0.01)


def test_each_uneven_case_acts_as_on_its_own_worst_meridian():
    """Added as they are given, the opposed winds would cancel."""
    model = shell(SPHERE, 10, 3, 0.1)
    profile = build_profile(model, NO_BARS, None, Meshing())
    opposed, single = (
        CaseLoads(model, profile, [ShellCase("wind", wind_harmonic=wind) for wind in winds])
        .combined(np.ones(len(winds)), evenly=False)
        .growing
        for winds in ((400, -600), (1000,))
    )
    assert opposed == pytest.approx(single) and single[:, 1].sum() < 0
