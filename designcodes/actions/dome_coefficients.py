"""External pressure coefficients of a dome: EN 1991-1-4, Figure 7.12, which ASCE 7 takes over as Figure 27.3-2."""

import numpy as np

from domemodel.fields import KeyFault
from domemodel.loads.roof import Roof, Scalar

WALL_TO_SPAN = 0.25
RISE_TO_SPAN = np.array([6.88, 10.00, 12.60, 15.00, 17.32, 19.64, 22.01, 24.49, 27.14, 30.00]) / 60
_WINDWARD = (-1.12, -0.89, -0.62, -0.40, -0.19, 0.02, 0.13, 0.37, 0.59, 0.80)
_CROWN = (-0.58, -0.65, -0.79, -0.95, -1.03, -1.10, -1.15, -1.19, -1.26, -1.25)
_LEEWARD = (-0.25,) * 10


def tabulated(rise_to_span: Scalar) -> tuple[Scalar, ...]:
    """At the windward edge, crown and leeward edge, for walls a quarter of the span high: Tegegne (2020), Table 4-3."""
    return tuple(np.interp(rise_to_span, RISE_TO_SPAN, row) for row in (_WINDWARD, _CROWN, _LEEWARD))


def coefficients(
    given: tuple[float, float, float] | None, roof: Roof, wall_height: float, figure: str
) -> tuple[tuple[Scalar, ...], str]:
    """The three coefficients, and where they come from. The built-in ones are for one height of wall."""
    if given:
        return given, "given"
    span, ratios = roof.span, np.ravel(roof.rise) / roof.span
    is_covered = abs(wall_height / span - WALL_TO_SPAN) <= 0.005 and ratios.min() >= 0.11 and ratios.max() <= 0.5005
    if roof.is_sphere and is_covered:
        return tabulated(roof.rise / span), f"{figure}, as read by Tegegne (2020)"
    rises = " to ".join(dict.fromkeys(f"{ratio:.3f}" for ratio in (ratios.min(), ratios.max())))
    raise KeyFault(
        "coefficients",
        f"is missing. The built-in ones are for a sphere on a wall {span / 4:g} m high (a quarter of the span) with a "
        f"rise from {0.11 * span:g} to {span / 2:g} m. Give [windward, crown, leeward]: A, B and C of {figure}, at "
        f"f/d = {rises} and h/d = {wall_height / span:.3f}.",
    )
