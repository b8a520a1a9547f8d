"""A tangent stiffness, assembled and factorised again and again on one ordering of its unknowns."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from domemodel.arrays import Array

_LARGEST_BAND = 20_000_000
"""A band of more entries than this is left for a sparse factorisation, which then needs less memory and time."""


@dataclass(frozen=True)
class Factorisation:
    solve: Callable[[Array], Array]
    weak_pivots: int = 0
    """How many pivots are not positive: as many as there are such eigenvalues."""

    @property
    def positive(self) -> bool:
        """Whether the matrix is positive definite, so that the structure is stable."""
        return not self.weak_pivots


def number_unknowns(points: Array, cells: Array, held: Array) -> Array:
    """The number of each freedom of each point, or −1 where it is held, in the order that gives the narrowest band."""
    links = cells[np.all(np.any(~held[cells], axis=2), axis=1)]
    graph = sparse.csr_array((np.ones(len(links)), tuple(links.T.astype(np.int32))), shape=(len(points),) * 2)
    sweeps = [np.argsort(points @ [np.cos(angle), np.sin(angle), 0]) for angle in np.radians([1, 31, 61, 91])]

    def numbered(order: Array) -> Array:
        numbers = np.empty(held.shape, int)
        numbers[order] = np.cumsum(~held[order]).reshape(held.shape) - 1
        return np.where(held, -1, numbers)

    candidates = map(numbered, [reverse_cuthill_mckee(graph), *sweeps])
    return min(candidates, key=lambda numbers: _band_width(numbers[cells].reshape(len(cells), -1)))


def _band_width(places: Array) -> int:
    highest = places.max(axis=1)
    return int((highest - np.where(places < 0, highest[:, None], places).min(axis=1)).max()) + 1


class Assembler:
    """Sums the cells' matrices. `places` numbers the freedoms of each cell, with −1 for a held one."""

    def __init__(self, places: Array) -> None:
        self.size, self._width = int(places.max()) + 1, _band_width(places)
        rows, columns = np.broadcast_arrays(places[:, :, None], places[:, None])
        self._lower = np.flatnonzero((rows >= columns) & (columns >= 0))
        self._rows, self._columns = rows.ravel()[self._lower], columns.ravel()[self._lower]
        self._in_band = self._columns * self._width + self._rows - self._columns

    def factorise(self, cell_matrices: Array) -> Factorisation:
        """Raises an ArithmeticError if the matrix is singular or not finite."""
        entries = cell_matrices.ravel()[self._lower]
        if not np.isfinite(entries).all():
            raise ArithmeticError("The stiffness is not finite.")
        if not self.size:
            return Factorisation(lambda loads: loads)
        if self._width * self.size <= _LARGEST_BAND:
            band = np.bincount(self._in_band, entries, self._width * self.size).reshape(-1, self._width).T
            cholesky, failed = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
            if not failed:
                return Factorisation(lambda loads: lapack.dpbtrs(cholesky, loads, lower=1)[0])
        lower = sparse.csc_array((entries, (self._rows, self._columns)), shape=(self.size, self.size))
        return factorise_sparse(lower + sparse.triu(lower.T, 1))


def factorise_sparse(matrix: sparse.sparray, least_pivot: float = 0.0) -> Factorisation:
    """LU with the pivots on the diagonal. A pivot is weak unless it exceeds `least_pivot` times its diagonal term."""
    try:
        lu = splu(matrix.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    except RuntimeError as error:
        raise ArithmeticError("The stiffness is singular.") from error
    holds = (lu.U.diagonal()[lu.perm_c] > least_pivot * np.abs(matrix.diagonal())) & (lu.perm_r == lu.perm_c)
    return Factorisation(lu.solve, int((~holds).sum()))
