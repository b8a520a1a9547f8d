"""Which trials a design must pass. The choice follows from the design alone, so its verdict can be repeated.

Every combination is followed with its most softened joint pushed in. Every kind of joint, and the ends of each group's
most loaded member, are pushed in under the combinations that are worst for them. Every combination but the light ones
is then followed as drawn, and in each of its lowest buckling modes either way.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, zip_longest
from typing import TypeVar

import numpy as np

from designcodes.steel.checks import Assessment
from domemodel.arrays import Array
from domemodel.progress import Progress, silent
from optimizer.truss.checks.imperfections import JointPushes, Trial, Use
from optimizer.truss.checks.outcomes import Outcome
from optimizer.truss.checks.review import Review
from optimizer.truss.checks.screening import LIGHT, Screening, heavy_combinations, worse_combinations
from optimizer.truss.setup import Setup

Item = TypeVar("Item")
Batches = Iterator[Iterable[Trial]]
"""Each batch is chosen once the one before has been added to the review."""
SURVEYED_USES: tuple[Use, ...] = ("service", "strength")
_PUSH_WORK, _FEWEST_PUSHES = 4e5, 24
"""The first, divided by the work of one load path, gives how many joints are pushed in."""
_MOST_KINDS = 300
"""Beyond those, a full survey pushes in each kind of joint that is softened heavily, up to so many kinds."""
_QUICK_COMBINATIONS = 2
"""A quick survey tries the modes of so many combinations for each use."""
_CLIMBS = 4
"""Where the combinations are too many to list, worse ones are sought from the worst so far, at most so often."""
_ENOUGH_FAILURES = 24
"""A quick survey of one use ends there: the design is far off."""


def path_work(setup: Setup) -> float:
    """In the work that one pinned member takes."""
    return (200 + len(setup.truss.members)) * 3 if setup.is_frame else 400 + len(setup.truss.members)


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


def severity(outcome: Outcome) -> float:
    """It ranks the outcomes of one use. Any failure comes above all that are stable."""
    if outcome.kind != "stable":
        return 1e6 / max(outcome.factor, 1e-6)
    return float(outcome.loads.ratios.max()) if outcome.loads else outcome.softening


def _pushed_in(review: Review, pushes: JointPushes, screening: Screening, quick: bool) -> Iterator[Trial]:
    setup, rows = review.setup, screening.combinations.tolist()
    by_group = _worst_of_each(screening.ratios, setup.truss.groups, 1 if quick else 2)
    by_kind = _worst_of_each(screening.softening, pushes.kinds, 1 if quick else 2)
    at_ends = [(row, joint) for row, member in by_group for joint in setup.truss.members[member].tolist()]
    at_ends = [(row, joint) for row, joint in at_ends if pushes.is_free[joint]]
    most = max(int(_PUSH_WORK / path_work(setup) / (1 + 3 * quick)), _FEWEST_PUSHES)
    pushed = set(interleaved(by_kind, at_ends)[:most])
    if not quick:
        heavy = [place for place in by_kind if screening.softening[place] > LIGHT * screening.softening.max()]
        worst_of_kinds = {pushes.kinds[joint]: (row, joint) for row, joint in reversed(heavy[:_MOST_KINDS])}
        pushed |= set(worst_of_kinds.values())
        pushed |= {(row, int(_highest(screening.softening[row], 1)[0])) for row in range(len(rows))}
    if not pushes.size:
        pushed = {(row, 0) for row, _ in pushed}
    return (pushes.trial(rows[row], screening.use, joint) for row, joint in sorted(pushed))


def _likeliest(review: Review, screening: Screening) -> list[int]:
    """The combination that did worst so far, and those that load a member or soften a joint most."""
    worst_so_far = sorted(review.of_use(screening.use), key=severity)[-1:]
    measure = screening.ratios if screening.ratios.any() else screening.softening
    ranked = screening.combinations[_highest(measure.max(axis=1), _QUICK_COMBINATIONS)].tolist()
    return interleaved([outcome.trial.combination for outcome in worst_so_far], ranked)[:_QUICK_COMBINATIONS]


def _first_order_trials(review: Review, screening: Screening) -> list[Trial]:
    """First-order forces add, so the combinations that govern are known exactly."""
    rows, by_group = screening.combinations, _worst_of_each(screening.ratios, review.setup.truss.groups, 2)
    governing = sorted({*screening.ratios.argmax(axis=0).tolist(), *(row for row, _ in by_group)})
    return [Trial(row, "strength") for row in (rows[governing] if len(rows) > 100 else rows).tolist()]


def _quick_batches(review: Review, pushes: JointPushes, screening: Screening, suspects: list[int] | None) -> Batches:
    yield _pushed_in(review, pushes, screening, quick=True)
    yield in_their_modes(review, suspects or _likeliest(review, screening), screening.use, pushes.size)


def _batches(review: Review, pushes: JointPushes, screening: Screening, softest: float) -> Batches:
    yield _pushed_in(review, pushes, screening, quick=False)
    yield in_their_modes(review, heavy_combinations(review, screening, softest), screening.use, pushes.size)
    for _ in range(0 if screening.use == "strength" or review.setup.loading.is_complete else _CLIMBS):
        severest = sorted(review.of_use("service"), key=severity)[::-1]
        if not (worse := worse_combinations(review, [outcome.trial for outcome in severest])):
            return
        for row in worse:
            softening = pushes.softening(review.first_order_axial(row))
            yield [pushes.trial(row, "service", int(_highest(softening, 1)[0]))]
        yield in_their_modes(review, worse, "service", pushes.size)


def in_their_modes(review: Review, combinations: list[int], use: Use, size: float) -> Iterator[Trial]:
    return chain.from_iterable(_in_its_modes(review, combination, use, size) for combination in combinations)


def _in_its_modes(review: Review, combination: int, use: Use, size: float) -> Iterator[Trial]:
    """One combination's linear buckling, its path as drawn, and its paths with each mode either way."""
    yield from [Trial(combination, use, is_eigenvalue=True)] * (use == "service")
    yield from [Trial(combination, use)] * bool(size)
    for number, mode in enumerate(review.modes(combination, use).modes if size else (), 1):
        for sign in (1, -1) * bool(mode.any()):
            yield Trial(combination, use, sign * size, mode, f"mode {number}" + " reversed" * (sign < 0), mode=number)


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
    setup: Setup,
    assessment: Assessment,
    second_order: bool = True,
    progress: Progress = silent,
    *,
    may_stop: bool = False,
) -> Review:
    """With `may_stop`, a design that fails a service trial is not tried for strength."""
    review = Review(setup, assessment, second_order)
    if not (second_order or setup.is_frame):
        return review
    pushes = JointPushes(setup, assessment.sections)
    if not second_order:
        return review.add_all(_first_order_trials(review, Screening.of(review, pushes, "strength")))
    screenings = [Screening.of(review, pushes, use) for use in SURVEYED_USES]
    softest = max(screening.loss_of_stiffness(review).max() for screening in screenings)
    for screening in screenings:
        if may_stop and any(outcome.kind != "stable" for outcome in review.outcomes):
            break
        batches = _batches(review, pushes, screening, softest)
        for count, _ in enumerate(chain.from_iterable(map(review.adding, batches))):
            if count % 50 == 0:
                progress(f"Following the load paths of the {screening.use} combinations", 0.0)
    return review.add_all(_collapse_trials(review, quick=False))


def quick_survey(setup: Setup, assessment: Assessment, suspects: Mapping[Use, list[int]]) -> Review:
    """For a search on its way: the likeliest pushed joints, and the modes of the suspected combinations of each use.

    Where a use has no entry among the suspects, the likeliest are taken. Where its entry is empty, it is left out.
    """
    review, pushes = Review(setup, assessment, roughly=True), JointPushes(setup, assessment.sections)
    for use in (use for use in SURVEYED_USES if suspects.get(use, True)):
        batches, failures = _quick_batches(review, pushes, Screening.of(review, pushes, use), suspects.get(use)), 0
        for outcomes in chain.from_iterable(map(review.adding, batches)):
            if (failures := failures + sum(outcome.kind != "stable" for outcome in outcomes)) >= _ENOUGH_FAILURES:
                break
    return review.add_all(_collapse_trials(review, quick=True))
