"""Follows a structure's load path to its first critical point, by Newton's method under displacement control.

A load factor counts as carried only at a state that is in equilibrium, has a positive definite tangent stiffness, and
was reached from such a state without a jump. So a failure to converge can only lower the answer.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Generic, Literal, Protocol, TypeVar

import numpy as np

from domemodel.arrays import Array

Ending = Literal["limit point", "bifurcation", "no convergence", "stable"]
"""Why a path ends. "stable" means that it reached the factor at which it was to stop."""
PRECISION = 1e-3
"""The last stable factor lies within this fraction below the critical one."""
_TOLERANCE, _LANDING_TOLERANCE = 2e-5, 1e-7
"""The last correction over the whole movement: at any point, and at one whose forces are reported."""
_MOST_STEPS, _MOST_ITERATIONS = 600, 14


@dataclass(frozen=True, eq=False)
class State:
    """A structure at some displacements and load factor, in equilibrium or not."""

    factor: float
    unknowns: Array
    correction: Array
    """Newton's step toward equilibrium at this factor."""
    rate: Array
    """The change of the unknowns for one more unit of the factor."""
    stable: bool
    exhausted: bool
    """Whether the material has passed its greatest strain."""
    solve: Callable[[Array], Array]
    """Applies the inverse of the tangent stiffness."""

    def softest_mode(self) -> Array:
        """The mode of the tangent stiffness whose eigenvalue is nearest to zero, by inverse iteration."""
        mode = np.random.default_rng(0).standard_normal(len(self.unknowns))
        for _ in range(8):
            mode = self.solve(mode / np.linalg.norm(mode))
        return mode if mode @ self.rate >= 0 else -mode


S = TypeVar("S", bound=State)


class Structure(Protocol[S]):
    longest_step: float
    """The most that any entry of `gauge` may change in one step."""
    shortest_snap: float
    """A step of less than this is too short to pass over a snap-through."""

    def move(self, state: S, change: Array, factor: float, settled: S) -> S:
        """The state `change` away from `state`. The material remembers the last state in equilibrium, `settled`."""

    def gauge(self, change: Array) -> Array:
        """A linear measure of a movement, free of units: the rotations and strains of the structure's parts."""


@dataclass
class Trace(Generic[S]):
    last: S
    """The last stable state."""
    ending: Ending = "no convergence"
    exhausted: bool = False
    """Whether the material's greatest strain ended the path, which is then called a limit point."""
    factors: list[float] = field(default_factory=list)
    unknowns: list[Array] = field(default_factory=list)
    critical: int = 0
    """The index of `last` among the points."""
    landed: dict[float, S] = field(default_factory=dict)
    """The state at each factor that was asked for and reached."""

    def add(self, state: S) -> None:
        self.factors.append(state.factor)
        self.unknowns.append(state.unknowns)


@dataclass(frozen=True)
class _Step(Generic[S]):
    state: S | None
    """None if no equilibrium was found nearby."""
    gives_way: bool = False
    """Whether it is unstable or exhausted there, or the load has turned. Without a state: whether Newton's method went
    to and fro between stable and unstable ones, as it does where yielding makes a sharp peak."""
    turned: bool = False
    """Whether the load runs the other way than at the start of the step."""
    smooth: bool = False
    """Whether the path is straight enough along the step that it can hide no snap-through."""
    iterations: int = 0


def _largest(values: Array) -> float:
    return float(np.abs(values).max(initial=0.0))


def _step(structure: Structure[S], start: S, gain: float, land_on: float | None = None) -> _Step[S]:
    """Predicts along the tangent for this gain of the factor, and corrects.

    The parts that move most are held at their predicted movement, or else the factor is held at `land_on`.
    """
    predicted = gain * structure.gauge(start.rate)
    size, so_far = _largest(predicted), _largest(structure.gauge(start.unknowns))
    weights = (predicted / (size or 1.0)) ** 3
    tolerance = _TOLERANCE if land_on is None else _LANDING_TOLERANCE

    def correcting(state: S) -> tuple[float, Array, float]:
        """The change of the factor and of the unknowns, and how fast the held parts move with the factor."""
        along = float(weights @ structure.gauge(state.rate))
        extra = -float(weights @ structure.gauge(state.correction)) / along if land_on is None and along else 0.0
        return extra, state.correction + extra * state.rate, along

    extra, change, initial = correcting(start)
    state, change, factor = start, change + gain * start.rate, land_on or start.factor + extra + gain
    strayed, errors, was_unstable = 0 * predicted, [math.inf] * 4, False
    for iteration in range(1, _MOST_ITERATIONS + 1):
        try:
            state = structure.move(state, change, factor, start)
        except ArithmeticError:
            return _Step(None)
        extra, change, along = correcting(state)
        correction = structure.gauge(change)
        strayed, factor, error = strayed + correction, factor + extra, _largest(correction)
        if error <= tolerance * (so_far + size) + 1e-14 and abs(extra) <= tolerance * abs(factor):
            turned, smooth = along * initial < 0, size <= structure.shortest_snap
            if not smooth and _largest(strayed) < 0.5 * size:
                # The slopes of the factor across the step and at its end, over its slope at the start.
                mean, end = (factor - start.factor) * initial / float(weights @ (predicted + strayed)), initial / along
                smooth = end < 3 and _rises_throughout(mean, end)
            return _Step(state, turned or state.exhausted or not state.stable, turned, smooth, iteration)
        was_unstable |= not state.stable
        if not _largest(strayed) < 2 * max(size, structure.shortest_snap) or error > 0.7 * max(errors[-4:-2]):
            break
        errors.append(error)
    return _Step(None, was_unstable and size <= 4 * structure.shortest_snap)


def _rises_throughout(mean: float, end: float) -> bool:
    """Whether the cubic with a slope of 1 at its start, `end` at its end and `mean` between keeps well above level."""
    x = np.linspace(0, 1, 21)
    slopes = (1 - x) * (1 - 3 * x) + 6 * mean * x * (1 - x) + end * x * (3 * x - 2)
    return bool(slopes.min() > 0.3 * min(1.0, end))


def trace(
    structure: Structure[S],
    start: S,
    stop: float,
    landings: Sequence[float] = (),
    beyond: int = 0,
    precision: float = PRECISION,
) -> Trace[S]:
    """The path from `start` to the first critical point or to the factor `stop`, with a point at each of `landings`.

    After a critical point, up to `beyond` more points are found. They show the path, and prove nothing.
    """
    path = Trace(start)
    path.add(start)
    if not start.stable:
        return path
    path.landed = {factor: start for factor in landings if factor == start.factor}
    targets = sorted({stop, *(factor for factor in landings if start.factor < factor < stop)})
    # `barrier` is the distance to the nearest point found unstable. It may lie on another branch, and be passed.
    size, barrier = structure.longest_step, math.inf
    for _ in range(_MOST_STEPS):
        here = path.last
        pace = max(_largest(structure.gauge(here.rate)), 1e-30)
        gain = min(size / pace, max(stop / 3, 0.3 * here.factor))
        lands = here.factor + 1.1 * gain >= targets[0]
        gain = targets[0] - here.factor if lands else gain
        step, size = _step(structure, here, gain, targets[0] if lands else None), gain * pace
        if not (step.state or step.gives_way or lands) and size <= 4 * structure.shortest_snap:
            # Where a material yields, the parts that moved most can turn back. The load itself may still rise.
            step = _step(structure, here, gain, here.factor + gain)
        rises = step.state and (lands or (1 - 2 * _TOLERANCE) * here.factor < step.state.factor < targets[0])
        if step.state and step.smooth and rises and not step.gives_way:
            path.last = step.state
            path.add(step.state)
            path.critical += 1
            if lands and targets[0] in landings:
                path.landed[targets[0]] = step.state
            if lands and targets.pop(0) == stop:
                path.ending = "stable"
                return path
            barrier = barrier - size if barrier > 1.05 * size else math.inf
            finest = 0.9 * precision * step.state.factor * _largest(structure.gauge(step.state.rate))
            growth = 2.0 if step.iterations <= 4 else 1.3 if step.iterations <= 7 else 0.8
            size = structure.longest_step if lands and barrier == math.inf else growth * size
            size = min(size, max(barrier / 2, min(finest, 1.1 * barrier)), structure.longest_step)
        elif step.gives_way and gain <= precision * here.factor:
            path.exhausted = bool(step.state and step.state.exhausted)
            path.ending = "bifurcation" if step.state and not (step.turned or path.exhausted) else "limit point"
            break
        elif gain <= 1e-3 * precision * here.factor or size < 1e-13:
            break
        else:
            barrier, size = size if step.gives_way else barrier, size / 2
    if not path.exhausted:
        _go_beyond(structure, path, beyond)
    return path


def _go_beyond(structure: Structure[S], path: Trace[S], points: int) -> None:
    state, direction = path.last, 1.0
    size = longest = min(0.1 * _largest(structure.gauge(state.unknowns)), structure.longest_step)
    for _ in range(2 * points):
        if len(path.factors) > path.critical + points or not size or state.exhausted or state.factor < 0:
            return
        step = _step(structure, state, direction * size / _largest(structure.gauge(state.rate)))
        if step.state:
            state, direction = step.state, -direction if step.turned else direction
            path.add(state)
        size = min(2 * size, longest) if step.state else size / 3
