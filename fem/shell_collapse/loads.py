"""Load combinations as forces on the nodes of a profile."""

from collections.abc import Sequence

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.model import ShellModel
from fem.shell_collapse.profile import VALUES, Profile, in_cells
from fem.shell_collapse.structure import Loads

_MERIDIANS = (np.arange(32) + 0.5) * np.pi / 16


class CaseLoads:
    """The loads of each case on each of many meridians. They suit every profile with these nodes, however dimpled.

    The loads on the roof grow with the load factor. A prestress, and the loads on a wall, are steady.
    """

    def __init__(self, model: ShellModel, profile: Profile, cases: Sequence[ShellCase]) -> None:
        meridian, s, wall = model.meridian, in_cells(profile.s), model.wall_model()
        tractions = np.zeros((len(cases), len(_MERIDIANS), *s.shape, 2))
        for index, case in enumerate(cases):
            tractions[index, ..., 0], tractions[index, ..., 1] = case.traction(model, s, _MERIDIANS[:, None, None])[:2]
        inward = -tractions[..., 0] * np.sin(meridian.angle(s)) - tractions[..., 1] * np.cos(meridian.angle(s))
        self._pressing = inward.mean(axis=3) @ np.diff(profile.s[::2])
        """(cases, meridians): the inward pressure, summed along the meridian."""
        self._growing = np.zeros((len(cases), len(_MERIDIANS), len(profile.points), 3))
        self._growing[:, :, : len(profile.s), :2] = _on_nodes(model, profile.s, tractions)
        self._steady = np.zeros((len(cases), len(profile.points), 3))
        self._strains = np.array([(case.strain, case.gradient) for case in cases])
        for growing, steady, case in zip(self._growing, self._steady, cases, strict=True):
            growing[:, 0, 1] -= meridian.opening_radius * case.opening_edge
            for hoop in profile.hoops:
                volume = hoop.concrete[:, 2].sum() * profile.points[hoop.node, 0]
                growing[:, hoop.node, 1] -= case.self_weight * model.unit_weight * volume
            if profile.ring and model.ring:
                steady[profile.ring.node, 0] -= case.prestress * model.ring.prestress
            if wall:
                on_wall = np.stack(np.broadcast_arrays(*case.wall_traction(wall, in_cells(profile.wall_s), 0)[:2]), -1)
                steady[-len(profile.wall_s) :, :2] += _on_nodes(wall, profile.wall_s, on_wall)

    def combined(self, factors: Array, evenly: bool) -> Loads:
        """A case that varies around the dome acts all round: `evenly` as its mean, or else as where it presses most."""
        worst = np.arange(len(factors)), (factors[:, None] * self._pressing).argmax(axis=1)
        on_meridian = self._growing.mean(axis=1) if evenly else self._growing[worst]
        growing, steady = (np.tensordot(factors, loads, 1) for loads in (on_meridian, self._steady))
        return Loads(growing, steady, factors @ self._strains)


def _on_nodes(model: ShellModel, nodes: Array, tractions: Array) -> Array:
    """(..., nodes, 2), from the loads on a m² at the Gauss points (..., cells, points, 2)."""
    areas = np.diff(nodes[::2])[:, None] / 2 * model.meridian.r(in_cells(nodes))
    on_cells = VALUES.T @ (tractions * areas[..., None])
    forces = np.zeros((*tractions.shape[:-3], len(nodes), 2))
    for corner in range(3):
        forces[..., corner : corner + len(nodes) - 1 : 2, :] += on_cells[..., corner, :]
    return forces
