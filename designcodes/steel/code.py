"""What every steel code gives: the resistances of members, and their checks in bending."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from designcodes.actions import asce7_combinations
from designcodes.actions.rules import Rule
from designcodes.steel.demands import Demands
from designcodes.steel.working import Symbols, Working
from domemodel.arrays import Array
from domemodel.truss.design import Design, Steel
from domemodel.truss.sections import Sections

MemberChecks = Callable[[Demands], dict[str, Working]]
"""The checks of given members, by name, under any forces."""
BENDING, BUCKLING, SHEAR = "axial force and bending", "buckling with bending", "shear and torsion"


@dataclass(frozen=True, eq=False)
class Members:
    """Sized members. The arrays of the sections broadcast with the other two."""

    sections: Sections
    length: Array
    """For buckling."""
    group: Array

    @cached_property
    def area(self) -> Array:
        """In the full shape."""
        return self.sections.area + 0 * self.length

    @cached_property
    def slenderness(self) -> Array:
        return self.length / self.sections.radius


@dataclass(frozen=True)
class SteelCode(ABC):
    """Axial resistances are stresses on the nominal area."""

    steel: Steel
    design: Design
    title: ClassVar[str]
    clauses: ClassVar[dict[str, str]]
    """Of "tension", "compression", "slenderness" and "wall slenderness"."""
    formulas: ClassVar[dict[str, str]] = {}
    """How the resistance f of "tension" and of "compression" is found, in the `symbols`."""

    def combinations(self) -> list[Rule]:
        """Those of allowable stress design, unless the code has its own."""
        return asce7_combinations.allowable_stress("ultimate") + asce7_combinations.allowable_stress("characteristic")

    @abstractmethod
    def tension(self, members: Members) -> Array: ...

    @abstractmethod
    def compression(self, members: Members) -> Array: ...

    def symbols(self, members: Members) -> Symbols:
        return {}

    def largest_wall_ratio(self, sections: Sections) -> Array | float:
        """The code does not cover a round tube with a larger D/t, or a box with a larger c/t."""
        return np.inf

    def wall_utilisation(self, sections: Sections) -> Array:
        return wall_slenderness(sections) / self.largest_wall_ratio(sections)

    def analysis_stiffness(self, members: Members, compression: Array) -> tuple[float, Array | None]:
        """For second-order forces: the factor on all stiffness, and a further one on each member's EI, if any."""
        return 1.0, None

    def axial_working(self, name: str, members: Members, force: Array, strength: Array) -> Working:
        """Of "tension" or of "compression"."""
        formula = "; ".join(filter(None, ("N / (A·f)", self.formulas.get(name))))
        symbols: Symbols = {"N": (force, "kN"), "A": (members.area, "mm²"), "f": (strength, "MPa")}
        symbols |= {"KL": (members.length, "m"), "r": (members.sections.radius, "mm"), "E": (self.steel.modulus, "MPa")}
        return Working(force / (members.area * strength), self.clauses[name], formula, symbols | self.symbols(members))

    def bar_checks(self, members: Members) -> MemberChecks:
        """Of pinned members under second-order forces."""
        pulled = self.axial_working("tension", members, np.ones(()), self.tension(members))
        pushed = self.axial_working("compression", members, np.ones(()), self.compression(members))

        def under(unit: Working, force: Array) -> Working:
            return Working(force * unit.ratio, unit.clause, unit.formula, unit.symbols | {"N": (force, "kN")})

        return lambda demands: {
            "second-order tension": under(pulled, demands.tension),
            "second-order compression": under(pushed, demands.compression),
        }

    def beam_checks(self, members: Members) -> MemberChecks:
        """Of members with stiff joints. By default, the stress of the extreme fibre within the axial resistance."""
        sections, pulled, pushed = members.sections, self.tension(members), self.compression(members)

        def checks(demands: Demands) -> dict[str, Working]:
            about_y, about_z = (
                demands.moment_y / sections.elastic_modulus_y,
                demands.moment_z / sections.elastic_modulus_z,
            )
            bending = np.where(sections.is_box, about_y + about_z, demands.moment / sections.elastic_modulus_y)
            axial = (demands.tension - demands.compression) / members.area
            is_pulled = (bending + axial) / pulled >= (bending - axial) / pushed
            direct = np.where(is_pulled, demands.tension, demands.compression) / members.area
            direct = np.where(is_pulled == (axial > 0), direct, -np.abs(axial))
            limit = np.where(is_pulled, pulled, pushed)
            symbols: Symbols = {"σ_N": (direct, "MPa"), "σ_M": (bending, "MPa"), "f": (limit, "MPa")}
            return {BENDING: Working((direct + bending) / limit, self.clauses["tension"], "(σ_N + σ_M) / f", symbols)}

        return checks


def wall_slenderness(sections: Sections) -> Array:
    """D/t of a round tube, the greater c/t of a box, and 0 for other shapes."""
    return sections.wall_ratio + np.maximum(sections.web_ratio, sections.flange_ratio)


def effective_box_area(sections: Sections, effective_width: Callable[[Array], Array]) -> Array:
    """A_eff/A, from the part of a flat wall that is effective at each c/t. It is 1 for other shapes."""
    lost = sum(
        ratio * (1 - effective_width(np.maximum(ratio, 1.0))) for ratio in (sections.web_ratio, sections.flange_ratio)
    )
    return 1 - 2 * sections.wall**2 * lost / sections.area


def governing_shear(sections: Sections, demands: Demands, areas: tuple[Array, Array]) -> tuple[Array, Array]:
    """The shear force that governs (the resultant, or a box's worse one), and its own of the two shear areas."""
    along_y = sections.is_box & (demands.shear_y * areas[1] > demands.shear_z * areas[0])
    force = np.where(
        sections.is_box, np.where(along_y, demands.shear_y, demands.shear_z), np.hypot(demands.shear_y, demands.shear_z)
    )
    return force, np.where(along_y, areas[0], areas[1])
