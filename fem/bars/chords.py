"""Corotation: the deformations of members, measured from their chords however far these have moved and turned.

A member has six: its chord's strain, the slopes of its two joints from the chord along y, the same along z, and its
twist. Their derivatives are by the displacements and by small further turns of its joints, about the global axes.
"""

import numpy as np

from domemodel.arrays import Array

_PERMUTATION = np.cross(np.eye(3)[:, None], np.eye(3))
_FROM_NINE, _SIGNS = np.array([0, 1, 2, 3, 4, 5, 0, 1, 2, 6, 7, 8]), np.repeat([-1.0, 1, 1, 1], 3)
"""Only the change of the chord and the turns of the two joints matter. These spread the nine over the twelve."""
_LARGEST_SINE = 0.5


def _twisting_terms() -> Array:
    """(6, 6, 6): each deformation's second derivatives by the six as they are first measured, in the joints' own axes.

    The slopes are turned into the axes midway between the joints, and a cubic that bends in both planes also twists.
    """
    y_first, y_second, z_first, z_second, twist = range(1, 6)
    terms = np.zeros((6, 6, 6))
    terms[y_first, z_first, twist] = terms[z_second, y_second, twist] = 0.5
    terms[z_first, y_first, twist] = terms[y_second, z_second, twist] = -0.5
    terms[twist, y_first, z_second], terms[twist, y_second, z_first] = 1, -1
    return terms + terms.mT


_TWISTING = _twisting_terms()


def crossing(vectors: Array) -> Array:
    """The matrices that give the cross product of these vectors with another."""
    return -(vectors @ _PERMUTATION.reshape(3, 9)).reshape(*vectors.shape, 3)


def turns(angles: Array) -> Array:
    """The rotation matrices of these rotation vectors, by Rodrigues's formula."""
    size, cross = np.linalg.norm(angles, axis=-1)[..., None, None], crossing(angles)
    return np.eye(3) + np.sinc(size / np.pi) * cross + np.sinc(size / (2 * np.pi)) ** 2 / 2 * cross @ cross


def carried_axes(axes: Array, chords: Array) -> Array:
    """The members' axes after the least rotation that lays their x along these chords."""
    along = chords / np.linalg.norm(chords, axis=1, keepdims=True)
    cross = crossing(np.cross(axes[:, 0], along))
    return axes @ (np.eye(3) + cross + cross @ cross / (1 + np.vecdot(axes[:, 0], along))[:, None, None]).mT


def _outer(first: Array, second: Array) -> Array:
    return first[..., :, None] * second[..., None, :]


def _turning_twice(turned: Array, still: Array) -> Array:
    """The second derivative of the dot product of two vectors, by a turn of the first."""
    product = _outer(turned, still)
    return (product + product.mT) / 2 - np.vecdot(turned, still)[..., None, None] * np.eye(3)


class Chords:
    """`shifts` is each member's second joint's displacement less its first's, and `end_turns` (members, 2, 3, 3)."""

    def __init__(self, initial: Array, axes: Array, shifts: Array, end_turns: Array) -> None:
        chords, before = initial + shifts, np.linalg.norm(initial, axis=1)
        self.lengths = lengths = np.linalg.norm(chords, axis=1)
        self._before, self._along = before, (along := chords / lengths[:, None])
        self._normals = normals = (axes[:, None, 1:] @ end_turns.mT).swapaxes(1, 2)
        """(members, plane, end, 3): the member's y and z as each of its joints has turned them."""
        self._sines = sines = np.einsum("mpek,mk->mpe", normals, along)
        if not np.abs(sines).max() < _LARGEST_SINE:
            raise ArithmeticError("A joint has turned too far from a member's chord.")
        self._cosines = np.sqrt(1 - sines**2)
        (y_first, y_second), (z_first, z_second) = normals.transpose(1, 2, 0, 3)
        strain = np.vecdot(shifts, chords + initial) / (lengths + before) / before
        twist = (np.vecdot(z_first, y_second) - np.vecdot(y_first, z_second)) / 2
        measured = np.column_stack([strain, -np.arcsin(sines).reshape(-1, 4), twist])
        coupling = np.tensordot(measured, _TWISTING, (1, 2))
        self.deformations = measured + (coupling @ measured[..., None])[..., 0] / 2
        self._from_measured = np.eye(6) + coupling

        rows = np.zeros((len(along), 6, 3, 3))
        rows[:, 0, 0] = along / before[:, None]
        scaled = (normals / self._cosines[..., None]).reshape(-1, 4, 3)
        self._across = np.eye(3) - _outer(along, along)
        rows[:, 1:5, 0] = -scaled @ self._across / lengths[:, None, None]
        by_turn = scaled @ crossing(along).mT
        rows[:, 1:5:2, 1], rows[:, 2:5:2, 2] = by_turn[:, ::2], by_turn[:, 1::2]
        rows[:, 5, 1] = (np.cross(z_first, y_second) - np.cross(y_first, z_second)) / 2
        rows[:, 5, 2] = -rows[:, 5, 1]
        self._rows = rows.reshape(-1, 6, 9)
        self.gradient = (self._from_measured @ self._rows).take(_FROM_NINE, axis=2) * _SIGNS
        """(members, 6, 12)."""

    @property
    def axes(self) -> Array:
        """(members, 3, 3): x along the chord, and y and z midway between those of the joints."""
        mean = self._normals.sum(axis=2) @ self._across
        sideways = mean[:, 0] + np.cross(mean[:, 1], self._along)
        sideways /= np.linalg.norm(sideways, axis=1, keepdims=True)
        return np.stack([self._along, sideways, np.cross(self._along, sideways)], axis=1)

    def tangent(self, forces: Array, stiffness: Array) -> Array:
        """(members, 12, 12), from the forces that work on the six deformations and from their stiffness."""
        along, across, lengths = self._along, self._across, self.lengths[:, None, None]
        stiffness = self._from_measured.mT @ stiffness @ self._from_measured + np.tensordot(forces, _TWISTING, 1)
        forces, slopes = (forces[:, None] @ self._from_measured)[:, 0], np.arange(1, 5)
        stiffness[:, slopes, slopes] -= forces[:, slopes] * (self._sines / self._cosines).reshape(-1, 4)
        nine = self._rows.mT @ stiffness @ self._rows
        blocks = nine.reshape(-1, 3, 3, 3, 3).swapaxes(2, 3)

        # The end moments do work on the dot product of the chord with one vector at each joint.
        levers = np.einsum("mpe,mpek->mek", -forces[:, 1:5].reshape(-1, 2, 2) / self._cosines, self._normals)
        both = levers.sum(axis=1)
        lean = np.vecdot(both, along)[:, None]
        mixed = _outer(along, both - lean * along)
        blocks[:, 0, 0] += (forces[:, 0] / self._before)[:, None, None] * across / lengths
        blocks[:, 0, 0] -= (mixed + mixed.mT + lean[..., None] * across) / lengths**2
        coupling = -(across / lengths)[:, None] @ crossing(levers)
        blocks[:, 0, 1:] += coupling
        blocks[:, 1:, 0] += coupling.mT
        (y_first, y_second), (z_first, z_second) = self._normals.transpose(1, 2, 0, 3)
        twisting = (_outer(y_second, z_first) - _outer(z_second, y_first)) * forces[:, 5, None, None] / 2
        twisting -= np.trace(twisting, axis1=1, axis2=2)[:, None, None] * np.eye(3)
        own = _turning_twice(levers, along[:, None]) + ((twisting + twisting.mT) / 2)[:, None]
        blocks[:, 1, 1] += own[:, 0]
        blocks[:, 2, 2] += own[:, 1]
        blocks[:, 1, 2] -= twisting
        blocks[:, 2, 1] -= twisting.mT
        return nine.take(_FROM_NINE, axis=1).take(_FROM_NINE, axis=2) * np.outer(_SIGNS, _SIGNS)
