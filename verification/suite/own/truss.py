"""A user's table of member forces, or of the joints' displacements and reactions."""

from concurrent.futures import Executor
from itertools import islice

import numpy as np

from domemodel.columns import Column
from domemodel.columns import Row as TableRow
from domemodel.errors import InputError
from domemodel.truss.problem import TrussProblem
from fem.bars import truss as elements
from optimizer.truss.setup import Setup
from verification.suite.case import CaseResult, Plot, series
from verification.suite.own.table import Reading, TableCheck, case_index, case_result
from verification.suite.trusses import truss_drawing

TOLERANCE, MOST_PLOTS = 0.005, 11
PLACES = [
    Column("member", "text", ("frame", "beam", "bar", "element", "member no", "unique name"), required=False),
    Column("joint", "text", ("node", "node no"), required=False),
]
VALUES = [
    Column("axial", "force", ("axial force", "force", "N", "P"), required=False),
    *(Column(f"u{axis}", "length", (f"d{axis}", f"U{n}"), required=False) for n, axis in enumerate("xyz", 1)),
    *(Column(f"R{axis}", "force", (f"F{n}",), required=False) for n, axis in enumerate("xyz", 1)),
]
_PARTS = {
    "a": ("axial", "member", "kN", 1e-3),
    "u": ("displacements", "joint", "mm", 1e3),
    "R": ("reactions", "joint", "kN", 1e-3),
}
"""By a column's first letter: the part of the forces, the column that places it, its unit, and that in SI."""


def _index(line: TableRow, name: str, key: str, known: dict[int, int]) -> int:
    if line[key] is None:
        raise InputError(f"{line.place}: {key} is missing, and {name} needs it. Add the {key}'s number.")
    if line[key] not in known:
        kind = "a support" if name[0] == "R" else f"a {key} of the truss"
        raise InputError(f"{line.place}: {key} {line[key]} is not {kind}. Use the numbers of the problem file.")
    return known[line[key]]


def _require_one_design(problem: TrussProblem) -> None:
    if problem.rise_range or not problem.structure.has_fixed_sizes:
        key = "rise" if problem.rise_range else "areas" if problem.structure.areas else "sections"
        raise InputError(f"structure.{key} is left open, and a table belongs to one design. Give its value.")


def _compare(problem: TrussProblem, table: str, lines: list[TableRow], executor: Executor) -> CaseResult:
    setup = Setup(problem)
    truss, names = setup.truss, [case.name for case in setup.loading.cases]
    numbers = {
        "axial": truss.member_ids,
        "displacements": truss.joint_ids,
        "reactions": truss.joint_ids[truss.supports],
    }
    known = {part: {number: k for k, number in enumerate(ids.tolist())} for part, ids in numbers.items()}
    sections = problem.fixed_sections(truss.group_count)
    model, fast = setup.loading.model(sections), setup.assess(sections).forces
    fe = executor.submit(elements.solve, model).result()[0]
    peaks = {part: np.abs(getattr(fe, part)).reshape(len(names), -1).max(axis=1) for part in known}
    # Warming gives a determinate truss no force, and rounding is no peak.
    for part in ("axial", "reactions"):
        peaks[part] = np.maximum(peaks[part], 1e-3 * np.abs(model.strains) * model.rigidity.max())
    readings: list[Reading] = []
    points: dict[tuple[str, str, str, str], list[tuple[float, ...]]] = {}
    for line in lines:
        case = case_index(line, names)
        for name in (column.name for column in VALUES if line[column.name] is not None):
            part, key, unit, factor = _PARTS[name[0]]
            at = (case, _index(line, name, key, known[part]), *(["xyz".index(name[1])] if key == "joint" else []))
            found = line[name], getattr(fast, part)[at], getattr(fe, part)[at], peaks[part][case]
            given, ours, theirs, peak = (factor * float(value) for value in found)
            place = f"of {key} {line[key]}"
            readings.append(Reading(line, names[case], name, place, unit, given, ours, theirs, peak, TOLERANCE))
            points.setdefault((names[case], name, key, unit), []).append((line[key], theirs, given))
    plots = [truss_drawing(truss)]
    for (case_name, name, key, unit), triples in islice(points.items(), MOST_PLOTS):
        x, solved, tabled = np.transpose(sorted(triples))
        curves = [series("FE", x, solved), series("table", x, tabled, "points")]
        plots.append(Plot(title=f"{name}, {case_name}", x_label=key.title(), y_label=unit, series=curves))
    statement = (
        f"A pin-jointed truss has {len(truss.nodes):,} joints and {len(truss.members):,} members. E is "
        f"{model.modulus / 1e9:.5g} GPa, and the analysis is linear."
    )
    allowed = "0.5% of the case's greatest force, displacement or reaction, which allows for three printed digits."
    return case_result(problem, table, readings, plots, statement, allowed)


TABLE_CHECK = TableCheck(PLACES, VALUES, _require_one_design, _compare)
