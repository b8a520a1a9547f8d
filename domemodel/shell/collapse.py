"""The nonlinear analyses of a shell's meridian, as a part of its result. Lengths are in m."""

from typing import Literal

from domemodel.results import Record

CollapseKind = Literal["limit point", "bifurcation", "strain limit", "no convergence", "stable"]


class CollapsePath(Record):
    """The load path with the worst combination and the worst dimple."""

    combination: str
    factor: float
    """On that combination. It is the lower of two meshes', less their difference."""
    required_factor: float
    kind: CollapseKind
    """A "strain limit" is crushed concrete or a broken bar. With "stable" the collapse load is above `factor`."""
    mesh_error: float
    dimple_radius: float
    """In plan, of the dimple's middle."""
    dimple_width: float
    """Along the meridian, from the middle to where the depth has fallen to 1/e."""
    dimple_depth: float
    """Inward."""
    radius: float
    """In plan, of the place where the shell gives way."""
    factors: list[float]
    displacements: list[float]
    """At each of `factors`, the largest normal to the shell."""
    critical: int
    """The index of the last stable point."""
    s: list[float]
    u_r: list[float]
    u_z: list[float]
    """The displacements at that point, along the meridian."""

    @property
    def utilisation(self) -> float:
        return self.required_factor / max(self.factor, 1e-6)


class Collapse(CollapsePath):
    """Buckling under a service combination, with tension around the hoop carried uncracked.

    Its factor stands beside the reduced linear one, and the lower of the two judges.
    """

    ultimate: CollapsePath
    """Under an ultimate combination, with the ring and the hoops cracking and yielding too. It must reach 1."""
    aci_372_thickness: float | None = None
    """Of a sphere, by the rule for the domes of tanks. It is given for comparison, and judges nothing."""
