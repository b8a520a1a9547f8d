"""The tables below a shell's `[structure]`: its thickening, ring, strands, curb, wall and columns."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from domemodel.fields import KeyFault, Length, LengthOrZero, LengthVariable, Quantity, Range, Stress, Table
from domemodel.shell.bars import Bars, Meshes, RingBars
from domemodel.shell.geometry import Joint
from domemodel.shell.model import Base


class ThickeningTable(Table):
    """A straight taper about the mid-surface, with a mesh at each face."""

    thickness: LengthVariable
    """At the edge."""
    length: LengthVariable
    """Along the meridian."""


class Strands(Table):
    """The ring's tendons: strands of low relaxation, stressed from both ends."""

    area: Annotated[float, Quantity("area", "positive")] = 150e-6
    """Of one strand."""
    strength: Stress = 1860e6
    """The characteristic tensile strength."""
    friction: Annotated[float, Field(strict=True, ge=0, le=0.6)] = 0.19
    """The coefficient μ between strand and duct."""
    wobble: Annotated[float, Field(strict=True, ge=0, le=0.05)] = 0.0075
    """The unintended angle k, in radians for each metre."""
    draw_in: LengthOrZero = 0.006
    """At each anchorage."""
    per_turn: Annotated[int, Field(strict=True, ge=1, le=12)] = 2
    """How many tendons, end to end, go once round."""
    shrinkage: Annotated[float, Field(strict=True, ge=0, le=2e-3)] = 4e-4
    """The ring's shrinkage strain after stressing."""

    @model_validator(mode="after")
    def _plausible(self) -> Self:
        if not 10e-6 <= self.area <= 3000e-6:
            raise KeyFault("area", f'is {self.area * 1e6:g} mm², which is no strand. Write it like "150 mm2".')
        if not 1000e6 <= self.strength <= 2400e6:
            raise KeyFault("strength", f"is {self.strength / 1e6:g} MPa, outside 1000 to 2400 MPa. Check the unit.")
        if self.draw_in > 0.02:
            raise KeyFault("draw_in", f'is {self.draw_in:g} m, which is too large. Write the unit, like "6 mm".')
        return self


class RimTable(Table):
    """A curb round the opening. Its middle lies where the shell's mid-surface begins."""

    width: LengthVariable
    """Horizontal."""
    depth: LengthVariable
    """Vertical."""
    bars: RingBars | None = None
    """Given hoop bars, which are checked in place of being chosen."""
    stirrups: Bars | None = None
    """Given stirrups, likewise."""


class RingTable(RimTable):
    """The ring beam at the shell's edge."""

    joint: Joint = "flush"
    """The shell meets the ring's top inner corner, or its mid-surface ends at the ring's centroid."""
    prestress: Annotated[float | Range, Quantity("force", "not negative", variable=True)] | None = None
    """After all losses, at the centroid. Its forces are the case "prestress"."""
    strands: Strands | None = None
    """What the prestress is made with."""


class WallTable(Table):
    """A cylinder under the ring. Its mid-surface starts at the ring's centroid."""

    height: LengthVariable
    """From its base to the ring's centroid."""
    thickness: LengthVariable
    """The same all over."""
    base: Base = "fixed"
    """How the foundation holds it."""
    reinforcement: Meshes | None = None
    """Given bars: one mesh for the whole wall, or one for each of its four zones from the top down."""


class ColumnsTable(Table):
    """Evenly spaced under the ring, each with a bearing that lets it slide outward and turn."""

    count: Annotated[int, Field(strict=True, ge=6, le=120)]
    """How many."""
    width: Length
    """Of a column's head, along the ring."""
