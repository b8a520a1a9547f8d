"""A factorised stiffness matrix, whichever method made it."""

from collections.abc import Callable
from dataclasses import dataclass

from domemodel.arrays import Array


class Singular(ArithmeticError):
    """A pivot is exactly zero."""


@dataclass(frozen=True)
class Factor:
    solve: Callable[[Array], Array]
    """For one right-hand side, or one in each column."""
    is_positive: Callable[[], bool]
