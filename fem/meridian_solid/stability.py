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


class Stressed:
    """One mesh, with the stresses of each case."""

    def __init__(self, model: ShellModel, cases: Sequence[ShellCase], level: int, highest_harmonic: int) -> None:
        meridian = model.meridian
        longest = float(model.decay_length((meridian.top + meridian.edge) / 2))
        self.solid = solid = Solid(model, level, axisymmetric=False, longest=longest)
        self.system = system = System(solid)
        self.s = solid.space.nodes[solid.shell.grid[:, 0], 0]
        self._harmonics = harmonics_of(cases, highest_harmonic)
        solved = [system.solve(cases, n) for n in self._harmonics]
        self._uniform = solid.stresses(cases, 0, solved[0].displacements)
        self._fields = np.stack([strip_fields(solid, solid.shell, harmonic, self.s) for harmonic in solved], axis=1)
        self._edge = np.stack([edge_results(solid, harmonic) for harmonic in solved], axis=1)
        self._angles = np.arange(72 if min(self._harmonics) < 0 else 37 if len(self._harmonics) > 1 else 1) * np.pi / 36
        if model.columns:
            even = ShellForces(self.s[None], self._harmonics, self._fields[None], self._edge[None])
            forces = on_columns(model, even, gathering_forces(solid, self.s))
            self._harmonics, self._fields, self._edge = forces.harmonics, forces.fields[0], forces.edge[0]
            self._angles = forces.angles()
        self._gradient = solid.operator(GRADIENT)

    def around(self, factors: Array) -> tuple[Array, Array]:
        """A combination's fields (angles, FIELDS, stations) and edge results (angles, EDGE)."""
        fields, edge = (np.tensordot(factors, by_case, 1)[None, None] for by_case in (self._fields, self._edge))
        fields, edge = ShellForces(self.s[None], self._harmonics, fields, edge).around(self._angles)
        return fields[0, 0], edge[0, 0]

    def compression(self, factors: Array) -> float:
        """The greatest principal membrane compression. In a thickening, it is scaled to the shell's own thickness."""
        model = self.solid.model
        fields = self.around(factors)[0] * model.thickness / model.thickness_at(self.s)
        along, hoop, shear = fields[:, _N_PHI], fields[:, _N_THETA], fields[:, _SHEAR]
        return max(float((np.hypot((along - hoop) / 2, shear) - (along + hoop) / 2).max()), 0.0)

    def deflection(self, factors: Array) -> float:
        """The greatest displacement normal to the shell."""
        fields, normal = self.around(factors)[0], frame(self.solid.model, self.s)[1]
        return float(np.abs(fields[:, _U_R] * normal[:, R] + fields[:, _U_Z] * normal[:, Z]).max())

    def stress(self, factors: Array) -> Array:
        """(cells, points, 3, 3) in r, z and θ: a stress that is the same all round and no safer than the real one.

        What varies around the dome adds, at each level, the worst membrane forces of any meridian. In-plane shear
        counts as that much compression both ways.
        """
        solid, model = self.solid, self.solid.model
        stress = np.zeros((*solid.areas.shape, 3, 3))
        rr, zz, hoop, rz, _, _ = np.moveaxis(self._uniform @ factors, -1, 0)
        stress[..., R, R], stress[..., Z, Z], stress[..., HOOP, HOOP] = rr, zz, hoop
        stress[..., R, Z] = stress[..., Z, R] = rz
        if len(self._harmonics) == 1:
            return stress
        fields, edge = self.around(factors)
        fields, edge = fields - np.tensordot(factors, self._fields[:, 0], 1), edge - factors @ self._edge[:, 0]
        shell, in_ring = solid.shell.cells, solid.mesh.in_ring
        along, hoop = (
            np.interp(
                solid.s[shell],
                self.s,
                (fields[:, k] - np.abs(fields[:, _SHEAR])).min(axis=0) / model.thickness_at(self.s),
            )
            for k in (_N_PHI, _N_THETA)
        )
        tangent = frame(model, solid.s[shell])[0]
        stress[shell, :, :2, :2] += along[..., None, None] * tangent[..., None] * tangent[..., None, :]
        stress[shell, :, HOOP, HOOP] += hoop
        if solid.ring:
            stress[in_ring, :, HOOP, HOOP] += edge[:, EDGE.index("ring_force")].min() / solid.areas[in_ring].sum()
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
