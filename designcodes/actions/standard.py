"""What every loading standard gives."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from designcodes.actions.rules import OwnFactors
from domemodel.loads.arrangement import Arrangement
from domemodel.loads.base import Load, Site


@dataclass(frozen=True)
class Standard:
    title: str
    publisher: str
    """Loads and combinations of one publisher are calibrated together."""
    clauses: Mapping[type[Load], Callable[[Any, Site], list[Arrangement]]]
    """For each load that it covers, the function that works it out from the site data."""
    factors: OwnFactors
