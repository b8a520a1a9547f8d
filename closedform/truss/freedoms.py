"""The unknowns of a truss: which there are, their order, and how each member's ends follow them."""

from collections.abc import Iterator
from operator import itemgetter
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra, reverse_cuthill_mckee

from domemodel.arrays import Array
from domemodel.truss.model import Truss

_PINNED_SLOTS = np.array([0, 1, 2, 0, 1, 2])
_STIFF_SLOTS = np.array([0, 1, 2, 3, 4, 5, 0, 1, 2, 6, 7, 8])
_SWEPT_JOINTS = range(100, 5000)
"""With fewer joints the order matters little, and with more the matrix is dissected."""


class Freedoms:
    """A joint has three freedoms, or six where joints are stiff. Those not held are numbered for a narrow band.

    A guided support has one unknown displacement, which moves both its x and its y.

    A member feels only its `motion`: how its end moves relative to its start, and then, where joints are stiff, the
    rotations of its start and of its end. So its stiffness is a block of 3 × 3 or of 9 × 9.
    """

    def __init__(self, truss: Truss) -> None:
        self.truss, joints, members = truss, len(truss.nodes), len(truss.members)
        self.per_joint, self.slots = (6, _STIFF_SLOTS) if truss.joint_stiffness else (3, _PINNED_SLOTS)
        """`slots` gives, for each freedom of a member's two joints, the part of its motion that it adds to."""
        self.motion_size = int(self.slots.max()) + 1
        self._guided, follows = _following(truss, self.per_joint)
        self._is_unknown = follows != 0
        self._is_unknown[self._guided, :2] = True, False
        links = sparse.csr_array((np.ones(members), tuple(truss.members.T)), shape=(joints, joints))
        _, self.width, self.unknown = min(map(self._numbered, _orders(truss, links + links.T)), key=itemgetter(0))
        """`unknown` is (joints, freedoms), with -1 where held. `width` is that of the band beside the diagonal."""
        self.size = int(self._is_unknown.sum())
        self.is_shift = np.isin(np.arange(self.size), self.unknown[:, :3])
        """Which unknowns are displacements, not rotations."""
        self.ends = self.unknown[truss.members].reshape(members, -1)
        """The unknowns at the start and the end of each member; -1 where held."""
        self.end_weights = follows[truss.members].reshape(members, -1)
        """How far a unit of each of those unknowns moves that part of the member's motion."""
        self.end_weights[:, :3] *= -1
        member, slot = np.nonzero(self.ends >= 0)
        places = (self.motion_size * member + self.slots[slot], self.ends[member, slot])
        self.motion = sparse.csr_array(
            (self.end_weights[member, slot], places), (self.motion_size * members, self.size)
        )
        """From the unknowns to the members' motions."""
        free = np.flatnonzero(self.unknown >= 0)
        self.expansion = sparse.csr_array(
            (follows.flat[free], (free, self.unknown.flat[free])), (follows.size, self.size)
        )
        """From the unknowns to the flattened (joints, freedoms)."""
        self._contraction = self.expansion.T.tocsr()

    def _numbered(self, order: Array) -> tuple[float, int, Array]:
        """The work of a factorisation, the width of the band, and the unknowns."""
        counted = self._is_unknown[order]
        unknown = np.empty(counted.shape, dtype=int)
        unknown[order] = np.where(counted, np.cumsum(counted).reshape(counted.shape) - 1, -1)
        unknown[self._guided, 1] = unknown[self._guided, 0]
        ends = unknown[self.truss.members].reshape(len(self.truss.members), -1)
        reach = np.arange((size := counted.sum()) + 1)
        np.maximum.at(reach, np.where(ends < 0, size, ends).min(axis=1), ends.max(axis=1))
        widths = np.maximum.accumulate(reach) - np.arange(size + 1)
        # The skyline's work goes with each row's width, and a band's with the widest.
        return float(np.mean(widths**2) + widths.max() ** 2), int(widths.max()), unknown

    def at_unknowns(self, vectors: Array) -> Array:
        """From (loadings, joints, 3) to (unknowns, loadings). Rotations and moments get zeros."""
        padded = np.zeros((*self.unknown.shape, len(vectors)))
        padded[:, :3] = vectors.transpose(1, 2, 0)
        return self._contraction @ padded.reshape(self.unknown.size, len(vectors))

    def at_joints(self, values: Array) -> Array:
        """From (unknowns, loadings) to (loadings, joints, freedoms)."""
        return np.ascontiguousarray((self.expansion @ values).T).reshape(values.shape[1], *self.unknown.shape)

    def motions(self, values: Array) -> Array:
        """From (unknowns,) to (members, motion)."""
        return (self.motion @ values).reshape(-1, self.motion_size)


def _orders(truss: Truss, links: Any) -> Iterator[Array]:
    """Of the joints. Ring by ring, each from one side to the other, suits a tall dome.

    A shallow one is best swept from a stretch of its edge, since the front then stays straight, and is short at first.
    """
    x, y, z = ((truss.nodes - truss.nodes.mean(axis=0)) / np.ptp(truss.nodes, axis=0).max()).round(6).T
    yield from (np.arange(len(x)), reverse_cuthill_mckee(links, symmetric_mode=True), np.lexsort((x, z)))
    for heading in np.radians([0, 10, 20, 30, 40, 50]) if len(x) in _SWEPT_JOINTS else ():
        turned = (x + 1j * y) * np.exp(-1j * heading)
        if len(edge := truss.supports[np.abs(np.angle(turned[truss.supports])) < np.radians(30)]):
            yield np.lexsort((turned.imag, dijkstra(links, indices=edge, unweighted=True, min_only=True)))


def _following(truss: Truss, per_joint: int) -> tuple[Array, Array]:
    """Which joints are guided, and how far each freedom moves with its unknown: 1, 0 if held, or a guide's cosine."""
    follows, guided = np.ones((len(truss.nodes), per_joint)), np.zeros(len(truss.nodes), dtype=bool)
    follows[:, :3] = ~truss.fixed
    if per_joint == 6 and truss.clamped is not None:
        follows[:, 3:] = ~truss.clamped
    if truss.slides is not None:
        guided |= truss.slides.any(axis=1)
        follows[guided, :3] = truss.slides[guided]
    return guided, follows
