"""Searches for the cheapest design on a grid. Each returns whether it has proved that none is cheaper."""

from collections.abc import Callable

import numpy as np

from domemodel.arrays import Array
from domemodel.utilisation import PASS_LIMIT
from optimizer.shell.search.grid import product
from optimizer.shell.search.space import Space

PROOF_BUDGET = 6000
"""The most designs that the default tries for the sake of a proof."""
WHOLE_GRID = 200_000
"""The largest grid on which `exhaustive` analyses even the designs that cannot be the cheapest."""


def _strides(space: Space, parts: int) -> Array:
    return np.maximum(np.array(space.grid.shape) // parts, 1)


def nearest_point(space: Space) -> Array:
    """Descend on the worst utilisation until a design passes. Returns the one that comes nearest."""
    points, strides = space.grid.spread((4, 3, 3, 3)), _strides(space, 4)
    seen: dict[tuple[int, ...], tuple[float, float]] = {}
    while True:
        if fresh := [point for point in points if tuple(point) not in seen]:
            cost, used = space.visit(np.array(fresh), thorough=True)
            seen |= {tuple(point): (round(u, 6), c) for point, u, c in zip(fresh, used, cost, strict=True)}
        nearest = np.array(min(seen, key=seen.__getitem__))
        if space.best is not None or (not fresh and (strides == 1).all()):
            return nearest
        strides = strides if fresh else (strides + 1) // 2
        points = space.grid.around(nearest, strides)
        points = points[(points != nearest).sum(axis=1) <= 2]


def _descend(space: Space, strides: Array) -> None:
    while space.best is not None:
        if not space.explore(space.grid.around(space.best, strides)):
            if (strides == 1).all():
                return
            strides = (strides + 1) // 2


def _first_guess(space: Space) -> None:
    space.explore(space.grid.spread((7, 6, 4, 5)))
    if space.best is None:
        nearest_point(space)
    _descend(space, _strides(space, 12))


def _finish(space: Space, budget: int) -> bool:
    rivals = space.rivals(budget)
    if rivals is not None:
        space.explore(rivals)
    return rivals is not None


def bounded(space: Space) -> bool:
    """Descend from a coarse grid, then try every design whose least possible cost is below the best.

    Where those are too many, try an even sample of them, and follow the valleys of the cost from the cheapest.
    """
    _first_guess(space)
    budget = int(PROOF_BUDGET / space.effort)
    if _finish(space, budget):
        return True
    space.explore(_sample(space, budget // 12))
    _follow_valleys(space, budget // 6)
    return _finish(space, budget)


def _follow_valleys(space: Space, patience: int) -> None:
    """Try the neighbours of the cheapest designs, until so many have brought no gain.

    Whole bars make the cost a sawtooth along the rise, so the moves reach far that way.
    """
    rises = np.array([-9, -3, -1, 0, 1, 3, 9]) * max(space.grid.shape[0] // 100, 1)
    moves = product([rises, *[np.arange(-1, 2)] * 3])
    moves = moves[(moves[:, 1] == 0) | (moves[:, 2:] == 0).all(axis=1)]
    gained = space.evaluations
    while space.evaluations - gained < patience and len(points := space.take_cheapest(6)):
        if space.explore(space.grid.reached(points, moves)):
            gained = space.evaluations


def _sample(space: Space, most: int) -> Array:
    """The open points of the finest even lattice that has at most so many."""
    points = np.empty((0, 4), np.int64)
    for parts in (6, 8, 11, 14, 18, 23):
        finer = space.open_points(space.grid.spread((parts,) * 4))
        if len(finer) > most:
            break
        points = finer
    return points


def exhaustive(space: Space) -> bool:
    """Every design in turn, as Assefa (2019) does. A large grid leaves out those that cannot be the cheapest."""
    shape, whole = space.grid.shape, space.grid.size <= WHOLE_GRID
    rings = product([np.zeros(1), np.zeros(1), np.arange(shape[2]), np.arange(shape[3])])
    order = np.argsort(space.shell_bound, axis=None, kind="stable")
    if not whole:
        _first_guess(space)
    group = max(4 * space.batch // len(rings), 1)
    for start in range(0, len(order), group):
        shells = np.zeros((len(order[start : start + group]), 1, 4), np.int64)
        shells[:, 0, 0], shells[:, 0, 1] = divmod(order[start : start + group], shape[1])
        if whole:
            space.visit((shells + rings).reshape(-1, 4))
        elif space.shell_bound.flat[order[start]] + space.ring_bound.min() <= space.cost:
            space.explore((shells + rings).reshape(-1, 4))
    return True


def nelder_mead(space: Space) -> bool:
    """The simplex method (Nelder and Mead 1965) on the cost with a penalty, begun afresh until it gains no more."""
    from scipy.optimize import minimize

    last = np.array(space.grid.shape) - 1
    free, known = last > 0, {}

    def penalised(shares: Array) -> float:
        point = np.zeros(4, np.int64)
        point[free] = np.round(shares * last[free])
        if tuple(point) not in known:
            (cost,), (used,) = space.visit(point[None], thorough=True)
            known[tuple(point)] = cost * (1 if used <= PASS_LIMIT else 1.05 + 3 * np.log(used))
        return known[tuple(point)]

    space.explore(space.grid.spread((3, 3, 3, 3)))
    start = nearest_point(space) if space.best is None else space.best
    for size in (0.3, 0.1, 0.04, 0.2, 0.02) if free.any() else ():
        centre = (start if space.best is None else space.best)[free] / last[free]
        steps = np.clip(size, 1 / last[free], 1) * np.where(centre > 0.5, -1, 1)
        simplex = np.clip(np.vstack([centre, centre + np.diag(steps)]), 0, 1)
        options = {"initial_simplex": simplex, "xatol": 0.5 / last.max(), "fatol": np.inf, "maxfev": 200}
        minimize(penalised, centre, method="Nelder-Mead", bounds=[(0, 1)] * len(centre), options=options)
    return not free.any()


METHODS: dict[str, Callable[[Space], bool]] = {"bounded": bounded, "exhaustive": exhaustive, "nelder-mead": nelder_mead}
"""The default comes first."""
