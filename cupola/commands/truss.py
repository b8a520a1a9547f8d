"""The three commands for a truss, each as its steps."""

from cupola.commands.options import Options
from cupola.commands.truss_earthquake import under_own_modes
from cupola.commands.truss_result import analysis_result, run_result, search_result
from cupola.workers import preloading
from cupola.workers.components import missing_for_fe
from domemodel.errors import InputError, MissingComponent
from domemodel.progress import Progress
from domemodel.truss.problem import TrussProblem
from domemodel.truss.results import TrussResult
from optimizer.truss.checks.survey import survey
from optimizer.truss.search.optimum import Optimum, is_fixed, lightest_design, start_other_rises
from optimizer.truss.search.stiffening import first_order_design, stable_design
from optimizer.truss.setup import Setup
from verification.truss.collapse import safe_from_collapse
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
    review = survey(setup, assessment, setup.is_frame and problem.design.stability, options.progress)
    if options.method != "fe":
        return analysis_result(review, None)
    options.progress("Solving by finite elements", 0.1)
    return analysis_result(review, confirm(review, options.workers))


def optimise(problem: TrussProblem, options: Options) -> TrussResult:
    return under_own_modes(_optimise, problem, options)


def run(problem: TrussProblem, options: Options) -> TrussResult:
    return under_own_modes(_run, problem, options)


def _optimise(problem: TrussProblem, options: Options) -> TrussResult:
    """Pinned members are sized for first-order forces. The checks of bending members need second-order ones."""
    optimum = _sized(problem, options)
    is_frame = optimum.incumbent.setup.is_frame
    design = stable_design(optimum, _creeping(options.progress, 0.3, 1.0)) if is_frame else first_order_design(optimum)
    return search_result(optimum, design, options.seed)


def _run(problem: TrussProblem, options: Options) -> TrussResult:
    if not (missing := missing_for_fe()):
        options.workers.submit(preloading.import_bars)
    optimum, progress = _sized(problem, options), _creeping(options.progress, 0.3, 0.9)
    if not (optimum.incumbent.feasible or optimum.incumbent.setup.is_frame or is_fixed(problem)):
        return search_result(optimum, first_order_design(optimum), options.seed)
    with_other_rises = start_other_rises(optimum, options.workers)
    design, optimum = stable_design(optimum, progress), with_other_rises()
    if missing:
        return run_result(optimum, design, [], None, options, missing)
    design, collapses = safe_from_collapse(design, options.workers, progress)
    options.progress("Solving by finite elements", 0.9)
    return run_result(optimum, design, collapses, confirm(design.review, options.workers), options, [])


def _sized(problem: TrussProblem, options: Options) -> Optimum:
    def progress(text: str, done: float) -> None:
        options.progress(text, 0.3 * done)

    return lightest_design(problem, options.method or "default", options.seed, progress)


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
