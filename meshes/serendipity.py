"""A shell's section in eight-node quadrilaterals, for other programs. It needs no gmsh."""

from dataclasses import dataclass

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.model import ShellModel
from meshes.meridian import bend, graded_cuts, refuse_impossible, straightened_outline

_ROUND_A_CELL = np.array([(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)])
_LAYERS, _GRADED_LAYERS = np.array([-0.5, 0, 0.5]), np.array([-0.5, -0.4, 0, 0.4, 0.5])


@dataclass(frozen=True)
class Section:
    """Nodes stand in grids with a line through every corner and every midside. The cells' middles belong to no cell."""

    rz: Array
    """(nodes, 2): the radius and height of each node."""
    s: Array
    """The distance along the meridian of each row of `shell`."""
    depths: Array
    """The distance from the mid-surface of each column of `shell`, along the outward normal, at the edge."""
    shell: Array
    """The shell's nodes, in rows down the meridian, each from the inner face to the outer."""
    ring: Array
    """The ring's nodes, or none. A flush ring's first row is the shell's last."""
    underside: Array
    """The ring's lowest nodes, from the inside out."""
    rim: Array
    """A curb's nodes, or none."""
    wall: Array
    """As `shell`, or none."""
    wall_s: Array

    @property
    def middle(self) -> Array:
        return self.shell[:, self.shell.shape[1] // 2]


def quadrilaterals(grid: Array) -> Array:
    """(cells, 8): the corners anticlockwise in (r, z), then the midsides."""
    rows, columns = np.mgrid[: grid.shape[0] - 1 : 2, : grid.shape[1] - 1 : 2].reshape(2, -1, 1)
    return grid[rows + _ROUND_A_CELL[:, 0], columns + _ROUND_A_CELL[:, 1]]


def _with_midpoints(ends: Array) -> Array:
    return np.interp(np.arange(2 * len(ends) - 1) / 2, np.arange(len(ends)), ends)


def section(model: ShellModel, level: int) -> Section:
    """The cuts are those of the meridian solid at this level."""
    refuse_impossible(model)
    ring = model.acting_ring
    flush = ring is not None and ring.joint == "flush"
    s, layers = _with_midpoints(graded_cuts(model, level)), _with_midpoints(_GRADED_LAYERS if flush else _LAYERS)
    points = np.stack(np.meshgrid(s, model.edge_thickness * layers, indexing="ij"), axis=-1)
    shell = np.arange(points.size // 2).reshape(points.shape[:2])
    grid, added, underside = np.zeros((0, 0), int), np.zeros((0, 2)), np.zeros(0, int)
    if ring and flush:
        corners = straightened_outline(model, ring)
        far = np.column_stack([np.interp(layers, _LAYERS, coordinate) for coordinate in corners[:3].T])
        reach = _with_midpoints((2.2 ** np.arange(7) - 1) / (2.2**6 - 1))[1:, None, None]
        added = (points[-1] + reach * (far - points[-1])).reshape(-1, 2)
        grid = shell[-1, 0] + np.arange(len(added) + len(layers)).reshape(-1, len(layers))
        underside = grid[-1, layers <= 0]
    elif ring:
        corners, steps = straightened_outline(model, ring), np.linspace(0, 1, 5)[:, None]
        added = (corners[0] + (steps * (corners[1] - corners[0]))[:, None] + steps * (corners[3] - corners[0])).reshape(
            -1, 2
        )
        grid = shell.size + np.arange(len(added)).reshape(len(steps), -1)
        underside = grid[:, 0]
    everything = np.vstack([points.reshape(-1, 2), added])
    rz = bend(model, everything, np.arange(len(everything)) >= shell.size)
    if not model.meridian.opening_radius:
        rz[shell[0], 0] = 0
    rim: Array = np.zeros((0, 0), int)
    wall, wall_s = rim, np.zeros(0)
    if model.rim:
        offsets = np.stack(np.meshgrid(*[np.linspace(-0.5, 0.5, 5)] * 2, indexing="ij"), axis=-1).reshape(-1, 2)
        middle = model.meridian.opening_radius, model.meridian.z(model.meridian.top)
        rim, rz = (
            len(rz) + np.arange(25).reshape(5, 5),
            np.vstack([rz, middle + offsets * (model.rim.width, model.rim.depth)]),
        )
    if cylinder := model.wall_model():
        wall_s = _with_midpoints(graded_cuts(cylinder, level))
        points = np.stack(np.meshgrid(wall_s, cylinder.thickness * _with_midpoints(_LAYERS), indexing="ij"), axis=-1)
        wall = len(rz) + np.arange(points.size // 2).reshape(points.shape[:2])
        rz = np.vstack([rz, bend(cylinder, points.reshape(-1, 2), np.array(False))])
    return Section(rz, s, model.edge_thickness * layers, shell, grid, underside, rim, wall, wall_s)
