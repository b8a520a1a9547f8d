"""Wind from the speed at the site."""

from typing import Annotated, Literal

from pydantic import Field

from domemodel.fields import LengthOrZero, NotNegative, Number, Quantity, Speed
from domemodel.loads.base import Factor, Load


class Wind(Load):
    """ASCE 7-98, 6.5, with the three zones of an arched roof. It makes a case for each direction and pressure."""

    families = ("truss",)
    implied_kind = "wind"

    type: Literal["wind"]
    speed: Speed
    """The basic wind speed V: the 50-year, 3-second gust at 10 m."""
    exposure: Literal["A", "B", "C", "D"] = "C"
    """The terrain."""
    eaves_height: LengthOrZero = 0.0
    """Of the dome's base above the ground. At 0 the dome springs from the ground."""
    importance: Factor = 1.0
    """I."""
    topographic: Annotated[Factor, Field(ge=1)] = 1.0
    """Kzt."""
    directionality: Factor = 0.85
    """Kd."""
    gust: Factor = 0.85
    """G."""
    internal: Annotated[NotNegative, Field(le=2)] = 0.18
    """GCpi, applied with both signs: 0.18 if enclosed, 0.55 if partly enclosed."""


class SiteWind(Load):
    """Wind by EN 1991-1-4, on flat ground."""

    families = ("shell",)
    implied_kind = "wind"

    type: Literal["wind-site"]
    speed: Speed
    """The basic wind velocity: the 10-minute mean at 10 m."""
    terrain: Literal["0", "I", "II", "III", "IV"] = "II"
    """The category of Table 4.1."""
    wall_height: LengthOrZero
    """From the ground to the dome's edge."""
    air_density: Annotated[float, Quantity("density", "positive")] = 1.25
    """ρ of expression 4.10."""
    coefficients: tuple[Number, Number, Number] | None = None
    """External pressure coefficients at the windward edge, the crown and the leeward edge."""
    internal: Number = 0
    """The internal pressure coefficient."""
    pattern: Literal["zones", "harmonic"] = "zones"
    """ "harmonic" takes the windward pressure as p of p·sin φ·cos θ, as Tegegne (2020) does."""
