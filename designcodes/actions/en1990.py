"""Combinations of actions by EN 1990:2002, with its recommended values."""

from collections.abc import Mapping
from typing import Any

from designcodes.actions.combinations import LimitState
from designcodes.actions.rules import Basis, Rule
from domemodel.loads.base import Kind

PSI0: dict[Kind, float] = {"live": 0.0, "imposed": 0.7, "snow": 0.5, "wind": 0.6, "temperature": 0.6}
"""Table A1.1: a roof of category H, the floors of categories A to D, and a site below 1000 m."""
PSI2: dict[Kind, float] = dict.fromkeys(PSI0, 0.0) | {"imposed": 0.6}
"""Table A1.1, with the imposed load of a place of assembly."""


def rules(given_psi0: Mapping[Any, float], given_psi2: Mapping[Any, float], live_with_weather: bool) -> list[Rule]:
    """Expressions 6.10 (Table A1.2(B)), 6.12b, 6.14b and 6.16b. The mappings, by kind, replace recommended factors.

    EN 1991-1-1, 3.3.2 lets the load of roof access act without snow and wind: `live_with_weather` declines that.
    """
    psi0, psi2 = {**PSI0, **given_psi0}, {**PSI2, **given_psi2}
    levels: tuple[tuple[LimitState, Basis, tuple[float, float], float], ...] = (
        ("ultimate", "strength", (1.35, 1.0), 1.5),
        ("characteristic", "service", (1.0, 1.0), 1.0),
    )
    lines = []
    for limit_state, basis, permanent, variable in levels:
        lines.append(Rule(limit_state, basis, permanent))
        for leading in psi0:
            apart = (leading, "snow", "wind") if leading == "live" and not live_with_weather else (leading,)
            others = {kind: round(variable * psi, 9) for kind, psi in psi0.items() if kind not in apart}
            lines.append(Rule(limit_state, basis, permanent, None, {leading: variable}, others, "EN-1991"))
    lines.append(Rule("ultimate", None, (1.0, 1.0), None, {"earthquake": 1.0}, psi2, needs="earthquake"))
    return [*lines, Rule("quasi-permanent", None, (1.0, 1.0), accompanying=psi2)]
