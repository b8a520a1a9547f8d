"""What every `[[loads]]` table has."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from domemodel.fields import Name, Positive, Table
from domemodel.loads.arrangement import Arrangement
from domemodel.loads.roof import Roof

Kind = Literal["dead", "live", "imposed", "snow", "wind", "temperature"]
Family = Literal["shell", "truss"]
Factor = Annotated[Positive, Field(le=10)]


@dataclass(frozen=True)
class Site:
    """The dome that a load acts on."""

    roof: Roof
    thermal_expansion: float
    by_standard: Callable[["Load", Roof], list[Arrangement]]
    """Works a load out from its site data, by the clauses of its standard."""


class Load(Table):
    families: ClassVar[tuple[Family, ...]] = ("shell", "truss")
    """The structures that can carry it."""
    implied_kind: ClassVar[Kind | None] = None
    """The kind of its case, where the file gives none."""

    type: str
    case: Name
    """Loads with the same case add up."""
    kind: Kind | None = None
    """Sets the case's factors. It can be left out where the type, or another load of the case, or its name says it."""

    def arrangements(self, site: Site) -> list[Arrangement]:
        """The ways in which the load can lie, which are alternatives. Its standard gives those of a site's load."""
        return site.by_standard(self, site.roof)
