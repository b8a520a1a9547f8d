"""Linear buckling of the whole truss under given axial forces.

A pinned member stays straight: its own buckling is a design check. A member with stiff joints bends by its stability
functions, so the stiffness is not linear in the load factor. The signs of the pivots bracket the lowest factor, and
block Lanczos, shifted to the stable end of the bracket, finds the modes.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.linalg import eigh

from closedform.truss.factor import Factor, Singular
from closedform.truss.nonlinear import LoadedTruss
from domemodel.arrays import Array

_BLOCK, _MOST_BLOCKS = 8, 40
_BRACKET = 1.03
_SAME_FACTOR = 1e-6
"""Modes whose factors differ by less belong together, as the two of one wave number round a dome do."""


@dataclass(frozen=True, eq=False)
class Buckling:
    factors: Array
    """The lowest positive ones. A factor that would strain a member by its whole length is left out."""
    vectors: Array
    """(unknowns, modes)."""
    modes: Array
    """(modes, joints, 3), each with a largest movement of 1; or zeros, if members buckle and no joint moves."""


class _Pencil:
    """The stiffness of the undeformed truss, as its axial forces grow."""

    def __init__(self, truss: LoadedTruss, axial: Array) -> None:
        self.truss, self.unit_state = truss, np.append(np.zeros(truss.assembly.size), axial)

    def blocks(self, factor: float) -> Array:
        return self.truss.member_terms(factor * self.unit_state, 0.0)[0].blocks

    def stable_factorisation(self, factor: float) -> Factor | None:
        terms, members_hold = self.truss.member_terms(factor * self.unit_state, 0.0)
        try:
            tangent = self.truss.assembly.tangent(terms.blocks) if members_hold else None
        except Singular:
            return None
        return tangent if tangent and tangent.is_positive() else None

    def bracket(self, low: float, high: float, ratio: float) -> tuple[float, float]:
        while high > ratio * low:
            middle = math.sqrt(low * high)
            low, high = (middle, high) if self.stable_factorisation(middle) else (low, middle)
        return low, high

    def refined(self, vector: Array, stable: float, estimate: float) -> float:
        """The factor at which this mode takes no energy, by the secant method."""
        motions = self.truss.assembly.motions(vector)
        factors = [stable, estimate]
        energies = [float(np.einsum("mi,mij,mj->", motions, self.blocks(stable), motions))]
        while len(factors) < 6 and abs(factors[-1] - factors[-2]) > 1e-4 * estimate:
            energies.append(float(np.einsum("mi,mij,mj->", motions, self.blocks(factors[-1]), motions)))
            factors.append(factors[-1] - energies[-1] * (factors[-1] - factors[-2]) / (energies[-1] - energies[-2]))
        return factors[-1] if stable <= factors[-1] <= 1.001 * estimate else estimate


def _largest(stiffness: Factor, softening: Any, count: int) -> tuple[Array, Array]:
    """The largest μ of softening·x = μ·stiffness·x, and their vectors. The stiffness is the inner product."""
    size = softening.shape[0]
    basis, loads = np.empty((2, min(size, _BLOCK * _MOST_BLOCKS) + _BLOCK, size))
    projected, filled = np.zeros((len(basis),) * 2), 0
    block = np.random.default_rng(0).standard_normal((_BLOCK, size))
    for step in range(_MOST_BLOCKS + 1):
        vectors = stiffness.solve(block.T).T
        squares, mixing = np.linalg.eigh(gram := vectors @ block.T)
        kept = squares > max(1e-12 * squares[-1], 1e-14 * np.abs(projected).max() ** 2)
        is_last = not kept.any() or filled >= size or step == _MOST_BLOCKS
        if is_last or (step >= 6 and step % 2 == 0):
            values, weights = eigh(projected[:filled, :filled], subset_by_index=(max(filled - count, 0), filled - 1))
            newest = weights[-len(block) :]
            if (
                is_last
                or (
                    np.einsum("ik,ij,jk->k", newest, gram, newest) < (1e-5 * values) ** 2 + 1e-14 * values[-1] ** 2
                ).all()
            ):
                break
        mixing = (mixing[:, kept] / np.sqrt(squares[kept])).T
        new = slice(filled, filled := filled + len(mixing))
        basis[new], loads[new] = mixing @ vectors, mixing @ block
        block = (softening @ basis[new].T).T
        projected[new, :filled] = overlap = block @ basis[:filled].T
        block = block - overlap @ loads[:filled]
        block -= (block @ basis[:filled].T) @ loads[:filled]
    return values[::-1], basis[:filled].T @ weights[:, ::-1]


def _peaked(truss: LoadedTruss, vectors: Array) -> Array:
    """Of modes that belong together, the blend that moves one joint most, then likewise of what is left.

    That is the worst imperfection among them, and does not depend on which way the dome faces.
    """
    if vectors.shape[1] == 1:
        return vectors
    moves = truss.assembly.at_joints(vectors)[..., :3].transpose(1, 0, 2)
    squares, blends = np.linalg.eigh(moves @ moves.transpose(0, 2, 1))
    turned = vectors @ blends[np.argmax(squares[:, -1] >= (1 - 1e-4) * squares[:, -1].max())]
    return np.column_stack([turned[:, -1], _peaked(truss, turned[:, :-1])])


def _shifts_joints(truss: LoadedTruss, moved: Array) -> bool:
    """Or does it only turn them? Whole vectors are compared, since their parts depend on which way the dome faces."""
    shift, turn = (np.linalg.norm(part, axis=1).max() for part in (moved[:, :3], moved[:, 3:]))
    return bool(shift > 1e-3 * truss.lengths.mean() * turn)


def linear_buckling(truss: LoadedTruss, axial: Array, count: int = 1) -> Buckling:
    assembly, pencil = truss.assembly, _Pencil(truss, axial)
    strain = float(np.abs(axial / truss.rigidities[:, 0]).max())
    if strain < 1e-14 or pencil.stable_factorisation(1 / strain):
        return Buckling(np.zeros(0), np.zeros((assembly.size, 0)), np.zeros((0, len(assembly.unknown), 3)))
    high = 1 / strain
    while not pencil.stable_factorisation(high / 30) and high * strain > 1e-14:
        high /= 30
    low, high = pencil.bracket(high / 30, high, _BRACKET)
    shift = low / 1.01
    stiffness = assembly.tangent(blocks := pencil.blocks(shift))
    span = (low - shift) if truss.is_frame else shift
    softening = assembly.matrix((blocks - pencil.blocks(shift + span)) / span)
    values, vectors = _largest(stiffness, softening, count + 1)
    is_real = values > strain / (1 - shift * strain)
    factors, vectors = shift + 1 / values[is_real], vectors[:, is_real]
    starts = np.flatnonzero(np.diff(factors) > _SAME_FACTOR * factors[1:]) + 1
    if len(factors):
        vectors = np.hstack([_peaked(truss, together) for together in np.split(vectors, starts, axis=1)])
    factors, vectors = factors[:count], vectors[:, :count]
    if truss.is_frame:
        factors = np.array(
            [pencil.refined(vector, shift, factor) for vector, factor in zip(vectors.T, factors, strict=True)]
        )
        if not len(factors) or not pencil.stable_factorisation(factors[0] * (1 - 2e-4)):
            # A member buckles between joints that hardly move, and no mode at the joints shows it.
            factors = np.append(pencil.bracket(low, high, 1 + 1e-4)[0], factors[1:])
            vectors = vectors if vectors.size else np.zeros((assembly.size, 1))
    modes = [unit_mode(moved[:, :3]) * _shifts_joints(truss, moved) for moved in assembly.at_joints(vectors)]
    return Buckling(factors, vectors, np.reshape(modes, (len(factors), len(assembly.unknown), 3)))


def buckles_below(truss: LoadedTruss, axial: Array, factor: float) -> bool:
    """Whether the lowest linear factor is below this one. That takes one factorisation."""
    return not _Pencil(truss, axial).stable_factorisation(factor)


def softening_by_member(truss: LoadedTruss, axial: Array, vectors: Array) -> Array:
    """(members, modes): the energy that a little more compression in each member takes from each of these modes."""
    nudge = 1e-7 * truss.rigidities[:, 0]
    lost = (_Pencil(truss, axial).blocks(1.0) - _Pencil(truss, axial - nudge).blocks(1.0)) / nudge[:, None, None]
    motions = (truss.assembly.motion @ vectors).reshape(len(axial), lost.shape[1], -1)
    return (motions * (lost @ motions)).sum(axis=1)


def unit_mode(mode: Array) -> Array:
    """The joint that moves most moves by 1, and its largest component is negative: downward, in a dome."""
    sizes = np.linalg.norm(mode, axis=1)
    most = mode[np.argmax(sizes >= (1 - 1e-6) * sizes.max())]
    return -mode / (sizes.max() or 1.0) * np.sign(most[np.abs(most).argmax()]) + 0.0
