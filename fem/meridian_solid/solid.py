"""The meridian section as a solid of revolution: stiffness, loads and stresses of each Fourier harmonic.

A node's unknowns are the amplitudes of u_r and u_z (cos nθ) and of u_θ (sin nθ). Strains and stresses are listed as
rr, zz, θθ, rz (cos nθ) and rθ, zθ (sin nθ). Every integral is for one radian of the hoop.
"""

from collections.abc import Sequence

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.model import ShellModel
from fem.meridian_solid.forms import ORDER, Pattern, Space
from meshes.meridian import acting_ring, bend, mesh_meridian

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


class Solid:
    """Isoparametric cells: SfePy integrates on the straightened mesh, and the bending enters as coefficients."""

    def __init__(self, model: ShellModel, level: int, axisymmetric: bool, longest: float = np.inf) -> None:
        self.model, self.ring = model, acting_ring(model)
        self.mesh = mesh = mesh_meridian(model, level, longest)
        self.space = space = Space(mesh.points, mesh.quads)
        self.components = 2 if axisymmetric else 3
        self.pattern = Pattern(space.cells, self.components)
        self.grid = self._shell_grid()
        """The shell's nodes: rows down the meridian, each from the inner face to the outer."""
        self.rz = bend(model, space.nodes, ~np.isin(np.arange(len(space.nodes)), self.grid))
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

    def _shell_grid(self) -> Array:
        nodes, (x, y) = np.unique(self.space.cells[~self.mesh.in_ring]), self.space.nodes.T
        rows = nodes[np.argsort(x[nodes])].reshape(ORDER * (len(self.mesh.cuts) - 1) + 1, -1)
        return np.take_along_axis(rows, np.argsort(y[rows]), axis=1)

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
        model, in_ring = self.model, self.mesh.in_ring
        spread = self.space.weights * model.meridian.r(self.s) / model.thickness * ~in_ring[:, None]
        volumes = self.areas * self.points[..., R]
        loads = np.zeros((*self.areas.shape, self.components, 3, len(cases)))
        for k, case in enumerate(cases):
            for component, traction in enumerate(case.harmonic_traction(model, self.s, n)):
                loads[:, :, component, VALUE, k] = traction * spread
            if n == 0:
                loads[in_ring, :, Z, VALUE, k] = -case.self_weight * model.unit_weight * volumes[in_ring]
        if n == 0 and any(case.strain for case in cases):
            restraint = self._strain[0].swapaxes(2, 3) @ self.elasticity @ self._free_strain(cases)
            loads += (restraint * volumes[..., None, None]).reshape(loads.shape)
        cells, nodes = self.space.cells.shape
        by_point = loads.swapaxes(2, 3).reshape(cells, -1, self.components * len(cases))
        return (self.space.basis.reshape(cells, -1, nodes).swapaxes(1, 2) @ by_point).reshape(cells, -1, len(cases))

    def stresses(self, cases: Sequence[ShellCase], n: int, displacements: Array) -> Array:
        """(cells, points, 6, cases), from displacements (unknowns, cases)."""
        values = self.space.at_points(displacements.reshape(len(self.rz), -1))
        values = values.reshape(*self.areas.shape, 3, self.components, -1).swapaxes(2, 3)
        strain = at_harmonic(list(self._strain), n) @ values.reshape(*self.areas.shape, -1, len(cases))
        return self.elasticity @ (strain - self._free_strain(cases) * (n == 0))

    def _free_strain(self, cases: Sequence[ShellCase]) -> Array:
        swelling = np.outer([1, 1, 1, 0, 0, 0], [case.strain for case in cases])
        return ~self.mesh.in_ring[:, None, None, None] * swelling
