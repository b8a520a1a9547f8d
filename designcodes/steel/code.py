"""What every steel code gives: the resistances of members."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from domemodel.arrays import Array
from domemodel.truss.design import Design, Steel


@dataclass(frozen=True, eq=False)
class Members:
    """Arrays that broadcast together."""

    area: Array
    radius: Array
    wall_ratio: Array
    length: Array
    """For buckling."""
    group: Array

    @property
    def slenderness(self) -> Array:
        return self.length / self.radius


@dataclass(frozen=True)
class SteelCode(ABC):
    """Resistances are stresses on the nominal area."""

    steel: Steel
    design: Design
    title: ClassVar[str]
    clauses: ClassVar[dict[str, tuple[str, str]]]
    """The clause and the formula of each check."""

    @abstractmethod
    def tension(self, members: Members) -> Array: ...

    @abstractmethod
    def compression(self, members: Members) -> Array: ...

    def largest_wall_ratio(self) -> float:
        """The code does not cover a tube with a larger D/t."""
        return np.inf
