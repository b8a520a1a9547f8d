"""Bases in closed form: a membrane state, edge disturbances and rigid motions."""

from collections.abc import Sequence

import numpy as np

from closedform.shell import edge
from closedform.shell.basis import INDEX, Basis, Named, add_solutions, flat, section_forces, stack_fields
from closedform.shell.membrane import NEAR_AXIS, membrane_fields
from closedform.shell.shapes import CLOSED_FORMS
from closedform.shell.wind import wind_fields
from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.model import ShellModel


def _bessel(model: ShellModel, s: Array, at_rim: bool) -> Named:
    return CLOSED_FORMS[type(model.meridian)].bessel_wave(model, s, at_rim)


DISTURBANCES: dict[str, edge.Disturbance | None] = {"bessel": _bessel, "geckeler": edge.geckeler, "membrane": None}


def uniform_basis(model: ShellModel, cases: Sequence[ShellCase], s: Array, method: str) -> Basis:
    """For the loads that are the same all round."""
    s = np.maximum(s, NEAR_AXIS * s[:, -1:])
    loaded = membrane_fields(
        model, cases, s, CLOSED_FORMS[type(model.meridian)].membrane_state, with_moments=method == "bessel"
    )
    rigid: list[Named] = [{"u_z": 1.0}, {"u_theta": model.meridian.r(s)[:, None]}]
    return _assemble(model, s, method, 0, loaded, rigid, tuple(range(len(cases))))


def wind_basis(model: ShellModel, cases: dict[int, ShellCase], s: Array, method: str) -> Basis:
    """For p·sin φ·cos θ. The disturbances are the axisymmetric ones, each varying as cos θ."""
    s = np.maximum(s, NEAR_AXIS * s[:, -1:])
    sizes = np.hstack([np.broadcast_to(case.wind_harmonic, (len(s), 1)) for case in cases.values()])
    r, z = model.meridian.r(s)[:, None], model.meridian.z(s)[:, None]
    rigid: list[Named] = [{"u_r": 1.0, "u_theta": -1.0}, {"u_r": -z, "u_theta": z, "u_z": r, "rotation": 1.0}]
    unit = wind_fields(model, s, CLOSED_FORMS[type(model.meridian)].wind_resultants)
    loaded = {name: values * sizes[..., None] for name, values in unit.items()}
    return _assemble(model, s, method, 1, loaded, rigid, tuple(cases))


def _assemble(
    model: ShellModel, s: Array, method: str, harmonic: int, loaded: Named, rigid: list[Named], cases: tuple[int, ...]
) -> Basis:
    disturbance, angle = DISTURBANCES[method], model.meridian.angle(s)
    waves = disturbance(model, s, False) if disturbance else {}
    fields = stack_fields(s, (len(cases), loaded), (2, waves), (1, rigid[0]), (1, rigid[1]))
    if disturbance and model.meridian.opening_radius:
        _free_the_rim(fields, stack_fields(s, (2, disturbance(model, s, True))), angle)
    if harmonic:
        # A disturbance has no horizontal resultant: in-plane shear balances its radial force.
        fields[:, :, INDEX["N_phi_theta"]] += fields[:, :, INDEX["Q"]] / np.sin(angle)[:, None]
    return Basis(harmonic, fields, section_forces(fields, angle, -1), cases)


def _free_the_rim(fields: Array, rim_waves: Array, angle: Array) -> None:
    """Add to each solution the rim's disturbance that cancels its radial force and its moment there."""
    left_over, unit = (section_forces(each, angle, 0)[..., ::3].swapaxes(1, 2) for each in (fields, rim_waves))
    amounts = np.ascontiguousarray(np.linalg.solve(unit, -left_over))
    add_solutions(flat(fields), amounts, flat(rim_waves), np.arange(len(fields)), 0)
