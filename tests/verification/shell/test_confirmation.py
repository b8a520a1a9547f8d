"""The finite-element check can fail, and says why."""

import csv
import math
import tomllib
from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest

import cupola
import verification.suite
from closedform.shell.solver import Shells
from cupola.commands import shell as pipeline
from cupola.commands.options import Options
from cupola.reading.problems import load_problem
from domemodel.shell.forces import FIELDS

with Path(verification.suite.__file__).with_name("data").joinpath("assefa_optima.csv").open() as table:
    ASSEFA = [(float(row["base_radius_m"]), float(row["total_birr"])) for row in csv.DictReader(table)]


def run(tree):
    return pipeline.run(load_problem(tree), Options(attachments=False))


def example(name):
    return tomllib.loads(cupola.example(name).read_text())


@pytest.mark.parametrize(("radius", "printed"), ASSEFA)
def test_a_tenth_cheaper_than_assefa_at_each_radius(radius, printed):
    tree = example("skylight-dome")
    tree["structure"] |= {"span": 2 * radius, "support": "fixed"}
    tree["structure"]["rise"] = {"min": radius * math.tan(math.radians(35 / 2)), "max": radius}
    result = run(tree)
    assert result.verdict == "confirmed"
    assert result.objective.value <= 0.9 * printed
    assert result.buckling


def test_a_wrong_fast_result_is_caught_and_corrected(small_dome, monkeypatch):
    honest, honest_forces = run(small_dome), Shells.forces

    def too_kind(self, cases, *others):
        forces = honest_forces(self, cases, *others)
        forces.fields[..., FIELDS.index("N_theta"), :] *= 0.1
        return replace(forces, edge=forces.edge / 10)

    monkeypatch.setattr(Shells, "forces", too_kind)
    result = run(small_dome)
    assert all(row.agrees for row in honest.comparison if row.quantity in ("N_theta", "ring_force"))
    assert {row.quantity for row in result.comparison if not row.agrees} >= {"N_theta", "ring_force"}
    assert any("disagree" in warning for warning in result.warnings)
    assert result.rounds[0].failed
    assert result.rounds[0].cost < honest.objective.value
    assert result.verdict == "confirmed"
    assert result.objective.value >= 0.999 * honest.objective.value


def test_an_undersized_design_is_not_confirmed(small_dome):
    small_dome["structure"] |= {"span": 30, "rise": 4}
    small_dome["structure"]["ring"]["bars"] = {"count": 4, "diameter": "10 mm"}
    result = run(small_dome)
    assert result.verdict == "not-confirmed"
    assert any('"axial force and moment, ring" fails' in reason for reason in result.reasons)


def test_a_mesh_that_is_too_coarse_confirms_nothing(small_dome, monkeypatch):
    monkeypatch.setattr(pipeline, "confirm", partial(pipeline.confirm, levels=(-3, -2, -1)))
    result = run(small_dome)
    assert result.verdict == "not-confirmed"
    assert result.rounds[0].mesh_error > 0.01
    assert any("mesh error" in reason for reason in result.reasons)


def test_the_papers_cone_fails_at_its_edge():
    """Thin-shell theory gives +120 kN/m and −7.2 kNm/m there, under 1.2 dead + 1.6 live."""
    result = run(example("cone-paper"))
    dead, live = result.fe_forces.values()
    assert 1.2 * dead.N_theta[-1] + 1.6 * live.N_theta[-1] == pytest.approx(120, rel=0.02)
    assert 1.2 * dead.M_phi[-1] + 1.6 * live.M_phi[-1] == pytest.approx(-7.2, rel=0.05)
    assert result.verdict == "not-confirmed"
    assert all(check.passes for check in result.procedure_checks)
    assert result.governing.location.startswith("edge zone")
    assert "hoop tension" in result.reasons[-1]


def test_cupolas_own_cone_is_confirmed():
    result = run(example("cone"))
    assert result.verdict == "confirmed"
    assert result.governing.utilisation <= 1


THIN = {
    "structure": {"type": "spherical-shell", "span": 60, "rise": 7, "thickness": "90 mm", "support": "fixed"},
    "loads": [{"case": "dead", "type": "self-weight"}, {"case": "snow", "type": "projected", "value": 1}],
    "design": {"buckling_coefficient": 0.3},
}


def test_a_shell_that_passes_a_rash_formula_fails_the_buckling_analysis():
    assert cupola.optimise(THIN | {"design": THIN["design"] | {"buckling_analysis": False}}).verdict == "unchecked"
    result = run(THIN)
    analysed = next(check for check in result.checks if check.name == "buckling")
    assert not analysed.passes
    assert result.verdict == "not-confirmed"
    assert analysed.utilisation == pytest.approx(result.buckling.required_factor / result.buckling.reduced_factor)
    classical = 2 * 32.8e9 * (0.09 / result.design.radius) ** 2 / math.sqrt(3 * 0.96)
    assert result.buckling.linear_factor == pytest.approx(classical / 3250, rel=0.15)


@pytest.mark.slow
@pytest.mark.parametrize("most", ["250 mm", "130 mm"])
def test_where_it_may_the_shell_thickens_until_it_holds(most):
    thickness = {"min": "90 mm", "max": most, "step": "5 mm"}
    result = run(THIN | {"structure": THIN["structure"] | {"thickness": thickness}})
    assert result.verdict == "confirmed"
    thinner = run(THIN | {"structure": THIN["structure"] | {"thickness": result.design.thickness - 0.005}})
    assert thinner.verdict == "not-confirmed"


def test_a_design_by_membrane_theory_is_put_right_in_one_round(small_dome):
    small_dome["structure"] |= {"span": 20, "rise": 2.5}
    result = run(small_dome | {"design": small_dome["design"] | {"method": "membrane"}})
    assert [bool(each.failed) for each in result.rounds] == [True, False]
    assert result.verdict == "confirmed"


def test_both_states_of_a_cracked_ring_are_compared(small_dome):
    small_dome["structure"] |= {"span": 20, "rise": 2.2}
    result = run(small_dome)
    assert result.verdict == "confirmed"
    assert {row.case for row in result.comparison} == {"dead", "snow", "dead, cracked ring", "snow, cracked ring"}


def test_the_three_solvers_of_analyse_agree_under_wind(small_dome):
    small_dome["structure"] |= {"rise": 3, "support": "hinged"}
    small_dome["loads"].append({"case": "wind", "type": "wind-harmonic", "value": 1})
    results = [cupola.analyse(small_dome, method=method) for method in ("bessel", "fe", "fe-3d")]
    assert [result.method for result in results] == ["bessel", "fe", "fe-3d"]
    for case in ("dead", "wind"):
        fast, solid, whole = (result.forces[case].N_phi for result in results)
        assert fast != solid != whole
        assert solid == pytest.approx(fast, abs=0.02 * max(map(abs, fast)))
        assert whole == pytest.approx(fast, abs=0.02 * max(map(abs, fast)))
    assert results[2].comparison_3d
    assert "forces-3d.vtu" in results[2].attachments
