"""All that acts on a truss: its cases, and the combinations of them that are checked."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from designcodes.actions.steel_combinations import rules
from designcodes.actions.truss_cases import Case, load_cases
from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.truss.model import Model, Truss
from domemodel.truss.problem import TrussProblem
from domemodel.truss.sections import Sections
from domemodel.truss.symmetry import Symmetry
from domemodel.units import GRAVITY

MAX_COMBINATIONS = 50_000
MAX_FORCES = 50_000_000
"""Cases × members."""
Terms = tuple[tuple[int, float], ...]
"""Cases by their index, each with its factor."""


@dataclass(frozen=True, eq=False)
class Loading:
    truss: Truss
    modulus: float
    cases: list[Case]
    symmetry: Symmetry
    names: list[str]
    """Of the combinations."""
    factors: Array
    """(combinations, cases)."""
    strength: Array
    """The combinations that members are checked under."""
    service: Array
    """Those that displacements and stability are checked under."""

    @cached_property
    def loads(self) -> Array:
        return np.array([case.loads for case in self.cases])

    @cached_property
    def weights(self) -> Array:
        return np.array([case.weight for case in self.cases])

    @cached_property
    def strains(self) -> Array:
        return np.array([case.strain for case in self.cases])

    @cached_property
    def probes(self) -> Array:
        """The directions in which displacement is limited: the axes, as each of the equal sectors sees them."""
        turns = 2 * np.pi * np.arange(self.symmetry.order) / self.symmetry.order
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


def _products(cases: list[Case], choices: list[list[Terms]]) -> Iterator[Terms]:
    """One choice from each list, where all that turn have the same direction."""

    def direction(terms: Terms) -> int | None:
        return next((cases[index].direction for index, _ in terms if cases[index].direction is not None), None)

    for way in dict.fromkeys([None, *(case.direction for case in cases)]):
        suited = [[terms for terms in options if direction(terms) in (None, way)] for options in choices]
        for picked in itertools.product(*suited):
            yield tuple(sorted(term for terms in picked for term in terms if term[1]))


def _of_kind(cases: list[Case], kind: str, factor: float) -> list[Terms]:
    """Dead cases act together. Those of another kind are alternatives, and live or imposed ones may also all act."""
    each = tuple((index, float(factor)) for index, case in enumerate(cases) if case.kind == kind)
    together = [each] if kind in ("live", "imposed") and all(cases[i].direction is None for i, _ in each) else []
    return [each] if kind == "dead" else [(), *((term,) for term in each), *together]


def _title(cases: list[Case], terms: Terms) -> str:
    return " + ".join(
        cases[index].name if factor == 1 else f"{factor:g} {cases[index].name}" for index, factor in terms
    )


def _combinations(problem: TrussProblem, cases: list[Case]) -> Iterator[tuple[str, Terms, str]]:
    """Name, terms and use. The same one may come more than once."""
    design = problem.design
    for own in design.own_combinations:
        choices: list[list[Terms]] = [
            [((index, factor),) for index, case in enumerate(cases) if case.source == source]
            for source, factor in own.factors.items()
        ]
        for terms in _products(cases, choices):
            yield own.name if max(map(len, choices)) == 1 else f"{own.name}: {_title(cases, terms)}", terms, own.use
    if problem.cases_stand_alone:
        yield from ((case.name, ((index, 1.0),), "all") for index, case in enumerate(cases))
    elif not design.own_combinations:
        for use, listed in zip(("strength", "service"), rules(design.code, design.snow_psi0), strict=True):
            for rule in listed:
                for terms in _products(cases, [_of_kind(cases, kind, factor) for kind, factor in rule.items()]):
                    yield _title(cases, terms), terms, use


def loading_of(problem: TrussProblem, truss: Truss) -> Loading:
    cases, symmetry = load_cases(problem, truss)
    cure = "List fewer cases, or give a few design.directions."
    if len(cases) * len(truss.members) > MAX_FORCES:
        raise InputError(f"loads: {len(cases)} cases are too many for {len(truss.members):,} members. {cure}")
    uses: dict[tuple[str, Terms], set[str]] = {}
    for count, (name, terms, use) in enumerate(_combinations(problem, cases)):
        if len(uses) > MAX_COMBINATIONS or count > 40 * MAX_COMBINATIONS:
            raise InputError(f"loads: the cases make more than {MAX_COMBINATIONS:,} combinations. {cure}")
        if terms:
            uses.setdefault((name, terms), set()).add(use)
    factors = np.zeros((len(uses), len(cases)))
    for row, (_, terms) in zip(factors, uses, strict=True):
        row[[index for index, _ in terms]] = [factor for _, factor in terms]
    strength, service = (
        np.flatnonzero([bool(use & {key, "all"}) for use in uses.values()]) for key in ("strength", "service")
    )
    if not (len(strength) and len(service)):
        raise InputError("design.own_combinations has only factors of zero for strength or for service. Give others.")
    return Loading(
        truss, problem.steel.modulus, cases, symmetry, [name for name, _ in uses], factors, strength, service
    )
