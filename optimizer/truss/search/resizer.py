"""Sizing by the true analysis: for second-order forces, stability, bending, and a limit on the number of sections.

A survey finds the trials that matter, and those are watched. The groups are resized for their forces and for the cuts
that failed paths give, at first freely and then only upward, and the design that passes is trimmed. The imperfections
follow the sizes, so a new survey then decides, and whatever it fails is watched too.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from domemodel.arrays import Array
from domemodel.progress import Progress, silent
from domemodel.truss.sections import Sections
from domemodel.utilisation import PASS_LIMIT
from optimizer.truss.checks.imperfections import Trial, Use
from optimizer.truss.checks.review import Outcome, Review
from optimizer.truss.checks.survey import path_work, survey
from optimizer.truss.choices import passing
from optimizer.truss.search.estimates import (
    displacement_cuts,
    frequency_cuts,
    group_ratios,
    stability_cut,
    trial_utilisations,
)
from optimizer.truss.search.pricing import lightest_of_few
from optimizer.truss.setup import Setup

_FREE_PHASES, _FREE_STEPS, _GROWTH_STEPS, _SURVEYS, _TRIMMED_SURVEYS = 2, 3, 30, 14, 2
_SHRINKING = 0.75
"""In one free step a group keeps at least this part of its mass, since second-order forces shift with the sizes."""
_ROOM_TO_SHRINK = 1.12
_WATCHED_ABOVE: dict[Use, float] = {"strength": 0.75, "collapse": 0.6}
"""A group's worst trial is watched if it uses this much of what is allowed."""
_STILL_TELLING, _WATCHING_WORK = 0.75, 1.5e5
_WATCHED_FAILURES, _MOST_CUTS = 8, 40
_TRIMS = (0.15, 0.0)
"""The least part of its mass that a group sheds in each pass of trimming."""
_TRIMMING_WORK = 3e6
_SHED_MOMENT = 1.08
"""A lighter member of a frame draws less moment, so it is tried although the present forces would overload it."""
_HOPELESS = 0.05
"""Below this part of the factor that it must reach, a trial is tried with the heaviest sections before any others."""
FIRST_HINGE_ALLOWANCE = 0.95
"""How near to its first hinge a frame is let go at the required factor, until a collapse analysis asks for less."""


@dataclass(frozen=True)
class Round:
    mass: float
    factor: float
    """The lowest on a service combination. Paths end just past the required factor."""


class Resizer:
    def __init__(self, setup: Setup, second_order: bool, progress: Progress = silent) -> None:
        self.setup, self.second_order, self.progress = setup, second_order, progress
        self.offered, self.most_sections = setup.choices.sections, setup.problem.design.max_sections
        # The finite elements must find no utilisation above 1 either.
        highest = (0.99 if setup.is_frame else 0.9999) if second_order else PASS_LIMIT
        self.allowed: dict[Use, float] = {"strength": highest, "collapse": FIRST_HINGE_ALLOWANCE}
        self.watched: list[Trial] = []
        self.cuts: list[Array] = []
        self.rounds: list[Round] = []
        self.evaluations = 0
        self._latest: dict[Trial, Outcome] = {}

    def places(self, sections: Sections) -> Array:
        """Of these sections among those offered. A continuous area takes the next level up."""
        offered = self.offered
        if not offered.names[0]:
            return np.minimum(np.searchsorted(offered.area, sections.area * (1 - 1e-12)), len(offered) - 1)
        return (sections.names[:, None] == offered.names).argmax(axis=1)

    def surveyed(self, sections: Sections, quick: bool = False) -> Review:
        self.evaluations += 1
        return self._noted(
            survey(self.setup, self.setup.assess(sections), self.second_order, self.progress, quick=quick)
        )

    def accepts(self, review: Review) -> bool:
        is_few = len(np.unique(self.places(review.assessment.sections))) <= (self.most_sections or np.inf)
        return is_few and review.passes_linear_checks and all(map(self._accepts, review.outcomes))

    def _accepts(self, outcome: Outcome) -> bool:
        return outcome.kind == "stable" and self._excess(outcome) <= 1

    def _excess(self, outcome: Outcome) -> float:
        return (
            float(group_ratios(outcome).max()) / self.allowed.get(outcome.trial.use, np.inf) if outcome.loads else 0.0
        )

    def _noted(self, review: Review) -> Review:
        self._latest = {trial: self._latest[trial] for trial in self.watched if trial in self._latest}
        self._latest |= {outcome.trial: outcome for outcome in review.outcomes}
        if service := review.of_use("service"):
            self.rounds.append(Round(review.assessment.mass, min(outcome.factor for outcome in service)))
            self.progress(f"Sizing for stability and second-order forces, round {len(self.rounds)}", 0.0)
        return review

    def _watching(self, design: Array) -> Review:
        self.evaluations += 1
        review = Review(self.setup, self.setup.assess(self.offered[design]), self.second_order)
        for trial in self.watched:
            self._tried(review, trial)
        return self._noted(review)

    def _tried(self, review: Review, trial: Trial) -> list[Outcome]:
        return review.add_like(self._latest[trial]) if trial in self._latest else review.add(trial)

    def _critical_trials(self, review: Review) -> list[Trial]:
        """Those that load some group most, the lowest of those that fail, and the softest of those that do not."""
        chosen = _spread_failures(review)
        stable = [outcome for outcome in review.of_use("service") if outcome.kind == "stable"]
        chosen += sorted(stable, key=lambda outcome: -outcome.softening)[: 1 if self.setup.is_frame else 4]
        for use, least in _WATCHED_ABOVE.items():
            if loaded := [outcome for outcome in review.of_use(use) if outcome.loads]:
                ratios = np.array([group_ratios(outcome) for outcome in loaded])
                worst = ratios.argmax(axis=0)[ratios.max(axis=0) > least * self.allowed[use]]
                chosen += [loaded[place] for place in [int(ratios.max(axis=1).argmax()), *worst.tolist()]]
        return list(dict.fromkeys(outcome.trial for outcome in chosen))

    def _watch(self, review: Review) -> None:
        """A design that suits only the last survey's modes fails the next, so earlier trials stay while they tell."""
        latest = [self._latest[trial] for trial in self.watched if trial in self._latest]
        telling = [o.trial for o in latest if o.kind != "stable" or self._excess(o) > _STILL_TELLING or not o.loads]
        most = max(int(_WATCHING_WORK / path_work(self.setup)), 30)
        critical = self._critical_trials(review)
        self.watched = list(dict.fromkeys(critical + telling))[: max(most, len(critical))]

    def _utilisations(self, review: Review) -> Array:
        """(groups, sections), over what is allowed."""
        by_trials = [trial_utilisations(review, use) / allowed for use, allowed in self.allowed.items()]
        return np.max([self.setup.choices.utilisations(review.assessment), *by_trials], axis=0)

    def _next_design(self, review: Review, may_shrink: bool, margin: float = 1.005, at_once: bool = False) -> Array:
        setup, design, failures = self.setup, self.places(review.assessment.sections), _spread_failures(review)
        inverse = 1 / setup.stiffness_properties(self.offered)
        # A cut is only an estimate. The design has since passed the trial that gave it, or gives a new cut for it.
        if not failures:
            self.cuts = [cut / max((cut * inverse.T[design]).sum() * (1 + 1e-9), 1) for cut in self.cuts]
        self.cuts += [stability_cut(review, outcome, margin) for outcome in failures]
        self.cuts = sorted(self.cuts, key=lambda cut: -(cut * inverse.T[design]).sum())[:_MOST_CUTS]
        rows = np.reshape(
            self.cuts + [cut * margin**0.2 for cut in displacement_cuts(review) + frequency_cuts(review)],
            (-1, len(design), len(inverse)),
        )
        # A path that ends short of the factored load gives no forces, so nothing is known to be too strong.
        may_shrink &= all(outcome.loads for outcome in failures if outcome.trial.use == "strength")
        table, growth = self._utilisations(review), self.offered.mass / self.offered.mass[design][:, None]
        if self.second_order and not at_once:
            # Forces grow as the truss softens. So the worst groups grow first, and a group shrinks only with room.
            worst = table[np.arange(len(design)), design].max()
            table *= np.where(growth < 1, _ROOM_TO_SHRINK, 1 / np.sqrt(worst) if worst > 1.06 else 1)
        table[growth < ((_SHRINKING if self.second_order else _SHRINKING**3) if may_shrink else 1)] = np.inf
        masses = np.where(passing(table), setup.choices.masses, np.inf)
        return lightest_of_few(masses, inverse, rows, design, self.most_sections)

    def _is_hopeless(self, review: Review) -> bool:
        """Where an imperfection flattens a pinned joint, it is the geometry that fails, and no section helps."""
        collapsed = [o.trial for o in _spread_failures(review) if o.factor < _HOPELESS * review.goal(o.trial.use)]
        if not collapsed or self.setup.is_frame:
            return False
        heaviest = self.offered[np.full(self.setup.truss.group_count, len(self.offered) - 1)]
        retried = self._noted(Review(self.setup, self.setup.assess(heaviest)).add_all(collapsed[:3]))
        return any(outcome.factor < 0.3 * retried.goal(outcome.trial.use) for outcome in retried.outcomes)

    def loosely_sized(self, review: Review) -> Review:
        """Free resizing, with new imperfections after every few steps."""
        for _ in range(_FREE_PHASES):
            self._watch(review)
            start = review.assessment.sections.area
            for step in range(_FREE_STEPS):
                design = self._next_design(review, may_shrink=True)
                if step == _FREE_STEPS - 1 or np.array_equal(
                    self.offered.area[design], review.assessment.sections.area
                ):
                    break
                review = self._watching(design)
            review = self.surveyed(self.offered[design], quick=True)
            if np.array_equal(start, self.offered.area[design]):
                break
        return review

    def _grown(self, review: Review, margin: float) -> Review:
        """Until the watched trials pass, or no group can grow."""
        for step in range(_GROWTH_STEPS):
            if self.accepts(review):
                break
            design = self._next_design(review, may_shrink=False, margin=margin + 0.004 * step)
            if np.array_equal(design, self.places(review.assessment.sections)):
                design = self._next_design(review, may_shrink=False, margin=1.1, at_once=True)
            if np.array_equal(design, self.places(review.assessment.sections)) and step:
                break
            review = self._watching(design)
        return review

    def _lighter_designs(self, design: Array, group: int, table: Array, shed: float) -> Iterator[Array]:
        """With this group lighter; or, where that would add a section too many, with all that share its section."""
        offered, others = self.offered, np.unique(np.delete(design, group))
        is_full, alone = len(others) >= (self.most_sections or np.inf), np.arange(len(design)) == group
        moves = [(alone, np.isin(np.arange(len(offered)), others) | (not is_full), 1)]
        if self.most_sections and group == np.argmax(design == design[group]):
            moves.append((design == design[group], np.ones(len(offered), dtype=bool), 4))
        for moved, is_offered, tries in moves:
            is_lighter = offered.mass < (1 - shed) * offered.mass[design[group]]
            options = np.flatnonzero(
                is_offered & is_lighter & (table[moved].max(axis=0) <= (_SHED_MOMENT if self.setup.is_frame else 1))
            )
            stiffness = self.setup.stiffness_properties(offered)[-1, options]
            for option in options[stiffness >= np.maximum.accumulate(stiffness)][::-1][:tries]:
                yield np.where(moved, option, design)

    def _passing_review(self, design: Array) -> tuple[Review | None, int]:
        """And how many paths it took. A trial that fails is tried first the next time."""
        self.evaluations += 1
        review = Review(self.setup, self.setup.assess(self.offered[design]), self.second_order)
        if not review.passes_linear_checks:
            return None, 2
        for count, trial in enumerate(self.watched):
            if not all(map(self._accepts, self._tried(review, trial))):
                self.watched.insert(0, self.watched.pop(count))
                return None, count + 3
        self._latest |= {outcome.trial: outcome for outcome in review.outcomes}
        return review, len(self.watched) + 2

    def _trimmed(self, review: Review, work: float) -> Review:
        """Each group, the heaviest first, is tried lighter for as long as the true analysis lets it be."""
        design, table = self.places(review.assessment.sections), self._utilisations(review)
        for shed in _TRIMS:
            waiting = np.argsort(self.offered.mass[design] * self.setup.truss.group_lengths, kind="stable").tolist()
            while waiting and work > 0:
                for lighter in self._lighter_designs(design, group := waiting.pop(), table, shed):
                    passed, paths = self._passing_review(lighter)
                    work -= paths * path_work(self.setup)
                    if passed:
                        design, review, table = lighter, passed, self._utilisations(passed)
                        waiting.insert(0, group)
                        break
        return review

    def finished(self, review: Review, trimmed_surveys: int = _TRIMMED_SURVEYS) -> Review:
        """The full survey of the lightest design found that passes it, or else of the last one tried."""
        for count in range(_SURVEYS):
            self._watch(review)
            review = self._grown(review, 1.005 + 0.005 * count)
            if not self.accepts(review):
                break
            # Trimming suits a design to the watched trials, so the last attempts do without it.
            if count < trimmed_surveys:
                review = self._trimmed(review, _TRIMMING_WORK / (1 + count))
            is_final = count + 1 >= trimmed_surveys
            if self.accepts(review := self.surveyed(review.assessment.sections, quick=not is_final)) and is_final:
                return review
        return self.surveyed(review.assessment.sections)

    def heed_collapse(self, review: Review, outcome: Outcome, reserve: float, bows: Array | None) -> None:
        """The trial collapsed at `reserve` times the load that it must carry, so a hinge must be further off."""
        if outcome.trial.use != "strength":
            (outcome,) = review.add(replace(outcome.trial, use="collapse", bows=bows, is_eigenvalue=False))
        if outcome.loads:
            use, ratio = outcome.trial.use, float(outcome.loads.ratios.max())
            self.allowed[use] = min(self.allowed[use], ratio * (reserve / 1.005) ** 2)
        self.watched.append(outcome.trial)

    def sized(self, start: Sections) -> Review:
        """As `finished`. A pinned truss that passes as it is, or that no sections can save, keeps its `start`."""
        review = self.surveyed(start, quick=True)
        if not self.setup.is_frame:
            if self.accepts(review) and self.accepts(review := self.surveyed(start)):
                return review
            if self._is_hopeless(review):
                return survey(self.setup, review.assessment, self.second_order, self.progress)
        return self.finished(self.loosely_sized(review))


def _spread_failures(review: Review) -> list[Outcome]:
    """Neighbouring trials fail alike, so those taken are spread over the list, from the worst on."""
    failed = [outcome for outcome in review.outcomes if outcome.kind != "stable"]
    failed.sort(key=lambda outcome: outcome.factor / review.goal(outcome.trial.use))
    return failed[:: -(-len(failed) // _WATCHED_FAILURES) or 1]
