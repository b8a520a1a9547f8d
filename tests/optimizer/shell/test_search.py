"""The searches against each other, and their bound against the designs themselves."""

import tomllib

import numpy as np
import pytest

import cupola
from cupola.reading.problems import load_problem
from optimizer.shell.checks.assess import Assessor
from optimizer.shell.checks.fast_path import FastPath
from optimizer.shell.search import methods as search
from optimizer.shell.search.code_space import CodeSpace


def space_of(tree):
    return CodeSpace(FastPath(Assessor.of(load_problem(tree)), "bessel"))


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (1, 2, 3))])
def test_the_default_finds_the_exhaustive_optimum_with_far_fewer_designs(random_shell, seed):
    whole, quick = (cupola.optimise(random_shell(seed), method=method) for method in ("exhaustive", None))
    assert quick.design == whole.design
    assert quick.objective == whole.objective
    assert whole.search.evaluations == 16 * 5 * 8 * 10
    assert quick.search.evaluations < whole.search.evaluations / 3
    assert quick.search.proved_optimal
    assert all(check.passes for check in quick.checks)
    assert all(each.objective is None or each.objective >= quick.objective.value for each in quick.search.neighbours)


@pytest.mark.slow
def test_on_a_grid_too_large_for_its_proof_the_default_still_finds_the_optimum():
    quick, whole = (cupola.optimise(cupola.example("skylight-dome"), method=m) for m in ("bounded", "exhaustive"))
    assert not quick.search.proved_optimal
    assert quick.search.lower_bound < whole.objective.value
    assert quick.design == whole.design


@pytest.mark.parametrize("seed", range(8))
def test_no_design_costs_less_than_its_bound(random_shell, seed):
    space = space_of(random_shell(seed))
    points = np.random.default_rng(seed).integers(0, space.grid.shape, (300, len(space.grid.shape)))
    cost, used = space.evaluate(points, thorough=False)
    assert (used <= 1).sum() > 20
    assert (space.bound(points) <= cost)[used <= 1].all()


@pytest.mark.parametrize("seed", range(4))
def test_the_shortcuts_of_a_search_pass_no_design_that_fails_and_lose_no_cheaper_one(random_shell, seed):
    space = space_of(random_shell(seed))
    sizes = space.grid.sizes(np.random.default_rng(seed).integers(0, space.grid.shape, (100, len(space.grid.shape))))
    quick, full = (space.fast_path.assess(sizes, thorough, refinement=1) for thorough in (False, True))
    logged = np.maximum(full.steel.logs[..., 0].max(axis=(1, 2, 3)), full.steel.ring.logs[..., 0].max(axis=1))
    assert full.passes[quick.passes].all()
    assert (full.cost[full.passes] >= cupola.optimise(random_shell(seed)).objective.value).all()
    assert (logged[quick.passes] <= 1 + 1e-9).all()
    assert quick.cost[quick.passes] == pytest.approx(full.cost[quick.passes])


def test_nelder_mead_comes_close(random_shell):
    simplex, best = (cupola.optimise(random_shell(1), method=method) for method in ("nelder-mead", "bounded"))
    assert best.objective.value <= simplex.objective.value < 1.05 * best.objective.value
    assert not simplex.search.proved_optimal


def test_the_history_falls_to_the_result(random_shell):
    space = space_of(random_shell(2))
    search.bounded(space)
    counts, costs = zip(*space.history, strict=True)
    assert list(counts) == sorted(counts)
    assert list(costs) == sorted(costs, reverse=True)
    assert costs[-1] == space.cost


def test_an_infeasible_problem_names_the_check_and_a_bound_that_cures_it():
    tree = tomllib.loads(cupola.example("skylight-dome").read_text())
    tree["structure"]["thickness"] = {"min": "50 mm", "max": "70 mm"}
    result = cupola.optimise(tree)
    assert result.verdict == "infeasible"
    assert "cover and room for the bars" in result.reasons[0]
    advice = next(reason for reason in result.reasons if reason.startswith("Raise structure.thickness.max: at "))
    tree["structure"]["thickness"]["max"] = float(advice.split()[3])
    assert cupola.optimise(tree).verdict == "unchecked"
