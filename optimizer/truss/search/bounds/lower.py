"""The highest of the bounds that suit a truss."""

import numpy as np

from designcodes.steel.checks import Assessment
from domemodel.arrays import Array
from optimizer.truss.search.bounds import programs, work
from optimizer.truss.search.bounds.steps import narrowed, steps_of
from optimizer.truss.search.incumbent import Incumbent

_MOST_FORCES = 1000
"""The size of a program that takes a few tenths of a second."""


def _leading_combinations(assessment: Assessment) -> Array:
    """Those that govern the most steel come first."""
    truss, loading = assessment.truss, assessment.loading
    weights = np.zeros(len(loading.names))
    for name in ("tension", "compression"):
        steel = assessment.members.area * truss.lengths * assessment.ratios[name] ** 8 * ~truss.idle
        weights += np.bincount(getattr(assessment, name).combinations, steel, len(weights))
    order = loading.strength[np.argsort(-weights[loading.strength], kind="stable")]
    return order[: max(1, np.count_nonzero(weights))]


def lower_bound(incumbent: Incumbent) -> float:
    """The incumbent must hold a design that passes. A lighter one that a program finds is put into it."""
    setup, best, choices, steps = (
        incumbent.setup,
        incumbent.assessment,
        incumbent.setup.choices,
        steps_of(incumbent.setup),
    )
    if setup.truss.redundancy == 0 and not setup.loading.weights.any():
        return programs.with_known_forces(incumbent, choices, steps)
    steps, combinations = narrowed(setup, steps, best), _leading_combinations(best)
    bound = work.by_strength(setup, steps, best, combinations[0])
    if best.displacement_ratio > 0.7 and (limit := setup.code.design.max_displacement):
        bound = max(bound, work.by_stiffness(setup, steps, best, limit))
    count = _MOST_FORCES * (1 if setup.truss.redundancy else 4) // len(choices.members)
    if count and steps.tension.size <= programs.MOST_TERMS and bound < best.mass * (1 - 1e-9):
        bound = max(bound, programs.by_equilibrium(incumbent, choices, steps, combinations[:count]))
    return bound
