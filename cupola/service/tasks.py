"""What the service's worker processes do."""

import contextlib
import functools
import json
import time
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

from cupola.commands.options import Options
from cupola.commands.solving import solve
from cupola.commands.verify import shipped_cases
from cupola.reading.files import write_atomically
from cupola.reading.problems import Draft
from cupola.results.design import DesignResult
from cupola.service.admission import Admission
from cupola.service.messages import Figures, JobRequest, Outcome
from cupola.service.settings import Settings
from cupola.studies.sweep import run_sweep
from cupola.workers.cluster import open_executor
from cupola.workers.pool import WorkerPool
from domemodel.common import ProblemBase
from domemodel.errors import InputError
from domemodel.problem import validate_table
from domemodel.progress import Progress

PROGRESS_FILE = ".progress"
PROGRESS_SECONDS = 0.25


def analyse(problem: ProblemBase, method: str | None) -> bytes:
    return solve(problem, "analyse", Options(method)).model_dump_json().encode()


@functools.cache
def _pool(size: int) -> Executor:
    """A crash in PyVista must not take the job with it. These processes end when the job's own does."""
    return WorkerPool(size)


def _reporter(path: Path) -> Progress:
    last = ("", 0.0)

    def report(message: str, fraction: float) -> None:
        nonlocal last
        if message[:8] != last[0][:8] or time.monotonic() - last[1] > PROGRESS_SECONDS:
            last = message, time.monotonic()
            with contextlib.suppress(InputError):  # No job is to fail for want of a word on its progress.
                write_atomically(path, json.dumps({"message": message, "fraction": min(max(fraction, 0), 1)}))

    return report


def work(tree: dict[str, Any], folder: Path, settings: Settings) -> Outcome:
    """Do a job and save its files. Returns what the store keeps of it."""
    request, progress = validate_table(JobRequest, tree), _reporter(folder / PROGRESS_FILE)
    progress("Starting", 0)
    with contextlib.ExitStack() as stack:
        cluster = settings.scheduler and stack.enter_context(open_executor(settings.scheduler))
        result = _result(
            request, folder, Admission(settings.limits), cluster or _pool(settings.processes_per_job), progress
        )
    progress("Writing the report", 0.95)
    files = [path.name for path in result.save(folder, request.exports)]
    outcome = Outcome(status="done", exit_status=result.exit_status, files=files)
    if isinstance(result, DesignResult):
        outcome.verdict = result.verdict
        outcome.figures = Figures.of(result.model_dump(include={"design": {"span"}, "totals": True}))
    return outcome


def _result(request: JobRequest, folder: Path, admission: Admission, executor: Executor, progress: Progress) -> Any:
    if request.verb == "verify":
        return shipped_cases(request.cases or [], executor, progress)
    if request.verb == "sweep":
        return run_sweep(admission.sweep(request), executor, folder, progress, admission.problem)
    problem = admission.problem(Draft(request.problem or {}))
    return solve(problem, request.verb, Options(request.method, request.seed or 0, executor, progress))  # type: ignore[arg-type]
