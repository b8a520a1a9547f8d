"""The lightest continuous areas that keep each of the lowest frequencies above its limit.

A limit on the third frequency holds for every higher one too. All of the lowest dozen are therefore constrained: where
two modes meet, the named one alone has no gradient, but the pair of constraints has.
"""

import warnings
from collections.abc import Callable

import numpy as np
from scipy.optimize import minimize

from domemodel.arrays import Array

Analysis = Callable[[Array], tuple[Array, Array]]
"""From each group's area to ln(ω² / its limit) of each constrained mode, and the slopes of that against ln(area)."""

_ROUGH_STEPS, _MOVE = 6, 0.7
"""The first steps, by the optimality criterion, and how far each may change ln(area)."""
_MOST_STEPS = 80
_MARGIN = 1e-8
"""In ln ω². It keeps the rounding of another solver from failing a limit that is just met."""


def lightest_areas(analyse: Analysis, lengths: Array, least: Array, most: Array) -> Array:
    """`lengths` is each group's total. Where no areas meet the limits, those that come nearest are returned."""
    tried = _Trials(analyse, lengths)
    low, high = np.log(least), np.log(most)
    logs = (low + high) / 2
    for step in range(_ROUGH_STEPS):
        move = _MOVE * 0.85**step
        logs = _rough_step(*tried.at(logs), lengths, logs, np.maximum(low, logs - move), np.minimum(high, logs + move))
    _descend(tried, logs, low, high)
    if tried.shortfall > 0:
        _come_nearest(tried, low, high)
    return np.clip(tried.best, least, most)


class _Trials:
    """Analyses each design once, and keeps the best: the lightest that passes, or else the nearest to passing."""

    def __init__(self, analyse: Analysis, lengths: Array) -> None:
        self._analyse, self.lengths = analyse, lengths
        self._last: tuple[bytes, Array, Array] | None = None
        self.best, self.shortfall, self._volume = lengths, np.inf, np.inf

    def at(self, logs: Array) -> tuple[Array, Array]:
        if self._last is None or self._last[0] != logs.tobytes():
            margins, slopes = self._analyse(areas := np.exp(logs))
            self._last = logs.tobytes(), margins, slopes
            shortfall, volume = max(_MARGIN / 2 - float(margins.min()), 0.0), float(self.lengths @ areas)
            if (shortfall, volume) < (self.shortfall, self._volume):
                self.best, self.shortfall, self._volume = areas, shortfall, volume
        return self._last[1:]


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
    """Sequential quadratic programming, on variables so scaled that its first guess of the curvature is nearly right."""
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
