"""Wind on domes by EN 1991-1-4:2005, and snow by EN 1991-1-3:2003, with the recommended values."""

import math

import numpy as np

from designcodes.actions import dome_coefficients, en1998
from designcodes.actions.snow_shapes import EvenSnow, VaultDrift, partial_snow
from designcodes.actions.standard import Standard
from designcodes.actions.wall_wind import wall_pressures
from domemodel.arrays import Array
from domemodel.loads.arrangement import Arrangement, Step, in_kpa
from domemodel.loads.base import Site
from domemodel.loads.earthquake import Earthquake
from domemodel.loads.roof import Scalar
from domemodel.loads.snow import Snow
from domemodel.loads.wind import SiteWind, Wind
from domemodel.loads.wind_pressures import ZonedPressure

TERRAIN = {"0": (0.003, 1.0), "I": (0.01, 1.0), "II": (0.05, 2.0), "III": (0.3, 5.0), "IV": (1.0, 10.0)}
"""Roughness length and minimum height in m: Table 4.1."""
BARE_SLOPE = math.radians(60)
THINNING = math.radians(5)
"""On a sphere the snow ends gradually, over this much to each side of 60°. A step would spoil a mesh's convergence."""
UNDRIFTED = 0.8


def exposure_factor(height: Array | float, terrain: str) -> Array:
    """c_e on flat ground: expressions 4.4, 4.5, 4.7 and 4.9."""
    roughness, minimum = TERRAIN[terrain]
    profile = np.log(np.maximum(height, minimum) / roughness)
    return (1 + 7 / profile) * (0.19 * (roughness / 0.05) ** 0.07 * profile) ** 2


def basic_pressure(speed: float, air_density: float) -> float:
    """q_b in Pa: expression 4.10."""
    return air_density * speed**2 / 2


def _zoned(load: Wind | SiteWind, site: Site, eaves: float, label: str, internal: float) -> tuple[Arrangement, Scalar]:
    """Expressions 5.1 and 5.2 with 7.2.8, on flat ground; and the pressure at the windward edge."""
    roof, eaves = site.roof, max(eaves, site.roof.wall_height)
    external, origin = dome_coefficients.coefficients(load.coefficients, roof, eaves, "EN 1991-1-4, Figure 7.12")
    basic, exposure = basic_pressure(load.speed, load.air_density), exposure_factor(eaves + roof.rise, load.terrain)
    windward, crown, leeward = (basic * exposure * (cpe - internal) for cpe in external)
    working = (
        Step("v_b", "the basic wind velocity", load.speed, "m/s"),
        Step("q_b", f"ρ·v_b²/2; ρ = {load.air_density:g} kg/m³", basic / 1e3, "kPa"),
        Step("z_e", "to the top of the dome", eaves + roof.rise, "m"),
        Step("c_e", f"(1 + 7·I_v)·c_r², terrain {load.terrain}", exposure),
        Step("q_p", "c_e·q_b, in w = q_p·(c_pe − c_pi)", basic * exposure / 1e3, "kPa"),
        *(Step(f"c_pe at {point}", origin, cpe) for point, cpe in zip("ABC", external, strict=True)),
        Step("c_pi", "7.2.9", internal),
    )
    description = f"windward, crown and leeward pressure {in_kpa(windward, crown, leeward)}"
    field = ZonedPressure(windward, crown, leeward)
    on_wall = wall_pressures(roof, basic * exposure, basic * exposure * internal)
    return Arrangement(
        "{}" + label, description, "upwind", fields=(field,), wall_pressures=on_wall, working=working
    ), windward


def wind(load: Wind, site: Site) -> list[Arrangement]:
    """With the internal pressures of 7.2.9(6), note 2, unless others are given."""
    load.refuse_keys("EN-1991", "exposure", "importance", "topographic", "directionality", "gust", "elevation")
    internals = load.internal_coefficients(0.2, -0.3)
    return [_zoned(load, site, load.eaves_height, sign, internal)[0] for sign, internal in internals]


def site_wind(load: SiteWind, site: Site) -> list[Arrangement]:
    zoned, windward = _zoned(load, site, load.wall_height, "", load.internal)
    if load.pattern == "zones":
        return [zoned]
    warning = (
        f'The wind of case "{load.case}" has pattern = "harmonic", which keeps only the windward pressure of '
        f"{zoned.description}. It leaves out the suction on the crown, and vanishes where the windward coefficient "
        'does. Use pattern = "zones" for a design.'
    )
    description = f"p·sin φ·cos θ with p = {in_kpa(windward)}"
    return [
        Arrangement(
            "{}",
            description,
            "upwind",
            wind_harmonic=windward,
            wall_pressures=zoned.wall_pressures,
            working=zoned.working,
            warnings=(warning,),
        )
    ]


def drift_coefficient(rise_to_span: Scalar) -> Scalar:
    """μ3: expression 5.5, with the recommended limit of 2."""
    return np.minimum(0.2 + 10 * rise_to_span, 2.0)


def snow(load: Snow, site: Site) -> list[Arrangement]:
    """5.3.5 is for cylinders. Its drift runs along the wind through the crown, and is the same all across the wind."""
    load.refuse_keys("EN-1991", "importance", "slippery")
    roof, on_ground = site.roof, load.exposure_factor * load.thermal_factor * load.ground
    factors = f"Ce = {load.exposure_factor:g}, Ct = {load.thermal_factor:g}"
    working = (
        Step("s_k", "the characteristic ground snow load", load.ground / 1e3, "kPa"),
        Step("s", f"0.8·Ce·Ct·s_k up to a slope of 60°; {factors}", UNDRIFTED * on_ground / 1e3, "kPa"),
    )
    ending = BARE_SLOPE - THINNING * roof.is_sphere, BARE_SLOPE + THINNING * roof.is_sphere
    even = EvenSnow(UNDRIFTED * on_ground, *ending)
    undrifted = Arrangement("", f"undrifted snow, {in_kpa(even.flat)}", fields=(even,), working=working)
    if load.unbalanced == "none":
        return [undrifted]
    mu, reach = drift_coefficient(roof.rise / roof.width), roof.radius_at_slope(BARE_SLOPE)
    peak = mu * on_ground
    profile = ((-reach, 0.0), (-reach / 2, peak / 2), (0.0, 0.0), (reach / 2, peak), (reach, 0.0))
    steps = (
        Step("μ3", "0.2 + 10·h/b, at most 2", mu),
        Step("l_s", "the width between slopes of 60°", 2 * reach, "m"),
        Step("peak", "μ3·Ce·Ct·s_k, at l_s/4 downwind; half of it upwind", peak / 1e3, "kPa"),
    )
    description = f"drifts that peak upwind and downwind at {in_kpa(peak / 2, peak)}"
    drift = Arrangement(" drift{}", description, "downwind", fields=(VaultDrift(profile, *ending),), working=steps)
    return [undrifted, drift, partial_snow(even)]


STANDARD = Standard(
    title="EN 1991",
    publisher="CEN",
    clauses={Wind: wind, SiteWind: site_wind, Snow: snow, Earthquake: en1998.earthquake},
    factors={
        ("strength", "wind", "leading"): 1.5,
        ("strength", "wind", "accompanying"): 0.9,
        ("strength", "snow", "leading"): 1.5,
        ("strength", "snow", "accompanying"): 0.75,
        ("service", "wind", "leading"): 1.0,
        ("service", "wind", "accompanying"): 0.6,
        ("service", "snow", "leading"): 1.0,
        ("service", "snow", "accompanying"): 0.5,
    },
)
