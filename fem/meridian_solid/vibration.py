"""The natural modes of the meridian solid, with its consistent mass.

Importing this module loads neither gmsh nor SfePy. Call its functions in a worker process.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.model import ShellModel
from domemodel.shell.vibration import ShellMode, mode_stations
from domemodel.units import GRAVITY

if TYPE_CHECKING:
    from fem.meridian_solid.forces import System


def natural_modes(model: ShellModel, weights: ShellCase, counts: Mapping[int, int], level: int = 1) -> list[ShellMode]:
    """So many of the lowest modes of each of these harmonics, the lowest first. Twisting about the axis is left out."""
    from fem.meridian_solid.forces import System
    from fem.meridian_solid.solid import Solid

    longest = 2 * float(model.decay_length((model.meridian.top + model.meridian.edge) / 2))
    system = System(Solid(model, level, axisymmetric=False, longest=longest))
    masses = {twists: _mass(system, weights, twists) for twists in {n > 0 for n in counts}}
    modes = [mode for n, count in counts.items() for mode in _modes(system, masses[n > 0], n, count)]
    return sorted(modes, key=lambda mode: mode.frequency)


def _mass(system: "System", weights: ShellCase, moves_around: bool) -> Array:
    """In band storage. What the shell carries is spread through its thickness."""
    from scipy import sparse

    from fem.meridian_solid.solid import HOOP, VALUE, R, Z
    from fem.meridian_solid.supports import section_means

    solid, model, moving = system.solid, system.solid.model, np.array([1.0, 1.0, moves_around])
    unit_weight, s = np.full(solid.areas.shape, model.unit_weight), solid.s[solid.shell.cells]
    unit_weight[solid.shell.cells] = weights.weight_at(model, s) / model.thickness_at(s)
    # The operator divides a value by r.
    density = (unit_weight / GRAVITY * solid.points[..., R] ** 2)[..., None, None] * np.diag(moving)
    cells = solid.form(solid.operator([[(1, component, VALUE, 0)] for component in (R, Z, HOOP)]), density)[0]
    rim = np.zeros((3, len(solid.rz), 3))
    rim[:, solid.shell.grid[0]] = section_means(solid.shell, model.meridian.top)[:3] * moving[:, None, None]
    rows = sparse.csr_array(rim.reshape(3, -1))
    on_rim = weights.opening_edge * model.meridian.opening_radius / GRAVITY
    return system.band.add(system.band.of_cells(cells), on_rim * (rows.T @ rows))


def _modes(system: "System", mass: Array, n: int, count: int) -> list[ShellMode]:
    from scipy.linalg import cholesky_banded, lapack
    from scipy.linalg.blas import dsbmv
    from scipy.sparse.linalg import LinearOperator, eigsh

    root, size = cholesky_banded(system.stiffness(n), lower=True), mass.shape[1]

    def divided(vectors: Array, transposed: str) -> Array:
        return lapack.dtbtrs(root, vectors.reshape(size, -1), uplo="L", trans=transposed)[0]

    def flexibility(vector: Array) -> Array:
        return divided(dsbmv(len(mass) - 1, 1.0, mass, divided(vector, "T")[:, 0], lower=1), "N")

    start = np.random.default_rng(0).standard_normal(size)
    inverses, vectors = eigsh(LinearOperator((size, size), flexibility), count, v0=start, tol=1e-8)
    solid, modes = system.solid, []
    for inverse, vector in zip(inverses, divided(vectors, "T").T, strict=True):
        nodal, shape = system.band.restore(vector).reshape(-1, 3), []
        for strip in filter(None, (solid.shell, solid.wall)):
            along, moved = solid.space.nodes[strip.grid[:, 0], 0], nodal[strip.grid[:, [0, -1]]].mean(axis=1)
            shape.append([np.interp(mode_stations(strip.model), along, moved[:, component]) for component in (0, 1)])
        modes.append(ShellMode.scaled(solid.model, 1 / (2 * np.pi * np.sqrt(inverse)), n, *np.hstack(shape)))
    return modes
