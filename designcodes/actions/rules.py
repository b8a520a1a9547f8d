"""From a standard's table of load factors and a problem's cases to the recipes of its combinations."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from designcodes.actions.combinations import Choice, LimitState, Recipe, RootOfSquares, Terms
from domemodel.loads.base import Kind, StandardName

Basis = Literal["strength", "service"]
"""Allowable stress design checks strength under service loads."""
Role = Literal["leading", "accompanying"]
OwnFactors = Mapping[tuple[Basis, Kind, Role], float]
"""The factors that a loading standard puts on its own wind, snow and earthquake."""
WEIGHT = "weight"
"""The source of every permanent load that acts straight down: EN 1990, Table A1.2(B), note 3."""
ADDING_KINDS: tuple[Kind, ...] = ("live", "imposed")
"""Any subset of the cases of these kinds may act. The cases of another variable kind are alternatives."""
HOW_LOADS_COMBINE = (
    "All weights take one factor, and every other permanent load its own. Shrinkage, a liquid and an operating "
    "pressure are tried present and absent, as is every subset of the live and imposed cases. The cases of wind, of "
    "snow, of temperature and of earthquake are alternatives, or absent, and meet in any directions."
)


@dataclass(frozen=True)
class Action:
    """What the combinations need to know of one load case."""

    load: str
    """Actions with the same `load` are its arrangements and directions, of which one acts at a time."""
    kind: Kind | None
    """None for a case that no combination takes, because its parts are combined in its place."""
    source: str = WEIGHT
    """Of a dead load. Each source takes its factor separately."""
    may_be_absent: bool = False
    """Of a dead load, such as an operating pressure."""
    standard: StandardName | None = None
    own_factors: OwnFactors = field(default_factory=dict)
    modal_group: str = ""
    """Of an earthquake's modal cases. The cases of a group add by their squares, and the groups add in full."""


@dataclass(frozen=True)
class Rule:
    """One line of a standard's table. Every variable load in it may also be absent."""

    limit_state: LimitState
    basis: Basis | None
    """None where the factors hold for loads of any standard."""
    permanent: tuple[float, float]
    """On a permanent load where it does harm, and where it helps."""
    weight: float | None = None
    """The one factor on D, if the line names one."""
    leading: Mapping[Kind, float] = field(default_factory=dict)
    accompanying: Mapping[Kind, float] = field(default_factory=dict)
    standard: StandardName | None = None
    """The standard whose loads these factors are for. A load of another standard takes that standard's."""
    excludes_other_standards: bool = False
    needs_other_standard: bool = False
    """The line is left out of a problem whose wind and snow all follow ASCE 7-98, which has lines of its own."""
    needs: Kind | None = None
    """The line is left out of a problem that has no load of this kind."""


def recipes(actions: Sequence[Action], rules: Sequence[Rule]) -> list[Recipe]:
    kinds = {action.kind for action in actions}
    has_other = any(action.standard not in (None, "ASCE-7-98") for action in actions)
    needed = [rule for rule in rules if rule.needs in (None, *kinds) and (has_other or not rule.needs_other_standard)]
    shaking = list(dict.fromkeys(action.load for action in actions if action.modal_group))
    listed = []
    for rule in needed:
        recipe, factor = _recipe(actions, rule), rule.leading.get("earthquake", 0.0)
        modal = [replace(recipe, quadratic=modal_choices(actions, load, factor)) for load in shaking if factor]
        listed += [recipe, *modal]
    return list(dict.fromkeys(listed))


def modal_choices(actions: Sequence[Action], load: str, factor: float) -> tuple[RootOfSquares, ...]:
    groups: dict[str, list[int]] = {}
    for index, action in enumerate(actions):
        if action.load == load and action.modal_group:
            groups.setdefault(action.modal_group, []).append(index)
    return tuple(RootOfSquares(cases, factor) for cases in groups.values())


def _recipe(actions: Sequence[Action], rule: Rule) -> Recipe:
    choices = _permanent_choices(actions, rule)
    roles: tuple[tuple[Role, Mapping[Kind, float]], ...] = (
        ("leading", rule.leading),
        ("accompanying", rule.accompanying),
    )
    for role, factors in roles:
        for kind in factors:
            by_load: dict[str, list[Terms]] = {}
            for index, action in enumerate(actions):
                if (
                    action.kind == kind
                    and not action.modal_group
                    and (factor := _factor(action, rule, role, factors[kind]))
                ):
                    by_load.setdefault(action.load if kind in ADDING_KINDS else "", []).append(((index, factor),))
            choices += [((), *options) for options in by_load.values()]
    leading = frozenset(index for index, action in enumerate(actions) if action.kind in rule.leading)
    return Recipe(rule.limit_state, tuple(choices), leading=leading if rule.leading else None)


def _factor(action: Action, rule: Rule, role: Role, factor: float) -> float:
    if action.standard in (None, rule.standard) or rule.basis is None or action.kind is None:
        return factor
    return 0.0 if rule.excludes_other_standards else action.own_factors.get((rule.basis, action.kind, role), factor)


def _permanent_choices(actions: Sequence[Action], rule: Rule) -> list[Choice]:
    """A choice for each source. Shrinkage and prestress have the factor 1: EN 1992-1-1, 2.4.2; ACI 318-19, 5.3."""
    sources: dict[tuple[Kind, str, bool], dict[str, list[int]]] = {}
    for index, action in enumerate(actions):
        if action.kind in ("dead", "liquid", "shrinkage", "prestress"):
            source = action.source if action.kind == "dead" else action.load
            may_be_absent = action.may_be_absent or action.kind in ("liquid", "shrinkage")
            sources.setdefault((action.kind, source, may_be_absent), {}).setdefault(action.load, []).append(index)
    is_alone = sum(kind != "shrinkage" for kind, *_ in sources) == 1
    harmful, helpful = rule.permanent
    choices = []
    for (kind, source, may_be_absent), loads in sources.items():
        if kind in ("shrinkage", "prestress"):
            factors = [1.0]
        elif may_be_absent:
            factors = [harmful]
        elif rule.weight is not None and is_alone:
            factors = [rule.weight]
        else:
            factors = [rule.weight if source == WEIGHT and rule.weight is not None else harmful, helpful]
        options = [
            tuple((index, factor) for index in cases)
            for factor in dict.fromkeys(factors)
            for cases in itertools.product(*loads.values())
        ]
        choices.append(((), *options) if may_be_absent else tuple(options))
    return choices
