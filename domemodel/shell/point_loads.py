"""A point load on a shell, in two parts.

Its force is spread into a wide, smooth heap, which both paths solve like any other load. What is left, the patch less
the heap, is in balance and dies away close by. It is solved on a shallow shell without edges by Fourier's transform,
as Reissner (1946) did for a sphere, and added to the forces of either path.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from domemodel.arrays import Array
from domemodel.loads.arrangement import PointForce
from domemodel.shell.forces import FIELDS, ShellForces
from domemodel.shell.geometry import Meridian, Size
from domemodel.shell.model import ShellModel

_GAUSS = np.polynomial.legendre.leggauss(60)
_DIRECTIONS = (np.arange(24) + 0.5) * np.pi / 48


def _spread(meridian: Meridian, point: PointForce) -> Size:
    """The standard deviation of the heap. Sixteen harmonics and the series along the meridian resolve it."""
    return np.maximum((meridian.edge - meridian.top) / 12, point.radius / 5.5)


def heap(meridian: Meridian, point: PointForce, s: Array, theta: Array) -> Array:
    """The downward load on a m² of surface. It is a bell in the distance from the load, and adds up to its force."""
    centre, spread = meridian.arc_at(point.radius), _spread(meridian, point)

    def squares(s: Array) -> tuple[Array, Array]:
        """Over the square of the spread: the distance² along the meridian, and the factor on 2·(1 − cos θ)."""
        along = (meridian.r(s) - point.radius) ** 2 + (meridian.z(s) - meridian.z(centre)) ** 2
        return along / spread**2, meridian.r(s) * point.radius / spread**2

    from scipy.special import i0e

    half = (meridian.edge - meridian.top) / 2
    nodes = meridian.top + half * (_GAUSS[0] + 1)
    along, around = squares(nodes)
    rings = 2 * np.pi * meridian.r(nodes) * np.exp(-along / 2) * i0e(around)
    total = (half * _GAUSS[1] * rings).sum(axis=-1, keepdims=np.ndim(half) > 0)
    along, around = squares(s)
    return point.force / total * np.exp(-along / 2 - around * (1 - np.cos(theta)))


def _local_fields(model: ShellModel, point: PointForce, s: Array) -> dict[str, Array]:
    """On the load's meridian, at the stations (designs, stations) of a batch. The nearest stands under the load."""
    from scipy.special import j1

    meridian, poisson = model.meridian, model.poisson
    centre = meridian.arc_at(point.radius) + 0 * model.thickness
    thickness, angle, spread = model.thickness_at(centre), meridian.angle(centre), _spread(meridian, point)
    nearest = np.abs(s - centre).argmin(axis=1)[:, None]
    distance = np.where(np.arange(s.shape[1]) == nearest, 0.0, np.abs(s - centre))
    # The load spreads at 45° to the mid-surface.
    patch, bending = (point.width + thickness) / 2, model.E * thickness**3 / (12 * (1 - poisson**2))
    steps = np.linspace(np.log(0.05 / spread), np.log(40 / patch), 400, axis=1)
    waves, along, around = np.exp(steps), np.cos(_DIRECTIONS) ** 2, np.sin(_DIRECTIONS) ** 2
    patch3, spread3, bending3, stretch3 = (size[..., None] for size in (patch, spread, bending, model.E * thickness))
    curvature = along / meridian.hoop_radius(centre)[..., None] + around * meridian.curvature_at(centre)[..., None]
    pressure = 2 * j1(waves * patch3) / (waves * patch3) - np.exp(-((waves * spread3) ** 2) / 2)
    weights = (
        point.force * np.cos(angle)[..., None] * waves**2 * (steps[:, 1:2] - steps[:, :1]) / (2 * np.pi * len(along))
    )
    inward = weights * pressure / (bending3 * waves**4 + stretch3 * curvature**2)
    by_wave = {
        "N_phi": -stretch3 * curvature * around * inward,
        "N_theta": -stretch3 * curvature * along * inward,
        "M_phi": bending3 * waves**2 * (along + poisson * around) * inward,
        "M_theta": bending3 * waves**2 * (around + poisson * along) * inward,
        "u_z": -np.cos(angle)[..., None] * inward,
        "u_r": -np.sin(angle)[..., None] * inward,
    }
    stacked = np.stack(list(by_wave.values()), axis=1).reshape(len(s), len(by_wave), -1)
    values, wave_along = np.zeros((len(by_wave), *s.shape)), (waves * np.sqrt(along)).reshape(len(s), -1)
    for design, near in enumerate(distance < 4 * spread):
        phases = np.outer(wave_along[design], distance[design, near])
        # Waves too short for the steps between them are faded out: they cancel at that distance.
        values[:, design, near] = stacked[design] @ (np.cos(phases) * np.exp(-((phases / 40) ** 4)))
    named = dict(zip(by_wave, values, strict=True))
    named["Q"] = -point.force / (2 * np.pi * patch) * (distance == 0)
    # The part of the load that runs down the slope pushes the shell below the patch, and pulls that above it.
    ahead = np.arange(s.shape[1]) - nearest
    named["N_phi"] += point.force * np.sin(angle) * (3 + poisson) / (4 * np.pi * patch) * -ahead * (np.abs(ahead) == 1)
    return named


def with_local_forces(model: ShellModel, points: Sequence[Sequence[PointForce]], forces: ShellForces) -> ShellForces:
    """`points` are those of each case. The local forces act on every meridian, since the load may stand on any."""
    if not any(points):
        return forces
    fields, batch = forces.fields.copy(), model.as_batch()
    for case, own in enumerate(points):
        for point in own:
            for name, values in _local_fields(batch, point, forces.s).items():
                fields[:, case, forces.harmonics.index(0), FIELDS.index(name)] += values
    return replace(forces, fields=fields)
