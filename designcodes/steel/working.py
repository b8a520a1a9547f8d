"""A check as its clause, its formula and its named numbers, for many members at once."""

import re
from dataclasses import dataclass

import numpy as np

from domemodel.arrays import Array
from domemodel.results import Check, CheckGroup, Value

Symbols = dict[str, tuple[Array | float, str]]
"""Values in SI, each with the unit that it is shown in."""
_SCALES = {"": 1.0, "m": 1.0, "mm": 1e3, "mm²": 1e6, "kN": 1e-3, "kNm": 1e-3, "MPa": 1e-6}
_SYMBOL = re.compile(r"[A-Za-zα-ω][A-Za-z0-9_]*")


@dataclass(frozen=True, eq=False)
class Working:
    ratio: Array
    clause: str
    formula: str
    symbols: Symbols
    """Those that the formula does not use are left out of the check."""
    limit_state: CheckGroup = "ultimate"

    def check(self, name: str, location: str, combination: str) -> Check:
        """Of a working whose arrays hold one member."""
        used = [symbol for symbol in dict.fromkeys(_SYMBOL.findall(self.formula)) if symbol in self.symbols]
        shown = [(symbol, *self.symbols[symbol]) for symbol in used]
        return Check(
            name=name,
            clause=self.clause,
            utilisation=self.ratio.item(),
            location=location,
            combination=combination,
            formula=self.formula,
            values=[
                Value(symbol=symbol, value=np.asarray(value).item() * _SCALES[unit], unit=unit)
                for symbol, value, unit in shown
            ],
            part="members",
            limit_state=self.limit_state,
        )
