"""The load paths of pinned trusses, against closed forms, the star dome and OpenSees."""

import math
from dataclasses import replace

import numpy as np
import pytest

from domemodel.truss.frame import Imperfection
from domemodel.truss.model import Model
from domemodel.units import INCH
from fem.bars import truss as linear
from fem.bars.paths import follow
from fem.bars.trials import Trial
from tests.lattice_models import STEEL, dimple, dome, on_a_sliding_base, skeleton, uneven_loads
from tests.opensees_models import pinned_path

RIGIDITY = 2e8


def pushed_down(truss, joint, areas=1e-3):
    """With 1 N on one joint."""
    loads = np.zeros((1, *truss.nodes.shape))
    loads[0, joint, 2] = -1
    return Model(truss, 2e11, areas * np.ones(len(truss.members)), loads, np.zeros(1))


def two_bars(slope):
    nodes = [[-1, 0, 0], [1, 0, 0], [0, 0, math.tan(slope)]]
    return pushed_down(skeleton(nodes, [[0, 2], [1, 2]], {0: "xyz", 1: "xyz", 2: "y"}), 2)


def snap_load(slope):
    return 2 * RIGIDITY * (1 - math.cos(slope) ** (2 / 3)) ** 1.5


def loaded_dome(truss, strain=0.0):
    return Model(truss, STEEL, np.full(len(truss.members), 1e-3), uneven_loads(truss, 1e4), np.array([strain]))


@pytest.mark.parametrize("stop", [1.01, 3, 1e4, math.inf])
@pytest.mark.parametrize("degrees", [0.02, 0.1, 0.2, 0.3, 0.5, 5, 30])
def test_two_bars_snap_just_below_the_closed_form_load_however_far_the_stop(degrees, stop):
    limit = snap_load(math.radians(degrees))
    (path,) = follow(two_bars(math.radians(degrees)), [Trial(0, stop * limit)])
    assert path.kind == "limit point"
    assert 0.999 < path.factor / limit < 1 + 1e-5
    assert path.mode[2] == pytest.approx([0, 0, -1], abs=1e-9)


def test_the_path_keeps_to_the_closed_form_beyond_the_limit_point():
    (path,) = follow(two_bars(0.1), [Trial(0, 1e6, beyond=12)])
    heights = math.tan(0.1) + path.displacements[:, 2, 2]
    exact = 2 * RIGIDITY * heights * (1 / np.hypot(1, heights) - math.cos(0.1))
    assert path.factors == pytest.approx(exact, abs=1e-4 * path.factor)
    assert len(path.factors) == path.critical + 13 and path.factors[-1] < 0.5 * path.factor


def test_forces_are_given_only_at_the_factors_that_are_reached():
    (path,) = follow(two_bars(0.1), [Trial(0, 1e5, forces_at=(70e3, 80e3))])  # The limit load is 77.3 kN.
    assert list(path.forces) == [70e3]
    forces = path.forces[70e3]
    height = math.tan(0.1) + forces.displacements[0, 2, 2]
    assert forces.axial[0] == pytest.approx([-35e3 * math.hypot(1, height) / height] * 2)
    assert forces.reactions[0, :, 2] == pytest.approx([35e3, 35e3, 0])


def test_a_joint_that_the_imperfection_flattens_carries_nothing():
    offsets = np.array([[0, 0, 0], [0, 0, 0], [0, 0, -math.tan(0.1)]])
    (path,) = follow(two_bars(0.1), [Trial(0, 10, Imperfection(offsets), (1,))])
    assert (path.kind, path.factor, path.forces) == ("no convergence", 0, {})


def test_a_propped_post_bifurcates_at_stiffness_times_height():
    nodes = [[0, 0, 0], [0, 0, 2], [-1, 0, 2], [1, 0, 2]]
    post = skeleton(nodes, [[0, 1], [1, 2], [1, 3]], {0: "xyz", 1: "y", 2: "xyz", 3: "xyz"})
    (path,) = follow(pushed_down(post, 1, np.array([1e-2, 1e-6, 1e-6])), [Trial(0, 1e7)])
    assert path.kind == "bifurcation"
    assert path.factor == pytest.approx(2 * 2e5 * 2, rel=2e-3)
    assert abs(path.mode[1, 0]) == pytest.approx(1)


def test_the_star_dome_of_levy_and_spillers():
    def ring(radius, height, turn):
        angles = np.radians(60 * np.arange(6) + turn)
        return np.column_stack([radius * np.cos(angles), radius * np.sin(angles), np.full(6, height)])

    nodes = INCH * np.vstack([[0, 0, 3.2346], ring(9.8425, 2.4472, 0), ring(19.685, 0, 30)])
    members = [[1 + i, end] for i in range(6) for end in (0, 1 + (i + 1) % 6, 7 + i, 7 + (i - 1) % 6)]
    (path,) = follow(pushed_down(skeleton(nodes, members, dict.fromkeys(range(7, 13), "xyz")), 0), [Trial(0, 1e6)])
    assert (path.kind, path.factor) == ("limit point", pytest.approx(3.1565e-4 * RIGIDITY, rel=1e-3))


@pytest.mark.parametrize(
    ("pattern", "joint", "depth"), [("kiewitt", 0, 0.07), ("kiewitt", 8, 0.1), ("schwedler", 9, 0.06)]
)
def test_an_imperfect_dome_agrees_with_opensees(pattern, joint, depth):
    model = loaded_dome(dome(pattern))
    shape = Imperfection(dimple(model.truss, joint, depth))
    (path,) = follow(model, [Trial(0, 100, shape)])
    sinks = int(path.mode[:, 2].argmin())
    factors, axial = pinned_path(model, shape.offsets, sinks, path.displacements[path.critical, sinks, 2] / 100)
    assert path.factor == pytest.approx(max(factors), rel=1.5e-3)
    (part_way,) = follow(model, [Trial(0, factors[70], shape, (factors[70],))])
    assert part_way.kind == "stable"
    assert part_way.forces[factors[70]].axial[0] == pytest.approx(axial[70], abs=1e-5 * np.abs(axial[70]).max())


def test_a_warmed_dome_on_a_sliding_base_starts_as_the_linear_one_and_has_no_thrust(in_worker):
    truss = on_a_sliding_base(dome("kiewitt"))
    model = loaded_dome(truss, strain=3e-4)
    first_order, _ = in_worker(linear.solve, model)
    (path,) = follow(model, [Trial(0, 1e-4, forces_at=(1e-4,))])
    for name in ("axial", "displacements", "reactions"):
        expected = getattr(first_order, name)
        assert getattr(path.forces[1e-4], name) / 1e-4 == pytest.approx(expected, abs=1e-4 * np.abs(expected).max())
    assert np.vecdot(first_order.reactions[0], truss.slides[truss.supports]) == pytest.approx(0, abs=1e-6)
    assert first_order.reactions[0].sum(axis=0) == pytest.approx(-model.loads[0].sum(axis=0), abs=1e-5)
    only_warmed, _ = in_worker(linear.solve, replace(model, loads=0 * model.loads))
    assert only_warmed.displacements[0] == pytest.approx(3e-4 * truss.nodes, abs=1e-10)


def test_an_unloaded_truss_is_stable():
    model = two_bars(0.1)
    (path,) = follow(replace(model, loads=0 * model.loads), [Trial(0, 2, forces_at=(1,))])
    assert (path.kind, path.factor) == ("stable", 2) and not path.forces[1].axial.any()
