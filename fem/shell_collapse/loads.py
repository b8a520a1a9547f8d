"""Load combinations as forces on the nodes of a profile."""

from collections.abc import Sequence

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.model import ShellModel
from fem.shell_collapse.profile import SLOPES, VALUES, Profile, in_cells
from fem.shell_collapse.structure import Loads

_MERIDIANS = (np.arange(32) + 0.5) * np.pi / 16


class CaseLoads:
    """The loads of each case on each of many meridians. They suit every profile with these nodes, however dimpled."""

    def __init__(self, model: ShellModel, profile: Profile, cases: Sequence[ShellCase]) -> None:
        meridian, s = model.meridian, in_cells(profile.s)
        tractions = np.zeros((len(cases), len(_MERIDIANS), *s.shape, 2))
        for index, case in enumerate(cases):
            tractions[index, ..., 0], tractions[index, ..., 1] = case.traction(model, s, _MERIDIANS[:, None, None])[:2]
        cells = profile.cells[: len(s)]
        lengths, angle = profile.s[cells] @ SLOPES.T, meridian.angle(s)
        self._pressing = -((tractions[..., 0] * np.sin(angle) + tractions[..., 1] * np.cos(angle)) * lengths).sum(
            axis=(2, 3)
        )
        """(cases, meridians): the inward pressure, summed along the meridian."""
        self._growing = np.zeros((len(cases), len(_MERIDIANS), len(profile.points), 3))
        on_cells = VALUES.T @ (tractions * (lengths * meridian.r(s))[..., None])
        for corner, nodes in enumerate(cells.T):
            self._growing[:, :, nodes, :2] += on_cells[:, :, :, corner]
        self._steady = np.zeros((len(cases), len(profile.points), 3))
        for index, case in enumerate(cases):
            self._growing[index, :, 0, 1] -= meridian.opening_radius * case.opening_edge
            for hoop in profile.hoops:
                volume = hoop.concrete[:, 2].sum() * profile.points[hoop.node, 0]
                self._growing[index, :, hoop.node, 1] -= case.self_weight * model.unit_weight * volume
        self._strains = np.array([case.strain for case in cases])

    def combined(self, factors: Array, evenly: bool) -> Loads:
        """A load that varies around the dome acts all round: `evenly` as its mean, or else as where it presses most."""
        on_meridian = self._growing.mean(axis=1) if evenly else self._growing[:, (factors @ self._pressing).argmax()]
        growing, steady = (np.tensordot(factors, loads, 1) for loads in (on_meridian, self._steady))
        return Loads(growing, steady, float(factors @ self._strains))
