"""The service load that a concrete shell may carry without buckling, by formula."""

from collections.abc import Callable

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.geometry import Cone, Meridian, Sphere
from domemodel.shell.model import ShellModel


def _sphere(model: ShellModel) -> Array:
    return model.E * (model.thickness * model.meridian.curvature) ** 2


def _cone(model: ShellModel) -> Array:
    """The equivalent cylinder's buckling pressure, 0.92·E·(ρ/L)·(t/ρ)^2.5 (Weingarten and Seide, 1968).

    It is divided by the sphere's classical 2/√(3(1 − ν²)), so that the coefficient reduces both shapes alike.
    """
    meridian = model.meridian
    mean = meridian.hoop_radius((meridian.top + meridian.edge) / 2)
    critical = 0.92 * model.E * mean / (meridian.edge - meridian.top) * (model.thickness / mean) ** 2.5
    return critical * np.sqrt(3 * (1 - model.poisson**2)) / 2


FORMULAS: dict[type[Meridian], tuple[Callable[[ShellModel], Array], str, str]] = {
    Sphere: (_sphere, "p ≤ c·E·(t/R)²", "Tegegne (2020)"),
    Cone: (_cone, "p ≤ c·0.92·E·(ρ/L)·(t/ρ)^2.5·√(3(1 − ν²))/2", "Weingarten and Seide (1968), reduced as a sphere"),
}
"""For each shape: the allowed load over the coefficient c, the formula, and its source."""
