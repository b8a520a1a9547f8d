"""Sizing again until the design is stable.

The inverse of a critical factor is nearly linear in the inverse areas. So each failure becomes a cut, Σ c/A ≤ 1, that
the search keeps to. Cuts are only estimates, so the design that holds is then trimmed by the true analysis.

The imperfection follows the first mode, and the mode follows the sizes. Trimming could pass the check by weakening a
harmless place until the first mode moves there. So it may not lower the factor with the next modes either.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from designcodes.steel.checks import Assessment
from domemodel.progress import Progress
from optimizer.truss.checks.stability import StabilitySurvey
from optimizer.truss.search.incumbent import Incumbent
from optimizer.truss.search.optimum import Optimum, sized
from optimizer.truss.setup import Setup

_ROUNDS, _EASINGS, _SURVEYS = 40, 6, 6
_WATCHED, _GUARDED = 6, 2
"""So many of the failing combinations are added, at each full survey, to those that the rounds check.

Trimming tries the next modes under so many of the most critical.
"""
_LARGEST_GAIN = 2.0
"""A cut asks for at most this multiple of the present factor, since it holds only near its own design."""
_PATIENCE, _HOPELESS = 5, 0.05
"""Still below this share of the required factor after so many rounds, it is the geometry that fails."""
_EFFORT = 0.03
_TRIMS = (0.15, 0.03, 0.0)
"""The least share of its mass that a group sheds in each pass."""
_WORK = 4e5
"""Members × combinations followed, after which trimming stops."""


@dataclass
class SurveyedDesign:
    """A design with its survey over all service combinations."""

    survey: StabilitySurvey
    rounds: list[tuple[float, float]] = field(default_factory=list)
    """The mass and the factor of each design tried, the first being the one sized for strength alone."""
    evaluations: int = 0

    @property
    def mass(self) -> float:
        return self.survey.assessment.mass


class _Stiffener:
    def __init__(self, first: StabilitySurvey, seed: int, progress: Progress) -> None:
        self.setup, self.seed, self.progress = first.setup, seed, progress
        self.outcome = SurveyedDesign(first, [(first.assessment.mass, first.lowest.factor)])
        self.cuts = np.zeros((0, self.setup.truss.group_count))
        self.watched: list[int] = []
        self.followed = 0

    def cut(self, survey: StabilitySurvey, margin: float = 1.005) -> None:
        failed = [each for each in survey.found.values() if each.factor < survey.required]
        failed.sort(key=lambda each: each.factor)
        # Neighbouring directions fail alike, so those watched are spread over the list.
        for each in failed[:: -(-len(failed) // _WATCHED)]:
            assert each.shares is not None
            self.watched += [each.combination] * (each.combination not in self.watched)
            gain = min(margin * survey.required / max(each.factor, 1e-9), _LARGEST_GAIN)
            self.cuts = np.vstack([self.cuts, gain * survey.assessment.sections.area * each.shares])

    def size(self) -> Assessment:
        seed = self.seed + len(self.outcome.rounds)
        incumbent = sized(self.setup, "default", seed, _EFFORT, Incumbent.start(self.setup, self.cuts))
        self.outcome.evaluations += incumbent.evaluations
        ratios = self.cuts @ (1 / incumbent.assessment.sections.area)
        self.cuts = self.cuts[np.sort(np.argsort(-ratios)[:60])]
        return incumbent.assessment

    def probe(self, assessment: Assessment) -> StabilitySurvey:
        survey = StabilitySurvey(self.setup, assessment)
        self.outcome.rounds.append((assessment.mass, survey.follow(self.watched).factor))
        self.progress(f"Stiffening against buckling, round {len(self.outcome.rounds) - 1}", 0.0)
        return survey

    def settle(self) -> StabilitySurvey | None:
        """The lightest design found that holds under the watched combinations. Once one does, the cuts are eased."""
        best, easings, seen = None, 0, set[bytes]()
        for count in range(_ROUNDS):
            found = self.size()
            is_new = (key := found.sections.area.tobytes()) not in seen
            seen.add(key)
            if not found.passes or not (is_new or best):
                break
            if is_new and (best is None or found.mass < 0.998 * best.assessment.mass):
                if not (survey := self.probe(found)).holds:
                    if count >= _PATIENCE and max(f for _, f in self.outcome.rounds) < _HOPELESS * survey.required:
                        break
                    self.cut(survey, 1.005 + (0.0 if best else 0.004 * count))
                    continue
                best = survey
            if best is None or (easings := easings + 1) > _EASINGS:
                break
            self.cuts *= np.clip(best.required / best.lowest.factor, 0.9, 0.975)
        return best

    def trim(self, survey: StabilitySurvey, work: float) -> Assessment:
        """Each group, the heaviest first, is tried lighter for as long as the true analysis lets it be."""
        setup, offered, best = self.setup, self.setup.choices.sections, survey.assessment
        self.watched.sort(key=lambda each: survey.found[each].factor)
        floors = {each: 0.99 * survey.with_next_modes(each) for each in self.watched[:_GUARDED]}
        self.followed, table = 0, setup.choices.utilisations(best)
        for share in _TRIMS:
            waiting = np.argsort(best.sections.mass * setup.truss.group_lengths).tolist()
            while waiting and self.followed * len(setup.truss.members) < work:
                group = waiting.pop()
                options = np.flatnonzero((offered.mass < (1 - share) * best.sections.mass[group]) & (table[group] <= 1))
                if not len(options):
                    continue
                found = setup.assess(best.sections.replaced(group, offered, options[-1]))
                self.outcome.evaluations += 1
                if found.passes and self._holds(StabilitySurvey(setup, found), floors):
                    best, table = found, setup.choices.utilisations(found)
                    waiting.insert(0, group)
        return best if best is not survey.assessment and self.probe(best).holds else survey.assessment

    def _holds(self, survey: StabilitySurvey, floors: dict[int, float]) -> bool:
        for combination in self.watched:
            self.followed += 1
            if not survey.reaches(combination, survey.required):
                self.watched.remove(combination)
                self.watched.insert(0, combination)
                return False
        self.followed += 3 * len(floors)
        return all(survey.reaches(each, floor, survey.next_modes(each)) for each, floor in floors.items())


def stiffened(first: StabilitySurvey, seed: int, progress: Progress) -> SurveyedDesign:
    """If no design is found that holds, the outcome is the first again, with the rounds that were tried."""
    stiffener, survey = _Stiffener(first, seed, progress), first
    for count in range(_SURVEYS):
        stiffener.cut(survey, 1.005 + 0.01 * count)
        if (settled := stiffener.settle()) is None:
            break
        # Trimming suits a design to the watched combinations, so the last attempts do without it.
        survey = StabilitySurvey(first.setup, stiffener.trim(settled, _WORK / (1 + count))) if count < 3 else settled
        survey.follow(first.setup.loading.service, progress)
        if survey.holds:
            return replace(stiffener.outcome, survey=survey)
    return stiffener.outcome


def _stable(setup: Setup, assessment: Assessment, seed: int, progress: Progress) -> SurveyedDesign:
    survey = StabilitySurvey(setup, assessment)
    survey.follow(setup.loading.service, progress)
    if survey.holds or setup.problem.structure.has_fixed_sizes or not assessment.passes:
        return SurveyedDesign(survey)
    return stiffened(survey, seed, progress)


def stable_design(optimum: Optimum, seed: int, progress: Progress) -> SurveyedDesign:
    """Where the rise is a variable and stiffening costs mass, higher rises are tried too: they are more stable."""
    best = _stable(optimum.incumbent.setup, optimum.incumbent.assessment, seed, progress)
    rise = optimum.incumbent.setup.truss.surface.rise
    higher = {each: incumbent for each, incumbent in optimum.rises.items() if each > rise and incumbent.feasible}
    for share in (1.0, 0.5, 0.25, 0.75):
        hopeful = [each for each in higher if not best.survey.holds or higher[each].assessment.mass < best.mass]
        if not hopeful:
            break
        incumbent = higher.pop(min(hopeful, key=lambda each: abs(each - rise - share * (max(hopeful) - rise))))
        other = _stable(incumbent.setup, incumbent.assessment, seed, progress)
        evaluations = best.evaluations + other.evaluations
        if other.survey.holds and (not best.survey.holds or other.mass < best.mass):
            best = other
        best.evaluations = evaluations
    return best
