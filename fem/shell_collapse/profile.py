"""The meridian of a dome as one chain of three-node cells: the dimpled shell, rigid links through its ring, any wall.

The sections of the ring and of a curb are rigid, and each hangs on one node of the chain.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.geometry import Ring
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


@dataclass(frozen=True)
class Strands:
    """At the middle of the ring. Their prestress is a load, and they resist only what stretches them further."""

    area: float
    reserve: float
    """The stress that they can gain before they yield."""


@dataclass(frozen=True, eq=False)
class Reinforcement:
    zones: Sequence[Zone]
    ring_bars: Array = field(default_factory=lambda: np.zeros((0, 3)))
    """(bars, 3): outward and up from the middle of the ring's rectangle, and the area."""
    strands: Strands | None = None
    rim_bars: Array = field(default_factory=lambda: np.zeros((0, 3)))
    """The same for the curb round an opening."""
    wall_zones: Sequence[Zone] = ()
    """With s down from the ring."""


@dataclass(frozen=True, eq=False)
class Hoop:
    """A beam around the dome, as fibres. Each row is a fibre's offset outward and up from the node, and its area."""

    node: int
    concrete: Array
    bars: Array
    strands: Strands | None = None

    @property
    def fibres(self) -> Array:
        """Those of the concrete, then the bars, then the strands as one."""
        return np.vstack([self.concrete, self.bars, [0, 0, self.strands.area if self.strands else 0]])


@dataclass(frozen=True, eq=False)
class Profile:
    points: Array
    """(nodes, 2): r and z. Cell i has the nodes 2i, 2i + 1 and 2i + 2."""
    s: Array
    """Along the meridian, of the shell's own nodes, which come first."""
    wall_s: Array
    """Down from the ring, of a wall's nodes, which come last."""
    thickness: Array
    """(cells, points), and 0 in a link."""
    bar_areas: Array
    """(cells, points, direction, mesh), for each metre. The directions are along the meridian and around the hoop."""
    bar_levels: Array
    """The same bars' distances outward from the mid-surface."""
    ring: Hoop | None
    rim: Hoop | None
    held: Array
    """(rows, 3): the combinations of the last node's u_r, u_z and rotation that the support holds."""

    @property
    def hoops(self) -> list[Hoop]:
        return [hoop for hoop in (self.ring, self.rim) if hoop]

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
    from_ends = np.minimum(s - meridian.top if not meridian.is_closed else np.inf, meridian.edge - s)
    sizes = np.minimum(np.maximum(0.5 * model.decay_length(s), thickness), 0.3 * (thickness + from_ends))
    if meshing.hinge is not None:
        from_hinge = np.maximum(np.abs(s - meshing.hinge) - model.decay_length(meshing.hinge) / 2, 0)
        sizes = np.minimum(sizes, 2 * thickness + 0.3 * from_hinge)
    density = 2.0 ** (meshing.level - 1) / np.minimum(sizes, (s[-1] - s[0]) / 10)
    cells_above = np.append(0, np.cumsum(np.diff(s) * (density[1:] + density[:-1]) / 2))
    count = math.ceil(cells_above[-1])
    cuts = np.interp(np.linspace(0, cells_above[-1], count + 1), cells_above, s)
    return np.interp(np.arange(2 * count + 1) / 2, np.arange(count + 1), cuts)


def _sections(model: ShellModel, zones: Sequence[Zone], nodes: Array) -> tuple[Array, Array, Array]:
    """The thickness, and the areas and levels of the bars, at the Gauss points of a shell or a wall.

    A zone's depths are those at its thick end. Its bars keep their distance from a tapering face until they reach the
    middle. A zone with one mesh has an empty second one.
    """
    s = in_cells(nodes)
    thickness, (areas, levels) = model.thickness_at(s), np.zeros((2, *s.shape, 2, 2))
    for zone in zones:
        inside = (s >= zone.s_from) & (s < zone.s_to)
        half, thickest = thickness[inside] / 2, model.thickness_at(min(zone.s_to, model.meridian.edge))
        for direction, bars in enumerate((zone.meridional, zone.hoop)):
            depths = np.array(bars.depths)
            if zone.layout == "middle":
                own = thickest / 2 - depths + 0 * half[:, None]
            else:
                inset = np.minimum(depths, thickest - depths)
                own = np.sign(thickest / 2 - depths) * np.maximum(half[:, None] - inset, 0)
            areas[inside, direction, : own.shape[1]], levels[inside, direction, : own.shape[1]] = bars.area, own
    return thickness, areas, levels


def _rectangle(ring: Ring) -> Array:
    """The fibres of a ring's concrete, about its middle."""
    width, depth = ring.width, ring.depth
    (across, across_weights), (up, up_weights) = map(np.polynomial.legendre.leggauss, (2, 8))
    areas = np.outer(across_weights, up_weights).ravel() * width * depth / 4
    return np.column_stack([np.repeat(across * width / 2, 8), np.tile(up * depth / 2, 2), areas])


def _straight_to(points: Array, end: Array) -> Array:
    """The chain with one more cell, unless it ends there already."""
    return points if np.allclose(points[-1], end, 0, 1e-4) else np.vstack([points, (points[-1] + end) / 2, end])


def _dimpled(model: ShellModel, s: Array, dimple: Dimple | None) -> Array:
    """The shell's nodes. Its edge stays on its support, and the tip of a cone stays on its axis."""
    meridian = model.meridian
    points, angle = np.column_stack([meridian.r(s), meridian.z(s)]), meridian.angle(s)
    if not dimple:
        return points
    off_axis = np.where(meridian.opening_radius, 1, np.minimum(points[:, 0] / dimple.width, 1))
    fading = 1 - np.exp(-(((meridian.edge - s) / dimple.width * 2) ** 2))
    return points - (dimple.at(s) * fading)[:, None] * np.column_stack([off_axis * np.sin(angle), np.cos(angle)])


def _held(lowest: ShellModel) -> Array:
    angle, unit = lowest.meridian.edge_angle, np.eye(3)
    supports = {"fixed": unit, "hinged": unit[:2], "membrane": np.array([[np.cos(angle), -np.sin(angle), 0]])}
    return supports.get(lowest.support, unit[1:2])


def build_profile(model: ShellModel, bars: Reinforcement, dimple: Dimple | None, meshing: Meshing) -> Profile:
    s, wall, wall_s, ring = _stations(model, meshing), model.wall_model(), np.zeros(0), None
    points, parts = _dimpled(model, s, dimple), [_sections(model, bars.zones, s)]
    rim = Hoop(0, _rectangle(model.rim), bars.rim_bars) if model.rim else None
    if beam := model.acting_ring:
        middle = np.array(model.ring_centre)
        points = _straight_to(points, middle)
        ring = Hoop(len(points) - 1, _rectangle(beam), bars.ring_bars, bars.strands)
        points = points if wall else _straight_to(points, middle - [0, beam.depth / 2])
        links = (len(points) - len(s)) // 2
        parts.append((np.zeros((links, 2)), np.zeros((links, 2, 2, 2)), np.zeros((links, 2, 2, 2))))
    if wall:
        wall_s = _stations(wall, Meshing(meshing.level))
        points = np.vstack([points, points[-1] - np.outer(wall_s[1:], [0, 1])])
        parts.append(_sections(wall, bars.wall_zones, wall_s))
    thickness, areas, levels = map(np.concatenate, zip(*parts, strict=True))
    return Profile(points, s, wall_s, thickness, areas, levels, ring, rim, _held(wall or model))
