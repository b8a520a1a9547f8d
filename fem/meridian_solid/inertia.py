"""The consistent mass of the meridian solid, its modes, and the loads with which an earthquake moves them."""

import numpy as np
from scipy import sparse
from scipy.linalg import cholesky_banded, lapack
from scipy.linalg.blas import dsbmv
from scipy.sparse.linalg import LinearOperator, eigsh

from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.shaking import GROUND_MOTIONS, HIGHEST_FREQUENCY
from domemodel.units import GRAVITY
from fem.meridian_solid.forces import Harmonic, System
from fem.meridian_solid.solid import HOOP, VALUE, R, Z
from fem.meridian_solid.supports import section_means


class Inertia:
    """What the shell carries is spread through its thickness. Harmonic 0 has no mass around the hoop, so no twist."""

    def __init__(self, system: System, weights: ShellCase, moves_around: bool) -> None:
        solid, model, moving = system.solid, system.solid.model, np.array([1.0, 1.0, moves_around])
        unit_weight, s = np.full(solid.areas.shape, model.unit_weight), solid.s[solid.shell.cells]
        unit_weight[solid.shell.cells] = weights.weight_at(model, s) / model.thickness_at(s)
        # The operator divides a value by r.
        density = (unit_weight / GRAVITY * solid.points[..., R] ** 2)[..., None, None] * np.diag(moving)
        self._cells = solid.form(solid.operator([[(1, component, VALUE, 0)] for component in (R, Z, HOOP)]), density)[0]
        rim = np.zeros((3, len(solid.rz), 3))
        rim[:, solid.shell.grid[0]] = section_means(solid.shell, model.meridian.top)[:3] * moving[:, None, None]
        rows = sparse.csr_array(rim.reshape(3, -1))
        self._rim = weights.opening_edge * model.meridian.opening_radius / GRAVITY * (rows.T @ rows)
        self.system, self._band = system, system.band.add(system.band.of_cells(self._cells), self._rim)

    def modes(self, n: int, count: int) -> tuple[Array, Array]:
        """The lowest frequencies, and their modes (unknowns, modes) with a generalised mass of 1 for a radian."""
        mass, root = self._band, cholesky_banded(self.system.stiffness(n), lower=True)
        size = mass.shape[1]

        def divided(vectors: Array, transposed: str) -> Array:
            return lapack.dtbtrs(root, vectors.reshape(size, -1), uplo="L", trans=transposed)[0]

        def flexibility(vector: Array) -> Array:
            return divided(dsbmv(len(mass) - 1, 1.0, mass, divided(vector, "T")[:, 0], lower=1), "N")

        start = np.random.default_rng(0).standard_normal(size)
        inverses, vectors = eigsh(LinearOperator((size, size), flexibility), count, v0=start, tol=1e-8)
        modes = self.system.band.restore(divided(vectors, "T") / np.sqrt(inverses))
        return 1 / (2 * np.pi * np.sqrt(inverses[::-1])), modes[:, ::-1]

    def shaken(self, n: int) -> tuple[Array, Harmonic]:
        """The frequencies, and the response at 1 g to each mode's inertia and to that of the mass left out."""
        frequencies, modes = self.modes(n, 12)
        while frequencies[-1] < HIGHEST_FREQUENCY:
            frequencies, modes = self.modes(n, 2 * len(frequencies))
        solid, is_kept = self.system.solid, frequencies < HIGHEST_FREQUENCY
        radial, around, upward = GROUND_MOTIONS[n]
        ground, modes = np.tile([radial, upward, around], len(solid.rz))[:, None], modes[:, is_kept]
        pushed = solid.pattern.vectors(self._cells @ ground[solid.pattern.unknowns]) + self._rim @ ground
        in_modes = modes * (pushed.T @ modes)
        accelerations = GRAVITY * np.hstack([in_modes, ground - in_modes.sum(axis=1, keepdims=True)])
        cases, on_cells = (
            [ShellCase("mode")] * accelerations.shape[1],
            self._cells @ accelerations[solid.pattern.unknowns],
        )
        return frequencies[is_kept], self.system.solve(cases, n, on_cells, self._rim @ accelerations)
