"""The joints as parts to be made: which are alike, and at what angles their members meet."""

from weakref import WeakKeyDictionary

import numpy as np

from domemodel.arrays import Array
from domemodel.truss.model import Truss
from domemodel.truss.results import Hub

_KINDS: WeakKeyDictionary[Truss, Array] = WeakKeyDictionary()


def members_at_joints(truss: Truss) -> list[Array]:
    ends = truss.members.ravel()
    return np.split(np.argsort(ends, kind="stable") // 2, np.cumsum(np.bincount(ends))[:-1])


def joint_kinds(truss: Truss) -> Array:
    """A number for each joint. Alike joints have alike supports, and members of the same groups and lengths."""
    if truss not in _KINDS:
        lengths = np.round(truss.lengths / truss.lengths.max() + 1e-9, 6)
        labels = np.unique(np.column_stack([truss.groups, lengths]), axis=0, return_inverse=True)[1].ravel()
        numbers: dict[tuple[int, ...], int] = {}
        signatures = zip(truss.fixed.sum(axis=1).tolist(), members_at_joints(truss), strict=True)
        kinds = [numbers.setdefault((held, *sorted(labels[own].tolist())), len(numbers)) for held, own in signatures]
        _KINDS[truss] = np.array(kinds)
    return _KINDS[truss]


def directions_from(truss: Truss, joint: int, members: Array) -> Array:
    """The unit vectors along these members, away from their joint."""
    outward = np.where(truss.members[members, 0] == joint, 1.0, -1.0) / truss.lengths[members]
    return truss.vectors[members] * outward[:, None]


def _tangent_axes(truss: Truss) -> Array:
    """(joints, 3, 3): down the meridian, round the axis, and the outward normal of the surface, in rows."""
    surface, (x, y, z) = truss.surface, truss.nodes.T
    slope = surface.profile(surface.station_at_height(z))[2] * (np.hypot(x, y) > 1e-9 * surface.span)
    cos, sin = np.cos(azimuth := np.arctan2(y, x)), np.sin(azimuth)
    down = np.column_stack([np.cos(slope) * cos, np.cos(slope) * sin, -np.sin(slope)])
    around = np.column_stack([-sin, cos, 0 * cos])
    return np.stack([down, around, np.cross(down, around)], axis=1)


def end_dips(truss: Truss) -> Array:
    """(members, 2): the angle in degrees by which each end of a member dips below the tangent plane at its joint."""
    along = np.einsum("mi,mei->me", truss.vectors, _tangent_axes(truss)[truss.members, 2]) / truss.lengths[:, None]
    return np.degrees(np.arcsin(along * [-1, 1]))


def hub_types(truss: Truss) -> list[Hub]:
    """Of a single-layer lattice. Joints are alike to a millimetre and a tenth of a degree. Mirror images differ."""
    axes, shapes = _tangent_axes(truss), dict[tuple[tuple[float, ...], ...], list[int]]()
    for joint, members in enumerate(members_at_joints(truss)):
        down, around, outward = axes[joint] @ directions_from(truss, joint, members).T
        order = np.argsort(bearings := np.degrees(np.arctan2(around, down)))
        gaps = np.diff(bearings[order], append=bearings[order[0]] + 360)
        columns = (truss.lengths[members[order]] + 1e-9).round(3), gaps, np.degrees(np.arcsin(-outward[order]))
        spokes = [
            (length, round(gap + 1e-6, 1), round(dip + 1e-6, 1)) for length, gap, dip in np.transpose(columns).tolist()
        ]
        shape = min(tuple(spokes[start:] + spokes[:start]) for start in range(len(spokes)))
        shapes.setdefault(shape, []).append(int(truss.joint_ids[joint]))
    ranked = sorted(shapes.items(), key=lambda item: (-len(item[0]), -len(item[1]), item[0]))
    return [
        Hub(name=f"H{number}", joints=joints, lengths=lengths, angles=angles, dips=dips)
        for number, (shape, joints) in enumerate(ranked, 1)
        for lengths, angles, dips in [map(list, zip(*shape, strict=True))]
    ]
