"""What both solution paths take and return, in SI. Joints, members and groups count from 0 here."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from domemodel.arrays import Array
from domemodel.truss.surface import Surface

MAX_MEMBERS = 300_000


@dataclass(frozen=True, eq=False)
class Truss:
    nodes: Array
    """(joints, 3)."""
    members: Array
    """(members, 2)."""
    groups: Array
    """The group of each member."""
    supports: Array
    """The supported joints, in the file's order."""
    fixed: Array
    """(joints, 3): the directions that are held."""
    group_names: tuple[str, ...]
    joint_ids: Array
    """The numbers that the user knows the joints by."""
    member_ids: Array
    surface: Surface
    """Of a truss given joint by joint, the spherical cap of the same width and height."""
    panels: tuple[Array, ...] = ()
    """The cladding: one (panels, corners) array of joints for each number of corners."""
    centre: tuple[float, float] = (0.0, 0.0)
    """In plan."""
    joint_stiffness: float = 0.0
    """Kθ·L/EI of the connection at each end of a member, in bending: 0 for pinned joints, and infinite for rigid."""
    clamped: Array | None = None
    """(joints, 3): the rotations that are held, if any are."""
    slides: Array | None = None
    """(joints, 3): the level unit vector along which a guided support slides, and zeros at other joints.

    `fixed` holds such a joint in z alone. The guide also holds it across this vector.
    """
    cladding_on_members: bool = False
    """Whether area loads bear on the members along their length, and not on the joints."""
    is_lattice: bool = False
    """Whether a pattern made it, so that its joints lie on `surface`."""

    @cached_property
    def vectors(self) -> Array:
        return self.nodes[self.members[:, 1]] - self.nodes[self.members[:, 0]]

    @cached_property
    def lengths(self) -> Array:
        return np.linalg.norm(self.vectors, axis=1)

    @cached_property
    def free(self) -> Array:
        """The unknown displacements, as indices into the flattened (joints, 3) array."""
        return np.flatnonzero(~self.fixed.ravel())

    @property
    def group_count(self) -> int:
        return len(self.group_names)

    @cached_property
    def group_lengths(self) -> Array:
        return np.bincount(self.groups, self.lengths, self.group_count)

    @cached_property
    def idle(self) -> Array:
        """The members that their supports keep from stretching, so that no joint load reaches them."""
        movable = ~self.fixed[self.members].all(axis=1)
        return ~(movable & (self.vectors != 0)).any(axis=1)

    @property
    def redundancy(self) -> int:
        """The members beyond those that equilibrium needs, idle ones aside, if the joints are pinned."""
        guides = 0 if self.slides is None else int(self.slides.any(axis=1).sum())
        return int((~self.idle).sum()) - len(self.free) + guides

    def at_ends(self, on_members: Array) -> Array:
        """(joints, 3): half of each member's force (members, 3) at each of its ends."""
        halves = np.repeat(on_members / 2, 2, axis=0)
        return np.column_stack([np.bincount(self.members.ravel(), part, len(self.nodes)) for part in halves.T])

    def describe_member(self, member: int) -> str:
        start, end = self.joint_ids[self.members[member]]
        return f"member {self.member_ids[member]} (joints {start} to {end}, group {self.groups[member] + 1})"


@dataclass(frozen=True, eq=False)
class Model:
    """A truss with its members sized, under several loadings."""

    truss: Truss
    modulus: float
    areas: Array
    """Of each member."""
    loads: Array
    """(loadings, joints, 3)."""
    strains: Array
    """The free thermal strain of every member, in each loading."""

    @property
    def rigidity(self) -> Array:
        return self.modulus * self.areas

    def combined(self, factors: Array) -> "Model":
        """The same model with one loading for each row of a (combinations, loadings) table of factors."""
        factors = np.atleast_2d(factors)
        return replace(self, loads=np.tensordot(factors, self.loads, 1), strains=factors @ self.strains)


@dataclass(frozen=True, eq=False)
class Forces:
    axial: Array
    """(loadings, members). Tension is positive."""
    displacements: Array
    """(loadings, joints, 3)."""
    reactions: Array
    """(loadings, supports, 3): what each support puts on the truss."""

    def combined(self, factors: Array) -> "Forces":
        """By a (combinations, loadings) table of factors."""
        return Forces(*(np.tensordot(factors, part, 1) for part in (self.axial, self.displacements, self.reactions)))


def listing(items: list[str], most: int = 8) -> str:
    """The first few of a long list, for a message."""
    return ", ".join(items[:most]) + (f" and {len(items) - most} more" if len(items) > most else "")
