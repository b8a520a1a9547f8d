"""The natural modes of the meridian solid, with its consistent mass.

Importing this module loads neither gmsh nor SfePy. Call its functions in a worker process.
"""

from collections.abc import Mapping

import numpy as np

from domemodel.shell.case import ShellCase
from domemodel.shell.model import ShellModel
from domemodel.shell.vibration import ShellMode, mode_stations


def natural_modes(model: ShellModel, weights: ShellCase, counts: Mapping[int, int], level: int = 1) -> list[ShellMode]:
    """So many of the lowest modes of each of these harmonics, the lowest first. Twisting about the axis is left out."""
    from fem.meridian_solid.forces import System
    from fem.meridian_solid.inertia import Inertia
    from fem.meridian_solid.solid import Solid

    longest = 2 * float(model.decay_length((model.meridian.top + model.meridian.edge) / 2))
    system = System(Solid(model, level, axisymmetric=False, longest=longest))
    solid, modes = system.solid, []
    masses = {moves_around: Inertia(system, weights, moves_around) for moves_around in {n > 0 for n in counts}}
    for n, count in counts.items():
        frequencies, vectors = masses[n > 0].modes(n, count)
        for frequency, vector in zip(frequencies, vectors.T, strict=True):
            shape = []
            for strip in filter(None, (solid.shell, solid.wall)):
                along, moved = solid.space.nodes[strip.grid[:, 0], 0], vector.reshape(-1, 3)[strip.grid[:, [0, -1]]]
                shape.append([np.interp(mode_stations(strip.model), along, u) for u in moved.mean(axis=1).T[:2]])
            modes.append(ShellMode.scaled(model, frequency, n, *np.hstack(shape)))
    return sorted(modes, key=lambda mode: mode.frequency)
