"""Large displacements of a pinned truss. Each member is one corotational cell: N = EA times the engineering strain."""

from dataclasses import dataclass

import numpy as np

from domemodel.arrays import Array
from domemodel.truss.model import Forces, Model
from fem.bars.freedoms import Freedoms
from fem.bars.trials import Trial
from fem.continuation import State


@dataclass(frozen=True, eq=False)
class PinnedState(State):
    axial: Array
    directions: Array
    """(members, 3): along each member as it has moved."""


class PinnedTruss:
    """One trial of a model, as a structure whose path can be traced."""

    longest_step, shortest_snap = 0.015, 2e-5

    def __init__(self, model: Model, trial: Trial, freedoms: Freedoms) -> None:
        self._ends, self._freedoms = model.truss.members.T, freedoms
        self.size = freedoms.size
        points = model.truss.nodes + (trial.imperfection.offsets if trial.imperfection else 0)
        self._chords = points[self._ends[1]] - points[self._ends[0]]
        self._lengths = np.linalg.norm(self._chords, axis=1)
        self._rigidity, self._free_strain = model.rigidity, float(model.strains[trial.loading])
        self._loads = model.loads[trial.loading]

    def unloaded(self) -> PinnedState:
        return self._state(np.zeros(self.size), 0.0)

    def move(self, state: PinnedState, change: Array, factor: float, settled: PinnedState) -> PinnedState:
        return self._state(state.unknowns + change, factor)

    def gauge(self, change: Array) -> Array:
        return (self._end_to_end(change) / self._lengths[:, None]).ravel()

    def displacements(self, unknowns: Array) -> Array:
        """(joints, 3)."""
        return self._freedoms.at_joints(unknowns)

    def forces(self, state: PinnedState) -> Forces:
        unbalanced = self._on_joints(state.axial, state.directions) - state.factor * self._loads
        reactions = self._freedoms.on_supports(unbalanced)
        return Forces(state.axial[None], self.displacements(state.unknowns)[None], reactions[None])

    def _end_to_end(self, unknowns: Array) -> Array:
        moved = self.displacements(unknowns)
        return moved.take(self._ends[1], axis=0) - moved.take(self._ends[0], axis=0)

    def _on_joints(self, axial: Array, directions: Array) -> Array:
        """The loads on the joints that would balance these forces in the members."""
        pull = axial[:, None] * directions
        return self._freedoms.summed(np.hstack([-pull, pull]))

    def _state(self, unknowns: Array, factor: float) -> PinnedState:
        relative = self._end_to_end(unknowns)
        chords = self._chords + relative
        lengths = np.linalg.norm(chords, axis=1)
        elongation = np.vecdot(relative, chords + self._chords) / (lengths + self._lengths)
        axial = self._rigidity * (elongation / self._lengths - factor * self._free_strain)
        directions, string = chords / lengths[:, None], (axial / lengths)[:, None, None]
        along = directions[:, :, None] * directions[:, None]
        block = (self._rigidity / self._lengths)[:, None, None] * along + string * (np.eye(3) - along)
        half = np.concatenate([block, -block], axis=2)
        tangent = self._freedoms.factorise(np.concatenate([half, -half], axis=1))
        unbalanced = factor * self._loads - self._on_joints(axial, directions)
        growth = self._loads + self._on_joints(self._rigidity * self._free_strain, directions)
        correction, rate = tangent.solve(np.column_stack([*map(self._freedoms.on_unknowns, (unbalanced, growth))])).T
        return PinnedState(
            factor, unknowns, correction, rate, tangent.positive, False, tangent.solve, axial, directions
        )
