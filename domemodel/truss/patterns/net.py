"""One layer of a lattice, before it is laid on its surface."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from domemodel.arrays import Array
from domemodel.truss.layout import Layout
from domemodel.truss.surface import Surface


@dataclass(frozen=True, eq=False)
class Net:
    """Joints are numbered ring by ring from the base up. The first joint of the base lies on a plane of symmetry."""

    surface: Surface
    stations: Array
    azimuths: Array
    rings: Array
    """The ring of each joint. The base is 0."""
    members: Array
    panels: tuple[Array, ...]
    order: int
    """How many times the pattern repeats round the axis."""
    roles: Sequence[str] = ()
    """A name for each member, where the pattern knows which are alike. Otherwise its symmetry decides."""


@dataclass(frozen=True)
class Pattern:
    net: Callable[[Layout, Surface], Net]
    joint_count: Callable[[Layout], float]
    """Roughly, so that too large a dome is refused before it is built."""
    keys: tuple[str, ...] = ()
    """The keys of `[structure]` that it reads, beyond those common to all patterns."""
    check: Callable[[Layout], None] = lambda layout: None
    """Raises a `KeyFault` where those keys do not suit each other."""
    needs_rise: bool = True


def triangle_sides(triangles: Array, rings: Array, azimuths: Array) -> Array:
    """The members of a triangulated net, from the base up. Each runs upward, or anticlockwise within a ring."""
    sides = np.unique(np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1), axis=0)
    level = rings[sides[:, 0]] == rings[sides[:, 1]]
    sweep = np.sin(azimuths[sides[:, 1]] - azimuths[sides[:, 0]])
    backward = level & (sweep < -1e-9)
    sides[backward] = sides[backward, ::-1]
    return sides[np.lexsort((sides[:, 0], ~level, rings[sides[:, 0]]))]


def from_triangles(
    surface: Surface, stations: Array, azimuths: Array, rings: Array, triangles: Array, order: int
) -> Net:
    """Renumber the joints, and put a member on each side of each triangle."""
    azimuths = np.mod(azimuths + 1e-9, 2 * np.pi) - 1e-9
    sequence = np.lexsort((stations, azimuths.round(9), rings))
    triangles = np.argsort(sequence)[triangles]
    stations, azimuths, rings = stations[sequence], azimuths[sequence], rings[sequence]
    return Net(surface, stations, azimuths, rings, triangle_sides(triangles, rings, azimuths), (triangles,), order)
