"""The spherical cap."""

import numpy as np

from domemodel.shell.geometry import Meridian, Size


class Sphere(Meridian):
    title = "Spherical"
    highest_rise, highest_rise_name = 1.0, "a hemisphere"

    @property
    def radius(self) -> Size:
        return (self.base_radius**2 + self.rise**2) / (2 * self.rise)

    @property
    def curvature(self) -> Size:
        return 1 / self.radius

    @property
    def edge(self) -> Size:
        return 2 * self.radius * np.arctan(self.rise / self.base_radius)

    def arc_at(self, r: Size) -> Size:
        return self.radius * np.arcsin(np.minimum(r / self.radius, 1))

    def angle(self, s: Size) -> Size:
        return s / self.radius

    def r(self, s: Size) -> Size:
        return self.radius * np.sin(self.angle(s))

    def z(self, s: Size) -> Size:
        return self.rise - 2 * self.radius * np.sin(self.angle(s) / 2) ** 2

    def hoop_radius(self, s: Size) -> Size:
        return self.radius + 0 * s

    def cap_area(self, s: Size) -> Size:
        return 4 * np.pi * (self.radius * np.sin(self.angle(s) / 2)) ** 2
