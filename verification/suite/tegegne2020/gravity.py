"""Tegegne (2020): ten domes of 60 m span on a ring, under dead and live load."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from closedform.shell.solver import solve as solve_fast
from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.geometry import Ring
from domemodel.shell.model import ShellModel, Support
from verification.convergence import grid_convergence
from verification.suite.case import Case, Outcome, Plot, data_rows, series
from verification.suite.force_method import ByHand
from verification.suite.rows import Row, compared
from verification.suite.shells import SYMBOLS, Paths, cap, section_drawing

SOURCE = "Tegegne (2020)"
LOADS = {"dead": ShellCase("dead", surface=3090), "live": ShellCase("live", projected=250)}
FORCES = ("N_phi", "N_theta")
LAST_DIGIT, RIGID_RING, MEMBRANE = 0.011, 0.05, 0.01
STATEMENT = (
    "Ten spherical domes span 60 m, with a rise of 0.1 to 1.0 of the radius. They are 100 mm thick, E is 32 GPa and ν "
    "is 0.2. The dead load is 3.09 kPa on the surface, and the live load 0.25 kPa on the plan. "
)
_RING = "A weightless ring, 0.45 m wide and 1.2 m deep, is flush at the top and free to slide and turn. "
_WHY = (
    "Against the printed values FE gets 5%: the thesis takes the ring's section as rigid, and in the solid the joint "
    "gives, which moves the hoop force at the edge by up to 4.3%. Bessel's method lets it give too, and gets 2%."
)
_SCALED = (
    "The live-load edge forces are the dead-load ones times 0.25/3.09, though a load on the plan has other membrane "
    "forces. The bending and total forces inherit this. Model 1's moment, −1.64, would be −1.61 even so."
)
_ZERO = "The live-load bending Nφ at the edge is printed as zero for models 2 to 9, and the total inherits it."


def models(support: Support) -> Iterator[tuple[int, ShellModel]]:
    """With the printed radius and half angle."""
    ring = Ring(0.45, 1.2) if support == "ring" else None
    for row in data_rows("tegegne_models.csv"):
        meridian = cap(row["radius_m"], row["half_angle_deg"])
        yield int(row["model"]), ShellModel(meridian, 0.1, support, 32e9, 0.2, ring=ring)


def printed_rows(file: str, number: int, load: str | None = None) -> list[dict[str, Any]]:
    return [row for row in data_rows(file) if row["model"] == number and row.get("load") == load]


def stations(model: ShellModel, printed: list[dict[str, Any]]) -> Array:
    return np.radians([row["phi_deg"] for row in printed]) / model.meridian.curvature


def figure(support: Support) -> Plot:
    return section_drawing(*(model for n, model in models(support) if n in (1, 4, 10)), title="Models 1, 4 and 10")


def _by_hand(model: ShellModel, load: str) -> ByHand:
    return ByHand(model, LOADS[load].surface / 1e3, LOADS[load].projected / 1e3)


def _mended(published: float, by_hand: float, allowed: float, reason: str) -> dict[str, Any]:
    """Where there is a known reason, and the hand calculation does not give the printed value."""
    return {"corrected": by_hand, "reason": reason} if reason and abs(published - by_hand) > allowed else {}


def edge_forces() -> Outcome:
    table, rows = data_rows("tegegne_edge_forces.csv"), []
    for number, model in models("ring"):
        paths = Paths.of(model, list(LOADS.values()), method="geckeler")
        for case, load in enumerate(LOADS):
            (printed,) = printed_rows("tegegne_edge_forces.csv", number, load)
            columns = (
                ("H_kN_per_m", "kN/m", "Q", 1 / np.sin(model.meridian.edge_angle)),
                ("M_kNm_per_m", "kNm/m", "M_phi", 1.0),
            )
            for (key, unit, name, factor), by_hand in zip(columns, _by_hand(model, load).redundants(), strict=True):
                scale = max(abs(by_hand), max(abs(row[key]) for row in table if row["load"] == load) / 10)
                meshes = [mesh.at(name, case)[-1] * factor / 1e3 for mesh in paths.meshes]
                rows.append(
                    compared(
                        f"Model {number}, {key[0]}",
                        unit,
                        printed[key],
                        fast=paths.fast(name, case)[-1] * factor,
                        fe=meshes[-1],
                        scale=scale,
                        tolerance=LAST_DIGIT / scale,
                        fe_tolerance=RIGID_RING,
                        mesh_error=grid_convergence(*meshes, floor=scale).index,
                        table=f"Table 5-1, {load} load",
                        **_mended(printed[key], by_hand, LAST_DIGIT, _SCALED if case else ""),
                    )
                )
    dead = [row for row in rows if "dead" in row.table]
    quiet = _against_rise(dead[::2], 0.74), _against_rise(dead[1::2], 0.716)
    return Outcome(rows + [row for _, row in quiet], [figure("ring"), *(plot for plot, _ in quiet)])


def _against_rise(rows: list[Row], crossing: float) -> tuple[Plot, Row]:
    """One edge force over the ten models, and the rise at which it vanishes."""
    ratios, symbol = np.arange(1, 11) / 10, rows[0].quantity[-1]
    printed, fast, fe = np.array([(row.published, row.fast, row.fe) for row in rows], float).T
    lines = [
        series("FE", ratios, fe),
        series("geckeler", ratios, fast, "dashed"),
        series("printed", ratios, printed, "points"),
    ]
    zeros = [float(np.interp(0, values * np.sign(values[-1]), ratios)) for values in (fast, fe)]
    return (
        Plot(title=f"{symbol}, dead load", x_label="Rise over radius", y_label=rows[0].unit, series=lines),
        compared(
            f"Rise over radius at which {symbol} is zero",
            "",
            crossing,
            fast=zeros[0],
            fe=zeros[1],
            tolerance=0.005,
            table="The quiet edge",
        ),
    )


def gravity(load: str) -> Outcome:
    rows, plots = list[Row](), [figure("ring")]
    for number, model in models("ring"):
        printed = printed_rows("tegegne_gravity_forces.csv", number, load)
        at, cases = stations(model, printed), [LOADS[load]]
        whole = Paths.of(model, cases, at, "geckeler")
        membrane = Paths.of(replace(model, support="membrane"), cases, at, "membrane")
        for name in FORCES:
            rows += _force_rows(number, load, name, printed, whole, membrane)
        bessel = replace(whole, closed=solve_fast(model, cases, whole.s), method="bessel")
        rows += [bessel.agreement(f"Model {number}", name) for name in FORCES]
        if number in (2, 10):
            for name in FORCES:
                points = series("printed", at, [row[f"{name}_total"] for row in printed], "points")
                plots.append(whole.plot(name, title=f"model {number}", more=[points]))
    return Outcome(rows, [*plots, whole.plot("M_phi", title="model 10")])


def _force_rows(
    number: int, load: str, name: str, printed: list[dict[str, Any]], whole: Paths, membrane: Paths
) -> Iterator[Row]:
    hand, phi, which = _by_hand(whole.model, load), np.radians([row["phi_deg"] for row in printed]), FORCES.index(name)
    parts = {
        "membrane": np.array(
            [hand.membrane(phi)[which], membrane.fast(name)[: len(phi)], membrane.fe(name)[: len(phi)]]
        ),
        "total": np.array(
            [(hand.membrane(phi) + hand.bending(phi))[which], whole.fast(name)[: len(phi)], whole.fe(name)[: len(phi)]]
        ),
    }
    parts["bending"] = parts["total"] - parts["membrane"]
    for part in ("membrane", "bending", "total"):
        paths = membrane if part == "membrane" else whole
        scale, error = paths.peak(name), paths.mesh_error(name)
        for row, by_hand, fast, fe in zip(printed, *parts[part], strict=True):
            published, reason = row[f"{name}_{part}"], _SCALED if load == "live" and part != "membrane" else ""
            if reason and row is printed[-1] and name == "N_phi" and row["N_phi_bending"] == 0:
                reason = _ZERO
            allowed = max(LAST_DIGIT, 0.002 * abs(published))
            yield compared(
                f"{SYMBOLS[name]}, {part}, at {row['phi_deg']:g}°",
                "kN/m",
                published,
                fast=fast,
                fe=fe,
                scale=scale,
                tolerance=allowed / scale,
                fe_tolerance=MEMBRANE if part == "membrane" else RIGID_RING,
                mesh_error=error,
                table=f"Appendix A, model {number}",
                **_mended(published, by_hand, allowed, reason),
            )


CASES = (
    Case(
        "tegegne-edge-forces",
        SOURCE,
        "Edge force and moment",
        f"{STATEMENT}{_RING}H acts outward on the shell's edge. The fast path is Geckeler's method, as in the thesis. "
        "Corrected values are a hand calculation by the thesis's own formulas.",
        f"The fast path gets 0.011, the last printed digit. {_WHY} A value near zero is measured against a tenth of "
        "the greatest in its column.",
        edge_forces,
        seconds=2,
    ),
    *(
        Case(
            f"tegegne-{load}-load",
            SOURCE,
            f"Membrane, bending and total forces under {load} load",
            f"{STATEMENT}{_RING}Tables 5-2 to 5-4 repeat Appendix A. The FE membrane forces are those on a support "
            "that holds the edge along the meridian alone, and the FE bending forces are the difference.",
            f"The fast path gets 0.011 kN/m or 0.2%, for the rounding of the printed forces and angles. {_WHY} On "
            "membrane forces it gets 1%. Both are shares of the force's peak.",
            partial(gravity, load),
            seconds=3,
        )
        for load in LOADS
    ),
)
