"""The `[[loads]]` tables of a shell."""

from typing import Annotated, Literal, get_args

from pydantic import BeforeValidator, Field

from domemodel.common import LoadKind
from domemodel.fields import (
    KeyFault,
    LengthOrZero,
    Name,
    Number,
    Pressure,
    Quantity,
    Speed,
    Table,
    TemperatureChange,
    match_type,
)


class _Load(Table):
    case: Name
    """Loads with the same case add up."""
    kind: LoadKind | None = None
    """Sets the case's factors. It can be left out where the type, or another load of the case, or its name says it."""


class SelfWeight(_Load):
    type: Literal["self-weight"]


class AreaLoad(_Load):
    type: Literal["surface", "projected", "one-sided", "pressure", "wind-harmonic"]
    value: Pressure
    """Down on the surface, on the plan or on half the plan; or inward, as a pressure or as p of p·sin φ·cos θ."""


class OpeningEdge(_Load):
    type: Literal["opening-edge"]
    value: Annotated[float, Quantity("line load")]
    """Down, along the opening's rim."""


class ZonedWind(_Load):
    """Inward pressures, linear between the three points along the wind."""

    type: Literal["wind-zones"]
    windward: Pressure
    """At the edge that faces the wind."""
    crown: Pressure
    """Along the arc across the wind."""
    leeward: Pressure
    """At the far edge."""


class SiteWind(_Load):
    """Wind by EN 1991-1-4, on flat ground."""

    type: Literal["wind-site"]
    speed: Speed
    """The basic wind velocity: the 10-minute mean at 10 m."""
    terrain: Literal["0", "I", "II", "III", "IV"] = "II"
    """The category of Table 4.1."""
    wall_height: LengthOrZero
    """From the ground to the dome's edge."""
    air_density: Annotated[float, Quantity("density", "positive")] = 1.25
    """ρ of expression 4.10."""
    coefficients: tuple[Number, Number, Number] | None = None
    """External pressure coefficients at the windward edge, the crown and the leeward edge."""
    internal: Number = 0
    """The internal pressure coefficient."""
    pattern: Literal["zones", "harmonic"] = "zones"
    """ "harmonic" takes the windward pressure as p of p·sin φ·cos θ, as Tegegne (2020) does."""


class Temperature(_Load):
    type: Literal["temperature"]
    value: TemperatureChange
    """How much warmer the shell is than its ring or support."""


class Shrinkage(_Load):
    type: Literal["shrinkage"]
    value: Annotated[float, Field(strict=True, ge=-0.01, le=0.01)]
    """The strain by which the shell shrinks more than its ring or support."""


AnyLoad = SelfWeight | AreaLoad | OpeningEdge | ZonedWind | SiteWind | Temperature | Shrinkage
_TYPES = [name for table in get_args(AnyLoad) for name in get_args(table.model_fields["type"].annotation)]
Load = Annotated[AnyLoad, Field(discriminator="type"), BeforeValidator(match_type(_TYPES))]
_IMPLIED_KINDS: dict[str, LoadKind] = {
    "self-weight": "dead",
    "shrinkage": "dead",
    "temperature": "temperature",
    "one-sided": "snow",
    "wind-harmonic": "wind",
    "wind-zones": "wind",
    "wind-site": "wind",
}


def case_kinds(loads: list[AnyLoad]) -> dict[str, LoadKind]:
    """Each case's kind, in the file's order."""
    kinds: dict[str, LoadKind] = {}
    for name in dict.fromkeys(load.case for load in loads):
        own = [(number, load) for number, load in enumerate(loads, 1) if load.case == name]
        said = [(number, load.kind) for number, load in own if load.kind]
        for number, kind in said:
            if kind != said[0][1]:
                advice = "Give one case one kind, or name another case."
                raise KeyFault(f"loads[{number}].kind", f'is "{kind}", but case "{name}" is "{said[0][1]}". {advice}')
        implied = {_IMPLIED_KINDS[load.type] for _, load in own if load.type in _IMPLIED_KINDS}
        implied = implied or {kind for kind in get_args(LoadKind) if kind == name.lower()}
        if not said and len(implied) != 1:
            raise KeyFault(f"loads[{own[0][0]}].kind", f"is missing. Choose from: {', '.join(get_args(LoadKind))}.")
        kinds[name] = said[0][1] if said else implied.pop()
    return kinds
