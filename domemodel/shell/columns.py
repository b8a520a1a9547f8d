"""A ring on columns, as a ring on an even support plus the effect of gathering its reaction on the columns' heads.

The gathered reaction, less the even one, is a load in balance whose harmonics are the multiples of the column count.
Each path solves it for a unit reaction, with the ring free of any support.
"""

from dataclasses import replace

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.forces import EDGE, ShellForces
from domemodel.shell.model import ShellModel

TERMS = 10
_REACTION = EDGE.index("reaction_z")


def gathering_loads(model: ShellModel) -> dict[int, float]:
    """By harmonic: the upward load under the ring, for one radian, when the even reaction is 1 on each metre."""
    assert model.columns
    count, radius = model.columns.count, model.meridian.base_radius
    covered = count * model.columns.width / (2 * np.pi * radius)
    return {term * count: 2 * radius * float(np.sinc(term * covered)) for term in range(1, TERMS + 1)}


def on_columns(model: ShellModel, even: ShellForces, unit: ShellForces) -> ShellForces:
    """`unit` has one case, with the harmonics of `gathering_loads`.

    Where a case's reaction varies around the dome, every column is taken to gather its greatest.
    """
    assert model.columns
    reaction = even.around(even.angles())[1][..., _REACTION].max(axis=2)
    harmonics = tuple(dict.fromkeys(even.harmonics + unit.harmonics))

    def summed(own: Array, gathered: Array) -> Array:
        total = np.zeros((*own.shape[:2], len(harmonics), *own.shape[3:]))
        total[:, :, : own.shape[2]] = own
        total[:, :, list(map(harmonics.index, unit.harmonics))] += (
            reaction.reshape(*reaction.shape, *[1] * (own.ndim - 2)) * gathered
        )
        return total

    edge = unit.edge * np.array([not name.startswith("reaction") for name in EDGE])
    fields, edge = summed(even.fields, unit.fields), summed(even.edge, edge)
    return replace(even, harmonics=harmonics, fields=fields, edge=edge, bays=model.columns.count)


def ring_shear(model: ShellModel, reaction: Array) -> Array:
    """Beside a column, from the reaction on each metre: half of what the column carries."""
    assert model.columns
    return reaction * np.pi * model.meridian.base_radius / model.columns.count
