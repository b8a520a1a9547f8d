"""Shell forces of the three-dimensional model, as complex waves around the dome.

Forces on a row of nodes come from the equilibrium of the cells above it, and hoop forces from those and the stretch
of the chords between the nodes.
"""

from collections.abc import Sequence

import numpy as np
from scipy.interpolate import CubicSpline

from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.forces import EDGE, FIELDS
from fem.meridian_solid.forces import ON_AXIS
from fem.whole_shell.cyclic import Dome
from meshes.meridian import apex_zone


def waves(dome: Dome, cases: Sequence[ShellCase]) -> tuple[Array, Array]:
    """Solves the dome. Returns its forces (cases, waves, FIELDS, rows) and edge results (cases, waves, EDGE)."""
    model, meridian = dome.model, dome.model.meridian
    moved, cut, reaction = dome.solve(cases)
    u_r, u_theta, u_z, about_r, about_theta, about_z = moved[:, : len(dome.s)].transpose(2, 3, 0, 1)
    f_r, f_theta, f_z, m_r, m_theta, m_z = cut.transpose(2, 3, 0, 1) / (dome.r * dome.step)
    sin, cos = np.sin(meridian.angle(dome.s)), np.cos(meridian.angle(dome.s))
    half = np.angle(dome.phases)[:, None] / 2

    def stretch(outward: Array, sideways: Array) -> Array:
        return (outward * np.cos(half) + 1j * sideways * np.sin(half) / np.tan(dome.step / 2)) / dome.r

    strain = stretch(u_r, u_theta)
    strain[:, 0] -= np.array([case.strain for case in cases])[:, None]
    bending = stretch(about_theta * cos, about_z * sin - about_r * cos)
    N_phi, M_phi = f_r * cos - f_z * sin, -m_theta
    fields = {
        "N_phi": N_phi,
        "N_theta": model.E * model.thickness * strain + model.poisson * N_phi,
        "N_phi_theta": f_theta,
        "M_phi": M_phi,
        "M_theta": -model.E * model.thickness**3 / 12 * bending + model.poisson * M_phi,
        "M_phi_theta": m_r * cos - m_z * sin,
        "Q": f_r * sin + f_z * cos,
        "u_r": u_r,
        "u_z": u_z,
        "u_theta": u_theta,
        "rotation": -about_theta,
    }
    held = reaction.transpose(1, 2, 0) / (meridian.base_radius * dome.step)
    edge = {"reaction_r": held[0], "reaction_theta": held[1], "reaction_z": held[2]}
    if model.support == "fixed":
        edge["reaction_moment"] = M_phi[..., -1]
    if dome.beam:
        to_middle = np.exp(1j * half)[..., None]
        inside = dome.beam.forces @ np.concatenate([moved[:, -1] / to_middle, moved[:, -1] * to_middle], axis=1)
        inside += dome.beam.relief @ cut[:, -1]
        _, tension, _, sagging, torque, plan = inside.transpose(1, 2, 0)
        edge |= {"ring_force": tension, "ring_moment": sagging, "ring_moment_plan": plan, "ring_torsion": -torque}
    stacked = np.stack([fields[name] for name in FIELDS], axis=2)
    if not meridian.opening_radius:
        _bridge_crown(dome.s, stacked)
    if tip := apex_zone(model):
        _level_tip(dome.s, stacked, tip)
    return stacked, np.stack([edge.get(name, 0 * held[0]) for name in EDGE], axis=2)


def _bridge_crown(s: Array, fields: Array) -> None:
    """The pinhole's own forces mean nothing. The crown gets what the next rows point to, where an axis allows it."""
    crown = CubicSpline(s[1:4], fields[..., 1:4], axis=-1)(0.0)
    fields[..., 0] = crown * [np.isin(FIELDS, ON_AXIS.get(n, ())) for n in range(fields.shape[1])]


def _level_tip(s: Array, fields: Array, tip: float) -> None:
    """In the solid tip of a cone, shell forces of two waves or more are singular. They keep their values beside it."""
    first, forces = int(np.searchsorted(s, tip)), slice(0, FIELDS.index("u_r"))
    fields[:, 2:, forces, :first] = fields[:, 2:, forces, first, None]
