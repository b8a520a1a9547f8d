"""A problem's loads, summed by case for a given shape."""

import numpy as np

from designcodes.actions import en1991
from domemodel.errors import InputError
from domemodel.shell.geometry import Size
from domemodel.shell.loads import AnyLoad, SiteWind
from domemodel.shell.model import ShellCase, ZonedPressure
from domemodel.shell.problem import ShellProblem

_ZONES = ("windward", "crown", "leeward")


def site_pressures(wind: SiteWind, problem: ShellProblem, rise: Size, number: int) -> list[Size]:
    """The net inward pressure at the windward edge, the crown and the leeward edge."""
    span, tabulated = problem.structure.span, en1991.RISE_TO_SPAN
    covered = (
        problem.structure.type == "spherical-shell"
        and abs(wind.wall_height / span - en1991.WALL_TO_SPAN) <= 0.005
        and np.min(rise) / span >= 0.11
    )
    if not (wind.coefficients or covered):
        raise InputError(
            f"loads[{number}].coefficients is missing. The built-in ones are for a sphere on a wall {span / 4:g} m "
            f"high (a quarter of the span) with a rise from {0.11 * span:g} to {tabulated[-1] * span:g} m. Give "
            "[windward, crown, leeward] from EN 1991-1-4, Figure 7.12."
        )
    exposure = en1991.exposure_factor(wind.wall_height + rise, wind.terrain)
    peak = en1991.basic_pressure(wind.speed, wind.air_density) * exposure
    return [
        peak * (external - wind.internal) for external in wind.coefficients or en1991.dome_coefficients(rise / span)
    ]


def _parts(load: AnyLoad, problem: ShellProblem, rise: Size, number: int) -> dict[str, Size]:
    match load.type:
        case "self-weight":
            return {"self_weight": 1.0}
        case "temperature":
            return {"strain": load.value * problem.material.thermal_expansion}
        case "shrinkage":
            return {"strain": -load.value}
        case "wind-zones":
            return {zone: getattr(load, zone) for zone in _ZONES}
        case "wind-site":
            pressures = site_pressures(load, problem, rise, number)
            zoned = dict(zip(_ZONES, pressures, strict=True))
            return {"wind_harmonic": pressures[0]} if load.pattern == "harmonic" else zoned
        case _:
            return {load.type.replace("-", "_"): load.value}


def shell_cases(problem: ShellProblem, rise: Size) -> list[ShellCase]:
    """Wind from site data depends on the rise, which is a number or a column."""
    kinds = problem.kinds
    sums: dict[str, dict[str, Size]] = {name: {} for name in kinds}
    for number, load in enumerate(problem.loads, 1):
        for key, value in _parts(load, problem, rise, number).items():
            sums[load.case][key] = sums[load.case].get(key, 0.0) + value
    zoned = {name: ZonedPressure(*(parts.pop(zone, 0.0) for zone in _ZONES)) for name, parts in sums.items()}
    return [ShellCase(name, kinds[name], zoned=zoned[name], **parts) for name, parts in sums.items()]
