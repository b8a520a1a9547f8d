"""Assefa (2019): the nine domes with a skylight, priced, checked and optimised again."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from domemodel.progress import silent
from domemodel.shell.case import ShellCase
from domemodel.shell.geometry import Ring
from domemodel.shell.model import ShellModel
from domemodel.shell.problem import ShellProblem
from domemodel.shell.shapes import Sphere
from optimizer.shell.checks import cost
from optimizer.shell.checks.fast_path import FastPath
from optimizer.shell.search.optimum import find_optimum
from verification.executors import InlineExecutor
from verification.shell.confirmation import Confirmation, Trial, confirm
from verification.shell.evidence import Evidence, compare_paths
from verification.suite.case import Case, Grid, Outcome, Plot, data_rows, series
from verification.suite.rows import Row, compared
from verification.suite.shells import Paths, section_drawing

SOURCE = "Assefa (2019)"
OPENING, RIM_LOAD, LIVE_LOAD, MODULUS, YIELD = 1.75, 3640.0, 400.0, 34.077e9, 460e6
ULTIMATE = ShellCase("1.35G + 1.5Q", self_weight=1.35, opening_edge=1.35 * RIM_LOAD, projected=1.5 * LIVE_LOAD)
STATEMENT = (
    "Nine spherical domes, with base radii of 5 to 13 m, have an opening of radius 1.75 m with 3.64 kN/m on its rim. "
    "They carry their weight and 0.4 kPa on the plan. The concrete is C35/45, the steel yields at 460 MPa, and the "
    "base is fixed. Prices are 2200 birr/m³, 27 birr/kg and 200 birr/m² of formwork. "
)
_FACES = "Table 4's formwork counts both faces of the ring and, from 7 m up, the opening. The costs count neither."
_LOW = "The 6 m dome's shell steel is priced 4.6% below the rule that gives the other eight."
_TOKEN = (
    "The fixed base takes all the thrust, so the ring has token steel, and Table 5's ring column does not match the "
    "costs. The corrected area is that which holds the membrane thrust at 1.35G + 1.5Q."
)
_UNSAFE = (
    "The thesis allows a quarter of the classical buckling load, which is unsafe for concrete. Tegegne allows "
    "0.05·E·(t/R)², and the FE load reduced for imperfection, creep, cracking and crushing is lower still."
)
_COARSE = (
    "The thesis's grid is coarse. Its bounds allow 100 mm, which passes every check, yet no shell is under 131 mm."
)


def model_of(row: dict[str, Any]) -> ShellModel:
    """The thesis's thickness is R/(10·base radius), but for the 6 m dome. Its ring lies on the base circle."""
    base, radius = row["base_radius_m"], row["sphere_radius_m"]
    thickness = row["ring_width_m"] / 2 if base == 6 else radius / (10 * base)
    meridian = Sphere(base, radius - np.sqrt(radius**2 - base**2), OPENING)
    return ShellModel(meridian, thickness, "fixed", MODULUS, 0.2, 25e3, Ring(2 * thickness, 2 * thickness, "centred"))


def problem_of(base_radius: float, **structure: Any) -> ShellProblem:
    shape = {"type": "spherical-shell", "span": 2 * base_radius, "opening_radius": OPENING, "support": "fixed"}
    loads = [
        {"case": "dead", "type": "self-weight"},
        {"case": "dead", "type": "opening-edge", "value": RIM_LOAD / 1e3},
        {"case": "live", "type": "projected", "value": LIVE_LOAD / 1e3},
    ]
    material = {"grade": "C35/45", "fyk": YIELD / 1e6}
    return ShellProblem.model_validate({"structure": shape | structure, "material": material, "loads": loads})


def _confirm(problem: ShellProblem) -> Confirmation:
    return confirm(find_optimum(FastPath.of(problem), "bounded"), "bounded", InlineExecutor(), silent)


def _figure() -> Plot:
    return section_drawing(*map(model_of, data_rows("assefa_optima.csv")[::4]), title="The 5, 9 and 13 m domes")


def _price_rows(row: dict[str, Any]) -> Iterator[Row]:
    model, base = model_of(row), row["base_radius_m"]
    meridian, t, table = model.meridian, model.thickness, f"Tables 4 and A-1 to A-3, base radius {base:g} m"
    problem, area, length = problem_of(base, rise=meridian.rise, thickness=t), meridian.area, 2 * np.pi * base
    degree = np.radians(1) / meridian.curvature
    strips = 2 * np.pi * meridian.r(np.arange(meridian.top, meridian.edge, degree)).sum() * degree
    lines = cost.shell_lines(problem, area, t, strips * (0.002 * t + 251.3e-6))
    lines += cost.ring_lines(
        problem, length, 2 * t, 2 * t, 0.0013 * 2 * t * (2 * t - 0.034), np.array([[0.0, 1.0, 0.0]])
    )
    found = {line.name: float(np.sum(line.quantity) * line.price) for line in lines}
    found["ring formwork"] /= 2
    found["total"] = sum(found.values())
    low = 0.0
    for name in [name for name in found if name != "stirrups"]:
        key = f"{name.replace('reinforcement', 'steel').replace(' ', '_')}_birr"
        mended: dict[str, Any] = {}
        if base == 6 and name in ("shell reinforcement", "total"):
            low = low or 27 * 7850 * strips * (row["meridional_steel_m2_per_m"] + row["hoop_steel_m2_per_m"]) - row[key]
            mended = {"corrected": row[key] + low, "reason": _LOW}
        tolerance = {"ring reinforcement": 0.03, "total": 3e-4}.get(name, 1e-4)
        yield compared(
            name.capitalize(), "birr", row[key], fast=found[name], tolerance=tolerance, table=table, **mended
        )
    paid = (row["shell_formwork_birr"] + row["ring_formwork_birr"]) / 200
    formwork = (found["shell formwork"] + found["ring formwork"]) / 200
    yield compared(
        "Formwork", "m²", row["formwork_m2"], fast=formwork, corrected=paid, reason=_FACES, tolerance=1e-4, table=table
    )


def prices() -> Outcome:
    return Outcome([each for row in data_rows("assefa_optima.csv") for each in _price_rows(row)], [_figure()])


def _ring_steel(row: dict[str, Any], model: ShellModel) -> Row:
    """By statics, the ring's tension is the whole load over 2π·tan φ."""
    meridian, strength = model.meridian, YIELD / 1.15
    load = 1.35 * (25e3 * model.thickness * meridian.area + 2 * np.pi * OPENING * RIM_LOAD)
    load += 1.5 * LIVE_LOAD * np.pi * (meridian.base_radius**2 - OPENING**2)
    paths = Paths.of(ShellModel(meridian, model.thickness, "membrane", MODULUS, 0.2, 25e3), [ULTIMATE])
    fast, fe = (-path("reaction_r")[0] * meridian.base_radius * 1e9 / strength for path in (paths.fast, paths.fe))
    return compared(
        f"Base radius {meridian.base_radius:g} m",
        "mm²",
        1e6 * row["ring_steel_m2"],
        fast=fast,
        fe=fe,
        tolerance=1e-3,
        corrected=1e6 * load / (2 * np.pi * np.tan(meridian.edge_angle)) / strength,
        reason=_TOKEN,
        mesh_error=paths.mesh_error("reaction_r"),
        table="Table 5, ring steel",
    )


def checks() -> Outcome:
    rows, verdicts = [], []
    for row in data_rows("assefa_optima.csv"):
        model, base = model_of(row), row["base_radius_m"]
        bars = {
            way: {"diameter": 0.008, "spacing": np.pi * 0.008**2 / 4 / area}
            for way, area in (("meridional", 0.002 * model.thickness), ("hoop", row["hoop_steel_m2_per_m"]))
        }
        confirmation = _confirm(
            problem_of(base, rise=model.meridian.rise, thickness=model.thickness, reinforcement=bars)
        )
        final, evidence = confirmation.final, compare_paths(confirmation)
        fast, table = (
            {check.name: check.utilisation for check in evidence.fast_checks},
            f"Utilisations, base radius {base:g} m",
        )
        rows += [
            compared(
                check.name.capitalize(),
                "",
                None,
                fast=fast[check.name],
                fe=check.utilisation,
                scale=1,
                tolerance=0.05,
                table=table,
            )
            for check in final.checks
            if check.name.startswith(("axial", "shear", "crack", "concrete", "deflection")) and check.name in fast
        ]
        rows += [_ring_steel(row, model), _buckling(model, final, evidence)]
        failed = [f"{check.name} ({check.utilisation:.2f})" for check in final.checks if not check.passes]
        verdicts.append([f"{base:g}", final.verdict, "; ".join(failed)])
    header = ["Base radius, m", "Verdict", "Checks that fail"]
    return Outcome(
        rows, [_figure()], [Grid(caption="The printed designs by Cupola's checks", header=header, rows=verdicts)]
    )


def _buckling(model: ShellModel, final: Trial, evidence: Evidence) -> Row:
    classical = 2 * model.E * (model.thickness * model.meridian.curvature) ** 2 / np.sqrt(3 * (1 - model.poisson**2))
    fast, analysed = (
        next(check for check in checks if check.name == "buckling") for checks in (evidence.fast_checks, final.checks)
    )
    service = final.study.assessor.service_loads(final.assessment.model).max() / 1e3
    return compared(
        f"Base radius {model.meridian.base_radius:g} m",
        "kPa",
        classical / 4e3,
        bound="at most",
        tolerance=1e-4,
        corrected=0.05 * model.E * (model.thickness * model.meridian.curvature) ** 2 / 1e3,
        reason=_UNSAFE,
        fast=service / fast.utilisation,
        fe=service / analysed.utilisation,
        table="The allowed service load against buckling",
    )


def optima() -> Outcome:
    rows, lines, table = [], [], data_rows("assefa_optima.csv")
    for row in table:
        base, side = row["base_radius_m"], {"min": 0.2, "max": 0.8, "step": 0.025}
        rise = {"min": float(np.ceil(100 * base * np.tan(np.radians(17.5))) / 100), "max": base}
        thickness = {"min": 0.1, "max": 0.3, "step": 0.005}
        final = _confirm(problem_of(base, rise=rise, thickness=thickness, ring={"width": side, "depth": side})).final
        governing = final.round().governing
        rows += [
            compared(
                f"Base radius {base:g} m, cost",
                "birr",
                row["total_birr"],
                fast=final.cost,
                bound="at most",
                tolerance=-0.1,
            ),
            compared(
                f"Base radius {base:g} m, thickness",
                "mm",
                1e3 * row["thickness_m"],
                corrected=100,
                reason=_COARSE,
                fast=1e3 * final.design.thickness,
                tolerance=1e-9,
            ),
            compared(
                f"Base radius {base:g} m, highest utilisation",
                "",
                1,
                fe=governing.utilisation,
                bound="at most",
                tolerance=1e-9,
                mesh_error=final.mesh_error,
            ),
        ]
        theirs, ours = model_of(row), final.design
        sizes = (base, theirs.meridian.rise, ours.rise, 1e3 * theirs.thickness, 1e3 * ours.thickness)
        lines.append([*(f"{size:.3g}" for size in sizes), governing.name, final.verdict])
    radii, costs = (
        [row["base_radius_m"] for row in table],
        np.array([(row.published, row.fast) for row in rows[::3]], float),
    )
    curves = [series("printed", radii, costs[:, 0] / 1e3, "points"), series("Cupola", radii, costs[:, 1] / 1e3)]
    header = [
        "Base radius, m",
        "Printed rise, m",
        "Rise, m",
        "Printed thickness, mm",
        "Thickness, mm",
        "Governs",
        "Verdict",
    ]
    plot = Plot(title="Least cost", x_label="Base radius, m", y_label="Thousand birr", series=curves)
    return Outcome(rows, [_figure(), plot], [Grid(caption="The designs", header=header, rows=lines)])


CASES = (
    Case(
        "assefa-prices",
        SOURCE,
        "The nine designs priced again",
        f"{STATEMENT}Cupola's bill of quantities is given the thesis's conventions: one face of ring formwork, shell "
        "steel of 0.002·t plus 251.3 mm²/m summed over strips of 1°, and ring steel of 0.0013·b·d, with d = h − 34 mm.",
        "0.01%, for the printed digits. Ring steel gets 3%, for token stirrups whose rule is not printed, and so the "
        "total gets 0.03%.",
        prices,
        seconds=0.1,
    ),
    Case(
        "assefa-checks",
        SOURCE,
        "The nine designs checked again",
        f"{STATEMENT}Each is checked to EC2 with its printed steel, as one mesh of 8 mm bars in the middle. The thesis "
        "prints no utilisations, so the fast path is held against FE.",
        "0.05 on a utilisation, the agreement asked of the two paths on moments. Statics fix the ring's steel to 0.1%. "
        "Neither path may allow more than the corrected buckling load.",
        checks,
        seconds=3,
    ),
    Case(
        "assefa-optima",
        SOURCE,
        "The nine designs beside Cupola's",
        f"{STATEMENT}Cupola optimises within the thesis's bounds and confirms by FE. It prices real bars, stirrups and "
        "both faces of the ring.",
        "Each cost must be at least 10% below the printed one, and no utilisation by FE above 1, on a mesh within 1%.",
        optima,
        seconds=3,
    ),
)
