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
SAME_WEIGHTS = 0.999
"""The cosine between two sets of weights above which one stands for the other."""
Choice = tuple[Terms, ...]
"""Options, of which exactly one acts. An empty option is the load's absence."""


class RootOfSquares:
    """A choice among the sums Σ w·case with weights w of length 1. Its worst effect is the root of the squares.

    The options are endless, so each is numbered when it is first met. One that is all but the same is used again.
    """

    def __init__(self, cases: Sequence[int], factor: float) -> None:
        self.cases, self.factor = list(cases), factor
        self._weights = np.zeros((1, len(cases)))

    def __getitem__(self, pick: int) -> Terms:
        return tuple(zip(self.cases, (self.factor * self._weights[pick]).tolist(), strict=True))

    def worst(self, effects: Array) -> tuple[Array, Array]:
        own = np.sign(self.factor) * effects[self.cases]
        size = np.linalg.norm(own, axis=0)
        acting = np.flatnonzero(size > 1e-12 * size.max())
        wanted, picks = own[:, acting] / size[acting], np.zeros(len(size), dtype=int)
        likeness = self._weights @ wanted
        picks[acting], is_new = likeness.argmax(axis=0), likeness.max(axis=0) < SAME_WEIGHTS
        picks[acting[is_new]] = len(self._weights) + np.arange(is_new.sum())
        self._weights = np.vstack([self._weights, wanted[:, is_new].T])
        return abs(self.factor) * size, picks


@dataclass(frozen=True)
class Recipe:
    limit_state: LimitState
    choices: tuple[Choice, ...]
    name: str = ""
    """The user's own, if any."""
    leading: frozenset[int] | None = None
    """The cases of the leading action. A combination with none of them lies between those of other recipes."""
    quadratic: tuple[RootOfSquares, ...] = ()
    """Further choices, from a modal analysis. Their picks follow those of `choices`."""

    @property
    def count(self) -> float:
        return math.inf if self.quadratic else math.prod(map(len, self.choices))

    def terms(self, picks: Sequence[int]) -> Terms:
        """The combination that takes this option of each choice."""
        choices: list[Choice | RootOfSquares] = [*self.choices, *self.quadratic]
        picked = (choice[pick] for choice, pick in zip(choices, picks, strict=False))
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
        return recipe, recipe.terms(picks[1:])


def envelope(recipes: Sequence[Recipe], effects: Array) -> Envelope:
    """`effects` is (cases, effects). The work grows with the sum of the choices' options, not with their product."""
    count = effects.shape[1]
    values = np.full(count, -np.inf)
    picks = np.zeros(
        (count, 1 + max(len(recipe.choices) + len(recipe.quadratic) for recipe in recipes)), dtype=np.int32
    )
    decided: dict[Choice | RootOfSquares, tuple[Array, Array]] = {}
    for index, recipe in enumerate(recipes):
        total, own_picks = np.zeros(count), np.zeros_like(picks)
        own_picks[:, 0] = index
        choices: list[Choice | RootOfSquares] = [*recipe.choices, *recipe.quadratic]
        for place, choice in enumerate(choices, 1):
            if choice not in decided:
                decided[choice] = (
                    choice.worst(effects) if isinstance(choice, RootOfSquares) else _worst_option(choice, effects)
                )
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
