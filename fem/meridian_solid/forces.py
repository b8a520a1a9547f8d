"""One harmonic of the meridian solid solved, and its shell forces recovered.

Forces on a cut come from the equilibrium of the cells beside it, and hoop forces from those and the displacements.
Neither needs a stress at a point, so both converge at the edges and at the singular corners of a joint.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.linalg import solveh_banded

from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.columns import gathering_loads
from domemodel.shell.forces import EDGE, FIELDS, ShellForces
from domemodel.shell.model import ShellModel
from fem.meridian_solid.band import Band
from fem.meridian_solid.forms import ORDER
from fem.meridian_solid.solid import HOOP, R, Solid, Strip, Z, at_harmonic
from fem.meridian_solid.supports import TURN, Supports, line_rule, section_means, underside
from meshes.meridian import RIM, RING, apex_zone, frame

ON_AXIS = {
    0: ("N_phi", "N_theta", "M_phi", "M_theta", "u_z"),
    1: ("Q", "u_r", "u_theta", "rotation"),
    2: ("N_phi", "N_theta", "N_phi_theta", "M_phi", "M_theta", "M_phi_theta"),
}
"""What a harmonic can have on the axis. All else is zero there."""


class System:
    """The assembled solid on its supports."""

    def __init__(self, solid: Solid, with_bearings: bool = True) -> None:
        self.solid = solid
        supports = Supports(solid, with_bearings)
        self._springs = [supports.springs(n) for n in range(3 if solid.components == 3 else 1)]
        self.band = Band(solid, self._springs[-1])
        self._powers = [self.band.of_cells(power) for power in solid.stiffness]

    def stiffness(self, n: int) -> Array:
        """In band storage."""
        return self.band.add(at_harmonic(self._powers, n), self._springs[min(n, 2)])

    def solve(
        self, cases: Sequence[ShellCase], n: int, cell_loads: Array | None = None, at_nodes: Array | float = 0.0
    ) -> "Harmonic":
        """`cell_loads` stand in for those of the cases, and `at_nodes` (unknowns, cases) add to them."""
        solid, meridian = self.solid, self.solid.model.meridian
        cell_loads = solid.cell_loads(cases, n) if cell_loads is None else cell_loads
        loads = solid.pattern.vectors(cell_loads) + at_nodes
        if n == 0:
            rim = section_means(solid.shell, meridian.top)[Z, :, : solid.components, None] * meridian.opening_radius
            by_node = loads.reshape(len(solid.rz), solid.components, -1)
            by_node[solid.shell.grid[0]] -= rim * [case.opening_edge for case in cases]
        if n == 1 and any(case.sway for case in cases):
            means = section_means(solid.shell, meridian.top)[..., None] * meridian.opening_radius
            weights = [case.sway.opening_edge if case.sway else 0.0 for case in cases]
            loads.reshape(len(solid.rz), 3, -1)[solid.shell.grid[0]] += (means[R] - means[HOOP]) * weights
        n = abs(n)
        options = {"lower": True, "overwrite_ab": True, "check_finite": False}
        moved = self.band.restore(solveh_banded(self.stiffness(n), loads[self.band.order], **options))
        local = moved[solid.pattern.unknowns]
        return Harmonic(n, cases, moved, at_harmonic([power @ local for power in solid.stiffness], n) - cell_loads)


class Harmonic(NamedTuple):
    n: int
    cases: Sequence[ShellCase]
    displacements: Array
    """(unknowns, cases)."""
    cell_forces: Array
    """(cells, unknowns of a cell, cases): what each cell's nodes put on it."""


def gathering_forces(solid: Solid, s: Array) -> ShellForces:
    """Of a unit reaction that is gathered on the columns: see `domemodel.shell.columns`."""
    system, loads, pressure = System(solid, with_bearings=False), gathering_loads(solid.model), underside(solid)[0]
    upward = (pressure / pressure.sum()).reshape(-1, 1)
    solved = [system.solve([ShellCase("columns")], n, at_nodes=load * upward) for n, load in loads.items()]
    fields = np.stack([strip_fields(solid, solid.shell, harmonic, s) for harmonic in solved], axis=1)
    edge = np.stack([edge_results(solid, harmonic) for harmonic in solved], axis=1)
    return ShellForces(s[None], tuple(loads), fields[None], edge[None])


def strip_fields(solid: Solid, strip: Strip, solved: Harmonic, s: Array) -> Array:
    """The shell forces of the dome or the wall, as (cases, FIELDS, stations)."""
    square = strip.cuts >= apex_zone(strip.model) * (1 - 1e-9)  # the cuts that lie along the shell's normal
    square &= strip.model.meridian.r(strip.cuts) > 0
    cuts, rows = strip.cuts[square], strip.grid[::ORDER][square]
    moved = _by_node(solid, solved.displacements)[rows]
    free_strain = np.array([(case.strain, case.gradient) for case in solved.cases]).T
    free_strain = free_strain * (solved.n == 0 and strip is solid.shell)
    values = _cut_forces(strip, cuts, _across_cuts(solid, strip, solved.cell_forces)[rows])
    values |= _hoop_forces(
        strip, cuts, moved[:, :, R] + solved.n * moved[:, :, HOOP], solid.rz[rows], free_strain, values
    )
    means = np.einsum("smjk,sjkc->msc", section_means(strip, cuts), moved)
    values |= {"u_r": means[R], "u_z": means[Z], "u_theta": means[HOOP], "rotation": means[TURN]}
    at_cuts = np.stack([values[name] for name in FIELDS], axis=1)
    return _to_stations(strip.model, solved.n, cuts, at_cuts, s).transpose(2, 1, 0)


def edge_results(solid: Solid, solved: Harmonic) -> Array:
    """The reactions and the forces of ring and curb, as (cases, EDGE)."""
    edge = _reactions(solid, solved.cell_forces)
    if solid.ring or solid.model.rim:
        forces = solid.stresses(solved.cases, solved.n, solved.displacements) * solid.areas[..., None, None]
        if solid.ring:
            edge |= _beam_forces(solid, forces, RING, np.array(solid.model.ring_centre), "ring")
        edge |= _beam_forces(solid, forces, RIM, solid.rim_centre, "rim")
    return np.stack([edge.get(name, np.zeros(len(solved.cases))) for name in EDGE], axis=1)


def _by_node(solid: Solid, vectors: Array) -> Array:
    """Vectors over the unknowns as (nodes, 3, cases), with no hoop component where the solid has none."""
    result = np.zeros((len(solid.rz), 3, vectors.shape[-1]))
    result[:, : solid.components] = vectors.reshape(len(solid.rz), solid.components, -1)
    return result


def _across_cuts(solid: Solid, strip: Strip, cell_forces: Array) -> Array:
    """At each node of a cut, the force on the part above it."""
    x = solid.space.nodes[solid.space.cells, 0]
    below = x > x.mean(axis=1, keepdims=True)
    sign = np.where(np.isin(solid.space.cells, strip.grid[0]), -1.0, below) * strip.cells[:, None]
    return _by_node(solid, solid.pattern.vectors(cell_forces * sign.repeat(solid.components, axis=1)[..., None]))


def _cut_forces(strip: Strip, cuts: Array, nodal: Array) -> dict[str, Array]:
    """The forces and moments for a metre of each cut, summed from the forces at its nodes."""
    nodal = nodal / strip.model.meridian.r(cuts)[:, None, None, None]
    along, across = (np.einsum("sk,sjkc->sjc", vector, nodal[:, :, :2]) for vector in frame(strip.model, cuts))
    thickness = strip.model.thickness_at(cuts)[:, None]
    return {
        "N_phi": along.sum(axis=1),
        "Q": across.sum(axis=1),
        "N_phi_theta": nodal[:, :, HOOP].sum(axis=1),
        "M_phi": -strip.depths @ along * thickness,
        "M_phi_theta": -strip.depths @ nodal[:, :, HOOP] * thickness,
    }


def _hoop_forces(
    strip: Strip, cuts: Array, stretch: Array, rz: Array, free_strain: Array, cut_forces: dict[str, Array]
) -> dict[str, Array]:
    """σ_θ = E·ε_θ + ν·σ_φ through the thickness. As in shell theory, the stress across the thickness is left out.

    `stretch` is r·ε_θ at the nodes of the cuts, and `free_strain` holds its mean and its rise through the thickness.
    """
    model, thickness = strip.model, strip.model.thickness_at(cuts)[:, None, None]
    shares, weights, basis = line_rule(strip.depths)
    free_strain = free_strain[0] + shares[:, None] * free_strain[1]
    depth, stress = shares[:, None] * thickness, model.E * (basis @ stretch / (basis @ rz[:, :, :1]) - free_strain)
    forces = stress * weights[:, None] * thickness * (1 + model.meridian.curvature_at(cuts)[:, None, None] * depth)
    return {
        "N_theta": forces.sum(axis=1) + model.poisson * cut_forces["N_phi"],
        "M_theta": -(forces * depth).sum(axis=1) + model.poisson * cut_forces["M_phi"],
    }


def _to_stations(model: ShellModel, n: int, cuts: Array, values: Array, s: Array) -> Array:
    """A spline through the cuts, which breaks where a taper begins.

    No cut lies on the axis, and a cone's solid tip is bridged by a straight line.
    """
    kink = int(np.abs(cuts - model.taper_start).argmin())
    above, first = slice(kink + 1), cuts[0]
    spline = CubicSpline(cuts[above], values[above])
    at_stations = spline(s)
    if model.meridian.is_closed:
        apex = 2 * values[0] - spline(2 * first) if apex_zone(model) else spline(0.0)
        apex, fraction = apex * np.isin(FIELDS, ON_AXIS.get(n, ()))[:, None], (s / first)[:, None, None]
        if apex_zone(model):
            at_stations = np.where(fraction < 1, apex + fraction * (values[0] - apex), at_stations)
        else:
            at_stations = CubicSpline(np.append(0, cuts[above]), np.concatenate([apex[None], values[above]]))(s)
    if model.thickening:
        at_stations[s > cuts[kink]] = CubicSpline(cuts[kink:], values[kink:])(s[s > cuts[kink]])
    return at_stations


def _reactions(solid: Solid, cell_forces: Array) -> dict[str, Array]:
    lowest = solid.wall or solid.shell
    model, nodal = lowest.model, _by_node(solid, solid.pattern.vectors(cell_forces))
    nodes = lowest.grid[-1] if solid.wall else np.union1d(lowest.grid[-1], solid.nodes_of(RING))
    total = nodal[nodes].sum(axis=0) / model.meridian.base_radius
    moment = _cut_forces(lowest, lowest.cuts[-1:], nodal[lowest.grid[-1:]])["M_phi"][0]
    return {
        "reaction_r": total[R] * (model.support in ("fixed", "hinged", "membrane")),
        "reaction_z": total[Z],
        "reaction_theta": total[HOOP],
        "reaction_moment": moment * (model.support == "fixed"),
    }


def _beam_forces(solid: Solid, forces: Array, part: int, centre: Array, name: str) -> dict[str, Array]:
    """Of the ring or the curb, about its middle, from each quadrature point's stress times its area."""
    cells = solid.mesh.parts == part
    _, _, hoop, _, radial, vertical = forces[cells].reshape(-1, 6, forces.shape[-1]).swapaxes(0, 1)
    outward, upward = (solid.points[cells] - centre).reshape(-1, 2).T
    return {
        f"{name}_force": hoop.sum(axis=0),
        f"{name}_moment": -upward @ hoop,
        f"{name}_moment_plan": outward @ hoop,
        f"{name}_torsion": outward @ vertical - upward @ radial,
    }
