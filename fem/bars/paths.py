"""The elastic load paths of a lattice under large displacements. Loads keep their direction."""

from collections.abc import Sequence

import numpy as np

from domemodel.truss.frame import restraints_of
from domemodel.truss.model import Model
from fem.bars.freedoms import Freedoms
from fem.bars.pinned import PinnedTruss
from fem.bars.trials import ElementPath, Trial
from fem.continuation import trace


def follow(model: Model, trials: Sequence[Trial]) -> list[ElementPath]:
    """The path of each trial, to its first critical point or to its `stop`."""
    freedoms = Freedoms(model.truss, restraints_of(model.truss), 3)
    return [_path(PinnedTruss(model, trial, freedoms), trial, len(model.truss.nodes)) for trial in trials]


def _path(structure: PinnedTruss, trial: Trial, joints: int) -> ElementPath:
    try:
        start = structure.unloaded()
    except ArithmeticError:  # The imperfection has flattened a joint, which then carries nothing.
        at_rest = np.zeros((joints, 3))
        return ElementPath("no convergence", np.zeros(1), at_rest[None], 0, at_rest, {})
    path = trace(structure, start, trial.stop, trial.forces_at, trial.beyond)
    mode = structure.displacements(path.last.softest_mode())
    return ElementPath(
        path.ending,
        np.array(path.factors),
        np.array([structure.displacements(unknowns) for unknowns in path.unknowns]),
        path.critical,
        mode / (np.linalg.norm(mode, axis=1).max() or 1.0),
        {factor: structure.forces(state) for factor, state in path.landed.items()},
    )
