"""Bounds by virtual work. Each is one limit on a sum over the groups, which a price turns into a mass."""

import numpy as np
from scipy.optimize import minimize_scalar

from closedform.truss.direct import Stiffness
from designcodes.steel.checks import Assessment
from domemodel.arrays import Array
from domemodel.units import GRAVITY
from domemodel.utilisation import PASS_LIMIT
from optimizer.truss.search.bounds.steps import Steps
from optimizer.truss.setup import Setup

_STIFFENINGS = 12


def _priced(setup: Setup, steps: Steps, given: Array, needed: float, mass: float) -> float:
    """The least mass for which the groups' steps together give what is needed. Any price yields a true bound."""
    masses = np.where(steps.usable, setup.choices.masses[:, steps.lower], np.inf)

    def bound(price: float) -> float:
        return float(price * needed + (masses - price * given).min(axis=1).sum())

    if needed <= 0:
        return bound(0)
    found = minimize_scalar(lambda share: -bound(share * mass / needed), bounds=(0, 3), options={"xatol": 1e-4})
    return max(bound(0), float(-found.fun))


def _sinking(setup: Setup, moved: Array) -> Array:
    """The work of 1 kg/m in each group."""
    return np.bincount(setup.truss.groups, -GRAVITY * setup.truss.lengths * moved[setup.truss.members, 2].mean(axis=1))


def by_strength(setup: Setup, steps: Steps, best: Assessment, combination: int) -> float:
    """Through any displacement the loads do no more work than the members can take up. The elastic one is used."""
    choices, factors = setup.choices, setup.loading.factors[combination]
    moved = np.tensordot(factors, best.forces.displacements, 1)
    stretch = (setup.assembly.stretch @ setup.assembly.at_unknowns(moved[None])[:, 0])[choices.members]
    pulled, pushed = (np.bincount(choices.kinds, np.maximum(sign * stretch, 0))[:, None] for sign in (1, -1))
    taken = np.zeros(choices.masses.shape)
    np.add.at(taken, choices.groups, pulled * steps.tension + pushed * steps.compression)
    own = factors @ setup.loading.weights * np.outer(_sinking(setup, moved), choices.sections.mass)
    work = float((np.tensordot(factors, setup.loading.loads, 1) * moved).sum())
    return _priced(setup, steps, taken - np.minimum(own[:, steps.lower], own), work, best.mass)


def by_stiffness(setup: Setup, steps: Steps, best: Assessment, limit: float) -> float:
    """With no joint past the limit, the loads f do no more work than limit·Σ|f|.

    And for any displacement v they do at least 2·f·v − v·K·v. The v that says most is that of the stiffest design.
    """
    truss, loading, assembly, sections = setup.truss, setup.loading, setup.assembly, setup.choices.sections
    rows = loading.service[loading.factors[loading.service] @ loading.strains == 0]
    loads = assembly.at_unknowns(loading.loads)
    works = loads.T @ assembly.at_unknowns(best.forces.displacements)
    allowed = limit * PASS_LIMIT * np.array([np.abs(loads @ factors).sum() for factors in loading.factors[rows]])
    if truss.slides is not None:  # A guide that runs between the axes moves further than the limit on each.
        allowed *= 2**0.5
    if not allowed.any():
        return 0.0
    row = (((loading.factors[rows] @ works) * loading.factors[rows]).sum(axis=1) / (allowed + 1e-300)).argmax()
    factors, areas = loading.factors[rows[row]], best.sections.area
    least = np.where(steps.usable, sections.area[steps.lower], np.inf).min(axis=1)
    load, weight = loads @ factors, factors @ loading.weights
    for _ in range(_STIFFENINGS):
        moved = Stiffness(assembly, loading.modulus * areas[truss.groups]).factor.solve(load)
        springs = np.bincount(truss.groups, loading.modulus * (assembly.stretch @ moved) ** 2 / truss.lengths)
        scale, wanted = allowed[row] / (load @ moved), areas * np.sqrt(springs / truss.group_lengths)
        multiples = np.geomspace(0.1, 10, 200) * (truss.group_lengths @ wanted) / allowed[row]
        trials = np.clip(np.outer(multiples, wanted), least, sections.area.max())
        areas = trials[min(np.count_nonzero((springs * areas**2 / trials).sum(axis=1) > allowed[row]), 199)]
    sinking = _sinking(setup, assembly.at_joints(moved[:, None])[0])
    per_mass = limit * PASS_LIMIT * abs(weight) * GRAVITY * truss.group_lengths - 2 * scale * weight * sinking
    given = scale**2 * np.outer(springs, sections.area) + np.outer(per_mass, sections.mass)
    return _priced(setup, steps, np.maximum(given[:, steps.lower], given), allowed[row], best.mass)
