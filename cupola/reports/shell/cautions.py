"""Assumptions that a design puts at risk."""

import numpy as np

from closedform.shell import validity
from cupola.reports.display import Display
from designcodes.actions.shell_cases import shell_cases, shell_load_warnings
from designcodes.concrete.codes import CODES
from domemodel.shell.forces import FIELDS
from domemodel.shell.model import ON_A_RING, ShellModel
from domemodel.shell.problem import ShellProblem
from optimizer.shell.checks.envelope import ULTIMATE
from optimizer.shell.checks.fast_path import FastAnalysis, FastPath
from verification.shell.refinement import MeshStudy


def cautions(problem: ShellProblem, model: ShellModel, method: str) -> list[str]:
    """For one design, whose forces come from `method`."""
    structure, options, warnings = problem.structure, problem.design, []
    if not any(load.type == "self-weight" for load in problem.loads):
        warnings.append(
            'The self-weight is not among the loads. Add one with type = "self-weight", unless it is included.'
        )
    if options.combinations == "cases":
        warnings.append("Each case is checked alone and unfactored. That compares analyses; it is no design to a code.")
    if structure.support not in ON_A_RING:
        ring = "The ring is detailed and priced, and carries no force. " if structure.ring else ""
        warnings.append(f"{ring}The {structure.support} support is taken as rigid: design it for the reactions.")
    if method == "membrane":
        warnings.append("Membrane theory leaves out the bending and the hoop tension near the edges.")
    if method in ("membrane", "geckeler") and any(c.is_patterned for c in shell_cases(problem, model.meridian.rise)):
        warnings.append(f"Loads that vary over the dome are solved by the series with bending, not by {method}.")
    if structure.opening_radius and not any(load.type == "opening-edge" for load in problem.loads):
        warnings.append('No load acts on the opening. Put that of its cover on the rim, with type = "opening-edge".')
    warnings += CODES[options.code].cautions(options)
    if np.degrees(model.meridian.edge_angle) > 45 and problem.prices.formwork:
        warnings.append(
            "The shell is steeper than 45° and may need an outer form as well. Only the inner one is priced."
        )
    return warnings + shell_load_warnings(problem, float(model.meridian.rise)) + validity.warnings(model, method)


def missed_edge(study: MeshStudy) -> list[str]:
    """Why a design by membrane theory fails: the forces of the ultimate combination where it errs most."""
    assessor, display = study.assessor, Display(study.assessor.problem.report.units)
    fast_path = FastPath(assessor, "membrane")
    factors = assessor.factors.factors[assessor.factors.limit_states == ULTIMATE]
    theory, analysed = (
        np.tensordot(factors, forces.around(np.zeros(1))[0][0, :, 0], 1)
        for forces in (FastAnalysis(fast_path, study.sizes).forces, study.forces)
    )
    hoop, moment = FIELDS.index("N_theta"), FIELDS.index("M_phi")
    row, at = np.unravel_index(np.argmax(analysed[:, hoop] - theory[:, hoop]), analysed[:, hoop].shape)
    true, assumed = (display.quantity(each[row, hoop, at] / 1e3, "kN/m", 3) for each in (analysed, theory))
    bending = display.quantity(max(analysed[row, moment], key=abs) / 1e3, "kNm/m", 3)
    sense = "tension" if analysed[row, hoop, at] > 0 else "force"
    return [
        f"Membrane theory misses the edge. At ultimate load finite elements find a hoop {sense} of {true} where it "
        f"gives {assumed}, and a meridional moment of {bending} where it gives none."
    ]
