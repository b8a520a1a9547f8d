"""What a truss's geometry fixes: how its members deform as its joints move, and the shape of its matrices."""

from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.linalg import splu

from closedform.truss.dissection import Dissection
from closedform.truss.factor import Factor, Singular
from closedform.truss.freedoms import Freedoms
from domemodel.arrays import Array
from domemodel.truss.frame import member_axes
from domemodel.truss.model import Truss

if TYPE_CHECKING:
    from closedform.truss.skyline import Skyline

_BANDED_WORK = 5e8
"""Up to so many unknowns × half-bandwidth², LAPACK's banded Cholesky beats nested dissection."""
_SKYLINE_WORK = 4e9
"""Up to so many, our compiled skyline beats both."""


def _block_diagonal(blocks: Array) -> Any:
    index = np.arange(len(blocks) + 1)
    return sparse.bsr_array((blocks, index[:-1], index)).tocsr()


def _beam_deformations(axes: Array, lengths: Array) -> Array:
    """(members, 6, 9). A slope is that of the member's end against its chord.

    The six are the elongation, the twist, and then toward y and toward z the half difference of the two end slopes
    (single curvature) and their mean (double curvature). No two of them are coupled in a straight, unloaded member.
    """
    along, rows = axes[:, 0], np.zeros((len(axes), 6, 3, 3))
    rows[:, 0, 0], rows[:, 1, 1], rows[:, 1, 2] = along, -along, along
    for row, across in ((2, axes[:, 1]), (4, axes[:, 2])):
        half_turn = np.cross(along, across) / 2
        rows[:, row, 1], rows[:, row, 2] = half_turn, -half_turn
        rows[:, row + 1, 0], rows[:, row + 1, 1], rows[:, row + 1, 2] = -across / lengths[:, None], half_turn, half_turn
    return rows.reshape(-1, 6, 9)


class Assembly(Freedoms):
    """A member is a set of springs: one along it if it is pinned, and six if its joints are stiff."""

    def __init__(self, truss: Truss) -> None:
        super().__init__(truss)
        self.cosines = truss.vectors / truss.lengths[:, None]
        self.axes = member_axes(truss, on_surface=truss.is_lattice) if truss.joint_stiffness else None
        self.deformations = self.cosines[:, None] if self.axes is None else _beam_deformations(self.axes, truss.lengths)
        """(members, springs, motion): how far each spring is deformed by the member's motion."""
        self.spring_lengths = np.repeat(truss.lengths, self.deformations.shape[1])
        self.stretch = _block_diagonal(self.deformations) @ self.motion
        """From the unknowns to the springs' deformations. Its transpose takes their forces to the loads balanced."""
        self.stretch.sort_indices()
        self.gather, self.balance = self.motion.T.tocsr(), self.stretch.T.tocsr()

    def elastic_blocks(self, springs: Array) -> Array:
        """Each member's stiffness matrix, from the stiffness of its springs."""
        if self.axes is None:
            return springs[:, None, None] * (self.cosines[:, :, None] * self.cosines[:, None, :])
        return (self.deformations * springs.reshape(-1, 6, 1)).transpose(0, 2, 1) @ self.deformations

    def matrix(self, blocks: Array) -> Any:
        """The whole matrix, as a sparse one."""
        return self.gather @ _block_diagonal(blocks) @ self.motion

    @cached_property
    def band_places(self) -> tuple[Array, Array, Array, Array]:
        """For each term of the upper triangle: its place among the blocks, its weight, its row, and its offset."""
        rows, columns, side = self.ends[:, :, None], self.ends[:, None, :], self.motion_size
        member, first, second = np.nonzero((columns >= 0) & (rows >= columns))
        row, column = self.ends[member, first], self.ends[member, second]
        weight = self.end_weights[member, first] * self.end_weights[member, second]
        return side * (side * member + self.slots[first]) + self.slots[second], weight, column, row - column

    @cached_property
    def _dissection(self) -> Dissection:
        return Dissection(self.truss.nodes, self.truss.members, self.unknown)

    def _band(self, blocks: Array, stride: int) -> Array:
        source, weight, row, offset = self.band_places
        return np.bincount(row * stride + offset, weight * blocks.take(source), self.size * stride)

    @cached_property
    def skyline(self) -> "Skyline | None":
        """The compiled kernels are worth loading for the thousands of factorisations of a nonlinear analysis."""
        from closedform.truss.skyline import Skyline

        return Skyline.of(self.size, *self.band_places) if self.size * self.width**2 <= _SKYLINE_WORK else None

    def tangent(self, blocks: Array) -> Factor:
        """As `factor`, by the skyline unless the truss is too large for it."""
        return self.skyline.factor(blocks) if self.skyline else self.factor(blocks)

    def factor(self, blocks: Array, shift: float = 0.0) -> Factor:
        """The matrix may be indefinite, which takes longer. `shift` is added to its diagonal."""
        if is_narrow := self.size * self.width**2 <= _BANDED_WORK:
            band = self._band(blocks, self.width + 1)
            band[:: self.width + 1] += shift
            lower, failed = lapack.dpbtrf(band.reshape(self.size, -1).T, lower=1, overwrite_ab=1)
            if not failed:
                return Factor(lambda loads: lapack.dpbtrs(lower, loads, lower=1)[0], lambda: True)
        matrix = sparse.csc_array(self.matrix(blocks) + shift * sparse.eye_array(self.size))
        if not is_narrow and self._dissection.fits and (fronts := self._dissection.factorise(matrix)):
            return Factor(partial(self._dissection.solve, fronts), lambda: True)
        try:
            both = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
        except RuntimeError:
            raise Singular from None
        # Without exchanges of rows, the pivots have the signs of the eigenvalues.
        return Factor(both.solve, lambda: bool((both.perm_r == both.perm_c).all() and both.U.diagonal().min() > 0))
