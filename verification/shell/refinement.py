"""One design on a sequence of meshes, in worker processes."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from designcodes.actions.shell_cases import shell_cases
from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.results import Value
from domemodel.shell.case import ShellCase
from domemodel.shell.forces import FIELDS, ShellForces, bare_scale
from domemodel.shell.model import ShellModel
from domemodel.shell.problem import NO_WHOLE_DOME
from domemodel.shell.results import MeshLevel
from domemodel.shell.zones import FINE, stations
from fem.meridian_solid import meridian
from fem.whole_shell import shell3d
from optimizer.shell.checks.assess import Assessment, Assessor
from verification.convergence import MESH_LIMIT
from verification.shell.comparison import QUANTITIES, MeshErrors, mesh_errors

Solution = meridian.MeridianSolution | shell3d.ShellSolution


@dataclass(frozen=True)
class Refined:
    """Solutions from the coarsest mesh to the finest. The errors are those of the last three."""

    solutions: Sequence[Solution]
    errors: MeshErrors
    finest: int
    """The level of the last mesh."""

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
    """One design by finite elements, as an `Analysis`. It keeps what it has solved."""

    assessor: Assessor
    sizes: Array
    executor: Executor
    levels: Sequence[int] = meridian.LEVELS
    """If these three leave the meridian solid too large an error, the next finer one is added."""
    solid: "MeshStudy | None" = None
    """Of a study of the whole dome in three dimensions: its meridian solid, which gives the effect of cracks."""
    _solutions: dict[int, Future[Solution]] = field(default_factory=dict)
    _cracks: dict[int, Future[meridian.MeridianSolution]] = field(default_factory=dict)

    def in_three_dimensions(self) -> "MeshStudy":
        if not self.assessor.problem.structure.is_plain:
            raise InputError(NO_WHOLE_DOME)
        return MeshStudy(self.assessor, self.sizes, self.executor, shell3d.LEVELS, self)

    def model(self) -> ShellModel:
        return self.assessor.model(*self.sizes.tolist())

    @property
    def cases(self) -> list[ShellCase]:
        return shell_cases(self.assessor.problem, float(self.sizes[0]))

    @property
    def forces(self) -> ShellForces:
        return self.refined.forces

    @cached_property
    def refined(self) -> Refined:
        return self._refine(lambda level: self._solution(level).result())

    def crack_forces(self, designs: Array) -> ShellForces:
        return (
            self.solid.crack_forces(designs)
            if self.solid
            else self._crack_solution(self.refined.finest).result().forces
        )

    def cracked(self, assessment: Assessment) -> Refined:
        """Each case with the stiffness that cracks leave in service."""

        def solve(level: int) -> Solution:
            uncracked, unit = self._solution(level).result(), self._crack_solution(level).result()
            return replace(uncracked, forces=self.assessor.cracked_forces(assessment, uncracked.forces, unit.forces))

        for level in self.levels:
            self._crack_solution(level)
        return self._refine(solve)

    def _refine(self, solve: Callable[[int], Solution]) -> Refined:
        for level in self.levels[::-1]:
            self._solution(level)
        model, solutions, finest = self.model(), [solve(level) for level in self.levels], self.levels[-1]
        errors = mesh_errors(model, [solution.forces for solution in solutions])
        if max(errors.values(), default=0) > MESH_LIMIT and not self.solid:
            solutions.append(solve(finest := finest + 1))
            errors = mesh_errors(model, [solution.forces for solution in solutions[-3:]])
        return Refined(solutions, errors, finest)

    @property
    def _stations(self) -> Array:
        return stations(self.model().as_batch(), FINE)[0]

    def _solution(self, level: int) -> Future[Solution]:
        if level not in self._solutions:
            solve: Callable[..., Solution] = shell3d.solve if self.solid else meridian.solve
            highest = self.assessor.problem.design.harmonics
            self._solutions[level] = self.executor.submit(
                solve, self.model(), self.cases, self._stations, level, highest
            )
        return self._solutions[level]

    def _crack_solution(self, level: int) -> Future[meridian.MeridianSolution]:
        if level not in self._cracks:
            self._cracks[level] = self.executor.submit(meridian.solve_cracks, self.model(), self._stations, level)
        return self._cracks[level]
