"""`run` with stiff joints, sliding supports and a limit on the number of sections."""

import itertools
import math

import numpy as np
import pytest

import cupola
from domemodel.errors import InputError
from domemodel.problem import validate
from optimizer.truss.search import watchlist
from optimizer.truss.setup import Setup
from tests.properties import lattices
from tests.verification.truss.test_safety import ROOF, dome

SMALL = {"pattern": "kiewitt", "span": 16, "rise": 2.5, "rings": 2}
SINGLE_LAYERS = {
    "kiewitt 40": {"pattern": "kiewitt", "span": 40, "rise": 8, "rings": 6, "sectors": 6},
    "ribbed": {"pattern": "ribbed", "span": 20, "rise": 5, "rings": 4, "sectors": 16},
}


def small(**structure):
    return dome(**SMALL | structure) | {"loads": ROOF[:3]}


@pytest.fixture(scope="module")
def rigid():
    return cupola.run(small(joints="rigid", base="ring"))


def test_a_rigid_dome_is_confirmed_by_both_paths(rigid):
    assert (rigid.verdict, rigid.warnings) == ("confirmed", [])
    assert {"moments", "second-order moments", "critical factor"} <= {row.quantity for row in rigid.comparison}
    assert all(row.agrees and row.mesh_error <= 0.01 for row in rigid.comparison)
    assert 2 <= rigid.collapse.factor < rigid.stability.factor
    assert max(rigid.collapse.path.factors) == pytest.approx(rigid.collapse.factor, rel=0.01)
    assert sorted(joint for kind in rigid.design.joints for joint in kind.joints) == rigid.geometry.joint_ids
    assert all(kind.ball.utilisation <= 1 for kind in rigid.design.joints)


def test_its_report_and_tables_have_the_collapse_and_the_joints(rigid, tmp_path):
    names = {path.name for path in rigid.save(tmp_path, ("csv",))}
    assert {"joint-design.csv", "end-forces.csv", "collapse.csv", "hubs.csv"} <= names
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(
        words in page for words in ("with rigid joints", "The path to collapse", "Welded hollow balls", "Hub types")
    )
    assert cupola.load_result(tmp_path / "result.json").collapse == rigid.collapse


@pytest.mark.parametrize("method", ["direct", "fe"])
def test_a_base_ring_takes_the_whole_thrust(method):
    """Six ribs with a slope of 1 in 2 each push out with 20 kN, and a hexagon's tension equals that."""
    tree = dome(pattern="ribbed", span=8, rise=2, rings=1, sectors=6, rotation=10, base="ring", sections="CHS 88.9x4")
    tree["loads"] = [
        {"case": "dead", "type": "joint", "forces": [[7, 0, 0, -60]]},
        {"case": "wind", "type": "joint", "forces": [[7, 6, 0, 0]]},
    ]
    result = cupola.analyse(tree, method=method)
    assert sorted(result.forces["dead"].axial) == pytest.approx([-math.hypot(10, 20)] * 6 + [20] * 6)
    assert np.array(result.forces["dead"].reactions) == pytest.approx(np.array([[0, 0, 10]] * 6), abs=1e-9)
    reactions, feet = np.array(result.forces["wind"].reactions), np.array(result.geometry.nodes[:6])
    assert reactions.sum(axis=0) == pytest.approx([-6, 0, 0], abs=1e-9)
    assert (reactions * feet).sum(axis=1) == pytest.approx(0, abs=1e-9)


def test_a_cantilever_bends_under_its_own_weight():
    structure = {"type": "truss", "nodes": [[0, 0, 0], [3, 0, 0]], "members": [[1, 2]], "supports": [[1, "clamped"]]}
    tree = {"structure": structure | {"joints": "rigid", "sections": "CHS 114.3x5"}, "loads": [ROOF[0] | {"factor": 1}]}
    forces, weight = cupola.analyse(tree).forces["dead"], 1716.9e-6 * 7850 * 9.80665 / 1e3
    assert forces.end_moments[0] == pytest.approx([weight * 4.5, 0, 0, 0], rel=1e-4, abs=1e-9)
    assert forces.reaction_moments[0] == pytest.approx([0, -weight * 4.5, 0], rel=1e-4, abs=1e-9)
    tree["structure"]["supports"] = [[1, "xyz"]]
    with pytest.raises(InputError, match="mechanism.*clamped"):
        cupola.analyse(tree)


@pytest.mark.slow
def test_a_design_that_collapses_early_is_sized_again(monkeypatch):
    tree = small(joints="rigid")
    tree["design"]["stability_factor"] = 4
    monkeypatch.setattr(watchlist, "FIRST_HINGE_ALLOWANCE", 3.0)
    too_light, result = cupola.optimise(tree), cupola.run(tree)
    assert (result.verdict, result.objective.value > too_light.objective.value) == ("confirmed", True)
    fixed = cupola.run(too_light.fixed_problem)
    assert (fixed.verdict, fixed.governing.name) == ("not-confirmed", "collapse")


def test_sections_without_a_shape_are_not_confirmed_in_bending():
    result = cupola.run(small(joints="rigid", areas="30 cm2"))
    assert (result.verdict, result.collapse) == ("unchecked", None)
    assert "no shape" in result.reasons[0]


@pytest.mark.parametrize(("count", "limit"), [(1, 1), (2, 1), (1, 0.004), (2, 0.004)])
def test_few_sections_against_every_design(count, limit):
    catalogue = [{"name": f"T{d}", "diameter": d / 1e3, "wall": d / 25e3} for d in range(50, 170, 15)]
    tree = small(catalogue=catalogue, grouping="rings")
    tree["design"] |= {"max_sections": count, "max_displacement": limit}
    setup, result = Setup(validate(tree)), cupola.optimise(tree)
    designs = [np.array(d) for d in itertools.product(range(8), repeat=4) if len(set(d)) <= count]
    least = min(found.mass for design in designs if (found := setup.assess(setup.choices.sections[design])).passes)
    assert (result.verdict, len(set(result.design.sections)) <= count) == ("unchecked", True)
    assert result.objective.value == pytest.approx(least)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"joints": "stiff"}, "structure.joints cannot be"),
        ({"joints": -1}, "structure.joints must be"),
        ({"base": "ring", "base_ring": False}, "needs the ring"),
        ({"base": "clamped"}, "pinned members cannot feel"),
        ({"cladding_on": "members"}, "not checked in bending"),
        ({"pattern": "ribbed"}, 'mechanism.*joints = "rigid"'),
    ],
)
def test_a_wrong_key_is_named(keys, message):
    with pytest.raises(InputError, match=message):
        cupola.optimise(small(**keys))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "most"), [("kiewitt 40", 12_000), ("ribbed", math.inf)])
def test_ordinary_single_layers_are_confirmed(name, most):
    result = cupola.run(dome(joints="rigid", **SINGLE_LAYERS[name]))
    assert (result.verdict, result.objective.value <= most) == ("confirmed", True)
    lattices.reaches_its_factor_in_opensees(result, count=1)
