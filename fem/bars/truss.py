"""A truss by SfePy's truss term on a gmsh mesh: its forces, and its linear buckling factors. Run it in a worker."""

import numpy as np
from scipy import sparse

from domemodel.arrays import Array
from domemodel.truss.frame import restraints_of
from domemodel.truss.model import Forces, Model
from fem.bars.linear import LineSpace, buckling_factor, factorise
from meshes.truss import line_mesh


class TrussElements:
    """The mesh of a pinned truss, with its stiffness assembled and factorised."""

    def __init__(self, model: Model) -> None:
        mesh = line_mesh(model.truss.nodes, model.truss.members)
        self.space, self._rigidity = LineSpace(mesh, restraints_of(model.truss), 3), model.rigidity
        cells = mesh.cells[:, 0]
        ends = np.tile([-1.0, 1.0], len(cells)), (np.arange(cells.size) // 2, cells.ravel())
        self._end_to_end = sparse.csr_array(ends)
        self._vectors = self._end_to_end @ mesh.points
        self._lengths = np.linalg.norm(self._vectors, axis=1)
        self.stiffness = self.space.on_unknowns(self._bars(self._rigidity))
        self.factorisation = factorise(self.stiffness)

    def _bars(self, rigidity: Array) -> sparse.csr_array:
        return self.space.matrix("dw_lin_truss", EA=rigidity.reshape(-1, 1, 1))

    def _on_joints(self, axial: Array) -> Array:
        return (self._end_to_end.T @ ((axial / self._lengths)[:, None] * self._vectors)).ravel()

    def solve(self, loads: Array, strain: float) -> tuple[Array, Array, Array]:
        """Axial forces, displacements and reactions. A second pass takes up the rounding."""
        space, motions = self.space, self.space.motions
        force = space.term("ev_lin_truss_force", {"EA": self._rigidity.reshape(-1, 1, 1)}, w=space.given)
        axial, moved = -strain * self._rigidity, np.zeros(loads.size)
        for _ in range(2):
            step = motions @ self.factorisation.solve(motions.T @ (loads.ravel() - self._on_joints(axial)))
            space.given.set_data(step)
            axial, moved = axial + force.evaluate(mode="el_avg").ravel(), moved + step
        reactions = space.on_supports(self._on_joints(axial) - loads.ravel())
        return axial, moved.reshape(-1, 3), reactions.reshape(-1, 3)

    def buckling_factor(self, axial: Array) -> float | None:
        """A force N stiffens a bar by N/L in every direction but its own, which the truss term takes out again."""
        strings = self._end_to_end.T @ sparse.diags_array(axial / self._lengths) @ self._end_to_end
        geometric = self.space.on_unknowns(sparse.kron(strings, sparse.eye_array(3), "csr") - self._bars(axial))
        return buckling_factor(self.stiffness, self.factorisation, geometric, np.abs(axial / self._rigidity).max())


def solve(model: Model, combinations: Array | None = None) -> tuple[Forces, list[float | None]]:
    """The forces of each loading, and the linear buckling factor under each row of factors on the loadings."""
    elements = TrussElements(model)
    by_loading = [elements.solve(loads, strain) for loads, strain in zip(model.loads, model.strains, strict=True)]
    axial, moved, reactions = map(np.array, zip(*by_loading, strict=True))
    factors = [elements.buckling_factor(row @ axial) for row in ([] if combinations is None else combinations)]
    return Forces(axial, moved, reactions[:, model.truss.supports]), factors
