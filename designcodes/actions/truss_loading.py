"""All that acts on a truss: its cases, and the combinations of them that are checked."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from designcodes.actions.rules import Rule
from designcodes.actions.truss_cases import Case, load_cases
from designcodes.actions.truss_combinations import USES, Rows, Use, truss_recipes
from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.truss.model import Forces, Model, Truss
from domemodel.truss.problem import TrussProblem
from domemodel.truss.sections import Sections
from domemodel.truss.symmetry import Symmetry, orbits
from domemodel.units import GRAVITY

NEAR_THE_WORST = 0.5
"""A member or joint brings its worst combination to a nonlinear analysis if it reaches this share of the worst."""


@dataclass(frozen=True, eq=False)
class Loading:
    truss: Truss
    modulus: float
    cases: list[Case]
    symmetry: Symmetry
    rows: Rows
    turned_by: float = 0.0
    """The angle by which a lattice is turned about its axis. The directions of its displacements turn with it."""

    @property
    def names(self) -> list[str]:
        """Of the combinations that are listed so far. Unless `is_complete`, the list grows."""
        return self.rows.names

    @property
    def factors(self) -> Array:
        """(combinations, cases)."""
        return self.rows.factors

    @property
    def strength(self) -> Array:
        """The listed combinations that members are checked under."""
        return self.rows.used_for("strength")

    @property
    def service(self) -> Array:
        """Those that displacements and stability are checked under."""
        return self.rows.used_for("service")

    @property
    def is_complete(self) -> bool:
        return self.rows.is_complete

    def peaks(self, effects: Array, use: Use) -> tuple[Array, Array]:
        """The largest value of each column of `effects` (cases, n) in any combination, at least 0; and its row."""
        return self.rows.peaks(effects, use)

    def for_nonlinear(self, forces: Forces, use: Use, stresses: Sequence[Array] = ()) -> Array:
        """The rows to analyse where effects do not add. They depend on the cases' forces alone.

        They are those that most compress each member, most soften each joint (Σ N/L is the geometric stiffness across
        its members), move each joint furthest up or down, and most soften the whole; for strength, also those that
        most stretch each member. Copies round the axis count once. Each of `stresses` is a further measure of the
        members, (cases, members).
        """
        if self.is_complete:
            return self.rows.used_for(use)
        truss, symmetry = self.truss, self.symmetry
        joint_orbits = np.arange(len(truss.nodes)) if symmetry.joint_images is None else orbits([symmetry.joint_images])
        softening = np.array(
            [
                np.bincount(truss.members.ravel(), row.repeat(2), len(truss.nodes))
                for row in -forces.axial / truss.lengths
            ]
        )
        softening[:, truss.fixed.all(axis=1)] = 0
        rising, whole = forces.displacements[..., 2], np.zeros(len(truss.nodes), int)
        measures = [
            (-forces.axial, symmetry.orbits, truss.groups),
            *((stress, symmetry.orbits, truss.groups) for stress in stresses),
            *[(forces.axial, symmetry.orbits, truss.groups)] * (use == "strength"),
            *((effects, joint_orbits, whole) for effects in (softening, rising, -rising)),
            (softening.sum(axis=1, keepdims=True), whole[:1], whole[:1]),
        ]
        chosen = np.unique(np.concatenate([self._governing(*measure, use) for measure in measures]))
        return (
            np.array(sorted(chosen, key=self.names.__getitem__), dtype=int)
            if len(chosen)
            else self.rows.used_for(use)[:1]
        )

    def _governing(self, effects: Array, copies: Array, groups: Array, use: Use) -> Array:
        """The worst row of each set of copies that comes near the worst of its group."""
        values, rows = self.peaks(effects, use)
        worst_of_group = np.zeros(groups.max() + 1)
        np.maximum.at(worst_of_group, groups, values)
        order = np.argsort(-values, kind="stable")
        worst = order[np.unique(copies[order], return_index=True)[1]]
        least = np.maximum(NEAR_THE_WORST * worst_of_group[groups[worst]], 1e-9 * values.max())
        return rows[worst[values[worst] > least]]

    @cached_property
    def loads(self) -> Array:
        return np.array([case.loads for case in self.cases])

    @cached_property
    def on_beams(self) -> tuple[Array, Array]:
        """`loads` as a frame takes them: (cases, joints, 3) at the joints, and (cases, members, 3) in N/m."""
        truss, nothing = self.truss, np.zeros((len(self.truss.members), 3))
        along = np.array([nothing if case.member_loads is None else case.member_loads for case in self.cases])
        return self.loads - [truss.at_ends(row * truss.lengths[:, None]) for row in along], along

    @cached_property
    def weights(self) -> Array:
        return np.array([case.weight for case in self.cases])

    @cached_property
    def strains(self) -> Array:
        return np.array([case.strain for case in self.cases])

    @cached_property
    def probes(self) -> Array:
        """The directions in which displacement is limited: the axes, as each of the equal sectors sees them."""
        turns = self.turned_by + 2 * np.pi * np.arange(self.symmetry.order) / self.symmetry.order
        angles = np.concatenate([turns, turns + np.pi / 2])
        angles = angles[np.unique(((angles + 1e-7) % np.pi).round(8), return_index=True)[1]]
        return np.vstack([np.column_stack([np.cos(angles), np.sin(angles), 0 * angles]).round(15), [0, 0, 1]])

    def own_weight(self, mass_per_length: Array) -> Array:
        """The joint loads from members of this mass, half at each end."""
        truss, loads = self.truss, np.zeros(self.truss.nodes.shape)
        halves = np.repeat(GRAVITY * mass_per_length * truss.lengths / 2, 2)
        loads[:, 2] = -np.bincount(truss.members.ravel(), halves, len(loads))
        return loads

    def model(self, sections: Sections, combinations: Array | list[int] | None = None) -> Model:
        """With a section for each group. Its loadings are the cases, or else these combinations."""
        groups, loads, weights, strains = self.truss.groups, self.loads, self.weights, self.strains
        if combinations is not None:
            factors = self.factors[combinations]
            loads, weights, strains = np.tensordot(factors, loads, 1), factors @ weights, factors @ strains
        if weights.any():
            loads = loads + weights[:, None, None] * self.own_weight(sections.mass[groups])
        return Model(self.truss, self.modulus, sections.area[groups], loads, strains)


def loading_of(problem: TrussProblem, truss: Truss, rules: Sequence[Rule]) -> Loading:
    """`rules` are the design code's combinations."""
    return combined(problem, truss, rules, *load_cases(problem, truss))


def combined(
    problem: TrussProblem, truss: Truss, rules: Sequence[Rule], cases: list[Case], symmetry: Symmetry
) -> Loading:
    rows = Rows(cases, truss_recipes(problem, cases, rules))
    totals = np.array([[*case.loads.sum(axis=0), case.weight, case.strain, 1.0] for case in cases])
    for use in USES:
        rows.peaks(np.hstack([totals, -totals]), use)
        if not len(rows.used_for(use)) and problem.design.own_combinations:
            raise InputError(f"design.own_combinations has only factors of zero for {use}. Give others.")
        rows.never_empty(use)
    return Loading(truss, problem.steel.modulus, cases, symmetry, rows, getattr(problem.structure, "rotation", 0.0))
