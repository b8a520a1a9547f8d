"""Membrane states under loads that are the same all round."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from closedform.shell.basis import Named
from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.geometry import Meridian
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


MembraneState = Callable[[Meridian, Array, Loads, float], State]


def membrane_fields(
    model: ShellModel, cases: Sequence[ShellCase], s: Array, state_of: MembraneState, with_moments: bool
) -> Named:
    """One solution for each case. The membrane's own change of curvature gives a small moment."""
    meridian, poisson = model.meridian, model.poisson

    def column(name: str) -> Array:
        return np.hstack(np.broadcast_arrays(*(np.reshape(getattr(case, name), (-1, 1)) for case in cases)))[..., None]

    weight = column("self_weight") * model.unit_weight * model.thickness[:, None]
    loads = Loads(weight + column("surface"), column("projected"), column("pressure"), column("opening_edge"))
    state = state_of(meridian, s, loads, poisson)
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
    if column("gradient").any():  # Held from curling, the shell has the same moment everywhere and does not move.
        held = (1 + poisson) * (model.bending_stiffness / model.thickness)[:, None] * column("gradient")
        named |= {name: named.get(name, 0.0) + held for name in ("M_phi", "M_theta")}
    return named
