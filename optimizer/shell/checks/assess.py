"""Reinforcing, checking and pricing designs, from the forces of either path."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from designcodes.actions.combinations import LIMIT_STATES
from designcodes.actions.shell_cases import case_names, shell_cases
from designcodes.actions.shell_combinations import Combination, shell_combinations
from designcodes.concrete.code import ConcreteCode
from designcodes.concrete.codes import CODES, rules_of
from designcodes.concrete.rules import Rules
from domemodel.arrays import Array
from domemodel.shell.forces import EDGE, ShellForces
from domemodel.shell.geometry import Size
from domemodel.shell.model import ShellModel
from domemodel.shell.problem import ShellProblem
from domemodel.shell.results import ShellDesign
from domemodel.shell.zones import Strips
from domemodel.utilisation import PASS_LIMIT
from optimizer.shell.checks import cost, limits
from optimizer.shell.checks.bars import BarChoices
from optimizer.shell.checks.columns import strut_limit, with_shear_as_torque
from optimizer.shell.checks.cracking import Cracking, Nodes, Secant
from optimizer.shell.checks.envelope import (
    CHARACTERISTIC,
    QUASI_PERMANENT,
    CaseBounds,
    Combinations,
    Envelope,
    State,
    joined,
)
from optimizer.shell.checks.limits import Displacements, Limit
from optimizer.shell.checks.reinforcing import Reinforcer, Steel
from optimizer.shell.checks.tendons import Tendons

OVERLOAD, OVERLOAD_LIMIT = 1.05, 1.25
"""With this factor on its loads, no utilisation of a confirmed design may exceed this limit."""
OVERLOAD_AIM = 1.2
"""Bars are chosen for this lower limit, since not every check is in proportion to the forces."""


class Analysis(Protocol):
    """A batch of designs, solved by either path at the stations of `domemodel.shell.zones`."""

    @property
    def forces(self) -> ShellForces: ...

    def crack_forces(self, designs: Array) -> ShellForces | None:
        """Of these designs, under a unit stress released at each crack node. None from a method that has no bending."""


@dataclass(frozen=True)
class Assessment:
    """Arrays over designs."""

    model: ShellModel
    strips: Strips
    uncracked: Envelope
    steel: Steel
    secant: Secant
    """The stiffness that cracks leave under the characteristic combination that opens them most."""
    tendons: Tendons | None
    limits: list[Limit]
    lines: list[cost.Line]

    @property
    def utilisation(self) -> Array:
        return np.max([self.steel.utilisation, *(limit.utilisation for limit in self.limits)], axis=0)

    @property
    def passes(self) -> Array:
        return self.utilisation <= PASS_LIMIT

    @property
    def cost(self) -> Array:
        return cost.total(self.lines)

    @property
    def is_cracked(self) -> bool:
        """Whether the first design cracks in service."""
        return bool((self.secant.at_nodes[0] < 1).any())


@dataclass(frozen=True)
class Assessor:
    """Chooses the bars of a problem's designs, checks them and prices them, whichever path gives the forces."""

    problem: ShellProblem
    bars: BarChoices

    @classmethod
    def of(cls, problem: ShellProblem) -> "Assessor":
        return cls(problem, BarChoices.of(problem))

    def with_bars(self, bars: BarChoices) -> "Assessor":
        """It keeps the combinations that have been worked out."""
        other = replace(self, bars=bars)
        vars(other).update(vars(self), bars=bars)
        return other

    @property
    def code(self) -> ConcreteCode:
        return CODES[self.problem.design.code]

    @cached_property
    def rules(self) -> Rules:
        return rules_of(self.problem)

    @cached_property
    def case_names(self) -> list[str]:
        return case_names(self.problem)

    @cached_property
    def combinations(self) -> list[Combination]:
        return shell_combinations(self.problem, self.code.combinations(self.problem.design))

    @cached_property
    def factors(self) -> Combinations:
        def table(rows: list[dict[str, float]]) -> Array:
            return np.array([[row.get(name, 0.0) for name in self.case_names] for row in rows])

        return Combinations(
            table([dict(combination.factors) for combination in self.combinations]),
            table([dict(combination.optional) for combination in self.combinations]),
            np.array([LIMIT_STATES.index(combination.limit_state) for combination in self.combinations]),
        )

    @cached_property
    def _kinds(self) -> Array:
        """Of the cases that are combined. One that only shows the sum of its parts has none."""
        combined = (self.factors.factors + self.factors.optional).any(axis=0)
        return np.where(combined, [case.kind for case in shell_cases(self.problem)], "")

    def model(self, *sizes: Size) -> ShellModel:
        """`sizes` follow `DIMENSIONS`."""
        material = self.problem.material
        return self.problem.structure.model(sizes, self.rules.Ec, material.poisson, material.unit_weight)

    def model_of(self, design: ShellDesign) -> ShellModel:
        material = self.problem.material
        return replace(design.geometry(), E=self.rules.Ec, poisson=material.poisson, unit_weight=material.unit_weight)

    def service_loads(self, model: ShellModel) -> Array:
        """(designs, combinations): the greatest inward load on a m²; −∞ unless the combination is characteristic."""
        peaks = np.hstack([case.peak_load(model) for case in shell_cases(self.problem, model.meridian.rise)])
        factors, optional, limit_states = self.factors
        return np.where(limit_states == CHARACTERISTIC, peaks @ factors.T + np.maximum(peaks, 0) @ optional.T, -np.inf)

    def buckling_formula(self, model: ShellModel) -> Limit:
        return limits.buckling_formula(model, self.problem.design.buckling_coefficient, self.service_loads(model))

    def proportions(self, model: ShellModel) -> list[Limit]:
        """The checks of the sizes against one another."""
        return [
            limits.thin_shell(model),
            *([limits.ring_proportions(model, self.problem.design.least_ring_ratio)] if model.ring else []),
            *([limits.takes_in("rim", model.rim, model.thickness)] if model.rim else []),
            *([limits.takes_in("wall", model.ring, model.wall.thickness)] if model.ring and model.wall else []),
        ]

    def shape_limits(self, model: ShellModel) -> list[Limit]:
        """The checks that need no analysis. An analysis of buckling replaces its formula."""
        fck, (least, clause) = self.rules.fck, self.code.least_strength
        return [
            *([] if self.problem.design.buckling_analysis else [self.buckling_formula(model)]),
            *self.proportions(model),
            *([limits.concrete_strength(model, fck, least, clause)] if least > fck else []),
        ]

    def assess(
        self, model: ShellModel, analysis: Analysis, thorough: bool, *, load: float = 1.0, reserve: bool = False
    ) -> Assessment:
        """Choose the bars of a batch, then check and price it, with the factor `load` on its loads.

        With `reserve`, the bars also serve the cracks of an overload. Unless `thorough`, a design is given up at its
        first failure, and its utilisation is then only known to be above 1. That of one that passes is in the logs.
        """
        forces, shape_limits = analysis.forces, self.shape_limits(model)
        strips, bounds = Strips.of(model, forces.s, forces.wall.s if forces.wall else None), CaseBounds.of(forces)
        lasting = np.isin(self._kinds, ("dead", "prestress"))
        tendons = Tendons.of(self.problem, model, bounds.edge_low[:, lasting, EDGE.index("ring_force")].sum(axis=1))
        shape_limits += [tendons.limit(model, self.rules.fck)] if tendons else []
        if model.columns:
            shape_limits.append(strut_limit(model, self.rules, bounds.combined(self._with_load(load, tendons))))
        bounds = with_shear_as_torque(bounds, model)
        uncracked = bounds.combined(self._with_load(load, tendons))
        overloaded = bounds.combined(self._with_load(load * OVERLOAD, tendons)) if reserve else None
        if not thorough:
            uncracked.active[np.max([limit.utilisation for limit in shape_limits], axis=0) > PASS_LIMIT] = False
        reinforcer = Reinforcer(self.rules, self.bars, thorough, self.problem.liquid_depth)
        steel, moved = reinforcer.choose(model, strips, uncracked), Displacements.of(uncracked)
        stresses = Nodes(model, strips).in_envelope(overloaded or uncracked)
        secant = Secant(np.ones_like(stresses[:, 0]), np.ones_like(strips.s))
        designs = np.flatnonzero((stresses.max(axis=(1, 2)) > self.rules.cracking) & uncracked.active[:, 0])
        designs = designs[thorough | (steel.utilisation[designs] <= PASS_LIMIT)]
        unit_forces = analysis.crack_forces(designs) if len(designs) else None
        # Cracking depends on the hoop bars, and they on the cracking. They can only grow, so the two settle.
        while unit_forces and len(designs):
            part, hoops = (model.take(designs), strips.take(designs)), steel.hoops[designs]
            cracking = Cracking(*part, self.rules, unit_forces, hoops)
            states, left = self._states(
                cracking, uncracked.take(designs), overloaded.take(designs) if overloaded else None
            )
            chosen = reinforcer.choose(*part, states, hoops)
            steel.replace_designs(designs, chosen)
            moved.replace_designs(designs, Displacements.of(states))
            secant.at_nodes[designs], secant.at_stations[designs] = left
            grown = (chosen.hoops > hoops * PASS_LIMIT).any(axis=1) & (thorough | (chosen.utilisation <= PASS_LIMIT))
            designs, unit_forces = designs[grown], unit_forces.take(grown)
        checks = [*shape_limits, *self._displacement_limits(moved)]
        lines = cost.lines_of(self.problem, self.rules, model, strips, steel, tendons)
        return Assessment(model, strips, uncracked, steel, secant, tendons, checks, lines)

    def cracked_forces(self, assessment: Assessment, forces: ShellForces, unit_forces: ShellForces) -> ShellForces:
        """Each case of one design, with the stiffness that its cracks leave in service."""
        cracking = Cracking(assessment.model, assessment.strips, self.rules, unit_forces, assessment.steel.hoops)
        return cracking.case_forces(forces, assessment.secant)

    def _with_load(self, load: float, tendons: Tendons | None) -> Combinations:
        """Prestress does not grow with the loads. At transfer it has yet to lose what each design's strands will."""
        (factors, optional, limit_states), is_prestress = self.factors, self._kinds == "prestress"
        factors = factors * np.where(is_prestress, 1, load)
        if tendons:
            early = np.outer([combination.at_transfer for combination in self.combinations], is_prestress)
            factors = factors * np.where(early, tendons.transfer_ratio[:, None, None], 1)
        return Combinations(factors, load * optional, limit_states)

    def _states(self, cracking: Cracking, uncracked: Envelope, overloaded: Envelope | None) -> tuple[Envelope, Secant]:
        """Concrete may be stronger in tension than its design value, so the uncracked state is one of them."""
        cracked, secant = cracking.cracked(uncracked)
        states = {State.UNCRACKED: uncracked, State.CRACKED: cracked}
        if len(lasting := np.flatnonzero(uncracked.limit_states == QUASI_PERMANENT)):
            states[State.CRACKED_BEFORE] = cracking.softened(uncracked.rows(lasting), secant)
        if overloaded:
            states[State.OVERLOADED] = cracking.cracked(overloaded)[0].scaled(1 / OVERLOAD_AIM)
        count = len(self.combinations)
        return joined([rows._replace(numbers=rows.numbers + state * count) for state, rows in states.items()]), secant

    def _displacement_limits(self, moved: Displacements) -> list[Limit]:
        problem, clause = self.problem, f"{self.code.title}, {self.code.displacement_clause}"
        by_code = problem.structure.span * self.rules.displacement_ratio
        return moved.limits(clause, problem.material.creep, problem.design.max_displacement or by_code, by_code)
