"""Ring, shell and wall cracking together across the hoop, by tension stiffening. See `domemodel.shell.cracks`.

Each combination cracks the structure by its own load. One that varies around the dome does so as if its greatest hoop
tension acted all round: cracks change the forces only within a few decay lengths, which is little of the circumference.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from designcodes.concrete.rules import STEEL_MODULUS, Rules
from designcodes.concrete.stiffening import cracked_stress, tangent_stiffness
from domemodel.arrays import Array
from domemodel.shell import cracks
from domemodel.shell.forces import ShellForces
from domemodel.shell.model import ShellModel
from domemodel.shell.zones import INTERVALS, Strips
from optimizer.shell.checks.demands import compiled
from optimizer.shell.checks.envelope import CHARACTERISTIC, CHECKED, N_THETA, Envelope

_NEWTON_STEPS, _MOST_STEPS = 25, 400


@compiled(allocates=True)
def released_stresses(uncracked: Array, influence: Array, bare_steel: Array, onset: float) -> Array:
    """(designs, rows, nodes), such that each node lies on the curve of tension stiffening.

    Newton's method on the nodes that have cracked. Should it swing, secant steps take over, which always settle.
    """
    nodes = uncracked.shape[2]
    released, system = np.zeros(uncracked.shape), np.empty((nodes, nodes + 1))
    cracked, stress = np.empty(nodes, np.int64), np.empty(nodes)
    for design in range(len(uncracked)):
        steel, effect = bare_steel[design], influence[design]
        for row in range(uncracked.shape[1]):
            start, amounts = uncracked[design, row], released[design, row]
            for step in range(_MOST_STEPS):
                count, error = 0, 0.0
                for i in range(nodes):
                    stress[i] = start[i]
                    for j in range(nodes if step else 0):
                        stress[i] += effect[i, j] * amounts[j]
                    lacking = stress[i] - cracked_stress(stress[i], steel[i], onset) if stress[i] > onset else 0.0
                    error = max(error, abs(lacking - amounts[i]))
                    cracked[count], count = i, count + (stress[i] > onset)
                if error <= 1e-9 * onset:
                    break
                for k in range(count):
                    i = cracked[k]
                    carried = cracked_stress(stress[i], steel[i], onset)
                    slope = (
                        tangent_stiffness(stress[i], steel[i], onset) if step < _NEWTON_STEPS else carried / stress[i]
                    )
                    for m in range(count):
                        system[k, m] = (k == m) - (1 - slope) * effect[i, cracked[m]]
                    system[k, count] = (1 - slope) * start[i] + slope * stress[i] - carried
                for k in range(count):
                    for below in range(k + 1, count):
                        factor = system[below, k] / system[k, k]
                        for m in range(k + 1, count + 1):
                            system[below, m] -= factor * system[k, m]
                for i in range(nodes):
                    amounts[i] = 0.0
                for k in range(count - 1, -1, -1):
                    for m in range(k + 1, count):
                        system[k, count] -= system[k, m] * amounts[cracked[m]]
                    amounts[cracked[k]] = system[k, count] / system[k, k]
    return released


class Secant(NamedTuple):
    """The hoop stiffness that cracks leave, over the uncracked one."""

    at_nodes: Array
    """(designs, nodes)."""
    at_stations: Array

    @property
    def of_ring(self) -> Array:
        return self.at_nodes[:, : cracks.FIBRES].mean(axis=1)


class Nodes:
    """Reads the hoop stress at the crack nodes of a batch from its forces."""

    def __init__(self, model: ShellModel, strips: Strips) -> None:
        self.strips, count = strips, strips.per_strip
        refinement = (count - 1) // sum(INTERVALS)
        self.stations = np.append(cracks.DOME_NODES * refinement, count + cracks.WALL_NODES * refinement)
        self.stations = self.stations[: cracks.node_count(model) - cracks.FIBRES]
        self.ring_area: Array | float = np.inf
        self.resultants: Array = np.zeros((len(strips.thickness), 2, cracks.FIBRES))
        self.to_fibres: Array = self.resultants
        if model.ring and model.acting_ring:
            self.resultants, self.ring_area = cracks.fibre_resultants(model), model.ring.width * model.ring.depth
            self.to_fibres = np.linalg.inv(self.resultants).swapaxes(1, 2)

    def stresses(self, hoop_force: Array, edge_low: Array, edge_high: Array) -> Array:
        """(designs, rows, nodes): the greatest within these bounds."""
        fibres = edge_high[..., :2] @ np.maximum(self.to_fibres, 0) + edge_low[..., :2] @ np.minimum(self.to_fibres, 0)
        return np.concatenate(
            [fibres, hoop_force[..., self.stations] / self.strips.thickness[:, None, self.stations]], axis=-1
        )

    def in_envelope(self, envelope: Envelope) -> Array:
        return self.stresses(envelope.high[:, :, N_THETA], envelope.edge_low, envelope.edge_high)


class Cracking:
    """A batch of designs, with the forces of a unit stress released at each node."""

    def __init__(self, model: ShellModel, strips: Strips, rules: Rules, unit_forces: ShellForces, hoops: Array) -> None:
        """`hoops` are the areas of the hoop bars: for each metre of each zone, and then in the ring."""
        self.rules, self.nodes, unit = rules, Nodes(model, strips), unit_forces.with_wall()
        self.fields, self.edge = unit.fields[:, :, 0], unit.edge[:, :, 0].copy()
        self.influence = self.nodes.stresses(self.fields[:, :, N_THETA], self.edge, self.edge).swapaxes(1, 2).copy()
        # The ring's own forces lack what is released in it. The shell's hoop force is put right station by station.
        self.edge[:, : cracks.FIBRES, :2] -= self.nodes.resultants.swapaxes(1, 2)
        self.may_crack = np.arange(strips.thickness.shape[1]) >= self.nodes.stations[0]
        nodes, ratio = self.nodes, STEEL_MODULUS / self.rules.Ec
        self.steel_at_stations = np.minimum(ratio * hoops[:, nodes.strips.zone_of] / nodes.strips.thickness, 0.9)
        ring = ratio * hoops[:, -1:] / nodes.ring_area
        self.steel_at_nodes = np.hstack(
            [np.minimum(ring, 0.9).repeat(cracks.FIBRES, axis=1), self.steel_at_stations[:, nodes.stations]]
        )

    def cracked(self, envelope: Envelope) -> tuple[Envelope, Secant]:
        """Each row as its own load cracks it; and the stiffness left by the characteristic row that cracks it most."""
        onset, thickness = self.rules.cracking, self.nodes.strips.thickness[:, None]
        uncracked = self.nodes.in_envelope(envelope)
        released = released_stresses(uncracked, self.influence, self.steel_at_nodes, onset)
        stretched = self._released(envelope, released)
        worst = np.where(envelope.limit_states == CHARACTERISTIC, released.sum(axis=2), -1).argmax(axis=1)
        designs = np.arange(len(worst))
        at_nodes = uncracked[designs, worst] + (self.influence @ released[designs, worst, :, None])[..., 0]
        at_stations = stretched.high[designs, worst, N_THETA] / thickness[:, 0] * self.may_crack
        at_nodes, at_stations = np.maximum(at_nodes, onset), np.maximum(at_stations, onset)
        secant = Secant(
            np.where(at_nodes > onset, cracked_stress(at_nodes, self.steel_at_nodes, onset) / at_nodes, 1),
            np.where(at_stations > onset, cracked_stress(at_stations, self.steel_at_stations, onset) / at_stations, 1),
        )
        for bound in (stretched.low,) if stretched.high is stretched.low else (stretched.low, stretched.high):
            force = bound[:, :, N_THETA]
            carried = thickness * cracked_stress(force / thickness, self.steel_at_stations[:, None], onset)
            bound[:, :, N_THETA] = np.where(self.may_crack, carried, force)
        return stretched, secant

    def softened(self, envelope: Envelope, secant: Secant) -> Envelope:
        """Each row that stretches the hoop, with the stiffness that another load has left."""
        uncracked = self.nodes.in_envelope(envelope)
        stretched = self._released(
            envelope, self._secant_release(uncracked, secant) * (uncracked.max(axis=2) > 0)[..., None]
        )
        for bound in (stretched.low,) if stretched.high is stretched.low else (stretched.low, stretched.high):
            bound[:, :, N_THETA] *= secant.at_stations[:, None]
        return stretched

    def case_forces(self, forces: ShellForces, secant: Secant) -> ShellForces:
        """Each case with that stiffness. Combined, they give the state that left it."""
        whole, count = forces.with_wall(), forces.s.shape[1]
        rows = (len(whole.s), -1)
        hoop, edge = (
            whole.fields[..., N_THETA, :].reshape(*rows, whole.s.shape[1]),
            whole.edge.reshape(*rows, whole.edge.shape[-1]),
        )
        released = self._secant_release(self.nodes.stresses(hoop, edge, edge), secant)
        fields = whole.fields + (released @ self.fields.reshape(*self.fields.shape[:2], -1)).reshape(whole.fields.shape)
        fields[..., N_THETA, :] *= secant.at_stations[:, None, None]
        wall = replace(forces.wall, fields=fields[..., count:]) if forces.wall else None
        edge = whole.edge + (released @ self.edge).reshape(whole.edge.shape)
        return replace(forces, fields=fields[..., :count], edge=edge, wall=wall)

    def _secant_release(self, uncracked: Array, secant: Secant) -> Array:
        lost = 1 - secant.at_nodes[:, None]
        stresses = np.linalg.solve(np.eye(lost.shape[2]) - self.influence * lost, uncracked.swapaxes(1, 2))
        return stresses.swapaxes(1, 2) * lost

    def _released(self, envelope: Envelope, released: Array) -> Envelope:
        """With the shell's hoop force still that of uncracked concrete at the same strain."""
        flat = self.fields.reshape(*self.fields.shape[:2], -1)[..., : CHECKED * self.fields.shape[-1]]
        change, at_edge = (released @ flat).reshape(envelope.low.shape), released @ self.edge
        low = envelope.low + change
        return envelope._replace(
            low=low,
            high=low if envelope.high is envelope.low else envelope.high + change,
            edge_low=envelope.edge_low + at_edge,
            edge_high=envelope.edge_high + at_edge,
            active=envelope.active & released.any(axis=2),
        )
