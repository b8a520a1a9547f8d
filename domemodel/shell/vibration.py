"""The natural modes of a shell, as both paths return them."""

from typing import Self

import numpy as np

from domemodel.arrays import Array
from domemodel.results import Record
from domemodel.shell.model import ShellModel

MODES = 6
"""How many of the lowest are reported."""


def mode_stations(model: ShellModel) -> Array:
    """Where a shape is given: evenly along the meridian of a dome or a wall."""
    return model.meridian.top + (model.meridian.edge - model.meridian.top) * np.linspace(0, 1, 61)


class ShellMode(Record):
    frequency: float
    """In Hz."""
    harmonic: int
    """The waves around the dome. A mode with any stands for a pair, one turned from the other."""
    r: list[float]
    z: list[float]
    """Of 61 even stations from the top to the edge, and then as many down any wall."""
    u_r: list[float]
    u_z: list[float]
    """Amplitudes of cos nθ there. The greatest is 1."""

    @classmethod
    def scaled(cls, model: ShellModel, frequency: float, harmonic: int, u_r: Array, u_z: Array) -> Self:
        sizes = np.hypot(u_r, u_z)
        scale = np.copysign(sizes.max() or 1.0, (u_r + u_z)[sizes.argmax()])
        u_r, u_z = ((part / scale).round(6) + 0.0 for part in (u_r, u_z))
        parts = [(part.meridian, mode_stations(part)) for part in (model, model.wall_model()) if part]
        r, z = np.hstack([np.vstack([meridian.r(s) + 0 * s, meridian.z(s)]) for meridian, s in parts]).round(6).tolist()
        return cls(frequency=frequency, harmonic=harmonic, r=r, z=z, u_r=u_r.tolist(), u_z=u_z.tolist())
