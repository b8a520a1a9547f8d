"""The parts of a formula, and reading them from its plain text, such as `N_Ed / (χ·A·f_y)`.

Any text can be read: what is not recognised as mathematics stays as words.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Symbol:
    name: str
    """As the check's values spell it, with its subscript after an underscore."""


@dataclass(frozen=True)
class Number:
    digits: str
    unit: str = ""


@dataclass(frozen=True)
class Words:
    text: str


@dataclass(frozen=True)
class Operator:
    sign: str


@dataclass(frozen=True)
class Group:
    """Parts side by side, between brackets if it has any."""

    parts: tuple["Part", ...]
    opening: str = ""
    closing: str = ""


@dataclass(frozen=True)
class Fraction:
    above: "Part"
    below: "Part"


@dataclass(frozen=True)
class Power:
    base: "Part"
    exponent: "Part"


@dataclass(frozen=True)
class Root:
    radicand: "Part"


@dataclass(frozen=True)
class Call:
    """A function such as min, or a symbol with its argument."""

    function: "Part"
    argument: "Part"


Part = Symbol | Number | Words | Operator | Group | Fraction | Power | Root | Call

RELATIONS = ("=", "≤", "≥", "<", ">", "≈")
_CLOSING = {"(": ")", "[": "]", "|": "|"}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_FRACTIONS = {"½": "1/2", "⅓": "1/3", "⅔": "2/3", "¼": "1/4", "¾": "3/4"}
_LETTER = r"[A-Za-zΑ-ωϕℓ]"
_SUBSCRIPT = r"_[^\W_⁰¹²³⁴⁵⁶⁷⁸⁹]+(?:[,.][^\W_⁰¹²³⁴⁵⁶⁷⁸⁹]+)*"
_TOKEN = (
    r"(?P<number>\d{1,3}(?:,\d{3})+(?!\d)|\d+(?:\.\d+)?|[½⅓⅔¼¾])(?: ?(?P<unit>MPa|GPa|kPa|ksi|mm|kN|%|°)(?!\w))?"
    rf"|(?P<name>{_LETTER}(?:{_LETTER}|[0-9′̄₀-₉]|['’-](?=[a-z]))*(?:{_SUBSCRIPT})?)"
    r"|(?P<superscript>[⁰¹²³⁴⁵⁶⁷⁸⁹]+)|(?P<sign>\S)"
)
_SHORT_WORDS = {"a", "an", "as", "at", "by", "if", "in", "is", "no", "of", "on", "or", "to"}


def read(text: str, symbols: Iterable[str] = ()) -> Group:
    """`symbols` are names that are known to be symbols, however they are spelt."""
    return Group(_arranged(_bracketed(_tokens(text, symbols), "")))


def _tokens(text: str, symbols: Iterable[str]) -> Iterator[Part]:
    known = "|".join(map(re.escape, sorted(filter(None, symbols), key=len, reverse=True))) or "(?!)"
    for token in re.finditer(rf"(?P<known>{known})(?![^\W⁰¹²³⁴⁵⁶⁷⁸⁹]|[′'’]|,\w)|{_TOKEN}", text):
        if token["known"]:
            yield Symbol(token["known"])
        elif token["number"]:
            yield Number(_FRACTIONS.get(token["number"], token["number"]), token["unit"] or "")
        elif token["name"]:
            is_article = token["name"] == "a" and re.match(r" [a-z]{3}", text[token.end() :])
            yield Words(token["name"]) if is_article or is_word(token["name"]) else Symbol(token["name"])
        elif token["superscript"]:
            yield from (Operator("^"), Number(token["superscript"].translate(_SUPERSCRIPTS)))
        else:
            yield Operator({"-": "−", "*": "·", "×": "·"}.get(token["sign"], token["sign"]))


def is_word(name: str) -> bool:
    """Whether a name is prose, such as "limit", and not a symbol, such as "fy" or "KL"."""
    return name in _SHORT_WORDS - {"a"} or bool(re.fullmatch(r"[a-z][a-z'’-]{2,}|[A-Z][a-z'’ -]{3,}", name))


def _bracketed(tokens: Iterator[Part], closing: str) -> list[Part]:
    """The parts up to the closing bracket, with each inner pair of brackets as a group."""
    parts: list[Part] = []
    for token in tokens:
        sign = token.sign if isinstance(token, Operator) else None
        if sign == closing:
            break
        if sign in _CLOSING:
            parts.append(Group(_arranged(_bracketed(tokens, _CLOSING[sign])), sign, _CLOSING[sign]))
        elif isinstance(token, Words) and parts and isinstance(last := parts[-1], Words) and not _is_function(token):
            parts[-1] = Words(f"{last.text} {token.text}")
        else:
            parts.append(token)
    return parts


def _is_function(part: Part) -> bool:
    return isinstance(part, Words) and part.text in ("min", "max", "sin", "cos", "tan", "cot", "exp", "log")


def _arranged(parts: list[Part]) -> tuple[Part, ...]:
    """Calls bind first, then powers and roots, and then fractions."""
    bound: list[Part] = []
    for part in parts:
        takes_argument = bound and (_is_function(bound[-1]) or isinstance(bound[-1], Symbol))
        if takes_argument and isinstance(part, Group) and part.opening == "(":
            part = Call(bound.pop(), part)
        bound.append(part)
    return _with_fractions(_with_powers_and_roots(bound))


def _with_powers_and_roots(parts: list[Part]) -> list[Part]:
    bound: list[Part] = []
    for part in parts:
        if not isinstance(part, Operator):
            if len(bound) > 1 and bound[-1] == Operator("^") and not isinstance(bound[-2], Operator):
                part, bound = Power(bound[-2], _bare(part)), bound[:-2]
            elif bound and bound[-1] == Operator("√"):
                part, bound = Root(_bare(part)), bound[:-1]
        bound.append(part)
    return bound


def _with_fractions(parts: list[Part]) -> tuple[Part, ...]:
    """The whole product before a slash goes above the line, and the one factor after it below."""
    bound: list[Part] = []
    for part in parts:
        is_divisor = len(bound) > 1 and bound[-1] == Operator("/") and not isinstance(part, Operator)
        if is_divisor and not isinstance(bound[-2], Operator):
            start = len(bound) - 2
            while start > 1 and bound[start - 1] == Operator("·") and not isinstance(bound[start - 2], Operator):
                start -= 2
            product = bound[start:-1]
            above = product[0] if len(product) == 1 else Group(tuple(product))
            part, bound = Fraction(_storey(above), _storey(part)), bound[:start]
        bound.append(part)
    return tuple(bound)


def _storey(part: Part) -> Part:
    """Above or below a fraction's line. A fraction there keeps brackets, or the two lines could be mistaken."""
    bare = _bare(part)
    parts = bare.parts if isinstance(bare, Group) and not bare.opening else (bare,)
    return Group(parts, "(", ")") if any(isinstance(inner, Fraction) for inner in parts) else bare


def _bare(part: Part) -> Part:
    """Without the brackets that a fraction's line, a root or an exponent makes needless."""
    return Group(part.parts) if isinstance(part, Group) and part.opening in "([" else part


def split_symbol(name: str) -> tuple[str, str]:
    """The letter and the subscript: "f_yk", "fyk" and "λ required" are each read as engineers write them."""
    if "_" in name:
        letter, _, subscript = name.partition("_")
        return letter, subscript
    if spelt := re.fullmatch(rf"({_LETTER}′?)(?: (.+)|([a-z]{{1,2}}|M\d|\d))", name):
        return (name, "") if is_word(name) else (spelt[1], spelt[2] or spelt[3])
    return name, ""
