"""The collapse of a frame with yielding steel and bowed members, by finite elements, in the trials that rank worst."""

from concurrent.futures import Executor
from dataclasses import dataclass, replace

import numpy as np

from domemodel.progress import Progress
from domemodel.results import Check
from domemodel.truss.frame import Frame
from domemodel.truss.results import Collapse, CollapseTrial, LoadPath
from fem.bars import collapse as elements
from optimizer.truss.checks.review import Outcome, Review
from optimizer.truss.search.stiffening import SurveyedDesign
from verification.truss.second_order import element_trial
from verification.truss.stability import factor_check

BOWS = {"a0": 1 / 350, "a": 1 / 300, "b": 1 / 250, "c": 1 / 200, "d": 1 / 150}
"""Of a member over its length, by buckling curve: EN 1993-1-1, Table 5.1."""
CELLS = 4
_RANKED, _MOST_RANKED, _NEAR = 3, 12, 1.12
"""So many service trials are run. More follow, up to the second number, while the last of them collapse below the
third times the required factor."""
_AMPLE, _STEPS_BEYOND, _RESIZINGS = 4, 8, 4


@dataclass(frozen=True, eq=False)
class Collapsed:
    outcome: Outcome
    """The same trial by the elastic fast path."""
    analysis: elements.Collapse
    required: float

    @property
    def reserve(self) -> float:
        return self.analysis.path.factor / self.required


def _ranked(review: Review) -> list[Outcome]:
    """The service trials that are nearest to a hinge, and the lowest elastic one. Equal ones count once."""
    nearness = {round(float(o.loads.ratios.max()), 5): o for o in reversed(review.of_use("service")) if o.loads}
    by_hinge = [nearness[ratio] for ratio in sorted(nearness, reverse=True)]
    lowest = review.critical[0]
    others = [outcome for outcome in by_hinge if outcome.trial is not lowest.trial]
    return [*others[:1], lowest, *others[1:]]


def _analysed(review: Review, outcomes: list[Outcome], workers: Executor) -> list[Collapsed]:
    setup, pending = review.setup, []
    for outcome in outcomes:
        frame, is_service = (
            review.structure.combined(setup.loading.factors[outcome.trial.combination]),
            outcome.trial.use == "service",
        )
        assert isinstance(frame, Frame)
        required = review.required if is_service else 1.0
        trial = element_trial(outcome, _AMPLE * required, beyond=_STEPS_BEYOND * is_service)
        bow = BOWS[setup.problem.design.buckling_curve]
        pending.append(
            (
                outcome,
                workers.submit(elements.collapse, frame, [trial], setup.problem.steel.yield_strength, bow, CELLS),
                required,
            )
        )
    return [Collapsed(outcome, future.result()[0], required) for outcome, future, required in pending]


def collapses(review: Review, workers: Executor) -> list[Collapsed]:
    """Of the service trials that rank worst, and of the strength trial that loads a member most."""
    ranked, worst = (
        _ranked(review)[:_MOST_RANKED],
        max(review.worst.values(), key=lambda worst: worst.ratio, default=None),
    )
    strength = next(
        (o for o in review.of_use("strength") if worst and o.trial is worst.trial), review.lowest("strength")
    )
    analysed = _analysed(review, [strength, *ranked[:_RANKED]], workers)
    for start in range(_RANKED, len(ranked), 2):
        if min(one.reserve for one in analysed) < 1 or min(one.reserve for one in analysed[-2:]) > _NEAR:
            break
        analysed += _analysed(review, ranked[start : start + 2], workers)
    return analysed


def safe_from_collapse(
    design: SurveyedDesign, workers: Executor, progress: Progress
) -> tuple[SurveyedDesign, list[Collapsed]]:
    """A design that collapses too early is sized again, further from its first hinge, if its sizes are open.

    Pinned members, and sections of unknown shape, have no collapse analysis.
    """
    review, resizer = design.review, design.resizer
    if not (review.setup.is_frame and review.second_order and review.assessment.sections.wall.all()):
        return design, []
    earlier = resizer.evaluations if resizer else 0
    for attempt in range(_RESIZINGS + 1):
        progress("Following the collapse by finite elements", 0.0)
        analysed = collapses(review, workers)
        failed = [one for one in analysed if one.reserve < 1]
        if not (failed and resizer and review.passes and attempt < _RESIZINGS):
            break
        for one in failed:
            if one.outcome.loads:
                use, ratio = one.outcome.trial.use, float(one.outcome.loads.ratios.max())
                resizer.allowed[use] = min(resizer.allowed[use], ratio * (one.reserve / (1.02 + 0.02 * attempt)) ** 1.3)
        review = resizer.finished(review, trimmed_surveys=0)
    evaluations = design.evaluations + (resizer.evaluations - earlier if resizer else 0)
    return replace(design, review=review, evaluations=evaluations), analysed


def _lowest(analysed: list[Collapsed], use: str) -> Collapsed:
    return min((one for one in analysed if one.outcome.trial.use == use), key=lambda one: one.reserve)


def collapse_checks(review: Review, analysed: list[Collapsed]) -> list[Check]:
    clause, checks = "Finite elements with large displacements, yielding and bowed members", []
    for name, use in (("collapse", "service"), ("collapse under the factored load", "strength")):
        one = _lowest(analysed, use)
        trial, factor = one.outcome.trial, one.analysis.path.factor
        place = "whole truss, " + "with " * (trial.shape is not None) + trial.label
        checks.append(
            factor_check(name, clause, one.required, factor, place, review.setup.loading.names[trial.combination])
        )
    return checks


def collapse_record(review: Review, analysed: list[Collapsed]) -> Collapse:
    setup, names, lowest = review.setup, review.setup.loading.names, _lowest(analysed, "service")
    path, trial = lowest.analysis.path, lowest.outcome.trial
    moved = path.displacements[path.critical]
    joint = int(np.linalg.norm(moved, axis=1).argmax())
    direction = moved[joint] / (np.linalg.norm(moved[joint]) or 1.0)
    return Collapse(
        required=lowest.required,
        factor=path.factor,
        kind=path.kind,
        combination=names[trial.combination],
        imperfection=trial.label,
        bow=BOWS[setup.problem.design.buckling_curve],
        joint=setup.truss.joint_ids[joint],
        path=LoadPath(
            imperfection=trial.size,
            factors=path.factors.tolist(),
            displacements=(path.displacements[:, joint] @ direction).tolist(),
            critical=None if path.kind == "stable" else path.critical,
        ),
        displacements=moved.round(9).tolist(),
        yielded=setup.truss.member_ids[lowest.analysis.yielded].tolist(),
        trials=[
            CollapseTrial(
                combination=names[one.outcome.trial.combination],
                imperfection=one.outcome.trial.label,
                factor=one.analysis.path.factor,
                required=one.required,
                kind=one.analysis.path.kind,
            )
            for one in sorted(analysed, key=lambda one: one.reserve)
        ],
    )
