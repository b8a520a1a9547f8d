"""Assumptions that a design puts at risk."""

import numpy as np

from closedform.shell import validity
from cupola.reports.display import Display
from designcodes.actions.shell_cases import shell_cases
from domemodel.shell.forces import FIELDS
from domemodel.shell.model import ShellModel
from domemodel.shell.problem import ShellProblem
from optimizer.shell.demands import ULTIMATE
from optimizer.shell.designs import Designer
from verification.shell.refinement import MeshStudy


def cautions(problem: ShellProblem, model: ShellModel, method: str) -> list[str]:
    """For one design, whose forces come from `method`."""
    structure, options, found = problem.structure, problem.design, []
    if not any(load.type == "self-weight" for load in problem.loads):
        found.append(
            'The self-weight is not among the loads. Add one with type = "self-weight", unless it is included.'
        )
    if options.combinations == "cases":
        found.append("Each case is checked alone and unfactored. That compares analyses; it is no design to a code.")
    if structure.support != "ring":
        ring = "The ring is detailed and priced, and carries no force. " if structure.ring else ""
        found.append(f"{ring}The {structure.support} support is taken as rigid: design it for the reactions.")
    if method == "membrane":
        found.append("Membrane theory leaves out the bending and the hoop tension near the edges.")
    if method in ("membrane", "geckeler") and any(c.is_patterned for c in shell_cases(problem, model.meridian.rise)):
        found.append(f"Zoned wind and one-sided snow are solved by the series with bending, not by {method}.")
    if structure.opening_radius and not any(load.type == "opening-edge" for load in problem.loads):
        found.append('No load acts on the opening. Put that of its cover on the rim, with type = "opening-edge".')
    if options.code == "EC2" and options.cover < 0.02:
        found.append("The cover is below 20 mm, the least nominal cover of EN 1992-1-1 with the usual tolerance.")
    if np.degrees(model.meridian.edge_angle) > 45 and problem.prices.formwork:
        found.append("The shell is steeper than 45° and may need an outer form as well. Only the inner one is priced.")
    return found + validity.warnings(model, method)


def missed_edge(study: MeshStudy) -> list[str]:
    """Why a design by membrane theory fails: the forces of the ultimate combination where it errs most."""
    assessor, display = study.assessor, Display(study.assessor.problem.report.units)
    designer = Designer(assessor, "membrane")
    factors = assessor.factors.factors[assessor.factors.limit_states == ULTIMATE]
    theory, found = (
        np.tensordot(factors, forces.around(np.zeros(1))[0][0, :, 0], 1)
        for forces in (designer.solver(study.sizes)(designer.model(study.sizes)), study.refined().forces)
    )
    hoop, moment = FIELDS.index("N_theta"), FIELDS.index("M_phi")
    row, at = np.unravel_index(np.argmax(found[:, hoop] - theory[:, hoop]), found[:, hoop].shape)
    true, assumed = (display.quantity(each[row, hoop, at] / 1e3, "kN/m", 3) for each in (found, theory))
    bending = display.quantity(max(found[row, moment], key=abs) / 1e3, "kNm/m", 3)
    sense = "tension" if found[row, hoop, at] > 0 else "force"
    return [
        f"Membrane theory misses the edge. At ultimate load finite elements find a hoop {sense} of {true} where it "
        f"gives {assumed}, and a meridional moment of {bending} where it gives none."
    ]
