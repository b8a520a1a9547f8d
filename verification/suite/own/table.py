"""A user's own table of forces against both paths: what the tables of shells and of trusses share."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from domemodel.columns import Column
from domemodel.columns import Row as TableRow
from domemodel.common import ProblemBase
from domemodel.errors import InputError, suggest
from verification.suite.case import CaseResult, Plot
from verification.suite.rows import Row, compared

MOST_VALUES = 50_000
_SHARED = (
    Column("case", aliases=("load case", "output case", "load"), required=False),
    Column("tolerance", "number", required=False),
)
_SIGNS = "Tension is positive, a positive moment stretches the inner face, and z is up."


class Reading(NamedTuple):
    """One of the user's values, with what both paths give there, in the report's unit."""

    line: TableRow
    case: str
    name: str
    place: str
    unit: str
    given: float
    fast: float
    fe: float
    peak: float
    tolerance: float
    mesh_error: float | None = None


@dataclass(frozen=True)
class TableCheck:
    """How a user's table is held against one family of structure. The functions take that family's problem."""

    places: Sequence[Column]
    """The columns that say where a value is."""
    values: Sequence[Column]
    require_one_design: Callable[[Any], None]
    compare: Callable[[Any, str, list[TableRow], Executor], CaseResult]
    """Takes the problem, the table's name and its rows."""

    @property
    def columns(self) -> list[Column]:
        return [*_SHARED, *self.places, *self.values]


def rows_with_values(table: str, lines: list[TableRow], values: Sequence[Column]) -> list[TableRow]:
    """The rows that hold a value to compare. Errors start with the table's name."""
    names = [column.name for column in values]
    lines = [line for line in lines if any(line[name] is not None for name in names)]
    if not lines:
        raise InputError(f"{table}: has no values to compare. Add one or more of the columns {', '.join(names)}.")
    if sum(line[name] is not None for line in lines for name in names) > MOST_VALUES:
        raise InputError(f"{table}: has more than the limit of {MOST_VALUES:,} values. Check it case by case.")
    for line in lines:
        if line["tolerance"] is not None and not 0 < line["tolerance"] <= 50:
            raise InputError(f"{line.place}: tolerance must be above 0 and at most 50. It is in per cent of the peak.")
    return lines


def case_index(line: TableRow, cases: Sequence[str]) -> int:
    given = line["case"]
    if given is None and len(cases) > 1:
        raise InputError(f"{line.place}: case is missing, and the problem has several: {', '.join(cases[:12])}.")
    matches = [k for k, name in enumerate(cases) if given is None or name.casefold() == given.casefold()]
    if given in cases or len(matches) == 1:
        return cases.index(given) if given in cases else matches[0]
    raise InputError(f'{line.place}: case is "{given[:80]}", which the problem does not have. {suggest(given, cases)}')


def _slip(column: Sequence[Reading]) -> str:
    """What would mend a whole column: its sign, or its unit."""
    given, fe, allowed = np.array([(each.given, each.fe, each.tolerance * each.peak) for each in column]).T
    if (np.abs(given + fe) <= allowed).all():
        return f"With the opposite sign, these values agree with FE. {_SIGNS}"
    for factor, words in ((1e-3, "1000 times too great"), (1e3, "1000 times too small")):
        if (np.abs(given * factor - fe) <= allowed).all():
            return f"These values are {words}. Give their unit in the column's title, as in u_z [mm]."
    return ""


def case_result(
    problem: ProblemBase, table: str, readings: Sequence[Reading], plots: list[Plot], statement: str, tolerance: str
) -> CaseResult:
    columns: dict[tuple[str, str], list[Reading]] = {}
    for each in readings:
        own = each.line["tolerance"]
        columns.setdefault((each.case, each.name), []).append(each._replace(tolerance=own / 100) if own else each)
    rows: list[Row] = []
    for column in columns.values():
        slip = _slip(column)
        for each in column:
            row = compared(
                f"{each.name} {each.place}",
                each.unit,
                each.given,
                fast=each.fast,
                fe=each.fe,
                scale=each.peak,
                tolerance=each.tolerance,
                mesh_error=each.mesh_error,
                table=f"Case {each.case}",
            )
            rows.append(row.model_copy(update={"reason": row.reason or slip}) if row.status == "fail" else row)
    return CaseResult(
        name=table,
        source=table,
        title=problem.name,
        statement=f"{statement} Each case is taken alone and unfactored. Published values are the table's.",
        tolerance=f"{tolerance} The table's column tolerance, in per cent, replaces this.",
        rows=rows,
        plots=plots,
    )
