"""The shrinkage of a concrete shell."""

from typing import Annotated, Literal

from pydantic import Field

from domemodel.loads.arrangement import Arrangement
from domemodel.loads.base import Load, Site


class Shrinkage(Load):
    families = ("shell",)
    implied_kind = "shrinkage"

    type: Literal["shrinkage"]
    value: Annotated[float, Field(strict=True, ge=-0.01, le=0.01)]
    """The strain by which the shell shrinks more than its ring or support."""

    def arrangements(self, site: Site) -> list[Arrangement]:
        return [Arrangement(description=f"shrinkage strain {self.value:g}", strain=-self.value)]
