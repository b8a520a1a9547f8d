"""Rounds of design and finite-element check, until every check passes with the finite-element forces."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace

from domemodel.progress import Progress
from domemodel.results import Check, Verdict
from domemodel.shell.collapse import Collapse
from domemodel.shell.forces import ShellForces
from domemodel.shell.results import Buckling, Round, ShellDesign
from fem.meridian_solid.meridian import LEVELS
from optimizer.shell.checks.assess import Assessor, slenderness
from optimizer.shell.checks.bars import BarChoices
from optimizer.shell.checks.detailing import shell_design
from optimizer.shell.checks.fast_path import Correction, FastPath
from optimizer.shell.checks.wording import design_checks, failing
from optimizer.shell.search.optimum import Optimum, find_optimum, free_keys
from verification.convergence import MESH_LIMIT
from verification.shell.collapse import analyse_collapse, with_collapse
from verification.shell.refinement import MeshStudy
from verification.shell.stability import buckling_check

MARGINS = (1.0, 1.0, 1.005, 1.01, 1.02, 1.04, 1.08)
"""The factor on the corrected forces after each round that fails."""
MOST_ROUNDS = 10


@dataclass(frozen=True)
class Trial:
    """One design, with the bars that the fast path gave it, under the finite-element forces."""

    optimum: Optimum
    design: ShellDesign
    study: MeshStudy
    stiffness: float
    """Of the ring, where these forces crack it; else 1."""
    checks: list[Check]
    buckling: Buckling | None
    collapse: Collapse | None
    buckling_ratio: float
    """The utilisation by finite elements over that by the formula."""

    @property
    def mesh_error(self) -> float:
        return max(self.study.refined(share).error for share in (1.0, self.stiffness))

    @property
    def confirmed(self) -> bool:
        return self.mesh_error <= MESH_LIMIT and not failing(self.checks)

    @property
    def verdict(self) -> Verdict:
        return "confirmed" if self.confirmed else "not-confirmed"

    @property
    def cracks_unforeseen(self) -> bool:
        """The ring cracks under these forces alone. The next design will differ so much that its buckling will too."""
        ring = self.optimum.assessment.ring
        return ring is not None and self.stiffness < 1 <= ring.stiffness[0]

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
        return min(
            (each for each in self.trials if each.confirmed), key=lambda each: each.cost, default=self.trials[-1]
        )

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
    problem = optimum.fast_path.assessor.problem
    design = shell_design(problem, optimum.assessment)
    assessor = Assessor(problem, BarChoices.of_design(design))
    assessment = assessor.assess(optimum.assessment.model, study, thorough=True)
    stiffness = float(assessment.ring.stiffness[0]) if assessment.ring else 1.0
    checks, buckling, collapse, ratio = design_checks(assessor, assessment), None, None, 1.0
    if problem.design.buckling_analysis:
        formula = next(check for check in checks if check.name == "buckling")
        analysed, buckling = buckling_check(study, design, stiffness)
        collapse = analyse_collapse(study, design, buckling)
        analysed, *added = with_collapse(analysed, collapse)
        checks[checks.index(formula)] = analysed
        checks += added
        ratio = analysed.utilisation / formula.utilisation if formula.utilisation else 1.0
    return Trial(optimum, design, study, stiffness, checks, buckling, collapse, ratio)


def _corrected(fast_path: FastPath, trials: Sequence[Trial], margin: float) -> FastPath:
    """`fast_path` is the uncorrected one. The forces follow the last trial, and buckling follows them all.

    The difference from a cruder method would not carry over to other designs, so it is taken from `bessel`.
    Only a fixed design may go below the buckling formula.
    """
    trial, fast_path = trials[-1], replace(fast_path, method="bessel")
    model, fast = trial.optimum.assessment.model, fast_path.solver(trial.optimum.sizes)

    def excess(share: float) -> ShellForces:
        ours, theirs = (
            fast(model.with_ring_stiffness(share)),
            trial.study.refined(share).forces,
        )
        return replace(ours, fields=theirs.fields - ours.fields, edge=theirs.edge - ours.edge)

    least = 1.0 if free_keys(fast_path) else 1e-6
    scales = {
        float(slenderness(each.optimum.assessment.model)[0]): max(each.buckling_ratio * margin, least)
        for each in trials
        if each.buckling and not each.cracks_unforeseen
    }
    correction = Correction(excess(1.0), excess(trial.stiffness), margin)
    return FastPath(replace(fast_path.assessor, buckling_scales=tuple(scales.items())), fast_path.method, correction)


def _may_be_too_thick(trials: Sequence[Trial]) -> bool:
    """A step against buckling can overshoot: the analysis gains faster with thickness than the formula does."""
    return any(check.name == "buckling" for each in trials for check in failing(each.checks))


def confirm(
    optimum: Optimum,
    method: str,
    executor: Executor,
    progress: Progress,
    levels: Sequence[int] = LEVELS,
) -> Confirmation:
    """A design by a published procedure is judged as it stands."""
    fast_path = optimum.fast_path
    trials: list[Trial] = []
    studies: dict[bytes, MeshStudy] = {}
    for number in range(1, MOST_ROUNDS + 1):
        share = 0.9 - 0.6 / number
        progress(f"Checking by finite elements, round {number}", share)
        study = studies.setdefault(
            optimum.sizes.tobytes(), MeshStudy(fast_path.assessor, optimum.sizes, executor, levels)
        )
        trials.append(trial := _try(optimum, study))
        settled = trial.mesh_error > MESH_LIMIT or (trial.confirmed and not _may_be_too_thick(trials))
        failures = sum(not each.confirmed for each in trials)
        if settled or failures > len(MARGINS) or number == MOST_ROUNDS or optimum.procedure_checks:
            break
        progress("Correcting the fast forces, and optimising again", share + 0.01)
        optimum = find_optimum(_corrected(fast_path, trials, MARGINS[failures - 1]), method)
        cheapest = min((each.cost for each in trials if each.confirmed), default=float("inf"))
        # A buckling scale that no trial has tested at this thickness can rule out a design that holds.
        doubtful = _may_be_too_thick(trials) and optimum.sizes.tobytes() not in studies
        if (failing(optimum.checks) and not doubtful) or optimum.assessment.cost[0] >= cheapest:
            return Confirmation(trials, optimum.cures)
    return Confirmation(trials)
