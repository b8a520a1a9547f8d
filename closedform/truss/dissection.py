"""Cholesky's factorisation of a large truss by nested dissection.

The joints are halved again and again in space. Each cut is eliminated after the two halves that it parts, as one dense
front, so the work is done by LAPACK and grows as the 1.5th power of the size.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack

from domemodel.arrays import Array

_LEAF = 48
"""So many joints are not worth cutting."""
_LARGEST_FRONT = 6000


@dataclass(frozen=True, eq=False)
class _Front:
    start: int
    stop: int
    """Its own unknowns, in the order of elimination."""
    later: Array
    """The unknowns of later fronts that they are coupled to."""
    children: list[int]


class Dissection:
    def __init__(self, nodes: Array, members: Array, unknown: Array) -> None:
        """`unknown` is (joints, freedoms), with -1 where held. A guided joint has the same one twice."""
        self._nodes, self._side = nodes, np.zeros(len(nodes), dtype=np.int8)
        self._cuts: list[tuple[Array, list[int]]] = []
        self._cut(np.arange(len(nodes)), members)
        own = [np.unique(numbers[numbers >= 0]) for numbers in (unknown[joints] for joints, _ in self._cuts)]
        self.order, starts = np.concatenate(own), np.cumsum([0, *map(len, own)]).tolist()
        place = np.append(np.argsort(self.order), -1)[unknown]
        links = sparse.csr_array((np.ones(len(members)), tuple(members.T)), shape=(len(nodes),) * 2)
        links = (links + links.T).tolil().rows
        self.fronts: list[_Front] = []
        for (joints, children), start, stop in zip(self._cuts, starts, starts[1:], strict=False):
            near = place[[other for joint in joints for other in links[joint]]].ravel()
            later = np.unique(np.concatenate([near, *(self.fronts[child].later for child in children)]))
            self.fronts.append(_Front(start, stop, later[later >= stop], children))

    @property
    def fits(self) -> bool:
        """Not where members run far across the truss, which makes every cut large."""
        return max(front.stop - front.start + len(front.later) for front in self.fronts) <= _LARGEST_FRONT

    def _cut(self, joints: Array, members: Array) -> int:
        children = []
        if len(joints) > _LEAF:
            points, side = self._nodes[joints], self._side
            side[joints[np.argsort(points[:, np.ptp(points, axis=0).argmax()])]] = (
                np.arange(len(joints)) < len(joints) / 2
            )
            crossing = members[side[members[:, 0]] != side[members[:, 1]]]
            parting = min((np.unique(crossing[side[crossing] == half]) for half in (0, 1)), key=len)
            side[parting] = 2
            halves = [(joints[side[joints] == half], members[(side[members] == half).all(axis=1)]) for half in (0, 1)]
            joints, children = parting, [self._cut(*half) for half in halves]
        self._cuts.append((joints, children))
        return len(self._cuts) - 1

    def factorise(self, matrix: Any) -> list[tuple[Array, Array]] | None:
        """The diagonal block of each front and the block below it. None if the matrix is not positive definite."""
        lower = sparse.tril(matrix[self.order][:, self.order], format="csc")
        local, updates, blocks = np.zeros(len(self.order), dtype=int), dict[int, Array](), []
        for index, front in enumerate(self.fronts):
            own = front.stop - front.start
            size = own + len(front.later)
            local[front.start : front.stop], local[front.later] = np.arange(own), np.arange(own, size)
            dense, ends = np.zeros((size, size), order="F"), lower.indptr[front.start : front.stop + 1]
            terms = slice(ends[0], ends[-1])
            dense[local[lower.indices[terms]], np.repeat(np.arange(own), np.diff(ends))] = lower.data[terms]
            for child in front.children:
                places = local[self.fronts[child].later]
                dense.ravel("F")[(places[:, None] * size + places).ravel()] += updates.pop(child).ravel("F")
            diagonal, below, rest = dense[:own, :own], dense[own:, :own], dense[own:, own:]
            if own:
                diagonal, failed = lapack.dpotrf(diagonal, lower=1)
                if failed:
                    return None
            if below.size:
                below = blas.dtrsm(1.0, diagonal, below, side=1, lower=1, trans_a=1)
                rest = blas.dsyrk(-1.0, below, 1.0, rest, lower=1)
            updates[index] = rest
            blocks.append((diagonal, below))
        return blocks

    def solve(self, blocks: list[tuple[Array, Array]], loads: Array) -> Array:
        values = loads.reshape(len(loads), -1)[self.order]
        steps = [(front, *pair) for front, pair in zip(self.fronts, blocks, strict=True) if front.stop > front.start]
        for front, diagonal, below in steps:
            own = values[front.start : front.stop] = blas.dtrsm(
                1.0, diagonal, values[front.start : front.stop], lower=1
            )
            values[front.later] -= below @ own
        for front, diagonal, below in reversed(steps):
            own = values[front.start : front.stop] - below.T @ values[front.later]
            values[front.start : front.stop] = blas.dtrsm(1.0, diagonal, own, lower=1, trans_a=1)
        solved = np.empty_like(values)
        solved[self.order] = values
        return solved.reshape(loads.shape)
