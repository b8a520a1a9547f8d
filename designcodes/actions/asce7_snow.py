"""Snow on a curved roof by ASCE 7, section 7. The editions differ only in the flat-roof load."""

import math

import numpy as np

from designcodes.actions.snow_shapes import EvenSnow, Profile, SectorDrift, VaultDrift, partial_snow, slope_factor
from domemodel.loads.arrangement import Arrangement, Step, in_kpa
from domemodel.loads.base import Site
from domemodel.loads.roof import Roof, Scalar
from domemodel.loads.snow import Snow

BARE_SLOPE, PEAK_SLOPE = math.radians(70), math.radians(30)
NEAR_GROUND = 0.9144
"""7.6.2: with the ground or another roof within 3 ft of the eaves, a drift does not thin towards them."""


def full_load_slope(thermal: float, slippery: bool) -> float:
    """Where Cs starts to fall: Figure 7-2 of ASCE 7-98."""
    column = 0 if thermal <= 1 else 1 if thermal <= 1.1 else 2
    return math.radians(((30, 37.5, 45), (5, 10, 15))[slippery][column])


def crown_angle(roof: Roof) -> Scalar:
    """The slope of the line to the crown from the eaves, or from the 70° point where there is one."""
    radius = roof.radius_at_slope(BARE_SLOPE)
    return np.where(radius > 0, np.arctan2(roof.rise - roof.height_at(radius), radius), roof.eaves_slope)


def drift_loads(flat: Scalar, load: Snow, eaves_slope: Scalar) -> tuple[Scalar, ...]:
    """At the crown, at 30° and at 70°, or at the eaves where those come first: Figure 7-3 of ASCE 7-98."""
    knee = full_load_slope(load.thermal_factor, load.slippery)
    factors = [slope_factor(np.minimum(slope, eaves_slope), knee, BARE_SLOPE) for slope in (PEAK_SLOPE, BARE_SLOPE)]
    return 0.5 * flat, *(2 * flat * factor / load.exposure_factor for factor in factors)


def arrangements(load: Snow, site: Site, flat: Scalar, working: tuple[Step, ...]) -> list[Arrangement]:
    """Balanced, drifted (7.6.2 and 7.6.4) and partial (7.5.2), from the flat-roof load."""
    roof, knee = site.roof, full_load_slope(load.thermal_factor, load.slippery)
    even, angle = EvenSnow(flat, knee, BARE_SLOPE), crown_angle(roof)
    working += (
        Step("Cs = 1 up to", "falling to 0 at 70°", math.degrees(knee), "°"),
        Step("crown angle", "a drift is needed from 10° to 60°", np.degrees(angle), "°"),
    )
    balanced = Arrangement("", f"balanced snow, {in_kpa(flat)} where flat", fields=(even,), working=working)
    if load.unbalanced == "none":
        return [balanced]
    drifts = (angle >= math.radians(10)) & (angle <= math.radians(60))
    drifted = _drifts(load, site, flat * drifts) if roof.rise_is_free or np.any(drifts) else []
    return [balanced, *drifted, partial_snow(even)]


def _drifts(load: Snow, site: Site, flat: Scalar) -> list[Arrangement]:
    """Where only the wind says that the dome stands on the ground, both shapes act, so that wind never lessens snow."""
    roof = site.roof
    crown, peak, eaves = drift_loads(flat, load, roof.eaves_slope)
    to_peak: Profile = ((0.0, crown), (roof.radius_at_slope(PEAK_SLOPE), peak))
    tapering: Profile = (*to_peak, (roof.radius_at_slope(BARE_SLOPE), eaves))

    def drift(label: str, profile: Profile, *warnings: str) -> Arrangement:
        loads = [value for _, value in profile]
        field = SectorDrift(profile) if load.unbalanced == "sector" else VaultDrift(((-1e-9, 0.0), *profile))
        description = f"drift on the downwind {load.unbalanced}, from the crown down {in_kpa(*loads)}"
        steps = Step("drift at the crown", "0.5·pf", crown / 1e3, "kPa"), Step("peak", "2·pf·Cs/Ce", peak / 1e3, "kPa")
        return Arrangement(label, description, "downwind", fields=(field,), working=steps, warnings=warnings)

    if not (roof.rise_is_free or np.any(roof.eaves_slope > PEAK_SLOPE)):
        return [drift(" drift{}", to_peak)]
    if load.eaves_height is not None or roof.wall_height:
        is_low = max(load.eaves_height or 0.0, roof.wall_height) <= NEAR_GROUND
        return [drift(" drift{}", to_peak if is_low else tapering)]
    if site.eaves_height is None:
        unknown = (
            f'The drift of case "{load.case}" thins towards the eaves. If the ground or another roof is within 0.9 m '
            "of them it does not: give the snow its eaves_height."
        )
        return [drift(" drift{}", tapering, *[unknown] * bool(np.any(roof.eaves_slope > PEAK_SLOPE)))]
    if site.eaves_height > NEAR_GROUND:
        return [drift(" drift{}", tapering)]
    return [drift(" drift{}", to_peak), drift(" thinning{}", tapering)]
