"""A user's table of shell forces, at stations along the meridian."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from itertools import islice

import numpy as np

from closedform.shell import validity
from closedform.shell.solver import solve as solve_fast
from designcodes.actions.shell_cases import case_names, shell_cases
from domemodel.columns import Column
from domemodel.columns import Row as TableRow
from domemodel.errors import InputError
from domemodel.shell.forces import FIELDS, SINE_TERMS, ShellForces
from domemodel.shell.geometry import Meridian
from domemodel.shell.model import ShellModel
from domemodel.shell.problem import ShellProblem
from fem.meridian_solid import meridian
from optimizer.shell.checks.assess import Assessor
from optimizer.shell.search.optimum import only_sizes
from verification.convergence import grid_convergence
from verification.shell.comparison import QUANTITIES
from verification.suite.case import CaseResult, Plot, series
from verification.suite.own.table import Reading, TableCheck, case_index, case_result
from verification.suite.shells import MOMENT_AGREEMENT, SYMBOLS, Paths, curve_stations, section_drawing, unit_of

MOST_STATIONS, MOST_PLOTS = 2000, 11
_KINDS = {"N": "line load", "Q": "line load", "M": "moment per length", "u": "length", "r": "angle"}
VALUES = [Column(name, _KINDS[name[0]], required=False) for name in FIELDS]
PLACES = [
    Column("s", "length", required=False),
    Column("phi", "angle", required=False),
    Column("r", "length", ("radius",), required=False),
    Column("theta", "angle", required=False),
]
_ROUNDING = 2e-3
"""A station may lie so far past an end, as a share of the meridian."""


def _station(line: TableRow, shape: Meridian) -> tuple[float, str]:
    """s, and the place in the user's terms. Of s, phi and r, the first that is given counts."""
    ways = {"s": (1.0, " m", lambda s: s), "r": (1.0, " m", shape.r)}
    if shape.curvature:
        ways = {"s": ways["s"], "phi": (180 / np.pi, "°", shape.angle), "r": ways["r"]}
    key = next((key for key in ways if line[key] is not None), None)
    if key is None:
        raise InputError(f"{line.place}: has no place on the meridian. Give one of the columns {', '.join(ways)}.")
    (factor, unit, measure), value = ways[key], line[key]
    low, high = float(measure(shape.top)), float(measure(shape.edge))
    if not low - _ROUNDING * high <= value <= high * (1 + _ROUNDING):
        raise InputError(
            f"{line.place}: {key} is {value * factor:g}{unit}, which is not on the shell. It runs from "
            f"{low * factor:.5g} to {high * factor:.5g}{unit}. Check the unit."
        )
    within = min(max(value, low), high)
    s = within if key == "s" else within / shape.curvature if key == "phi" else shape.arc_at(within)
    return float(s), f"at {key} = {value * factor:.5g}{unit}"


def _angle(line: TableRow, name: str) -> float:
    """Without theta, what vanishes on the windward meridian is taken at 90°, as in a result."""
    return line["theta"] if line["theta"] is not None else np.pi / 2 * (name in SINE_TERMS)


def _scales(paths: Paths) -> dict[tuple[int, str], tuple[float, float]]:
    """The peak and the mesh error, all round the dome. What is next to nothing is measured against its neighbours."""
    model, angles = paths.model, np.linspace(0, np.pi, 13)
    meshes = [mesh.around(angles)[0][0] for mesh in paths.meshes]
    decay, found = float(model.decay_length(model.meridian.edge)), {}
    for case, fields in enumerate(meshes[-1]):
        peaks = dict(zip(FIELDS, np.abs(fields).max(axis=(0, 2)), strict=True))
        moved = max(peaks["u_r"], peaks["u_z"])
        least = 1e-3 * model.E * model.thickness * moved / model.meridian.base_radius
        force = max(peaks["N_phi"], peaks["N_theta"], least) / 10
        moment = max(force * model.thickness, peaks["M_phi"])
        floors = {"N": force, "M": moment, "Q": moment / decay, "u": moved, "r": moved / model.meridian.base_radius}
        for index, name in enumerate(FIELDS):
            peak = max(peaks[name], floors[name[0]])
            found[case, name] = peak, grid_convergence(*(mesh[case, :, index] for mesh in meshes), floor=peak).index
    return found


def _value(forces: ShellForces, case: int, name: str, station: int, theta: float) -> float:
    wave = np.sin if name in SINE_TERMS else np.cos
    return float(wave(theta * np.array(forces.harmonics)) @ forces.fields[0, case, :, FIELDS.index(name), station])


def _statement(model: ShellModel, method: str) -> str:
    shape, ring = model.meridian, model.ring if model.support == "ring" else None
    text = (
        f"A {type(shape).__name__.lower()} spans {2 * shape.base_radius:.5g} m, rises {shape.rise:.5g} m and is "
        f"{1e3 * model.thickness:.4g} mm thick. E is {model.E / 1e9:.5g} GPa and ν is {model.poisson:g}. "
    )
    text += f"The ring, {ring.width:g} m wide and {ring.depth:g} m deep, is uncracked. " if ring else ""
    return " ".join([f'{text}The fast path is "{method}".', *validity.warnings(model, method)])


def _require_one_design(problem: ShellProblem) -> None:
    if ranges := list(problem.structure.ranges):
        raise InputError(f"structure.{ranges[0]} is a range, and a table belongs to one design. Give one value.")


def _compare(problem: ShellProblem, table: str, lines: list[TableRow], executor: Executor) -> CaseResult:
    model, names = Assessor.of(problem).model(*only_sizes(problem.structure).tolist()), case_names(problem)
    chosen = [case_index(line, names) for line in lines]
    at, places = zip(*(_station(line, model.meridian) for line in lines), strict=True)
    distinct, stations = np.unique(at, return_inverse=True)
    if len(distinct) > MOST_STATIONS:
        raise InputError(f"{table}: has more than the limit of {MOST_STATIONS:,} stations. Leave some out.")
    s, cases = np.append(distinct, curve_stations(model)), shell_cases(problem, model.meridian.rise)
    method, highest = problem.design.method, problem.design.harmonics
    jobs = [executor.submit(meridian.solve, model, cases, s, level, highest) for level in meridian.LEVELS]
    paths = Paths(model, s, solve_fast(model, cases, s, method, highest), [job.result().forces for job in jobs], method)
    scales, readings = _scales(paths), []
    points: dict[tuple[int, str, float], list[tuple[float, float]]] = {}
    for line, case, station, place in zip(lines, chosen, stations.tolist(), places, strict=True):
        for name in (name for name in FIELDS if line[name] is not None):
            (unit, factor), theta, (peak, error) = unit_of(name), _angle(line, name), scales[case, name]
            found = [_value(each, case, name, station, theta) for each in (paths.closed, paths.meshes[-1])]
            given, fast, fe, peak = (factor * value for value in (line[name], *found, peak))
            where = place + (f", θ = {np.degrees(theta):.5g}°" if theta else "")
            tolerance = QUANTITIES[name][1] if name in QUANTITIES else MOMENT_AGREEMENT
            symbol = SYMBOLS.get(name, name)
            readings.append(Reading(line, names[case], symbol, where, unit, given, fast, fe, peak, tolerance, error))
            points.setdefault((case, name, theta), []).append((float(s[station]), given))
    plots = [section_drawing(model), *islice(_plots(paths, names, points), MOST_PLOTS)]
    allowed = "2% of the peak on membrane forces and displacements, and 5% on moments, shear and rotation."
    return case_result(problem, table, readings, plots, _statement(model, method), allowed)


def _plots(
    paths: Paths, names: Sequence[str], points: dict[tuple[int, str, float], list[tuple[float, float]]]
) -> Iterator[Plot]:
    for (case, name, theta), pairs in points.items():
        title = names[case] + (f", θ = {np.degrees(theta):.5g}°" if theta else "")
        s, given = np.transpose(pairs)
        yield paths.plot(name, case, title, [series("table", s, given, "points")], theta)


TABLE_CHECK = TableCheck(PLACES, VALUES, _require_one_design, _compare)
