"""One design under trials: the load path of each is followed, and the members are checked with its forces."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from closedform.truss.nonlinear import LoadedTruss
from closedform.truss.paths import follow, rebalanced
from designcodes.steel.checks import Assessment, members_of
from designcodes.steel.code import MemberChecks, Members
from designcodes.steel.demands import Demands, axial_table, beam_table
from designcodes.steel.first_hinge import hinge_checks
from domemodel.arrays import Array
from domemodel.results import Check
from domemodel.truss.frame import FrameForces
from domemodel.utilisation import PASS_LIMIT
from optimizer.truss.checks.imperfections import Trial, Use, bow_size, flattened
from optimizer.truss.checks.outcomes import MemberLoads, Outcome, Worst
from optimizer.truss.checks.sized_truss import SizedTruss
from optimizer.truss.checks.vibration import Vibration, Vibrator, frequency_checks, watched_modes
from optimizer.truss.setup import Setup

OVERLOAD, OVERLOAD_LIMIT = 1.05, 1.25
"""A design stands on no cliff: under so many times its factored loads, no utilisation is above that limit."""
_AMPLE = 5
"""A truss that has no buckling mode is followed to so many times the required factor."""
PINNED_MARGIN, FRAME_MARGIN = 1.0015, 1.01
"""Service paths go so far past the factor that they must reach: as far as the finite elements may differ."""


class Review(SizedTruss):
    """Without `second_order`, a trial is a combination's first-order forces, and only a frame's bending is checked."""

    def __init__(
        self, setup: Setup, assessment: Assessment, second_order: bool = True, *, roughly: bool = False
    ) -> None:
        super().__init__(setup, assessment)
        self.second_order = second_order
        self.roughly = roughly
        """Whether a failure need not be located closely, as in a search."""
        self.required = setup.problem.design.stability_factor
        self.margin = FRAME_MARGIN if setup.is_frame else PINNED_MARGIN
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

    def checks_of(self, members: Members, use: Use) -> MemberChecks:
        code = self.setup.code
        if use != "strength":
            return hinge_checks(code.steel, members, is_bowed=use == "collapse")
        return code.beam_checks(members) if self.setup.is_frame else code.bar_checks(members)

    @cached_property
    def _checks(self) -> dict[Use, MemberChecks]:
        uses: tuple[Use, ...] = ("strength", "service", "collapse") if self.setup.is_frame else ("strength",)
        return {use: self.checks_of(self.assessment.members, use) for use in uses}

    def demand_table(self, forces: Array) -> Array:
        return beam_table(forces) if self.setup.is_frame else axial_table(forces)

    def ratios(self, table: Array, use: Use = "strength") -> dict[str, Array]:
        return {name: working.ratio for name, working in self._checks[use](Demands.of(table)).items()}

    def first_order_forces(self, combinations: Array | int) -> Array:
        forces = self.assessment.forces
        by_case = forces.section_forces if isinstance(forces, FrameForces) else forces.axial
        return np.tensordot(self.setup.loading.factors[combinations], by_case, 1)

    def goal(self, use: Use) -> float:
        """The factor that a path is followed to."""
        return OVERLOAD if use == "strength" else self.margin * self.required

    def add(self, trial: Trial) -> list[Outcome]:
        """A trial whose offset would turn a joint inside out gives a second outcome, or for pinned joints another."""
        if not self.second_order:
            loads = self._note(trial, self.demand_table(self.first_order_forces(trial.combination))[:, None])
            outcomes = [Outcome(trial, self.goal(trial.use), "stable", loads)]
        elif trial.is_eigenvalue:
            outcomes = [self._eigenvalue(trial)]
        else:
            perfect = self.loaded(trial.combination, trial.use)
            built = perfect.offset(trial.offsets, trial.bows)
            flat = None if trial.use == "collapse" else flattened(perfect, built, trial)
            outcomes = [self._followed(trial, built)] if not flat or self.setup.is_frame else []
            outcomes += [self._followed(flat, perfect.offset(flat.offsets))] if flat else []
        self.outcomes += outcomes
        return outcomes

    def add_like(self, earlier: Outcome) -> list[Outcome]:
        """A trial that a similar design passed, in a third of the time: balance is sought from that design's state.

        It serves a search. The path is not followed unless that fails, so a survey must have the last word.
        """
        trial = earlier.trial
        # A pinned joint can be in balance on the far side of a snap.
        if earlier.state is None or earlier.bending_factors is not None or not (self.setup.is_frame and earlier.loads):
            return self.add(trial)
        built = self.loaded(trial.combination, trial.use).offset(trial.offsets, trial.bows)
        if not (point := rebalanced(built, earlier.state, 1.0 if trial.use == "strength" else self.goal(trial.use))):
            return self.add(trial)
        loads = self._note(trial, self.demand_table(built.member_forces(point)[None]))
        loads = replace(
            loads, overloaded=loads.ratios * earlier.loads.overloaded / np.maximum(earlier.loads.ratios, 1e-12)
        )
        self.outcomes.append(replace(earlier, loads=loads, state=point.state + point.correction))
        return self.outcomes[-1:]

    def bowed(self, outcome: Outcome) -> Trial:
        """The collapse trial of a frame's service outcome: each member is bowed the way that it was bending."""
        assert outcome.bending_directions is not None
        bows = bow_size(self.setup, "collapse") * self.setup.truss.lengths[:, None] * outcome.bending_directions
        return replace(outcome.trial, use="collapse", bows=bows)

    def add_all(self, trials: Iterable[Trial]) -> "Review":
        for trial in trials:
            self.add(trial)
        return self

    def _eigenvalue(self, trial: Trial) -> Outcome:
        buckling, goal = self.modes(trial.combination, "service"), self.goal("service")
        if not len(buckling.factors) or buckling.factors[0] >= goal:
            return Outcome(trial, goal, "stable")
        shares = self.energy_shares(self.setup.assembly.stretch @ buckling.vectors[:, 0])
        return Outcome(trial, float(buckling.factors[0]), "linear buckling", shares=shares)

    def _followed(self, trial: Trial, built: LoadedTruss) -> Outcome:
        goal, bending_factors = self.goal(trial.use), None
        levels = (1.0, OVERLOAD) if trial.use == "strength" else (goal,) * self.setup.is_frame
        path = follow(built, goal, levels, roughly=self.roughly)
        if trial.use == "strength" and self.setup.is_frame and 1.0 in path.forces:
            compression = -path.forces[1.0][:, :, 0].min(axis=1)
            if (
                bending_factors := self.setup.code.analysis_stiffness(self.assessment.members, compression)[1]
            ) is not None:
                structure = self.trial_structure(trial.combination, trial.use, bending_factors)
                path = follow(built := LoadedTruss(self.setup.assembly, structure).offset(trial.offsets), goal, levels)
        loads = self._note(trial, self.demand_table(np.array([*path.forces.values()]))) if path.forces else None
        shares = None if path.kind == "stable" else self.failure_shares(built, path)
        softening = built.turn(path.last.rate) / (built.turn(built.unloaded.rate) or 1.0)
        directions = built.bending_directions(path.last) if self.setup.is_frame and trial.use == "service" else None
        checked_at = path.factors.index(1.0) if 1.0 in path.forces and 1.0 in path.factors else path.critical
        state = path.states[checked_at] if path.kind == "stable" else None
        return Outcome(trial, path.factor, path.kind, loads, softening, shares, bending_factors, directions, state)

    def _note(self, trial: Trial, table: Array) -> MemberLoads:
        """`table` has the demands at the trial's load, and then under the overload if that was reached."""
        groups, by_check = self.setup.truss.groups, self.ratios(table, trial.use)
        highest = np.max(list(by_check.values()), axis=0)
        if trial.use == "strength":
            self.envelope = np.maximum(self.envelope, table[:, 0])
            for name, ratios in by_check.items():
                member, is_higher = int(ratios[0].argmax()), ratios[0] > self.member_ratios
                if name not in self.worst or ratios[0, member] > self.worst[name].ratio * (1 + 1e-9):
                    self.worst[name] = Worst(float(ratios[0, member]), trial, member, table[:, 0, [member]])
                self.member_ratios[is_higher], self.member_checks[is_higher] = ratios[0, is_higher], name
                self.member_combinations[is_higher] = trial.combination
        order, starts = np.lexsort((-highest[0], groups)), self._group_starts
        members = order[starts]
        overloaded = np.maximum.reduceat(highest[1, order], starts) if len(highest) > 1 else np.zeros(len(starts))
        return MemberLoads(members, table[:, 0, members], highest[0, members], overloaded)

    @cached_property
    def _group_starts(self) -> Array:
        return np.append(0, np.cumsum(np.bincount(self.setup.truss.groups))[:-1])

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
        lowest, goal, located = math.inf, self.goal("service"), list[Outcome]()
        for outcome in outcomes:
            trial = outcome.trial
            if outcome.kind == "stable" and trial.is_eigenvalue:
                if not len(factors := self.modes(trial.combination, "service").factors):
                    continue
                outcome = replace(outcome, factor=float(factors[0]), kind="linear buckling")
            elif outcome.kind == "stable" and lowest > goal:
                stop = _AMPLE * self.required if math.isinf(lowest) else lowest
                path = follow(self.loaded(trial.combination, "service").offset(trial.offsets), stop)
                outcome = replace(outcome, factor=max(path.factor, goal), kind=path.kind)
            located.append(outcome)
            lowest = min(lowest, outcome.factor)
        by_combination: dict[int, Outcome] = {}
        for outcome in sorted(located, key=lambda outcome: (outcome.factor, outcome.kind == "stable")):
            by_combination.setdefault(outcome.trial.combination, outcome)
        return list(by_combination.values())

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
