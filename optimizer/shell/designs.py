"""Shell designs by the fast solvers, one at a time or as a space to search."""

from dataclasses import dataclass, replace

import numpy as np

from closedform.shell.solver import Shells
from designcodes.actions.shell_cases import shell_cases
from domemodel.arrays import Array
from domemodel.progress import Progress, silent
from domemodel.shell.forces import ShellForces
from domemodel.shell.model import ShellModel
from domemodel.shell.zones import FINE, stations
from domemodel.utilisation import PASS_LIMIT
from optimizer.shell.assess import Assessment, Assessor, Solver
from optimizer.shell.grid import Grid
from optimizer.shell.least_cost import least_ring_cost, least_shell_cost
from optimizer.shell.space import Space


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
class Designer:
    """`sizes` are rows of rise, thickness, and the ring's width and depth."""

    assessor: Assessor
    method: str
    correction: Correction | None = None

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


class CodeSpace(Space):
    """Designs that are reinforced and checked by the design code."""

    def __init__(self, designer: Designer, progress: Progress = silent) -> None:
        assessor, grid = designer.assessor, Grid.of(designer.assessor.problem.structure)
        shells = least_shell_cost(assessor, grid.rises, grid.values[1])
        super().__init__(grid, shells, least_ring_cost(assessor, *grid.values[2:]), progress)
        self.designer, highest = designer, assessor.problem.design.harmonics
        terms = max(len(case.harmonics(highest)) for case in shell_cases(assessor.problem, grid.rises[:, None]))
        self.effort, self.batch = (1, 512) if terms == 1 else (2, 256) if terms == 2 else (8, 48)

    def fits(self, points: Array) -> Array:
        sizes = self.grid.sizes(points)
        wide_enough = self.designer.assessor.ring_ratio * sizes[:, 1] <= PASS_LIMIT * sizes[:, 2:].min(axis=1)
        return wide_enough | (self.designer.assessor.problem.structure.ring is None)

    def evaluate(self, points: Array, thorough: bool) -> tuple[Array, Array]:
        assessment = self.designer.assess(self.grid.sizes(points), thorough, refinement=1)
        return assessment.cost, assessment.utilisation

    def evaluate_closely(self, points: Array) -> tuple[Array, Array]:
        batches = np.array_split(self.grid.sizes(points), -(-len(points) * FINE // self.batch))
        found = [self.designer.assess(sizes, thorough=False) for sizes in batches]
        return np.concatenate([each.cost for each in found]), np.concatenate([each.utilisation for each in found])
