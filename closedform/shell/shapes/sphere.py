"""The closed forms of a sphere."""

import numpy as np

from closedform.shell.basis import Named
from closedform.shell.cylinder import cylinder_pair
from closedform.shell.edge import complete_wave
from closedform.shell.membrane import Loads, State
from domemodel.arrays import Array
from domemodel.shell.geometry import Meridian
from domemodel.shell.model import ShellModel


def membrane_state(meridian: Meridian, s: Array, loads: Loads, poisson: float) -> State:
    g, p, pressure, rim = loads
    radius, angle = (1 / meridian.curvature)[:, None], meridian.angle(s)[:, None]
    sin, cos = np.sin(angle), np.cos(angle)
    N_phi = -radius * (g / (1 + cos) + (p + pressure) / 2)
    slide = radius * (g * (np.log(1 + cos) - 1 / (1 + cos)) + p * cos)
    if meridian.opening_radius:
        top = sin[..., :1]
        hole = -rim * top - N_phi[..., :1] * top**2
        N_phi = N_phi + hole / sin**2
        slide = slide + hole * (np.log(sin / (1 + cos)) - cos / sin**2)
    return State(
        N_phi,
        -radius * ((g + p * cos) * cos + pressure) - N_phi,
        (1 + poisson) * radius * slide,
        radius * sin * ((2 + poisson) * g + (3 + poisson) * p * cos),
        (2 + poisson) * g * cos + (3 + poisson) * p * (cos**2 - sin**2),
    )


def bessel_wave(model: ShellModel, s: Array, at_rim: bool) -> Named:
    """Q = √(φ/sin φ)·Z₁(kφ), the uniform approximation to the Legendre functions of the exact solution."""
    meridian, poisson, stretch = model.meridian, model.poisson, model.E * model.thickness
    radius, angle = 1 / meridian.curvature, meridian.angle(s)
    sin = np.sin(angle)
    mu = np.sqrt(stretch * radius**2 / model.bending_stiffness - poisson**2)
    k = np.sqrt(1.25 + 1j * mu)
    zeroth, first = cylinder_pair(k * angle, not at_rim)
    envelope = np.sqrt(angle / sin)
    Q = envelope * first
    slope = envelope * k * zeroth - Q * (1 / angle + np.cos(angle) / sin) / 2
    turn = (poisson - 1j * mu) / stretch
    return complete_wave(model, s, Q, slope, -(1 + poisson) * radius / sin * Q, turn * Q, turn / radius * slope)


def wind_resultants(meridian: Meridian, s: Array) -> tuple[Array, Array]:
    radius, angle = 1 / meridian.curvature, meridian.angle(s)
    above = radius**2 * (2 * np.sin(angle / 2) ** 2) ** 2 * (2 + np.cos(angle)) / 3
    top = meridian.angle(meridian.top)
    force = radius**2 * (1 - np.cos(top)) ** 2 * (2 + np.cos(top)) / 3 - above
    return force, -force * radius * np.cos(angle)
