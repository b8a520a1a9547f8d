"""Cross-sections: one as the problem file gives it, and many as arrays for the solvers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from domemodel.arrays import Array
from domemodel.fields import KeyFault, Length, Name, Quantity, Table
from domemodel.truss.profiles import Profile, Shape, box_tube, box_tube_of_area, round_tube, tube, unknown_shape

Area = Annotated[float, Quantity("area", "positive")]
MAX_SECTIONS = 2000
_LARGEST_TUBE = 5.0
"""In m. A larger one is a slip of the unit."""


class Section(Table):
    """A round, square or rectangular tube by its dimensions, or any section by its area and least radius."""

    name: Name
    """What the schedule calls it."""
    diameter: Length | None = None
    """Of a round tube, outside."""
    depth: Length | None = None
    """Of a square or rectangular tube, outside. In a dome it stands across the surface."""
    width: Length | None = None
    """Of a rectangular tube, outside. By default, the depth."""
    wall: Length | None = None
    """The thickness of the tube's wall."""
    design_wall: bool = False
    """Whether the wall and the area are AISC's design values, which `design.wall_factor` must not reduce again."""
    area: Area | None = None
    """By default, that of the tube. A square or rectangular one then has the corners of a hot-finished section."""
    radius_of_gyration: Length | None = None
    """The least. By default, that of the tube."""
    mass_per_length: Annotated[float, Quantity("mass per length", "positive")] | None = None
    """By default, the area times the material's density."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.depth or self.width:
            self._check_box()
        elif self.diameter and self.wall:
            if self.wall > self.diameter / 2 or self.diameter > _LARGEST_TUBE:
                raise KeyFault("wall", "and diameter make no tube. Check their order and their units.")
            self._check_against(round_tube(self.diameter, self.wall), "diameter and wall")
        elif not (self.area and self.radius_of_gyration):
            raise KeyFault("diameter", "and wall are missing. Give both, or both area and radius_of_gyration.")
        elif not 0.05 < self.radius_of_gyration / math.sqrt(self.area) < 10:
            raise KeyFault("radius_of_gyration", "does not suit the area. Check the units of both.")
        if self.mass_per_length and not 200 < self.mass_per_length / self.properties[0] < 25_000:
            raise KeyFault("mass_per_length", "does not suit the area. Check the units of both.")
        return self

    def _check_box(self) -> None:
        if self.diameter:
            raise KeyFault("diameter", "cannot be given with depth or width. A tube is round or rectangular.")
        if not (self.depth and self.wall):
            raise KeyFault("depth" if self.wall else "wall", "is missing. A rectangular tube needs depth and wall.")
        sides = (self.depth, self.width or self.depth)
        if self.wall > min(sides) / 4 or max(sides) > _LARGEST_TUBE:
            raise KeyFault("wall", "and the sides make no tube. Check their order and their units.")
        self._check_against(box_tube(*sides, self.wall), "depth, width and wall")

    def _check_against(self, exact: Profile, dimensions: str) -> None:
        for key, computed in (("area", exact.area), ("radius_of_gyration", exact.least_radius)):
            if not 0.8 < (getattr(self, key) or computed) / computed < 1.1:
                raise KeyFault(key, f"is far from that of the tube with this {dimensions}. Check its unit.")

    def _from_dimensions(self) -> Profile:
        if self.depth and self.wall:
            sides = (self.depth, self.width or self.depth, self.wall)
            return box_tube_of_area(*sides, self.area) if self.area else box_tube(*sides)
        if self.diameter and self.wall:
            return round_tube(self.diameter, self.wall)
        assert self.area and self.radius_of_gyration
        return unknown_shape(self.area, self.radius_of_gyration)

    @property
    def properties(self) -> tuple[float, float]:
        """The area and the least radius of gyration."""
        if self.diameter and self.wall:
            area, radius = tube(self.diameter, self.wall)
        else:
            area, radius = (profile := self._from_dimensions()).area, profile.least_radius
        return self.area or area, self.radius_of_gyration or radius

    @property
    def profile(self) -> Profile:
        return self._from_dimensions().matched(*self.properties)


@dataclass(frozen=True, eq=False)
class Sections:
    """Several sections as arrays, in SI. From `shape` on, the fields are those of `Profile`."""

    names: Array
    """Empty for a section known only by its area."""
    radius: Array
    """The least radius of gyration."""
    mass: Array
    """Per length."""
    design_wall: Array
    shape: Array
    depth: Array
    width: Array
    wall: Array
    area: Array
    inertia_y: Array
    inertia_z: Array
    torsion_constant: Array
    elastic_modulus_y: Array
    elastic_modulus_z: Array
    plastic_modulus_y: Array
    plastic_modulus_z: Array
    torsion_modulus: Array
    shear_area_y: Array
    shear_area_z: Array

    def __len__(self) -> int:
        return len(self.area)

    def __getitem__(self, index: Array) -> "Sections":
        return Sections(*(getattr(self, name)[index] for name in _FIELDS))

    def replaced(self, place: int, offered: "Sections", choice: int) -> "Sections":
        is_place = np.arange(len(self)) == place
        return Sections(*(np.where(is_place, getattr(offered, name)[choice], getattr(self, name)) for name in _FIELDS))

    @property
    def is_box(self) -> Array:
        """Square or rectangular."""
        return self.shape >= Shape.SQUARE

    @cached_property
    def wall_ratio(self) -> Array:
        """D/t of a round tube, and 0 for other shapes."""
        return self._over_wall(self.depth, self.shape == Shape.ROUND)

    @cached_property
    def web_ratio(self) -> Array:
        """c/t of the walls along the depth of a box, with c = h − 3t as both codes allow; 0 for other shapes."""
        return self._over_wall(self.depth - 3 * self.wall, self.is_box)

    @cached_property
    def flange_ratio(self) -> Array:
        """The same for the walls along the width."""
        return self._over_wall(self.width - 3 * self.wall, self.is_box)

    def _over_wall(self, length: Array, applies: Array) -> Array:
        return np.divide(length, self.wall, out=np.zeros(np.shape(length)), where=applies)


_FIELDS = tuple(field.name for field in fields(Sections))


def _stacked(names: Array, radius: Array, mass: Array, design_wall: Array, profiles: Sequence[Profile]) -> Sections:
    shape, *properties = np.array(profiles, dtype=float).T.copy()
    return Sections(names, radius, mass, design_wall, shape.astype(int), *properties)


def as_arrays(sections: Sequence[Section], density: float) -> Sections:
    area, radius = np.array([section.properties for section in sections]).T
    mass = [section.mass_per_length or own * density for section, own in zip(sections, area, strict=True)]
    return _stacked(
        np.array([section.name for section in sections]),
        radius,
        np.array(mass),
        np.array([section.design_wall for section in sections]),
        [section.profile for section in sections],
    )


def by_area(area: Array, radius: Array, mass: Array) -> Sections:
    """Sections of no known shape."""
    profiles = [unknown_shape(*pair) for pair in zip(area.tolist(), radius.tolist(), strict=True)]
    return _stacked(np.full(len(area), ""), radius, mass, np.zeros(len(area), dtype=bool), profiles)
