"""How each member deforms and moves with the freedoms of its joints, whatever its section.

A rigid-jointed member bends in the shapes that end moments give it, and in the shape that an even load gives it between
held joints. That last shape is a freedom of its own in each plane, which brings the member's own lowest frequency
within 0.4% of the exact one.
"""

from dataclasses import dataclass

import numpy as np

from domemodel.arrays import Array
from domemodel.truss.frame import Frame, Restraints, restraints_of
from domemodel.truss.model import Model, Truss


@dataclass(frozen=True, eq=False)
class MemberShapes:
    """The freedoms are numbered joint by joint along the global axes, and then member by member."""

    truss: Truss
    restraints: Restraints
    per_joint: int
    """A joint's freedoms: 3 if it is pinned, 6 if it is rigid."""
    freedoms: Array
    """(members, d): those on which each member depends."""
    strains: Array
    """(members, deformations, d). Twice the strain energy is the sum of each deformation squared times its rigidity."""
    motions: Array
    """(members, points, 3, d): the movement of Gauss's points along the member."""
    lengths: Array
    """(members, points): the length that each of those points stands for."""
    places: Array
    """Of those points, from 0 at the member's first joint to 1 at its second."""

    @property
    def size(self) -> int:
        return self.per_joint * len(self.truss.nodes) + (self.freedoms.shape[1] - 2 * self.per_joint) * len(
            self.freedoms
        )

    def joint_movements(self, vectors: Array) -> Array:
        """From (modes, freedoms) to (modes, joints, 3), as a view."""
        joints = len(self.truss.nodes)
        return vectors[:, : self.per_joint * joints].reshape(len(vectors), joints, self.per_joint)[..., :3]

    def stiffness_blocks(self, rigidities: Array) -> Array:
        return self.strains.swapaxes(1, 2) @ (rigidities[:, :, None] * self.strains)

    def mass_blocks(self, per_length: Array) -> Array:
        motions = self.motions.reshape(len(per_length), -1, self.freedoms.shape[1])
        return motions.swapaxes(1, 2) @ (np.repeat(per_length[:, None] * self.lengths, 3, axis=1)[:, :, None] * motions)


def rigidities(structure: Model | Frame) -> Array:
    """(members, deformations): E·A; and if the joints are stiff, G·J, then E·I_z and E·I_y three times each."""
    if isinstance(structure, Model):
        return structure.rigidity[:, None]
    sections, modulus = structure.sections, structure.modulus
    bending = [modulus * sections.inertia_z] * 3 + [modulus * sections.inertia_y] * 3
    return np.column_stack([modulus * sections.area, structure.shear_modulus * sections.torsion, *bending])


def member_shapes(structure: Model | Frame) -> MemberShapes:
    return bar_shapes(structure.truss) if isinstance(structure, Model) else _beam_shapes(structure)


def _gauss(truss: Truss, count: int) -> tuple[Array, Array]:
    places, weights = np.polynomial.legendre.leggauss(count)
    return np.outer(truss.lengths, weights / 2), (places + 1) / 2


def _joint_freedoms(truss: Truss, per_joint: int) -> Array:
    return (per_joint * truss.members[:, :, None] + np.arange(per_joint)).reshape(len(truss.members), -1)


def bar_shapes(truss: Truss) -> MemberShapes:
    """A pinned member stays straight."""
    lengths, places = _gauss(truss, 2)
    stretch = np.hstack([-truss.vectors, truss.vectors]) / truss.lengths[:, None] ** 1.5
    motions = np.array([np.kron([1 - place, place], np.eye(3)) for place in places])
    restraints = restraints_of(truss)
    every_motion = np.broadcast_to(motions, (len(stretch), *motions.shape))
    return MemberShapes(
        truss, restraints, 3, _joint_freedoms(truss, 3), stretch[:, None], every_motion, lengths, places
    )


def _beam_shapes(frame: Frame) -> MemberShapes:
    truss, count, spring = frame.truss, len(frame.truss.members), frame.joint_stiffness
    lengths, places = _gauss(truss, 5)
    length, along = truss.lengths[:, None], places[:, None]
    # In the member's own axes: a row for each of its 14 freedoms, in terms of the global ones.
    own = np.zeros((14, count, 14))
    for start in range(0, 12, 3):
        own[start : start + 3, :, start : start + 3] = frame.axes.swapaxes(0, 1)
    own[12, :, 12] = own[13, :, 13] = 1
    strains = [(own[6] - own[0]) / length**0.5, (own[9] - own[3]) / length**0.5]
    motions = [(1 - along) * own[0][:, None] + along * own[6][:, None]]
    # The joint springs take the rest of each rotation.
    in_s_curve, in_bow = 1 / (1 + 6 / spring), 1 / (1 + 2 / spring)
    for first, second, slopes, sag in (
        (own[1], own[7], (own[5], own[11]), own[12]),
        (own[2], own[8], (-own[4], -own[10]), own[13]),
    ):
        s_curve, bow = (slopes[0] + slopes[1]) / 2 - (second - first) / length, (slopes[0] - slopes[1]) / 2
        strains += [
            s_curve * np.sqrt(12 * in_s_curve / length),
            bow * np.sqrt(4 * in_bow / length),
            sag * np.sqrt((0.8 + 4 * (1 - in_bow)) / length**3),
        ]
        bulge = along * (1 - along)
        bent = (1 - 2 * along) * (in_s_curve * length * s_curve)[:, None] + (in_bow * length * bow)[:, None]
        chord = (1 - along) * first[:, None] + along * second[:, None]
        motions.append(chord + bulge * (bent + (bulge + 1 - in_bow) * sag[:, None]))
    inner = 6 * len(truss.nodes) + np.arange(2 * count).reshape(count, 2)
    in_space = np.einsum("mai,ampd->mpid", frame.axes, np.array(motions))
    freedoms = np.hstack([_joint_freedoms(truss, 6), inner])
    return MemberShapes(truss, frame.restraints, 6, freedoms, np.stack(strains, axis=1), in_space, lengths, places)
