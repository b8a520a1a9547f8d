"""Edge disturbances: bending solutions without load, which die away from the support or from the opening's rim.

Each is found as one complex function. Its real and imaginary parts are two independent solutions.
"""

from collections.abc import Callable

import numpy as np

from closedform.shell.basis import Named
from domemodel.arrays import Array
from domemodel.shell.model import ShellModel

Disturbance = Callable[[ShellModel, Array, bool], Named]
"""From the model, the stations and whether it starts at the rim, to a pair of solutions."""


def _parts(**named: Array) -> Named:
    return {name: values.view(float).reshape(*values.shape, 2).swapaxes(1, 2) for name, values in named.items()}


def geckeler(model: ShellModel, s: Array, at_rim: bool) -> Named:
    """Geckeler's damped wave: only the highest derivative of each quantity is kept."""
    meridian, stretch = model.meridian, model.E * model.thickness
    start = s[:, :1] if at_rim else s[:, -1:]
    rate = (-1 - 1j if at_rim else 1 + 1j) / model.decay_length(start)
    Q, angle, reach = np.exp(rate * (s - start)), meridian.angle(s), meridian.hoop_radius(start) * rate
    if not meridian.opening_radius:
        # The forces hold cot φ, which has no bound at a closed crown. There the wave is taken to have died away.
        Q = Q * (s > np.minimum(model.decay_length(start), start / 4))
    rotation = reach**2 / stretch * Q
    M_phi = model.bending_stiffness * rate * rotation
    outward = meridian.hoop_radius(s) * reach / stretch * Q
    return _parts(
        Q=Q,
        N_phi=Q / np.tan(angle),
        N_theta=reach * Q,
        M_phi=M_phi,
        M_theta=model.poisson * M_phi,
        u_r=outward * np.sin(angle),
        u_z=outward * np.cos(angle),
        rotation=rotation,
    )


def complete_wave(
    model: ShellModel, s: Array, Q: Array, N_theta: Array, slide: Array, rotation: Array, rotation_slope: Array
) -> Named:
    """The other fields by equilibrium and Hooke's law. `slide` is as in the membrane state."""
    meridian, poisson, stretch = model.meridian, model.poisson, model.E * model.thickness
    r, hoop_radius, cos = meridian.r(s), meridian.hoop_radius(s), np.cos(meridian.angle(s))
    N_phi, around = Q * (cos * hoop_radius / r), rotation * (cos / r)
    hoop_strain = (N_theta - poisson * N_phi) / stretch
    return _parts(
        Q=Q,
        N_phi=N_phi,
        N_theta=N_theta,
        rotation=rotation,
        M_phi=model.bending_stiffness * (rotation_slope + poisson * around),
        M_theta=model.bending_stiffness * (around + poisson * rotation_slope),
        u_r=r * hoop_strain,
        u_z=hoop_radius * cos * hoop_strain - slide / stretch,
    )
