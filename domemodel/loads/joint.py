"""Forces at the joints of a truss."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from domemodel.fields import Force, Id, KeyFault
from domemodel.loads.arrangement import Arrangement
from domemodel.loads.base import Load, Site

MAX_FORCES = 300_000


class JointLoad(Load):
    """Along the axes: z is up, so a weight is negative."""

    families = ("truss",)

    type: Literal["joint"]
    forces: Annotated[tuple[tuple[Id, Force, Force, Force], ...], Field(max_length=MAX_FORCES, fail_fast=True)] = ()
    """Each as [joint, Fx, Fy, Fz]."""
    each: tuple[Force, Force, Force] | None = None
    """[Fx, Fy, Fz] at every joint that is not pinned."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not (self.forces or self.each):
            raise KeyFault("forces", "is missing. Give rows of [joint, Fx, Fy, Fz], or each = [Fx, Fy, Fz].")
        return self

    def arrangements(self, site: Site) -> list[Arrangement]:
        everywhere = (self.each,) if self.each else ()
        return [Arrangement(description="joint loads", joint_forces=self.forces, forces_at_every_joint=everywhere)]
