"""Snow from the load on the ground."""

from typing import Annotated, Literal

from domemodel.fields import Quantity
from domemodel.loads.base import Factor, Load


class Snow(Load):
    """ASCE 7-98, section 7. It makes a balanced case, and an unbalanced one for each direction."""

    families = ("truss",)
    implied_kind = "snow"

    type: Literal["snow"]
    ground: Annotated[float, Quantity("pressure", "positive")]
    """The ground snow load pg."""
    exposure_factor: Factor = 1.0
    """Ce."""
    thermal_factor: Factor = 1.0
    """Ct."""
    importance: Factor = 1.0
    """I."""
    slippery: bool = False
    """Whether the surface is smooth and unobstructed, so that snow slides off."""
    unbalanced: Literal["sector", "half", "none"] = "sector"
    """Where the drift lies: on the downwind sector (7.6.4), or on the downwind half as on a vault."""
