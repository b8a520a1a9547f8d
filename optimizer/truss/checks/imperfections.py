"""The ways in which a truss is taken to be built out of true: in a buckling mode, or with one joint pushed in."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy import sparse

from closedform.truss.factor import Singular
from closedform.truss.nonlinear import LoadedTruss
from domemodel.arrays import Array
from domemodel.truss.hubs import joint_kinds
from domemodel.truss.sections import Sections
from optimizer.truss.setup import Setup

SPAN_OVER_IMPERFECTION = 300
_HALVINGS = 5
BOWS = {"a0": 1 / 350, "a": 1 / 300, "b": 1 / 250, "c": 1 / 200, "d": 1 / 150}
"""Of a member over its length, by buckling curve: EN 1993-1-1, Table 5.1."""
_MADE_BOW = 0.3
"""Of those. By default that is L/1000, the usual tolerance on the straightness of a fabricated strut."""
Use = Literal["strength", "service", "collapse"]
"""What a trial is for. "collapse" is a service trial of a frame with its members bowed, to find its first hinge."""


@dataclass(frozen=True, eq=False)
class Trial:
    """One combination on one shape of the truss."""

    combination: int
    use: Use
    size: float = 0.0
    """The offset of the joint that is furthest out of place. A positive one moves it inward or down."""
    shape: Array | None = None
    """(joints, 3): the offsets for a size of 1."""
    label: str = "as drawn"
    is_eigenvalue: bool = False
    """Whether the linear buckling factor is asked for, in place of the load path."""
    bows: Array | None = None
    """(members, 2), along each member's y and z."""
    mode: int = 0
    """The number, from 1, of the combination's buckling mode that gives the shape."""

    @property
    def offsets(self) -> Array | None:
        return None if self.shape is None else self.size * self.shape


def imperfection_size(setup: Setup) -> float:
    given = setup.problem.design.imperfection
    return setup.truss.surface.span / SPAN_OVER_IMPERFECTION if given is None else given


def bow_size(setup: Setup, use: Use) -> float:
    """The code's bows go with its factored loads. The larger factor on service loads goes with a tube's real bow."""
    return BOWS[setup.problem.design.buckling_curve] * (1.0 if use == "strength" else _MADE_BOW)


def _is_upright(built: LoadedTruss, shape: Array) -> bool:
    try:
        return built.unloaded.is_stable and built.softening(shape) > 0
    except Singular:
        return False


def flattened(perfect: LoadedTruss, built: LoadedTruss, trial: Trial) -> Trial | None:
    """An offset can carry a shallow joint right through its neighbours' plane, where it hangs and seems safe.

    Then this is the trial with the smaller offset that leaves the joint flat.
    """
    shape = trial.shape
    if shape is None or _is_upright(built, shape) or not _is_upright(perfect, shape):
        return None
    upright, hanging = 0.0, trial.size
    for _ in range(_HALVINGS):
        middle = (upright + hanging) / 2
        upright, hanging = (
            (middle, hanging) if _is_upright(perfect.offset(middle * shape), shape) else (upright, middle)
        )
    return replace(trial, size=upright)


class JointPushes:
    """Each joint is pushed the way that its members hold it least, toward its neighbours."""

    def __init__(self, setup: Setup, sections: Sections) -> None:
        truss, cosines = setup.truss, setup.assembly.cosines
        self.truss, self.size, self.kinds = truss, imperfection_size(setup), joint_kinds(truss)
        joints, members = truss.members.ravel(), np.arange(len(cosines)).repeat(2)
        outward = cosines[members] * np.tile([1.0, -1.0], len(cosines))[:, None]
        held = np.zeros((len(truss.nodes), 3, 3))
        np.add.at(held, joints, outward[:, :, None] * outward[:, None, :])
        held += (1e3 * truss.fixed - [0, 0, 1e-6])[:, :, None] * np.eye(3)
        self.directions = np.linalg.eigh(held)[1][:, :, 0] * ~truss.fixed
        slopes = np.einsum("ij,ij->i", outward, self.directions[joints])
        way = np.where(np.bincount(joints, slopes) - 1e-7 * self.directions[:, 2] < 0, -1.0, 1.0)
        self.directions *= way[:, None]
        self.is_free = self.directions.any(axis=1) & ~truss.fixed[:, 2] | ~np.isin(np.arange(len(way)), truss.supports)
        lengths, own = truss.lengths[members], sections[truss.groups[members]]
        flatter = np.maximum(np.abs(slopes) - self.size / lengths, 0.1 * np.abs(slopes))
        bending = 6 / (1 + 3 / truss.joint_stiffness) * own.inertia_y / lengths**3 if setup.is_frame else 0.0
        stiffness = setup.loading.modulus * np.bincount(joints, own.area / lengths * (flatter**2 + 1e-9) + bending)
        terms = -(1 - slopes**2) / lengths * (self.is_free / stiffness)[joints]
        self._per_force = sparse.csr_array((terms, (joints, members)))

    def softening(self, axial: Array) -> Array:
        """(loadings, joints): the part of each pushed joint's own stiffness that its members' forces take away."""
        return (self._per_force @ axial.T).T

    def trial(self, combination: int, use: Use, joint: int) -> Trial:
        if not (self.size and self.is_free[joint]):
            return Trial(combination, use)
        shape = np.zeros(self.directions.shape)
        shape[joint] = self.directions[joint]
        return Trial(combination, use, self.size, shape, f"joint {self.truss.joint_ids[joint]} pushed in")
