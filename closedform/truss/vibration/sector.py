"""The natural modes of a pinned truss that repeats round its axis, from one sector.

Each mode of such a truss has a whole number of waves around it. So a Fourier transform splits the problem into a small
one for each number of waves, and each but the first and the last gives its frequencies twice (Thomas 1979).
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import lapack

from closedform.truss.vibration.members import MemberShapes
from domemodel.arrays import Array
from domemodel.truss.symmetry import Symmetry, orbits, point_images, rotation
from domemodel.truss.vibration import Inertia

MOST_UNKNOWNS = 200
"""In a sector. Beyond that, its dense solutions take longer than a sparse one of the whole truss."""


@dataclass(frozen=True, eq=False)
class _Wave:
    """The movement of every joint, along its radius, around and up, with one number of waves around the dome."""

    unknowns: Array
    """(joints, 3): the sector's unknown that each freedom follows."""
    phases: Array
    """(joints, 3): the complex factor with which it follows; 0 where it is held."""
    size: int
    repeats: int
    """How many modes each of its eigenvalues stands for."""
    entries: Array
    """(members of a sector, 6, 6): where each term of a member's matrix goes in the sector's flattened one."""
    products: Array
    """The factor on each of those terms."""


class Sector:
    """Solves as `WholeTruss` does. Sections and masses must repeat as the truss does."""

    def __init__(self, shapes: MemberShapes, symmetry: Symmetry) -> None:
        truss, order = shapes.truss, symmetry.order
        points = truss.nodes - [*truss.centre, 0]
        images = point_images(points, rotation(2 * np.pi / order))
        assert images is not None
        self._joint_orbits, self._on_axis = orbits([images]), images == np.arange(len(points))
        self._azimuths = np.arctan2(points[:, 1], points[:, 0]) * ~self._on_axis
        self._axes = np.array([rotation(azimuth) for azimuth in self._azimuths])
        _, self._members, copies = np.unique(symmetry.orbits, return_index=True, return_counts=True)
        ends = truss.members[self._members]
        turn = np.zeros((len(ends), 6, 6))
        turn[:, :3, :3], turn[:, 3:, 3:] = self._axes[ends[:, 0]], self._axes[ends[:, 1]]
        ones = np.ones(len(truss.members))
        self._unit_stiffness, self._unit_mass = (
            copies[:, None, None] * (turn.swapaxes(1, 2) @ blocks[self._members] @ turn)
            for blocks in (shapes.stiffness_blocks(ones[:, None]), shapes.mass_blocks(ones))
        )
        self._waves = [
            self._wave(count, order, ~shapes.restraints.held[:, :3], ends) for count in range(order // 2 + 1)
        ]
        self._highest = 0.0
        """The last solution's highest eigenvalue, which tells where the next one's will lie."""

    def _wave(self, count: int, order: int, free: Array, ends: Array) -> _Wave:
        labels = 3 * self._joint_orbits[:, None] + np.arange(3)
        phases = np.exp(1j * count * self._azimuths)[:, None] * free
        # A joint on the axis can only rise, with no waves, or sway, with one.
        phases[self._on_axis] *= [count == 1, (1 if order == 2 else 1j) * (count == 1), count == 0]
        if order > 2:
            labels[self._on_axis, 1] = labels[self._on_axis, 0]
        moving, numbers = np.unique(labels[phases != 0], return_inverse=True)
        unknowns = np.zeros(labels.shape, int)
        unknowns[phases != 0] = numbers
        places, factors = unknowns[ends].reshape(-1, 6), phases[ends].reshape(-1, 6)
        entries = places[:, :, None] + len(moving) * places[:, None, :]
        products = factors.conj()[:, :, None] * factors[:, None, :]
        return _Wave(unknowns, phases, len(moving), 2 if 0 < 2 * count < order else 1, entries.ravel(), products)

    def _matrices(self, wave: _Wave, stiffness: Array, mass: Array, at_joints: Array) -> tuple[Array, Array]:
        def assembled(blocks: Array) -> Array:
            matrix = np.zeros(wave.size**2, complex)
            np.add.at(matrix, wave.entries, (blocks * wave.products).ravel())
            return matrix.reshape(wave.size, wave.size).T

        whole_mass = assembled(mass)
        lumped = np.bincount(wave.unknowns.ravel(), (at_joints[:, None] * (wave.phases != 0)).ravel(), wave.size)
        whole_mass[np.diag_indices(wave.size)] += lumped
        return assembled(stiffness), whole_mass

    def lowest(self, rigidity: Array, inertia: Inertia, count: int) -> tuple[Array, Array]:
        """The eigenvalues ω², and their modes as (modes, freedoms) with a generalised mass of 1."""
        stiffness = rigidity[self._members, :, None] * self._unit_stiffness
        mass = inertia.per_length[self._members, None, None] * self._unit_mass
        pencils = [
            (wave, *self._matrices(wave, stiffness, mass, inertia.at_joints)) for wave in self._waves if wave.size
        ]
        count = min(count, sum(wave.size * wave.repeats for wave in self._waves))
        ceiling = (
            1.05 * self._highest or min(float((k.diagonal() / m.diagonal()).real.min()) for _, k, m in pencils) / 30
        )
        while len(modes := [mode for pencil in pencils for mode in _modes_below(*pencil, ceiling)]) < count:
            ceiling *= 2
        modes = sorted(modes, key=lambda mode: mode[0])[:count]
        values, self._highest = np.array([value for value, _ in modes]), modes[-1][0]
        in_space = self._axes @ np.stack([shape for _, shape in modes], axis=-1)
        return values, in_space.reshape(-1, count).T


def _modes_below(wave: _Wave, stiffness: Array, mass: Array, ceiling: float) -> list[tuple[float, Array]]:
    """Each eigenvalue with the real movement of every joint. A Cholesky factor shows at once that there is none."""
    if not lapack.zpotrf(stiffness - ceiling * mass, lower=1, clean=0, overwrite_a=1)[1]:
        return []
    values, vectors, count, _, _ = lapack.zhegvx(stiffness, mass, range="V", vl=-ceiling, vu=ceiling)
    modes = []
    for value, vector in zip(values[:count].tolist(), vectors.T, strict=False):
        moved = wave.phases * vector[wave.unknowns]
        if wave.repeats == 2:
            modes += [(value, 2**0.5 * moved.real), (value, 2**0.5 * moved.imag)]
        else:  # The mode is real but for a constant phase.
            modes.append((value, (moved * np.exp(-0.5j * np.angle((moved**2).sum()))).real))
    return modes
