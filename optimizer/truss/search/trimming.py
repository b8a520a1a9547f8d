"""Making a design that passes lighter, one group at a time, by the true analysis of the watched trials."""

from collections.abc import Iterator

import numpy as np

from domemodel.arrays import Array
from optimizer.truss.checks.review import Review
from optimizer.truss.checks.survey import path_work
from optimizer.truss.search.watchlist import Watchlist

_PASSES = (0.12, 0.0)
"""The least part of its mass that a group sheds in each pass."""
_SHED_MOMENT = 1.05
"""A lighter member of a frame draws less moment, so it is tried although the present forces would overload it."""


def _lighter_designs(watchlist: Watchlist, design: Array, group: int, table: Array, shed: float) -> Iterator[Array]:
    """With this group lighter; or, under a limit on the number of sections, with all that share its section."""
    setup, offered, others = watchlist.setup, watchlist.offered, np.unique(np.delete(design, group))
    is_full, alone = len(others) >= (watchlist.most_sections or np.inf), np.arange(len(design)) == group
    moves = [(alone, np.isin(np.arange(len(offered)), others) | (not is_full), 1)]
    if watchlist.most_sections and group == np.argmax(design == design[group]):
        moves.append((design == design[group], np.ones(len(offered), dtype=bool), 4))
    is_lighter = offered.mass < (1 - shed) * offered.mass[design[group]]
    for moved, is_offered, tries in moves:
        might_pass = table[moved].max(axis=0) <= (_SHED_MOMENT if setup.is_frame else 1)
        options = np.flatnonzero(is_offered & is_lighter & might_pass)
        stiffness = setup.stiffness_properties(offered)[-1, options]
        for option in options[stiffness >= np.maximum.accumulate(stiffness)][::-1][:tries]:
            yield np.where(moved, option, design)


def trimmed(watchlist: Watchlist, review: Review, work: float) -> Review:
    """Each group, the heaviest first, is tried lighter for as long as it passes and the `work` lasts."""
    setup, design, table = watchlist.setup, watchlist.places(review.assessment.sections), watchlist.utilisations(review)
    for shed in _PASSES:
        waiting = np.argsort(watchlist.offered.mass[design] * setup.truss.group_lengths, kind="stable").tolist()
        while waiting and work > 0:
            for lighter in _lighter_designs(watchlist, design, group := waiting.pop(), table, shed):
                tried = watchlist.first_failure(lighter)
                work -= (len(tried.outcomes) + 2) * path_work(setup)
                if watchlist.accepts(tried):
                    design, review, table = lighter, tried, watchlist.utilisations(tried)
                    waiting.insert(0, group)
                    break
    return review
