"""Fast evaluation of many designs under the combinations and displacements that matter."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from closedform.truss.reanalysis import prepare, work
from closedform.truss.rows import aligned
from designcodes.steel.checks import Assessment, spread
from domemodel.arrays import Array
from domemodel.truss.model import Model
from domemodel.utilisation import PASS_LIMIT
from optimizer.truss.search.kernels import Limits, evaluate_all
from optimizer.truss.setup import Setup

_FEW = 8
"""With no more combinations than this, all are always checked."""


@dataclass(frozen=True)
class Watch:
    """The combinations, and the displacements as in `Assessment.movements`, that a search checks.

    Most of the hundreds that a turning wind makes never govern. A design that passes these is then analysed in full,
    and whatever it fails is added.
    """

    combinations: frozenset[int] = frozenset()
    places: frozenset[int] = frozenset()

    @classmethod
    def everything(cls, setup: Setup, displacements: bool = True) -> Self:
        loading = setup.loading
        moves = (~setup.truss.fixed @ (loading.probes != 0).T).ravel() & displacements
        places = np.flatnonzero(moves) if setup.code.design.max_displacement else ()
        return cls(frozenset(range(len(loading.names))), frozenset(map(int, places)))

    def widened(self, assessment: Assessment) -> "Watch":
        loading, groups, ratios = assessment.loading, assessment.truss.groups, assessment.ratios
        rows = set(range(len(loading.names))) if len(loading.names) <= _FEW else set()
        for name in ("tension", "compression"):
            worst = (ratios[name] == spread(ratios[name], groups)[groups]) & (ratios[name] > 0.5)
            members = np.flatnonzero(worst)[np.unique(groups[worst], return_index=True)[1]]
            rows.update(getattr(assessment, name).combinations[[*members, ratios[name].argmax()]].tolist())
        rows.update(_deciding_slenderness(assessment, sorted(rows | self.combinations)))
        places = most_displaced(assessment, 0.7, 6)
        rows.update(assessment.movements.combinations[places].tolist() if len(places) else ())
        return Watch(self.combinations | rows, self.places | set(places.tolist()))


def _deciding_slenderness(assessment: Assessment, rows: list[int]) -> list[int]:
    """Combinations without which a slender member would seem to be unloaded, or never compressed."""
    loading, limits = assessment.loading, assessment.code.design.effective_slenderness_limits
    seen = loading.factors[np.intersect1d(rows, loading.strength)] @ assessment.forces.axial
    slender, added = assessment.members.slenderness > 0.7 * min(limits), []
    for sign, peaks in ((-1, assessment.compression), (1, assessment.tension)):
        missed = slender & (peaks.values > assessment.nothing) & ((sign * seen).max(axis=0) <= assessment.nothing)
        if sign == 1:
            missed &= assessment.compression.values <= assessment.nothing
        while missed.any():
            added.append(row := int(np.bincount(peaks.combinations[missed]).argmax()))
            missed &= (sign * loading.factors[row] @ assessment.forces.axial <= assessment.nothing) & (
                peaks.combinations != row
            )
    return added


def most_displaced(assessment: Assessment, least: float, most: int) -> Array:
    """Places whose utilisation is above `least`, worst first. Of those that are equal by symmetry, one is taken."""
    limit = assessment.code.design.max_displacement
    if not limit:
        return np.zeros(0, dtype=int)
    ratios, places = np.unique((assessment.movements.values / limit).round(11), return_index=True)
    return places[ratios > min(least, PASS_LIMIT)][::-1][:most]


def cost(setup: Setup, watch: Watch) -> float:
    return work(setup.assembly, setup.waves, len(watch.combinations), len(watch.places))[0]


class Evaluator:
    def __init__(self, setup: Setup, watch: Watch, by_forces: bool | None = None) -> None:
        choices, sections = setup.choices, setup.choices.sections
        loading, rows = setup.loading, sorted(watch.combinations)
        factors, design = loading.factors[rows], setup.code.design
        loads, weights = np.tensordot(factors, loading.loads, 1), factors @ loading.weights
        if by_forces is None:
            by_forces = work(setup.assembly, setup.waves, len(rows), len(watch.places))[1]
        self.prepared, self.members = prepare(
            setup.assembly,
            Model(setup.truss, loading.modulus, np.zeros(0), loads, factors @ loading.strains),
            weights,
            setup.group_weights() if weights.any() else np.zeros((setup.assembly.size, 0)),
            setup.probe_loads(np.array(sorted(watch.places), dtype=int)),
            setup.waves if by_forces else None,
        )
        pushed, pulled, unloaded = (1 / limit for limit in design.effective_slenderness_limits)
        self.limits = Limits(
            inverse_areas=1 / sections.area,
            masses_per_length=sections.mass,
            masses=choices.masses,
            fixed=choices.fixed,
            starts=choices.starts,
            kinds=choices.kinds[np.searchsorted(choices.members, self.members[0])].astype(np.uint32),
            per_tension=choices.per_tension,
            per_compression=choices.per_compression,
            slenderness=choices.slenderness,
            strictness=(pushed, pulled, unloaded),
            strength=np.isin(rows, loading.strength),
            per_movement=np.isin(rows, loading.service) / (design.max_displacement or np.inf),
            chosen=np.zeros((2, setup.truss.group_count)),
            peaks=aligned(5, self.prepared.axial[0].size),
            demands=np.zeros((len(choices.groups), 3)),
        )

    def __call__(self, designs: Array) -> Array:
        """For each row: the mass, the sum of the violations, and the sum of their squares."""
        scores = np.empty((len(designs), 3))
        evaluate_all(self.prepared, self.limits, np.ascontiguousarray(designs, dtype=np.int64), scores)
        return scores
