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
