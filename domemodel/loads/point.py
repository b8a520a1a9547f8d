"""A concentrated load on a shell."""

from typing import Annotated, Literal

from domemodel.fields import Force, KeyFault, LengthOrZero, Quantity
from domemodel.loads.arrangement import Arrangement, PointForce
from domemodel.loads.base import Load, Site

_FURTHEST, _NEAREST_TO_AN_APEX = 0.8, 0.25
"""From the axis, over the base radius. Its local bending is that of a shell without edges or an apex."""


class PointLoad(Load):
    """It may stand on any meridian."""

    families = ("shell",)

    type: Literal["point"]
    value: Force
    """Downward."""
    radius: LengthOrZero = 0.0
    """From the axis, in plan."""
    width: Annotated[float, Quantity("length", "positive")] = 0.1
    """The diameter of the patch that it bears on."""

    def arrangements(self, site: Site) -> list[Arrangement]:
        roof, half = site.roof, site.roof.span / 2
        nearest = roof.opening_radius + (1 - _FURTHEST) * half if roof.opening_radius else 0.0
        nearest = max(nearest, 0.0 if roof.is_sphere else _NEAREST_TO_AN_APEX * half)
        if not nearest - 1e-9 <= self.radius <= _FURTHEST * half + 1e-9:
            raise KeyFault(
                "radius",
                f"is {self.radius:g} m. Its local bending is known only away from edges and a cone's apex: "
                f"keep it from {nearest:.3g} to {_FURTHEST * half:.3g} m.",
            )
        if self.width > half / 10:
            raise KeyFault("width", f"is {self.width:g} m, which is no point. Keep it to {half / 10:.3g} m.")
        description = f"{self.value / 1e3:g} kN at {self.radius:g} m from the axis, on a patch {self.width:g} m wide"
        return [Arrangement(description=description, points=(PointForce(self.value, self.radius, self.width),))]
