"""The combinations of a truss, as numbered rows of factors."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from designcodes.actions.combinations import LimitState, Recipe, Terms, envelope, title
from designcodes.actions.rules import Rule, modal_choices, recipes
from designcodes.actions.truss_cases import Case
from domemodel.arrays import Array
from domemodel.truss.problem import TrussProblem

Use = Literal["strength", "service"]
USES: dict[Use, LimitState] = {"strength": "ultimate", "service": "characteristic"}
MOST_LISTED = 400
"""Up to so many combinations, counting repeats, are all listed from the start."""


def truss_recipes(problem: TrussProblem, cases: Sequence[Case], rules: Sequence[Rule]) -> list[Recipe]:
    """The user's own, or each case alone, or those of the code's rules."""
    actions = [case.action for case in cases]
    shaking = list(dict.fromkeys(action.load for action in actions if action.modal_group))
    if problem.cases_stand_alone:
        alone = tuple(((index, 1.0),) for index, action in enumerate(actions) if not action.modal_group)
        return [Recipe(state, (alone,)) for state in USES.values() if alone] + [
            Recipe(state, (), quadratic=modal_choices(actions, load, 1.0))
            for state in USES.values()
            for load in shaking
        ]
    if not problem.design.own_combinations:
        return recipes(actions, [rule for rule in rules if rule.limit_state in USES.values()])
    own_recipes = []
    for own in problem.design.own_combinations:
        choices = tuple(
            tuple(((index, factor),) for index, case in enumerate(cases) if case.action.load == name)
            for name, factor in own.factors.items()
            if name not in shaking
        )
        modal = tuple(choice for name, factor in own.factors.items() for choice in modal_choices(actions, name, factor))
        own_recipes += [
            Recipe(USES[use], choices, own.name, quadratic=modal) for use in USES if own.use in (use, "all")
        ]
    return own_recipes


class Rows:
    """Where the combinations are too many to list, a row is added when it is first found to govern. Rows never move."""

    def __init__(self, cases: Sequence[Case], all_recipes: Sequence[Recipe]) -> None:
        self.names: list[str] = []
        self._cases = cases
        self._modal_states: dict[Terms, int] = {}
        self._recipes = {use: [each for each in all_recipes if each.limit_state == USES[use]] for use in USES}
        self._row_of: dict[tuple[str, Terms], int] = {}
        self._row_of_picks: dict[tuple[Use, bytes], int] = {}
        self._factors = np.zeros((16, len(cases)))
        self._used: dict[Use, set[int]] = {use: set() for use in USES}
        self.is_complete = sum(recipe.count for recipe in all_recipes) <= MOST_LISTED
        for use in USES if self.is_complete else ():
            for recipe in self._recipes[use]:
                for terms in filter(None, recipe.every_combination()):
                    self._row(recipe, terms, use)

    @property
    def factors(self) -> Array:
        """(rows, cases)."""
        return self._factors[: len(self.names)]

    def used_for(self, use: Use) -> Array:
        return np.array(sorted(self._used[use]), dtype=int)

    def peaks(self, effects: Array, use: Use) -> tuple[Array, Array]:
        """The largest value of each column of `effects` (cases, n) in any combination, at least 0; and its row."""
        worst = envelope(self._recipes[use], effects)
        acts = np.flatnonzero(worst.values > 0)
        picks = np.ascontiguousarray(worst.picks[acts])
        keys = picks.view(f"V{picks.shape[1] * picks.itemsize}").ravel()
        _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
        distinct = []
        for own_picks in picks[first]:
            if (key := (use, own_picks.tobytes())) not in self._row_of_picks:
                self._row_of_picks[key] = self._row(*worst.combination(own_picks.tolist()), use)
            distinct.append(self._row_of_picks[key])
        rows = np.full(effects.shape[1], min(self._used[use], default=0))
        rows[acts] = np.array(distinct, dtype=int)[inverse]
        return np.maximum(worst.values, 0) + 0.0, rows

    def never_empty(self, use: Use) -> None:
        """An earthquake alone, say, is in no service combination."""
        if not self._used[use]:
            self._row(Recipe(USES[use], (), "no load"), (), use)

    def _title(self, recipe: Recipe, terms: Terms) -> str:
        """The many modal cases of an earthquake stand as one numbered state of it."""
        modal = tuple(term for term in terms if self._cases[term[0]].action.modal_group)
        named = [(self._cases[case].name, factor) for case, factor in terms if not self._cases[case].action.modal_group]
        if modal:
            number = self._modal_states.setdefault(modal, len(self._modal_states) + 1)
            named.append((f"{self._cases[modal[0][0]].action.load} (state {number})", recipe.quadratic[0].factor))
        return title(named)

    def _row(self, recipe: Recipe, terms: Terms, use: Use) -> int:
        name = self._title(recipe, terms)
        if recipe.name:
            name = recipe.name if recipe.count == 1 else f"{recipe.name}: {name}"
        row = self._row_of.setdefault((name, terms), len(self.names))
        if row == len(self.names):
            if row == len(self._factors):
                self._factors = np.vstack([self._factors, np.zeros_like(self._factors)])
            self.names.append(name)
            self._factors[row, [case for case, _ in terms]] = [factor for _, factor in terms]
        self._used[use].add(row)
        return row
