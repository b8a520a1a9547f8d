"""Load combinations for concrete shells.

Dead cases always act together. The cases of any other kind are alternatives, such as two wind patterns; live cases may
also all act at once.
"""

import itertools
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

LimitState = Literal["ultimate", "characteristic", "quasi-permanent"]
LIMIT_STATES: tuple[LimitState, ...] = ("ultimate", "characteristic", "quasi-permanent")
Kinds = Mapping[str, str]
"""The kind of each case, by name."""

PSI0 = {"live": 0.0, "snow": 0.5, "wind": 0.6, "temperature": 0.6}
"""EN 1990:2002, Table A1.1: a roof of category H, below 1000 m."""
PSI2 = dict.fromkeys(PSI0, 0.0)


@dataclass(frozen=True)
class Combination:
    limit_state: LimitState
    factors: tuple[tuple[str, float], ...]

    @property
    def name(self) -> str:
        return " + ".join(case if factor == 1 else f"{factor:.3g} {case}" for case, factor in self.factors)


def _expand(kinds: Kinds, state: LimitState, dead: float, **others: float) -> Iterator[Combination]:
    """The first of the other kinds leads. Each of the rest may help, and so is also left out."""
    choices = []
    for position, (kind, factor) in enumerate(others.items()):
        names = [name for name in kinds if kinds[name] == kind]
        sets = [[name] for name in names] + ([names] if kind == "live" and len(names) > 1 else [])
        options = [[(name, factor) for name in each] for each in sets] if factor else []
        choices.append([[], *options] if position else options)
    permanent = [(name, dead) for name in kinds if kinds[name] == "dead"]
    for chosen in itertools.product(*choices):
        if factors := (*permanent, *itertools.chain(*chosen)):
            yield Combination(state, factors)


def _distinct(groups: Iterable[Iterator[Combination]]) -> list[Combination]:
    found: dict[object, Combination] = {}
    for combination in itertools.chain(*groups):
        found.setdefault((combination.limit_state, frozenset(combination.factors)), combination)
    return list(found.values())


def en1990(kinds: Kinds, psi0: Mapping[str, float], psi2: Mapping[str, float]) -> list[Combination]:
    """EN 1990:2002, expressions 6.10 (Table A1.2(B)), 6.14b and 6.16b."""
    psi0, psi2 = {**PSI0, **psi0}, {**PSI2, **psi2}
    groups = []
    levels: tuple[tuple[LimitState, float, float], ...] = (
        ("ultimate", 1.35, 1.5),
        ("ultimate", 1.0, 1.5),
        ("characteristic", 1.0, 1.0),
    )
    for state, dead, variable in levels:
        groups.append(_expand(kinds, state, dead))
        for leading in psi0:
            rest = {kind: round(variable * psi, 9) for kind, psi in psi0.items() if kind != leading}
            groups.append(_expand(kinds, state, dead, **{leading: variable}, **rest))
    groups.append(_expand(kinds, "quasi-permanent", 1.0))
    groups += [_expand(kinds, "quasi-permanent", 1.0, **{kind: psi2[kind], **psi2}) for kind in psi2]
    return _distinct(groups)


def aci318(kinds: Kinds, psi0: Mapping[str, float], psi2: Mapping[str, float]) -> list[Combination]:
    """ACI 318-19, Table 5.3.1, for a roof, with wind at strength level; service loads by ASCE 7-16, 2.4.1.

    Temperature accompanies each with the factor 1.0 (5.3.6), and leads with 1.2.
    """
    groups = [_expand(kinds, "ultimate", 1.4), _expand(kinds, "characteristic", 1.0)]
    for roof in ("live", "snow"):
        groups += [
            _expand(kinds, "ultimate", 1.2, **{roof: 1.6}, wind=0.5, temperature=1.0),
            _expand(kinds, "ultimate", 1.2, wind=1.0, **{roof: 0.5}, temperature=1.0),
            _expand(kinds, "ultimate", 1.2, temperature=1.2, **{roof: 0.5}),
            _expand(kinds, "characteristic", 1.0, **{roof: 1.0}, temperature=0.75),
            _expand(kinds, "characteristic", 1.0, **{roof: 0.75}, wind=0.45, temperature=0.75),
        ]
    groups += [
        _expand(kinds, "ultimate", 0.9, wind=1.0, temperature=1.0),
        _expand(kinds, "characteristic", 1.0, wind=0.6),
        _expand(kinds, "characteristic", 0.6, wind=0.6),
        _expand(kinds, "characteristic", 1.0, temperature=1.0),
    ]
    return _distinct(groups)


def each_case_alone(kinds: Kinds) -> list[Combination]:
    return [Combination(state, ((name, 1.0),)) for state in LIMIT_STATES for name in kinds]
