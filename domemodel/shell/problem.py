"""The problem file of a concrete shell."""

import re
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from domemodel.common import ProblemBase
from domemodel.fields import KeyFault, Length, Name, NotNegative, Positive, Quantity, Stress, Table, bounds
from domemodel.loads.base import Kind, StandardName
from domemodel.loads.kinds import case_kinds, require_kinds
from domemodel.loads.liquid import Liquid
from domemodel.loads.table import ShellLoad
from domemodel.shell.bars import US_BARS, Diameter, check_bar
from domemodel.shell.structure import ShellStructure
from domemodel.units import INCH

GRADES = {
    12: 15,
    16: 20,
    20: 25,
    25: 30,
    30: 37,
    35: 45,
    40: 50,
    45: 55,
    50: 60,
    55: 67,
    60: 75,
    70: 85,
    80: 95,
    90: 105,
}
BUCKLING_COEFFICIENT = 0.05
NO_WHOLE_DOME = "The model of the whole dome has no thickening, prestress, curb, wall or columns."
Share = Annotated[float, Field(strict=True, ge=0, le=1)]
Sizes = Annotated[list[Length], Field(min_length=1, max_length=16)]
Diameters = Annotated[list[Diameter], Field(min_length=1, max_length=16)]
Exposure = Literal[
    "X0", "XC1", "XC2", "XC3", "XC4", "XD1", "XD2", "XD3", "XS1", "XS2", "XS3", "interior", "weather", "earth"
]
_US_LISTS = {
    "bar_diameters": [US_BARS[f"#{size}"] for size in range(3, 9)],
    "bar_spacings": [inches * INCH for inches in (3, 4, 5, 6, 7, 8, 10, 12, 15, 18)],
    "ring_bar_diameters": [US_BARS[f"#{size}"] for size in range(4, 12)],
    "stirrup_diameters": [US_BARS[f"#{size}"] for size in range(3, 6)],
}
VariableKind = Literal["live", "imposed", "snow", "wind", "temperature"]


class Concrete(Table):
    grade: Name = "C30/37"
    """A class of EN 1992-1-1, from C12/15 to C90/105."""
    fck: Stress | None = None
    """The cylinder strength, f′c of ACI 318, in place of the grade's."""
    E: Stress | None = None
    """In place of the design code's modulus for this strength."""
    poisson: Annotated[float, Field(strict=True, ge=0, lt=0.5)] = 0.2
    """Poisson's ratio."""
    unit_weight: Annotated[float, Quantity("unit weight", "positive")] = 25e3
    """With the reinforcement."""
    fyk: Stress = 500e6
    """The reinforcement's yield strength."""
    thermal_expansion: Annotated[float, Field(strict=True, gt=0, le=1e-4)] = 1e-5
    """Per kelvin."""
    creep: Annotated[float, Field(strict=True, ge=0, le=10)] = 2.0
    """The final creep coefficient, for deflection and buckling."""
    aggregate: Length = 0.02
    """The largest size of aggregate."""

    @property
    def strength(self) -> float:
        return self.fck or float(re.split(r"\D+", self.grade.strip())[1]) * 1e6

    @model_validator(mode="after")
    def _plausible(self) -> Self:
        names = [f"C{cylinder}/{cube}" for cylinder, cube in GRADES.items()]
        if self.grade.upper().replace(" ", "") not in names:
            raise KeyFault("grade", f'cannot be "{self.grade}". Choose from {", ".join(names)}; or give fck.')
        for key, low, high, scale, unit in (
            ("fck", 10, 90, 1e6, "MPa"),
            ("E", 2000, 100000, 1e6, "MPa"),
            ("fyk", 200, 700, 1e6, "MPa"),
            ("unit_weight", 5, 60, 1e3, "kN/m³"),
            ("aggregate", 4, 63, 1e-3, "mm"),
        ):
            value = getattr(self, key)
            if value is not None and not low <= round(value / scale, 6) <= high:
                raise KeyFault(key, f"is {value / scale:g} {unit}, outside {low} to {high} {unit}. Check the unit.")
        return self


class ShellDesignOptions(Table):
    code: Literal["EC2", "ACI-318"] = "EC2"
    """EN 1992-1-1 with EN 1990, or ACI 318-19."""
    procedure: Literal["cupola", "abdul-razzaq"] = "cupola"
    """ "abdul-razzaq" sizes a cone as that paper does. The code's checks then judge the result."""
    method: Literal["bessel", "geckeler", "membrane"] = "bessel"
    """The fast solver."""
    combinations: Literal["code", "cases"] = "code"
    """ "cases" takes each case alone and unfactored, for every limit state."""
    psi0: dict[VariableKind, Share] = {}
    """EN 1990's combination factors by kind, in place of the recommended ones."""
    psi2: dict[VariableKind, Share] = {}
    """EN 1990's quasi-permanent factors by kind, in place of the recommended ones."""
    alpha_cc: Annotated[float, Field(strict=True, ge=0.6, le=1)] = 0.85
    """EC2's factor on the compressive strength for long-term effects."""
    cover: Length = 0.03
    """From the face to the nearest bar."""
    exposure: Exposure | None = None
    """A class of EN 1992-1-1, or for ACI 318 one of the three words. The cover is raised to what it needs."""
    crack_width: Length = 0.0003
    """The limit, for EC2."""
    max_displacement: Length | None = None
    """The limit on the long-term displacement, in place of the code's share of the span."""
    buckling_coefficient: Annotated[float, Field(strict=True, gt=0, le=1.2)] = BUCKLING_COEFFICIENT
    """c of the allowed service load on a sphere, c·E·(t/R)². A search keeps to any other value than the default."""
    buckling_analysis: bool = True
    """Whether an analysis of buckling, by each path, replaces that formula as the check."""
    imperfection: Length | None = None
    """The deviation from the true shape, for the buckling analysis, in place of the method's estimate."""
    least_ring_ratio: NotNegative = 2
    """Each side of the ring is at least this many times the shell's thickness."""
    bar_sizes: Literal["metric", "US"] = "metric"
    """ "US" takes #3 to #11 bars at spacings in inches, for each of the next four lists that is left as it is."""
    bar_diameters: Diameters = [0.008, 0.010, 0.012, 0.016, 0.020, 0.025]
    """What the shell's bars are chosen from."""
    bar_spacings: Sizes = [0.075, 0.100, 0.125, 0.150, 0.175, 0.200, 0.250, 0.300]
    """What their spacings are chosen from."""
    ring_bar_diameters: Diameters = [0.010, 0.012, 0.016, 0.020, 0.025, 0.032, 0.040]
    """What the ring's hoop bars are chosen from."""
    stirrup_diameters: Diameters = [0.006, 0.008, 0.010, 0.012]
    """What its stirrups are chosen from."""
    laps: Share = 0
    """The share added to the mass of steel for laps and anchorages."""
    stock_length: Length | None = None
    """Of the bars as they are bought. If it is given, a lap in each such length is counted and priced."""
    harmonics: Annotated[int, Field(strict=True, ge=1, le=48)] = 16
    """The highest Fourier term of zoned wind and one-sided snow."""
    fe_3d: bool = False
    """Whether `run` adds the three-dimensional shell model as a second opinion."""
    allowable_steel_stress: Stress = 140e6
    """In the ring, for Abdul-Razzaq's procedure."""
    allowable_tension: Stress = 1.2e6
    """In the ring's composite section, for Abdul-Razzaq's procedure."""
    modular_ratio: Positive = 19
    """For Abdul-Razzaq's procedure."""

    @property
    def loading_standard(self) -> StandardName:
        """The one that goes with the code."""
        return "EN-1991" if self.code.startswith("EC") else "ASCE-7-22"

    def sizes_of(self, key: str) -> list[float]:
        """One of the four lists that bars are chosen from."""
        listed = getattr(self, key)
        return _US_LISTS[key] if self.bar_sizes == "US" and listed == type(self).model_fields[key].default else listed

    @model_validator(mode="after")
    def _plausible(self) -> Self:
        if self.stock_length and not 4 <= self.stock_length <= 30:
            raise KeyFault("stock_length", f'is {self.stock_length:g} m. Keep it between 4 and 30 m, like "12 m".')
        for key in ("bar_diameters", "ring_bar_diameters", "stirrup_diameters"):
            for diameter in getattr(self, key):
                check_bar(key, diameter)
        for key, value, most, example in (
            ("bar_spacings", max(self.bar_spacings), 2, "200 mm"),
            ("cover", self.cover, 0.2, "30 mm"),
            ("crack_width", self.crack_width, 0.002, "0.3 mm"),
            ("max_displacement", self.max_displacement or 0, 2, "40 mm"),
            ("imperfection", self.imperfection or 0, 1, "20 mm"),
        ):
            if value > most:
                raise KeyFault(key, f'is {value:g} m, which is too large. Write the unit, like "{example}".')
        return self


class ShellProblem(ProblemBase):
    structure: ShellStructure
    material: Concrete = Field(default_factory=Concrete)
    loads: Annotated[list[ShellLoad], Field(min_length=1, max_length=100)]
    design: ShellDesignOptions = Field(default_factory=ShellDesignOptions)

    @property
    def kinds(self) -> dict[str, Kind]:
        """The kind of each load case, in the file's order."""
        if self.design.combinations == "cases":
            return {name: kind or "live" for name, kind in case_kinds(self.loads).items()}
        return require_kinds(self.loads)

    @property
    def liquid_depth(self) -> float:
        """The greatest that the wall must hold."""
        return max((load.depth for load in self.loads if isinstance(load, Liquid)), default=0.0)

    def _check_liquid(self, place: str, liquid: Liquid) -> None:
        if not (wall := self.structure.wall):
            raise KeyFault(
                f"{place}.type", 'needs a wall. Write support = "wall" and add [structure.wall], or drop it.'
            )
        if liquid.depth > (height := bounds(wall.height)[0]) * (1 + 1e-9):
            raise KeyFault(f"{place}.depth", f"is {liquid.depth:g} m, more than the wall's {height:g} m. Lower it.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if len(self.kinds) > 40:
            raise KeyFault("loads", f"has {len(self.kinds)} cases. Keep to 40: loads with the same case add up.")
        for number, load in enumerate(self.loads, 1):
            is_unsaid = not any(other.kind for other in self.loads if other.case == load.case)
            if is_unsaid and load.implied_kind not in (
                None,
                self.kinds[load.case],
                *["shrinkage"] * (self.kinds[load.case] == "dead"),
            ):
                raise KeyFault(
                    f"loads[{number}].kind", "is missing, and the case's loads imply different ones. Give it."
                )
            if self.design.fe_3d and load.type in ("earthquake", "temperature-gradient"):
                raise KeyFault("design.fe_3d", f'cannot take the load "{load.type}". Remove one or the other.')
            if load.type == "earthquake" and "liquid" in self.kinds.values():
                cure = "Cupola does not find the pressures of a shaken liquid: check the full tank by other means."
                raise KeyFault(f"loads[{number}].type", f'cannot be "earthquake" beside a liquid. {cure}')
            if load.type == "opening-edge" and not self.structure.opening_radius:
                raise KeyFault(
                    f"loads[{number}].type", "needs an opening. Give structure.opening_radius, or drop the load."
                )
            if load.type == "earthquake" and self.structure.columns:
                reason = "the columns' own sway, which sets the period, is not modelled"
                raise KeyFault(f"loads[{number}].type", f"cannot be an earthquake on columns: {reason}. Drop it.")
            if isinstance(load, Liquid):
                self._check_liquid(f"loads[{number}]", load)
            if self.kinds[load.case] == "prestress":
                raise KeyFault(f"loads[{number}].kind", 'cannot be "prestress". Give structure.ring.prestress instead.')
        if sum(load.type == "self-weight" for load in self.loads) > 1 and self.design.combinations == "code":
            raise KeyFault("loads", "lists the self-weight more than once, which would count it twice. Keep one.")
        structure = self.structure
        if self.design.fe_3d and not structure.is_plain:
            raise KeyFault("design.fe_3d", f"cannot be true. {NO_WHOLE_DOME}")
        if self.design.procedure == "abdul-razzaq" and (
            structure.type != "conical-shell"
            or structure.support != "ring"
            or structure.opening_radius
            or not structure.is_plain
        ):
            raise KeyFault(
                "design.procedure", 'is for a plain, closed cone on a ring. Use "cupola" for this structure.'
            )
        return self
