"""How near the genetic algorithm and annealing come to the weights of Saraç (2005), on his own budgets."""

import statistics

import pytest

import cupola
from verification.truss.published import published

BUDGETS = {"ga": {"population": 100, "generations": 1000}, "sa": {"cycles": 300}}
SEEDS = 5


@pytest.mark.parametrize("method", BUDGETS)
@pytest.mark.parametrize("name", ["dome354_h434", "dome354_h828", "dome756"])
def test_against_the_printed_weight(figure, name, method):
    """Under the loads that he seems to have run, since those that he prints overload his own designs."""
    case = published(name, "as_run")
    results = [
        cupola.optimise(case.tree | {"search": BUDGETS[method]}, method=method, seed=seed) for seed in range(SEEDS)
    ]
    assert all(check.passes for result in results for check in result.checks)
    excess = [100 * (result.objective.value / case.printed_mass - 1) for result in results]
    analyses = statistics.median(result.search.evaluations for result in results)
    note = f"from {min(excess):+.2f}% to {max(excess):+.2f}% over {SEEDS} seeds; {analyses:,.0f} analyses"
    figure(f"{method} on {name}: median over the printed weight", statistics.median(excess), "%", note=note)
