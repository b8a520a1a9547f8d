"""The space of shells that are reinforced and checked by a design code."""

import numpy as np

from designcodes.actions.shell_cases import shell_cases
from domemodel.arrays import Array
from domemodel.progress import Progress, silent
from domemodel.shell.zones import FINE
from domemodel.utilisation import PASS_LIMIT
from optimizer.shell.checks.fast_path import FastPath
from optimizer.shell.search.grid import Grid
from optimizer.shell.search.least_cost import least_ring_cost, least_shell_cost
from optimizer.shell.search.space import Space


class CodeSpace(Space):
    """Designs that are reinforced and checked by the design code."""

    def __init__(self, fast_path: FastPath, progress: Progress = silent) -> None:
        assessor, grid = fast_path.assessor, Grid.of(fast_path.assessor.problem.structure)
        shells = least_shell_cost(assessor, grid.rises, grid.values[1])
        super().__init__(grid, shells, least_ring_cost(assessor, *grid.values[2:]), progress)
        self.fast_path, highest = fast_path, assessor.problem.design.harmonics
        terms = max(len(case.harmonics(highest)) for case in shell_cases(assessor.problem, grid.rises[:, None]))
        self.effort, self.batch = (1, 512) if terms == 1 else (2, 256) if terms == 2 else (8, 48)

    def fits(self, points: Array) -> Array:
        sizes = self.grid.sizes(points)
        wide_enough = self.fast_path.assessor.ring_ratio * sizes[:, 1] <= PASS_LIMIT * sizes[:, 2:].min(axis=1)
        return wide_enough | (self.fast_path.assessor.problem.structure.ring is None)

    def evaluate(self, points: Array, thorough: bool) -> tuple[Array, Array]:
        assessment = self.fast_path.assess(self.grid.sizes(points), thorough, refinement=1)
        return assessment.cost, assessment.utilisation

    def evaluate_closely(self, points: Array) -> tuple[Array, Array]:
        batches = np.array_split(self.grid.sizes(points), -(-len(points) * FINE // self.batch))
        assessments = [self.fast_path.assess(sizes, thorough=False) for sizes in batches]
        return np.concatenate([batch.cost for batch in assessments]), np.concatenate(
            [batch.utilisation for batch in assessments]
        )
