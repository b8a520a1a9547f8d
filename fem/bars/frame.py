"""A lattice with stiff joints, in beam cells on a gmsh mesh: its first-order forces and buckling factors.

Importing this module loads neither gmsh nor SfePy. Call its functions in a worker process.
"""

from functools import cached_property

import numpy as np
from scipy import sparse

from domemodel.arrays import Array
from domemodel.truss.frame import STATIONS, Frame, FrameForces, N
from fem.bars.linear import LineSpace, buckling_factor, factorise
from fem.bars.section_forces import along_members
from fem.tangent import Factorisation
from meshes.truss import line_mesh

MESHES = (2, 4, 8)
"""The cells of each member on the routine three meshes."""


def rigidities(frame: Frame) -> Array:
    """(members, 4): EA, GJ, and EI for deflection along y and along z."""
    sections, modulus = frame.sections, frame.modulus
    bending = modulus * sections.inertia_z, modulus * sections.inertia_y
    return np.column_stack([modulus * sections.area, frame.shear_modulus * sections.torsion, *bending])


class BeamElements:
    """The mesh of a frame, with its stiffness assembled."""

    def __init__(self, frame: Frame, cells_per_member: int) -> None:
        from fem.bars.beam_terms import BeamCells

        self._frame, self._count = frame, cells_per_member
        self.mesh = mesh = line_mesh(frame.truss.nodes, frame.truss.members, cells_per_member)
        self.space = LineSpace(mesh, frame.restraints, 6)
        springs = np.zeros(mesh.cells.shape)
        springs[:, 0, 0] = springs[:, -1, 1] = cells_per_member / frame.joint_stiffness
        self._axes, self._springs = self.in_cells(frame.axes), springs.reshape(-1, 2, 1)
        self._cells = BeamCells(mesh.points[mesh.cells.reshape(-1, 2)], self._axes, self._springs)
        self._places = (6 * mesh.cells[..., None] + np.arange(6)).reshape(-1, 12)
        self._rigidities = self.in_cells(rigidities(frame))
        self._whole_stiffness = self.matrix("dw_lin_beam", self._rigidities)
        self.stiffness = self.space.on_unknowns(self._whole_stiffness)

    @cached_property
    def factorisation(self) -> Factorisation:
        return factorise(self.stiffness)

    def in_cells(self, of_members: Array) -> Array:
        return np.repeat(of_members, self._count, axis=0)

    def matrix(self, term: str, values: Array) -> sparse.csr_array:
        """One of the beam terms over all the freedoms, with these values in each cell."""
        values = values.reshape(len(self._axes), -1, 1)
        return self.space.matrix(term, values=values, axes=self._axes, springs=self._springs)

    def solve(self, loading: int) -> tuple[Array, Array, Array]:
        """The joints' motions (joints, 6), the reactions (supports, 6) and the section forces."""
        frame, cells, space = self._frame, self._cells, self.space
        on_members = np.einsum("mij,mj->mi", frame.axes, frame.line_loads[loading])
        resultants = self.in_cells(on_members) * cells.lengths[:, None]
        held_moments = (resultants[:, 1:, None] * cells.lengths[:, None, None] / 12) * ([1, -1] @ cells.past_springs)
        held_force = self._rigidities[:, 0] * frame.strains[loading]
        on_cells = np.einsum("cd,cdek->ck", resultants / 2, cells.shifts)
        on_cells += np.einsum("cpe,cpek->ck", held_moments, cells.slopes)
        on_cells += (held_force * cells.lengths)[:, None] * cells.tilts[:, 0]
        loads = np.bincount(self._places.ravel(), on_cells.ravel())
        loads.reshape(-1, 6)[: len(frame.truss.nodes), :3] += frame.loads[loading]
        motions = space.motions @ self.factorisation.solve(space.motions.T @ loads)
        reactions = space.on_supports(self._whole_stiffness @ motions - loads)

        moved = motions[self._places]
        axial = self._rigidities[:, 0] * np.vecdot(cells.tilts[:, 0], moved) - held_force
        torque = self._rigidities[:, 1] * np.vecdot(cells.twist, moved) / cells.lengths
        bending = (cells.end_stiffness @ cells.slopes @ moved[:, None, :, None])[..., 0]
        moments = (self._rigidities[:, 2:] / cells.lengths[:, None])[..., None] * bending - held_moments
        end_moments = np.stack([moments[:: self._count, :, 0], moments[self._count - 1 :: self._count, :, 1]], axis=-1)
        mean_axial = axial.reshape(-1, self._count).mean(axis=1)
        return (
            motions.reshape(-1, 6)[: len(frame.truss.nodes)],
            reactions.reshape(-1, 6)[frame.truss.supports],
            along_members(frame.truss.lengths, mean_axial, torque[:: self._count], end_moments, on_members),
        )

    def buckling_factor(self, axial_at_ends: Array) -> float | None:
        """Under the axial forces (members, 2) at the members' ends."""
        middles = (np.arange(self._count) + 0.5) / self._count
        axial = (axial_at_ends @ [1 - middles, middles]).ravel()
        geometric = self.space.on_unknowns(self.matrix("dw_beam_geometric", axial))
        strain = np.abs(axial / self._rigidities[:, 0]).max()
        return buckling_factor(self.stiffness, self.factorisation, geometric, strain)


def frame_forces(motions: Array, reactions: Array, section_forces: Array) -> FrameForces:
    """From the six motions of each joint, the six reactions of each support and the section forces, by loading."""
    return FrameForces(
        axial=section_forces[:, :, len(STATIONS) // 2, N],
        displacements=motions[..., :3],
        reactions=reactions[..., :3],
        rotations=motions[..., 3:],
        reaction_moments=reactions[..., 3:],
        section_forces=section_forces,
    )


def solve(frame: Frame, combinations: Array | None = None, cells: int = 4) -> tuple[FrameForces, list[float | None]]:
    """The forces of each loading, and the linear buckling factor under each row of factors on the loadings."""
    elements = BeamElements(frame, cells)
    forces = frame_forces(*map(np.array, zip(*map(elements.solve, range(len(frame.loads))), strict=True)))
    rows = np.zeros((0, len(frame.loads))) if combinations is None else combinations
    return forces, [elements.buckling_factor(np.tensordot(row, forces.end_forces[..., N], 1)) for row in rows]
