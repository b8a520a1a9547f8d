"""Load combinations by ASCE 7 and ACI 318. "live" is the load of roof access, Lr; "imposed" is any other, L.

L has the full factor that places of assembly have. The standards put one factor on D; where a problem has permanent
loads of several sources, each also takes the least factor that D ever has.
"""

from collections.abc import Mapping
from dataclasses import replace

from designcodes.actions.combinations import LimitState
from designcodes.actions.rules import Rule
from domemodel.loads.base import Kind

ON_THE_ROOF: tuple[Kind, ...] = ("live", "snow")
Factors = Mapping[Kind, float]


def _strength(dead: float, leading: Factors, accompanying: Factors) -> Rule:
    return Rule("ultimate", "strength", (max(dead, 1.2), 0.9), dead, leading, accompanying)


def _service(limit_state: LimitState, dead: float, leading: Factors, accompanying: Factors) -> Rule:
    return Rule(limit_state, "service", (1.0, dead), dead, leading, accompanying)


def _seismic(*lines: Rule) -> list[Rule]:
    return [replace(line, basis=None, needs="earthquake") for line in lines]


def _seismic_strength() -> list[Rule]:
    """ASCE 7-22, 2.3.6, with the 0.2·S of the editions before it, which is more than its own 0.15·S."""
    return _seismic(
        _strength(1.2, {"earthquake": 1.0}, {"imposed": 1.0, "snow": 0.2}), _strength(0.9, {"earthquake": 1.0}, {})
    )


def _seismic_allowable() -> list[Rule]:
    """ASCE 7-22, 2.4.5, with the 0.75·S of the editions before it."""
    return _seismic(
        _service("ultimate", 1.0, {"earthquake": 0.7}, {}),
        _service("ultimate", 1.0, {"earthquake": 0.525}, {"imposed": 0.75, "snow": 0.75}),
        _service("ultimate", 0.6, {"earthquake": 0.7}, {}),
    )


def strength_design() -> list[Rule]:
    """ASCE 7-98, 2.3.2. The lines of ASCE 7-22, 2.3.1 differ only in the factors on its own wind and snow."""
    lines = [_strength(1.4, {}, {})]
    for roof in ON_THE_ROOF:
        lines += [
            _strength(1.2, {"imposed": 1.6}, {"temperature": 1.2, roof: 0.5}),
            _strength(1.2, {roof: 1.6}, {"imposed": 1.0}),
            _strength(1.2, {roof: 1.6}, {"wind": 0.8}),
            _strength(1.2, {"wind": 1.6}, {"imposed": 1.0, roof: 0.5}),
        ]
    lines.append(_strength(0.9, {"wind": 1.6}, {}))
    return [replace(line, standard="ASCE-7-98") for line in lines] + _seismic_strength()


def allowable_stress(limit_state: LimitState) -> list[Rule]:
    """ASCE 7-98, 2.4.1, without the reduction of 2.4.3; and for loads of other standards, ASCE 7-22, 2.4.1."""
    others: tuple[Kind, ...] = ("temperature", "wind")
    lines = [
        _service(limit_state, 1.0, {roof: 1.0, "imposed": 1.0, other: 1.0}, {})
        for other in others
        for roof in ON_THE_ROOF
    ]
    lines.append(_service(limit_state, 0.6, {"wind": 1.0}, {}))
    lines = [replace(line, standard="ASCE-7-98", excludes_other_standards=True) for line in lines]
    lines += _seismic_allowable() if limit_state == "ultimate" else []
    return lines + [replace(line, needs_other_standard=True) for line in _todays_service(limit_state, 1.0)]


def _todays_service(limit_state: LimitState, wind: float) -> list[Rule]:
    """ASCE 7-16 and 7-22, 2.4.1 and 2.4.4. `wind` is the factor that brings a given wind to service level."""
    lines = [_service(limit_state, 1.0, {}, {}), _service(limit_state, 1.0, {"imposed": 1.0}, {"temperature": 0.75})]
    for roof in ON_THE_ROOF:
        together: Factors = {roof: 0.75, "imposed": 0.75, "wind": round(0.75 * wind, 9), "temperature": 0.75}
        lines += [
            _service(limit_state, 1.0, {roof: 1.0}, {"temperature": 0.75}),
            _service(limit_state, 1.0, {}, together),
        ]
    return [
        *lines,
        _service(limit_state, 1.0, {"wind": wind}, {}),
        _service(limit_state, 0.6, {"wind": wind}, {}),
        _service(limit_state, 1.0, {"temperature": 1.0}, {}),
    ]


def aci318() -> list[Rule]:
    """ACI 318-19, Table 5.3.1, with wind at strength level; service loads by ASCE 7-16, 2.4.1.

    Temperature accompanies each with the factor 1.0 (5.3.6), and leads with 1.2.
    """
    lines = [_strength(1.4, {}, {})]
    for roof in ON_THE_ROOF:
        lines += [
            _strength(1.2, {"imposed": 1.6}, {roof: 0.5, "temperature": 1.0}),
            _strength(1.2, {roof: 1.6}, {"imposed": 1.0, "temperature": 1.0}),
            _strength(1.2, {roof: 1.6}, {"wind": 0.5, "temperature": 1.0}),
            _strength(1.2, {"wind": 1.0}, {"imposed": 1.0, roof: 0.5, "temperature": 1.0}),
            _strength(1.2, {"temperature": 1.2}, {"imposed": 1.0, roof: 0.5}),
        ]
    return [
        *lines,
        _strength(0.9, {"wind": 1.0}, {"temperature": 1.0}),
        *_seismic_strength(),
        *_todays_service("characteristic", 0.6),
    ]
