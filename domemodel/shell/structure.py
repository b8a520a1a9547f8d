"""The `[structure]` table of a shell."""

import builtins
import math
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from domemodel.fields import KeyFault, Length, LengthOrZero, LengthVariable, Range, Table, bounds
from domemodel.shell.geometry import Joint, Meridian
from domemodel.shell.shapes import SHAPES, Sphere
from domemodel.shell.zones import ZONES, Layout

if TYPE_CHECKING:
    ShapeName = str
else:
    ShapeName = Literal[tuple(SHAPES)]


def check_bar(key: str, diameter: float) -> None:
    if not 0.003 <= diameter <= 0.06:
        raise KeyFault(key, f'is {diameter:g} m. A bar is 3 to 60 mm thick: write it like "12 mm".')


class Bars(Table):
    """Bars at a spacing."""

    diameter: Length
    """Of one bar."""
    spacing: Length
    """Between centres."""

    @model_validator(mode="after")
    def _plausible(self) -> Self:
        check_bar("diameter", self.diameter)
        if not self.diameter < self.spacing <= 2:
            raise KeyFault("spacing", f'is {self.spacing:g} m. Keep it between the diameter and 2 m, like "200 mm".')
        return self


class RingBars(Table):
    """Hoop bars, spread around the ring's section."""

    count: Annotated[int, Field(strict=True, ge=4, le=120, multiple_of=2)]
    """An even number."""
    diameter: Length
    """Of one bar."""

    @model_validator(mode="after")
    def _plausible(self) -> Self:
        check_bar("diameter", self.diameter)
        return self


class Mesh(Table):
    """Given reinforcement, which is checked in place of being chosen."""

    layout: Layout = "middle"
    """One mesh in the middle, at the outer face or at the inner face, or the same mesh at both faces."""
    meridional: Bars
    """The bars that run down the dome."""
    hoop: Bars
    """The bars that run around it."""


class RingTable(Table):
    width: LengthVariable
    """Horizontal."""
    depth: LengthVariable
    """Vertical."""
    joint: Joint = "flush"
    """The shell meets the ring's top inner corner, or its mid-surface ends at the ring's centroid."""
    bars: RingBars | None = None
    """Given hoop bars, which are checked in place of being chosen."""
    stirrups: Bars | None = None
    """Given stirrups, likewise."""


def _as_list(value: object) -> object:
    return [value] if isinstance(value, dict) else value


class ShellStructure(Table):
    type: ShapeName
    span: Length
    """At the mid-surface."""
    rise: LengthVariable | None = None
    """Of the whole cap, as if it had no opening."""
    radius: LengthVariable | None = None
    """Of a sphere, in place of the rise."""
    thickness: LengthVariable
    """The same all over the shell."""
    opening_radius: LengthOrZero = 0
    """Of a round opening at the top, in plan."""
    support: Literal["ring", "fixed", "hinged", "sliding", "membrane"] = "ring"
    """What holds the edge. A ring may slide and turn; "membrane" holds along the meridian alone."""
    ring: RingTable | None = None
    """Needed with the support "ring". With the others it is only detailed and priced."""
    reinforcement: Annotated[list[Mesh], BeforeValidator(_as_list)] | None = None
    """One mesh for the whole shell, or one for each of the four zones from the top down."""

    @property
    def shape(self) -> builtins.type[Meridian]:
        return SHAPES[self.type]

    def rise_of(self, radius: float) -> float:
        half = self.span / 2
        return half**2 / (radius + math.sqrt(max(radius**2 - half**2, 0)))

    @property
    def variables(self) -> dict[str, float | Range]:
        """The dimensions that can be ranges, by their keys under `structure`."""
        shape = {"rise": self.rise} if self.radius is None else {"radius": self.radius}
        ring = {"ring.width": self.ring.width, "ring.depth": self.ring.depth} if self.ring else {}
        return {key: value for key, value in (shape | {"thickness": self.thickness} | ring).items() if value}

    @property
    def ranges(self) -> list[str]:
        return [key for key, value in self.variables.items() if bounds(value)[0] < bounds(value)[1]]

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if not 0.1 <= self.span <= 1000:
            raise KeyFault("span", f'is {self.span:g} m. Keep it between 0.1 and 1000 m; write the unit, like "20 m".')
        self._check_shape()
        self._check_sizes()
        if self.opening_radius > 0.45 * self.span or 0 < self.opening_radius < self.span / 2000:
            limits = f"{self.span / 2000:g} and {0.45 * self.span:g} m"
            raise KeyFault(
                "opening_radius", f"is {self.opening_radius:g} m. Keep it between {limits}, or leave it out."
            )
        if self.support == "ring" and not self.ring:
            raise KeyFault("ring", "is missing. Add [structure.ring] with width and depth, or choose another support.")
        if self.reinforcement is not None and len(self.reinforcement) not in (1, ZONES):
            raise KeyFault(
                "reinforcement", f"has {len(self.reinforcement)} meshes. Give one, or one for each of 4 zones."
            )
        return self

    def _check_shape(self) -> None:
        sphere, half = self.shape is Sphere, self.span / 2
        if self.radius is not None and (self.rise is not None or not sphere):
            raise KeyFault("radius", "cannot be given with a rise or for a cone. Give the rise alone.")
        if self.radius is not None:
            low, high = bounds(self.radius)
            if low < half * (1 - 1e-9) or high > 25 * half:
                wrong = low if low < half else high
                raise KeyFault("radius", f"is {wrong:g} m. For this span keep it between {half:g} and {25 * half:g} m.")
            return
        if self.rise is None:
            raise KeyFault("rise", "is missing. Give the rise, or for a sphere its radius.")
        (low, high), highest = bounds(self.rise), self.shape.highest_rise * half
        if high > highest * (1 + 1e-9):
            shape = self.shape.highest_rise_name
            raise KeyFault("rise", f"is {high:g} m, higher than {shape}. Keep it at or below {highest:g} m.")
        if low < half / 50:
            raise KeyFault("rise", f"is {low:g} m, which is a plate and no dome. Make it at least {half / 50:g} m.")

    def _check_sizes(self) -> None:
        for key, value in self.variables.items():
            if key in ("rise", "radius"):
                continue
            (low, high), most = bounds(value), self.span / (5 if key == "thickness" else 3)
            if high > most:
                than = "the span" if high > self.span else f"the {most:g} m that this span allows"
                cure = f'Did you mean "{high:g} mm"?' if high >= 5 else "Make it smaller."
                raise KeyFault(key, f"is {high:g} m, more than {than}. {cure}")
            if low < self.span / 20000:
                raise KeyFault(key, f'is {low * 1000:g} mm, which is too thin. Check the unit; write it like "100 mm".')
        thinnest = bounds(self.thickness)[0]
        for key in ("width", "depth") if self.ring else ():
            if (side := bounds(getattr(self.ring, key))[1]) <= thinnest:
                raise KeyFault(f"ring.{key}", f"is {side:g} m, no more than the shell's thickness. Make it larger.")
