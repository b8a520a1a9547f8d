"""The least collapse load of a dome, over its load combinations and over the places where it may be dimpled.

The analysis is the same all round the dome, so it cannot see a mode with waves around it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.model import ShellModel
from fem.continuation import Ending, State, Trace, trace
from fem.shell_collapse.loads import CaseLoads
from fem.shell_collapse.materials import Materials
from fem.shell_collapse.profile import Dimple, Meshing, Profile, Reinforcement, build_profile
from fem.shell_collapse.sections import Sections
from fem.shell_collapse.structure import Loads, RevolvedShell

_SEARCH_PRECISION = 5e-3
_CROWN_WIDTHS, _GROOVE_WIDTH = (1.3, 2.0, 3.0), 1.3
"""The dimples that are tried, in decay lengths. An elastic sphere is weakest near 2 at its crown."""
_POINTS_BEYOND, _PLAIN = 6, Meshing()
_MESH_AGREEMENT, _FINEST_LEVEL = 0.01, 3
"""The mesh is refined until two in a row agree this closely, up to this level."""


@dataclass(frozen=True, eq=False)
class Collapse:
    combination: int
    """The row of the factors."""
    dimple: Dimple
    ending: Ending
    exhausted: bool
    """Whether crushed concrete or a broken bar ended the path, while the load still rose."""
    factors: Array
    """The load factor at each point of the path."""
    critical: int
    """The index of the last stable point."""
    s: Array
    motions: Array
    """(points of the path, stations, 2): u_r and u_z."""
    place: float
    """s where the shell is strained most at its last stable point."""

    @property
    def factor(self) -> float:
        """The greatest factor that was shown to be carried."""
        return float(self.factors[self.critical])


@dataclass(frozen=True, eq=False)
class Dome:
    model: ShellModel
    bars: Reinforcement
    materials: Materials | None
    """None for an elastic shell."""
    cases: Sequence[ShellCase]
    factors: Array
    """(combinations, cases)."""
    evenly: bool = False
    """Whether a load that varies around the dome counts by its mean, and not by its worst meridian."""
    _case_loads: dict[Meshing, CaseLoads] = field(default_factory=dict, init=False)

    def follow(
        self, combination: int, dimple: Dimple, stop: float, meshing: Meshing = _PLAIN, roughly: bool = False
    ) -> Collapse:
        """One load path, to its first critical point or to the factor `stop`."""
        profile = build_profile(self.model, self.bars, dimple, meshing)
        loads = self._loads(combination, meshing)
        shell = RevolvedShell(profile, Sections(self.model, profile, self.materials), loads, self.model.E)
        path_to = (
            partial(trace, beyond=0, precision=_SEARCH_PRECISION) if roughly else partial(trace, beyond=_POINTS_BEYOND)
        )
        # The path has a corner at a factor of 1, where the steady loads stop growing, so it is traced in two parts.
        first_stop = min(stop, 1.0) if loads.steady.any() or loads.free_strains.any() else stop
        path = path_to(shell, _cracked_start(shell, stop), first_stop)
        if path.ending == "stable" and first_stop < stop:
            shell, before, corner = shell.settled(), path, path.last
            path = path_to(shell, shell.move(corner, 0 * corner.unknowns, 1.0, corner), stop)
            path.factors[:1], path.unknowns[:1] = before.factors, before.unknowns
            path.critical += before.critical
        return _collapse(combination, dimple, profile, shell, path)

    def by_weight(self) -> list[int]:
        """The combinations that press this model down, each differently, with the heaviest first."""
        loads = [self._loads(row, _PLAIN) for row in range(len(self.factors))]
        keys = [np.concatenate([load.growing.ravel(), load.steady.ravel(), load.free_strains]) for load in loads]
        distinct = np.unique(keys, axis=0, return_index=True)[1].tolist()
        heaviest, *others = sorted(distinct, key=lambda row: (loads[row].growing[:, 1].sum(), row))
        return [heaviest, *(row for row in others if loads[row].growing[:, 1].sum() < 0)]

    def _loads(self, combination: int, meshing: Meshing) -> Loads:
        if meshing not in self._case_loads:
            self._case_loads[meshing] = CaseLoads(
                self.model, build_profile(self.model, self.bars, None, meshing), self.cases
            )
        return self._case_loads[meshing].combined(self.factors[combination], self.evenly)


def _cracked_start(shell: RevolvedShell, stop: float) -> State:
    """The equilibrium under a very small load, where the path starts: concrete without tension cracks at once."""
    unloaded = state = shell.unloaded()
    factor = min(0.01, stop / 100, 1e-5 / (np.abs(shell.gauge(unloaded.rate)).max() or 1.0))
    change = factor * unloaded.rate
    for _ in range(40):
        try:
            state = shell.move(state, change, factor, unloaded)
        except ArithmeticError:
            break
        error, movement = (np.abs(shell.gauge(motion)).max() for motion in (state.correction, state.unknowns))
        if state.stable and error <= 1e-4 * movement:
            return state
        change = state.correction
    return unloaded


def _collapse(combination: int, dimple: Dimple, profile: Profile, shell: RevolvedShell, path: Trace[State]) -> Collapse:
    count, from_rest = len(profile.s), int(path.factors[0] > 0)
    motions = np.array([0 * path.last.unknowns] * from_rest + path.unknowns).reshape(-1, len(profile.points), 3)
    return Collapse(
        combination=combination,
        dimple=dimple,
        ending=path.ending,
        exhausted=path.exhausted,
        factors=np.array([0.0] * from_rest + path.factors),
        critical=path.critical + from_rest,
        s=profile.s,
        motions=motions[:, :count, :2],
        place=shell.weakest_place(path.last),
    )


def likely_dimples(model: ShellModel, depth: float) -> list[Dimple]:
    """At the top, close to each end and to a thickening, where the shell is bent already, and at even steps between."""
    top, edge = model.meridian.top, model.meridian.edge

    def decay(s: float) -> float:
        return max(float(model.decay_length(s)), 2 * float(model.thickness))

    centres = [edge - reach * decay(edge) for reach in (1.0, 2.0, 3.5)] + [top + 2 * decay(top)]
    if model.thickening:
        centres += [float(model.taper_start) - reach * decay(model.taper_start) for reach in (0.0, 1.5)]
    centres += [
        s for s in np.linspace(top, edge, 5)[1:-1].tolist() if min(abs(s - other) for other in centres) > decay(s)
    ]
    at_top = [Dimple(top, width * decay(top), depth) for width in _CROWN_WIDTHS]
    return at_top + [Dimple(s, _GROOVE_WIDTH * decay(s), depth) for s in centres if s > top]


def _neighbours(model: ShellModel, dimple: Dimple) -> list[Dimple]:
    """The dimple turned outward, widened, narrowed and moved a little each way."""
    centres = (dimple.centre + way * 0.4 * dimple.width for way in (-1, 1))
    return [
        replace(dimple, depth=-dimple.depth),
        *(replace(dimple, width=scale * dimple.width) for scale in (0.8, 1.25)),
        *(replace(dimple, centre=s) for s in centres if model.meridian.top < s < model.meridian.edge),
    ]


def weakest(dome: Dome, depth: float, stop: float) -> tuple[Collapse, Collapse]:
    """The lowest collapse with a dimple of this depth, on a mesh and on one twice as fine. No path goes past `stop`.

    The worst dimple is sought under the heaviest combination. The others are tried with it, and if one proves worse,
    the dimple is sought again.
    """

    def attempt(row: int, dimple: Dimple, stop: float) -> Collapse:
        trial = dome.follow(row, dimple, stop, roughly=True)
        is_lost = trial.ending == "no convergence" and trial.factor < (1 - _SEARCH_PRECISION) * stop
        return dome.follow(row, dimple, stop, Meshing(2, trial.place)) if is_lost else trial

    def lowest(best: Collapse, row: int, dimples: Sequence[Dimple]) -> Collapse:
        for dimple in dimples:
            clearly_lower = (1 - _SEARCH_PRECISION) * best.factor
            if best.factor and (trial := attempt(row, dimple, best.factor)).factor < clearly_lower:
                best = trial
        return best

    def searched(best: Collapse) -> Collapse:
        best = lowest(best, best.combination, dimples)
        return lowest(best, best.combination, _neighbours(dome.model, best.dimple))

    heaviest, *others = dome.by_weight()
    dimples = likely_dimples(dome.model, depth)
    best = searched(attempt(heaviest, dimples[0], stop))
    for row in others:
        best = lowest(best, row, [best.dimple])
    if best.combination != heaviest:
        best = searched(best)
    if best.ending == "no convergence":  # The dimples after it were followed no further, so none may count as more.
        return best, best
    meshing = Meshing(2, best.place)
    coarse, fine = (dome.follow(best.combination, best.dimple, stop, replace(meshing, level=level)) for level in (1, 2))
    while abs(fine.factor - coarse.factor) > _MESH_AGREEMENT * fine.factor and meshing.level < _FINEST_LEVEL:
        meshing = Meshing(meshing.level + 1, fine.place)
        coarse, fine = fine, dome.follow(best.combination, best.dimple, stop, meshing)
    return coarse, fine
