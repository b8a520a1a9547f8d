"""The member forces of a truss that repeats round its axis, as a sum of waves around it.

Members that are copies of one another have one section, so no wave disturbs another. Each is then a small truss problem
of its own, on the members of one sector, and a wave that no load holds need not be solved at all.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domemodel.arrays import Array
from domemodel.truss.model import Truss
from domemodel.truss.symmetry import Symmetry, no_symmetry, rotation, rotational_symmetry

NEGLIGIBLE = 1e-9
"""A wave whose amplitude is below this part of the greatest is taken for the rounding of the joints' places."""


@dataclass(frozen=True, eq=False)
class Waves:
    """Of the members that can stretch. A truss that does not repeat has one sector, and the one even wave."""

    truss: Truss
    symmetry: Symmetry
    is_evenly_loaded: bool
    """Whether the loads repeat too, so that every sector has the same forces."""

    @classmethod
    def of(cls, truss: Truss, loads: Array) -> "Waves":
        """`loads` is (loadings, joints, 3)."""
        symmetry = rotational_symmetry(truss, [])
        if symmetry.joint_images is None:
            return cls.of_one_sector(truss)
        misfits = loads[:, symmetry.joint_images] - loads @ rotation(2 * np.pi / symmetry.order).T
        return cls(truss, symmetry, bool((np.abs(misfits) <= NEGLIGIBLE * np.abs(loads).max()).all()))

    @classmethod
    def of_one_sector(cls, truss: Truss) -> "Waves":
        return cls(truss, no_symmetry(truss), True)

    @cached_property
    def members(self) -> Array:
        """(sectors, members of a sector). A member on or through the axis stands in several sectors."""
        first = np.sort(np.unique(self.symmetry.orbits, return_index=True)[1])
        rows, images = [first[~self.truss.idle[first]]], self.symmetry.member_images
        while images is not None and len(rows) < self.symmetry.order:
            rows.append(images[rows[-1]])
        return np.array(rows)

    @property
    def lengths(self) -> Array:
        """The part of each member's length that counts as one sector's."""
        orbits, first = self.symmetry.orbits, self.members[0]
        return self.truss.lengths[first] * np.bincount(orbits)[orbits[first]] / self.symmetry.order

    @cached_property
    def shapes(self) -> list[Array]:
        """For each wave that may be loaded, (1 or 2, sectors): its cosine and its sine, as orthonormal rows."""
        order, shapes = self.symmetry.order, []
        for count in range(1 if self.is_evenly_loaded else order // 2 + 1):
            angles = 2 * np.pi * count * np.arange(order) / order
            rows = np.array([np.cos(angles), np.sin(angles)])[: 1 + (0 < 2 * count < order)]
            shapes.append(rows / np.linalg.norm(rows, axis=1, keepdims=True))
        return shapes

    def amplitudes(self, wave: int, forces: Array) -> Array:
        """From (members, n) to (1 or 2, members of a sector, n)."""
        return np.tensordot(self.shapes[wave], forces[self.members], 1)

    def forces(self, wave: int, amplitudes: Array) -> Array:
        """From (1 or 2, members of a sector, n) to (members, n)."""
        forces = np.zeros((len(self.truss.members), amplitudes.shape[-1]))
        np.add.at(forces, self.members, np.tensordot(self.shapes[wave].T, amplitudes, 1))
        return forces
