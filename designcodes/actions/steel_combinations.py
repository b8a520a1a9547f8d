"""The load combinations that go with each steel code, as factors by kind of load.

Each variable load may also be absent. "live" is the load of roof access, Lr; "imposed" is any other live load, L.
"""

Rule = dict[str, float]
_ON_THE_ROOF = ("live", "snow")


def allowable_stress() -> list[Rule]:
    """ASCE 7-98, 2.4.1, without the reduction of 2.4.3."""
    rules = [
        {"dead": 1, "imposed": 1, roof: 1.0, other: 1} for other in ("temperature", "wind") for roof in _ON_THE_ROOF
    ]
    return [*rules, {"dead": 0.6, "wind": 1}]


def strength_design() -> list[Rule]:
    """ASCE 7-98, 2.3.2, with the full factor on L that places of assembly have."""
    rules: list[Rule] = [{"dead": 1.4}]
    for roof in _ON_THE_ROOF:
        rules += [
            {"dead": 1.2, "temperature": 1.2, "imposed": 1.6, roof: 0.5},
            {"dead": 1.2, roof: 1.6, "imposed": 1},
            {"dead": 1.2, roof: 1.6, "wind": 0.8},
            {"dead": 1.2, "wind": 1.6, "imposed": 1, roof: 0.5},
        ]
    return [*rules, {"dead": 0.9, "wind": 1.6}]


def _eurocode(dead: float, variable: float, snow_psi0: float) -> list[Rule]:
    """ψ0 from EN 1990, Table A1.1. Roof access does not act with snow or wind: EN 1991-1-1, 3.3.2."""
    psi0 = {"imposed": 0.7, "snow": snow_psi0, "wind": 0.6, "temperature": 0.6}
    rules = []
    for leading in ("live", *psi0):
        others = [kind for kind in psi0 if kind != leading and not (leading == "live" and kind in ("snow", "wind"))]
        rules.append({"dead": dead, leading: variable} | {kind: round(variable * psi0[kind], 6) for kind in others})
    return rules


def eurocode_ultimate(snow_psi0: float) -> list[Rule]:
    """EN 1990, equation 6.10, with the dead load unfavourable and favourable."""
    return _eurocode(1.35, 1.5, snow_psi0) + _eurocode(1.0, 1.5, snow_psi0)


def eurocode_characteristic(snow_psi0: float) -> list[Rule]:
    """EN 1990, equation 6.14b."""
    return _eurocode(1.0, 1.0, snow_psi0)


def rules(code: str, snow_psi0: float) -> tuple[list[Rule], list[Rule]]:
    """For strength, and for service."""
    if code == "EC3":
        return eurocode_ultimate(snow_psi0), eurocode_characteristic(snow_psi0)
    return strength_design() if code == "AISC-360" else allowable_stress(), allowable_stress()
