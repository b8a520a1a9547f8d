"""The meridian section as a solid of revolution: stiffness, loads and stresses of each Fourier harmonic.

A node's unknowns are the amplitudes of u_r and u_z (cos nθ) and of u_θ (sin nθ). Strains and stresses are listed as
rr, zz, θθ, rz (cos nθ) and rθ, zθ (sin nθ). Every integral is for one radian of the hoop.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from domemodel.arrays import Array
from domemodel.shell import cracks
from domemodel.shell.case import ShellCase
from domemodel.shell.model import ShellModel
from fem.meridian_solid.forms import ORDER, Pattern, Space
from meshes.meridian import RIM, RING, SHELL, WALL, bend, mesh_meridian

R, Z, HOOP = 0, 1, 2
VALUE, BY_R, BY_Z = 0, 1, 2
Operator = Sequence[Sequence[tuple[int, int, int, int]]]
"""For each row, its terms: (sign, component, derivative, power of n). A term in the value is divided by r."""

STRAIN: Operator = (
    [(1, R, BY_R, 0)],
    [(1, Z, BY_Z, 0)],
    [(1, R, VALUE, 0), (1, HOOP, VALUE, 1)],
    [(1, R, BY_Z, 0), (1, Z, BY_R, 0)],
    [(1, HOOP, BY_R, 0), (-1, HOOP, VALUE, 0), (-1, R, VALUE, 1)],
    [(1, HOOP, BY_Z, 0), (-1, Z, VALUE, 1)],
)


def elasticity(modulus: float, poisson: float, hoop_stiffness: float = 1.0) -> Array:
    """Hooke's law for the six strains. A `hoop_stiffness` below 1 softens the hoop alone, as radial cracks do."""
    compliance = np.diag([1 + poisson] * 3 + [2 * (1 + poisson)] * 3)
    compliance[:3, :3] -= poisson
    compliance[2, 2] /= hoop_stiffness
    return modulus * np.linalg.inv(compliance)


def at_harmonic(powers: Sequence[Array], n: int) -> Array:
    """A polynomial in n, from its coefficients. The result is a new array."""
    total = powers[-1 if n else 0].copy(order="K")
    for power in powers[-2::-1] if n else ():
        total *= n
        total += power
    return total


@dataclass(frozen=True)
class Strip:
    """The shell, or a wall, within the solid."""

    model: ShellModel
    cuts: Array
    cells: Array
    """Whether each of the solid's cells belongs to it."""
    grid: Array
    """Its nodes: rows down the meridian, each from the inner face to the outer."""
    depths: Array
    """Of a row's nodes along the outward normal, over the thickness."""

    @classmethod
    def of(cls, model: ShellModel, cuts: Array, cells: Array, space: Space) -> "Strip":
        nodes, (x, y) = np.unique(space.cells[cells]), space.nodes.T
        rows = nodes[np.argsort(x[nodes])].reshape(ORDER * (len(cuts) - 1) + 1, -1)
        grid = np.take_along_axis(rows, np.argsort(y[rows]), axis=1)
        return cls(model, cuts, cells, grid, y[grid[-1]] / model.edge_thickness)


class Solid:
    """Isoparametric cells: SfePy integrates on the straightened mesh, and the bending enters as coefficients."""

    def __init__(self, model: ShellModel, level: int, axisymmetric: bool, longest: float = np.inf) -> None:
        self.model, self.ring = model, model.acting_ring
        self.mesh = mesh = mesh_meridian(model, level, longest)
        self.space = space = Space(mesh.points, mesh.quads)
        self.components = 2 if axisymmetric else 3
        self.pattern = Pattern(space.cells, self.components)
        self.shell, self.wall = Strip.of(model, mesh.cuts, mesh.parts == SHELL, space), None
        self.rz = bend(model, space.nodes, ~np.isin(np.arange(len(space.nodes)), self.shell.grid))
        if (wall := model.wall_model()) and mesh.wall_cuts is not None:
            self.wall = Strip.of(wall, mesh.wall_cuts, mesh.parts == WALL, space)
            self.rz[self.nodes_of(WALL)] = bend(wall, space.nodes[self.nodes_of(WALL)], np.array(False))
        self.rim_centre = np.array([model.meridian.opening_radius, model.meridian.z(model.meridian.top)])
        self.rz[self.nodes_of(RIM)] = space.nodes[self.nodes_of(RIM)] + self.rim_centre
        mapped = space.at_points(self.rz)
        self.points, jacobian = mapped[:, :, 0], mapped[:, :, 1:]
        self.scale, self._inverse = np.linalg.det(jacobian), np.linalg.inv(jacobian)
        self.areas = self.scale * space.weights
        self.s = space.at_points(space.nodes)[:, :, 0, 0]
        softened = elasticity(model.E, model.poisson, self.ring.hoop_stiffness if self.ring else 1.0)
        self.elasticity = np.where(mesh.in_ring[:, None, None, None], softened, elasticity(model.E, model.poisson))
        self._strain = self.operator(STRAIN)
        self.stiffness = self.form(self._strain, self.elasticity)
        """The cells' stiffness matrices, as the coefficients of a polynomial in the harmonic n."""

    def nodes_of(self, part: int) -> Array:
        return np.unique(self.space.cells[self.mesh.parts == part])

    def operator(self, rows: Operator) -> Array:
        """(power of n, cells, points, rows, 3 × components), acting on values and derivatives in the mesh's plane."""
        result = np.zeros((2, *self.areas.shape, len(rows), 3, 3))
        for row, terms in enumerate(rows):
            for sign, component, derivative, power in terms:
                if derivative == VALUE:
                    result[power, :, :, row, component, 0] = sign / self.points[..., R]
                else:
                    result[power, :, :, row, component, 1:] = sign * self._inverse[:, :, derivative - 1]
        return result[..., : self.components, :].reshape(*result.shape[:4], -1)

    def form(self, operator: Array, weight: Array) -> list[Array]:
        """Cell matrices of ∫ (operator·v)ᵀ weight (operator·u) r dA, by power of n."""
        weight = weight * (self.scale * self.points[..., R])[..., None, None]
        constant, times_n = operator
        coefficients = [constant.swapaxes(2, 3) @ weight @ constant]
        if self.components == 3:
            mixed = constant.swapaxes(2, 3) @ weight @ times_n
            coefficients += [mixed + mixed.swapaxes(2, 3), times_n.swapaxes(2, 3) @ weight @ times_n]
        return [self.space.matrices(part) for part in coefficients]

    def cell_loads(self, cases: Sequence[ShellCase], n: int) -> Array:
        """(cells, unknowns of a cell, cases). A surface load is spread so that its resultant is at the mid-surface."""
        model, volumes = self.model, self.areas * self.points[..., R]
        loads = np.zeros((*self.areas.shape, self.components, 3, len(cases)))
        for strip, traction in ((self.shell, ShellCase.harmonic_traction), (self.wall, ShellCase.wall_traction)):
            for k, case in enumerate(cases if strip else ()):
                assert strip
                for component, load in enumerate(traction(case, strip.model, self.s[strip.cells], n)):
                    loads[strip.cells, :, component, VALUE, k] = load * self._spread(strip)
                if n == 1 and case.sway:
                    around = case.hoop_traction(strip.model, self.s[strip.cells], n, strip is self.wall)
                    loads[strip.cells, :, HOOP, VALUE, k] = around * self._spread(strip)
        if n == 1:
            beams = np.isin(self.mesh.parts, (RING, RIM))
            push = model.unit_weight * volumes[beams][..., None] * [c.sway.self_weight if c.sway else 0 for c in cases]
            loads[beams, :, R, VALUE], loads[beams, :, HOOP, VALUE] = push, -push
        if n == 0:
            beams, in_ring = np.isin(self.mesh.parts, (RING, RIM)), self.mesh.in_ring
            loads[beams, :, Z, VALUE] = -model.unit_weight * volumes[beams][..., None] * [c.self_weight for c in cases]
            if self.ring:
                squeeze = self.ring.prestress * self.areas[in_ring] / self.areas[in_ring].sum()
                loads[in_ring, :, R, VALUE] = -squeeze[..., None] * [case.prestress for case in cases]
        if n == 0 and any(case.strain or case.gradient for case in cases):
            restraint = self._strain[0].swapaxes(2, 3) @ self.elasticity @ self._free_strain(cases)
            loads += (restraint * volumes[..., None, None]).reshape(loads.shape)
        return self._to_nodes(loads)

    def crack_loads(self) -> Array:
        """As `cell_loads`, of a unit stress released at each node of `domemodel.shell.cracks`."""
        batch, in_ring = self.model.as_batch(), self.mesh.in_ring
        loads = np.zeros((*self.areas.shape, self.components, 3, cracks.node_count(batch)))
        parts = (self.shell, batch, cracks.dome_loads), (self.wall, batch.wall_model(), cracks.wall_loads)
        for strip, model, outward in parts:
            if strip and model:
                spread = self._spread(strip)[..., None]
                loads[strip.cells, :, R, VALUE] = spread * outward(model, self.s[strip.cells].reshape(1, -1)).reshape(
                    *spread.shape[:2], -1
                )
        if self.ring:
            stresses = cracks.fibre_stresses(self.ring, self.points[in_ring][..., Z] - self.model.ring_centre[1])
            loads[in_ring, :, R, VALUE, : cracks.FIBRES] = stresses * self.areas[in_ring][..., None]
        return self._to_nodes(loads)

    def _spread(self, strip: Strip) -> Array:
        """The area of mid-surface, for one radian, whose load each of the strip's quadrature points takes."""
        return (
            self.space.weights[strip.cells] * strip.model.meridian.r(self.s[strip.cells]) / strip.model.edge_thickness
        )

    def _to_nodes(self, loads: Array) -> Array:
        """From (cells, points, components, value and derivatives, loads)."""
        cells, nodes = self.space.cells.shape
        by_point = loads.swapaxes(2, 3).reshape(cells, -1, self.components * loads.shape[-1])
        return (self.space.basis.reshape(cells, -1, nodes).swapaxes(1, 2) @ by_point).reshape(
            cells, -1, loads.shape[-1]
        )

    def stresses(self, cases: Sequence[ShellCase], n: int, displacements: Array) -> Array:
        """(cells, points, 6, cases), from displacements (unknowns, cases)."""
        values = self.space.at_points(displacements.reshape(len(self.rz), -1))
        values = values.reshape(*self.areas.shape, 3, self.components, -1).swapaxes(2, 3)
        strain = at_harmonic(list(self._strain), n) @ values.reshape(*self.areas.shape, -1, len(cases))
        return self.elasticity @ (strain - self._free_strain(cases) * (n == 0))

    def _free_strain(self, cases: Sequence[ShellCase]) -> Array:
        in_shell, swells = self.mesh.parts == SHELL, np.isin(self.mesh.parts, (SHELL, RIM))
        depth = self.space.at_points(self.space.nodes)[:, :, 0, 1] / self.model.edge_thickness * in_shell[:, None]
        strain = swells[:, None, None] * np.array([case.strain for case in cases])
        strain = strain + depth[..., None] * [case.gradient for case in cases]
        return strain[:, :, None] * np.array([1, 1, 1, 0, 0, 0])[:, None]
