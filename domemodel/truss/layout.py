"""The keys that lay out a lattice, as the patterns read them. `lattice.py` adds their checks."""

from typing import Annotated, Literal

from pydantic import Field

from domemodel.fields import Angle, Length, LengthOrZero, LengthVariable, Positive
from domemodel.truss.joints import Jointed

Joints = Annotated[int, Field(strict=True, ge=3, le=2000)]


class Layout(Jointed):
    type: Literal["lattice"]
    """The kind of structure."""
    pattern: str
    """How the members are laid out."""
    span: Length
    """The diameter of the base ring; of the outer layer if there are two."""
    rise: LengthVariable | None = None
    """Of the whole surface, opening or not. A geodesic dome may leave it out, and keeps its true sphere."""
    surface: Literal["sphere", "paraboloid"] = "sphere"
    """What the joints lie on."""
    stretch: Annotated[Positive, Field(ge=0.1, le=10)] = 1.0
    """Sets the dome out at rise / stretch and multiplies its heights, which turns a sphere into an ellipsoid."""
    rings: Annotated[int, Field(strict=True, ge=1, le=400)] | None = None
    """Rings of joints, counting the base and not the crown: 4 by default. Geodesic: rows of triangles."""
    sectors: Joints | None = None
    """Joints in each ring, 12 by default. Kiewitt: main ribs, 6 by default."""
    ring_joints: Annotated[tuple[Joints, ...], Field(min_length=1, max_length=400)] | None = None
    """Schwedler: the joints of each ring from the base up, each as many as the ring below or half."""
    ring_radii: Annotated[tuple[Length, ...], Field(min_length=1, max_length=400)] | None = None
    """The plan radius of each ring from the base up, in place of an even spacing."""
    spacing: Literal["arc", "height"] = "arc"
    """Whether rings are evenly spaced along the surface or in height."""
    diagonals: Literal["single", "crossed"] = "single"
    """Schwedler: one or two in each panel."""
    opening_radius: LengthOrZero = 0.0
    """The plan radius of the top ring of an open dome."""
    opening_covered: bool = True
    """Whether area loads act on the opening too, as on a skylight that the top ring carries."""
    frequency: Annotated[int, Field(strict=True, ge=1, le=120)] | None = None
    """Geodesic: the parts that each edge of the icosahedron is cut into, 3 by default."""
    level_base: bool = False
    """Geodesic: moves the base joints along the surface until they are level."""
    depth: LengthOrZero = 0.0
    """Above zero, adds a second layer so far inside the first."""
    web: Literal["full", "spiral"] = "full"
    """Joins two layers by posts and a diagonal beside each member, or by posts and one spiral from each joint."""
    base: Literal["pinned", "ring", "clamped"] = "pinned"
    """With "ring" the supports slide outward, and the base ring takes the thrust. "clamped" ones do not turn."""
    base_ring: bool = True
    """Whether members join the supports to each other."""
    rotation: Angle = 0.0
    """The azimuth of the first joint, anticlockwise from the x axis."""
    grouping: Literal["symmetry", "rings", "length"] = "symmetry"
    """Members share a section if they are copies by symmetry, hoops or risers of one ring, or equally long."""

    @property
    def ring_count(self) -> int:
        return self.rings or len(self.ring_joints or self.ring_radii or ()) or 4
