"""Running the cases of the verification suite."""

from collections.abc import Sequence
from concurrent.futures import Executor, as_completed

from domemodel.errors import ClusterLost
from domemodel.progress import Progress, silent
from verification.suite.case import Case, CaseResult, Outcome
from verification.suite.catalogue import CASES
from verification.suite.rows import Row


def run_cases(cases: Sequence[Case], executor: Executor, progress: Progress = silent) -> list[CaseResult]:
    """Each case is one task. A case that breaks down fails, and the others go on."""
    progress(f"Running {len(cases)} verification cases", 0.0)
    futures = {executor.submit(run_case, case.name): case for case in sorted(cases, key=lambda case: -case.seconds)}
    results, done, total = {}, 0.0, sum(case.seconds for case in cases)
    try:
        for future in as_completed(futures):
            case, error = futures[future], future.exception()
            if isinstance(error, ClusterLost):
                raise error
            results[case.name] = _broken(case, error) if error else future.result()
            done += case.seconds
            progress(f"Finished {case.name}", min(done / total, 1.0))
    finally:
        for future in futures:
            future.cancel()
    return [results[case.name] for case in cases]


def run_case(name: str) -> CaseResult:
    case = CASES[name]
    outcome = case.run()
    if not outcome.rows:
        raise ValueError("it compared nothing")
    return CaseResult.of(case, outcome)


def _broken(case: Case, error: BaseException) -> CaseResult:
    reason = f"The case did not finish. {type(error).__name__}: {error}"
    row = Row(quantity="The whole case", unit="", published=None, scale=1.0, status="fail", reason=reason)
    return CaseResult.of(case, Outcome([row]))
