"""The natural frequencies of an unloaded lattice, with consistent mass. Call `frequencies` in a worker process."""

import numpy as np
from scipy import sparse
from scipy.linalg import eigh
from scipy.sparse.linalg import LinearOperator, eigsh

from domemodel.arrays import Array
from domemodel.truss.frame import Frame
from domemodel.truss.model import Model
from domemodel.truss.vibration import Inertia
from fem.bars.frame import BeamElements
from fem.bars.truss import TrussElements
from fem.tangent import Factorisation, factorise_sparse

_MOST_DENSE = 400
"""Up to this many unknowns, every mode is found."""


def frequencies(structure: Model | Frame, inertia: Inertia, count: int, cells: int = 4) -> Array:
    """The lowest, in Hz, with a repeated one repeated. There are fewer than `count` if the lattice has no more."""
    truss = structure.truss
    elements: BeamElements | TrussElements
    if isinstance(structure, Frame):
        elements, per_point = BeamElements(structure, cells), 6
        mass = elements.matrix("dw_beam_mass", elements.in_cells(inertia.per_length))
    else:
        elements, per_point = TrussElements(structure), 3
        entries = np.outer(inertia.per_length * truss.lengths / 6, [2, 1, 1, 2]).ravel()
        places = np.repeat(truss.members, 2, axis=1).ravel(), np.tile(truss.members, 2).ravel()
        mass = sparse.kron(sparse.csr_array((entries, places)), sparse.eye_array(3), "csr")
    lumped = np.zeros((mass.shape[0] // per_point, per_point))
    lumped[: len(truss.nodes), :3] = inertia.at_joints[:, None]
    mass = elements.space.on_unknowns(mass + sparse.diags_array(lumped.ravel()))
    return np.sqrt(_lowest_eigenvalues(elements.stiffness, elements.factorisation, mass, count)) / (2 * np.pi)


def _lowest_eigenvalues(
    stiffness: sparse.csr_array, factorisation: Factorisation, mass: sparse.csr_array, count: int
) -> Array:
    """Lanczos's method can miss one of two equal eigenvalues, so those below the last are counted by their pivots."""
    size, wanted = stiffness.shape[0], count + 4
    inverse = LinearOperator(stiffness.shape, factorisation.solve, dtype=float)
    while size > _MOST_DENSE and 2 * wanted < size:
        start = np.random.default_rng(wanted).standard_normal(size)
        inverses = eigsh(mass, wanted, stiffness, Minv=inverse, which="LA", v0=start, return_eigenvectors=False)
        values = _from_inverses(inverses)[:count]
        below_last = values[-1] * (1 - 1e-5)
        if factorise_sparse(stiffness - below_last * mass).weak_pivots <= (values < below_last).sum():
            return values
        wanted *= 2
    return _from_inverses(eigh(mass.toarray(), stiffness.toarray(), eigvals_only=True))[:count]


def _from_inverses(inverses: Array) -> Array:
    """In rising order, without those of the freedoms that have no mass."""
    return np.sort(1 / inverses[inverses > 1e-13 * inverses.max(initial=0)])
