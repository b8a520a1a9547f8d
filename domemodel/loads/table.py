"""Every type of load that a problem file may list."""

import functools
import operator
from typing import TYPE_CHECKING, Annotated, Any, get_args

from pydantic import AfterValidator, BeforeValidator, Field

from domemodel.fields import match_type
from domemodel.loads.area import AreaLoad
from domemodel.loads.base import Family, Load
from domemodel.loads.earthquake import Earthquake
from domemodel.loads.gradient import TemperatureGradient
from domemodel.loads.joint import JointLoad
from domemodel.loads.liquid import Liquid
from domemodel.loads.one_sided import OneSided
from domemodel.loads.opening_edge import OpeningEdge
from domemodel.loads.point import PointLoad
from domemodel.loads.pressure_map import PressureMap
from domemodel.loads.self_weight import SelfWeight
from domemodel.loads.shrinkage import Shrinkage
from domemodel.loads.snow import Snow
from domemodel.loads.temperature import Temperature
from domemodel.loads.wind import SiteWind, Wind
from domemodel.loads.wind_pressures import HarmonicWind, ZonedWind

LOADS: tuple[type[Load], ...] = (
    SelfWeight,
    JointLoad,
    AreaLoad,
    OneSided,
    HarmonicWind,
    OpeningEdge,
    ZonedWind,
    SiteWind,
    PointLoad,
    Temperature,
    TemperatureGradient,
    Shrinkage,
    Liquid,
    Wind,
    Snow,
    PressureMap,
    Earthquake,
)


def _any_load_of(family: Family) -> Any:
    """The annotation with which pydantic reads one of the family's loads, told apart by its `type`."""
    loads = [load for load in LOADS if family in load.families]
    names = [name for load in loads for name in get_args(load.model_fields["type"].annotation)]
    union: Any = functools.reduce(operator.or_, loads)
    return Annotated[union, Field(discriminator="type"), BeforeValidator(match_type(names))]


if TYPE_CHECKING:
    ShellLoad = Load
    TrussLoad = Load
else:
    ShellLoad = _any_load_of("shell")
    TrussLoad = Annotated[_any_load_of("truss"), AfterValidator(lambda load: load.on_truss())]
