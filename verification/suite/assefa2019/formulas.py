"""Assefa (2019): the thesis's formulas, evaluated as printed."""

from collections.abc import Iterator

import numpy as np

from closedform.shell.solver import solve as solve_fast
from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.model import ShellModel
from domemodel.shell.shapes import Sphere
from optimizer.shell.checks.assess import Assessor
from verification.suite.assefa2019.optima import (
    LIVE_LOAD,
    MODULUS,
    OPENING,
    RIM_LOAD,
    SOURCE,
    ULTIMATE,
    problem_of,
)
from verification.suite.case import Case, Outcome, series
from verification.suite.force_method import ByHand
from verification.suite.rows import Row, compared
from verification.suite.shells import MOMENT_AGREEMENT, SYMBOLS, Paths, cap, section_drawing, unit_of

WEIGHT, POISSON = 2500.0, 0.2
_SPURIOUS = "Table 2's hoop force from the rim's load has a spurious term, −R·p·cos φ₀, and Table 3 inherits it."
_ROTATION = "Table 3's rotation under the live load does not follow from its membrane forces by equation 19."
_LISTING = (
    "The program takes λ without its fourth root in two functions and drops the power 0.3 from Ecm. It also puts "
    "degrees in an exponent, and uses 24 kN/m³ and 1.3G where the text says 25 and 1.35."
)


def _printed(radius: float, top: float, phi: Array) -> dict[str, list[Array]]:
    """For the rim, dead and live loads. Displacement and rotation are multiplied by E·t."""
    sin, cos, sin0, cos0, nu = np.sin(phi), np.cos(phi), np.sin(top), np.cos(top), POISSON
    p, g, q, cot = RIM_LOAD, WEIGHT * radius, LIVE_LOAD * radius, cos / sin
    inner = (2 * cos0 * cot - 1 / sin) / sin - cot**2
    return {
        "N_phi": [-p * sin0 / sin**2, g * (cos - cos0) / sin**2, q / 2 * (sin0**2 / sin**2 - 1)],
        "N_theta": [
            p * (sin0 / sin**2 - radius * cos0),
            -g * (cos * (sin**2 + 1) - cos0) / sin**2,
            q * (sin**2 - 2 * cos**2 * sin**2 - sin0**2) / (2 * sin**2),
        ],
        "u_r": [
            radius * p / sin * (sin0 * (1 + nu) + radius * cos0 * sin**2),
            radius * g / sin * ((1 + nu) * (cos0 - cos) - cos * sin**2),
            radius * q / (2 * sin) * ((1 + nu) * (sin**2 - sin0**2) - 2 * cos**2 * sin**2),
        ],
        "rotation": [
            (1 + nu) * p * (cot / sin**2 * (radius * cos0 * sin**2 - 2 * sin0) + 2 * sin0 * cos / sin**3),
            g * (cot * (1 + nu) * (cos * (sin**2 + 2) - 2 * cos0) / sin**2 - sin + (1 + nu) * inner / sin),
            -q * (cot * (1 + nu) * sin**2 + (1 - nu) * sin0**2 * cot / sin**2 - 2 * sin * cos),
        ],
    }


def membrane_table() -> Outcome:
    radius, degrees = 15.5, np.array([20, 25, 30, 35])
    model = ShellModel(cap(radius, np.degrees(np.arcsin(10 / radius)), OPENING), 0.005, "membrane", MODULUS, POISSON)
    cases = [
        ShellCase("rim", opening_edge=RIM_LOAD),
        ShellCase("dead", surface=WEIGHT),
        ShellCase("live", projected=LIVE_LOAD),
    ]
    phi, top, stretch = np.radians(degrees), np.arcsin(OPENING / radius), model.E * model.thickness
    paths, printed, sin = Paths.of(model, cases, radius * phi, "membrane"), _printed(radius, top, phi), np.sin(phi)
    printed["rotation"] = [-values for values in printed["rotation"]]
    hoop = RIM_LOAD * np.sin(top) / sin**2
    corrected = {
        ("N_theta", 0): (hoop, _SPURIOUS),
        ("u_r", 0): (radius * sin * (1 + POISSON) * hoop, _SPURIOUS),
        ("rotation", 0): (0 * phi, _SPURIOUS),
        ("rotation", 2): ((3 + POISSON) * LIVE_LOAD * radius * sin * np.cos(phi), _ROTATION),
    }
    rows = []
    for name, formulas in printed.items():
        unit, factor = unit_of(name)
        factor /= 1 if name in SYMBOLS else stretch
        for case, values in enumerate(formulas):
            right, reason = corrected.get((name, case), (values, ""))
            scale = factor * float(np.abs(right).max() or RIM_LOAD * radius)
            rows += [
                compared(
                    f"{SYMBOLS.get(name, name)}, {cases[case].name} load, at {angle}°",
                    unit,
                    factor * values[k],
                    fast=paths.fast(name, case)[k],
                    fe=paths.fe(name, case)[k],
                    scale=scale,
                    tolerance=1e-6,
                    fe_tolerance=0.01,
                    corrected=factor * right[k] if reason else None,
                    reason=reason,
                    mesh_error=paths.mesh_error(name, case),
                    table="Table 2" if name in SYMBOLS else "Table 3",
                )
                for k, angle in enumerate(degrees)
            ]
    return Outcome(
        rows, [section_drawing(model), paths.plot("N_phi", 1, "dead load"), paths.plot("N_phi", 0, "rim load")]
    )


def edges() -> Outcome:
    meridian = cap(17.43, np.degrees(np.arcsin(10 / 17.43)), OPENING)
    model = ShellModel(meridian, 0.1, "fixed", MODULUS, POISSON, 25e3)
    paths = Paths.of(model, [ULTIMATE], [meridian.top])
    membrane = solve_fast(model, [ULTIMATE], paths.s, "membrane").at("N_theta") / 1e3
    rim = compared(
        "Hoop force at the rim",
        "kN/m",
        membrane[0],
        fast=paths.fast("N_theta")[0],
        fe=paths.fe("N_theta")[0],
        corrected=-196,
        tolerance=0.02,
        mesh_error=paths.mesh_error("N_theta"),
        reason="The opening's edge is ignored. A vertical load on a free rim bends it, and the hoop force there is "
        "ten times that of membrane theory.",
    )
    line = series("membrane", paths.s[1:], membrane[1:], "dashed")
    plots = [section_drawing(model), paths.plot("N_theta", more=[line]), paths.plot("M_phi")]
    return Outcome([rim, *_closed_dome(Sphere(meridian.base_radius, meridian.rise))], plots)


def _closed_dome(meridian: Sphere) -> Iterator[Row]:
    model = ShellModel(meridian, 0.1, "fixed", MODULUS, POISSON)
    paths = Paths.of(model, [ShellCase("dead", surface=WEIGHT)], method="geckeler")
    fourth = 3 * (1 - POISSON**2) * (meridian.radius / model.thickness) ** 2
    moment = ByHand(model, WEIGHT / 1e3).redundants()[1]
    yield compared(
        "Equation 39 at the edge of the closed dome",
        "kNm/m",
        -np.sqrt(fourth) * moment,
        corrected=moment,
        fast=paths.fast("M_phi")[-1],
        fe=paths.fe("M_phi")[-1],
        tolerance=1e-6,
        fe_tolerance=MOMENT_AGREEMENT,
        mesh_error=paths.mesh_error("M_phi"),
        reason="Equation 39's moment term is wrong: at the edge it gives −λ² times the edge moment.",
    )
    decay = float(meridian.radius / model.decay_length(meridian.edge))
    yield compared("λ", "", fourth, fast=decay, corrected=fourth**0.25, reason=_LISTING, tolerance=1e-6)
    modulus = Assessor.of(problem_of(10, rise=meridian.rise, thickness=0.1)).rules.Ec / 1e9
    yield compared(
        "Ecm of C35/45", "GPa", 22 * 4.3, fast=modulus, corrected=22 * 4.3**0.3, reason=_LISTING, tolerance=1e-6
    )


CASES = (
    Case(
        "assefa-membrane",
        SOURCE,
        "The membrane formulas",
        "The formulas of Tables 2 and 3 are evaluated as printed, for a sphere of radius 15.5 m on a base of 10 m. It "
        "carries 3.64 kN/m on the rim of a 1.75 m opening, 2.5 kPa on the surface and 0.4 kPa on the plan. The shell "
        "is made 5 mm thin, so that the bending at its rim has died away by 20°. The thesis counts rotation the other "
        "way, so its sign is turned.",
        "The fast path must give the same numbers. FE gets 1% of the greatest, for the bending that is left.",
        membrane_table,
    ),
    Case(
        "assefa-edges",
        SOURCE,
        "The rim, the edge and the program",
        "A dome of radius 17.43 m, on a fixed base of 10 m and 100 mm thick, has the thesis's opening and carries "
        "1.35G + 1.5Q. Equation 39 is tried on the same dome, closed and under its weight.",
        "2% at the rim, the agreement asked of the two paths. The fast path must give Geckeler's edge moment exactly. "
        "FE gets 5% there, the agreement asked on moments.",
        edges,
    ),
)
