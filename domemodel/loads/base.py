"""What every `[[loads]]` table has."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field

from domemodel.fields import KeyFault, Name, Positive, Table
from domemodel.loads.arrangement import Arrangement
from domemodel.loads.roof import Roof

Kind = Literal[
    "dead", "live", "imposed", "snow", "wind", "temperature", "earthquake", "shrinkage", "liquid", "prestress"
]
StandardName = Literal["ASCE-7-98", "ASCE-7-22", "EN-1991"]
Family = Literal["shell", "truss"]
Factor = Annotated[Positive, Field(le=10)]


@dataclass(frozen=True)
class Site:
    """The dome that a load acts on."""

    roof: Roof
    thermal_expansion: float
    eaves_height: float | None
    """The least that any load gives."""
    publisher: str
    """Of the design code's combinations: "ASCE" or "CEN"."""
    by_standard: Callable[["SiteLoad", "Site"], list[Arrangement]]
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
    source: Name | None = None
    """Of a dead load that takes its factor apart from the other weights, such as a counterweight."""

    @property
    def height_of_eaves(self) -> float | None:
        """Above the ground, if this load says it."""
        return None

    def on_truss(self) -> Self:
        """With the defaults that it has on a truss."""
        return self

    @abstractmethod
    def arrangements(self, site: Site) -> list[Arrangement]:
        """The ways in which the load can lie, which are alternatives."""


class SiteLoad(Load):
    """A load that a standard works out from the data of the site."""

    standard: StandardName | None = None
    """Left out: that of the design code on a shell, and "ASCE-7-98" for wind and snow on a truss."""

    def arrangements(self, site: Site) -> list[Arrangement]:
        return site.by_standard(self, site)

    def refuse_keys(self, standard: StandardName, *keys: str) -> None:
        """These belong to other standards, and would be ignored."""
        for key in keys:
            if getattr(self, key) != type(self).model_fields[key].default:
                raise KeyFault(key, f'is no key of "{standard}". Remove it, or give the standard that has it.')

    def with_defaults(self, **defaults: object) -> Self:
        """These values in place of those that were left out. They still count as defaults."""
        filled = self.model_copy(update={key: value for key, value in defaults.items() if getattr(self, key) is None})
        filled.model_fields_set.intersection_update(self.model_fields_set)
        return filled
