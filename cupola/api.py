"""The Python API. A problem is the path of a TOML or JSON file, or the same tree as a dict."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from cupola.commands import verify as verifying
from cupola.commands.options import Command, Options
from cupola.commands.solving import check_options, solve
from cupola.examples_index import find_example
from cupola.reading.problems import Source, load_problem, read_source
from cupola.reading.trees import plain_tree
from cupola.results.design import DesignResult
from cupola.results.shell import ShellResult
from cupola.results.suite import SuiteResult
from cupola.results.truss import TrussResult
from cupola.stored import is_result, load_result, result_from
from cupola.studies.compare import CompareResult, compare_results
from cupola.studies.plan import read_sweep
from cupola.studies.sweep import run_sweep
from cupola.studies.sweep_result import SweepResult
from cupola.workers.cluster import open_executor
from domemodel.common import ProblemBase
from domemodel.errors import CupolaError, InputError, MissingComponent
from domemodel.progress import Progress, silent

__all__ = [
    "CompareResult",
    "CupolaError",
    "InputError",
    "MissingComponent",
    "ShellResult",
    "SuiteResult",
    "SweepResult",
    "TrussResult",
    "analyse",
    "analyze",
    "compare",
    "example",
    "load_result",
    "optimise",
    "optimize",
    "run",
    "sweep",
    "verify",
]


def run(
    problem: Source,
    *,
    method: str | None = None,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> ShellResult | TrussResult:
    """Optimise, then confirm by finite elements. A problem with no ranges is checked as it stands.

    `method` is the search method. Where finite elements are not installed the verdict is "unchecked", and `missing`
    says what to install. `progress` is called with a message and the share that is done.
    """
    validated = load_problem(problem)
    with open_executor(scheduler, workers) as executor:
        return solve(validated, "run", Options(method, seed, executor, progress))


def optimise(
    problem: Source, *, method: str | None = None, seed: int = 0, progress: Progress = silent
) -> ShellResult | TrussResult:
    """The cheapest shell or lightest truss by the fast solvers alone. The verdict is "unchecked" or "infeasible"."""
    return solve(load_problem(problem), "optimise", Options(method, seed, progress=progress))


def analyse(problem: Source, *, method: str | None = None, progress: Progress = silent) -> ShellResult | TrussResult:
    """The forces and checks of one fixed design. `method` is the solver."""
    return solve(load_problem(problem), "analyse", Options(method, progress=progress))


optimize, analyze = optimise, analyse


def verify(
    problem: Source | None = None,
    *,
    reference: str | os.PathLike[str] | None = None,
    cases: str | Iterable[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> SuiteResult:
    """Run the verification suite or the named cases; or hold a reference table for a problem against both paths."""
    if (problem is None) != (reference is None):
        raise InputError("Your own case needs both a problem and a reference table: MY.toml --reference forces.csv.")
    names = [cases] if isinstance(cases, str) else list(cases or [])
    if problem is not None and names:
        raise InputError("Cases are chosen from the shipped suite. Give either cases or a problem of your own.")
    validated = None if problem is None else load_problem(problem)
    with open_executor(scheduler, workers) as executor:
        if validated is None or reference is None:
            return verifying.shipped_cases(names, executor, progress)
        progress("Solving by both paths", 0)
        return verifying.own_table(validated, Path(reference), executor)


def sweep(
    problem: Source,
    vary: Mapping[str, Any] | None = None,
    *,
    command: Command | None = None,
    method: str | None = None,
    seed: int | None = None,
    outputs: Mapping[str, str] | None = None,
    folder: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> SweepResult:
    """Do `command` ("optimise", "analyse", or "run" to confirm) for every combination of the values in `vary`.

    Each option that is given replaces the same key of the file's `[sweep]` table. With a `folder`, each point is kept
    there as soon as it is done, so that an interrupted sweep resumes. `save` writes the table and the charts.
    """
    options = {"vary": vary, "command": command, "method": method, "seed": seed, "outputs": outputs}
    plan = read_sweep(read_source(problem), plain_tree(options))
    with open_executor(scheduler, workers) as executor:
        return run_sweep(plan, executor, None if folder is None else Path(folder), progress)


def compare(
    designs: Sequence[Source | DesignResult], *, confirm: bool = False, seed: int = 0, progress: Progress = silent
) -> CompareResult:
    """Designs side by side. A problem is optimised, or with `confirm` run. A result is taken as it is."""
    if isinstance(designs, str | os.PathLike | Mapping | DesignResult) or len(designs) < 2:
        raise InputError("A comparison needs two or more problems or results.")
    command: Command = "run" if confirm else "optimise"
    options, results = Options(seed=seed, attachments=False), []
    for done, entry in enumerate([_entry(design, seed) for design in designs]):
        progress(entry.name, done / len(designs))
        results.append(entry if isinstance(entry, DesignResult) else solve(entry, command, options))
    return compare_results(results)


def _entry(design: Source | DesignResult, seed: int) -> DesignResult | ProblemBase:
    if isinstance(design, DesignResult):
        return design
    if not isinstance(design, Mapping) and Path(design).is_dir():
        result = load_result(design)
    elif is_result((draft := read_source(design)).tree):
        result = result_from(draft.tree, draft.origin)
    else:
        check_options(problem := draft.validated(), "optimise", None, seed)
        return problem
    if not isinstance(result, DesignResult):
        raise InputError(f"{design}: is not the result of one design. Give a problem file, or the result of run.")
    return result


def example(name: str) -> Path:
    """The path of a starter file or example that ships with Cupola, such as "sphere" or "skylight-dome"."""
    return find_example(name)
