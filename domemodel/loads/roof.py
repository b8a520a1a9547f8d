"""What a load needs to know of a dome's shape, whether it is a shell or a lattice."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np

from domemodel.arrays import Array

Scalar = Any
"""A float for one dome, or a column with a row for each dome of a batch."""


class Roof(ABC):
    """A surface of revolution. Lengths are in m, and slopes in radians from the horizontal."""

    span: float
    width: float
    """More than half a sphere is wider than its span."""
    rise: Scalar
    eaves_slope: Scalar
    is_sphere: bool
    opening_radius: float = 0.0
    """Of an opening that carries no load."""
    wall_height: float = 0.0
    """Of a wall that is a part of the structure."""
    step_width: float = 0.0
    """A sudden change of a load is spread over this width: a shell's series converges on no step."""
    rise_is_free: bool = False
    """Whether one list of cases must serve every rise of a search, so that none may be left out as needless."""

    @abstractmethod
    def height_at(self, radius: Scalar) -> Scalar:
        """Above the eaves, on the part of the roof that faces up."""

    @abstractmethod
    def arc_share(self, radius: Scalar) -> Scalar:
        """The share of the meridian from the crown to its widest point that lies within this plan radius."""

    def radius_at_elevation(self, angle: float) -> Scalar:
        """The plan radius of the point that is seen at this angle above the horizon from the middle of the base."""
        inner, outer = 0.0 * self.rise, self.width / 2 + 0.0 * self.rise
        for _ in range(40):
            middle = (inner + outer) / 2
            is_above = self.height_at(middle) > middle * np.tan(angle)
            inner, outer = np.where(is_above, middle, inner), np.where(is_above, outer, middle)
        return inner

    @abstractmethod
    def radius_at_slope(self, slope: float) -> Scalar:
        """The plan radius at which the roof first has this slope, or that of the eaves if it is nowhere so steep."""


@dataclass(frozen=True, eq=False)
class Places:
    """Points on a roof, as arrays that broadcast together."""

    roof: Roof
    radius: Array
    """In plan."""
    theta: Array
    """Round the axis, anticlockwise from the load's own direction: the windward side, or the middle of a drift."""
    slope: Array

    @property
    def forward(self) -> Array:
        """How far each point lies from the axis towards θ = 0."""
        return self.radius * np.cos(self.theta)
