"""The shell that both paths analyse, in SI base units."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from domemodel.shell.geometry import Meridian, Ring, Size

Support = Literal["ring", "fixed", "hinged", "sliding", "membrane"]


@dataclass(frozen=True)
class ShellModel:
    """One design, or a batch of them.

    Every support holds the edge around the hoop. Beyond that:

    ring: the ring stands on a uniform pressure, free to slide radially and to turn. The mean vertical and hoop
        displacements of its underside are zero.
    fixed: no displacement and no rotation. hinged: no displacement of the mid-surface.
    sliding: no vertical displacement. membrane: no displacement along the meridian.
    """

    meridian: Meridian
    thickness: Size
    support: Support
    E: float
    poisson: float
    unit_weight: float = 0.0
    ring: Ring | None = None
    """It takes part in the analysis only if the support is "ring"."""

    @property
    def bending_stiffness(self) -> Size:
        return self.E * self.thickness**3 / (12 * (1 - self.poisson**2))

    def decay_length(self, s: Size) -> Size:
        """The length in which an edge disturbance near s falls by the factor e."""
        return np.sqrt(self.meridian.hoop_radius(s) * self.thickness) / (3 * (1 - self.poisson**2)) ** 0.25

    def with_ring_stiffness(self, share: float) -> "ShellModel":
        """With the ring at this share of its uncracked hoop stiffness."""
        if self.ring is None:
            return self
        return replace(self, ring=replace(self.ring, hoop_stiffness=share + 0 * self.thickness))

    def as_batch(self) -> "ShellModel":
        """The same designs with every dimension as a column of one length."""
        ring = self.ring
        sizes = [self.meridian.rise, self.thickness, *((ring.width, ring.depth) if ring else ())]
        rise, thickness, *sides = np.broadcast_arrays(*(np.reshape(size, (-1, 1)).astype(float) for size in sizes))
        ring = replace(ring, width=sides[0], depth=sides[1]) if ring else None
        return replace(self, meridian=replace(self.meridian, rise=rise), thickness=thickness, ring=ring)
