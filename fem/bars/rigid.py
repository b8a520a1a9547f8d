"""Large displacements of a lattice with stiff joints, elastic or yielding. Only the joints' unknowns are factorised."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from domemodel.arrays import Array
from domemodel.truss.frame import STATIONS, Frame, FrameForces
from fem.bars.chords import Chords, carried_axes, turns
from fem.bars.fibres import Fibres
from fem.bars.frame import frame_forces, rigidities
from fem.bars.freedoms import Freedoms
from fem.bars.members import OUTER, Members
from fem.bars.section_forces import along_members
from fem.bars.shapes import cubic_shapes, hinging_shapes
from fem.bars.trials import Trial
from fem.continuation import State


@dataclass(frozen=True, eq=False)
class RigidState(State):
    """The unknowns are those of the joints, then the inner ones of each member."""

    joint_turns: Array
    """(joints, 3, 3). Rotations do not add, so the sums among the unknowns only measure how far the path has come."""
    chords: Chords
    coordinates: Array
    member_forces: Array
    """(members, 6): what works on each deformation of `chords`."""
    plastic_strains: Array


class RigidFrame:
    """One trial of a frame, as a structure whose path can be traced. Without a yield strength it stays elastic."""

    longest_step, shortest_snap = 0.02, 3e-4

    def __init__(
        self, frame: Frame, trial: Trial, freedoms: Freedoms, cells: int, yield_strength: float | None = None
    ) -> None:
        truss, shape = frame.truss, trial.imperfection
        self._ends, self._freedoms = truss.members, freedoms
        self._points = truss.nodes + (shape.offsets if shape else 0)
        self._initial = self._end_to_end(self._points)
        self._lengths, self._axes = np.linalg.norm(self._initial, axis=1), carried_axes(frame.axes, self._initial)
        bows = np.zeros((len(self._ends), 2)) if shape is None or shape.bows is None else shape.bows
        shapes = (hinging_shapes if yield_strength else cubic_shapes)(cells, frame.joint_stiffness)
        fibres = Fibres(frame.sections, frame.modulus, yield_strength, shapes.weights) if yield_strength else None
        stiffnesses = rigidities(frame)
        self._members = Members(self._lengths, stiffnesses[:, [0, 2, 3]], bows, shapes, fibres)
        self.size = freedoms.size + len(self._ends) * self._members.inner
        self._twisting = stiffnesses[:, 1] / self._lengths
        self._line_loads, self._free_strain = frame.line_loads[trial.loading], float(frame.strains[trial.loading])
        halves = np.pad(self._line_loads * self._lengths[:, None] / 2, ((0, 0), (0, 3)))
        self._loads = freedoms.summed(np.tile(halves, 2))
        self._loads[:, :3] += frame.loads[trial.loading]
        self._sag = np.pi * self._members.shapes_at(np.array([0.25, 0.5, 0.75]))[OUTER:].reshape(-1, 6)
        """From a member's inner unknowns to numbers of the size of its slopes."""

    def unloaded(self) -> RigidState:
        unturned = np.tile(np.eye(3), (len(self._points), 1, 1))
        return self._state(np.zeros(self.size), 0.0, unturned, self._members.virgin())

    def move(self, state: RigidState, change: Array, factor: float, settled: RigidState) -> RigidState:
        joint_turns = turns(self._motions(change)[:, 3:]) @ state.joint_turns
        return self._state(state.unknowns + change, factor, joint_turns, settled.plastic_strains)

    def gauge(self, change: Array) -> Array:
        motions = self._motions(change)
        tilts = self._end_to_end(motions[:, :3]) / self._lengths[:, None]
        return np.concatenate([tilts.ravel(), motions[:, 3:].ravel(), (self._inner(change) @ self._sag).ravel()])

    def displacements(self, unknowns: Array) -> Array:
        """(joints, 3)."""
        return self._motions(unknowns)[:, :3]

    def deflections(self, state: RigidState, change: Array) -> Array:
        """(members, 2): how far a small change of the unknowns moves each member's middle from its chord."""
        deformations = np.einsum("mik,mk->mi", state.chords.gradient, self._at_ends(change))
        coordinates = np.hstack([deformations[:, :OUTER], self._inner(change)])
        return self._lengths[:, None] * (coordinates @ self._members.shapes_at(np.array([0.5]))[..., 0])

    def member_lines(self, state: RigidState, fractions: Array) -> Array:
        """(members, fractions, 3): points along each member as it has moved and bent."""
        ends = (self._points + self.displacements(state.unknowns))[self._ends]
        on_chords = np.column_stack([1 - fractions, fractions]) @ ends
        return on_chords + self._members.offsets(state.coordinates, fractions).mT @ state.chords.axes[:, 1:]

    def forces(self, state: RigidState) -> FrameForces:
        chords, member_forces = state.chords, state.member_forces
        on_ends = (member_forces[:, None] @ chords.gradient).reshape(-1, 2, 2, 3)
        torques, about_y, about_z = (on_ends[:, :, 1] @ chords.axes.mT).transpose(2, 0, 1)
        section_forces = along_members(
            chords.lengths,
            member_forces[:, 0] / self._lengths,
            torques[:, 1],
            np.stack([about_z, -about_y], axis=1),
            state.factor * self._local_loads(chords),
            self._members.offsets(state.coordinates, STATIONS),
        )
        reactions = self._freedoms.on_supports(self._on_joints(chords, member_forces) - state.factor * self._loads)
        motions = np.hstack([self.displacements(state.unknowns), Rotation.from_matrix(state.joint_turns).as_rotvec()])
        return frame_forces(motions[None], reactions[None], section_forces[None])

    def _motions(self, unknowns: Array) -> Array:
        return self._freedoms.at_joints(unknowns[: self._freedoms.size])

    def _at_ends(self, unknowns: Array) -> Array:
        return self._motions(unknowns).take(self._ends, axis=0).reshape(-1, 12)

    def _inner(self, unknowns: Array) -> Array:
        return unknowns[self._freedoms.size :].reshape(len(self._ends), -1)

    def _end_to_end(self, at_joints: Array) -> Array:
        return at_joints.take(self._ends[:, 1], axis=0) - at_joints.take(self._ends[:, 0], axis=0)

    def _local_loads(self, chords: Chords) -> Array:
        return np.einsum("mij,mj->mi", chords.axes, self._line_loads)

    def _on_joints(self, chords: Chords, member_forces: Array) -> Array:
        """The loads on the joints that would balance these forces in the members."""
        return self._freedoms.summed(member_forces[:, None] @ chords.gradient)

    def _state(self, unknowns: Array, factor: float, joint_turns: Array, plastic_strains: Array) -> RigidState:
        freedoms, shifts = self._freedoms, self._end_to_end(self.displacements(unknowns))
        chords = Chords(self._initial, self._axes, shifts, joint_turns.take(self._ends, axis=0))
        coordinates = np.hstack([chords.deformations[:, :OUTER], self._inner(unknowns)])
        response = self._members.respond(
            coordinates, factor, self._free_strain, self._local_loads(chords), plastic_strains
        )
        torque = self._twisting * chords.deformations[:, 5]
        balanced = np.column_stack([response.condensed[..., OUTER], torque])
        stiffness = np.zeros((len(torque), 6, 6))
        stiffness[:, :OUTER, :OUTER], stiffness[:, 5, 5] = response.condensed[..., :OUTER], self._twisting
        tangent = freedoms.factorise(chords.tangent(balanced, stiffness))

        def with_inner(of_joints: Array, own: Array | float = 0.0) -> Array:
            deformations = chords.gradient[:, :OUTER] @ self._at_ends(of_joints)[..., None]
            return np.append(of_joints, -own - (response.relaxation[..., :OUTER] @ deformations)[..., 0])

        unbalanced = factor * self._loads - self._on_joints(chords, balanced)
        growth = self._loads - self._on_joints(chords, np.column_stack([response.condensed[..., -1], 0 * torque]))
        correction, rate = tangent.solve(np.column_stack([*map(freedoms.on_unknowns, (unbalanced, growth))])).T
        yielding = response.yielding
        return RigidState(
            factor=factor,
            unknowns=unknowns,
            correction=with_inner(correction, response.relaxation[..., OUTER]),
            rate=with_inner(rate, response.relaxation[..., -1]),
            stable=tangent.positive and response.stable,
            exhausted=bool(yielding and yielding.exhausted),
            solve=lambda loads: with_inner(tangent.solve(loads[: freedoms.size])),
            joint_turns=joint_turns,
            chords=chords,
            coordinates=coordinates,
            member_forces=balanced,
            plastic_strains=yielding.plastic_strains if yielding else plastic_strains,
        )
