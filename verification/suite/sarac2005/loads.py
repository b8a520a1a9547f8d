"""Saraç (2005), sections 8.1 to 8.3: wind and snow by ASCE 7-98, and the loads on the joints."""

from collections.abc import Iterator
from dataclasses import astuple
from typing import Any, NamedTuple

import numpy as np

from designcodes.actions import asce7_98, asce7_snow
from designcodes.actions.arranged import arranged
from designcodes.actions.snow_shapes import slope_factor
from domemodel.arrays import Array
from domemodel.loads.snow import Snow
from domemodel.loads.wind import Wind
from domemodel.truss.cladding import LatticeRoof, cladding_of
from domemodel.truss.surface import Surface
from verification.suite.case import Case, Outcome, Plot, series
from verification.suite.rows import Row, compared
from verification.suite.trusses import setup_of, truss_drawing
from verification.truss.published import published

SOURCE = "Saraç (2005)"
SPAN, PLAN, DEAD, FLAT, CHART = 40.0, 1257.0, 0.2, 0.830, 0.015
WIND = Wind(
    case="wind", type="wind", standard="ASCE-7-98", speed=40, eaves_height=10, importance=1.15, topographic=1.087
)
SNOW = Snow(case="snow", type="snow", ground=1.1975, exposure_factor=0.9, importance=1.1)
ZONES = ("windward", "centre", "leeward")
PARTS = ("windward quarter", "centre, left", "centre, right", "leeward quarter")
_ZONE_OF_PART = [0, 1, 1, 2]


class Roof(NamedTuple):
    """As printed, in kPa and m². Pressures are inward, under the positive and then the negative internal pressure."""

    rise: float
    kz: float
    velocity: float
    pressures: tuple[tuple[float, float, float], ...]
    drift: float
    """The ordinate at the eaves of the straight line that the thesis averages."""
    quarter_slope: float
    areas: tuple[float, float, float]


LOW = Roof(4.34, 1.04, 1.084, ((-1.024, -0.932, -0.656), (-0.634, -0.542, -0.266)), 1.660, 18.10, (254.4, 792.2, 254.4))
HIGH = Roof(8.28, 1.07, 1.115, ((0.211, -1.060, -0.674), (-0.191, -0.659, -0.273)), 1.844, 32.02, (303, 861.4, 303))
DOMES = {
    "dome354_h434": ("8.1", LOW, (27, 73, 27)),
    "dome354_h828": ("8.2", HIGH, (27, 73, 27)),
    "dome756": ("8.3", HIGH, (60, 151, 60)),
}
"""The section, the roof, and the joints of each zone."""
_PLANS = np.array([245.85, 765.41, 245.85])
_SWAPPED = (
    "Sections 8.2 and 8.3 swap the two windward pressures: a positive internal pressure gives the suction. Their case "
    "5 also reverses the windward lateral load, which the swap nearly cancels."
)
_EAVES = "At the eaves the drift leaves out Cs/Ce, which the thesis applies at 30°."
_REUSED = "Cases 5 and 6 of sections 8.2 and 8.3 reuse the drift of section 8.1."
_MISCOPIED = "Section 8.1.7, case 5, takes 0.542 kPa for 0.932 on the left half of the centre."


def _pressures(roof: Roof) -> Array:
    """Cupola's. The thesis leaves out the second windward coefficient, which the standard also asks for."""
    loads = arranged([WIND], LatticeRoof(Surface("sphere", SPAN, roof.rise)), 0.0, "ASCE-7-22", by_code=True)
    return np.array([astuple(case.fields[0]) for case in loads[0].arrangements[:2]]) / 1e3  # type: ignore[call-overload]


def _put_right(roof: Roof) -> Array:
    pressures = np.array(roof.pressures)
    pressures[:, 0].sort()
    return pressures


def _snow(roof: Roof) -> tuple[float, list[float]]:
    """Cupola's flat-roof load, and its drift from the crown down."""
    crown = float(np.arctan(2 * roof.rise / SPAN))
    flat = asce7_98.flat_roof_snow(1197.5, 0.9, 1.0, 1.1, crown)
    return flat / 1e3, [float(load) / 1e3 for load in asce7_snow.drift_loads(flat, SNOW, 2 * crown)]


def _wind_rows(roof: Roof, table: str) -> Iterator[Row]:
    kz = asce7_98.exposure_coefficient(WIND.eaves_height + roof.rise / 2, WIND.exposure)
    velocity = asce7_98.velocity_pressure(WIND.speed, roof.kz, WIND.topographic, 0.85, WIND.importance)
    yield compared("Kz", "", roof.kz, fast=kz, tolerance=CHART, table=table)
    yield compared("q, with the printed Kz", "kPa", roof.velocity, fast=velocity / 1e3, tolerance=5e-4, table=table)
    for sign, *values in zip("+−", roof.pressures, _put_right(roof), _pressures(roof), strict=True):
        for zone, printed, right, found in zip(ZONES, *values, strict=True):
            yield compared(
                f"Pressure, {zone}, internal {sign}",
                "kPa",
                printed,
                fast=found,
                scale=roof.velocity,
                corrected=right if right != printed else None,
                reason=_SWAPPED * bool(right != printed),
                tolerance=CHART,
                table=table,
            )


def _snow_rows(roof: Roof, table: str) -> Iterator[Row]:
    (flat, drift), eaves = _snow(roof), 2 * np.arctan(2 * roof.rise / SPAN)
    shared: dict[str, Any] = {"tolerance": 1e-3, "table": table}
    by_hand = min((70 - np.degrees(eaves)) / 40, 1)
    yield compared("Flat-roof snow", "kPa", FLAT, fast=flat, **shared)
    yield compared("Drift at the crown", "kPa", 0.415, fast=drift[0], **shared)
    if roof is HIGH:
        yield compared("Drift at 30°", "kPa", 1.844, fast=drift[1], **shared)
        found = float(slope_factor(eaves, asce7_snow.full_load_slope(1.0, False), asce7_snow.BARE_SLOPE))
        yield compared("Cs at the eaves", "", 0.65, fast=found, scale=1, tolerance=0.03, table=table)
    right = 2 * FLAT * by_hand / 0.9
    yield compared("Drift at the eaves", "kPa", 1.660, fast=drift[-1], corrected=right, reason=_EAVES, **shared)


def wind_and_snow() -> Outcome:
    rows, plots = list[Row](), [truss_drawing(setup_of(published("dome354_h828").tree).truss, "The 8.28 m dome")]
    for section, roof in (("8.1", LOW), ("8.2", HIGH)):
        rows += [*_wind_rows(roof, f"Section {section}.1"), *_snow_rows(roof, f"Section {section}.2")]
        steps = [-20, -10, -10, 10, 10, 20]
        lines = [series(f"internal {k}", steps, p.repeat(2)) for k, p in zip("+−", _pressures(roof), strict=True)]
        lines.append(series("printed", [-15, 0, 15] * 2, roof.pressures, "points"))
        plots.append(Plot(title=f"Wind, rise {roof.rise} m", x_label="Downwind, m", y_label="kPa inward", series=lines))
    return Outcome(rows, plots)


def _shared_out(roof: Roof, counts: Array, pressures: Array, flat: float, drift: float) -> Array:
    """(cases, parts, 2): the lateral and upward load on a joint, by the thesis's equal shares within each zone."""
    plan, area = ((each / counts)[_ZONE_OF_PART] for each in (_PLANS, np.array(roof.areas)))
    slope = np.radians(roof.quarter_slope) * np.array([1, 0, 0, -1])
    drifted = np.array([0, 0, *(flat / 2 + (drift - flat / 2) * np.array([0.25, 0.75]))])
    loads = np.zeros((6, 4, 2))
    loads[0, :, 1] = -(DEAD + flat) * PLAN / counts.sum()
    loads[1, :, 1] = -(DEAD + np.repeat([0, drifted[2:].mean()], 2)) * PLAN / counts.sum()
    for case in range(4):
        push = pressures[case % 2, _ZONE_OF_PART] * area
        weight = (DEAD + (flat if case < 2 else drifted)) * plan
        loads[2 + case] = np.column_stack([push * np.sin(slope), -push * np.cos(slope) - weight])
    return loads


def _slip(roof: Roof, case: int, part: int) -> str:
    if roof is LOW:
        return _MISCOPIED if (case, part) == (5, 1) else ""
    return _SWAPPED if case > 2 and part == 0 else _REUSED if case > 4 and part > 1 else ""


def _joint_rows(name: str) -> Iterator[Row]:
    (section, roof, printed_counts), setup = DOMES[name], setup_of(published(name).tree)
    table, parts = f"Section {section}.7", np.digitize(setup.truss.nodes[:, 0], [-10, -1e-6, 10])
    counts, (flat, drift) = np.bincount(np.take(_ZONE_OF_PART, parts)), _snow(roof)
    for zone, printed, found in zip(ZONES, printed_counts, counts, strict=True):
        yield compared(f"Joints, {zone}", "", printed, fast=found, tolerance=0, table=table)
    if name != "dome354_h828":
        area = cladding_of(setup.truss).areas.sum()
        yield compared("Area of the facets", "m²", sum(roof.areas), fast=area, tolerance=1e-3, table=table)
    ours = _shared_out(roof, counts, _pressures(roof), flat, drift[1] if roof is HIGH else 2 * flat)
    by_hand = _shared_out(roof, np.array(printed_counts), _put_right(roof), FLAT, roof.drift)
    loads = setup.loading.loads[:, [int(np.argmax(parts == part)) for part in range(4)], ::2] / 1e3
    for case, part, way in np.argwhere(by_hand).tolist():
        if part in {0: (0,), 1: (0, 3), 2: (0, 1, 3), 3: (0, 1, 3)}.get(case, range(4)):
            at, reason = (case, part, way), _slip(roof, case + 1, part)
            place = "every joint" if case == 0 else ("left half", "right half")[part > 0] if case == 1 else PARTS[part]
            yield compared(
                f"Case {case + 1}, {place.removesuffix(', left' * (case < 4))}, {('lateral', 'upward')[way]}",
                "kN",
                loads[at],
                fast=ours[at],
                corrected=by_hand[at] if reason else None,
                reason=reason,
                scale=abs(by_hand[0, 0, 1]),
                tolerance=CHART,
                table=table,
            )


def joint_loads() -> Outcome:
    figures = [truss_drawing(setup_of(published(name).tree).truss, f"Section {DOMES[name][0]}") for name in DOMES]
    return Outcome([row for name in DOMES for row in _joint_rows(name)], figures)


_SITE = (
    "Domes of 40 m span, 4.34 and 8.28 m high, stand on a wall of 10 m in exposure C. The wind is 40 m/s, with "
    "I = 1.15 and Kzt = 1.087. The ground snow is 1.1975 kPa, with Ce = 0.9 and I = 1.1. "
)
CASES = (
    Case(
        "sarac-wind-and-snow",
        SOURCE,
        "Wind and snow by ASCE 7-98",
        f"{_SITE}Section 8.3 repeats section 8.2.",
        "Wind gets 1.5% of q: the thesis reads Kz from a table, and rounds the rise over the span from 0.1085 to 0.10. "
        "Snow gets 0.1%, for its digits, and Cs 0.03, because it is read from a chart.",
        wind_and_snow,
        seconds=0.1,
    ),
    Case(
        "sarac-joint-loads",
        SOURCE,
        "The loads on the joints",
        f"{_SITE}The cladding weighs 0.2 kPa. Cupola's pressures are shared out by the thesis's rule: equally within "
        "each zone, over its printed areas, with its straight drift. Cupola's own designs use tributary areas. The "
        "domes are reconstructed from the thesis's text.",
        "1.5% of the load of case 1, as for the wind. The areas get 0.1%.",
        joint_loads,
        seconds=0.3,
    ),
)
