"""The checks of one design in words: clause, formula, numbers, place and combination."""

from collections.abc import Sequence

import numpy as np

from designcodes.concrete.log import COMBINATION, FIRST_NUMBER, STATION, UTILISATION, Kind
from domemodel.arrays import Array
from domemodel.results import Check
from domemodel.shell.zones import WALL_ZONE_NAMES, ZONE_NAMES, ZONES
from optimizer.shell.checks.assess import Assessment, Assessor
from optimizer.shell.checks.envelope import State
from optimizer.shell.checks.limits import Limit

NO_COMBINATION = "any"
_STATES = {
    State.UNCRACKED: "",
    State.CRACKED: ", cracked ring and edge",
    State.CRACKED_BEFORE: ", cracked ring and edge from an earlier load",
    State.OVERLOADED: ", cracked by more load",
}


def combination_name(assessor: Assessor, number: float) -> str:
    if number < 0:
        return NO_COMBINATION
    state, row = divmod(int(number), len(assessor.combinations))
    combination = assessor.combinations[row]
    return f"{combination.name} ({combination.limit_state}{_STATES[State(state)]})"


def _place(assessment: Assessment, station: float) -> str:
    model, s = assessment.model, assessment.strips.s[:, [int(station)]]
    if model.wall and station >= assessment.strips.per_strip:
        return f"z = {(model.wall.height - s)[0, 0]:.2f} m"
    return f"r = {model.meridian.r(s)[0, 0]:.2f} m"


def _section_check(assessor: Assessor, kind: Kind, entry: Array, part: str, direction: str, location: str) -> Check:
    """`entry` is the check's row of a log."""
    wording, of_shell, applies = assessor.code.checks[kind], part in ("shell", "wall"), bool(entry[UTILISATION])
    return Check(
        name=f"{wording.name}, {direction}" if direction else wording.name,
        clause=f"{assessor.code.title}, {(not of_shell and wording.ring_clause) or wording.clause}",
        utilisation=entry[UTILISATION],
        location=location,
        combination=combination_name(assessor, entry[COMBINATION]) if applies else NO_COMBINATION,
        formula=wording.formula,
        values=wording.values(entry[FIRST_NUMBER:], of_shell) if applies else [],
        part=part,
        limit_state=wording.limit_state,
    )


def _mesh_checks(assessor: Assessor, assessment: Assessment, part: str) -> list[Check]:
    """Of the shell or of the wall. The name of a wall's check says so."""
    names, logs = (
        (WALL_ZONE_NAMES, assessment.steel.logs[0, ZONES:])
        if part == "wall"
        else (ZONE_NAMES, assessment.steel.logs[0, :ZONES])
    )
    directions = ("wall, vertical", "wall, hoop") if part == "wall" else ("meridional", "hoop")
    checks = []
    for kind in Kind:
        for index, direction in enumerate(directions):
            zone = int(np.argmax(logs[:, index, kind, UTILISATION]))
            entry, place = logs[zone, index, kind], "no tension at the bars in service"
            if entry[UTILISATION]:
                place = f"{names[zone]} zone" + (
                    f", {_place(assessment, entry[STATION])}" if entry[STATION] >= 0 else ""
                )
            if entry[UTILISATION] or kind == Kind.CRACKS:
                label = "wall" * (part == "wall") if kind == Kind.STRUT else direction
                checks.append(_section_check(assessor, kind, entry, part, label, place))
    return checks


def _limit_check(assessor: Assessor, assessment: Assessment, limit: Limit) -> Check:
    station, combination = (float(np.ravel(number)[0]) for number in (limit.station, limit.combination))
    anywhere = "whole shell" if limit.part == "whole structure" else limit.part
    return Check(
        name=limit.name,
        clause=limit.clause,
        utilisation=limit.utilisation[0],
        location=_place(assessment, station) if station >= 0 else anywhere,
        combination=combination_name(assessor, combination),
        formula=limit.formula,
        values=[symbol.value(np.ravel(number)[0]) for symbol, number in limit.numbers.items()],
        part=limit.part,
        limit_state=limit.limit_state,
    )


def design_checks(assessor: Assessor, assessment: Assessment) -> list[Check]:
    """Of the first design of a thorough assessment, each at its worst place."""
    steel = assessment.steel
    beams = [
        _section_check(assessor, Kind(kind), entry, part, part, part)
        for part, beam in (("ring", steel.ring), ("rim", steel.rim))
        for kind, entry in enumerate(beam.logs[0] if beam else [])
        if entry[UTILISATION]
    ]
    wall = _mesh_checks(assessor, assessment, "wall") if assessment.model.wall else []
    whole = [_limit_check(assessor, assessment, limit) for limit in assessment.limits]
    return [*_mesh_checks(assessor, assessment, "shell"), *beams, *wall, *whole]


def failing(checks: Sequence[Check]) -> list[Check]:
    """The worst first."""
    return sorted((check for check in checks if not check.passes), key=lambda check: -check.utilisation)
