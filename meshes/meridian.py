"""The meridian section of a shell with its ring, curb and wall, meshed by gmsh.

The section is meshed straightened out: x is the length s along the meridian and y the distance along the outward
normal. `bend` carries any point of that plane to (r, z), so nodes of any order land on the true curve. A thickened
shell is meshed as thick as its edge, and `bend` tapers it. A wall is straightened in the same way, and a curb is meshed
about its own middle; the parts overlap in the plane.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.shell.geometry import Ring
from domemodel.shell.model import ShellModel
from meshes.modelling import gmsh_model, through_meshio

SHELL, RING, WALL, RIM = 1, 2, 3, 4
CORNER_GRADING = 2.5
"""The ratio of neighbouring layers' thicknesses, which shrink towards the re-entrant corners of a flush joint."""


@dataclass(frozen=True)
class MeridianMesh:
    points: Array
    """(vertices, 2), in the straightened plane."""
    quads: Array
    parts: Array
    """SHELL, RING, WALL or RIM, for each cell."""
    cuts: Array
    """s of the cuts between the shell's columns of cells, both ends included."""
    wall_cuts: Array | None = None

    @property
    def in_ring(self) -> Array:
        return self.parts == RING


def apex_zone(model: ShellModel) -> float:
    """The length over which the cuts of a closed cone turn from the axis to the normal; zero for other shells."""
    meridian = model.meridian
    if not meridian.is_closed:
        return 0.0
    slope = np.ravel(meridian.angle(0.0)).item()
    return model.thickness * (0.5 + np.tan(slope)) if slope else 0.0


def frame(model: ShellModel, s: Any) -> tuple[Array, Array]:
    """The tangent down the meridian and the outward normal, with (r, z) on the last axis."""
    angle = model.meridian.angle(s)
    return np.stack([np.cos(angle), -np.sin(angle)], -1), np.stack([np.sin(angle), np.cos(angle)], -1)


def bend(model: ShellModel, points: Array, in_ring: Array) -> Array:
    """(r, z) of points of the straightened plane."""
    meridian, (x, y) = model.meridian, points.T
    s = np.where(in_ring, meridian.edge, x)
    along, y = x - s, y * model.thickness_at(s) / model.edge_thickness
    if zone := apex_zone(model):
        along = along - y * np.tan(meridian.edge_angle) * np.maximum(1 - s / zone, 0)
    tangent, normal = frame(model, s)
    return np.stack([meridian.r(s), meridian.z(s)], -1) + along[:, None] * tangent + y[:, None] * normal


def graded_cuts(model: ShellModel, level: int, longest: float = np.inf) -> Array:
    """Cuts that resolve the thickness and the bending zone at each end. `longest` caps the cells of level 1."""
    meridian, zone, start = model.meridian, apex_zone(model), float(model.taper_start)
    top, edge = meridian.top + zone, meridian.edge

    def between(first: float, last: float) -> Array:
        s = first + (last - first) * (1 - np.cos(np.linspace(0, np.pi, 600))) / 2
        sizes = [
            np.full_like(s, min((edge - top) / 6, longest)),
            0.5 * model.decay_length(start) + 0.22 * np.abs(s - start),
        ]
        for end in (top, edge):
            sizes.append(0.5 * model.decay_length(end) + 0.22 * np.abs(s - end))
            if meridian.r(end):
                sizes.append(min(0.35 * model.thickness_at(end), 0.4 * meridian.r(end)) + 0.6 * np.abs(s - end))
        density = 1 / np.min(sizes, axis=0)
        cells_above = np.concatenate([[0], np.cumsum(np.diff(s) * (density[1:] + density[:-1]) / 2)])
        count = max(2, round(np.ceil(cells_above[-1]) * 2.0 ** (level - 1)))
        return np.interp(np.linspace(0, cells_above[-1], count + 1), cells_above, s)

    cuts = np.append(between(top, start), between(start, edge)[1:]) if model.thickening else between(top, edge)
    return np.concatenate([np.linspace(0, zone, 2 ** max(level - 1, 0), endpoint=False), cuts]) if zone else cuts


def mesh_meridian(model: ShellModel, level: int, longest: float = np.inf) -> MeridianMesh:
    """Each level halves the cells along the meridian, and refines the ring and the corners of its joint."""
    refuse_impossible(model)
    cuts, ring, half = graded_cuts(model, level, longest), model.acting_ring, model.edge_thickness / 2
    wall = model.wall_model()
    wall_cuts = graded_cuts(wall, level) if wall else None
    flush = ring is not None and ring.joint == "flush"
    with gmsh_model() as gmsh:
        geo = gmsh.model.geo
        ends = [geo.addPoint(cuts[-1], y, 0) for y in ((-half, 0, half) if flush else (-half, half))]
        layers = max(level, 1) if flush else 1
        section = [_line(geo, face, ends[1], layers, CORNER_GRADING) for face in ends[::2]]
        groups = {SHELL: _swept(geo, section, cuts)}
        gmsh.option.setNumber("Geometry.AutoCoherence", 0)  # the parts that follow may overlap
        if ring:
            corners = straightened_outline(model, ring)
            groups[RING] = (
                _fan(geo, corners, ends, section, layers, level) if flush else _rectangle(geo, corners, level)
            )
        if wall and wall_cuts is not None:
            inner, outer = (geo.addPoint(wall_cuts[-1], side * wall.thickness / 2, 0) for side in (-1, 1))
            groups[WALL] = _swept(geo, [_line(geo, inner, outer, 1)], wall_cuts)
        if model.rim:
            groups[RIM] = _rectangle(
                geo, np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (model.rim.width / 2, model.rim.depth / 2), level
            )
        geo.synchronize()
        for group, surfaces in groups.items():
            gmsh.model.addPhysicalGroup(2, surfaces, group)
        gmsh.model.mesh.generate(2)
        mesh = through_meshio(gmsh)
    parts = mesh.get_cell_data("gmsh:physical", "quad")
    return MeridianMesh(mesh.points[:, :2], mesh.get_cells_type("quad"), parts, cuts, wall_cuts)


def refuse_impossible(model: ShellModel) -> None:
    """Raises an InputError for a shell or a ring whose section cannot be drawn."""
    meridian, thickness = model.meridian, model.thickness
    narrowest = meridian.top if meridian.opening_radius else meridian.edge
    if meridian.hoop_radius(narrowest) < 0.51 * thickness or 2 * apex_zone(model) >= meridian.edge:
        raise InputError(
            "structure.thickness is so great that the shell's inner face reaches the axis. "
            "Make the shell thinner, or widen or close its opening."
        )
    if ring := model.acting_ring:
        across, down = ring.corner_cut(meridian, model.edge_thickness)
        if ring.width < across * (1 - 1e-9) or ring.depth < down * (1 - 1e-9):
            raise InputError(
                f"structure.ring is too small to receive the shell's section. Make it at least {across * 1e3:.0f} mm "
                f'wide and {down * 1e3:.0f} mm deep, or set joint = "centred".'
            )
        if ring.outline(meridian, model.edge_thickness)[0, 0] <= 0:
            raise InputError("structure.ring.width is so great that the ring reaches the axis. Make it narrower.")


def straightened_outline(model: ShellModel, ring: Ring) -> Array:
    """The ring's corners in the straightened plane.

    A side that the shell's section takes up whole is left a sliver long: gmsh cannot mesh a line of no length.
    """
    meridian = model.meridian
    corners = ring.outline(meridian, model.edge_thickness)
    sliver = 1e-3 * model.thickness
    corners[1:3, 0] = max(corners[1, 0], corners[3, 0] + sliver)
    corners[:2, 1] = min(corners[0, 1], corners[4, 1] - sliver)
    return (corners - (meridian.base_radius, 0)) @ np.stack(frame(model, meridian.edge), -1) + (meridian.edge, 0)


def _line(geo: Any, start: int, end: int, cells: int, growth: float = 1.0) -> int:
    line = geo.addLine(start, end)
    geo.mesh.setTransfiniteCurve(line, cells + 1, coef=growth)
    return int(line)


def _swept(geo: Any, section: list[int], cuts: Array) -> list[int]:
    """The surfaces that the lines of the last cut sweep out, up to the first."""
    heights = (cuts[-1] - cuts[-2::-1]) / (cuts[-1] - cuts[0])
    lines = [(1, line) for line in section]
    swept = geo.extrude(lines, cuts[0] - cuts[-1], 0, 0, [1] * len(heights), heights, recombine=True)
    return [tag for dimension, tag in swept if dimension == 2]


def _patch(geo: Any, lines: list[int]) -> int:
    surface = geo.addPlaneSurface([geo.addCurveLoop(lines)])
    geo.mesh.setTransfiniteSurface(surface)
    geo.mesh.setRecombine(2, surface)
    return int(surface)


def _rectangle(geo: Any, corners: Array, level: int) -> list[int]:
    points = [geo.addPoint(x, y, 0) for x, y in corners[:4]]
    return [_patch(geo, [_line(geo, points[i], points[(i + 1) % 4], max(level, 1)) for i in range(4)])]


def _fan(geo: Any, corners: Array, ends: list[int], section: list[int], layers: int, level: int) -> list[int]:
    """Two patches that spread from the halves of the shell's end section to the ring's underside and outer face."""
    inner, far, outer = (geo.addPoint(x, y, 0) for x, y in corners[:3])
    rows = max(level + 3, 1)
    lower, middle, upper = (
        _line(geo, start, end, rows, 2.2) for start, end in zip(ends, (inner, far, outer), strict=True)
    )
    return [
        _patch(geo, [half, middle, -_line(geo, corner, far, layers), -side])
        for half, corner, side in ((section[0], inner, lower), (section[1], outer, upper))
    ]
