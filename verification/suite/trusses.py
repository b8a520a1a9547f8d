"""What the cases on trusses share: one design by both paths, and its drawing."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from designcodes.steel.checks import Assessment
from domemodel.truss.model import Truss
from domemodel.truss.problem import TrussProblem
from domemodel.truss.sections import Sections
from fem.bars import truss as elements
from optimizer.truss.setup import Setup
from verification.suite.case import Plot, wire_drawing
from verification.suite.rows import Row, compared
from verification.truss.comparison import TOLERANCE


def setup_of(tree: dict[str, Any]) -> Setup:
    return Setup(TrussProblem.model_validate(tree))


def truss_drawing(truss: Truss, title: str = "The truss") -> Plot:
    return wire_drawing(truss.nodes, truss.members, title, slant=bool(np.ptp(truss.nodes[:, 2])))


@dataclass(frozen=True)
class Checked:
    """One design, checked under the forces of each path."""

    fast: Assessment
    fe: Assessment

    @classmethod
    def of(cls, setup: Setup, sections: Sections | None = None) -> "Checked":
        """By default with the problem's own sizes."""
        sections = sections or setup.problem.fixed_sections(setup.truss.group_count)
        forces = elements.solve(setup.loading.model(sections))[0]
        return cls(setup.assess(sections), Assessment(setup.code, setup.loading, sections, forces))

    def agreement(self, table: str = "") -> Row:
        fast, fe = self.fast.forces.axial.ravel() / 1e3, self.fe.forces.axial.ravel() / 1e3
        worst = np.abs(fast - fe).argmax()
        return compared(
            "Axial force, where the paths differ most",
            "kN",
            None,
            fast=fast[worst],
            fe=fe[worst],
            scale=np.abs(fe).max(),
            tolerance=TOLERANCE,
            table=table,
        )

    def feasible(self, quantity: str, table: str = "") -> Row:
        found: dict[str, Any] = {"fast": self.fast.utilisation, "fe": self.fe.utilisation}
        return compared(quantity, "", 1, **found, bound="at most", tolerance=1e-6, table=table)
