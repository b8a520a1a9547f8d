"""Running a sweep: its points in parallel, each kept on disk as soon as it is done."""

import contextlib
import errno
import hashlib
import json
import os
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from pathlib import Path
from typing import Any, BinaryIO

from pydantic import ValidationError

from cupola.commands.options import Options
from cupola.commands.solving import check_options, solve
from cupola.locks import exclusive
from cupola.reading.problems import Draft
from cupola.studies.paths import evaluate
from cupola.studies.plan import USUAL_OUTPUTS, Plan, Sweep
from cupola.studies.sweep_result import SweepResult, assemble
from cupola.studies.table import Outcome
from cupola.version import __version__
from cupola.workers.cluster import capacity
from domemodel.common import ProblemBase
from domemodel.errors import ClusterLost, CupolaError, DiskFull, InputError, MissingComponent
from domemodel.progress import Progress, silent

JOURNAL = "points.jsonl"
Admit = Callable[[Draft], ProblemBase]
"""Validates a point's problem."""


def evaluate_point(problem: ProblemBase, plan: Plan) -> Outcome:
    """Runs in a worker, and sends back a row of numbers in place of the whole result."""
    result = solve(problem, plan.command, Options(plan.method, plan.seed, attachments=False))
    tree, worst = result.to_dict(), result.governing
    outputs: dict[str, Any] = {}
    faults = []
    for title, path in (USUAL_OUTPUTS | plan.outputs).items():
        try:
            outputs[title] = evaluate(tree, path)
        except InputError as error:
            faults += [f"Output {error}"] * (title in plan.outputs)
    return Outcome(
        verdict=result.verdict,
        message=" ".join(result.reasons),
        objective=result.objective,
        currency=result.totals.currency if result.totals else "",
        utilisation=worst.utilisation if worst else None,
        governing=worst.name if worst else "",
        outputs=outputs,
        warnings=[*faults, *result.warnings],
        missing=result.missing,
    )


def first_problem(sweep: Sweep, admit: Admit = Draft.validated) -> ProblemBase:
    """A sweep in which no point is valid has a wrong key or a wrong unit, and is refused as a whole."""
    errors: list[InputError] = []
    for setting in sweep.settings():
        try:
            problem = admit(sweep.at(setting))
        except InputError as error:
            errors = errors or [error]
            continue
        check_options(problem, sweep.plan.command, sweep.plan.method, sweep.plan.seed)
        return problem
    raise errors[0]


def run_sweep(
    sweep: Sweep,
    executor: Executor,
    folder: Path | None = None,
    progress: Progress = silent,
    admit: Admit = Draft.validated,
) -> SweepResult:
    """With a folder, points that an earlier run finished there are not computed again."""
    sample = first_problem(sweep, admit)
    outcomes: dict[int, Outcome] = {}
    with _journal(folder) as journal:
        progress(f"Sweeping {sweep.size} points", 0)
        for index, outcome in _outcomes(sweep, executor, journal, admit):
            outcomes[index] = outcome
            progress(f"Point {len(outcomes)} of {sweep.size}", len(outcomes) / sweep.size)
    return assemble(sweep, sample, (outcomes.pop(index) for index in range(sweep.size)), journal.reused)


def _outcomes(sweep: Sweep, executor: Executor, journal: "_Journal", admit: Admit) -> Iterator[tuple[int, Outcome]]:
    """Only a few points are under way at a time, so memory does not grow with the problems and results."""
    plan = sweep.plan.model_copy(update={"vary": {}, "points": [], "against": None})
    running: dict[Future[Outcome], tuple[int, str]] = {}

    def collect() -> Iterator[tuple[int, Outcome]]:
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            index, key = running.pop(future)
            yield index, journal.keep(key, _outcome_of(future))

    try:
        for index, setting in enumerate(sweep.settings()):
            try:
                problem = admit(sweep.at(setting))
            except InputError as error:
                yield index, Outcome(verdict="error", message=str(error))
                continue
            key = hashlib.sha256(f"{__version__}{plan!r}{problem.model_dump_json()}".encode()).hexdigest()
            if earlier := journal.find(key):
                yield index, earlier
                continue
            running[executor.submit(evaluate_point, problem, plan)] = index, key
            if len(running) >= 2 * capacity(executor):
                yield from collect()
        while running:
            yield from collect()
    finally:
        for future in running:
            future.cancel()


def _outcome_of(future: Future[Outcome]) -> Outcome:
    try:
        return future.result()
    except ClusterLost:
        raise
    except MissingComponent as error:
        return Outcome(verdict="error", message=str(error), missing=[str(error)])
    except Exception as error:
        return Outcome(verdict="error", message=str(error) if isinstance(error, CupolaError) else repr(error))


class _Journal:
    """One line for each finished point, by the hash of all that decides it. Failed points are tried again."""

    def __init__(self, stream: BinaryIO | None = None) -> None:
        self.stream, self.reused = stream, 0
        self._earlier: dict[str, Outcome] = {}
        if stream is None:
            return
        stream.seek(0)
        line = b"\n"
        for line in stream:
            with contextlib.suppress(ValueError, KeyError, TypeError, ValidationError):  # A crash can tear a line.
                entry = json.loads(line)
                self._earlier[entry["key"]] = Outcome.model_validate(entry["outcome"])
        if not line.endswith(b"\n"):
            stream.write(b"\n")

    def find(self, key: str) -> Outcome | None:
        self.reused += key in self._earlier
        return self._earlier.get(key)

    def keep(self, key: str, outcome: Outcome) -> Outcome:
        if self.stream and outcome.verdict != "error" and not outcome.missing:
            self.stream.write(json.dumps({"key": key, "outcome": outcome.model_dump(mode="json")}).encode() + b"\n")
            self.stream.flush()
            os.fsync(self.stream.fileno())
        return outcome


@contextlib.contextmanager
def _journal(folder: Path | None) -> Iterator[_Journal]:
    if folder is None:
        yield _Journal()
        return
    try:
        with exclusive(folder, "another sweep"), (folder / JOURNAL).open("a+b") as stream:
            yield _Journal(stream)
    except OSError as error:
        fault = DiskFull if error.errno == errno.ENOSPC else InputError
        raise fault(f"{folder / JOURNAL}: cannot be written ({error.strerror}). Choose another folder.") from None
