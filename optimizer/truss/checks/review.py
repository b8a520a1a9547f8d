"""What its trials show of one design: their outcomes, and the worst that each member and each check has seen."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from closedform.truss.buckling import Buckling
from closedform.truss.paths import follow
from designcodes.steel.checks import Assessment, members_of
from designcodes.steel.demands import Demands
from domemodel.arrays import Array
from domemodel.results import Check
from domemodel.utilisation import PASS_LIMIT
from optimizer.truss.checks.following import OVERLOAD, OVERLOAD_LIMIT, Followed, Follower
from optimizer.truss.checks.imperfections import Trial, Use, bow_size
from optimizer.truss.checks.outcomes import Outcome, Worst
from optimizer.truss.checks.threads import Answer, Item, map_on_threads
from optimizer.truss.checks.vibration import Vibration, Vibrator, frequency_checks, watched_modes
from optimizer.truss.setup import Setup

_UNKNOWNS_FOR_THREADS = {False: 1500, True: 400}
"""By whether the joints are stiff. With fewer, a path spends too little time in kernels to gain by threads."""
_LOCATED_TOGETHER = 32
"""At most so many paths are followed to the same stop, so that threads change no result."""
_AMPLE = 5
"""A truss that has no buckling mode is followed to so many times the required factor."""


class Review(Follower):
    def __init__(
        self, setup: Setup, assessment: Assessment, second_order: bool = True, *, roughly: bool = False
    ) -> None:
        super().__init__(setup, assessment, second_order, roughly)
        self.outcomes: list[Outcome] = []
        self.worst: dict[str, Worst] = {}
        count = len(setup.truss.members)
        self.member_ratios = np.zeros(count)
        """The highest of each member under the factored loads, with its check and its combination in the next two."""
        self.member_checks, self.member_combinations = np.full(count, "", dtype=object), np.zeros(count, dtype=int)
        self.envelope: Array = np.zeros((1, count))
        """(fields of `Demands`, members): the greatest of each under the factored loads."""

    @cached_property
    def vibrator(self) -> Vibrator:
        return Vibrator(self.setup, self.assessment.sections)

    @cached_property
    def vibration(self) -> Vibration:
        return self.vibrator.modes(self.assessment.sections, watched_modes(self.setup.problem.design))

    @property
    def frequency_checks(self) -> list[Check]:
        design = self.setup.problem.design
        return frequency_checks(design, self.vibration.frequencies) if design.frequency_limits else []

    @property
    def passes_linear_checks(self) -> bool:
        """Those of the first-order forces and displacements, and of the natural frequencies."""
        return self.assessment.passes and all(check.passes for check in self.frequency_checks)

    def adding(self, trials: Iterable[Trial], earlier: Mapping[Trial, Outcome] = {}) -> Iterator[list[Outcome]]:
        """Adds the trials in order, and gives the outcomes of each. `earlier` has those of a similar design."""
        for followed in self._map(lambda trial: self.followed(trial, earlier.get(trial)), trials):
            for one in followed:
                self._note(one)
            yield [one.outcome for one in followed]

    def add_all(self, trials: Iterable[Trial], earlier: Mapping[Trial, Outcome] = {}) -> "Review":
        for _ in self.adding(trials, earlier):
            pass
        return self

    def with_modes(self, wanted: list[tuple[int, Use]]) -> dict[tuple[int, Use], Buckling]:
        """Finds the modes of these combinations, and returns all that are known."""
        self.buckling.update(zip(wanted, self._map(lambda key: self.solved_modes(*key), wanted), strict=True))
        return self.buckling

    def _map(self, work: Callable[[Item], Answer], items: Iterable[Item]) -> Iterator[Answer]:
        is_large = self.setup.assembly.size >= _UNKNOWNS_FOR_THREADS[self.setup.is_frame]
        return map_on_threads(work, items) if self.second_order and is_large else map(work, items)

    def _note(self, followed: Followed) -> None:
        self.outcomes.append(followed.outcome)
        trial, table = followed.outcome.trial, followed.demands
        if trial.use != "strength" or table is None:
            return
        self.envelope = np.maximum(self.envelope, table[:, 0])
        for name, ratios in followed.ratios.items():
            member, is_higher = int(ratios[0].argmax()), ratios[0] > self.member_ratios
            if name not in self.worst or ratios[0, member] > self.worst[name].ratio * (1 + 1e-9):
                self.worst[name] = Worst(float(ratios[0, member]), trial, member, table[:, 0, [member]])
            self.member_ratios[is_higher], self.member_checks[is_higher] = ratios[0, is_higher], name
            self.member_combinations[is_higher] = trial.combination

    def bowed(self, outcome: Outcome) -> Trial:
        """The collapse trial of a frame's service outcome: each member is bowed the way that it was bending."""
        assert outcome.bending_directions is not None
        bows = bow_size(self.setup, "collapse") * self.setup.truss.lengths[:, None] * outcome.bending_directions
        return replace(outcome.trial, use="collapse", bows=bows)

    def of_use(self, use: Use) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if outcome.trial.use == use]

    def lowest(self, use: Use) -> Outcome:
        return min(self.of_use(use), key=lambda outcome: (outcome.factor, outcome.kind == "stable"))

    @cached_property
    def critical(self) -> list[Outcome]:
        """The lowest outcome of each service combination, lowest first.

        The stable paths of a survey end just past the required factor. Here each goes on, the softest first, until it
        fails or passes the lowest so far.
        """
        outcomes = sorted(
            self.of_use("service"), key=lambda o: (o.kind == "stable", not o.trial.is_eigenvalue, -o.softening)
        )
        lowest, located = math.inf, list[Outcome]()
        while waiting := outcomes[len(located) : min(2 * len(located) + 1, len(located) + _LOCATED_TOGETHER)]:
            located += self._map(partial(self._located, lowest=lowest), waiting)
            lowest = min(outcome.factor for outcome in located)
        located = [outcome for outcome in located if outcome.factor < math.inf]
        by_combination: dict[int, Outcome] = {}
        for outcome in sorted(located, key=lambda outcome: (outcome.factor, outcome.kind == "stable")):
            by_combination.setdefault(outcome.trial.combination, outcome)
        return list(by_combination.values())

    def _located(self, outcome: Outcome, lowest: float) -> Outcome:
        """With its critical factor, if that is below the `lowest` so far. It is infinite if nothing buckles."""
        trial, goal = outcome.trial, self.goal("service")
        if outcome.kind == "stable" and trial.is_eigenvalue:
            factors = self.modes(trial.combination, "service").factors
            return replace(outcome, factor=float(factors[0]) if len(factors) else math.inf, kind="linear buckling")
        if outcome.kind != "stable" or lowest <= goal:
            return outcome
        stop = _AMPLE * self.required if math.isinf(lowest) else lowest
        path = follow(self.loaded(trial.combination, "service").offset(trial.offsets), stop)
        return replace(outcome, factor=max(path.factor, goal), kind=path.kind)

    @property
    def overloaded(self) -> float:
        """The highest utilisation of a member under the overload."""
        return max((float(o.loads.overloaded.max()) for o in self.of_use("strength") if o.loads), default=0.0)

    @property
    def passes(self) -> bool:
        needed = {"strength": OVERLOAD, "service": self.required, "collapse": 0.0}
        is_stable = all(outcome.factor >= needed[outcome.trial.use] for outcome in self.outcomes)
        is_strong = self.member_ratios.max() <= PASS_LIMIT and self.overloaded <= OVERLOAD_LIMIT
        return self.passes_linear_checks and is_stable and is_strong

    def member_check(self, name: str, worst: Worst) -> Check:
        truss, trial, one = self.setup.truss, worst.trial, np.array([worst.member])
        alone = members_of(self.setup.code, truss, one, self.assessment.sections[truss.groups[one]])
        working = self.checks_of(alone, "strength")(Demands.of(worst.demands))[name]
        place = truss.describe_member(worst.member) + f", with {trial.label}" * (trial.shape is not None)
        return working.check(name, place, self.setup.loading.names[trial.combination])
