"""The direct stiffness method: one factorisation for all loadings."""

import numpy as np

from closedform.truss.assembly import Assembly
from closedform.truss.factor import Singular
from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.truss.model import Forces, Model


class Stiffness:
    """A truss with the rigidity of each spring: EA, for a pinned member. Loadings are columns."""

    def __init__(self, assembly: Assembly, rigidity: Array) -> None:
        self.assembly, self.rigidity, self.springs = assembly, rigidity, rigidity / assembly.spring_lengths
        try:
            self.factor = assembly.factor(assembly.elastic_blocks(self.springs))
        except Singular:
            raise InputError(
                "structure has members so unlike in stiffness that it cannot be solved. Check the areas."
            ) from None

    def respond(self, loads: Array, locked: Array | float = 0.0) -> tuple[Array, Array]:
        """The springs' forces and the unknowns. `locked` is the springs' force while every joint is held.

        The second pass solves for what the first left out of balance, which restores the digits that a
        near-mechanism costs.
        """
        axial = np.zeros((len(self.springs), loads.shape[1])) + locked
        moved = np.zeros(loads.shape)
        for _ in range(2):
            step = self.factor.solve(loads - self.assembly.balance @ axial)
            axial += self.springs[:, None] * (self.assembly.stretch @ step)
            moved += step
        return axial, moved

    def forces(self, model: Model) -> Forces:
        assembly = self.assembly
        axial, moved = self.respond(assembly.at_unknowns(model.loads), -np.outer(self.rigidity, model.strains))
        return Forces(axial.T, assembly.at_joints(moved), reactions(assembly, axial, model.loads))


def reactions(assembly: Assembly, spring_forces: Array, loads: Array) -> Array:
    """(loadings, supports, freedoms): what the members take from each support, less the loads on its joint."""
    truss, per_joint, count = assembly.truss, assembly.per_joint, len(loads)
    place = np.full(len(truss.nodes), -1)
    place[truss.supports] = np.arange(len(truss.supports))
    taken = np.zeros((count, len(truss.supports), per_joint))
    taken[..., :3] = -loads[:, truss.supports]
    by_member = spring_forces.reshape(len(truss.members), -1, count)
    for end, joints in enumerate(place[truss.members.T]):
        held, slots = joints >= 0, assembly.slots[end * per_joint : (end + 1) * per_joint]
        pulls = np.einsum("msl,msf->mlf", by_member[held], assembly.deformations[held][:, :, slots])
        pulls[..., :3] *= 2 * end - 1
        np.add.at(taken.swapaxes(0, 1), joints[held], pulls)
    is_held = assembly.unknown[truss.supports] < 0
    if truss.slides is not None:
        is_held[:, :3] |= truss.slides[truss.supports].any(axis=1, keepdims=True)
    return taken * is_held + 0.0


def solve(model: Model, assembly: Assembly | None = None) -> Forces:
    """The truss must be no mechanism: see `mechanism.check_rigidity`."""
    return Stiffness(assembly or Assembly(model.truss), model.rigidity).forces(model)
