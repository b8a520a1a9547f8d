"""The result of each command for a truss: its verdict, reasons and warnings, with the records of the design."""

from dataclasses import dataclass, field

from cupola.commands import truss_records as records
from cupola.commands.options import Options
from cupola.reports.truss import scope
from cupola.workers.components import FE_PACKAGES
from designcodes.steel.checks import Assessment, spread
from domemodel.results import Check, Comparison, Objective, Search, Verdict, failure_warning, provenance
from domemodel.truss.problem import TrussProblem
from domemodel.truss.results import Stability, TrussResult
from optimizer.truss.search.optimum import Optimum
from optimizer.truss.search.stiffening import SurveyedDesign
from optimizer.truss.setup import Setup
from verification.truss.comparison import disagreement
from verification.truss.confirmation import Confirmation
from verification.truss.stability import instability, stability_check, stability_record


@dataclass(frozen=True)
class Findings:
    """What a command has learnt about a design."""

    verdict: Verdict
    checks: list[Check]
    warnings: list[str]
    reasons: list[str] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    comparison: list[Comparison] = field(default_factory=list)
    attachments: dict[str, bytes] = field(default_factory=dict)
    method: str = "direct"
    search: Search | None = None
    stability: Stability | None = None


def analysis_result(setup: Setup, fast: Assessment, confirmation: Confirmation | None) -> TrussResult:
    assessment, comparison = (confirmation.assessment, confirmation.comparison) if confirmation else (fast, [])
    checks = assessment.checks()
    findings = Findings(
        "unchecked",
        checks,
        scope.cautions(setup, assessment) + disagreement(comparison) + failure_warning(checks),
        comparison=comparison,
        attachments=confirmation.attachments() if confirmation else {},
        method="fe" if confirmation else "direct",
    )
    return _result(setup.problem, assessment, findings, None)


def search_result(optimum: Optimum, seed: int) -> TrussResult:
    setup, assessment = optimum.incumbent.setup, optimum.incumbent.assessment
    checks, left_out = (
        assessment.checks(),
        scope.STABILITY_LEFT if setup.problem.design.stability else scope.STABILITY_OFF,
    )
    findings = Findings(
        "unchecked" if assessment.passes else "infeasible",
        checks,
        [left_out, *scope.cautions(setup, assessment)],
        reasons=scope.failures(checks),
        search=optimum.search,
    )
    return _result(setup.problem, assessment, findings, seed)


def run_result(
    optimum: Optimum,
    surveyed: SurveyedDesign | None,
    confirmation: Confirmation | None,
    options: Options,
    missing: list[str],
) -> TrussResult:
    design = surveyed.survey if surveyed else optimum.incumbent
    setup, fast, stability = design.setup, design.assessment, stability_record(surveyed) if surveyed else None
    checks, comparison = (confirmation.checks, confirmation.comparison) if confirmation else (fast.checks(), [])
    reasons = scope.failures(checks) + (instability(stability, fast) if stability else [])
    warnings = scope.stability_cautions(stability) if stability else [scope.STABILITY_OFF]
    findings = Findings(
        "not-confirmed" if reasons else "unchecked" if missing else "confirmed",
        checks + ([stability_check(stability)] if stability else []),
        warnings + scope.cautions(setup, fast) + disagreement(comparison),
        reasons=reasons,
        missing=missing,
        comparison=comparison,
        attachments=confirmation.attachments() if confirmation and options.attachments else {},
        search=_after_stiffening(optimum, surveyed),
        stability=stability,
    )
    return _result(setup.problem, fast, findings, options.seed)


def _after_stiffening(optimum: Optimum, surveyed: SurveyedDesign | None) -> Search | None:
    """The history and the bound are those of sizing for strength, which a stable design must have too."""
    if not (optimum.search and surveyed):
        return optimum.search
    proved = optimum.search.proved_optimal and surveyed.mass <= optimum.incumbent.assessment.mass
    evaluations = optimum.search.evaluations + surveyed.evaluations
    return optimum.search.model_copy(update={"evaluations": evaluations, "proved_optimal": proved})


def _result(problem: TrussProblem, assessment: Assessment, findings: Findings, seed: int | None) -> TrussResult:
    truss, loading, orbits = assessment.truss, assessment.loading, assessment.loading.symmetry.orbits
    forces = records.case_forces([case.name for case in loading.cases], assessment.forces)
    return TrussResult(
        **vars(findings),
        name=problem.name,
        structure=problem.structure.type,
        objective=Objective(name="mass", value=assessment.mass, unit="kg"),
        totals=records.totals_record(problem, truss, assessment.mass),
        design=records.design_record(assessment),
        forces=forces,
        geometry=records.geometry_record(truss, loading.symmetry.order),
        loads=records.load_records(assessment),
        combinations=records.combination_records(loading),
        utilisations=spread(assessment.member_ratios, orbits)[orbits].tolist(),
        provenance=provenance(problem, seed, ("numba", *(FE_PACKAGES if findings.comparison else ()))),
    )
