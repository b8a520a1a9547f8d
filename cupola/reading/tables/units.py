"""The unit of each column, and where it came from."""

import re
from dataclasses import replace

from cupola.reading.tables.header import Header
from cupola.reading.tables.titles import Match
from domemodel.errors import InputError
from domemodel.units import DIMENSIONS, plain_typing, unit_scale, wrong_unit

ASSUMED = "assumed"
_WORDS = {
    "mm": r"mm|millimet(?:re|er)s?",
    "cm": r"cm|centimet(?:re|er)s?",
    "m": r"m|met(?:re|er)s?",
    "ft": r"ft|feet|foot",
    "in": r"inch(?:es)?|in(?! +\w)",
}
_LENGTH = "|".join(f"(?P<{unit.upper()}>{words})" for unit, words in _WORDS.items())
_STATED = re.compile(
    rf"(?:^|[\[(]|\bin\b|\bunits?\b|, |: ) ?(?:are |of length )?[:=]? ?[\[(]?(?:(?:k?n|kips?|lbf?|tonf)[-, /]+)?"
    rf"(?:{_LENGTH})(?![\w/^²³'-])",
    re.IGNORECASE,
)
"""A unit that a line states, as in "Coordinates (ft)" or "Units: kN, mm". One after a number is that number's alone."""
_POWERS = {"length": "", "area": "2", "second moment": "4"}


def with_units(header: Header, remarks: list[str]) -> tuple[Header, list[str]]:
    """The header with a unit on every measured column, and any warnings. `remarks` is the text around the table.

    The first of these counts: the column's own title, the titles of its family, the problem's keys, a remark.
    """
    matches, warnings = _realigned(header), []
    measured = {at: match for at, match in matches.items() if match.column.kind in DIMENSIONS}
    for match in measured.values():
        if match.unit and not match.unit_fits:
            raise InputError(f"{header.place}: {match.column.name} {wrong_unit(match.unit, match.column.kind)}")
    bare = {at: match for at, match in measured.items() if not match.unit}
    told = (header.options.unit, "the key unit") if header.options.unit else header.default_unit
    stated = stated_units(remarks) if any(match.column.kind in _POWERS for match in bare.values()) else []
    if not told and len(stated) > 1:
        raise InputError(
            f"{header.place}: the lines around the table speak of {' and of '.join(stated)}. "
            "Give the unit in each column's title, as in x [mm]."
        )
    if told and stated and told[0] not in stated:
        warnings.append(f"it says that it is in {stated[0]}, and is read in {told[0]}, by {told[1]}.")
    common = told or ((stated[0], "a line beside the table") if stated else None)
    for at, match in bare.items():
        matches[at] = _from_family(header, match, list(measured.values()), told) or _from_length(match, common)
    return replace(header, matches=matches), warnings


def stated_units(lines: list[str]) -> list[str]:
    found = (match.lastgroup for line in lines for match in _STATED.finditer(plain_typing(line[:300])))
    return list(dict.fromkeys(str(unit).lower() for unit in found))


def _realigned(header: Header) -> dict[int, Match]:
    """A row of units loses its empty first cell when spaces part the columns. Its units then go in their order."""
    matches = dict(header.matches)
    in_row = [match for match in matches.values() if match.unit_source == "the row of units"]
    first = in_row[0] if in_row else None
    if (
        not first
        or first.column.kind in (*DIMENSIONS, "unused")
        or first.column.family
        or not unit_scale(first.unit, "length")
    ):
        return matches
    measured = [at for at, match in matches.items() if match.column.kind in DIMENSIONS]
    if len(measured) != len(in_row):
        raise InputError(f"{header.place}: the units do not stand under their columns. Put each in its title: x [mm].")
    for at, match in zip(measured, in_row, strict=True):
        matches[at] = matches[at].with_unit(match.unit, match.unit_source)
    return matches


def _from_family(header: Header, match: Match, measured: list[Match], told: tuple[str, str] | None) -> Match | None:
    family, kind = match.column.family, match.column.kind
    kin = [other for other in measured if family and other.column.family == family and other.unit]
    if not kin:
        return None
    sizes = {unit_scale(unit, kind) for unit in (*(other.unit for other in kin), *(told or ())[:1])}
    if len(sizes) > 1:
        raise InputError(
            f"{header.place}: {match.column.name} has no unit, and those given for its neighbours differ. "
            f"Give the unit in its title, as in {match.column.name} [{kin[0].unit}]."
        )
    return match.with_unit(kin[0].unit, f"the title of {kin[0].column.name}")


def _from_length(match: Match, length: tuple[str, str] | None) -> Match:
    """A table in inches has its areas in in² and its masses in lb/ft."""
    column = match.column
    if length and column.kind in _POWERS:
        return match.with_unit(length[0] + _POWERS[column.kind], length[1])
    if length and column.kind == "mass per length" and length[0] in ("in", "ft"):
        return match.with_unit("lb/ft", length[1])
    return match.with_unit(column.unit or DIMENSIONS[column.kind].bare, ASSUMED)
