"""Quantities as engineers type them, read into SI base units through a closed table."""

import functools
import math
import re
import unicodedata
from dataclasses import dataclass
from numbers import Real
from typing import cast

from domemodel.errors import InputError

INCH, FOOT, POUND, GRAVITY = 0.0254, 0.3048, 0.45359237, 9.80665
LBF = POUND * GRAVITY
KIP = 1000 * LBF


@dataclass(frozen=True)
class Dimension:
    """The units of one kind of quantity, each with its size in SI, and the unit that a bare number has."""

    bare: str
    units: dict[str, float]

    @property
    def scale(self) -> float:
        return self.units[self.bare]


_PRESSURES = {
    "Pa": 1,
    "kPa": 1e3,
    "MPa": 1e6,
    "GPa": 1e9,
    "N/m2": 1,
    "kN/m2": 1e3,
    "MN/m2": 1e6,
    "N/mm2": 1e6,
    "kN/mm2": 1e9,
    "kN/cm2": 1e7,
    "psf": LBF / FOOT**2,
    "lb/ft2": LBF / FOOT**2,
    "lbf/ft2": LBF / FOOT**2,
    "ksf": KIP / FOOT**2,
    "psi": LBF / INCH**2,
    "lb/in2": LBF / INCH**2,
    "lbf/in2": LBF / INCH**2,
    "ksi": KIP / INCH**2,
    "kip/ft2": KIP / FOOT**2,
    "kip/in2": KIP / INCH**2,
}
DIMENSIONS = {
    "length": Dimension("m", {"m": 1, "cm": 1e-2, "mm": 1e-3, "ft": FOOT, "in": INCH}),
    "area": Dimension("m2", {"m2": 1, "cm2": 1e-4, "mm2": 1e-6, "ft2": FOOT**2, "in2": INCH**2}),
    "second moment": Dimension("m4", {"m4": 1, "cm4": 1e-8, "mm4": 1e-12, "ft4": FOOT**4, "in4": INCH**4}),
    "angle": Dimension("deg", {"deg": math.pi / 180, "°": math.pi / 180, "rad": 1}),
    "force": Dimension("kN", {"N": 1, "kN": 1e3, "MN": 1e6, "lbf": LBF, "lb": LBF, "kip": KIP}),
    "line load": Dimension(
        "kN/m",
        {
            "N/m": 1,
            "kN/m": 1e3,
            "N/mm": 1e3,
            "plf": LBF / FOOT,
            "lb/ft": LBF / FOOT,
            "lbf/ft": LBF / FOOT,
            "klf": KIP / FOOT,
            "kip/ft": KIP / FOOT,
            "lb/in": LBF / INCH,
            "kip/in": KIP / INCH,
        },
    ),
    "moment": Dimension(
        "kNm",
        {
            "Nm": 1,
            "kNm": 1e3,
            "Nmm": 1e-3,
            "kip·ft": KIP * FOOT,
            "kip·in": KIP * INCH,
            "lb·ft": LBF * FOOT,
            "lb·in": LBF * INCH,
        },
    ),
    "moment per length": Dimension(
        "kNm/m",
        {
            "Nm/m": 1,
            "kNm/m": 1e3,
            "Nmm/mm": 1,
            "kip·ft/ft": KIP,
            "kip·in/in": KIP,
            "kip·in/ft": KIP / 12,
            "lb·ft/ft": LBF,
            "lb·in/in": LBF,
        },
    ),
    "pressure": Dimension("kPa", _PRESSURES),
    "stress": Dimension("MPa", _PRESSURES),
    "unit weight": Dimension(
        "kN/m3", {"N/m3": 1, "kN/m3": 1e3, "pcf": LBF / FOOT**3, "lb/ft3": LBF / FOOT**3, "lbf/ft3": LBF / FOOT**3}
    ),
    "density": Dimension(
        "kg/m3", {"kg/m3": 1, "t/m3": 1e3, "pcf": POUND / FOOT**3, "lb/ft3": POUND / FOOT**3, "lb/in3": POUND / INCH**3}
    ),
    "mass": Dimension("kg", {"kg": 1, "t": 1e3, "lb": POUND}),
    "frequency": Dimension("Hz", {"Hz": 1}),
    "mass per length": Dimension("kg/m", {"kg/m": 1, "lb/ft": POUND / FOOT, "plf": POUND / FOOT}),
    "speed": Dimension("m/s", {"m/s": 1, "km/h": 1 / 3.6, "mph": 0.44704, "ft/s": FOOT}),
    "temperature change": Dimension("K", {"K": 1, "°C": 1, "degC": 1, "C": 1, "°F": 5 / 9, "degF": 5 / 9, "F": 5 / 9}),
}

LARGEST = 1e15
_LONGEST_TEXT = 80
_NUMBER = r"[-+]?(?:\d{1,3}(?:[ ']\d{3})+(?![\d/\"])(?:[.,]\d*)?|\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d+)?"
_QUANTITY = re.compile(rf"({_NUMBER})\s*(.*)", re.ASCII | re.DOTALL)
_FEET_AND_INCHES = re.compile(
    r"(?P<sign>[-+]?)(?:(?P<feet>\d+)\s*(?:ft\.?|feet|foot|')\s*-?\s*)?"
    r"(?:(?:(?P<whole>\d+)[ -])?(?P<over>\d+)/(?P<under>[1-9]\d*)|(?P<inches>\d[\d.,]*))\s*(?:in\.?|inch|inches|\"|'')",
    re.ASCII | re.IGNORECASE,
)
_TYPOGRAPHY = str.maketrans(
    {"−": "-", "–": "-", "’": "'", "′": "'", "”": '"', "″": '"', "º": "°", "˚": "°", "⁄": "/"}
    | {"¼": " 1/4", "½": " 1/2", "¾": " 3/4"}
)
_SPELLINGS = {
    "'": "ft",
    "feet": "ft",
    "foot": "ft",
    '"': "in",
    "''": "in",
    "inch": "in",
    "inches": "in",
    "metre": "m",
    "metres": "m",
    "meter": "m",
    "meters": "m",
    "degree": "deg",
    "degrees": "deg",
    "kips": "kip",
    "lbs": "lb",
    "kph": "km/h",
}


def plain_typing(text: str) -> str:
    """The text with typographic signs, wide digits and odd spaces as a keyboard gives them."""
    # A raised digit straight after a digit is a power, which the normal form would turn into one more digit.
    text = re.sub(r"(?<=\d)(?=[⁰¹²³⁴-⁹₀-₉⅐-⅞])", "^", text)
    return " ".join(unicodedata.normalize("NFKC", text.translate(_TYPOGRAPHY)).split())


def parse_number(text: str, decimal: str | None = None) -> float:
    """A number with a decimal point or a decimal comma. "1,500" is refused unless `decimal` says which is in use."""
    if not re.fullmatch(_NUMBER, text, re.ASCII):
        raise _not_a_number(text)
    digits = re.sub("[ ']", "", text)
    if decimal is None and re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text):
        raise InputError(f'is "{text}", which is ambiguous. Write {text.replace(",", "")} or {text.replace(",", ".")}.')
    if re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text) and (decimal != "," or "." in text):
        digits = text.replace(",", "")
    elif re.fullmatch(r"[-+]?[1-9]\d{0,2}(\.\d{3})+,\d*", text):
        digits = text.replace(".", "")
    try:
        return float(digits.replace(",", "."))
    except ValueError:
        raise _not_a_number(text) from None


def _not_a_number(text: str) -> InputError:
    return InputError(f'is "{text[:_LONGEST_TEXT]}", which is not a number. Write it like 1.5.')


@functools.lru_cache(maxsize=512)
def _spelling(unit: str) -> str:
    unit = re.sub(r"[\s^*·⋅.]|(?<=[a-z])-(?=[a-z])", "", plain_typing(unit).lower())
    return _SPELLINGS.get(unit, unit)


_SCALES = {name: {_spelling(unit): size for unit, size in kind.units.items()} for name, kind in DIMENSIONS.items()}


def unit_scale(unit: str, dimension: str) -> float | None:
    """The size in SI of a unit in any usual spelling, or None if it is no unit of this dimension."""
    return _SCALES[dimension].get(_spelling(unit))


def wrong_unit(unit: str, dimension: str) -> InputError:
    units = ", ".join(DIMENSIONS[dimension].units)
    return InputError(f'has the unit "{unit[:_LONGEST_TEXT]}", which is no unit of {dimension}. Use {units}.')


def parse_quantity(value: object, dimension: str, *, unit: str | None = None, decimal: str | None = None) -> float:
    """The SI value of a bare number or of a string with its unit. The error's text follows the key's name.

    `unit` stands in for the dimension's bare unit, as a table's header does.
    """
    kind = DIMENSIONS[dimension]
    if isinstance(value, bool) or not isinstance(value, Real | str):
        raise InputError(f'must be a number in {kind.bare}, or a string with its unit such as "2.5 {kind.bare}".')
    number, typed_unit = _split(value, dimension, decimal) if isinstance(value, str) else (cast(float, value), "")
    unit = typed_unit or unit
    scale = unit_scale(unit, dimension) if unit else kind.scale
    if scale is None:
        raise wrong_unit(str(unit), dimension)
    if not abs(number) < LARGEST / scale:
        raise InputError(f"is not a finite number of a usable size. Give the {dimension} in {kind.bare}.")
    return float(number) * scale


def _split(typed: str, dimension: str, decimal: str | None) -> tuple[float, str]:
    text = plain_typing(typed) if len(typed) <= _LONGEST_TEXT else ""
    if dimension == "length" and (parts := _FEET_AND_INCHES.fullmatch(text)):
        if parts["inches"]:
            inches = parse_number(parts["inches"], decimal)
        else:
            inches = int(parts["whole"] or 0) + int(parts["over"]) / int(parts["under"])
        return (12 * int(parts["feet"] or 0) + inches) * (-1 if parts["sign"] == "-" else 1), "in"
    if not (found := _QUANTITY.fullmatch(text)):
        example = f"2.5 {DIMENSIONS[dimension].bare}"
        raise InputError(f'is "{typed[:_LONGEST_TEXT]}", which is not a quantity. Write it like "{example}".')
    return parse_number(found[1], decimal), found[2]
