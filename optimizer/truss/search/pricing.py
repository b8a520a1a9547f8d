"""The lightest section for each group under limits that tie the groups together.

Such a limit is a row: Σ c/P ≤ 1 over the groups and their stiffness properties P. With a price on each row the groups
choose alone.
"""

from typing import NamedTuple

import numpy as np

from domemodel.arrays import Array

_RULED_OUT = 1e4
"""Where a group must take a section that is ruled out, that counts as so many times the mass of the whole truss."""


class Choice(NamedTuple):
    design: Array
    """The index of each group's section."""
    charges: Array
    """(groups, sections): what the rows' prices add to the masses."""
    excess: float
    """The highest row, and at least 1."""


def lightest(masses: Array, inverse_properties: Array, rows: Array, present: Array) -> Choice:
    """`masses` is (groups, sections), and infinite where ruled out. `rows` is (rows, groups, properties).

    The prices rise and fall until the rows just hold, if that can be. A group whose growth would seem to harm a row is
    held at its `present` share of it, since that effect does not last.
    """
    design, rows = masses.argmin(axis=1), rows.reshape(len(rows), len(masses) * len(inverse_properties))

    def terms(chosen: Array) -> Array:
        return inverse_properties.T[chosen].ravel()

    if (rows @ terms(design) <= 1).all():
        return Choice(design, np.zeros(masses.shape), 1.0)
    room = 1 - np.minimum(rows, 0) @ terms(present)
    rows = np.maximum(rows, 0) / room[:, None]
    prices = np.full(len(rows), masses.min(axis=1).sum() / len(rows))
    best, best_score = Choice(design, np.zeros(masses.shape), np.inf), (np.inf, np.inf)
    for step in range(120):
        charges = (prices @ rows).reshape(len(masses), -1) @ inverse_properties
        design = (masses + charges).argmin(axis=1)
        ratios = rows @ terms(design)
        score = (max(ratios.max(), 1), masses[np.arange(len(design)), design].sum())
        if score < best_score:
            best, best_score = Choice(design, charges, score[0]), score
        prices *= np.clip(ratios * (1 + 2e-4 * max(step - 90, 0) ** 1.5), 0.3, 3) ** 1.5
    return best


def best_palette(costs: Array, count: int) -> Array:
    """So many sections that the groups, each taking its cheapest of them, cost least. Found by adding and swapping."""
    palette: list[int] = []

    def best_with(others: list[int]) -> tuple[float, int]:
        totals = np.minimum(costs, costs[:, others].min(axis=1, initial=np.inf)[:, None]).sum(axis=0)
        return float(totals.min()), int(totals.argmin())

    for _ in range(count):
        total, added = best_with(palette)
        palette.append(added)
        while (swap := min((*best_with(palette[:i] + palette[i + 1 :]), i) for i in range(len(palette))))[0] < total * (
            1 - 1e-12
        ):
            total, palette[swap[2]] = swap[:2]
    return np.unique(palette)


def lightest_of_few(masses: Array, inverse_properties: Array, rows: Array, present: Array, count: int | None) -> Array:
    """As `lightest`, with at most `count` different sections."""
    free = lightest(masses, inverse_properties, rows, present)
    if count is None or len(np.unique(free.design)) <= count:
        return free.design
    groups, is_allowed = np.arange(len(masses)), np.isfinite(masses)
    # Of the sections that are ruled out, the stiffest is the least bad.
    weakness = inverse_properties[0] / inverse_properties[0].max()
    finite = np.where(is_allowed, masses, _RULED_OUT * masses[groups, free.design].sum() * (1 + weakness))
    designs = []
    for palette in {tuple(best_palette(finite + scale * free.charges, count)) for scale in np.geomspace(0.25, 64, 17)}:
        offered = np.where(np.isin(np.arange(masses.shape[1]), palette), finite, np.inf)
        offered[is_allowed[:, palette].any(axis=1, keepdims=True) & ~is_allowed] = np.inf
        choice = lightest(offered, inverse_properties, rows, present)
        designs.append((choice.excess, finite[groups, choice.design].sum(), choice.design.tolist()))
    return np.array(min(designs)[2])
