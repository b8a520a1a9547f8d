"""The lightest continuous areas that keep each of the lowest frequencies above its limit.

A limit on the third frequency holds for every higher one too. All of the lowest dozen are therefore constrained: where
two modes meet, the named one alone has no gradient, but the pair of constraints has.
"""

import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize, nnls

from domemodel.arrays import Array

_ROUGH_STEPS, _MOVE = 6, 0.7
"""The steps by the optimality criterion that start a descent, and how far the first may change ln(area)."""
_MOST_STEPS = 60
_MOST_SWAPS = 3
_MARGIN = 1e-8
"""In ln ω². It keeps the rounding of another solver from failing a limit that is just met."""


class Spectrum(NamedTuple):
    """The constrained modes of one design, the lowest first."""

    levels: Array
    """ln ω²."""
    slopes: Array
    """(modes, groups): of the levels against ln(area)."""
    shapes: Array
    """(modes, freedoms)."""


def lightest_areas(
    analyse: Callable[[Array], Spectrum], limits: Array, lengths: Array, least: Array, most: Array
) -> Array:
    """`limits` has the least level of each mode, and `lengths` each group's total.

    Where no areas meet the limits, those that come nearest are returned.
    """
    tried, low, high = _Trials(analyse, limits, lengths), np.log(least), np.log(most)
    _descend(tried, _rough_descent(tried, (low + high) / 2, low, high), low, high)
    if tried.shortfall > 0:
        _come_nearest(tried, low, high)
    optimum = np.log(tried.best)
    for shapes in _dearest_modes(tried, optimum, low, high)[:_MOST_SWAPS]:
        start = _rough_descent(tried, optimum, low, high, shapes)
        if lengths @ np.exp(start) < 0.995 * lengths @ tried.best or tried.shortfall > 0:
            _descend(tried, start, low, high)
    return np.clip(tried.best, least, most)


class _Trials:
    """Analyses each design once, and keeps the best: the lightest that passes, or else the nearest to passing."""

    def __init__(self, analyse: Callable[[Array], Spectrum], limits: Array, lengths: Array) -> None:
        self._analyse, self.limits, self.lengths = analyse, limits, lengths
        self._known: dict[bytes, Spectrum] = {}
        """The last design, and the best."""
        self._best_key = b""
        self.best, self.shortfall, self._volume = lengths, np.inf, np.inf

    def spectrum(self, logs: Array) -> Spectrum:
        if (key := logs.round(13).tobytes()) not in self._known:
            spectrum = self._analyse(areas := np.exp(logs))
            shortfall = max(_MARGIN / 2 - float((spectrum.levels - self.limits).min()), 0.0)
            if (shortfall, volume := float(self.lengths @ areas)) < (self.shortfall, self._volume):
                self.best, self.shortfall, self._volume, self._best_key = areas, shortfall, volume, key
            self._known = {kept: known for kept, known in self._known.items() if kept == self._best_key}
            self._known[key] = spectrum
        return self._known[key]

    def at(self, logs: Array) -> tuple[Array, Array]:
        """The margin of each mode over its limit, and its slopes."""
        spectrum = self.spectrum(logs)
        return spectrum.levels - self.limits, spectrum.slopes


def _dearest_modes(tried: _Trials, logs: Array, low: Array, high: Array) -> list[Array]:
    """The shapes of each frequency that a higher limit holds up, in the order of the mass that this costs.

    Which modes lie below a higher limit is a choice that no gradient can undo. Each choice has an optimum of its own.
    """
    levels, slopes, shapes = tried.spectrum(logs)
    held = np.flatnonzero((tried.limits > tried.limits[0]) & (levels - tried.limits < 1e-3))
    movable = (logs > low + 1e-6) & (logs < high - 1e-6)
    if not (len(held) and movable.any()):
        return []
    prices = nnls(slopes[held][:, movable].T, (tried.lengths * np.exp(logs))[movable])[0]
    twins = np.abs(slopes[held, None] - slopes[held]).max(axis=2) < 1e-4
    costs = {tuple(held[same]): prices[same].sum() for same in twins}
    return [shapes[list(modes)] for modes in sorted(costs, key=lambda modes: -costs[modes]) if costs[modes] > 0]


def _rough_descent(tried: _Trials, logs: Array, low: Array, high: Array, lowest: Array | None = None) -> Array:
    """A few steps toward the optimum. The modes most like the shapes in `lowest` are given the lowest limits."""
    for step in range(_ROUGH_STEPS):
        (levels, slopes, shapes), move = tried.spectrum(logs), _MOVE * 0.85**step
        order = np.arange(len(levels))
        if lowest is not None:
            likeness = ((shapes @ lowest.T) ** 2).sum(axis=1) / (shapes**2).sum(axis=1)
            order = np.argsort(likeness < np.sort(likeness)[-len(lowest)], kind="stable")
        bounds = np.maximum(low, logs - move), np.minimum(high, logs + move)
        logs = _rough_step(levels[order] - tried.limits, slopes[order], tried.lengths, logs, *bounds)
    return logs


def _rough_step(margins: Array, slopes: Array, lengths: Array, logs: Array, low: Array, high: Array) -> Array:
    """The optimum of the convex approximation of Fleury and Braibant (1986), found through its dual.

    An area that raises a frequency counts by its reciprocal, and one that lowers it counts as it is.
    """
    gains, losses = np.maximum(slopes, 0), np.maximum(-slopes, 0)
    masses = lengths * np.exp(logs) / (lengths @ np.exp(logs))

    def ratios(prices: Array) -> Array:
        return np.clip(np.sqrt((prices @ gains) / (masses + prices @ losses)), np.exp(low - logs), np.exp(high - logs))

    def negative_dual(prices: Array) -> tuple[float, Array]:
        ratio = ratios(prices)
        shortfalls = gains @ (1 / ratio - 1) + losses @ (ratio - 1) - margins
        return -float(masses @ ratio + prices @ shortfalls), -shortfalls

    start, bounds = np.full(len(margins), 0.1), [(0, 30)] * len(margins)
    prices = minimize(negative_dual, start, jac=True, method="SLSQP", bounds=bounds, options={"ftol": 1e-4}).x
    return logs + np.log(ratios(prices))


def _descend(tried: _Trials, logs: Array, low: Array, high: Array) -> None:
    """Sequential quadratic programming, on variables scaled to make its first guess of the curvature good."""
    volumes = tried.lengths * np.exp(logs)
    scale, weights = np.sqrt(2 * volumes / volumes.sum()), tried.lengths / volumes.sum()
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        scaled = minimize(
            lambda x: (weights @ np.exp(x / scale), weights * np.exp(x / scale) / scale),
            logs * scale,
            jac=True,
            method="SLSQP",
            bounds=list(zip(low * scale, high * scale, strict=True)),
            constraints={
                "type": "ineq",
                "fun": lambda x: tried.at(x / scale)[0] - _MARGIN,
                "jac": lambda x: tried.at(x / scale)[1] / scale,
            },
            options={"maxiter": _MOST_STEPS, "ftol": 3e-7},
        ).x
    logs = np.clip(scaled / scale, low, high)
    # The last point may miss a limit by a hair. Newton's steps, of the least size, bring it back.
    for _ in range(4):
        margins, slopes = tried.at(logs)
        if not -0.02 < margins.min() < _MARGIN / 2:
            return
        near, movable = margins < 1e-4, (logs > low + 1e-9) & (logs < high - 1e-9)
        wanted = np.maximum(3 * _MARGIN - 1.1 * margins[near], 0)
        logs = np.clip(logs + np.linalg.lstsq(slopes[near] * movable / scale, wanted, 1e-6)[0] / scale, low, high)


def _come_nearest(tried: _Trials, low: Array, high: Array) -> None:
    """Raises the lowest margin, whatever the mass. If that passes after all, the descent starts again from there."""
    start = np.clip(np.log(tried.best), low, high)
    last = np.eye(len(start) + 1)[-1]
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        minimize(
            lambda x: (-x[-1], -last),
            np.append(start, -tried.shortfall),
            jac=True,
            method="SLSQP",
            bounds=[*zip(low, high, strict=True), (None, 1e-3)],
            constraints={
                "type": "ineq",
                "fun": lambda x: tried.at(x[:-1])[0] - x[-1],
                "jac": lambda x: np.pad(tried.at(x[:-1])[1], ((0, 0), (0, 1)), constant_values=-1),
            },
            options={"maxiter": _MOST_STEPS, "ftol": 1e-5},
        )
    if not tried.shortfall:
        _descend(tried, np.clip(np.log(tried.best), low, high), low, high)
