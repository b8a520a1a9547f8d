"""What one trial shows of a design."""

from dataclasses import dataclass

from domemodel.arrays import Array
from domemodel.truss.results import CriticalKind
from optimizer.truss.checks.imperfections import Trial


@dataclass(frozen=True, eq=False)
class MemberLoads:
    """The member of each group that one trial loads most."""

    members: Array
    demands: Array
    """(fields of `Demands`, groups)."""
    ratios: Array
    overloaded: Array
    """The highest ratio in each group under the overload; 0 where that was not tried or not reached."""


@dataclass(frozen=True, eq=False)
class Outcome:
    trial: Trial
    factor: float
    """The load factor that was reached."""
    kind: CriticalKind
    loads: MemberLoads | None = None
    """Under the factored load; or, of a frame, the nearness to a hinge at the required factor on the service load."""
    softening: float = 1.0
    """How many times as flexible the truss is at the end of its path as at the start."""
    shares: Array | None = None
    """(groups, stiffness properties): how much of a small rise in the factor each would give. None if it is stable."""
    bending_factors: Array | None = None
    """What each member's EI was multiplied by, if the code asks for that."""
    bending_directions: Array | None = None
    """Of a frame's service trial: the way that each member is bending at the end of the path."""
    state: Array | None = None
    """Of a stable path: where the members were checked, or else at its end."""


@dataclass(frozen=True, eq=False)
class Worst:
    """Where one check is highest."""

    ratio: float
    trial: Trial
    member: int
    demands: Array
