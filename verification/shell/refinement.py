"""One design on a sequence of meshes, in worker processes."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass, field

import numpy as np

from designcodes.actions.shell_cases import shell_cases
from domemodel.arrays import Array
from domemodel.results import Value
from domemodel.shell.case import ShellCase
from domemodel.shell.forces import FIELDS, ShellForces, bare_scale
from domemodel.shell.model import ShellModel
from domemodel.shell.results import MeshLevel
from domemodel.shell.zones import FINE, stations
from fem.meridian_solid import buckling, meridian
from fem.whole_shell import shell3d
from optimizer.shell.checks.assess import Assessor
from optimizer.shell.checks.demands import CHARACTERISTIC
from verification.convergence import MESH_LIMIT
from verification.shell.comparison import QUANTITIES, MeshErrors, mesh_errors

Solution = meridian.MeridianSolution | shell3d.ShellSolution


@dataclass(frozen=True)
class Refined:
    """Solutions from the coarsest mesh to the finest. The errors are those of the last three."""

    solutions: Sequence[Solution]
    errors: MeshErrors

    @property
    def forces(self) -> ShellForces:
        return self.solutions[-1].forces

    @property
    def error(self) -> float:
        return max(self.errors.values(), default=0.0)

    def levels(self) -> list[MeshLevel]:
        def peaks(forces: ShellForces) -> list[Value]:
            summed = np.abs(forces.around(np.linspace(0, np.pi, 13))[0][0].sum(axis=0)).max(axis=(0, 2))
            return [
                Value(symbol=name, value=summed[FIELDS.index(name)] * bare_scale(name), unit=QUANTITIES[name][0])
                for name in ("N_phi", "N_theta", "M_phi", "Q", "u_z")
            ]

        return [MeshLevel(cells=s.cells, unknowns=s.unknowns, peaks=peaks(s.forces)) for s in self.solutions]


@dataclass
class MeshStudy:
    """The finite-element solver of one design, for `Assessor.assess`. It keeps what it has solved."""

    assessor: Assessor
    sizes: Array
    executor: Executor
    levels: Sequence[int] = meridian.LEVELS
    """If these three leave the meridian solid too large an error, the next finer one is added."""
    solve: Callable[..., Solution] = meridian.solve
    solved: dict[float, Refined] = field(default_factory=dict)
    """By the ring's share of its uncracked hoop stiffness."""
    buckled: dict[float, Future[buckling.LinearBuckling | None]] = field(default_factory=dict)

    def in_three_dimensions(self) -> "MeshStudy":
        return MeshStudy(self.assessor, self.sizes, self.executor, shell3d.LEVELS, shell3d.solve)

    def model(self, stiffness: float = 1.0) -> ShellModel:
        return self.assessor.model(*self.sizes.tolist()).with_ring_stiffness(stiffness)

    @property
    def cases(self) -> list[ShellCase]:
        return shell_cases(self.assessor.problem, float(self.sizes[0]))

    def __call__(self, batch: ShellModel) -> ShellForces:
        return self.refined(float(np.ravel(batch.ring.hoop_stiffness)[0]) if batch.ring else 1.0).forces

    def refined(self, stiffness: float = 1.0) -> Refined:
        if stiffness not in self.solved:
            model = self.model(stiffness)
            solutions = [job.result() for job in [self._submit(model, level) for level in self.levels[::-1]]][::-1]
            errors = mesh_errors(model, [each.forces for each in solutions])
            if max(errors.values(), default=0) > MESH_LIMIT and self.solve is meridian.solve:
                solutions.append(self._submit(model, self.levels[-1] + 1).result())
                errors = mesh_errors(model, [each.forces for each in solutions[-3:]])
            self.solved[stiffness] = Refined(solutions, errors)
        return self.solved[stiffness]

    def buckling(self, stiffness: float) -> Future[buckling.LinearBuckling | None]:
        """Under the characteristic combinations."""
        if stiffness not in self.buckled:
            factors, states = self.assessor.factors
            rows, highest = factors[states == CHARACTERISTIC], self.assessor.problem.design.harmonics
            job = self.executor.submit(buckling.buckle, self.model(stiffness), self.cases, rows, highest)
            self.buckled[stiffness] = job
        return self.buckled[stiffness]

    def _submit(self, model: ShellModel, level: int) -> Future[Solution]:
        s, highest = stations(model.as_batch(), FINE)[0], self.assessor.problem.design.harmonics
        return self.executor.submit(self.solve, model, self.cases, s, level, highest)
