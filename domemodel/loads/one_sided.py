"""A load on half the plan."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from domemodel.arrays import Array
from domemodel.fields import Pressure
from domemodel.loads.arrangement import Arrangement, LoadField, in_kpa, on_side
from domemodel.loads.base import Load, Site
from domemodel.loads.roof import Places


@dataclass(frozen=True)
class HalfPlan(LoadField):
    """Where |θ| < 90°."""

    acts = "projected"
    value: float

    def intensity(self, places: Places) -> Array:
        return self.value * on_side(np.cos(places.theta))

    def has_harmonic(self, n: int) -> bool:
        return n == 0 or n % 2 == 1


class OneSided(Load):
    implied_kind = "snow"

    type: Literal["one-sided"]
    value: Pressure
    """Downward on half the plan. It may lie on any side."""

    def arrangements(self, site: Site) -> list[Arrangement]:
        description = f"{in_kpa(self.value)} on half the plan"
        return [Arrangement("{}", description, "downwind", fields=(HalfPlan(self.value),))]
