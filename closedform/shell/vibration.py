"""The natural modes of one uncracked shell, with its ring, curb and wall, by the series."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag, eigh

from closedform.shell.ring import RingSection
from closedform.shell.series import Series, SeriesLoads
from closedform.shell.support import Seating, free_motions
from closedform.shell.terms import segments_of
from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.geometry import Ring
from domemodel.shell.model import ShellModel
from domemodel.shell.shaking import GROUND_MOTIONS, HIGHEST_FREQUENCY
from domemodel.shell.vibration import MODES, ShellMode, mode_stations
from domemodel.units import GRAVITY

_TERMS_PER_DECAY_LENGTH = 0.9
_ALWAYS_SWEPT = 16
"""A cone or a wall has its lowest mode at several waves around, so the harmonics are swept at least this far."""
_GIVING = [0, 2, 3]
"""The motions in which a flush joint gives, which are also all that harmonic 0 has."""


def _shell_mass(series: Series, n: int, weight: Array) -> Array:
    moved = series.inside.of_each_term(n, series.inside.motions)[0, :3]
    return np.einsum("kpi,kpj->ij", moved * (series.weights[0] * weight.reshape(-1, 1) / GRAVITY), moved, optimize=True)


def _beam_mass(section: RingSection, ring: Ring) -> Array:
    """Over the four motions of a ring's middle, for one radian."""
    inertia = float(np.ravel(ring.width**2 + ring.depth**2)[0]) / 12
    return -section.weight[0, 2] / GRAVITY * np.diag([1, 1, 1, inertia])


class Amounts(NamedTuple):
    """Modes of one harmonic as columns, each with a generalised mass of 1 for a radian."""

    frequencies: Array
    ring: Array
    """The four motions of the ring's middle."""
    of_series: list[Array]
    """The terms of the dome, and then those of any wall."""


class Vibrator:
    """`model` is a batch of one design, `s` its stations and `wall_s` those of its wall."""

    def __init__(self, model: ShellModel, weights: ShellCase, s: Array, wall_s: Array | None) -> None:
        self.model, self.seating, wall = model, Seating.of(model, as_theses=False), model.wall_model()
        self.dome = dome = Series(model, s, segments_of(model, _TERMS_PER_DECAY_LENGTH))
        self.wall = Series(wall, wall_s) if wall and wall_s is not None else None
        self.parts = [(dome, weights.weight_at(model, dome.nodes)[0])]
        """The dome and any wall, each with the weight of a m² at the points of its quadrature."""
        self.parts += [(self.wall, model.unit_weight * self.wall.inside.thickness.ravel())] if self.wall else []
        section, on_rim = self.seating.section, weights.opening_edge * model.meridian.opening_radius / GRAVITY
        self.ring_mass = _beam_mass(section, model.ring) if section and model.ring else np.zeros((4, 4))
        self.rim_mass = on_rim * np.diag([1, 1, 1, 0])
        self.rim_mass += _beam_mass(dome.curb, model.rim) if dome.curb and model.rim else 0

    def _support(self, n: int) -> tuple[Array, Array, Array]:
        """Over its freedoms: the motions of the shell's edge and of the ring's middle, and the stiffness."""
        section, flexibility, model = self.seating.section, self.seating.flexibility, self.model
        if not section:
            free = free_motions(model)[0]
            return free, 0 * free, np.zeros((free.shape[1],) * 2)
        ring = section.harmonic(n)
        middle = self.seating.freedoms(ring, n)[0]
        edge, stiffness = self.seating.joint(ring, n)[0] @ middle, middle.T @ ring.stiffness[0] @ middle
        if flexibility is not None:
            edge, middle = np.hstack([edge, np.eye(4)[:, _GIVING]]), np.pad(middle, ((0, 0), (0, 3)))
            joint = model.meridian.base_radius * np.linalg.inv(flexibility[0][np.ix_(_GIVING, _GIVING)])
            stiffness = block_diag(stiffness, joint)
        return edge, middle, stiffness

    def solve(self, n: int, highest_frequency: float | None = None) -> Amounts:
        """Every mode below that frequency, or else as many of the lowest as are reported."""
        edge, middle, support_stiffness = self._support(n)
        stiffness, mass = [support_stiffness], [middle.T @ self.ring_mass @ middle]
        joined, moving = [], slice(4) if n else _GIVING
        for (series, weight), follows, end in zip(self.parts, (edge, middle), (-1, 0), strict=False):
            stiffness.append(series.stiffness(n)[0])
            mass.append(_shell_mass(series, n, weight))
            joined.append(
                (follows[moving], np.vstack([series.end_motions(n)[0, end, moving], series.conditions(n)[0]]))
            )
        rim = self.dome.end_motions(n)[0, 0]
        mass[1] += rim.T @ self.rim_mass @ rim
        by_support = np.vstack([np.pad(-follows, ((0, len(own) - len(follows)), (0, 0))) for follows, own in joined])
        held = np.hstack([by_support, block_diag(*(own for _, own in joined))])
        free = np.linalg.qr(held.T, mode="complete")[0][:, len(held) :]
        inverses, vectors = eigh(*(free.T @ block_diag(*blocks) @ free for blocks in (mass, stiffness)))
        count = np.count_nonzero(inverses > (2 * np.pi * highest_frequency) ** -2) if highest_frequency else MODES
        inverses, vectors = inverses[::-1][:count], vectors[:, ::-1][:, :count]
        support, *terms = np.split(free @ vectors / np.sqrt(inverses), np.cumsum([*map(len, stiffness)])[:-1])
        return Amounts(1 / (2 * np.pi * np.sqrt(inverses)), middle @ support, terms)

    def modes(self, n: int) -> list[ShellMode]:
        amounts = self.solve(n)
        moved = [
            series.stations.motions(*series.stations.displacements(n, terms[None]))
            for (series, _), terms in zip(self.parts, amounts.of_series, strict=True)
        ]
        outward, upward = (np.vstack([motions[component][0] for motions in moved]).T for component in (0, 2))
        return [
            ShellMode.scaled(self.model, frequency, n, u_r, u_z)
            for frequency, u_r, u_z in zip(amounts.frequencies, outward, upward, strict=True)
        ]

    def inertia_loads(self, n: int) -> tuple[Array, list[SeriesLoads], Array]:
        """With the ground at 1 g: the frequencies, the loads on the dome and any wall, and those on the ring.

        There is a load for each mode, and a last one for the mass that they leave out.
        """
        amounts, ground = self.solve(n, HIGHEST_FREQUENCY), np.array([*GROUND_MOTIONS[n], 0.0])
        inside = [
            series.inside.of_each_term(n, series.inside.motions)[0, :3] @ terms
            for (series, _), terms in zip(self.parts, amounts.of_series, strict=True)
        ]
        beams = [(self.rim_mass, self.dome.end_motions(n)[0, 0] @ amounts.of_series[0]), (self.ring_mass, amounts.ring)]
        participation = sum(ground @ mass @ moved for mass, moved in beams)
        for (series, weight), moved in zip(self.parts, inside, strict=True):
            participation += (series.weights[0, :, 0] * weight / GRAVITY) @ np.tensordot(ground[:3], moved, 1)

        def accelerations(moved: Array) -> Array:
            in_modes = moved * participation
            left_out = (ground[: len(moved)] - in_modes.sum(axis=-1).T).T
            return np.concatenate([in_modes, left_out[..., None]], axis=-1)

        on_rim, on_ring = (GRAVITY * mass @ accelerations(moved) for mass, moved in beams)
        loads = []
        for (series, weight), moved in zip(self.parts, inside, strict=True):
            radial, around, upward = (weight[:, None] * accelerations(moved))[:, None]
            loads.append(SeriesLoads(radial, upward, on_rim=on_rim[None] * (series is self.dome), around=around))
        return amounts.frequencies, loads, on_ring[None]


def natural_modes(model: ShellModel, weights: ShellCase) -> list[ShellMode]:
    """The lowest, of any harmonic. `weights` are the dead loads whose mass moves, the self-weight among them."""
    batch, modes, lowest = model.as_batch(), list[ShellMode](), list[float]()
    vibrator = Vibrator(
        batch, weights, mode_stations(batch), mode_stations(wall) if (wall := batch.wall_model()) else None
    )
    while len(lowest) <= _ALWAYS_SWEPT or lowest[-1] < max(lowest[-2], modes[-1].frequency):
        own = vibrator.modes(len(lowest))
        lowest.append(min(mode.frequency for mode in own))
        modes = sorted(modes + own, key=lambda mode: mode.frequency)[:MODES]
    return modes
