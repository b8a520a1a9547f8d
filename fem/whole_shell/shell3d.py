"""A second opinion: the whole dome in flat shell cells, on a ring of beams.

It shares neither element nor theory with the meridian solid, and takes each load as it lies, without a series.
Importing this module loads neither gmsh nor SfePy. Call its functions in a worker process.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.shell.case import ShellCase, harmonics_of
from domemodel.shell.forces import EDGE, FIELDS, SINE_TERMS, ShellForces
from domemodel.shell.model import ShellModel
from domemodel.shell.point_loads import with_local_forces
from fem.surface import maps_vtu

LEVELS = (1, 2, 3)
"""64, 128 and 256 cells around the dome."""


@dataclass(frozen=True)
class ShellSolution:
    forces: ShellForces
    """As a series, to set beside the other solvers."""
    cells: int
    unknowns: int
    theta: Array
    maps: Array
    """(cases, angles, FIELDS, stations): the values at each angle of the mesh, with every wave in them."""


def solve(
    model: ShellModel, cases: Sequence[ShellCase], s: Array, level: int = 3, highest_harmonic: int = 16
) -> ShellSolution:
    """Forces at the stations s. Each level halves the cells both ways.

    The loads are read through `traction` alone, so `maps` holds for any pattern, symmetric or not.
    """
    from scipy.interpolate import CubicSpline

    from fem.whole_shell.cyclic import Dome
    from fem.whole_shell.cyclic_forces import waves

    if any(case.sway or case.gradient for case in cases):
        raise InputError(
            'The three-dimensional model takes no earthquake or temperature gradient. Use the method "fe".'
        )
    s, dome = np.asarray(s, float).ravel(), Dome(model, level)
    fields, edge = waves(dome, cases)
    fields = CubicSpline(dome.s, fields, axis=-1)(s)
    harmonics = harmonics_of(cases, highest_harmonic)
    series = _amplitudes(fields, FIELDS, harmonics), _amplitudes(edge[..., None], EDGE, harmonics)[..., 0]
    return ShellSolution(
        with_local_forces(model, [case.points for case in cases], ShellForces(s[None], harmonics, *series)),
        len(dome.mesh.quads),
        6 * len(dome.mesh.points),
        dome.step * np.arange(dome.around),
        np.fft.irfft(fields, axis=1) * dome.around,
    )


def _amplitudes(waves: Array, names: tuple[str, ...], harmonics: tuple[int, ...]) -> Array:
    """Of cos nθ, or of sin nθ for the quantities that vary so. A wave too short for the mesh has none."""
    sine = np.array([name in SINE_TERMS for name in names])[:, None]
    highest, orders = waves.shape[1] - 1, np.array(harmonics)
    scale = np.where(orders == 0, 1, np.where(orders < 0, 2j, 2)) * (np.abs(orders) < highest)
    chosen = waves[:, np.minimum(np.abs(orders), highest)] * scale[:, None, None]
    return np.where(sine, -chosen.imag, chosen.real)[None]


def vtu(model: ShellModel, cases: Sequence[ShellCase], solution: ShellSolution) -> bytes:
    """The mid-surface with each case's forces and displacements, for ParaView."""
    every = max(len(solution.theta) // 128, 1)
    names = [case.name for case in cases]
    return maps_vtu(model, names, solution.theta[::every], solution.forces.s[0], solution.maps[:, ::every])
