"""A check worked as on paper: the formula, the numbers put in, and the result."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, replace

from cupola.reports.display import Display
from cupola.reports.maths.expression import RELATIONS, Call, Group, Number, Operator, Part, Power, Symbol, read
from domemodel.results import Check

_CLAUSE_ENDS = re.compile(r";\s+|,?\s+(?:with|where)\s+(?=\S+ =)|,\s+(?:and\s+(?=[^,;]*[≤≥])|(?=on |by ))")


@dataclass(frozen=True)
class Line:
    label: str
    """Such as "Formula". Empty where the line goes on from the one above."""
    maths: Group


def working(check: Check, display: Display) -> list[Line]:
    """In US units a definition keeps its symbols, since its constants may hold only in MPa and mm."""
    numbers = {
        value.symbol: Number(display.number(value.value, value.unit).replace("-", "−"), display.unit(value.unit))
        for value in check.values
    }
    clauses = [read(text, numbers) for text in _CLAUSE_ENDS.split(check.formula) if text.strip()]
    worked = [clause for clause in clauses[: None if display.system == "SI" else 1] if _can_be_worked(clause, numbers)]
    given = [Group((Symbol(symbol), Operator("="), number)) for symbol, number in numbers.items()]
    return [
        *_labelled("Formula", clauses),
        *_labelled("Values", [_listed(given[start : start + 4]) for start in range(0, len(given), 4)]),
        *_labelled("Numbers put in", [_put_in(clause, numbers) for clause in worked]),
    ]


def _labelled(label: str, lines: list[Group]) -> list[Line]:
    return [Line("" if position else label, maths) for position, maths in enumerate(lines)]


def _listed(items: list[Group]) -> Group:
    return Group(tuple(part for item in items for part in (item, Operator(";")))[:-1])


def _defined(clause: Group) -> int:
    """How many parts at its start name what a clause defines: two in `f = ...`, and else none."""
    return 2 * (len(clause.parts) > 2 and isinstance(clause.parts[0], Symbol) and clause.parts[1] == Operator("="))


def _symbols(part: Part) -> Iterator[str]:
    if isinstance(part, Symbol):
        yield part.name
    for field in fields(part):
        inner = getattr(part, field.name)
        for below in inner if isinstance(inner, tuple) else (inner,):
            if not isinstance(below, str):
                yield from _symbols(below)


def _can_be_worked(clause: Group, numbers: Mapping[str, Number]) -> bool:
    return any(name in numbers for name in _symbols(Group(clause.parts[_defined(clause) :])))


def _put_in(clause: Group, numbers: Mapping[str, Number]) -> Group:
    """A definition keeps its name in front, and ends with its value if nothing is compared after it."""
    name, body = clause.parts[: _defined(clause)], clause.parts[_defined(clause) :]
    parts = [*name, *(_replaced(part, numbers, alone=_stands_alone(body, at)) for at, part in enumerate(body))]
    compares = any(isinstance(part, Operator) and part.sign in RELATIONS for part in body)
    if name and isinstance(name[0], Symbol) and name[0].name in numbers and not compares:
        parts += [Operator("="), numbers[name[0].name]]
    return Group(tuple(parts))


def _stands_alone(parts: tuple[Part, ...], at: int) -> bool:
    """Whether no arithmetic touches this part, so that a negative number needs no brackets there."""
    return not at or parts[at - 1] in [Operator(sign) for sign in (*RELATIONS, ",")]


def _replaced(part: Part, numbers: Mapping[str, Number], alone: bool = True) -> Part:
    match part:
        case Symbol(name) if name in numbers:
            number = numbers[name]
            return Group((number,), "(", ")") if number.digits.startswith("−") and not alone else number
        case Group(parts):
            inner = (_replaced(below, numbers, _stands_alone(parts, at)) for at, below in enumerate(parts))
            return replace(part, parts=tuple(inner))
        case Power(base, exponent):
            base = _replaced(base, numbers)
            needs_brackets = isinstance(base, Number) and (base.unit or base.digits.startswith("−"))
            return Power(Group((base,), "(", ")") if needs_brackets else base, _replaced(exponent, numbers))
        case Call(function, argument):
            return Call(function, _replaced(argument, numbers))
        case _:
            inner_parts = {field.name: getattr(part, field.name) for field in fields(part)}
            changed = {key: _replaced(old, numbers) for key, old in inner_parts.items() if not isinstance(old, str)}
            return replace(part, **changed)  # type: ignore[arg-type]
