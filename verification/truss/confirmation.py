"""A design solved again by finite elements, and checked with their forces."""

from concurrent.futures import Executor
from dataclasses import dataclass

from designcodes.steel.checks import Assessment
from domemodel.results import Check, Comparison
from fem.bars import truss as elements
from meshes.truss import lines_vtu
from optimizer.truss.checks.stability import StabilitySurvey
from verification.truss.comparison import compare, compare_buckling
from verification.truss.stability import buckling_check

_BUCKLING_COMBINATIONS = 3
"""The finite elements find the linear factor of the governing combination, and of so many with the lowest."""


@dataclass(frozen=True)
class Confirmation:
    assessment: Assessment
    """The design under the finite-element forces."""
    comparison: list[Comparison]
    checks: list[Check]

    def attachments(self) -> dict[str, bytes]:
        """The forces as a file for ParaView."""
        loading, forces = self.assessment.loading, self.assessment.forces
        truss, names = loading.truss, [case.name for case in loading.cases]
        along = {"group": truss.groups + 1, "area [m2]": self.assessment.sections.area[truss.groups]}
        along |= {f"axial [kN] {name}": axial / 1e3 for name, axial in zip(names, forces.axial, strict=True)}
        moved = {f"displacement [m] {name}": each for name, each in zip(names, forces.displacements, strict=True)}
        return {"forces.vtu": lines_vtu(truss, moved, along)}


def _lowest_linear_factors(survey: StabilitySurvey) -> dict[int, float]:
    linear = {index: critical.linear for index, critical in survey.found.items() if critical.linear}
    chosen = [survey.lowest.combination, *sorted(linear, key=lambda index: linear[index])[:_BUCKLING_COMBINATIONS]]
    return {index: linear[index] for index in chosen if index in linear}


def confirm(fast: Assessment, survey: StabilitySurvey | None, workers: Executor) -> Confirmation:
    loading, model = fast.loading, fast.loading.model(fast.sections)
    linear = _lowest_linear_factors(survey) if survey else {}
    forces, factors = workers.submit(elements.solve, model, loading.factors[list(linear)]).result()
    assessment, names = Assessment(fast.code, loading, fast.sections, forces), [loading.names[i] for i in linear]
    comparison = compare(model, [case.name for case in loading.cases], fast.forces, forces)
    comparison += map(compare_buckling, names, linear.values(), factors)
    buckling = buckling_check(fast.code.design.stability_factor, dict(zip(names, factors, strict=True)))
    return Confirmation(assessment, comparison, assessment.checks() + buckling)
