"""What a nonlinear analysis of a lattice is asked, and what it answers. This module loads neither gmsh nor SfePy."""

from dataclasses import dataclass

from domemodel.arrays import Array
from domemodel.truss.frame import Imperfection
from domemodel.truss.model import Forces
from fem.continuation import Ending


@dataclass(frozen=True, eq=False)
class Trial:
    """One loading of a model, raised by a factor from 0, on one imperfect shape."""

    loading: int
    stop: float
    """The factor at which the analysis ends, if no critical point comes first."""
    imperfection: Imperfection | None = None
    forces_at: tuple[float, ...] = ()
    """The factors at which the forces are wanted."""
    beyond: int = 0
    """How many points of the path are wanted past the critical one."""


@dataclass(frozen=True, eq=False)
class ElementPath:
    kind: Ending
    factors: Array
    """The load factor at each point of the path."""
    displacements: Array
    """(points, joints, 3), from the imperfect shape."""
    critical: int
    """The index of the last stable point."""
    mode: Array
    """(joints, 3): how the joints move as the structure gives way there. The largest movement is 1."""
    forces: dict[float, Forces]
    """At each factor of the trial's `forces_at` that was reached, as one loading. A frame's are `FrameForces`."""

    @property
    def factor(self) -> float:
        """The greatest factor that was shown to be carried."""
        return float(self.factors[self.critical])
