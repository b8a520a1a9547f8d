"""The kind of each load case, which decides its factors."""

from collections.abc import Sequence
from typing import get_args

from domemodel.fields import KeyFault
from domemodel.loads.base import Kind, Load

KINDS: tuple[Kind, ...] = get_args(Kind)
_NAMED_KINDS = [kind for kind in KINDS if kind not in ("liquid", "prestress")]


def case_kinds(loads: Sequence[Load]) -> dict[str, Kind | None]:
    """In the file's order. A case's kind is the one that a load gives, or else that its type implies, or its name."""
    kinds: dict[str, Kind | None] = {}
    for name in dict.fromkeys(load.case for load in loads):
        numbered = [(number, load) for number, load in enumerate(loads, 1) if load.case == name]
        given = [(number, load.kind) for number, load in numbered if load.kind]
        for number, kind in given:
            if kind != given[0][1]:
                cure = "Give one case one kind, or name another case."
                raise KeyFault(f"loads[{number}].kind", f'is "{kind}", but case "{name}" is "{given[0][1]}". {cure}')
        if len(numbered) > 1 and (shaking := [number for number, load in numbered if load.type == "earthquake"]):
            raise KeyFault(
                f"loads[{shaking[0]}].case", "is also that of another load. Give an earthquake its own case."
            )
        implied = [load.implied_kind for _, load in numbered if load.implied_kind]
        implied = ["dead"] if {*implied} == {"dead", "shrinkage"} else implied
        named = [kind for kind in _NAMED_KINDS if kind == name.lower()]
        if implied == ["shrinkage"] * len(implied) and named == ["dead"]:
            implied = []
        kinds[name] = given[0][1] if given else implied[-1] if implied else named[0] if named else None
    return kinds


def require_kinds(loads: Sequence[Load]) -> dict[str, Kind]:
    """The same, for combinations whose factors depend on the kinds."""
    kinds = case_kinds(loads)
    for number, load in enumerate(loads, 1):
        if kinds[load.case] is None:
            cure = f'Choose from: {", ".join(_NAMED_KINDS)}. Or set design.combinations = "cases".'
            raise KeyFault(f"loads[{number}].kind", f"is missing, and the code's factors depend on it. {cure}")
    return {name: kind for name, kind in kinds.items() if kind}
