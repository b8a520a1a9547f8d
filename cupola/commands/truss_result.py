"""The result of each command for a truss: its verdict, reasons and warnings, with the records of the design."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from cupola.commands import truss_records as records
from cupola.commands.options import Options
from cupola.reports.truss import scope
from cupola.workers.components import FE_PACKAGES
from domemodel.results import Check, Comparison, Objective, Search, Verdict, failure_warning, provenance
from domemodel.truss.model import Forces
from domemodel.truss.results import Collapse, Stability, TrussResult, Vector
from optimizer.truss.checks.review import Review
from optimizer.truss.checks.vibration import reported_modes
from optimizer.truss.search.optimum import Optimum
from optimizer.truss.search.stiffening import SurveyedDesign
from verification.truss import verdicts
from verification.truss.collapse import Collapsed, collapse_checks, collapse_record
from verification.truss.comparison import disagreement
from verification.truss.confirmation import Confirmation
from verification.truss.stability import stability_record, survey_checks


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
    fe_frequencies: list[float] = field(default_factory=list)
    method: str = "direct"
    search: Search | None = None
    stability: Stability | None = None
    collapse: Collapse | None = None
    fixed_problem: dict[str, Any] | None = None


def _fast_checks(review: Review) -> list[Check]:
    return review.assessment.checks() + survey_checks(review)


def _stability(design: SurveyedDesign) -> Stability | None:
    return stability_record(design) if design.review.second_order else None


def analysis_result(review: Review, confirmation: Confirmation | None) -> TrussResult:
    checks, comparison = (confirmation.checks, confirmation.comparison) if confirmation else (_fast_checks(review), [])
    findings = Findings(
        "unchecked",
        checks,
        scope.cautions(review) + disagreement(comparison) + failure_warning(checks),
        comparison=comparison,
        attachments=confirmation.attachments() if confirmation else {},
        fe_frequencies=confirmation.frequencies if confirmation else [],
        method="fe" if confirmation else "direct",
        stability=_stability(SurveyedDesign(review)),
    )
    return _result(review, confirmation.assessment.forces if confirmation else review.assessment.forces, findings, None)


def search_result(optimum: Optimum, design: SurveyedDesign, seed: int) -> TrussResult:
    review, checks, stability = design.review, _fast_checks(design.review), _stability(design)
    reasons = verdicts.failures(review, checks, stability)
    findings = Findings(
        "infeasible" if reasons else "unchecked",
        checks,
        [scope.left_to_run(review), *scope.cautions(review)],
        reasons=reasons,
        search=_search_record(optimum, design),
        stability=stability,
        fixed_problem=records.fixed_problem(review.setup.problem, review.assessment),
    )
    return _result(review, review.assessment.forces, findings, seed)


def run_result(
    optimum: Optimum,
    design: SurveyedDesign,
    collapses: list[Collapsed],
    confirmation: Confirmation | None,
    options: Options,
    missing: list[str],
) -> TrussResult:
    review, stability = design.review, _stability(design)
    checks, comparison = (confirmation.checks, confirmation.comparison) if confirmation else (_fast_checks(review), [])
    checks = checks + (collapse_checks(review, collapses) if collapses else [])
    failures = verdicts.failures(review, checks, stability) + verdicts.mesh_failure(comparison)
    gaps = verdicts.gaps(review)
    findings = Findings(
        "not-confirmed" if failures else "unchecked" if missing or gaps else "confirmed",
        checks,
        [scope.STABILITY_OFF] * (not review.second_order) + scope.cautions(review) + disagreement(comparison),
        reasons=failures or gaps,
        missing=missing,
        comparison=comparison,
        attachments=confirmation.attachments() if confirmation and options.attachments else {},
        search=_search_record(optimum, design),
        stability=stability,
        fe_frequencies=confirmation.frequencies if confirmation else [],
        collapse=collapse_record(review, collapses) if collapses else None,
        fixed_problem=records.fixed_problem(review.setup.problem, review.assessment),
    )
    return _result(review, review.assessment.forces, findings, options.seed)


def _search_record(optimum: Optimum, design: SurveyedDesign) -> Search | None:
    """The history and the bound are those of sizing for first-order forces, which every design must carry too."""
    if not optimum.search:
        return None
    proved = optimum.search.proved_optimal and design.mass <= optimum.incumbent.assessment.mass
    evaluations = optimum.search.evaluations + design.evaluations
    return optimum.search.model_copy(update={"evaluations": evaluations, "proved_optimal": proved})


def _natural_modes(review: Review, findings: Findings) -> tuple[list[float], list[list[Vector]]]:
    """Frequencies and shapes: with every finite-element result, and wherever the problem is about vibration."""
    problem = review.setup.problem
    if not (findings.fe_frequencies or problem.design.frequency_limits or problem.structure.masses or findings.missing):
        return [], []
    vibration, count = review.vibration, reported_modes(problem.design)
    shapes = vibration.shapes[:count]
    largest = np.linalg.norm(shapes, axis=2).max(axis=1)[:, None, None]
    return vibration.frequencies[:count].tolist(), (shapes / np.maximum(largest, 1e-12)).round(6).tolist()


def _result(review: Review, forces: Forces, findings: Findings, seed: int | None) -> TrussResult:
    problem, assessment = review.setup.problem, review.assessment
    truss, loading = assessment.truss, assessment.loading
    by_case = records.case_forces([case.name for case in loading.cases], forces)
    frequencies, shapes = _natural_modes(review, findings)
    return TrussResult(
        **vars(findings),
        name=problem.name,
        structure=problem.structure.type,
        objective=Objective(name="mass", value=assessment.mass, unit="kg"),
        totals=records.totals_record(problem, truss, assessment.mass),
        design=records.design_record(review),
        forces=by_case,
        geometry=records.geometry_record(truss, loading.symmetry.order),
        loads=records.load_records(assessment),
        combinations=records.combination_records(assessment),
        utilisations=records.utilisations_of_copies(review).tolist(),
        frequencies=frequencies,
        vibration_modes=shapes,
        provenance=provenance(problem, seed, ("numba", *(FE_PACKAGES if findings.comparison else ()))),
    )
