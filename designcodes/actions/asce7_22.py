"""Wind, snow and earthquake by ASCE 7-22, in SI. All are at strength level. Pressures are positive inward."""

import math

import numpy as np

from designcodes.actions import asce7_snow, dome_coefficients, earthquakes
from designcodes.actions.standard import Standard
from designcodes.actions.wall_wind import wall_pressures
from domemodel.fields import KeyFault
from domemodel.loads.arrangement import Arrangement, Step, in_kpa
from domemodel.loads.base import Site
from domemodel.loads.earthquake import Earthquake
from domemodel.loads.roof import Scalar
from domemodel.loads.snow import Snow
from domemodel.loads.spectrum import GroundMotion, Spectrum
from domemodel.loads.wind import Wind
from domemodel.loads.wind_pressures import ZonedPressure
from domemodel.units import FOOT, LBF

_TERRAIN = {"B": (7.5, 3280 * FOOT), "C": (9.8, 2460 * FOOT), "D": (11.5, 1935 * FOOT)}
"""α and zg: Table 26.11-1."""
CASE_B_ANGLE = math.radians(25)
MINIMUM_SNOW = 30 * LBF / FOOT**2
"""pm,max of risk category II: Table 7.3-4."""


def exposure_coefficient(height: Scalar, exposure: str) -> Scalar:
    """Kz: Table 26.10-1, note 1."""
    alpha, gradient_height = _TERRAIN[exposure]
    return 2.41 * (np.clip(height, 15 * FOOT, gradient_height) / gradient_height) ** (2 / alpha)


def elevation_factor(elevation: float) -> float:
    """Ke: Table 26.9-1, note 2."""
    return math.exp(-0.000119 * elevation)


def velocity_pressure(speed: float, kz: Scalar, topographic: float, ke: float) -> Scalar:
    """Equation 26.10-1."""
    return 0.613 * kz * topographic * ke * speed**2


def wind(load: Wind, site: Site) -> list[Arrangement]:
    """Equation 27.3-1 with Figure 27.3-2, cases A and B."""
    load.refuse_keys("ASCE-7-22", "terrain", "air_density", "importance")
    if load.exposure not in _TERRAIN:
        raise KeyFault("exposure", 'cannot be "A" in ASCE 7-22. Choose from: B, C, D.')
    roof, eaves = site.roof, max(load.eaves_height, site.roof.wall_height)
    external, origin = dome_coefficients.coefficients(load.coefficients, roof, eaves, "ASCE 7-22, Figure 27.3-2")
    kd = (load.directionality or 1.0) if site.publisher == "ASCE" else 1.0
    kz, ke = exposure_coefficient(eaves + roof.rise, load.exposure), elevation_factor(load.elevation)
    velocity = velocity_pressure(load.speed, kz, load.topographic, ke)
    working = (
        Step("V", "the basic wind speed of the risk category", load.speed, "m/s"),
        Step("h", "to the top of the dome", eaves + roof.rise, "m"),
        Step("Kz", f"2.41·(h/zg)^(2/α), exposure {load.exposure}", kz),
        Step("Ke", f"exp(−0.000119·{load.elevation:g} m)", ke),
        Step("q", f"0.613·Kz·Kzt·Ke·V²; Kzt = {load.topographic:g}", velocity / 1e3, "kPa"),
        Step("Kd", "Table 26.6-1; 1 without ASCE's combinations", kd),
        Step("G", "in p = q·Kd·(G·Cp − GCpi)", load.gust),
        *(Step(f"Cp at {point}", origin, cp) for point, cp in zip("ABC", external, strict=True)),
    )
    held_to = roof.arc_share(roof.radius_at_elevation(CASE_B_ANGLE))
    arrangements = []
    for letter, plateau, words in ((" A", 1.0, ""), (" B", held_to, ", the windward one held for 25°")):
        for sign, internal in load.internal_coefficients(0.18, -0.18):
            windward, crown, leeward = (velocity * kd * (load.gust * cp - internal) for cp in external)
            arrangements.append(
                Arrangement(
                    "{}" + letter + sign,
                    f"windward, crown and leeward pressure {in_kpa(windward, crown, leeward)}{words}",
                    "upwind",
                    fields=(ZonedPressure(windward, crown, leeward, plateau),),
                    wall_pressures=wall_pressures(roof, velocity * kd * load.gust, velocity * kd * internal),
                    working=(*working, Step("GCpi", "Table 26.13-1", internal)),
                )
            )
    return arrangements


def flat_roof_snow(ground: float, exposure: float, thermal: float, crown_angle: Scalar) -> Scalar:
    """pf: equation 7.3-1, and the minimum of 7.3.3 where the line from eaves to crown is flatter than 10°."""
    return np.maximum(0.7 * exposure * thermal * ground, min(ground, MINIMUM_SNOW) * (crown_angle < math.radians(10)))


def snow(load: Snow, site: Site) -> list[Arrangement]:
    load.refuse_keys("ASCE-7-22", "importance")
    factors = load.exposure_factor, load.thermal_factor
    flat = flat_roof_snow(load.ground, *factors, asce7_snow.crown_angle(site.roof))
    working = (
        Step("pg", "the ground snow load of the risk category", load.ground / 1e3, "kPa"),
        Step("pf", "0.7·Ce·Ct·pg, or the minimum of 7.3.3; Ce = {:g}, Ct = {:g}".format(*factors), flat / 1e3, "kPa"),
    )
    return asce7_snow.arrangements(load, site, flat, working)


def design_spectrum(sds: float, sd1: float, long_period: float) -> Spectrum:
    """The two-period spectrum of 11.4.5.2, in g."""
    short = sd1 / sds

    def acceleration(period: np.ndarray) -> np.ndarray:
        beyond = sd1 / np.maximum(period, short) * long_period / np.maximum(period, long_period)
        return np.minimum(sds * (0.4 + 3 * period / short), beyond)

    return earthquakes.sampled(acceleration, 0.2 * short, short, long_period)


def earthquake(load: Earthquake, site: Site) -> list[Arrangement]:
    """12.9.1, with the base shear at least that of equation 12.8-2; and Ev of 12.4.2.2 unless a spectrum is given."""
    load.refuse_keys("ASCE-7-22", "ground_acceleration", "ground_type", "spectrum_type")
    working: tuple[Step, ...] = (
        Step("I_e", "importance", load.importance),
        Step("R", "response modification; ρ is taken as 1", load.behaviour_factor),
    )
    vertical, added = None, 0.0
    if load.spectrum:
        horizontal, vertical = earthquakes.own_spectra(load)
    else:
        earthquakes.require(load, "ASCE 7-22", "sds", "sd1")
        sds, sd1 = load.sds or 0.0, load.sd1 or 0.0
        horizontal = design_spectrum(sds, sd1, load.long_period).times(load.importance / load.behaviour_factor)
        added, working = 0.2 * sds, (Step("S_DS", "given", sds, "g"), Step("S_D1", "given", sd1, "g"), *working)
    motion = GroundMotion(
        horizontal,
        vertical if load.vertical else None,
        load.damping,
        tuple(load.mass_of.items()),
        added_vertical=added * load.vertical,
        minimum_shear=horizontal.peak,
        both_directions=earthquakes.BOTH_DIRECTIONS,
    )
    return earthquakes.arrangements(load, motion, working)


STANDARD = Standard(
    title="ASCE 7-22",
    publisher="ASCE",
    clauses={Wind: wind, Snow: snow, Earthquake: earthquake},
    factors={
        ("strength", "wind", "leading"): 1.0,
        ("strength", "wind", "accompanying"): 0.5,
        ("strength", "snow", "leading"): 1.0,
        ("strength", "snow", "accompanying"): 0.3,
        ("service", "wind", "leading"): 0.6,
        ("service", "wind", "accompanying"): 0.45,
        ("service", "snow", "leading"): 0.7,
        ("service", "snow", "accompanying"): 0.525,
    },
)
