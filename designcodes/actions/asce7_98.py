"""Wind and snow on a curved roof by ASCE 7-98, in SI. Pressures are positive toward the surface."""

import math
from dataclasses import dataclass

import numpy as np

from designcodes.actions import asce7_snow
from designcodes.actions.standard import Standard
from designcodes.actions.wall_wind import wall_pressures
from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.loads.arrangement import Arrangement, LoadField, Step, in_kpa, on_side
from domemodel.loads.base import Site
from domemodel.loads.roof import Places, Scalar
from domemodel.loads.snow import Snow
from domemodel.loads.wind import Wind
from domemodel.units import FOOT, LBF

_TERRAIN = {"A": (5.0, 1500 * FOOT), "B": (7.0, 1200 * FOOT), "C": (9.5, 900 * FOOT), "D": (11.5, 700 * FOOT)}
LARGEST_RISE_RATIO = 0.6


def exposure_coefficient(height: Scalar, exposure: str) -> Scalar:
    """Kz for the main wind-force resisting system: Tables 6-4 and 6-5."""
    alpha, gradient_height = _TERRAIN[exposure]
    return 2.01 * (np.clip(height, 15 * FOOT, gradient_height) / gradient_height) ** (2 / alpha)


def velocity_pressure(speed: float, kz: Scalar, topographic: float, directionality: float, importance: float) -> Scalar:
    """Equation 6-13."""
    return 0.613 * kz * topographic * directionality * speed**2 * importance


def arched_roof_coefficients(rise_ratio: Scalar, elevated: bool) -> list[tuple[Scalar, Scalar, Scalar]]:
    """Cp of the windward quarter, the centre half and the leeward quarter: Table 6-8.

    An elevated roof with a rise of 0.2 to 0.3 of its span has two windward values. Elsewhere the two sets are equal.
    """
    ratio = np.round(rise_ratio, 9)
    windward = [
        np.select([ratio < 0.2, ratio < 0.3], [-0.9, between], 2.75 * ratio - 0.7) if elevated else 1.4 * ratio
        for between in (1.5 * ratio - 0.3, 6 * ratio - 2.1)
    ]
    return [(value, -0.7 - ratio, -0.5) for value in windward]


def design_pressure(velocity: Scalar, gust: float, external: Scalar, internal: float) -> Scalar:
    """Equation 6-15, from the velocity pressure at the mean roof height."""
    return velocity * (gust * external - internal)


@dataclass(frozen=True)
class ArchedRoofPressure(LoadField):
    acts = "pressure"
    windward_quarter: Scalar
    centre_half: Scalar
    leeward_quarter: Scalar

    def intensity(self, places: Places) -> Array:
        upwind, quarter, step = places.forward, places.roof.width / 4, places.roof.step_width
        windward = (self.windward_quarter - self.centre_half) * on_side(upwind - quarter, step)
        return (
            self.centre_half + windward + (self.leeward_quarter - self.centre_half) * on_side(-upwind - quarter, step)
        )


def wind(load: Wind, site: Site) -> list[Arrangement]:
    """6.5, with the three zones of an arched roof."""
    load.refuse_keys("ASCE-7-98", "terrain", "air_density", "elevation", "coefficients")
    roof, eaves = site.roof, max(load.eaves_height, site.roof.wall_height)
    ratio = roof.rise / roof.width
    if np.max(ratio) > LARGEST_RISE_RATIO + 1e-9:
        raise InputError(
            f'the wind of case "{load.case}" has pressure coefficients up to a rise of 0.6 of the span, and '
            f"this is {np.max(ratio):.3f}. Lower the rise, or give the wind as joint loads."
        )
    kd = (load.directionality or 0.85) if site.publisher == "ASCE" else 1.0
    kz = exposure_coefficient(eaves + roof.rise / 2, load.exposure)
    velocity = velocity_pressure(load.speed, kz, load.topographic, kd, load.importance)
    first, second = arched_roof_coefficients(ratio, eaves > 0)
    has_two = eaves > 0 and (roof.rise_is_free or np.any(first[0] != second[0]))
    working = (
        Step("V", "the 50-year, 3-second gust", load.speed, "m/s"),
        Step("h", "the mean roof height", eaves + roof.rise / 2, "m"),
        Step("Kz", f"Table 6-5, exposure {load.exposure}", kz),
        Step("Kd", "Table 6-6; 1 without ASCE's combinations", kd),
        Step("q", f"0.613·Kz·Kzt·Kd·V²·I; Kzt = {load.topographic:g}, I = {load.importance:g}", velocity / 1e3, "kPa"),
        Step("G", "in p = q·(G·Cp − GCpi)", load.gust),
    )
    arrangements = []
    for letter, external in ((" A", first), (" B", second)) if has_two else (("", first),):
        for sign, internal in load.internal_coefficients(0.18, -0.18):
            pressures = [design_pressure(velocity, load.gust, cp, internal) for cp in external]
            zones = zip(("windward quarter", "centre half", "leeward quarter"), external, strict=True)
            steps = (*(Step(f"Cp, {zone}", "Table 6-8", cp) for zone, cp in zones), Step("GCpi", "Table 6-7", internal))
            arrangements.append(
                Arrangement(
                    "{}" + letter + sign,
                    f"windward, centre and leeward pressure {in_kpa(*pressures)}",
                    "upwind",
                    fields=(ArchedRoofPressure(*pressures),),
                    wall_pressures=wall_pressures(roof, velocity * load.gust, velocity * internal),
                    working=working + steps,
                )
            )
    return arrangements


def flat_roof_snow(ground: float, exposure: float, thermal: float, importance: float, crown_angle: Scalar) -> Scalar:
    """pf: equation 7-1, and the minimum of 7.3.4 where the line from eaves to crown is flatter than 10°."""
    minimum = importance * min(ground, 20 * LBF / FOOT**2) * (crown_angle < math.radians(10))
    return np.maximum(0.7 * exposure * thermal * importance * ground, minimum)


def snow(load: Snow, site: Site) -> list[Arrangement]:
    factors = load.exposure_factor, load.thermal_factor, load.importance
    flat = flat_roof_snow(load.ground, *factors, asce7_snow.crown_angle(site.roof))
    formula = "0.7·Ce·Ct·I·pg, or the minimum of 7.3.4; Ce = {:g}, Ct = {:g}, I = {:g}".format(*factors)
    working = (
        Step("pg", "the 50-year ground snow load", load.ground / 1e3, "kPa"),
        Step("pf", formula, flat / 1e3, "kPa"),
    )
    return asce7_snow.arrangements(load, site, flat, working)


STANDARD = Standard(
    title="ASCE 7-98",
    publisher="ASCE",
    clauses={Wind: wind, Snow: snow},
    factors={
        ("strength", "wind", "leading"): 1.6,
        ("strength", "wind", "accompanying"): 0.8,
        ("strength", "snow", "leading"): 1.6,
        ("strength", "snow", "accompanying"): 0.5,
        ("service", "wind", "leading"): 1.0,
        ("service", "wind", "accompanying"): 1.0,
        ("service", "snow", "leading"): 1.0,
        ("service", "snow", "accompanying"): 1.0,
    },
)
