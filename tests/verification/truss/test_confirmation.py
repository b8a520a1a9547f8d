"""`run` on trusses: the finite elements, stability in the verdict, and stiffening."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

import cupola
from cupola.commands import truss as pipeline
from cupola.commands.options import Options
from cupola.workers.pool import InlineExecutor, local_executor
from domemodel.errors import InputError
from domemodel.problem import validate
from fem.bars import truss as elements
from optimizer.truss.setup import Setup
from verification.truss import confirmation
from verification.truss.published import published

RISE, IMPERFECTION = 0.3, 0.04


def limit_load(rise):
    """Of two bars over 12 m, in kN for each m² of their area."""
    return 2 * 2e8 * (1 - math.cos(math.atan(rise / 6)) ** (2 / 3)) ** 1.5


def arch(areas, rise=RISE, **design):
    """Two bars under 10 kN. Strength asks for 500 mm²."""
    structure = {
        "type": "truss",
        "nodes": [[-6, 0, 0], [6, 0, 0], [0, 0, rise]],
        "members": [[1, 3], [2, 3]],
        "groups": [1, 1],
        "supports": [[1, "xyz"], [2, "xyz"], [3, "y"]],
        "areas": areas,
    }
    loads = [{"case": "live", "type": "joint", "forces": [[3, 0, 0, -10]]}]
    design = {"code": "stress", "tension_limit": 200, **design}
    return {"structure": structure, "loads": loads, "material": {"E": "200 GPa"}, "design": design}


@pytest.mark.parametrize("name", ["dome354_h434", "dome756", "dome208", "dome560", "dome444", "bar10"])
def test_the_two_paths_agree(name):
    case = published(name)
    result = cupola.run(case.with_sizes(case.best_sizes))
    assert {row.quantity for row in result.comparison} == {"axial", "displacements", "reactions", "frequencies"}
    assert max(row.deviation for row in result.comparison if row.quantity != "frequencies") < 1e-8
    assert result.warnings[0].startswith("The stability check is switched off")
    assert result.verdict != "confirmed"
    assert result.governing.utilisation == pytest.approx(1, abs=0.06)


def test_finite_elements_by_statics(tripod):
    tripod["loads"].append({"case": "warm", "type": "temperature", "value": 50})
    tripod["design"]["combinations"] = "cases"
    forces = cupola.analyse(tripod, method="fe").forces
    assert forces["top"].axial == pytest.approx([-50] * 3)
    assert forces["top"].reactions[0] == pytest.approx([-30, 0, 40], abs=1e-9)
    assert forces["warm"].axial == pytest.approx([0] * 3, abs=1e-9)
    assert forces["warm"].displacements[3] == pytest.approx([0, 0, 50 * 1.2e-5 * 5 * 1.25])


def test_finite_elements_refuse_a_mechanism_by_themselves():
    setup = Setup(validate(arch(1e-3)))
    model = setup.loading.model(setup.problem.fixed_sections(1))
    loose = replace(setup.truss, fixed=np.array([[True] * 3, [False, True, True], [False, True, False]]))
    with pytest.raises(InputError, match="mechanism"):
        local_executor().submit(elements.solve, replace(model, truss=loose)).result()


def test_without_the_stability_check_nothing_is_confirmed(tripod):
    tripod["design"]["stability"] = False
    result = cupola.run(tripod)
    assert (result.verdict, result.exit_status) == ("unchecked", 0)
    assert result.comparison and "design.stability = false" in result.reasons[0]


def test_the_verdict_rests_on_the_finite_element_forces(tripod, monkeypatch):
    def tripled(model, combinations):
        forces, factors = local_executor().submit(elements.solve, model, combinations).result()
        return replace(forces, axial=3 * forces.axial), factors

    monkeypatch.setattr(confirmation, "elements", type("Elements", (), {"solve": tripled}))
    result = pipeline.run(validate(tripod), Options(executor=InlineExecutor()))
    assert result.verdict == "not-confirmed"
    assert "compression fails" in result.reasons[0]
    assert any("results differ" in warning for warning in result.warnings)


def test_a_design_that_snaps_through_is_not_confirmed():
    result = cupola.run(arch(2e-3))
    assert (result.verdict, result.exit_status, result.stability.kind) == ("not-confirmed", 1, "limit point")
    assert result.stability.imperfection == pytest.approx(IMPERFECTION)
    assert result.stability.factor == pytest.approx(2e-3 * limit_load(RISE - IMPERFECTION) / 10, rel=1e-3)
    (buckling,) = (row for row in result.comparison if row.quantity == "buckling factor")
    slope = math.atan(RISE / 6)
    assert (buckling.fast, buckling.fe) == pytest.approx((8e4 * math.sin(slope) ** 3 / math.cos(slope) ** 2,) * 2)
    assert 'try structure.joints = "rigid"' in result.reasons[-1]
    assert cupola.run(arch(2e-3, stability_factor=1.2)).verdict == "confirmed"


def test_second_order_forces_decide_the_verdict():
    """First-order theory gives 50 MPa. The apex is set 40 mm low and sinks further."""
    height = brentq(lambda h: 2 * 4e5 * h * (1 / math.hypot(6, h) - 1 / math.hypot(6, 0.26)) - 10, 0.16, 0.26)
    stress = 5 * math.hypot(6, height) / height / 2e-3 / 1e3
    result = cupola.run(arch(2e-3, stability_factor=1.2, tension_limit=60))
    ratios = {check.name: check.utilisation for check in result.checks}
    assert ratios["compression"] < 1 < ratios["second-order compression"] == pytest.approx(stress / 60, rel=1e-4)
    assert result.verdict == "not-confirmed"


def test_a_factored_load_that_is_not_reached_is_a_failure():
    own = [
        {"name": "U", "factors": {"live": 1.5}, "use": "strength"},
        {"name": "S", "factors": {"live": 1}, "use": "service"},
    ]
    result = cupola.run(arch(2e-3, stability_factor=1.2, own_combinations=own))
    (check,) = (check for check in result.checks if not check.passes)
    assert (result.verdict, check.name) == ("not-confirmed", "factored load")
    assert check.utilisation == pytest.approx(1.05 * 15 / (2e-3 * limit_load(RISE - IMPERFECTION)), rel=1e-3)


def test_stiffening_adds_no_more_than_is_needed():
    result = cupola.run(arch({"min": 1e-4, "max": 1e-2}))
    assert result.verdict == "confirmed"
    assert 1 <= result.design.areas[0] / (2 * 10 / limit_load(RISE - IMPERFECTION)) < 1.01
    assert result.stability.rounds[0].mass == pytest.approx(7850 * 5e-4 * 12, rel=0.01)
    assert not result.search.proved_optimal


def test_stiffening_that_cannot_succeed_says_so():
    result = cupola.run(arch({"min": 1e-4, "max": 2e-3}))
    assert result.verdict == "not-confirmed"
    assert "Stiffening found no design that holds" in result.reasons[1]
    assert result.stability.mode[2] == pytest.approx([0, 0, -1])


def test_an_imperfection_deeper_than_the_rise_does_not_hide_the_snap():
    assert cupola.run(arch(0.5, imperfection=0)).verdict == "confirmed"
    result = cupola.run(arch(0.5, imperfection=1))
    assert (result.verdict, result.stability.combinations[0].imperfection) == (
        "not-confirmed",
        pytest.approx(RISE, rel=0.11),
    )


def test_a_dome_is_stiffened_and_its_design_goes_back_in(tmp_path):
    tree = {
        "structure": {"type": "lattice", "pattern": "lamella", "span": 30, "rise": 6},
        "loads": [{"case": "dead", "type": "surface", "value": 0.6}, {"case": "snow", "type": "snow", "ground": 1.5}],
        "design": {"code": "EC3", "directions": [0]},
    }
    result = cupola.run(tree)
    first = result.stability.rounds[0]
    assert result.verdict == "confirmed"
    assert first.factor < 2 <= result.stability.factor and first.mass < result.objective.value
    assert all(row.agrees for row in result.comparison)
    result.save(tmp_path)
    again = cupola.run(tmp_path / "design.toml")
    assert (again.verdict, again.search, again.objective.value) == (
        "confirmed",
        None,
        pytest.approx(result.objective.value),
    )
    assert [check.utilisation for check in again.checks] == pytest.approx(
        [check.utilisation for check in result.checks]
    )


@pytest.mark.parametrize("name", ["dome354_h434", "dome208"])
def test_the_shallow_and_the_open_dome_of_the_thesis_are_unstable(name):
    case = published(name)
    tree = case.with_sizes(case.best_sizes)
    result = cupola.run(tree | {"design": tree["design"] | {"stability": True, "imperfection": 0}})
    assert result.verdict == "not-confirmed"
    assert result.stability.factor < 1


def test_us_and_si_units_give_the_same_design():
    def sections(span, rise, snow):
        structure = {"type": "lattice", "pattern": "schwedler", "span": span, "rise": rise, "rings": 3}
        return cupola.optimise(
            {"structure": structure, "loads": [{"case": "snow", "type": "snow", "ground": snow}]}
        ).design.sections

    assert sections("80 ft", "20 ft 6 in", "50 psf") == sections(24.384, 6.2484, "2.394013 kN/m²")
