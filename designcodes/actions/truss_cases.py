"""From the `[[loads]]` of a truss to forces at its joints. Wind and snow make several cases each."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from designcodes.actions import asce7
from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.truss.cladding import Cladding, clad, triangular_panels
from domemodel.truss.explicit import joint_indices
from domemodel.truss.loads import AreaLoad, JointLoad, SelfWeight, Snow, Temperature, Wind
from domemodel.truss.model import Truss
from domemodel.truss.problem import TrussProblem
from domemodel.truss.symmetry import Symmetry, no_symmetry, rotational_symmetry

DIRECTION_STEP = math.radians(7.5)
"""The widest angle between neighbouring directions of wind and drift."""


@dataclass(frozen=True, eq=False)
class Case:
    name: str
    source: str
    """The case of the problem file that made it."""
    kind: str
    description: str
    loads: Array
    """(joints, 3), without the members' weight."""
    weight: float = 0.0
    """The factor on the members' weight."""
    strain: float = 0.0
    direction: int | None = None
    """Which direction it has, if it turns. Snow drifts the way that the wind blows."""


def wind_pressures(load: Wind, span: float, rise: float) -> list[tuple[str, Array]]:
    """A label, and the pressures on the windward quarter, the centre half and the leeward quarter."""
    if rise / span > asce7.LARGEST_RISE_RATIO + 1e-9:
        raise InputError(
            f'loads: the wind of case "{load.case}" has pressure coefficients up to a rise of 0.6 of the span, and '
            f"this is {rise / span:.3f}. Lower the rise, or give the wind as joint loads."
        )
    kz = asce7.exposure_coefficient(load.eaves_height + rise / 2, load.exposure)
    velocity = asce7.velocity_pressure(load.speed, kz, load.topographic, load.directionality, load.importance)
    sets = asce7.arched_roof_coefficients(rise / span, load.eaves_height > 0)
    internal = [(" +pi", load.internal), (" -pi", -load.internal)] if load.internal else [("", 0.0)]
    return [
        (label + sign, asce7.design_pressure(velocity, load.gust, np.array(external), inside))
        for label, external in zip([""] if len(sets) == 1 else [" A", " B"], sets, strict=True)
        for sign, inside in internal
    ]


Variant = tuple[str, str, Array, int | None]
"""What follows the case's name, a description, joint loads, and the direction."""


def _degrees(angle: float) -> str:
    return f"{round(math.degrees(angle), 2):g}°"


def _kpa(pressures: Array | list[float]) -> str:
    return ", ".join(f"{pressure / 1e3:.3f}" for pressure in pressures) + " kPa"


def _wind(load: Wind, truss: Truss, cladding: Cladding, directions: list[float]) -> Iterator[Variant]:
    span = truss.surface.width
    sets = wind_pressures(load, span, truss.surface.rise)
    for index, angle in enumerate(directions):
        along = cladding.plan @ [math.cos(angle), math.sin(angle)]
        zones = [cladding.inward(1.0 * (np.digitize(along, [-span / 4, span / 4]) == zone)) for zone in range(3)]
        for label, pressures in sets:
            text = f"windward, centre and leeward pressure {_kpa(pressures)}"
            yield f" {_degrees(angle)}{label}", text, np.tensordot(pressures, zones, 1), index


def _snow(load: Snow, truss: Truss, cladding: Cladding, directions: list[float]) -> Iterator[Variant]:
    surface, roof = truss.surface, (load.thermal_factor, load.slippery)
    crown_angle = math.atan(2 * surface.rise / surface.span)
    flat = asce7.flat_roof_snow(load.ground, load.exposure_factor, load.thermal_factor, load.importance, crown_angle)
    slopes = np.arctan2(np.hypot(*cladding.vector_areas[:, :2].T), cladding.vector_areas[:, 2])
    balanced = flat * asce7.slope_factor(slopes, *roof) * cladding.plan_areas
    yield "", f"balanced snow, {_kpa([flat])} where flat", cladding.downward(balanced), None
    if load.unbalanced == "none" or not asce7.drifts(crown_angle):
        return
    eaves = float(surface.profile(np.array(1.0))[2])
    slopes_at, peaks = zip(*asce7.unbalanced_snow(flat, load.exposure_factor, *roof, eaves), strict=True)
    radii = [surface.radius_at_slope(slope) for slope in slopes_at]
    for index, angle in enumerate(directions):
        place = (cladding.plan @ [1, 1j]) * np.exp(-1j * angle)
        if load.unbalanced == "sector":
            depth = np.interp(np.abs(place), radii, peaks) * asce7.dome_sector_factor(np.angle(place))
        else:
            depth = np.interp(place.real, radii, peaks, left=0)
        text = f"drift on the downwind {load.unbalanced}, from the crown down {_kpa(list(peaks))}"
        yield f" drift {_degrees(angle)}", text, cladding.downward(depth * cladding.plan_areas), index


def _steady(problem: TrussProblem, name: str, truss: Truss, cladding: Cladding | None) -> Case:
    """The loads of a case that do not turn."""
    loads, weight, strain, words = np.zeros(truss.nodes.shape), 0.0, 0.0, []
    for load in (load for load in problem.loads if load.case == name):
        if isinstance(load, SelfWeight):
            weight += load.factor
            words.append("self-weight" + (f" × {load.factor:g}" if load.factor != 1 else ""))
        elif isinstance(load, Temperature):
            strain += problem.steel.expansion * load.value
            words.append(f"temperature {load.value:+g} K")
        elif isinstance(load, JointLoad):
            if load.forces:
                rows = np.array(load.forces)
                np.add.at(loads, joint_indices(truss.joint_ids, rows[:, 0], "forces"), rows[:, 1:])
            loads[~truss.fixed.all(axis=1)] += load.each or 0.0
            words.append("joint loads")
        elif isinstance(load, AreaLoad) and cladding:
            if load.type == "pressure":
                loads += cladding.inward(load.value)
            else:
                loads += cladding.downward(
                    load.value * (cladding.areas if load.type == "surface" else cladding.plan_areas)
                )
            words.append(f"{load.type} {_kpa([load.value])}")
    return Case(name, name, problem.case_kinds[name] or "", "; ".join(words), loads, weight, strain)


def cladding_of(truss: Truss) -> Cladding:
    return clad(truss if truss.panels else replace(truss, panels=(triangular_panels(truss),)))


def load_cases(problem: TrussProblem, truss: Truss) -> tuple[list[Case], Symmetry]:
    """Where the truss and its other loads repeat round the axis, wind and drift turn through one sector alone."""
    turning = {load.case: load for load in problem.loads if isinstance(load, Wind | Snow)}
    is_clad = turning or any(isinstance(load, AreaLoad) for load in problem.loads)
    cladding = cladding_of(truss) if is_clad else None
    steady = [_steady(problem, name, truss, cladding) for name in problem.case_kinds]
    symmetry, directions = no_symmetry(truss), list(dict.fromkeys(problem.design.directions or ()))
    if turning and not directions:
        symmetry = rotational_symmetry(truss, [case.loads for case in steady])
        count = 2 * math.ceil(math.pi / symmetry.order / DIRECTION_STEP - 1e-9)
        first = getattr(problem.structure, "rotation", 0.0)
        directions = (first + 2 * np.pi / symmetry.order * np.arange(count) / count).tolist()
    cases = []
    for case in steady:
        if cladding is None or (load := turning.get(case.name)) is None:
            cases.append(case)
            continue
        variants = (
            _wind(load, truss, cladding, directions)
            if isinstance(load, Wind)
            else _snow(load, truss, cladding, directions)
        )
        for label, text, loads, direction in variants:
            description = "; ".join(filter(None, (case.description, text)))
            cases.append(
                replace(
                    case, name=case.name + label, description=description, loads=case.loads + loads, direction=direction
                )
            )
    names = [case.name for case in cases]
    if twice := [name for name in dict.fromkeys(names) if names.count(name) > 1]:
        raise InputError(f'loads: two cases are called "{twice[0]}". Rename one, or space design.directions wider.')
    return cases, symmetry if any(case.direction is not None for case in cases) else no_symmetry(truss)
