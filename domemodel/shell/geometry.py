"""Meridians of shells of revolution, and the ring's cross-section.

r is the distance from the axis, z the height above the mid-surface's lower edge, and s the length along the meridian
from the apex of the whole cap. φ is the angle between the outward normal and the axis, which is also the slope: the
tangent that points down the meridian is (cos φ, −sin φ), and the outward normal (sin φ, cos φ).

Dimensions are floats for one design, or arrays of shape (designs, 1) for a batch.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

import numpy as np

from domemodel.arrays import Array

Size = Any
"""A float, or an array with one row for each design."""
Joint = Literal["flush", "centred"]


@dataclass(frozen=True)
class Meridian(ABC):
    """A shape of shell. Each is a subclass in `domemodel.shell.shapes`."""

    title: ClassVar[str]
    """As in "Spherical concrete shell"."""
    highest_rise: ClassVar[float]
    """Over the base radius."""
    highest_rise_name: ClassVar[str]
    buckling_formula: ClassVar[str] = "E·(t/R)²"
    buckling_source: ClassVar[str] = "Tegegne (2020)"

    base_radius: float
    rise: Size
    """Of the whole cap, as if it had no opening."""
    opening_radius: float = 0.0

    @abstractmethod
    def arc_at(self, r: Size) -> Size:
        """s where the plan radius is r."""

    @abstractmethod
    def angle(self, s: Size) -> Size: ...

    @abstractmethod
    def r(self, s: Size) -> Size: ...

    @abstractmethod
    def z(self, s: Size) -> Size: ...

    @abstractmethod
    def hoop_radius(self, s: Size) -> Size:
        """The second principal radius of curvature, r / sin φ."""

    @abstractmethod
    def cap_area(self, s: Size) -> Size:
        """Area of the whole cap above s."""

    @property
    @abstractmethod
    def curvature(self) -> Size:
        """Of the meridian, dφ/ds. Where it varies, this is its mean."""

    def curvature_at(self, s: Size) -> Size:
        """A shape whose curvature varies along the meridian overrides this."""
        return self.curvature + 0 * s

    @property
    def radius(self) -> Size | None:
        """Of a shape that has one radius of curvature, by which it can be given in place of its rise."""
        return None

    def buckling_pressure(self, E: float, poisson: float, thickness: Size) -> Size:
        """By `buckling_formula`. A coefficient c turns it into the allowed service load.

        R is the hoop radius of curvature at the edge.
        """
        return E * (thickness / self.hoop_radius(self.edge)) ** 2

    @property
    def is_closed(self) -> bool:
        """Whether it begins on the axis."""
        return not self.opening_radius

    @property
    def top(self) -> Size:
        """s at the opening's rim, or 0."""
        return self.arc_at(self.opening_radius)

    @property
    def edge(self) -> Size:
        """s at the support."""
        return self.arc_at(self.base_radius)

    @property
    def edge_angle(self) -> Size:
        return self.angle(self.edge)

    @property
    def area(self) -> Size:
        return self.cap_area(self.edge) - self.cap_area(self.top)


@dataclass(frozen=True)
class Cylinder(Meridian):
    """A wall. `rise` is its height, and s runs down from its top, which lies at z = `level`."""

    level: Size = 0.0

    @property
    def is_closed(self) -> bool:
        return False

    @property
    def curvature(self) -> Size:
        return 0 * self.rise

    @property
    def edge(self) -> Size:
        return self.rise

    def arc_at(self, r: Size) -> Size:
        return 0 * self.rise

    def angle(self, s: Size) -> Size:
        return np.pi / 2 + 0 * s

    def r(self, s: Size) -> Size:
        return self.base_radius + 0 * s

    def z(self, s: Size) -> Size:
        return self.level - s

    def hoop_radius(self, s: Size) -> Size:
        return self.r(s)

    def cap_area(self, s: Size) -> Size:
        return 2 * np.pi * self.base_radius * s


_RECTANGLE = np.array([[-1, -1, 1, 1], [-1, 1, -1, 1]]) / np.sqrt(12)
_TRIANGLE = np.array([[1, 4, 1], [1, 1, 4]]) / 6


@dataclass(frozen=True)
class Ring:
    """A rectangular ring beam.

    flush: the shell's end section cuts off the top inner corner, from the inner face to the top face.
    centred: the centre-line model. The mid-surface ends at the ring's centroid, and the overlap counts in both.
    """

    width: Size
    depth: Size
    joint: Joint = "flush"
    hoop_stiffness: Size = 1.0
    """Below 1 where a cracked ring is given its secant stiffness. Only the stiffness along the hoop falls."""
    prestress: Size = 0.0
    """The force of its strands after all losses, at the centroid."""

    def corner_cut(self, meridian: Meridian, thickness: Size) -> tuple[Size, Size]:
        """Width and height of the triangle that the shell takes from the top inner corner."""
        cut = thickness if self.joint == "flush" else 0 * thickness
        return cut * np.sin(meridian.edge_angle), cut * np.cos(meridian.edge_angle)

    def centre(self, meridian: Meridian, thickness: Size) -> tuple[Size, Size]:
        """r and z of the middle of the whole rectangle."""
        if self.joint == "centred":
            return meridian.base_radius + 0 * self.width, 0 * self.depth
        across, down = self.corner_cut(meridian, thickness)
        return meridian.base_radius + (self.width - across) / 2, (down - self.depth) / 2

    def quadrature(self, across: Size, down: Size) -> tuple[Array, Array, Array]:
        """x, y and area of points that integrate over the section less this corner. x and y are from its middle."""
        x = np.hstack([self.width * _RECTANGLE[0], across * _TRIANGLE[0] - self.width / 2])
        y = np.hstack([self.depth * _RECTANGLE[1], self.depth / 2 - down * _TRIANGLE[1]])
        return x, y, np.hstack([self.width * self.depth / 4 * np.ones(4), -across * down / 6 * np.ones(3)])

    def outline(self, meridian: Meridian, thickness: float) -> Array:
        """Corners (r, z) of one design's section, anticlockwise from the bottom inner one. The last two end the cut."""
        (r, z), (across, down) = self.centre(meridian, thickness), self.corner_cut(meridian, thickness)
        inner, outer, bottom, top = r - self.width / 2, r + self.width / 2, z - self.depth / 2, z + self.depth / 2
        return np.array([(inner, bottom), (outer, bottom), (outer, top), (inner + across, top), (inner, top - down)])
