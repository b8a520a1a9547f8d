"""`verify`: the shipped cases, or a user's own table of forces. The solvers are imported when it is called."""

import platform
from collections.abc import Iterable
from concurrent.futures import Executor
from pathlib import Path

from cupola.reading.tables.table import read_table
from cupola.results.suite import SuiteResult
from cupola.workers.components import installed_version, require_finite_elements
from domemodel.common import ProblemBase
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
    rows = rows_with_values(path.name, read_table(path, table_check.columns), table_check.values)
    case = table_check.compare(problem, path.name, rows, executor)
    return SuiteResult(name=f"Verification of {problem.name}", cases=[case], versions=_versions())


def _versions() -> dict[str, str]:
    packages = ("cupola", "numpy", "scipy", "gmsh", "meshio", "sfepy")
    return {"python": platform.python_version()} | {name: installed_version(name) or "unknown" for name in packages}
