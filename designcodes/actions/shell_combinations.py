"""The combinations of a shell, as rows: its checks pair a force with a moment, so they cannot take envelopes alone."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from designcodes.actions.arranged import ArrangedLoad, pattern
from designcodes.actions.combinations import LIMIT_STATES, Choice, LimitState, Recipe, Terms, title
from designcodes.actions.rules import Rule, recipes
from designcodes.actions.shell_cases import PRESTRESS, case_names, shell_loads
from domemodel.errors import InputError
from domemodel.shell.problem import ShellProblem

MOST_LISTED_OPTIONS = 4
"""A recipe lists every subset of so many cases that may each be absent. With more, they are left `optional`."""
MAX_COMBINATIONS = 20_000


@dataclass(frozen=True)
class Combination:
    limit_state: LimitState
    factors: tuple[tuple[str, float], ...]
    optional: tuple[tuple[str, float], ...] = ()
    """Further cases, each of which acts only where it does harm."""
    at_transfer: bool = False
    """Whether the prestress has its force just after stressing, before the lasting losses."""

    @property
    def name(self) -> str:
        terms = [title(self.factors), *(f"({title([term])} or 0)" for term in self.optional)]
        return " + ".join(filter(None, terms)) + " at transfer" * self.at_transfer


def shell_combinations(problem: ShellProblem, rules: Sequence[Rule]) -> list[Combination]:
    names = case_names(problem)
    if problem.design.combinations == "cases":
        return [Combination(state, ((name, 1.0),)) for state in LIMIT_STATES for name in names]
    loads = [load for load in shell_loads(problem) for _ in load.arrangements]
    listed: dict[tuple[LimitState, Terms, Terms], None] = {}
    for whole in recipes([load.action for load in loads], rules):
        recipe, optional = _split(_merged(whole, loads))
        if recipe.count + len(listed) > MAX_COMBINATIONS:
            raise InputError(f"loads: the cases make more than {MAX_COMBINATIONS:,} combinations. List fewer cases.")
        for terms in recipe.every_combination():
            cases = {case for case, _ in terms + optional}
            if cases and (recipe.leading is None or cases & recipe.leading):
                listed[recipe.limit_state, terms, optional] = None

    def named(terms: Terms) -> tuple[tuple[str, float], ...]:
        return tuple((names[case], factor) for case, factor in terms)

    combinations = [Combination(state, named(terms), named(optional)) for state, terms, optional in listed]
    if "ring.prestress" in problem.structure.variables:
        combined = sorted({case for _, terms, _ in listed for case, _ in terms})
        weight = [(case, 1.0) for case in combined if any(way.self_weight for way in loads[case].arrangements)]
        stressed = (*named(tuple(weight)), (PRESTRESS, 1.0))
        combinations += [Combination(state, stressed, at_transfer=True) for state in ("ultimate", "characteristic")]
    return combinations


def _is_present_or_absent(choice: Choice) -> bool:
    return len(choice) == 2 and not choice[0]


def _merged(recipe: Recipe, loads: Sequence[ArrangedLoad]) -> Recipe:
    """Optional cases of one kind that are multiples of one another do most harm all together, or all absent."""
    together: dict[object, Terms] = {}
    for choice in filter(_is_present_or_absent, recipe.choices):
        load = loads[choice[1][0][0]]
        key = load.kind, pattern(load.arrangements)
        together[key] = together.get(key, ()) + choice[1]
    others = [choice for choice in recipe.choices if not _is_present_or_absent(choice)]
    return replace(recipe, choices=(*others, *(((), terms) for terms in together.values())))


def _split(recipe: Recipe) -> tuple[Recipe, Terms]:
    """The choices to list, and the terms to leave optional."""
    switches = list(filter(_is_present_or_absent, recipe.choices))
    if len(switches) <= MOST_LISTED_OPTIONS:
        return recipe, ()
    others = tuple(choice for choice in recipe.choices if not _is_present_or_absent(choice))
    return replace(recipe, choices=others), tuple(sorted(term for _, terms in switches for term in terms))
