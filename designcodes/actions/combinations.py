"""The one engine for load combinations: it lists them, or finds the worst for any effect that adds, without listing.

A `Recipe` is a set of independent choices, such as "this imposed case, or not" and "one of the winds, or none". Its
combinations are every way to make them. Where effects add, the worst comes from making each choice for the worse.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from domemodel.arrays import Array

LimitState = Literal["ultimate", "characteristic", "quasi-permanent"]
LIMIT_STATES: tuple[LimitState, ...] = ("ultimate", "characteristic", "quasi-permanent")
Terms = tuple[tuple[int, float], ...]
"""Load cases by their index, each with its factor."""
Choice = tuple[Terms, ...]
"""Options, of which exactly one acts. An empty option is the load's absence."""


@dataclass(frozen=True)
class Recipe:
    limit_state: LimitState
    choices: tuple[Choice, ...]
    name: str = ""
    """The user's own, if any."""
    leading: frozenset[int] | None = None
    """The cases of the leading action. A combination with none of them lies between those of other recipes."""

    @property
    def count(self) -> int:
        return math.prod(map(len, self.choices))

    def terms(self, picks: Sequence[int]) -> Terms:
        """The combination that takes this option of each choice."""
        picked = (choice[pick] for choice, pick in zip(self.choices, picks, strict=True))
        return tuple(sorted(term for option in picked for term in option if term[1]))

    def every_combination(self) -> Iterator[Terms]:
        return map(self.terms, itertools.product(*(range(len(choice)) for choice in self.choices)))


@dataclass(frozen=True, eq=False)
class Envelope:
    """The largest value of each effect, and the combination that gives it."""

    recipes: Sequence[Recipe]
    values: Array
    picks: Array
    """(effects, 1 + choices): the recipe's index, and then the option that it takes of each choice."""

    def combination(self, picks: Sequence[int]) -> tuple[Recipe, Terms]:
        """For one row of `picks`."""
        recipe = self.recipes[picks[0]]
        return recipe, recipe.terms(picks[1 : 1 + len(recipe.choices)])


def envelope(recipes: Sequence[Recipe], effects: Array) -> Envelope:
    """`effects` is (cases, effects). The work grows with the sum of the choices' options, not with their product."""
    count = effects.shape[1]
    values = np.full(count, -np.inf)
    picks = np.zeros((count, 1 + max(len(recipe.choices) for recipe in recipes)), dtype=np.int32)
    decided: dict[Choice, tuple[Array, Array]] = {}
    for index, recipe in enumerate(recipes):
        total, own_picks = np.zeros(count), np.zeros_like(picks)
        own_picks[:, 0] = index
        for place, choice in enumerate(recipe.choices, 1):
            if choice not in decided:
                decided[choice] = _worst_option(choice, effects)
            total += decided[choice][0]
            own_picks[:, place] = decided[choice][1]
        is_worse = total > values
        values[is_worse], picks[is_worse] = total[is_worse], own_picks[is_worse]
    return Envelope(recipes, values, picks)


def _worst_option(choice: Choice, effects: Array) -> tuple[Array, Array]:
    options = np.zeros((len(choice), effects.shape[1]))
    for row, terms in zip(options, choice, strict=True):
        for case, factor in terms:
            row += factor * effects[case]
    return options.max(axis=0), options.argmax(axis=0)


def title(terms: Sequence[tuple[str, float]]) -> str:
    return " + ".join(case if factor == 1 else f"{factor:.4g} {case}" for case, factor in terms)
