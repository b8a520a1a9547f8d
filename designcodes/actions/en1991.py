"""Wind on domes by EN 1991-1-4:2005."""

import numpy as np

from domemodel.arrays import Array
from domemodel.fields import KeyFault
from domemodel.loads.arrangement import Arrangement
from domemodel.loads.roof import Roof
from domemodel.loads.wind import SiteWind
from domemodel.loads.wind_pressures import ZonedPressure

TERRAIN = {"0": (0.003, 1.0), "I": (0.01, 1.0), "II": (0.05, 2.0), "III": (0.3, 5.0), "IV": (1.0, 10.0)}
"""Roughness length and least height in m: Table 4.1."""
WALL_TO_SPAN = 0.25
RISE_TO_SPAN = np.array([6.88, 10.00, 12.60, 15.00, 17.32, 19.64, 22.01, 24.49, 27.14, 30.00]) / 60
_WINDWARD = (-1.12, -0.89, -0.62, -0.40, -0.19, 0.02, 0.13, 0.37, 0.59, 0.80)
_CROWN = (-0.58, -0.65, -0.79, -0.95, -1.03, -1.10, -1.15, -1.19, -1.26, -1.25)
_LEEWARD = (-0.25,) * 10


def exposure_factor(height: Array | float, terrain: str) -> Array:
    """c_e on flat ground: expressions 4.4, 4.5, 4.7 and 4.9."""
    roughness, least = TERRAIN[terrain]
    profile = np.log(np.maximum(height, least) / roughness)
    return (1 + 7 / profile) * (0.19 * (roughness / 0.05) ** 0.07 * profile) ** 2


def basic_pressure(speed: float, air_density: float) -> float:
    """q_b in Pa: expression 4.10."""
    return air_density * speed**2 / 2


def dome_coefficients(rise_to_span: Array | float) -> tuple[Array, ...]:
    """c_pe,10 at the windward edge, crown and leeward edge, for walls a quarter of the span high.

    Figure 7.12, as read by Tegegne (2020), Table 4-3.
    """
    return tuple(np.asarray(np.interp(rise_to_span, RISE_TO_SPAN, row)) for row in (_WINDWARD, _CROWN, _LEEWARD))


def site_wind(load: SiteWind, roof: Roof) -> list[Arrangement]:
    span = roof.span
    is_tabulated = (
        roof.is_sphere and abs(load.wall_height / span - WALL_TO_SPAN) <= 0.005 and np.min(roof.rise) / span >= 0.11
    )
    if not (load.coefficients or is_tabulated):
        raise KeyFault(
            "coefficients",
            f"is missing. The built-in ones are for a sphere on a wall {span / 4:g} m "
            f"high (a quarter of the span) with a rise from {0.11 * span:g} to {RISE_TO_SPAN[-1] * span:g} m. Give "
            "[windward, crown, leeward] from EN 1991-1-4, Figure 7.12.",
        )
    peak = basic_pressure(load.speed, load.air_density) * exposure_factor(load.wall_height + roof.rise, load.terrain)
    pressures = [peak * (cpe - load.internal) for cpe in load.coefficients or dome_coefficients(roof.rise / span)]
    if load.pattern == "harmonic":
        return [Arrangement("{}", faces="upwind", wind_harmonic=pressures[0])]
    return [Arrangement("{}", faces="upwind", fields=(ZonedPressure(*pressures),))]
