"""Continuous areas by sequential quadratic programming, with analytic sensitivities of forces and displacements."""

import warnings

import numpy as np
from scipy.optimize import minimize

from closedform.truss.direct import Stiffness
from designcodes.steel.checks import Assessment, members_of, spread
from domemodel.arrays import Array
from domemodel.fields import Range
from optimizer.truss.search.evaluator import most_displaced
from optimizer.truss.search.incumbent import Incumbent
from optimizer.truss.setup import Setup

MOST_GROUPS = 300
"""The quadratic programs are dense."""
Limit = tuple[str, int, int]
"""Tension, compression or displacement; the member or the place; the combination."""


def resistances(setup: Setup, members: Array, areas: Array) -> tuple[Array, Array, Array]:
    """The tension and compression that these members resist with these areas, and their slenderness."""
    bars = members_of(setup.code, setup.truss, members, setup.problem.from_areas(areas))
    return (
        areas * setup.code.tension(bars),
        areas * setup.code.compression(bars),
        bars.slenderness,
    )


def least_areas(setup: Setup, assessment: Assessment, limits: Range, with_forces: bool = True) -> Array:
    """For each group, if the forces stayed as they are. Members between supports keep their stress instead."""
    truss = setup.truss
    members, present = np.arange(len(truss.members)), assessment.members.area
    low, high = np.full(len(members), limits.min), np.full(len(members), limits.max)
    for step in range(48):
        middle = np.sqrt(low * high) if step else low
        tension, compression, slenderness = resistances(setup, members, middle)
        scale = np.where(truss.idle, middle / present, float(with_forces))
        passes = (scale * assessment.tension.values <= tension) & (scale * assessment.compression.values <= compression)
        passes &= slenderness <= assessment.limits
        low, high = np.where(passes, low, middle), np.where(passes, middle, high)
    return spread(high, truss.groups)


def sensitivities(
    setup: Setup, stiffness: Stiffness, areas: Array, axial: Array, weights: Array
) -> tuple[Array, Array]:
    """Of one loading's forces and displacements to the logarithm of each group's area, a group to a column.

    With the joints held, a group's forces grow as its area does. Letting go solves for that and for its added weight.
    `weights` has the loads from 1 kg/m of each group as columns, times this loading's factor on them.
    """
    locked = np.zeros((len(axial), len(areas)))
    locked[np.arange(len(axial)), setup.truss.groups] = axial
    return stiffness.respond(weights * (setup.problem.steel.density * areas), locked)


class _Program:
    """The chosen limits, each as 1 - utilisation ≥ 0, over the logarithms of the areas."""

    def __init__(self, incumbent: Incumbent, limits: set[Limit]) -> None:
        self.incumbent, self.setup = incumbent, incumbent.setup
        names, items, combinations = (np.array(column) for column in zip(*sorted(limits), strict=True))
        self.rows, columns = np.unique(combinations, return_inverse=True)
        moves = names == "displacement"
        self.members, self.pulled, self.columns = items[~moves], names[~moves] == "tension", columns[~moves]
        self.probes = self.setup.probe_loads(items[moves]) / (self.setup.code.design.max_displacement or 1)
        self.move_columns, self.group_weights = columns[moves], self.setup.group_weights()
        self.at: Array | None = None

    def _solve(self, logs: Array) -> None:
        if self.at is None or (logs != self.at).any():
            self.at, self.areas, setup = logs.copy(), np.exp(logs), self.setup
            model = setup.loading.model(setup.problem.from_areas(self.areas), self.rows)
            self.stiffness = Stiffness(setup.assembly, model.rigidity)
            locked = -np.outer(model.rigidity, model.strains)
            self.axial, self.moved = self.stiffness.respond(setup.assembly.at_unknowns(model.loads), locked)
            self.incumbent.evaluations += 1

    def _per_force(self, scale: float = 1.0) -> Array:
        tension, compression, _ = resistances(
            self.setup, self.members, scale * self.areas[self.setup.truss.groups[self.members]]
        )
        return np.where(self.pulled, 1 / tension, -1 / compression)

    def margins(self, logs: Array) -> Array:
        self._solve(logs)
        moves = (self.probes * self.moved[:, self.move_columns]).sum(axis=0)
        members = self.axial[self.members, self.columns] * self._per_force()
        return 1 - np.concatenate([members, np.abs(moves)])

    def slopes(self, logs: Array) -> Array:
        self._solve(logs)
        setup, count = self.setup, len(logs)
        members, moves = np.zeros((len(self.members), count)), np.zeros((len(self.move_columns), count))
        for column, weight in enumerate(setup.loading.factors[self.rows] @ setup.loading.weights):
            forces, moved = sensitivities(
                setup, self.stiffness, self.areas, self.axial[:, column], weight * self.group_weights
            )
            members[self.columns == column] = forces[self.members[self.columns == column]]
            probes = self.probes[:, self.move_columns == column].T
            moves[self.move_columns == column] = np.sign(probes @ self.moved[:, column])[:, None] * (probes @ moved)
        members *= self._per_force()[:, None]
        # The code's resistance is a formula of the one area, so a central difference serves every code.
        change = (self._per_force(np.exp(1e-5)) - self._per_force(np.exp(-1e-5))) / 2e-5
        members[np.arange(len(members)), setup.truss.groups[self.members]] += (
            self.axial[self.members, self.columns] * change
        )
        return -np.vstack([members, moves])


def _nearest_limits(assessment: Assessment) -> set[Limit]:
    """The worst few different members of each group, and the joints that move most."""
    truss = assessment.truss
    limits = {("displacement", p, assessment.movements.combinations[p]) for p in most_displaced(assessment, 0.3, 30)}
    for name in ("tension", "compression"):
        ratios = np.where(truss.idle, -1, assessment.ratios[name]).round(9)
        order = np.unique(np.column_stack([truss.groups, -ratios]), axis=0, return_index=True)[1]
        rank = np.arange(len(order)) - np.searchsorted(truss.groups[order], truss.groups[order])
        chosen = order[(ratios[order] >= 0) & ((rank == 0) | ((rank < 5) & (ratios[order] > 0.5)))]
        limits |= {(name, member, getattr(assessment, name).combinations[member]) for member in chosen}
    return limits


def descend(incumbent: Incumbent, areas: Array) -> None:
    """To the nearest local optimum. Limits are added until none that was left out is broken."""
    setup, bounds = incumbent.setup, incumbent.setup.problem.area_range
    assert bounds
    assessment, limits = incumbent.consider(setup.problem.from_areas(areas)), set[Limit]()
    floor = np.zeros(len(areas))
    for attempt in range(12):
        floor = np.maximum(floor * (attempt > 1), least_areas(setup, assessment, bounds, with_forces=False))
        limits |= _nearest_limits(assessment)
        program, areas = _Program(incumbent, limits), np.clip(areas, floor, bounds.max)
        shares = setup.truss.group_lengths * np.sqrt(len(areas)) / (setup.truss.group_lengths @ areas)
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            found = minimize(
                lambda logs, shares=shares: (shares @ np.exp(logs), shares * np.exp(logs)),
                np.log(areas),
                jac=True,
                method="SLSQP",
                bounds=[(low, np.log(bounds.max)) for low in np.log(floor)],
                constraints={"type": "ineq", "fun": program.margins, "jac": program.slopes},
                options={"maxiter": 200, "ftol": 1e-10},
            )
        if not np.isfinite(found.x).all():
            return
        areas = np.clip(np.exp(found.x), floor, bounds.max)
        assessment = incumbent.consider(setup.problem.from_areas(areas))
        excess = incumbent.excess(assessment)
        if 0 < excess < 1.001:
            incumbent.consider(setup.problem.from_areas(np.minimum(areas * (1 + 2 * (excess - 1)), bounds.max)))
        settled = np.allclose(floor, least_areas(setup, assessment, bounds, with_forces=False))
        if (excess < 1 + 1e-6 and (settled or attempt > 1)) or (attempt and _nearest_limits(assessment) <= limits):
            return
