"""Snow from the load on the ground."""

from typing import Annotated, Literal, Self

from domemodel.fields import LengthOrZero, Quantity
from domemodel.loads.base import Factor, SiteLoad


class Snow(SiteLoad):
    """It makes an even case, and a drifted and a partial one for each direction."""

    implied_kind = "snow"

    type: Literal["snow"]
    ground: Annotated[float, Quantity("pressure", "positive")]
    """The ground snow load: pg of ASCE 7, or s_k of EN 1991-1-3."""
    exposure_factor: Factor = 1.0
    """Ce."""
    thermal_factor: Factor = 1.0
    """Ct."""
    importance: Factor = 1.0
    """ASCE 7-98: I."""
    slippery: bool = False
    """ASCE 7: whether the surface is smooth and unobstructed, so that snow slides off."""
    unbalanced: Literal["sector", "half", "none"] = "sector"
    """ASCE 7's drift lies on the downwind sector, or the half as on a vault. "none" omits drifted and partial snow."""
    eaves_height: LengthOrZero | None = None
    """ASCE 7: above the ground or another roof. Within 0.9 m the drift holds to the eaves. Left out, the wind's."""

    def on_truss(self) -> Self:
        return self.with_defaults(standard="ASCE-7-98")
