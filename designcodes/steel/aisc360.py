"""Members to ANSI/AISC 360-16, by load and resistance factor design. Stresses in Pa."""

import numpy as np

from designcodes.actions import asce7_combinations
from designcodes.actions.rules import Rule
from designcodes.steel.code import (
    BENDING,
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
from domemodel.truss.sections import Sections

PHI = 0.9
"""The resistance factor for tensile yielding (D2) and for compression (E1)."""


def critical_stress(slenderness: Array, modulus: float, yield_strength: float) -> Array:
    """Flexural buckling: equations E3-2 to E3-4."""
    ratio = yield_strength * slenderness**2 / (np.pi**2 * modulus)
    return yield_strength * np.where(ratio <= 2.25, 0.658**ratio, 0.877 / ratio)


def effective_area_ratio(wall_ratio: Array, modulus: float, yield_strength: float) -> Array:
    """Ae/Ag of a round tube: equations E7-6 and E7-7."""
    slender = wall_ratio > 0.11 * modulus / yield_strength
    reduced = 0.038 * modulus / (yield_strength * np.maximum(wall_ratio, 1)) + 2 / 3
    return np.where(slender, np.minimum(reduced, 1), 1)


def largest_wall_ratio(modulus: float, yield_strength: float) -> float:
    """The end of E7.2's range."""
    return 0.45 * modulus / yield_strength


def effective_width(flat_ratio: Array, stress: Array, modulus: float, yield_strength: float) -> Array:
    """be/b of a wall of a box at the critical stress: equations E7-2, E7-3 and E7-5, and Table E7.1."""
    limit = 1.40 * np.sqrt(modulus / yield_strength)
    root = 1.38 * limit / flat_ratio * np.sqrt(yield_strength / stress)
    return np.where(flat_ratio > limit * np.sqrt(yield_strength / stress), np.minimum((1 - 0.2 * root) * root, 1), 1)


def round_flexure(wall_ratio: Array, plastic: Array, elastic: Array, modulus: float, yield_strength: float) -> Array:
    """Mn of a round tube from its two section moduli: equations F8-1 to F8-4."""
    stiffness = modulus / np.maximum(wall_ratio, 1)
    local = np.where(stiffness >= yield_strength / 0.31, 0.021 * stiffness + yield_strength, 0.33 * stiffness) * elastic
    return np.minimum(yield_strength * plastic, np.where(stiffness >= yield_strength / 0.07, np.inf, local))


def box_flexure(flange_ratio: Array, plastic: Array, elastic: Array, modulus: float, yield_strength: float) -> Array:
    """Mn of a box with compact webs: equations F7-1 to F7-4. Se is taken as S·be/b, which is on the safe side."""
    relative = np.maximum(flange_ratio, 1) * np.sqrt(yield_strength / modulus)
    noncompact = np.minimum(plastic - (plastic - elastic) * (3.57 * relative - 4.0), plastic)
    slender = elastic * np.minimum(1.92 / relative * (1 - 0.38 / relative), 1)
    return yield_strength * np.where(relative <= 1.40, noncompact, slender)


def box_lateral_buckling(
    length: Array, sections: Sections, about_y: bool, modulus: float, yield_strength: float
) -> Array:
    """Mn of a box bent about one axis, with Cb = 1: equations F7-10 to F7-13. It applies to the strong axis alone."""
    s = sections
    plastic, elastic = (
        (s.plastic_modulus_y, s.elastic_modulus_y) if about_y else (s.plastic_modulus_z, s.elastic_modulus_z)
    )
    own, other = (s.inertia_y, s.inertia_z) if about_y else (s.inertia_z, s.inertia_y)
    full, first_yield = yield_strength * plastic, 0.7 * yield_strength * elastic
    rigidity = modulus * np.sqrt(other * s.torsion_constant)
    short, long = 0.13 * rigidity / full, 2 * rigidity / first_yield
    reduced = np.where(
        length <= long, full - (full - first_yield) * (length - short) / (long - short), 2 * rigidity / length
    )
    return np.where(own > 1.001 * other, reduced, np.inf)


def stiffness_reduction(axial_ratio: Array) -> Array:
    """τb for αPr/Pns: equations C2-2a and C2-2b. It is kept above zero for a member that is overloaded anyway."""
    return np.where(axial_ratio > 0.5, np.maximum(4 * axial_ratio * (1 - axial_ratio), 0.05), 1.0)


class LoadAndResistance(SteelCode):
    title = "AISC 360-16 (LRFD)"
    clauses = {
        "tension": "AISC 360-16, D2(a) and B4.2",
        "compression": "AISC 360-16, E3, E7 and B4.2",
        "slenderness": "AISC 360-16, user notes to D1 and E2",
        "wall slenderness": "AISC 360-16, E7.2; for a box, a compact web by Table B4.1b",
    }
    formulas = {"tension": "f = 0.9·k_w·F_y", "compression": "f = 0.9·k_w·Q·F_cr; F_e = π²·E/(KL/r)²"}

    @property
    def material(self) -> tuple[float, float]:
        return self.steel.modulus, self.steel.yield_strength

    def wall_factor(self, sections: Sections) -> Array:
        """The design wall over the wall that is given."""
        is_hollow = (sections.wall_ratio > 2) | sections.is_box
        return np.where(is_hollow & ~sections.design_wall, self.design.wall_factor, 1.0)

    def effective_area(self, sections: Sections, stress: Array) -> Array:
        """Ae/Ag at this stress."""
        wall = self.wall_factor(sections)
        of_box = effective_box_area(sections, lambda ratio: effective_width(ratio / wall, stress, *self.material))
        return of_box * effective_area_ratio(sections.wall_ratio / wall, *self.material)

    def combinations(self) -> list[Rule]:
        return asce7_combinations.strength_design() + asce7_combinations.allowable_stress("characteristic")

    def tension(self, members: Members) -> Array:
        return PHI * self.steel.yield_strength * self.wall_factor(members.sections) + 0 * members.area

    def compression(self, members: Members) -> Array:
        stress = critical_stress(members.slenderness, *self.material)
        return PHI * stress * (self.wall_factor(members.sections) * self.effective_area(members.sections, stress))

    def symbols(self, members: Members) -> Symbols:
        stress = critical_stress(members.slenderness, *self.material)
        return {
            "F_y": (self.steel.yield_strength, "MPa"),
            "F_cr": (stress, "MPa"),
            "F_e": (np.pi**2 * self.steel.modulus / members.slenderness**2, "MPa"),
            "k_w": (self.wall_factor(members.sections), ""),
            "Q": (self.effective_area(members.sections, stress), ""),
        }

    def largest_wall_ratio(self, sections: Sections) -> Array:
        """Up to this c/t a flat wall also yields in shear before it buckles (G4 and H3.1)."""
        flat = 2.42 * np.sqrt(self.steel.modulus / self.steel.yield_strength)
        return self.wall_factor(sections) * np.where(sections.is_box, flat, largest_wall_ratio(*self.material))

    def analysis_stiffness(self, members: Members, compression: Array) -> tuple[float, Array | None]:
        """The direct analysis method, C2.3."""
        sections, strength = members.sections, np.array(self.steel.yield_strength)
        squash = strength * members.area * self.wall_factor(sections) * self.effective_area(sections, strength)
        return 0.8, stiffness_reduction(compression / squash) if (compression > 0.5 * squash).any() else None

    def beam_checks(self, members: Members) -> MemberChecks:
        return _BeamColumns(self, members)


class _BeamColumns:
    """Chapter H. The moments are second-order ones, the greatest along each member."""

    def __init__(self, code: LoadAndResistance, members: Members) -> None:
        s = self.sections = members.sections
        (modulus, strength), wall = code.material, code.wall_factor(s)
        self.pulled, self.pushed = members.area * code.tension(members), members.area * code.compression(members)
        self.moments = []
        for about_y, flange, plastic, elastic in (
            (True, s.flange_ratio, s.plastic_modulus_y, s.elastic_modulus_y),
            (False, s.web_ratio, s.plastic_modulus_z, s.elastic_modulus_z),
        ):
            of_box = box_flexure(flange / wall, plastic, elastic, *code.material)
            of_box = np.minimum(of_box, box_lateral_buckling(members.length, s, about_y, *code.material))
            of_round = round_flexure(s.wall_ratio / wall, plastic, elastic, *code.material)
            self.moments.append(PHI * wall * np.where(s.is_box, of_box, of_round))
        # G5-2b and H3-2b. Their other branches raise the strength of a short tube, and are left aside.
        thinness = np.maximum(s.wall_ratio / wall, 1) ** 1.5
        self.shear_strength = PHI * wall * np.minimum(0.6 * strength, 0.78 * modulus / thinness)
        self.torsion = PHI * wall * np.minimum(0.6 * strength, 0.60 * modulus / thinness) * s.torsion_modulus
        flats = (2 * ratio * s.wall**2 for ratio in (s.flange_ratio, s.web_ratio))
        along_y, along_z = (np.where(s.is_box, flat, s.area / 2) for flat in flats)
        self.shear_areas = along_y, along_z

    def __call__(self, demands: Demands) -> dict[str, Working]:
        is_pulled = demands.tension * self.pushed > demands.compression * self.pulled
        axial = np.where(is_pulled, demands.tension, demands.compression)
        resistance = np.where(is_pulled, self.pulled, self.pushed)
        shear, area = governing_shear(self.sections, demands, self.shear_areas)
        by_axial, by_moments = (
            axial / resistance,
            demands.moment_y / self.moments[0] + demands.moment_z / self.moments[1],
        )
        by_shear, by_torsion = shear / (area * self.shear_strength), demands.torsion / self.torsion
        is_twisted = by_torsion > 0.2
        on_axial, on_moments = (
            np.where(is_twisted | (by_axial >= 0.2), 1, 0.5),
            np.where(is_twisted | (by_axial < 0.2), 1, 8 / 9),
        )
        symbols: Symbols = {"P_r": (axial, "kN"), "P_c": (resistance, "kN"), "V_r": (shear, "kN")}
        symbols |= {
            "V_c": (area * self.shear_strength, "kN"),
            "T_r": (demands.torsion, "kNm"),
            "T_c": (self.torsion, "kNm"),
        }
        symbols |= {"M_ry": (demands.moment_y, "kNm"), "M_cy": (self.moments[0], "kNm"), "a": (on_axial, "")}
        symbols |= {"M_rz": (demands.moment_z, "kNm"), "M_cz": (self.moments[1], "kNm"), "b": (on_moments, "")}
        symbols["c"] = (1.0 * is_twisted, "")
        return {
            BENDING: Working(
                on_axial * by_axial + on_moments * by_moments + is_twisted * (by_shear + by_torsion) ** 2,
                "AISC 360-16, H1-1a, H1-1b or H3-6, with F7 and F8",
                "a·P_r/P_c + b·(M_ry/M_cy + M_rz/M_cz) + c·(V_r/V_c + T_r/T_c)²",
                symbols,
            ),
            SHEAR: Working(by_shear + by_torsion, "AISC 360-16, G4, G5 and H3.1", "V_r/V_c + T_r/T_c", symbols),
        }
