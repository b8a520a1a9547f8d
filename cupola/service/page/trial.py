"""A trial design: the problem with one value for each size that it leaves to the search, so that it can be drawn."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import reduce
from typing import cast

from cupola.results.design import stored_form
from cupola.studies.paths import with_value
from domemodel.common import ProblemBase
from domemodel.fields import Range, Table
from domemodel.trees import Tree
from domemodel.truss.problem import TrussProblem
from domemodel.truss.sections import Sections

SECTION = "section"
"""Among a trial's values: the place in the catalogue of the section that every member is given."""
_AREA_LEVELS = 40
_FIRST_SLENDERNESS = 120
_FIRST_TRY = 0.4
"""How far through its range a size is tried, until the user moves it."""


@dataclass
class Trial:
    tree: Tree
    values: dict[str, float] = field(default_factory=dict)
    """In SI, by the key's path."""
    sections: list[str] = field(default_factory=list)
    """What `SECTION` counts through."""


def _ranges(table: Table, prefix: str) -> Iterator[tuple[str, Range]]:
    for key, value in table:
        if isinstance(value, Range) and key != "areas":
            yield prefix + key, value
        elif isinstance(value, Table):
            yield from _ranges(value, f"{prefix}{key}.")


def sizes_found(problem: ProblemBase, fixed: ProblemBase) -> dict[str, float]:
    """What `fixed` has where `problem` has a range."""
    values = {
        path: reduce(lambda table, key: getattr(table, key, None), path.split("."), cast(object, fixed))
        for path, _ in _ranges(problem, "")
    }
    return {path: value for path, value in values.items() if isinstance(value, float)}


def _first_section(problem: TrussProblem, offered: Sections) -> int:
    """The lightest that is stocky enough for the longest member."""
    is_stocky = offered.radius >= problem.structure.build().lengths.max() / _FIRST_SLENDERNESS
    return int(is_stocky.argmax()) if is_stocky.any() else len(offered) // 2


def trial_of(problem: ProblemBase, wanted: Mapping[str, float]) -> Trial:
    trial = Trial(stored_form(problem))
    for path, bounds in _ranges(problem, ""):
        value = wanted.get(path, bounds.min + _FIRST_TRY * (bounds.max - bounds.min))
        if bounds.step:
            value = bounds.min + bounds.step * round((value - bounds.min) / bounds.step)
        trial.values[path] = value = min(max(value, bounds.min), bounds.max)
        # The stored form is in bare units, of which its own upper bound gives the size.
        bare = trial.tree
        for key in path.split("."):
            bare = bare[key]
        trial.tree = with_value(trial.tree, path, value * bare["max"] / bounds.max if bounds.max else value)
    if isinstance(problem, TrussProblem) and not problem.structure.has_fixed_sizes:
        offered = problem.offered_sections(_AREA_LEVELS)
        trial.sections = [
            str(name) or f"{1e6 * area:.5g} mm²" for name, area in zip(offered.names, offered.area, strict=True)
        ]
        trial.values[SECTION] = place = min(
            int(wanted.get(SECTION, _first_section(problem, offered))), len(offered) - 1
        )
        structure = {
            key: value for key, value in trial.tree["structure"].items() if key not in ("areas", "area_catalogue")
        }
        name = str(offered.names[place])
        trial.tree["structure"] = structure | ({"sections": name} if name else {"areas": float(offered.area[place])})
    return trial
