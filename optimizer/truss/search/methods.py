"""The search methods for the sizes of one geometry. A new one is a function and a line in `METHODS`."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.random import Generator

from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.truss.design import SearchOptions
from optimizer.search.annealing import annealing
from optimizer.search.genetic import genetic
from optimizer.search.space import Space
from optimizer.truss.choices import Choices
from optimizer.truss.search.evaluator import Evaluator, cost
from optimizer.truss.search.gradient import MOST_GROUPS, descend, least_areas
from optimizer.truss.search.hybrid import hybrid, resized
from optimizer.truss.search.incumbent import Incumbent

_LARGEST_EVALUATION = 2e9
_MOST_STARTS, _STARTS_BY_GROUPS, _STARTS_BY_SQUARE = 24, 240, 10_000
"""Random starts of the descent. They grow dearer with the groups, so fewer are made."""


def default(incumbent: Incumbent, choices: Choices, rng: Generator, effort: float = 1.0) -> None:
    """Continuous areas are resized on a fine list, and then descend from there and from random designs."""
    setup, bounds, groups = incumbent.setup, incumbent.setup.problem.area_range, len(choices.masses)
    if not bounds or groups > MOST_GROUPS:
        hybrid(incumbent, choices, rng, effort)
    else:
        resized(incumbent, choices)
        descend(incumbent, incumbent.assessment.sections.area)
        for _ in range(int(effort * min(_MOST_STARTS, _STARTS_BY_GROUPS / groups, _STARTS_BY_SQUARE / groups**2))):
            descend(
                incumbent,
                np.clip(incumbent.assessment.sections.area * rng.lognormal(0, 1.5, groups), bounds.min, bounds.max),
            )
    if bounds:
        incumbent.consider(setup.problem.from_areas(least_areas(setup, incumbent.assessment, bounds)))


def gradient(incumbent: Incumbent, choices: Choices, rng: Generator, effort: float = 1.0) -> None:
    """One descent from equal areas. It draws no random numbers."""
    bounds, groups = incumbent.setup.problem.area_range, len(choices.masses)
    if not bounds:
        raise InputError(
            'method "gradient" needs continuous areas. Give structure.areas = { min, max }, or leave the method out.'
        )
    if groups > MOST_GROUPS:
        raise InputError(
            f'method "gradient" takes up to {MOST_GROUPS} groups, and there are {groups}. Leave the method out.'
        )
    descend(incumbent, np.full(groups, np.sqrt(bounds.min * bounds.max)))


def _in_order(evaluator: Evaluator, order: Array) -> Callable[[Array], Array]:
    return lambda designs: evaluator(order[designs])


def _blind(
    method: Callable[[Space, SearchOptions, Generator], None],
    incumbent: Incumbent,
    choices: Choices,
    rng: Generator,
    effort: float = 1.0,
) -> None:
    """A method that sees only masses and violations. Resizing tells which combinations to watch, and no more."""
    setup = incumbent.setup
    watch = resized(Incumbent(setup), choices)[1]
    if cost(setup, watch) > _LARGEST_EVALUATION:
        raise InputError(
            f"method would take days on {len(setup.truss.members):,} members. Leave it out, for the default."
        )
    # Buckling governs most struts, so neighbours by radius of gyration are more alike than neighbours by mass.
    order = np.argsort(choices.sections.radius, kind="stable")
    for _ in range(6):
        space = Space(np.full(len(choices.masses), len(order)), _in_order(Evaluator(setup, watch), order))
        method(space, setup.problem.search, rng)
        assert space.best is not None
        before, history = incumbent.evaluations, incumbent.history.copy()
        incumbent.evaluations += space.evaluations
        assessment = incumbent.consider(choices.sections[order[space.best]])
        if not incumbent.excess(assessment):
            incumbent.history = history
            for count, mass in space.history:
                incumbent.note(before + count, mass)
        if not incumbent.excess(assessment) or watch == (watch := watch.widened(assessment)):
            return


METHODS: dict[str, Callable[[Incumbent, Choices, Generator, float], None]] = {
    "default": default,
    "ga": partial(_blind, genetic),
    "sa": partial(_blind, annealing),
    "gradient": gradient,
}
