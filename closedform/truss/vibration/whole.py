"""The lowest natural modes of any truss, from its whole stiffness and mass."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import eigh
from scipy.sparse.linalg import LinearOperator, eigsh, splu

from closedform.truss.vibration.members import MemberShapes, member_shapes, rigidities
from domemodel.arrays import Array
from domemodel.truss.frame import Frame
from domemodel.truss.model import Model
from domemodel.truss.vibration import Inertia, Modes

_MOST_DENSE = 150
"""Up to so many unknowns, or where a fifth of all modes is wanted, a dense solver is the quicker."""
_SAME = 1e-7
"""Eigenvalues that differ by less than this share count as one repeated."""


class WholeTruss:
    """Solves for the modes of one geometry, again for each choice of sections."""

    def __init__(self, shapes: MemberShapes) -> None:
        self.shapes, per_joint, restraints = shapes, shapes.per_joint, shapes.restraints
        turns = np.repeat(restraints.axes.swapaxes(1, 2), per_joint // 3, axis=0)
        inner = shapes.size - 3 * len(turns)
        blocks = sparse.bsr_array((turns, np.arange(len(turns)), np.arange(len(turns) + 1)))
        free = np.append(~restraints.held[:, :per_joint].ravel(), np.ones(inner, bool))
        self.basis = sparse.block_diag([blocks, sparse.eye_array(inner)], format="csc")[:, free].tocsr()
        """From the unknowns to all freedoms."""
        self.basis.eliminate_zeros()

    def _assembled(self, blocks: Array) -> Any:
        rows, columns = np.broadcast_arrays(self.shapes.freedoms[:, :, None], self.shapes.freedoms[:, None, :])
        return sparse.csr_array((blocks.ravel(), (rows.ravel(), columns.ravel())), shape=(self.shapes.size,) * 2)

    def _at_translations(self, values: Array) -> Array:
        """From (n, joints, 3) to (n, freedoms)."""
        spread = np.zeros((len(values), self.shapes.size))
        self.shapes.joint_movements(spread)[:] = values
        return spread

    def mass(self, inertia: Inertia) -> Any:
        """On all freedoms, held ones too."""
        lumped = self._at_translations(inertia.at_joints[None, :, None])[0]
        return self._assembled(self.shapes.mass_blocks(inertia.per_length)) + sparse.diags_array(lumped)

    def lowest(self, rigidity: Array, inertia: Inertia, count: int) -> tuple[Array, Array]:
        """The eigenvalues ω², and their modes as (modes, freedoms) with a generalised mass of 1."""
        stiffness, mass = (
            sparse.csc_array(self.basis.T @ matrix @ self.basis)
            for matrix in (self._assembled(self.shapes.stiffness_blocks(rigidity)), self.mass(inertia))
        )
        values, vectors = _lowest_eigenpairs(stiffness, mass, min(count, stiffness.shape[0]))
        return values, (self.basis @ vectors).T

    def free_mass(self, inertia: Inertia) -> Array:
        """A member's mass beside a support partly moves with the ground, and is in no mode."""
        mass, joints = self.mass(inertia), len(self.shapes.truss.nodes)
        loads = self.basis.T @ (mass @ self._at_translations(np.repeat(np.eye(3)[:, None], joints, axis=1)).T)
        free = self.basis.T @ mass @ self.basis
        # A joint with no mass against twisting would make the matrix singular.
        regular = free + sparse.diags_array(1e-12 * free.diagonal() + 1e-30)
        return (loads * _factorised(regular).solve(loads)).sum(axis=0)


def _factorised(matrix: Any) -> Any:
    options = {"SymmetricMode": True}
    return splu(sparse.csc_array(matrix), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options)


def _lowest_eigenpairs(stiffness: Any, mass: Any, count: int) -> tuple[Array, Array]:
    """The pencil is solved for 1/ω², since the mass may be singular and the stiffness is not.

    Lanczos can pass over one of two equal eigenvalues, which a dome has many of. So those below the highest are counted
    from the signs of the pivots, and it starts again for more until none is missing.
    """
    size, wanted, random = stiffness.shape[0], count + 2, np.random.default_rng(0)
    while size > max(_MOST_DENSE, 5 * wanted):
        inverse = LinearOperator(stiffness.shape, _factorised(stiffness).solve, dtype=float)
        values, vectors = eigsh(stiffness, wanted, mass, sigma=0, OPinv=inverse, v0=random.standard_normal(size))
        order = np.argsort(values)[:count]
        below = values[order[-1]] * (1 - _SAME)
        if (_factorised(stiffness - below * mass).U.diagonal() < 0).sum() <= (values < below).sum():
            return values[order], vectors[:, order]
        wanted += 4 + wanted // 2
    inverses, vectors = eigh(mass.toarray(), stiffness.toarray(), subset_by_index=(size - count, size - 1))
    moving = np.flatnonzero(inverses > 1e-14 * inverses[-1])[::-1]
    return 1 / inverses[moving], vectors[:, moving] / np.sqrt(inverses[moving])


def natural_modes(structure: Model | Frame, inertia: Inertia, count: int) -> Modes:
    """The lowest `count` modes, or all if the truss has fewer."""
    shapes = member_shapes(structure)
    whole, truss = WholeTruss(shapes), structure.truss
    values, vectors = whole.lowest(rigidities(structure), inertia, count)
    moved = shapes.joint_movements(vectors)
    momenta = np.einsum("mpid,kmd->mpki", shapes.motions, vectors[:, shapes.freedoms])
    momenta *= (inertia.per_length[:, None] * shapes.lengths)[:, :, None, None]
    loads = (inertia.at_joints[:, None] * moved).swapaxes(0, 1).copy()
    np.add.at(loads, truss.members, np.einsum("ep,mpki->meki", [1 - shapes.places, shapes.places], momenta))
    return Modes(np.sqrt(values) / (2 * np.pi), moved, loads.swapaxes(0, 1), whole.free_mass(inertia))
