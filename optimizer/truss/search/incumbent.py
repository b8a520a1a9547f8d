"""The best design that a search has met so far."""

from dataclasses import dataclass, field

from closedform.truss.direct import Stiffness
from designcodes.steel.checks import Assessment
from domemodel.truss.sections import Sections
from domemodel.utilisation import PASS_LIMIT
from optimizer.truss.setup import Setup


@dataclass
class Incumbent:
    """The best design so far: the lightest that passes, or else the nearest to passing."""

    setup: Setup
    best: Assessment | None = None
    evaluations: int = 0
    history: list[tuple[int, float]] = field(default_factory=list)
    frequency_ratio: float = 0.0
    """The utilisation of the limits on frequency, once a search for them has settled on the design."""

    def excess(self, assessment: Assessment) -> float:
        worst = max(assessment.utilisation, self.frequency_ratio)
        return worst if worst > PASS_LIMIT else 0.0

    @property
    def assessment(self) -> Assessment:
        assert self.best is not None
        return self.best

    @property
    def feasible(self) -> bool:
        return self.best is not None and not self.excess(self.best)

    def consider(self, sections: Sections, stiffness: Stiffness | None = None) -> Assessment:
        """Analyse in full, and keep the design if it is the best. No search's own verdict is taken on trust."""
        assessment = self.setup.assess(sections, stiffness)
        self.evaluations += 1
        if self.best is None or (self.excess(assessment), assessment.mass) < (self.excess(self.best), self.best.mass):
            self.best = assessment
            if self.feasible:
                self.note(self.evaluations, assessment.mass)
        return assessment

    def note(self, evaluations: int, mass: float) -> None:
        if not self.history or mass < self.history[-1][1] * (1 - 1e-12):
            self.history.append((evaluations, mass))
