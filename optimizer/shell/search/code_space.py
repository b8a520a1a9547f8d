"""The space of shells that are reinforced and checked by a design code."""

import numpy as np

from designcodes.actions.shell_cases import shell_cases
from domemodel.arrays import Array
from domemodel.progress import Progress, silent
from domemodel.shell.columns import TERMS
from domemodel.shell.model import ShellModel
from domemodel.shell.problem import BUCKLING_COEFFICIENT
from domemodel.shell.structure import DIMENSIONS
from domemodel.shell.zones import FINE
from domemodel.utilisation import PASS_LIMIT
from optimizer.shell.checks.assess import Assessment
from optimizer.shell.checks.fast_path import FastPath
from optimizer.shell.checks.stability import least_predicted, predicted
from optimizer.shell.search.grid import PRESTRESS, Grid
from optimizer.shell.search.least_cost import least_cost_of_parts, least_ring_cost, least_shell_cost
from optimizer.shell.search.space import Space

HOPEFUL = 0.85
"""The first calibration of the buckling formula. It errs low, so that the search rules out no design that holds."""


class CodeSpace(Space):
    """Designs that are reinforced and checked by the design code.

    Buckling takes too long to analyse for each. It is predicted by a formula, times `calibration`.
    """

    def __init__(self, fast_path: FastPath, progress: Progress = silent, calibration: float = HOPEFUL) -> None:
        assessor, grid = fast_path.assessor, Grid.of(fast_path.assessor.problem.structure)
        self.fast_path, self.calibration, highest = fast_path, calibration, assessor.problem.design.harmonics
        self.known: dict[tuple[bool, int], dict[tuple[int, ...], list[float]]] = {}
        """By the manner of evaluation and the point: cost, utilisation, and buckling before its calibration."""
        shells = least_shell_cost(assessor, grid.rises, grid.values[1], self._least_buckling)
        super().__init__(grid, shells, least_ring_cost(assessor, *grid.values[2:4]), progress)
        terms = max(len(case.harmonics(highest)) for case in shell_cases(assessor.problem, grid.rises[:, None]))
        terms += TERMS * bool(assessor.problem.structure.columns)
        self.effort, batch = (1, 256) if terms == 1 else (2, 128) if terms == 2 else (8, 48)
        self.effort *= 1 if assessor.problem.structure.is_plain else 2
        self.batch = int(np.clip(4000 // len(assessor.combinations), 8, batch))

    def added_cost(self, points: Array) -> Array:
        if not len(points):
            return np.zeros(0)
        assessor, sizes = self.fast_path.assessor, self.grid.sizes(points)
        model = self.fast_path.model(sizes)
        fits = np.max([limit.utilisation for limit in assessor.proportions(model)], axis=0) <= PASS_LIMIT
        if model.thickening and self.grid.shape[1] * self.grid.shape[DIMENSIONS.index("thickening.thickness")] > 1:
            fits &= (model.thickening.thickness >= model.thickness)[:, 0]
        return np.where(fits, least_cost_of_parts(assessor, model), np.inf)

    def balanced(self, points: Array, like: Array | None = None) -> Array:
        forces = self.grid.values[PRESTRESS]
        if len(forces) == 1 or not len(points):
            return points
        if like is None:
            wanted = self._thrust(points) * (0.5 + 0.7 * points[:, PRESTRESS] / len(forces))
        else:
            wanted = forces[points[:, PRESTRESS]] * self._thrust(points) / self._thrust(like[None])
        balanced = points.copy()
        balanced[:, PRESTRESS] = np.round(np.interp(wanted, forces, np.arange(len(forces))))
        return np.unique(balanced, axis=0)

    def _thrust(self, points: Array) -> Array:
        """The ring's tension by membrane theory, were the greatest service load to lie all over the shell."""
        model = self.fast_path.model(self.grid.sizes(points))
        meridian, load = model.meridian, np.maximum(self.fast_path.assessor.service_loads(model).max(axis=1), 1.0)
        return load * (meridian.area / (2 * np.pi * np.tan(np.minimum(meridian.edge_angle, 1.5))))[:, 0]

    def _by_formula(self, model: ShellModel) -> Array:
        assessor, options = self.fast_path.assessor, self.fast_path.assessor.problem.design
        if options.buckling_analysis and options.buckling_coefficient == BUCKLING_COEFFICIENT:
            return np.zeros(len(model.thickness))
        return assessor.buckling_formula(model).utilisation

    def _least_buckling(self, model: ShellModel) -> Array:
        assessor = self.fast_path.assessor
        least = self.calibration * least_predicted(assessor, model) * assessor.problem.design.buckling_analysis
        return np.maximum(self._by_formula(model), least)

    def _uncalibrated_buckling(self, assessment: Assessment) -> Array:
        assessor = self.fast_path.assessor
        return predicted(assessor, assessment).max(axis=1) * assessor.problem.design.buckling_analysis

    def predicted_buckling(self, assessment: Assessment) -> Array:
        return self.calibration * self._uncalibrated_buckling(assessment)

    def evaluate(self, points: Array, thorough: bool, refinement: int = 1) -> tuple[Array, Array]:
        known, keys = self.known.setdefault((thorough, refinement), {}), list(map(tuple, points.tolist()))
        if new := [key for key in keys if key not in known]:
            assessment = self.fast_path.assess(self.grid.sizes(np.array(new)), thorough, refinement)
            used = np.maximum(assessment.utilisation, self._by_formula(assessment.model))
            rows = np.column_stack([assessment.cost, used, self._uncalibrated_buckling(assessment)])
            known.update(zip(new, rows.tolist(), strict=True))
        cost, used, buckling = np.array([known[key] for key in keys]).T
        return cost, np.maximum(used, self.calibration * buckling)

    def evaluate_closely(self, points: Array) -> tuple[Array, Array]:
        batches = np.array_split(points, -(-len(points) * FINE // self.batch))
        cost, used = np.hstack([self.evaluate(batch, False, FINE) for batch in batches])
        for index in np.flatnonzero((used <= PASS_LIMIT) & (cost < self.cost)):
            checked = self.fast_path.check(self.grid.sizes(points[[index]])[0], with_stability=False)
            used[index] = max(used[index], *(check.utilisation for check in checked.checks))
        return cost, used
