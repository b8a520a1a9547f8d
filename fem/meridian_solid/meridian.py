"""The routine check of a shell: its meridian section as a solid, one Fourier harmonic at a time.

Importing this module loads neither gmsh nor SfePy. Call its functions in a worker process.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.case import ShellCase, harmonics_of
from domemodel.shell.columns import on_columns
from domemodel.shell.forces import ShellForces
from domemodel.shell.model import ShellModel
from domemodel.shell.point_loads import with_local_forces
from domemodel.shell.shaking import ModalForces, with_modal_forces
from domemodel.shell.zones import FINE, stations
from fem.surface import forces_vtu
from meshes.meridian import graded_cuts

if TYPE_CHECKING:
    from fem.meridian_solid.forces import Harmonic
    from fem.meridian_solid.solid import Solid, Strip

LEVELS = (1, 2, 3)
"""The routine three meshes, coarsest first."""


@dataclass(frozen=True)
class MeridianSolution:
    forces: ShellForces
    cells: int
    unknowns: int


def solve(
    model: ShellModel, cases: Sequence[ShellCase], s: Array, level: int, highest_harmonic: int = 16
) -> MeridianSolution:
    """Forces at the stations s, and at those of a wall's zones. Each level halves the cells along the meridian."""
    from fem.meridian_solid.forces import System, gathering_forces
    from fem.meridian_solid.inertia import Inertia
    from fem.meridian_solid.solid import Solid

    harmonics = harmonics_of(cases, highest_harmonic)
    system = System(Solid(model, level, axisymmetric=harmonics == (0,) and not model.columns))
    solution = _recovered(system.solid, {n: system.solve(cases, n) for n in harmonics}, s)

    def modal_forces(_: int, weights: ShellCase, n: int) -> ModalForces:
        frequencies, solved = Inertia(system, weights, moves_around=n > 0).shaken(n)
        return ModalForces(frequencies, _recovered(system.solid, {n: solved}, s).forces)

    forces = with_local_forces(model, [case.points for case in cases], solution.forces)
    forces = with_modal_forces(forces, cases, modal_forces)
    if model.columns:
        forces = on_columns(model, forces, gathering_forces(system.solid, forces.s[0]))
    return replace(solution, forces=forces)


def solve_cracks(model: ShellModel, s: Array, level: int) -> MeridianSolution:
    """With a case for a unit stress released at each node of `domemodel.shell.cracks`."""
    from fem.meridian_solid.forces import System
    from fem.meridian_solid.solid import Solid

    system = System(Solid(model, level, axisymmetric=True))
    loads = system.solid.crack_loads()
    return _recovered(system.solid, {0: system.solve([ShellCase("crack")] * loads.shape[-1], 0, loads)}, s)


def _recovered(solid: "Solid", solved: Mapping[int, "Harmonic"], s: Array) -> MeridianSolution:
    from fem.meridian_solid.forces import edge_results, strip_fields

    def forces_of(strip: "Strip", s: Array, edge: Array) -> ShellForces:
        fields = np.stack([strip_fields(solid, strip, harmonic, s) for harmonic in solved.values()], axis=1)
        return ShellForces(s[None], tuple(solved), fields[None], edge[None])

    edge = np.stack([edge_results(solid, harmonic) for harmonic in solved.values()], axis=1)
    forces = forces_of(solid.shell, np.asarray(s, float).ravel(), edge)
    if solid.wall:
        forces = replace(forces, wall=forces_of(solid.wall, stations(solid.wall.model.as_batch(), FINE)[0], 0 * edge))
    return MeridianSolution(forces, len(solid.mesh.quads), len(solid.rz) * solid.components)


def vtu(model: ShellModel, cases: Sequence[ShellCase], forces: ShellForces | None = None) -> bytes:
    """The mid-surface with each case's forces and displacements, for ParaView. It solves unless given the forces."""
    forces = forces or solve(model, cases, graded_cuts(model, 2), 2).forces
    return forces_vtu(model, [case.name for case in cases], forces, max(72, 8 * forces.bays))
