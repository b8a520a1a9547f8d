"""One trial of one design: its load path is followed, and the members are checked with its forces."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from closedform.truss.nonlinear import LoadedTruss
from closedform.truss.paths import follow, rebalanced
from designcodes.steel.checks import Assessment
from designcodes.steel.code import MemberChecks, Members
from designcodes.steel.demands import Demands, axial_table, beam_table
from designcodes.steel.first_hinge import hinge_checks
from domemodel.arrays import Array
from domemodel.truss.frame import FrameForces
from optimizer.truss.checks.imperfections import Trial, Use, flattened
from optimizer.truss.checks.outcomes import MemberLoads, Outcome
from optimizer.truss.checks.sized_truss import SizedTruss
from optimizer.truss.setup import Setup

OVERLOAD, OVERLOAD_LIMIT = 1.05, 1.25
"""A design stands on no cliff: under so many times its factored loads, no utilisation is above that limit."""
PINNED_MARGIN, FRAME_MARGIN = 1.0015, 1.01
"""Service paths go so far past the factor that they must reach: as far as the finite elements may differ."""


@dataclass(frozen=True, eq=False)
class Followed:
    outcome: Outcome
    demands: Array | None = None
    """(fields of `Demands`, levels, members): at the trial's load, and then under the overload if that was reached."""
    ratios: dict[str, Array] = field(default_factory=dict)
    """(levels, members) for each check."""


class Follower(SizedTruss):
    """Following a trial changes nothing here but caches, so several threads may do it at once."""

    def __init__(self, setup: Setup, assessment: Assessment, second_order: bool, roughly: bool) -> None:
        super().__init__(setup, assessment)
        self.second_order = second_order
        """Without it, a trial is a combination's first-order forces, and only a frame's bending is checked."""
        self.roughly = roughly
        """Whether a failure need not be located closely, as in a search."""
        self.required = setup.problem.design.stability_factor
        self.margin = FRAME_MARGIN if setup.is_frame else PINNED_MARGIN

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

    def followed(self, trial: Trial, earlier: Outcome | None = None) -> list[Followed]:
        """A trial whose offset would turn a joint inside out gives a second outcome, or for pinned joints another."""
        if not self.second_order:
            outcome = Outcome(trial, self.goal(trial.use), "stable")
            return [self._checked(outcome, self.demand_table(self.first_order_forces(trial.combination))[:, None])]
        if trial.is_eigenvalue:
            return [Followed(self._eigenvalue(trial))]
        perfect = self.loaded(trial.combination, trial.use)
        built = perfect.offset(trial.offsets, trial.bows)
        if earlier and (resumed := self._resumed(earlier, built)):
            return [resumed]
        flat = None if trial.use == "collapse" else flattened(perfect, built, trial)
        followed = [self._along_path(trial, built)] if not flat or self.setup.is_frame else []
        return followed + ([self._along_path(flat, perfect.offset(flat.offsets))] if flat else [])

    def _resumed(self, earlier: Outcome, built: LoadedTruss) -> Followed | None:
        """A trial that a similar design passed, in a third of the time: balance is sought from that design's state.

        It serves a search. The path is not followed unless that fails, so a survey must have the last word.
        """
        # A pinned joint can be in balance on the far side of a snap.
        if earlier.state is None or earlier.bending_factors is not None or not (self.setup.is_frame and earlier.loads):
            return None
        use = earlier.trial.use
        if not (point := rebalanced(built, earlier.state, 1.0 if use == "strength" else self.goal(use))):
            return None
        outcome = replace(earlier, state=point.state + point.correction)
        growth = earlier.loads.overloaded / np.maximum(earlier.loads.ratios, 1e-12)
        return self._checked(outcome, self.demand_table(built.member_forces(point)[None]), growth)

    def _eigenvalue(self, trial: Trial) -> Outcome:
        buckling, goal = self.modes(trial.combination, "service"), self.goal("service")
        if not len(buckling.factors) or buckling.factors[0] >= goal:
            return Outcome(trial, goal, "stable")
        shares = self.energy_shares(self.setup.assembly.stretch @ buckling.vectors[:, 0])
        return Outcome(trial, float(buckling.factors[0]), "linear buckling", shares=shares)

    def _along_path(self, trial: Trial, built: LoadedTruss) -> Followed:
        goal, bending_factors = self.goal(trial.use), None
        levels = (1.0, OVERLOAD) if trial.use == "strength" else (goal,) * self.setup.is_frame
        path = follow(built, goal, levels, roughly=self.roughly)
        if trial.use == "strength" and self.setup.is_frame and 1.0 in path.forces:
            compression = -path.forces[1.0][:, :, 0].min(axis=1)
            bending_factors = self.setup.code.analysis_stiffness(self.assessment.members, compression)[1]
            if bending_factors is not None:
                structure = self.trial_structure(trial.combination, trial.use, bending_factors)
                path = follow(built := LoadedTruss(self.setup.assembly, structure).offset(trial.offsets), goal, levels)
        shares = None if path.kind == "stable" else self.failure_shares(built, path)
        softening = built.turn(path.last.rate) / (built.turn(built.unloaded.rate) or 1.0)
        directions = built.bending_directions(path.last) if self.setup.is_frame and trial.use == "service" else None
        checked_at = path.factors.index(1.0) if 1.0 in path.forces and 1.0 in path.factors else path.critical
        state = path.states[checked_at] if path.kind == "stable" else None
        outcome = Outcome(trial, path.factor, path.kind, None, softening, shares, bending_factors, directions, state)
        if not path.forces:
            return Followed(outcome)
        return self._checked(outcome, self.demand_table(np.array([*path.forces.values()])))

    def _checked(self, outcome: Outcome, demands: Array, overload_growth: Array | float = 0.0) -> Followed:
        """Where the overload was not followed, it is taken to multiply each group's ratio by `overload_growth`."""
        by_check, starts = self.ratios(demands, outcome.trial.use), self._group_starts
        highest = np.max(list(by_check.values()), axis=0)
        order = np.lexsort((-highest[0], self.setup.truss.groups))
        members = order[starts]
        ratios = highest[0, members]
        overloaded = np.maximum.reduceat(highest[1, order], starts) if len(highest) > 1 else overload_growth * ratios
        loads = MemberLoads(members, demands[:, 0, members], ratios, overloaded)
        return Followed(replace(outcome, loads=loads), demands, by_check)

    @cached_property
    def _group_starts(self) -> Array:
        return np.append(0, np.cumsum(np.bincount(self.setup.truss.groups))[:-1])
