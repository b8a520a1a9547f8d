"""The elastic ring: a curved beam whose cross-section keeps its shape, on bearings that let it slide and turn.

It has two freedoms, the radial displacement of the middle of its rectangle and its rotation.
"""

from dataclasses import dataclass

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.model import ShellModel

_RECTANGLE = np.array([[-1, -1, 1, 1], [-1, 1, -1, 1]]) / np.sqrt(12)
_TRIANGLE = np.array([[1, 4, 1], [1, 1, 4]]) / 6


def _matrix(rows: list[list[Array | float]], size: int) -> Array:
    """Entries that are numbers or columns, as (size, rows, columns)."""
    matrix = np.empty((size, len(rows), len(rows[0])))
    for i, row in enumerate(rows):
        for j, entry in enumerate(row):
            matrix[:, i, j : j + 1] = entry
    return matrix


@dataclass(frozen=True)
class RingSection:
    """x runs outward and y up from the middle of the rectangle. Forces are for one radian of ring."""

    radius: Array
    depth: Array
    joint: tuple[Array, Array]
    """x and y of the end of the shell's mid-surface."""
    bearing: Array
    """x of the resultant of the pressure under the ring."""
    hoop: Array
    """(designs, 3, 3): the integral of E·(1, x, y)ᵀ(1, x, y)/r."""
    torsion: Array
    weight: Array
    weight_arm: Array

    @classmethod
    def of(cls, model: ShellModel, as_theses: bool) -> "RingSection":
        """`as_theses` takes a thin ring of the whole rectangle, with the radius of the shell's inner face."""
        ring, meridian = model.ring, model.meridian
        assert ring
        width, depth, base = ring.width, ring.depth, meridian.base_radius
        radius, level = ring.centre(meridian, model.thickness)
        across, down = ring.corner_cut(meridian, model.thickness)
        x = np.hstack([width * _RECTANGLE[0], across * _TRIANGLE[0] - width / 2])
        y = np.hstack([depth * _RECTANGLE[1], depth / 2 - down * _TRIANGLE[1]])
        cut = 0 * across if as_theses else across * down / 2
        areas = np.hstack([np.repeat(width * depth / 4, 4, axis=1), np.repeat(-cut / 3, 3, axis=1)])
        r = (base - across / 2) ** 2 / base if as_theses else radius + x
        shapes = np.stack([np.ones_like(x), x, y], axis=1)
        modulus = model.E * ring.hoop_stiffness
        hoop = (shapes * (modulus * areas / r)[:, None]) @ shapes.swapaxes(1, 2)
        long, short = np.maximum(width, depth), np.minimum(width, depth)
        constant = long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
        volumes = areas * (radius + x)
        volume = volumes.sum(axis=1, keepdims=True)
        bearing = width**2 / (12 * radius)
        arm = (volumes * x).sum(axis=1, keepdims=True) / volume - bearing
        torsion = model.E / (2 + 2 * model.poisson) * constant
        joint = (base - radius, -level)
        return cls(
            radius, depth, joint, 0 * bearing if as_theses else bearing, hoop, torsion, model.unit_weight * volume, arm
        )

    def harmonic(self, n: int) -> "RingHarmonic":
        size, (x, y), wave = len(self.hoop), self.joint, n / self.radius
        # Columns: the middle's radial, hoop and vertical displacements, and the rotation.
        strains = _matrix([[1, n, 0, 0], [n * wave, wave, 0, 0], [0, 0, n * wave, -1]], size)
        twist = _matrix([[0, 0, -wave / self.radius, wave]], size)
        forces = np.concatenate([self.hoop @ strains, self.torsion[..., None] * twist], axis=1)
        work = np.concatenate([strains, self.radius[..., None] * twist], axis=1)
        joint = [[1, 0, 0, -y], [x * wave, 1 + x / self.radius, y * wave, 0], [0, 0, 1, x], [0, 0, 0, 1]]
        lean = wave * self.depth / 2
        free = [[1, 0], [0, -lean * self.bearing], [0, -self.bearing], [0, 1]]
        return RingHarmonic(work.swapaxes(1, 2) @ forces, _matrix(joint, size), _matrix(free, size), forces, lean)  # type: ignore[arg-type]


@dataclass(frozen=True)
class RingHarmonic:
    """Matrices over the four motions of the ring's middle, which are ordered like those of the shell's edge."""

    stiffness: Array
    joint: Array
    """To the motions of the shell's edge."""
    free: Array
    """From the two freedoms that the bearings leave."""
    forces: Array
    """To ∫σ, ∫σx, ∫σy and the torque."""
    lean: Array
    """How far the underside lags around the hoop for a unit vertical displacement."""
