"""The problem file of a lattice dome or a truss."""

from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, Field, PrivateAttr, model_validator

from domemodel.arrays import Array
from domemodel.common import ProblemBase
from domemodel.errors import suggest
from domemodel.fields import KeyFault, Range, grid_size, match_type
from domemodel.loads.base import Kind
from domemodel.loads.joint import JointLoad
from domemodel.loads.kinds import case_kinds, require_kinds
from domemodel.loads.table import TrussLoad
from domemodel.trees import child
from domemodel.truss.catalogues import CATALOGUES
from domemodel.truss.design import CODE_KEYS, GRADES, Design, Material, SearchOptions, Steel
from domemodel.truss.explicit import ExplicitTruss, joint_indices
from domemodel.truss.lattice import Lattice
from domemodel.truss.sections import Sections, as_arrays, by_area
from domemodel.units import INCH

Structure = Annotated[
    Lattice | ExplicitTruss, Field(discriminator="type"), BeforeValidator(match_type(("lattice", "truss")))
]


class TrussProblem(ProblemBase):
    structure: Structure
    """The joints and members, and the sizes that they have or may take."""
    material: Material = Field(default_factory=Material)
    """The steel."""
    loads: Annotated[tuple[TrussLoad, ...], Field(max_length=500)] = ()
    """Only what is listed acts, self-weight included. They are needed unless there are limits on frequency."""
    design: Design = Field(default_factory=Design)
    """The code and the limits."""
    search: SearchOptions = Field(default_factory=SearchOptions)
    """Settings of the genetic algorithm and of annealing."""

    _shaken_as: tuple[Sections, float] | None = PrivateAttr(None)

    def shaken_as(self, sections: Sections, margin: float) -> Self:
        """For a search: the same problem, with this many times the earthquake that these sections would draw."""
        problem = self.model_copy()
        problem._shaken_as = sections, margin
        return problem

    def shaken_sections(self, group_count: int) -> tuple[Sections, float]:
        """Those whose modes give an earthquake's loads, and the margin on the loads."""
        if self.structure.has_fixed_sizes:
            return self.fixed_sections(group_count), 1.0
        if self._shaken_as:
            sections, margin = self._shaken_as
            return sections[np.arange(group_count) % len(sections)], margin
        offered = self.offered_sections(9)
        return offered[np.full(group_count, len(offered) // 4)], 1.0

    @property
    def grade(self) -> str:
        return self.material.grade or self.design.code_defaults.grade

    @property
    def steel(self) -> Steel:
        given, (modulus, strength) = self.material, GRADES[self.grade]
        return Steel(given.E or modulus, given.yield_strength or strength, given.density, given.thermal_expansion)

    @property
    def rise_range(self) -> Range | None:
        rise = getattr(self.structure, "rise", None)
        return rise if isinstance(rise, Range) else None

    @property
    def area_range(self) -> Range | None:
        """The bounds, if the areas are continuous variables."""
        areas = self.structure.areas
        return areas if isinstance(areas, Range) and areas.step is None else None

    @property
    def case_kinds(self) -> dict[str, Kind | None]:
        """A case without a kind takes it from its loads' type, or from its own name."""
        return case_kinds(self.loads)

    @property
    def cases_stand_alone(self) -> bool:
        """As asked, or because an unfactored code has no kinds to combine."""
        if self.design.own_combinations:
            return False
        unfactored = not self.design.code_defaults.is_factored
        return self.design.combinations == "cases" or (unfactored and not any(self.case_kinds.values()))

    def unused_keys(self, method: str) -> tuple[str, ...]:
        """The starts of the keys whose defaults do not bear on this problem when it is searched by this method."""
        keys = [
            "format",
            "carbon.",
            "prices.",
            *(f"design.{key}" for key, code in CODE_KEYS.items() if code != self.design.code),
        ]
        keys += [
            f"search.{key}"
            for key, field in SearchOptions.model_fields.items()
            if not str(field.description).startswith(f"{method}:")
        ]
        keys += ["design.own_combinations", "structure.import_notes", "structure.merge_tolerance"]
        keys += ["design.radius_rule"] * (not (self.structure.areas or self.structure.area_catalogue))
        if isinstance(self.structure, Lattice):
            keys += [f"structure.{key}" for key in self.structure.foreign_keys] + ["structure.web"] * (
                not self.structure.depth
            )
        return tuple(keys)

    def from_areas(self, areas: Array) -> Sections:
        coefficient, power = self.design.radius_rule
        radius = INCH * coefficient * (areas / INCH**2) ** power
        return by_area(areas, radius, areas * self.material.density)

    def fixed_sections(self, group_count: int) -> Sections:
        """Of each group, where the file gives them."""
        areas = self.structure.areas
        if isinstance(areas, float | tuple):
            given = self.from_areas(np.atleast_1d(areas))
        else:
            given = as_arrays(self.structure.named_sections(), self.material.density)
        return given[np.arange(group_count) % len(given)]

    def offered_sections(self, levels: int) -> Sections:
        """What a group may take, lightest first. A continuous range is cut into so many levels of equal ratio."""
        structure, areas = self.structure, self.structure.areas
        if isinstance(areas, Range) and areas.step:
            return self.from_areas(areas.min + areas.step * np.arange(grid_size(areas, areas.step)))
        if isinstance(areas, Range):
            return self.from_areas(np.unique(np.geomspace(areas.min, areas.max, levels)))
        if structure.area_catalogue:
            return self.from_areas(np.unique(structure.area_catalogue))
        defaults = self.design.code_defaults
        name = str(
            structure.sections or (defaults.frame_catalogue if structure.joint_stiffness else defaults.catalogue)
        )
        sections = as_arrays(structure.catalogue or CATALOGUES[name](), self.material.density)
        return sections[np.argsort(sections.mass, kind="stable")]

    @model_validator(mode="before")
    @classmethod
    def _no_code_without_loads(cls, data: Any) -> Any:
        """A code's limits on slenderness would govern a problem that asks only for frequencies."""
        design = child(data, "design")
        if not child(design, "frequency_limits") or child(data, "loads") or child(design, "code"):
            return data
        return {key: value | {"code": "stress"} if value is design else value for key, value in data.items()}

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not (self.loads or self.design.frequency_limits):
            raise KeyFault("loads", "is missing. Add at least one [[loads]] table.")
        steel = self.steel
        if steel.modulus < 1e8 or (
            self.design.code_defaults.uses_yield_strength and steel.modulus < 20 * steel.yield_strength
        ):
            raise KeyFault("material.E", f'is {steel.modulus / 1e6:g} MPa. Check its unit: steel has "200 GPa".')
        self._check_cases()
        self._check_references()
        return self

    def _check_cases(self) -> None:
        kinds = self.case_kinds
        if not (self.cases_stand_alone or self.design.own_combinations):
            require_kinds(self.loads)
        for number, load in enumerate(self.loads, 1):
            if load.type in ("wind", "snow"):
                if sum(other.case == load.case and other.type in ("wind", "snow") for other in self.loads) > 1:
                    raise KeyFault(f"loads[{number}].case", "has two wind or snow loads. Give each its own case.")
                if kinds[load.case] == "dead":
                    raise KeyFault(f"loads[{number}].kind", f'cannot be "dead" for {load.type}. Remove it.')
        for number, combination in enumerate(self.design.own_combinations, 1):
            for case in combination.factors.keys() - kinds.keys():
                key = f"design.own_combinations[{number}].factors"
                raise KeyFault(key, f'names "{case}", which is no load case. {suggest(case, kinds)}')

    def _check_references(self) -> None:
        lists = {
            "structure.sections": self.structure.sections,
            "structure.areas": self.structure.areas,
            "design.tension_limit": self.design.tension_limit,
            "design.compression_limit": self.design.compression_limit,
        }
        per_group = {key: value for key, value in lists.items() if isinstance(value, tuple)}
        at_joints = {n: load for n, load in enumerate(self.loads, 1) if isinstance(load, JointLoad) and load.forces}
        if not (per_group or at_joints or self.structure.masses):
            return
        truss = self.structure.build()
        joint_indices(truss.joint_ids, [joint for joint, _ in self.structure.masses], "structure.masses")
        for key, values in per_group.items():
            if len(values) != truss.group_count:
                raise KeyFault(key, f"has {len(values)} entries for {truss.group_count} groups. Give one for each.")
        for number, load in at_joints.items():
            joint_indices(truss.joint_ids, [row[0] for row in load.forces], f"loads[{number}].forces")
