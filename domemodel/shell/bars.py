"""Bars in a problem file: their sizes, and reinforcement that is given in place of being chosen."""

import re
from dataclasses import dataclass
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from domemodel.errors import InputError
from domemodel.fields import KeyFault, Length, Quantity, Range, Table
from domemodel.shell.zones import Layout
from domemodel.units import INCH

US_BARS = {f"#{size}": size / 8 * INCH for size in range(3, 9)} | {
    name: inches * INCH for name, inches in {"#9": 1.128, "#10": 1.27, "#11": 1.41, "#14": 1.693, "#18": 2.257}.items()
}
"""The nominal diameters of ASTM A615."""


def us_size(diameter: float) -> str | None:
    return next((name for name, nominal in US_BARS.items() if abs(diameter - nominal) < 1e-7), None)


@dataclass(frozen=True)
class _Diameter(Quantity):
    """A length, or a US size such as "#4"."""

    def read(self, value: object) -> float | Range:
        if not (isinstance(value, str) and (size := re.fullmatch(r"\s*(?:#|no\.?)\s*(\d+)\s*", value[:40].lower()))):
            return super().read(value)
        if f"#{size[1]}" not in US_BARS:
            raise InputError(f'cannot be "{value}". The US sizes are {", ".join(US_BARS)}.')
        return US_BARS[f"#{size[1]}"]


Diameter = Annotated[float, _Diameter("length", "positive")]


def check_bar(key: str, diameter: float) -> None:
    if not 0.003 <= diameter <= 0.06:
        raise KeyFault(key, f'is {diameter:g} m. A bar is 3 to 60 mm thick: write it like "12 mm".')


class Bars(Table):
    """Bars at a spacing."""

    diameter: Diameter
    """Of one bar, or its US size, such as "#4"."""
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
    diameter: Diameter
    """Of one bar, or its US size, such as "#4"."""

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


def _as_list(value: object) -> object:
    return [value] if isinstance(value, dict) else value


Meshes = Annotated[list[Mesh], BeforeValidator(_as_list)]
