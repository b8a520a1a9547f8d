"""The cheapest design of a problem, or the nearest to passing and what to change."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from domemodel.arrays import Array
from domemodel.progress import Progress, silent
from domemodel.results import Check, Neighbour, Search
from domemodel.shell.structure import ShellStructure
from domemodel.utilisation import PASS_LIMIT
from optimizer.shell import abdul_razzaq
from optimizer.shell.assess import Assessment
from optimizer.shell.checks import design_checks, failing
from optimizer.shell.designs import CodeSpace, Designer
from optimizer.shell.grid import Grid
from optimizer.shell.relaxing import advice
from optimizer.shell.search import METHODS, nearest_point
from optimizer.shell.space import Space

NEIGHBOURS = 5
"""On each side of the optimum, along each axis."""


@dataclass(frozen=True)
class Optimum:
    designer: Designer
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


def _by_procedure(designer: Designer) -> bool:
    return designer.assessor.problem.design.procedure == "abdul-razzaq"


def detail(designer: Designer, sizes: Array) -> Optimum:
    """One design, reinforced and checked."""
    own: list[Check] = []
    if _by_procedure(designer):
        sizing = abdul_razzaq.size_up(designer.assessor, sizes[None, :2])
        designer = replace(designer, assessor=replace(designer.assessor, bars=abdul_razzaq.own_bars(sizing)))
        sizes, own = sizing.sizes[0], abdul_razzaq.own_checks(sizing)
    assessment = designer.assess(sizes)
    return Optimum(designer, sizes, assessment, design_checks(designer.assessor, assessment), own)


def free_keys(designer: Designer) -> list[str]:
    """The dimensions that a search would vary."""
    ranges = designer.assessor.problem.structure.ranges
    return [key for key in ranges if not (_by_procedure(designer) and key.startswith("ring"))]


def only_sizes(structure: ShellStructure) -> Array:
    return Grid.of(structure).sizes(np.zeros((1, 4), np.int64))[0]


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


def optimise(designer: Designer, method: str, progress: Progress = silent) -> Optimum:
    structure = designer.assessor.problem.structure
    space: Space
    space = (
        abdul_razzaq.ProcedureSpace(designer.assessor, progress)
        if _by_procedure(designer)
        else CodeSpace(designer, progress)
    )
    proved = METHODS[method](space)
    point = nearest_point(space) if space.best is None else space.best
    point = point if space.best is None else space.best
    found = detail(designer, space.grid.sizes(point[None])[0])
    search = Search(method=method, evaluations=space.evaluations, history=space.history)
    if blocking := failing(found.checks):
        faults, cures = advice(structure, found.sizes, blocking, lambda sizes: detail(designer, sizes).checks)
        return replace(found, search=search if free_keys(designer) else None, faults=tuple(faults), cures=tuple(cures))
    if not free_keys(designer):
        return found
    search.proved_optimal = proved
    search.lower_bound = space.cost if proved else float(space.shell_bound.min() + space.ring_bound.min())
    search.neighbours = _neighbours(space, point, space.evaluate_closely)
    return replace(found, search=search)
