"""Tegegne (2020): wind, and the tables by SAP2000."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from designcodes.actions import en1991
from designcodes.actions.shell_cases import shell_cases
from domemodel.shell.case import ShellCase
from domemodel.shell.problem import ShellProblem
from verification.suite.case import Case, Outcome, Plot, data_rows, series
from verification.suite.force_method import ByHand
from verification.suite.rows import Row, compared, not_comparable
from verification.suite.shells import MEMBRANE_AGREEMENT, SYMBOLS, Paths
from verification.suite.tegegne2020.gravity import (
    FORCES,
    LAST_DIGIT,
    LOADS,
    MEMBRANE,
    SOURCE,
    STATEMENT,
    figure,
    models,
    printed_rows,
    stations,
)

ZONES = ("windward", "crown", "leeward")
SAP_TABLES = {"dead": "Table 5-7", "live": "Table 5-6", "wind": "Table 5-8"}
_FAR_OFF = {(7, "dead", 70), (7, "live", 70), (9, "dead", 80), (9, "live", 80), (4, "live", 50)}
_SIGN = "Table 5-5 loses the minus sign of Nθ for model 9 from 60° on."
_COARSE = "These SAP2000 values miss a converged solution by up to 9% of the peak Nφ, so they cannot judge another."
_STRAY = "At three stations the SAP2000 values are far from a converged solution, and from their own neighbours."
_OTHER_LOAD = (
    "Table 5-8 is not for the stated load: statics fix Nφ at 0.89 kN/m for model 10 at 10°, and it prints 8.09. Its "
    "other values are corrected to those of FE."
)


def _wind(number: int) -> ShellCase:
    return ShellCase("wind", wind_harmonic=1e3 * printed_rows("tegegne_models.csv", number)[0]["wind_kPa"])


def pressures() -> Outcome:
    basic = en1991.basic_pressure(22, 0.97) / 1e3
    rows = [compared("Basic pressure", "kPa", 0.23, fast=basic, tolerance=0.005 / 0.23, table="Equation 4-5")]
    table, found = data_rows("tegegne_wind_pressures.csv"), []
    for row in table:
        wind = {"type": "wind-site", "speed": 22, "terrain": "I", "wall_height": 15, "air_density": 0.97 * 0.23 / basic}
        structure = {"type": "spherical-shell", "span": 60, "rise": min(row["height_m"] - 15, 30), "thickness": 0.1}
        problem = ShellProblem.model_validate(
            {"structure": structure | {"support": "fixed"}, "loads": [{"case": "wind"} | wind]}
        )
        zoned, model = shell_cases(problem, structure["rise"])[0].fields[0], f"Model {row['model']:g}"
        found.append([float(getattr(zoned, zone)) / 1e3 for zone in ZONES])
        exposure = float(en1991.exposure_factor(row["height_m"], "I"))
        rows.append(
            compared(
                f"{model}, exposure factor", "", row["exposure"], fast=exposure, tolerance=0.005, table="Table 4-2"
            )
        )
        rows += [
            compared(
                f"{model}, {zone}",
                "kPa",
                row[f"{zone}_kPa"],
                fast=value,
                scale=1,
                tolerance=LAST_DIGIT,
                table="Table 4-3",
            )
            for zone, value in zip(ZONES, found[-1], strict=True)
        ]
    rises = [row["height_m"] - 15 for row in table]
    lines = [series(zone, rises, values) for zone, values in zip(ZONES, np.transpose(found), strict=True)]
    lines.append(series("printed", rises * 3, [row[f"{zone}_kPa"] for zone in ZONES for row in table], "points"))
    return Outcome(
        rows, [figure("fixed"), Plot(title="Inward pressure", x_label="Rise, m", y_label="kPa", series=lines)]
    )


def membrane_forces() -> Outcome:
    rows, plots = [], [figure("membrane")]
    for number, model in models("membrane"):
        printed, wind = printed_rows("tegegne_wind_membrane.csv", number), _wind(number)
        at = stations(model, printed)
        paths = Paths.of(model, [wind], at, "membrane")
        by_hand = ByHand(model).wind(wind.wind_harmonic / 1e3, model.meridian.angle(at))
        for name, hand in zip(FORCES, by_hand, strict=True):
            scale, error = max(map(paths.peak, FORCES)), paths.mesh_error(name)
            for row, corrected, fast, fe in zip(printed, hand, paths.fast(name), paths.fe(name), strict=False):
                lost = number == 9 and name == "N_theta" and row["phi_deg"] >= 60
                rows.append(
                    compared(
                        f"{SYMBOLS[name]} at {row['phi_deg']:g}°",
                        "kN/m",
                        row[name],
                        fast=fast,
                        fe=fe,
                        scale=scale,
                        tolerance=LAST_DIGIT / scale,
                        fe_tolerance=MEMBRANE,
                        mesh_error=error,
                        corrected=corrected if lost else None,
                        reason=_SIGN * lost,
                        table=f"Table 5-5, model {number}",
                    )
                )
            if number == 9:
                points = series("printed", at, [row[name] for row in printed], "points")
                plots.append(paths.plot(name, title="model 9", more=[points]))
    return Outcome(rows, plots)


def sap2000() -> Outcome:
    rows, plots = list[Row](), [figure("fixed")]
    for number, model in models("fixed"):
        at = stations(model, printed_rows("tegegne_sap2000.csv", number, "dead"))
        paths = Paths.of(model, [*LOADS.values(), _wind(number)], at)
        for case, load in enumerate(SAP_TABLES):
            printed = printed_rows("tegegne_sap2000.csv", number, load)
            rows += _sap_rows(number, case, printed, paths)
            rows += [paths.agreement(f"Model {number}, {load}", name, case) for name in (*FORCES, "M_phi")]
            for name in FORCES if number == 10 and load != "live" else ():
                signed = np.copysign([row[name] for row in printed], paths.fe(name, case)[: len(at)])
                points = series("SAP2000", at, signed, "points")
                plots.append(paths.plot(name, case, f"model 10, {load}", [points]))
    at_ten, (wind,) = paths.s[1], [row for row in printed if row["phi_deg"] == 10]
    by_statics = ByHand(model).wind(_wind(10).wind_harmonic / 1e3, model.meridian.angle(at_ten))[0]
    rows.append(
        compared(
            "|Nφ| at 10°",
            "kN/m",
            abs(wind["N_phi"]),
            corrected=abs(by_statics),
            reason=_OTHER_LOAD,
            fast=abs(paths.fast("N_phi", 2)[1]),
            fe=abs(paths.fe("N_phi", 2)[1]),
            tolerance=MEMBRANE,
            table="Table 5-8, model 10, by statics",
        )
    )
    return Outcome(rows, [*plots, paths.plot("M_phi", title="model 10, dead")])


def _sap_rows(number: int, case: int, printed: list[dict[str, Any]], paths: Paths) -> Iterator[Row]:
    load = list(SAP_TABLES)[case]
    scale = paths.peak("N_theta" if load == "wind" else "N_phi", case)
    for name in FORCES:
        shared: dict[str, Any] = {
            "scale": scale,
            "mesh_error": paths.mesh_error(name, case),
            "table": f"{SAP_TABLES[load]}, model {number}",
        }
        for row, fast, fe in zip(printed, np.abs(paths.fast(name, case)), np.abs(paths.fe(name, case)), strict=False):
            head = f"|{SYMBOLS[name]}| at {row['phi_deg']:g}°", "kN/m", abs(row[name])
            stray = (number, load, row["phi_deg"]) in _FAR_OFF and abs(abs(row[name]) - fe) > 0.09 * scale
            if reason := _OTHER_LOAD if load == "wind" else _STRAY if stray else "":
                yield compared(
                    *head, fast=fast, fe=fe, tolerance=MEMBRANE_AGREEMENT, corrected=fe, reason=reason, **shared
                )
            elif number <= 2:
                yield compared(*head, fast=fast, fe=fe, tolerance=MEMBRANE_AGREEMENT, **shared)
            else:
                yield not_comparable(*head, _COARSE, fast=fast, fe=fe, **shared)


CASES = (
    Case(
        "tegegne-wind-pressures",
        SOURCE,
        "Wind pressures by EN 1991-1-4",
        "The ten domes stand on a wall 15 m high in terrain I. The wind is 22 m/s and the air weighs 0.97 kg/m³. The "
        "thesis rounds the basic pressure to 0.23 kPa, and that is used for Table 4-3. Cupola's pressure coefficients "
        "are the thesis's readings of the standard's chart, so these rows check their use and not their values.",
        "0.011 kPa, the last printed digit. The exposure factor gets 0.5%: the thesis reads it from a chart.",
        pressures,
        seconds=0.1,
    ),
    Case(
        "tegegne-wind-forces",
        SOURCE,
        "Membrane forces under wind",
        "The ten domes carry the inward pressure p·sin φ·cos θ, where p is the windward pressure of Table 4-3. Forces "
        "are on the meridian θ = 0. The FE edge is held along the meridian and around the hoop alone.",
        "The fast path gets 0.011 kN/m, the last printed digit. FE gets 1% of the peak force, for the shell's bending.",
        membrane_forces,
    ),
    Case(
        "tegegne-sap2000",
        SOURCE,
        "The thesis's own finite elements",
        f"{STATEMENT}The SAP2000 models have a clamped edge and no ring. Most signs are lost, so sizes are compared.",
        "2% of the peak membrane force and 5% of the peak moment, the agreement asked of Cupola's two paths.",
        sap2000,
        seconds=2,
    ),
)
