"""Response spectra by EN 1998-1:2004, with the recommended values. Accelerations are in g."""

import math

import numpy as np

from designcodes.actions import earthquakes
from domemodel.loads.arrangement import Arrangement, Step
from domemodel.loads.base import Site
from domemodel.loads.earthquake import Earthquake
from domemodel.loads.spectrum import GroundMotion, Spectrum

GROUND = {
    1: {
        "A": (1.0, 0.15, 0.4),
        "B": (1.2, 0.15, 0.5),
        "C": (1.15, 0.2, 0.6),
        "D": (1.35, 0.2, 0.8),
        "E": (1.4, 0.15, 0.5),
    },
    2: {
        "A": (1.0, 0.05, 0.25),
        "B": (1.35, 0.05, 0.25),
        "C": (1.5, 0.1, 0.25),
        "D": (1.8, 0.1, 0.3),
        "E": (1.6, 0.05, 0.25),
    },
}
"""S, T_B and T_C by type of spectrum and of ground: Tables 3.2 and 3.3."""
T_D = {1: 2.0, 2: 1.2}
VERTICAL_RATIO = {1: 0.9, 2: 0.45}
"""a_vg/a_g: Table 3.4."""
VERTICAL_CORNERS = (0.05, 0.15, 1.0)
IMPOSED_MASS = 0.6
"""ψ_E of a place of assembly on a roof: 3.2.4 and 4.2.4."""


def damping_correction(damping: float) -> float:
    """η: expression 3.6."""
    return max(math.sqrt(0.1 / (0.05 + damping)), 0.55)


def _curve(at_rest: float, plateau: float, corners: tuple[float, float, float], floor: float) -> Spectrum:
    rising, falling, tail = corners

    def acceleration(period: np.ndarray) -> np.ndarray:
        beyond = plateau * falling / np.maximum(period, falling) * tail / np.maximum(period, tail)
        return np.where(period < rising, at_rest + period / rising * (plateau - at_rest), np.maximum(beyond, floor))

    return earthquakes.sampled(acceleration, *corners)


def spectrum(
    ground: float, soil: float, corners: tuple[float, float, float], elastic_peak: float, behaviour: float
) -> Spectrum:
    """The elastic one (3.2.2.2 and 3.2.2.3) where q is 1, and else the design spectrum (3.2.2.5)."""
    if behaviour == 1:
        return _curve(ground * soil, ground * soil * elastic_peak, corners, 0.0)
    plateau = ground * soil * 2.5 / behaviour
    return _curve(ground * soil * 2 / 3, plateau, corners, min(0.2 * ground, plateau))


def earthquake(load: Earthquake, site: Site) -> list[Arrangement]:
    """The three components are joined by the root of their squares: 4.3.3.5."""
    load.refuse_keys("EN-1991", "sds", "sd1", "long_period")
    behaviour = load.behaviour_factor
    working: tuple[Step, ...] = (Step("γ_I", "importance", load.importance), Step("q", "behaviour factor", behaviour))
    if load.spectrum:
        horizontal, vertical = earthquakes.own_spectra(load)
    else:
        earthquakes.require(load, "EN 1998-1", "ground_acceleration", "ground_type")
        ground, eta = load.importance * (load.ground_acceleration or 0.0), damping_correction(load.damping)
        soil, rising, falling = GROUND[load.spectrum_type][load.ground_type or "A"]
        horizontal = spectrum(ground, soil, (rising, falling, T_D[load.spectrum_type]), 2.5 * eta, behaviour)
        upward = VERTICAL_RATIO[load.spectrum_type] * ground
        vertical = spectrum(upward, 1.0, VERTICAL_CORNERS, 3 * eta, min(behaviour, 1.5))
        origin = f"EN 1998-1, type {load.spectrum_type}, ground {load.ground_type}"
        working += (
            Step("a_g", "γ_I·a_gR", ground, "g"),
            Step("S", origin, soil),
            Step("T_B", origin, rising, "s"),
            Step("T_C", origin, falling, "s"),
            Step("a_vg", "Table 3.4", upward, "g"),
        )
    motion = GroundMotion(
        horizontal, vertical if load.vertical else None, load.damping, tuple(load.mass_of.items()), IMPOSED_MASS
    )
    return earthquakes.arrangements(load, motion, working)
