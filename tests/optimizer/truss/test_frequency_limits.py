"""Sizing to limits on natural frequencies, judged by hand, by OpenSees and by a search of another kind."""

import itertools
import tomllib

import numpy as np
import pytest
from scipy.optimize import minimize

import cupola
from domemodel.problem import validate
from domemodel.truss.vibration import Inertia
from optimizer.truss.setup import Setup
from tests.opensees_models import pinned_frequencies

LIMITS = [{"mode": 1, "min": 9}, {"mode": 3, "min": 13}]


def dome(limits=LIMITS, **keys):
    structure = {"type": "lattice", "pattern": "schwedler", "span": 20, "rise": 6, "rings": 3, "sectors": 8}
    structure |= {"masses": [[joint, "150 kg"] for joint in range(1, 26)]}
    sizes = {} if keys.keys() & {"area_catalogue", "sections"} else {"areas": {"min": 1e-4, "max": 1e-2}}
    return {"structure": structure | sizes | keys, "material": {"E": "200 GPa"}, "design": {"frequency_limits": limits}}


def by_opensees(setup, areas, count=3):
    sections, masses = setup.problem.from_areas(np.array(areas)), np.full(len(setup.truss.nodes), 150.0)
    return pinned_frequencies(setup.structure(sections), Inertia(sections.mass[setup.truss.groups], masses), count)


def test_one_bar_gets_the_area_found_by_hand():
    """ω² = (E·A/L) / (M + ρ·A·L/3), so A = ω²·M / (E/L − ω²·ρ·L/3)."""
    bar = {"type": "truss", "nodes": [[0, 0, 0], [0, 0, 5]], "members": [[1, 2]], "supports": [[1, "xyz"], [2, "xy"]]}
    problem = dome([{"mode": 1, "min": "40 Hz"}]) | {
        "structure": bar | {"masses": [[2, "1 t"]], "areas": {"min": 1e-5, "max": 0.1}}
    }
    omega = 2 * np.pi * 40
    result = cupola.run(problem)
    assert result.design.areas == pytest.approx([omega**2 * 1000 / (200e9 / 5 - omega**2 * 7850 * 5 / 3)], rel=1e-5)
    assert (result.verdict, result.frequencies, result.fe_frequencies) == ("confirmed", *[pytest.approx([40])] * 2)
    with pytest.raises(cupola.InputError, match=r"frequency_limits\[1\].mode is 2, and the truss has only 1 modes"):
        cupola.optimise(problem | {"design": {"frequency_limits": [{"mode": 2, "min": 1}]}})


@pytest.mark.slow
def test_an_unseen_dome_is_as_light_as_many_descents_on_opensees_make_it(tmp_path):
    result, setup = cupola.run(dome()), Setup(validate(dome()))
    assert result.verdict == "confirmed" and result.search.evaluations <= 100
    assert (by_opensees(setup, result.design.areas) >= [9, 9, 13]).all()
    lengths, least = setup.truss.group_lengths, np.array([9, 9] + [13] * 8)
    for seed in range(2):
        rival = minimize(
            lambda logs: lengths @ np.exp(logs),
            np.random.default_rng(seed).uniform(-8, -6, len(lengths)),
            method="SLSQP",
            bounds=[np.log([1e-4, 1e-2])] * len(lengths),
            constraints={"type": "ineq", "fun": lambda logs: by_opensees(setup, np.exp(logs), 10) / least - 1},
            options={"eps": 1e-6},
        )
        assert rival.success and result.objective.value <= 7850 * rival.fun * 1.0001
    result.save(tmp_path)
    again = cupola.run(tomllib.loads((tmp_path / "design.toml").read_text(encoding="utf-8")))
    assert (again.verdict, again.frequencies) == ("confirmed", pytest.approx(result.frequencies))
    assert "Natural frequencies" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_areas_from_a_list_pass_and_none_can_be_made_smaller():
    listed = np.geomspace(1e-4, 1e-2, 25).tolist()
    result, setup = cupola.optimise(dome(area_catalogue=listed)), Setup(validate(dome()))
    assert result.verdict == "unchecked" and (by_opensees(setup, result.design.areas) >= [9, 9, 13]).all()
    for group, area in itertools.compress(enumerate(result.design.areas), np.array(result.design.areas) > 1.01e-4):
        smaller = np.where(np.arange(len(result.design.areas)) == group, area / 100 ** (1 / 24), result.design.areas)
        assert not (by_opensees(setup, smaller) >= [9, 9, 13]).all()


@pytest.mark.slow
@pytest.mark.parametrize("joints", ["pinned", "rigid"])
def test_loads_and_frequencies_are_met_together_and_dead_loads_are_mass(joints):
    problem = dome(sections="european-chs", masses=[], joints=joints)
    loads = [{"case": "dead", "type": "self-weight"}, {"case": "dead", "type": "surface", "value": 0.3}]
    problem |= {"loads": loads, "design": {"code": "EC3"}}
    free = cupola.run(problem)
    heavier = cupola.run(
        problem | {"loads": [loads[0], loads[1] | {"value": 0.6}], "structure": free.fixed_problem["structure"]}
    )
    # A rigid dome's lowest mode may be that of one slender member, which carries no cladding.
    assert 2**-0.5 < heavier.frequencies[0] / free.frequencies[0] < (0.85 if joints == "pinned" else 1)
    wanted = 1.25 * free.frequencies[0]
    held = cupola.run(problem | {"design": {"code": "EC3", "frequency_limits": [{"mode": 1, "min": wanted}]}})
    assert held.verdict == "confirmed" and wanted <= held.fe_frequencies[0] < 1.1 * wanted


def test_a_limit_out_of_reach_is_infeasible_and_a_fixed_design_below_it_is_not_confirmed():
    result = cupola.optimise(dome([{"mode": 1, "min": 200}]))
    assert result.verdict == "infeasible" and "design.frequency_limits" in result.reasons[0]
    assert cupola.run(dome(areas=1e-4)).verdict == "not-confirmed"


def test_bad_input_names_its_place():
    with pytest.raises(cupola.InputError, match=r"structure.masses\[1\] names joint 99"):
        cupola.optimise(dome(masses=[[99, 1]]))
    with pytest.raises(cupola.InputError, match="loads is missing"):
        cupola.optimise(dome([]))
