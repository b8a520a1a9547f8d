"""The three commands for a concrete shell."""

from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

from closedform.shell.solver import METHODS as FAST_METHODS
from cupola.commands.options import Options
from cupola.commands.shell_result import case_forces, shell_result, with_ring_stiffness
from cupola.reports.shell.attachments import Attachments
from cupola.reports.shell.cautions import cautions, missed_edge
from cupola.workers import preloading
from cupola.workers.components import FE_PACKAGES, missing_for_fe
from cupola.workers.pool import for_pictures, local_executor
from domemodel.compiling import needs_compiling
from domemodel.errors import InputError, MissingComponent
from domemodel.progress import Progress
from domemodel.results import Comparison, failure_warning
from domemodel.shell.problem import ShellProblem
from domemodel.shell.results import ShellResult
from optimizer.shell import optimum
from optimizer.shell.assess import Assessment, Assessor, Solver
from optimizer.shell.bars import BarChoices
from optimizer.shell.checks import design_checks, failing
from optimizer.shell.designs import Designer
from optimizer.shell.mesh_bars import choose_meshes
from optimizer.shell.optimum import Optimum
from optimizer.shell.search import METHODS
from verification.convergence import MESH_LIMIT
from verification.shell.comparison import compare, disagreement
from verification.shell.confirmation import confirm
from verification.shell.refinement import MeshStudy

ANALYSIS_METHODS: tuple[str, ...] = (*FAST_METHODS, "fe", "fe-3d")
SEARCH_METHODS: tuple[str, ...] = tuple(METHODS)
_PATHS = "The fast and the finite-element results"


def _designer(problem: ShellProblem, progress: Progress, method: str | None = None) -> Designer:
    if needs_compiling(choose_meshes):
        progress("Compiling the solvers. This takes half a minute, once", 0.0)
    return Designer(Assessor.of(problem), method or problem.design.method)


def _forces(problem: ShellProblem, assessment: Assessment, solver: Solver) -> dict[str, Any]:
    model, share = assessment.model, assessment.ring.stiffness[0] if assessment.ring else 1
    cracked = case_forces(problem, model, solver(with_ring_stiffness(model, share))) if share < 1 else {}
    return {"forces": case_forces(problem, model, solver(model)), "cracked_forces": cracked}


def _described(designer: Designer, found: Optimum, method: str) -> dict[str, Any]:
    """The keys that every command fills alike."""
    assessor, missed = designer.assessor, failing(found.code_checks) if found.procedure_checks else []
    warnings = cautions(assessor.problem, assessor.model(*found.sizes.tolist()), method)
    if found.procedure_checks:
        warnings.append("The design follows Abdul-Razzaq's procedure, which sees no bending at the edge.")
        warnings += [f"By {assessor.code.title} it fails: {'; '.join(c.name for c in missed)}."] if missed else []
    states: dict[str, list[str]] = {}
    for combination in assessor.combinations:
        states.setdefault(combination.name, []).append(combination.limit_state)
    return {
        "method": method,
        "warnings": warnings,
        "combinations": {name: ", ".join(each) for name, each in states.items()},
        "procedure_checks": found.procedure_checks,
        "search": found.search,
    }


def _fast_result(designer: Designer, found: Optimum, seed: int | None, **known: Any) -> ShellResult:
    problem = designer.assessor.problem
    keys = _described(designer, found, designer.method) | _forces(
        problem, found.assessment, designer.solver(found.sizes)
    )
    keys |= {
        "verdict": "infeasible" if found.reasons else "unchecked",
        "reasons": found.reasons,
        "checks": found.checks,
    }
    return shell_result(problem, found.assessment, seed, **keys | known)


def analyse(problem: ShellProblem, options: Options) -> ShellResult:
    """The verdict is "unchecked": the forces are the answer, and a check that fails is a warning."""
    method, executor, progress = options.method, options.workers, options.progress
    designer = _designer(problem, progress, method if method in FAST_METHODS else None)
    if keys := optimum.free_keys(designer):
        raise InputError(f"structure.{keys[0]} is a range, and analyse needs one value. Give one, or use optimise.")
    found = optimum.detail(designer, optimum.only_sizes(problem.structure))
    if method is None or method in FAST_METHODS:
        result = _fast_result(designer, found, None)
    elif missing := missing_for_fe():
        raise MissingComponent(" ".join(missing))
    else:
        progress("Solving by finite elements", 0.1)
        result = _fe_analysis(designer, found, method, executor or local_executor())
    result.warnings += failure_warning(failing(result.checks))
    return result


def _fe_analysis(designer: Designer, found: Optimum, method: str, executor: Executor) -> ShellResult:
    """The bars are chosen for the finite-element forces."""
    assessor, model = found.designer.assessor, found.assessment.model
    problem, solid = assessor.problem, MeshStudy(assessor, found.sizes, executor)
    study = solid.in_three_dimensions() if method == "fe-3d" else solid
    assessment = assessor.assess(model, study, thorough=True)
    found = replace(found, assessment=assessment, code_checks=design_checks(assessor, assessment))
    keys = _described(designer, found, method) | _forces(problem, assessment, study)
    refined, fast = study.refined(), designer.solver(found.sizes)(model)
    rows = compare(model, list(problem.kinds), fast, refined.forces, refined.errors)
    keys["warnings"] += disagreement(rows, _PATHS)
    if refined.error > MESH_LIMIT:
        keys["warnings"].append(f"The mesh error is {refined.error:.1%}, above {MESH_LIMIT:.0%}.")
    files = Attachments(solid)
    if study is not solid:
        keys["comparison_3d"] = _second_opinion(solid, study, files, keys["warnings"])
    keys |= {"comparison": rows, "meshes": refined.levels(), "attachments": files.collect(keys["warnings"])}
    return shell_result(problem, assessment, None, FE_PACKAGES, verdict="unchecked", checks=found.code_checks, **keys)


def _second_opinion(
    solid: MeshStudy, whole: MeshStudy, files: Attachments | None, warnings: list[str]
) -> list[Comparison]:
    refined, names = whole.refined(), list(solid.assessor.problem.kinds)
    if files:
        files.add_whole_dome(refined.solutions[-1])
    rows = compare(solid.model(), names, solid.refined().forces, refined.forces, refined.errors)
    warnings += disagreement(rows, "The meridian solid and the three-dimensional shell model")
    return rows


def optimise(problem: ShellProblem, options: Options) -> ShellResult:
    """No search of a shell draws random numbers. The seed is only recorded."""
    method, seed, progress = options.method, options.seed, options.progress
    designer = _designer(problem, progress)
    return _fast_result(designer, optimum.optimise(designer, method or SEARCH_METHODS[0], progress), seed)


def run(problem: ShellProblem, options: Options) -> ShellResult:
    method, seed, progress = options.method, options.seed, options.progress
    executor, attachments = options.workers, options.attachments
    designer, method, missing = _designer(problem, progress), method or SEARCH_METHODS[0], missing_for_fe()
    executor = executor or local_executor()
    if not missing:
        executor.submit(preloading.import_meridian_solid)
    if attachments and not missing:
        for_pictures(executor).submit(preloading.import_pyvista)
    found = optimum.optimise(designer, method, lambda message, share: progress(message, 0.3 * share))
    if found.reasons and (missing or optimum.free_keys(designer)):
        return _fast_result(designer, found, seed)
    if missing:
        return _fast_result(designer, found, seed, missing=missing)
    confirmation = confirm(designer, found, method, executor, progress)
    final, names = confirmation.final, list(problem.kinds)
    progress("Comparing the two paths", 0.9)
    files = Attachments(final.study) if attachments else None
    if files and final.buckling:
        files.add_mode(final.buckling)
    found, fast, refined = final.found, designer.solver(final.found.sizes), final.study.refined()
    model, as_built = found.assessment.model, Assessor(problem, BarChoices.of_design(final.design))
    keys = _described(designer, found, designer.method) | _forces(problem, found.assessment, fast)
    rows = compare(model, names, fast(model), refined.forces, refined.errors)
    if final.stiffness < 1:
        soft, labels = final.study.refined(final.stiffness), [f"{name}, cracked ring" for name in names]
        rows += compare(model, labels, fast(with_ring_stiffness(model, final.stiffness)), soft.forces, soft.errors)
    keys["warnings"] += disagreement(rows, _PATHS)
    if problem.design.fe_3d:
        progress("Solving the whole dome in three dimensions", 0.93)
        keys["comparison_3d"] = _second_opinion(final.study, final.study.in_three_dimensions(), files, keys["warnings"])
    fast_checks = design_checks(as_built, as_built.assess(model, fast, thorough=True))
    if final.confirmed and (names := [check.name for check in failing(fast_checks)]):
        keys["warnings"].append(f"With the uncorrected fast forces and formulas it would fail: {'; '.join(names)}.")
    reasons = confirmation.reasons
    if reasons and (found.procedure_checks or designer.method == "membrane"):
        reasons += missed_edge(final.study)
    return shell_result(
        problem,
        found.assessment,
        seed,
        FE_PACKAGES,
        verdict="confirmed" if final.confirmed else "not-confirmed",
        reasons=reasons,
        checks=final.checks,
        fast_checks=fast_checks,
        comparison=rows,
        fe_forces=case_forces(problem, model, refined.forces),
        meshes=refined.levels(),
        rounds=[trial.round() for trial in confirmation.trials],
        buckling=final.buckling,
        attachments=files.collect(keys["warnings"]) if files else {},
        **keys,
    )
