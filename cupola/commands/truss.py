"""The three commands for a truss, each as its steps."""

from cupola.commands.options import Options
from cupola.commands.truss_result import analysis_result, run_result, search_result
from cupola.workers.components import missing_for_fe
from domemodel.errors import InputError, MissingComponent
from domemodel.progress import Progress
from domemodel.truss.problem import TrussProblem
from domemodel.truss.results import TrussResult
from optimizer.truss.search.optimum import is_fixed, lightest_design, with_other_rises
from optimizer.truss.search.stiffening import stable_design
from optimizer.truss.setup import Setup
from verification.truss.confirmation import confirm

ANALYSIS_METHODS: tuple[str, ...] = ("direct", "fe")
SEARCH_METHODS: tuple[str, ...] = ("default", "ga", "sa", "gradient")


def analyse(problem: TrussProblem, options: Options) -> TrussResult:
    """The verdict is "unchecked": the forces are the answer, and a check that fails is a warning."""
    _require_fixed(problem)
    if options.method == "fe" and (missing := missing_for_fe()):
        raise MissingComponent(" ".join(missing))
    setup = Setup(problem)
    assessment = setup.assess(problem.fixed_sections(setup.truss.group_count))
    if options.method != "fe":
        return analysis_result(setup, assessment, None)
    options.progress("Solving by finite elements", 0.1)
    return analysis_result(setup, assessment, confirm(assessment, None, options.workers))


def optimise(problem: TrussProblem, options: Options) -> TrussResult:
    optimum = lightest_design(problem, options.method or "default", options.seed, options.progress)
    return search_result(optimum, options.seed)


def run(problem: TrussProblem, options: Options) -> TrussResult:
    seed, progress = options.seed, options.progress
    optimum = lightest_design(problem, options.method or "default", seed, lambda text, done: progress(text, 0.3 * done))
    if not optimum.incumbent.feasible and not is_fixed(problem):
        return search_result(optimum, seed)
    optimum = with_other_rises(optimum)
    surveyed = stable_design(optimum, seed, _creeping(progress, 0.3, 0.85)) if problem.design.stability else None
    survey = surveyed.survey if surveyed else None
    if missing := missing_for_fe():
        return run_result(optimum, surveyed, None, options, missing)
    progress("Solving by finite elements", 0.85)
    confirmation = confirm(survey.assessment if survey else optimum.incumbent.assessment, survey, options.workers)
    return run_result(optimum, surveyed, confirmation, options, [])


def _require_fixed(problem: TrussProblem) -> None:
    if problem.rise_range:
        raise InputError("structure.rise is a range, and analyse needs one value. Give one, or use optimise.")
    if not problem.structure.has_fixed_sizes:
        key = "areas" if problem.structure.areas else "sections"
        raise InputError(
            f"structure.{key} leaves the sizes open, and analyse needs them. "
            "Give one for each group or one for all, or use optimise."
        )


def _creeping(progress: Progress, start: float, end: float) -> Progress:
    """For work of unknown length: each message moves a hundredth of the way that is left."""
    done = start

    def onward(text: str, _: float) -> None:
        nonlocal done
        done += (end - done) / 100
        progress(text, done)

    return onward
