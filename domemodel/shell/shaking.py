"""A shell's response to an earthquake, from the responses of its modes. Each path finds those for itself."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from domemodel.arrays import Array
from domemodel.loads.spectrum import RIGID_FREQUENCY, GroundMotion, Spectrum, correlation
from domemodel.shell.case import ShellCase
from domemodel.shell.forces import EDGE, ShellForces

HIGHEST_FREQUENCY = 40.0
"""In Hz. From `RIGID_FREQUENCY` up to this, a mode passes from CQC to the static part, so that forces make no jump."""
GROUND_MOTIONS = {0: (0.0, 0.0, 1.0), 1: (1.0, -1.0, 0.0)}
"""By harmonic: u_r, u_theta and u_z of a unit movement of the ground, up or sideways."""


class ModalForces(NamedTuple):
    """Of one design in one harmonic, with the ground at 1 g."""

    frequencies: Array
    """Of every mode below `HIGHEST_FREQUENCY`."""
    forces: ShellForces
    """A case for the inertia of each mode, and a last one for that of the mass which they leave out."""


def _peak(responses: Array, frequencies: Array, spectrum: Spectrum, damping: float) -> Array:
    """By CQC, with the modes along the first axis. What follows the ground adds up first, and joins as one mode."""
    rigid = np.clip((frequencies - RIGID_FREQUENCY) / (HIGHEST_FREQUENCY - RIGID_FREQUENCY), 0, 1)
    flat, accelerations = responses.reshape(len(responses), -1), spectrum.at(1 / frequencies)
    static = (rigid * accelerations) @ flat[:-1] + spectrum.at(1 / HIGHEST_FREQUENCY) * flat[-1]
    swinging = (np.sqrt(1 - rigid**2) * accelerations)[:, None] * flat[:-1]
    squares = (swinging * (correlation(frequencies, damping) @ swinging)).sum(axis=0)
    return np.sqrt(np.maximum(squares, 0) + static**2).reshape(responses.shape[1:])


def _sizes(motion: GroundMotion, modes_of: Callable[[int], ModalForces]) -> list[Array]:
    """The greatest fields, edge results and wall's fields, under both components."""

    def parts(modal: ModalForces, spectrum: Spectrum) -> list[Array]:
        forces = modal.forces
        arrays = [forces.fields, forces.edge, *([forces.wall.fields] if forces.wall else [])]
        return [_peak(array[0, :, 0], modal.frequencies, spectrum, motion.damping) for array in arrays]

    sideways = modes_of(1)
    shears = np.subtract(
        *(sideways.forces.edge[0, :, 0, EDGE.index(name)] for name in ("reaction_theta", "reaction_r"))
    )
    shear = _peak(shears, sideways.frequencies, motion.horizontal, motion.damping)
    scale = motion.both_directions * max(motion.minimum_shear * abs(shears.sum()) / (shear or np.inf), 1.0)
    sizes = [scale * part for part in parts(sideways, motion.horizontal)]
    return list(map(np.hypot, sizes, parts(modes_of(0), motion.vertical))) if motion.vertical else sizes


def with_modal_forces(
    forces: ShellForces, cases: Sequence[ShellCase], solve: Callable[[int, ShellCase, int], ModalForces]
) -> ShellForces:
    """Harmonic 1 of each earthquake becomes the size of its response, which has no sign: around the dome it takes both.

    `solve` takes a design's row, the weights that move, and the harmonic.
    """
    shaken: dict[GroundMotion, list[int]] = {}
    for index, case in enumerate(cases):
        if case.earthquake:
            shaken.setdefault(case.earthquake, []).append(index)
    if not shaken:
        return forces
    arrays = [forces.fields.copy(), forces.edge.copy(), *([forces.wall.fields.copy()] if forces.wall else [])]
    for motion, own in shaken.items():
        weights = cases[own[0]].moving
        assert weights
        for design in range(len(forces.s)):
            sizes = _sizes(motion, partial(solve, design, weights))
            for array, size in zip(arrays, sizes, strict=True):
                array[design, own, forces.harmonics.index(1)] = size
    wall = replace(forces.wall, fields=arrays[2]) if forces.wall else None
    return replace(forces, fields=arrays[0], edge=arrays[1], wall=wall)
