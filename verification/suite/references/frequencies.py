"""Domes sized to limits on their natural frequencies."""

from domemodel.problem import validate_table
from domemodel.truss.problem import TrussProblem
from fem.bars import vibration
from optimizer.truss.checks.vibration import Vibrator
from optimizer.truss.search.optimum import sized
from optimizer.truss.setup import Setup
from verification.suite.case import Case, Outcome
from verification.suite.rows import Row, compared
from verification.suite.trusses import truss_drawing
from verification.truss.published import frequency_problem

MOST_ANALYSES = 100


def frequency_domes() -> Outcome:
    rows, drawings = list[Row](), []
    for name, title in (("dome600", "600 bars"), ("dome1180", "1180 bars")):
        tree, printed_mass = frequency_problem(name)
        best = sized(setup := Setup(validate_table(TrussProblem, tree)))
        sections, limits = best.assessment.sections, setup.problem.design.frequency_limits
        vibrator = Vibrator(setup, sections)
        fast = vibrator.modes(sections, limits[-1].mode).frequencies
        fe = vibration.frequencies(setup.structure(sections), vibrator.inertia(sections), limits[-1].mode)
        for quantity, unit, printed, reached in (
            ("Least mass", "kg", printed_mass, best.assessment.mass),
            ("Analyses", "", MOST_ANALYSES, best.evaluations),
        ):
            rows.append(compared(quantity, unit, printed, fast=reached, tolerance=0, bound="at most", table=title))
        for limit in limits:
            by_fast, by_fe, quantity = fast[limit.mode - 1], fe[limit.mode - 1], f"Frequency of mode {limit.mode}"
            rows.append(
                compared(quantity, "Hz", limit.min, fast=by_fast, fe=by_fe, tolerance=0, bound="at least", table=title)
            )
        drawings.append(truss_drawing(setup.truss, title))
    return Outcome(rows, drawings)


CASES = (
    Case(
        "frequency-domes",
        "Kaveh and Biabani Hamedani",
        "The 600-bar and 1180-bar domes under limits on frequency",
        "Each free joint carries 100 kg, E is 200 GPa, the density is 7,850 kg/m³ and areas lie between 1 and 100 cm². "
        "The mass matrix is consistent. The masses to beat are those of doi 10.3311/PPci.21147, which takes 20,000 "
        f"analyses or more for each. Here at most {MOST_ANALYSES} are allowed.",
        "None: no heavier than printed, and no frequency below its limit by either path.",
        frequency_domes,
        seconds=2,
    ),
)
