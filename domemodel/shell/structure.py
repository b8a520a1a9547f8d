"""The `[structure]` table of a shell."""

import builtins
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, Self

from pydantic import model_validator

from domemodel.fields import KeyFault, Length, LengthOrZero, LengthVariable, Range, Table, bounds
from domemodel.shell.bars import Meshes
from domemodel.shell.geometry import Meridian, Ring, Size
from domemodel.shell.model import LONGEST_TAPER, ON_A_RING, Columns, ShellModel, Support, Thickening, Wall
from domemodel.shell.parts import ColumnsTable, RimTable, RingTable, ThickeningTable, WallTable
from domemodel.shell.shapes import SHAPES, Sphere
from domemodel.shell.zones import ZONES

if TYPE_CHECKING:
    ShapeName = str
else:
    ShapeName = Literal[tuple(SHAPES)]


DIMENSIONS = (
    "rise",
    "thickness",
    "ring.width",
    "ring.depth",
    "thickening.thickness",
    "thickening.length",
    "ring.prestress",
    "wall.thickness",
    "wall.height",
    "rim.width",
    "rim.depth",
)
"""The keys that may be ranges. The sizes of a design are a row in this order, with zero for what it lacks."""


class ShellStructure(Table):
    type: ShapeName
    span: Length
    """At the mid-surface."""
    rise: LengthVariable | None = None
    """Of the whole cap, as if it had no opening."""
    radius: LengthVariable | None = None
    """Of a sphere, in place of the rise."""
    thickness: LengthVariable
    """Of the shell, above any thickening."""
    opening_radius: LengthOrZero = 0
    """Of a round opening at the top, in plan."""
    support: Support = "ring"
    """What holds the edge. A ring may slide and turn; "membrane" holds along the meridian alone."""
    ring: RingTable | None = None
    """Needed with the supports "ring", "wall" and "columns". With the others it is only detailed and priced."""
    reinforcement: Meshes | None = None
    """One mesh for the whole shell, or one for each of the four zones from the top down."""
    thickening: ThickeningTable | None = None
    """Of the shell towards its edge."""
    rim: RimTable | None = None
    """A curb round the opening."""
    wall: WallTable | None = None
    """Needed with the support "wall"."""
    columns: ColumnsTable | None = None
    """Needed with the support "columns"."""

    @property
    def shape(self) -> builtins.type[Meridian]:
        return SHAPES[self.type]

    def rise_of(self, radius: float) -> float:
        half = self.span / 2
        return half**2 / (radius + math.sqrt(max(radius**2 - half**2, 0)))

    @property
    def variables(self) -> dict[str, float | Range]:
        """The dimensions that can be ranges, by their keys under `structure`."""
        variables: dict[str, float | Range | None] = (
            {"rise": self.rise} if self.radius is None else {"radius": self.radius}
        )
        for key in DIMENSIONS[1:]:
            table, _, name = key.rpartition(".")
            variables[key] = getattr(getattr(self, table) if table else self, name, None)
        return {key: value for key, value in variables.items() if value}

    def model(self, sizes: Sequence[Size], E: float, poisson: float, unit_weight: float) -> ShellModel:
        """`sizes` follow `DIMENSIONS`. The parts whose sizes are left off the end are left out."""
        given = dict(zip(DIMENSIONS, sizes, strict=False))
        ring = taper = rim = wall = None
        if self.ring and "ring.depth" in given:
            ring = Ring(
                given["ring.width"], given["ring.depth"], self.ring.joint, prestress=given.get("ring.prestress", 0.0)
            )
        if self.thickening and "thickening.length" in given:
            taper = Thickening(given["thickening.thickness"], given["thickening.length"])
        if self.wall and "wall.height" in given:
            wall = Wall(given["wall.height"], given["wall.thickness"], self.wall.base)
        if self.rim and "rim.depth" in given:
            rim = Ring(given["rim.width"], given["rim.depth"], "centred")
        columns = Columns(self.columns.count, self.columns.width) if self.columns else None
        meridian = self.shape(self.span / 2, given["rise"], self.opening_radius)
        return ShellModel(
            meridian, given["thickness"], self.support, E, poisson, unit_weight, ring, taper, rim, wall, columns
        )

    @property
    def is_plain(self) -> bool:
        """Whether it is a shell of one thickness with at most a reinforced ring."""
        return self.variables.keys() <= {"radius", *DIMENSIONS[:4]} and not self.columns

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
        self._check_parts()
        for key, meshes in (
            ("reinforcement", self.reinforcement),
            ("wall.reinforcement", self.wall and self.wall.reinforcement),
        ):
            if isinstance(meshes, list) and len(meshes) not in (1, ZONES):
                raise KeyFault(key, f"has {len(meshes)} meshes. Give one, or one for each of {ZONES} zones.")
        return self

    def _check_parts(self) -> None:
        if self.support in ON_A_RING and not self.ring:
            raise KeyFault("ring", "is missing. Add [structure.ring] with width and depth, or choose another support.")
        if self.support == "wall" and not self.wall:
            raise KeyFault(
                "wall", "is missing. Add [structure.wall] with height and thickness, or choose another support."
            )
        if (self.support == "columns") != bool(self.columns):
            cure = 'Give both support = "columns" and [structure.columns], with count and width; or neither.'
            raise KeyFault(
                "support" if self.columns else "columns",
                f"is {'not right for columns' if self.columns else 'missing'}. {cure}",
            )
        if self.columns and self.columns.width >= (spacing := math.pi * self.span / self.columns.count):
            raise KeyFault(
                "columns.width", f'is no less than their spacing, {spacing:.3g} m. Write the unit, like "400 mm".'
            )
        if self.wall and self.support != "wall":
            raise KeyFault(
                "support", f'is "{self.support}", but there is a wall. Write support = "wall", or drop the wall.'
            )
        if self.ring and self.ring.prestress and self.support not in ON_A_RING:
            raise KeyFault(
                "ring.prestress", f'does nothing on a {self.support} support. Write support = "ring", or drop it.'
            )
        if self.ring and self.ring.strands and not self.ring.prestress:
            raise KeyFault("ring.prestress", "is missing, though strands are described. Give the force, or drop them.")
        if self.rim and bounds(self.rim.width)[1] > self.opening_radius:
            raise KeyFault(
                "rim.width",
                f"is more than the opening's radius, {self.opening_radius:g} m. Widen the opening, or drop the rim.",
            )
        if self.wall and self.ring and bounds(self.wall.height)[0] < bounds(self.ring.depth)[0]:
            raise KeyFault(
                "wall.height", "is less than the ring's depth. Make the wall higher, or choose another support."
            )
        if self.thickening:
            if bounds(self.thickening.thickness)[1] < bounds(self.thickness)[0]:
                raise KeyFault("thickening.thickness", "is less than the shell's own. Make it larger, or drop it.")
            longest, shortest = LONGEST_TAPER * (self.span / 2 - self.opening_radius), bounds(self.thickness)[0]
            if not shortest <= (ends := bounds(self.thickening.length))[0] <= ends[1] <= longest:
                raise KeyFault(
                    "thickening.length", f"is out of range. Keep it between {shortest:g} and {longest:.4g} m."
                )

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
            if key in ("rise", "radius", "ring.prestress", "thickening.length"):
                continue
            (low, high), most = (
                bounds(value),
                self.span * (0.2 if key.endswith("thickness") else 5 if key == "wall.height" else 1 / 3),
            )
            if high > most:
                than = "the span" if high > self.span else f"the {most:g} m that this span allows"
                cure = f'Did you mean "{high:g} mm"?' if high >= 5 else "Make it smaller."
                raise KeyFault(key, f"is {high:g} m, more than {than}. {cure}")
            if low < self.span / 20000:
                raise KeyFault(key, f'is {low * 1000:g} mm, which is too thin. Check the unit; write it like "100 mm".')
        thinnest = max(bounds(self.thickness)[0], bounds(self.thickening.thickness)[0] if self.thickening else 0)
        for key in ("width", "depth") if self.ring else ():
            if (side := bounds(getattr(self.ring, key))[1]) <= thinnest:
                raise KeyFault(f"ring.{key}", f"is {side:g} m, no more than the shell's thickness. Make it larger.")
