"""The direct stiffness method and the two ways of reanalysis, against statics and published values."""

import numpy as np
import pytest

from closedform.truss.direct import solve
from domemodel.errors import InputError
from domemodel.problem import validate
from domemodel.truss.model import Model
from domemodel.units import INCH, KIP, POUND
from optimizer.truss.search.evaluator import Evaluator, Watch
from optimizer.truss.setup import Setup
from verification.truss.published import published

LOADS = [
    {"case": "dead", "type": "self-weight"},
    {"case": "dead", "type": "joint", "each": [1, -2, -5]},
    {"case": "sun", "type": "temperature", "value": 30},
]


def dome(**keys):
    structure = {"type": "lattice", "span": 24, "rise": 6, "rings": 3, **keys}
    return Setup(validate({"structure": structure, "loads": LOADS, "design": {"max_displacement": 0.01}}))


def assessed(tree):
    setup = Setup(validate(tree))
    return setup.assess(setup.problem.fixed_sections(setup.truss.group_count))


def test_tripod_by_statics(tripod):
    tripod["structure"] |= {"sections": None, "areas": 1e-3}
    forces = assessed(tripod | {"material": {"E": "200 GPa"}}).forces
    assert forces.axial == pytest.approx(np.full((1, 3), -50e3))
    assert forces.displacements[0, 3] == pytest.approx([0, 0, -50e3 * 5 / 2e8 * 5 / 4])
    assert forces.reactions[0, 0] == pytest.approx([-30e3, 0, 40e3], abs=1e-6)


def test_three_bars_share_load_and_warmth_by_stiffness():
    """Two bars at 45° beside a hanger: N = P / (1 + 2 cos³ 45°), and warming stretches the hanger by 1.414 - 1."""
    structure = {
        "type": "truss",
        "nodes": [[-1, 0, 1], [0, 0, 1], [1, 0, 1], [0, 0, 0]],
        "members": [[1, 4], [2, 4], [3, 4]],
        "supports": [[1, "xyz"], [2, "xyz"], [3, "xyz"], [4, "y"]],
        "areas": 1e-3,
    }
    loads = [{"case": "live", "type": "joint", "forces": [[4, 0, 0, -100]]}, LOADS[2]]
    axial = assessed({"structure": structure, "loads": loads, "material": {"E": "200 GPa"}}).forces.axial
    assert axial[0] == pytest.approx(1e5 / (1 + 0.5**0.5) * np.array([0.5, 1, 0.5]))
    assert axial[1] == pytest.approx(2e8 * 30 * 1.2e-5 * (2**0.5 - 1) * np.array([-(0.5**0.5), 1, -(0.5**0.5)]))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("keys", [{"pattern": "kiewitt"}, {"pattern": "lamella", "depth": 1}])
def test_balance_and_reciprocity(keys, seed):
    truss, rng = dome(**keys).truss, np.random.default_rng(seed)
    loads = rng.normal(0, 1e4, (2, *truss.nodes.shape))
    forces = solve(Model(truss, 2e11, rng.uniform(1e-4, 1e-2, len(truss.members)), loads, np.zeros(2)))
    total = loads[0].copy()
    total[truss.supports] += forces.reactions[0]
    pulls = forces.axial[0, :, None] * truss.vectors / truss.lengths[:, None]
    np.add.at(total, truss.members[:, 0], pulls)
    np.add.at(total, truss.members[:, 1], -pulls)
    assert total == pytest.approx(0, abs=1e-6)
    assert (loads[0] * forces.displacements[1]).sum() == pytest.approx((loads[1] * forces.displacements[0]).sum())


@pytest.mark.parametrize("by_forces", [True, False])
@pytest.mark.parametrize(
    "keys",
    [
        {"pattern": "kiewitt"},
        {"pattern": "kiewitt", "base": "ring"},
        {"pattern": "schwedler", "diagonals": "crossed"},
        {"pattern": "schwedler", "depth": 1},
    ],
)
def test_reanalysis_equals_a_full_analysis(keys, by_forces):
    setup, rng = dome(**keys), np.random.default_rng(1)
    evaluator = Evaluator(setup, Watch.everything(setup), by_forces)
    for design in rng.integers(10, 37, (5, setup.truss.group_count)):
        (mass, violation, _), full = evaluator(design[None])[0], setup.assess(setup.choices.sections[design])
        axial = (setup.loading.factors @ full.forces.axial)[:, evaluator.members]
        assert evaluator.prepared.axial[..., : axial.shape[2]] == pytest.approx(axial, abs=1e-9 * np.abs(axial).max())
        ratios = [full.member_ratios[setup.truss.groups == group].max() for group in range(len(design))]
        assert violation == pytest.approx(sum(max(ratio - 1, 0) for ratio in [*ratios, full.displacement_ratio]))
        assert mass == pytest.approx(full.mass)


@pytest.mark.parametrize(
    ("name", "variant", "pounds", "utilisation"),
    [
        ("dome354_h434", "as_printed", 37_471, 1.9364),
        ("dome354_h434", "as_run", 37_471, 1.0136),
        ("dome354_h828", "as_printed", 36_247, 1.1176),
        ("dome354_h828", "as_run", 36_247, 0.9918),
        ("dome756", "as_printed", 30_487, 1.0088),
        ("dome756", "as_run", 30_487, 0.9759),
        ("dome208", "as_printed", 12_579, 0.9988),
        ("dome560", "as_printed", 20_488, 0.9916),
    ],
)
def test_the_printed_designs(name, variant, pounds, utilisation):
    """The weights are Saraç's. The utilisations were recomputed by a separate program when the domes were rebuilt."""
    case = published(name, variant)
    found = assessed(case.with_sizes(case.printed_sections))
    assert found.mass / POUND == pytest.approx(pounds, rel=1e-4)
    assert found.utilisation == pytest.approx(utilisation, abs=1e-4)


def test_a_ribbed_dome_is_refused_even_under_a_load_that_it_carries():
    tree = {"structure": {"type": "lattice", "pattern": "ribbed", "span": 24, "rise": 6}, "loads": LOADS[:1]}
    with pytest.raises(InputError, match=r"is a mechanism: .*joint \d+ \(x, y(, z)?\).*too few members"):
        Setup(validate(tree))


def test_a_mechanism_names_only_the_joints_and_directions_that_move(tripod):
    tripod["structure"]["nodes"].append([3, 0, 4])
    tripod["structure"]["members"] += [[1, 5], [4, 5]]
    with pytest.raises(InputError, match=r"any member: joint 5 \(y\)\. "):
        Setup(validate(tripod))


def test_the_208_bar_dome_is_nearly_a_mechanism():
    case = published("dome208")
    assert "nearly a mechanism" in Setup(validate(case.tree)).warnings[0]
    assert Setup(validate(published("dome354_h434").tree)).warnings == []
    load = {"case": "one", "type": "joint", "forces": [[65, 0, 0, -KIP / 1e3]]}
    moved = assessed(case.with_sizes(case.printed_sections) | {"loads": [load]}).forces.displacements
    assert np.abs(moved).max() / INCH == pytest.approx(340_000, rel=0.05)
