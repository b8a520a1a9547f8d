"""An elastic truss under large displacements and one loading: its tangent stiffness and its balance at any state.

Loads keep their direction. A state is one vector: the unknowns, and then the axial force of each member.
"""

import math
from copy import copy
from dataclasses import dataclass

import numpy as np

from closedform.truss import newton
from closedform.truss.assembly import Assembly
from closedform.truss.factor import Singular
from closedform.truss.frame import joint_loads, member_rigidities
from closedform.truss.lanes import LANES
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
        self._links = newton.Links.of(assembly)
        self._unloaded: Point | None = None
        of_unknowns = np.where(assembly.is_shift, self.lengths.mean() ** -2, 0.25)
        self.metric = np.append(of_unknowns, self.rigidities[:, 0] ** -2)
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
        newton.find_motions(self._links, state, motions := np.empty((count, side)))
        given = (self.chords, self.lengths, self.rigidities, self.strain, factor, motions, state[-count:], terms)
        if self.is_frame:
            return terms, beam_column_terms(*given, self.axes, self.line_loads, self.softness, self.bow_slopes)
        bar_terms(*given)
        return terms, True

    def linearised(self, state: Array, factor: float) -> Point:
        """Raises `Singular` where the tangent stiffness is."""
        terms, members_hold = self.member_terms(state, factor)
        links, skyline, pair = self._links, self.assembly.skyline, np.zeros((2, len(state) + LANES))
        if skyline:
            least_pivot = newton.solve_pair(links, terms, self.loads, factor, skyline, skyline.spare_matrix(), pair)
            if math.isnan(least_pivot):
                raise Singular
            is_positive = least_pivot > 0
        else:
            tangent = self.assembly.factor(terms.blocks)
            newton.unbalanced(links, terms, self.loads, factor, pair)
            pair[:, : links.size], is_positive = tangent.solve(pair[:, : links.size].T).T, tangent.is_positive()
            newton.complete(links, terms, pair)
        return Point(state, factor, terms, members_hold and is_positive, pair[0, :-LANES], pair[1, :-LANES])

    def turn(self, change: Array) -> float:
        """The size of a change of state: the most that it turns or strains any member."""
        return newton.largest_turn(self._links, self.lengths, self.rigidities, change)

    def axial_size(self, state: Array) -> float:
        """The greatest axial force in a state, or in a change of one."""
        return newton.largest_from(state, self.assembly.size)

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
        tangent = self.assembly.tangent(point.terms.blocks)
        for _ in range(12):
            mode = tangent.solve(mode * self.metric[: len(mode)])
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
