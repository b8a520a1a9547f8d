"""A change of temperature."""

from typing import Literal

from domemodel.fields import TemperatureChange
from domemodel.loads.arrangement import Arrangement
from domemodel.loads.base import Load, Site


class Temperature(Load):
    implied_kind = "temperature"

    type: Literal["temperature"]
    value: TemperatureChange
    """How much warmer a shell is than its ring or support, or every member than when it was built."""

    def arrangements(self, site: Site) -> list[Arrangement]:
        return [Arrangement(description=f"temperature {self.value:+g} K", strain=site.thermal_expansion * self.value)]
