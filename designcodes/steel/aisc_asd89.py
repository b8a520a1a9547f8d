"""Members to the AISC Specification for allowable stress design, 1989. Stresses in Pa."""

import numpy as np

from designcodes.steel.code import (
    BENDING,
    BUCKLING,
    SHEAR,
    MemberChecks,
    Members,
    SteelCode,
    effective_box_area,
    governing_shear,
)
from designcodes.steel.demands import Demands
from designcodes.steel.working import Symbols, Working
from domemodel.arrays import Array
from domemodel.truss.design import KSI
from domemodel.truss.sections import Sections


def allowable_tension(yield_strength: float) -> float:
    """On the gross area: D1."""
    return 0.6 * yield_strength


def allowable_compression(slenderness: Array, modulus: float, yield_strength: float) -> Array:
    """Equations E2-1 and E2-2."""
    ratio = np.minimum(slenderness / np.sqrt(2 * np.pi**2 * modulus / yield_strength), 1)
    inelastic = (1 - ratio**2 / 2) * yield_strength / (5 / 3 + 3 * ratio / 8 - ratio**3 / 8)
    return np.where(ratio < 1, inelastic, euler_stress(slenderness, modulus))


def allowable_wall_stress(wall_ratio: Array, yield_strength: float) -> Array:
    """Local buckling of a tube with D/t over 3300/Fy (ksi): Table B5.1 and equation A-B5-9. Infinite for others."""
    slender = wall_ratio > 3300 * KSI / yield_strength
    return np.where(slender, 662 * KSI / np.maximum(wall_ratio, 1) + 0.4 * yield_strength, np.inf)


def largest_wall_ratio(yield_strength: float) -> float:
    """The end of Appendix B5's range."""
    return 13_000 * KSI / yield_strength


def effective_width(flat_ratio: Array, yield_strength: float) -> Array:
    """be/b of a wall of a box at the stress 0.6·Fy: Table B5.1 and equation A-B5-7."""
    relative = flat_ratio * np.sqrt(0.6 * yield_strength / KSI)
    slender = flat_ratio > 238 / np.sqrt(yield_strength / KSI)
    return np.where(slender, np.minimum(253 / relative * (1 - 50.3 / relative), 1), 1)


def euler_stress(slenderness: Array, modulus: float) -> Array:
    """F′e of H1."""
    return 12 * np.pi**2 * modulus / (23 * slenderness**2)


class AllowableStress(SteelCode):
    title = "AISC-ASD 1989"
    clauses = {
        "tension": "AISC-ASD 1989, D1",
        "compression": "AISC-ASD 1989, E2",
        "slenderness": "AISC-ASD 1989, B7",
        "wall slenderness": "AISC-ASD 1989, Appendix B5; for a box, F4",
    }
    formulas = {"tension": "f = 0.6·F_y", "compression": "f = Q·F_a; λ = KL/r"}

    def _flexural(self, members: Members) -> Array:
        return allowable_compression(members.slenderness, self.steel.modulus, self.steel.yield_strength)

    def tension(self, members: Members) -> Array:
        return np.full_like(members.area, allowable_tension(self.steel.yield_strength))

    def compression(self, members: Members) -> Array:
        strength = self.steel.yield_strength
        effective = effective_box_area(members.sections, lambda ratio: effective_width(ratio, strength))
        return np.minimum(
            effective * self._flexural(members), allowable_wall_stress(members.sections.wall_ratio, strength)
        )

    def symbols(self, members: Members) -> Symbols:
        flexural = self._flexural(members)
        return {
            "F_y": (self.steel.yield_strength, "MPa"),
            "F_a": (flexural, "MPa"),
            "Q": (self.compression(members) / flexural, ""),
            "λ": (members.slenderness, ""),
        }

    def largest_wall_ratio(self, sections: Sections) -> Array:
        """A thinner flat wall may not take 0.4·Fy in shear."""
        strength = self.steel.yield_strength
        return np.where(sections.is_box, 380 / np.sqrt(strength / KSI), largest_wall_ratio(strength))

    def beam_checks(self, members: Members) -> MemberChecks:
        return _BeamColumns(self, members)


class _BeamColumns:
    """Chapter H, with Cm = 0.85 for a frame whose joints translate. A round tube takes its resultant moment about y."""

    def __init__(self, code: AllowableStress, members: Members) -> None:
        s, self.strength = members.sections, code.steel.yield_strength
        self.sections, self.pushed = s, code.compression(members)
        flat = np.maximum(np.maximum(s.web_ratio, s.flange_ratio), 1)
        thin = np.minimum(
            0.6 * self.strength * effective_width(flat, self.strength),
            allowable_wall_stress(s.wall_ratio, self.strength),
        )
        is_compact = (s.wall_ratio <= 3300 * KSI / self.strength) & (flat <= 190 / np.sqrt(self.strength / KSI))
        # F3-2: a box keeps 0.66·Fy only over a short unbraced length.
        is_braced = ~s.is_box | (members.length <= 1200 * KSI / self.strength * np.minimum(s.width, s.depth))
        self.bent = np.where(is_compact & is_braced, 0.66 * self.strength, thin)
        radii = np.sqrt(s.inertia_y / s.area), np.sqrt(s.inertia_z / s.area)
        self.euler = [euler_stress(members.length / radius, code.steel.modulus) for radius in radii]

    def __call__(self, demands: Demands) -> dict[str, Working]:
        s, allowed = self.sections, 0.4 * self.strength
        about_y = np.where(s.is_box, demands.moment_y, demands.moment) / s.elastic_modulus_y
        about_z = s.is_box * demands.moment_z / s.elastic_modulus_z
        pushed, axial = demands.compression / s.area, np.maximum(demands.tension, demands.compression) / s.area
        grown_y, grown_z = (0.85 / np.maximum(1 - pushed / euler, 0.01) for euler in self.euler)
        shear, area = governing_shear(s, demands, (s.shear_area_y, s.shear_area_z))
        shear_stress, torsion_stress = shear / np.where(s.is_box, area, s.area / 2), demands.torsion / s.torsion_modulus
        stresses = {"f_by": about_y, "f_bz": about_z, "F_b": self.bent, "F_y": self.strength, "F_a": self.pushed}
        symbols: Symbols = {name: (stress, "MPa") for name, stress in stresses.items()}
        return {
            BENDING: Working(
                axial / (0.6 * self.strength) + (about_y + about_z) / self.bent,
                "AISC-ASD 1989, H1-2 and H2-1, with F3",
                "f_a/(0.6·F_y) + (f_by + f_bz)/F_b",
                symbols | {"f_a": (axial, "MPa")},
            ),
            BUCKLING: Working(
                pushed / self.pushed + (grown_y * about_y + grown_z * about_z) / self.bent,
                "AISC-ASD 1989, H1-1",
                "f_a/F_a + 0.85·f_by/((1 − f_a/F_ey)·F_b) + 0.85·f_bz/((1 − f_a/F_ez)·F_b)",
                symbols | {"f_a": (pushed, "MPa"), "F_ey": (self.euler[0], "MPa"), "F_ez": (self.euler[1], "MPa")},
            ),
            SHEAR: Working(
                (shear_stress + torsion_stress) / allowed,
                "AISC-ASD 1989, F4",
                "(f_v + f_t)/(0.4·F_y)",
                symbols | {"f_v": (shear_stress, "MPa"), "f_t": (torsion_stress, "MPa")},
            ),
        }
