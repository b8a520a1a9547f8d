"""The governing trials of a survey, followed again by finite elements."""

from concurrent.futures import Executor, Future
from dataclasses import dataclass

import numpy as np

from closedform.truss.nonlinear import LoadedTruss
from closedform.truss.paths import follow
from domemodel.arrays import Array
from domemodel.results import Check, Comparison
from domemodel.truss.frame import M_Y, M_Z, FrameForces, Imperfection, N
from domemodel.truss.model import Forces
from fem.bars import paths as element_paths
from fem.bars import trials as element_trials
from optimizer.truss.checks.outcomes import Outcome, Worst
from optimizer.truss.checks.review import Review
from verification.truss.comparison import CRITICAL_TOLERANCE, SECOND_ORDER_TOLERANCE, compared
from verification.truss.stability import path_check

_NEGLIGIBLE = 0.5
"""A check whose highest utilisation is below this part of the highest of all gets no trial of its own."""


@dataclass(frozen=True)
class SecondOrder:
    checks: list[Check]
    comparison: list[Comparison]


def element_trial(
    outcome: Outcome, stop: float, forces_at: tuple[float, ...] = (), beyond: int = 0
) -> element_trials.Trial:
    offsets = outcome.trial.offsets
    return element_trials.Trial(0, stop, None if offsets is None else Imperfection(offsets), forces_at, beyond)


def member_forces(forces: Forces) -> Array:
    """In the form that a review checks."""
    return forces.section_forces if isinstance(forces, FrameForces) else forces.axial


def _submitted(
    review: Review, outcome: Outcome, trial: element_trials.Trial, meshes: tuple[int, ...], workers: Executor
) -> list[Future[list[element_trials.ElementPath]]]:
    structure = review.trial_structure(outcome.trial.combination, outcome.trial.use, outcome.bending_factors)
    return [workers.submit(element_paths.follow, structure, [trial], cells) for cells in meshes]


def _force_rows(review: Review, outcome: Outcome, by_mesh: list[Array]) -> list[Comparison]:
    setup, trial = review.setup, outcome.trial
    structure = review.trial_structure(trial.combination, trial.use, outcome.bending_factors)
    fast = follow(LoadedTruss(setup.assembly, structure).offset(trial.offsets), 1.0, (1.0,)).forces[1.0]
    case, solutions = (
        f"{setup.loading.names[trial.combination]}, {trial.label}",
        [fast / 1e3, *(f / 1e3 for f in by_mesh)],
    )
    if not setup.is_frame:
        return [compared("second-order axial", case, "kN", solutions, SECOND_ORDER_TOLERANCE, 1e-6)]
    axial, moments = [forces[..., N] for forces in solutions], [forces[..., [M_Y, M_Z]] for forces in solutions]
    # A force or a moment too small to stress its member is not judged by its noise.
    radius = float(review.assessment.sections.radius.mean())
    least = 1e-6 + 0.1 * max(np.abs(axial[0]).max(), np.abs(moments[0]).max() / radius)
    return [
        compared("second-order axial", case, "kN", axial, SECOND_ORDER_TOLERANCE, least),
        compared("second-order moments", case, "kNm", moments, SECOND_ORDER_TOLERANCE, least * radius),
    ]


def worst_members(review: Review, outcomes: list[Outcome], forces: list[Array]) -> list[Check]:
    """The member checks with these forces of these outcomes' trials, each at its worst place."""
    table = review.demand_table(np.array(forces))
    checks = []
    for name, ratios in review.ratios(table).items():
        place, member = map(int, np.unravel_index(ratios.argmax(), ratios.shape))
        worst = Worst(float(ratios.max()), outcomes[place].trial, member, table[:, place, [member]])
        checks.append(review.member_check(name, worst))
    return checks


def governing_outcomes(review: Review) -> list[Outcome]:
    """The strength trials in which a member check is highest."""
    least = _NEGLIGIBLE * review.member_ratios.max()
    trials = {worst.trial for worst in review.worst.values() if worst.ratio >= least}
    return [outcome for outcome in review.of_use("strength") if outcome.trial in trials]


def second_order(review: Review, meshes: tuple[int, ...], workers: Executor) -> SecondOrder:
    """`meshes` gives the cells in each member. The path to the critical point is followed on the finest alone."""
    lowest, governing = review.critical[0], governing_outcomes(review)
    # Only a critical point on the path is sought again. Of any other factor, it is enough that it is reached.
    stop = lowest.factor * (1.05 if lowest.kind in ("limit point", "bifurcation") else 1)
    critical = _submitted(review, lowest, element_trial(lowest, max(stop, 1e-3)), meshes[-1:], workers)[0]
    pending = [
        _submitted(review, outcome, element_trial(outcome, 1.0, (1.0,)), meshes, workers) for outcome in governing
    ]
    checks, comparison, reached, forces = list[Check](), list[Comparison](), [], []
    for outcome, futures in zip(governing, pending, strict=True):
        paths = [future.result()[0] for future in futures]
        if all(1.0 in path.forces for path in paths):
            by_mesh = [member_forces(path.forces[1.0])[0] for path in paths]
            comparison += _force_rows(review, outcome, by_mesh)
            reached.append(outcome)
            forces.append(by_mesh[-1])
        else:
            checks.append(path_check("factored load", review, outcome, 1.0, min(path.factor for path in paths)))
    factor, name = critical.result()[0].factor, review.setup.loading.names[lowest.trial.combination]
    both = [lowest.factor, factor]
    comparison.append(compared("critical factor", f"{name}, {lowest.trial.label}", "", both, CRITICAL_TOLERANCE, 0.1))
    checks.append(path_check("stability", review, lowest, review.required, min(both)))
    return SecondOrder((worst_members(review, reached, forces) if reached else []) + checks, comparison)
