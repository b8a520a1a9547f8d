"""Pressures at scattered points, as a wind tunnel or a flow analysis gives them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from domemodel.arrays import Array
from domemodel.fields import KeyFault, Number, Pressure, Quantity
from domemodel.loads.arrangement import Arrangement, LoadField, Step, in_kpa
from domemodel.loads.base import Load, Site
from domemodel.loads.roof import Places

MAX_POINTS = 20_000
_Coordinate = Annotated[float, Quantity("length")]
_AT_MOST = Field(max_length=MAX_POINTS, fail_fast=True)
_WIDEST_GAP = 0.75
"""No place on the roof may be further from a point than this share of the roof's radius."""


@dataclass(frozen=True, eq=False)
class MappedPressure(LoadField):
    """Linear on the triangles between the points in plan. Beyond the outermost, it is that of the nearest."""

    acts = "pressure"
    points: Array
    """(points, 2), with θ = 0 along x."""
    pressures: Array
    is_mirrored: bool = False
    """Whether the points lie where y ≥ 0, and stand for both sides."""

    @cached_property
    def _interpolators(self) -> tuple[Any, Any]:
        from scipy.interpolate import LinearNDInterpolator, NearestNDInterpolator

        return LinearNDInterpolator(self.points, self.pressures), NearestNDInterpolator(self.points, self.pressures)

    @property
    def is_symmetric(self) -> bool:
        return self.is_mirrored

    def intensity(self, places: Places) -> Array:
        across = places.radius * np.sin(places.theta)
        plan = np.stack([places.forward, np.abs(across) if self.is_mirrored else across], axis=-1)
        linear, nearest = self._interpolators
        values = linear(plan)
        values[np.isnan(values)] = nearest(plan[np.isnan(values)])
        return values


class PressureMap(Load):
    """x and y are in plan from the dome's axis, for a wind that blows along x. Points on one side stand for both."""

    implied_kind = "wind"

    type: Literal["pressure-map"]
    pressures: Annotated[tuple[tuple[_Coordinate, _Coordinate, Pressure], ...], _AT_MOST] = ()
    """Rows of [x, y, inward pressure], or a table's file."""
    coefficients: Annotated[tuple[tuple[_Coordinate, _Coordinate, Number], ...], _AT_MOST] = ()
    """In their place: rows of [x, y, pressure coefficient], or a table's file."""
    reference_pressure: Annotated[float, Quantity("pressure", "positive")] | None = None
    """What the coefficients are multiplied by."""
    any_direction: bool = True
    """Whether the map may be turned to any side. If not, it acts only as given."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if bool(self.pressures) == bool(self.coefficients):
            raise KeyFault("pressures", "or coefficients is needed, and not both. Give rows, or a table's file.")
        if bool(self.coefficients) != bool(self.reference_pressure):
            raise KeyFault("reference_pressure", "goes with coefficients. Give both, or give pressures alone.")
        key, plan = (
            "pressures" if self.pressures else "coefficients",
            np.array(self.pressures or self.coefficients)[:, :2],
        )
        if np.linalg.matrix_rank(plan - plan[0], 1e-6) < 2:
            raise KeyFault(key, "has all its points on one line. Give points spread over the plan.")
        return self

    def arrangements(self, site: Site) -> list[Arrangement]:
        rows, radius = np.array(self.pressures or self.coefficients), site.roof.width / 2
        is_mirrored = min(rows[:, 1].max(), -rows[:, 1].min()) <= 1e-3 * radius
        rows[:, 1] = np.abs(rows[:, 1]) if is_mirrored else rows[:, 1]
        # Taps at one place, as at the crown of a polar grid, give their mean.
        points, place = np.unique(rows[:, :2].round(6) + 0.0, axis=0, return_inverse=True)
        values = np.bincount(place.ravel(), rows[:, 2]) / np.bincount(place.ravel()) * (self.reference_pressure or 1.0)
        self._check_cover(points, radius, is_mirrored)
        working = (
            Step("points", "on one side, and mirrored" if is_mirrored else "all over the plan", len(rows)),
            *[Step("q", "the reference pressure", (self.reference_pressure or 0) / 1e3, "kPa")]
            * bool(self.coefficients),
        )
        description = (
            f"a map of {len(rows):,} points, whose lowest and highest are {in_kpa(values.min(), values.max())}"
        )
        label, faces = ("{}", "downwind") if self.any_direction else ("", "nowhere")
        field = MappedPressure(points, values, is_mirrored)
        return [Arrangement(label, description, faces, fields=(field,), working=working)]  # type: ignore[arg-type]

    def _check_cover(self, points: Array, radius: float, is_mirrored: bool) -> None:
        """A map in other units, at model scale or about another origin would otherwise be stretched over the roof."""
        key, furthest = "pressures" if self.pressures else "coefficients", np.hypot(*points.T).max()
        cure = "Give x and y at full scale from the dome's axis, and check their unit."
        if not 0.7 * radius <= furthest <= 1.1 * radius:
            raise KeyFault(key, f"reaches {furthest:.3g} m from the axis, and the roof {radius:.3g} m. {cure}")
        probes = np.outer([0, 0.5, 0.9], np.exp(1j * np.linspace(0, np.pi if is_mirrored else 2 * np.pi, 25))).ravel()
        gaps = np.abs(radius * probes[:, None] - points @ [1, 1j]).min(axis=1)
        if gaps.max() > _WIDEST_GAP * radius:
            bare = radius * probes[gaps.argmax()]
            raise KeyFault(key, f"has no point near x = {bare.real:.1f} m, y = {bare.imag:.1f} m. {cure}")
