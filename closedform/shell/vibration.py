"""The natural modes of one uncracked shell, with its ring, curb and wall, by the series."""

import numpy as np
from scipy.linalg import block_diag, eigh

from closedform.shell.ring import RingSection
from closedform.shell.series import Series
from closedform.shell.support import Seating, free_motions
from closedform.shell.terms import segments_of
from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.geometry import Ring
from domemodel.shell.model import ShellModel
from domemodel.shell.vibration import MODES, ShellMode, mode_stations
from domemodel.units import GRAVITY

_TERMS_PER_DECAY_LENGTH = 0.6
_ALWAYS_SWEPT = 16
"""A cone or a wall has its lowest mode at several waves around, so the harmonics are swept at least this far."""
_GIVING = [0, 2, 3]
"""The motions in which a flush joint gives, which are also all that harmonic 0 has."""


def _shell_mass(series: Series, n: int, weight: Array) -> Array:
    """`weight` is on a m², at the points of the quadrature."""
    moved = series.inside.of_each_term(n, series.inside.motions)[0, :3]
    return np.einsum("kpi,kpj->ij", moved * (series.weights[0] * weight.reshape(-1, 1) / GRAVITY), moved, optimize=True)


def _beam_mass(section: RingSection, ring: Ring) -> Array:
    """Over the four motions of a ring's middle, for one radian."""
    inertia = float(np.ravel(ring.width**2 + ring.depth**2)[0]) / 12
    return -section.weight[0, 2] / GRAVITY * np.diag([1, 1, 1, inertia])


class _Vibrator:
    def __init__(self, model: ShellModel, weights: ShellCase) -> None:
        self.model, self.weights, self.seating = model, weights, Seating.of(model, as_theses=False)
        self.dome = Series(model, mode_stations(model), segments_of(model, _TERMS_PER_DECAY_LENGTH))
        self.wall = Series(wall, mode_stations(wall)) if (wall := model.wall_model()) else None

    def _support(self, n: int) -> tuple[Array, Array, Array, Array]:
        """Over its freedoms: the motions of the shell's edge and of the ring's middle, the stiffness and the mass."""
        section, flexibility, model = self.seating.section, self.seating.flexibility, self.model
        if not (section and model.ring):
            free = free_motions(model)[0]
            return free, 0 * free, np.zeros((free.shape[1],) * 2), np.zeros((free.shape[1],) * 2)
        ring = section.harmonic(n)
        middle = self.seating.freedoms(ring, n)[0]
        edge, stiffness = self.seating.joint(ring, n)[0] @ middle, middle.T @ ring.stiffness[0] @ middle
        if flexibility is not None:
            edge, middle = np.hstack([edge, np.eye(4)[:, _GIVING]]), np.pad(middle, ((0, 0), (0, 3)))
            joint = model.meridian.base_radius * np.linalg.inv(flexibility[0][np.ix_(_GIVING, _GIVING)])
            stiffness = block_diag(stiffness, joint)
        return edge, middle, stiffness, middle.T @ _beam_mass(section, model.ring) @ middle

    def _dome_mass(self, n: int) -> Array:
        model, dome = self.model, self.dome
        on_rim = self.weights.opening_edge * model.meridian.opening_radius / GRAVITY * np.diag([1, 1, 1, 0])
        on_rim = on_rim + (_beam_mass(dome.curb, model.rim) if dome.curb and model.rim else 0)
        rim = dome.end_motions(n)[0, 0]
        return _shell_mass(dome, n, self.weights.weight_at(model, dome.nodes)) + rim.T @ on_rim @ rim

    def modes(self, n: int) -> list[ShellMode]:
        dome, wall, moving = self.dome, self.wall, slice(4) if n else _GIVING
        edge, middle, support_stiffness, support_mass = self._support(n)
        stiffness, mass = [support_stiffness, dome.stiffness(n)[0]], [support_mass, self._dome_mass(n)]
        joined = [(edge[moving], np.vstack([dome.end_motions(n)[0, -1, moving], dome.conditions(n)[0]]))]
        if wall:
            stiffness.append(wall.stiffness(n)[0])
            mass.append(_shell_mass(wall, n, self.model.unit_weight * wall.inside.thickness))
            joined.append((middle[moving], np.vstack([wall.end_motions(n)[0, 0, moving], wall.conditions(n)[0]])))
        by_support = np.vstack([np.pad(-follows, ((0, len(own) - len(follows)), (0, 0))) for follows, own in joined])
        held = np.hstack([by_support, block_diag(*(own for _, own in joined))])
        free = np.linalg.qr(held.T, mode="complete")[0][:, len(held) :]
        matrices = (free.T @ block_diag(*blocks) @ free for blocks in (mass, stiffness))
        inverses, vectors = eigh(*matrices, subset_by_index=[free.shape[1] - MODES, free.shape[1] - 1])
        amounts = np.split(free @ vectors, np.cumsum([len(block) for block in stiffness]))[1:]
        parts = [(series, own[None]) for series, own in zip((dome, wall), amounts, strict=False) if series]
        moved = [series.stations.motions(*series.stations.displacements(n, own)) for series, own in parts]
        outward, upward = (np.vstack([motions[component][0] for motions in moved]).T for component in (0, 2))
        return [
            ShellMode.scaled(self.model, 1 / (2 * np.pi * np.sqrt(inverse)), n, u_r, u_z)
            for inverse, u_r, u_z in zip(inverses, outward, upward, strict=True)
        ]


def natural_modes(model: ShellModel, weights: ShellCase) -> list[ShellMode]:
    """The lowest, of any harmonic. `weights` are the dead loads whose mass moves, the self-weight among them."""
    vibrator, modes, lowest = _Vibrator(model.as_batch(), weights), list[ShellMode](), list[float]()
    while len(lowest) <= _ALWAYS_SWEPT or lowest[-1] < max(lowest[-2], modes[-1].frequency):
        own = vibrator.modes(len(lowest))
        lowest.append(min(mode.frequency for mode in own))
        modes = sorted(modes + own, key=lambda mode: mode.frequency)[:MODES]
    return modes
