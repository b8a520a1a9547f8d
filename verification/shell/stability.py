"""Finite-element buckling of one design under every characteristic combination, reduced for concrete."""

from dataclasses import dataclass, field

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.collapse import Collapse
from domemodel.shell.results import Buckling
from fem.meridian_solid.buckling import buckle
from optimizer.shell.checks.assess import OVERLOAD, Assessment
from optimizer.shell.checks.detailing import shell_design
from optimizer.shell.checks.envelope import CHARACTERISTIC
from optimizer.shell.checks.stability import Reduction, StabilityChecks, nothing_buckles, reduced_check, service_name
from verification.convergence import grid_convergence
from verification.shell.collapse import analyse_collapse, with_collapse
from verification.shell.refinement import MeshStudy


@dataclass
class ElementStability:
    """A `StabilityAnalysis` that keeps the record of its last call."""

    study: MeshStudy
    up_to_collapse: bool = True
    buckling: Buckling | None = field(default=None, init=False)
    collapse: Collapse | None = field(default=None, init=False)

    def __call__(self, assessment: Assessment) -> StabilityChecks:
        """The ring has the stiffness that cracks leave in service. The linear factor is lowered by its mesh error."""
        study, assessor = self.study, self.study.assessor
        reduction, (rows, factors) = Reduction.of(assessor, assessment), self._service_factors()
        model, highest = (
            study.model().with_ring_stiffness(float(assessment.secant.of_ring[0])),
            assessor.problem.design.harmonics,
        )
        linear = study.executor.submit(buckle, model, study.cases, factors, highest, reduction.utilisation).result()
        if linear is None:
            return nothing_buckles()
        error = min(grid_convergence(*linear.by_mesh).index, 0.9)
        state = linear.factor * (1 - error), linear.compression, linear.deflection
        reduced, combination = reduction.reduced(*state), service_name(assessor, assessment, rows[linear.combination])
        self.buckling = Buckling(
            combination=combination,
            linear_factor=linear.factor,
            harmonic=linear.harmonic,
            by_harmonic=linear.by_harmonic,
            mesh_error=error,
            reductions=reduced.values,
            reduced_factor=reduced.factor.item(),
            required_factor=reduced.required.item(),
            displacement=linear.deflection,
            s=linear.s.tolist(),
            mode_r=linear.mode_r.tolist(),
            mode_z=linear.mode_z.tolist(),
        )
        (check,), overloaded = reduced_check(reduction, *state, linear.harmonic, combination)
        if self.up_to_collapse:
            self.collapse = analyse_collapse(study, shell_design(assessor.problem, assessment), self.buckling)
        checks = with_collapse(check, self.collapse)
        return StabilityChecks(checks, max(overloaded, *(OVERLOAD * check.utilisation for check in checks)))

    def _service_factors(self) -> tuple[Array, Array]:
        """The characteristic rows, and their factors. Cases that may be absent are tried absent, all present, and
        present where they push inward."""
        factors, optional, limit_states = self.study.assessor.factors
        rows, batch = np.flatnonzero(limit_states == CHARACTERISTIC), self.study.model().as_batch()
        inward = np.array([case.peak_load(batch).item() > 0 for case in self.study.cases])
        return np.tile(rows, 3), np.vstack([(factors + optional * present)[rows] for present in (0, 1, inward)])
