"""The fast path with stiff joints, against beam-column theory and OpenSees."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from closedform.truss import direct
from closedform.truss.assembly import Assembly
from closedform.truss.buckling import linear_buckling
from closedform.truss.frame import joint_loads, solve
from closedform.truss.nonlinear import LoadedTruss
from closedform.truss.paths import follow
from domemodel.truss.frame import M_Y, BeamSections, Imperfection, N
from domemodel.truss.model import Model
from tests.lattice_models import PATTERNS, STEEL, dimple, dome, sample_dome, skeleton, strut, tube_frame
from tests.opensees_models import OpenSeesFrame

RIGIDITY = STEEL * math.pi * (0.0889**4 - 0.0809**4) / 64
EULER = math.pi**2 * RIGIDITY / 4**2


def assembled(frame):
    return Assembly(
        replace(frame.truss, joint_stiffness=frame.joint_stiffness, is_lattice=len(frame.truss.members) > 2)
    )


def loaded(frame):
    return LoadedTruss(assembled(frame), frame)


def near(expected, part):
    return pytest.approx(expected, abs=part * np.abs(expected).max())


@pytest.mark.parametrize("part", [-30, -3, -0.3, 1e-7, 0.3, 0.5, 0.9])
def test_a_beam_column_under_a_uniform_load(part):
    """Timoshenko and Gere: M = (q·EI/P)·(sec(kL/2) − 1), with a hyperbolic secant in tension."""
    forces = follow(loaded(strut(4, "X", "", part * EULER, 10)), 1, (1.0,)).forces[1.0]
    exact = 10 * RIGIDITY / (part * EULER) * (1 / np.cos(math.pi / 2 * np.sqrt(part + 0j)).real - 1)
    assert forces[0, :, M_Y][[0, 2, 4]] == near([0, -exact, 0], 1e-3)


def test_a_bow_is_amplified_as_a_parabola_is():
    """The parabola e acts as the load 8·P·e/L²."""
    built = loaded(strut(4, "X", "", 0.6 * EULER)).offset(None, np.array([[0, -0.002]]))
    exact = 8 * 0.002 / 16 * RIGIDITY * (1 / math.cos(math.pi / 2 * 0.6**0.5) - 1)
    assert follow(built, 1, (1.0,)).forces[1.0][0, 2, M_Y] == pytest.approx(-exact, rel=1e-3)


@pytest.mark.parametrize(("first", "second", "ratio"), [("X", "", 1), ("XYZ", "", 2.04575), ("XYZ", "XYZ", 4)])
def test_euler_s_cases_with_one_element(first, second, ratio):
    truss = loaded(strut(4, first, second, EULER))
    assert linear_buckling(truss, np.array([-EULER])).factors[0] == pytest.approx(ratio, rel=3e-4)
    assert follow(truss).factor == pytest.approx(ratio, rel=1e-3)


@pytest.mark.parametrize("stiffness", [0.01, 2, 30])
def test_springs_at_held_joints(stiffness):
    """They scale the fixed-end moment by 1/(1 + 2/κ), and the strut buckles where tan v = −2v/κ."""
    beam = strut(4, "XYZ", "XYZ", lateral=1e3, joint_stiffness=stiffness)
    assert solve(beam, assembled(beam)).section_forces[0, 0, 0, M_Y] == pytest.approx(16e3 / 12 / (1 + 2 / stiffness))
    root = brentq(lambda v: math.tan(v) + 2 * v / stiffness, math.pi / 2 + 1e-9, math.pi)
    assert linear_buckling(loaded(beam), np.array([-EULER])).factors[0] == pytest.approx(
        (2 * root / math.pi) ** 2, rel=3e-4
    )


def test_williams_s_toggle():
    """The limit load of the elastica is 150.66 N. One cubic element gives 184 N."""
    nodes = [[0, 0, 0.0098044], [-0.3287522, 0, 0], [0.3287522, 0, 0]]
    frame = tube_frame(skeleton(nodes, [[0, 1], [0, 2]], {1: "xyzXYZ", 2: "xyzXYZ"}), line_load=0)
    section = (1.1805073e-4, 3.7477224e-10, 3.6e-9, 1.2e-9, 0, 0, 0, False)
    frame = replace(frame, modulus=71.016e9, sections=BeamSections(*(np.full(2, value) for value in section)))
    path = follow(loaded(replace(frame, loads=np.array([[[0, 0, -1.0], [0, 0, 0], [0, 0, 0]]]))))
    assert (path.kind, path.factor) == ("limit point", pytest.approx(150.66, rel=2e-3))


@pytest.mark.parametrize("pattern", PATTERNS)
def test_first_order_forces_are_those_of_opensees(pattern):
    frame = sample_dome(pattern)
    ours, theirs = solve(frame, assembled(frame)), OpenSeesFrame(frame, 1, transformation="Linear")
    theirs.load_to(1, 1)
    assert ours.displacements[0] == near(theirs.motions()[:, :3], 1e-8)
    assert ours.end_forces[0] == near(theirs.end_forces(), 1e-8)
    assert ours.reactions[0].sum(axis=0) == near(-joint_loads(frame)[0].sum(axis=0), 1e-9)


@pytest.mark.parametrize("pattern", PATTERNS)
def test_second_order_forces_are_those_of_opensees(pattern):
    frame = sample_dome(pattern)
    frame, offsets = (
        replace(frame, line_loads=0 * frame.line_loads),
        dimple(frame.truss, len(frame.truss.nodes) - 2, 0.06),
    )
    frame = frame.combined(
        np.array([0.5 * follow(loaded(frame).offset(offsets)).factor * (0.3 if pattern == "ribbed" else 1)])
    )
    ours = follow(loaded(frame).offset(offsets), 1, (1.0,)).forces[1.0][:, [0, -1]]
    theirs = OpenSeesFrame(frame, 16, Imperfection(offsets))
    theirs.load_to(1, 4)
    assert ours[..., N] == near(theirs.end_forces()[..., N], 5e-3)
    assert ours[..., 4:] == near(theirs.end_forces()[..., 4:], 5e-3)


def test_springs_and_guides_are_those_of_opensees():
    frame = tube_frame(dome("kiewitt", base="ring"), joint_stiffness=3)
    ours, theirs = solve(frame, assembled(frame)), OpenSeesFrame(frame, 1, transformation="Linear").load_to(1, 1)
    assert ours.displacements[0] == near(theirs.motions()[:, :3], 1e-3)
    assert ours.rotations[0] == near(theirs.motions()[:, 3:], 1e-3)


def test_the_tangent_is_the_derivative_of_the_balance():
    """Then Newton's method squares the error."""
    truss = loaded(tube_frame(dome("kiewitt"), load=2e4, line_load=0, strain=1e-4, joint_stiffness=5))
    state = follow(truss, 1, (1.0,)).states[-1]
    state = state + truss.linearised(state, 1.0).correction
    error = 1e-7 * np.random.default_rng(0).standard_normal(len(state)) / np.sqrt(truss.metric)
    assert truss.turn(error + truss.linearised(state + error, 1.0).correction) < 0.02 * truss.turn(error)


def test_a_frame_too_large_for_the_skyline_follows_the_same_path(monkeypatch):
    """LAPACK's band and SuperLU then stand in for the compiled factorisation."""
    by_skyline = follow(loaded(tube_frame(dome("kiewitt"))))
    monkeypatch.setattr("closedform.truss.assembly._SKYLINE_WORK", 0)
    path = follow(truss := loaded(tube_frame(dome("kiewitt"))))
    assert truss.assembly.skyline is None and path.kind == by_skyline.kind != "no convergence"
    assert path.factor == pytest.approx(by_skyline.factor, rel=1e-6)


def test_soft_joints_tend_to_the_pinned_result():
    frame = tube_frame(dome("kiewitt"), diameter=0.2, line_load=0, joint_stiffness=1e-5)
    pinned = Model(frame.truss, STEEL, frame.sections.area, frame.loads, frame.strains)
    assert solve(frame, assembled(frame)).axial == near(direct.solve(pinned).axial, 1e-5)
    offsets = dimple(frame.truss, len(frame.truss.nodes) - 1, 0.06)
    limit = follow(LoadedTruss(Assembly(frame.truss), pinned).offset(offsets)).factor
    assert follow(loaded(frame).offset(offsets)).factor == pytest.approx(limit, rel=5e-3)
