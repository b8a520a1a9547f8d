"""The three commands for a concrete shell, each as its steps."""

from closedform.shell.solver import METHODS as FAST_METHODS
from cupola.commands.options import Options
from cupola.commands.shell_result import analysed_result, confirmed_result, fast_result
from cupola.reports.shell.attachments import Attachments, draw
from cupola.workers import preloading
from cupola.workers.components import missing_for_fe, require_finite_elements
from cupola.workers.pool import for_pictures
from domemodel.compiling import needs_compiling
from domemodel.results import failure_warning
from domemodel.shell.problem import ShellProblem
from domemodel.shell.results import ShellResult
from optimizer.shell.checks.fast_path import FastPath
from optimizer.shell.checks.mesh_bars import choose_meshes
from optimizer.shell.checks.wording import failing
from optimizer.shell.search.methods import METHODS
from optimizer.shell.search.optimum import find_optimum, free_keys, given_design
from verification.shell.confirmation import confirm
from verification.shell.evidence import analyse_by_elements, compare_paths

ANALYSIS_METHODS: tuple[str, ...] = (*FAST_METHODS, "fe", "fe-3d")
SEARCH_METHODS: tuple[str, ...] = tuple(METHODS)


def analyse(problem: ShellProblem, options: Options) -> ShellResult:
    """One design by one solver. The verdict is "unchecked": the forces are the answer, and a failure is a warning."""
    by_elements = options.method in ("fe", "fe-3d")
    design = given_design(_fast_path(problem, options, None if by_elements else options.method))
    if by_elements:
        require_finite_elements()
        options.progress("Solving by finite elements", 0.1)
        design, evidence = analyse_by_elements(design, options.method == "fe-3d", options.workers)
        result = analysed_result(design, evidence, draw(evidence))
    else:
        result = fast_result(design)
    result.warnings += failure_warning(failing(result.checks))
    return result


def optimise(problem: ShellProblem, options: Options) -> ShellResult:
    """The cheapest design by the fast path. No search of a shell draws random numbers: the seed is only stored."""
    optimum = find_optimum(_fast_path(problem, options), options.method or SEARCH_METHODS[0], options.progress)
    return fast_result(optimum, options.seed)


def run(problem: ShellProblem, options: Options) -> ShellResult:
    """The cheapest design that finite elements confirm."""
    method, progress, missing = options.method or SEARCH_METHODS[0], options.progress, missing_for_fe()
    if not missing:
        options.workers.submit(preloading.import_meridian_solid)
    optimum = find_optimum(_fast_path(problem, options), method, lambda message, done: progress(message, 0.3 * done))
    if missing or (optimum.reasons and free_keys(optimum.fast_path)):
        return fast_result(optimum, options.seed, [] if optimum.reasons else missing)
    if options.attachments:
        for_pictures(options.workers).submit(preloading.start_pyvista)
    confirmation = confirm(optimum, method, options.workers, progress)
    progress("Comparing the two paths", 0.9)
    evidence = compare_paths(confirmation)
    attachments = draw(evidence) if options.attachments else Attachments()
    return confirmed_result(confirmation, evidence, attachments, options.seed)


def _fast_path(problem: ShellProblem, options: Options, solver: str | None = None) -> FastPath:
    if needs_compiling(choose_meshes):
        options.progress("Compiling the solvers. This takes half a minute, once", 0.0)
    return FastPath.of(problem, solver)
