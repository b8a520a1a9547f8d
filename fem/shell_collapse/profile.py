"""The meridian of a dome as one chain of three-node cells: the dimpled shell, then rigid links through its ring.

The ring's section is rigid, and hangs on one node of the chain.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.model import ShellModel
from domemodel.shell.results import Zone

GAUSS = np.array([-1, 1]) / math.sqrt(3)
"""Two points to a cell, which keeps it from locking in shear or in stretching."""
VALUES = np.column_stack([GAUSS * (GAUSS - 1) / 2, 1 - GAUSS**2, GAUSS * (GAUSS + 1) / 2])
SLOPES = np.column_stack([GAUSS - 0.5, -2 * GAUSS, GAUSS + 0.5])
"""(points, nodes): the shape functions of a cell, and their derivatives."""


@dataclass(frozen=True)
class Dimple:
    """The shell is built low by depth·exp(−((s − centre)/width)²): a dent at the crown, and elsewhere a groove."""

    centre: float
    width: float
    depth: float

    def at(self, s: Array) -> Array:
        return self.depth * np.exp(-(((s - self.centre) / self.width) ** 2))


@dataclass(frozen=True, eq=False)
class Reinforcement:
    zones: Sequence[Zone]
    ring_bars: Array = field(default_factory=lambda: np.zeros((0, 3)))
    """(bars, 3): outward and up from the middle of the ring's rectangle, and the area."""


@dataclass(frozen=True, eq=False)
class Hoop:
    """A beam around the dome, as fibres. Each row is a fibre's offset outward and up from the node, and its area."""

    node: int
    concrete: Array
    bars: Array


@dataclass(frozen=True, eq=False)
class Profile:
    points: Array
    """(nodes, 2): r and z. Cell i has the nodes 2i, 2i + 1 and 2i + 2."""
    s: Array
    """Along the meridian, of the shell's own nodes, which come first."""
    thickness: Array
    """(cells, points), and 0 in a link."""
    bar_areas: Array
    """(cells, points, direction, mesh), for each metre. The directions are along the meridian and around the hoop."""
    bar_levels: Array
    """The same bars' distances outward from the mid-surface."""
    ring: Hoop | None
    held: Array
    """(rows, 3): the combinations of the last node's u_r, u_z and rotation that the support holds."""

    @property
    def hoops(self) -> list[Hoop]:
        return [self.ring] if self.ring else []

    @property
    def cells(self) -> Array:
        return 2 * np.arange(len(self.thickness))[:, None] + np.arange(3)


def in_cells(at_nodes: Array) -> Array:
    """(cells, points): values at the Gauss points, from those at the nodes of a chain."""
    return np.stack([at_nodes[:-2:2], at_nodes[1::2], at_nodes[2::2]], axis=-1) @ VALUES.T


@dataclass(frozen=True)
class Meshing:
    level: int = 1
    """Cells of level 1 are half a decay length long, and shrink toward the ends. Each level halves them."""
    hinge: float | None = None
    """A place on the meridian around which the cells of level 1 are two thicknesses long."""


def _stations(model: ShellModel, meshing: Meshing) -> Array:
    """The distance along the meridian of each node."""
    meridian, thickness = model.meridian, model.thickness
    s = meridian.top + (meridian.edge - meridian.top) * (1 - np.cos(np.linspace(0, np.pi, 1001))) / 2
    from_ends = np.minimum(s - meridian.top if meridian.opening_radius else np.inf, meridian.edge - s)
    sizes = np.minimum(np.maximum(0.5 * model.decay_length(s), thickness), 0.3 * (thickness + from_ends))
    if meshing.hinge is not None:
        from_hinge = np.maximum(np.abs(s - meshing.hinge) - model.decay_length(meshing.hinge) / 2, 0)
        sizes = np.minimum(sizes, 2 * thickness + 0.3 * from_hinge)
    density = 2.0 ** (meshing.level - 1) / np.minimum(sizes, (s[-1] - s[0]) / 10)
    cells_above = np.append(0, np.cumsum(np.diff(s) * (density[1:] + density[:-1]) / 2))
    count = math.ceil(cells_above[-1])
    cuts = np.interp(np.linspace(0, cells_above[-1], count + 1), cells_above, s)
    return np.interp(np.arange(2 * count + 1) / 2, np.arange(count + 1), cuts)


def _bars(zones: Sequence[Zone], s: Array, thickness: Array) -> tuple[Array, Array]:
    """The areas and levels of the bars at these places. A zone with one mesh has an empty second one."""
    areas, levels = np.zeros((2, *s.shape, 2, 2))
    for zone in zones:
        inside = (s >= zone.s_from) & (s < zone.s_to)
        for direction, bars in enumerate((zone.meridional, zone.hoop)):
            for mesh, depth in enumerate(bars.depths):
                areas[inside, direction, mesh], levels[inside, direction, mesh] = (
                    bars.area,
                    thickness[inside] / 2 - depth,
                )
    return areas, levels


def _rectangle(width: float, depth: float) -> Array:
    """The fibres of a rectangle about its middle."""
    (across, across_weights), (up, up_weights) = map(np.polynomial.legendre.leggauss, (2, 8))
    areas = np.outer(across_weights, up_weights).ravel() * width * depth / 4
    return np.column_stack([np.repeat(across * width / 2, 8), np.tile(up * depth / 2, 2), areas])


def _straight_to(points: Array, end: Array) -> Array:
    """The chain with one more cell, unless it ends there already."""
    return points if np.allclose(points[-1], end, 0, 1e-4) else np.vstack([points, (points[-1] + end) / 2, end])


def build_profile(model: ShellModel, bars: Reinforcement, dimple: Dimple | None, meshing: Meshing) -> Profile:
    meridian, s = model.meridian, _stations(model, meshing)
    angle = meridian.angle(s)
    normals = np.column_stack([np.sin(angle), np.cos(angle)])
    points = np.column_stack([meridian.r(s), meridian.z(s)])
    if dimple:
        # The edge stays on its support, and the tip of a cone stays on its axis.
        on_axis = np.where(meridian.opening_radius, 1, np.minimum(points[:, 0] / dimple.width, 1))
        fading = 1 - np.exp(-(((meridian.edge - s) / dimple.width * 2) ** 2))
        points -= (dimple.at(s) * fading)[:, None] * normals * np.column_stack([on_axis, np.ones(len(s))])
    places = in_cells(s)
    thickness = np.full(places.shape, model.thickness)
    areas, levels = _bars(bars.zones, places, thickness)

    hoop, edge = None, meridian.edge_angle
    supports = {"fixed": np.eye(3), "hinged": np.eye(3)[:2], "membrane": np.array([[np.cos(edge), -np.sin(edge), 0]])}
    if model.ring and model.support == "ring":
        middle = np.array(model.ring.centre(meridian, model.thickness))
        points = _straight_to(points, middle)
        hoop = Hoop(len(points) - 1, _rectangle(model.ring.width, model.ring.depth), bars.ring_bars)
        points = _straight_to(points, middle - [0, model.ring.depth / 2])
    links = len(points) // 2 - len(thickness)
    thickness, areas, levels = (
        np.concatenate([part, np.zeros((links, *part.shape[1:]))]) for part in (thickness, areas, levels)
    )
    return Profile(points, s, thickness, areas, levels, hoop, supports.get(model.support, np.eye(3)[1:2]))
