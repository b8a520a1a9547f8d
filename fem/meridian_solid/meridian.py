"""The routine check of a shell: its meridian section as a solid, one Fourier harmonic at a time.

Importing this module loads neither gmsh nor SfePy. Call its functions in a worker process.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.forces import EDGE, FIELDS, ShellForces
from domemodel.shell.model import ShellModel
from fem.surface import forces_vtu
from meshes.meridian import graded_cuts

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
    """Forces at the stations s. Each level halves the cells along the meridian."""
    from fem.meridian_solid.forces import System, recover
    from fem.meridian_solid.solid import Solid

    s = np.asarray(s, float).ravel()
    loaded = [case.harmonics(highest_harmonic) for case in cases]
    harmonics = tuple(sorted(set().union(*loaded)))
    solid = Solid(model, level, axisymmetric=harmonics == (0,))
    system = System(solid)
    fields = np.zeros((1, len(cases), len(harmonics), len(FIELDS), len(s)))
    edge = np.zeros((1, len(cases), len(harmonics), len(EDGE)))
    for place, n in enumerate(harmonics):
        fields[0, :, place], edge[0, :, place] = recover(solid, cases, n, system.displacements(cases, n), s)
    return MeridianSolution(
        ShellForces(s[None], harmonics, fields, edge), len(solid.mesh.quads), len(solid.rz) * solid.components
    )


def vtu(model: ShellModel, cases: Sequence[ShellCase], forces: ShellForces | None = None) -> bytes:
    """The mid-surface with each case's forces and displacements, for ParaView. It solves unless given the forces."""
    forces = forces or solve(model, cases, graded_cuts(model, 2), 2).forces
    return forces_vtu(model, [case.name for case in cases], forces)
