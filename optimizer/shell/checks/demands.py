"""From the forces of the load cases to those of the combinations, compiled.

`low` and `high` bound each case around the dome, with the shape (states, cases, quantities[, stations]). The states are
the uncracked ring and, where it cracks, the cracked one. A case may face any way, so a combination takes every pairing
of the bounds on force and moment. Combinations are numbered on through the states.
"""

from typing import NamedTuple

import numpy as np

from designcodes.concrete.rules import KERNEL_SOURCES
from domemodel.arrays import Array
from domemodel.compiling import compiler
from domemodel.shell.forces import EDGE, FIELDS

compiled = compiler(
    *KERNEL_SOURCES,
    "optimizer/shell/checks/demands.py",
    "optimizer/shell/checks/*_bars.py",
    "domemodel/shell/forces.py",
    "domemodel/shell/zones.py",
)
ULTIMATE, CHARACTERISTIC, QUASI_PERMANENT = range(3)
_N, _M = FIELDS.index("N_phi"), FIELDS.index("M_phi")
_SHEAR, _TWIST, _Q = FIELDS.index("N_phi_theta"), FIELDS.index("M_phi_theta"), FIELDS.index("Q")
_U_R, _U_Z = FIELDS.index("u_r"), FIELDS.index("u_z")
_TENSION, _BENDING = EDGE.index("ring_force"), EDGE.index("ring_moment")
_PLAN, _TORSION = EDGE.index("ring_moment_plan"), EDGE.index("ring_torsion")


class Combinations(NamedTuple):
    factors: Array
    """(combinations, cases); none is negative."""
    limit_states: Array


@compiled(inline=True)
def _add_corners(
    demands: Array,
    count: int,
    N: tuple[float, float],
    M: tuple[float, float],
    V: float,
    station: int,
    combination: int,
    limit_state: int,
) -> int:
    for i in range(1 + (N[1] > N[0])):
        for j in range(1 + (M[1] > M[0])):
            demands[count, 0], demands[count, 1], demands[count, 2] = N[i], M[j], V
            demands[count, 3], demands[count, 4] = station, combination
            demands[count, 5] = limit_state == QUASI_PERMANENT
            count += 1
    return count


@compiled
def shell_demands(
    low: Array,
    high: Array,
    even: bool,
    combinations: Combinations,
    direction: int,
    first: int,
    last: int,
    ultimate: Array,
    service: Array,
) -> tuple[int, int, tuple[float, int, int]]:
    """Fill the rows of one zone, meridional (0) or hoop (1). Returns their counts, and the worst in-plane shear.

    In-plane shear and twisting moment add their size to the force and the moment in both senses (Wood and Armer).
    Loads that are `even` all round cause neither, and their two bounds are one.
    """
    factors, limit_states = combinations
    ultimates, services, strut = 0, 0, (0.0, -1, -1)
    for state in range(len(low)):
        for row in range(len(factors)):
            number, limit_state = state * len(factors) + row, limit_states[row]
            for at in range(last, first - 1, -1):
                N_low = N_high = M_low = M_high = shear = twist = V = 0.0
                for case in range(factors.shape[1]):
                    factor = factors[row, case]
                    if even:
                        N_low = N_high = N_low + factor * low[state, case, _N + direction, at]
                        M_low = M_high = M_low + factor * low[state, case, _M + direction, at]
                        V += factor * abs(low[state, case, _Q, at])
                    elif factor:
                        N_low += factor * low[state, case, _N + direction, at]
                        N_high += factor * high[state, case, _N + direction, at]
                        M_low += factor * low[state, case, _M + direction, at]
                        M_high += factor * high[state, case, _M + direction, at]
                        shear += factor * max(-low[state, case, _SHEAR, at], high[state, case, _SHEAR, at])
                        twist += factor * max(-low[state, case, _TWIST, at], high[state, case, _TWIST, at])
                        V += factor * max(-low[state, case, _Q, at], high[state, case, _Q, at])
                N, M = (N_low - shear, N_high + shear), (M_low - twist, M_high + twist)
                if limit_state == ULTIMATE:
                    ultimates = _add_corners(ultimate, ultimates, N, M, V * (1 - direction), at, number, limit_state)
                    strut = (shear, at, number) if shear > strut[0] else strut
                else:
                    services = _add_corners(service, services, N, M, 0.0, at, number, limit_state)
    return ultimates, services, strut


@compiled
def ring_demands(
    low: Array,
    high: Array,
    combinations: Combinations,
    width: float,
    depth: float,
    inset: float,
    ultimate: Array,
    service: Array,
) -> tuple[int, int, tuple[float, int], float]:
    """Fill the ring's rows. Returns their counts, the worst torque, and the largest uncracked tension in service.

    Bending in plan and torsion enter as the tension that loads the most stretched bars as much.
    """
    factors, limit_states = combinations
    across, down = max(width - 2 * inset, width / 10), max(depth - 2 * inset, depth / 10)
    ultimates, services, torque, stress = 0, 0, (0.0, -1), 0.0
    for state in range(len(low)):
        for row in range(len(factors)):
            number, limit_state = state * len(factors) + row, limit_states[row]
            N_low = N_high = M_low = M_high = plan = twist = 0.0
            for case in range(factors.shape[1]):
                factor = factors[row, case]
                N_low += factor * low[state, case, _TENSION]
                N_high += factor * high[state, case, _TENSION]
                M_low += factor * low[state, case, _BENDING]
                M_high += factor * high[state, case, _BENDING]
                plan += factor * max(-low[state, case, _PLAN], high[state, case, _PLAN])
                twist += factor * max(-low[state, case, _TORSION], high[state, case, _TORSION])
            extra, M = 6 * plan / across, (M_low, M_high)
            if limit_state == ULTIMATE:
                N = (N_low - extra, N_high + extra + twist * (across + down) / (across * down))
                ultimates = _add_corners(ultimate, ultimates, N, M, 0.0, -1, number, limit_state)
                torque = (twist, number) if twist > torque[0] else torque
            else:
                N = (N_low - extra, N_high + extra)
                services = _add_corners(service, services, N, M, 0.0, -1, number, limit_state)
                stress = max(stress, (N_high + 6 * plan / width + 6 * max(-M_low, M_high) / depth) / (width * depth))
    return ultimates, services, torque, stress


@compiled(allocates=True)
def largest_displacements(low: Array, high: Array, combinations: Combinations) -> Array:
    """(designs, 2, 3): the largest whole and radial displacement in service, each with its station and combination."""
    factors, limit_states = combinations
    largest = np.zeros((len(low), 2, 3))
    for design in range(len(low)):
        for number in range(low.shape[1] * len(factors)):
            state, row = divmod(number, len(factors))
            for at in range(low.shape[-1] if limit_states[row] == CHARACTERISTIC else 0):
                inward = outward = down = up = 0.0
                for case in range(factors.shape[1]):
                    inward -= factors[row, case] * low[design, state, case, _U_R, at]
                    outward += factors[row, case] * high[design, state, case, _U_R, at]
                    down -= factors[row, case] * low[design, state, case, _U_Z, at]
                    up += factors[row, case] * high[design, state, case, _U_Z, at]
                radial = max(inward, outward)
                for kind, size in enumerate((np.sqrt(radial**2 + max(down, up) ** 2), radial)):
                    if size >= largest[design, kind, 0]:
                        largest[design, kind, 0], largest[design, kind, 1], largest[design, kind, 2] = size, at, number
    return largest
