"""Lattices that must not be confirmed unless they hold, with the evidence of OpenSees."""

import numpy as np
import pytest

import cupola
from domemodel.problem import validate
from optimizer.truss.checks.imperfections import JointPushes
from optimizer.truss.checks.review import Review
from optimizer.truss.checks.survey import in_their_modes
from optimizer.truss.setup import Setup
from tests.properties import lattices

ROOF = [
    {"case": "dead", "type": "self-weight", "factor": 1.2},
    {"case": "dead", "type": "surface", "value": 0.5},
    {"case": "live", "type": "projected", "value": 0.5},
    {"case": "snow", "type": "snow", "ground": 0.7},
]


def dome(**structure):
    return {
        "structure": {"type": "lattice"} | structure,
        "loads": ROOF,
        "material": {"grade": "S355"},
        "design": {"code": "EC3"},
    }


@pytest.mark.slow
@pytest.mark.parametrize(
    "tree",
    [
        dome(pattern="kiewitt", span=40, rise=8, rings=6, sectors=6),
        dome(pattern="geodesic", span=20, frequency=6, level_base=True, grouping="length"),
    ],
)
def test_a_single_layer_holds_at_the_required_factor_or_is_not_confirmed(tree):
    result = cupola.run(tree)
    if result.verdict == "confirmed":
        lattices.reaches_its_factor_in_opensees(result)
        lattices.warns_of_no_failure(result)
    else:
        assert result.verdict == "not-confirmed" and 'joints = "rigid"' in result.reasons[-1]


def test_members_are_sized_for_second_order_forces():
    tree = {
        "structure": {
            "type": "lattice",
            "pattern": "kiewitt",
            "span": 24,
            "rise": 4,
            "rings": 3,
            "sections": "us-pipes",
        },
        "loads": [{"case": "dead", "type": "self-weight"}, ROOF[1], ROOF[3] | {"ground": 3}],
        "design": {"code": "AISC-360"},
    }
    result = cupola.run(tree)
    assert result.verdict == "confirmed"
    lattices.warns_of_no_failure(result)
    assert 0.8 < result.stability.second_order_utilisation <= 1
    lattices.reaches_its_factor_in_opensees(result)


def test_the_limit_on_a_tie_is_on_its_true_length(tripod):
    """P1-1/4 has r = 0.54 in, and a leg is 5 m long."""
    tripod["structure"]["sections"], tripod["loads"][0]["forces"] = "P1+1/4", [[4, 0, 0, 10]]
    tripod["design"]["effective_length"] = 0.7
    result = cupola.run(tripod)
    assert (result.verdict, result.governing.name) == ("not-confirmed", "slenderness")
    assert result.governing.utilisation == pytest.approx(5 / 0.0254 / 0.54 / 300)
    tripod["structure"]["sections"] = "us-pipes"
    assert set(cupola.optimise(tripod).design.sections) == {"P2"}  # P1-1/2 has r = 0.623 in, and L/r = 316.


@pytest.mark.parametrize("seed", [2, pytest.param(15, marks=pytest.mark.slow)])
def test_a_survey_finds_what_every_combination_in_every_mode_and_with_every_joint_pushed_in_does(seed):
    result = cupola.run(lattices.random_lattice(seed))
    setup = Setup(validate(result.fixed_problem))
    sections = setup.problem.fixed_sections(setup.truss.group_count)
    review, pushes = Review(setup, setup.assess(sections)), JointPushes(setup, sections)
    for use in ("service", "strength"):
        for row in setup.loading.rows.used_for(use).tolist():
            review.add_all(pushes.trial(row, use, joint) for joint in np.flatnonzero(pushes.is_free))
            review.add_all(in_their_modes(review, [row], use, pushes.size))
    assert len(review.outcomes) > 2 * result.stability.trials
    assert result.stability.factor == pytest.approx(review.critical[0].factor, rel=2e-3)
    assert result.stability.second_order_utilisation == pytest.approx(review.member_ratios.max(), rel=2e-3)


@pytest.mark.slow
def test_the_search_exploits_no_combination_whose_modes_a_survey_spares():
    """The 756-bar dome has thousands of combinations, and dozens of them are near its limit."""
    result = cupola.run(cupola.example("dome-756"))
    setup = Setup(validate(result.fixed_problem))
    review = Review(setup, setup.assess(setup.problem.fixed_sections(setup.truss.group_count)))
    rows = setup.combinations_to_follow(review.assessment, "service").tolist()
    review.add_all(in_their_modes(review, rows, "service", result.stability.imperfection))
    assert (result.verdict, len(rows) > 100) == ("confirmed", True)
    assert review.lowest("service").factor >= 2
