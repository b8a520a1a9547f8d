"""The checks of one design in words: clause, formula, numbers, place and combination."""

from collections.abc import Sequence

import numpy as np

from designcodes.concrete.log import COMBINATION, FIRST_NUMBER, STATION, UTILISATION, Kind, Symbol
from domemodel.arrays import Array
from domemodel.results import Check, CheckGroup
from domemodel.shell.zones import ZONE_NAMES
from optimizer.shell.checks.assess import Assessment, Assessor

NO_COMBINATION = "any"


def combination_name(assessor: Assessor, number: float) -> str:
    if number < 0:
        return NO_COMBINATION
    cracked, row = divmod(int(number), len(assessor.combinations))
    combination = assessor.combinations[row]
    return f"{combination.name} ({combination.limit_state}{', cracked ring' if cracked else ''})"


def _place(assessment: Assessment, station: float) -> str:
    return f"r = {assessment.model.meridian.r(assessment.s[:, [int(station)]])[0, 0]:.2f} m"


def _section_check(assessor: Assessor, kind: Kind, entry: Array, part: str, direction: str, location: str) -> Check:
    """`entry` is the check's row of a log."""
    wording, of_shell, applies = assessor.code.checks[kind], part != "ring", bool(entry[UTILISATION])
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


def _shell_checks(assessor: Assessor, assessment: Assessment) -> list[Check]:
    checks = []
    for kind in Kind:
        for index, direction in enumerate(("meridional", "hoop")):
            zone = int(np.argmax(assessment.shell_logs[0, :, index, kind, UTILISATION]))
            entry, place = assessment.shell_logs[0, zone, index, kind], "no tension at the bars in service"
            if entry[UTILISATION]:
                place = f"{ZONE_NAMES[zone]} zone"
                place += f", {_place(assessment, entry[STATION])}" if entry[STATION] >= 0 else ""
            if entry[UTILISATION] or kind == Kind.CRACKS:
                checks.append(_section_check(assessor, kind, entry, "shell", direction * (kind != Kind.STRUT), place))
    return checks


def _whole_dome_checks(assessor: Assessor, assessment: Assessment) -> list[Check]:
    code, shape = assessor.code, assessment.model.meridian
    buckling = shape.buckling_formula + ", scaled to follow the finite elements" * bool(assessor.buckling_scales)
    deflection_clause = f"{code.title}, {code.displacement_clause}"
    wordings: dict[str, tuple[CheckGroup, str, str, tuple[str, str], str]] = {
        "buckling": ("stability", shape.buckling_source, buckling, ("p", "allowed"), "kPa"),
        "thin shell": ("detailing", "Assefa (2019)", "t ≤ R/20", ("t", "limit"), "mm"),
        "ring proportions": (
            "detailing",
            "design.least_ring_ratio",
            f"{assessor.ring_ratio:g}·t ≤ min(b, h)",
            ("least", "side"),
            "mm",
        ),
        "deflection": ("serviceability", deflection_clause, "(1 + creep)·u ≤ limit", ("u", "limit"), "mm"),
        "radial displacement": ("serviceability", "Assefa (2019)", "u_r ≤ limit", ("u_r", "limit"), "mm"),
    }
    checks = []
    for name, limit in assessment.limits.items():
        value, allowed, station, combination = (float(np.ravel(numbers)[0]) for numbers in limit)
        limit_state, clause, formula, symbols, unit = wordings[name]
        of_ring = name.startswith("ring")
        checks.append(
            Check(
                name=name,
                clause=clause,
                utilisation=value / allowed,
                location=_place(assessment, station) if station >= 0 else "ring" if of_ring else "whole shell",
                combination=combination_name(assessor, combination),
                formula=formula,
                values=[Symbol(symbols[0], unit).value(value), Symbol(symbols[1], unit).value(allowed)],
                part="ring" if of_ring else "whole structure",
                limit_state=limit_state,
            )
        )
    return checks


def design_checks(assessor: Assessor, assessment: Assessment) -> list[Check]:
    """Of the first design of a thorough assessment, each at its worst place."""
    ring = [
        _section_check(assessor, Kind(kind), entry, "ring", "ring", "ring")
        for kind, entry in enumerate(assessment.ring.logs[0] if assessment.ring else [])
        if entry[UTILISATION]
    ]
    return [*_shell_checks(assessor, assessment), *ring, *_whole_dome_checks(assessor, assessment)]


def failing(checks: Sequence[Check]) -> list[Check]:
    """The worst first."""
    return sorted((check for check in checks if not check.passes), key=lambda check: -check.utilisation)
