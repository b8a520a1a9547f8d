"""The cheapest design of a problem, or the nearest to passing and what to change."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.progress import Progress, silent
from domemodel.results import Check, Neighbour, Search
from domemodel.shell.structure import DIMENSIONS, ShellStructure
from domemodel.utilisation import PASS_LIMIT
from optimizer.shell.checks.assess import Assessment
from optimizer.shell.checks.fast_path import FastPath
from optimizer.shell.checks.wording import failing
from optimizer.shell.search import abdul_razzaq
from optimizer.shell.search.code_space import HOPEFUL, CodeSpace
from optimizer.shell.search.grid import Grid, unit_of
from optimizer.shell.search.methods import METHODS, nearest_point
from optimizer.shell.search.relaxing import advice
from optimizer.shell.search.space import Space

NEIGHBOURS = 5
"""On each side of the optimum, along each axis."""
CALIBRATIONS = 5
"""The most searches that are made to bring the predicted buckling into line with its analysis."""


class Lead(NamedTuple):
    """What one search can tell the next on the same grid."""

    point: Array
    calibration: float


@dataclass(frozen=True)
class Optimum:
    fast_path: FastPath
    """Where a procedure sets the bars, they are its only choice."""
    sizes: Array
    assessment: Assessment
    code_checks: list[Check]
    procedure_checks: list[Check]
    buckling: float
    """The utilisation by the analysis of stability."""
    search: Search | None = None
    lead: Lead | None = None
    faults: tuple[str, ...] = ()
    cures: tuple[str, ...] = ()

    @property
    def reasons(self) -> tuple[str, ...]:
        """Why no design passes, and what to change."""
        return self.faults + self.cures

    @property
    def checks(self) -> list[Check]:
        """Those that the design was sized by."""
        return self.procedure_checks or self.code_checks


def _by_procedure(fast_path: FastPath) -> bool:
    return fast_path.assessor.problem.design.procedure == "abdul-razzaq"


def detail(fast_path: FastPath, sizes: Array, with_stability: bool = True) -> Optimum:
    """One design, reinforced and checked."""
    own: list[Check] = []
    if _by_procedure(fast_path):
        sizing = abdul_razzaq.size_up(fast_path.assessor, sizes[None, :2])
        fast_path = replace(fast_path, assessor=fast_path.assessor.with_bars(abdul_razzaq.own_bars(sizing)))
        sizes, own = np.append(sizing.sizes[0], sizes[4:]), abdul_razzaq.own_checks(sizing)
    checked = fast_path.check(sizes, with_stability)
    return Optimum(fast_path, sizes, checked.assessment, checked.checks, own, checked.buckling)


def free_keys(fast_path: FastPath) -> list[str]:
    """The dimensions that a search would vary."""
    ranges = fast_path.assessor.problem.structure.ranges
    return [key for key in ranges if not (_by_procedure(fast_path) and key.startswith("ring"))]


def only_sizes(structure: ShellStructure) -> Array:
    return Grid.of(structure).sizes(np.zeros((1, len(DIMENSIONS)), np.int64))[0]


def given_design(fast_path: FastPath) -> Optimum:
    """The one design of a problem that has no ranges, reinforced and checked."""
    if keys := free_keys(fast_path):
        raise InputError(f"structure.{keys[0]} is a range, and analyse needs one value. Give one, or use optimise.")
    return detail(fast_path, only_sizes(fast_path.assessor.problem.structure))


def _neighbours(space: Space, best: Array, priced: Callable[[Array], tuple[Array, Array]]) -> list[Neighbour]:
    grid, labels, points = space.grid, [], []
    for axis, key in grid.keys.items():
        count = grid.shape[axis]
        indices = best[axis] + max(count // 30, 1) * np.arange(-NEIGHBOURS, NEIGHBOURS + 1)
        for index in indices[(indices >= 0) & (indices < count) & (count > 1)]:
            labels.append((key, grid.values[axis][index]))
            points.append(np.where(np.arange(len(best)) == axis, index, best))
    if not points:
        return []
    return [
        Neighbour(
            variable=key,
            value=value / unit_of(key)[1],
            unit=unit_of(key)[0],
            objective=cost if used <= PASS_LIMIT else None,
        )
        for (key, value), cost, used in zip(labels, *priced(np.array(points)), strict=True)
    ]


class _Outcome(NamedTuple):
    optimum: Optimum
    space: Space
    point: Array
    proved: bool


def _search(fast_path: FastPath, space: Space, method: str) -> _Outcome:
    proved = METHODS[method](space)
    nearest = nearest_point(space) if space.best is None else space.best
    point = nearest if space.best is None else space.best
    return _Outcome(detail(fast_path, space.grid.sizes(point[None])[0]), space, point, proved)


def _calibrated_search(fast_path: FastPath, method: str, progress: Progress, lead: Lead | None) -> _Outcome:
    """Where buckling bears on the optimum, search again with its prediction scaled to the analysis of the last one."""
    outcomes, calibration = list[_Outcome](), lead.calibration if lead else HOPEFUL
    known = None
    for attempt in range(CALIBRATIONS):
        space = CodeSpace(fast_path, progress, calibration)
        known = space.known = known or space.known
        space.start = outcomes[-1].point if outcomes else lead.point if lead else None
        outcome = _search(fast_path, space, method)
        outcomes.append(outcome._replace(optimum=replace(outcome.optimum, lead=Lead(outcome.point, calibration))))
        analysed, predicted = outcome.optimum.buckling, space.predicted_buckling(outcome.optimum.assessment)[0]
        seen = any((outcome.point == earlier.point).all() for earlier in outcomes[:-1])
        settled = analysed <= PASS_LIMIT and (predicted < 0.8 or analysed > 0.97 * predicted)
        if settled or seen or not (free_keys(fast_path) and analysed and predicted):
            break
        calibration *= analysed / predicted * (1 + 0.01 * attempt * (analysed > PASS_LIMIT))
    passing = [outcome for outcome in outcomes if not failing(outcome.optimum.checks)]
    return min(passing, key=lambda outcome: outcome.optimum.assessment.cost[0], default=outcomes[-1])


def find_optimum(fast_path: FastPath, method: str, progress: Progress = silent, lead: Lead | None = None) -> Optimum:
    structure = fast_path.assessor.problem.structure
    if _by_procedure(fast_path):
        optimum, space, point, proved = _search(
            fast_path, abdul_razzaq.ProcedureSpace(fast_path.assessor, progress), method
        )
    else:
        optimum, space, point, proved = _calibrated_search(fast_path, method, progress, lead)
    search = Search(method=method, evaluations=space.evaluations, history=space.history)
    if blocking := failing(optimum.checks):
        faults, cures = advice(
            structure, optimum.sizes, blocking, lambda sizes, stable: detail(fast_path, sizes, stable).checks
        )
        return replace(
            optimum, search=search if free_keys(fast_path) else None, faults=tuple(faults), cures=tuple(cures)
        )
    if not free_keys(fast_path):
        return optimum
    search.proved_optimal = proved and space.best is not None
    search.lower_bound = (
        space.cost if search.proved_optimal else min(space.least_cost, float(optimum.assessment.cost[0]))
    )
    search.neighbours = _neighbours(space, point, space.evaluate_closely)
    return replace(optimum, search=search)
