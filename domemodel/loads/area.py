"""Loads that are the same all over the roof."""

from typing import Any, Literal

from domemodel.fields import Pressure
from domemodel.loads.arrangement import Arrangement, in_kpa
from domemodel.loads.base import Load, Site


class AreaLoad(Load):
    type: Literal["surface", "projected", "pressure"]
    value: Pressure
    """Downward on each m² of surface, downward on each m² of plan, or inward at right angles to the surface."""

    def arrangements(self, site: Site) -> list[Arrangement]:
        size: dict[str, Any] = {self.type: self.value}
        return [Arrangement(description=f"{self.type} {in_kpa(self.value)}", **size)]
