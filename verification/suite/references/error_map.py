"""Each closed form's error against finite elements, over edge angle, slenderness, opening and support."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import NamedTuple, cast

import numpy as np

from closedform.shell import validity
from closedform.shell.solver import METHODS
from closedform.shell.solver import solve as solve_fast
from domemodel.shell.case import ShellCase
from domemodel.shell.geometry import Joint, Ring
from domemodel.shell.model import ShellModel, Support
from domemodel.shell.shapes import Cone
from fem.meridian_solid.meridian import LEVELS
from fem.meridian_solid.meridian import solve as solve_fe
from verification.convergence import grid_convergence
from verification.suite.case import Case, Grid, Outcome, Plot, series
from verification.suite.rows import Row, compared
from verification.suite.shells import SYMBOLS, cap, curve_stations, section_drawing, unit_of

SOURCE = "Cupola against itself"
BASE_RADIUS, UNIT_WEIGHT = 10.0, 25e3
ANGLES = {"sphere": (10, 20, 35, 60, 90), "cone": (15, 30, 55)}
SLENDERNESS = (30, 100, 300, 1000)
OPENINGS = (0.0, 0.2)
"""Over the base radius."""
SUPPORTS = tuple(validity.REGIONS["bessel"])


class Point(NamedTuple):
    shape: str
    support: str
    opening: float
    degrees: float
    slenderness: float
    ring: tuple[float, float] = (3, 5)
    """Width and depth, in thicknesses."""

    @property
    def model(self) -> ShellModel:
        angle, hole = np.radians(self.degrees), self.opening * BASE_RADIUS
        radius, cone = BASE_RADIUS / np.sin(angle), self.shape == "cone"
        meridian = Cone(BASE_RADIUS, BASE_RADIUS * np.tan(angle), hole) if cone else cap(radius, self.degrees, hole)
        thickness, (*joint, support) = radius / self.slenderness, self.support.split()
        ring = Ring(self.ring[0] * thickness, self.ring[1] * thickness, cast(Joint, joint[0])) if joint else None
        return ShellModel(meridian, thickness, cast(Support, support), 32e9, 0.2, UNIT_WEIGHT, ring)


@dataclass(frozen=True)
class Miss:
    """Where one method is furthest from FE on one shell."""

    name: str
    case: int
    fast: float
    fe: float
    peak: float

    @property
    def error(self) -> float:
        return abs(self.fast - self.fe) / self.peak


def _cases(model: ShellModel) -> list[ShellCase]:
    cover = UNIT_WEIGHT * model.thickness * model.meridian.opening_radius / 2
    return [
        ShellCase("weight", self_weight=1),
        ShellCase("snow", projected=1e3),
        ShellCase("weight and cover", self_weight=1, opening_edge=cover),
    ]


def misses(model: ShellModel, level: int = LEVELS[1]) -> dict[str, Miss]:
    """By method. A peak counts as at least a tenth of the greater membrane force N, and a moment's as N·t/10."""
    cases, s = _cases(model), curve_stations(model)
    solid = solve_fe(model, cases, s, level).forces

    def each(method: str) -> Iterator[Miss]:
        closed = solve_fast(model, cases, s, method)
        for case in range(len(cases)):
            found = {name: solid.at(name, case) for name in ("N_phi", "N_theta", "M_phi")}
            tenth = np.abs([found["N_phi"], found["N_theta"]]).max() / 10
            for name, fe in found.items():
                fast, floor = closed.at(name, case), tenth * (model.thickness if name == "M_phi" else 1)
                worst = np.abs(fast - fe).argmax()
                yield Miss(name, case, fast[worst], fe[worst], max(np.abs(fe).max(), floor))

    return {method: max(each(method), key=lambda miss: miss.error) for method in METHODS}


def _row(method: str, point: Point, count: int) -> Row:
    """The worst point of the map, solved again on the finest mesh."""
    model = point.model
    miss = misses(model, LEVELS[-1])[method]
    unit, factor = unit_of(miss.name)
    case, s = _cases(model)[miss.case], curve_stations(model)
    meshes = [solve_fe(model, [case], s, level).forces.at(miss.name) for level in LEVELS]
    place = f"{point.degrees:g}°, R/t {point.slenderness:g}, {'open' if point.opening else 'closed'}"
    return compared(
        f"{method}, {point.support}, worst of {count}: {SYMBOLS[miss.name]} at {place}",
        unit,
        None,
        fast=miss.fast * factor,
        fe=miss.fe * factor,
        scale=miss.peak * factor,
        tolerance=validity.GOOD,
        mesh_error=grid_convergence(*meshes, floor=miss.peak).index,
        table="Within each good region",
    )


def _grid(method: str, points: Sequence[Point], found: dict[Point, dict[str, Miss]]) -> Grid:
    def cell(point: Point) -> str:
        error = f"{100 * found[point][method].error:.1f}"
        return f"({error})" if validity.excesses(point.model, method) else error

    lines = [points[start : start + len(SLENDERNESS)] for start in range(0, len(points), len(SLENDERNESS))]
    return Grid(
        caption=f"Error of {method}, in % of the peak. In brackets outside its good region",
        header=["Support", "Opening over span", "Edge angle, °", *(f"R/t {ratio}" for ratio in SLENDERNESS)],
        rows=[[line[0].support, f"{line[0].opening:g}", f"{line[0].degrees:g}", *map(cell, line)] for line in lines],
    )


def error_map(shape: str) -> Outcome:
    points = [Point(shape, *each) for each in product(SUPPORTS, OPENINGS, ANGLES[shape], SLENDERNESS)]
    found, rows = {point: misses(point.model) for point in points}, []
    for method, support in product(METHODS, SUPPORTS):
        good = {p: found[p][method] for p in points if p.support == support and not validity.excesses(p.model, method)}
        if good:
            rows.append(_row(method, max(good, key=lambda point: good[point].error), len(good)))

    def plot(method: str, support: str) -> Plot:
        errors = [100 * found[p][method].error for p in points if p.support == support and not p.opening]
        by_ratio = zip(SLENDERNESS, np.reshape(errors, (-1, len(SLENDERNESS))).T, strict=True)
        lines = [series(f"R/t {ratio}", ANGLES[shape], values) for ratio, values in by_ratio]
        title = f"{method}, support: {support}"
        return Plot(title=title, x_label="Edge angle, °", y_label="Error, %", series=lines, logarithmic=True)

    figure = section_drawing(*(Point(shape, "flush ring", OPENINGS[-1], angle, 100).model for angle in ANGLES[shape]))
    plots = [plot(*pair) for pair in product(("bessel", "geckeler"), ("fixed", "flush ring"))]
    grids = [_grid(method, points, found) for method in METHODS]
    return Outcome(rows, [figure, *plots, plot("membrane", "membrane")], grids)


CASES = tuple(
    Case(
        f"error-map-{shape}s",
        SOURCE,
        f"Where the closed forms hold: {shape}s",
        f"{shape.title()}s of 20 m span, with ν 0.2, carry their weight, snow, and the weight of a cover on the rim. R "
        "is the hoop radius of curvature at the edge, and a ring is 3t wide and 5t deep. The error is the greatest in "
        "Nφ, Nθ and Mφ at any station, over that quantity's peak by FE. A peak counts as at least a tenth of the "
        "greater membrane force N, and a moment's as N·t/10.",
        "5% within a method's good region. Outside it, analyse and run give a warning.",
        partial(error_map, shape),
        seconds=2 * len(ANGLES[shape]),
    )
    for shape in ANGLES
)
