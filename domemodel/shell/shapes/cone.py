"""The cone."""

import numpy as np

from domemodel.shell.geometry import Meridian, Size


class Cone(Meridian):
    title = "Conical"
    highest_rise, highest_rise_name = 10.0, "five spans"
    buckling_formula = "0.92·E·(ρ/L)·(t/ρ)^2.5·√(3(1 − ν²))/2"
    buckling_source = "Weingarten and Seide (1968), reduced as a sphere"

    @property
    def slope(self) -> Size:
        return np.arctan(self.rise / self.base_radius)

    @property
    def curvature(self) -> Size:
        return 0 * self.rise

    def arc_at(self, r: Size) -> Size:
        return r / np.cos(self.slope)

    def angle(self, s: Size) -> Size:
        return self.slope + 0 * s

    def r(self, s: Size) -> Size:
        return s * np.cos(self.slope)

    def z(self, s: Size) -> Size:
        return self.rise - s * np.sin(self.slope)

    def hoop_radius(self, s: Size) -> Size:
        return s / np.tan(self.slope)

    def cap_area(self, s: Size) -> Size:
        return np.pi * s * self.r(s)

    def buckling_pressure(self, E: float, poisson: float, thickness: Size) -> Size:
        """The equivalent cylinder's, 0.92·E·(ρ/L)·(t/ρ)^2.5.

        It is divided by the sphere's classical 2/√(3(1 − ν²)), so that the coefficient c reduces both shapes alike.
        """
        mean = self.hoop_radius((self.top + self.edge) / 2)
        critical = 0.92 * E * mean / (self.edge - self.top) * (thickness / mean) ** 2.5
        return critical * np.sqrt(3 * (1 - poisson**2)) / 2
