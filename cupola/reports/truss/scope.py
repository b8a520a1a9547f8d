"""What a truss's result warns of, assumes, and leaves to the engineer."""

import numpy as np

from designcodes.steel.checks import Assessment
from domemodel.loads.snow import Snow
from domemodel.loads.wind import Wind
from domemodel.results import Check
from domemodel.truss.problem import TrussProblem
from domemodel.truss.results import Stability, TrussResult
from optimizer.truss.setup import Setup

STABILITY_OFF = (
    "The stability check is switched off (design.stability = false). The dome may buckle or snap through below its "
    "design loads: do not build it on this result."
)
STABILITY_LEFT = (
    'Buckling and snap-through of the whole truss are not checked here. "run" checks them, and may add mass.'
)
_LARGE_TURN = 0.05
_CURES = {
    "displacement": "Offer larger sections, raise the rise, or ease design.max_displacement.",
    "slenderness": "Offer wider sections, or use shorter members.",
    "wall slenderness": "Use tubes with thicker walls.",
}


def cautions(setup: Setup, assessment: Assessment) -> list[str]:
    problem, truss, loading = setup.problem, setup.truss, setup.loading
    lines = [*setup.warnings]
    if not loading.weights.any():
        lines.append('The members\' own weight is not among the loads. Add a load with type = "self-weight".')
    if problem.cases_stand_alone and problem.design.code_defaults.is_factored:
        lines.append(f"{setup.code.title} needs factored loads, and each case is checked as it is given.")
    elif problem.cases_stand_alone and problem.design.combinations != "cases" and len(loading.cases) > 1:
        lines.append("No case has a kind, so each is checked alone. Give kinds to have them combined.")
    if notes := getattr(problem.structure, "import_notes", ()):
        lines.append(
            notes[0] + f" The report lists {len(notes) - 1} more notes from reading the geometry." * (len(notes) > 1)
        )
    if problem.design.code_defaults.uses_yield_strength and not assessment.sections.wall_ratio.all():
        lines.append("Some sections have no diameter and wall, so their local and torsional buckling are not checked.")
    if (np.maximum(assessment.ratios["tension"], assessment.ratios["compression"])[truss.idle] > 1).any():
        lines.append(
            "Temperature overloads members that are pinned at both ends, and a larger area does not lessen that "
            "stress. Leave them out (structure.base_ring = false), or let the supports slide."
        )
    moved = assessment.forces.displacements
    turn = max(
        (np.linalg.norm(np.diff(case[truss.members], axis=1)[:, 0], axis=1) / truss.lengths).max() for case in moved
    )
    if turn > _LARGE_TURN:
        lines.append(
            f"A member turns or stretches by {turn:.2g} of its length, too much for linear theory to be trusted."
        )
    return lines


def stability_cautions(stability: Stability) -> list[str]:
    if (factor := stability.factor_with_other_modes) is None:
        return _second_order_caution(stability)
    return [
        f"With a higher mode as the imperfection, the truss reaches a factor of only {factor:.3g}. That does not "
        "decide the verdict: set design.imperfection_modes = 6 to design for it.",
        *_second_order_caution(stability),
    ]


def _second_order_caution(stability: Stability) -> list[str]:
    ratio = stability.second_order_utilisation
    if stability.factor < stability.required or (ratio is not None and ratio <= 1):
        return []
    if ratio is None:
        return [
            "With the imperfection, the truss does not reach one of its factored combinations. "
            "Raise design.stability_factor."
        ]
    return [
        f"The members are checked with first-order forces. With the imperfection and second-order forces, one would "
        f"reach a utilisation of {ratio:.2f}. That does not decide the verdict: judge it by the governing code."
    ]


def failures(checks: list[Check]) -> list[str]:
    return [
        f"The check of {check.name} fails at {check.shown}: {check.location}, under {check.combination}. "
        + _CURES.get(check.name, "Use larger sections, or change the geometry.")
        for check in checks
        if not check.passes
    ]


def assumptions(problem: TrussProblem, result: TrussResult) -> list[str]:
    lines = [
        "Joints are frictionless pins, members are straight and elastic, and supports do not move.",
        "Loads act at the joints. An area load goes to the corners of each panel by tributary area.",
        "Members are checked with first-order forces, on the gross section, between the centres of their joints.",
    ]
    if not (problem.cases_stand_alone or problem.design.own_combinations):
        source = "EN 1990, equations 6.10 and 6.14b" if problem.design.code == "EC3" else "ASCE 7-98, section 2"
        lines.append(
            f"Combinations follow {source}. Dead cases act together. The cases of another kind are alternatives, or "
            "absent; live and imposed cases may also act together."
        )
    if any(isinstance(load, Wind | Snow) for load in problem.loads):
        lines.append(
            "Wind and snow follow ASCE 7-98. Wind has the zones of an arched roof; snow drifts downwind. A case is "
            "named for the direction blown to, anticlockwise from x, and the sign of the internal pressure, pi. "
            "A and B are the two windward coefficients, where the code gives two."
        )
    if result.geometry.symmetry > 1:
        lines.append(
            f"The dome repeats {result.geometry.symmetry} times round its axis, so wind and drift turn through one "
            "sector. Each member takes the worst of its copies, and so must each support."
        )
    return lines


def not_checked(problem: TrussProblem, result: TrussResult) -> list[str]:
    lines = [
        "Joints, bolts, welds and net sections.",
        "Bending of members, from their own weight, from cladding fixed between joints, or from stiff joints.",
        "Bearings, the ring or walls that hold the supports, and foundations. The supports take the whole thrust.",
        "Earthquake, fire, fatigue, vibration, ponding, local wind on cladding, and erection.",
    ]
    if absent := [kind for kind in ("snow", "wind", "temperature") if kind not in problem.case_kinds.values()]:
        lines.append(f"Loads that the problem does not list by kind: {', '.join(absent)}.")
    if not problem.design.max_displacement:
        lines.append("Displacement: design.max_displacement gives no limit.")
    lines.append(
        "Yielding or member buckling on the way to the critical load, and imperfections of other shapes."
        if result.stability
        else "Buckling and snap-through of the whole truss."
    )
    return lines
