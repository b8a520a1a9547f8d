"""A design and its forces as a result."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from cupola.reports.shell.attachments import Attachments
from cupola.reports.shell.cautions import cautions, missed_edge
from cupola.workers.components import FE_PACKAGES
from domemodel.arrays import Array
from domemodel.results import Check, Objective, Verdict, provenance
from domemodel.shell.forces import EDGE, FIELDS, SINE_TERMS, ShellForces, bare_scale
from domemodel.shell.model import ShellModel
from domemodel.shell.results import CaseForces, ShellResult, WallForces
from optimizer.shell.checks.assess import Analysis, Assessor
from optimizer.shell.checks.detailing import bar_schedule, quantities, shell_design, totals
from optimizer.shell.checks.fast_path import FastAnalysis
from optimizer.shell.checks.fixing import fixed_problem
from optimizer.shell.checks.wording import failing
from optimizer.shell.search.optimum import Optimum
from verification.shell.confirmation import Confirmation
from verification.shell.evidence import Evidence


@dataclass(frozen=True)
class _Judgement:
    """A verdict, and the solver whose forces are reported with it."""

    verdict: Verdict
    checks: list[Check]
    method: str
    analysis: Analysis
    reasons: Sequence[str] = ()
    missing: list[str] = field(default_factory=list)


def fast_result(design: Optimum, seed: int | None = None, missing: Sequence[str] = ()) -> ShellResult:
    """Of a design that no finite element has seen. `missing` names the components for want of which none has."""
    verdict: Verdict = "infeasible" if design.reasons else "unchecked"
    fast_path, analysis = design.fast_path, FastAnalysis(design.fast_path, design.sizes)
    judgement = _Judgement(verdict, design.checks, fast_path.method, analysis, design.reasons, list(missing))
    return _result(design, judgement, Evidence(), Attachments(), seed)


def analysed_result(design: Optimum, evidence: Evidence, attachments: Attachments) -> ShellResult:
    """Of one design whose forces are those of finite elements."""
    method, study = ("fe-3d", evidence.whole_dome) if evidence.whole_dome else ("fe", evidence.solid)
    assert study
    return _result(design, _Judgement("unchecked", design.code_checks, method, study), evidence, attachments, None)


def confirmed_result(
    confirmation: Confirmation, evidence: Evidence, attachments: Attachments, seed: int
) -> ShellResult:
    """Of the last word of the finite elements, whether or not they confirm the design."""
    final, fast_path, reasons = confirmation.final, confirmation.trials[0].optimum.fast_path, confirmation.reasons
    if reasons and (final.optimum.procedure_checks or fast_path.method == "membrane"):
        reasons += missed_edge(final.study)
    analysis = FastAnalysis(fast_path, final.optimum.sizes)
    judgement = _Judgement(final.verdict, final.checks, fast_path.method, analysis, reasons)
    return _result(final.optimum, judgement, evidence, attachments, seed)


def _result(
    optimum: Optimum, judgement: _Judgement, evidence: Evidence, attachments: Attachments, seed: int | None
) -> ShellResult:
    assessor, assessment, model = optimum.fast_path.assessor, optimum.assessment, optimum.assessment.model
    problem, forces = assessor.problem, judgement.analysis.forces
    design, items = shell_design(problem, assessment), quantities(assessment)
    schedule = bar_schedule(problem, design)
    unit_forces = judgement.analysis.crack_forces(np.zeros(1, int)) if assessment.is_cracked else None
    cracked = assessor.cracked_forces(assessment, forces, unit_forces) if unit_forces else None
    return ShellResult(
        name=problem.name,
        structure=problem.structure.type,
        method=judgement.method,
        verdict=judgement.verdict,
        reasons=list(judgement.reasons),
        missing=judgement.missing,
        objective=Objective(name="cost", value=float(assessment.cost[0]), unit=problem.prices.currency),
        totals=totals(problem, items, schedule),
        checks=judgement.checks,
        comparison=evidence.comparison,
        search=optimum.search,
        warnings=[*_warnings(optimum, judgement.method), *evidence.warnings, *attachments.warnings],
        fixed_problem=fixed_problem(problem, design) if seed is not None else None,
        provenance=provenance(problem, seed, ("numba", *(FE_PACKAGES if evidence.solid else ()))),
        attachments=attachments.files,
        design=design,
        forces=_case_forces(assessor.case_names, model, forces),
        cracked_forces=_case_forces(assessor.case_names, model, cracked),
        fe_forces=_case_forces(assessor.case_names, model, evidence.forces),
        combinations=_combinations(assessor),
        quantities=items,
        bar_schedule=schedule,
        fast_checks=evidence.fast_checks,
        procedure_checks=optimum.procedure_checks,
        comparison_3d=evidence.comparison_3d,
        meshes=evidence.meshes,
        rounds=evidence.rounds,
        buckling=evidence.buckling,
        collapse=evidence.collapse,
        frequencies=[mode.frequency for mode in evidence.vibration.fast],
        fe_frequencies=[mode.frequency for mode in evidence.vibration.by_elements],
        vibration_modes=evidence.vibration.fast,
        fe_vibration_modes=evidence.vibration.by_elements,
    )


def _warnings(design: Optimum, method: str) -> list[str]:
    assessor = design.fast_path.assessor
    warnings = cautions(assessor.problem, assessor.model(*design.sizes.tolist()), method)
    if design.procedure_checks:
        warnings.append("The design follows Abdul-Razzaq's procedure, which sees no bending at the edge.")
        if failed := failing(design.code_checks):
            warnings.append(f"By {assessor.code.title} it fails: {'; '.join(check.name for check in failed)}.")
    return warnings


def _combinations(assessor: Assessor) -> dict[str, str]:
    """The limit states of each combination, by its name."""
    limit_states: dict[str, list[str]] = {}
    for combination in assessor.combinations:
        limit_states.setdefault(combination.name, []).append(combination.limit_state)
    return {name: ", ".join(states) for name, states in limit_states.items()}


def _case_forces(names: Sequence[str], model: ShellModel, forces: ShellForces | None) -> dict[str, CaseForces]:
    """Of the first design, in the result's units."""
    if forces is None:
        return {}
    meridian, sides = model.meridian, np.array([0, np.pi / 2])
    (fields, edge), angle = forces.around(sides), np.ravel(meridian.angle(forces.s))
    wall = forces.wall.around(sides)[0][..., ::-1] if forces.wall else None

    def bare(keys: Sequence[str], values: Array, case: int) -> dict[str, Any]:
        return {
            key: (values[0, case, int(key in SINE_TERMS), index] * bare_scale(key) + 0.0).tolist()
            for index, key in enumerate(keys)
        }

    def of_wall(case: int) -> WallForces | None:
        if wall is None or not forces.wall:
            return None
        return WallForces(z=(forces.wall.s[0, -1] - forces.wall.s[0, ::-1]).tolist(), **bare(FIELDS, wall, case))

    def of_case(case: int) -> CaseForces:
        along = bare(FIELDS, fields, case)
        return CaseForces(
            r=np.ravel(meridian.r(forces.s)).tolist(),
            s=forces.s[0].tolist(),
            phi=np.degrees(angle).tolist(),
            edge_H=along["Q"][-1] / np.sin(angle[-1]),
            edge_M=along["M_phi"][-1],
            wall=of_wall(case),
            **along,
            **bare(EDGE, edge, case),
        )

    return {name: of_case(case) for case, name in enumerate(names)}
