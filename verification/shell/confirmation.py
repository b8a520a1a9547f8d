"""Rounds of design and finite-element check, until every check passes with the finite-element forces."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace

import numpy as np

from domemodel.progress import Progress
from domemodel.results import Check, Verdict
from domemodel.shell.collapse import Collapse
from domemodel.shell.results import Buckling, Round, ShellDesign
from fem.meridian_solid.meridian import LEVELS
from optimizer.shell.checks.assess import Assessment
from optimizer.shell.checks.detailing import shell_design
from optimizer.shell.checks.fast_path import Correction, FastAnalysis, FastPath
from optimizer.shell.checks.verdict import check_design
from optimizer.shell.checks.wording import failing
from optimizer.shell.search.optimum import Optimum, find_optimum
from verification.convergence import MESH_LIMIT
from verification.shell.refinement import MeshStudy, Refined
from verification.shell.stability import ElementStability

MARGINS = (1.0, 1.0, 1.005, 1.01, 1.02, 1.04, 1.08)
"""The factor on the corrected forces after each round that fails."""


@dataclass(frozen=True)
class Trial:
    """One design, with the bars that the fast path gave it, under the finite-element forces."""

    optimum: Optimum
    design: ShellDesign
    study: MeshStudy
    assessment: Assessment
    cracked: Refined | None
    """Where these forces crack it in service."""
    checks: list[Check]
    buckling: Buckling | None
    collapse: Collapse | None
    buckling_utilisation: float

    @property
    def mesh_error(self) -> float:
        return max(self.study.refined.error, self.cracked.error if self.cracked else 0.0)

    @property
    def confirmed(self) -> bool:
        return self.mesh_error <= MESH_LIMIT and not failing(self.checks)

    @property
    def verdict(self) -> Verdict:
        return "confirmed" if self.confirmed else "not-confirmed"

    @property
    def cost(self) -> float:
        return float(self.optimum.assessment.cost[0])

    def round(self) -> Round:
        ring = self.design.ring
        return Round(
            rise=self.design.rise,
            thickness=self.design.thickness,
            ring_width=ring.width if ring else None,
            ring_depth=ring.depth if ring else None,
            cost=self.cost,
            mesh_error=self.mesh_error,
            governing=max(self.checks, key=lambda check: check.utilisation),
            failed=[check.name for check in failing(self.checks)],
        )


@dataclass(frozen=True)
class Confirmation:
    trials: list[Trial]
    last_reasons: Sequence[str] = ()

    @property
    def final(self) -> Trial:
        return self.trials[-1]

    @property
    def reasons(self) -> list[str]:
        final = self.final
        if final.confirmed:
            return []
        reasons = [
            f'With the finite-element forces, "{check.name}" fails at {check.location}: '
            f"its utilisation is {check.shown}."
            for check in failing(final.checks)
        ]
        if final.mesh_error > MESH_LIMIT:
            reasons.append(f"The mesh error is {final.mesh_error:.1%}, and at most {MESH_LIMIT:.0%} is accepted.")
        return [*reasons, *self.last_reasons]


def _try(optimum: Optimum, study: MeshStudy) -> Trial:
    as_built, stability = study.assessor.with_bars(optimum.assessment.steel.as_choices()), ElementStability(study)
    checked = check_design(as_built, optimum.assessment.model, study, stability)
    cracked = study.cracked(checked.assessment) if checked.assessment.is_cracked else None
    design = shell_design(as_built.problem, optimum.assessment)
    return Trial(
        optimum,
        design,
        study,
        checked.assessment,
        cracked,
        checked.checks,
        stability.buckling,
        stability.collapse,
        checked.buckling,
    )


def _corrected(trial: Trial, margin: float, shortfall: float) -> FastPath:
    """The fast path, made to follow the finite elements on this design.

    The difference from a cruder method would not carry over to other designs, so it is taken from `bessel`.
    """
    study, fast_path = trial.study, FastPath(trial.study.assessor, "bessel")
    excess = study.forces - FastAnalysis(fast_path, study.sizes).forces
    fast_buckling = fast_path.stability(study.sizes, trial.assessment).utilisation if trial.buckling else 0.0
    ratio = trial.buckling_utilisation / fast_buckling if fast_buckling else 1.0
    return replace(
        fast_path,
        correction=Correction(
            excess, study.sizes, study.crack_forces(np.zeros(1, int)), ratio * margin, margin * shortfall
        ),
    )


def confirm(
    optimum: Optimum, method: str, executor: Executor, progress: Progress, levels: Sequence[int] = LEVELS
) -> Confirmation:
    """A design by a published procedure is judged as it stands."""
    assessor, trials, studies = optimum.fast_path.assessor, list[Trial](), dict[bytes, MeshStudy]()
    shortfall = 1.0
    for number, margin in enumerate((*MARGINS, None), 1):
        done = 0.9 - 0.6 / number
        progress(f"Checking by finite elements, round {number}", done)
        study = studies.setdefault(optimum.sizes.tobytes(), MeshStudy(assessor, optimum.sizes, executor, levels))
        trials.append(trial := _try(optimum, study))
        if trial.confirmed or trial.mesh_error > MESH_LIMIT or optimum.procedure_checks or margin is None:
            break
        progress("Correcting the fast forces, and optimising again", done + 0.01)
        if trial.collapse:
            # The search knows nothing of collapse, so the forces that it designs for make up the shortfall.
            shortfall *= 1.02 * used if (used := trial.collapse.ultimate.utilisation) > 1 else 1
        optimum = find_optimum(_corrected(trial, margin, shortfall), method, lead=optimum.lead)
        if failing(optimum.checks):
            return Confirmation(trials, optimum.cures)
    return Confirmation(trials)
