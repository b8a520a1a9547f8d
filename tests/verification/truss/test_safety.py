"""Pinned lattices that must not be confirmed unless they hold, with the evidence of OpenSees."""

import pytest

import cupola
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
