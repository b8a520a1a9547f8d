"""What the choice of a steel code means for the rest of the problem file. Its clauses are in `designcodes/steel`."""

from dataclasses import dataclass

from domemodel.loads.base import StandardName


@dataclass(frozen=True)
class CodeDefaults:
    grade: str = "A53-B"
    catalogue: str = "us-pipes"
    frame_catalogue: str = "us-pipes"
    """Where joints are stiff. Bending favours the wide, thin tubes of a full range."""
    is_factored: bool = True
    """Whether its resistances are meant for factored loads."""
    uses_yield_strength: bool = True
    slenderness: tuple[float, float] = (200, 300)
    """The limits in compression and in tension."""
    own_keys: tuple[str, ...] = ()
    """The keys of `[design]` that no other code reads."""
    required_keys: tuple[tuple[str, str], ...] = ()
    """Each with what it gives."""
    loading_standard: StandardName = "ASCE-7-22"


CODE_DEFAULTS = {
    "AISC-ASD-89": CodeDefaults(is_factored=False),
    "AISC-360": CodeDefaults(own_keys=("wall_factor",)),
    "EC3": CodeDefaults(
        "S235",
        "european-chs",
        "european-chs-full",
        own_keys=("buckling_curve", "gamma_m0", "gamma_m1", "snow_psi0"),
        loading_standard="EN-1991",
    ),
    "stress": CodeDefaults(
        is_factored=False,
        uses_yield_strength=False,
        slenderness=(float("inf"), float("inf")),
        own_keys=("tension_limit", "compression_limit", "euler_coefficient"),
        required_keys=(("tension_limit", "the allowable stress"),),
    ),
}
