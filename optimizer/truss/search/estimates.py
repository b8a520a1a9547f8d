"""What one reviewed design tells of its neighbours: the tables and rows from which the next design is chosen."""

import numpy as np

from designcodes.steel.checks import members_of
from designcodes.steel.demands import Demands
from domemodel.arrays import Array
from domemodel.truss.frame import FrameForces
from optimizer.truss.checks.following import OVERLOAD_LIMIT
from optimizer.truss.checks.imperfections import Use
from optimizer.truss.checks.outcomes import Outcome
from optimizer.truss.checks.review import Review
from optimizer.truss.checks.vibration import least_frequencies
from optimizer.truss.search.evaluator import most_displaced

_STATES = 6
"""A group's other sections are judged under the forces of so many of the trials that load it most."""
_LARGEST_GAIN = 2.0
"""A cut asks for at most this multiple of the present factor, since it holds only near its own design."""


def group_ratios(outcome: Outcome) -> Array:
    """The utilisation of each group, raised where the overload shows a cliff."""
    assert outcome.loads
    return np.maximum(outcome.loads.ratios, outcome.loads.overloaded / OVERLOAD_LIMIT)


def trial_utilisations(review: Review, use: Use) -> Array:
    """(groups, sections), if the forces of each trial stayed as they are."""
    setup, offered = review.setup, review.setup.choices.sections
    loaded = [(outcome.loads, group_ratios(outcome)) for outcome in review.of_use(use) if outcome.loads]
    if not loaded:
        return np.zeros(setup.choices.masses.shape)
    ratios, groups = np.array([ratios for _, ratios in loaded]), np.arange(setup.truss.group_count)
    worst = np.argsort(-ratios, axis=0, kind="stable")[:_STATES]
    members = np.array([loads.members for loads, _ in loaded])[worst, groups]
    demands = np.array([loads.demands for loads, _ in loaded])[worst, :, groups]
    raised = ratios[worst, groups] / np.maximum(np.array([loads.ratios for loads, _ in loaded])[worst, groups], 1e-12)
    checks = review.checks_of(members_of(setup.code, setup.truss, members[..., None], offered), use)
    workings = checks(Demands.of(np.moveaxis(demands, -1, 0)[..., None])).values()
    return np.max([np.maximum(raised, 1)[..., None] * working.ratio for working in workings], axis=(0, 1))


def stability_cut(review: Review, outcome: Outcome, margin: float) -> Array:
    """The inverse of a critical factor is nearly linear in the inverse stiffnesses. So a failure gives a row."""
    assert outcome.shares is not None
    gain = min(margin * review.goal(outcome.trial.use) / max(outcome.factor, 1e-9), _LARGEST_GAIN)
    return gain * outcome.shares * review.setup.stiffness_properties(review.assessment.sections).T


def displacement_cuts(review: Review, least: float = 0.7, most: int = 6) -> list[Array]:
    """By virtual work, a row for each of the displacements that are nearest to their limit."""
    setup, assessment, forces = review.setup, review.assessment, review.assessment.forces
    if not len(places := most_displaced(assessment, least, most)):
        return []
    moved = (
        np.dstack([forces.displacements, forces.rotations]) if isinstance(forces, FrameForces) else forces.displacements
    )
    moved = setup.loading.factors[assessment.movements.combinations[places]] @ moved.reshape(len(moved), -1)
    deformations = setup.assembly.stretch @ (setup.assembly.expansion.T @ moved.T)
    work = setup.stiffness(assessment.sections).respond(setup.probe_loads(places))[0] * deformations
    properties, limit = setup.stiffness_properties(assessment.sections).T, setup.code.design.max_displacement or np.inf
    return [setup.by_group_and_property(terms) * np.sign(terms.sum()) * properties / limit for terms in work.T]


def frequency_cuts(review: Review, least: float = 0.7) -> list[Array]:
    """A row for each mode near its limit. A larger area adds mass as well, which takes back a part of its gain."""
    design = review.setup.problem.design
    if not design.frequency_limits:
        return []
    vibration, properties = review.vibration, review.setup.stiffness_properties(review.assessment.sections).T
    wanted = (least_frequencies(design, len(vibration.frequencies)) / vibration.frequencies) ** 2
    gains = vibration.stiffness_shares.copy()
    gains[:, :, 0] = np.maximum(gains[:, :, 0] - vibration.mass_shares, 0)
    return [
        gain * properties / max(gain.sum() + 1 / ratio - 1, gain.sum() / _LARGEST_GAIN, 1e-9)
        for gain, ratio in zip(gains, wanted, strict=True)
        if ratio > least
    ]
