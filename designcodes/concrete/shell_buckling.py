"""From the linear buckling load of a concrete shell to the load that it can be trusted with.

The method is that of the IASS Recommendations (1979), in the form of Kollár and Dulácska (1984) and Dulácska and
Kollár (1995). The linear load is reduced for imperfection, creep, cracking and crushing, and must then exceed the
service load by a safety factor that grows with slenderness.
"""

from dataclasses import dataclass

import numpy as np

from designcodes.concrete.rules import STEEL_MODULUS
from domemodel.results import Value
from domemodel.shell.geometry import Size
from domemodel.shell.model import ShellModel

CLAUSE = "IASS (1979); Dulácska and Kollár (1995)"
FORMULA = "γ ≤ λ_lin·ρ_imperfection·ρ_creep·ρ_cracking·ρ_crushing"
SENSITIVITY = 6.0
"""A of 1/(1 + A·w₀/t): a sphere keeps a quarter of its load at w₀ = t/2. A cone, less sensitive, gets the same."""
SAFETY = ((0.0, 1.5), (0.5, 1.9), (1.0, 2.35), (2.0, 2.75), (np.inf, 3.0))
"""The crushing load over the linear buckling load, and the safety factor: Dulácska and Kollár (1995), Table 3."""


@dataclass(frozen=True)
class Reduced:
    """Numbers for one design and combination, or arrays for many."""

    linear: Size
    amplitude: Size
    imperfection: Size
    creep: float
    steel: Size
    cracking: Size
    crushing_factor: Size
    crushing: Size
    required: Size

    @property
    def factor(self) -> Size:
        """On the service load."""
        return self.linear * self.imperfection * self.creep * self.cracking * self.crushing

    @property
    def utilisation(self) -> Size:
        return self.required / self.factor

    @property
    def values(self) -> list[Value]:
        """Each step, for display."""
        steps = (
            ("λ_lin", self.linear, ""),
            ("w₀", self.amplitude * 1e3, "mm"),
            ("ρ_imperfection", self.imperfection, ""),
            ("ρ_creep", self.creep, ""),
            ("n·μ", self.steel, ""),
            ("ρ_cracking", self.cracking, ""),
            ("λ_pl", self.crushing_factor, ""),
            ("ρ_crushing", self.crushing, ""),
            ("λ", self.factor, ""),
            ("γ", self.required, ""),
        )
        return [Value(symbol=symbol, value=np.asarray(value).item(), unit=unit) for symbol, value, unit in steps]


def accidental_imperfection(radius: Size, thickness: Size) -> Size:
    """For a shell cast on rigid formwork: from 0.1·t for a thick shell to 0.6·t for a very thin one."""
    slender = (radius / thickness / 1000) ** 2
    return thickness * (0.1 + 0.5 * slender / (1 + slender))


def stiffness_ratios(steel: Size) -> tuple[Size, Size]:
    """ψ₀ and ψ∞: √(bending stiffness × axial stiffness), uncracked and fully cracked, over that of plain concrete.

    `steel` is n·μ of one mesh in the middle of the section.
    """
    depth = np.sqrt(steel**2 + steel) - steel
    inertia = 12 * (depth**3 / 3 + steel * (0.5 - depth) ** 2)
    return np.sqrt(1 + steel), np.sqrt(inertia * (depth + steel))


def safety_factor(slenderness: Size) -> Size:
    ratios, factors = np.array(SAFETY).T
    return np.interp(1 - 1 / (1 + slenderness), 1 - 1 / (1 + ratios), factors)


def reduce(
    model: ShellModel,
    linear_factor: Size,
    compression: Size,
    deflection: Size,
    *,
    fck: float,
    creep: float,
    steel_area: Size,
    imperfection: float | None = None,
) -> Reduced:
    """The first three numbers are those of the linear analysis under the service load, all of it taken as lasting.

    `steel_area` is the least in any zone and direction, in m²/m. It is taken as one mesh in the middle, which is the
    weakest of the symmetric layouts. `imperfection` replaces the estimate of the accidental one.
    """
    meridian, thickness = model.meridian, model.thickness
    accidental = imperfection or accidental_imperfection(meridian.hoop_radius(meridian.edge), thickness)
    amplitude = np.maximum(accidental, deflection + 0.8 * accidental)
    lever = 0.67 if np.all(meridian.curvature) else 1.0
    # The share of the thickness that is centred on the eccentric force. The floor keeps the result finite.
    core = np.maximum(1 - 2 * lever * amplitude / thickness, 1e-3)
    homogeneous = 1 / (1 + SENSITIVITY * amplitude / thickness)
    plain = np.minimum(core ** (1.5 * (1 + 1 / lever)), homogeneous)
    lasting = 1 / (1 + creep)
    steel = STEEL_MODULUS / (model.E * lasting) * steel_area / thickness
    whole, cracked = stiffness_ratios(steel)
    reinforced = np.minimum((1 + whole) / 2 * plain + cracked * (homogeneous - plain), homogeneous)
    elastic = linear_factor * lasting * reinforced
    crushing = fck * thickness * core / np.maximum(compression, 1e-3)
    return Reduced(
        linear=linear_factor,
        amplitude=amplitude,
        imperfection=homogeneous,
        creep=lasting,
        steel=steel,
        cracking=reinforced / homogeneous,
        crushing_factor=crushing,
        # Dunkerley's interaction: (λ/λ_pl)² + λ/λ_el = 1.
        crushing=2 / (1 + np.sqrt(1 + 4 * (elastic / crushing) ** 2)),
        required=safety_factor(crushing / (linear_factor * lasting)),
    )
