"""A formula for the PDF. It is drawn as text, so that it can be searched and copied."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import matplotlib
from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Flowable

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

UPRIGHT, ITALIC = "DejaVuSerif", "DejaVuSerif-Italic"
_ASCENT, _DESCENT, _AXIS, _SCRIPT = 0.8, 0.24, 0.32, 0.72
"""As shares of the type's size: above and below the baseline, the height of a fraction's line, and a script's size."""


@cache
def register_font(name: str) -> None:
    """Makes one of the fonts that matplotlib ships known to ReportLab."""
    registerFont(TTFont(name, Path(matplotlib.get_data_path(), "fonts", "ttf", f"{name}.ttf")))


@dataclass(frozen=True)
class _Box:
    width: float
    ascent: float
    descent: float
    draw: Callable[[Any, float, float], None]
    """On a canvas, from the left end of the baseline."""


class Formula(Flowable):
    """One line of mathematics. It shrinks to fit the width that it is given."""

    def __init__(self, formula: Part, size: float) -> None:
        super().__init__()
        for font in (UPRIGHT, ITALIC):
            register_font(font)
        self._box, self._scale = _box(formula, size), 1.0

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        self._scale = min(1.0, width / max(self._box.width, 1))
        return self._scale * self._box.width, self._scale * (self._box.ascent + self._box.descent)

    def draw(self) -> None:
        self.canv.scale(self._scale, self._scale)
        self.canv.setLineWidth(0.45)
        self._box.draw(self.canv, 0, self._box.descent)


def _text(text: str, size: float, font: str = UPRIGHT, margin: float = 0.0, stretch: float = 1.0) -> _Box:
    """`stretch` makes a bracket or a root sign taller, and no wider."""

    def draw(canvas: Any, x: float, y: float) -> None:
        canvas.saveState()
        canvas.transform(1, 0, 0, stretch, x + margin, y)
        canvas.setFont(font, size)
        canvas.drawString(0, 0, text)
        canvas.restoreState()

    width = stringWidth(text, font, size) + 2 * margin
    return _Box(width, _ASCENT * size * stretch, _DESCENT * size * stretch, draw)


def _rule(width: float) -> _Box:
    return _Box(width, 0, 0, lambda canvas, x, y: canvas.line(x, y, x + width, y))


def _placed(*boxes: tuple[_Box, float, float]) -> _Box:
    """Boxes, each with its offset to the right and up."""

    def draw(canvas: Any, x: float, y: float) -> None:
        for box, right, up in boxes:
            box.draw(canvas, x + right, y + up)

    width = max((right + box.width for box, right, _ in boxes), default=0)
    ascent = max((box.ascent + up for box, _, up in boxes), default=0)
    return _Box(width, ascent, max((box.descent - up for box, _, up in boxes), default=0), draw)


def _row(*boxes: _Box) -> _Box:
    return _placed(*((box, sum(before.width for before in boxes[:at]), 0) for at, box in enumerate(boxes)))


def _as_tall_as(inner: _Box, size: float, sign: str) -> _Box:
    stretch = max(1.0, (inner.ascent + inner.descent) / ((_ASCENT + _DESCENT) * size))
    return _placed((_text(sign, size, stretch=stretch), 0, _DESCENT * size * stretch - inner.descent))


def _symbol(name: str, size: float) -> _Box:
    letter, subscript = split_symbol(name)
    main = _text(letter, size, UPRIGHT if is_word(letter) or " " in letter else ITALIC)
    return _placed((main, 0, 0), (_text(subscript, _SCRIPT * size), main.width, -0.2 * size)) if subscript else main


def _fraction(above: _Box, below: _Box, size: float) -> _Box:
    width, axis, gap = max(above.width, below.width) + 0.4 * size, _AXIS * size, 0.12 * size
    return _placed(
        (above, (width - above.width) / 2, axis + gap + above.descent),
        (_rule(width), 0, axis),
        (below, (width - below.width) / 2, axis - gap - below.ascent),
    )


def _group(group: Group, size: float) -> _Box:
    boxes = []
    for before, part in zip((None, *group.parts), group.parts, strict=False):
        touching = before is not None and not isinstance(before, Operator) and not isinstance(part, Operator)
        boxes += [_text(" ", size)] * touching + [_box(part, size)]
    inner = _row(*boxes)
    bracket = partial(_as_tall_as, inner, size)
    return _row(bracket(group.opening), inner, bracket(group.closing)) if group.opening else inner


def _box(part: Part, size: float) -> _Box:
    match part:
        case Symbol(name):
            return _symbol(name, size)
        case Number(digits, unit):
            return _text(f"{digits} {unit}".strip(), size)
        case Words(text):
            return _text(text, size)
        case Operator(sign):
            return _text({";": "     ", ",": ", "}.get(sign, sign), size, margin=0.2 * size * (sign not in ",;."))
        case Group():
            return _group(part, size)
        case Fraction(above, below):
            return _fraction(_box(above, size), _box(below, size), size)
        case Power(base, exponent):
            main = _box(base, size)
            return _placed((main, 0, 0), (_box(exponent, _SCRIPT * size), main.width, main.ascent - 0.4 * size))
        case Root(radicand):
            inner = _box(radicand, size)
            tick = _as_tall_as(inner, size, "√")
            return _placed((tick, 0, 0), (inner, tick.width, 0), (_rule(inner.width), tick.width, tick.ascent))
        case Call(function, argument):
            return _row(_box(function, size), _box(argument, size))
