"""The keys of `[structure]` about the joints: how stiff they are, and what they carry."""

import math
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from domemodel.errors import InputError
from domemodel.fields import Id, KeyFault, Quantity, match_word
from domemodel.truss.model import MAX_MEMBERS, Truss
from domemodel.truss.sizes import Sized
from domemodel.units import parse_number

_STIFFNESS_OF = {"pinned": 0.0, "rigid": math.inf}
Mass = Annotated[float, Quantity("mass", "not negative")]


def _word_or_stiffness(value: Any) -> Any:
    if isinstance(value, str) and not value.strip()[:1].isdigit():
        return match_word(value, _STIFFNESS_OF)
    number = parse_number(value[:200]) if isinstance(value, str) else value
    if isinstance(number, bool) or not isinstance(number, int | float) or not (number == 0 or 1e-6 <= number <= 1e12):
        raise InputError('must be "pinned", "rigid", or the stiffness Kθ·L/EI: a number from 1e-6 to 1e12.')
    return number or "pinned"


class Jointed(Sized):
    joints: Annotated[Literal["pinned", "rigid"] | float, BeforeValidator(_word_or_stiffness)] = "pinned"
    """Or a number: the stiffness Kθ·L/EI of the connection at each end of a member. Above about 30 it acts as rigid."""
    cladding_on: Literal["joints", "members"] = "joints"
    """What area loads bear on. Cladding that lies on the members bends them, and needs joints that are not pinned."""
    masses: Annotated[tuple[tuple[Id, Mass], ...], Field(max_length=MAX_MEMBERS, fail_fast=True)] = ()
    """Each as [joint, mass]. They vibrate with the truss, as the dead loads do, but are no load on it."""

    @property
    def joint_stiffness(self) -> float:
        return _STIFFNESS_OF[self.joints] if isinstance(self.joints, str) else self.joints

    @model_validator(mode="after")
    def _check_joints(self) -> Self:
        if self.cladding_on == "members" and not self.joint_stiffness:
            raise KeyFault(
                "cladding_on", 'is "members", but pinned members are not checked in bending. Set joints too.'
            )
        return self

    def joined(self, truss: Truss) -> Truss:
        return replace(truss, joint_stiffness=self.joint_stiffness, cladding_on_members=self.cladding_on == "members")
