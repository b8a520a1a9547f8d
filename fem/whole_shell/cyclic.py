"""The whole dome in shell cells, solved by cyclic symmetry.

In cylindrical axes every sector of the mesh has the same stiffness. A discrete Fourier transform of the nodal loads
therefore splits the equations into one small set for each wave number. No term is dropped and the loads need no
symmetry, so the answer is that of the whole matrix. Arrays of waves have the axes (waves, rows, 6, cases).
"""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import block_diag, null_space, solveh_banded

from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.model import ShellModel
from fem.whole_shell.facets import cell_stiffness
from fem.whole_shell.joint import joint_flexibility
from fem.whole_shell.ring_beam import RingBeam, turned
from meshes.meridian import graded_cuts, refuse_impossible
from meshes.surface import mesh_surface

PINHOLE = 1e-4
"""A cell with two corners at one point has no normal. So a closed crown has a hole, of this part of its first cell."""
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
_SHAPES = np.array([1 - _GAUSS, _GAUSS])


class Dome:
    """The mesh of the whole dome, and the stiffness of one sector of it."""

    def __init__(self, model: ShellModel, level: int) -> None:
        refuse_impossible(model)
        self.model, meridian = model, model.meridian
        self.s = s = graded_cuts(model, level + 1)
        s[0] = s[0] or PINHOLE * s[1]
        self.around = around = int(64 * 2.0 ** (level - 1))
        self.step = step = 2 * np.pi / around

        def place(s: Array, theta: Array) -> Array:
            return np.stack([meridian.r(s) * np.cos(theta), meridian.r(s) * np.sin(theta), meridian.z(s)], axis=-1)

        self.mesh = mesh = mesh_surface(place, s, 2 * np.pi, around, closed=True)
        self.r, _, self.z = mesh.points[mesh.grid[0]].T
        sector = mesh.points[: 2 * len(s)], mesh.quads[: len(s) - 1]
        axes = block_diag(np.eye(12), turned(step), turned(step))
        self._cells = axes.T @ cell_stiffness(*sector, model.thickness, model.E, model.poisson) @ axes
        ring = model.acting_ring
        self.beam = RingBeam(model, ring, step) if ring else None
        self._joint = self._link() if ring and ring.joint == "flush" else np.zeros((0, 12, 12))
        self.phases = np.exp(1j * step * np.arange(around // 2 + 1))
        self._edge_motions = null_space(self._held())

    def _link(self) -> Array:
        """(1, 12, 12): a spring between the shell's edge and the ring. Only the meridian's plane gives."""
        model, in_plane = self.model, np.ix_([0, 2, 4], [0, 2, 4])
        spring = np.diag(1e3 * model.E * np.repeat([1, model.thickness**2], 3))
        spring[in_plane] = np.linalg.inv(joint_flexibility(model))
        return np.block([[spring, -spring], [-spring, spring]])[None] * model.meridian.base_radius * self.step

    def _held(self) -> Array:
        """Motions of a node of the edge that must vanish."""
        if self.beam:
            return self.beam.held
        angle, unit = self.model.meridian.edge_angle, np.eye(6)
        along, twist = (np.cos(angle) * unit[k] - np.sin(angle) * unit[k + 2] for k in (0, 3))
        rows = {"fixed": unit, "hinged": [*unit[:3], twist], "sliding": unit[1:3], "membrane": [along, unit[1]]}
        return np.array(rows[self.model.support])

    def _top_motions(self, n: int) -> Array:
        """The pinhole moves as one point."""
        if self.model.meridian.opening_radius:
            return np.eye(6)
        point = np.array({0: [[0], [0], [1]], 1: [[1], [1j], [0]]}.get(n, [[], [], []]))
        return block_diag(point, point)

    def solve(self, cases: Sequence[ShellCase]) -> tuple[Array, Array, Array]:
        """Waves of the motions, of the force on the shell above each row of nodes, and of the support's reaction.

        A flush ring has a last row of motions of its own.
        """
        loads, rows = self._cell_loads(cases), len(self.s)
        point_loads = np.zeros((len(self.phases), rows + len(self._joint), 6, len(cases)))
        point_loads[0, 0, 2] = [-case.opening_edge * self.model.meridian.opening_radius * self.step for case in cases]
        if self.beam:
            point_loads[0, -1] = np.outer(self.beam.weight, [case.self_weight for case in cases])
        moved, cut = np.zeros(point_loads.shape, complex), np.zeros(point_loads[:, :rows].shape, complex)
        reaction = np.zeros(point_loads[:, -1].shape, complex)
        for n, phase in enumerate(self.phases):
            wave = np.vstack([np.eye(12), phase * np.roll(np.eye(12), 6, axis=0)])
            cells, ring = wave.conj().T @ self._cells @ wave, np.zeros((6, 6))
            if self.beam:
                pair = np.vstack([np.eye(6), phase * np.eye(6)])
                ring = pair.conj().T @ self.beam.stiffness @ pair
            nodal = point_loads[n].astype(complex)
            nodal[: rows - 1] += loads[n, :, :6]
            nodal[1:rows] += loads[n, :, 6:]
            joint = self.beam.joint(np.exp(0.5j * n * self.step)) if self.beam else np.eye(6)
            ends = block_diag(np.eye(6), joint)
            chain = np.concatenate([cells, ends.conj().T @ self._joint @ ends])
            moved[n] = _solve_chain(chain, ring, nodal, self._top_motions(n), self._edge_motions)
            on_cells = cells @ np.concatenate([moved[n, : rows - 1], moved[n, 1:rows]], axis=1) - loads[n]
            cut[n, 0], cut[n, 1:] = -on_cells[0, :6], on_cells[:, 6:]
            reaction[n] = joint.conj().T @ cut[n, -1] + ring @ moved[n, -1] - point_loads[n, -1]
        return moved, cut, reaction

    def _cell_loads(self, cases: Sequence[ShellCase]) -> Array:
        """(waves, rows of cells, 12, cases): on the upper and the lower node."""
        model, lengths = self.model, np.diff(self.s)[:, None]
        s = self.s[:-1, None] + lengths * _GAUSS
        theta = (np.arange(self.around)[:, None] + _GAUSS)[..., None, None] * self.step
        areas = model.meridian.r(s) * lengths * self.step / 4
        nodal = np.zeros((self.around, len(s), 2, 6, len(cases)))
        for k, case in enumerate(cases):
            outward, up = (
                np.broadcast_to(t, (self.around, 2, *s.shape)) * areas for t in case.traction(model, s, theta)
            )
            for side in (0, 1):
                away = ((_GAUSS - side) * self.step)[:, None, None]
                forces = np.stack([outward * np.cos(away), outward * np.sin(away), up], axis=-1)
                at_ends = _SHAPES @ np.tensordot(_SHAPES[side], forces, (0, 1))
                nodal[..., :3, k] += np.roll(at_ends, side, axis=0)
        loads = np.fft.rfft(nodal.reshape(self.around, len(s), 12, -1), axis=0) / self.around
        swollen = np.zeros((len(self.s), 6))
        swollen[:, 0], swollen[:, 2] = self.r, self.z
        swollen[0, 0] *= bool(model.meridian.opening_radius)  # a pinhole cannot swell
        corners = np.hstack([swollen[:-1], swollen[1:], swollen[1:], swollen[:-1]])
        pushes = (self._cells @ corners[..., None]).reshape(-1, 4, 6, 1)
        loads[0] += (pushes[:, :2] + pushes[:, :1:-1]).reshape(-1, 12, 1) * [case.strain for case in cases]
        return loads


def _solve_chain(cells: Array, ring: Array, loads: Array, top: Array, edge: Array) -> Array:
    """Nodes in a row, joined by `cells`. The first and the last can only move as the columns of `top` and `edge`."""
    first, last = (np.pad(motions, ((0, 0), (0, 6 - motions.shape[1]))).astype(complex) for motions in (top, edge))
    cells, loads = cells.copy(), loads.copy()
    cells[-1, 6:, 6:] += ring
    for end, part, motions in ((0, slice(0, 6), first), (-1, slice(6, 12), last)):
        change = np.eye(12, dtype=complex)
        change[part, part] = motions
        cells[end] = change.conj().T @ cells[end] @ change + np.diag(~change.any(axis=0))
        loads[end] = motions.conj().T @ loads[end]
    band = np.zeros((12, len(loads), 6), complex)
    for column in range(12):
        nodes = slice(0, -1) if column < 6 else slice(1, None)
        band[: 12 - column, nodes, column % 6] += cells[:, column:, column].T
    moved = solveh_banded(band.reshape(12, -1), loads.reshape(-1, loads.shape[-1]), lower=True).reshape(loads.shape)
    moved[0], moved[-1] = first @ moved[0], last @ moved[-1]
    return moved
