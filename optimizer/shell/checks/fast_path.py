"""Assessing shells with the forces of the fast solvers."""

from dataclasses import dataclass, replace

import numpy as np

from closedform.shell.solver import Shells
from designcodes.actions.shell_cases import shell_cases
from domemodel.arrays import Array
from domemodel.shell.forces import ShellForces
from domemodel.shell.model import ShellModel
from domemodel.shell.problem import ShellProblem
from domemodel.shell.zones import FINE, stations
from optimizer.shell.checks.assess import Assessment, Assessor, Solver


@dataclass(frozen=True)
class Correction:
    """What another analysis found beyond the fast one, on one design. It is added to the fast forces of any design.

    Stations lie at the same places in each zone of every design, so the peaks of the two stay together.
    """

    uncracked: ShellForces
    cracked: ShellForces
    margin: float = 1.0
    """A factor on all forces, which ends a sequence of rounds that each just fail."""

    def apply(self, forces: ShellForces, model: ShellModel) -> ShellForces:
        soft = np.reshape(model.ring.hoop_stiffness if model.ring else 1, (-1, 1, 1, 1)) < 1
        every = (self.uncracked.s.shape[1] - 1) // (forces.s.shape[1] - 1)
        fields = np.where(soft[..., None], self.cracked.fields[..., ::every], self.uncracked.fields[..., ::every])
        edge = np.where(soft, self.cracked.edge, self.uncracked.edge)
        return replace(forces, fields=self.margin * (forces.fields + fields), edge=self.margin * (forces.edge + edge))


@dataclass(frozen=True)
class FastPath:
    """An assessor, and the fast solver that gives it forces.

    `sizes` are rows of rise, thickness, and the ring's width and depth.
    """

    assessor: Assessor
    method: str
    correction: Correction | None = None

    @classmethod
    def of(cls, problem: ShellProblem, method: str | None = None) -> "FastPath":
        return cls(Assessor.of(problem), method or problem.design.method)

    def model(self, sizes: Array) -> ShellModel:
        return self.assessor.model(*np.atleast_2d(sizes).T).as_batch()

    def solver(self, sizes: Array, refinement: int = FINE) -> Solver:
        """For these designs, with a ring of any stiffness. Neighbouring rows with one shell share its solution."""
        problem, sizes = self.assessor.problem, np.atleast_2d(sizes)
        new = np.append(True, (sizes[1:, :2] != sizes[:-1, :2]).any(axis=1))
        bare, shell_of = self.assessor.model(*sizes[new, :2].T).as_batch(), np.cumsum(new) - 1
        cases = shell_cases(problem, bare.meridian.rise)
        shells = Shells.of(bare, cases, stations(bare, refinement), self.method, problem.design.harmonics)

        def solve(model: ShellModel) -> ShellForces:
            forces = shells.supported(model, shell_of)
            return self.correction.apply(forces, model) if self.correction else forces

        return solve

    def assess(self, sizes: Array, thorough: bool = True, refinement: int = FINE) -> Assessment:
        return self.assessor.assess(self.model(sizes), self.solver(sizes, refinement), thorough)
