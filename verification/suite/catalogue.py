"""The table of cases. A new source is one module with a tuple `CASES`, and one line here."""

from collections.abc import Iterable

from domemodel.errors import InputError, suggest
from verification.suite.abdulrazzaq import cones
from verification.suite.assefa2019 import formulas, optima
from verification.suite.case import Case
from verification.suite.references import (
    built_domes,
    error_map,
    finite_elements,
    frames,
    frequencies,
    shells,
    trusses,
    two_paths,
)
from verification.suite.sarac2005 import domes, loads, studies
from verification.suite.tegegne2020 import gravity, wind

CASES: dict[str, Case] = {
    case.name: case
    for case in (
        *gravity.CASES,
        *wind.CASES,
        *optima.CASES,
        *formulas.CASES,
        *cones.CASES,
        *loads.CASES,
        *domes.CASES,
        *studies.CASES,
        *trusses.CASES,
        *frames.CASES,
        *frequencies.CASES,
        *shells.CASES,
        *built_domes.CASES,
        *finite_elements.CASES,
        *two_paths.CASES,
        *error_map.CASES,
    )
}
"""By name, in the report's order."""


def select(names: Iterable[str] | None) -> list[Case]:
    """The cases so named, or all. The first words of a name, such as "tegegne", choose every case that has them."""
    chosen: set[str] = set()
    for name in [names] if isinstance(names, str) else names or ():
        word = name.strip().lower()
        found = {known for known in CASES if known == word or known.startswith(f"{word}-")}
        if not found:
            raise InputError(f'There is no verification case "{name[:80]}". {suggest(name, CASES)}')
        chosen |= {word} if word in CASES else found
    return [case for name, case in CASES.items() if name in chosen or not chosen]
