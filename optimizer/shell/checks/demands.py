"""From an envelope's rows to the sets of forces on a section, compiled."""

from typing import NamedTuple

from designcodes.concrete.rules import KERNEL_SOURCES, MERIDIONAL, Demand
from domemodel.arrays import Array
from domemodel.compiling import compiler
from optimizer.shell.checks.envelope import M_PHI, N_PHI, N_THETA, QUASI_PERMANENT, SHEAR, TWIST, ULTIMATE, Envelope, Q

compiled = compiler(
    *KERNEL_SOURCES,
    "optimizer/shell/checks/demands.py",
    "optimizer/shell/checks/*_bars.py",
    "optimizer/shell/checks/envelope.py",
)


class BeamDemands(NamedTuple):
    """How many rows of a ring's or a curb's demands are filled, and its worst torque."""

    ultimate: int
    service: int
    torque: float
    torque_combination: int


@compiled(inline=True)
def _add_corners(
    demands: Array,
    count: int,
    N: tuple[float, float],
    M: tuple[float, float],
    V: float,
    station: int,
    envelope: Envelope,
    row: int,
) -> int:
    """A `Demand` for each pairing of the bounds on force and moment. Returns the new count."""
    for i in range(1 + (N[1] > N[0])):
        for j in range(1 + (M[1] > M[0])):
            demands[count, 0], demands[count, 1], demands[count, 2] = N[i], M[j], V
            demands[count, 3], demands[count, 4] = station, envelope.numbers[row]
            demands[count, 5] = envelope.limit_states[row] == QUASI_PERMANENT
            count += 1
    return count


@compiled(inline=True)
def _size(envelope: Envelope, design: int, row: int, field: int, station: int) -> float:
    return max(-envelope.low[design, row, field, station], envelope.high[design, row, field, station])


@compiled
def shell_demands(
    envelope: Envelope,
    design: int,
    direction: int,
    station: int,
    ultimate: Array,
    service: Array,
    counts: tuple[int, int],
) -> tuple[int, int]:
    """Add those of one station after the rows that `counts` says are filled. Returns the new counts.

    In-plane shear and twisting moment add their size to the force and the moment in both senses (Wood and Armer).
    """
    low, high, (ultimates, services) = envelope.low, envelope.high, counts
    force, moment = N_PHI + direction, M_PHI + direction
    for row in range(len(envelope.numbers)):
        if envelope.active[design, row]:
            shear, twist = _size(envelope, design, row, SHEAR, station), _size(envelope, design, row, TWIST, station)
            N = low[design, row, force, station] - shear, high[design, row, force, station] + shear
            M = low[design, row, moment, station] - twist, high[design, row, moment, station] + twist
            if envelope.limit_states[row] == ULTIMATE:
                V = _size(envelope, design, row, Q, station) * (direction == MERIDIONAL)
                ultimates = _add_corners(ultimate, ultimates, N, M, V, station, envelope, row)
            else:
                services = _add_corners(service, services, N, M, 0.0, station, envelope, row)
    return ultimates, services


@compiled
def worst_strut(envelope: Envelope, design: int, first: int, last: int, thickness: Array) -> tuple[float, Demand]:
    """The greatest compression across cracks in a zone (EN 1992-1-1, Annex F), with its force as N and shear as V.

    Concrete that is compressed both ways, and more than it is sheared, has no cracks. Its shear alone counts.
    """
    worst, where = 0.0, Demand(0.0, 0.0, 0.0, -1.0, -1.0, 0.0)
    for row in range(len(envelope.numbers)):
        if envelope.active[design, row] and envelope.limit_states[row] == ULTIMATE:
            for station in range(first, last + 1):
                force = shear = _size(envelope, design, row, SHEAR, station)
                for along, across in ((N_PHI, N_THETA), (N_THETA, N_PHI)):
                    compression = -envelope.low[design, row, along, station]
                    if -compression * envelope.high[design, row, across, station] < shear**2:
                        force = max(force, compression)
                stress = (force + shear**2 / force) / thickness[station] if force else 0.0
                if stress > worst:
                    worst, where = stress, Demand(force, 0.0, shear, float(station), float(envelope.numbers[row]), 0.0)
    return worst, where


@compiled
def beam_demands(
    envelope: Envelope, design: int, first: int, across: float, down: float, ultimate: Array, service: Array
) -> BeamDemands:
    """Of a ring or a curb, whose force, moment, moment in plan and torque follow one another in `EDGE` from `first`.

    Bending in plan and torsion enter as the tension that loads the most stretched bars as much. `across` and `down` are
    the distances between the outermost bars.
    """
    ultimates, services, torque, combination = 0, 0, 0.0, -1
    for row in range(len(envelope.numbers)):
        if envelope.active[design, row]:
            low, high = envelope.edge_low[design, row, first:], envelope.edge_high[design, row, first:]
            extra, twist, M = 6 * max(-low[2], high[2]) / across, max(-low[3], high[3]), (low[1], high[1])
            if envelope.limit_states[row] == ULTIMATE:
                N = (low[0] - extra, high[0] + extra + twist * (across + down) / (across * down))
                ultimates = _add_corners(ultimate, ultimates, N, M, 0.0, -1, envelope, row)
                torque, combination = (twist, envelope.numbers[row]) if twist > torque else (torque, combination)
            else:
                services = _add_corners(service, services, (low[0] - extra, high[0] + extra), M, 0.0, -1, envelope, row)
    return BeamDemands(ultimates, services, torque, combination)
