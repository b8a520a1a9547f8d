"""Membrane states under loads that are the same all round."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from closedform.shell.basis import Named
from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.geometry import Cone, Meridian, Sphere
from domemodel.shell.model import ShellModel

NEAR_AXIS = 1e-9
"""Stations on the axis are moved this share of the meridian's length away from it, to take limits."""


class Loads(NamedTuple):
    """Each has the shape (shells, cases, 1)."""

    surface: Array
    projected: Array
    pressure: Array
    rim: Array


class State(NamedTuple):
    """The last three are multiplied by E·t. `slide` is the displacement along the meridian divided by sin φ."""

    N_phi: Array
    N_theta: Array
    slide: Array
    rotation: Array
    rotation_slope: Array


def _sphere(meridian: Meridian, s: Array, loads: Loads, poisson: float) -> State:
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


def _cone(meridian: Meridian, s: Array, loads: Loads, poisson: float) -> State:
    g, p, pressure, rim = loads
    angle, s = meridian.edge_angle[:, None], s[:, None]
    sin, cos = np.sin(angle), np.cos(angle)
    down, cot = g + p * cos, cos / sin
    hoop = -cot * (down * cos + pressure)
    thrust = (hoop - down * sin) / 2
    top = s[..., :1] if meridian.opening_radius else 0.0
    hole = -top * (rim / sin + thrust * top)
    turn = (2 + poisson) * hoop - (1 + 2 * poisson) * thrust
    return State(
        thrust * s + hole / s,
        hoop * s,
        ((thrust - poisson * hoop) * s**2 / 2 + hole * np.log(s)) / sin,
        cot * (turn * s - hole / s),
        cot * (turn + hole / s**2),
    )


STATES: dict[type[Meridian], Callable[[Meridian, Array, Loads, float], State]] = {Sphere: _sphere, Cone: _cone}


def membrane_fields(model: ShellModel, cases: Sequence[ShellCase], s: Array, with_moments: bool) -> Named:
    """One solution for each case. The membrane's own change of curvature gives a small moment."""
    meridian, poisson = model.meridian, model.poisson

    def column(name: str) -> Array:
        return np.array([getattr(case, name) for case in cases])[None, :, None]

    weight = column("self_weight") * model.unit_weight * model.thickness[:, None]
    loads = Loads(weight + column("surface"), column("projected"), column("pressure"), column("opening_edge"))
    state = STATES[type(meridian)](meridian, s, loads, poisson)
    stretch, strain = (model.E * model.thickness)[:, None], column("strain")
    r, cos = meridian.r(s)[:, None], np.cos(meridian.angle(s))[:, None]
    hoop_strain = (state.N_theta - poisson * state.N_phi) / stretch
    named = {
        "N_phi": state.N_phi,
        "N_theta": state.N_theta,
        "u_r": r * (hoop_strain + strain),
        "u_z": meridian.hoop_radius(s)[:, None] * cos * hoop_strain
        - state.slide / stretch
        + strain * meridian.z(s)[:, None],
        "rotation": state.rotation / stretch,
    }
    if with_moments:
        scale, around = model.bending_stiffness[:, None] / stretch, state.rotation * cos / r
        named["M_phi"] = scale * (state.rotation_slope + poisson * around)
        named["M_theta"] = scale * (around + poisson * state.rotation_slope)
    return named
