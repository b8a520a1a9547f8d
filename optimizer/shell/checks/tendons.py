"""The strands that give a batch's rings their prestress."""

from typing import NamedTuple

import numpy as np

from designcodes.concrete.log import Symbol
from designcodes.concrete.prestress import StrandStresses, strand_stresses
from domemodel.arrays import Array
from domemodel.shell.model import ShellModel
from domemodel.shell.parts import Strands
from domemodel.shell.problem import ShellProblem
from optimizer.shell.checks.limits import Limit


class Tendons(NamedTuple):
    """Arrays over designs. Whole strands could give a little more, so they are jacked that much less."""

    strands: Strands
    force: Array
    """After all losses."""
    stresses: StrandStresses
    """Of a strand that is jacked to its limit."""

    @classmethod
    def of(cls, problem: ShellProblem, model: ShellModel, lasting_force: Array | float = 0.0) -> "Tendons | None":
        """`lasting_force` is that in the ring's concrete under prestress and dead load."""
        table, ring = problem.structure.ring, model.ring
        if not (table and table.prestress and ring):
            return None
        strands, compression = (
            table.strands or Strands(),
            np.maximum(-lasting_force, 0) / (ring.width * ring.depth)[:, 0],
        )
        stresses = strand_stresses(strands, model.ring_centre[0][:, 0], compression, model.E, problem.material.creep)
        return cls(strands, ring.prestress[:, 0], stresses)

    @property
    def strand_count(self) -> Array:
        """In the ring's section."""
        return np.ceil(self.force / (self.stresses.final * self.strands.area) - 1e-9)

    @property
    def transfer_ratio(self) -> Array:
        """The force at transfer, over that after all losses."""
        return self.stresses.at_transfer / self.stresses.final

    def limit(self, model: ShellModel, fck: float) -> Limit:
        """The ring must bear the whole force before the shell rests on it."""
        assert model.ring
        force, area = self.force * self.transfer_ratio, (model.ring.width * model.ring.depth)[:, 0]
        numbers: dict[Symbol, Array | float] = {
            Symbol("P_0", "kN"): force,
            Symbol("A_c", "mm²"): area,
            Symbol("f_ck", "MPa"): fck,
        }
        clause, used = "EN 1992-1-1, 5.10.2.2(5); ACI 318-19, 24.5.3.1", force / area / (0.6 * fck)
        return Limit(
            "compression at transfer, ring", clause, "serviceability", "P_0/A_c ≤ 0.6·f_ck", numbers, used, part="ring"
        )
