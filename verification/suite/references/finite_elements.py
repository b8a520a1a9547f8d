"""Cases for the finite elements alone: buckling, and the shell cells of the three-dimensional model."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from domemodel.arrays import Array
from domemodel.loads.wind_pressures import ZonedPressure
from domemodel.shell.case import ShellCase
from domemodel.shell.geometry import Ring
from domemodel.shell.model import ShellModel
from domemodel.shell.shapes import Cone
from fem.meridian_solid import buckling, meridian
from fem.whole_shell import shell3d
from meshes.surface import SurfaceMesh, mesh_surface
from verification.convergence import grid_convergence
from verification.suite.case import Case, Outcome, Plot, series, wire_drawing
from verification.suite.references.error_map import SOURCE as ITSELF
from verification.suite.references.shells import SOURCE
from verification.suite.rows import compared
from verification.suite.shells import Paths, cap, curve_stations, section_drawing

CELLS = (8, 16, 32)
"""Along each side of the quarter that is modelled."""
X, Y, Z, ABOUT_X, ABOUT_Y, ABOUT_Z = range(6)
_MIRROR_X, _MIRROR_Y = [X, ABOUT_Y, ABOUT_Z], [Y, ABOUT_X, ABOUT_Z]


def sphere_buckling() -> Outcome:
    rows, sweeps, models = [], [], []
    for radius, degrees in ((50, np.degrees(np.arcsin(0.6))), (15, 90)):
        models.append(model := ShellModel(cap(radius, degrees), 0.1, "fixed", 32e9, 0.2))
        found = buckling.buckle(model, [ShellCase("pressure", pressure=1e3)], [1.0])
        assert found
        classical = 2 * model.E * (model.thickness / radius) ** 2 / np.sqrt(3 * (1 - model.poisson**2)) / 1e3
        label, error = f"R/t = {radius / model.thickness:g}", grid_convergence(*found.by_mesh).index
        rows.append(
            compared(f"{label}, classical", "kPa", classical, fe=found.factor, tolerance=0.01, mesh_error=error)
        )
        if radius == 50:
            rows.append(compared(f"{label}, clamped", "kPa", 151.0, fe=found.factor, tolerance=0.003, mesh_error=error))
        harmonics, factors = np.array(found.by_harmonic).T
        sweeps.append(series(label, harmonics, factors / classical))
    plot = Plot(title="By harmonic", x_label="Waves around", y_label="Load over classical load", series=sweeps)
    return Outcome(rows, [section_drawing(*models), plot])


def _moved(mesh: SurfaceMesh, material: tuple[float, float, float], held: Array, loads: Array) -> Array:
    from fem.whole_shell.facets import cell_stiffness, displacements

    return displacements(mesh.quads, cell_stiffness(mesh.points, mesh.quads, *material), held, loads)


def _roof(cells: int) -> tuple[SurfaceMesh, float]:
    def place(angle: Array, along: Array) -> Array:
        return np.stack([25 * np.sin(angle), along, 25 * np.cos(angle)], axis=-1)

    mesh = mesh_surface(place, np.radians(np.linspace(0, 40, cells + 1)), 25, cells)
    held, loads = np.zeros((len(mesh.points), 6), bool), np.zeros((len(mesh.points), 6))
    for nodes, motions in ((mesh.grid[:, 0], _MIRROR_X), (mesh.grid[0], _MIRROR_Y), (mesh.grid[-1], [X, Z])):
        held[nodes[:, None], motions] = True
    loads[:, Z] = -90 * np.bincount(mesh.quads.ravel()) * (25 * np.radians(40) * 25) / cells**2 / 4
    return mesh, -_moved(mesh, (0.25, 4.32e8, 0.0), held, loads)[mesh.grid[0, -1], Z]


def _hemisphere(cells: int) -> tuple[SurfaceMesh, float]:
    def place(phi: Array, theta: Array) -> Array:
        return 10 * np.stack([np.sin(phi) * np.cos(theta), np.sin(phi) * np.sin(theta), np.cos(phi)], axis=-1)

    mesh = mesh_surface(place, np.radians(np.linspace(18, 90, cells + 1)), np.pi / 2, cells)
    held, loads = np.zeros((len(mesh.points), 6), bool), np.zeros((len(mesh.points), 6))
    for nodes, motions in ((mesh.grid[0], _MIRROR_Y), (mesh.grid[-1], _MIRROR_X), (mesh.grid[:1, 0], [Z])):
        held[nodes[:, None], motions] = True
    loads[mesh.grid[0, -1], X], loads[mesh.grid[-1, -1], Y] = 1, -1
    return mesh, _moved(mesh, (0.04, 6.825e7, 0.3), held, loads)[mesh.grid[0, -1], X]


def _benchmark(solve: Callable[[int], tuple[SurfaceMesh, float]], quantity: str, reference: float) -> Outcome:
    meshes, values = zip(*map(solve, CELLS), strict=True)
    row = compared(quantity, "", reference, fe=values[-1], tolerance=0.02, mesh_error=grid_convergence(*values).index)
    lines = [series("FE", CELLS, values, "points"), series("reference", CELLS, [reference] * len(CELLS), "dashed")]
    figure = wire_drawing(meshes[0].points, meshes[0].quads[:, [0, 1, 2, 3, 0]], "The coarsest mesh")
    return Outcome([row], [figure, Plot(title="Convergence", x_label="Cells a side", y_label=quantity, series=lines)])


def scordelis_lo() -> Outcome:
    return _benchmark(_roof, "Sag of the free edge's middle", 0.302)


def pinched_hemisphere() -> Outcome:
    return _benchmark(_hemisphere, "Movement under the load", 0.094)


def two_models() -> Outcome:
    sphere = ShellModel(cap(17.43, 35, 1.75), 0.1, "ring", 34e9, 0.2, 25e3, Ring(0.4, 0.6))
    models = {
        "Sphere on a ring": sphere,
        "Clamped hemisphere": replace(sphere, meridian=cap(15, 90), support="fixed"),
        "Cone on a ring": replace(sphere, meridian=Cone(10, 4, 1.0), thickness=0.15, ring=Ring(0.5, 0.5, "centred")),
    }
    cases = [
        ShellCase("weight", self_weight=1),
        ShellCase("harmonic wind", wind_harmonic=1e3),
        ShellCase("zoned wind", fields=(ZonedPressure(600, -1000, -400),)),
    ]
    rows, plots = [], [section_drawing(*models.values())]
    for title, model in models.items():
        s = curve_stations(model)
        whole = [shell3d.solve(model, cases, s, level, 8).forces for level in shell3d.LEVELS]
        paths = Paths(model, s, meridian.solve(model, cases, s, meridian.LEVELS[-1], 8).forces, whole, "meridian solid")
        for index, case in enumerate(cases):
            rows += [paths.agreement(case.name, name, index, table=title) for name in ("N_phi", "N_theta")]
            least_moment = max(paths.peak(name, index, 0.0) for name in ("N_phi", "N_theta")) * model.thickness / 10
            rows.append(paths.agreement(case.name, "M_phi", index, table=title, least_peak=least_moment))
            rows += [paths.agreement(case.name, "N_phi_theta", index, np.pi / 2, title)] if index else []
        plots += [paths.plot("N_theta", 2, "zoned wind"), paths.plot("M_phi", 0, "weight")] if model is sphere else []
    return Outcome(rows, plots)


CASES = (
    Case(
        "sphere-buckling",
        SOURCE,
        "Buckling of a sphere",
        "Two clamped spheres, 100 mm thick with E 32 GPa and ν 0.2, carry a uniform pressure. The classical load of a "
        "whole sphere is 2·E·(t/R)²/√(3·(1 − ν²)). The load of the clamped cap is that of a separate solid model.",
        "1% of the classical load, which has neither an edge nor shear strain, and 0.3% of that of the same cap.",
        sphere_buckling,
        seconds=3,
    ),
    Case(
        "scordelis-lo",
        SOURCE,
        "The Scordelis-Lo roof",
        "A cylindrical roof of radius 25 and length 50, 0.25 thick, reaches 40° to each side and rests on diaphragms "
        "at its ends. E is 4.32e8, ν is 0 and the load is 90 on the surface. A quarter is meshed with fe-3d's cells.",
        "2%: published solutions lie between 0.300 and 0.309, by their shell theory.",
        scordelis_lo,
    ),
    Case(
        "pinched-hemisphere",
        SOURCE,
        "The pinched hemisphere",
        "A hemisphere of radius 10, 0.04 thick, has a hole of 18°. E is 6.825e7 and ν is 0.3. On a quarter, one unit "
        "load pulls the equator out and one pushes it in. It bends without stretching, which shows up cells that lock.",
        "2%: the reference has two digits.",
        pinched_hemisphere,
    ),
    Case(
        "two-models",
        ITSELF,
        "The meridian solid against the three-dimensional shell",
        "Three domes carry their weight, the wind p·sin φ·cos θ and a wind in three zones. The two finite-element "
        "models share neither element nor theory. Here the column Fast holds the meridian solid, and FE holds fe-3d.",
        "2% of the peak membrane force and 5% of the peak moment, where the two differ most. As in run, a moment's "
        "peak counts as at least N·t/10. The joint with the ring is flexible in the solid and rigid in fe-3d.",
        two_models,
        seconds=4,
    ),
)
