"""What finite elements say of one design, beside the fast path."""

from concurrent.futures import Executor
from dataclasses import dataclass, field, replace

from designcodes.actions.shell_cases import case_names
from domemodel.results import Check, Comparison
from domemodel.shell.collapse import Collapse
from domemodel.shell.forces import ShellForces
from domemodel.shell.results import Buckling, MeshLevel, Round
from optimizer.shell.checks.assess import Assessor
from optimizer.shell.checks.bars import BarChoices
from optimizer.shell.checks.wording import design_checks, failing
from optimizer.shell.search.optimum import Optimum
from verification.convergence import MESH_LIMIT
from verification.shell.comparison import compare, disagreement
from verification.shell.confirmation import Confirmation
from verification.shell.refinement import MeshStudy

_PATHS = "The fast and the finite-element results"


@dataclass(frozen=True)
class Evidence:
    """Empty where no finite element has seen the design."""

    solid: MeshStudy | None = None
    whole_dome: MeshStudy | None = None
    forces: ShellForces | None = None
    """By finite elements, where the result's own forces are the fast ones."""
    meshes: list[MeshLevel] = field(default_factory=list)
    comparison: list[Comparison] = field(default_factory=list)
    comparison_3d: list[Comparison] = field(default_factory=list)
    fast_checks: list[Check] = field(default_factory=list)
    rounds: list[Round] = field(default_factory=list)
    buckling: Buckling | None = None
    collapse: Collapse | None = None
    warnings: list[str] = field(default_factory=list)


def _with_second_opinion(evidence: Evidence, solid: MeshStudy, whole_dome: MeshStudy) -> Evidence:
    refined, names = whole_dome.refined(), case_names(solid.assessor.problem)
    rows = compare(solid.model(), names, solid.refined().forces, refined.forces, refined.errors)
    warnings = disagreement(rows, "The meridian solid and the three-dimensional shell model")
    return replace(evidence, whole_dome=whole_dome, comparison_3d=rows, warnings=evidence.warnings + warnings)


def analyse_by_elements(design: Optimum, whole_dome: bool, executor: Executor) -> tuple[Optimum, Evidence]:
    """The design with its bars chosen for the finite-element forces, and those forces beside the fast ones."""
    assessor, model = design.fast_path.assessor, design.assessment.model
    solid = MeshStudy(assessor, design.sizes, executor)
    study = solid.in_three_dimensions() if whole_dome else solid
    assessment, refined = assessor.assess(model, study, thorough=True), study.refined()
    fast = design.fast_path.solver(design.sizes)(model)
    rows = compare(model, case_names(assessor.problem), fast, refined.forces, refined.errors)
    warnings = disagreement(rows, _PATHS)
    if refined.error > MESH_LIMIT:
        warnings.append(f"The mesh error is {refined.error:.1%}, above {MESH_LIMIT:.0%}.")
    evidence = Evidence(solid, meshes=refined.levels(), comparison=rows, warnings=warnings)
    design = replace(design, assessment=assessment, code_checks=design_checks(assessor, assessment))
    return design, _with_second_opinion(evidence, solid, study) if whole_dome else evidence


def compare_paths(confirmation: Confirmation) -> Evidence:
    """The final design by the uncorrected fast path and by finite elements."""
    final, fast_path = confirmation.final, confirmation.trials[0].optimum.fast_path
    problem, model, refined = fast_path.assessor.problem, final.optimum.assessment.model, final.study.refined()
    fast, names = fast_path.solver(final.optimum.sizes), case_names(problem)
    rows = compare(model, names, fast(model), refined.forces, refined.errors)
    if final.stiffness < 1:
        cracked, labels = final.study.refined(final.stiffness), [f"{name}, cracked ring" for name in names]
        rows += compare(model, labels, fast(model.with_ring_stiffness(final.stiffness)), cracked.forces, cracked.errors)
    as_built = Assessor(problem, BarChoices.of_design(final.design))
    evidence = Evidence(
        solid=final.study,
        forces=refined.forces,
        meshes=refined.levels(),
        comparison=rows,
        fast_checks=design_checks(as_built, as_built.assess(model, fast, thorough=True)),
        rounds=[trial.round() for trial in confirmation.trials],
        buckling=final.buckling,
        collapse=final.collapse,
        warnings=disagreement(rows, _PATHS),
    )
    if problem.design.fe_3d:
        evidence = _with_second_opinion(evidence, final.study, final.study.in_three_dimensions())
    if final.confirmed and (names := [check.name for check in failing(evidence.fast_checks)]):
        evidence.warnings.append(f"With the uncorrected fast forces and formulas it would fail: {'; '.join(names)}.")
    return evidence
