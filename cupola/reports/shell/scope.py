"""What a shell's report assumes, and what it leaves to the engineer."""

from designcodes.actions.rules import HOW_LOADS_COMBINE
from designcodes.concrete.codes import CODES
from domemodel.shell.problem import ShellProblem
from domemodel.shell.results import ShellResult

_SUPPORTS = {
    "ring": "The ring stands on an even pressure, and is free to slide outward and to turn.",
    "fixed": "The edge can neither move nor turn.",
    "hinged": "The edge can turn and cannot move.",
    "sliding": "The edge is held vertically, and is free to slide outward and to turn.",
    "membrane": "The edge is held along the meridian alone.",
}


def assumptions(problem: ShellProblem, result: ShellResult) -> list[str]:
    ring = problem.structure.ring
    lines = [
        "The shell has its true shape. Each combination is checked uncracked, and with the hoop stiffness that its own "
        "cracks leave, by tension stiffening (EN 1992-1-1, 7.4.3).",
        _SUPPORTS[problem.structure.support],
        HOW_LOADS_COMBINE,
        "Wind and one-sided snow may come from any side. In-plane shear and twist add their size to the force and the "
        "moment of both directions.",
        "A section with any tension in service is checked as cracked.",
        "Formwork is priced under the shell and on both sides of the ring.",
    ]
    if "earthquake" in problem.kinds.values():
        lines.append("An earthquake's forces are sizes by CQC, from the uncracked modes, and act with either sign.")
    if any(load.type == "point" for load in problem.loads):
        lines.append("The local bending under a point load is that of a shallow shell without edges, in both paths.")
    if ring and ring.joint == "centred":
        lines.append("The shell's mid-surface ends at the ring's centroid. Their overlap counts in both.")
    return lines + CODES[problem.design.code].assumptions(problem.design)


def not_checked(problem: ShellProblem, result: ShellResult) -> list[str]:
    structure, kinds = problem.structure, set(problem.kinds.values())
    lines = [
        "Anchorages, laps, and the detail of the joint at the edge. Bars of neighbouring zones must be lapped.",
        "Bearings, walls, columns and foundations, and any settlement or support at points.",
        "Fire, fatigue, construction stages and early-age cracking.",
        "The cover that the exposure class needs.",
    ]
    if absent := [kind for kind in ("snow", "wind", "temperature", "earthquake") if kind not in kinds]:
        lines.append(f"Loads that the problem does not list: {', '.join(absent)}.")
    if structure.ring:
        lines.append("The ring's vertical shear, and inner stirrup legs in a wide ring.")
    if structure.opening_radius:
        lines.append("The skylight and its fixings. The rim is taken as free, with no upstand.")
    if not problem.design.buckling_analysis:
        lines.append("Buckling by analysis: it is checked by a formula alone.")
    else:
        unseen = "Nonlinear buckling with waves around the dome" if result.collapse else "Nonlinear buckling"
        lines.append(
            f"{unseen}. The linear factor is reduced by an empirical method, whose constants have not been "
            "verified against its printed source."
        )
    return lines
