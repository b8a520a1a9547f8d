"""The modes of a truss whose mass is all at its joints, from its flexibility. An earthquake's loads come from them."""

import numpy as np
from scipy.linalg import eigh
from scipy.sparse.linalg import LinearOperator, eigsh

from closedform.truss.direct import Stiffness
from domemodel.arrays import Array
from domemodel.truss.vibration import Modes

_MOST_DENSE = 1800
"""Up to so many movements, every mode is found at once."""


def lumped_modes(stiffness: Stiffness, masses: Array, count: int) -> tuple[Modes, bool]:
    """At least the lowest `count`, and whether they are all that the truss has. `masses` are in kg at each joint."""
    assembly, roots = stiffness.assembly, np.repeat(np.sqrt(masses), 3)

    def flexibility(vectors: Array) -> Array:
        """√M·K⁻¹·√M on columns. Its eigenvalues are 1/ω²."""
        loads = (vectors.reshape(len(roots), -1).T * roots).reshape(-1, len(masses), 3)
        moved = assembly.at_joints(stiffness.factor.solve(assembly.at_unknowns(loads)))[..., :3]
        return (moved.reshape(len(loads), -1) * roots).T

    is_whole = len(roots) <= _MOST_DENSE or 4 * count > len(roots)
    if is_whole:
        values, vectors = eigh(flexibility(np.eye(len(roots))), driver="evd")
    else:
        start = np.random.default_rng(0).standard_normal(len(roots))
        values, vectors = eigsh(LinearOperator((len(roots),) * 2, flexibility), count, v0=start)
    order = np.argsort(-values)[: np.count_nonzero(values > 1e-12 * values.max())]
    vectors = vectors[:, order].T.reshape(len(order), -1, 3)
    root = np.sqrt(masses)[:, None]
    # An acceleration moves only what the supports leave free.
    free = assembly.at_joints(assembly.at_unknowns(np.broadcast_to(np.eye(3)[:, None], (3, len(masses), 3))))[..., :3]
    free_mass = np.einsum("j,aja->a", masses, free)
    return Modes(1 / (2 * np.pi * np.sqrt(values[order])), vectors / root, vectors * root, free_mass), is_whole
