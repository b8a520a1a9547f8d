"""The default search for a list of sections: resizing, then annealing with local search."""

import numpy as np

from domemodel.arrays import Array
from optimizer.truss.choices import Choices
from optimizer.truss.search.annealing import Walk, anneal
from optimizer.truss.search.evaluator import Evaluator, Watch, cost, most_displaced
from optimizer.truss.search.incumbent import Incumbent
from optimizer.truss.search.resizing import displacement_rows, resize

EVALUATIONS_PER_GROUP = 1000
MOST_WORK = 3e10
"""Multiplications that the annealing may spend: a few seconds. A count, and not a time, keeps a seed repeatable."""
_SHAKING, _SHAKING_MEMBERS = 100, 1e6
"""Where that is too little, so many full analyses come first, of so many members in all."""
_CYCLES = 8
_HOT, _COLD = 0.15, 0.01
"""Temperatures, as shares of an average group's mass. One step in a catalogue adds about a fifth to a group."""


def _walk(incumbent: Incumbent, choices: Choices, design: Array, rng: np.random.Generator) -> Walk:
    usable, sections = choices.usable(), choices.sections[design]
    options = np.argsort(~usable, axis=1, kind="stable")
    place = np.minimum((options == design[:, None]).argmax(axis=1), usable.sum(axis=1) - 1)
    stiffness = incumbent.setup.stiffness(sections)
    assessment = incumbent.setup.assess(sections, stiffness)
    rows = displacement_rows(incumbent.setup, assessment, stiffness, most_displaced(assessment, 0.8, 6))
    design = options[np.arange(len(place)), place]
    return Walk(
        options=options,
        counts=usable.sum(axis=1),
        stride=max(1, len(choices.sections) // 40),
        rows=np.array(rows.T, order="C"),
        ratios=rows @ (1 / choices.sections.area[design]),
        offsets=np.zeros(len(rows)),
        random=rng.integers(1, 2**31 - 1, 1),
        place=place,
        design=design,
        pinned=np.zeros(len(place), dtype=bool),
        current=place.copy(),
        candidate=place.copy(),
        best=place.copy(),
        history=np.zeros((500, 2)),
    )


def resized(incumbent: Incumbent, choices: Choices) -> tuple[Array, Watch]:
    """From the middle of the list, and from its top if that finds nothing that passes."""
    groups, count = choices.masses.shape
    design, watch = resize(incumbent, choices, np.full(groups, count // 2), Watch())
    return (design, watch) if incumbent.feasible else resize(incumbent, choices, np.full(groups, count - 1), watch)


def _shaken(
    incumbent: Incumbent, choices: Choices, design: Array, watch: Watch, rng: np.random.Generator, effort: float
) -> tuple[Array, Watch]:
    """Many groups are made lighter at once, and all are resized. On a large truss that gains more than single moves."""
    last = incumbent.evaluations + effort * min(_SHAKING, _SHAKING_MEMBERS / len(incumbent.setup.truss.members))
    stride = max(1, len(choices.sections) // 40)
    while incumbent.feasible and incumbent.evaluations + 5 < last:
        mass, drops = (
            incumbent.assessment.mass,
            (rng.random(len(design)) < 0.3) * rng.integers(1, 5 * stride + 1, len(design)),
        )
        found, wider = resize(incumbent, choices, np.maximum(design - drops, 0), watch)
        if incumbent.assessment.mass < mass:
            design, watch = found, wider
    return design, watch


def hybrid(incumbent: Incumbent, choices: Choices, rng: np.random.Generator, effort: float = 1.0) -> None:
    design, watch = resized(incumbent, choices)
    groups = np.arange(len(design))
    if cost(incumbent.setup, watch) * 100 * len(groups) > MOST_WORK:
        design, watch = _shaken(incumbent, choices, design, watch, rng, effort)
    wanted = effort * EVALUATIONS_PER_GROUP * max(len(groups), 20)
    for attempt in range(8):
        budget = int(min(wanted, effort * MOST_WORK / cost(incumbent.setup, watch)) / (1 + attempt))
        if budget < len(groups):
            return
        evaluator, walk = Evaluator(incumbent.setup, watch), _walk(incumbent, choices, design, rng)
        cycles = int(np.clip(_CYCLES * budget / (EVALUATIONS_PER_GROUP * len(groups)), 1, _CYCLES))
        # A short walk has no time to cool, so it starts cooler.
        hot = max(_COLD, _HOT * min(1, budget / (100 * len(groups))))
        before = incumbent.evaluations
        spent, entries = anneal(
            evaluator.prepared, evaluator.limits, walk, budget, cycles, hot / len(groups), _COLD / len(groups)
        )
        found = walk.options[groups, walk.best]
        incumbent.evaluations += spent
        history = incumbent.history.copy()
        assessment = incumbent.consider(choices.sections[found])
        wider = watch.widened(assessment)
        if not incumbent.excess(assessment):
            design, incumbent.history = found, history
            for count, mass in walk.history[:entries].tolist():
                incumbent.note(before + int(count), mass)
            incumbent.note(incumbent.evaluations, incumbent.assessment.mass)
            if wider.places == watch.places:
                return
        elif wider == watch:
            return
        watch = wider
