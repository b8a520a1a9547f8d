"""Linear buckling of one shell on its support, by the series. The loads keep their direction."""

from typing import Any

import numpy as np
from scipy.linalg import block_diag, eigh

from closedform.shell.series import Series, SeriesLoads
from closedform.shell.support import Seating, free_motions
from closedform.shell.terms import Displacement, segments_of
from domemodel.arrays import Array
from domemodel.shell.model import ShellModel

TERMS_PER_DECAY_LENGTH = 0.9
"""A buckle's half wave is about two decay lengths long, and takes π/2 terms."""
_GIVING = [0, 2, 3]
"""The motions in which a flush joint gives."""


def _around_a_ring(n: int, radius: float) -> Array:
    """From a ring's motions to the slopes on whose squares its hoop force works, for one radian."""
    return np.array([[n, 1, 0, 0], [1, n, 0, 0], [0, 0, n, 0]]) / np.sqrt(radius)


class Stability:
    """`model` is a batch of one design."""

    def __init__(self, model: ShellModel) -> None:
        self.model, self.seating, wall = model, Seating.of(model, as_theses=False), model.wall_model()
        self.series = Series(model, model.meridian.edge, segments_of(model, TERMS_PER_DECAY_LENGTH))
        self.wall = Series(wall, wall.meridian.edge) if wall else None
        self._harmonics: dict[int, tuple[Array, Array, Array, Array]] = {}

    def lowest(self, s: Array, N_phi: Array, N_theta: Array, ring_force: float, rim_force: float) -> tuple[float, int]:
        """The least factor on these forces at the stations s, which are the same all round, and its harmonic."""
        along, around = (
            np.interp(self.series.nodes[0], s, force) * self.series.weights[0, :, 0] for force in (N_phi, N_theta)
        )
        meridian, factors = self.model.meridian, dict[int, float]()

        beams = [*[ring_force] * 3, self._tipping(N_phi[-1], ring_force), *[rim_force] * 3]

        def solve(n: int) -> None:
            if n not in factors:
                stiffness, down, round_about, of_beams = self._harmonic(n)
                weights = np.concatenate([np.tile(along, 3), np.tile(around, 3), beams])
                slopes = np.concatenate([down, round_about, of_beams])
                last = [len(stiffness) - 1] * 2
                inverse = eigh(-slopes.T * weights @ slopes, stiffness, eigvals_only=True, subset_by_index=last)[0]
                factors[n] = 1 / inverse if inverse > 1e-12 else np.inf

        # A sphere's buckles are 2π/√2 decay lengths long. More than that many fit around no other dome of this radius.
        highest = int(np.sqrt(2) * meridian.base_radius / self.model.decay_length(meridian.edge)[0, 0]) + 2
        step = max(highest // 6, 1)
        for n in (0, 1, 2, *range(3, highest + step, step)):
            solve(n)
        while step := step // 2:
            best = min(factors, key=factors.__getitem__)
            solve(abs(best - step))
            solve(best + step)
        best = min(factors, key=factors.__getitem__)
        return factors[best], best

    def _tipping(self, N_phi: float, ring_force: float) -> float:
        """The stiffness against turning that the forces on the ring's section give it. Weight on its top takes some."""
        if not (section := self.seating.section):
            return 0.0
        meridian, (x, y) = self.model.meridian, section.joint
        height = y if self.wall else y + section.depth / 2
        return (ring_force * x + N_phi * np.sin(meridian.edge_angle) * meridian.base_radius * height).item()

    def _harmonic(self, n: int) -> tuple[Array, Array, Array, Array]:
        """Over the freedoms that the supports leave: the stiffness, and the displacement's gradient down the shell,
        around it, and in ring and curb."""
        if n not in self._harmonics:
            series, (follows, support, ring) = self.series, self._support(n)
            moving, conditions = slice(4) if n else _GIVING, series.conditions(n)[0]
            held = np.vstack(
                [
                    np.hstack([series.end_motions(n)[0, -1], -follows])[moving],
                    np.pad(conditions, ((0, 0), (0, len(support)))),
                ]
            )
            free = np.linalg.qr(held.T, mode="complete")[0][:, len(held) :]
            inside, count = series.inside, conditions.shape[1]

            def gradient(along: Displacement, around: Displacement, normal: Displacement) -> list[Any]:
                stretch, hoop_stretch, *_ = inside.strains(n, along, around, normal)
                sideways = (n * along[0] + around[0] * inside.cos) / inside.r
                outward = (n * normal[0] + around[0] * inside.sin) / inside.r
                return [stretch, around[1], inside.motions(along, around, normal)[3], hoop_stretch, sideways, outward]

            down, round_about = inside.of_each_term(n, gradient).reshape(2, -1, count) @ free[:count]
            stiffness = free.T @ block_diag(series.stiffness(n)[0], support) @ free
            rim = _around_a_ring(n, self.model.meridian.opening_radius or 1.0) @ series.end_motions(n)[0, 0]
            self._harmonics[n] = stiffness, down, round_about, np.vstack([ring @ free[count:], rim @ free[:count]])
        return self._harmonics[n]

    def _support(self, n: int) -> tuple[Array, Array, Array]:
        """Over the support's freedoms: the motions of the shell's edge, the stiffness, and the ring's gradient."""
        section, flexibility = self.seating.section, self.seating.flexibility
        if not section:
            free = free_motions(self.model)[0]
            return free, np.zeros((free.shape[1],) * 2), np.zeros((4, free.shape[1]))
        ring, radius = section.harmonic(n), float(section.radius[0, 0])
        free, stiffness = self.seating.freedoms(ring, n)[0], ring.stiffness[0]
        if self.wall:
            unloaded = SeriesLoads(np.zeros((*self.wall.nodes.shape, 0)))
            stiffness = stiffness + radius * self.wall.basis(n, unloaded, ()).edge_forces[0].T
        follows, stiffness = self.seating.joint(ring, n)[0] @ free, free.T @ stiffness @ free
        gradient = np.vstack([_around_a_ring(n, radius), [0, 0, 0, 1]]) @ free
        if flexibility is None:
            return follows, stiffness, gradient
        joint = self.model.meridian.base_radius * np.linalg.inv(flexibility[0][np.ix_(_GIVING, _GIVING)])
        return (
            np.hstack([follows, np.eye(4)[:, _GIVING]]),
            block_diag(stiffness, joint),
            np.pad(gradient, ((0, 0), (0, 3))),
        )
