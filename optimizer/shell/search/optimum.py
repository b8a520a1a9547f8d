"""The cheapest design of a problem, or the nearest to passing and what to change."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.progress import Progress, silent
from domemodel.results import Check, Neighbour, Search
from domemodel.shell.structure import ShellStructure
from domemodel.utilisation import PASS_LIMIT
from optimizer.shell.checks.assess import Assessment
from optimizer.shell.checks.fast_path import FastPath
from optimizer.shell.checks.wording import design_checks, failing
from optimizer.shell.search import abdul_razzaq
from optimizer.shell.search.code_space import CodeSpace
from optimizer.shell.search.grid import Grid
from optimizer.shell.search.methods import METHODS, nearest_point
from optimizer.shell.search.relaxing import advice
from optimizer.shell.search.space import Space

NEIGHBOURS = 5
"""On each side of the optimum, along each axis."""


@dataclass(frozen=True)
class Optimum:
    fast_path: FastPath
    """Where a procedure sets the bars, they are its only choice."""
    sizes: Array
    assessment: Assessment
    code_checks: list[Check]
    procedure_checks: list[Check]
    search: Search | None = None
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


def detail(fast_path: FastPath, sizes: Array) -> Optimum:
    """One design, reinforced and checked."""
    own: list[Check] = []
    if _by_procedure(fast_path):
        sizing = abdul_razzaq.size_up(fast_path.assessor, sizes[None, :2])
        fast_path = replace(fast_path, assessor=replace(fast_path.assessor, bars=abdul_razzaq.own_bars(sizing)))
        sizes, own = sizing.sizes[0], abdul_razzaq.own_checks(sizing)
    assessment = fast_path.assess(sizes)
    return Optimum(fast_path, sizes, assessment, design_checks(fast_path.assessor, assessment), own)


def free_keys(fast_path: FastPath) -> list[str]:
    """The dimensions that a search would vary."""
    ranges = fast_path.assessor.problem.structure.ranges
    return [key for key in ranges if not (_by_procedure(fast_path) and key.startswith("ring"))]


def only_sizes(structure: ShellStructure) -> Array:
    return Grid.of(structure).sizes(np.zeros((1, 4), np.int64))[0]


def given_design(fast_path: FastPath) -> Optimum:
    """The one design of a problem that has no ranges, reinforced and checked."""
    if keys := free_keys(fast_path):
        raise InputError(f"structure.{keys[0]} is a range, and analyse needs one value. Give one, or use optimise.")
    return detail(fast_path, only_sizes(fast_path.assessor.problem.structure))


def _neighbours(space: Space, best: Array, priced: Callable[[Array], tuple[Array, Array]]) -> list[Neighbour]:
    grid, labels, points = space.grid, [], []
    for axis, key in enumerate(grid.keys):
        count = grid.shape[axis]
        indices = best[axis] + max(count // 30, 1) * np.arange(-NEIGHBOURS, NEIGHBOURS + 1)
        for index in indices[(indices >= 0) & (indices < count) & (count > 1)]:
            labels.append((key, grid.values[axis][index]))
            points.append(np.where(np.arange(4) == axis, index, best))
    if not points:
        return []
    return [
        Neighbour(variable=key, value=value, unit="m", objective=cost if used <= PASS_LIMIT else None)
        for (key, value), cost, used in zip(labels, *priced(np.array(points)), strict=True)
    ]


def find_optimum(fast_path: FastPath, method: str, progress: Progress = silent) -> Optimum:
    structure = fast_path.assessor.problem.structure
    space: Space
    space = (
        abdul_razzaq.ProcedureSpace(fast_path.assessor, progress)
        if _by_procedure(fast_path)
        else CodeSpace(fast_path, progress)
    )
    proved = METHODS[method](space)
    point = nearest_point(space) if space.best is None else space.best
    point = point if space.best is None else space.best
    optimum = detail(fast_path, space.grid.sizes(point[None])[0])
    search = Search(method=method, evaluations=space.evaluations, history=space.history)
    if blocking := failing(optimum.checks):
        faults, cures = advice(structure, optimum.sizes, blocking, lambda sizes: detail(fast_path, sizes).checks)
        return replace(
            optimum, search=search if free_keys(fast_path) else None, faults=tuple(faults), cures=tuple(cures)
        )
    if not free_keys(fast_path):
        return optimum
    search.proved_optimal = proved
    search.lower_bound = space.cost if proved else float(space.shell_bound.min() + space.ring_bound.min())
    search.neighbours = _neighbours(space, point, space.evaluate_closely)
    return replace(optimum, search=search)
