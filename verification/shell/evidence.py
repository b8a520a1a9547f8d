"""What finite elements say of one design, beside the fast path."""

from concurrent.futures import Executor
from dataclasses import dataclass, field, replace

import numpy as np

from domemodel.results import Check, Comparison
from domemodel.shell.collapse import Collapse
from domemodel.shell.forces import ShellForces
from domemodel.shell.results import Buckling, MeshLevel, Round
from optimizer.shell.checks.fast_path import FastAnalysis
from optimizer.shell.checks.verdict import check_design, with_chosen_bars
from optimizer.shell.search.optimum import Optimum
from verification.convergence import MESH_LIMIT
from verification.shell.comparison import compare, disagreement
from verification.shell.confirmation import Confirmation
from verification.shell.refinement import MeshStudy
from verification.shell.stability import ElementStability
from verification.shell.vibration import Vibration, start_vibration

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
    vibration: Vibration = field(default_factory=Vibration)
    warnings: list[str] = field(default_factory=list)


def _with_second_opinion(evidence: Evidence, solid: MeshStudy, whole_dome: MeshStudy) -> Evidence:
    refined, names = whole_dome.refined, solid.assessor.case_names
    rows = compare(solid.model(), names, solid.refined.forces, refined.forces, refined.errors)
    warnings = disagreement(rows, "The meridian solid and the three-dimensional shell model")
    return replace(evidence, whole_dome=whole_dome, comparison_3d=rows, warnings=evidence.warnings + warnings)


def analyse_by_elements(design: Optimum, whole_dome: bool, executor: Executor) -> tuple[Optimum, Evidence]:
    """The design with its bars chosen for the finite-element forces, and those forces beside the fast ones."""
    assessor, model = design.fast_path.assessor, design.assessment.model
    solid = MeshStudy(assessor, design.sizes, executor)
    study = solid.in_three_dimensions() if whole_dome else solid
    stability, refined = ElementStability(solid, up_to_collapse=False), study.refined
    checked = check_design(with_chosen_bars(assessor, model, study), model, study, stability)
    fast = FastAnalysis(design.fast_path, design.sizes).forces
    rows = compare(model, assessor.case_names, fast, refined.forces, refined.errors)
    warnings = disagreement(rows, _PATHS)
    if refined.error > MESH_LIMIT:
        warnings.append(f"The mesh error is {refined.error:.1%}, above {MESH_LIMIT:.0%}.")
    evidence = Evidence(solid, meshes=refined.levels(), comparison=rows, buckling=stability.buckling, warnings=warnings)
    design = replace(design, assessment=checked.assessment, code_checks=checked.checks)
    return design, _with_second_opinion(evidence, solid, study) if whole_dome else evidence


def compare_paths(confirmation: Confirmation) -> Evidence:
    """The final design by the uncorrected fast path and by finite elements."""
    final, fast_path = confirmation.final, confirmation.trials[0].optimum.fast_path
    assessor, sizes, refined = fast_path.assessor, final.optimum.sizes, final.study.refined
    vibration = start_vibration(final.study)
    fast, model = FastAnalysis(fast_path, sizes), final.assessment.model
    rows = compare(model, assessor.case_names, fast.forces, refined.forces, refined.errors)
    if final.cracked and (unit_forces := fast.crack_forces(np.zeros(1, int))):
        cracked = assessor.cracked_forces(final.assessment, fast.forces, unit_forces)
        labels = [f"{name}, cracked ring" for name in assessor.case_names]
        rows += compare(model, labels, cracked, final.cracked.forces, final.cracked.errors)
    # Where a procedure's membrane theory has failed, the result's reasons say what it missed.
    is_explained = final.optimum.procedure_checks and not final.confirmed
    as_built = replace(fast_path, assessor=assessor.with_bars(final.assessment.steel.as_choices()))
    evidence = Evidence(
        solid=final.study,
        forces=refined.forces,
        meshes=refined.levels(),
        comparison=rows,
        fast_checks=as_built.check(sizes).checks,
        rounds=[trial.round() for trial in confirmation.trials],
        buckling=final.buckling,
        collapse=final.collapse,
        vibration=vibration(),
        warnings=[] if is_explained else disagreement(rows, _PATHS),
    )
    if assessor.problem.design.fe_3d:
        evidence = _with_second_opinion(evidence, final.study, final.study.in_three_dimensions())
    return evidence
