"""The compiled factorisation of a banded matrix that is assembled again and again from the members' blocks."""

import numpy as np

from closedform.truss import rows
from closedform.truss.factor import Factor, Singular
from domemodel.arrays import Array
from domemodel.compiling import compiler

compiled = compiler("closedform/truss/band.py", "closedform/truss/rows.py")


@compiled
def _solve_each(band: Array, lower: Array, loads: Array, sides: Array) -> None:
    """Each row of `sides` becomes the solution for a column of `loads`."""
    for side in range(len(sides)):
        for row in range(len(loads)):
            sides[side, row] = -loads[row, side]
        rows.solve_band_once(band, lower, sides[side])


@compiled(nogil=True)
def _factorise(
    blocks: Array, terms: Array, weights: Array, band: Array, lower: Array, loads: Array, sides: Array
) -> float:
    """And solves for the loads. Returns the least pivot, or NaN if one is zero or not finite."""
    flat, source = band.reshape(band.size), blocks.reshape(blocks.size)
    for place in range(len(flat)):
        flat[place] = 0.0
    for term in range(len(terms)):
        flat[terms[term, 1]] += weights[term] * source[terms[term, 0]]
    rows.factorise_band(band, lower, lower.shape[1] - 1)
    least = np.inf
    for row in range(len(band)):
        if not 0 < abs(band[row, 0]) < np.inf:
            return np.nan
        least = min(least, band[row, 0])
    _solve_each(band, lower, loads, sides)
    return least


class Band:
    def __init__(self, size: int, width: int, source: Array, weights: Array, row: Array, offset: Array) -> None:
        """The arrays are those of `Assembly.band_places`."""
        self.size, self.width, self.stride, self.weights = size, width, rows.band_stride(width), weights
        self.terms = np.column_stack([source, row * self.stride + offset]).astype(np.uint32)

    def solved(self, blocks: Array, loads: Array) -> tuple[Factor, Array]:
        """The factorised matrix, and the solution for each of a few columns of loads."""
        size, room = self.size, np.empty(self.size * self.stride + rows.LANES)
        band = room[rows.first_aligned(room) :][: size * self.stride].reshape(size, self.stride)
        lower, solutions = np.empty((size, self.width + 1)), np.zeros((loads.shape[1], rows.whole(size)))
        least_pivot = _factorise(blocks, self.terms, self.weights, band, lower, loads, solutions)
        if least_pivot != least_pivot:
            raise Singular

        def solve(loads: Array) -> Array:
            count = loads.size // size
            if count <= rows.FEW_SIDES:
                sides = np.zeros((count, rows.whole(size)))
                _solve_each(band, lower, np.ascontiguousarray(loads).reshape(size, count), sides)
                return sides[:, :size].T.reshape(loads.shape)
            sides = rows.aligned(size, count)
            sides[:, :count] = loads
            rows.solve_band(band, lower, sides)
            return -sides[:, :count]

        return Factor(solve, lambda: least_pivot > 0), solutions[:, :size].T
