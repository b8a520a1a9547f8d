"""Assessing shells with the forces of the fast solvers."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from closedform.shell.basis import Basis
from closedform.shell.kept_bases import KeptBases
from closedform.shell.solver import Shells, shell_sizes
from designcodes.actions.shell_cases import shell_cases
from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.shell.forces import ShellForces
from domemodel.shell.model import ShellModel
from domemodel.shell.problem import ShellProblem
from domemodel.shell.zones import FINE
from optimizer.shell.checks.assess import Assessment, Assessor
from optimizer.shell.checks.envelope import CaseBounds
from optimizer.shell.checks.stability import StabilityChecks, fast_stability
from optimizer.shell.checks.verdict import Checked, check_design, with_chosen_bars


@dataclass(frozen=True)
class Correction:
    """What another analysis found beyond the fast one, on one design. It is added to the fast forces of any design.

    Stations lie at the same places in each zone of every design, so the peaks of the two stay together.
    """

    excess: ShellForces
    sizes: Array
    crack_forces: ShellForces | None
    """The other analysis's own. They serve that one design alone."""
    buckling: float
    """Its utilisation for stability, over the fast one."""
    margin: float = 1.0
    """A factor on all forces, which ends a sequence of rounds that each just fail."""

    def applied(self, forces: ShellForces, excess: ShellForces | None = None) -> ShellForces:
        excess = excess or self.excess
        every = (excess.s.shape[1] - 1) // (forces.s.shape[1] - 1)
        fields, edge = (
            self.margin * (forces.fields + excess.fields[..., ::every]),
            self.margin * (forces.edge + excess.edge),
        )
        return replace(
            forces, fields=fields, edge=edge, wall=self.applied(forces.wall, excess.wall) if forces.wall else None
        )


class FastAnalysis:
    """A batch of designs by the fast solvers. Neighbouring rows with one shell share its solution."""

    def __init__(
        self, fast_path: "FastPath", sizes: Array, refinement: int = FINE, ring_stiffness: float = 1.0
    ) -> None:
        self.problem, self.correction, self.sizes = (
            fast_path.assessor.problem,
            fast_path.correction,
            np.atleast_2d(sizes),
        )
        self.model = fast_path.model(sizes).with_ring_stiffness(ring_stiffness)
        self.shells = Shells(self.model, fast_path.method, refinement=refinement)
        self._kept = fast_path.kept_bases.setdefault(refinement, KeptBases())

    @cached_property
    def forces(self) -> ShellForces:
        shells, highest = self.shells, self.problem.design.harmonics
        cases, bases = shell_cases(self.problem, shells.shells.meridian.rise), list[Basis]()
        # A result's own stations are solved afresh, so that its numbers do not depend on the search.
        if shells.refinement < FINE and any(len(case.harmonics(highest)) > 1 for case in cases):
            bases = self._kept.of(shell_sizes(shells.shells), self._bases)
        forces = shells.forces(cases, highest, bases)
        return self.correction.applied(forces) if self.correction else forces

    def _bases(self, rows: Array) -> list[Basis]:
        cases = shell_cases(self.problem, self.shells.shells.meridian.rise[rows])
        return self.shells.bases(rows, cases, self.problem.design.harmonics)

    def crack_forces(self, designs: Array) -> ShellForces | None:
        if self.shells.method == "membrane":
            return None
        return self._own_crack_forces if len(self.sizes) == 1 else self.shells.crack_forces(designs)

    @cached_property
    def _own_crack_forces(self) -> ShellForces:
        known = self.correction
        if (
            known
            and known.crack_forces
            and self.shells.refinement == FINE
            and np.array_equal(known.sizes, self.sizes[0])
        ):
            return known.crack_forces
        return self.shells.crack_forces(np.zeros(1, int))


@dataclass(frozen=True)
class FastPath:
    """An assessor, and the fast solver that gives it forces. `sizes` are rows of the arguments of `Assessor.model`."""

    assessor: Assessor
    method: str
    correction: Correction | None = None
    kept_bases: dict[int, KeptBases] = field(default_factory=dict, compare=False)
    """By the refinement of the stations."""

    @classmethod
    def of(cls, problem: ShellProblem, method: str | None = None) -> "FastPath":
        method = method or problem.design.method
        if method != "bessel" and not problem.structure.is_plain:
            raise InputError(
                f'The method "{method}" solves no thickening, prestress, curb, wall or columns. Use "bessel".'
            )
        return cls(Assessor.of(problem), method)

    def model(self, sizes: Array) -> ShellModel:
        return self.assessor.model(*np.atleast_2d(sizes).T).as_batch()

    def assess(self, sizes: Array, thorough: bool = True, refinement: int = FINE) -> Assessment:
        """At the stations of a result, the bars have their reserve against an overload."""
        analysis = FastAnalysis(self, sizes, refinement)
        return self.assessor.assess(analysis.model, analysis, thorough, reserve=refinement == FINE)

    def check(self, sizes: Array, with_stability: bool = True) -> Checked:
        """One design, with its bars chosen."""
        analysis = FastAnalysis(self, sizes)
        as_built = with_chosen_bars(self.assessor, analysis.model, analysis)
        stability = (lambda assessment: self.stability(sizes, assessment)) if with_stability else None
        return check_design(as_built, analysis.model, analysis, stability)

    def stability(self, sizes: Array, assessment: Assessment) -> StabilityChecks:
        """Buckling needs the bending at the edge, so it is always by `bessel`."""
        analysis = FastAnalysis(
            FastPath(self.assessor, "bessel"), sizes, ring_stiffness=float(assessment.secant.of_ring[0])
        )
        softened = replace(
            assessment, model=analysis.model, uncracked=CaseBounds.of(analysis.forces).combined(self.assessor.factors)
        )
        stable = fast_stability(self.assessor, assessment, softened)
        if not self.correction:
            return stable
        scale = self.correction.buckling
        checks = [check.model_copy(update={"utilisation": check.utilisation * scale}) for check in stable.checks]
        return StabilityChecks(checks, stable.overloaded * scale)
