"""The log in which compiled checks keep the worst that they meet, and the wording that turns it into a `Check`.

A log has a row for each `Kind` of check: the utilisation, the station and the combination that gave it, and the check's
own numbers. Those are a named tuple, each of whose fields is marked with its `Symbol`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Annotated, Any, NamedTuple

import numpy as np

from designcodes.concrete.rules import Demand, compiled
from domemodel.arrays import Array
from domemodel.results import CheckGroup, Value

UNBOUNDED = 999.0
"""The utilisation of something that has no resistance at all."""
UTILISATION, STATION, COMBINATION, FIRST_NUMBER = range(4)
COLUMNS = FIRST_NUMBER + 6
UNLOADED = Demand(0.0, 0.0, 0.0, -1.0, -1.0, 0.0)
"""The demand of a rule of detailing, which has no station and no combination."""
_SCALES = {"": 1, "m": 1, "mm": 1e3, "mm²": 1e6, "kN": 1e-3, "kNm": 1e-3, "kPa": 1e-3, "MPa": 1e-6}


class Kind(IntEnum):
    STRENGTH = 0
    SHEAR = 1
    CRACKS = 2
    CONCRETE_STRESS = 3
    STEEL_STRESS = 4
    MINIMUM_STEEL = 5
    MAXIMUM_STEEL = 6
    SPACING = 7
    ROOM = 8
    STRUT = 9
    STIRRUPS = 10
    STIRRUP_SPACING = 11
    THICKNESS_FOR_ONE_MESH = 12
    BENDING_FOR_ONE_MESH = 13


KINDS = len(Kind)


class Symbol(NamedTuple):
    """How a number is shown."""

    text: str
    unit: str = ""
    per_metre: bool = False
    """Whether it is for each metre of a shell's section, and for the whole section of a ring."""

    def value(self, number: float, of_shell: bool = True) -> Value:
        """`number` is in SI base units."""
        unit = self.unit + "/m" * (self.per_metre and of_shell)
        return Value(symbol=self.text, value=float(number) * _SCALES[self.unit.split("/")[0]], unit=unit)


@dataclass(frozen=True)
class Wording:
    """One check as a code states it."""

    name: str
    limit_state: CheckGroup
    formula: str
    numbers: type[tuple[Any, ...]]
    """The named tuple that the check logs."""
    clause: str
    ring_clause: str = ""
    """Where a ring's clause differs from a shell's."""
    symbols: tuple[str, ...] = ()
    """The code's own symbols for the numbers, where they differ from the tuple's."""

    def values(self, numbers: Sequence[float] | Array, of_shell: bool) -> list[Value]:
        symbols = [field.__metadata__[0] for field in self.numbers.__annotations__.values()]
        symbols = [symbol._replace(text=text) for symbol, text in zip(symbols, self.symbols, strict=False)] or symbols
        return [symbol.value(number, of_shell) for symbol, number in zip(symbols, numbers, strict=False)]


@compiled(allocates=True)
def discarding_log() -> Array:
    """A log that keeps nothing, for trial sections."""
    return np.full((KINDS, COLUMNS), np.inf)


@compiled(inline=True)
def note(log: Array, kind: Kind, utilisation: float, demand: Demand, numbers: tuple[float, ...]) -> float:
    """Keeps the check if it is the worst of its kind so far. Returns its utilisation."""
    utilisation, row = utilisation if utilisation < UNBOUNDED else UNBOUNDED, kind.value
    if utilisation > log[row, UTILISATION]:
        log[row, UTILISATION], log[row, STATION], log[row, COMBINATION] = (
            utilisation,
            demand.station,
            demand.combination,
        )
        for place in range(len(numbers)):
            log[row, FIRST_NUMBER + place] = numbers[place]
    return utilisation


@compiled(inline=True)
def note_rule(log: Array, kind: Kind, numbers: tuple[float, ...]) -> float:
    """For a rule of detailing, whose first number may not exceed its second."""
    return note(log, kind, numbers[0] / numbers[1], UNLOADED, numbers)


class Strength(NamedTuple):
    N: Annotated[float, Symbol("N_Ed", "kN", per_metre=True)]
    M: Annotated[float, Symbol("M_Ed", "kNm", per_metre=True)]
    N_resisted: Annotated[float, Symbol("N_Rd", "kN", per_metre=True)]
    M_resisted: Annotated[float, Symbol("M_Rd", "kNm", per_metre=True)]


class Shear(NamedTuple):
    V: Annotated[float, Symbol("V_Ed", "kN", per_metre=True)]
    resistance: Annotated[float, Symbol("V_Rd,c", "kN", per_metre=True)]
    d: Annotated[float, Symbol("d", "mm")]
    compression: Annotated[float, Symbol("σ_cp", "MPa")]
    concrete: Annotated[float, Symbol("v_c", "MPa")]


class MinimumSteel(NamedTuple):
    needed: Annotated[float, Symbol("A_s,min", "mm²", per_metre=True)]
    provided: Annotated[float, Symbol("A_s", "mm²", per_metre=True)]


class MaximumSteel(NamedTuple):
    provided: Annotated[float, Symbol("A_s", "mm²", per_metre=True)]
    allowed: Annotated[float, Symbol("A_s,max", "mm²", per_metre=True)]


class Spacing(NamedTuple):
    """Either the bars' diameter and clear gap beside their spacing, or their spacing beside the maximum."""

    smaller: Annotated[float, Symbol("s_req", "mm")]
    greater: Annotated[float, Symbol("s_lim", "mm")]


class Room(NamedTuple):
    needed: Annotated[float, Symbol("a_req", "mm")]
    available: Annotated[float, Symbol("a_prov", "mm")]


class Strut(NamedTuple):
    stress: Annotated[float, Symbol("σ_cd", "MPa")]
    strength: Annotated[float, Symbol("σ_Rd", "MPa")]
    shear: Annotated[float, Symbol("N_φθ", "kN", per_metre=True)]
    compression: Annotated[float, Symbol("N_c", "kN", per_metre=True)]
    """The greater of the membrane compression and the shear."""
    thickness: Annotated[float, Symbol("t", "mm")]


class OneMeshThickness(NamedTuple):
    thickness: Annotated[float, Symbol("t", "mm")]
    allowed: Annotated[float, Symbol("t_max", "mm")]


class OneMeshBending(NamedTuple):
    stress: Annotated[float, Symbol("σ_t", "MPa")]
    allowed: Annotated[float, Symbol("σ_max", "MPa")]


class Stirrups(NamedTuple):
    needed: Annotated[float, Symbol("a_sw,req", "mm²/m")]
    provided: Annotated[float, Symbol("a_sw", "mm²/m")]


class StirrupSpacing(NamedTuple):
    spacing: Annotated[float, Symbol("s", "mm")]
    allowed: Annotated[float, Symbol("s_max", "mm")]


_COMMON: dict[Kind, tuple[str, CheckGroup, str, type[tuple[Any, ...]]]] = {
    Kind.MINIMUM_STEEL: ("least steel", "detailing", "A_s,min ≤ A_s", MinimumSteel),
    Kind.MAXIMUM_STEEL: ("most steel", "detailing", "A_s ≤ A_s,max", MaximumSteel),
    Kind.SPACING: ("bar spacing", "detailing", "s_req ≤ s_lim", Spacing),
    Kind.ROOM: ("cover and room for the bars", "detailing", "a_req ≤ a_prov", Room),
    Kind.STRUT: ("in-plane shear", "ultimate", "σ_cd ≤ σ_Rd; σ_cd = (N_c + N_φθ²/N_c)/t", Strut),
    Kind.STIRRUPS: ("stirrups", "ultimate", "a_sw,req ≤ a_sw", Stirrups),
    Kind.STIRRUP_SPACING: ("stirrup spacing", "detailing", "s ≤ s_max", StirrupSpacing),
    Kind.THICKNESS_FOR_ONE_MESH: ("thickness for a single mesh", "detailing", "t ≤ t_max", OneMeshThickness),
    Kind.BENDING_FOR_ONE_MESH: ("bending for a single mesh", "ultimate", "σ_t ≤ σ_max", OneMeshBending),
}


def common_checks(clauses: dict[Kind, tuple[str, str]]) -> dict[Kind, Wording]:
    """The checks that have one form in every code, given a code's clauses for a shell and for a ring."""
    return {kind: Wording(*common, *clauses[kind]) for kind, common in _COMMON.items() if kind in clauses}
