"""Cell matrices of any bilinear form in scalar fields and their gradients, from four stock SfePy terms."""

import functools
import itertools
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu
from sfepy.base.base import output
from sfepy.discrete import FieldVariable, Integral, Material
from sfepy.discrete.common.region import Region
from sfepy.discrete.fem import FEDomain, Field, Mesh
from sfepy.terms import Term, terms

from domemodel.arrays import Array

ORDER = 3
"""Cubic cells do not lock in thin shells, and one of them holds the parabola of shear through the thickness."""
VALUE, GRADIENT = slice(0, 1), slice(1, 3)

# SfePy builds a grammar anew for each term and each domain, which takes longer than the rest of a solve.
terms.create_arg_parser = functools.cache(terms.create_arg_parser)


class _Domain(FEDomain):
    """A domain without SfePy's parser of region names, which is slow to build."""

    def reset_regions(self) -> None:
        self.regions: list[Any] = []

    def fix_element_orientation(self) -> None:
        """`Space` orients its cells. SfePy's test fails by rounding on the straight corner at a hemisphere's joint."""


def sfepy_region(points: Array, quads: Array) -> Any:
    """A SfePy region that covers a whole mesh of quadrilaterals."""
    output.set_output(quiet=True)
    groups = np.zeros(len(quads), np.int32)
    mesh = Mesh.from_data("mesh", np.ascontiguousarray(points), None, [quads.astype(np.int32)], [groups], ["2_4"])
    region = Region.from_cells(np.arange(len(quads), dtype=np.uint32), _Domain("domain", mesh))
    region.finalize()
    region.update_shape()
    return region


class Space:
    """A scalar Lagrange field on a plane mesh of quadrilaterals."""

    def __init__(self, points: Array, quads: Array) -> None:
        diagonals = points[quads[:, 2:]] - points[quads[:, :2]]
        region = sfepy_region(points, np.where(np.linalg.det(diagonals)[:, None] > 0, quads, quads[:, ::-1]))
        field = Field.from_args("scalar", np.float64, 1, region, approx_order=ORDER)
        integral = Integral("gauss", order=2 * ORDER + 1)
        self._state = FieldVariable("u", "unknown", field)
        self._test = FieldVariable("v", "test", field, primary_var_name="u")
        names = {"u": self._state, "v": self._test, "m": Material("m", c=0.0)}
        self._terms = {}
        for call in ("dw_dot(m.c, v, u)", "dw_s_dot_mgrad_s(m.c, v, u)", "dw_diffusion(m.c, v, u)"):
            term = self._terms[call.partition("(")[0]] = Term.new(call, integral, region, **names)
            term.setup()
        mapping, _ = field.get_mapping(region, integral, "cell")
        self.nodes: Array = field.get_coor()
        self.cells: Array = field.econn
        self.local: Array = field.poly_space.node_coors
        """A cell's nodes in the unit square."""
        self.weights: Array = mapping.det[..., 0, 0].copy()
        """(cells, points): the area that each quadrature point stands for."""
        values = np.broadcast_to(mapping.bf, (*self.weights.shape, *mapping.bf.shape[2:]))
        self.basis: Array = np.concatenate([values, mapping.bfg], axis=2)
        """(cells, points, 3, nodes of a cell): the value and the two derivatives."""

    def at_points(self, nodal: Array) -> Array:
        """(cells, points, 3, k): the value and derivatives of k nodal fields."""
        return self.basis @ nodal[self.cells][:, None]

    def matrices(self, coefficients: Array) -> Array:
        """Cell matrices of ∫ a·C·b, where a and b list the value and derivatives of each component in turn.

        C is symmetric. The result's rows and columns run over a cell's nodes, and within a node over the components.
        """
        count, (cells, nodes) = coefficients.shape[-1] // 3, self.cells.shape
        result = np.zeros((cells, nodes, count, nodes, count))
        for i, j in itertools.combinations_with_replacement(range(count), 2):
            part = coefficients[..., 3 * i : 3 * i + 3, 3 * j : 3 * j + 3]
            block = self._term("dw_dot", part[..., VALUE, VALUE])
            block += self._term("dw_diffusion", part[..., GRADIENT, GRADIENT])
            block += self._term("dw_s_dot_mgrad_s", part[..., VALUE, GRADIENT].swapaxes(2, 3))
            block += self._term("dw_s_dot_mgrad_s", part[..., GRADIENT, VALUE]).swapaxes(1, 2)
            result[:, :, i, :, j], result[:, :, j, :, i] = block, block.swapaxes(1, 2)
        return result.reshape(cells, nodes * count, nodes * count)

    def _term(self, name: str, material: Array) -> Array:
        cells, nodes = self.cells.shape
        out = np.zeros((cells, 1, nodes, nodes))
        if material.any():
            term = self._terms[name]
            arguments = term.get_fargs(np.ascontiguousarray(material), self._test, self._state, "weak", None, "u")
            term.call_function(out, arguments)
        return out[:, 0]


class Pattern:
    """Where the entries of cell matrices go in the global matrix."""

    def __init__(self, cells: Array, components: int) -> None:
        self.components, self.nodes = components, int(cells.max()) + 1
        self.unknowns = (cells[..., None] * components + np.arange(components)).reshape(len(cells), -1)

    def matrix(self, cell_matrices: Array) -> sparse.csr_array:
        rows, columns = np.broadcast_arrays(self.unknowns[:, :, None], self.unknowns[:, None])
        return sparse.csr_array((cell_matrices.ravel(), (rows.ravel(), columns.ravel())))

    def vectors(self, cell_vectors: Array) -> Array:
        """(cells, unknowns of a cell, k) summed to (unknowns, k)."""
        result = np.zeros((self.nodes * self.components, cell_vectors.shape[-1]))
        np.add.at(result, self.unknowns, cell_vectors)
        return result


def factorise(matrix: Any) -> Any:
    """Sparse LU with the pivots on the diagonal, which suits a symmetric matrix."""
    return splu(matrix.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
