"""From the lightest design for first-order forces to one that passes its survey."""

from dataclasses import dataclass

from domemodel.progress import Progress
from optimizer.truss.checks.review import Review
from optimizer.truss.checks.survey import survey
from optimizer.truss.search.incumbent import Incumbent
from optimizer.truss.search.optimum import Optimum
from optimizer.truss.search.resizer import Resizer
from optimizer.truss.search.watchlist import Round


@dataclass(frozen=True)
class SurveyedDesign:
    review: Review
    """Its full survey."""
    resizer: Resizer | None = None
    """What sized it, and can size it further. None where the problem fixes the sizes."""
    evaluations: int = 0

    @property
    def mass(self) -> float:
        return self.review.assessment.mass

    @property
    def rounds(self) -> list[Round]:
        """Each design that was tried, from the one sized for first-order forces on. Empty if no other was."""
        rounds = self.resizer.rounds if self.resizer else []
        return rounds if any(tried.mass != self.mass for tried in rounds) else []


def first_order_design(optimum: Optimum) -> SurveyedDesign:
    return SurveyedDesign(survey(optimum.incumbent.setup, optimum.incumbent.assessment, second_order=False))


def _surveyed(incumbent: Incumbent, progress: Progress) -> SurveyedDesign:
    setup, first, second_order = incumbent.setup, incumbent.assessment, incumbent.setup.problem.design.stability
    if setup.problem.structure.has_fixed_sizes or not second_order:
        return SurveyedDesign(survey(setup, first, second_order, progress))
    resizer = Resizer(setup, second_order, progress)
    review = resizer.sized(first.sections)
    if not (review.passes or setup.is_frame or review.assessment.mass == first.mass):
        review = survey(setup, first, second_order, progress)
    return SurveyedDesign(review, resizer, resizer.evaluations)


def stable_design(optimum: Optimum, progress: Progress) -> SurveyedDesign:
    """Where the rise is a variable and stiffening costs mass, higher rises are tried too: they are more stable."""
    best, rise = _surveyed(optimum.incumbent, progress), optimum.incumbent.setup.truss.surface.rise
    higher = {other: incumbent for other, incumbent in optimum.rises.items() if other > rise and incumbent.feasible}
    evaluations = best.evaluations
    for part in (1.0, 0.5, 0.25, 0.75):
        hopeful = [other for other in higher if not best.review.passes or higher[other].assessment.mass < best.mass]
        if not hopeful:
            break
        aim = rise + part * (max(hopeful) - rise)
        rival = _surveyed(higher.pop(min(hopeful, key=lambda other: abs(other - aim))), progress)
        evaluations += rival.evaluations
        if rival.review.passes and (not best.review.passes or rival.mass < best.mass):
            best = rival
    return SurveyedDesign(best.review, best.resizer, evaluations)
