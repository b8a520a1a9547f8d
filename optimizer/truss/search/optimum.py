"""The lightest design of a problem, its rise included."""

import contextlib
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from domemodel.arrays import Array
from domemodel.compiling import needs_compiling
from domemodel.errors import InputError
from domemodel.fields import Range, grid_size
from domemodel.progress import Progress, silent
from domemodel.results import Neighbour, Search
from domemodel.truss.problem import TrussProblem
from domemodel.truss.sections import Sections
from optimizer.truss.search.incumbent import Incumbent
from optimizer.truss.search.neighbours import at_rises, by_section
from optimizer.truss.search.resizer import Resizer
from optimizer.truss.search.vibration.tuning import tuned
from optimizer.truss.setup import Setup

_RISES = 9
_SCOUTING = 0.1
"""The share of the full search that ranks the rises."""
_FINALISTS = 3
_OTHER_RISES, _MOST_MEMBERS = (0.8, 0.9, 1.1, 1.2), 3000
_MEMBERS_FOR_A_WORKER = 300
"""With fewer, the other rises take less time than a worker needs to load the solvers."""


@dataclass
class Optimum:
    incumbent: Incumbent
    search: Search | None = None
    rises: dict[float, Incumbent] = field(default_factory=dict)
    """Every rise that was tried, where it is a variable."""


def is_fixed(problem: TrussProblem) -> bool:
    return problem.structure.has_fixed_sizes and not problem.rise_range


def sized(
    setup: Setup, method: str = "default", seed: int = 0, effort: float = 1.0, incumbent: Incumbent | None = None
) -> Incumbent:
    incumbent = incumbent or Incumbent(setup)
    if setup.problem.structure.has_fixed_sizes:
        incumbent.consider(setup.problem.fixed_sections(setup.truss.group_count))
        return incumbent
    if setup.is_frame:
        return _resized(
            incumbent,
            setup.choices.sections[np.full(setup.truss.group_count, len(setup.choices.sections) // 2)],
            effort,
        )
    if setup.problem.loads:
        from optimizer.truss.search.methods import METHODS

        METHODS[method](incumbent, setup.choices, np.random.default_rng(seed), effort)
    if setup.problem.design.frequency_limits:
        return _resized(incumbent, tuned(incumbent), effort)
    return (
        _resized(incumbent, incumbent.assessment.sections, effort) if setup.problem.design.max_sections else incumbent
    )


def _resized(earlier: Incumbent, start: Sections, effort: float) -> Incumbent:
    """For first-order forces, with what the other searches omit: bending, frequencies and the number of sections."""
    setup, resizer = earlier.setup, Resizer(earlier.setup, second_order=False)
    review = resizer.surveyed(start)
    is_rounded = bool(setup.problem.design.frequency_limits) and not setup.problem.area_range
    if setup.is_frame or is_rounded or not resizer.accepts(review):
        is_final = effort >= 1 and not (setup.is_frame and setup.problem.design.stability)
        review = resizer.finished(resizer.loosely_sized(review), trimmings=2 * is_final)
    incumbent = Incumbent(setup, evaluations=earlier.evaluations + resizer.evaluations)
    incumbent.history = [] if setup.problem.loads else earlier.history
    incumbent.frequency_ratio = max((check.utilisation for check in review.frequency_checks), default=0.0)
    incumbent.consider(review.assessment.sections)
    return incumbent


def _rank(incumbent: Incumbent) -> tuple[float, float]:
    return incumbent.excess(incumbent.assessment), incumbent.assessment.mass


def _spaced(limits: Range, low: float, high: float, count: int) -> list[float]:
    rises = np.linspace(max(low, limits.min), min(high, limits.max), count)
    if limits.step:
        steps = np.minimum(np.rint((rises - limits.min) / limits.step), grid_size(limits, limits.step) - 1)
        rises = limits.min + limits.step * steps
    return sorted(set(rises.round(9).tolist()))


def _over_rises(
    problem: TrussProblem, limits: Range, method: str, seed: int, progress: Progress
) -> dict[float, Incumbent]:
    """Mass jumps as sections change, so a grid is searched, and then finer grids round its best points."""
    incumbents: dict[float, Incumbent] = {}
    refusals: dict[float, InputError] = {}
    scout = "gradient" if method == "gradient" else "default"

    def visit(rises: list[float]) -> list[float]:
        for rise in (rise for rise in rises if rise not in incumbents and rise not in refusals):
            progress(f"Sizing for a rise of {rise:.3g} m", min(0.7, len(incumbents) / 40))
            try:
                incumbents[rise] = sized(Setup(problem, rise), scout, seed, _SCOUTING)
            except InputError as error:
                refusals[rise] = error
        if not incumbents:
            raise next(iter(refusals.values()))
        return sorted(incumbents, key=lambda rise: _rank(incumbents[rise]))

    few = limits.step and grid_size(limits, limits.step) <= 3 * _RISES
    ranked = visit(_spaced(limits, limits.min, limits.max, 6 * _RISES if few else _RISES))
    for level, kept in enumerate((2, 2, 1)):
        reach = (limits.max - limits.min) / (_RISES - 1) / 3**level * 2 / 3
        ranked = visit(
            [rise for middle in ranked[:kept] for rise in _spaced(limits, middle - reach, middle + reach, 5)]
        )
    if method not in ("default", "gradient"):
        return {ranked[0]: sized(incumbents[ranked[0]].setup, method, seed)}
    for rise in ranked[:_FINALISTS]:
        incumbents[rise] = sized(incumbents[rise].setup, method, seed, incumbent=incumbents[rise])
    return incumbents


def lightest_design(
    problem: TrussProblem, method: str = "default", seed: int = 0, progress: Progress = silent
) -> Optimum:
    is_frame = problem.structure.joint_stiffness > 0
    if problem.design.frequency_limits and method in ("ga", "sa"):
        raise InputError(f'method "{method}" does not size for design.frequency_limits. Leave the method out.')
    if is_frame and method != "default":
        raise InputError(
            f'method "{method}" sizes pinned members only. Leave it out, or set structure.joints = "pinned".'
        )
    if method == "default" and not (problem.structure.has_fixed_sizes or problem.area_range or is_frame):
        from optimizer.truss.search.annealing import anneal

        if needs_compiling(anneal):
            progress("Compiling the solvers. This takes about twenty seconds, once", 0.0)
    progress("Sizing the members", 0.0)
    rises = _over_rises(problem, limits, method, seed, progress) if (limits := problem.rise_range) else {}
    incumbent = min(rises.values(), key=_rank) if rises else sized(Setup(problem), method, seed)
    if is_fixed(problem):
        return Optimum(incumbent)
    bound, is_free = None, not problem.structure.has_fixed_sizes
    is_plain = not (is_frame or problem.design.frequency_limits)
    if method == "default" and incumbent.feasible and is_plain and not (rises or problem.design.max_sections):
        from optimizer.truss.search.bounds.lower import lower_bound

        progress("Bounding the mass from below", 0.8)
        bound = lower_bound(incumbent)
    proved = bound is not None and incumbent.assessment.mass <= bound * (1 + 1e-7)
    others = sum(each.evaluations for each in rises.values() if each is not incumbent)
    search = Search(
        method=method,
        evaluations=others + incumbent.evaluations,
        history=[(others + count, mass) for count, mass in incumbent.history],
        lower_bound=incumbent.assessment.mass if proved else bound and bound * (1 - 1e-7),
        proved_optimal=proved,
        neighbours=at_rises(rises) + (by_section(incumbent) if incumbent.feasible and is_free and is_plain else []),
    )
    return Optimum(incumbent, search, rises)


def _masses_at(problem: TrussProblem, rises: list[float], groups: Array) -> list[Neighbour]:
    incumbents = {}
    for rise in rises:
        with contextlib.suppress(InputError):
            # A geodesic dome gains or loses rows with its rise, and is then another dome.
            if np.array_equal((setup := Setup(problem, rise)).truss.groups, groups):
                incumbents[rise] = sized(setup, effort=_SCOUTING / 2)
    return at_rises(incumbents)


def start_other_rises(optimum: Optimum, workers: Executor) -> Callable[[], Optimum]:
    """A dome of one given rise is sized again by a short search at others, by a worker if it is large.

    What is returned waits for that, and adds the masses to the neighbours of the search's record.
    """
    setup, search = optimum.incumbent.setup, optimum.search
    problem, count, rise = setup.problem, len(setup.truss.members), setup.truss.surface.rise
    would_mislead = setup.is_frame or problem.design.frequency_limits
    has_one_rise = getattr(problem.structure, "rise", None) and not problem.rise_range
    if not (search and has_one_rise) or would_mislead or count > _MOST_MEMBERS:
        return lambda: optimum
    work = partial(_masses_at, problem, [share * rise for share in _OTHER_RISES], setup.truss.groups)
    masses = workers.submit(work).result if count >= _MEMBERS_FOR_A_WORKER else work

    def with_other_rises() -> Optimum:
        others = masses()
        by_rise = sorted(others + at_rises({rise: optimum.incumbent}), key=lambda one: one.value) if others else []
        return replace(optimum, search=search.model_copy(update={"neighbours": by_rise + search.neighbours}))

    return with_other_rises
