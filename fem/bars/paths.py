"""The elastic load paths of a lattice under large displacements. Follow those of a frame in a worker process."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from domemodel.truss.frame import Frame, restraints_of
from domemodel.truss.model import Model
from fem.bars.freedoms import Freedoms
from fem.bars.pinned import PinnedTruss
from fem.bars.rigid import RigidFrame
from fem.bars.trials import ElementPath, Trial
from fem.continuation import Trace, trace


def follow(model: Model | Frame, trials: Sequence[Trial], cells: int = 4) -> list[ElementPath]:
    """The path of each trial, to its first critical point or to its `stop`. A frame has `cells` in each member."""
    if isinstance(model, Frame):
        freedoms = Freedoms(model.truss, model.restraints, 6)
        return [_follow(RigidFrame(model, trial, freedoms, cells), trial) for trial in trials]
    freedoms = Freedoms(model.truss, restraints_of(model.truss), 3)
    return [_follow(PinnedTruss(model, trial, freedoms), trial) for trial in trials]


def _follow(structure: PinnedTruss | RigidFrame, trial: Trial) -> ElementPath:
    try:
        start = structure.unloaded()
    except ArithmeticError:  # The imperfection has flattened a pinned joint, which then carries nothing.
        at_rest = structure.displacements(np.zeros(structure.size))
        return ElementPath("no convergence", np.zeros(1), at_rest[None], 0, at_rest, {})
    return element_path(structure, trace(structure, start, trial.stop, trial.forces_at, trial.beyond))


def element_path(structure: PinnedTruss | RigidFrame, path: Trace[Any]) -> ElementPath:
    mode = structure.displacements(path.last.softest_mode())
    return ElementPath(
        path.ending,
        np.array(path.factors),
        np.array([structure.displacements(unknowns) for unknowns in path.unknowns]),
        path.critical,
        mode / (np.linalg.norm(mode, axis=1).max() or 1.0),
        {factor: structure.forces(state) for factor, state in path.landed.items()},
    )
