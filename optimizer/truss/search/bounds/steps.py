"""What each group may take, less the sections that no forces in balance would let pass."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import linprog

from closedform.truss.direct import Stiffness
from closedform.truss.reanalysis import self_stresses
from designcodes.steel.checks import UNLOADED, Assessment
from domemodel.arrays import Array
from domemodel.utilisation import PASS_LIMIT
from optimizer.truss.setup import Setup

_MOST_STATES, _MOST_GROUPS = 200, 150
"""With more redundant members than this a group can shed all its force, and nothing is ruled out."""


@dataclass(frozen=True, eq=False)
class Steps:
    """What a group may take. A step of a range has the mass of its lower end and the strength of its upper."""

    lower: Array
    upper: Array
    usable: Array
    tension: Array
    """(kinds, steps)."""
    compression: Array


def steps_of(setup: Setup) -> Steps:
    choices = setup.choices
    upper = np.arange(len(choices.sections))
    lower = np.maximum(upper - 1, 0) if setup.problem.area_range else upper
    tension, compression = PASS_LIMIT / choices.per_tension, PASS_LIMIT / choices.per_compression
    stocky = choices.slenderness <= PASS_LIMIT * setup.code.design.effective_slenderness_limits[0]
    nothing = UNLOADED * max(tension.max(), compression.max(), 1.0)
    return Steps(
        lower, upper, choices.usable(), tension, np.where(stocky, compression, np.minimum(nothing, compression))
    )


def _least_work(forces: Array, states: Array, per_mass: Array, masses: Array, scale: Array) -> tuple[Array, float]:
    """Weights y on a group's members, such that y·N is at least the number returned, whatever the design.

    No self-stress may do work through them. Each group's weight counts at whichever end of its `masses` does least.
    """
    count, groups = len(forces), per_mass.shape[1]
    unit = np.abs(forces).max() + np.abs(per_mass @ masses).max()
    if not unit:
        return forces, 0.0
    # The unknowns: y·scale as its two signs, and the least work of each group's weight.
    signed = np.vstack([np.diag(1 / scale), -np.diag(1 / scale)]) * scale.mean()
    rows = [np.hstack([-(signed @ per_mass * end / unit).T, np.eye(groups)]) for end in masses.T]
    found = linprog(
        -np.append(signed @ forces / unit, np.ones(groups)),
        np.vstack([np.append(np.ones(2 * count), np.zeros(groups)), *rows]),
        np.append(1, np.zeros(2 * groups)),
        np.hstack([(signed @ states).T, np.zeros((states.shape[1], groups))]),
        np.zeros(states.shape[1]),
        [(0, None)] * (2 * count) + [(None, None)] * groups,
    )
    if found.status:
        return forces, 0.0
    weights = found.x[: 2 * count] @ signed
    return weights, float(weights @ forces + ((weights @ per_mass)[:, None] * masses).min(axis=1).sum())


def narrowed(setup: Setup, steps: Steps, best: Assessment) -> Steps:
    """Redundant members can even out a group's forces, but often cannot lessen their sum.

    Only designs no heavier than `best` are kept in view, which limits what each group can weigh.
    """
    truss, loading, choices = setup.truss, setup.loading, setup.choices
    if truss.redundancy > _MOST_STATES or truss.group_count > _MOST_GROUPS:
        return steps
    reference, usable = Stiffness(setup.assembly, truss.lengths), steps.usable.copy()
    states = self_stresses(reference)[choices.members]
    by_case = reference.respond(setup.assembly.at_unknowns(loading.loads))[0][choices.members]
    per_mass = reference.respond(setup.group_weights())[0][choices.members][:, : len(usable) * loading.weights.any()]
    largest = steps.tension.max()
    for group in list(np.unique(choices.groups)) * (2 if loading.weights.any() else 1):
        own = np.flatnonzero(truss.groups[choices.members] == group)
        members, kinds = choices.members[own], choices.kinds[own]
        lightest = np.where(usable, choices.masses[:, steps.lower], np.inf).min(axis=1)
        usable &= choices.masses[:, steps.lower] <= (lightest + best.mass * (1 + 1e-9) - lightest.sum())[:, None]
        heaviest = np.where(usable, choices.masses, 0).max(axis=1)
        masses = (np.column_stack([lightest, heaviest]) / truss.group_lengths[:, None])[: per_mass.shape[1]]
        scale = best.strengths["compression"][members]
        sums = loading.factors[loading.strength] @ (best.forces.axial[:, members] / scale).sum(axis=1)
        name = max(best.strengths, key=lambda name: best.ratios[name][members].max())
        worst = getattr(best, name).combinations[members[best.ratios[name][members].argmax()]]
        for factors in loading.factors[sorted({worst, loading.strength[sums.argmin()]})]:
            weight = factors @ loading.weights * per_mass[own]
            y, work = _least_work(by_case[own] @ factors, states[own], weight, masses, scale)
            resisted = np.maximum(y, 0) @ steps.tension[kinds] + np.maximum(-y, 0) @ steps.compression[kinds]
            # The program leaves y a little out of balance with the self-stresses, whose size the members limit.
            slack = np.linalg.norm(y @ states[own]) * largest * np.sqrt(len(states))
            usable[group] &= resisted >= work * (1 - 1e-7) - slack
    return replace(steps, usable=usable)
