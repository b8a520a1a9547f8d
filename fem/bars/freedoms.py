"""The unknowns of a lattice: the freedoms of its joints that no support holds, each along its support's own axes."""

import numpy as np
from scipy import sparse

from domemodel.arrays import Array
from domemodel.truss.frame import Restraints
from domemodel.truss.model import Truss
from fem.tangent import Assembler, Factorisation, number_unknowns


def joint_axes(restraints: Restraints, per_joint: int) -> Array:
    """(joints, 3, 3) or (joints, 6, 6): in rows, each of a joint's freedoms in the global axes."""
    return np.kron(np.eye(per_joint // 3), restraints.axes)


def free_motions(axes: Array, numbers: Array) -> sparse.csr_array:
    """The matrix from the unknowns to the joints' global freedoms. `numbers` is −1 where a freedom is held."""
    joint, freedom, direction = np.nonzero(axes * (numbers >= 0)[..., None])
    places = joint * numbers.shape[1] + direction, numbers[joint, freedom]
    return sparse.csr_array((axes[joint, freedom, direction], places), shape=(numbers.size, numbers.max() + 1))


class Freedoms:
    """Numbered for a narrow band. A pinned joint has three freedoms and a rigid one six."""

    def __init__(self, truss: Truss, restraints: Restraints, per_joint: int) -> None:
        axes = joint_axes(restraints, per_joint)
        numbers = number_unknowns(truss.nodes, truss.members, restraints.held[:, :per_joint])
        self._shape, self._motions = numbers.shape, free_motions(axes, numbers)
        self._works = self._motions.T.tocsr()
        self._assembler = Assembler(numbers[truss.members].reshape(len(truss.members), -1))
        self._places = np.arange(numbers.size).reshape(numbers.shape)[truss.members].ravel()
        self._supports, self.size = truss.supports, self._assembler.size
        self._inclined = np.flatnonzero((restraints.axes != np.eye(3)).any(axis=(1, 2))[truss.members].any(axis=1))
        turns = np.einsum("ab,maij->maibj", np.eye(2), axes[truss.members[self._inclined]])
        self._turns = turns.reshape(-1, 2 * per_joint, 2 * per_joint)

    def at_joints(self, unknowns: Array) -> Array:
        """(joints, 3) or (joints, 6), in the global axes."""
        return (self._motions @ unknowns).reshape(self._shape)

    def summed(self, at_ends: Array) -> Array:
        """The forces at both ends of every member, summed at each joint."""
        return np.bincount(self._places, at_ends.ravel(), self._motions.shape[0]).reshape(self._shape)

    def on_unknowns(self, at_joints: Array) -> Array:
        """The part of these forces that no support takes."""
        return self._works @ at_joints.ravel()

    def on_supports(self, at_joints: Array) -> Array:
        """The part of these forces that each support takes."""
        return (at_joints - self.at_joints(self.on_unknowns(at_joints)))[self._supports]

    def factorise(self, matrices: Array) -> Factorisation:
        """From the members' matrices in the global axes, which it overwrites."""
        matrices[self._inclined] = self._turns @ matrices[self._inclined] @ self._turns.mT
        return self._assembler.factorise(matrices)
