"""Members to EN 1993-1-1:2005. Stresses in Pa."""

import numpy as np

from designcodes.actions import en1990
from designcodes.actions.rules import Rule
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
from domemodel.truss.sections import Sections

IMPERFECTION_FACTORS = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
"""α of each buckling curve: Table 6.1."""


def relative_slenderness(slenderness: Array, modulus: float, yield_strength: Array | float) -> Array:
    """Equation 6.50; or 6.51, with the yield strength times A_eff/A."""
    return slenderness / (np.pi * np.sqrt(modulus / yield_strength))


def reduction_factor(relative: Array, curve: str) -> Array:
    """χ: equation 6.49."""
    phi = (1 + IMPERFECTION_FACTORS[curve] * (relative - 0.2) + relative**2) / 2
    return np.minimum(1 / (phi + np.sqrt(phi**2 - relative**2)), 1)


def largest_wall_ratio(yield_strength: float) -> float:
    """D/t at the end of class 3, 90ε²: Table 5.2. A thinner tube is a shell, for EN 1993-1-6."""
    return 90 * 235e6 / yield_strength


def effective_width(flat_ratio: Array, epsilon: float) -> Array:
    """ρ of a wall in uniform compression: 1 up to class 3 (Table 5.2), and then by EN 1993-1-5, equation 4.2."""
    plate_slenderness = flat_ratio / (28.4 * epsilon * 2)
    return np.where(flat_ratio > 42 * epsilon, (plate_slenderness - 0.22) / plate_slenderness**2, 1.0)


def interaction_factor(uniform: Array, relative: Array, axial_ratio: Array, is_plastic: Array) -> Array:
    """k_yy or k_zz of a tube: Annex B, Table B.1."""
    growth = np.where(is_plastic, np.minimum(relative - 0.2, 0.8), 0.6 * np.minimum(relative, 1))
    return uniform * (1 + growth * axial_ratio)


class Eurocode(SteelCode):
    title = "EN 1993-1-1"
    clauses = {
        "tension": "EN 1993-1-1, 6.2.3",
        "compression": "EN 1993-1-1, 6.2.4 and 6.3.1",
        "slenderness": "The problem's limit; EN 1993-1-1 has none",
        "wall slenderness": "EN 1993-1-1, Table 5.2, class 3; for a box, 6.2.6(6)",
    }
    formulas = {
        "tension": "f = f_y/γ_M0",
        "compression": "f = ρ·min(f_y/γ_M0, χ·f_y/γ_M1); λ = (KL/r)/π·√(ρ·f_y/E)",
    }

    @property
    def epsilon(self) -> float:
        return (235e6 / self.steel.yield_strength) ** 0.5

    def effective_area(self, sections: Sections) -> Array:
        return effective_box_area(sections, lambda ratio: effective_width(ratio, self.epsilon))

    def flexural_buckling(self, slenderness: Array, effective: Array) -> tuple[Array, Array]:
        """The relative slenderness and χ."""
        relative = relative_slenderness(slenderness, self.steel.modulus, effective * self.steel.yield_strength)
        return relative, reduction_factor(relative, self.design.buckling_curve)

    def combinations(self) -> list[Rule]:
        return en1990.rules({"snow": self.design.snow_psi0}, {}, live_with_weather=False)

    def tension(self, members: Members) -> Array:
        return np.full_like(members.area, self.steel.yield_strength / self.design.gamma_m0)

    def compression(self, members: Members) -> Array:
        effective = self.effective_area(members.sections)
        buckling = self.flexural_buckling(members.slenderness, effective)[1] / self.design.gamma_m1
        return effective * self.steel.yield_strength * np.minimum(buckling, 1 / self.design.gamma_m0)

    def symbols(self, members: Members) -> Symbols:
        relative, reduction = self.flexural_buckling(
            members.slenderness, effective := self.effective_area(members.sections)
        )
        factors: dict[str, Array | float] = {
            "γ_M0": self.design.gamma_m0,
            "γ_M1": self.design.gamma_m1,
            "ρ": effective,
            "χ": reduction,
            "λ": relative,
        }
        return {"f_y": (self.steel.yield_strength, "MPa")} | {name: (value, "") for name, value in factors.items()}

    def largest_wall_ratio(self, sections: Sections) -> Array:
        """A thinner flat wall would buckle in shear."""
        return np.where(sections.is_box, 72 * self.epsilon, largest_wall_ratio(self.steel.yield_strength))

    def beam_checks(self, members: Members) -> MemberChecks:
        return _BeamColumns(self, members)


class _BeamColumns:
    """A tube is classed as if all its walls were compressed. It does not buckle laterally, so χ_LT is 1."""

    def __init__(self, code: Eurocode, members: Members) -> None:
        self.code, self.sections, epsilon = code, members.sections, code.epsilon
        sections, strength = self.sections, code.steel.yield_strength
        flat = np.maximum(sections.web_ratio, sections.flange_ratio)
        self.is_plastic = (sections.wall_ratio <= 70 * epsilon**2) & (flat <= 38 * epsilon)
        effective, weakest_wall = code.effective_area(sections), effective_width(np.maximum(flat, 1.0), epsilon)
        self.pulled, self.pushed = strength * sections.area, strength * sections.area * effective
        self.moments = (
            strength * np.where(self.is_plastic, sections.plastic_modulus_y, weakest_wall * sections.elastic_modulus_y),
            strength * np.where(self.is_plastic, sections.plastic_modulus_z, weakest_wall * sections.elastic_modulus_z),
        )
        self.buckling = [
            code.flexural_buckling(members.length * np.sqrt(sections.area / inertia), effective)
            for inertia in (sections.inertia_y, sections.inertia_z)
        ]

    def __call__(self, demands: Demands) -> dict[str, Working]:
        sections, strength = self.sections, self.code.steel.yield_strength / 3**0.5 / self.code.design.gamma_m0
        shear, area = governing_shear(sections, demands, (sections.shear_area_y, sections.shear_area_z))
        by_shear, by_torsion = shear / (area * strength), demands.torsion / (sections.torsion_modulus * strength)
        symbols: Symbols = {"V_Ed": (shear, "kN"), "V_Rd": (area * strength, "kN"), "T_Ed": (demands.torsion, "kNm")}
        symbols["T_Rd"] = (sections.torsion_modulus * strength, "kNm")
        # 6.2.10 takes ρ from the strength of the shear area, and torsion takes its part by the yield criterion.
        rho = np.clip(2 * by_shear / np.maximum(1 - by_torsion, 0.01) - 1, 0, 1) ** 2
        kept = np.maximum((1 - rho * area / sections.area) * np.sqrt(np.maximum(1 - by_torsion**2, 0)), 0.1)
        return {
            BENDING: self._cross_section(demands, kept / self.code.design.gamma_m0),
            BUCKLING: self._member(demands),
            SHEAR: Working(by_shear + by_torsion, "EN 1993-1-1, 6.2.6 and 6.2.7(9)", "V_Ed/V_Rd + T_Ed/T_Rd", symbols),
        }

    def _cross_section(self, demands: Demands, factor: Array) -> Working:
        """A round tube takes its resultant moment as M_y, and in class 1 or 2 the power 1.7. Others add linearly."""
        is_box, is_pulled = self.sections.is_box, demands.tension * self.pushed > demands.compression * self.pulled
        axial = np.where(is_pulled, demands.tension, demands.compression)
        resistance, power = (
            factor * np.where(is_pulled, self.pulled, self.pushed),
            np.where(self.is_plastic & ~is_box, 1.7, 1),
        )
        about_y, about_z = np.where(is_box, demands.moment_y, demands.moment), is_box * demands.moment_z
        resists_y, resists_z = factor * self.moments[0], factor * self.moments[1]
        return Working(
            np.maximum((axial / resistance) ** power + about_y / resists_y + about_z / resists_z, axial / resistance),
            "EN 1993-1-1, 6.2.9 and 6.2.10",
            "max(N_Ed/N_Rd, (N_Ed/N_Rd)^a + M_yEd/M_yRd + M_zEd/M_zRd)",
            {"N_Ed": (axial, "kN"), "N_Rd": (resistance, "kN"), "a": (power, "")}
            | {
                "M_yEd": (about_y, "kNm"),
                "M_yRd": (resists_y, "kNm"),
                "M_zEd": (about_z, "kNm"),
                "M_zRd": (resists_z, "kNm"),
            },
        )

    def _member(self, demands: Demands) -> Working:
        gamma, ((relative_y, chi_y), (relative_z, chi_z)) = self.code.design.gamma_m1, self.buckling
        axial, resists_y, resists_z = self.pushed / gamma, self.moments[0] / gamma, self.moments[1] / gamma
        n_y, n_z = demands.compression / (chi_y * axial), demands.compression / (chi_z * axial)
        m_y, m_z = demands.moment_y / resists_y, demands.moment_z / resists_z
        k_yy = interaction_factor(demands.uniform_y, relative_y, np.minimum(n_y, 1), self.is_plastic)
        k_zz = interaction_factor(demands.uniform_z, relative_z, np.minimum(n_z, 1), self.is_plastic)
        k_yz, k_zy = np.where(self.is_plastic, 0.6, 1) * k_zz, np.where(self.is_plastic, 0.6, 0.8) * k_yy
        about_y, about_z = n_y + k_yy * m_y + k_yz * m_z, n_z + k_zy * m_y + k_zz * m_z
        is_y = about_y >= about_z
        symbols: Symbols = {
            "N_Ed": (demands.compression, "kN"),
            "χ": (np.where(is_y, chi_y, chi_z), ""),
            "N_Rd": (axial, "kN"),
        }
        symbols |= {
            "k_y": (np.where(is_y, k_yy, k_zy), ""),
            "M_yEd": (demands.moment_y, "kNm"),
            "M_yRd": (resists_y, "kNm"),
        }
        symbols |= {
            "k_z": (np.where(is_y, k_yz, k_zz), ""),
            "M_zEd": (demands.moment_z, "kNm"),
            "M_zRd": (resists_z, "kNm"),
        }
        return Working(
            np.maximum(about_y, about_z) * (demands.compression > 0),
            "EN 1993-1-1, 6.3.3, the worse of (6.61) and (6.62), with Annex B",
            "N_Ed/(χ·N_Rd) + k_y·M_yEd/M_yRd + k_z·M_zEd/M_zRd",
            symbols,
        )
