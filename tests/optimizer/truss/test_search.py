"""The searches reach the best known weights, and exhaustive search on small domes finds nothing lighter."""

import itertools

import numpy as np
import pytest

import cupola
from domemodel.errors import InputError
from domemodel.problem import validate
from optimizer.truss.search.bounds.lower import lower_bound
from optimizer.truss.search.evaluator import Evaluator, Watch
from optimizer.truss.search.gradient import sensitivities
from optimizer.truss.search.hybrid import resized
from optimizer.truss.search.incumbent import Incumbent
from optimizer.truss.search.optimum import sized
from optimizer.truss.setup import Setup
from verification.truss.published import CASES, published

QUICK = {("dome354_h828", "as_run"), ("bar25_discrete", "as_printed")}
"""Where resizing alone sticks, and a search is quick enough for all ten seeds. The benchmarks run ten of every case."""


@pytest.mark.parametrize(
    ("name", "variant"), [pytest.param(*case, marks=[pytest.mark.slow] * (case[0] == "dome354_h434")) for case in CASES]
)
def test_the_default_reaches_the_best_known_weight(name, variant):
    case, seeds = published(name, variant), 10 if (name, variant) in QUICK else 1
    setup = Setup(validate(case.tree))
    incumbents = [sized(setup, seed=seed) for seed in range(seeds)]
    assert all(incumbent.assessment.passes for incumbent in incumbents)
    assert sum(incumbent.assessment.mass <= case.best_mass * (1 + 1e-5) for incumbent in incumbents) >= 0.9 * seeds
    assert 0.5 < lower_bound(incumbents[0]) / case.best_mass <= 1 + 1e-6


def test_a_determinate_dome_is_proved_optimal():
    result = cupola.optimise(published("dome208").tree)
    assert result.search.proved_optimal
    assert result.search.lower_bound / 0.45359237 == pytest.approx(7507.4, abs=0.1)


def random_dome(seed):
    """Four groups and twelve sections, under each code in turn."""
    rng = np.random.default_rng(seed)
    walls = [{"name": f"T{d}", "diameter": d / 1e3, "wall": d / 1e3 / rng.uniform(12, 40)} for d in range(40, 220, 15)]
    structure = {"type": "lattice", "span": rng.uniform(8, 14), "rise": rng.uniform(2, 4), "catalogue": walls}
    structure |= {"pattern": ["kiewitt", "lamella"][seed % 2], "rings": 2, "sectors": 6, "grouping": "rings"}
    forces = [[13 + i, *rng.normal(0, 40, 3).tolist()] for i in (0, 6 * (1 - seed % 2))]
    loads = [
        {"case": "dead", "type": "self-weight", "factor": [1, 10, 10][seed % 3]},
        {"case": "live", "type": "joint", "forces": forces},
        {"case": "snow", "type": "projected", "value": rng.uniform(1, 6)},
        {"case": "temperature", "type": "temperature", "value": rng.uniform(-10, 10)},
    ]
    design = {
        "code": ["EC3", "AISC-360", "AISC-ASD-89"][seed % 3],
        "max_displacement": [1, 0.004, 0.008, 0.02][seed % 4],
    }
    return {"structure": structure, "loads": loads[seed % 5 == 4 : 3 + (seed % 4 == 0)], "design": design}


@pytest.mark.parametrize("seed", range(12))
def test_search_and_bound_against_every_design(seed):
    setup = Setup(validate(random_dome(seed)))
    designs = np.array(list(itertools.product(range(12), repeat=4)))
    scores = Evaluator(setup, Watch.everything(setup))(designs)
    passing = np.flatnonzero(scores[:, 1] == 0)
    least = scores[passing, 0].min()
    assert sized(setup, effort=0.2).assessment.mass == pytest.approx(least)
    # The bound must hold whichever passing design it starts from.
    for design in designs[passing[np.argsort(scores[passing, 0])[[0, len(passing) // 3]]]]:
        incumbent = Incumbent(setup)
        incumbent.consider(setup.choices.sections[design])
        assert 0.2 * least < lower_bound(incumbent) <= least * (1 + 1e-7)


def test_a_tripod_s_areas_follow_from_its_stress_or_its_displacement(tripod):
    """Each leg has 50 kN, and the top sinks by 1.25 times a leg's shortening."""
    tripod["structure"] |= {"sections": None, "groups": [1, 1, 1], "areas": {"min": 1e-5, "max": 1e-2}}
    tripod |= {"material": {"E": "200 GPa"}, "design": {"code": "stress", "tension_limit": 100}}
    result = cupola.optimise(tripod)
    assert (result.design.areas, result.search.proved_optimal) == (pytest.approx([5e-4]), True)
    tripod["design"]["max_displacement"] = "1 mm"
    assert cupola.optimise(tripod).design.areas == pytest.approx([50e3 * 5 * 1.25 / 2e11 / 1e-3])


@pytest.mark.parametrize("name", ["dome444", "bar25", "bar120"])
def test_the_gradient_method(name):
    case = published(name)
    assert cupola.optimise(case.tree, method="gradient").objective.value == pytest.approx(case.best_mass, rel=1e-4)


def test_the_gradient_method_needs_continuous_areas():
    with pytest.raises(InputError, match="needs continuous areas"):
        cupola.optimise(random_dome(0), method="gradient")


def test_sensitivities_equal_differences():
    setup = Setup(validate(random_dome(0)))
    areas, factors = np.array([1e-3, 2e-3, 3e-3, 1.5e-3]), np.ones(4)

    def axial(scale):
        return factors @ setup.assess(setup.problem.from_areas(areas * scale)).forces.axial

    stiffness, weights = setup.stiffness(setup.problem.from_areas(areas)), setup.group_weights()
    found = sensitivities(setup, stiffness, areas, axial(1), weights)[0]
    differences = np.array([(axial(np.exp(step)) - axial(np.exp(-step))) / 2e-5 for step in 1e-5 * np.eye(4)])
    assert pytest.approx(differences, abs=1e-6 * np.abs(differences).max()) == found.T


@pytest.mark.parametrize("method", ["ga", "sa"])
def test_the_thesis_methods_come_near_on_its_dome(method):
    case = published("dome354_h828", "as_run")
    result = cupola.optimise(case.tree, method=method)
    assert 1 - 1e-6 < result.objective.value / case.best_mass < 1.05
    counts, masses = np.array(result.search.history).T
    assert (np.diff(counts) > 0).all() and (np.diff(masses) < 0).all()
    assert masses[-1] == pytest.approx(result.objective.value)


@pytest.mark.parametrize("method", ["default", "ga", "sa"])
def test_a_seed_repeats(method):
    tree = published("bar25_discrete").tree | {"search": {"generations": 20, "cycles": 30}}
    first, again, other = (cupola.optimise(tree, method=method, seed=seed).search.history for seed in (1, 1, 2))
    assert first == again != other


def test_the_rise_is_chosen_too():
    tree = random_dome(1)
    rises = [2, 3, 4, 5]
    masses = [cupola.optimise(tree | {"structure": tree["structure"] | {"rise": r}}).objective.value for r in rises]
    result = cupola.optimise(tree | {"structure": tree["structure"] | {"rise": {"min": 2, "max": 5, "step": 1}}})
    assert (result.design.rise, result.objective.value) == pytest.approx((rises[np.argmin(masses)], min(masses)))


def test_too_small_a_catalogue_is_infeasible(tripod):
    tripod["structure"] |= {"sections": None, "catalogue": [{"name": "Rod", "diameter": "30 mm", "wall": "3 mm"}]}
    result = cupola.run(tripod)
    assert (result.verdict, result.exit_status) == ("infeasible", 1)
    assert "compression fails" in result.reasons[0]


def test_neighbours_show_how_the_mass_moves():
    result = cupola.run(random_dome(1) | {"design": {"code": "EC3", "stability": False}})
    rises = [point.value / result.design.rise for point in result.search.neighbours if point.variable == "rise"]
    assert rises == pytest.approx([0.8, 0.9, 1, 1.1, 1.2])
    number, heaviest = max(enumerate(result.design.groups, 1), key=lambda each: each[1].mass)
    points = [point for point in result.search.neighbours if point.variable == f"area of group {number}"]
    assert len(points) >= 3
    for point in points:
        added = 7850 * heaviest.length * (point.value / 1e6 - heaviest.area)
        assert point.objective == (None if added < -1e-6 else pytest.approx(result.objective.value + added))


def test_a_base_ring_that_cannot_expand_is_explained():
    tree = random_dome(1)
    result = cupola.optimise(tree | {"loads": [{"case": "sun", "type": "temperature", "value": 150}]})
    assert result.verdict == "infeasible"
    assert any("base_ring = false" in warning for warning in result.warnings)


def test_a_large_double_layer_ends_lighter_than_resizing_leaves_it():
    structure = {"type": "lattice", "pattern": "kiewitt", "span": 60, "rise": 15, "rings": 10, "depth": 2}
    loads = [{"case": "dead", "type": "self-weight"}, {"case": "snow", "type": "projected", "value": 1.2}]
    setup = Setup(validate({"structure": structure, "loads": loads}))
    resized(first := Incumbent(setup), setup.choices)
    found = sized(setup, effort=0.3).assessment
    assert found.passes and found.mass < 0.999 * first.assessment.mass
