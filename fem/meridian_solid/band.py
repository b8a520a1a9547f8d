"""The meridian solid's matrices in LAPACK's lower band storage. The section is a strip, so the band is narrow."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from domemodel.arrays import Array
from fem.meridian_solid.forms import ORDER
from fem.meridian_solid.solid import Solid
from meshes.meridian import RIM


class Band:
    """Numbers the unknowns row by row down the meridian and on through the ring, wide enough for `springs`."""

    def __init__(self, solid: Solid, springs: Any) -> None:
        nodes = np.lexsort((solid.space.nodes[:, 1], _rows(solid)))
        self.order = (nodes[:, None] * solid.components + np.arange(solid.components)).ravel()
        self._place = np.argsort(self.order)
        places, joined = self._place[solid.pattern.unknowns], springs.tocoo()
        reach = np.abs(self._place[joined.row] - self._place[joined.col]).max(initial=0)
        self._width = int(max(np.ptp(places, axis=1).max(), reach)) + 1
        below = places[:, :, None] - places[:, None]
        self._lower = below >= 0
        self._targets = (places[:, None] * self._width + below)[self._lower]

    def of_cells(self, matrices: Array) -> Array:
        """The cells' matrices assembled into the band."""
        total = np.bincount(self._targets, matrices[self._lower], self._width * len(self.order))
        return total.reshape(-1, self._width).T

    def add(self, band: Array, matrix: Any) -> Array:
        """Adds a sparse matrix in place."""
        entries = matrix.tocoo()
        row, column = self._place[entries.row], self._place[entries.col]
        lower = (row >= column) & (entries.data != 0)
        band[(row - column)[lower], column[lower]] += entries.data[lower]
        return band

    def restore(self, vector: Array) -> Array:
        """From the band's order of unknowns to the solid's."""
        return vector[self._place]


def _rows(solid: Solid) -> Array:
    """Each node's count of steps from the top. The parts that share no node with the shell lie before or after it."""
    space = solid.space
    lattice = np.rint(space.local * ORDER)
    first, second = np.nonzero(np.abs(lattice[:, None] - lattice).sum(axis=2) == 1)
    ends = space.cells[:, first].ravel(), space.cells[:, second].ravel()
    steps = sparse.csr_matrix((np.ones(len(ends[0])), ends))
    rows = np.minimum(dijkstra(steps, indices=solid.shell.grid[0], unweighted=True, min_only=True), len(space.nodes))
    rows[solid.nodes_of(RIM)] = -1
    if solid.wall:
        rows[solid.wall.grid] += 1 + np.arange(len(solid.wall.grid))[:, None]
    return rows
