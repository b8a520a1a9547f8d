"""Choosing the bars of a batch for its forces, uncracked and cracked."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from designcodes.concrete.rules import HOOP, Rules
from domemodel.arrays import Array
from domemodel.shell.forces import EDGE
from domemodel.shell.geometry import Ring
from domemodel.shell.model import ShellModel
from domemodel.shell.zones import ZONES, Strips
from domemodel.utilisation import PASS_LIMIT
from optimizer.shell.checks.bars import BarChoices, BeamChoices
from optimizer.shell.checks.envelope import Envelope
from optimizer.shell.checks.mesh_bars import BOTH, LAYOUTS, Zones, choose_meshes
from optimizer.shell.checks.ring_bars import Beams, choose_ring_bars

THICKEST_WALL_WITH_ONE_MESH = 0.15


class BeamSteel(NamedTuple):
    """Of the rings or the curbs of a batch."""

    bars: Array
    """(designs, 3): diameter, count and area."""
    stirrups: Array
    """(designs, 3): diameter, spacing, and one leg's area for each metre."""
    utilisation: Array
    logs: Array


@dataclass(frozen=True)
class Steel:
    """The bars of a batch. The logs are kept only by a thorough choice."""

    layouts: Array
    """(designs, zones). A wall's zones follow the shell's."""
    meshes: Array
    """(designs, zones, 2, 3): diameter, spacing and area, of one mesh in each direction."""
    utilisation: Array
    logs: Array
    ring: BeamSteel | None
    rim: BeamSteel | None

    @property
    def areas(self) -> Array:
        """(designs, zones, 2): for each metre, of all the meshes."""
        return self.meshes[..., 2] * (1 + (self.layouts == BOTH))[..., None]

    @property
    def ring_area(self) -> Array:
        return self.ring.bars[:, 2] if self.ring else 0 * self.utilisation

    @property
    def hoops(self) -> Array:
        """(designs, zones + 1): the areas on which cracking depends, with the ring's last."""
        return np.column_stack([self.areas[..., HOOP], self.ring_area])

    def replace_designs(self, designs: Array, other: "Steel") -> None:
        def arrays(steel: Steel) -> list[Array]:
            return [steel.layouts, steel.meshes, steel.utilisation, steel.logs, *(steel.ring or ()), *(steel.rim or ())]

        for own, new in zip(arrays(self), arrays(other), strict=True):
            if len(own):
                own[designs] = new

    def as_choices(self) -> BarChoices:
        """No choice but the first design's own bars."""
        ring, rim = (BeamChoices(beam.bars[:1], beam.stirrups[:1]) if beam else None for beam in (self.ring, self.rim))
        return BarChoices(
            self.meshes[0, :, :, None].copy(), self.layouts[0, :, None] == np.arange(len(LAYOUTS)), ring, rim
        )


@dataclass(frozen=True)
class Reinforcer:
    rules: Rules
    choices: BarChoices
    thorough: bool
    """Unless it is, a design is given up at its first failure."""
    liquid_depth: float = 0.0

    def choose(self, model: ShellModel, strips: Strips, envelope: Envelope, least_hoops: Array | None = None) -> Steel:
        """The lightest bars that pass, with no less than `least_hoops`, given as in `Steel.hoops`."""
        stations, choices = strips.zones, self.choices
        least = np.zeros((len(strips.s), len(stations) + 1)) if least_hoops is None else least_hoops
        ring = self._beam(model.ring, choices.ring, "ring_force", envelope, least[:, -1].copy())
        rim = self._beam(model.rim, choices.rim, "rim_force", envelope, 0 * least[:, -1])
        used = np.max([0 * least[:, -1], *(beam.utilisation for beam in (ring, rim) if beam)], axis=0)
        if not self.thorough:
            envelope = envelope._replace(active=envelope.active & (used <= PASS_LIMIT)[:, None])
        in_wall, head = np.arange(len(stations)) >= ZONES, np.full(least[:, :-1].shape, -1.0)
        if model.wall and self.liquid_depth:
            head[:, ZONES:] = np.maximum(strips.s[:, stations[ZONES:, 1]] - model.wall.height + self.liquid_depth, 0)
        one_mesh = np.where(in_wall, THICKEST_WALL_WITH_ONE_MESH, self.rules.one_mesh_thickness)
        zones = Zones(stations, strips.thickness, one_mesh, head, least[:, :-1].copy(), choices.meshes, choices.layouts)
        chosen, mesh_used, logs = choose_meshes(self.rules, zones, envelope, self.thorough)
        meshes = choices.meshes[np.arange(len(stations))[:, None], [0, 1], chosen[..., 1:]]
        return Steel(chosen[..., 0], meshes, np.maximum(used, mesh_used), logs, ring, rim)

    def _beam(
        self, beam: Ring | None, choices: BeamChoices | None, force: str, envelope: Envelope, least: Array
    ) -> BeamSteel | None:
        if not (beam and choices):
            return None
        beams = Beams(beam.width[:, 0].copy(), beam.depth[:, 0].copy(), EDGE.index(force), least, *choices)
        chosen, used, logs = choose_ring_bars(self.rules, beams, envelope, self.thorough)
        return BeamSteel(choices.bars[chosen[:, 0]], choices.stirrups[chosen[:, 1]], used, logs)
