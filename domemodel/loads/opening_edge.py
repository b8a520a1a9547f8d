"""The weight of a skylight on the rim of a shell's opening."""

from typing import Annotated, Literal

from domemodel.fields import Quantity
from domemodel.loads.arrangement import Arrangement
from domemodel.loads.base import Load, Site


class OpeningEdge(Load):
    families = ("shell",)

    type: Literal["opening-edge"]
    value: Annotated[float, Quantity("line load")]
    """Down, along the opening's rim."""

    def arrangements(self, site: Site) -> list[Arrangement]:
        return [Arrangement(description=f"{self.value / 1e3:.3f} kN/m on the rim", opening_edge=self.value)]
