"""A formula as MathML, which browsers set with no script and no font from outside."""

from html import escape

from cupola.reports.maths.expression import (
    Call,
    Fraction,
    Group,
    Number,
    Operator,
    Part,
    Power,
    Root,
    Symbol,
    Words,
    is_word,
    split_symbol,
)

_THIN, _WIDE = '<mspace width="0.2em"></mspace>', '<mspace width="1.4em"></mspace>'


def mathml(formula: Part) -> str:
    return f'<math displaystyle="true">{_markup(formula)}</math>'


def _tag(name: str, text: str) -> str:
    return f"<{name}>{escape(text)}</{name}>"


def _letters(name: str) -> str:
    """A single letter is set in italics by the browser, and a word upright."""
    if is_word(name) or " " in name:
        return _tag("mtext", name)
    return f"<mrow>{''.join(_tag('mi' if letter.isalpha() else 'mtext', letter) for letter in name)}</mrow>"


def _row(parts: tuple[Part, ...]) -> str:
    """Words get a space where they meet anything but an operator."""
    pieces = []
    for before, part in zip((None, *parts), parts, strict=False):
        touching = before is not None and not isinstance(before, Operator) and not isinstance(part, Operator)
        pieces.append(_THIN * 2 * touching + _markup(part))
    return "".join(pieces)


def _markup(part: Part) -> str:
    match part:
        case Symbol(name):
            letter, subscript = split_symbol(name)
            return f"<msub>{_letters(letter)}{_tag('mtext', subscript)}</msub>" if subscript else _letters(letter)
        case Number(digits, unit):
            return f"<mrow>{_tag('mn', digits)}{_THIN + _tag('mtext', unit) if unit else ''}</mrow>"
        case Words(text):
            return _tag("mtext", text)
        case Operator(sign):
            return _WIDE if sign == ";" else _tag("mo", sign)
        case Group(parts, opening, closing):
            return f"<mrow>{opening and _tag('mo', opening)}{_row(parts)}{closing and _tag('mo', closing)}</mrow>"
        case Fraction(above, below):
            return f"<mfrac>{_markup(above)}{_markup(below)}</mfrac>"
        case Power(base, exponent):
            return f"<msup>{_markup(base)}{_markup(exponent)}</msup>"
        case Root(radicand):
            return f"<msqrt>{_markup(radicand)}</msqrt>"
        case Call(function, argument):
            return f"<mrow>{_markup(function)}{_markup(argument)}</mrow>"
