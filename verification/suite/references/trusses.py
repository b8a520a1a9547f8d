"""Trusses with answers that do not come from the theses."""

from typing import Any

import numpy as np

from closedform.truss.buckling import linear_buckling
from closedform.truss.nonlinear import LoadedTruss
from closedform.truss.paths import follow
from domemodel.truss.catalogues import us_pipes
from domemodel.truss.profiles import tube
from domemodel.units import INCH, LBF, POUND
from fem.bars import paths as element_paths
from fem.bars import truss as elements
from fem.bars.trials import Trial
from optimizer.truss.search.optimum import sized
from optimizer.truss.setup import Setup
from verification.suite.case import Case, Outcome, Plot, series
from verification.suite.references.shells import SOURCE
from verification.suite.rows import Row, compared
from verification.suite.trusses import Checked, setup_of, truss_drawing
from verification.truss.published import published

CLASSICAL = {
    "bar10": ("10 bars", 5060.85), "bar25": ("25 bars", 545.16), "bar25_discrete": ("25 bars, discrete areas", 484.85),
    "bar120": ("120 bars", 33249.4),
}  # fmt: skip
"""The usual optimum, in lb."""


def classical() -> Outcome:
    rows, drawings = list[Row](), []
    for name, (title, weight) in CLASSICAL.items():
        setup = setup_of(published(name).tree)
        design = Checked.of(setup, sized(setup).assessment.sections)
        rows.append(compared("Least weight", "lb", weight, fast=design.fast.mass / POUND, tolerance=1e-4, table=title))
        rows += [design.feasible("Highest utilisation", title), design.agreement(title)]
        drawings += [] if name.endswith("discrete") else [truss_drawing(setup.truss, title)]
    return Outcome(rows, drawings)


def _pushed_down(structure: dict[str, Any], modulus: float, load: float) -> Setup:
    """Joint 1 carries the load, in N."""
    return setup_of(
        {
            "structure": {"type": "truss"} | structure,
            "material": {"E": modulus / 1e6},
            "loads": [{"case": "load", "type": "joint", "forces": [[1, 0, 0, -load / 1e3]]}],
            "design": {"code": "stress", "tension_limit": 100},
        }
    )


def _snap(setup: Setup, load: float, title: str) -> tuple[float, float, Plot]:
    """The limit load by each path, and the load path through it, in the unit of `load`."""
    model = setup.loading.model(setup.problem.fixed_sections(setup.truss.group_count))
    truss = LoadedTruss(setup.assembly, model)
    path = follow(truss, beyond=25)
    sag = -1e3 * np.array([truss.displacements(state)[0, 2] for state in path.states])
    line = series("", sag, load * np.array(path.factors))
    (by_elements,) = element_paths.follow(model, [Trial(0, np.inf)])
    return (
        load * path.factor,
        load * by_elements.factor,
        Plot(title=title, x_label="Sag, mm", y_label="Load over EA", series=[line]),
    )


def two_bars() -> Outcome:
    rows, plots, rigidity = list[Row](), [], 200e9 * 1e-4
    for degrees in (5, 15, 30):
        sin, cos, table = np.sin(np.radians(degrees)), np.cos(np.radians(degrees)), f"Slope {degrees}°"
        structure = {"nodes": [[0, 0, sin], [-cos, 0, 0], [cos, 0, 0]], "members": [[1, 2], [1, 3]], "areas": 1e-4}
        setup = _pushed_down(structure | {"supports": [[1, "y"], [2, "xyz"], [3, "xyz"]]}, 200e9, 1e3)
        (limit, fe_limit, plot), design = _snap(setup, 1e3 / rigidity, table), Checked.of(setup)
        sections = design.fast.sections
        fast = linear_buckling(
            LoadedTruss(setup.assembly, setup.structure(sections)), design.fast.forces.axial[0]
        ).factors[0]
        fe = elements.solve(setup.loading.model(sections), np.ones((1, 1)))[1][0] or np.nan
        rows += [
            compared(
                "Limit load over EA",
                "",
                2 * (1 - cos ** (2 / 3)) ** 1.5,
                fast=limit,
                fe=fe_limit,
                tolerance=1e-3,
                table=table,
            ),
            compared(
                "Linear buckling load over EA",
                "",
                2 * sin**3 / cos**2,
                fast=fast * 1e3 / rigidity,
                fe=fe * 1e3 / rigidity,
                tolerance=1e-6,
                table=table,
            ),
        ]
        plots.append(plot)
    return Outcome(rows, [truss_drawing(setup.truss), *plots[:2]])


def star_dome() -> Outcome:
    def ring(radius: float, height: float, turn: float) -> list[list[float]]:
        return [[radius * np.cos(a), radius * np.sin(a), height] for a in np.radians(60 * np.arange(6) + turn)]

    nodes = INCH * np.array([[0, 0, 3.2346], *ring(9.8425, 2.4472, 0), *ring(19.685, 0, 30)])
    members = [[2 + k, other] for k in range(6) for other in (1, 2 + (k + 1) % 6, 8 + k, 8 + (k - 1) % 6)]
    structure = {"nodes": nodes.tolist(), "members": members, "supports": [[k, "xyz"] for k in range(8, 14)]}
    setup = _pushed_down(structure | {"areas": "0.0155 in2"}, 30e6 * LBF / INCH**2, 220.46 * LBF)
    design, (limit, fe_limit, plot) = Checked.of(setup), _snap(setup, 220.46 / (30e6 * 0.0155), "Load path")
    fast, fe = (-path.forces.displacements[0, 0, 2] / INCH for path in (design.fast, design.fe))
    rows = [
        compared("Linear deflection of the apex", "in", 0.20641184, fast=fast, fe=fe, tolerance=1e-4),
        compared("Limit load over EA", "", 3.1565e-4, fast=limit, fe=fe_limit, tolerance=1e-3),
        design.agreement(),
    ]
    return Outcome(rows, [truss_drawing(setup.truss), plot])


def geodesic() -> Outcome:
    structure = {"type": "lattice", "pattern": "geodesic", "span": 10, "frequency": 3, "grouping": "length"}
    truss = setup_of({"structure": structure, "loads": [{"case": "dead", "type": "self-weight"}]}).truss
    radius, rows = truss.surface.width / 2, []
    counts = np.bincount(truss.groups)
    chords = truss.group_lengths / counts / radius
    for name, group, chord, count in zip(
        "ABC", chords.argsort(), (0.34862, 0.40355, 0.41241), (30, 55, 80), strict=True
    ):
        rows.append(compared(f"Strut {name} over the radius", "", chord, fast=chords[group], scale=1, tolerance=5e-6))
        rows.append(compared(f"Struts {name}", "", count, fast=counts[group], tolerance=0))
    uneven = np.ptp(truss.nodes[truss.supports, 2]) / radius
    rows.append(compared("Unevenness of the base over the radius", "", 0.016, fast=uneven, scale=1, tolerance=5e-4))
    return Outcome(rows, [truss_drawing(truss)])


def pipes() -> Outcome:
    rows, points = [], []
    for pipe in us_pipes():
        assert pipe.diameter and pipe.wall
        listed, by_formula = np.array([pipe.properties, tube(pipe.diameter, pipe.wall)]) / [INCH**2, INCH]
        names = ("area", "in²"), ("radius of gyration", "in")
        for (name, unit), theirs, ours in zip(names, listed, by_formula, strict=True):
            rows.append(compared(f"{pipe.name}, {name}", unit, theirs, fast=ours, tolerance=0.005))
        points.append(listed)
    areas, radii = np.transpose(points)
    line = series("", areas, radii, "points")
    return Outcome(
        rows, [Plot(title="The catalogue", x_label="Area, in²", y_label="Radius of gyration, in", series=[line])]
    )


CASES = (
    Case(
        "classical-sizing",
        "Classical sizing problems",
        "The 10-bar, 25-bar and 120-bar trusses",
        "Each has its usual definition, with limits on stress and displacement, and is sized by the default search "
        "from seed 0. The definitions and weights are those commonly quoted, and were not checked against a paper.",
        "0.01% of the weight, with no utilisation above 1 by either path.",
        classical,
        seconds=2,
    ),
    Case(
        "two-bar-truss",
        SOURCE,
        "Snap-through of two bars",
        "Two equal bars slope at α, and their apex is pushed down. With engineering strain the limit load is "
        "2·EA·(1 − cos^(2/3) α)^(3/2). The linear buckling load is 2·EA·sin³α/cos²α.",
        "0.1% on the limit load, which each path gives from its stable side. The linear load is exact.",
        two_bars,
    ),
    Case(
        "star-dome",
        SOURCE,
        "The 24-bar star dome",
        "The apex is 3.2346 in high. Six joints lie at a radius of 9.8425 in and a height of 2.4472 in, and six pins "
        "at 19.685 in, turned by 30°. E is 30,000 ksi, A is 0.0155 in², and the apex carries 220.46 lbf. The "
        "deflection is that of Levy and Spillers, taken second-hand. The limit load is recomputed, by engineering "
        "strain.",
        "0.01% on the deflection, for the four digits of the crown's rise, and 0.1% on the limit load.",
        star_dome,
    ),
    Case(
        "geodesic-3v",
        SOURCE,
        "The struts of a 3V geodesic dome",
        "Five eighths of an icosahedron, each edge cut in three, are projected on the sphere.",
        "Half of the last printed digit.",
        geodesic,
        seconds=0.1,
    ),
    Case(
        "pipe-catalogue",
        SOURCE,
        "The 37 American pipes",
        "The listed areas and radii of gyration, with nominal walls, against those of each pipe's diameter and wall. "
        "Today's AISC tables use design walls, and list areas about 7% smaller.",
        "0.5%, for two or three printed digits.",
        pipes,
        seconds=0.1,
    ),
)
