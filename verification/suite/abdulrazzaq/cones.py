"""Abdul-Razzaq: the worked example of a conical roof, the table of economic designs, and the rise formula."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from domemodel.shell.case import ShellCase
from domemodel.shell.geometry import Ring
from domemodel.shell.model import ShellModel
from domemodel.shell.problem import ShellProblem
from domemodel.shell.shapes import Cone
from optimizer.shell.checks.detailing import shell_design
from optimizer.shell.checks.fast_path import FastPath
from optimizer.shell.search.optimum import find_optimum, given_design
from verification.suite.case import Case, Outcome, Plot, series
from verification.suite.rows import Row, compared, not_comparable
from verification.suite.shells import Paths, section_drawing

SOURCE = "Abdul-Razzaq"
TABLE = (
    (5, 0.625, 0.075, 0.2, 4, 0.012, 0.01130, 634), (10, 2.5, 0.1, 0.3, 8, 0.012, 0.010053, 3476),
    (15, 4.1, 0.125, 0.5, 12, 0.016, 0.00965, 12609), (20, 6.9, 0.15, 0.6, 8, 0.025, 0.01090, 30700),
)  # fmt: skip
"""Span, rise, thickness, the ring's side, count and diameter of bars and their ratio, and the cost."""
_LOADS = "The factored load is 1.2 times 23 kN/m³ and 1.2 kPa of finishes, plus 1.6 times 1.5 kPa, all on the surface. "
_BREAKS = "The table's rings break the paper's own limits of 140 MPa in the steel and 1.2 MPa in the composite section."
_EDGE = (
    "Membrane theory misses the edge. The ring stretches, so the shell beside it is in hoop tension and bends, where "
    "the paper finds only compression and gives the least steel."
)


def _problem(span: float, rise: Any, thickness: Any) -> ShellProblem:
    side = {"min": 0.2, "max": span / 8, "step": 0.025}
    structure = {"type": "conical-shell", "span": span, "rise": rise, "thickness": thickness}
    loads = [
        {"case": "dead", "type": "self-weight"},
        {"case": "dead", "type": "surface", "value": 1.2},
        {"case": "live", "type": "surface", "value": 1.5},
    ]
    return ShellProblem.model_validate(
        {
            "structure": structure | {"ring": {"width": side, "depth": side, "joint": "centred"}},
            "material": {"fck": 25, "fyk": 400, "unit_weight": 23},
            "loads": loads,
            "design": {"code": "ACI-318", "procedure": "abdul-razzaq", "method": "membrane", "bar_diameters": [0.012]},
            "prices": {
                "concrete": 150,
                "reinforcement": 1,
                "formwork": 0,
                "inner_finish": 5,
                "outer_finish": 20,
                "stirrup": 3,
            },
        }
    )


def _membrane(span: float, rise: float, thickness: float) -> tuple[float, Paths]:
    load = 1.2 * (23e3 * thickness + 1200) + 1.6 * 1500
    model = ShellModel(Cone(span / 2, rise), thickness, "membrane", 23.5e9, 0.2)
    return load, Paths.of(model, [ShellCase("factored", surface=load)], method="membrane")


def worked_example() -> Outcome:
    load, paths = _membrane(20, 4, 0.15)
    problem = _problem(20, 4, 0.15)
    sized = given_design(FastPath.of(problem))
    design = shell_design(problem, sized.assessment)
    ring_steel = {
        value.symbol: value.value
        for check in sized.procedure_checks
        if check.name == "ring steel"
        for value in check.values
    }
    ring, tension = design.ring, -10 * paths.fe("reaction_r")[0]
    assert ring
    rows = [
        paths.against("Nφ at the base", "N_phi", -1, -115.7042, 1e-4, 1e-3),
        paths.against("Nθ at the base, membrane support", "N_theta", -1, -199.5, 1e-4, 0.02),
        compared("Ring tension", "kN", 1074.3135, fast=ring_steel["T"], fe=tension, tolerance=1e-4),
        compared("Ring steel", "mm²", 7673.7, fast=ring_steel["needed"], fe=tension / 0.14, tolerance=1e-4),
        compared("Ring bars", "", 16, fast=ring.bar_count, tolerance=0),
        compared("Their diameter", "mm", 25, fast=1e3 * ring.bar_diameter, tolerance=1e-9),
        compared("Side of the ring", "mm", 875, fast=1e3 * ring.width, tolerance=1e-9),
        compared(
            "Spacing of the shell's bars",
            "mm",
            300,
            fast=1e3 * design.reinforcement[0].hoop.spacing,
            tolerance=1e-9,
        ),
    ]
    model = replace(paths.model, support="ring", ring=Ring(0.875, 0.875, "centred"))
    held = Paths.of(model, [ShellCase("factored", surface=load)])
    for label, name, printed, right, tolerance in (
        ("Nθ", "N_theta", -199.5, 120, 0.02),
        ("Mφ", "M_phi", 0, -7.2, 0.05),
    ):
        rows.append(
            compared(
                f"{label} at the base, on the ring",
                "kN/m" if printed else "kNm/m",
                printed,
                corrected=right,
                reason=_EDGE,
                fast=held.fast(name)[-1],
                fe=held.fe(name)[-1],
                scale=held.peak(name),
                tolerance=tolerance,
                mesh_error=held.mesh_error(name),
            )
        )
    line = series("the paper", paths.s, paths.fast("N_theta"), "dashed")
    return Outcome(rows, [section_drawing(model), held.plot("N_theta", more=[line]), held.plot("M_phi")])


def _ring_rows(span: float, rise: float, thickness: float, side: float, steel: float) -> Iterator[Row]:
    load, paths = _membrane(span, rise, thickness)
    by_hand = load * np.hypot(span / 2, rise) * span**2 / (8 * rise)
    fast, fe = (-500 * span * path("reaction_r")[0] for path in (paths.fast, paths.fe))
    for label, limit, area in (("steel", 140, steel), ("composite section", 1.2, side**2 + 18 * steel)):
        yield compared(
            f"Stress in the ring's {label}",
            "MPa",
            limit,
            corrected=by_hand / area / 1e6,
            reason=_BREAKS,
            fast=fast / area / 1e6,
            fe=fe / area / 1e6,
            tolerance=1e-3,
            mesh_error=paths.mesh_error("reaction_r"),
            table=f"Span {span} m",
        )


def _economic_rise(span: Any) -> Any:
    return span**3 / 508.4746 - 0.0645 * span**2 + 0.99833 * span - 3


def economic_designs() -> Outcome:
    rows, rises, unpriced = (
        [],
        [],
        "The paper gives no unit prices. Its procedure is run with those of cone-paper.toml.",
    )
    for span, rise, thickness, side, count, diameter, ratio, total in TABLE:
        steel, table = count * np.pi * diameter**2 / 4, f"Span {span} m"
        problem = _problem(span, {"min": span / 10, "max": span / 2}, {"min": 0.075, "max": 0.25})
        optimum = find_optimum(FastPath.of(problem), "nelder-mead")
        best = shell_design(problem, optimum.assessment)
        rises.append(best.rise)
        rows += [
            compared("Rise by the paper's formula", "m", rise, fast=_economic_rise(span), tolerance=1e-3, table=table),
            compared("Steel ratio of the ring", "", ratio, fast=steel / side**2, tolerance=1e-3, table=table),
            *_ring_rows(span, rise, thickness, side, steel),
            not_comparable("Economic rise", "m", rise, unpriced, fast=best.rise, table=table),
            not_comparable("Thickness", "mm", 1e3 * thickness, unpriced, fast=1e3 * best.thickness, table=table),
            not_comparable("Cost", "", total, unpriced, fast=optimum.assessment.cost[0], table=table),
        ]
    (spans, printed, *_), between = zip(*TABLE, strict=True), np.linspace(5, 20, 31)
    lines = [
        series("formula", between, _economic_rise(between)),
        series("printed", spans, printed, "points"),
        series("Nelder-Mead", spans, rises, "dashed"),
    ]
    cones = [
        ShellModel(Cone(span / 2, rise), t, "ring", 1, 0, ring=Ring(side, side, "centred"))
        for span, rise, t, side, *_ in TABLE
    ]
    return Outcome(
        rows, [section_drawing(*cones), Plot(title="Economic rise", x_label="Span, m", y_label="m", series=lines)]
    )


CASES = (
    Case(
        "abdul-razzaq-example",
        SOURCE,
        "The worked example",
        f"A cone spans 20 m, rises 4 m and is 150 mm thick. {_LOADS}It is sized by the paper's procedure, and then "
        "analysed on the 875 mm ring that this gives, weightless and centred on the edge. ν is 0.2.",
        "0.01%, for the paper's four-digit sines. FE gets 0.1% on Nφ, and 2% on Nθ at the base, where a real shell "
        "bends even on a membrane support. On the ring the limits are 2% of the peak force and 5% of the peak moment.",
        worked_example,
    ),
    Case(
        "abdul-razzaq-table",
        SOURCE,
        "The table of economic designs",
        f"Four cones span 5 to 20 m. {_LOADS}The rows on the rise formula and the steel ratio check the "
        "paper against itself.",
        "0.1%: the formula and the ratios are rounded, and statics fix the ring's tension.",
        economic_designs,
    ),
)
