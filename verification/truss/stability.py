"""A design's survey as checks, and as the stability record of its result."""

import numpy as np

from closedform.truss.buckling import unit_mode
from closedform.truss.paths import Path, follow
from domemodel.results import Check, CheckGroup, Value
from domemodel.truss.results import CriticalLoad, LoadPath, Stability, StiffeningRound
from optimizer.truss.checks.following import OVERLOAD, OVERLOAD_LIMIT
from optimizer.truss.checks.imperfections import imperfection_size
from optimizer.truss.checks.outcomes import Outcome
from optimizer.truss.checks.review import Review
from optimizer.truss.search.stiffening import SurveyedDesign

_STEPS_BEYOND = 15
_LEAST_FACTOR = 1e-6
"""Stands in for a factor of zero in a utilisation."""


def _drawn_paths(review: Review, lowest: Outcome, linear: float | None) -> dict[float, Path]:
    """By the size of the imperfection: the governing one, its opposite, and none."""
    trial, ample = lowest.trial, 20 * max(lowest.factor, review.required)
    stop = lowest.factor if linear is None and lowest.kind == "stable" else min(1.2 * (linear or ample), ample)
    perfect = review.loaded(trial.combination, "service")
    shapes = {size: None if trial.shape is None else size * trial.shape for size in (trial.size, -trial.size, 0.0)}
    return {
        size + 0.0: follow(
            perfect.offset(offsets), stop, most_gain=max(lowest.factor, stop / 8) / 5, beyond=_STEPS_BEYOND
        )
        for size, offsets in shapes.items()
    }


def stability_record(design: SurveyedDesign) -> Stability:
    review, lowest = design.review, design.review.critical[0]
    setup, names, buckling = review.setup, review.setup.loading.names, review.modes(lowest.trial.combination, "service")
    paths = _drawn_paths(review, lowest, _linear_factor(review, lowest))
    loaded = review.loaded(lowest.trial.combination, "service")
    failure = unit_mode(loaded.displacements(loaded.softest_mode(paths[lowest.trial.size].last)))
    joint = int(np.linalg.norm(failure, axis=1).argmax())
    is_reached = all(outcome.loads for outcome in review.of_use("strength"))
    return Stability(
        required=review.required,
        imperfection=imperfection_size(setup),
        factor=lowest.factor,
        kind=lowest.kind,
        combination=names[lowest.trial.combination],
        linear_factors=buckling.factors.tolist(),
        mode=buckling.modes[0].round(9).tolist() if len(buckling.modes) else [],
        joint=setup.truss.joint_ids[joint],
        paths=[
            LoadPath(
                imperfection=size,
                factors=path.factors,
                displacements=[float(failure[joint] @ loaded.displacements(state)[joint]) for state in path.states],
                critical=None if path.kind == "stable" else path.critical,
            )
            for size, path in paths.items()
        ],
        combinations=[
            CriticalLoad(
                combination=names[outcome.trial.combination],
                linear_factor=_linear_factor(review, outcome),
                factor=outcome.factor,
                kind=outcome.kind,
                imperfection=outcome.trial.size,
                shape=outcome.trial.label,
            )
            for outcome in sorted(review.critical, key=lambda outcome: (outcome.kind == "stable", outcome.factor))
        ],
        second_order_utilisation=float(review.member_ratios.max()) if is_reached else None,
        rounds=[StiffeningRound(mass=tried.mass, factor=tried.factor) for tried in design.rounds],
        trials=len(review.outcomes),
    )


def _linear_factor(review: Review, outcome: Outcome) -> float | None:
    buckling = review.buckling.get((outcome.trial.combination, "service"))
    return float(buckling.factors[0]) if buckling and len(buckling.factors) else None


def factor_check(
    name: str,
    clause: str,
    required: float,
    factor: float,
    place: str,
    combination: str,
    group: CheckGroup = "stability",
) -> Check:
    return Check(
        name=name,
        clause=clause,
        utilisation=required / max(factor, _LEAST_FACTOR),
        location=place,
        combination=combination,
        formula="λ_required / λ",
        values=[Value(symbol="λ_required", value=required), Value(symbol="λ", value=factor)],
        part="whole structure",
        limit_state=group,
    )


def path_check(name: str, review: Review, outcome: Outcome, required: float, factor: float) -> Check:
    trial = outcome.trial
    place: str = "whole truss" if outcome.kind == "stable" else outcome.kind
    place += f", with {trial.label}" if trial.shape is not None else ", as drawn"
    combination = review.setup.loading.names[trial.combination]
    return factor_check(name, "Nonlinear analysis with an imperfection", required, factor, place, combination)


def survey_checks(review: Review) -> list[Check]:
    """By the fast path. "factored load" is listed only where a factored combination, or 5% more, is not reached."""
    checks = [review.member_check(name, worst) for name, worst in review.worst.items()] + review.frequency_checks
    if not review.second_order:
        return checks
    weakest = review.lowest("strength")
    if weakest.factor < OVERLOAD:
        checks.append(path_check("factored load", review, weakest, OVERLOAD, weakest.factor))
    else:
        checks.append(_overload_check(review))
    lowest = review.critical[0]
    return [*checks, path_check("stability", review, lowest, review.required, lowest.factor)]


def _overload_check(review: Review) -> Check:
    loaded = [(outcome.loads.overloaded, outcome.trial) for outcome in review.of_use("strength") if outcome.loads]
    ratios, trial = max(loaded, key=lambda pair: pair[0].max())
    return Check(
        name="overload",
        clause="No sudden rise under 5% more than the factored load",
        utilisation=ratios.max() / OVERLOAD_LIMIT,
        location=f"group {ratios.argmax() + 1}" + f", with {trial.label}" * (trial.shape is not None),
        combination=review.setup.loading.names[trial.combination],
        formula="u / limit",
        values=[Value(symbol="u", value=ratios.max()), Value(symbol="limit", value=OVERLOAD_LIMIT)],
        part="members",
        limit_state="ultimate",
    )


def buckling_check(required: float, factors: dict[str, float | None]) -> list[Check]:
    """From the finite-element factor of each combination, where there is one."""
    known = {name: factor for name, factor in factors.items() if factor is not None}
    if not known:
        return []
    name = min(known, key=lambda combination: known[combination])
    return [factor_check("linear buckling", "Finite-element eigenvalue", required, known[name], "whole truss", name)]
