"""A lattice with stiff joints: what both solution paths take and return, in SI. Joints and members count from 0.

A joint has six freedoms: its displacements along x, y and z, then its rotations about them. Members are straight
Euler-Bernoulli beams between the centres of their joints, with Saint-Venant torsion and no shear strain. Loads keep
their direction.

A member's own axes are x from its first joint to its second, z toward the outside of the dome, and y = z × x. A
section's depth lies along z, so bending out of the surface is about y.

Section forces are what the part of the member beyond a cut (toward its second joint) puts on the part before it, along
and about those axes. So N is positive in tension, and M_y is positive where the outer face is stretched: at the held
ends of a member under its own weight. M_z is positive where the −y face is stretched. dM_y/dx = V_z, dM_z/dx = −V_y.
"""

import math
from dataclasses import dataclass, fields, replace

import numpy as np

from domemodel.arrays import Array
from domemodel.truss.model import Forces, Truss

POISSON = 0.3
"""Poisson's ratio of steel."""
SECTION_FORCES = ("N", "V_y", "V_z", "T", "M_y", "M_z")
N, V_Y, V_Z, T, M_Y, M_Z = range(6)
STATIONS = np.linspace(0, 1, 5)
"""Where section forces are given, as fractions of a member's length from its first joint."""


@dataclass(frozen=True, eq=False)
class BeamSections:
    """The section of each member. The outline matters only where steel yields, and is 0 where it is not known."""

    area: Array
    inertia_y: Array
    """The second moment of area for bending out of the surface."""
    inertia_z: Array
    """The same for bending within it."""
    torsion: Array
    """Saint-Venant's constant J."""
    depth: Array
    """Outside, along z. A round tube's diameter."""
    width: Array
    """Outside, along y. A round tube's diameter."""
    wall: Array
    is_round: Array
    """True for a round tube, False for a box."""

    def __getitem__(self, members: Array) -> "BeamSections":
        return BeamSections(*(getattr(self, field.name)[members] for field in fields(self)))


def round_tubes(diameter: Array, wall: Array) -> BeamSections:
    bore = diameter - 2 * wall
    area, inertia = np.pi * (diameter**2 - bore**2) / 4, np.pi * (diameter**4 - bore**4) / 64
    return BeamSections(area, inertia, inertia, 2 * inertia, diameter, diameter, wall, np.ones(len(area), bool))


@dataclass(frozen=True, eq=False)
class Restraints:
    """What the supports hold."""

    held: Array
    """(joints, 6): the freedoms that are held, along and about each joint's `axes`."""
    axes: Array
    """(joints, 3, 3): in rows, the three directions to which `held` refers."""


def restraints_of(truss: Truss) -> Restraints:
    """The truss's supports. The axes of one that slides are along its guide, across it, and vertical."""
    held, axes = np.zeros((len(truss.nodes), 6), bool), np.tile(np.eye(3), (len(truss.nodes), 1, 1))
    held[:, :3] = truss.fixed
    if truss.clamped is not None:
        held[:, 3:] = truss.clamped
    if truss.slides is not None:
        guided = truss.slides.any(axis=1)
        axes[guided, 0], axes[guided, 1] = truss.slides[guided], np.cross([0, 0, 1], truss.slides[guided])
        held[guided, 1] = True
    return Restraints(held, axes)


def _cylindrical_axes(truss: Truss, points: Array) -> Array:
    """(points, 3, 3): the radial, tangential and vertical directions, in rows."""
    azimuth = np.arctan2(points[:, 1] - truss.centre[1], points[:, 0] - truss.centre[0])
    cos, sin, zero = np.cos(azimuth), np.sin(azimuth), np.zeros(len(points))
    return np.array([[cos, sin, zero], [-sin, cos, zero], [zero, zero, zero + 1]]).transpose(2, 0, 1)


def member_axes(truss: Truss, *, on_surface: bool = True) -> Array:
    """(members, 3, 3): each member's x, y and z, in rows.

    z is as near as it can be to the normal of the dome's surface or, if the members lie on none, to the vertical.
    A member that runs along that direction has y tangential in plan.
    """
    along, middles = truss.vectors / truss.lengths[:, None], truss.nodes[truss.members].mean(axis=1)
    _, tangential, outward = _cylindrical_axes(truss, middles).swapaxes(0, 1)
    surface = truss.surface
    if on_surface and surface.rise > 0:
        heights = np.maximum(truss.nodes[:, 2] - truss.nodes[:, 2].min(), 0)
        # The crown is level whatever the rounding of its height, since it has no direction to lean in.
        off_axis = np.linalg.norm(truss.nodes[:, :2] - truss.centre, axis=1) > 1e-9 * surface.span
        slope = surface.profile(surface.station_at_height(heights))[2] * off_axis
        radial, _, vertical = _cylindrical_axes(truss, truss.nodes).swapaxes(0, 1)
        outward = (np.sin(slope)[:, None] * radial + np.cos(slope)[:, None] * vertical)[truss.members].mean(axis=1)
    sideways = np.cross(outward, along)
    upright = np.linalg.norm(sideways, axis=1) < 1e-3
    sideways[upright] = np.cross(np.cross(along, tangential), along)[upright]
    sideways /= np.linalg.norm(sideways, axis=1, keepdims=True)
    return np.stack([along, sideways, np.cross(along, sideways)], axis=1)


@dataclass(frozen=True, eq=False)
class Frame:
    """A lattice with its members sized, under several loadings."""

    truss: Truss
    modulus: float
    sections: BeamSections
    axes: Array
    """(members, 3, 3), as `member_axes` gives them."""
    restraints: Restraints
    loads: Array
    """(loadings, joints, 3): forces at the joints."""
    line_loads: Array
    """(loadings, members, 3): a uniform force for each metre of a member, along the global x, y and z."""
    strains: Array
    """The free thermal strain of every member, in each loading."""
    joint_stiffness: float = math.inf
    """Kθ·L/EI of the spring at each end of each member, about y and about z, each with its own I. Torsion is rigid."""

    @property
    def shear_modulus(self) -> float:
        return self.modulus / (2 + 2 * POISSON)

    def combined(self, factors: Array) -> "Frame":
        """The same frame with one loading for each row of a (combinations, loadings) table of factors."""
        loads, line_loads, strains = (
            np.tensordot(np.atleast_2d(factors), part, 1) for part in (self.loads, self.line_loads, self.strains)
        )
        return replace(self, loads=loads, line_loads=line_loads, strains=strains)


@dataclass(frozen=True, eq=False)
class Imperfection:
    """How the structure is built out of true. It is free of stress in that shape."""

    offsets: Array
    """(joints, 3): how far each joint is moved. A member's axes follow its chord by the least rotation."""
    bows: Array | None = None
    """(members, 2): the amplitude of each member's half sine wave, along its y and along its z."""


@dataclass(frozen=True, eq=False)
class FrameForces(Forces):
    """`axial` is N at the middle of each member. `displacements` and `reactions` are along the global x, y and z."""

    rotations: Array
    """(loadings, joints, 3), about the global axes."""
    reaction_moments: Array
    """(loadings, supports, 3), about the global axes."""
    section_forces: Array
    """(loadings, members, STATIONS, SECTION_FORCES), in the axes of the member's chord as it has moved."""

    @property
    def end_forces(self) -> Array:
        """(loadings, members, 2, SECTION_FORCES): at the first joint and at the second."""
        return self.section_forces[:, :, [0, -1]]

    def combined(self, factors: Array) -> "FrameForces":
        """By a (combinations, loadings) table of factors. Only first-order forces add."""
        return FrameForces(*(np.tensordot(factors, getattr(self, field.name), 1) for field in fields(self)))
