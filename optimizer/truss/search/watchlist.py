"""The trials that a sizing search watches, and how it judges a design by them."""

from dataclasses import dataclass

import numpy as np

from domemodel.arrays import Array
from domemodel.progress import Progress
from domemodel.truss.sections import Sections
from domemodel.utilisation import PASS_LIMIT
from optimizer.truss.checks.imperfections import Trial, Use
from optimizer.truss.checks.outcomes import Outcome
from optimizer.truss.checks.review import Review
from optimizer.truss.checks.survey import SURVEYED_USES, path_work, quick_survey, severity, survey
from optimizer.truss.search.estimates import group_ratios, trial_utilisations
from optimizer.truss.setup import Setup

FIRST_HINGE_ALLOWANCE = 0.96
"""How near to its first hinge a frame is let go at the required factor, until a collapse analysis asks for less."""
_WATCHED_ABOVE: dict[Use, float] = {"strength": 0.75, "collapse": 0.6}
"""A group's worst trial is watched if it uses this much of what is allowed."""
_STILL_TELLING = 0.75
"""So is any other trial, while some group uses this much."""
_ROOM_TO_SPARE = 0.85
"""Below this utilisation, a pinned truss that grows for stability is unlikely to fail in strength."""
_WATCHED_FAILURES, _WATCHING_WORK, _SUSPECTS = 8, 2.5e5, 6


@dataclass(frozen=True)
class Round:
    mass: float
    factor: float
    """The lowest on a service combination. Paths end just past the required factor."""


class Watchlist:
    def __init__(self, setup: Setup, second_order: bool, progress: Progress) -> None:
        self.setup, self.second_order, self.progress = setup, second_order, progress
        self.offered, self.most_sections = setup.choices.sections, setup.problem.design.max_sections
        # The finite elements must find no utilisation above 1 either.
        highest = (0.99 if setup.is_frame else 0.9999) if second_order else PASS_LIMIT
        each = np.ones(setup.truss.group_count)
        self.allowed: dict[Use, Array] = {"strength": highest * each, "collapse": FIRST_HINGE_ALLOWANCE * each}
        """The highest ratio of each group."""
        self.watched: list[Trial] = []
        self.rounds: list[Round] = []
        self.evaluations = 0
        self._latest: dict[Trial, Outcome] = {}
        self._has_strength_to_spare = False
        self._suspects: dict[Use, list[int]] = {}
        """The combinations whose modes did worst in the last full survey."""

    def places(self, sections: Sections) -> Array:
        """Of these sections among those offered. A continuous area takes the next level up."""
        offered = self.offered
        if not offered.names[0]:
            return np.minimum(np.searchsorted(offered.area, sections.area * (1 - 1e-12)), len(offered) - 1)
        return (sections.names[:, None] == offered.names).argmax(axis=1)

    def surveyed(self, sections: Sections, quick: bool = False, may_stop: bool = False) -> Review:
        """With `may_stop`, a failure ends the survey unless the strength trials are likely to teach something too."""
        self.evaluations += 1
        assessment = self.setup.assess(sections)
        if quick and self.second_order:
            spared: dict[Use, list[int]] = {"strength": []} if self._suspects and self._has_strength_to_spare else {}
            return self.noted(quick_survey(self.setup, assessment, self._suspects | spared))
        may_stop &= self._has_strength_to_spare
        review = survey(self.setup, assessment, self.second_order, self.progress, may_stop=may_stop)
        self._suspects = {use: suspects for use in SURVEYED_USES if (suspects := _severest(review, use))}
        return self.noted(review)

    def accepts(self, review: Review) -> bool:
        is_few = len(np.unique(self.places(review.assessment.sections))) <= (self.most_sections or np.inf)
        return is_few and review.passes_linear_checks and all(map(self.accepts_outcome, review.outcomes))

    def accepts_outcome(self, outcome: Outcome) -> bool:
        return outcome.kind == "stable" and self.excess(outcome) <= 1

    def excess(self, outcome: Outcome) -> float:
        allowed = self.allowed.get(outcome.trial.use, np.inf)
        return float((group_ratios(outcome) / allowed).max()) if outcome.loads else 0.0

    def noted(self, review: Review) -> Review:
        self._latest = {trial: self._latest[trial] for trial in self.watched if trial in self._latest}
        self._latest |= {outcome.trial: outcome for outcome in review.outcomes}
        if strength := review.of_use("strength"):
            self._has_strength_to_spare = not self.setup.is_frame and max(map(severity, strength)) < _ROOM_TO_SPARE
        if service := review.of_use("service"):
            self.rounds.append(Round(review.assessment.mass, min(outcome.factor for outcome in service)))
            self.progress(f"Sizing for stability and second-order forces, round {len(self.rounds)}", 0.0)
        return review

    def reviewed(self, design: Array) -> Review:
        self.evaluations += 1
        review = Review(self.setup, self.setup.assess(self.offered[design]), self.second_order, roughly=True)
        return self.noted(review.add_all(self.watched, self._latest))

    def _critical_trials(self, review: Review) -> list[Trial]:
        """Those that load some group most, the lowest of those that fail, and the softest of those that do not."""
        chosen = spread_failures(review)
        stable = [outcome for outcome in review.of_use("service") if outcome.kind == "stable"]
        chosen += sorted(stable, key=lambda outcome: -outcome.softening)[: 1 if self.setup.is_frame else 4]
        for use, least in _WATCHED_ABOVE.items():
            if loaded := [outcome for outcome in review.of_use(use) if outcome.loads]:
                ratios = np.array([group_ratios(outcome) for outcome in loaded])
                worst = ratios.argmax(axis=0)[ratios.max(axis=0) > least * self.allowed[use]]
                chosen += [loaded[place] for place in [int(ratios.max(axis=1).argmax()), *worst.tolist()]]
        return list(dict.fromkeys(outcome.trial for outcome in chosen))

    def watch(self, review: Review) -> None:
        """A design that suits only the last survey's modes fails the next, so earlier trials stay while they tell."""
        known = [*(self._latest[trial] for trial in self.watched if trial in self._latest), *review.outcomes]
        # A pinned truss's service trials check no member, so nothing tells how near they are to failing.
        earlier = [o.trial for o in known[: -len(review.outcomes) or None] if not o.loads]
        telling = sorted((o for o in known if self.excess(o) > _STILL_TELLING), key=lambda o: -self.excess(o))
        critical, most = self._critical_trials(review), max(int(_WATCHING_WORK / path_work(self.setup)), 30)
        self.watched = list(dict.fromkeys(critical + earlier + [o.trial for o in telling]))[: max(most, len(critical))]

    def utilisations(self, review: Review) -> Array:
        """(groups, sections), over what is allowed."""
        by_trials = [trial_utilisations(review, use) / allowed[:, None] for use, allowed in self.allowed.items()]
        return np.max([self.setup.choices.utilisations(review.assessment), *by_trials], axis=0)

    def first_failure(self, design: Array) -> Review:
        """As `reviewed`, but it ends at a trial that fails. That one is tried first the next time."""
        self.evaluations += 1
        review = Review(self.setup, self.setup.assess(self.offered[design]), self.second_order, roughly=True)
        trials = self.watched if review.passes_linear_checks else []
        for count, outcomes in enumerate(review.adding(trials, self._latest)):
            if not all(map(self.accepts_outcome, outcomes)):
                self.watched.insert(0, self.watched.pop(count))
                return review
        self._latest |= {outcome.trial: outcome for outcome in review.outcomes}
        return review


def _severest(review: Review, use: Use) -> list[int]:
    """The combinations that did worst in their modes."""
    outcomes = sorted(review.of_use(use), key=severity, reverse=True)
    return list(dict.fromkeys(outcome.trial.combination for outcome in outcomes if outcome.trial.mode))[:_SUSPECTS]


def spread_failures(review: Review) -> list[Outcome]:
    """Neighbouring trials fail alike, so those taken are spread over the list, from the worst on."""
    failed = [outcome for outcome in review.outcomes if outcome.kind != "stable"]
    failed.sort(key=lambda outcome: outcome.factor / review.goal(outcome.trial.use))
    return failed[:: -(-len(failed) // _WATCHED_FAILURES) or 1]
