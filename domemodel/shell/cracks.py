"""Where cracks across the hoop may open, and the loads by which both paths find their effect.

A cracked shell carries less hoop stress than an uncracked one that is stretched as far. The stress that it lacks is
*released*, and acts on the uncracked structure as an outward load. So each path gives the forces of a unit released
stress at each crack node, and any cracked state is the uncracked one plus a sum of those.

The nodes are, in order: an upper and a lower fibre of the ring, the search's stations in the two lowest zones of the
shell, and every second one of a wall. The released stress is linear between neighbouring nodes.
"""

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.geometry import Ring, Size
from domemodel.shell.model import ShellModel
from domemodel.shell.zones import INTERVALS, stations

FIBRES = 2
DOME_NODES = np.arange(sum(INTERVALS[:2]) + 1, sum(INTERVALS) + 1)
WALL_NODES = np.arange(0, sum(INTERVALS) + 1, 2)
"""Among the search's stations."""
IN_DOME = slice(FIBRES, FIBRES + len(DOME_NODES))
IN_WALL = slice(IN_DOME.stop, None)


def node_count(model: ShellModel) -> int:
    return IN_DOME.stop + len(WALL_NODES) * bool(model.wall)


def fibre_stresses(ring: Ring, y: Size) -> Array:
    """(..., FIBRES): the stress at the height y above the ring's middle that is 1 at one fibre and 0 at the other."""
    slope = np.sqrt(3) * y / ring.depth
    return np.stack([0.5 + slope, 0.5 - slope], axis=-1)


def fibre_resultants(model: ShellModel) -> Array:
    """(designs, 2, FIBRES) of a batch: the ring's force and moment from a unit stress at each fibre."""
    assert model.ring
    _, y, areas = model.ring.quadrature(*model.ring.corner_cut(model.meridian, model.edge_thickness))
    return np.stack([areas, -areas * y], axis=1) @ fibre_stresses(model.ring, y)


def dome_loads(model: ShellModel, s: Array) -> Array:
    """(designs, points, nodes) of a batch: the outward load on a m² of the shell at s, from each node."""
    nodes = stations(model, 1)[:, DOME_NODES[0] - 1 :]
    loads = np.zeros((*s.shape, node_count(model)))
    loads[..., IN_DOME] = _outward(model, nodes, s)[..., 1:]
    return loads


def wall_loads(wall: ShellModel, s: Array) -> Array:
    """The same on a wall, given as its own model."""
    return np.pad(_outward(wall, stations(wall, 1)[:, WALL_NODES], s), ((0, 0), (0, 0), (IN_WALL.start, 0)))


def _outward(model: ShellModel, nodes: Array, s: Array) -> Array:
    passed = np.clip((s[..., None] - nodes[:, None, :-1]) / np.diff(nodes)[:, None], 0, 1)
    ones = np.ones_like(passed[..., :1])
    hats = -np.diff(np.concatenate([ones, passed, 0 * ones], axis=-1))
    return hats * (model.thickness_at(s) / model.meridian.r(s))[..., None]
