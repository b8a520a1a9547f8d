"""The fast analysis of shells of revolution."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from closedform.shell.basis import Basis
from closedform.shell.closed import DISTURBANCES, uniform_basis, wind_basis
from closedform.shell.ring import RingSection
from closedform.shell.series import Series
from closedform.shell.support import couple
from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.forces import EDGE, FIELDS, ShellForces
from domemodel.shell.model import ShellModel

METHODS = tuple(DISTURBANCES)


@dataclass(frozen=True)
class Shells:
    """A batch of shells, solved as far as they can be without their supports."""

    s: Array
    method: str
    self_weight: Array
    bases: Sequence[Basis]

    @classmethod
    def of(cls, model: ShellModel, cases: Sequence[ShellCase], s: Array, method: str, highest: int) -> "Shells":
        """`model` is a batch, and the stations `s` (shells, stations) run from the top to the edge."""
        bases = [uniform_basis(model, cases, s, method)]
        varying = {index: case.varying_part() for index, case in enumerate(cases) if len(case.harmonics(1)) > 1}
        if method != "bessel":
            if windy := {index: case for index, case in varying.items() if np.any(case.wind_harmonic)}:
                bases.append(wind_basis(model, windy, s, method))
            varying = {index: replace(case, wind_harmonic=0.0) for index, case in varying.items() if case.is_patterned}
        if varying:
            series = Series(model, s)
            for n in range(highest + 1):
                loaded = {i: c for i, c in varying.items() if (n in c.harmonics(highest) if n else c.is_patterned)}
                if loaded:
                    bases.append(series.basis(loaded, n))
        return cls(s, method, np.array([case.self_weight for case in cases]), bases)

    def supported(self, model: ShellModel, shell_of: Array) -> ShellForces:
        """The forces of a batch of designs. `shell_of` gives each one's shell."""
        section = RingSection.of(model, as_theses=self.method == "geckeler") if model.support == "ring" else None
        uniform, *others = self.bases
        fields, edge = couple(uniform, shell_of, model, section, self.self_weight)
        if not others:
            return ShellForces(self.s[shell_of], (0,), fields[:, :, None], edge[:, :, None])
        harmonics = tuple(sorted({basis.harmonic for basis in self.bases}))
        shape = (len(shell_of), len(self.self_weight), len(harmonics))
        all_fields, all_edge = np.zeros((*shape, len(FIELDS), self.s.shape[1])), np.zeros((*shape, len(EDGE)))
        all_fields[:, :, 0], all_edge[:, :, 0] = fields, edge
        for basis in others:
            fields, edge = couple(basis, shell_of, model, section, np.zeros(len(basis.cases)))
            for column, case in enumerate(basis.cases):
                all_fields[:, case, harmonics.index(basis.harmonic)] += fields[:, column]
                all_edge[:, case, harmonics.index(basis.harmonic)] += edge[:, column]
        return ShellForces(self.s[shell_of], harmonics, all_fields, all_edge)


def solve(
    model: ShellModel, cases: Sequence[ShellCase], s: Array, method: str = "bessel", highest_harmonic: int = 16
) -> ShellForces:
    """Forces of one design or of a batch, at any stations."""
    model = model.as_batch()
    meridian, count = model.meridian, len(model.thickness)
    ends = np.hstack([meridian.top, np.broadcast_to(s, (count, np.shape(s)[-1])), meridian.edge])
    shells = Shells.of(model, cases, np.ascontiguousarray(ends), method, highest_harmonic)
    forces = shells.supported(model, np.arange(count))
    return replace(forces, s=forces.s[:, 1:-1], fields=forces.fields[..., 1:-1])
