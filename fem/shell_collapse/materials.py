"""Stress against strain of concrete and of its bars, tension positive. Neither remembers unloading."""

from dataclasses import dataclass

import numpy as np

from domemodel.arrays import Array

_RESIDUAL = 1e-7
"""The slope of cracked or crushed concrete over the elastic one. It keeps a section's stiffness from being singular."""
_HARDENING = 0.05
"""What a bar gains beyond its yield strength before it breaks: the least that ductility class A of EN 1992-1-1 has."""


@dataclass(frozen=True)
class Materials:
    modulus: float
    """The concrete's, without creep."""
    strength: float
    crushing_strain: float
    """Without creep."""
    creep: float
    """The creep coefficient. Every strain of the concrete is 1 + creep times the one under a short load."""
    steel_modulus: float
    yield_strength: float
    breaking_strain: float = 0.025
    """The least elongation of a bar at its greatest force."""
    hoops_hold: bool = False
    """Whether the ring, and the shell where it is stretched around the hoop, carry their tension uncracked."""

    @property
    def lasting_modulus(self) -> float:
        return self.modulus / (1 + self.creep)

    def concrete(self, strain: Array) -> tuple[Array, Array]:
        """Stress and slope. It takes no tension. In compression it bends from its modulus to its strength."""
        modulus = self.lasting_modulus
        at_peak = max(0.002, 1.5 * self.strength / self.modulus) * (1 + self.creep)
        left = np.clip(1 + strain / at_peak, 0, 1)
        slope = left ** (modulus * at_peak / self.strength - 1)
        residual = _RESIDUAL * modulus
        return self.strength * (slope * left - 1) + residual * strain, modulus * slope * (strain <= 0) + residual

    def steel(self, strain: Array, strength: float | None = None) -> tuple[Array, Array]:
        """Stress and slope, of the bars or of steel that yields at this `strength`."""
        strength = self.yield_strength if strength is None else strength
        modulus, at_yield = self.steel_modulus, strength / self.steel_modulus
        elastic, hardening = (
            np.clip(strain, -at_yield, at_yield),
            _HARDENING * strength / self.breaking_strain,
        )
        return modulus * elastic + hardening * (strain - elastic), np.where(elastic == strain, modulus, hardening)
