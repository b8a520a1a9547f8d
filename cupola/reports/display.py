"""Numbers for people, in SI or US customary units."""

import math
import re
from dataclasses import dataclass
from typing import Any

from domemodel.units import FOOT, INCH, KIP, LBF, POUND
from domemodel.utilisation import shown_utilisation

_US = {
    "m": ("ft", 1 / FOOT),
    "mm": ("in", 1e-3 / INCH),
    "m²": ("ft²", 1 / FOOT**2),
    "mm²": ("in²", 1e-6 / INCH**2),
    "mm²/m": ("in²/ft", 1e-6 / INCH**2 * FOOT),
    "m³": ("yd³", 1 / (3 * FOOT) ** 3),
    "kN": ("kip", 1e3 / KIP),
    "kN/m": ("kip/ft", 1e3 / KIP * FOOT),
    "kNm": ("kip·ft", 1e3 / KIP / FOOT),
    "kNm/m": ("kip·ft/ft", 1e3 / KIP),
    "kPa": ("psf", 1e3 / LBF * FOOT**2),
    "MPa": ("ksi", 1e6 / KIP * INCH**2),
    "kN/m³": ("pcf", 1e3 / LBF * FOOT**3),
    "kg": ("lb", 1 / POUND),
    "kg/m": ("lb/ft", FOOT / POUND),
    "kg/m²": ("lb/ft²", FOOT**2 / POUND),
    "kg/m³": ("lb/ft³", FOOT**3 / POUND),
    "m/s": ("mph", 1 / 0.44704),
    "K": ("°F", 1.8),
}
_SPELLING = {"m2": "m²", "kN/m3": "kN/m³", "kg/m3": "kg/m³", "deg": "°"}
_NUMBER = r"-?\d+(?:\.\d+)?"
_IN_PROSE = re.compile(
    rf'"[^"]*"|(?<![\w.,/])((?:{_NUMBER}, )+{_NUMBER}(?= kPa)|{_NUMBER}) (m|mm|mm²|kN|kPa|MPa|kg)(?![\w/])'
)
"""A quotation; or a quantity, or a list of pressures with one unit."""


def number(value: float, digits: int = 4) -> str:
    """To so many significant digits, though whole numbers are never rounded to tens."""
    if value == 0 or not math.isfinite(value):
        return f"{value + 0:g}".replace("-0", "0")
    if abs(value) < 1e-4:
        return f"{value:.2g}"
    text = f"{value:,.{max(0, digits - 1 - math.floor(math.log10(abs(value))))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


utilisation = shown_utilisation


def percent(share: float, tolerance: float = 0) -> str:
    """To two decimals. A smaller share keeps one digit, unless it is judged by a tolerance that two decimals show."""
    if share == 0 or max(abs(share), tolerance) >= 5e-5:
        return f"{round(100 * share, 2) + 0:.2f}%"
    return f"{100 * share:.1g}%"


@dataclass(frozen=True)
class Display:
    """Converts from the SI unit that a value is given in, such as "kN/m" or "mm", to the report's system."""

    system: str = "SI"

    def _target(self, unit: str) -> tuple[str, float]:
        unit = _SPELLING.get(unit, unit)
        return _US.get(unit, (unit, 1.0)) if self.system == "US" else (unit, 1.0)

    def unit(self, unit: str) -> str:
        return self._target(unit)[0]

    def convert(self, value: Any, unit: str) -> Any:
        return value * self._target(unit)[1]

    def number(self, value: float, unit: str, digits: int = 4) -> str:
        return number(self.convert(value, unit), digits)

    def quantity(self, value: float, unit: str, digits: int = 4) -> str:
        return f"{self.number(value, unit, digits)} {self.unit(unit)}".strip().replace(" °", "°")

    def prose(self, text: str) -> str:
        """A place, reason or warning of a result, which is worded in SI. What it quotes is the user's, and stays."""

        def converted(found: re.Match[str]) -> str:
            if not found[1]:
                return found[0]
            numbers = (self.number(float(each), found[2]) for each in found[1].split(", "))
            return f"{', '.join(numbers)} {self.unit(found[2])}"

        return text if self.system == "SI" else _IN_PROSE.sub(converted, text)
