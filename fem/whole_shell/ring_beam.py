"""The ring of the three-dimensional model: straight beams, tied rigidly to the shell's edge.

Vectors are in the cylindrical axes (r, θ, z) of their own place. A motion or a force lists translation, then rotation.
"""

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.geometry import Ring
from domemodel.shell.model import ShellModel

_TRIANGLE_RULE = (np.ones((3, 3)) + 3 * np.eye(3)) / 6


def carried(offset: Array) -> Array:
    """From the motion of a rigid body at one point to its motion at the point `offset` from it."""
    matrix = np.eye(6)
    matrix[:3, 3:] = np.cross(np.eye(3), offset).T
    return matrix


def turned(angle: float) -> Array:
    """From the axes at θ = angle to those at θ = 0."""
    cos, sin = np.cos(angle), np.sin(angle)
    return np.kron(np.eye(2), [[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])


class RingBeam:
    """The beam between two neighbouring nodes of the edge, `step` apart in θ."""

    def __init__(self, model: ShellModel, ring: Ring, step: float) -> None:
        meridian = model.meridian
        radius, level = ring.centre(meridian, model.thickness)
        edge = np.array([meridian.base_radius, 0, 0])
        r, z, areas = _section_rule(ring.outline(meridian, model.thickness))
        volume = areas @ r
        weight = np.array([0, 0, -model.unit_weight * volume * step, 0, 0, 0])
        self.weight: Array = weight @ carried(np.array([areas @ r**2 / volume, 0, 0]) - edge)
        """The ring's weight on each node of the edge, as a force and a moment."""
        bearing = np.array([radius + ring.width**2 / (12 * radius), 0, level - ring.depth / 2])
        self.held: Array = carried(bearing - edge)[1:3]
        """The hoop and vertical displacements where the pressure under the ring has its resultant."""
        length, middle = 2 * radius * np.sin(step / 2), np.array([radius * np.cos(step / 2), 0, level])
        ends = [turned(side * step / 2) for side in (-1, 1)]
        first, second = (carried(middle - end[:3, :3] @ edge) @ end for end in ends)
        deformation = np.hstack([-first, second])
        levers = np.stack([np.ones_like(r), level - z, r - radius])
        fibres = model.E * ring.hoop_stiffness * (levers * areas * radius / r) @ levers.T
        shear = model.E / (2 + 2 * model.poisson)
        flexibility = np.diag(np.array([1.2, 0, 1.2, 0, areas.sum() / _torsion_constant(ring), 0]))
        flexibility /= shear * areas.sum()
        flexibility[1::2, 1::2] = np.linalg.inv(fibres)
        slope = carried(np.array([0, 1.0, 0])).T - np.eye(6)
        flexibility = length * flexibility + length**3 / 12 * slope.T @ flexibility @ slope
        self.forces: Array = np.linalg.solve(flexibility, deformation)
        """From the motions of both nodes to the forces at the middle of the beam and of its rectangle."""
        self.stiffness: Array = deformation.T @ self.forces
        warp = model.poisson * ring.hoop_stiffness * _contraction(ring, meridian.base_radius - radius, -level)
        self._warp = warp @ np.linalg.solve(fibres, self.forces[1::2]) * (ring.joint == "flush")
        self.relief: Array = np.zeros((6, 6))
        """From the force on the shell's edge to what Poisson's effect adds to `forces`."""
        self.relief[1::2] = warp.T / length * (ring.joint == "flush")

    def joint(self, half_phase: complex) -> Array:
        """From a wave of the ring's motion to that of the joint, which the section's contraction moves as well."""
        return np.eye(6) + self._warp[:, :6] / half_phase + self._warp[:, 6:] * half_phase


def _contraction(ring: Ring, x: float, y: float) -> Array:
    """(6, 3): the motion at (x, y) from the middle, over ν, under the hoop strains 1, −y and x. The underside stays."""
    under, mean_square = -ring.depth / 2, ring.width**2 / 12
    motion = np.zeros((6, 3))
    motion[0] = -x, x * y, (y**2 - x**2) / 2
    motion[2] = under - y, (y**2 - x**2 - under**2 + mean_square) / 2, -x * y
    motion[4] = 0, x, y
    return motion


def _section_rule(outline: Array) -> tuple[Array, Array, Array]:
    """r, z and weights of a quadrature over a convex polygon."""
    triangles = np.array([outline[[0, k, k + 1]] for k in range(1, len(outline) - 1)])
    r, z = (_TRIANGLE_RULE @ triangles).reshape(-1, 2).T
    return r, z, np.repeat(np.linalg.det(triangles[:, 1:] - triangles[:, :1]) / 6, 3)


def _torsion_constant(ring: Ring) -> float:
    """Saint-Venant's series for the whole rectangle."""
    long, short, odd = max(ring.width, ring.depth), min(ring.width, ring.depth), np.arange(1, 12, 2)
    series = (np.tanh(odd * np.pi * long / (2 * short)) / odd**5).sum()
    return float(long * short**3 / 3 * (1 - 192 / np.pi**5 * short / long * series))
