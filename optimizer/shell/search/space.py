"""A grid of designs under search: what each costs at the least, which have been tried, and the best so far."""

import heapq
from abc import ABC, abstractmethod

import numpy as np

from domemodel.arrays import Array
from domemodel.progress import Progress, silent
from domemodel.utilisation import PASS_LIMIT
from optimizer.shell.search.grid import PLAIN_AXES, SHELL_AXES, Grid


def _keys(points: Array) -> list[tuple[int, ...]]:
    return list(map(tuple, points.tolist()))


class Space(ABC):
    """A search method sees a problem through this alone."""

    batch = 512
    effort = 1.0
    """The work of one design, where that of loads that are the same all round is 1."""

    def __init__(self, grid: Grid, shell_bound: Array, ring_bound: Array, progress: Progress = silent) -> None:
        """A point costs no less than the sum of its two bounds, each over two of the axes of a plain shell."""
        self.grid, self.progress = grid, progress
        self.shell_bound, self.ring_bound = shell_bound * (1 - 1e-12), ring_bound * (1 - 1e-12)
        self.best: Array | None = None
        self.cost = np.inf
        self.evaluations = 0
        self.history: list[tuple[int, float]] = []
        self.start: Array | None = None
        """The optimum of a like problem, near which a search may begin."""
        self.is_rough = False
        """While it is, `best` is the best by `evaluate` alone. `settle` ends that."""
        self._costs: dict[tuple[int, ...], float] = {}
        self._tried: set[tuple[int, ...]] = set()
        self._passed: list[tuple[float, tuple[int, ...]]] = []

    @abstractmethod
    def evaluate(self, points: Array, thorough: bool) -> tuple[Array, Array]:
        """Cost and utilisation. Unless `thorough`, a utilisation above 1 tells only that the design fails."""

    def evaluate_closely(self, points: Array) -> tuple[Array, Array]:
        """As the result will, where a search works more roughly. Neither cost nor utilisation is then lower."""
        return self.evaluate(points, thorough=False)

    @property
    def least_cost(self) -> float:
        """No design costs less."""
        return float(self.shell_bound.min() + self.ring_bound.min())

    def added_cost(self, points: Array) -> Array:
        """The least that the other parts cost. Infinite where the parts do not suit one another."""
        return np.zeros(len(points))

    def bound(self, points: Array) -> Array:
        least = self.shell_bound[points[:, 0], points[:, 1]] + self.ring_bound[points[:, 2], points[:, 3]]
        return least + self.added_cost(points)

    def balanced(self, points: Array, like: Array | None = None) -> Array:
        """The points with a prestress that takes as much of their thrust as it does in `like`, or else about all."""
        return points

    def open_points(self, points: Array) -> Array:
        """Those not yet tried that could be the cheapest."""
        bound = self.bound(points)
        points = points[(bound <= self.cost) & np.isfinite(bound)]
        return points[[point not in self._tried for point in _keys(points)]]

    def explore(self, points: Array) -> bool:
        """Try the points that could be the cheapest, shell by shell from the cheapest. True if one was."""
        before, points = self.cost, self.open_points(points)
        points = points[np.lexsort((*points[:, SHELL_AXES[::-1]].T, self.shell_bound[points[:, 0], points[:, 1]]))]
        size = self.batch if self.best is not None else min(64, self.batch)
        while len(points):
            self.visit(points[:size])
            points, size = points[size:], min(2 * size, self.batch)
            points = points[self.bound(points) <= self.cost]
        return self.cost < before

    def visit(self, points: Array, thorough: bool = False) -> tuple[Array, Array]:
        """Evaluate the points, and keep the best. Of equal costs the earlier point is kept."""
        parts = [self.evaluate(points[at : at + self.batch], thorough) for at in range(0, len(points), self.batch)]
        cost, used = (np.concatenate(part) for part in zip(*parts, strict=True))
        self.evaluations += len(points)
        self._tried.update(_keys(points))
        passing = used <= PASS_LIMIT
        for entry in zip(cost[passing].tolist(), _keys(points[passing]), strict=True):
            heapq.heappush(self._passed, entry)
            self._costs[entry[1]] = entry[0]
        self._keep_best(points, cost, used)
        self.progress(f"Searching: design {self.evaluations:,}", self.evaluations / (self.evaluations + 2000))
        return cost, used

    def _keep_best(self, points: Array, cost: Array, used: Array) -> None:
        for index in np.argsort(np.where(used <= PASS_LIMIT, cost, np.inf), kind="stable"):
            if not (used[index] <= PASS_LIMIT and cost[index] <= self.cost * (1 + 1e-12)):
                break
            if self.best is not None and (points[index] == self.best).all():
                continue
            (settled,), (finally_used,) = (
                (cost[[index]], used[[index]]) if self.is_rough else self.evaluate_closely(points[[index]])
            )
            tied = self.best is not None and settled == self.cost and tuple(points[index]) < tuple(self.best)
            if finally_used <= PASS_LIMIT and (settled < self.cost or tied):
                self.best, self.cost = points[index], settled
                self.history += [] if self.is_rough else [(self.evaluations, float(settled))]

    def settle(self, most: int) -> None:
        """Find the best again by `evaluate_closely`, among so many of the cheapest points, or more if none passes."""
        ranked = sorted(self._costs, key=self._costs.__getitem__)
        self.best, self.cost, self.is_rough = None, np.inf, False
        for first in range(0, len(ranked), most):
            points = ranked[first : first + most]
            self._keep_best(np.array(points), np.array([self._costs[point] for point in points]), np.zeros(len(points)))
            if self.best is not None:
                return

    def take_cheapest(self, count: int) -> Array:
        """The cheapest passing points that have not been taken before."""
        points = [heapq.heappop(self._passed)[1] for _ in range(min(count, len(self._passed)))]
        return np.array(points, np.int64).reshape(-1, len(self.grid.shape))

    def rivals(self, most: int) -> Array | None:
        """Every open point of the grid, or None if there are more than `most`."""
        order = np.argsort(self.ring_bound, axis=None, kind="stable")
        rings = self.ring_bound.ravel()[order]
        shells = np.flatnonzero(np.isfinite(self.shell_bound) & (self.shell_bound + rings[0] <= self.cost))
        counts = np.searchsorted(rings, self.cost - self.shell_bound.ravel()[shells], side="right")
        if counts.sum() > 20 * most + len(self._tried):
            return None
        ranks = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
        shape = self.grid.shape
        points = np.stack([*divmod(np.repeat(shells, counts), shape[1]), *divmod(order[ranks], shape[3])], axis=1)
        points = self.open_points(np.pad(points, ((0, 0), (0, len(shape) - PLAIN_AXES))))
        return points if len(points) <= most else None
