"""The three commands for a lattice dome or a truss."""

from concurrent.futures import Executor
from typing import Any

from cupola.commands.options import Options
from cupola.commands.truss_result import truss_result
from cupola.reports.truss import scope
from cupola.workers.components import FE_PACKAGES, missing_for_fe
from cupola.workers.pool import local_executor
from designcodes.steel.checks import Assessment
from domemodel.errors import InputError, MissingComponent
from domemodel.results import Search, failure_warning
from domemodel.truss.problem import TrussProblem
from domemodel.truss.results import TrussResult
from fem.bars import truss as elements
from meshes.truss import lines_vtu
from optimizer.truss import optimum
from optimizer.truss.stiffening import Outcome, stable_design
from optimizer.truss.task import Task
from verification.truss.comparison import compare, compare_buckling, disagreement
from verification.truss.stability import buckling_check, instability, stability_check, stability_record

ANALYSIS_METHODS: tuple[str, ...] = ("direct", "fe")
SEARCH_METHODS: tuple[str, ...] = ("default", "ga", "sa", "gradient")
_BUCKLING_COMBINATIONS = 3
"""The finite elements find the linear factor of the governing combination, and of so many with the lowest."""


def _by_elements(
    task: Task, fast: Assessment, executor: Executor | None, combinations: list[int], attachments: bool = True
) -> tuple[Assessment, list[float | None], dict[str, Any]]:
    """The design under the finite-element forces, its buckling factors, and the keys of the result that they fill."""
    loading, model = task.loading, task.loading.model(fast.sections)
    forces, factors = (
        (executor or local_executor()).submit(elements.solve, model, loading.factors[combinations]).result()
    )
    again, names = Assessment(task.code, loading, fast.sections, forces), [case.name for case in loading.cases]
    keys: dict[str, Any] = {"comparison": compare(model, names, fast.forces, forces)}
    if attachments:
        along = {"group": task.truss.groups + 1, "area [m2]": model.areas}
        along |= {f"axial [kN] {name}": axial / 1e3 for name, axial in zip(names, forces.axial, strict=True)}
        moved = {f"displacement [m] {name}": each for name, each in zip(names, forces.displacements, strict=True)}
        keys["attachments"] = {"forces.vtu": lines_vtu(task.truss, moved, along)}
    return again, factors, keys


def analyse(problem: TrussProblem, options: Options) -> TrussResult:
    """The verdict is "unchecked": the forces are the answer, and a check that fails is a warning."""
    method, executor, progress = options.method, options.workers, options.progress
    if problem.rise_range:
        raise InputError("structure.rise is a range, and analyse needs one value. Give one, or use optimise.")
    if not problem.structure.has_fixed_sizes:
        key = "areas" if problem.structure.areas else "sections"
        raise InputError(
            f"structure.{key} leaves the sizes open, and analyse needs them. "
            "Give one for each group or one for all, or use optimise."
        )
    task, keys = Task(problem), dict[str, Any]()
    assessment = task.assess(problem.fixed_sections(task.truss.group_count))
    if method == "fe":
        if missing := missing_for_fe():
            raise MissingComponent(" ".join(missing))
        progress("Solving by finite elements", 0.1)
        assessment, _, keys = _by_elements(task, assessment, executor, [])
    warnings = scope.cautions(task, assessment) + disagreement(keys.get("comparison", []))
    warnings += failure_warning(assessment.checks())
    return truss_result(
        problem,
        assessment,
        None,
        FE_PACKAGES if keys else (),
        method=method or "direct",
        verdict="unchecked",
        warnings=warnings,
        **keys,
    )


def _fast_result(problem: TrussProblem, found: optimum.Optimum, seed: int) -> TrussResult:
    task, assessment = found.record.task, found.record.found
    return truss_result(
        problem,
        assessment,
        seed,
        method="direct",
        verdict="unchecked" if assessment.passes else "infeasible",
        reasons=scope.failures(assessment.checks()),
        search=found.search,
        warnings=[
            scope.STABILITY_LEFT if problem.design.stability else scope.STABILITY_OFF,
            *scope.cautions(task, assessment),
        ],
    )


def optimise(problem: TrussProblem, options: Options) -> TrussResult:
    method, seed, progress = options.method, options.seed, options.progress
    return _fast_result(problem, optimum.optimise(problem, method or "default", seed, progress), seed)


def _after_stiffening(found: optimum.Optimum, outcome: Outcome | None) -> Search | None:
    """The history and the bound are those of sizing for strength, which a stable design must have too."""
    if not (found.search and outcome):
        return found.search
    proved = found.search.proved_optimal and outcome.mass <= found.record.found.mass
    return found.search.model_copy(
        update={"evaluations": found.search.evaluations + outcome.evaluations, "proved_optimal": proved}
    )


def _buckling_combinations(outcome: Outcome | None) -> dict[int, float]:
    if not outcome:
        return {}
    linear = {index: each.linear for index, each in outcome.prober.found.items() if each.linear}
    chosen = [outcome.prober.lowest.combination, *sorted(linear, key=lambda i: linear[i])[:_BUCKLING_COMBINATIONS]]
    return {index: linear[index] for index in chosen if index in linear}


def run(problem: TrussProblem, options: Options) -> TrussResult:
    method, seed, progress = options.method, options.seed, options.progress
    executor, attachments = options.workers, options.attachments
    found = optimum.optimise(problem, method or "default", seed, lambda text, share: progress(text, 0.3 * share))
    task, fast, outcome, missing = found.record.task, found.record.found, None, missing_for_fe()
    if not fast.passes and not optimum.is_fixed(problem):
        return _fast_result(problem, found, seed)
    if found.search:
        found.search.neighbours[:0] = optimum.other_rises(found.record)
    warnings, reasons, added, stability = [scope.STABILITY_OFF], [], [], None
    if problem.design.stability:
        share = 0.3

        def onward(text: str, _: float) -> None:
            nonlocal share
            share += (0.85 - share) / 100
            progress(text, share)

        outcome = stable_design(found, seed, onward)
        task, fast, stability = outcome.prober.task, outcome.prober.assessment, stability_record(outcome)
        warnings, reasons, added = (
            scope.stability_cautions(stability),
            instability(stability, fast),
            [stability_check(stability)],
        )
    warnings += scope.cautions(task, fast)
    keys: dict[str, Any] = {"method": "direct", "search": _after_stiffening(found, outcome), "stability": stability}
    checks = fast.checks()
    if not missing:
        progress("Solving by finite elements", 0.85)
        linear = _buckling_combinations(outcome)
        again, factors, filled = _by_elements(task, fast, executor, list(linear), attachments)
        names, keys = [task.loading.names[index] for index in linear], keys | filled
        keys["comparison"] += map(compare_buckling, names, linear.values(), factors)
        warnings += disagreement(keys["comparison"])
        checks = again.checks() + buckling_check(
            problem.design.stability_factor, dict(zip(names, factors, strict=True))
        )
    reasons = scope.failures(checks) + reasons
    verdict = "not-confirmed" if reasons else "unchecked" if missing else "confirmed"
    keys |= {"verdict": verdict, "reasons": reasons, "missing": missing, "warnings": warnings, "checks": checks + added}
    return truss_result(problem, fast, seed, () if missing else FE_PACKAGES, **keys)
