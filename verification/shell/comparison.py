"""Two analyses of one shell side by side, and the error of a sequence of meshes."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from domemodel.arrays import Array
from domemodel.results import Comparison
from domemodel.shell.forces import EDGE, FIELDS, ShellForces, bare_scale
from domemodel.shell.model import ShellModel
from meshes.meridian import apex_zone
from verification.convergence import grid_convergence

UNSETTLED = 9.99
"""Stands for the error of meshes that gave no finite answer."""
QUANTITIES = {
    "N_phi": ("kN/m", 0.02),
    "N_theta": ("kN/m", 0.02),
    "N_phi_theta": ("kN/m", 0.02),
    "M_phi": ("kNm/m", 0.05),
    "M_theta": ("kNm/m", 0.05),
    "Q": ("kN/m", 0.05),
    "u_r": ("m", 0.02),
    "u_z": ("m", 0.02),
    "ring_force": ("kN", 0.02),
    "ring_moment": ("kNm", 0.05),
    "rim_force": ("kN", 0.02),
}
"""The unit of each, and how far the two paths may differ as a share of its peak."""
MeshErrors = Mapping[tuple[int, str], float]
"""By case and quantity."""


class Spread(NamedTuple):
    """One quantity of one case in each of several analyses, as (angles, stations)."""

    case: int
    name: str
    values: list[Array]
    floor: float
    """The least peak: a quantity that is next to nothing beside the others is not judged by its own noise."""


def _spreads(model: ShellModel, analyses: Sequence[ShellForces]) -> Iterator[Spread]:
    """The last analysis sets the scale."""
    even = all(forces.harmonics == (0,) for forces in analyses)
    theta = analyses[-1].angles() if analyses[-1].bays else np.zeros(1) if even else np.linspace(0, np.pi, 13)
    around = [forces.with_wall().around(theta) for forces in analyses]
    thickness, decay = (float(np.ravel(size)[0]) for size in (model.thickness, model.decay_length(model.meridian.edge)))
    for case in range(analyses[0].fields.shape[1]):
        peaks = dict(zip(FIELDS, np.abs(around[-1][0][0, case]).max(axis=(0, 2)), strict=True))
        moved = max(peaks["u_r"], peaks["u_z"])
        force = max(peaks["N_phi"], peaks["N_theta"], 1e-3 * model.E * thickness * moved / model.meridian.base_radius)
        moment = max(force * thickness / 60, peaks["M_phi"])
        floors = {"N": force / 10, "M": moment, "Q": moment / decay, "u": moved, "ring_force": force * decay}
        floors["ring_moment"] = moment * model.meridian.base_radius
        floors["rim_force"] = floors["ring_force"]
        for name in QUANTITIES:
            if name in FIELDS:
                values = [fields[0, case, :, FIELDS.index(name)] for fields, _ in around]
            else:
                values = [edge[0, case, :, EDGE.index(name), None] for _, edge in around]
            if any(np.abs(each).max() != 0 for each in values):
                yield Spread(case, name, values, floors.get(name, floors.get(name[0], 0.0)))


def mesh_errors(model: ShellModel, meshes: Sequence[ShellForces]) -> MeshErrors:
    """The Grid Convergence Index of the last of three meshes, over all stations."""
    return {
        (case, name): min(grid_convergence(*values, floor=floor).index, UNSETTLED)
        for case, name, values, floor in _spreads(model, meshes)
    }


def compare(
    model: ShellModel, names: Sequence[str], fast: ShellForces, fe: ShellForces, errors: MeshErrors
) -> list[Comparison]:
    """A solid is no shell in a cone's tip, nor within a thickness of a support or a curb. The fields are compared
    between those places. A wall's stations are compared together with the shell's.

    At a free rim, shell theory turns the twisting moment into shear, where a solid has neither. Q is compared below it.
    """
    s, thickness = fe.s[0], np.ravel(model.thickness)[0]
    below_rim = s >= s[0] + thickness * bool(model.meridian.opening_radius)
    clear = (s <= s[-1] - np.ravel(model.edge_thickness)[0]) & (below_rim if model.rim else True)
    clear &= s >= 4 * np.max(apex_zone(model))
    if model.wall and fe.wall:
        from_ends = np.minimum(fe.wall.s[0], fe.wall.s[0, -1] - fe.wall.s[0])
        clear, below_rim = (
            np.append(kept, from_ends >= np.ravel(model.wall.thickness)[0]) for kept in (clear, below_rim)
        )
    rows = []
    for case, name, (ours, theirs), floor in _spreads(model, (fast, fe)):
        (unit, tolerance), peak = QUANTITIES[name], max(float(np.abs(theirs).max()), floor)
        gap = np.abs(ours - theirs) * (clear if name in FIELDS else 1) * (below_rim if name == "Q" else 1)
        if max(np.abs(ours).max(), np.abs(theirs).max()) <= 1e-6 * peak:
            continue
        at = np.unravel_index(np.argmax(gap), gap.shape)
        deviation = min(gap[at] / peak, UNSETTLED) if peak else UNSETTLED
        rows.append(
            Comparison(
                case=names[case],
                quantity=name,
                unit=unit,
                fast=ours[at] * bare_scale(name),
                fe=theirs[at] * bare_scale(name),
                deviation=deviation,
                tolerance=tolerance,
                mesh_error=errors.get((case, name), 0.0),
                agrees=bool(deviation <= tolerance),
            )
        )
    return rows


def disagreement(rows: Sequence[Comparison], between: str) -> list[str]:
    """A warning, if any row disagrees."""
    apart = sorted((row for row in rows if not row.agrees), key=lambda row: -row.deviation / row.tolerance)
    listed = "; ".join(f"{r.quantity} of {r.case} by {r.deviation:.1%} (limit {r.tolerance:.0%})" for r in apart[:4])
    more = f"; and {len(apart) - 4} more" if len(apart) > 4 else ""
    return [f"{between} disagree: {listed}{more}."] if apart else []
