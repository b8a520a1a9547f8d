"""Wind on the cylindrical wall under a dome."""

import numpy as np

from domemodel.loads.roof import Roof, Scalar


def wall_pressures(roof: Roof, velocity_pressure: Scalar, inside: Scalar) -> tuple[Scalar, ...]:
    """The terms in cos nθ of the inward pressure: EN 1993-4-1, expression C.1, less the pressure inside.

    That is for a structure at least half as high as it is wide. A squatter one takes the same coefficients.
    """
    if not roof.wall_height:
        return ()
    ratio = np.minimum(roof.span / (roof.wall_height + roof.rise), 2.0)
    mean, *waves = (
        0.16 * ratio - 0.54,
        0.28 + 0.04 * ratio,
        1.04 - 0.2 * ratio,
        0.36 - 0.05 * ratio,
        0.05 * ratio - 0.14,
    )
    return velocity_pressure * mean - inside, *(velocity_pressure * term for term in waves)
