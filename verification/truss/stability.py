"""The stability of a design as a part of its result."""

import numpy as np

from closedform.truss.buckling import unit_mode
from closedform.truss.nonlinear import arc_length, newton_raphson
from designcodes.steel.checks import Assessment
from domemodel.results import Check, Value
from domemodel.truss.results import CriticalLoad, LoadPath, Stability, StiffeningRound
from optimizer.truss.checks.stability import MODES, StabilitySurvey
from optimizer.truss.search.stiffening import SurveyedDesign

_STEPS_BEYOND, _SECOND_ORDER_COMBINATIONS = 15, 6
_LEAST_FACTOR = 1e-6
"""Stands in for a factor of zero in a utilisation."""


def _second_order(survey: StabilitySurvey) -> float | None:
    """Under the strength combinations that govern the most loaded members. None if one of them cannot be reached."""
    assessment, worst = survey.assessment, 0.0
    order = np.argsort(-assessment.ratios["compression"], kind="stable")
    tension, compression = (assessment.members.area * strength for strength in assessment.strengths.values())
    for combination in [*dict.fromkeys(assessment.compression.combinations[order].tolist())][
        :_SECOND_ORDER_COMBINATIONS
    ]:
        for *_, bars in survey.variants(combination):
            path = arc_length(bars, 1.0)
            if path.kind != "stable" or (state := newton_raphson(bars, 1.0, 1, path.last)) is None:
                return None
            worst = max(worst, (state.axial / tension).max(), (-state.axial / compression).max())
    return float(worst)


def stability_record(outcome: SurveyedDesign) -> Stability:
    survey = outcome.survey
    setup, lowest, names = survey.setup, survey.lowest, survey.setup.loading.names
    linear, mode = survey.first_mode(lowest.combination)
    stop = (
        lowest.factor
        if mode is None and lowest.kind == "stable"
        else min(1.2 * linear, 20 * max(lowest.factor, survey.required))
    )
    paths = {
        size: arc_length(bars, stop, _STEPS_BEYOND, max(lowest.factor, stop / 8) / 5)
        for size, _, bars in survey.variants(lowest.combination, None if lowest.shape is None else [lowest.shape])
    }
    last = paths[lowest.imperfection].last
    failure = unit_mode(setup.assembly.at_joints(last.softest()[:, None])[0])
    joint = int(np.linalg.norm(failure, axis=1).argmax())
    watch = np.zeros(failure.shape)
    watch[joint] = failure[joint]
    along = watch.ravel()[setup.assembly.free]
    other = survey.with_next_modes(lowest.combination) if survey.holds else survey.required
    return Stability(
        required=survey.required,
        imperfection=survey.imperfection,
        factor=lowest.factor,
        kind=lowest.kind,
        combination=names[lowest.combination],
        linear_factors=survey.buckling(lowest.combination, MODES)[0].tolist(),
        mode=[] if mode is None else mode.round(9).tolist(),
        joint=setup.truss.joint_ids[joint],
        paths=[
            LoadPath(
                imperfection=size,
                factors=path.factors,
                displacements=[float(along @ moved) for moved in path.movements],
                critical=None if path.kind == "stable" else path.critical,
            )
            for size, path in paths.items()
        ],
        combinations=[
            CriticalLoad(
                combination=names[each.combination],
                linear_factor=each.linear,
                factor=each.factor,
                kind=each.kind,
                imperfection=each.imperfection,
            )
            for each in sorted(survey.found.values(), key=lambda each: (each.kind == "stable", each.factor))
        ],
        factor_with_other_modes=other if other < survey.required else None,
        second_order_utilisation=_second_order(survey),
        rounds=[StiffeningRound(mass=mass, factor=factor) for mass, factor in outcome.rounds],
    )


def _factor_check(name: str, clause: str, required: float, factor: float, location: str, combination: str) -> Check:
    return Check(
        name=name,
        clause=clause,
        utilisation=required / max(factor, _LEAST_FACTOR),
        location=location,
        combination=combination,
        formula="λ required / λ",
        values=[Value(symbol="λ required", value=required), Value(symbol="λ", value=factor)],
    )


def stability_check(stability: Stability) -> Check:
    place = "whole truss" if stability.kind == "stable" else f"{stability.kind} at joint {stability.joint}"
    clause = "Nonlinear analysis with an imperfection"
    return _factor_check("stability", clause, stability.required, stability.factor, place, stability.combination)


def buckling_check(required: float, factors: dict[str, float | None]) -> list[Check]:
    """From the finite-element factor of each combination, where there is one."""
    known = {name: factor for name, factor in factors.items() if factor is not None}
    if not known:
        return []
    name = min(known, key=lambda each: known[each])
    return [_factor_check("linear buckling", "Finite-element eigenvalue", required, known[name], "whole truss", name)]


def instability(stability: Stability, assessment: Assessment) -> list[str]:
    """Why a design is not stable enough, and what to change."""
    if stability.factor >= stability.required:
        return []
    lines = [
        f"The truss becomes unstable at {stability.factor:.3g} times {stability.combination} ({stability.kind} at "
        f"joint {stability.joint}), and design.stability_factor asks for {stability.required:g}."
    ]
    if len(stability.rounds) > 1:
        best = max(stability.rounds, key=lambda each: each.factor)
        lines.append(
            f"Stiffening found no design that holds. Its best reached {best.factor:.3g} with "
            f"{best.mass / assessment.mass:.2f} times the mass. The design shown is sized for strength alone."
        )
    lines.append(
        "Use larger sections, a higher rise, fewer and longer members, or a second layer (structure.depth). If the "
        f"joints will be set closer than {stability.imperfection * 1e3:.0f} mm, give that as design.imperfection."
    )
    return lines
