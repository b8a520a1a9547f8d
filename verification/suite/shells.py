"""What the cases on shells share: both paths at the same stations, and their plots."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from closedform.shell.solver import solve as solve_fast
from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.forces import ShellForces
from domemodel.shell.model import ShellModel
from domemodel.shell.outline import outlines
from domemodel.shell.shapes import Sphere
from fem.meridian_solid.meridian import LEVELS
from fem.meridian_solid.meridian import solve as solve_fe
from verification.convergence import grid_convergence
from verification.suite.case import Plot, Series, series
from verification.suite.rows import Row, compared

CURVE = 81
"""Stations for plots and peaks. They come after the stations that a case asks for."""
MEMBRANE_AGREEMENT, MOMENT_AGREEMENT = 0.02, 0.05
"""Within these shares of a quantity's peak the two paths agree."""
SYMBOLS = {"N_phi": "Nφ", "N_theta": "Nθ", "N_phi_theta": "Nφθ", "M_phi": "Mφ", "M_theta": "Mθ"}


def cap(radius: float, degrees: float, opening_radius: float = 0.0) -> Sphere:
    angle = np.radians(degrees)
    return Sphere(radius * np.sin(angle), radius * (1 - np.cos(angle)), opening_radius)


def curve_stations(model: ShellModel) -> Array:
    top, edge = model.meridian.top, model.meridian.edge
    return top + (edge - top) * (1 - np.cos(np.linspace(0, np.pi, CURVE))) / 2


def unit_of(name: str) -> tuple[str, float]:
    """The unit in which a quantity is reported, and how many of them make the SI unit."""
    if name.startswith("u_"):
        return "mm", 1e3
    if name == "rotation":
        return "mrad", 1e3
    moment, whole = "moment" in name or name[0] == "M", name.startswith("ring")
    return ("kNm" if moment else "kN") + ("" if whole else "/m"), 1e-3


@dataclass(frozen=True)
class Paths:
    """One model by the closed form and on three meshes. Values are in the units of `unit_of`."""

    model: ShellModel
    s: Array
    closed: ShellForces
    meshes: Sequence[ShellForces]
    method: str

    @classmethod
    def of(cls, model: ShellModel, cases: Sequence[ShellCase], at: ArrayLike = (), method: str = "bessel") -> "Paths":
        """Station −1 is the edge."""
        s = np.append(at, curve_stations(model))
        meshes = [solve_fe(model, cases, s, level).forces for level in LEVELS]
        return cls(model, s, solve_fast(model, cases, s, method), meshes, method)

    def of_wall(self) -> "Paths":
        """Its stations run down from the ring."""
        model, closed = self.model.wall_model(), self.closed.wall
        assert model and closed
        return Paths(model, closed.s[0], closed, [mesh.wall for mesh in self.meshes if mesh.wall], self.method)

    def fast(self, name: str, case: int = 0, theta: float = 0.0) -> Array:
        return np.atleast_1d(self.closed.at(name, case, theta)) * unit_of(name)[1]

    def fe(self, name: str, case: int = 0, theta: float = 0.0) -> Array:
        return np.atleast_1d(self.meshes[-1].at(name, case, theta)) * unit_of(name)[1]

    def peak(self, name: str, case: int = 0, theta: float = 0.0) -> float:
        return float(np.abs(self.fe(name, case, theta)).max())

    def mesh_error(self, name: str, case: int = 0, theta: float = 0.0, station: int | None = None) -> float:
        """As a share of the peak, or of the value at one station."""
        values = [np.atleast_1d(mesh.at(name, case, theta)) for mesh in self.meshes]
        return grid_convergence(*(values if station is None else [value[station] for value in values])).index

    def against(
        self, label: str, name: str, station: int, published: float, tolerance: float, fe_tolerance: float | None = None
    ) -> Row:
        """Both paths against a reference for the first case, as a share of that reference."""
        return compared(
            label,
            unit_of(name)[0],
            published,
            fast=self.fast(name)[station],
            fe=self.fe(name)[station],
            tolerance=tolerance,
            fe_tolerance=fe_tolerance,
            mesh_error=self.mesh_error(name, station=station),
        )

    def agreement(
        self,
        label: str,
        name: str,
        case: int = 0,
        theta: float = 0.0,
        table: str = "",
        tolerance: float = 0.0,
        least_peak: float = 0.0,
    ) -> Row:
        """The closed form against FE where they differ most, as a share of the peak."""
        fast, fe = self.fast(name, case, theta), self.fe(name, case, theta)
        worst = int(np.abs(fast - fe).argmax())
        return compared(
            f"{label}: {SYMBOLS.get(name, name.replace('_', ' '))}",
            unit_of(name)[0],
            None,
            fast=fast[worst],
            fe=fe[worst],
            tolerance=tolerance or (MOMENT_AGREEMENT if "kNm" in unit_of(name)[0] else MEMBRANE_AGREEMENT),
            scale=max(self.peak(name, case, theta), least_peak),
            mesh_error=self.mesh_error(name, case, theta),
            table=table or f"{self.method} against FE, where they differ most",
        )

    def plot(self, name: str, case: int = 0, title: str = "", more: Sequence[Series] = (), theta: float = 0.0) -> Plot:
        shown = slice(-CURVE if self.model.meridian.is_closed or self.model.meridian.opening_radius else 0, None)
        s = self.s[shown]
        lines = [
            series("FE", s, self.fe(name, case, theta)[shown]),
            series(self.method, s, self.fast(name, case, theta)[shown], "dashed"),
        ]
        symbol = SYMBOLS.get(name, name)
        return Plot(
            title=f"{symbol}, {title}" if title else symbol,
            x_label="Along the meridian from the apex, m",
            y_label=unit_of(name)[0],
            series=[*lines, *more],
        )


def section_drawing(*models: ShellModel, title: str = "Section") -> Plot:
    lines = []
    for model in models:
        shapes = [np.vstack([outline, outline[:1]]).T for outline in outlines(model, 40)]
        lines += [series("", sign * r, z, "outline") for r, z in shapes for sign in (1, -1)]
    supports = ", ".join(dict.fromkeys(model.support for model in models))
    return Plot(title=f"{title} (support: {supports})", x_label="m", y_label="m", series=lines, to_scale=True)
