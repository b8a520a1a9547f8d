"""Cross-sections, and the catalogues that they come from."""

import csv
import functools
import math
from dataclasses import dataclass, fields
from importlib import resources
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from domemodel.arrays import Array
from domemodel.fields import KeyFault, Length, Name, Quantity, Table
from domemodel.units import FOOT, INCH, POUND

Area = Annotated[float, Quantity("area", "positive")]
MAX_SECTIONS = 2000


class Section(Table):
    """A circular tube by its diameter and wall, or any section by its area and least radius of gyration."""

    name: Name
    """What the schedule calls it."""
    diameter: Length | None = None
    """Outside."""
    wall: Length | None = None
    """The thickness of the tube's wall."""
    area: Area | None = None
    """By default, that of the tube."""
    radius_of_gyration: Length | None = None
    """The least. By default, that of the tube."""
    mass_per_length: Annotated[float, Quantity("mass per length", "positive")] | None = None
    """By default, the area times the material's density."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.diameter and self.wall:
            if self.wall > self.diameter / 2 or self.diameter > 5:
                raise KeyFault("wall", "and diameter make no tube. Check their order and their units.")
            for key, exact in zip(("area", "radius_of_gyration"), tube(self.diameter, self.wall), strict=True):
                if not 0.8 < (getattr(self, key) or exact) / exact < 1.1:
                    raise KeyFault(key, "is far from that of the tube with this diameter and wall. Check its unit.")
        elif not (self.area and self.radius_of_gyration):
            raise KeyFault("diameter", "and wall are missing. Give both, or both area and radius_of_gyration.")
        elif not 0.05 < self.radius_of_gyration / math.sqrt(self.area) < 10:
            raise KeyFault("radius_of_gyration", "does not suit the area. Check the units of both.")
        if self.mass_per_length and not 200 < self.mass_per_length / self.properties[0] < 25_000:
            raise KeyFault("mass_per_length", "does not suit the area. Check the units of both.")
        return self

    @property
    def properties(self) -> tuple[float, float]:
        """Area and radius of gyration."""
        area, radius = tube(self.diameter, self.wall) if self.diameter and self.wall else (0.0, 0.0)
        return self.area or area, self.radius_of_gyration or radius


def tube(diameter: float, wall: float) -> tuple[float, float]:
    """Area and radius of gyration."""
    return math.pi * wall * (diameter - wall), math.hypot(diameter, diameter - 2 * wall) / 4


@dataclass(frozen=True, eq=False)
class Sections:
    """Several sections as arrays. One known only by its area has an empty name."""

    names: Array
    area: Array
    radius: Array
    mass: Array
    """Per length."""
    wall_ratio: Array
    """Diameter over wall; 0 where it is not known."""

    def __len__(self) -> int:
        return len(self.area)

    def __getitem__(self, index: Array) -> "Sections":
        return Sections(*(getattr(self, field.name)[index] for field in fields(self)))

    def replaced(self, place: int, offered: "Sections", choice: int) -> "Sections":
        is_place = np.arange(len(self)) == place
        return Sections(
            *(np.where(is_place, getattr(offered, f.name)[choice], getattr(self, f.name)) for f in fields(self))
        )


def as_arrays(sections: tuple[Section, ...], density: float) -> Sections:
    area, radius = np.array([section.properties for section in sections]).T
    mass = [section.mass_per_length or section.properties[0] * density for section in sections]
    ratio = [section.diameter / section.wall if section.diameter and section.wall else 0.0 for section in sections]
    return Sections(np.array([section.name for section in sections]), area, radius, np.array(mass), np.array(ratio))


def _rows(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader((resources.files("domemodel.truss") / "data" / name).read_text().splitlines()))


@functools.cache
def us_pipes() -> tuple[Section, ...]:
    """The 37 standard, extra strong and double extra strong pipes, with nominal walls."""
    return tuple(
        Section.model_construct(
            name=row["name"],
            diameter=float(row["diameter_in"]) * INCH,
            wall=float(row["wall_in"]) * INCH,
            area=float(row["area_in2"]) * INCH**2,
            radius_of_gyration=float(row["radius_in"]) * INCH,
            mass_per_length=float(row["weight_lb_ft"]) * POUND / FOOT,
        )
        for row in _rows("us_pipes.csv")
    )


@functools.cache
def european_chs() -> tuple[Section, ...]:
    """Common circular hollow sections."""
    return tuple(
        Section.model_construct(
            name=f"CHS {row['diameter_mm']}x{wall}", diameter=float(row["diameter_mm"]) / 1e3, wall=float(wall) / 1e3
        )
        for row in _rows("european_chs.csv")
        for wall in row["walls_mm"].split()
    )


CATALOGUES = {"us-pipes": us_pipes, "european-chs": european_chs}


def spelling(name: str) -> str:
    """A name without its letter case and spaces. Saraç (2005) writes EP and DEP for PX and PXX."""
    text = "".join(name.lower().replace("×", "x").replace(",", ".").split()).removesuffix(".0")
    return "pxx" + text[3:] if text.startswith("dep") else "px" + text[2:] if text.startswith("ep") else text
