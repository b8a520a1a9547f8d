"""First-order analysis of a truss with stiff joints. One element to a member is exact."""

import numpy as np

from closedform.truss.assembly import Assembly
from closedform.truss.direct import Stiffness, reactions
from domemodel.arrays import Array
from domemodel.truss.frame import M_Y, M_Z, STATIONS, V_Y, V_Z, Frame, FrameForces, N, T


def member_rigidities(frame: Frame) -> Array:
    """(members, 4): EA, GJ, and EI for bending toward y and toward z."""
    sections, modulus = frame.sections, frame.modulus
    bending = modulus * sections.inertia_z, modulus * sections.inertia_y
    return np.column_stack([modulus * sections.area, frame.shear_modulus * sections.torsion, *bending])


def frame_stiffness(assembly: Assembly, frame: Frame) -> Stiffness:
    """A joint's spring acts in series with the member: 4·EI/L in single curvature, and 12·EI/L in double."""
    softness = 2 / frame.joint_stiffness
    single, double = 4 / (1 + softness), 12 / (1 + 3 * softness)
    rigidity = member_rigidities(frame)[:, [0, 1, 2, 2, 3, 3]] * [1, 1, single, double, single, double]
    return Stiffness(assembly, rigidity.ravel())


def joint_loads(frame: Frame) -> Array:
    """(loadings, joints, 3), with half of each member's line load at either end."""
    truss, loads = frame.truss, frame.loads.copy()
    halves = frame.line_loads * (truss.lengths / 2)[:, None]
    for loading, axis in np.ndindex(len(loads), 3):
        loads[loading, :, axis] += np.bincount(
            truss.members.ravel(), halves[loading, :, axis].repeat(2), len(truss.nodes)
        )
    return loads


def frame_forces(stiffness: Stiffness, frame: Frame) -> FrameForces:
    assembly, lengths, loads = stiffness.assembly, frame.truss.lengths[:, None], joint_loads(frame)
    line_loads = np.einsum("lmi,mai->mal", frame.line_loads, frame.axes)
    locked = np.zeros((len(lengths), 6, len(loads)))
    locked[:, 0] = -np.outer(stiffness.rigidity[::6], frame.strains)
    locked[:, [2, 4]] = -line_loads[:, 1:] * (lengths**2 / 6 / (1 + 2 / frame.joint_stiffness))[:, None]
    spring_forces, unknowns = stiffness.respond(assembly.at_unknowns(loads), locked.reshape(-1, len(loads)))
    moved, taken = assembly.at_joints(unknowns), reactions(assembly, spring_forces, loads)
    along = _section_forces(spring_forces.reshape(locked.shape).T[..., None], line_loads.T[..., None], lengths)
    return FrameForces(along[:, :, 2, N], moved[..., :3], taken[..., :3], moved[..., 3:], taken[..., 3:], along)


def _section_forces(springs: Array, line_loads: Array, lengths: Array) -> Array:
    """By statics, from the (loadings, 6, members, 1) spring forces and the (loadings, 3, members, 1) local loads."""
    from_middle = 2 * STATIONS - 1
    forces = np.empty((len(springs), len(lengths), len(STATIONS), 6))
    forces[..., N] = springs[:, 0] - line_loads[:, 0] * lengths / 2 * from_middle
    forces[..., T] = springs[:, 1]
    for axis, shear, moment, sign in ((1, V_Y, M_Z, 1), (2, V_Z, M_Y, -1)):
        single, double, load = springs[:, 2 * axis], springs[:, 2 * axis + 1], line_loads[:, axis]
        forces[..., shear] = -double / lengths - load * lengths / 2 * from_middle
        forces[..., moment] = sign * (
            (double * from_middle - single) / 2 + load * lengths**2 / 8 * (from_middle**2 - 1)
        )
    return forces


def solve(frame: Frame, assembly: Assembly | None = None) -> FrameForces:
    """The frame must be no mechanism: see `mechanism.check_rigidity`."""
    return frame_forces(frame_stiffness(assembly or Assembly(frame.truss), frame), frame)
