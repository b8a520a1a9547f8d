"""A concrete shell under one load case. A result holds one meridian, so the fast solver gives the rest."""

from dataclasses import dataclass, field

import numpy as np

from closedform.shell.solver import solve
from cupola.reports.display import Display
from cupola.results.shell import ShellResult
from cupola.service.page.scene import Chart, Scene, arrows, movement_text, rounded, shading
from designcodes.actions.shell_cases import shell_cases
from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.forces import EDGE, FIELDS
from domemodel.shell.model import ShellModel
from domemodel.shell.outline import CORNERS, rim_centre
from domemodel.shell.problem import ShellProblem
from domemodel.shell.results import CaseForces, WallForces
from optimizer.shell.checks.assess import Assessor

MERIDIANS, PARALLELS, WALL_BANDS = 48, 28, 16
THETA = np.linspace(0, 2 * np.pi, MERIDIANS, endpoint=False)
_QUANTITIES = {
    "N_theta": ("Hoop force", "kN/m", 1e-3),
    "N_phi": ("Meridional force", "kN/m", 1e-3),
    "N_phi_theta": ("Membrane shear", "kN/m", 1e-3),
    "M_phi": ("Meridional moment", "kNm/m", 1e-3),
    "Q": ("Transverse shear", "kN/m", 1e-3),
    "u_z": ("Vertical displacement", "mm", 1e3),
}
"""The title of each, its unit, and the factor from SI to that."""
_CHARTS = ("N_phi", "N_theta", "M_phi")
_WALL_CHARTS = {"Q": "Wall: shear", "N_theta": "Wall: hoop force", "M_phi": "Wall: vertical moment"}


def _cartesian(radial: Array, up: Array, around: Array | float = 0.0) -> Array:
    """From (meridians, ...) arrays to (points, 3), meridian by meridian."""
    cos, sin = np.cos(THETA)[:, None], np.sin(THETA)[:, None]
    parts = np.broadcast_arrays(radial * cos - around * sin, radial * sin + around * cos, up)
    return np.stack(parts, axis=-1).reshape(-1, 3)


@dataclass
class _Surfaces:
    """Surfaces of revolution, gathered one by one."""

    display: Display
    points: list[Array] = field(default_factory=list)
    movements: list[Array] = field(default_factory=list)
    cells: list[Array] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    values: list[Array] = field(default_factory=list)

    def add(self, name: str, r: Array, z: Array, fields: Array, is_shaded: bool = True) -> Array:
        """`fields` is (meridians, FIELDS, stations). Returns the (meridians, stations) numbers of the points."""
        numbers = sum(map(len, self.points)) + np.arange(MERIDIANS * len(r)).reshape(MERIDIANS, -1)
        following = np.roll(numbers, -1, axis=0)
        self.points.append(_cartesian(r[None], z[None]))
        self.movements.append(_cartesian(*(fields[:, FIELDS.index(key)] for key in ("u_r", "u_z", "u_theta"))))
        corners = [numbers[:, :-1], numbers[:, 1:], following[:, 1:], following[:, :-1]]
        self.cells.append(np.stack(corners, axis=-1).reshape(-1, 4))
        bands = [
            f"{name}, r = {self.display.quantity(radius, 'm', 3)}, z = {self.display.quantity(height, 'm', 3)}"
            for radius, height in zip((r[1:] + r[:-1]) / 2, (z[1:] + z[:-1]) / 2, strict=True)
        ]
        self.labels += [f"{band}, θ = {angle:.0f}°" for angle in np.degrees(THETA + THETA[1] / 2) for band in bands]
        if is_shaded:
            between = (fields + np.roll(fields, -1, axis=0)) / 2
            self.values.append(((between[..., 1:] + between[..., :-1]) / 2).transpose(1, 0, 2).reshape(len(FIELDS), -1))
        return numbers

    def add_beam(self, name: str, outline: Array, fields: Array) -> Array:
        """A ring with these (r, z) corners. It is drawn plain, and moves with the station whose fields are given."""
        r, z = np.vstack([outline, outline[:1]]).astype(float).T
        return self.add(name, r, z, np.repeat(fields, len(r), axis=2), is_shaded=False)


def _wall_tractions(case: ShellCase, wall: ShellModel, levels: Array) -> Array:
    harmonics = np.arange(max(2, len(case.wall_pressures)))
    terms = np.array([np.broadcast_arrays(*case.wall_traction(wall, levels, n)) for n in harmonics.tolist()])
    return _cartesian(*np.einsum("nkl,nm->kml", terms, np.cos(np.outer(harmonics, THETA))))


def shell_scene(problem: ShellProblem, result: ShellResult, name: str, display: Display) -> Scene:
    model, cases = Assessor.of(problem).model_of(result.design), shell_cases(problem, result.design.rise)
    meridian, case = model.meridian, next((case for case in cases if case.name == name), cases[0])
    narrowing = np.sin(np.linspace(0, 1.4, PARALLELS + 1)) / np.sin(1.4)  # Towards the edge, where the shell bends.
    s = meridian.top + (meridian.edge - meridian.top) * narrowing
    forces = solve(model, [case], s, problem.design.method, problem.design.harmonics)
    fields, edge = (part[0, 0] for part in forces.around(THETA))
    surfaces = _Surfaces(display)
    dome = feet = surfaces.add("Shell", meridian.r(s), meridian.z(s), fields)
    loaded = [dome[::3, 3:-2:4].ravel()]
    tractions = [_cartesian(*case.traction(model, s[None], THETA[:, None]))[loaded[0]]]
    if (wall := model.wall_model()) and forces.wall:
        stations, on_wall = forces.wall.s[0], forces.wall.around(THETA)[0][0, 0]
        evenly = np.linspace(0, stations[-1], WALL_BANDS + 1)
        chosen = np.unique(np.searchsorted(stations, evenly).clip(max=len(stations) - 1))
        levels = stations[chosen]
        feet = surfaces.add("Wall", wall.meridian.r(levels), wall.meridian.z(levels), on_wall[..., chosen])
        loaded.append(feet[::3, ::-4].ravel())
        tractions.append(_wall_tractions(case, wall, levels)[loaded[1] - feet[0, 0]])
    if model.ring:
        corners = surfaces.add_beam("Ring", model.ring.outline(meridian, float(model.edge_thickness)), fields[..., -1:])
        feet = feet if wall else corners[:, 1:2]
    if rim := model.rim:
        surfaces.add_beam("Curb", rim_centre(model) + CORNERS * (rim.width, rim.depth), fields[..., :1])
    values, movements = np.hstack(surfaces.values), np.vstack(surfaces.movements)
    reactions = _cartesian(*(edge[:, EDGE.index(f"reaction_{axis}"), None] for axis in ("r", "z", "theta"))) / 1e3
    return Scene(
        cases=[case.name for case in cases],
        case=case.name,
        points=np.round(np.vstack(surfaces.points), 3).tolist(),
        cells=np.vstack(surfaces.cells).tolist(),
        labels=surfaces.labels,
        shadings=[
            shading(title, factor * values[FIELDS.index(key)], unit, display)
            for key, (title, unit, factor) in _QUANTITIES.items()
        ],
        movements=rounded(movements),
        largest_movement=movement_text(movements, display),
        loads=arrows(np.concatenate(loaded), np.vstack(tractions) / 1e3, "kPa", display),
        reactions=arrows(feet[::2, -1], reactions[::2], "kN/m", display),
        charts=_charts(result.forces[case.name], display) if case.name in result.forces else [],
    )


def _charts(forces: CaseForces, display: Display) -> list[Chart]:
    def chart(part: CaseForces | WallForces, key: str, title: str, across: str, places: list[float]) -> Chart:
        unit = _QUANTITIES[key][1]
        return Chart(
            title=f"{title}, {display.unit(unit)}",
            across=f"{across} at θ = 0, {display.unit('m')}",
            x=rounded(display.convert(np.array(places), "m")),
            y=rounded(display.convert(np.array(getattr(part, key)), unit)),
        )

    charts = [chart(forces, key, _QUANTITIES[key][0], "plan radius", forces.r) for key in _CHARTS]
    if wall := forces.wall:
        charts += [chart(wall, key, title, "height", wall.z) for key, title in _WALL_CHARTS.items()]
    return charts
