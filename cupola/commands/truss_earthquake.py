"""A search under earthquake, whose loads come from the modes of the design that is being searched for."""

from collections.abc import Callable

from cupola.commands.options import Options
from domemodel.results import provenance
from domemodel.truss.problem import TrussProblem
from domemodel.truss.results import TrussResult
from optimizer.truss.search.optimum import is_fixed, lightest_design

MARGINS = (1.0, 1.05, 1.15, 1.3, 1.6, 2.0)
"""On the earthquake that each round of sizing takes from the design before it."""
Steps = Callable[[TrussProblem, Options], TrussResult]


def under_own_modes(steps: Steps, problem: TrussProblem, options: Options) -> TrussResult:
    """Sizes for the modes of the design before, until a design passes under its own. That analysis is the result."""
    if is_fixed(problem) or not any(load.implied_kind == "earthquake" for load in problem.loads):
        return steps(problem, options)
    sections = lightest_design(problem, options.method or "default", options.seed).incumbent.assessment.sections
    for margin in MARGINS:
        searched = steps(problem.shaken_as(sections, margin), options)
        fixed = TrussProblem.model_validate(searched.fixed_problem)
        result = steps(fixed, options)
        if not all(check.passes for check in searched.checks) or all(check.passes for check in result.checks):
            break
        sections = fixed.fixed_sections(len(result.design.groups))
    if search := searched.search:
        search = search.model_copy(update={"lower_bound": None, "proved_optimal": False})
    stamp = result.provenance.model_copy(update={"input_hash": provenance(problem).input_hash})
    verdict = "infeasible" if searched.verdict == "infeasible" and result.reasons else result.verdict
    return result.model_copy(update={"search": search, "provenance": stamp, "verdict": verdict})
