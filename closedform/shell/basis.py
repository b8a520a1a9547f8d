"""A shell's solutions before it meets its support."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from domemodel.arrays import Array
from domemodel.compiling import compiler
from domemodel.shell.forces import FIELDS

INDEX = {name: index for index, name in enumerate(FIELDS)}
MOTIONS = [INDEX[name] for name in ("u_r", "u_theta", "u_z", "rotation")]
Named = Mapping[str, Array | float]
"""Fields by name, each (shells, solutions, stations). Those that are left out are zero."""


@dataclass(frozen=True)
class Basis:
    """One harmonic's solutions, all free of force at the opening's rim: one for each case, then four without load.

    The ring plays no part, so designs that differ only in their ring share a basis.
    """

    harmonic: int
    fields: Array
    """(shells, cases + 4, FIELDS, stations). The last station is the edge."""
    edge_forces: Array
    """(shells, cases + 4, 4): radial, hoop and vertical force and the moment on the shell's edge, as in MOTIONS."""
    cases: tuple[int, ...]
    """Which of the problem's cases the loaded solutions belong to."""
    rim_forces: Array | None = None
    """(shells, cases + 4, 4): a curb's force, moment, moment in plan and torque."""


def stack_fields(stations: Array, *groups: tuple[int, Named]) -> Array:
    """Groups of so many solutions as one array (shells, solutions, FIELDS, stations)."""
    fields, first = np.zeros((len(stations), sum(count for count, _ in groups), len(FIELDS), stations.shape[-1])), 0
    for count, named in groups:
        for name, values in named.items():
            fields[:, first : first + count, INDEX[name]] = values
        first += count
    return fields


@compiler()
def add_solutions(fields: Array, amounts: Array, solutions: Array, row_of: Array, first: int) -> None:
    """fields[d, c] += Σ amounts[d, k, c]·solutions[row_of[d], first + k]. Both hold each solution as one flat row.

    NumPy would copy the batch twice for this, and a search would spend a sixth of its time on fresh memory.
    """
    for design in range(len(fields)):
        for case in range(amounts.shape[2]):
            for k in range(amounts.shape[1]):
                amount, target = amounts[design, k, case], fields[design, case]
                source = solutions[row_of[design], first + k]
                for at in range(len(target) if amount else 0):
                    target[at] += amount * source[at]


def flat(fields: Array) -> Array:
    return fields.reshape(*fields.shape[:2], -1)


def section_forces(fields: Array, angle: Array, station: int) -> Array:
    """The forces on a cut, in the order of MOTIONS."""
    sin, cos = np.sin(angle[:, [station]]), np.cos(angle[:, [station]])
    N, S, Q, M = (fields[:, :, INDEX[name], station] for name in ("N_phi", "N_phi_theta", "Q", "M_phi"))
    return np.stack([N * cos + Q * sin, S, Q * cos - N * sin, M], axis=-1)
