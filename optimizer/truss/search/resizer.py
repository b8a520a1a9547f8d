"""Sizing by the true analysis: for second-order forces, stability, bending, and a limit on the number of sections.

A survey finds the trials that matter, and those are watched. The groups are resized for their forces and for the cuts
that failed paths give, at first freely and then only upward, and the design that passes is trimmed. The imperfections
follow the sizes, so quick surveys and then a full one decide, and whatever they fail is watched too.
"""

from dataclasses import replace

import numpy as np

from domemodel.arrays import Array
from domemodel.progress import Progress, silent
from domemodel.truss.sections import Sections
from optimizer.truss.checks.outcomes import Outcome
from optimizer.truss.checks.review import Review
from optimizer.truss.checks.survey import survey
from optimizer.truss.choices import passing
from optimizer.truss.search.estimates import displacement_cuts, frequency_cuts, stability_cut
from optimizer.truss.search.pricing import lightest_of_few
from optimizer.truss.search.trimming import trimmed
from optimizer.truss.search.watchlist import Watchlist, spread_failures
from optimizer.truss.setup import Setup

_FREE_PHASES, _FREE_STEPS, _GROWTH_STEPS = 2, 3, 30
_SURVEYS, _SURVEYS_WITHOUT_ROOM, _REPAIRS = 12, 3, 5
"""The most full surveys; how many may fail before groups are given room; and the most quick surveys between two."""
_TRIMMINGS, _TRIMMING_WORK, _ROOM_TO_TRIM = 2, 3e6, 1.12
_ROOM_PER_SURVEY = 0.05
_WORTH_A_SURVEY = 0.004
"""The least part of the mass that a design must save, once another has passed."""
_SHRINKING = 0.75
"""In one free step a group keeps at least this part of its mass, since second-order forces shift with the sizes."""
_ROOM_TO_SHRINK = 1.12
_BLAMED = 0.8
"""A collapse is put down to the groups whose ratio is above this part of the highest."""
_MOST_CUTS = 120
_HOPELESS = 0.05
"""Below this part of the factor that it must reach, a trial is tried with the heaviest sections before any others."""


class Resizer(Watchlist):
    def __init__(self, setup: Setup, second_order: bool, progress: Progress = silent) -> None:
        super().__init__(setup, second_order, progress)
        self.cuts: list[Array] = []

    def _next_design(self, review: Review, may_shrink: bool, margin: float = 1.005, at_once: bool = False) -> Array:
        setup, design, failures = self.setup, self.places(review.assessment.sections), spread_failures(review)
        inverse = 1 / setup.stiffness_properties(self.offered)
        # A cut is only an estimate. The design has since passed the trial that gave it, or gives a new cut for it.
        if not failures:
            self.cuts = [cut / max((cut * inverse.T[design]).sum() * (1 + 1e-9), 1) for cut in self.cuts]
        self.cuts += [stability_cut(review, o, margin) for o in review.outcomes if o.kind != "stable"]
        self.cuts = sorted(self.cuts, key=lambda cut: -(cut * inverse.T[design]).sum())[:_MOST_CUTS]
        rows = np.reshape(
            self.cuts + [cut * margin**0.2 for cut in displacement_cuts(review) + frequency_cuts(review)],
            (-1, len(design), len(inverse)),
        )
        # A path that ends short of the factored load gives no forces, so nothing is known to be too strong.
        may_shrink &= all(outcome.loads for outcome in failures if outcome.trial.use == "strength")
        table, growth = self.utilisations(review), self.offered.mass / self.offered.mass[design][:, None]
        if self.second_order and not at_once:
            # Forces grow as the truss softens. So the worst groups grow first, and a group shrinks only with room.
            worst = table[np.arange(len(design)), design].max()
            table *= np.where(growth < 1, _ROOM_TO_SHRINK, 1 / np.sqrt(worst) if worst > 1.06 else 1)
        table[growth < ((_SHRINKING if self.second_order else _SHRINKING**3) if may_shrink else 1)] = np.inf
        masses = np.where(passing(table), setup.choices.masses, np.inf)
        return lightest_of_few(masses, inverse, rows, design, self.most_sections)

    def _is_hopeless(self, review: Review) -> bool:
        """Where an imperfection flattens a pinned joint, it is the geometry that fails, and no section helps."""
        collapsed = [o.trial for o in spread_failures(review) if o.factor < _HOPELESS * review.goal(o.trial.use)]
        if not collapsed or self.setup.is_frame:
            return False
        heaviest = self.offered[np.full(self.setup.truss.group_count, len(self.offered) - 1)]
        retried = self.noted(Review(self.setup, self.setup.assess(heaviest)).add_all(collapsed[:3]))
        return any(outcome.factor < 0.3 * retried.goal(outcome.trial.use) for outcome in retried.outcomes)

    def loosely_sized(self, review: Review) -> Review:
        """Free resizing, with new imperfections after every few steps."""
        for _ in range(_FREE_PHASES):
            self.watch(review)
            start = review.assessment.sections.area
            for step in range(_FREE_STEPS):
                design = self._next_design(review, may_shrink=True)
                if step == _FREE_STEPS - 1 or np.array_equal(
                    self.offered.area[design], review.assessment.sections.area
                ):
                    break
                review = self.reviewed(design)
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
            review = self.reviewed(design)
        return review

    def _with_room(self, review: Review, room: float) -> Review:
        """Groups near their limit grow too, if they can. The next survey's new modes would overload some of them."""
        allowed, self.allowed = self.allowed, {use: ratio / room for use, ratio in self.allowed.items()}
        roomy = self._grown(review, 1.005)
        self.allowed = allowed
        return roomy if self.accepts(roomy) else review

    def _repaired(self, review: Review, margin: float) -> Review:
        """Grown until it passes a quick survey, whose modes are its own."""
        for _ in range(_REPAIRS):
            self.watch(review)
            if not self.accepts(review := self._grown(review, margin)):
                return review
            if self.accepts(review := self.surveyed(review.assessment.sections, quick=True)):
                break
        self.watch(review)
        return self._grown(review, margin)

    def _lightened(self, review: Review, trimmings: int) -> Review:
        """A few groups at their limit keep all the others from being trimmed, so they are given room first."""
        # A pinned truss that is sized for stability gains about 1% by trimming, and nothing by a second round.
        for _ in range(trimmings if self.setup.is_frame or not self.second_order else min(trimmings, 1)):
            self.watch(review)
            roomy = self._with_room(review, _ROOM_TO_TRIM) if self.setup.is_frame and self.second_order else review
            lighter = trimmed(self, roomy, _TRIMMING_WORK if self.setup.is_frame else _TRIMMING_WORK / 3)
            if lighter.assessment.mass > (1 - _WORTH_A_SURVEY) * review.assessment.mass:
                break
            lighter = self._repaired(lighter, 1.01)
            if lighter.assessment.mass < review.assessment.mass and self.accepts(lighter):
                review = lighter
        return review

    def finished(self, review: Review, trimmings: int = _TRIMMINGS) -> Review:
        """The full survey of the lightest design found that passes it, or else of the last one tried."""
        best = None
        self.watch(review)
        review = self._grown(review, 1.005)
        for count in range(_SURVEYS):
            if not self.accepts(review):
                break
            if self.accepts(review := self.surveyed(review.assessment.sections, may_stop=True)):
                best = review
                if count or not trimmings:
                    break
            else:
                review = self._repaired(review, 1.01 + 0.01 * count)
            # Trimming suits a design to the watched trials, so it waits for a full survey.
            if count == 0 and self.accepts(review):
                review = self._lightened(review, trimmings)
            if count >= _SURVEYS_WITHOUT_ROOM and self.accepts(review):
                review = self._with_room(review, 1 + _ROOM_PER_SURVEY * (count + 1 - _SURVEYS_WITHOUT_ROOM))
            if best and review.assessment.mass > (1 - _WORTH_A_SURVEY) * best.assessment.mass:
                break
        return best or self.surveyed(review.assessment.sections)

    def heed_collapse(
        self, review: Review, outcome: Outcome, reserve: float, bows: Array | None, everywhere: bool
    ) -> None:
        """The trial collapsed at `reserve` times the load that it must carry, so a hinge must be further off.

        That is asked of the groups that this trial loads most. With `everywhere`, it is asked of all.
        """
        if outcome.trial.use != "strength":
            bowed = replace(outcome.trial, use="collapse", bows=bows, is_eigenvalue=False)
            outcome = review.add_all([bowed]).outcomes[-1]
        if outcome.loads:
            use, ratios = outcome.trial.use, outcome.loads.ratios
            is_blamed = (ratios > _BLAMED * ratios.max()) | everywhere
            lowered = np.minimum(self.allowed[use], ratios.max() * (reserve / 1.005) ** 2)
            self.allowed[use] = np.where(is_blamed, lowered, self.allowed[use])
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
