"""What a shell's report assumes, and what it leaves to the engineer."""

from designcodes.actions.rules import HOW_LOADS_COMBINE
from designcodes.concrete.codes import CODES
from domemodel.shell.problem import ShellProblem
from domemodel.shell.results import ShellResult

_SUPPORTS = {
    "ring": "The ring stands on an even pressure, and is free to slide outward and to turn.",
    "wall": "The ring is cast with the wall, whose mid-surface starts at its centroid. Their overlap counts in both.",
    "columns": "The ring stands on the columns' heads, free to slide outward and to turn. Forces are given above a "
    "column. Each column gathers the greatest reaction of a load that varies around the dome. Buckling takes the "
    "forces above a column all round; it and the collapse take the support as even. The columns are not priced.",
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
        "Formwork is priced under the shell, and on both sides of a ring, a curb and a wall.",
    ]
    if "earthquake" in problem.kinds.values():
        lines.append("An earthquake's forces are sizes by CQC, from the uncracked modes, and act with either sign.")
    if any(load.type == "point" for load in problem.loads):
        lines.append("The local bending under a point load is that of a shallow shell without edges, in both paths.")
    if ring and ring.joint == "centred":
        lines.append("The shell's mid-surface ends at the ring's centroid. Their overlap counts in both.")
    if problem.structure.thickening:
        lines.append("Where the thickening is too thin for two meshes, they merge, and one is counted.")
    if ring and ring.prestress:
        lines.append(
            "The prestress is the same all round, at the ring's centroid, with a partial factor of 1. Losses follow "
            "EN 1992-1-1, 5.10. The strands' stress is not taken to grow at ultimate load. At transfer the concrete "
            "has its full strength, the whole structure is joined, and only the case that holds the self-weight acts."
        )
    if problem.liquid_depth:
        lines.append(
            "The tank is tried full and empty. Every crack in its wall has the limit of one that goes through."
        )
    return lines + CODES[problem.design.code].assumptions(problem.design)


def not_checked(problem: ShellProblem, result: ShellResult) -> list[str]:
    structure, kinds = problem.structure, set(problem.kinds.values())
    lines = [
        "Anchorages, and the detail of the joints. Bars of neighbouring zones must be lapped as the schedule says.",
        "Bearings, columns and foundations, and any settlement.",
        "Fire, fatigue, construction stages and early-age cracking.",
    ]
    if not problem.design.exposure:
        lines.append("The cover that the exposure class needs: give design.exposure.")
    if structure.wall:
        lines.append("The floor, earth pressure, sloshing, and the restraint of the wall's own shrinkage by its base.")
    if structure.ring and structure.ring.prestress:
        lines.append("The anchorage zones, and the ties that hold the strands against the ring's core.")
    if absent := [kind for kind in ("snow", "wind", "temperature", "earthquake") if kind not in kinds]:
        lines.append(f"Loads that the problem does not list: {', '.join(absent)}.")
    if structure.ring:
        lines.append("Inner stirrup legs in a wide ring.")
    if structure.opening_radius:
        lines.append("The skylight and its fixings." + " The rim is taken as free, with no curb." * (not structure.rim))
    if not problem.design.buckling_analysis:
        lines.append("Buckling by analysis: it is checked by a formula alone.")
    else:
        unseen = "Nonlinear buckling with waves around the dome" if result.collapse else "Nonlinear buckling"
        lines.append(
            f"{unseen}. The linear factor is reduced by an empirical method, whose constants have not been "
            "verified against its printed source."
        )
    return lines
