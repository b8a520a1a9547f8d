"""The structure's own weight."""

from typing import Literal

from domemodel.loads.arrangement import Arrangement
from domemodel.loads.base import Factor, Load, Site


class SelfWeight(Load):
    """Of the shell and its ring, or of the members. It follows the sizing."""

    implied_kind = "dead"

    type: Literal["self-weight"]
    factor: Factor = 1.0
    """Above 1, allows for a lattice's joints."""

    def arrangements(self, site: Site) -> list[Arrangement]:
        description = "self-weight" + (f" × {self.factor:g}" if self.factor != 1 else "")
        return [Arrangement(description=description, self_weight=self.factor)]
