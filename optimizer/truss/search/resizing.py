"""Resizing: analyse, give each group the lightest section for those forces, and repeat."""

import numpy as np

from closedform.truss.direct import Stiffness
from designcodes.steel.checks import Assessment
from domemodel.arrays import Array
from optimizer.truss.choices import Choices, passing
from optimizer.truss.search.evaluator import Watch, most_displaced
from optimizer.truss.search.incumbent import Incumbent
from optimizer.truss.search.pricing import lightest
from optimizer.truss.setup import Setup

_FREE_ROUNDS, _ROUNDS = 25, 60
_PLACES = 16


def displacement_rows(setup: Setup, assessment: Assessment, stiffness: Stiffness, places: Array) -> Array:
    """By virtual work, rows c such that Σ c/A is the utilisation in displacement while the forces stay as they are."""
    truss, loading = setup.truss, setup.loading
    if not len(places):
        return np.zeros((0, truss.group_count))
    factors = loading.factors[assessment.movements.combinations[places]]
    virtual = stiffness.respond(setup.probe_loads(places))[0].T * truss.lengths
    terms = virtual * (factors @ assessment.forces.axial) / loading.modulus
    thermal = virtual.sum(axis=1) * (factors @ loading.strains)
    rows = np.array([np.bincount(truss.groups, each, truss.group_count) for each in terms])
    sign = np.sign(rows @ (1 / assessment.sections.area) + thermal)
    limit = setup.code.design.max_displacement or np.inf
    return rows * (sign / np.maximum(limit - sign * thermal, 0.01 * limit))[:, None]


def resize(incumbent: Incumbent, choices: Choices, design: Array, watch: Watch) -> tuple[Array, Watch]:
    """The best design met, and the watch widened by it. Once the rounds begin to repeat, groups may only grow."""
    setup, sections, groups = incumbent.setup, choices.sections, np.arange(len(design))
    seen, growing, places = set(), False, np.zeros(0, dtype=int)
    best, best_score, best_assessment = design, (np.inf, np.inf), None
    for count in range(_ROUNDS):
        stiffness = setup.stiffness(sections[design])
        assessment = incumbent.consider(sections[design], stiffness)
        score = (incumbent.excess(assessment), assessment.mass)
        if score < best_score:
            best, best_score, best_assessment = design, score, assessment
        if growing and not score[0]:
            break
        seen.add(design.tobytes())
        places = np.array([*dict.fromkeys([*most_displaced(assessment, 0.9, 4), *places])][:_PLACES], dtype=int)
        rows = displacement_rows(setup, assessment, stiffness, places)
        table = choices.utilisations(assessment)
        if not growing:
            masses = np.where(passing(table), choices.masses, np.inf)
            if len(places):  # The virtual work holds only near this design.
                near = np.abs(np.log(sections.area / sections.area[design][:, None])) < 2.0 * 0.85**count
                masses = np.where(near | ~(near & np.isfinite(masses)).any(axis=1, keepdims=True), masses, np.inf)
            following = lightest(masses, 1 / sections.area[None], rows[:, :, None], design).design
            growing = following.tobytes() in seen or count >= _FREE_ROUNDS
            if growing and not score[0]:
                break
        if growing:
            table[choices.masses < choices.masses[groups, design][:, None]] = np.inf
            masses = np.where(passing(table), choices.masses, np.inf)
            following = lightest(masses, 1 / sections.area[None], rows[:, :, None] * (1 + 1e-4 * count), design).design
            if (following == design).all():
                break
        design = following
    assert best_assessment
    return best, watch.widened(best_assessment)
