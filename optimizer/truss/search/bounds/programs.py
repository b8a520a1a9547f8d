"""Bounds by linear programs.

Any forces that balance the loads may stand in for the elastic ones, and each group may blend its sections. A
determinate truss has only the one set of forces: then whole sections are required too, and the optimum is the truss's.
"""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from domemodel.arrays import Array
from domemodel.utilisation import PASS_LIMIT
from optimizer.truss.choices import Choices, passing
from optimizer.truss.search.bounds.steps import Steps
from optimizer.truss.search.evaluator import most_displaced
from optimizer.truss.search.gradient import least_areas
from optimizer.truss.search.incumbent import Incumbent
from optimizer.truss.search.resizing import displacement_rows

MOST_TERMS = 200_000
_OPTIONS = {"mip_rel_gap": 1e-9, "node_limit": 500}


def _solve(costs: Array, limits: list[Any], whole: Array, bounds: Any) -> tuple[float, Array | None]:
    """Anything but a solver's own proof gives the bound 0."""
    found = milp(costs, constraints=limits, integrality=whole, bounds=bounds, options=dict(_OPTIONS))
    bound = found.get("mip_dual_bound") if whole.any() else found.fun if found.status == 0 else None
    return (bound if bound is not None and np.isfinite(bound) else 0.0), found.x


def _sums(table: Array, owners: Array, usable: Array) -> Any:
    """A row for each row of the table, over the shares of its owner's usable steps."""
    rows, steps = np.nonzero(usable[owners])
    columns = (np.cumsum(usable) - 1).reshape(usable.shape)[owners[rows], steps]
    return sparse.csr_array((table[rows, steps], (rows, columns)), shape=(len(table), usable.sum()))


def _chosen(shares: Array, usable: Array) -> Array:
    table = np.zeros(usable.shape)
    table[usable] = shares[: usable.sum()]
    return table.argmax(axis=1)


def with_known_forces(incumbent: Incumbent, choices: Choices, steps: Steps) -> float:
    """Displacements are then linear in the choice of sections. They are added as they are broken."""
    setup, sections, area_range = incumbent.setup, choices.sections, incumbent.setup.problem.area_range
    usable = passing(choices.utilisations(incumbent.assessment))
    masses, groups = choices.masses[:, steps.lower], np.arange(len(usable))
    design, bound = usable.argmax(axis=1), float(np.where(usable, masses, np.inf).min(axis=1).sum())
    tried = sections[design]
    if area_range:
        tried = setup.problem.from_areas(least_areas(setup, incumbent.assessment, area_range))
        bound = float(tried.mass @ setup.truss.group_lengths)
    limits = [LinearConstraint(_sums(np.ones(usable.shape), groups, usable), 1, 1)]
    for _ in range(12):
        stiffness = setup.stiffness(tried)
        assessment = incumbent.consider(tried, stiffness)
        places = most_displaced(assessment, PASS_LIMIT, 6)
        if not len(places) or usable.sum() * len(limits) > MOST_TERMS:
            break
        terms = displacement_rows(setup, assessment, stiffness, places)[:, :, None] / sections.area
        limits.append(LinearConstraint(np.minimum(terms[:, :, steps.lower], terms)[:, usable], -np.inf, PASS_LIMIT))
        least, shares = _solve(masses[usable], limits, np.full(usable.sum(), not area_range), Bounds(0, 1))
        if shares is None or (area_range and least <= bound * (1 + 1e-6)):
            break
        bound, tried = max(bound, least), sections[_chosen(shares, usable)]
    return bound


def by_equilibrium(incumbent: Incumbent, choices: Choices, steps: Steps, combinations: Array) -> float:
    """The unknowns: shares of steps, each group's mass per length, each kind's two resistances, and the forces."""
    setup, usable, loading = incumbent.setup, steps.usable, incumbent.setup.loading
    groups, kinds, members, count = np.arange(len(usable)), len(choices.groups), len(choices.members), len(combinations)
    unit = max(incumbent.assessment.tension.values.max(), incumbent.assessment.compression.values.max(), 1.0)
    factors, eye = loading.factors[combinations], sparse.eye_array
    loads = setup.assembly.at_unknowns(np.tensordot(factors, loading.loads, 1)).T.ravel() / unit
    weights = sparse.kron((factors @ loading.weights)[:, None], sparse.csr_array(setup.group_weights() / unit))
    of_kind = sparse.kron(np.ones((count, 1)), eye(kinds, format="csr")[choices.kinds])
    mass = np.broadcast_to(choices.sections.mass, usable.shape)
    balance = sparse.kron(eye(count), setup.assembly.balance[:, choices.members])
    rows: list[tuple[list[Any], Any, Any]] = [
        ([_sums(np.ones(usable.shape), groups, usable), None, None, None, None], 1, 1),
        ([_sums(mass[:, steps.lower], groups, usable), -eye(len(groups)), None, None, None], -np.inf, 0),
        ([_sums(mass, groups, usable), -eye(len(groups)), None, None, None], 0, np.inf),
        ([_sums(steps.tension / unit, choices.groups, usable), None, -eye(kinds), None, None], 0, np.inf),
        ([_sums(steps.compression / unit + 1e-8, choices.groups, usable), None, None, -eye(kinds), None], 0, np.inf),
        ([None, None, of_kind, None, -eye(members * count)], 0, np.inf),
        ([None, None, None, of_kind, eye(members * count)], 0, np.inf),
        ([None, -weights, None, None, balance], loads, loads),
    ]
    heights = [next(block.shape[0] for block in blocks if block is not None) for blocks, _, _ in rows]
    low, high = (
        np.concatenate([np.broadcast_to(row[end], height) for row, height in zip(rows, heights, strict=True)])
        for end in (1, 2)
    )
    matrix = sparse.block_array([blocks for blocks, _, _ in rows], format="csr")
    index, shares = np.arange(matrix.shape[1]), usable.sum()
    costs = np.zeros(len(index))
    costs[shares : shares + len(groups)] = setup.truss.group_lengths
    whole = (index < shares) & (setup.truss.redundancy == 0 and not setup.problem.area_range and shares <= 3000)
    bounds = Bounds(np.where(index < len(index) - members * count, 0, -np.inf), np.where(index < shares, 1, np.inf))
    bound, found = _solve(costs, [LinearConstraint(matrix, low, high)], whole, bounds)
    if whole.any() and found is not None:
        incumbent.consider(choices.sections[_chosen(found, usable)])
    return bound
