"""Buckling, limit points and bifurcation, against closed forms, the star dome and OpenSees."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import eigh

from closedform.truss.buckling import linear_buckling
from closedform.truss.direct import Stiffness
from closedform.truss.nonlinear import LoadedTruss
from closedform.truss.paths import follow
from domemodel.problem import validate
from domemodel.units import INCH, LBF
from optimizer.truss.setup import Setup
from verification.truss.published import published

RIGIDITY = 2e8


def built(tree):
    setup = Setup(validate(tree))
    return setup.assembly, setup.loading.model(setup.problem.fixed_sections(setup.truss.group_count))


def truss(nodes, members, supports, joint, areas=1e-3, modulus=2e5, load=1):
    """With a load in kN downward on one joint."""
    structure = {"type": "truss", "nodes": nodes, "members": members, "supports": supports, "areas": areas}
    loads = [{"case": "live", "type": "joint", "forces": [[joint, 0, 0, -load]]}]
    return built({"structure": structure, "loads": loads, "material": {"E": modulus}})


def two_bars(slope):
    nodes = [[-1, 0, 0], [1, 0, 0], [0, 0, math.tan(slope)]]
    return truss(nodes, [[1, 3], [2, 3]], [[1, "xyz"], [2, "xyz"], [3, "y"]], 3)


def buckling(assembly, model, count=1):
    stiffness = Stiffness(assembly, model.rigidity)
    modes = linear_buckling(LoadedTruss(assembly, model), stiffness.forces(model).axial[0], count)
    return modes.factors, modes.modes


@pytest.mark.parametrize("degrees", [0.5, 5, 15, 30])
def test_two_bars_snap_at_the_closed_form_load(degrees):
    slope = math.radians(degrees)
    path = follow(LoadedTruss(*two_bars(slope)))
    assert path.kind == "limit point"
    assert 1e3 * path.factor == pytest.approx(2 * RIGIDITY * (1 - math.cos(slope) ** (2 / 3)) ** 1.5, rel=1e-3)


def test_the_path_passes_the_limit_point_and_keeps_to_the_closed_form():
    rise = math.tan(0.1)
    path = follow(LoadedTruss(*two_bars(0.1)), beyond=40)
    heights = rise + np.array(path.states)[:, 1]
    exact = 2 * RIGIDITY * heights * (1 / np.hypot(1, heights) - 1 / math.hypot(1, rise))
    assert 1e3 * np.array(path.factors) == pytest.approx(exact, abs=1e-4 * exact.max())
    assert heights[-1] < 0 and min(path.factors) < 0


def test_forces_are_kept_at_the_levels_that_are_reached():
    assembly, model = two_bars(0.1)
    path = follow(LoadedTruss(assembly, replace(model, loads=70 * model.loads)), 2, (1.0, 8 / 7))
    height = math.tan(0.1) + path.states[path.factors.index(1.0)][1]
    assert list(path.forces) == [1.0]  # The limit load is 77.3 kN.
    assert path.forces[1.0] == pytest.approx([-35e3 * math.hypot(1, height) / height] * 2, rel=1e-6)
    assert path.forces[1.0] == pytest.approx([RIGIDITY * (math.hypot(1, height) * math.cos(0.1) - 1)] * 2, rel=1e-6)


@pytest.mark.parametrize("degrees", np.geomspace(0.05, 3, 25))
def test_no_step_jumps_over_a_shallow_snap(degrees):
    slope = math.radians(degrees)
    limit = 2 * RIGIDITY * (1 - math.cos(slope) ** (2 / 3)) ** 1.5 / 1e3
    for stop in limit * np.array([1.01, 2, 3.3, 6, 20, 1e3]):
        assert follow(LoadedTruss(*two_bars(slope)), stop).factor == pytest.approx(limit, rel=1e-3)


def test_two_bars_buckle_linearly_at_the_closed_form_load():
    factors, modes = buckling(*two_bars(0.2))
    assert 1e3 * factors[0] == pytest.approx(2 * RIGIDITY * math.sin(0.2) ** 3 / math.cos(0.2) ** 2)
    assert modes[0, 2] == pytest.approx([0, 0, -1])


def test_a_propped_post_bifurcates_at_stiffness_times_height():
    nodes = [[0, 0, 0], [0, 0, 2], [-1, 0, 2], [1, 0, 2]]
    supports = [[1, "xyz"], [2, "y"], [3, "xyz"], [4, "xyz"]]
    assembly, model = truss(nodes, [[1, 2], [2, 3], [2, 4]], supports, 2, areas=[1e-2, 1e-6, 1e-6])
    path = follow(LoadedTruss(assembly, model))
    assert path.kind == "bifurcation"
    assert (path.factor, buckling(assembly, model)[0][0]) == pytest.approx((2 * 200 * 2,) * 2, rel=2e-3)


def test_the_star_dome():
    """Levy and Spillers. The crown's rise of 0.7874 in is given to four digits, which limits the agreement."""

    def ring(radius, height, turn):
        angles = np.radians(60 * np.arange(6) + turn)
        return np.column_stack([radius * np.cos(angles), radius * np.sin(angles), np.full(6, height)])

    nodes = INCH * np.vstack([[0, 0, 3.2346], ring(9.8425, 2.4472, 0), ring(19.685, 0, 30)])
    members = [
        pair
        for i in range(6)
        for pair in ([1, 2 + i], [2 + i, 2 + (i + 1) % 6], [2 + i, 8 + i], [2 + i, 8 + (i - 1) % 6])
    ]
    supports = [[joint, "xyz"] for joint in range(8, 14)]
    assembly, model = truss(nodes.tolist(), members, supports, 1, "0.0155 in2", "30000 ksi", 220.46 * LBF / 1e3)
    assert Stiffness(assembly, model.rigidity).forces(model).displacements[0, 0, 2] / INCH == pytest.approx(
        -0.20641184, rel=1e-4
    )
    assert 220.46 * follow(LoadedTruss(assembly, model)).factor == pytest.approx(3.1565e-4 * 30e6 * 0.0155, rel=1e-3)


def opensees_limit(model, nodes, joint, step):
    """The highest load factor as the joint is pushed down, until the tangent stiffness stops being positive."""
    import openseespy.opensees as ops

    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 3)
    ops.uniaxialMaterial("Elastic", 1, model.modulus)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for tag, (node, fixed, load) in enumerate(zip(nodes, model.truss.fixed, model.loads[0], strict=True), 1):
        ops.node(tag, *node.tolist())
        ops.fix(tag, *fixed.astype(int).tolist())
        ops.load(tag, *load.tolist())
    for tag, (ends, area) in enumerate(zip((model.truss.members + 1).tolist(), model.areas.tolist(), strict=True), 1):
        ops.element("corotTruss", tag, *ends, area, 1)
    ops.system("BandSPD")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-10, 30)
    ops.algorithm("Newton")
    ops.integrator("DisplacementControl", joint + 1, 3, step)
    ops.analysis("Static")
    factors = []
    while len(factors) < 1000 and ops.analyze(1) == 0:
        factors.append(ops.getLoadFactor(1))
    return max(factors)


@pytest.mark.parametrize(
    ("name", "imperfection"), [("dome354_h434", 0), ("dome354_h434", 0.02), ("dome354_h828", 0.04)]
)
def test_the_354_bar_dome_agrees_with_opensees(name, imperfection):
    case = published(name)
    assembly, model = built(case.with_sizes(case.printed_sections))
    offset = imperfection * buckling(assembly, model)[1][0]
    path = follow(LoadedTruss(assembly, model).offset(offset))
    sinking = assembly.at_joints(path.last.state[: assembly.size, None])[0, :, 2]
    joint = int(sinking.argmin())
    assert path.factor == pytest.approx(
        opensees_limit(model, model.truss.nodes + offset, joint, sinking[joint] / 200), rel=5e-3
    )


@pytest.mark.parametrize("name", ["dome354_h828", "dome444", "dome560"])
def test_the_lowest_factors_are_those_of_a_dense_solver(name):
    assembly, model = built((case := published(name)).with_sizes(case.best_sizes))
    stiffness = Stiffness(assembly, model.rigidity)
    sway = np.eye(3) - assembly.cosines[:, :, None] * assembly.cosines[:, None]
    geometric = (stiffness.forces(model).axial[0] / model.truss.lengths)[:, None, None] * sway
    softening, elastic = (
        assembly.matrix(b).toarray() for b in (-geometric, assembly.elastic_blocks(stiffness.springs))
    )
    exact = 1 / eigh(softening, elastic, eigvals_only=True)[::-1]
    assert buckling(assembly, model, 6)[0] == pytest.approx(exact[:6])
    (factor,), modes = buckling(assembly, model)
    mode = assembly.at_unknowns(modes)[:, 0]
    assert factor == pytest.approx(exact[0])
    assert factor * softening @ mode == pytest.approx(elastic @ mode, abs=1e-4 * np.abs(elastic @ mode).max())
