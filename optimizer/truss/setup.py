"""A problem at one rise, with all that the sizing does not change worked out once."""

from functools import cached_property

import numpy as np

from closedform.truss.assembly import Assembly
from closedform.truss.direct import Stiffness
from closedform.truss.mechanism import check_rigidity
from designcodes.actions.truss_loading import loading_of
from designcodes.steel.checks import Assessment
from designcodes.steel.codes import CODES
from domemodel.arrays import Array
from domemodel.truss.problem import TrussProblem
from domemodel.truss.sections import Sections
from optimizer.truss.choices import Choices


class Setup:
    """The truss of a problem at one rise, with its loads, its code and the shape of its matrices."""

    def __init__(self, problem: TrussProblem, rise: float | None = None) -> None:
        self.problem, self.truss = problem, problem.structure.build(rise)
        self.assembly = Assembly(self.truss)
        self.warnings = check_rigidity(self.assembly)
        self.loading = loading_of(problem, self.truss)
        self.code = CODES[problem.design.code](problem.steel, problem.design)

    @cached_property
    def choices(self) -> Choices:
        return Choices(self.problem, self.loading, self.code)

    def stiffness(self, sections: Sections) -> Stiffness:
        return Stiffness(self.assembly, self.loading.modulus * sections.area[self.truss.groups])

    def assess(self, sections: Sections, stiffness: Stiffness | None = None) -> Assessment:
        forces = (stiffness or self.stiffness(sections)).forces(self.loading.model(sections))
        return Assessment(self.code, self.loading, sections, forces)

    def probe_loads(self, places: Array) -> Array:
        """A unit load, as a column, for each joint and probe, flattened as in `Assessment.movements`."""
        joints, probes = np.divmod(places, len(self.loading.probes))
        loads = np.zeros((self.assembly.size + 1, len(places)))
        loads[self.assembly.unknown[joints], np.arange(len(places))[:, None]] = self.loading.probes[probes]
        return loads[:-1]

    def group_weights(self) -> Array:
        """(unknowns, groups): the joint loads from a mass of 1 kg/m in each group."""
        each = (self.loading.own_weight(1.0 * (self.truss.groups == group)) for group in range(self.truss.group_count))
        return np.column_stack([loads.ravel()[self.assembly.free] for loads in each])
