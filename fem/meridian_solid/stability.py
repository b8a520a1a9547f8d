"""The meridian solid under stress: its geometric stiffness, and its buckling in each harmonic."""

from collections.abc import Sequence

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.case import ShellCase, harmonics_of
from domemodel.shell.columns import on_columns
from domemodel.shell.forces import EDGE, FIELDS, ShellForces
from domemodel.shell.model import ShellModel
from fem.meridian_solid import pencil
from fem.meridian_solid.forces import System, edge_results, gathering_forces, strip_fields
from fem.meridian_solid.solid import BY_R, BY_Z, HOOP, VALUE, Operator, R, Solid, Z, at_harmonic
from meshes.meridian import frame

GRADIENT: Operator = (
    [(1, R, BY_R, 0)],
    [(1, R, BY_Z, 0)],
    [(-1, R, VALUE, 1), (-1, HOOP, VALUE, 0)],
    [(1, Z, BY_R, 0)],
    [(1, Z, BY_Z, 0)],
    [(-1, Z, VALUE, 1)],
    [(1, HOOP, BY_R, 0)],
    [(1, HOOP, BY_Z, 0)],
    [(1, R, VALUE, 0), (1, HOOP, VALUE, 1)],
)
"""The derivatives of each component of the displacement: along r, along z and around the hoop."""
_N_PHI, _N_THETA, _SHEAR, _U_R, _U_Z = (FIELDS.index(k) for k in ("N_phi", "N_theta", "N_phi_theta", "u_r", "u_z"))
_RING_FORCE = EDGE.index("ring_force")


def _least(factors: Array, by_angle: Array) -> Array:
    """Of a combination, from (cases, angles, ...). A case may face any way, so each gives its own least."""
    at_worst = np.maximum(factors, 0), np.minimum(factors, 0)
    return np.tensordot(at_worst[0], by_angle.min(axis=1), 1) + np.tensordot(at_worst[1], by_angle.max(axis=1), 1)


class Stressed:
    """One mesh, with the stresses of each case."""

    def __init__(self, model: ShellModel, cases: Sequence[ShellCase], level: int, highest_harmonic: int) -> None:
        meridian = model.meridian
        longest = float(model.decay_length((meridian.top + meridian.edge) / 2))
        self.solid = solid = Solid(model, level, axisymmetric=False, longest=longest)
        self.system = system = System(solid)
        self.s = solid.space.nodes[solid.shell.grid[:, 0], 0]
        harmonics = harmonics_of(cases, highest_harmonic)
        solved = [system.solve(cases, n) for n in harmonics]
        self._uniform = solid.stresses(cases, 0, solved[0].displacements)
        fields = np.stack([strip_fields(solid, solid.shell, harmonic, self.s) for harmonic in solved], axis=1)
        edge = np.stack([edge_results(solid, harmonic) for harmonic in solved], axis=1)
        forces = ShellForces(self.s[None], harmonics, fields[None], edge[None])
        angles = np.arange(72 if min(harmonics) < 0 else 37 if len(harmonics) > 1 else 1) * np.pi / 36
        if model.columns:
            forces = on_columns(model, forces, gathering_forces(solid, self.s))
            angles = forces.angles()
        self._even_fields, self._even_ring_force = forces.fields[0, :, :1], forces.edge[0, :, :1, _RING_FORCE]
        self._fields, edge = (around[0] for around in forces.around(angles))
        """(cases, angles, FIELDS, stations)."""
        self._ring_force = edge[..., _RING_FORCE]
        self._gradient = solid.operator(GRADIENT)

    def compression(self, factors: Array) -> float:
        """The greatest principal membrane compression. In a thickening, it is scaled to the shell's own thickness."""
        model, fields = self.solid.model, self._fields
        along, hoop = (_least(factors, fields[:, :, k]) for k in (_N_PHI, _N_THETA))
        shear = np.abs(factors) @ np.abs(fields[:, :, _SHEAR]).max(axis=1)
        principal = np.hypot((along - hoop) / 2, shear) - (along + hoop) / 2
        return max(float((principal * model.thickness / model.thickness_at(self.s)).max()), 0.0)

    def deflection(self, factors: Array) -> float:
        """The greatest displacement normal to the shell."""
        normal = frame(self.solid.model, self.s)[1]
        outward = self._fields[:, :, _U_R] * normal[:, R] + self._fields[:, :, _U_Z] * normal[:, Z]
        return float(-min(_least(factors, outward).min(), _least(factors, -outward).min()))

    def stress(self, factors: Array) -> Array:
        """(cells, points, 3, 3) in r, z and θ: a stress that is the same all round and no safer than the real one.

        What varies around the dome adds, at each level, each case's worst membrane forces of any meridian. In-plane
        shear counts as that much compression both ways.
        """
        solid, model = self.solid, self.solid.model
        stress = np.zeros((*solid.areas.shape, 3, 3))
        rr, zz, hoop, rz, _, _ = np.moveaxis(self._uniform @ factors, -1, 0)
        stress[..., R, R], stress[..., Z, Z], stress[..., HOOP, HOOP] = rr, zz, hoop
        stress[..., R, Z] = stress[..., Z, R] = rz
        if self._fields.shape[1] == 1:
            return stress
        varying = np.sign(factors)[:, None, None, None] * (self._fields - self._even_fields)
        shell, in_ring, shear = solid.shell.cells, solid.mesh.in_ring, np.abs(varying[:, :, _SHEAR])
        forces = (_least(np.abs(factors), varying[:, :, k] - shear) for k in (_N_PHI, _N_THETA))
        along, hoop = (np.interp(solid.s[shell], self.s, force / model.thickness_at(self.s)) for force in forces)
        tangent = frame(model, solid.s[shell])[0]
        stress[shell, :, :2, :2] += along[..., None, None] * tangent[..., None] * tangent[..., None, :]
        stress[shell, :, HOOP, HOOP] += hoop
        if solid.ring:
            ring_force = _least(factors, self._ring_force - self._even_ring_force)
            stress[in_ring, :, HOOP, HOOP] += ring_force / solid.areas[in_ring].sum()
        return stress

    def load(self, factors: Array) -> "Loaded":
        """The solid with the geometric stiffness of one combination."""
        stress, solid = self.stress(factors), self.solid
        weight = np.zeros((*solid.areas.shape, 9, 9))
        for k in range(0, 9, 3):
            weight[..., k : k + 3, k : k + 3] = stress
        powers = [self.system.band.of_cells(power) for power in solid.form(self._gradient, weight)]
        return Loaded(self.system, powers, solid.model.E / max(float(np.abs(stress).max()), 1e-6))

    def mid_surface(self, mode: Array) -> Array:
        """(stations, 3): the mean of a mode on the two faces."""
        nodal = self.system.band.restore(mode).reshape(-1, 3)[self.solid.shell.grid]
        return nodal[:, [0, -1]].mean(axis=1)


class Loaded:
    """One combination on one mesh. At the factor `ceiling` the greatest stress equals the modulus."""

    def __init__(self, system: System, geometric: list[Array], ceiling: float) -> None:
        self._system, self._geometric, self.ceiling = system, geometric, ceiling

    def holds(self, n: int, factor: float) -> bool:
        return pencil.stable(self._system.stiffness(n), at_harmonic(self._geometric, n), factor) is not None

    def lowest(self, n: int, guess: float) -> tuple[float, Array] | None:
        return pencil.lowest(self._system.stiffness(n), at_harmonic(self._geometric, n), guess, self.ceiling)
