"""Following a load path to its first critical point, by the arc-length method of Riks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from closedform.truss.factor import Singular
from closedform.truss.nonlinear import LoadedTruss, Point
from domemodel.arrays import Array

Kind = Literal["limit point", "bifurcation", "no convergence", "stable"]
PRECISION = 5e-4
"""Of a critical load factor, which is given from its stable side."""
_ROUGH_PRECISION = 0.03
_TURN = 0.025
"""The most that a member may turn in one step."""
_STRAY, _HARDENING = 0.35, 2.5
"""A step is too long to be trusted if it strays so much from its tangent, or if the stiffness grows so many times."""
_ON_PATH, _IN_BALANCE = 0.01, 2e-4
"""The largest last correction: over the step on the way, and over the whole movement at a load factor of 1."""
_AXIAL_DOUBT = 0.02
_MOST_STEPS = 400


@dataclass
class Path:
    last: Point
    """The last stable point."""
    factor: float = 0.0
    """The load factor there. On a "stable" path, the factor at which it was to stop."""
    kind: Kind = "no convergence"
    factors: list[float] = field(default_factory=list)
    states: list[Array] = field(default_factory=list)
    critical: int = 0
    """The index of the last stable point."""
    forces: dict[float, Array] = field(default_factory=dict)
    """The members' forces at each level that was asked for and reached."""


@dataclass(frozen=True, eq=False)
class _Station:
    """A point on the path, with its last correction applied."""

    point: Point
    state: Array
    factor: float
    compliance: float
    """How far the truss turns for one more unit of the load factor. A step's length is such a turn."""
    rising: float = 1.0
    """-1 where the load falls along the path."""
    doubt: float = 0.0
    """The size of the last correction, which bounds how far it may still be from the path."""


def _step(truss: LoadedTruss, start: _Station, length: float, level: float | None, exact: bool) -> _Station | None:
    """One step along the tangent and back to the path: at the load factor `level`, or else across the tangent."""
    rate, gain = start.point.rate, start.rising * length / start.compliance
    state, factor = start.state + gain * rate, start.factor + gain if level is None else level
    normal, strayed = rate * truss.metric, 0.0
    tolerance = _IN_BALANCE * truss.turn(state) if exact else _ON_PATH * length
    for _ in range(10):
        try:
            point = truss.linearised(state, factor)
        except Singular:
            return None
        along = float(normal @ point.rate)
        change = -float(normal @ point.correction) / along if level is None and along else 0.0
        correction = point.correction + change * point.rate if change else point.correction
        size = truss.turn(correction)
        # What was left of the last step's correction is no fault of this one.
        if not (strayed := strayed + size) < _STRAY * length + start.doubt + 1e-12:
            return None
        state, factor = state + correction, factor + change
        is_close = size <= tolerance and abs(change) <= 0.1 * abs(gain) + 0.1 * PRECISION * abs(factor)
        # In a very shallow truss a trifling strain is a great force, and the tangent rests on that force.
        if (
            is_close
            and truss.axial_size(correction) <= _AXIAL_DOUBT * truss.axial_size(state) + 1e-12 * truss.rigidities[0, 0]
        ):
            return _Station(point, state, factor, truss.turn(point.rate), start.rising * math.copysign(1, along), size)
    return None


def _skips_a_snap(start: _Station, end: _Station, length: float) -> bool:
    """Between two stable points, a path that dipped on the way gains less load than either tangent promises."""
    slack = 0.1 * PRECISION * start.factor + start.doubt / start.compliance
    gained_little = end.factor - start.factor + slack < 0.7 * length / max(start.compliance, end.compliance)
    return end.rising < 0 or gained_little or start.compliance > _HARDENING * end.compliance


def _next_length(start: _Station, end: _Station, length: float) -> float:
    """Near a limit point the square of the stiffness falls linearly with the load, which shows how far it is."""
    kept = (start.compliance / end.compliance) ** 2
    if kept >= 1 or end.factor <= start.factor:
        return 2 * length
    load_left = (end.factor - start.factor) * kept / (1 - kept)
    return min(2 * length, 1.8 * load_left * end.compliance)


def follow(
    truss: LoadedTruss,
    stop: float = math.inf,
    levels: Sequence[float] = (),
    *,
    roughly: bool = False,
    most_gain: float = math.inf,
    beyond: int = 0,
) -> Path:
    """To the first critical point, or to the load factor `stop`. The forces are kept at each of the rising `levels`:
    closely at 1, where members are checked, and otherwise within a percent of the last step.

    The tangent stiffness is watched at every point. Where it stops being positive, the load either turns back (a limit
    point) or does not (a bifurcation). Then `beyond` more steps are taken. No step adds more load than `most_gain`.
    With `roughly`, a critical point well below `stop` is found within 3% only, which halves the work.
    """
    origin = truss.unloaded
    here = _Station(origin, origin.state, 0.0, truss.turn(origin.rate))
    path, waiting = Path(origin, factors=[0.0], states=[origin.state]), [*levels]
    if not origin.is_stable:
        return path
    if not here.compliance:
        path.kind, path.factor, path.forces = "stable", stop, dict.fromkeys(levels, truss.member_forces(origin))
        return path
    # `ahead` is the way to the nearest point found unstable. It may prove to lie on another branch, and be passed.
    length, ahead = math.inf, 0.0
    for _ in range(_MOST_STEPS):
        if here.factor >= stop and not waiting:
            path.kind, path.factor = "stable", stop
            return path
        goal = waiting[0] if waiting else stop
        precision = _ROUGH_PRECISION if roughly and here.factor < 0.9 * stop else PRECISION
        length, to_goal = min(length, _TURN, most_gain * here.compliance), (goal - here.factor) * here.compliance
        arrives = to_goal <= length
        taken = to_goal if arrives else length
        end = _step(truss, here, taken, goal if arrives else None, arrives and goal == 1)
        overshoots = end is not None and bool(waiting) and end.factor > goal
        if end and end.point.is_stable and not overshoots and not _skips_a_snap(here, end, taken):
            if arrives and waiting:
                path.forces[waiting.pop(0)] = truss.member_forces(end.point)
            ahead -= taken
            length = min(_next_length(here, end, length), 0.55 * ahead if ahead > 0 else math.inf)
            # Steps that only shrink could come to rest short of the critical point.
            here, length = end, max(length, min(0.9 * precision * end.factor * end.compliance, taken))
            path.factors.append(end.factor)
            path.states.append(end.state)
            path.last, path.factor, path.critical = end.point, end.factor, len(path.factors) - 1
        elif end and not end.point.is_stable and taken <= precision * here.factor * here.compliance:
            path.kind = "limit point" if end.rising < 0 else "bifurcation"
            break
        elif taken <= 1e-7 * here.factor * here.compliance or taken < 1e-14:
            break
        else:
            ahead, length = taken if end and not end.point.is_stable else ahead, taken / 2
    _go_beyond(truss, here, path, beyond)
    return path


def rebalanced(truss: LoadedTruss, state: Array, factor: float) -> Point | None:
    """A stable point at this load factor, near the state of a similar truss. It shows nothing of the path to it."""
    for _ in range(4):
        try:
            point = truss.linearised(state, factor)
        except Singular:
            return None
        state, size = state + point.correction, truss.turn(point.correction) / (truss.turn(state) or 1.0)
        if not point.is_stable or not size < _STRAY:
            return None
        if size <= 10 * _IN_BALANCE:
            return point
    return None


def _go_beyond(truss: LoadedTruss, here: _Station, path: Path, steps: int) -> None:
    length = longest = min(0.1 * truss.turn(here.state), _TURN)
    for _ in range(3 * steps):
        if len(path.factors) > path.critical + steps or length <= 1e-6 * longest:
            return
        if end := _step(truss, here, length, None, True):
            here = end
            path.factors.append(end.factor)
            path.states.append(end.state)
        length = min(2 * length, longest) if end else length / 2
