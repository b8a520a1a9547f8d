"""The elastic ring, and a curb: a curved beam whose cross-section keeps its shape."""

from dataclasses import dataclass, replace

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.geometry import Ring, Size
from domemodel.shell.model import ShellModel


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
    area: Array
    weight: Array
    """(designs, 4): its actions on the four motions of the ring's middle."""
    sway: Array
    """The same of harmonic 1, if the weight pushes towards θ = 0."""
    squeeze: Array
    """The same of a unit prestress at the centroid."""

    @classmethod
    def of(cls, model: ShellModel, as_theses: bool = False) -> "RingSection":
        """`as_theses` takes a thin ring of the whole rectangle, with the radius of the shell's inner face."""
        assert model.ring
        (radius, level), base = model.ring_centre, model.meridian.base_radius
        across, down = model.ring.corner_cut(model.meridian, model.edge_thickness)
        if as_theses:
            thin = cls._of(
                model, model.ring, radius, (base - radius, -level), (0 * across, down), (base - across / 2) ** 2 / base
            )
            return replace(thin, bearing=0 * radius)
        return cls._of(model, model.ring, radius, (base - radius, -level), (across, down))

    @classmethod
    def of_rim(cls, model: ShellModel) -> "RingSection":
        assert model.rim
        zero = 0 * model.thickness
        return cls._of(model, model.rim, model.meridian.opening_radius + zero, (zero, zero), (zero, zero))

    @classmethod
    def _of(
        cls,
        model: ShellModel,
        ring: Ring,
        radius: Array,
        joint: tuple[Array, Array],
        cut: tuple[Array, Array],
        thin_radius: Size | None = None,
    ) -> "RingSection":
        x, y, areas = ring.quadrature(*cut)
        shapes, r = np.stack([np.ones_like(x), x, y], axis=1), radius + x if thin_radius is None else thin_radius
        hoop = (shapes * (model.E * ring.hoop_stiffness * areas / r)[:, None]) @ shapes.swapaxes(1, 2)
        long, short = np.maximum(ring.width, ring.depth), np.minimum(ring.width, ring.depth)
        constant = long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
        weights, bearing = model.unit_weight * areas * (radius + x), ring.width**2 / (12 * radius)
        zero, weight, moment = 0 * radius, weights.sum(axis=1)[:, None], (weights * x).sum(axis=1)[:, None]
        area, first_moment = areas.sum(axis=1)[:, None], (areas * y).sum(axis=1)[:, None]
        return cls(
            radius=radius,
            depth=ring.depth,
            joint=joint,
            bearing=bearing,
            hoop=hoop,
            torsion=model.E / (2 + 2 * model.poisson) * constant,
            area=area,
            weight=np.hstack([zero, zero, -weight, -moment]),
            sway=np.hstack([weight, -weight, zero, -(weights * y).sum(axis=1)[:, None]]),
            squeeze=np.hstack([zero - 1, zero, zero, first_moment / area]),
        )

    def contraction(self, n: int, poisson: float) -> Array:
        """(designs, 4, 4): how Poisson's ratio moves the joint, from the bearings, as the hoop stretches."""
        (x, y), rate = self.joint, -poisson / self.radius
        across, up = x * rate, (y + self.depth / 2) * rate
        return _matrix([[across, n * across, 0, 0], [0, 0, 0, 0], [up, n * up, 0, 0], [0, 0, 0, 0]], len(x))

    def harmonic(self, n: int, shear_modulus: float = np.inf) -> "RingHarmonic":
        """With a shear modulus the ring also deforms in vertical shear, as it does between columns."""
        size, (x, y), wave = len(self.hoop), self.joint, n / self.radius
        bending = self.hoop[:, 2, 2:] * self.radius * wave**2
        sheared = bending / (bending + 5 / 6 * shear_modulus * self.area)
        tilt = wave * (1 - sheared)
        # Columns: the middle's radial, hoop and vertical displacements, and the rotation.
        strains = _matrix([[1, n, 0, 0], [n * wave, wave, 0, 0], [0, 0, n * tilt, -1]], size)
        twist = _matrix([[0, 0, -wave / self.radius, wave]], size)
        forces = np.concatenate([self.hoop @ strains, self.torsion[..., None] * twist], axis=1)
        work = np.concatenate([strains, self.radius[..., None] * twist], axis=1)
        joint = [[1, 0, 0, -y], [x * wave, 1 + x / self.radius, y * tilt, 0], [0, 0, 1, x], [0, 0, 0, 1]]
        lean = wave * self.depth / 2
        free = [[1, 0], [0, -lean * self.bearing], [0, -self.bearing], [0, 1]]
        stiffness = work.swapaxes(1, 2) @ forces
        stiffness[:, 2, 2:3] += bending * n * tilt * sheared
        return RingHarmonic(stiffness, _matrix(joint, size), _matrix(free, size), forces, lean)  # type: ignore[arg-type]


@dataclass(frozen=True)
class RingHarmonic:
    """Matrices over the four motions of the ring's middle, which are ordered like those of the shell's edge."""

    stiffness: Array
    joint: Array
    """To the motions of the shell's edge."""
    free: Array
    """From the two freedoms that sliding bearings leave: the radial displacement and the rotation."""
    forces: Array
    """To ∫σ, ∫σx, ∫σy and the torque."""
    lean: Array
    """How far the underside lags around the hoop for a unit vertical displacement."""
