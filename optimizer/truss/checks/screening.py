"""What first-order forces and linear buckling tell of the combinations, before their load paths are followed."""

from dataclasses import dataclass

import numpy as np

from closedform.truss.buckling import buckles_below, softening_by_member
from domemodel.arrays import Array
from optimizer.truss.checks.imperfections import JointPushes, Trial, Use
from optimizer.truss.checks.review import Review

LIGHT = 0.6
"""A combination is light if it reaches less than this part of the worst by every measure."""
_CHUNK = 200_000
_CLIMBED_FROM = 3
"""Worse combinations are sought from so many of those that buckle first, and so many of the severest trials."""


@dataclass(frozen=True, eq=False)
class Screening:
    """Of the combinations of one use that are followed."""

    use: Use
    combinations: Array
    softening: Array
    """(combinations, joints)."""
    ratios: Array
    """(combinations, members). Zeros for the service combinations of a pinned truss."""

    @classmethod
    def of(cls, review: Review, pushes: JointPushes, use: Use) -> "Screening":
        setup = review.setup
        rows = setup.combinations_to_follow(review.assessment, use)
        softening, ratios = [], []
        for part in np.array_split(rows, 1 + min(len(rows) - 1, len(rows) * len(setup.truss.members) // _CHUNK)):
            softening.append(pushes.softening(axial := review.first_order_axial(part)))
            if use == "strength" or setup.is_frame:
                by_check = review.ratios(review.demand_table(review.first_order_forces(part)), use)
                ratios.append(np.max(list(by_check.values()), axis=0))
            else:
                ratios.append(0 * axial)
        return cls(use, rows, np.vstack(softening), np.vstack(ratios))

    def loss_of_stiffness(self, review: Review) -> Array:
        """(combinations,): of the most softened joint, at the factor that the combination must reach."""
        return self.softening.max(axis=1) * review.goal(self.use)


def _distinct(review: Review, combinations: list[int]) -> list[int]:
    """Without the mirror images and the turned copies of earlier ones.

    Those are known by the same force and the same movement of the ends in as many members of each group and length.
    """
    truss, factors = review.setup.truss, review.setup.loading.factors[combinations]
    moved = np.linalg.norm(np.tensordot(factors, review.assessment.forces.displacements, 1), axis=2)
    parts = (review.first_order_axial(combinations), moved[:, truss.members].sum(axis=2), truss.lengths, truss.groups)
    marks = np.sort(np.sum(np.broadcast_arrays(*map(_weighted, parts, range(len(parts)))), axis=0), axis=1)
    sums, kept = marks.sum(axis=1), list[int]()
    for place, own in enumerate(marks):
        alike = np.flatnonzero(np.abs(sums[:place] - sums[place]) < 1e-8 * len(own))
        kept += [combinations[place]] * bool((np.abs(marks[alike] - own).max(axis=1) > 1e-8).all())
    return kept


def _weighted(values: Array, number: int) -> Array:
    """By an irrational weight for each number, so that a sum of such terms tells what they were."""
    return values / (np.abs(values).max() or 1.0) / np.exp(number)


def heavy_combinations(review: Review, screening: Screening, softest: float) -> list[int]:
    """The distinct combinations that are not light. `softest` is the highest `loss_of_stiffness` of any use.

    The measures are a member's utilisation, a joint's loss of stiffness, and the inverse of the linear buckling factor.
    The last two are taken at the factor that the combination must reach.
    """
    use, rows, ratios = screening.use, screening.combinations, screening.ratios.max(axis=1)
    losses, distinct = screening.loss_of_stiffness(review), _distinct(review, rows.tolist())
    heavy = set(rows[(losses >= min(LIGHT * softest, losses.max())) | (ratios > LIGHT * ratios.max())].tolist())
    known = review.with_modes([(row, use) for row in distinct if row in heavy])
    reserves = [modes.factors[0] / review.goal(own_use) for (_, own_use), modes in known.items() if len(modes.factors)]
    bound = min(reserves, default=0.0) / LIGHT * review.goal(use)
    return [
        row
        for row in distinct
        if row in heavy or not reserves or buckles_below(review.loaded(row, use), review.first_order_axial(row), bound)
    ]


def worse_combinations(review: Review, severest: list[Trial]) -> list[int]:
    """Service combinations, among all that there are, that soften a mode more than its own combination does.

    The energy that a mode loses is linear in the cases, so the combination that takes most from it is known exactly.
    The modes are those of the combinations that buckle first, and the imperfections of the `severest` trials.
    """
    loading, axial = review.setup.loading, review.assessment.forces.axial
    tried = {row: buckling for (row, use), buckling in review.buckling.items() if use == "service"}
    first_to_buckle = sorted((row for row in tried if len(tried[row].factors)), key=lambda row: tried[row].factors[0])
    in_a_mode = [trial for trial in severest if trial.mode][:_CLIMBED_FROM]
    worse = []
    for row in dict.fromkeys(first_to_buckle[:_CLIMBED_FROM] + [trial.combination for trial in in_a_mode]):
        factors, vectors, own = tried[row].factors, tried[row].vectors, review.first_order_axial(row)
        copies = [softening_by_member(review.loaded(row, "service"), 0.95 * factors[0] * own, vectors)]
        while len(copies) < loading.symmetry.order:
            copies.append(copies[-1][loading.symmetry.member_images])
        lost, rows = (part.reshape(len(copies), -1) for part in loading.peaks(-axial @ np.hstack(copies), "service"))
        own_loss = -own @ copies[0]
        gains = np.divide(lost.max(axis=0), own_loss, out=np.ones(len(own_loss)), where=own_loss > 0)
        buckles_sooner = factors < 0.999 * gains * tried[first_to_buckle[0]].factors[0]
        is_severe = np.isin(np.arange(len(gains)) + 1, [trial.mode for trial in in_a_mode if trial.combination == row])
        modes = np.flatnonzero(buckles_sooner | is_severe & (gains > 1.001))
        worse += rows[lost.argmax(axis=0)[modes], modes].tolist()
    return [row for row in _distinct(review, [*tried, *worse]) if row not in tried]
