"""Shells with answers that do not come from the theses."""

import numpy as np

from closedform.shell.solver import solve as solve_fast
from domemodel.shell.case import ShellCase
from domemodel.shell.geometry import Ring
from domemodel.shell.model import ShellModel
from domemodel.units import INCH, LBF
from verification.convergence import grid_convergence
from verification.suite.case import Case, Outcome, Plot, series
from verification.suite.rows import compared
from verification.suite.shells import Paths, cap, section_drawing

SOURCE = "Independent references"


def girkmann() -> Outcome:
    radius = 15 / np.sin(np.radians(40))
    model = ShellModel(cap(radius, 40), 0.06, "ring", 20.59e9, 0.0, ring=Ring(0.6, 0.5))
    degrees = np.linspace(37.5, 39, 151)
    paths = Paths.of(model, [ShellCase("dead", surface=32690 * 0.06)], radius * np.radians(degrees))
    fast, fe = (int(moments[: len(degrees)].argmax()) for moments in (paths.fast("M_phi"), paths.fe("M_phi")))
    edge_moment = paths.fast("M_phi")[-1]
    rows = [
        paths.against("Shear at the junction", "Q", -1, 0.94365, 0.01),
        paths.against("Moment at the junction, as a solid", "M_phi", -1, -0.0368, 0.01),
        paths.against("Peak moment, as a solid", "M_phi", fe, 0.2549, 0.01),
        compared("Peak moment, thin shell", "kNm/m", 0.2543, fast=paths.fast("M_phi")[fast], tolerance=0.01),
        compared("Angle of the peak moment", "°", 38.15, fast=degrees[fast], fe=degrees[fe], tolerance=0.001),
        compared(
            "Moment at the junction, Girkmann's own figure",
            "kNm/m",
            -0.1105,
            corrected=-0.0368,
            reason="Girkmann's own junction moment is three times the converged one. It is a small difference of "
            "large terms, so an approximate theory can miss it by far.",
            fast=edge_moment,
            fe=paths.fe("M_phi")[-1],
            tolerance=0.01,
        ),
    ]
    return Outcome(rows, [section_drawing(model), paths.plot("N_theta"), paths.plot("M_phi")])


def clamped_dome() -> Outcome:
    model = ShellModel(cap(50, np.degrees(np.arcsin(0.6))), 0.1, "fixed", 32e9, 0.2)
    paths = Paths.of(model, [ShellCase("dead", surface=3090)], 50 * np.radians([0, 10, 20, 30]))
    places = {"10°": 1, "20°": 2, "30°": 3, "the edge": -1}
    references = {"N_phi": (-77.84, -79.65, -82.84, -84.69), "N_theta": (-74.31, -65.53, -51.97, -16.94)}
    rows = [
        paths.against(f"{symbol} at {place}", name, station, value, 0.003)
        for symbol, (name, values) in zip(("Nφ", "Nθ"), references.items(), strict=True)
        for (place, station), value in zip(places.items(), values, strict=True)
    ]
    rows.append(paths.against("Deflection of the crown", "u_z", 0, -1.4585, 0.003))
    return Outcome(rows, [section_drawing(model), paths.plot("N_theta"), paths.plot("M_phi")])


def clamped_under_pressure() -> Outcome:
    model = ShellModel(cap(90 * INCH, 35), 3 * INCH, "fixed", 20e9, 1 / 6)
    cases = [ShellCase("pressure", pressure=LBF / INCH**2)]
    paths, unit = Paths.of(model, cases), "lb·in/in"
    fast, fe = (moments[-1] * 1e3 / LBF for moments in (paths.fast("M_phi"), paths.fe("M_phi")))
    geckeler = solve_fast(model, cases, paths.s, "geckeler").at("M_phi")[-1] / LBF
    error = paths.mesh_error("M_phi", station=-1)
    rows = [
        compared("Edge moment, thin-shell theory", unit, -37.55, fast=fast, tolerance=0.01),
        compared("Edge moment, as a solid", unit, -36.2, fe=fe, tolerance=0.01, mesh_error=error),
        compared("Edge moment, by Geckeler", unit, -32.9, fast=geckeler, tolerance=0.005),
    ]
    return Outcome(rows, [section_drawing(model), paths.plot("N_theta"), paths.plot("M_phi")])


def convergence_index() -> Outcome:
    values = (0.96178, 0.96854, 0.97050)
    found = grid_convergence(*values)
    rows = [
        compared("Observed order", "", 1.786, fe=found.order, tolerance=5e-4),
        compared("Grid Convergence Index", "%", 0.1031, fe=100 * found.index, tolerance=5e-4),
    ]
    line = series("", (4, 2, 1), values, "points")
    return Outcome(rows, [Plot(title="The three results", x_label="Cell size", y_label="Value", series=[line])])


CASES = (
    Case(
        "girkmann",
        SOURCE,
        "The Girkmann dome",
        "A spherical dome 60 mm thick, with an edge radius of 15 m at 40°, carries its weight of 32.69 kN/m³. E is "
        "20.59 GPa and ν is 0. A weightless ring, 0.60 m wide and 0.50 m deep, stands on a uniform pressure. The "
        "values are those of Pitkäranta, Babuška and Szabó (2012), taken second-hand and recomputed.",
        "1% of each value: with the joint's flexibility, thin-shell theory meets the solid's values too. "
        "The angle is given to 0.05°.",
        girkmann,
    ),
    Case(
        "clamped-dome",
        SOURCE,
        "A clamped dome under its weight",
        "A sphere of radius 50 m, with a base radius of 30 m and 100 mm thick, carries 3.09 kPa on its surface. E is "
        "32 GPa and ν is 0.2. The values are a converged shell solution, with which CalculiX 2.20 agrees.",
        "0.3% of each value: the shell is thin, so shell theory and the solid differ by less.",
        clamped_dome,
    ),
    Case(
        "clamped-pressure",
        SOURCE,
        "A thick clamped dome under pressure",
        "A sphere of radius 90 in, 3 in thick, is clamped at 35° and carries 1 psi. ν is 1/6. At R/t = 30 the three "
        "theories part, so each solver is held against the recomputed value of its own theory.",
        "1%: the Bessel solution is asymptotic, and a solid's moment moves by about that much with the way its face is "
        "clamped and loaded. Geckeler's formula gets 0.5%, for the rounding of its three digits.",
        clamped_under_pressure,
    ),
    Case(
        "convergence-index",
        SOURCE,
        "The Grid Convergence Index",
        "Three meshes, each twice as fine as the last, give 0.96178, 0.96854 and 0.97050. The safety factor is 1.25.",
        "The rounding of four digits.",
        convergence_index,
        seconds=0.1,
    ),
)
