"""Reinforcing, checking and pricing designs, from the forces of either path."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from designcodes.actions.combinations import LIMIT_STATES
from designcodes.actions.shell_cases import case_names, shell_cases
from designcodes.actions.shell_combinations import Combination, shell_combinations
from designcodes.concrete import ec2
from designcodes.concrete.code import ConcreteCode
from designcodes.concrete.codes import CODES, rules_of
from designcodes.concrete.rules import STEEL_MODULUS, Rules
from domemodel.arrays import Array
from domemodel.shell.forces import ShellForces
from domemodel.shell.geometry import Ring, Size
from domemodel.shell.model import ShellModel
from domemodel.shell.problem import ShellProblem
from domemodel.shell.shapes import SHAPES
from domemodel.shell.zones import INTERVALS, zone_ends
from domemodel.utilisation import PASS_LIMIT
from optimizer.shell.checks import cost
from optimizer.shell.checks.bars import BarChoices
from optimizer.shell.checks.demands import CHARACTERISTIC, Combinations, largest_displacements
from optimizer.shell.checks.mesh_bars import BOTH, choose_meshes
from optimizer.shell.checks.ring_bars import choose_ring_bars

Solver = Callable[[ShellModel], ShellForces]
"""Gives a batch's forces at the stations of `domemodel.shell.zones`."""
LARGEST_SPREAD = 0.03
"""The limit in m on radial displacement: Assefa (2019), after Anchor."""


class Limit(NamedTuple):
    """A check of the whole dome, for each design. A station or a combination of −1 is none."""

    value: Array
    limit: Array | float
    station: Array | int = -1
    combination: Array | int = -1

    @property
    def utilisation(self) -> Array:
        return self.value / self.limit


@dataclass(frozen=True)
class Assessment:
    """Arrays over designs. The logs are kept only when the assessment is `thorough`."""

    model: ShellModel
    s: Array
    utilisation: Array
    layouts: Array
    shell_bars: Array
    """(designs, zones, 2, 3): diameter, spacing and area."""
    shell_logs: Array
    ring: "RingSteel | None"
    limits: dict[str, Limit]
    lines: list[cost.Line]

    @property
    def passes(self) -> Array:
        return self.utilisation <= PASS_LIMIT

    @property
    def cost(self) -> Array:
        return cost.total(self.lines)


class RingSteel(NamedTuple):
    bars: Array
    stirrups: Array
    utilisation: Array
    logs: Array
    stress: Array
    """The largest tension of the uncracked section in service."""
    stiffness: Array
    """The cracked ring's share of the uncracked hoop stiffness; 1 where it does not crack."""


def slenderness(model: ShellModel) -> Array:
    """R/t at the edge, for each design of a batch."""
    return (model.meridian.hoop_radius(model.meridian.edge) / model.thickness)[:, 0]


def _envelope(forces: ShellForces) -> list[Array]:
    """The least and greatest fields and edge results around the dome, with an axis for the ring's state."""
    if forces.harmonics == (0,):
        fields, edge = forces.fields[:, None, :, 0], forces.edge[:, None, :, 0]
        return [np.ascontiguousarray(each) for each in (fields, fields, edge, edge)]
    highest = max(forces.harmonics)
    around = forces.around(np.linspace(0, np.pi, 3 if highest == 1 else 4 * max(highest, 6) + 1))
    return [np.ascontiguousarray(bound(each, axis=2)[:, None]) for each in around for bound in (np.min, np.max)]


@dataclass(frozen=True)
class Assessor:
    """Chooses the bars of a problem's designs, checks them and prices them, whichever path gives the forces."""

    problem: ShellProblem
    bars: BarChoices
    buckling_scales: tuple[tuple[float, float], ...] = ()
    """Pairs of slenderness and a factor on the formula's utilisation, to follow finite-element results.

    The factor is interpolated between them, on logarithmic scales.
    """

    @classmethod
    def of(cls, problem: ShellProblem) -> "Assessor":
        return cls(problem, BarChoices.of(problem))

    @property
    def code(self) -> ConcreteCode:
        return CODES[self.problem.design.code]

    @cached_property
    def rules(self) -> Rules:
        return rules_of(self.problem)

    @cached_property
    def combinations(self) -> list[Combination]:
        return shell_combinations(self.problem, self.code.combinations(self.problem.design))

    @cached_property
    def factors(self) -> Combinations:
        names = case_names(self.problem)
        factors = [[dict(each.factors + each.optional).get(name, 0.0) for name in names] for each in self.combinations]
        return Combinations(np.array(factors), np.array([LIMIT_STATES.index(c.limit_state) for c in self.combinations]))

    @property
    def ring_ratio(self) -> float:
        """The least side of the ring over the shell's thickness."""
        return max(self.problem.design.least_ring_ratio, 1.05)

    def model(self, rise: Size, thickness: Size, width: Size = None, depth: Size = None) -> ShellModel:
        structure, material = self.problem.structure, self.problem.material
        meridian = SHAPES[structure.type](structure.span / 2, rise, structure.opening_radius)
        ring = Ring(width, depth, structure.ring.joint) if structure.ring and width is not None else None
        return ShellModel(
            meridian, thickness, structure.support, self.rules.Ec, material.poisson, material.unit_weight, ring
        )

    def shape_limits(self, model: ShellModel) -> dict[str, Limit]:
        """The checks that need no analysis."""
        meridian, thickness, options = model.meridian, model.thickness, self.problem.design
        loads = [case.peak_load(model) for case in shell_cases(self.problem, meridian.rise)]
        service = np.where(
            self.factors.limit_states == CHARACTERISTIC, np.hstack(loads) @ self.factors.factors.T, -np.inf
        )
        allowed = options.buckling_coefficient * meridian.buckling_pressure(model.E, model.poisson, thickness)[:, 0]
        if self.buckling_scales:
            allowed = allowed / np.exp(np.interp(np.log(slenderness(model)), *np.log(sorted(self.buckling_scales)).T))
        limits = {
            "buckling": Limit(np.maximum(service.max(axis=1), 0), allowed, -1, service.argmax(axis=1)),
            "thin shell": Limit(thickness[:, 0], meridian.hoop_radius(meridian.edge)[:, 0] / 20),
        }
        if model.ring:
            least = self.ring_ratio * thickness[:, 0]
            limits["ring proportions"] = Limit(least, np.minimum(model.ring.width, model.ring.depth)[:, 0])
        return limits

    def assess(self, model: ShellModel, solver: Solver, thorough: bool) -> Assessment:
        """Choose the bars of a batch, then check and price it.

        Unless `thorough`, a design is given up at its first failure, and its utilisation is then only known to be
        above 1. That of a design that passes is exact in the logs alone.
        """
        forces = solver(model)
        bounds, ring, states = _envelope(forces), None, np.ones(len(forces.s), np.int64)
        if model.ring:
            ring = self._ring_steel(model, bounds, thorough)
            cracked = ring.stiffness
            if (cracked < 1).any():
                softer = replace(model, ring=replace(model.ring, hoop_stiffness=cracked[:, None]))
                bounds = [np.concatenate(pair, axis=1) for pair in zip(bounds, _envelope(solver(softer)), strict=True)]
                ring, states = (
                    self._ring_steel(model, bounds, thorough)._replace(stress=ring.stress, stiffness=cracked),
                    1 + (cracked < 1),
                )
        limits = self.shape_limits(model) | self._displacements(bounds)
        used = np.max(
            [*(limit.utilisation for limit in limits.values()), *([ring.utilisation] if ring else [])], axis=0
        )
        ends = zone_ends((forces.s.shape[1] - 1) // sum(INTERVALS))
        states = states * (thorough | (used <= PASS_LIMIT))
        chosen, shell_used, logs = choose_meshes(
            self.rules,
            model.thickness[:, 0].copy(),
            bounds[0],
            bounds[1],
            forces.harmonics == (0,),
            states,
            self.factors,
            ends,
            self.bars.shell,
            self.bars.layouts,
            thorough,
        )
        zones = np.arange(len(ends) - 1)[:, None]
        bars, layouts = self.bars.shell[zones, [0, 1], chosen[..., 1:]], chosen[..., 0]
        steel = np.diff(model.meridian.cap_area(forces.s[:, ends])) * bars[..., 2].sum(axis=2) * (1 + (layouts == BOTH))
        lines = cost.shell_lines(self.problem, model.meridian.area[:, 0], model.thickness[:, 0], steel.sum(axis=1))
        if model.ring and ring:
            sides = model.ring.width[:, 0], model.ring.depth[:, 0]
            lines += cost.ring_lines(self.problem, cost.ring_length(model), *sides, ring.bars[:, 2], ring.stirrups)
        return Assessment(model, forces.s, np.maximum(used, shell_used), layouts, bars, logs, ring, limits, lines)

    def _ring_steel(self, model: ShellModel, bounds: list[Array], thorough: bool) -> RingSteel:
        assert model.ring
        width, depth, rules = model.ring.width[:, 0].copy(), model.ring.depth[:, 0].copy(), self.rules
        chosen, used, stress, logs = choose_ring_bars(
            rules, width, depth, bounds[2], bounds[3], self.factors, self.bars.ring, self.bars.stirrups, thorough
        )
        bars = self.bars.ring[chosen[:, 0]]
        stiffness = ec2.cracked_stiffness(
            stress, rules.cracking, STEEL_MODULUS * bars[:, 2] / (rules.Ec * width * depth)
        )
        return RingSteel(bars, self.bars.stirrups[chosen[:, 1]], used, logs, stress, stiffness)

    def _displacements(self, bounds: list[Array]) -> dict[str, Limit]:
        whole, radial = largest_displacements(bounds[0], bounds[1], self.factors).transpose(1, 2, 0)
        allowed = self.problem.structure.span * self.rules.displacement_ratio
        long_term = whole[0] * (1 + self.problem.material.creep)
        return {
            "deflection": Limit(long_term, self.problem.design.max_displacement or allowed, whole[1], whole[2]),
            "radial displacement": Limit(radial[0], min(allowed, LARGEST_SPREAD), radial[1], radial[2]),
        }
