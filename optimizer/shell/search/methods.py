"""Searches for the cheapest design on a grid. Each returns whether it has proved that none is cheaper."""

from collections.abc import Callable

import numpy as np

from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.utilisation import PASS_LIMIT
from optimizer.shell.search.grid import MOST_VALUES, PLAIN_AXES, product
from optimizer.shell.search.space import Space

PROOF_BUDGET = 6000
"""The most designs that the default tries for the sake of a proof."""
WHOLE_GRID = 200_000
"""The largest grid on which `exhaustive` analyses even the designs that cannot be the cheapest."""


def _strides(space: Space, parts: int) -> Array:
    return np.maximum(np.array(space.grid.shape) // parts, 1)


def nearest_point(space: Space) -> Array:
    """Descend on the worst utilisation until a design passes. Returns the one that comes nearest."""
    grid, strides = space.grid, _strides(space, 4)
    points = grid.spread((4, 3, 3, 3)) if grid.is_plain else space.balanced(grid.scattered(100))
    seen: dict[tuple[int, ...], tuple[float, float]] = {}
    while True:
        if fresh := [point for point in points if tuple(point) not in seen]:
            cost, used = space.visit(np.array(fresh), thorough=True)
            seen |= {tuple(point): (round(u, 6), c) for point, u, c in zip(fresh, used, cost, strict=True)}
        nearest = np.array(min(seen, key=seen.__getitem__))
        if space.best is not None or (not fresh and (strides == 1).all()):
            return nearest
        strides = strides if fresh else (strides + 1) // 2
        points = space.balanced(grid.reached(nearest, strides * grid.moves(2 if grid.is_plain else 1)), nearest)


def _descend(space: Space, strides: Array) -> None:
    while space.best is not None:
        if not space.explore(space.grid.reached(space.best, strides * space.grid.moves(PLAIN_AXES))):
            if (strides == 1).all():
                return
            strides = (strides + 1) // 2


def _first_guess(space: Space) -> None:
    space.explore(space.grid.spread((7, 6, 4, 5)))
    if space.best is None:
        nearest_point(space)
    _descend(space, _strides(space, 12))


def _pattern_search(space: Space) -> None:
    """From the cheapest of a scatter, move one or two sizes at a time, by ever shorter strides.

    Two facts about the cost keep this short. The prestress that a design needs follows its thrust, so it moves with the
    other sizes. And only steel above the minimum is unknown before an analysis, so a move is tried only if what it adds
    for certain is less than a third of that steel's cost.
    """
    grid, space.is_rough = space.grid, True
    singles, pairs = grid.moves(1), grid.moves(2)
    if space.start is not None:
        space.explore(space.balanced(grid.reached(space.start, np.vstack([singles, 2 * singles])), space.start))
    divisions = (4, 8, 16, 40, MOST_VALUES)[0 if space.best is None else 2 :]
    if space.best is None:
        space.explore(space.balanced(grid.scattered(200)))
    if space.best is None:
        nearest_point(space)

    def improve(starts: Array, moves: Array) -> bool:
        assert space.best is not None
        points = np.unique(np.vstack([space.balanced(grid.reached(start, moves), start) for start in starts]), axis=0)
        certain = space.bound(space.best[None])[0]
        return space.explore(points[space.bound(points) < certain + (space.cost - certain) / 3])

    for parts in divisions if space.best is not None else ():
        strides = _strides(space, parts)
        while improve(np.array([space.best]), strides * singles) or improve(np.array([space.best]), strides * pairs):
            pass
    gained = space.evaluations
    while space.evaluations - gained < 300 / space.effort and len(starts := space.take_cheapest(6)):
        if improve(starts, np.vstack([singles, 3 * singles])):
            gained = space.evaluations
    space.settle(12)


def _finish(space: Space, budget: int) -> bool:
    rivals = space.rivals(budget)
    if rivals is not None:
        space.explore(rivals)
    return rivals is not None


def bounded(space: Space) -> bool:
    """Descend from a coarse grid, then try every design whose least possible cost is below the best.

    Where those are too many, try an even sample of them, and follow the valleys of the cost from the cheapest.
    A dome with more parts to size has a pattern search in place of both, unless its grid is small.
    """
    budget = int(PROOF_BUDGET / space.effort)
    if not space.grid.is_plain:
        if space.grid.size <= budget // 2:
            space.explore(product(list(map(np.arange, space.grid.shape))))
            return True
        _pattern_search(space)
        return False
    if space.start is not None:
        space.explore(space.grid.reached(space.start, _strides(space, 24) * space.grid.moves(2)))
        _descend(space, _strides(space, 24))
    is_afresh = space.best is None
    if is_afresh:
        _first_guess(space)
    if _finish(space, budget):
        return True
    if is_afresh:
        space.explore(_sample(space, budget // 12))
    _follow_valleys(space, budget // (6 if is_afresh else 12))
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
    points = np.empty((0, len(space.grid.shape)), np.int64)
    for parts in (6, 8, 11, 14, 18, 23):
        finer = space.open_points(space.grid.spread((parts,) * 4))
        if len(finer) > most:
            break
        points = finer
    return points


def exhaustive(space: Space) -> bool:
    """Every design in turn, as Assefa (2019) does. A large grid leaves out those that cannot be the cheapest."""
    shape, whole = space.grid.shape, space.grid.size <= WHOLE_GRID
    if not (whole or space.grid.is_plain):
        cure = 'Give coarser steps, or use the method "bounded".'
        raise InputError(
            f'The method "exhaustive" would try {space.grid.size:,} designs, and the most is {WHOLE_GRID:,}. {cure}'
        )
    rings = product([np.zeros(1), np.zeros(1), *map(np.arange, shape[2:])])
    order = np.argsort(space.shell_bound, axis=None, kind="stable")
    if not whole:
        _first_guess(space)
    group = max(4 * space.batch // len(rings), 1)
    for start in range(0, len(order), group):
        shells = np.zeros((len(order[start : start + group]), 1, len(shape)), np.int64)
        shells[:, 0, 0], shells[:, 0, 1] = divmod(order[start : start + group], shape[1])
        if whole:
            space.visit((shells + rings).reshape(-1, len(shape)))
        elif space.shell_bound.flat[order[start]] + space.ring_bound.min() <= space.cost:
            space.explore((shells + rings).reshape(-1, len(shape)))
    return True


def nelder_mead(space: Space) -> bool:
    """The simplex method (Nelder and Mead 1965) on the cost with a penalty, begun afresh until it gains no more."""
    from scipy.optimize import minimize

    last = np.array(space.grid.shape) - 1
    free, known = last > 0, {}

    def penalised(shares: Array) -> float:
        point = np.zeros(len(last), np.int64)
        point[free] = np.round(shares * last[free])
        if tuple(point) not in known:
            (cost,), (used,) = space.visit(point[None], thorough=True)
            known[tuple(point)] = cost * (1 if used <= PASS_LIMIT else 1.05 + 3 * np.log(used))
        return known[tuple(point)]

    space.explore(space.grid.spread((3, 3, 3, 3)) if space.grid.is_plain else space.balanced(space.grid.scattered(100)))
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
