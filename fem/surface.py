"""A dome's surfaces as grids in space, for pictures and for ParaView."""

from collections.abc import Sequence

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.forces import FIELDS, ShellForces
from domemodel.shell.model import ShellModel
from meshes.modelling import vtu_bytes


def revolve(r: Array, z: Array, theta: Array) -> Array:
    """A meridian's points (r, z) turned to each angle θ, as (angles, points, 3)."""
    x, y = np.outer(np.cos(theta), r), np.outer(np.sin(theta), r)
    return np.stack([x, y, np.broadcast_to(z, x.shape)], axis=-1)


def forces_vtu(model: ShellModel, names: Sequence[str], forces: ShellForces, around: int = 72) -> bytes:
    """The mid-surface with the Fourier series of the forces summed at `around` angles, as a file for ParaView."""
    theta = np.linspace(0, 2 * np.pi, around, endpoint=False)
    return maps_vtu(model, names, theta, forces.s[0], forces.around(theta)[0][0])


def maps_vtu(model: ShellModel, names: Sequence[str], theta: Array, s: Array, maps: Array) -> bytes:
    """A file for ParaView, in kN/m, kNm/m and m. `maps` is (cases, angles, FIELDS, stations). x points to θ = 0."""
    cos, sin = np.cos(theta)[:, None], np.sin(theta)[:, None]
    data: dict[str, Array] = {}
    for name, fields in zip(names, maps, strict=True):
        label = "".join(letter if letter.isascii() and letter.isalnum() else "_" for letter in name)
        while f"{label} Q" in data:
            label += "_"
        values = dict(zip(FIELDS, fields.swapaxes(0, 1), strict=True))
        data |= {f"{label} {key}": value.ravel() / 1e3 for key, value in values.items() if key[0] in "NMQ"}
        out, sideways = values["u_r"], values["u_theta"]
        displacement = np.stack([out * cos - sideways * sin, out * sin + sideways * cos, values["u_z"]], axis=-1)
        data[f"{label} displacement"] = displacement.reshape(-1, 3)
    grid = np.arange(len(theta) * len(s)).reshape(-1, len(s))
    beside = np.roll(grid, -1, axis=0)
    quads = np.stack([grid[:, :-1], grid[:, 1:], beside[:, 1:], beside[:, :-1]], axis=-1).reshape(-1, 4)
    points = revolve(model.meridian.r(s), model.meridian.z(s), theta).reshape(-1, 3)
    return vtu_bytes(points, quads, {key: value.astype(np.float32) for key, value in data.items()})
