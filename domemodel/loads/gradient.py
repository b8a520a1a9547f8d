"""A temperature that differs through a shell's thickness."""

from typing import Literal

from domemodel.fields import TemperatureChange
from domemodel.loads.arrangement import Arrangement
from domemodel.loads.base import Load, Site


class TemperatureGradient(Load):
    families = ("shell",)
    implied_kind = "temperature"

    type: Literal["temperature-gradient"]
    value: TemperatureChange
    """How much warmer the dome's outer face is than its inner one. The mean does not change."""

    def arrangements(self, site: Site) -> list[Arrangement]:
        description = f"outer face {self.value:+g} K against the inner"
        return [Arrangement(description=description, gradient=site.thermal_expansion * self.value)]
