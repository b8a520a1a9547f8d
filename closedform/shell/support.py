"""Compatibility and equilibrium between a shell's edge and its support."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from closedform.shell.basis import INDEX, MOTIONS, Basis, add_solutions, flat
from closedform.shell.joint import joint_flexibility
from closedform.shell.ring import RingHarmonic, RingSection
from domemodel.arrays import Array
from domemodel.shell.forces import EDGE
from domemodel.shell.model import ShellModel

_RING, _REACTIONS, _RIM = (slice(at, at + 4) for at in map(EDGE.index, ("ring_force", "reaction_r", "rim_force")))


@dataclass(frozen=True)
class Seating:
    """What the shells of a batch stand on."""

    model: ShellModel
    as_theses: bool
    """Whether the ring is thin and its section rigid, as Geckeler's method takes it."""
    section: RingSection | None
    flexibility: Array | None
    """Of a flush joint."""
    is_free: bool = False
    """Whether the ring has no bearings, as under the load that columns add."""

    @classmethod
    def of(cls, model: ShellModel, as_theses: bool) -> "Seating":
        ring = model.acting_ring
        gives = ring and ring.joint == "flush" and not as_theses
        return cls(
            model,
            as_theses,
            RingSection.of(model, as_theses) if ring else None,
            joint_flexibility(model) if gives else None,
        )

    def take(self, designs: Array) -> "Seating":
        model, flexibility = self.model.take(designs), self.flexibility
        section = RingSection.of(model, self.as_theses) if self.section else None
        return Seating(model, self.as_theses, section, None if flexibility is None else flexibility[designs])

    def without_bearings(self) -> "Seating":
        """A force along the hoop then goes into the ring's own stress, and shears 2/15 of its depth in place of all."""
        if self.flexibility is None or not (ring := self.model.ring):
            return replace(self, is_free=True)
        flexibility = self.flexibility.copy()
        flexibility[:, 1, 1] = (2 / 15 * ring.depth / ring.width * 2 * (1 + self.model.poisson) / self.model.E)[:, 0]
        return replace(self, flexibility=flexibility, is_free=True)

    def joint(self, ring: RingHarmonic, n: int) -> Array:
        """From the motions of the ring's middle to those of the shell's edge."""
        if self.section and self.flexibility is not None and not (self.model.wall or self.is_free):
            return ring.joint + self.section.contraction(n, self.model.poisson)
        return ring.joint

    def freedoms(self, ring: RingHarmonic, n: int) -> Array:
        """From the ring's freedoms to the motions of its middle."""
        return np.eye(4)[None, :, slice(4) if n else [0, 2, 3]] if self.model.wall or self.is_free else ring.free


class Shared(NamedTuple):
    """A basis, and each design's row in it."""

    basis: Basis
    rows: Array

    def combined(self, amounts: Array) -> Array:
        """The fields of the loaded solutions, plus these amounts (designs, 4, cases) of the unloaded ones."""
        fields = np.ascontiguousarray(self.basis.fields[self.rows, :-4])
        add_solutions(flat(fields), np.ascontiguousarray(amounts), flat(self.basis.fields), self.rows, fields.shape[1])
        return fields


class Coupled(NamedTuple):
    fields: Array
    """(designs, cases, FIELDS, stations)."""
    edge: Array
    """(designs, cases, EDGE)."""
    wall: Array | None


def free_motions(model: ShellModel) -> Array:
    """(designs, 4, freedoms): the edge motions that a rigid support allows."""
    angle = model.meridian.edge_angle
    zero, one = np.zeros_like(angle), np.ones_like(angle)
    turn, slide = np.hstack([zero, zero, zero, one]), np.hstack([one, zero, zero, zero])
    normal = np.hstack([np.sin(angle), zero, np.cos(angle), zero])
    free = {"fixed": [], "hinged": [turn], "sliding": [slide, turn], "membrane": [normal, turn]}[model.support]
    return np.stack(free, axis=-1) if free else np.zeros((len(angle), 4, 0))


def _compatible(motions: Array, forces: Array, free: Array, stiffness: Array, load: Array) -> Array:
    """Amounts of the four unloaded solutions with which the edge follows its support, then the support's freedoms."""
    pushes = free.swapaxes(1, 2) @ forces
    system = np.block([[motions[..., -4:], -free], [pushes[..., -4:], stiffness]])
    sides = np.concatenate([-motions[..., :-4], load - pushes[..., :-4]], axis=1)
    scale = np.abs(system).max(axis=2, keepdims=True)
    return np.linalg.solve(system / scale, sides / scale)


def _seated(motions: Array) -> Array:
    """Membrane theory has no disturbances: rigid motions alone bring the edge onto its support."""
    rigid = np.linalg.solve(motions[:, 1:3, -2:], -motions[:, 1:3, :-4])
    return np.concatenate([np.zeros_like(rigid), rigid], axis=1)


def _with(solutions: Array, amounts: Array) -> Array:
    """A quantity of the loaded solutions, plus these amounts of that of the unloaded ones."""
    return solutions[..., :-4] + solutions[..., -4:] @ amounts


def _ring_forces(ring: RingHarmonic, moved: Array) -> Array:
    tension, plan, top, torque = (ring.forces @ moved).swapaxes(0, 1)
    return np.stack([tension, -top, plan, torque], axis=1)


def _on_bearings(ring: RingHarmonic, actions: Array, radius: float) -> tuple[Array, Array]:
    """The motions of a ring on sliding bearings and their reactions, from what acts on its middle."""
    transposed = ring.free.swapaxes(1, 2)
    moved = ring.free @ np.linalg.solve(transposed @ ring.stiffness @ ring.free, transposed @ actions)
    _, around, up, _ = ((ring.stiffness @ moved - actions) / radius).swapaxes(0, 1)
    return moved, np.stack([0 * up, up + ring.lean * around, around, 0 * up], axis=1)


def _base_reactions(wall: Array, base: str) -> Array:
    Q, N, shear, M = (wall[:, :, INDEX[name], -1] for name in ("Q", "N_phi", "N_phi_theta", "M_phi"))
    return np.stack([Q * (base != "sliding"), -N, shear, M * (base == "fixed")], axis=1)


def couple(shell: Shared, seating: Seating, ring_loads: Array, wall: Shared | None = None) -> Coupled:
    """The supported shells. `ring_loads` (designs, 4, cases) act on the ring's middle, for one radian."""
    (basis, rows), model, section = shell, seating.model, seating.section
    radius, n, wall_fields = model.meridian.base_radius, basis.harmonic, None
    motions = basis.fields[..., -1][..., MOTIONS][rows].swapaxes(1, 2)
    forces = radius * basis.edge_forces[rows].swapaxes(1, 2)
    edge = np.zeros((len(rows), len(EDGE), len(basis.cases)))
    if section:
        ring = section.harmonic(n, model.E / (2 + 2 * model.poisson) if seating.is_free else np.inf)
        free, stiffness, loads = seating.freedoms(ring, n), ring.stiffness, ring_loads
        if wall:
            on_wall = section.radius[..., None] * wall.basis.edge_forces[wall.rows].swapaxes(1, 2)
            stiffness, loads = stiffness + on_wall[..., -4:], loads - on_wall[..., :-4]
        if seating.flexibility is not None:
            motions = motions + seating.flexibility @ forces / radius
        transposed = free.swapaxes(1, 2)
        support = seating.joint(ring, n) @ free, transposed @ stiffness @ free, transposed @ loads
    else:
        free = free_motions(model)
        support = free, np.zeros((len(free), free.shape[2], free.shape[2])), 0 * ring_loads[:, : free.shape[2]]
    solution = _compatible(motions, forces, *support) if basis.edge_forces[:, -4:].any() else _seated(motions)
    amounts = solution[:, :4]
    forces = _with(forces, amounts)
    if not section:
        edge[:, _REACTIONS] = forces[:, [0, 2, 1, 3]] / radius
    elif wall and model.wall:
        moved = free @ solution[:, 4:]
        wall_fields = wall.combined(moved)
        edge[:, _RING], edge[:, _REACTIONS] = _ring_forces(ring, moved), _base_reactions(wall_fields, model.wall.base)
    elif seating.is_free:
        edge[:, _RING] = _ring_forces(ring, free @ solution[:, 4:])
    else:
        moved, edge[:, _REACTIONS] = _on_bearings(ring, ring_loads - ring.joint.swapaxes(1, 2) @ forces, radius)
        edge[:, _RING] = _ring_forces(ring, moved)
    if basis.rim_forces is not None:
        edge[:, _RIM] = _with(basis.rim_forces[rows].swapaxes(1, 2), amounts)
    return Coupled(shell.combined(amounts), edge.swapaxes(1, 2), wall_fields)
