"""The membrane state under the pressure p·sin φ·cos θ. It is statically determinate."""

from collections.abc import Callable

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.geometry import Meridian
from domemodel.shell.model import ShellModel

Resultants = Callable[[Meridian, Array], tuple[Array, Array]]
"""The horizontal force of a unit p above each station and its moment about that level, both divided by π."""


def _forces(meridian: Meridian, s: Array, resultants: Resultants) -> tuple[Array, Array, Array]:
    force, moment = resultants(meridian, s)
    r, angle = meridian.r(s), meridian.angle(s)
    N_phi = -moment / (r**2 * np.sin(angle))
    N_theta = -meridian.hoop_radius(s) * (np.sin(angle) + meridian.curvature * N_phi)
    return N_phi, N_theta, N_phi * np.cos(angle) + force / r


def _from_edge(values: Array, s: Array) -> Array:
    """The integral from the edge to each station, by the trapezoidal rule."""
    steps = np.diff(s) * (values[:, 1:] + values[:, :-1]) / 2
    return np.pad(-np.cumsum(steps[:, ::-1], axis=1)[:, ::-1], ((0, 0), (0, 1)))


def wind_fields(model: ShellModel, s: Array, resultants: Resultants) -> dict[str, Array]:
    """One solution, for a unit p. Displacements come from integrating the strains up from the edge."""
    meridian, poisson, stretch = model.meridian, model.poisson, model.E * model.thickness
    r, angle = meridian.r(s), meridian.angle(s)
    sin, cos = np.sin(angle), np.cos(angle)
    N_phi, N_theta, shear = _forces(meridian, s, resultants)
    along, around = (N_phi - poisson * N_theta) / stretch, (N_theta - poisson * N_phi) / stretch
    distortion = 2 * (1 + poisson) * shear / stretch
    (up_phi, up_theta, _), (down_phi, down_theta, _) = (
        _forces(meridian, s * (1 + step), resultants) for step in (-1e-5, 1e-5)
    )
    around_slope = (down_theta - up_theta - poisson * (down_phi - up_phi)) / (2e-5 * s * stretch)
    # The part of the rotation that a tilt of the whole dome leaves unchanged.
    roll = (r * around_slope - along * cos - distortion) / sin
    tilt = _from_edge((roll * cos - along * sin) / np.maximum(r, model.thickness), s)
    u_theta = _from_edge(distortion + around * cos - tilt * sin, s)
    named = {
        "N_phi": N_phi,
        "N_theta": N_theta,
        "N_phi_theta": shear,
        "u_r": r * around - u_theta,
        "u_z": r * tilt,
        "u_theta": u_theta,
        "rotation": roll + tilt,
    }
    return {name: values[:, None] for name, values in named.items()}
