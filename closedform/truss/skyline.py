"""The compiled factorisation of a stiffness matrix that is assembled again and again from the members' blocks.

It is L·D·Lᵀ without exchanges, so the pivots have the signs of the eigenvalues. The upper triangle is cut into tiles of
8 × 8, and a panel of eight rows keeps the tiles from its diagonal to the last that can fill. Term (i, j) lies at
i·stride + j of a flat array, and becomes that of D·Lᵀ. After the terms come minus the inverses of the pivots.
"""

import threading
from typing import NamedTuple

import numpy as np

from closedform.truss.factor import Factor, Singular
from closedform.truss.lanes import LANES, load, number_at, plus_product, spread, store, total
from domemodel.arrays import Array
from domemodel.compiling import compiler

compiled = compiler("closedform/truss/skyline.py", "closedform/truss/lanes.py")
_of_this_thread = threading.local()


class Skyline(NamedTuple):
    size: int
    stride: int
    reach: Array
    """For each panel, the column at which its tiles end."""
    tops: Array
    """For each column of tiles, the row at which they start."""
    terms: Array
    """(terms, 2): each one's place among the members' blocks, and in the matrix."""
    weights: Array

    @classmethod
    def of(cls, size: int, source: Array, weights: Array, row: Array, offset: Array) -> "Skyline":
        """The arrays are those of `Assembly.band_places`."""
        starts = np.arange(0, size, LANES)
        reach = starts + LANES
        np.maximum.at(reach, row // LANES, ((row + offset) // LANES + 1) * LANES)
        reach = np.maximum.accumulate(reach)
        # With an odd number of tiles in a stride, the rows of a tile fall in different sets of the cache.
        stride = (int((reach - starts).max(initial=0)) // LANES | 1) * LANES
        terms = np.column_stack([source, row * stride + row + offset]).astype(np.uint32)
        return cls(size, stride, reach, LANES * np.searchsorted(reach, starts, side="right"), terms, weights)

    @property
    def padded_size(self) -> int:
        return LANES * len(self.reach)

    def new_matrix(self) -> Array:
        """Unfilled, and starting on a cache line."""
        length = self.padded_size * (self.stride + 2) + LANES * self.stride
        room = np.empty(length + LANES)
        return room[-(room.ctypes.data // 8) % LANES :][:length]

    def spare_matrix(self) -> Array:
        """The same one at each call of one thread, so that it is still in the processor's cache."""
        if getattr(_of_this_thread, "reach", None) is not self.reach:
            _of_this_thread.reach, _of_this_thread.matrix = self.reach, self.new_matrix()
        return _of_this_thread.matrix

    def factor(self, blocks: Array) -> Factor:
        least_pivot = factorise(self, blocks, matrix := self.new_matrix())
        if least_pivot != least_pivot:
            raise Singular

        def solved(loads: Array) -> Array:
            sides = np.zeros((loads.size // self.size, self.padded_size))
            sides[:, : self.size] = loads.T
            solve(self, matrix, sides)
            return sides[:, : self.size].T.reshape(loads.shape)

        return Factor(solved, lambda: least_pivot > 0)


@compiled(inline=True)
def _assemble(skyline: Skyline, blocks: Array, matrix: Array) -> None:
    source, terms, stride = blocks.reshape(blocks.size), skyline.terms, skyline.stride
    for row in range(LANES * len(skyline.reach)):
        for column in range(row - row % LANES, skyline.reach[row // LANES], LANES):
            store(matrix, row * stride + column, spread(0.0))
        matrix[row * stride + row] = row >= skyline.size
    for term in range(len(terms)):
        matrix[terms[term, 1]] += skyline.weights[term] * source[terms[term, 0]]


@compiled(inline=True)
def _eliminate(matrix: Array, stride: int, target: int, scales: int, source: int, count: int) -> None:
    """Four rows of a tile gain `count` rows from above it, each times four of its eight scales."""
    first, second = load(matrix, target), load(matrix, target + stride)
    third, fourth = load(matrix, target + 2 * stride), load(matrix, target + 3 * stride)
    for above in range(count):
        row, scale = load(matrix, source + above * stride), scales + above * LANES
        first = plus_product(first, number_at(matrix, scale), row)
        second = plus_product(second, number_at(matrix, scale + 1), row)
        third = plus_product(third, number_at(matrix, scale + 2), row)
        fourth = plus_product(fourth, number_at(matrix, scale + 3), row)
    store(matrix, target, first)
    store(matrix, target + stride, second)
    store(matrix, target + 2 * stride, third)
    store(matrix, target + 3 * stride, fourth)


@compiled(nogil=True)
def factorise(skyline: Skyline, blocks: Array, matrix: Array) -> float:
    """Returns the least pivot, or NaN if one is zero or not finite."""
    _assemble(skyline, blocks, matrix)
    stride, padded, least = skyline.stride, LANES * len(skyline.reach), np.inf
    inverses, scales = padded * (stride + 1), padded * (stride + 2)
    for start in range(0, padded, LANES):
        top, reach = skyline.tops[start // LANES], skyline.reach[start // LANES]
        for above in range(top, start):
            scaled = plus_product(
                spread(0.0), number_at(matrix, inverses + above), load(matrix, above * stride + start)
            )
            store(matrix, scales + (above - top) * LANES, scaled)
        for column in range(start, reach, LANES):
            first = skyline.tops[column // LANES]
            for half in (0, LANES // 2):
                target, own_scales = (start + half) * stride + column, scales + (first - top) * LANES + half
                _eliminate(matrix, stride, target, own_scales, first * stride + column, start - first)
        for lane in range(LANES):
            row = (start + lane) * stride
            pivot = number_at(matrix, row + start + lane)
            if not 0 < abs(pivot) < np.inf:
                return np.nan
            least, inverse, diagonal = min(least, pivot), -1 / pivot, load(matrix, row + start)
            matrix[inverses + start + lane] = inverse
            store(matrix, scales + lane * LANES, plus_product(spread(0.0), inverse, diagonal))
            for below in range(lane + 1, LANES):
                place, scale = (start + below) * stride + start, inverse * number_at(matrix, row + start + below)
                store(matrix, place, plus_product(load(matrix, place), scale, diagonal))
        for column in range(start + LANES, reach, LANES):
            for lane in range(1, LANES):
                sums = load(matrix, (start + lane) * stride + column)
                for above in range(lane):
                    scale = number_at(matrix, scales + above * LANES + lane)
                    sums = plus_product(sums, scale, load(matrix, (start + above) * stride + column))
                store(matrix, (start + lane) * stride + column, sums)
    return least


@compiled(nogil=True)
def solve(skyline: Skyline, matrix: Array, sides: Array) -> None:
    """Each row of `sides` holds loads and then zeros, to at least the padded size. The loads become the solution."""
    stride, padded, flat = skyline.stride, LANES * len(skyline.reach), sides.reshape(sides.size)
    inverses = padded * (stride + 1)
    for start in range(0, padded, LANES):
        corner = start * stride + start
        for side in range(start, sides.size, sides.shape[1]):
            for lane in range(LANES):
                value = number_at(flat, side + lane)
                for above in range(lane):
                    value += number_at(flat, side + above) * number_at(matrix, corner + above * stride + lane)
                flat[np.uintp(side + lane)] = value * number_at(matrix, inverses + start + lane)
            for tile in range(LANES, skyline.reach[start // LANES] - start, LANES):
                sums = load(flat, side + tile)
                for lane in range(LANES):
                    sums = plus_product(sums, number_at(flat, side + lane), load(matrix, corner + lane * stride + tile))
                store(flat, side + tile, sums)
    for start in range(padded - LANES, -1, -LANES):
        corner = start * stride + start
        for side in range(start, sides.size, sides.shape[1]):
            for lane in range(LANES - 1, -1, -1):
                row, sums = corner + lane * stride, spread(0.0)
                for tile in range(LANES, skyline.reach[start // LANES] - start, LANES):
                    sums = plus_product(sums, load(matrix, row + tile), load(flat, side + tile))
                value = total(sums)
                for below in range(LANES - 1, lane, -1):
                    value += number_at(matrix, row + below) * number_at(flat, side + below)
                value *= number_at(matrix, inverses + start + lane)
                flat[np.uintp(side + lane)] = value - number_at(flat, side + lane)
