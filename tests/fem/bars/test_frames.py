"""Elastic frames in beam cells, against closed forms and OpenSees."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from domemodel.truss.frame import M_Y, V_Z, Imperfection
from domemodel.truss.model import Model
from domemodel.truss.vibration import Inertia
from fem.bars import frame as linear
from fem.bars import truss as pinned
from fem.bars.chords import Chords, turns
from fem.bars.paths import follow
from fem.bars.trials import Trial
from fem.bars.vibration import frequencies
from tests.lattice_models import PATTERNS, STEEL, dimple, dome, on_a_sliding_base, sample_dome, strut, tube_frame
from tests.opensees_models import OpenSeesFrame

LENGTH = 4.0


def within(fraction, expected):
    return pytest.approx(expected, abs=fraction * np.abs(expected).max())


@pytest.mark.parametrize("joint_stiffness", [0.5, 6, math.inf])
def test_a_spring_scales_the_fixed_end_moment_and_the_signs_are_as_stated(in_worker, joint_stiffness):
    beam = strut(LENGTH, "XYZ", "XYZ", lateral=1e3, joint_stiffness=joint_stiffness)
    forces = in_worker(linear.solve, beam, None, 2)[0].section_forces[0, 0]
    at_ends = 1e3 * LENGTH**2 / 12 / (1 + 2 / joint_stiffness)
    assert forces[::2, M_Y] == pytest.approx([at_ends, at_ends - 1e3 * LENGTH**2 / 8, at_ends])
    assert forces[::2, V_Z] == pytest.approx([-2e3, 0, 2e3], abs=1e-6)


@pytest.mark.parametrize("joint_stiffness", [1e-6, 4, math.inf])
def test_a_strut_between_springs_buckles_at_the_closed_form_load(in_worker, joint_stiffness):
    """With u = kL/2, tan u = −2u/k."""
    column = strut(LENGTH, "XYZ", "XYZ", axial=1e3, joint_stiffness=joint_stiffness)
    u = brentq(lambda u: math.sin(u) + 2 * u / joint_stiffness * math.cos(u), 1.5, 3.2)
    exact = (2 * u / LENGTH) ** 2 * STEEL * column.sections.inertia_y[0] / 1e3
    assert in_worker(linear.solve, column, np.eye(1), 8)[1] == pytest.approx([exact], rel=1e-3)
    (path,) = in_worker(follow, column, [Trial(0, 2 * exact)], 8)
    assert (path.kind, path.factor) == ("bifurcation", pytest.approx(exact, rel=2e-3))


def test_a_bow_grows_by_the_closed_form_factor(in_worker):
    column = strut(LENGTH, "X", "", axial=1.0)
    euler = math.pi**2 * STEEL * column.sections.inertia_y[0] / LENGTH**2
    trial = Trial(0, 0.6 * euler, Imperfection(np.zeros((2, 3)), np.array([[0, 0.01]])), (0.6 * euler,))
    (forces,) = in_worker(follow, column, [trial])[0].forces.values()
    assert forces.section_forces[0, 0, 2, M_Y] == pytest.approx(0.6 * euler * 0.01 / 0.4, rel=2e-3)


@pytest.mark.parametrize("pattern", PATTERNS)
def test_first_order_forces_are_those_of_opensees(in_worker, pattern):
    frame = sample_dome(pattern)
    forces, theirs = in_worker(linear.solve, frame)[0], OpenSeesFrame(frame, 1, transformation="Linear").load_to(1, 1)
    assert forces.end_forces[0] == pytest.approx(theirs.end_forces(), abs=1e-4)
    assert np.hstack([forces.displacements[0], forces.rotations[0]]) == within(1e-8, theirs.motions())


@pytest.mark.parametrize("pattern", PATTERNS)
def test_second_order_forces_are_within_half_a_percent_of_opensees(in_worker, pattern):
    """At about half the elastic limit load. OpenSees's cells converge as h², so two meshes are extrapolated."""
    frame = sample_dome(pattern)
    shape = Imperfection(dimple(frame.truss, 3, 0.06))
    forces = in_worker(follow, frame, [Trial(0, 2.5, shape, (2.5,))])[0].forces[2.5]
    models = (OpenSeesFrame(frame, cells, shape).load_to(2.5, 2) for cells in (4, 8))
    coarse, fine = ((model.end_forces(), model.motions()) for model in models)
    at_ends, motions = ((4 * second - first) / 3 for first, second in zip(coarse, fine, strict=True))
    for part in (slice(0, 1), slice(1, 3), slice(3, 6)):
        assert forces.end_forces[0, ..., part] == within(5e-3, at_ends[..., part])
    assert forces.displacements[0] == within(5e-3, motions[:, :3])


def test_soft_joints_tend_to_the_pinned_result(in_worker):
    """The tubes are wide, so that none buckles between its joints, which a pinned bar cannot show."""
    frame = tube_frame(dome("kiewitt"), 0.3, 0.002, line_load=0, strain=1e-4)
    bars = Model(frame.truss, STEEL, frame.sections.area, frame.loads, frame.strains)
    trials = [Trial(0, 100, Imperfection(dimple(frame.truss, 0, 0.1)))]
    axial, limit = in_worker(pinned.solve, bars)[0].axial, follow(bars, trials)[0].factor
    limits = []
    for stiffness in (0.1, 0.01, 1e-5):
        soft = replace(frame, joint_stiffness=stiffness)
        limits.append(in_worker(follow, soft, trials)[0].factor)
    assert limits == sorted(limits, reverse=True) and limits[-1] == pytest.approx(limit, rel=2e-3)
    assert in_worker(linear.solve, soft)[0].axial == within(1e-5, axial)


def test_on_a_sliding_base_the_path_starts_as_the_linear_solution_and_stays_in_balance(in_worker):
    truss = on_a_sliding_base(dome("schwedler"))
    frame = tube_frame(truss, strain=2e-4, joint_stiffness=5)
    first_order = in_worker(linear.solve, frame)[0]
    forces = in_worker(follow, frame, [Trial(0, 1, forces_at=(1e-4, 1))])[0].forces
    for name in ("section_forces", "displacements", "rotations", "reactions"):
        assert getattr(forces[1e-4], name) / 1e-4 == within(1e-3, getattr(first_order, name))
    total = frame.loads[0].sum(axis=0) + truss.lengths @ frame.line_loads[0]
    assert forces[1].reactions[0].sum(axis=0) == within(1e-6, -total)
    assert np.vecdot(forces[1].reactions[0], truss.slides[truss.supports]) == pytest.approx(0, abs=1e-6)


def test_the_chords_derivatives_are_those_of_their_deformations_and_a_rigid_turn_makes_none():
    rng = np.random.default_rng(5)
    axes = turns(rng.standard_normal((1, 3)))
    initial, shift, turned = (
        3 * axes[:, 0],
        0.2 * rng.standard_normal((1, 3)),
        turns(0.1 * rng.standard_normal((1, 2, 3))),
    )
    forces = rng.standard_normal((1, 6))

    def work(motion):
        ends = motion.reshape(2, 2, 3)
        return (
            Chords(initial, axes, shift + ends[1, 0] - ends[0, 0], turns(ends[:, 1]) @ turned).deformations * forces
        ).sum()

    chords, steps = Chords(initial, axes, shift, turned), 1e-4 * np.eye(12)
    assert (forces @ chords.gradient[0])[0] == pytest.approx([(work(a) - work(-a)) / 2e-4 for a in steps], abs=1e-6)
    second = [[(work(a + b) - work(a - b) - work(b - a) + work(-a - b)) / 4e-8 for a in steps] for b in steps]
    assert chords.tangent(forces, np.zeros((1, 6, 6)))[0] == pytest.approx(np.array(second), abs=1e-5)
    whole = turns(np.array([1.0, -2, 0.5]))
    moved = Chords(initial, axes, initial @ whole.T - initial, np.array([[whole, whole]]))
    assert moved.deformations == pytest.approx(0, abs=1e-12)


def test_a_simple_beam_vibrates_at_the_closed_form_frequencies_in_both_planes(in_worker):
    beam = strut(LENGTH, "X", "")
    first = math.pi / 2 / LENGTH**2 * math.sqrt(STEEL * beam.sections.inertia_y[0] / 8)
    hertz = in_worker(frequencies, beam, Inertia(np.array([8.0]), np.zeros(2)), 4, 8)
    assert hertz == pytest.approx(first * np.array([1, 1, 4, 4]), rel=1e-3)
    bar = Model(beam.truss, STEEL, beam.sections.area, beam.loads, beam.strains)
    along = math.sqrt(STEEL * beam.sections.area[0] / LENGTH / (50 + 8 * LENGTH / 3)) / (2 * math.pi)
    assert in_worker(frequencies, bar, Inertia(np.array([8.0]), np.array([0, 50.0])), 4) == pytest.approx([along])


def test_a_domes_repeated_frequencies_are_those_of_opensees(in_worker):
    frame = sample_dome("schwedler")
    inertia = Inertia(np.zeros(len(frame.truss.members)), np.full(len(frame.truss.nodes), 300.0))
    ops = OpenSeesFrame(frame, 1, transformation="Linear").ops
    for joint in ops.getNodeTags():
        ops.mass(joint, 300, 300, 300, 1e-6, 1e-6, 1e-6)
    theirs = np.sqrt(ops.eigen(30)[:8]) / (2 * np.pi)
    assert in_worker(frequencies, frame, inertia, 8) == pytest.approx(theirs, rel=1e-6)
    assert (np.diff(theirs) < 1e-6).any()
