"""Plain limits on stress, as the classical sizing problems have them."""

import numpy as np

from designcodes.steel.code import Members, SteelCode
from domemodel.arrays import Array


def _of_group(limit: float | tuple[float, ...] | None, members: Members) -> Array:
    return np.take(np.array(limit, dtype=float), members.group, mode="clip") + 0 * members.area


class StressLimits(SteelCode):
    title = "Plain stress limits"
    clauses = {
        "tension": "The problem's stress limit",
        "compression": "The problem's stress limit, and its euler_coefficient if it gives one",
        "slenderness": "The problem's limit",
    }

    @property
    def _tension_limit(self) -> float | tuple[float, ...]:
        """Only a problem with limits on frequency may leave it out."""
        return self.design.tension_limit or self.steel.yield_strength

    def tension(self, members: Members) -> Array:
        return _of_group(self._tension_limit, members)

    def compression(self, members: Members) -> Array:
        limit = _of_group(self.design.compression_limit or self._tension_limit, members)
        euler = (self.design.euler_coefficient or np.inf) * self.steel.modulus * members.area / members.length**2
        return np.minimum(limit, euler)
