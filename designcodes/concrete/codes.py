"""The concrete codes, each as the numbers and the words that the checks need."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from designcodes.actions import concrete_combinations
from designcodes.actions.concrete_combinations import Combination, Kinds
from designcodes.concrete import aci318, ec2
from domemodel.compiling import compiler
from domemodel.shell.problem import Concrete, ShellDesignOptions

KERNEL_SOURCES = (
    "designcodes/concrete/*.py",
    "domemodel/utilisation.py",
    "domemodel/shell/forces.py",
    "domemodel/shell/zones.py",
)
compiled = compiler(*KERNEL_SOURCES)
CHECKS = (
    "axial force and moment",
    "shear",
    "crack control",
    "concrete stress",
    "steel stress",
    "least steel",
    "most steel",
    "bar spacing",
    "cover and room for the bars",
    "in-plane shear",
    "stirrups",
    "stirrup spacing",
)
STRENGTH, SHEAR, CRACK, CONCRETE, STEEL, LEAST, MOST, SPACING, ROOM, STRUT, STIRRUPS, STIRRUP_SPACING = range(12)


class Rules(NamedTuple):
    """A code's numbers for one material, in SI base units. A limit of zero is one that the code does not set."""

    american: bool
    fck: float
    fyk: float
    Ec: float
    fct: float
    """The tensile strength in the rules for cracks and least steel."""
    cracking: float
    """The tension above which a ring is taken to crack. It is a low value: half of all rings crack below the mean."""
    fcd: float
    fyd: float
    block_fill: float
    block_centroid: float
    crushing_strain: float
    squash_strain: float
    strut: float
    stirrup_stress: float
    cover: float
    bar_gap: float
    crack_width: float
    bending_ratio: float
    stirrup_ratio: float
    stirrup_pitch: float
    """The largest spacing of stirrups over d."""
    widest_spacing: float
    displacement_ratio: float


def _ec2(material: Concrete, options: ShellDesignOptions) -> Rules:
    fck, fyk = material.strength, material.fyk
    fct, fcd = ec2.mean_tensile_strength(fck), options.alpha_cc * fck / ec2.GAMMA_C
    (fill, centroid), (squash, crushing, _) = ec2.stress_block(fck), ec2.strain_limits(fck)
    return Rules(
        american=False,
        fck=fck,
        fyk=fyk,
        Ec=material.E or ec2.secant_modulus(fck),
        fct=fct,
        cracking=0.7 * fct,
        fcd=fcd,
        fyd=fyk / ec2.GAMMA_S,
        block_fill=fill,
        block_centroid=centroid,
        crushing_strain=crushing,
        squash_strain=squash,
        strut=ec2.strut_strength(fck, fcd),
        stirrup_stress=fyk / ec2.GAMMA_S,
        cover=options.cover,
        bar_gap=max(material.aggregate + 0.005, 0.02),
        crack_width=options.crack_width,
        bending_ratio=ec2.least_bending_ratio(fct, fyk),
        stirrup_ratio=ec2.least_stirrup_ratio(fck, fyk),
        stirrup_pitch=0.75,
        widest_spacing=0.4,
        displacement_ratio=1 / 250,
    )


def _aci318(material: Concrete, options: ShellDesignOptions) -> Rules:
    fc, fy, depth = material.strength, material.fyk, aci318.block_depth(material.strength)
    direct = 0.33 * aci318.root_strength(fc)
    return Rules(
        american=True,
        fck=fc,
        fyk=fy,
        Ec=material.E or aci318.modulus(fc),
        fct=direct,
        cracking=direct,
        fcd=0.85 * fc,
        fyd=min(fy, 550e6),
        block_fill=depth,
        block_centroid=depth / 2,
        crushing_strain=0.003,
        squash_strain=0.003,
        strut=aci318.SHEAR_FACTOR * 0.85 * 0.4 * fc,
        stirrup_stress=aci318.SHEAR_FACTOR * min(fy, 420e6),
        cover=options.cover,
        bar_gap=max(4 / 3 * material.aggregate, 0.025),
        crack_width=0.0,
        bending_ratio=aci318.least_bending_ratio(fc, fy),
        stirrup_ratio=aci318.least_stirrup_ratio(fc, fy),
        stirrup_pitch=0.5,
        widest_spacing=0.45,
        displacement_ratio=1 / 240,
    )


@dataclass(frozen=True)
class ConcreteCode:
    title: str
    rules: Callable[[Concrete, ShellDesignOptions], Rules]
    combinations: Callable[[Kinds, Mapping[str, float], Mapping[str, float]], list[Combination]]
    clauses: Mapping[int, str]
    ring_clauses: Mapping[int, str]
    """Where the ring's differ from the shell's."""
    displacement_clause: str


CODES = {
    "EC2": ConcreteCode(
        "EN 1992-1-1",
        _ec2,
        concrete_combinations.en1990,
        {
            STRENGTH: "6.1, 3.1.7",
            SHEAR: "6.2.2(1)",
            CRACK: "7.3.4",
            CONCRETE: "7.2(2), 7.2(3)",
            STEEL: "7.2(5)",
            LEAST: "7.3.2, 9.2.1.1(1), 9.5.2(2), 9.6.2(1), 9.6.3(1)",
            MOST: "9.6.2(1)",
            SPACING: "8.2(2), 9.6.2(3), 9.6.3(2)",
            ROOM: "4.4.1.2(3), 8.2(2)",
            STRUT: "Annex F, 6.2.2(6)",
        },
        {
            LEAST: "7.3.2, 9.2.1.1(1)",
            MOST: "9.2.1.1(3)",
            SPACING: "8.2(2), 9.2.3(4)",
            STIRRUPS: "9.2.2(5), 6.3.2",
            STIRRUP_SPACING: "9.2.2(6)",
        },
        "7.4.1(4)",
    ),
    "ACI-318": ConcreteCode(
        "ACI 318-19",
        _aci318,
        concrete_combinations.aci318,
        {
            STRENGTH: "22.2, 22.4, 21.2.2",
            SHEAR: "22.5.5.1",
            CRACK: "24.3.2",
            LEAST: "24.4.3.2",
            MOST: "10.6.1.1, halved for laps",
            SPACING: "25.2.1, 11.7.2.1, 11.7.3.1",
            ROOM: "20.5.1, 25.2.2",
            STRUT: "23.4.3",
        },
        {LEAST: "9.6.1.2", SPACING: "25.2.1, 9.7.5.1", STIRRUPS: "9.6.3.4, 22.7.6.1", STIRRUP_SPACING: "9.7.6.2.2"},
        "24.2.2",
    ),
}
