"""Every check of one design whose bars are settled, from the forces of either path."""

from collections.abc import Callable
from dataclasses import dataclass

from domemodel.results import Check, Value
from domemodel.shell.model import ShellModel
from optimizer.shell.checks.assess import OVERLOAD, OVERLOAD_LIMIT, Analysis, Assessment, Assessor
from optimizer.shell.checks.stability import StabilityChecks
from optimizer.shell.checks.wording import NO_COMBINATION, design_checks, failing

StabilityAnalysis = Callable[[Assessment], StabilityChecks]


@dataclass(frozen=True)
class Checked:
    assessment: Assessment
    checks: list[Check]
    buckling: float
    """The utilisation by the analysis of buckling."""


def with_chosen_bars(assessor: Assessor, model: ShellModel, analysis: Analysis) -> Assessor:
    """The assessor whose only choice is the bars that this design needs."""
    return assessor.with_bars(assessor.assess(model, analysis, thorough=True, reserve=True).steel.as_choices())


def check_design(
    as_built: Assessor, model: ShellModel, analysis: Analysis, stability: StabilityAnalysis | None
) -> Checked:
    """`as_built` has no choice of bars. A design that passes is tried with more load, which shows any cliff."""
    assessment = as_built.assess(model, analysis, thorough=True)
    stable = (
        stability(assessment) if stability and as_built.problem.design.buckling_analysis else StabilityChecks([], 0.0)
    )
    checks = design_checks(as_built, assessment) + stable.checks
    if not failing(checks):
        overloaded = design_checks(as_built, as_built.assess(model, analysis, thorough=True, load=OVERLOAD))
        overloaded += [check.model_copy(update={"utilisation": stable.overloaded}) for check in stable.checks[:1]]
        worst = max(overloaded, key=lambda check: check.utilisation * (check.combination != NO_COMBINATION))
        checks.append(_sensitivity(worst))
    return Checked(assessment, checks, stable.utilisation)


def _sensitivity(worst: Check) -> Check:
    return Check(
        name="sensitivity to load",
        clause=f"Cupola: with {OVERLOAD - 1:.0%} more load, no utilisation is above {OVERLOAD_LIMIT}",
        utilisation=worst.utilisation / OVERLOAD_LIMIT,
        location=f"{worst.name}, {worst.location}",
        combination=worst.combination,
        formula="η ≤ η_max",
        values=[Value(symbol="η", value=worst.utilisation), Value(symbol="η_max", value=OVERLOAD_LIMIT)],
        part="whole structure",
        limit_state="stability",
    )
