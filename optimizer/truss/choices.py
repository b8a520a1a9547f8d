"""What each group may take, and what each of those sections would resist in each of its members."""

import numpy as np

from designcodes.actions.truss_loading import Loading
from designcodes.steel.checks import Assessment, members_of, spread
from designcodes.steel.code import SteelCode
from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.truss.problem import TrussProblem
from domemodel.utilisation import PASS_LIMIT

LEVELS = 512
"""A continuous range of areas is cut into so many for the methods that need a list."""
_LARGEST_TABLE = 2e7


class Choices:
    """Members of one group and one length are of one `kind`. The tables are (kinds, sections), kinds sorted by group.

    Members between supports are left out of the kinds: their stress is known, so they only rule sections out.
    """

    def __init__(self, problem: TrussProblem, loading: Loading, code: SteelCode) -> None:
        self.loading, self.code, truss = loading, code, loading.truss
        lengths = np.unique(np.round(truss.lengths / truss.lengths.max(), 12), return_inverse=True)[1]
        keys = (truss.groups * (lengths.max() + 1) + lengths) * 2 + truss.idle
        _, first, kinds = np.unique(keys, return_index=True, return_inverse=True)
        self.sections = problem.offered_sections(int(np.clip(_LARGEST_TABLE / len(first), 16, LEVELS)))
        if len(first) * len(self.sections) > 2 * _LARGEST_TABLE:
            raise InputError(
                "structure has too many different members for so many sections. Offer fewer, or group them."
            )
        bars = members_of(code, truss, first[:, None], self.sections)
        idle = truss.idle[first]
        pulled, pushed, slender = (
            1 / code.tension(bars),
            1 / code.compression(bars),
            bars.slenderness,
        )
        self.members = np.flatnonzero(~truss.idle)
        self.kinds, self.groups = (np.cumsum(~idle) - 1)[kinds[self.members]], truss.groups[first[~idle]]
        self.per_tension, self.per_compression = (table[~idle] / self.sections.area for table in (pulled, pushed))
        """The utilisation for each newton."""
        self.slenderness = slender[~idle]
        self.starts = np.searchsorted(self.groups, np.arange(truss.group_count + 1))
        self.masses = np.outer(truss.group_lengths, self.sections.mass)
        self.fixed = np.tile(code.wall_utilisation(self.sections), (truss.group_count, 1))
        """(groups, sections): the utilisation that does not depend on the other groups."""
        np.maximum.at(self.fixed, truss.groups[first[idle]], self._idle(pulled[idle], pushed[idle], slender[idle]))

    def _idle(self, pulled: Array, pushed: Array, slender: Array) -> Array:
        loading, limits = self.loading, self.code.design.effective_slenderness_limits
        tension, compression = loading.peaks(np.outer(loading.modulus * loading.strains, [-1, 1]), "strength")[0]
        limit = limits[0 if compression else 1 if tension else 2]
        return np.maximum(np.maximum(tension * pulled, compression * pushed), slender / limit)

    def utilisations(self, assessment: Assessment) -> Array:
        """(groups, sections), if the forces stayed as they are."""
        tension, compression, strictness = (
            spread(values[self.members], self.kinds)[:, None]
            for values in (assessment.tension.values, assessment.compression.values, 1 / assessment.limits)
        )
        worst = np.maximum(tension * self.per_tension, compression * self.per_compression)
        np.maximum(worst, strictness * self.slenderness, out=worst)
        table, filled = self.fixed.copy(), np.diff(self.starts) > 0
        table[filled] = np.maximum(table[filled], np.maximum.reduceat(worst, self.starts[:-1][filled]))
        return table

    def usable(self) -> Array:
        """(groups, sections): those that might pass under some forces."""
        table = self.fixed.copy()
        np.maximum.at(table, self.groups, self.slenderness / max(self.code.design.effective_slenderness_limits))
        return passing(table)


def passing(utilisations: Array) -> Array:
    """Where no section of a group passes, the nearest stands in."""
    return utilisations <= np.maximum(PASS_LIMIT, utilisations.min(axis=1, keepdims=True))
