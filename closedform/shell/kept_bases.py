"""The bases of shells that a search meets again and again with other rings."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from closedform.shell.basis import Basis
from domemodel.arrays import Array

_MOST_BYTES = 100e6
Kept = tuple[list[Basis], int]
"""The bases of the batch in which a shell was solved, and its row in them."""


class KeptBases:
    """For one problem, one method and one set of stations."""

    def __init__(self) -> None:
        self._kept: dict[bytes, Kept] = {}
        self._bytes = 0

    def of(self, marks: Array, solve: Callable[[Array], list[Basis]]) -> list[Basis]:
        """Each row of `marks` tells a shell. `solve` gives the bases of some of those rows."""
        if self._bytes > _MOST_BYTES:
            self._kept, self._bytes = {}, 0
        keys = [row.tobytes() for row in marks]
        if missing := [row for row, key in enumerate(keys) if key not in self._kept]:
            bases = solve(np.array(missing))
            self._kept.update({keys[row]: (bases, place) for place, row in enumerate(missing)})
            self._bytes += sum(basis.fields.nbytes for basis in bases)
            if len(missing) == len(keys):
                return bases
        kept = [self._kept[key] for key in keys]
        # A load may have other harmonics on shells of another rise.
        if len({tuple((basis.harmonic, basis.cases) for basis in bases) for bases, _ in kept}) > 1:
            return solve(np.arange(len(keys)))
        return [_stacked(kept, number) for number in range(len(kept[0][0]))]


def _stacked(kept: list[Kept], number: int) -> Basis:
    own = [(bases[number], row) for bases, row in kept]
    rim_forces = [basis.rim_forces[row] for basis, row in own if basis.rim_forces is not None]
    return replace(
        own[0][0],
        fields=np.array([basis.fields[row] for basis, row in own]),
        edge_forces=np.array([basis.edge_forces[row] for basis, row in own]),
        rim_forces=np.array(rim_forces) if rim_forces else None,
    )
