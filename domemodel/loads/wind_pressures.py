"""Wind that is given as pressures."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from domemodel.arrays import Array
from domemodel.fields import Pressure
from domemodel.loads.arrangement import Arrangement, LoadField, in_kpa
from domemodel.loads.base import Load, Site
from domemodel.loads.roof import Places, Scalar


@dataclass(frozen=True)
class ZonedPressure(LoadField):
    """Inward pressures at the windward edge, the crown and the leeward edge, linear between them along the wind."""

    acts = "pressure"
    windward: Scalar
    crown: Scalar
    leeward: Scalar

    def intensity(self, places: Places) -> Array:
        upwind = places.forward / (places.roof.width / 2)
        return self.crown + np.abs(upwind) * (np.where(upwind > 0, self.windward, self.leeward) - self.crown)

    def has_harmonic(self, n: int) -> bool:
        return n == 1 or n % 2 == 0


class ZonedWind(Load):
    families = ("shell",)
    implied_kind = "wind"

    type: Literal["wind-zones"]
    windward: Pressure
    """At the edge that faces the wind."""
    crown: Pressure
    """Along the arc across the wind."""
    leeward: Pressure
    """At the far edge."""

    def arrangements(self, site: Site) -> list[Arrangement]:
        pressures = self.windward, self.crown, self.leeward
        description = f"windward, crown and leeward pressure {in_kpa(*pressures)}"
        return [Arrangement("{}", description, "upwind", fields=(ZonedPressure(*pressures),))]


class HarmonicWind(Load):
    families = ("shell",)
    implied_kind = "wind"

    type: Literal["wind-harmonic"]
    value: Pressure
    """p of the inward pressure p·sin φ·cos θ."""

    def arrangements(self, site: Site) -> list[Arrangement]:
        return [Arrangement("{}", f"p·sin φ·cos θ with p = {in_kpa(self.value)}", "upwind", wind_harmonic=self.value)]
