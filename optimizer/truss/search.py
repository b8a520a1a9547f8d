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
from optimizer.truss.evaluator import Evaluator, cost
from optimizer.truss.gradient import MOST_GROUPS, descend, least_areas
from optimizer.truss.hybrid import hybrid, resized
from optimizer.truss.task import Record

_LARGEST_EVALUATION = 2e9
_MOST_STARTS, _STARTS_BY_GROUPS, _STARTS_BY_SQUARE = 24, 240, 10_000
"""Random starts of the descent. They grow dearer with the groups, so fewer are made."""


def default(record: Record, choices: Choices, rng: Generator, effort: float = 1.0) -> None:
    """Continuous areas are resized on a fine list, and then descend from there and from random designs."""
    task, bounds, groups = record.task, record.task.problem.area_range, len(choices.masses)
    if not bounds or groups > MOST_GROUPS:
        hybrid(record, choices, rng, effort)
    else:
        resized(record, choices)
        descend(record, record.found.sections.area)
        for _ in range(int(effort * min(_MOST_STARTS, _STARTS_BY_GROUPS / groups, _STARTS_BY_SQUARE / groups**2))):
            descend(record, np.clip(record.found.sections.area * rng.lognormal(0, 1.5, groups), bounds.min, bounds.max))
    if bounds:
        record.consider(task.problem.from_areas(least_areas(task, record.found, bounds)))


def gradient(record: Record, choices: Choices, rng: Generator, effort: float = 1.0) -> None:
    """One descent from equal areas. It draws no random numbers."""
    bounds, groups = record.task.problem.area_range, len(choices.masses)
    if not bounds:
        raise InputError(
            'method "gradient" needs continuous areas. Give structure.areas = { min, max }, or leave the method out.'
        )
    if groups > MOST_GROUPS:
        raise InputError(
            f'method "gradient" takes up to {MOST_GROUPS} groups, and there are {groups}. Leave the method out.'
        )
    descend(record, np.full(groups, np.sqrt(bounds.min * bounds.max)))


def _in_order(evaluator: Evaluator, order: Array) -> Callable[[Array], Array]:
    return lambda designs: evaluator(order[designs])


def _blind(
    method: Callable[[Space, SearchOptions, Generator], None],
    record: Record,
    choices: Choices,
    rng: Generator,
    effort: float = 1.0,
) -> None:
    """A method that sees only masses and violations. Resizing tells which combinations to watch, and no more."""
    task = record.task
    watch = resized(Record.start(task), choices)[1]
    if cost(task, watch) > _LARGEST_EVALUATION:
        raise InputError(
            f"method would take days on {len(task.truss.members):,} members. Leave it out, for the default."
        )
    # Buckling governs most struts, so neighbours by radius of gyration are more alike than neighbours by mass.
    order = np.argsort(choices.sections.radius, kind="stable")
    for _ in range(6):
        space = Space(np.full(len(choices.masses), len(order)), _in_order(Evaluator(task, watch, record.cuts), order))
        method(space, task.problem.search, rng)
        assert space.best is not None
        before, history = record.evaluations, record.history.copy()
        record.evaluations += space.evaluations
        assessment = record.consider(choices.sections[order[space.best]])
        if not record.excess(assessment):
            record.history = history
            for count, mass in space.history:
                record.note(before + count, mass)
        if not record.excess(assessment) or watch == (watch := watch.widened(assessment)):
            return


METHODS: dict[str, Callable[[Record, Choices, Generator, float], None]] = {
    "default": default,
    "ga": partial(_blind, genetic),
    "sa": partial(_blind, annealing),
    "gradient": gradient,
}
