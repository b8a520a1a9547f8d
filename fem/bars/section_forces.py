"""The forces along a member, by statics from those at its ends."""

import numpy as np

from domemodel.arrays import Array
from domemodel.truss.frame import STATIONS


def along_members(
    lengths: Array, axial: Array, torque: Array, end_moments: Array, loads: Array, offsets: Array | float = 0.0
) -> Array:
    """(members, STATIONS, SECTION_FORCES). A plane is 0 for deflection along y and 1 for deflection along z.

    `end_moments` (members, plane, end) are those that the joints put on the member, in the sense of its slope. `loads`
    (members, 3) act on each metre of it, along its axes. `offsets` (members, plane, STATIONS) are from its chord.
    """
    span, load = lengths[:, None, None], loads[:, :, None]
    first, second = end_moments[..., :1], end_moments[..., 1:]
    pushes = load * span * (0.5 - STATIONS)
    shears = pushes[:, 1:] - (first + second) / span
    moments = second * STATIONS - first * (1 - STATIONS) - load[:, 1:] * span**2 * STATIONS * (1 - STATIONS) / 2
    moments += axial[:, None, None] * offsets
    torques = np.broadcast_to(torque[:, None], pushes[:, 0].shape)
    columns = [axial[:, None] + pushes[:, 0], shears[:, 0], shears[:, 1], torques, -moments[:, 1], moments[:, 0]]
    return np.stack(columns, axis=-1)
