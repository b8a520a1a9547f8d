"""A truss by SfePy's truss term on a gmsh mesh: its forces, and its linear buckling factors. Run it in a worker."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import eigh
from scipy.sparse.linalg import LinearOperator, eigsh, splu

from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.truss.model import Forces, Model
from meshes.truss import line_mesh

_LEAST_PIVOT = 1e-14
"""A pivot below this fraction of its diagonal term marks a mechanism, which SfePy would solve without a word."""


class TrussElements:
    """The mesh of a pinned truss, with its stiffness assembled and factorised."""

    def __init__(self, model: Model) -> None:
        from sfepy.base.base import output
        from sfepy.discrete import FieldVariable
        from sfepy.discrete.fem import FEDomain, Field, Mesh

        output.set_output(quiet=True)
        self.mesh = mesh = line_mesh(model.truss)
        cells, groups = mesh.cells.astype(np.int32), np.zeros(len(mesh.cells), np.int32)
        domain = FEDomain(
            "truss", Mesh.from_data("truss", np.ascontiguousarray(mesh.points), None, [cells], [groups], ["1_2"])
        )
        self.region = domain.create_region("bars", "all")
        field = Field.from_args("displacement", np.float64, 3, self.region, approx_order=1)
        self.unknown = FieldVariable("u", "unknown", field)
        self.test = FieldVariable("v", "test", field, primary_var_name="u")
        self.given = FieldVariable("w", "parameter", field, primary_var_name="(set-to-None)")
        self.rigidity = model.rigidity[mesh.members]
        self.vectors = np.diff(mesh.points[cells], axis=1)[:, 0]
        self.lengths = np.linalg.norm(self.vectors, axis=1)
        # SfePy orders a cell's unknowns by direction, and within a direction by end.
        self.places = (3 * cells[:, None, :] + np.arange(3)[:, None]).reshape(-1, 6)
        self.free = np.flatnonzero(~model.truss.fixed[mesh.joints].ravel())
        self.stiffness = self._assemble(self._cell_matrices(self.rigidity))
        self.factor = _factorise(self.stiffness)

    def _term(self, name: str, values: Array, **variables: Any) -> Any:
        from sfepy.discrete import Integral, Material
        from sfepy.terms import Term

        def at_points(ts: Any, coors: Array, mode: str | None = None, **_: Any) -> dict[str, Array] | None:
            return {"EA": values.reshape(-1, 1, 1)} if mode == "qp" else None

        material = Material("m", function=at_points)
        term = Term.new(
            f"{name}(m.EA, {', '.join(variables)})", Integral("i", order=0), self.region, m=material, **variables
        )
        term.setup()
        return term

    def _cell_matrices(self, rigidity: Array) -> Array:
        return self._term("dw_lin_truss", rigidity, v=self.test, u=self.unknown).evaluate(mode="weak", diff_var="u")[0][
            :, 0
        ]

    def _assemble(self, matrices: Array) -> Any:
        rows, columns = np.repeat(self.places, 6, axis=1).ravel(), np.tile(self.places, 6).ravel()
        whole = sparse.csr_array((matrices.ravel(), (rows, columns)), shape=(self.mesh.points.size,) * 2)
        return whole[self.free][:, self.free].tocsc()

    def _on_joints(self, axial: Array) -> Array:
        pulls = (axial / self.lengths)[:, None, None] * self.vectors[:, :, None] * [-1, 1]
        return np.bincount(self.places.ravel(), pulls.ravel(), self.mesh.points.size)

    def solve(self, loads: Array, strain: float) -> tuple[Array, Array, Array]:
        """Axial forces, displacements and reactions in the mesh's order. A second pass takes up the rounding."""
        force = self._term("ev_lin_truss_force", self.rigidity, w=self.given)
        axial, moved, step = -strain * self.rigidity, np.zeros(loads.size), np.zeros(loads.size)
        for _ in range(2):
            step[self.free] = self.factor.solve((loads.ravel() - self._on_joints(axial))[self.free])
            self.given.set_data(step.copy())
            axial, moved = axial + force.evaluate(mode="el_avg").ravel(), moved + step
        reactions = self._on_joints(axial) - loads.ravel()
        reactions[self.free] = 0
        return axial, moved.reshape(-1, 3), reactions.reshape(-1, 3)

    def buckling_factor(self, axial: Array) -> float | None:
        """A force N stiffens a bar by N/L in every direction but its own, which the truss term takes out again."""
        strain = np.abs(axial / self.rigidity).max()
        if strain < 1e-14:
            return None
        everywhere = (axial / self.lengths)[:, None, None] * np.kron(np.eye(3), [[1, -1], [-1, 1]])
        softening = self._assemble(self._cell_matrices(axial) - everywhere) / strain + self.stiffness
        if len(self.free) <= 200:
            largest = eigh(softening.toarray(), self.stiffness.toarray(), eigvals_only=True)[-1]
        else:
            inverse = LinearOperator(softening.shape, self.factor.solve, dtype=float)
            start = np.random.default_rng(1).standard_normal(len(self.free))
            largest = eigsh(softening, 1, self.stiffness, Minv=inverse, which="LA", v0=start, ncv=50, tol=1e-7)[0][0]
        return float(1 / ((largest - 1) * strain)) if largest > 2 else None


def _factorise(stiffness: Any) -> Any:
    try:
        factor = splu(stiffness, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
        if (factor.U.diagonal()[factor.perm_c] > _LEAST_PIVOT * stiffness.diagonal()).all():
            return factor
    except RuntimeError:
        pass
    raise InputError(
        "structure is a mechanism: the finite-element stiffness has a zero pivot. Add diagonals or supports."
    )


def solve(model: Model, combinations: Array | None = None) -> tuple[Forces, list[float | None]]:
    """The forces of each loading, and the linear buckling factor under each row of factors on the loadings."""
    elements = TrussElements(model)
    mesh = elements.mesh
    by_loading = [
        elements.solve(loads[mesh.joints], strain) for loads, strain in zip(model.loads, model.strains, strict=True)
    ]
    axial, moved, reactions = map(np.array, zip(*by_loading, strict=True))
    factors = [elements.buckling_factor(row @ axial) for row in ([] if combinations is None else combinations)]
    points, cells = np.argsort(mesh.joints), np.argsort(mesh.members)
    return Forces(axial[:, cells], moved[:, points], reactions[:, points[model.truss.supports]]), factors
