"""An elastic truss under large displacements and one loading: its tangent stiffness and its balance at any state.

Loads keep their direction. A state is one vector: the unknowns, and then the axial force of each member.
"""

from copy import copy
from dataclasses import dataclass

import numpy as np

from closedform.truss.assembly import Assembly
from closedform.truss.factor import Factor
from closedform.truss.frame import joint_loads, member_rigidities
from closedform.truss.members import common
from closedform.truss.members.bar import bar_terms
from closedform.truss.members.beam_column import beam_column_terms, section_forces
from closedform.truss.members.common import Terms
from domemodel.arrays import Array
from domemodel.truss.frame import STATIONS, Frame
from domemodel.truss.model import Model


@dataclass(frozen=True, eq=False)
class Point:
    """A state, linearised."""

    state: Array
    factor: float
    terms: Terms
    tangent: Factor
    is_stable: bool
    correction: Array
    """Newton's step toward balance at this load factor."""
    rate: Array
    """The change of state for one more unit of the load factor."""


class LoadedTruss:
    """One loading of a model, as drawn. `offset` gives the same truss built out of true."""

    def __init__(self, assembly: Assembly, model: Model | Frame, loading: int = 0) -> None:
        truss, self.assembly, self.strain = model.truss, assembly, float(model.strains[loading])
        self.chords, self.lengths, self.is_frame = truss.vectors, truss.lengths, isinstance(model, Frame)
        if isinstance(model, Frame):
            model = model.combined(np.eye(len(model.loads))[loading])
            loads, self.rigidities = joint_loads(model), member_rigidities(model)
            self.axes, self.line_loads = model.axes[:, 1:].reshape(-1, 6), np.ascontiguousarray(model.line_loads[0])
            self.softness, self.bow_slopes = 2 / model.joint_stiffness, np.zeros((len(self.lengths), 2))
        else:
            loads, self.rigidities = model.loads[[loading]], model.rigidity[:, None].copy()
        self.loads = assembly.at_unknowns(loads)[:, 0].copy()
        self._links = (
            np.maximum(assembly.ends, 0).astype(np.uint32),
            assembly.end_weights,
            assembly.slots.astype(np.uint8),
        )
        self._unloaded: Point | None = None
        is_shift = np.isin(np.arange(assembly.size), assembly.unknown[:, :3])
        self.metric = np.append(np.where(is_shift, self.lengths.mean() ** -2, 0.25), self.rigidities[:, 0] ** -2)
        """Weights that make the squares of a state's parts comparable: each becomes a turn or a strain."""

    def offset(self, offsets: Array | None, bows: Array | None = None) -> "LoadedTruss":
        """With the joints moved, free of stress, by (joints, 3). A member's axes follow its chord.

        `bows` is (members, 2): how far the middle of each member of a frame is out of straight along its y and z.
        """
        built, members = copy(self), self.assembly.truss.members
        built._unloaded = None
        if bows is not None:
            built.bow_slopes = 4 * bows / self.lengths[:, None]
        if offsets is not None:
            built.chords = self.chords + offsets[members[:, 1]] - offsets[members[:, 0]]
            built.lengths = np.sqrt(np.einsum("ij,ij->i", built.chords, built.chords))
            if self.is_frame:
                before, after = self.assembly.cosines, built.chords / built.lengths[:, None]
                between, axes = before + after, self.axes.reshape(-1, 2, 3)
                leaning = np.einsum("mai,mi->ma", axes, after) / np.einsum("mi,mi->m", between, after)[:, None]
                built.axes = (axes - leaning[:, :, None] * between[:, None]).reshape(-1, 6)
        return built

    @property
    def unloaded(self) -> Point:
        """Kept without `cached_property`, which on Python 3.11 makes the threads of all instances take turns."""
        self._unloaded = self._unloaded or self.linearised(np.zeros(len(self.metric)), 0.0)
        return self._unloaded

    def member_terms(self, state: Array, factor: float) -> tuple[Terms, bool]:
        """And whether no member buckles by itself."""
        count, springs, side = self.assembly.deformations.shape
        shapes = ((side, side), (2, side), (side,), (2,), (springs, side), (springs,), (7,))
        terms = Terms(*[np.empty((count, *shape)) for shape in shapes])
        common.find_motions(*self._links, state, motions := np.empty((count, side)))
        given = (self.chords, self.lengths, self.rigidities, self.strain, factor, motions, state[-count:], terms)
        if self.is_frame:
            return terms, beam_column_terms(*given, self.axes, self.line_loads, self.softness, self.bow_slopes)
        bar_terms(*given)
        return terms, True

    def linearised(self, state: Array, factor: float) -> Point:
        """Raises `Singular` where the tangent stiffness is."""
        terms, members_hold = self.member_terms(state, factor)
        size = self.assembly.size
        loads, pair = np.empty((size, 2)), np.empty((2, len(state)))
        common.unbalanced(*self._links, terms.resistance, self.loads, factor, loads)
        tangent, solutions = self.assembly.solved(terms.blocks, loads)
        pair[:, :size] = solutions.T
        common.complete(*self._links, terms.axial_slope, terms.axial_misfit, pair)
        return Point(state, factor, terms, tangent, members_hold and tangent.is_positive(), pair[0], pair[1])

    def turn(self, change: Array) -> float:
        """The size of a change of state: the most that it turns or strains any member."""
        motions = np.empty((len(self.lengths), self.assembly.motion_size))
        return common.largest_turn(*self._links, self.lengths, self.rigidities, change, motions)

    def axial_size(self, state: Array) -> float:
        """The greatest axial force in a state, or in a change of one."""
        return float(np.abs(state[self.assembly.size :]).max())

    def displacements(self, state: Array) -> Array:
        """(joints, 3)."""
        return self.assembly.at_joints(state[: self.assembly.size, None])[0, :, :3]

    def member_forces(self, point: Point) -> Array:
        """Of a point that is in balance: (members,) axial forces, or a frame's (members, stations, section forces)."""
        if not self.is_frame:
            return (point.state + point.correction)[self.assembly.size :]
        terms, forces = point.terms, np.empty((len(self.lengths), len(STATIONS), 6))
        section_forces(
            self.lengths, self.rigidities, terms.spring_forces, terms.bending, self.bow_slopes, STATIONS, forces
        )
        return forces

    def softest_mode(self, point: Point) -> Array:
        """Of the tangent stiffness, at the unknowns, by inverse iteration."""
        mode = np.random.default_rng(0).standard_normal(self.assembly.size)
        for _ in range(12):
            mode = point.tangent.solve(mode * self.metric[: len(mode)])
            mode /= np.linalg.norm(mode)
        return mode

    def bending_directions(self, point: Point) -> Array:
        """(members, 2): the unit vector, along its y and z, in which the middle of each member of a frame is moving."""
        slopes = np.einsum(
            "msi,mi->ms", point.terms.deformations[:, [2, 4]], self.assembly.motions(point.rate[: self.assembly.size])
        )
        slopes[:, 1] -= 1e-9 * (np.abs(slopes).max() or 1.0)
        return slopes / np.linalg.norm(slopes, axis=1, keepdims=True)

    def softening(self, shape: Array) -> float:
        """How much stiffness the first-order forces take from this (joints, 3) movement. Tension gives some back."""
        members = self.assembly.truss.members
        sway, axial = shape[members[:, 1]] - shape[members[:, 0]], self.unloaded.rate[self.assembly.size :]
        across = np.einsum("ij,ij->i", sway, sway) - (np.einsum("ij,ij->i", sway, self.chords) / self.lengths) ** 2
        return float(-(axial / self.lengths) @ across)
