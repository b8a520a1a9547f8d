"""From a pattern's net to a truss: groups, the second layer and the supports."""

import math

import numpy as np

from domemodel.arrays import Array
from domemodel.truss.layout import Layout
from domemodel.truss.model import Truss
from domemodel.truss.patterns.net import Net
from domemodel.truss.symmetry import member_images, orbits, point_images, rotation

Part = tuple[Array, list[str]]
"""Members, and the name of each one's group."""


def _numbered(labels: Array | list[str]) -> tuple[Array, Array]:
    """Numbers from 0 in order of first appearance, and where each first appears."""
    _, first, inverse = np.unique(labels, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[inverse], np.sort(first)


def _by_ring(net: Net) -> list[str]:
    lower, upper = net.rings[net.members].T.tolist()
    return [f"ring {low + 1} {'hoops' if low == high else 'risers'}" for low, high in zip(lower, upper, strict=True)]


def _by_symmetry(net: Net) -> list[str]:
    if net.roles:
        return list(net.roles)
    nodes = net.surface.points(net.stations, net.azimuths)
    transforms = (rotation(2 * math.pi / net.order), np.diag([1.0, -1.0, 1.0]))
    joints = [images for transform in transforms if (images := point_images(nodes, transform)) is not None]
    members = [images for moved in joints if (images := member_images(net.members, moved)) is not None]
    labels, first = _numbered(orbits(members))
    places, seen, names = _by_ring(net), dict[str, int](), []
    for member in first:
        seen[places[member]] = seen.get(places[member], 0) + 1
        names.append(f"{places[member]} {seen[places[member]]}")
    return [names[label] for label in labels]


def _by_length(net: Net) -> list[str]:
    ends = net.surface.points(net.stations, net.azimuths)[net.members]
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    order = np.argsort(lengths)
    kinds = np.cumsum(np.diff(lengths[order], prepend=0) > 1e-7 * net.surface.span)
    return [f"length {kind}" for kind in kinds[np.argsort(order)]]


_GROUPINGS = {"symmetry": _by_symmetry, "rings": _by_ring, "length": _by_length}


def _web(net: Net, names: list[str], kind: str) -> list[Part]:
    """Each member runs from a joint of the inner layer to a joint of the outer one."""
    joints = np.arange(len(net.rings))
    if kind == "spiral":
        by_ring = joints.reshape(net.rings.max() + 1, -1)
        spirals = np.column_stack([np.roll(by_ring[:-1], 1, axis=1).ravel(), by_ring[1:].ravel()])
        posts = (np.column_stack([joints, joints]), ["posts"] * len(joints))
        return [posts, (spirals, [f"web ring {ring + 1}" for ring in net.rings[spirals[:, 0]]])]
    clear = net.rings[net.members].max(axis=1) > 0
    parts = [
        (np.column_stack([joints, joints]), [f"ring {ring + 1} posts" for ring in net.rings]),
        (net.members[clear], [f"web {name}" for name, keep in zip(names, clear, strict=True) if keep]),
    ]
    for panels in (panels for panels in net.panels if panels.shape[1] == 4):
        panels = panels[net.rings[panels[:, 0]] != net.rings[panels[:, 2]]]
        parts.append((panels[:, [0, 2]], [f"web ring {ring + 1} bracing" for ring in net.rings[panels[:, 0]]]))
    return parts


def build_truss(layout: Layout, net: Net) -> Truss:
    """Every base joint is supported. Of two layers the inner is numbered first, and the outer is clad."""
    names = _GROUPINGS[layout.grouping](net)
    azimuths, count = net.azimuths + layout.rotation, len(net.rings)
    nodes, panels, base = net.surface.points(net.stations, azimuths), net.panels, net.rings == 0
    parts = [(net.members, names)]
    if layout.depth:
        nodes = np.vstack([net.surface.points(net.stations, azimuths, layout.depth), nodes])
        panels, base = tuple(block + count for block in panels), np.tile(base, 2)
        parts = [(net.members, [f"inner {name}" for name in names])]
        parts += [(net.members + count, [f"outer {name}" for name in names])]
        parts += [(members + [0, count], labels) for members, labels in _web(net, names, layout.web)]
    members = np.vstack([members for members, _ in parts])
    labels = np.array([label for _, labels in parts for label in labels])
    if not layout.base_ring:
        kept = ~base[members].all(axis=1)
        members, labels = members[kept], labels[kept]
    groups, first = _numbered(labels)
    fixed, slides = np.repeat(base[:, None], 3, axis=1), None
    if layout.base == "ring":
        outward = np.resize(azimuths, len(nodes))
        slides = np.column_stack([np.cos(outward), np.sin(outward), 0 * outward]).round(15) * fixed
        fixed[:, :2] = False
    return Truss(
        nodes=np.where(np.abs(nodes) < 1e-14 * layout.span, 0.0, nodes),
        members=members,
        groups=groups,
        supports=np.flatnonzero(base),
        fixed=fixed,
        group_names=tuple(labels[first].tolist()),
        joint_ids=np.arange(1, len(nodes) + 1),
        member_ids=np.arange(1, len(members) + 1),
        surface=net.surface,
        panels=panels,
        clamped=fixed if layout.base == "clamped" else None,
        slides=slides,
        is_lattice=True,
    )
