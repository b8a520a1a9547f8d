"""What the compiled checks know of a concrete code: its numbers for one material, and the section that they check."""

from typing import NamedTuple

from domemodel.compiling import compiler

KERNEL_SOURCES = ("designcodes/concrete/*.py", "domemodel/utilisation.py")
compiled = compiler(*KERNEL_SOURCES)
STEEL_MODULUS = 200e9
MERIDIONAL, HOOP = range(2)
"""The two directions of a shell's bars."""


class Rules(NamedTuple):
    """A code's numbers for one material, in SI base units. A limit of zero is one that the code does not set."""

    fck: float
    fyk: float
    Ec: float
    fct: float
    """The tensile strength in the rules for cracks and minimum reinforcement."""
    cracking: float
    """The hoop tension at which cracks begin to soften ring and shell."""
    fcd: float
    fyd: float
    block_fill: float
    """The mean stress of the compression zone at failure, over fcd."""
    block_centroid: float
    """The depth of its resultant, over that of the neutral axis."""
    crushing_strain: float
    squash_strain: float
    """The strain at failure under even compression."""
    tension_factor: float
    """The strength reduction factor of a section whose bars yield well before it crushes."""
    compression_factor: float
    """The same where the bars do not yield."""
    squash_limit: float
    """The greatest axial compression, over the squash load."""
    eccentricity: float
    """The minimum eccentricity of a compressive force."""
    eccentricity_ratio: float
    """The same, over the section's depth. The greater of the two applies."""
    strut: float
    """The strength of concrete that is cracked by in-plane shear."""
    stirrup_stress: float
    cover: float
    bond_margin: float
    """The cover to a bar is at least its diameter and this allowance for deviation."""
    one_mesh_thickness: float
    """The greatest thickness with a single mesh."""
    one_mesh_bending: float
    """The greatest tension from bending, at ultimate load, with a single mesh."""
    bar_gap: float
    """The minimum clear distance between bars."""
    crack_width: float
    bending_ratio: float
    """The minimum reinforcement of a beam, over b·d."""
    stirrup_ratio: float
    stirrup_pitch: float
    """The maximum spacing of stirrups, over d."""
    widest_spacing: float
    """The maximum spacing of a shell's bars."""
    meridional_pitch: float
    """The same for meridional bars, over the thickness."""
    hoop_pitch: float
    ring_bar_spacing: float
    """The maximum spacing of the bars around a ring's section."""
    displacement_ratio: float
    """The limit on displacement, over the span."""
    code: int = 0
    """The code's place in `CODES`, by which compiled checks find its own functions."""


class Section(NamedTuple):
    """A rectangle of reinforced concrete, and the diameter and spacing of its bars."""

    width: float
    depth: float
    diameter: float
    spacing: float
    face_depth: float
    """How deep the bars would lie if they were at a face."""
    head: float = -1.0
    """The depth of liquid that it must hold back. It is negative where the section need not be tight."""


class Demand(NamedTuple):
    """One set of forces on a section, and where it comes from. Tables of demands have these as their columns."""

    N: float
    M: float
    V: float
    station: float
    combination: float
    lasting: float
    """1 for a quasi-permanent combination, else 0."""
