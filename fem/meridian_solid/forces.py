"""One harmonic of the meridian solid solved, and its shell forces recovered.

Forces on a cut come from the equilibrium of the cells beside it, and hoop forces from those and the displacements.
Neither needs a stress at a point, so both converge at the edges and at the singular corners of a joint.
"""

from collections.abc import Sequence

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.linalg import solveh_banded

from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.forces import EDGE, FIELDS
from fem.meridian_solid.band import Band
from fem.meridian_solid.forms import ORDER
from fem.meridian_solid.solid import HOOP, R, Solid, Z, at_harmonic
from fem.meridian_solid.supports import TURN, Supports, line_rule, section_means
from meshes.meridian import apex_zone, frame

ON_AXIS = {
    0: ("N_phi", "N_theta", "M_phi", "M_theta", "u_z"),
    1: ("Q", "u_r", "u_theta", "rotation"),
    2: ("N_phi", "N_theta", "N_phi_theta", "M_phi", "M_theta", "M_phi_theta"),
}
"""What a harmonic can have on the axis. All else is zero there."""


class System:
    """The assembled solid on its supports."""

    def __init__(self, solid: Solid) -> None:
        self.solid = solid
        supports = Supports(solid)
        self._springs = [supports.springs(n) for n in range(3 if solid.components == 3 else 1)]
        self.band = Band(solid, self._springs[-1])
        self._powers = [self.band.of_cells(power) for power in solid.stiffness]

    def stiffness(self, n: int) -> Array:
        """In band storage."""
        return self.band.add(at_harmonic(self._powers, n), self._springs[min(n, 2)])

    def displacements(self, cases: Sequence[ShellCase], n: int) -> Array:
        """The amplitudes of harmonic n, as (unknowns, cases)."""
        solid, meridian = self.solid, self.solid.model.meridian
        loads = solid.pattern.vectors(solid.cell_loads(cases, n))
        if n == 0:
            rim = section_means(solid, meridian.top)[Z, :, : solid.components, None] * meridian.opening_radius
            loads.reshape(len(solid.rz), solid.components, -1)[solid.grid[0]] -= rim * [c.opening_edge for c in cases]
        options = {"lower": True, "overwrite_ab": True, "check_finite": False}
        return self.band.restore(solveh_banded(self.stiffness(n), loads[self.band.order], **options))


def recover(solid: Solid, cases: Sequence[ShellCase], n: int, displacements: Array, s: Array) -> tuple[Array, Array]:
    """Harmonic n's shell forces as (cases, FIELDS, stations), and its reactions and ring forces as (cases, EDGE)."""
    local = displacements[solid.pattern.unknowns]
    cell_forces = at_harmonic([power @ local for power in solid.stiffness], n) - solid.cell_loads(cases, n)
    cuts, model = solid.mesh.cuts, solid.model
    square = (cuts > 0) & (cuts >= apex_zone(model) * (1 - 1e-9))  # the cuts that lie along the shell's normal
    rows = solid.grid[::ORDER][square]
    moved = _by_node(solid, displacements)[rows]
    values = _cut_forces(solid, cuts[square], _across_cuts(solid, cell_forces)[rows])
    values |= _hoop_forces(solid, cases, n, cuts[square], solid.rz[rows], moved, values)
    means = np.einsum("smjk,sjkc->msc", section_means(solid, cuts[square]), moved)
    values |= {"u_r": means[R], "u_z": means[Z], "u_theta": means[HOOP], "rotation": means[TURN]}
    fields = _to_stations(solid, n, cuts[square], np.stack([values[name] for name in FIELDS], axis=1), s)
    edge = _reactions(solid, cell_forces) | _ring_forces(solid, cases, n, displacements)
    if model.support == "fixed":
        edge["reaction_moment"] = values["M_phi"][-1]
    return fields.transpose(2, 1, 0), np.stack([edge.get(name, np.zeros(len(cases))) for name in EDGE], axis=1)


def _by_node(solid: Solid, vectors: Array) -> Array:
    """Vectors over the unknowns as (nodes, 3, cases), with no hoop component where the solid has none."""
    result = np.zeros((len(solid.rz), 3, vectors.shape[-1]))
    result[:, : solid.components] = vectors.reshape(len(solid.rz), solid.components, -1)
    return result


def _across_cuts(solid: Solid, cell_forces: Array) -> Array:
    """At each node of a cut, the force on the part above it."""
    x = solid.space.nodes[solid.space.cells, 0]
    below = x > x.mean(axis=1, keepdims=True)
    sign = np.where(np.isin(solid.space.cells, solid.grid[0]), -1.0, below) * ~solid.mesh.in_ring[:, None]
    return _by_node(solid, solid.pattern.vectors(cell_forces * sign.repeat(solid.components, axis=1)[..., None]))


def _cut_forces(solid: Solid, cuts: Array, nodal: Array) -> dict[str, Array]:
    """The forces and moments for a metre of each cut, summed from the forces at its nodes."""
    nodal = nodal / solid.model.meridian.r(cuts)[:, None, None, None]
    along, across = (np.einsum("sk,sjkc->sjc", vector, nodal[:, :, :2]) for vector in frame(solid.model, cuts))
    lever = -solid.space.nodes[solid.grid[-1], 1]
    return {
        "N_phi": along.sum(axis=1),
        "Q": across.sum(axis=1),
        "N_phi_theta": nodal[:, :, HOOP].sum(axis=1),
        "M_phi": lever @ along,
        "M_phi_theta": lever @ nodal[:, :, HOOP],
    }


def _hoop_forces(
    solid: Solid, cases: Sequence[ShellCase], n: int, cuts: Array, rz: Array, moved: Array, cut_forces: dict[str, Array]
) -> dict[str, Array]:
    """σ_θ = E·ε_θ + ν·σ_φ through the thickness. As in shell theory, the stress across the thickness is left out."""
    model, meridian = solid.model, solid.model.meridian
    depth, weights, basis = line_rule(solid.space.nodes[solid.grid[-1], 1])
    strain = basis @ (moved[:, :, R] + n * moved[:, :, HOOP]) / (basis @ rz[:, :, :1])
    stress = model.E * (strain - np.array([case.strain * (n == 0) for case in cases]))
    weights = weights * (1 + meridian.curvature * depth)
    return {
        "N_theta": weights @ stress + model.poisson * cut_forces["N_phi"],
        "M_theta": -(weights * depth) @ stress + model.poisson * cut_forces["M_phi"],
    }


def _to_stations(solid: Solid, n: int, cuts: Array, values: Array, s: Array) -> Array:
    """A spline through the cuts. No cut lies on the axis, and a cone's solid tip is bridged by a straight line."""
    spline = CubicSpline(cuts, values)
    if solid.model.meridian.opening_radius:
        return spline(s)
    first = cuts[0]
    apex = 2 * values[0] - spline(2 * first) if apex_zone(solid.model) else spline(0.0)
    apex = apex * np.isin(FIELDS, ON_AXIS.get(n, ()))[:, None]
    if not apex_zone(solid.model):
        return CubicSpline(np.append(0, cuts), np.concatenate([apex[None], values]))(s)
    fraction = (s / first)[:, None, None]
    return np.where(fraction < 1, apex + fraction * (values[0] - apex), spline(s))


def _reactions(solid: Solid, cell_forces: Array) -> dict[str, Array]:
    nodes = np.union1d(solid.grid[-1], solid.space.cells[solid.mesh.in_ring])
    total = _by_node(solid, solid.pattern.vectors(cell_forces))[nodes].sum(axis=0) / solid.model.meridian.base_radius
    if solid.model.support in ("ring", "sliding"):
        total[R] = 0
    return {"reaction_r": total[R], "reaction_z": total[Z], "reaction_theta": total[HOOP]}


def _ring_forces(solid: Solid, cases: Sequence[ShellCase], n: int, displacements: Array) -> dict[str, Array]:
    if solid.ring is None:
        return {}
    in_ring, model = solid.mesh.in_ring, solid.model
    forces = solid.stresses(cases, n, displacements)[in_ring] * solid.areas[in_ring][..., None, None]
    _, _, hoop, _, radial, vertical = forces.reshape(-1, 6, len(cases)).swapaxes(0, 1)
    outward, upward = (solid.points[in_ring] - solid.ring.centre(model.meridian, model.thickness)).reshape(-1, 2).T
    return {
        "ring_force": hoop.sum(axis=0),
        "ring_moment": -upward @ hoop,
        "ring_moment_plan": outward @ hoop,
        "ring_torsion": outward @ vertical - upward @ radial,
    }
