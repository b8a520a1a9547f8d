"""Compiled elimination, built on one step: adding multiples of many rows to one row.

BLAS spends more on its calls than on its sums at these sizes, and numba writes each partial sum back to memory. So the
step is given to the compiler as vectors, which stay in registers. A place is an offset into an array's flat data.
"""

from functools import reduce
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from domemodel.arrays import Array
from domemodel.compiling import compiler

compiled = compiler("closedform/truss/rows.py")
LANES = 8
"""Every row that is added has a multiple of this length."""
FEW_SIDES = 2
"""Up to so many right-hand sides are quicker one by one."""


def whole(length: int) -> int:
    return -(-length // LANES) * LANES


def band_stride(width: int) -> int:
    """The length of a band's rows, with the zeros that must follow each.

    It is one more than whole vectors, so that a column of the matrix lies alike on the cache lines of every row.
    """
    return whole(width + 3 * LANES - 2) + 1


@compiled
def first_aligned(room: Array) -> int:
    """The first place in it that starts a cache line."""
    return int(-(np.int64(room.ctypes.data) // 8) % LANES)


def aligned(rows: int, length: int) -> Array:
    """Zeros, with the rows lengthened to whole vectors that start on a cache line."""
    room = np.zeros(rows * whole(length) + LANES)
    start = first_aligned(room)
    return room[start : start + rows * whole(length)].reshape(rows, whole(length))


def _adder(lanes: int) -> Any:
    vector = ir.VectorType(ir.DoubleType(), lanes)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        target, scales, rows = (
            builder.gep(context.make_array(signature.args[i])(context, builder, arguments[i]).data, [arguments[i + 1]])
            for i in (0, 2, 5)
        )
        target, lane = builder.bitcast(target, vector.as_pointer()), ir.IntType(32)
        # Each sum waits for the one before, so a short vector keeps several partial sums.
        ways, count = arguments[8].type(4 * LANES // lanes), arguments[8]
        totals = [cgutils.alloca_once_value(builder, vector(None)) for _ in range(ways.constant)]
        builder.store(builder.load(target, align=8), totals[0])

        def add_row(total: Any, index: Any) -> None:
            scale = builder.load(builder.gep(scales, [builder.mul(index, arguments[4])]))
            scale = builder.insert_element(vector(None), scale, lane(0))
            scale = builder.shuffle_vector(scale, scale, ir.VectorType(lane, lanes)(None))
            row = builder.bitcast(builder.gep(rows, [builder.mul(index, arguments[7])]), vector.as_pointer())
            product = builder.fmul(scale, builder.load(row, align=8), flags=["contract"])
            builder.store(builder.fadd(builder.load(total), product, flags=["contract"]), total)

        with cgutils.for_range(builder, odd := builder.urem(count, ways)) as loop:
            add_row(totals[0], loop.index)
        with cgutils.for_range_slice(builder, odd, count, ways) as (index, _):
            for way, total in enumerate(totals):
                add_row(total, builder.add(index, count.type(way)))
        builder.store(reduce(builder.fadd, map(builder.load, totals)), target, align=8)

    def add(
        context: Any,
        target: Any,
        at: Any,
        scales: Any,
        first: Any,
        step: Any,
        rows: Any,
        start: Any,
        stride: Any,
        count: Any,
    ) -> Any:
        """target[at : at + lanes] += Σ scales[first + i·step] · rows[start + i·stride :][:lanes], for i < count."""
        index = types.intp
        return types.void(target, index, scales, index, index, rows, index, index, index), generate

    return intrinsic(add)


_add_one, _add_two, _add_four = (_adder(count * LANES) for count in (1, 2, 4))


@compiled(inline=True)
def add_rows(
    target: Array,
    at: int,
    length: int,
    scales: Array,
    first: int,
    step: int,
    rows: Array,
    start: int,
    stride: int,
    count: int,
) -> None:
    done = 0
    while done + 4 * LANES <= length:
        _add_four(target, at + done, scales, first, step, rows, start + done, stride, count)
        done += 4 * LANES
    if done + 2 * LANES <= length:
        _add_two(target, at + done, scales, first, step, rows, start + done, stride, count)
        done += 2 * LANES
    if done < length:
        _add_one(target, at + done, scales, first, step, rows, start + done, stride, count)


@compiled
def solve_dense(matrix: Array, sides: int, scratch: Array) -> None:
    """Gauss on the upper triangle of a symmetric matrix. Its columns from `sides` on become minus the solutions."""
    (size, stride), flat = matrix.shape, matrix.reshape(matrix.size)
    scales, inverses = scratch[:size], scratch[size:]
    for row in range(size):
        for above in range(row):
            scales[above] = matrix[above, row] * inverses[above]
        first = row - row % LANES
        add_rows(flat, row * stride + first, stride - first, scales, 0, 1, flat, first, stride, row)
        inverses[row] = -1 / matrix[row, row]
    for row in range(size - 1, -1, -1):
        at, last = row * stride, (size - 1) * stride + sides
        add_rows(flat, at + sides, stride - sides, flat, at + size - 1, -1, flat, last, -stride, size - 1 - row)
        for column in range(sides, stride):
            matrix[row, column] *= inverses[row]


@compiled
def factorise_band(band: Array, lower: Array, width: int) -> None:
    """L·D·Lᵀ without exchanges, so the pivots have the signs of the eigenvalues.

    Row j of the band holds the diagonal and `width` terms to its right, and becomes D·Lᵀ. Row j of `lower` gets minus
    the `width` terms of L left of the diagonal, and then minus the inverse of the pivot. The sums start at a whole
    vector, left of the diagonal, and so spoil the last few zeros of the row before, which nothing needs.
    """
    (size, stride), flat, scales = band.shape, band.reshape(band.size), lower.reshape(lower.size)
    for row in range(size):
        done = -(row % LANES)
        while done < width:
            count = min(row, width - max(done, 0))
            first, start = row * (width + 1) + width - count, (row - count) * stride + count + done
            if done + LANES < width:
                _add_two(flat, row * stride + done, scales, first, 1, flat, start, stride - 1, count)
            else:
                _add_one(flat, row * stride + done, scales, first, 1, flat, start, stride - 1, count)
            done += 2 * LANES
        inverse = lower[row, width] = -1 / band[row, 0]
        # Unsigned places spare the test for a negative index.
        source, target = np.uintp(row * stride + 1), np.uintp((row + 1) * (width + 1) + width - 1)
        for below in range(np.uintp(min(width, size - row - 1))):
            scales[target + below * np.uintp(width)] = flat[source + below] * inverse


@compiled
def solve_band_once(band: Array, lower: Array, side: Array) -> None:
    """As `solve_band` for one right-hand side, padded to whole vectors. A vector is then so many unknowns."""
    (size, stride), width = band.shape, lower.shape[1] - 1
    left, right = lower.reshape(lower.size), band.reshape(band.size)
    for start in range(0, size, LANES):
        count = min(start, width)
        _add_one(side, start, side, start - count, 1, right, (start - count) * stride + count, stride - 1, count)
        for row in range(start, min(start + LANES, size)):
            total = side[row]
            for above in range(start, row):
                total += band[above, row - above] * side[above]
            side[row] = total * lower[row, width]
    for start in range((size - 1) // LANES * LANES, -1, -LANES):
        end = min(start + LANES, size)
        count = max(min(size - end, width + 1 - LANES), 0)
        _add_one(side, start, side, end, 1, left, end * (width + 1) + width - LANES, width, count)
        for row in range(end - 1, start - 1, -1):
            total, reach = side[row], min(row + width + 1, size)
            for below in range(end + count, reach):
                total += lower[below, width + row - below] * side[below]
            for below in range(min(end, reach) - 1, row, -1):
                total += lower[below, width + row - below] * side[below]
            side[row] = total


@compiled
def solve_band(band: Array, lower: Array, sides: Array) -> None:
    """Each column of `sides` becomes minus its solution."""
    size, width, stride = len(band), lower.shape[1] - 1, sides.shape[1]
    flat, left, right = sides.reshape(sides.size), lower.reshape(lower.size), band.reshape(band.size)
    for row in range(size):
        count = min(row, width)
        first = row * (width + 1) + width - count
        add_rows(flat, row * stride, stride, left, first, 1, flat, (row - count) * stride, stride, count)
    for row in range(size - 1, -1, -1):
        count = min(size - 1 - row, width)
        first = row * band.shape[1] + count
        add_rows(flat, row * stride, stride, right, first, -1, flat, (row + count) * stride, -stride, count)
        for column in range(stride):
            sides[row, column] *= lower[row, width]
