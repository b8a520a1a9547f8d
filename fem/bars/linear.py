"""What the linear analyses of pinned and of rigid lattices share: SfePy's mesh, the supports and the eigenvalue."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import eigh
from scipy.sparse.linalg import LinearOperator, eigsh

from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.truss.frame import Restraints
from fem.bars.freedoms import free_motions, joint_axes
from fem.tangent import Factorisation, factorise_sparse
from meshes.truss import LineMesh

_LEAST_PIVOT = 1e-14
"""A pivot below this fraction of its diagonal term marks a mechanism, which SfePy would solve without a word."""


class LineSpace:
    """A SfePy field on a mesh of lines, and the motions of its points that the supports allow."""

    def __init__(self, mesh: LineMesh, restraints: Restraints, per_point: int) -> None:
        from sfepy.base.base import output
        from sfepy.discrete import FieldVariable
        from sfepy.discrete.fem import FEDomain, Field, Mesh

        output.set_output(quiet=True)
        cells = mesh.cells.reshape(-1, 2).astype(np.int32)
        groups, points = np.zeros(len(cells), np.int32), np.ascontiguousarray(mesh.points)
        domain = FEDomain("lattice", Mesh.from_data("lattice", points, None, [cells], [groups], ["1_2"]))
        self.region = domain.create_region("members", "all")
        field = Field.from_args("motion", np.float64, per_point, self.region, approx_order=1)
        self.unknown = FieldVariable("u", "unknown", field)
        self.test = FieldVariable("v", "test", field, primary_var_name="u")
        self.given = FieldVariable("w", "parameter", field, primary_var_name="(set-to-None)")
        within = len(points) - len(restraints.held)
        free = np.pad(~restraints.held[:, :per_point], ((0, within), (0, 0)), constant_values=True)
        axes = np.concatenate([joint_axes(restraints, per_point), np.tile(np.eye(per_point), (within, 1, 1))])
        self.motions = free_motions(axes, np.where(free, np.cumsum(free).reshape(free.shape) - 1, -1))
        """From the unknowns to all the freedoms, point by point."""
        self._matrix_graph: Any = None

    def term(self, name: str, materials: dict[str, Array], **variables: Any) -> Any:
        """A term whose materials have one matrix for each cell."""
        from sfepy.discrete import Integral, Material
        from sfepy.terms import Term

        def at_points(ts: Any, coors: Array, mode: str | None = None, **_: Any) -> dict[str, Array] | None:
            return materials if mode == "qp" else None

        arguments = ", ".join([*(f"m.{material}" for material in materials), *variables])
        material = Material("m", function=at_points)
        term = Term.new(f"{name}({arguments})", Integral("i", order=0), self.region, m=material, **variables)
        term.setup()
        return term

    def matrix(self, name: str, **materials: Array) -> sparse.csr_array:
        """A term as SfePy assembles it over all the freedoms, held ones included."""
        from sfepy.discrete import Equation, Equations

        equations = Equations([Equation("balance", self.term(name, materials, v=self.test, u=self.unknown))])
        equations.time_update(None)
        equations.time_update_materials(None)
        equations.variables.init_state()
        if self._matrix_graph is None:
            self._matrix_graph = equations.create_matrix_graph(verbose=False)
        return sparse.csr_array(equations.evaluate(mode="weak", dw_mode="matrix", asm_obj=self._matrix_graph.copy()))

    def on_unknowns(self, matrix: sparse.csr_array) -> sparse.csr_array:
        return (self.motions.T @ matrix @ self.motions).tocsr()

    def on_supports(self, forces: Array) -> Array:
        """The part of these forces on all the freedoms that the supports take."""
        return forces - self.motions @ (self.motions.T @ forces)


def factorise(stiffness: sparse.csr_array) -> Factorisation:
    try:
        if (factorisation := factorise_sparse(stiffness, _LEAST_PIVOT)).positive:
            return factorisation
    except ArithmeticError:
        pass
    raise InputError(
        "structure is a mechanism: the finite-element stiffness has a zero pivot. Add diagonals or supports."
    )


def buckling_factor(
    stiffness: sparse.csr_array, factorisation: Factorisation, geometric: sparse.csr_array, strain: float
) -> float | None:
    """The least λ at which K + λ·G is singular, or None if the members' greatest `strain` reaches 1 before that."""
    if strain < 1e-14:
        return None
    softening = stiffness - geometric / strain
    if stiffness.shape[0] <= 200:
        largest = eigh(softening.toarray(), stiffness.toarray(), eigvals_only=True)[-1]
    else:
        inverse = LinearOperator(softening.shape, factorisation.solve, dtype=float)
        start = np.random.default_rng(1).standard_normal(stiffness.shape[0])
        largest = eigsh(softening, 1, stiffness, Minv=inverse, which="LA", v0=start, ncv=50, tol=1e-7)[0][0]
    return float(1 / ((largest - 1) * strain)) if largest > 2 else None
