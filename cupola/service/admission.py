"""A request is checked whole before any work is promised. No request can name a file: its problem has no folder."""

import contextlib
import time
from dataclasses import dataclass
from typing import Any

from cupola.commands.families import family_of
from cupola.commands.solving import check_options
from cupola.reading.files import decode
from cupola.reading.problems import Draft
from cupola.reading.trees import parse_tree, plain_tree
from cupola.results.saving import DOCUMENT_EXPORTS, EXPORTS, export_names
from cupola.service.messages import AnalyseRequest, JobRequest
from cupola.service.settings import Limits
from cupola.studies.plan import Sweep, read_sweep
from cupola.studies.sweep import first_problem
from domemodel.common import ProblemBase
from domemodel.errors import InputError
from domemodel.problem import validate_table
from domemodel.trees import Tree, child

SWEEP_CHECK_SECONDS = 1
"""A sweep whose first valid point is not found by then is queued, and its job goes on looking."""


def read_body(body: bytes, name: str = "The request") -> Tree:
    """JSON or TOML, read as a problem file is."""
    return plain_tree(parse_tree(decode(body, name), name), f"{name}: ")


@dataclass(frozen=True)
class Admission:
    limits: Limits

    def problem(self, draft: Draft) -> ProblemBase:
        if (count := _member_count(child(draft.tree, "structure"))) > self.limits.members:
            raise self._too_large(count)
        problem: Any = draft.validated()
        if (count := getattr(problem.structure, "member_count", 0)) > self.limits.members:
            raise self._too_large(count)
        return problem

    def _too_large(self, count: int) -> InputError:
        return InputError(
            f"structure has about {count:,} members, and the service's limit is {self.limits.members:,}. "
            "Use fewer, or the command line."
        )

    def analysis(self, tree: Tree) -> tuple[ProblemBase, str | None]:
        """The body is a problem, or holds one."""
        request = validate_table(AnalyseRequest, tree if child(tree, "problem") is not None else {"problem": tree})
        problem = self.problem(Draft(request.problem))
        method = check_options(problem, "analyse", request.method, 0)
        if method and method.startswith("fe"):
            fast = ", ".join(name for name in family_of(problem).methods("analyse") if not name.startswith("fe"))
            raise InputError(f'method "{method}" takes too long to answer at once. Send a job, or choose from: {fast}.')
        return problem, method

    def sweep(self, request: JobRequest) -> Sweep:
        options = {"vary": request.vary, "method": request.method, "seed": request.seed}
        return read_sweep(Draft(request.problem or {}), options, self.limits.sweep_points)

    def job(self, request: JobRequest) -> tuple[str, float | None]:
        """Returns a name for the job, and the span of its dome if it has one."""
        export_names(request.exports, DOCUMENT_EXPORTS if request.verb in ("verify", "sweep") else EXPORTS)
        if request.verb == "verify":
            from verification.suite.catalogue import select

            select(request.cases)
            return "Verification", None
        if request.verb == "sweep":
            return self._sweep_name(self.sweep(request)), None
        problem = self.problem(Draft(request.problem or {}))
        check_options(problem, request.verb, request.method, request.seed or 0)  # type: ignore[arg-type]
        return problem.name, getattr(getattr(problem, "structure", None), "span", None)

    def _sweep_name(self, sweep: Sweep) -> str:
        deadline, first = time.monotonic() + SWEEP_CHECK_SECONDS, True

        def admit(draft: Draft) -> ProblemBase:
            nonlocal deadline, first
            if time.monotonic() > deadline:
                raise TimeoutError
            try:
                return self.problem(draft)
            finally:
                if first:  # It has paid for the imports.
                    deadline, first = time.monotonic() + SWEEP_CHECK_SECONDS, False

        with contextlib.suppress(TimeoutError):
            return first_problem(sweep, admit).name
        return "Sweep"


def _member_count(structure: Any) -> int:
    """Before the problem is validated, which may build the whole model."""
    if isinstance(members := child(structure, "members"), list):
        return len(members)
    if str(child(structure, "type")).strip().lower() == "lattice":
        from domemodel.truss.lattice import Lattice

        with contextlib.suppress(InputError):
            return validate_table(Lattice, structure).member_count
    return 0
