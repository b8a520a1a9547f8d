"""A problem at one rise, with all that the sizing does not change worked out once."""

from dataclasses import dataclass, field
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
from domemodel.utilisation import PASS_LIMIT
from optimizer.truss.choices import Choices


class Task:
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


@dataclass
class Record:
    """The best design so far: the lightest that passes, or else the nearest to passing.

    Each row c of `cuts` is a further limit on the groups' areas, Σ c/A ≤ 1, which is how stability enters a search.
    """

    task: Task
    cuts: Array
    best: Assessment | None = None
    evaluations: int = 0
    history: list[tuple[int, float]] = field(default_factory=list)

    @classmethod
    def start(cls, task: Task, cuts: Array | None = None) -> "Record":
        return cls(task, np.zeros((0, task.truss.group_count)) if cuts is None else cuts)

    def excess(self, assessment: Assessment) -> float:
        worst = max(assessment.utilisation, (self.cuts @ (1 / assessment.sections.area)).max(initial=0))
        return worst if worst > PASS_LIMIT else 0.0

    @property
    def found(self) -> Assessment:
        assert self.best is not None
        return self.best

    @property
    def feasible(self) -> bool:
        return self.best is not None and not self.excess(self.best)

    def consider(self, sections: Sections, stiffness: Stiffness | None = None) -> Assessment:
        """Analyse in full, and keep the design if it is the best. No search's own verdict is taken on trust."""
        assessment = self.task.assess(sections, stiffness)
        self.evaluations += 1
        if self.best is None or (self.excess(assessment), assessment.mass) < (self.excess(self.best), self.best.mass):
            self.best = assessment
            if self.feasible:
                self.note(self.evaluations, assessment.mass)
        return assessment

    def note(self, evaluations: int, mass: float) -> None:
        if not self.history or mass < self.history[-1][1] * (1 - 1e-12):
            self.history.append((evaluations, mass))
