"""Making a design that passes lighter, one group at a time, by the true analysis of the watched trials."""

from collections.abc import Iterator

import numpy as np

from domemodel.arrays import Array
from optimizer.truss.checks.review import Review
from optimizer.truss.checks.survey import path_work
from optimizer.truss.search.estimates import group_ratios
from optimizer.truss.search.watchlist import Watchlist

_PASSES = (0.15, 0.07, 0.0)
"""The least part of its mass that a group sheds in each pass."""
_SHED_MOMENT = 1.15
"""A lighter member of a frame draws less moment, so it is tried although the present forces would overload it."""
_REPAIRS = 2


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


def _repaired(watchlist: Watchlist, design: Array, lighter: Array, failed: Review) -> Array | None:
    """The groups that the lighter one has overloaded grow, if the truss is then still lighter than it was."""
    if not (failed.outcomes and (last := failed.outcomes[-1]).loads and last.trial.use in watchlist.allowed):
        return None
    is_over, masses = group_ratios(last) > watchlist.allowed[last.trial.use], watchlist.setup.choices.masses
    if not is_over.any() or (is_over & (lighter < design)).any():
        return None
    places, groups = np.arange(len(watchlist.offered)), np.arange(len(design))
    serves = (watchlist.utilisations(failed) <= 1) & (places > lighter[:, None])
    if watchlist.most_sections:
        serves &= np.isin(places, lighter)
    repaired = np.where(is_over, serves.argmax(axis=1), lighter)
    is_lighter = masses[groups, repaired].sum() < masses[groups, design].sum() * (1 - 1e-9)
    return repaired if is_lighter and serves[is_over].any(axis=1).all() else None


def trimmed(watchlist: Watchlist, review: Review, work: float) -> Review:
    """Each group, the heaviest first, is tried lighter for as long as it passes and the `work` lasts."""
    setup, design, table = watchlist.setup, watchlist.places(review.assessment.sections), watchlist.utilisations(review)
    refused = set[bytes]()

    def passing(lighter: Array | None) -> Review | None:
        nonlocal work
        for _ in range(1 + _REPAIRS):
            if lighter is None or lighter.tobytes() in refused:
                return None
            tried = watchlist.first_failure(lighter)
            work -= (len(tried.outcomes) + 2) * path_work(setup)
            if watchlist.accepts(tried):
                return tried
            refused.add(lighter.tobytes())
            lighter = _repaired(watchlist, design, lighter, tried)
        return None

    for shed in _PASSES:
        waiting = np.argsort(watchlist.offered.mass[design] * setup.truss.group_lengths, kind="stable").tolist()
        while waiting and work > 0:
            options = _lighter_designs(watchlist, design, group := waiting.pop(), table, shed)
            if passed := next(filter(None, map(passing, options)), None):
                design, review, table = (
                    watchlist.places(passed.assessment.sections),
                    passed,
                    watchlist.utilisations(passed),
                )
                waiting.insert(0, group)
    return review
