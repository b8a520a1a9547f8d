"""What a truss's result warns of, assumes, and leaves to the engineer."""

import math

import numpy as np

from designcodes.actions.arranged import load_warnings
from designcodes.actions.rules import HOW_LOADS_COMBINE
from designcodes.actions.truss_cases import truss_loads
from domemodel.loads.snow import Snow
from domemodel.loads.wind import Wind
from domemodel.truss.problem import TrussProblem
from domemodel.truss.results import TrussResult
from optimizer.truss.checks.review import Review

STABILITY_OFF = (
    "The stability check is switched off (design.stability = false). The dome may buckle or snap through below its "
    "design loads: do not build it on this result."
)
STABILITY_LEFT = (
    "Second-order forces, buckling and snap-through of the whole truss are not checked here. "
    '"run" checks them, and may add mass.'
)
COLLAPSE_LEFT = 'Collapse with yielding is not checked here. "run" checks it, and may add mass.'
_LOAD_PATHS = {
    "pins": "Loads act at the joints. An area load goes to the corners of each panel by tributary area.",
    "joints": "Members bend under their own weight. An area load goes to the corners of each panel by tributary area.",
    "members": "Members bend under their own weight, and under the area loads of the panels beside them.",
}
_LARGE_TURN = 0.05


def left_to_run(review: Review) -> str:
    """What `optimise` leaves out."""
    if not review.setup.problem.design.stability:
        return STABILITY_OFF
    return COLLAPSE_LEFT if review.second_order else STABILITY_LEFT


def cautions(review: Review) -> list[str]:
    setup, assessment = review.setup, review.assessment
    problem, truss, loading = setup.problem, setup.truss, setup.loading
    lines = [*setup.warnings]
    lines += load_warnings(truss_loads(problem, truss), problem.design.loading_standard, problem.design.code)
    if not problem.loads:
        lines.append("No load is listed, not even self-weight, so only the natural frequencies are checked.")
    elif problem.structure.masses:
        lines.append("structure.masses vibrate, but weigh nothing. A dead load does both.")
    if problem.loads and not loading.weights.any():
        lines.append('The members\' own weight is not among the loads. Add a load with type = "self-weight".')
    if problem.cases_stand_alone and problem.design.code_defaults.is_factored:
        lines.append(f"{setup.code.title} needs factored loads, and each case is checked as it is given.")
    elif problem.cases_stand_alone and problem.design.combinations != "cases" and len(loading.cases) > 1:
        lines.append("No case has a kind, so each is checked alone. Give kinds to have them combined.")
    if notes := getattr(problem.structure, "import_notes", ()):
        lines.append(
            notes[0] + f" The report lists {len(notes) - 1} more notes from reading the geometry." * (len(notes) > 1)
        )
    if problem.design.code_defaults.uses_yield_strength and not assessment.sections.wall.all():
        lines.append("Some sections have no diameter and wall, so their local and torsional buckling are not checked.")
    if (np.maximum(assessment.ratios["tension"], assessment.ratios["compression"])[truss.idle] > 1).any():
        lines.append(
            "Temperature overloads members that are pinned at both ends, and a larger area does not lessen that "
            'stress. Leave them out (structure.base_ring = false), or let the supports slide (base = "ring").'
        )
    moved = assessment.forces.displacements
    turn = max(
        (np.linalg.norm(np.diff(case[truss.members], axis=1)[:, 0], axis=1) / truss.lengths).max() for case in moved
    )
    if turn > _LARGE_TURN and not review.second_order:
        lines.append(
            f"A member turns or stretches by {turn:.2g} of its length, too much for linear theory to be trusted."
        )
    return lines


def assumptions(problem: TrussProblem, result: TrussResult) -> list[str]:
    structure, stiffness = problem.structure, problem.structure.joint_stiffness
    joints = (
        "frictionless pins"
        if not stiffness
        else "rigid"
        if math.isinf(stiffness)
        else f"springs of Kθ·L/EI = {stiffness:g}"
    )
    supports = "slide outward, but not round the dome" if getattr(structure, "base", "") == "ring" else "do not move"
    forces = (
        "second-order forces on the imperfect truss, and first-order ones" if result.stability else "first-order forces"
    )
    lines = [
        f"Joints are {joints}, members are straight and elastic, and supports {supports}.",
        _LOAD_PATHS[structure.cladding_on if stiffness else "pins"],
        f"Members are checked with {forces}, on the gross section, between the centres of their joints.",
    ]
    if not (problem.cases_stand_alone or problem.design.own_combinations):
        source = "EN 1990, equations 6.10 and 6.14b" if problem.design.code == "EC3" else "ASCE 7, section 2"
        lines.append(f"Combinations follow {source}. {HOW_LOADS_COMBINE}")
    if any(isinstance(load, Wind | Snow) for load in problem.loads):
        lines.append(
            "A case of wind or snow is named for the direction blown to, anticlockwise from x, and the sign of the "
            "internal pressure, pi. A and B are the standard's two sets of coefficients, where it gives two."
        )
    if result.geometry.symmetry > 1:
        lines.append(
            f"The dome repeats {result.geometry.symmetry} times round its axis, so one of the loads that turn does so "
            "through one sector only. Each member takes the worst of its copies, and so must each support."
        )
    return lines


def not_checked(problem: TrussProblem, result: TrussResult) -> list[str]:
    structure, joints = problem.structure, result.design.joints
    if joints and all(joint.ball for joint in joints):
        connections = "Welds, and joints of any kind but welded hollow balls, including their stiffness."
    else:
        connections = "Joints, bolts, welds and net sections" + (", and the joints' stiffness." if joints else ".")
    bending = "Bending of members, from their own weight, from cladding fixed between joints, or from stiff joints."
    if structure.joint_stiffness:
        bending = "Bending from cladding fixed between the joints: see structure.cladding_on."
    thrust = (
        "The base ring takes the thrust." if getattr(structure, "base", "") == "ring" else "They take the whole thrust."
    )
    lines = [
        connections,
        *[bending] * (structure.cladding_on == "joints"),
        f"Bearings, the walls or beams that hold the supports, and foundations. {thrust}",
        "Fire, fatigue, forced vibration, ponding, local wind on cladding, and erection.",
    ]
    if absent := [
        kind for kind in ("snow", "wind", "temperature", "earthquake") if kind not in problem.case_kinds.values()
    ]:
        lines.append(f"Loads that the problem does not list by kind: {', '.join(absent)}.")
    if not problem.design.max_displacement:
        lines.append("Displacement: design.max_displacement gives no limit.")
    lines.append(
        "Imperfections of other shapes, and residual stresses beyond what the members' bows stand for."
        if result.collapse
        else "Yielding or member buckling on the way to the critical load, and imperfections of other shapes."
        if result.stability
        else "Buckling and snap-through of the whole truss."
    )
    return lines
