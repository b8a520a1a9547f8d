"""The rotations and reflections that bring a truss back onto itself."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from domemodel.arrays import Array
from domemodel.truss.model import Truss


@dataclass(frozen=True, eq=False)
class Symmetry:
    """The truss repeats `order` times round the vertical axis. Members with the same orbit are copies."""

    order: int
    orbits: Array
    joint_images: Array | None = None
    """The joint that each one lands on when the truss is turned by one sector."""
    member_images: Array | None = None


def no_symmetry(truss: Truss) -> Symmetry:
    return Symmetry(1, np.arange(len(truss.members)))


def rotation(angle: float) -> Array:
    return np.array([[math.cos(angle), -math.sin(angle), 0], [math.sin(angle), math.cos(angle), 0], [0, 0, 1]])


def point_images(points: Array, transform: Array) -> Array | None:
    """The point that each one lands on, or None if one lands on none."""
    distances, images = KDTree(points).query(points @ transform.T)
    return images if distances.max() <= 1e-9 * np.abs(points).max() else None


def member_images(members: Array, joint_images: Array) -> Array | None:
    def keys(pairs: Array) -> Array:
        return pairs.min(axis=1) * len(joint_images) + pairs.max(axis=1)

    before, after = keys(members), keys(joint_images[members])
    order = np.argsort(before)
    images = order[np.minimum(np.searchsorted(before[order], after), len(order) - 1)]
    return images if (before[images] == after).all() else None


def orbits(images: list[Array]) -> Array:
    """A label for each item, shared by all that the mappings lead it to."""
    count = len(images[0])
    starts = np.tile(np.arange(count), len(images))
    graph = coo_array((np.ones(len(starts)), (starts, np.concatenate(images))), shape=(count, count))
    return connected_components(graph, directed=False)[1]


def rotational_symmetry(truss: Truss, loads: list[Array]) -> Symmetry:
    """The highest order that the joints, members, groups, supports, panels and these joint loads all have."""
    offset = np.array([*truss.centre, 0.0])
    supports = len(truss.supports)
    if (truss.fixed[:, 0] != truss.fixed[:, 1]).any():
        return no_symmetry(truss)
    middles = [truss.nodes[panels].mean(axis=1) - offset for panels in truss.panels]
    for order in (order for order in range(min(supports, 720), 1, -1) if supports % order == 0):
        turn = rotation(2 * math.pi / order)
        joints = point_images(truss.nodes - offset, turn)
        if joints is None or (truss.fixed[joints] != truss.fixed).any():
            continue
        members = member_images(truss.members, joints)
        if members is None or (truss.groups[members] != truss.groups).any():
            continue
        if any(np.abs(each[joints] - each @ turn.T).max() > 1e-8 * np.abs(each).max() for each in loads):
            continue
        if all(point_images(points, turn) is not None for points in middles):
            return Symmetry(order, orbits([members]), joints, members)
    return no_symmetry(truss)
