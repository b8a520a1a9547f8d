"""Any harmonic of any shell of revolution: Sanders's thin-shell theory by a Ritz series of Legendre polynomials.

It solves what has no closed form: loads that vary around the dome, a thickening, a curb, a wall, and cracks.
"""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from closedform.shell.basis import INDEX, Basis, stack_fields
from closedform.shell.ring import RingSection
from closedform.shell.terms import Points, Segment, quadrature, segments_of
from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.geometry import Cylinder
from domemodel.shell.model import ShellModel

_HELD_AT_THE_BASE = {"fixed": [0, 1, 2, 3], "hinged": [0, 1, 2], "sliding": [1, 2]}
_DIRECT = ("N_phi", "N_theta", "M_phi", "M_theta")
_ON_THE_AXIS = {0: _DIRECT, 1: ("Q",), 2: (*_DIRECT, "N_phi_theta", "M_phi_theta")}
"""The forces that a harmonic can have at a closed crown. The others fall to nothing there."""


class SeriesLoads(NamedTuple):
    """One harmonic of several loads, with the loads along the last axis."""

    radial: Array
    """(shells, points of the quadrature, loads), on a m² of the mid-surface."""
    upward: Array | float = 0.0
    strain: Array | float = 0.0
    on_rim: Array | float = 0.0
    """(shells, 4, loads): the actions on the motions of the opening's rim, for one radian."""
    around: Array | float = 0.0
    gradient: Array | float = 0.0


class Series:
    """The parts of the solution that all harmonics of a batch of shells share. The ring meets a wall at its top."""

    def __init__(
        self, model: ShellModel, s: Array, segments: Sequence[Segment] | None = None, extra_terms: int = 0
    ) -> None:
        self.model, self.s, meridian = model, s, model.meridian
        self.is_wall = isinstance(meridian, Cylinder)
        segments = [segment._replace(terms=segment.terms + extra_terms) for segment in segments or segments_of(model)]
        self.nodes, lengths = quadrature(segments)
        self.inside = Points.at(model, segments, self.nodes)
        self.weights = lengths[..., None] * self.inside.r
        ends = np.hstack([end for segment in segments for end in segment[:2]])
        self.ends = Points.at(model, segments, ends, np.arange(ends.shape[1]) // 2)
        self.stations = Points.at(model, segments, s)
        # Strains are ratios that are 0/0 on the axis. The second set of points gives the moment's slope.
        away = np.maximum(s, model.thickness / 2) if meridian.is_closed else s
        self.off_axis = (s / away if meridian.is_closed else np.ones_like(s))[..., None]
        self.step = 1e-5 * model.decay_length(away)
        self.outputs, self.ahead = (Points.at(model, segments, points) for points in (away, away + self.step))
        self.curb = RingSection.of_rim(model) if model.rim else None

    def loads_of(self, cases: Sequence[ShellCase], n: int) -> SeriesLoads:
        model, traction = self.model, ShellCase.wall_traction if self.is_wall else ShellCase.harmonic_traction
        radial, upward = np.stack(
            [np.broadcast_arrays(*traction(case, model, self.nodes, n)) for case in cases], axis=-1
        )
        if n == 1 and any(case.sway for case in cases):
            around = np.stack([case.hoop_traction(model, self.nodes, n, self.is_wall) for case in cases], axis=-1)
            return SeriesLoads(radial, upward, on_rim=self._sway_on_rim(cases), around=around)
        if n or self.is_wall:
            return SeriesLoads(radial, upward)
        strain, on_rim = np.array([case.strain for case in cases]), np.zeros((len(radial), 4, len(cases)))
        for column, case in enumerate(cases):
            on_rim[:, 2:3, column] -= case.opening_edge * model.meridian.opening_radius
            if self.curb:
                on_rim[..., column] += case.self_weight * self.curb.weight
                on_rim[..., column] += case.strain * self.curb.radius * self.curb.harmonic(0).stiffness[..., 0]
        return SeriesLoads(radial, upward, strain, on_rim, gradient=np.array([case.gradient for case in cases]))

    def _sway_on_rim(self, cases: Sequence[ShellCase]) -> Array:
        weights = np.zeros((len(self.nodes), 1, len(cases)))
        for column, sway in enumerate(case.sway for case in cases):
            if sway and not self.is_wall:
                weights[..., column] = sway.opening_edge * self.model.meridian.opening_radius
                weights[..., column] -= sway.self_weight * self.curb.weight[:, 2:3] if self.curb else 0.0
        return weights * np.array([1, -1, 0, 0])[:, None]

    def end_motions(self, n: int) -> Array:
        """(shells, ends of the segments, 4, unknowns)."""
        return self.ends.of_each_term(n, self.ends.motions).swapaxes(1, 2)

    def stiffness(self, n: int) -> Array:
        """(shells, unknowns, unknowns), for one radian, with any curb."""
        strains = self.inside.of_each_term(n, partial(self.inside.strains, n))
        forces = np.stack(self._resultants(self.inside, list(strains.swapaxes(0, 1))), axis=1) * self.weights[:, None]
        strains, forces = (values.reshape(len(values), -1, values.shape[-1]) for values in (strains, forces))
        stiffness = strains.swapaxes(1, 2) @ forces
        if self.curb:
            rim = self.end_motions(n)[:, 0]
            stiffness += rim.swapaxes(1, 2) @ self.curb.harmonic(n).stiffness @ rim
        return stiffness

    def conditions(self, n: int) -> Array:
        """(shells, conditions, unknowns): what must vanish where segments meet, on the axis, and at a wall's base."""
        ends, rows = self.end_motions(n), []
        if ends.shape[1] > 2:
            rows += [ends[:, 1, motion] - ends[:, 2, motion] for motion in _moving(n)]
        if self.is_wall:
            rows += [ends[:, -1, motion] for motion in _HELD_AT_THE_BASE[self.model.support] if motion in _moving(n)]
        if self.model.meridian.is_closed:
            u_r, u_theta, u_z, rotation = ends[:, 0].swapaxes(0, 1)
            rows += {0: [u_r, rotation], 1: [u_r + u_theta, u_z]}.get(n, [u_r, u_theta, u_z, rotation])
        return np.stack(rows, axis=1) if rows else ends[:, 0, :0]

    def basis(self, n: int, loads: SeriesLoads, cases: tuple[int, ...]) -> Basis:
        """The loaded solutions are clamped at the ring. The other four give that edge each unit motion in turn."""
        model, ends, moving, count = self.model, self.end_motions(n), _moving(n), len(cases)
        scale = (model.E * model.thickness)[..., None]
        rows = np.concatenate([ends[:, 0 if self.is_wall else -1, moving], self.conditions(n)], axis=1)
        shells, held, unknowns = rows.shape
        system = np.block([[self.stiffness(n) / scale, rows.swapaxes(1, 2)], [rows, np.zeros((shells, held, held))]])
        sides = np.zeros((shells, unknowns + held, count + 4))
        sides[:, :unknowns, :count] = self._work(n, loads, ends[:, 0]) / scale
        sides[:, unknowns + np.arange(len(moving)), count + np.array(moving)] = 1
        solution = np.linalg.solve(system, sides)
        amounts, edge_forces = solution[:, :unknowns], np.zeros((shells, count + 4, 4))
        edge_forces[..., moving] = -scale * solution[:, unknowns : unknowns + len(moving)].swapaxes(1, 2)
        strain = np.append(np.broadcast_to(loads.strain, count), np.zeros(4))
        gradient = np.append(np.broadcast_to(loads.gradient, count), np.zeros(4))
        fields, rim_forces = self._fields(amounts, n, strain, gradient), None
        if not n:
            fields[:, count + 1, INDEX["u_theta"]] = model.meridian.r(self.s) / model.meridian.base_radius
        if self.curb:
            straining = ends[:, 0] @ amounts
            straining[:, 0] -= self.curb.radius * strain  # A curb that swells freely moves so far outward.
            tension, plan, top, torque = (self.curb.harmonic(n).forces @ straining).swapaxes(0, 1)
            rim_forces = np.stack([tension, -top, plan, torque], axis=-1)
        return Basis(n, fields, edge_forces / np.reshape(model.meridian.base_radius, (-1, 1, 1)), cases, rim_forces)

    def _work(self, n: int, loads: SeriesLoads, rim: Array) -> Array:
        """(shells, unknowns, loads)."""
        inside, values = self.inside, self.inside.terms[0].swapaxes(1, 2)
        along = values @ (self.weights * (loads.radial * inside.cos - loads.upward * inside.sin))
        normal = values @ (self.weights * (loads.radial * inside.sin + loads.upward * inside.cos))
        around = values @ (self.weights * loads.around) if np.ndim(loads.around) else 0 * along
        work = np.concatenate([along, around, normal] if n else [along, normal], axis=1)
        if np.any(loads.strain):
            stretch = inside.of_each_term(n, partial(inside.strains, n))[:, :2].sum(axis=1)
            restraint = self.model.E / (1 - self.model.poisson) * inside.thickness * self.weights
            work += stretch.swapaxes(1, 2) @ restraint * loads.strain
        if np.any(loads.gradient):
            curl = inside.of_each_term(n, partial(inside.strains, n))[:, 2:4].sum(axis=1)
            restraint = self.model.E / (12 - 12 * self.model.poisson) * inside.thickness**2 * self.weights
            work -= curl.swapaxes(1, 2) @ restraint * loads.gradient
        return work + rim.swapaxes(1, 2) @ loads.on_rim if np.ndim(loads.on_rim) else work

    def _resultants(self, points: Points, strains: list[Array]) -> list[Array]:
        """The forces and moments that work on these strains."""
        poisson = self.model.poisson
        stretch = self.model.E * points.thickness / (1 - poisson**2)
        stiffnesses, direct = (stretch, stretch * points.thickness**2 / 12), []
        for stiffness, along, around in zip(stiffnesses, strains[0:4:2], strains[1:4:2], strict=True):
            direct += [stiffness * (along + poisson * around), stiffness * (around + poisson * along)]
        shears = zip(stiffnesses, strains[4:], strict=False)
        return direct + [stiffness * (1 - poisson) / 2 * shear for stiffness, shear in shears]

    def _fields(self, amounts: Array, n: int, free_strain: Array, gradient: Array) -> Array:
        def resultants(points: Points) -> list[Array]:
            along, around, *others = points.strains(n, *points.displacements(n, amounts))
            others[:2] = [curl + gradient / points.thickness for curl in others[:2]]
            return self._resultants(points, [along - free_strain, around - free_strain, *others])

        named = dict(zip((*_DIRECT, "N_phi_theta", "M_phi_theta"), resultants(self.outputs), strict=False))
        motions = self.stations.motions(*self.stations.displacements(n, amounts))
        named.update(zip(("u_r", "u_theta", "u_z", "rotation"), motions, strict=True))
        M_phi, r, cos = named["M_phi"], self.outputs.r, self.outputs.cos
        named["Q"] = (M_phi - resultants(self.ahead)[2]) / self.step[..., None]
        named["Q"] -= ((M_phi - named["M_theta"]) * cos + n * named.get("M_phi_theta", 0)) / r
        for name in named.keys() - {"u_r", "u_theta", "u_z", "rotation", *_ON_THE_AXIS.get(n, ())}:
            named[name] = named[name] * self.off_axis
        by_solution = {name: values.swapaxes(1, 2) for name, values in named.items() if np.ndim(values)}
        return stack_fields(self.s, (amounts.shape[-1], by_solution))


def _moving(n: int) -> list[int]:
    """The motions that a harmonic has."""
    return [0, 1, 2, 3] if n else [0, 2, 3]
