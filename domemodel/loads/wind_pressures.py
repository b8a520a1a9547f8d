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
    """Inward pressures at the windward edge, the crown and the leeward edge.

    The pressure is constant on arcs across the wind, and linear along the arc that runs with it.
    """

    acts = "pressure"
    windward: Scalar
    crown: Scalar
    leeward: Scalar
    windward_from: Scalar = 1.0
    """The share of the arc from the crown to the windward edge beyond which the windward pressure holds."""

    def intensity(self, places: Places) -> Array:
        upwind = places.forward
        share = places.roof.arc_share(np.abs(upwind))
        windward = (self.windward - self.crown) * np.minimum(share / self.windward_from, 1)
        return self.crown + np.where(upwind > 0, windward, (self.leeward - self.crown) * share)


class ZonedWind(Load):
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
    implied_kind = "wind"

    type: Literal["wind-harmonic"]
    value: Pressure
    """p of the inward pressure p·sin φ·cos θ."""

    def arrangements(self, site: Site) -> list[Arrangement]:
        return [Arrangement("{}", f"p·sin φ·cos θ with p = {in_kpa(self.value)}", "upwind", wind_harmonic=self.value)]
