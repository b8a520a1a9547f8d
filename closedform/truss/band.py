"""The compiled factorisation of a banded matrix that is assembled again and again from the members' blocks."""

import numpy as np

from closedform.truss import rows
from closedform.truss.factor import Factor, Singular
from domemodel.arrays import Array
from domemodel.compiling import compiler

compiled = compiler("closedform/truss/band.py", "closedform/truss/rows.py")


@compiled
def _factorise(blocks: Array, terms: Array, weights: Array, band: Array, lower: Array) -> float:
    """Returns the least pivot, or NaN if one is zero or not finite."""
    flat, source = band.reshape(band.size), blocks.reshape(blocks.size)
    for term in range(len(terms)):
        flat[terms[term, 1]] += weights[term] * source[terms[term, 0]]
    rows.factorise_band(band, lower, lower.shape[1] - 1)
    least = np.inf
    for row in range(len(band)):
        if not 0 < abs(band[row, 0]) < np.inf:
            return np.nan
        least = min(least, band[row, 0])
    return least


@compiled
def _solve_each(band: Array, lower: Array, loads: Array, sides: Array) -> None:
    """Each row of `sides` becomes the solution for a column of `loads`."""
    for side in range(len(sides)):
        for row in range(len(loads)):
            sides[side, row] = -loads[row, side]
        rows.solve_band_once(band, lower, sides[side])


class Band:
    def __init__(self, size: int, width: int, source: Array, weights: Array, row: Array, offset: Array) -> None:
        """The arrays are those of `Assembly.band_places`."""
        self.size, self.width, self.stride, self.weights = size, width, rows.band_stride(width), weights
        self.terms = np.column_stack([source, row * self.stride + offset]).astype(np.uint32)

    def factor(self, blocks: Array) -> Factor:
        size = self.size
        band = rows.aligned(1, size * self.stride)[0, : size * self.stride].reshape(size, self.stride)
        lower = np.empty((size, self.width + 1))
        least_pivot = _factorise(blocks, self.terms, self.weights, band, lower)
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

        return Factor(solve, lambda: least_pivot > 0)
