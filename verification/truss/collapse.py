"""The collapse of a frame with yielding steel and bowed members, by finite elements, in the trials that rank worst."""

from concurrent.futures import Executor, Future
from dataclasses import dataclass, replace

import numpy as np

from domemodel.progress import Progress
from domemodel.results import Check
from domemodel.truss.frame import Frame
from domemodel.truss.results import Collapse, CollapseTrial, LoadPath
from fem.bars import collapse as elements
from fem.bars.trials import Trial
from optimizer.truss.checks.imperfections import bow_size
from optimizer.truss.checks.outcomes import Outcome
from optimizer.truss.checks.review import Review
from optimizer.truss.checks.survey import interleaved
from optimizer.truss.search.stiffening import SurveyedDesign
from verification.truss.second_order import element_trial
from verification.truss.stability import factor_check

CELLS = 4
_RANKED, _MOST_RANKED = 2, 10
"""How many of the bowed trials are always run, and how many at most."""
_NEAR_A_HINGE = 0.78
"""Between those numbers a trial is run if it is so near to a hinge."""
_NEAR_BUCKLING = 1.5
"""The lowest elastic trial is run too if its factor is below so many times the required one."""
_REFINED_BELOW = 1.5
"""Four cells can be over a third too strong for stocky members on soft joints, so such a reserve is tried on eight."""
_AMPLE, _STEPS_BEYOND = 4, 6
_RESIZINGS, _LOCAL_RESIZINGS = 6, 2
"""How often a design that collapses is sized again, and how often only the groups that gave way are."""


@dataclass(frozen=True, eq=False)
class Collapsed:
    outcome: Outcome
    """The same trial by the elastic fast path."""
    analysis: elements.Collapse
    required: float

    @property
    def reserve(self) -> float:
        return self.analysis.path.factor / self.required


def _nearness(outcome: Outcome) -> float:
    """To a hinge. A trial that became unstable first is nearer than any other."""
    return float(outcome.loads.ratios.max()) if outcome.loads else 1e6 - outcome.factor


def _ranked(review: Review) -> list[Outcome]:
    """The bowed trials, the nearest to collapse first. Those equal by symmetry count once.

    Every other place goes to the worst trial of another group, so that one tie near its yield hides no strut.
    """
    distinct = {round(_nearness(outcome), 5): outcome for outcome in reversed(review.of_use("collapse"))}
    ranked = [distinct[nearness] for nearness in sorted(distinct, reverse=True)]
    loaded = [outcome for outcome in ranked if outcome.loads]
    ratios = np.array([outcome.loads.ratios for outcome in loaded if outcome.loads])
    by_group = [loaded[row] for row in ratios.argmax(axis=0)[np.argsort(-ratios.max(axis=0))]] if loaded else []
    return interleaved(ranked, list(dict.fromkeys(by_group)))


def _required(review: Review, outcome: Outcome) -> float:
    return 1.0 if outcome.trial.use == "strength" else review.required


def _submitted(review: Review, outcome: Outcome, trial: Trial, workers: Executor) -> Future[list[elements.Collapse]]:
    """The finite elements choose the bows of a trial that has none, from the way that the yielding dome gives way."""
    setup = review.setup
    frame = review.structure.combined(setup.loading.factors[outcome.trial.combination])
    assert isinstance(frame, Frame)
    refine_below = _REFINED_BELOW * _required(review, outcome)
    strength, bow = setup.problem.steel.yield_strength, bow_size(setup, outcome.trial.use)
    return workers.submit(elements.collapse, frame, [trial], strength, bow, CELLS, refine_below)


def _analysed(review: Review, outcomes: list[Outcome], workers: Executor) -> list[Collapsed]:
    trials = [element_trial(outcome, _AMPLE * _required(review, outcome)) for outcome in outcomes]
    pending = [_submitted(review, outcome, trial, workers) for outcome, trial in zip(outcomes, trials, strict=True)]
    return [
        Collapsed(outcome, future.result()[0], _required(review, outcome))
        for outcome, future in zip(outcomes, pending, strict=True)
    ]


def collapses(review: Review, workers: Executor) -> list[Collapsed]:
    """Of the strength trial that loads a member most, and of the service trials that rank worst."""
    ranked, lowest = _ranked(review)[:_MOST_RANKED], review.critical[0]
    worst = max(review.worst.values(), key=lambda worst: worst.ratio, default=None)
    strength = next(
        (o for o in review.of_use("strength") if worst and o.trial is worst.trial), review.lowest("strength")
    )
    near_buckling = [lowest] * (lowest.factor < _NEAR_BUCKLING * review.required or not ranked)
    analysed = _analysed(review, [strength, *near_buckling, *ranked[:_RANKED]], workers)
    waiting = [outcome for outcome in ranked[_RANKED:] if _nearness(outcome) > _NEAR_A_HINGE]
    for start in range(0, len(waiting), 4):
        if min(one.reserve for one in analysed) < 1:
            break
        analysed += _analysed(review, waiting[start : start + 4], workers)
    return analysed


def _with_falling_branch(review: Review, analysed: list[Collapsed], workers: Executor) -> list[Collapsed]:
    """The lowest service trial is followed past its greatest load, for the report."""
    lowest = _lowest(analysed, is_factored=False)
    trial = Trial(0, _AMPLE * lowest.required, lowest.analysis.imperfection, beyond=_STEPS_BEYOND)
    longer = replace(lowest, analysis=_submitted(review, lowest.outcome, trial, workers).result()[0])
    return [longer if one is lowest else one for one in analysed]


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
            resizer.heed_collapse(
                review, one.outcome, one.reserve, one.analysis.imperfection.bows, attempt >= _LOCAL_RESIZINGS
            )
        review = resizer.finished(review, trimmings=0)
    evaluations = design.evaluations + (resizer.evaluations - earlier if resizer else 0)
    return replace(design, review=review, evaluations=evaluations), _with_falling_branch(review, analysed, workers)


def _lowest(analysed: list[Collapsed], is_factored: bool) -> Collapsed:
    return min(
        (one for one in analysed if (one.outcome.trial.use == "strength") == is_factored), key=lambda one: one.reserve
    )


def collapse_checks(review: Review, analysed: list[Collapsed]) -> list[Check]:
    clause, checks = "Finite elements with large displacements, yielding and bowed members", []
    for name, is_factored in (("collapse", False), ("collapse under the factored load", True)):
        one = _lowest(analysed, is_factored)
        trial, factor = one.outcome.trial, one.analysis.path.factor
        place = "whole truss, " + "with " * (trial.shape is not None) + trial.label
        checks.append(
            factor_check(name, clause, one.required, factor, place, review.setup.loading.names[trial.combination])
        )
    return checks


def collapse_record(review: Review, analysed: list[Collapsed]) -> Collapse:
    setup, names, lowest = review.setup, review.setup.loading.names, _lowest(analysed, is_factored=False)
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
        bow=bow_size(setup, trial.use),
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
