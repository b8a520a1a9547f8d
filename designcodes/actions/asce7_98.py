"""Wind and snow on a curved roof to ASCE 7-98, in SI. Pressures are positive toward the surface."""

import math
from dataclasses import dataclass

import numpy as np

from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.loads.arrangement import Arrangement, LoadField, in_kpa, on_side
from domemodel.loads.roof import Places, Roof
from domemodel.loads.snow import Snow
from domemodel.loads.wind import Wind
from domemodel.units import FOOT, LBF

_TERRAIN = {"A": (5.0, 1500 * FOOT), "B": (7.0, 1200 * FOOT), "C": (9.5, 900 * FOOT), "D": (11.5, 700 * FOOT)}
_BARE_SLOPE = math.radians(70)
LARGEST_RISE_RATIO = 0.6


def exposure_coefficient(height: float, exposure: str) -> float:
    """Kz for the main wind-force resisting system: Tables 6-4 and 6-5."""
    alpha, gradient_height = _TERRAIN[exposure]
    return float(2.01 * (min(max(height, 15 * FOOT), gradient_height) / gradient_height) ** (2 / alpha))


def velocity_pressure(speed: float, kz: float, topographic: float, directionality: float, importance: float) -> float:
    """Equation 6-13."""
    return 0.613 * kz * topographic * directionality * speed**2 * importance


def arched_roof_coefficients(rise_ratio: float, elevated: bool) -> list[tuple[float, float, float]]:
    """Cp of the windward quarter, the centre half and the leeward quarter: Table 6-8.

    An elevated roof with a rise of 0.2 to 0.3 of its span has two windward values, and both must be applied.
    """
    ratio = round(rise_ratio, 9)
    if not elevated:
        windward = [1.4 * ratio]
    elif ratio < 0.2:
        windward = [-0.9]
    else:
        windward = [1.5 * ratio - 0.3, 6 * ratio - 2.1] if ratio < 0.3 else [2.75 * ratio - 0.7]
    return [(value, -0.7 - ratio, -0.5) for value in windward]


def design_pressure(velocity: float, gust: float, external: Array, internal: float) -> Array:
    """Equation 6-15, from the velocity pressure at the mean roof height."""
    return velocity * (gust * external - internal)


def flat_roof_snow(ground: float, exposure: float, thermal: float, importance: float, crown_angle: float) -> float:
    """pf: equation 7-1, and the minimum of 7.3.4 where the line from eaves to crown is flatter than 10°."""
    least = importance * min(ground, 20 * LBF / FOOT**2) if crown_angle < math.radians(10) else 0.0
    return max(0.7 * exposure * thermal * importance * ground, least)


def slope_factor(slope: Array | float, thermal: float, slippery: bool) -> Array:
    """Cs: Figure 7-2."""
    column = 0 if thermal <= 1 else 1 if thermal <= 1.1 else 2
    knee = math.radians(((30, 37.5, 45), (5, 10, 15))[slippery][column])
    return np.clip((_BARE_SLOPE - slope) / (_BARE_SLOPE - knee), 0, 1)


def drifts(crown_angle: float) -> bool:
    """Whether an unbalanced load is needed: 7.6.2."""
    return math.radians(10) <= crown_angle <= math.radians(60)


def unbalanced_snow(
    flat: float, exposure: float, thermal: float, slippery: bool, eaves_slope: float
) -> list[tuple[float, float]]:
    """Slopes and the leeward loads there, from the crown down: Figure 7-3. Between them it is straight in plan."""
    slopes = sorted({min(math.radians(30), eaves_slope), min(_BARE_SLOPE, eaves_slope)})
    peaks = [(slope, 2 * flat * float(slope_factor(slope, thermal, slippery)) / exposure) for slope in slopes]
    return [(0.0, 0.5 * flat), *peaks]


def dome_sector_factor(angle_from_downwind: Array) -> Array:
    """7.6.4: in full on the downwind 90°, falling to nothing over 22.5° on each side."""
    return np.clip((67.5 - np.degrees(np.abs(angle_from_downwind))) / 22.5, 0, 1)


@dataclass(frozen=True)
class ArchedRoofPressure(LoadField):
    acts = "pressure"
    windward_quarter: float
    centre_half: float
    leeward_quarter: float

    def intensity(self, places: Places) -> Array:
        upwind, quarter = places.forward, places.roof.width / 4
        windward = (self.windward_quarter - self.centre_half) * on_side(upwind - quarter)
        return self.centre_half + windward + (self.leeward_quarter - self.centre_half) * on_side(-upwind - quarter)


def wind_pressures(load: Wind, span: float, rise: float) -> list[tuple[str, Array]]:
    """A label, and the pressures on the windward quarter, the centre half and the leeward quarter."""
    if rise / span > LARGEST_RISE_RATIO + 1e-9:
        raise InputError(
            f'the wind of case "{load.case}" has pressure coefficients up to a rise of 0.6 of the span, and '
            f"this is {rise / span:.3f}. Lower the rise, or give the wind as joint loads."
        )
    kz = exposure_coefficient(load.eaves_height + rise / 2, load.exposure)
    velocity = velocity_pressure(load.speed, kz, load.topographic, load.directionality, load.importance)
    sets = arched_roof_coefficients(rise / span, load.eaves_height > 0)
    internal = [(" +pi", load.internal), (" -pi", -load.internal)] if load.internal else [("", 0.0)]
    return [
        (label + sign, design_pressure(velocity, load.gust, np.array(external), inside))
        for label, external in zip([""] if len(sets) == 1 else [" A", " B"], sets, strict=True)
        for sign, inside in internal
    ]


def wind(load: Wind, roof: Roof) -> list[Arrangement]:
    return [
        Arrangement(
            "{}" + label,
            f"windward, centre and leeward pressure {in_kpa(*pressures)}",
            "upwind",
            fields=(ArchedRoofPressure(*pressures),),
        )
        for label, pressures in wind_pressures(load, roof.width, roof.rise)
    ]


@dataclass(frozen=True)
class BalancedSnow(LoadField):
    acts = "projected"
    flat: float
    thermal: float
    slippery: bool

    def intensity(self, places: Places) -> Array:
        return self.flat * slope_factor(places.slope, self.thermal, self.slippery)


@dataclass(frozen=True)
class Drift(LoadField):
    """Straight in plan between the loads at these radii."""

    acts = "projected"
    radii: tuple[float, ...]
    loads: tuple[float, ...]
    on_sector: bool

    def intensity(self, places: Places) -> Array:
        if not self.on_sector:
            return np.interp(places.forward, self.radii, self.loads, left=0)
        return np.interp(places.radius, self.radii, self.loads) * dome_sector_factor(places.theta)


def snow(load: Snow, roof: Roof) -> list[Arrangement]:
    crown_angle, surface = math.atan(2 * roof.rise / roof.span), (load.thermal_factor, load.slippery)
    flat = flat_roof_snow(load.ground, load.exposure_factor, load.thermal_factor, load.importance, crown_angle)
    balanced = Arrangement("", f"balanced snow, {in_kpa(flat)} where flat", fields=(BalancedSnow(flat, *surface),))
    if load.unbalanced == "none" or not drifts(crown_angle):
        return [balanced]
    slopes, peaks = zip(*unbalanced_snow(flat, load.exposure_factor, *surface, roof.eaves_slope), strict=True)
    drift = Drift(tuple(map(roof.radius_at_slope, slopes)), peaks, load.unbalanced == "sector")
    description = f"drift on the downwind {load.unbalanced}, from the crown down {in_kpa(*peaks)}"
    return [balanced, Arrangement(" drift{}", description, "downwind", fields=(drift,))]
