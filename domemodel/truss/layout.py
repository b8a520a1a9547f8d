"""The keys that lay out a lattice, as the patterns read them. `lattice.py` adds their checks."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, TypeAdapter, ValidationError, model_validator

from domemodel.errors import InputError
from domemodel.fields import Angle, KeyFault, Length, LengthOrZero, LengthVariable, Positive
from domemodel.truss.joints import Jointed

Joints = Annotated[int, Field(strict=True, ge=3, le=2000)]
_ROMAN = {"I": 1, "II": 2}


def _level_base(value: Any) -> Any:
    if isinstance(value, str) and value.strip().lower() == "moved":
        return "moved"
    try:
        return TypeAdapter(bool).validate_python(value)
    except ValidationError:
        raise InputError('must be true, false or "moved".') from None


def _in_plain_terms(key: Any, value: Any) -> tuple[Any, Any]:
    """Builders write `class = "II"` and `frequency = "3V"`."""
    word, text = str(key).lower(), value.strip().upper() if isinstance(value, str) else None
    if word in ("class", "geodesic_class"):
        return "geodesic_class", _ROMAN.get(text or "", value)
    return key, text.removesuffix("V").strip() if word == "frequency" and text else value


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
    """Geodesic: the parts that an edge of the icosahedron is cut into, as 3 or "3V". By default 3; in class II, 4."""
    geodesic_class: Annotated[int, Field(strict=True, ge=1, le=2)] = 1
    """Geodesic, also written `class`: 1 or "I" runs members beside the icosahedron's edges, 2 or "II" across them."""
    level_base: Annotated[bool | Literal["moved"], BeforeValidator(_level_base)] = False
    """Geodesic: makes the base level. From 3V to 5V that is by Kruschke's division, which keeps the lengths few.

    Otherwise, and with "moved", the base joints are moved along the surface.
    """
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

    @model_validator(mode="before")
    @classmethod
    def _match_keys_and_words(cls, data: Any) -> Any:
        if isinstance(data, dict):
            given, data = data, dict(map(_in_plain_terms, data, data.values()))
            if len(data) < len(given):
                raise KeyFault("class", "is given twice. Remove one.")
        return super()._match_keys_and_words(data)  # type: ignore[operator]

    @property
    def ring_count(self) -> int:
        return self.rings or len(self.ring_joints or self.ring_radii or ()) or 4
