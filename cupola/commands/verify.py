"""`verify`: the shipped cases, or a user's own table of forces. The solvers are imported when it is called."""

import platform
from collections.abc import Iterable
from concurrent.futures import Executor
from pathlib import Path

from cupola.reading.problems import warnings_of
from cupola.reading.tables.table import Rows, read_table
from cupola.reading.truss.labels import label_key
from cupola.results.suite import SuiteResult
from cupola.workers.components import installed_version, require_finite_elements
from domemodel.common import ProblemBase
from domemodel.errors import InputError
from domemodel.progress import Progress


def shipped_cases(names: Iterable[str], executor: Executor, progress: Progress) -> SuiteResult:
    """The named cases of the suite, or all of them if none is named."""
    from verification.suite.catalogue import select
    from verification.suite.running import run_cases

    cases = select(names)
    require_finite_elements()
    return SuiteResult(cases=run_cases(cases, executor, progress), versions=_versions())


def own_table(problem: ProblemBase, path: Path, executor: Executor) -> SuiteResult:
    """A table of the user's own forces for one fixed design, held against both paths."""
    from verification.suite.own.families import TABLE_CHECKS
    from verification.suite.own.table import rows_with_values

    require_finite_elements()
    table_check = TABLE_CHECKS[type(problem)]
    table_check.require_one_design(problem)
    table = read_table(path, table_check.columns)
    _number_labels(table, problem)
    rows = rows_with_values(path.name, table, table_check.values)
    case = table_check.compare(problem, path.name, rows, executor)
    readings, warnings = [*problem.readings, table.reading], [*problem.doubts, *warnings_of([table.reading])]
    return SuiteResult(
        name=f"Verification of {problem.name}", cases=[case], versions=_versions(), readings=readings, warnings=warnings
    )


def _number_labels(table: Rows, problem: ProblemBase) -> None:
    """Puts the truss's numbers in place of the table's labels of members and joints, which may be names."""
    structure = getattr(problem, "structure", None)
    for noun in table.header.names & {"member", "joint"}:
        names, ids = (getattr(structure, f"{noun}_{key}", None) or () for key in ("names", "ids"))
        numbers = dict(zip(map(label_key, names), ids, strict=False))
        for row in (row for row in table if row[noun] is not None):
            key = label_key(row[noun])
            if key not in numbers and not key.isdigit():
                raise InputError(
                    f'{row.place}: {noun} "{row[noun][:80]}" is not of the truss. Use its number or its name.'
                )
            row[noun] = numbers[key] if key in numbers else int(key)


def _versions() -> dict[str, str]:
    packages = ("cupola", "numpy", "scipy", "gmsh", "meshio", "sfepy")
    return {"python": platform.python_version()} | {name: installed_version(name) or "unknown" for name in packages}
