"""ACI 318M-19: its equations, then its checks of a section, then the code as a whole."""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numba.extending import register_jitable

from designcodes.actions import asce7_combinations
from designcodes.concrete.code import ConcreteCode
from designcodes.concrete.log import Kind, Shear, Strength, Symbol, Wording, common_checks, note
from designcodes.concrete.rules import Demand, Rules, Section, compiled
from designcodes.concrete.section import cracked_section, face_stresses
from domemodel.arrays import Array
from domemodel.shell.problem import Concrete, ShellDesignOptions

Value = Any
SHEAR_FACTOR = 0.75
"""φ: Table 21.2.1."""
LEAST_SLAB_RATIO = 0.0018
"""24.4.3.2."""
HIGHEST_YIELD = 420e6
"""The greatest yield strength that a shell's design may count on: ACI 318.2."""
TIGHT_STRESS = 138e6
"""The service stress of the bars in a wall that holds a liquid: ACI 350-06, 10.6.4.2."""


def root_strength(fc: float) -> float:
    """√f′c as a stress in Pa."""
    return 1e6 * np.sqrt(fc / 1e6)


def modulus(fc: float) -> float:
    """E_c in Pa of normal-weight concrete: 19.2.2.1(b)."""
    return 4700 * root_strength(fc)


def block_depth(fc: float) -> float:
    """β₁: Table 22.2.2.4.3."""
    return 0.65 if fc >= 55e6 else min(0.85, 0.85 - 0.05 * (fc / 1e6 - 28) / 7)


@register_jitable
def shear_strength(d: Value, ratio: Value, fc: float) -> Value:
    """V_c/(b·d) in Pa without axial force or stirrups: Table 22.5.5.1(c), 22.5.5.1.3 and 22.5.3.1."""
    size = np.minimum(np.sqrt(2 / (1 + 4 * d)), 1.0)
    return 0.66e6 * size * ratio ** (1 / 3) * min(np.sqrt(fc / 1e6), 8.3)


@register_jitable
def design_shear_strength(base: Value, compression: Value, fc: float) -> Value:
    """φ·V_c/(b·d) in Pa with axial force: Table 22.5.5.1, 22.5.5.1.1 and 22.5.5.1.2."""
    gain = np.minimum(compression / 6, 0.05 * fc)
    return SHEAR_FACTOR * np.minimum(base + gain, 0.42e6 * min(np.sqrt(fc / 1e6), 8.3))


@register_jitable
def crack_control_stress(spacing: Value, cover: Value) -> Value:
    """The largest service stress in Pa that this spacing of bars allows: Table 24.3.2, solved for f_s."""
    return 280e6 * np.minimum(0.38 / (spacing + 2.5 * cover), 0.3 / spacing)


def plain_bending_strength(fc: float) -> float:
    """φ·0.42·√f′c in Pa, above which bending needs reinforcement: 14.5.2.1 and Table 21.2.1."""
    return 0.6 * 0.42 * root_strength(fc)


def least_bending_ratio(fc: float, fy: float) -> float:
    """A_s,min/(b·d) of a beam: 9.6.1.2."""
    return max(0.25 * root_strength(fc), 1.4e6) / min(fy, 550e6)


def lap_length(rules: Rules, diameter: Array) -> Array:
    """A splice of class B, in m: Tables 25.4.2.3 and 25.5.2.1. ACI 318.2 asks for at least 450 mm in a shell."""
    development = diameter * rules.fyk / (np.where(diameter < 0.02, 2.1, 1.7) * min(root_strength(rules.fck), 8.3e6))
    return np.maximum(1.3 * development, 0.45)


def least_stirrup_ratio(fc: float, fy: float) -> float:
    """A_v,min/(b·s): Table 9.6.3.4."""
    return max(0.062 * root_strength(fc), 0.35e6) / min(fy, 420e6)


class CrackControl(NamedTuple):
    stress: Annotated[float, Symbol("f_s", "MPa")]
    allowed: Annotated[float, Symbol("f_s,max", "MPa")]
    spacing: Annotated[float, Symbol("s", "mm")]
    cover: Annotated[float, Symbol("c_c", "mm")]
    ceiling: Annotated[float, Symbol("f_lim", "MPa")]


@compiled(inline=True)
def _check_service(rules: Rules, section: Section, layers: Array, demand: Demand, cutoff: float, log: Array) -> float:
    """Crack control by the spacing of the bars. A section with any tension is taken as cracked."""
    if face_stresses(section, demand.N, demand.M)[0] <= 0:
        return 0.0
    cracked = cracked_section(rules, section, layers, demand.N, demand.M)
    cover = cracked.inset - section.diameter / 2
    ceiling = rules.fyd if section.head < 0 else min(rules.fyd, TIGHT_STRESS)
    allowed = min(crack_control_stress(section.spacing, cover), ceiling)
    numbers = CrackControl(
        stress=cracked.steel_stress, allowed=allowed, spacing=section.spacing, cover=cover, ceiling=ceiling
    )
    return note(log, Kind.CRACKS, cracked.steel_stress / allowed, demand, numbers)


@compiled(inline=True)
def _minimum_mesh(rules: Rules, direction: int, thickness: float, compression: float, crossing: float) -> float:
    return LEAST_SLAB_RATIO * thickness


@compiled(inline=True)
def _shear_stress(rules: Rules, d: float, ratio: float) -> float:
    return shear_strength(d, ratio, rules.fck)


@compiled(inline=True)
def _shear_stress_with_force(rules: Rules, base: float, compression: float) -> float:
    return design_shear_strength(base, compression, rules.fck)


def _rules(material: Concrete, options: ShellDesignOptions) -> Rules:
    """The strength reduction factors are those of Table 21.2.2, with ties, and the squash limit that of 22.4.2.1."""
    fc, fy, depth = material.strength, material.fyk, block_depth(material.strength)
    direct_tension = 0.33 * root_strength(fc)
    return Rules(
        fck=fc,
        fyk=fy,
        Ec=material.E or modulus(fc),
        fct=direct_tension,
        cracking=direct_tension,
        fcd=0.85 * fc,
        fyd=min(fy, HIGHEST_YIELD),
        block_fill=depth,
        block_centroid=depth / 2,
        crushing_strain=0.003,
        squash_strain=0.003,
        tension_factor=0.9,
        compression_factor=0.65,
        squash_limit=0.8,
        eccentricity=0.0,
        eccentricity_ratio=0.0,
        strut=SHEAR_FACTOR * 0.85 * 0.4 * fc,
        stirrup_stress=SHEAR_FACTOR * min(fy, 420e6),
        cover=options.cover,
        bond_margin=0.0,
        one_mesh_thickness=0.25,
        one_mesh_bending=plain_bending_strength(fc),
        bar_gap=max(4 / 3 * material.aggregate, 0.025),
        crack_width=0.0,
        bending_ratio=least_bending_ratio(fc, fy),
        stirrup_ratio=least_stirrup_ratio(fc, fy),
        stirrup_pitch=0.5,
        widest_spacing=0.45,
        meridional_pitch=3.0,
        hoop_pitch=3.0,
        ring_bar_spacing=0.3,
        displacement_ratio=1 / 240,
    )


_CHECKS = {
    Kind.STRENGTH: Wording(
        "axial force and moment",
        "ultimate",
        "max(N_u/φN_n, M_u/φM_n)",
        Strength,
        "22.2, 22.4, 21.2.2",
        symbols=("N_u", "M_u", "φN_n", "φM_n"),
    ),
    Kind.SHEAR: Wording(
        "shear",
        "ultimate",
        "V_u ≤ φV_c; φV_c = 0.75·(v_c + σ/6)·d",
        Shear,
        "22.5.5.1",
        symbols=("V_u", "φV_c", "d", "σ", "v_c"),
    ),
    Kind.CRACKS: Wording(
        "crack control",
        "serviceability",
        "f_s ≤ f_s,max; f_s,max = min(280·380/(s + 2.5·c_c), 280·300/s, f_lim)",
        CrackControl,
        "24.3.2",
    ),
} | common_checks(
    {
        Kind.MINIMUM_STEEL: ("24.4.3.2", "9.6.1.2"),
        Kind.MAXIMUM_STEEL: ("10.6.1.1, halved for laps", ""),
        Kind.SPACING: ("25.2.1, 11.7.2.1, 11.7.3.1", "25.2.1, 9.7.5.1"),
        Kind.ROOM: ("20.5.1, 25.2.2", ""),
        Kind.STRUT: ("23.4.3", ""),
        Kind.STIRRUPS: ("9.6.3.4, 22.7.6.1", ""),
        Kind.STIRRUP_SPACING: ("9.7.6.2.2", ""),
        Kind.THICKNESS_FOR_ONE_MESH: ("11.7.2.3", ""),
        Kind.BENDING_FOR_ONE_MESH: ("14.5.2.1, with ACI 318.2, 6.1", ""),
    }
)

CODE = ConcreteCode(
    title="ACI 318-19",
    rules=_rules,
    combinations=lambda options: asce7_combinations.aci318(),
    checks=_CHECKS,
    displacement_clause="24.2.2",
    assumptions=lambda _: [
        "Wind is given at strength level. Sections follow ACI 318-19, with ACI 318.2's rules for shells."
    ],
    cautions=lambda _: [],
    covers={"interior": 0.04, "weather": 0.05, "earth": 0.075},
    lap_length=lap_length,
    least_strength=(21e6, "ACI 318.2, 4.1.1"),
    unused_keys=("design.alpha_cc", "design.crack_width"),
    minimum_mesh=_minimum_mesh,
    shear_stress=_shear_stress,
    shear_stress_with_force=_shear_stress_with_force,
    check_service=_check_service,
)
