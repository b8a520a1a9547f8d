"""EN 1992-1-1:2004 with its recommended values: its equations, then its checks of a section, then the whole code."""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numba.extending import register_jitable

from designcodes.actions import en1990
from designcodes.concrete.code import ConcreteCode
from designcodes.concrete.log import Kind, MinimumSteel, Shear, Strength, Symbol, Wording, common_checks, note
from designcodes.concrete.rules import HOOP, STEEL_MODULUS, Demand, Rules, Section, compiled
from designcodes.concrete.section import Cracked, cracked_section, face_stresses
from domemodel.arrays import Array
from domemodel.shell.problem import Concrete, ShellDesignOptions

Value = Any
GAMMA_C, GAMMA_S = 1.5, 1.15


def mean_tensile_strength(fck: float) -> float:
    """f_ctm in Pa: Table 3.1."""
    return 1e6 * (0.3 * (fck / 1e6) ** (2 / 3) if fck <= 50e6 else 2.12 * np.log(1 + (fck / 1e6 + 8) / 10))


def secant_modulus(fck: float) -> float:
    """E_cm in Pa: Table 3.1."""
    return 22e9 * ((fck / 1e6 + 8) / 10) ** 0.3


def strain_limits(fck: float) -> tuple[float, float, float]:
    """ε_c2, ε_cu2 and the exponent n of the parabola: Table 3.1."""
    if fck <= 50e6:
        return 0.002, 0.0035, 2.0
    fall = ((90 - fck / 1e6) / 100) ** 4
    ultimate = 0.0026 + 0.035 * fall
    return min(0.002 + 0.000085 * (fck / 1e6 - 50) ** 0.53, ultimate), ultimate, 1.4 + 23.4 * fall


def stress_block(fck: float) -> tuple[float, float]:
    """Mean stress over f_cd, and the resultant's depth over x, of the parabola and rectangle: 3.1.7(1)."""
    peak, ultimate, n = strain_limits(fck)
    curved = peak / ultimate
    fill = 1 - curved / (n + 1)
    return fill, 1 - (0.5 - curved**2 / ((n + 1) * (n + 2))) / fill


@register_jitable
def shear_strength(d: Value, ratio: Value, fck: float) -> Value:
    """V_Rd,c/(b·d) in Pa without axial force or links: 6.2.2(1)."""
    k = np.minimum(1 + np.sqrt(0.2 / d), 2.0)
    reinforced = 0.18 / GAMMA_C * k * (100 * np.minimum(ratio, 0.02) * fck / 1e6) ** (1 / 3)
    return 1e6 * np.maximum(reinforced, 0.035 * k**1.5 * np.sqrt(fck / 1e6))


@register_jitable
def axial_shear_gain(compression: Value, fcd: float) -> Value:
    """k₁·σ_cp in Pa, negative under tension: 6.2.2(1)."""
    return 0.15 * np.minimum(compression, 0.2 * fcd)


def strut_strength(fck: float, fcd: float) -> float:
    """ν·f_cd in Pa of concrete that is cracked in shear: expression 6.6N and Annex F."""
    return 0.6 * (1 - fck / 250e6) * fcd


@register_jitable
def crack_spacing(cover: Value, diameter: Value, ratio: Value, k2: Value) -> Value:
    """s_r,max in m for ribbed bars at close centres: expression 7.11."""
    return 3.4 * cover + 0.425 * 0.8 * k2 * diameter / ratio


@register_jitable
def crack_strain(stress: Value, ratio: Value, fctm: float, Ecm: float) -> Value:
    """ε_sm − ε_cm under long-term load: expression 7.9."""
    relief = 0.4 * fctm / ratio * (1 + STEEL_MODULUS / Ecm * ratio)
    return np.maximum(stress - relief, 0.6 * stress) / STEEL_MODULUS


@register_jitable
def least_crack_steel(tension_area: Value, depth: Value, mean_stress: Value, fctm: float, fyk: float) -> Value:
    """A_s,min in m²: expressions 7.1 and 7.2. The mean stress at cracking is positive in compression."""
    k = np.minimum(np.maximum(1 - 0.7 * (depth - 0.3), 0.65), 1.0)
    k1 = (mean_stress > 0) * 1.5 * np.maximum(depth, 1.0) + (mean_stress <= 0) * 2 / 3
    kc = np.minimum(np.maximum(0.4 * (1 - mean_stress / (k1 * fctm)), 0.0), 1.0)
    return kc * k * fctm * tension_area / fyk


def least_bending_ratio(fctm: float, fyk: float) -> float:
    """A_s,min/(b·d): expression 9.1N."""
    return max(0.26 * fctm / fyk, 0.0013)


@register_jitable
def least_meridional_steel(thickness: Value, compression: Value, fyd: float) -> Value:
    """In m²/m: 9.5.2(2) and 9.6.2(1)."""
    return np.maximum(0.1 * compression / fyd, 0.002 * thickness)


@register_jitable
def least_hoop_steel(thickness: Value, meridional_steel: Value) -> Value:
    """In m²/m: 9.6.3(1)."""
    return np.maximum(0.25 * meridional_steel, 0.001 * thickness)


def lap_length(rules: Rules, diameter: Array) -> Array:
    """l₀ in m, with good bond and α₆ = 1.5: expressions 8.2, 8.3, 8.10 and 8.11."""
    bond = 2.25 * np.minimum((0.132 - diameter) / 0.1, 1) * 0.7 * min(rules.fct, mean_tensile_strength(60e6)) / GAMMA_C
    return np.maximum(1.5 * diameter / 4 * rules.fyd / bond, np.maximum(15 * diameter, 0.2))


def least_stirrup_ratio(fck: float, fyk: float) -> float:
    """ρ_w,min: expression 9.5N."""
    return 0.08 * np.sqrt(fck / 1e6) * 1e6 / fyk


@register_jitable
def tight_crack_width(head: Value, thickness: Value) -> Value:
    """w_k1 in m, of a wall that holds a liquid: EN 1992-3:2006, 7.3.1(111)."""
    return 2e-4 - 1.5e-4 * np.minimum(np.maximum((head / thickness - 5) / 30, 0.0), 1.0)


class CrackWidth(NamedTuple):
    width: Annotated[float, Symbol("w_k", "mm")]
    allowed: Annotated[float, Symbol("w_max", "mm")]
    stress: Annotated[float, Symbol("σ_s", "MPa")]
    spacing: Annotated[float, Symbol("s_r,max", "mm")]
    stiffening: Annotated[float, Symbol("κ")]
    """ε_sm − ε_cm over the strain of the bare bar."""
    modulus: Annotated[float, Symbol("E_s", "MPa")]


class StressLimit(NamedTuple):
    stress: Annotated[float, Symbol("σ_s", "MPa")]
    factor: Annotated[float, Symbol("k")]
    strength: Annotated[float, Symbol("f_yk", "MPa")]


@compiled(inline=True)
def _crack_width(rules: Rules, section: Section, cracked: Cracked, alone: bool, evenness: float) -> CrackWidth:
    """7.3.4, at the more stretched face.

    Three readings err on the safe side where the clause is silent. The stress is that of a bar at the face, however
    deep the bars lie. One mesh `alone` in direct tension serves the whole tension zone. Widely spaced bars take the
    larger of expressions 7.11 and 7.14. k₂ follows the cracked section, unless the uncracked one, whose ε₂/ε₁ is
    `evenness`, gives more.
    """
    depth, diameter, near, far, inset = section.depth, section.diameter, cracked.near, cracked.far, cracked.inset
    stretched = depth if far >= 0 else depth * near / (near - far)
    stress = STEEL_MODULUS * (near - (near - far) * min(inset, section.face_depth) / depth)
    allowed = rules.crack_width if section.head < 0 else min(rules.crack_width, tight_crack_width(section.head, depth))
    if stress <= 0:
        return CrackWidth(width=0.0, allowed=allowed, stress=0.0, spacing=0.0, stiffening=1.0, modulus=STEEL_MODULUS)
    effective = min(2.5 * inset, depth / 2) if far >= 0 else min(2.5 * inset, stretched / 3)
    effective = stretched if alone else max(effective, inset + diameter / 2)
    ratio = np.pi * diameter**2 / 4 / (section.spacing * effective)
    spacing = crack_spacing(inset - diameter / 2, diameter, ratio, (1 + max(far / near, evenness, 0.0)) / 2)
    if section.spacing > 5 * inset:
        spacing = max(spacing, 1.3 * stretched)
    strain = crack_strain(stress, ratio, rules.fct, rules.Ec)
    stiffening = strain * STEEL_MODULUS / stress
    return CrackWidth(
        width=spacing * strain,
        allowed=allowed,
        stress=stress,
        spacing=spacing,
        stiffening=stiffening,
        modulus=STEEL_MODULUS,
    )


@compiled(inline=True)
def _tension_steel(
    rules: Rules, section: Section, layers: Array, sagging: bool, near: float, far: float
) -> MinimumSteel:
    """The minimum reinforcement of a tension zone with these uncracked stresses, and the steel that the zone has.

    The rule comes in gradually up to a tenth of f_ctm, so that a trace of tension does not call for all of it.
    """
    width, depth = section.width, section.depth
    stretched = depth if far >= 0 else depth * near / (near - far)
    nearest = depth - layers[-1, 0] if sagging else layers[0, 0]
    provided = 0.0
    for layer in range(len(layers)):
        inset = depth - layers[layer, 0] if sagging else layers[layer, 0]
        provided += layers[layer, 1] * (inset <= max(stretched, nearest))
    mean = -rules.fct * (near + far) / (2 * near)
    cracks = least_crack_steel(width * stretched, depth, mean, rules.fct, rules.fyk)
    needed = max(cracks, rules.bending_ratio * width * (depth - nearest)) * min(1.0, 10 * near / rules.fct)
    return MinimumSteel(needed=needed, provided=provided)


@compiled(inline=True)
def _check_service(rules: Rules, section: Section, layers: Array, demand: Demand, cutoff: float, log: Array) -> float:
    """Stresses, crack width and minimum reinforcement in tension. A section with any tension is taken as cracked."""
    N, M, worst = demand.N, demand.M, 0.0
    near, far = face_stresses(section, N, M)
    compression = -far
    if near > 0 and not demand.lasting:
        steel = _tension_steel(rules, section, layers, M >= 0, near, far)
        worst = note(log, Kind.MINIMUM_STEEL, steel.needed / steel.provided, demand, steel)
    if near > 0 and worst <= cutoff:
        cracked = cracked_section(rules, section, layers, N, M)
        compression = -rules.Ec * cracked.far
        if demand.lasting:
            crack = _crack_width(rules, section, cracked, len(layers) == 1 and N > 0, far / near)
            worst = max(worst, note(log, Kind.CRACKS, crack.width / crack.allowed, demand, crack))
        else:
            bars = StressLimit(stress=cracked.steel_stress, factor=0.8, strength=rules.fyk)
            worst = max(worst, note(log, Kind.STEEL_STRESS, bars.stress / (bars.factor * bars.strength), demand, bars))
    concrete = StressLimit(stress=compression, factor=0.45 if demand.lasting else 0.6, strength=rules.fck)
    return max(
        worst, note(log, Kind.CONCRETE_STRESS, compression / (concrete.factor * concrete.strength), demand, concrete)
    )


@compiled(inline=True)
def _minimum_mesh(rules: Rules, direction: int, thickness: float, compression: float, crossing: float) -> float:
    if direction == HOOP:
        return least_hoop_steel(thickness, crossing)
    return least_meridional_steel(thickness, compression, rules.fyd)


@compiled(inline=True)
def _shear_stress(rules: Rules, d: float, ratio: float) -> float:
    return shear_strength(d, ratio, rules.fck)


@compiled(inline=True)
def _shear_stress_with_force(rules: Rules, base: float, compression: float) -> float:
    return base + axial_shear_gain(compression, rules.fcd)


def _rules(material: Concrete, options: ShellDesignOptions) -> Rules:
    """The minimum eccentricity is that of 6.1(4)."""
    fck, fyk = material.strength, material.fyk
    fct, fcd = mean_tensile_strength(fck), options.alpha_cc * fck / GAMMA_C
    (fill, centroid), (squash, crushing, _) = stress_block(fck), strain_limits(fck)
    return Rules(
        fck=fck,
        fyk=fyk,
        Ec=material.E or secant_modulus(fck),
        fct=fct,
        cracking=0.7 * fct,
        fcd=fcd,
        fyd=fyk / GAMMA_S,
        block_fill=fill,
        block_centroid=centroid,
        crushing_strain=crushing,
        squash_strain=squash,
        tension_factor=1.0,
        compression_factor=1.0,
        squash_limit=1.0,
        eccentricity=0.02,
        eccentricity_ratio=1 / 30,
        strut=strut_strength(fck, fcd),
        stirrup_stress=fyk / GAMMA_S,
        cover=options.cover,
        bond_margin=0.01,
        one_mesh_thickness=0.25,
        one_mesh_bending=0.0,
        bar_gap=max(material.aggregate + 0.005, 0.02),
        crack_width=options.crack_width,
        bending_ratio=least_bending_ratio(fct, fyk),
        stirrup_ratio=least_stirrup_ratio(fck, fyk),
        stirrup_pitch=0.75,
        widest_spacing=0.4,
        meridional_pitch=3.0,
        hoop_pitch=np.inf,
        ring_bar_spacing=0.35,
        displacement_ratio=1 / 250,
    )


def _assumptions(options: ShellDesignOptions) -> list[str]:
    return [f"No National Annex is applied: the recommended values are used, with α_cc = {options.alpha_cc:g}."]


def _cautions(options: ShellDesignOptions) -> list[str]:
    if options.cover < 0.02 and not options.exposure:
        return ["The cover is below 20 mm, the least nominal cover of EN 1992-1-1 with the usual tolerance."]
    return []


_DURABLE_COVERS = {"X0": 10, "XC1": 15, "XC2": 25, "XC3": 25, "XC4": 30} | {
    f"{salt}{level}": 30 + 5 * level for salt in ("XD", "XS") for level in (1, 2, 3)
}
"""c_min,dur in mm, of structural class S4: Table 4.4N. 10 mm are added for deviation."""

_CHECKS = {
    Kind.STRENGTH: Wording(
        "axial force and moment",
        "ultimate",
        "max(N_Ed/N_Rd, M_Ed/M_Rd)",
        Strength,
        "6.1, 3.1.7",
    ),
    Kind.SHEAR: Wording("shear", "ultimate", "V_Ed ≤ V_Rd,c; V_Rd,c = (v_c + 0.15·σ_cp)·d", Shear, "6.2.2(1)"),
    Kind.CRACKS: Wording("crack width", "serviceability", "w_k ≤ w_max; w_k = s_r,max·κ·σ_s/E_s", CrackWidth, "7.3.4"),
    Kind.CONCRETE_STRESS: Wording(
        "concrete stress",
        "serviceability",
        "σ_c ≤ k·f_ck",
        StressLimit,
        "7.2(2), 7.2(3)",
        symbols=("σ_c", "k", "f_ck"),
    ),
    Kind.STEEL_STRESS: Wording("steel stress", "serviceability", "σ_s ≤ k·f_yk", StressLimit, "7.2(5)"),
} | common_checks(
    {
        Kind.MINIMUM_STEEL: ("7.3.2, 9.2.1.1(1), 9.5.2(2), 9.6.2(1), 9.6.3(1)", "7.3.2, 9.2.1.1(1)"),
        Kind.MAXIMUM_STEEL: ("9.6.2(1)", "9.2.1.1(3)"),
        Kind.SPACING: ("8.2(2), 9.6.2(3), 9.6.3(2)", "8.2(2), 9.2.3(4)"),
        Kind.ROOM: ("4.4.1.2(3), 4.4.1.3(1), 8.2(2)", ""),
        Kind.STRUT: ("Annex F, 6.2.2(6)", ""),
        Kind.STIRRUPS: ("9.2.2(5), 6.3.2", ""),
        Kind.STIRRUP_SPACING: ("9.2.2(6)", ""),
        Kind.THICKNESS_FOR_ONE_MESH: ("9.6.2(2)", ""),
    }
)

CODE = ConcreteCode(
    title="EN 1992-1-1",
    rules=_rules,
    combinations=lambda options: en1990.rules(options.psi0, options.psi2, live_with_weather=True),
    checks=_CHECKS,
    displacement_clause="7.4.1(4)",
    assumptions=_assumptions,
    cautions=_cautions,
    covers={name: (durable + 10) / 1e3 for name, durable in _DURABLE_COVERS.items()},
    lap_length=lap_length,
    least_strength=(0.0, ""),
    unused_keys=(),
    minimum_mesh=_minimum_mesh,
    shear_stress=_shear_stress,
    shear_stress_with_force=_shear_stress_with_force,
    check_service=_check_service,
)
