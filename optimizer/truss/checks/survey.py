"""Which trials a design must pass. The choice follows from the design alone, so its verdict can be repeated.

Every combination is followed with its most softened joint pushed in. Every kind of joint, and the ends of each group's
most loaded member, are pushed in under the combinations that are worst for them. The leading combinations are then
followed as drawn, and in each of their lowest buckling modes either way. In a small truss all combinations lead.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, zip_longest
from typing import TypeVar

import numpy as np

from designcodes.steel.checks import Assessment
from domemodel.arrays import Array
from domemodel.progress import Progress, silent
from optimizer.truss.checks.imperfections import JointPushes, Trial, Use
from optimizer.truss.checks.outcomes import Outcome
from optimizer.truss.checks.review import Review
from optimizer.truss.setup import Setup

Item = TypeVar("Item")
_LEADING_WORK, _PUSH_WORK = 1.6e4, 4e5
"""Divided by the work of one load path, these give how many combinations lead, and how many joints are pushed."""
_FEWEST_LEADING, _FEWEST_PUSHES, _QUICK_LEADING = 3, 24, 2
_ENOUGH_FAILURES = 24
"""A quick survey of one use ends there: the design is far off."""
_CHUNK = 200_000


def path_work(setup: Setup) -> float:
    """In the work that one pinned member takes."""
    return (200 + len(setup.truss.members)) * 3 if setup.is_frame else 400 + len(setup.truss.members)


@dataclass(frozen=True, eq=False)
class _Screening:
    """What first-order forces tell of each combination of one use."""

    combinations: Array
    softening: Array
    """(combinations, joints)."""
    ratios: Array
    """(combinations, members). Zeros for the service combinations of a pinned truss."""


def _screened(review: Review, pushes: JointPushes, use: Use) -> _Screening:
    setup, loading = review.setup, review.setup.loading
    rows = setup.combinations_to_follow(review.assessment, use)
    softening, ratios = [], []
    for part in np.array_split(rows, 1 + min(len(rows) - 1, len(rows) * len(setup.truss.members) // _CHUNK)):
        softening.append(pushes.softening(axial := loading.factors[part] @ review.assessment.forces.axial))
        if use == "strength" or setup.is_frame:
            by_check = review.ratios(review.demand_table(review.first_order_forces(part)), use)
            ratios.append(np.max(list(by_check.values()), axis=0))
        else:
            ratios.append(0 * axial)
    return _Screening(rows, np.vstack(softening), np.vstack(ratios))


def _highest(values: Array, count: int) -> Array:
    """The places of the highest values. Of those that are equal, as by symmetry, the first alone is taken."""
    scaled = (values.ravel() / (np.abs(values).max() or 1.0) + 3e-10).round(6)
    return np.unique(-scaled, return_index=True)[1][:count]


def _worst_of_each(values: Array, labels: Array, count: int) -> list[tuple[int, int]]:
    """For each label, the rows and columns of the highest values among its columns. The highest of all come first."""
    places = []
    for columns in np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1]):
        for rank, place in enumerate(_highest(values[:, columns], count).tolist()):
            row, column = place // len(columns), int(columns[place % len(columns)])
            places += [(rank, -round(float(values[row, column]), 9), row, column)] * bool(values[row, column] > 0)
    return [(row, column) for _, _, row, column in sorted(places)]


def interleaved(*rankings: list[Item]) -> list[Item]:
    """The first of each ranking, then the second of each, and so on, without repeats."""
    return [item for item in dict.fromkeys(chain(*zip_longest(*rankings))) if item is not None]


def _severity(outcome: Outcome) -> float:
    if outcome.kind != "stable":
        return 1e6 / max(outcome.factor, 1e-6)
    return float(outcome.loads.ratios.max()) if outcome.loads else outcome.softening


def _batches(review: Review, pushes: JointPushes, use: Use, quick: bool) -> Iterator[Iterable[Trial]]:
    """The joints that are pushed in; and once those trials have been added to the review, the leading combinations."""
    setup, screening = review.setup, _screened(review, pushes, use)
    rows, work = screening.combinations.tolist(), path_work(setup)
    by_group = _worst_of_each(screening.ratios, setup.truss.groups, 1 if quick else 2)
    if not review.second_order:
        # First-order forces add, so the combinations that govern are known exactly.
        governing = {*screening.ratios.argmax(axis=0).tolist(), *(row for row, _ in by_group)}
        yield (Trial(rows[row], use) for row in sorted(governing if len(rows) > 100 else range(len(rows))))
        return
    by_kind = _worst_of_each(screening.softening, pushes.kinds, 1 if quick else 2)
    at_ends = [(row, joint) for row, member in by_group for joint in setup.truss.members[member].tolist()]
    at_ends = [(row, joint) for row, joint in at_ends if pushes.is_free[joint]]
    pushed = set(interleaved(by_kind, at_ends)[: max(int(_PUSH_WORK / work / (1 + 3 * quick)), _FEWEST_PUSHES)])
    if not quick:
        pushed |= {(row, int(_highest(screening.softening[row], 1)[0])) for row in range(len(rows))}
    if not pushes.size:
        pushed = {(row, 0) for row, _ in pushed}
    yield (pushes.trial(rows[row], use, joint) for row, joint in sorted(pushed))
    place, severity = {combination: row for row, combination in enumerate(rows)}, np.zeros(len(rows))
    for outcome in review.of_use(use):
        if (row := place.get(outcome.trial.combination, -1)) >= 0:
            severity[row] = max(severity[row], _severity(outcome))
    leading = interleaved(
        _highest(severity, len(rows)).tolist(),
        list(dict.fromkeys(row for row, _ in by_group)),
        list(dict.fromkeys(row for row, _ in by_kind)),
        _highest(screening.softening.max(axis=1), len(rows)).tolist(),
    )
    count = _QUICK_LEADING if quick else max(int(_LEADING_WORK / work), _FEWEST_LEADING)
    yield (trial for row in leading[:count] for trial in _in_its_modes(review, rows[row], use, pushes.size))


def _in_its_modes(review: Review, combination: int, use: Use, size: float) -> Iterator[Trial]:
    """One combination's linear buckling, its path as drawn, and its paths with each mode either way."""
    yield from [Trial(combination, use, is_eigenvalue=True)] * (use == "service")
    yield from [Trial(combination, use)] * bool(size)
    for number, mode in enumerate(review.modes(combination, use).modes if size else (), 1):
        for sign in (1, -1) * bool(mode.any()):
            yield Trial(combination, use, sign * size, mode, f"mode {number}" + " reversed" * (sign < 0))


def _collapse_trials(review: Review, quick: bool) -> list[Trial]:
    """Of the service trials nearest to a hinge, in any group and in each, and of the softest."""
    loaded = [outcome for outcome in review.of_use("service") if outcome.loads]
    if not loaded:
        return []
    ratios = np.array([outcome.loads.ratios for outcome in loaded if outcome.loads])
    is_near = ratios.max(axis=0) > 0.5 * ratios.max()
    chosen = interleaved(
        _highest(ratios.max(axis=1), 3 if quick else 12).tolist(),
        _highest(np.array([outcome.softening for outcome in loaded]), 3 if quick else 12).tolist(),
        [row for row, _ in _worst_of_each(ratios * is_near, np.arange(len(is_near)), 1 if quick else 2)],
    )
    most = max(int(_PUSH_WORK / 4 / path_work(review.setup)), _FEWEST_PUSHES // 2)
    return [review.bowed(loaded[place]) for place in sorted(chosen[:most])]


def survey(
    setup: Setup, assessment: Assessment, second_order: bool = True, progress: Progress = silent, *, quick: bool = False
) -> Review:
    """A `quick` survey is for a search on its way: it tries the likeliest trials alone."""
    review = Review(setup, assessment, second_order, roughly=quick)
    if not (second_order or setup.is_frame):
        return review
    pushes = JointPushes(setup, assessment.sections)
    uses: tuple[Use, ...] = ("service", "strength") if second_order else ("strength",)
    for use in uses:
        for count, _ in enumerate(chain.from_iterable(map(review.adding, _batches(review, pushes, use, quick)))):
            if count % 50 == 0:
                progress(f"Following the load paths of the {use} combinations", 0.0)
            if quick and sum(outcome.kind != "stable" for outcome in review.of_use(use)) >= _ENOUGH_FAILURES:
                break
    return review.add_all(_collapse_trials(review, quick)) if setup.is_frame else review
