"""From the lightest pinned truss for its loads to the lightest that also meets its limits on frequency."""

import numpy as np

from domemodel.arrays import Array
from domemodel.fields import Range
from domemodel.truss.sections import Sections
from optimizer.truss.checks.vibration import Vibrator, frequency_checks, least_frequencies, watched_modes
from optimizer.truss.search.gradient import MOST_GROUPS, least_areas
from optimizer.truss.search.incumbent import Incumbent
from optimizer.truss.search.vibration.areas import Spectrum, lightest_areas

_ATTEMPTS = 6
"""How often the areas that the loads need are raised, and the frequencies met again above them."""


def tuned(strong: Incumbent) -> Sections:
    """By continuous areas, rounded up if there is a list. `strong` has the design for the loads, if there are any.

    Its count of evaluations gains the analyses that are made here.
    """
    setup, problem = strong.setup, strong.setup.problem
    groups, count = setup.truss.group_count, watched_modes(problem.design)
    bounds = problem.area_range or Range(setup.choices.sections.area.min(), setup.choices.sections.area.max())
    start = strong.best.sections if strong.best else problem.from_areas(np.full(groups, bounds.min))
    vibrator = Vibrator(setup, start)
    frequencies = vibrator.modes(start, count).frequencies
    strong.evaluations += 1
    if groups > MOST_GROUPS or all(check.passes for check in frequency_checks(problem.design, frequencies)):
        return start if problem.area_range else _rounded_up(strong, start.area)
    least = least_frequencies(problem.design, len(frequencies))

    def analyse(areas: Array) -> Spectrum:
        vibration = vibrator.modes(sections := problem.from_areas(areas), count)
        strong.evaluations += 1
        if not problem.loads and problem.area_range and (vibration.frequencies >= least).all():
            strong.note(strong.evaluations, float(sections.mass @ setup.truss.group_lengths))
        slopes = vibration.stiffness_shares[:, :, 0] - vibration.mass_shares
        return Spectrum(2 * np.log(vibration.frequencies), slopes, vibration.shapes.reshape(len(least), -1))

    levels, most = 2 * np.log(np.maximum(least, 1e-9)), np.full(groups, bounds.max)
    floor = np.full(groups, bounds.min) if problem.area_range else start.area
    for attempt in range(_ATTEMPTS):
        areas = lightest_areas(analyse, levels, setup.truss.group_lengths, floor, most)
        if not problem.area_range:
            return _rounded_up(strong, areas)
        if (assessment := setup.assess(problem.from_areas(areas))).passes:
            break
        floor = np.maximum(floor, np.minimum(1.001 * least_areas(setup, assessment, bounds), most))
        # The areas for a limit on displacement are known only from the design for the loads.
        if assessment.displacement_ratio > 1 or attempt > _ATTEMPTS // 2:
            floor = np.maximum(floor, start.area)
    return problem.from_areas(areas)


def _rounded_up(strong: Incumbent, areas: Array) -> Sections:
    """For each group, the lightest section that is usable there and has its area; or else the largest."""
    choices = strong.setup.choices
    suits = choices.usable() & (choices.sections.area >= areas[:, None] * (1 - 1e-9))
    return choices.sections[np.where(suits.any(axis=1), suits.argmax(axis=1), choices.sections.area.argmax())]
