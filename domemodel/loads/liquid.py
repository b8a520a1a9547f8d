"""A liquid behind the wall under a shell. The tank is tried full and empty."""

from typing import Annotated, Literal

from domemodel.fields import Length, Quantity
from domemodel.loads.arrangement import Arrangement
from domemodel.loads.base import Load, Site


class Liquid(Load):
    families = ("shell",)
    implied_kind = "liquid"

    type: Literal["liquid"]
    depth: Length
    """Above the wall's base."""
    unit_weight: Annotated[float, Quantity("unit weight", "positive")] = 10e3
    """That of water, unless it is given."""

    def arrangements(self, site: Site) -> list[Arrangement]:
        description = f"{self.depth:g} m of liquid at {self.unit_weight / 1e3:g} kN/m³"
        return [Arrangement(description=description, liquids=((self.depth, self.unit_weight),))]
