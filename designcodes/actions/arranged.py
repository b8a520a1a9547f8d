"""A problem's loads, summed by case for a given roof. Shells and trusses start from these."""

from collections.abc import Callable, Sequence
from typing import Any

from designcodes.actions import asce7_98, en1991
from domemodel.errors import InputError
from domemodel.fields import KeyFault
from domemodel.loads.arrangement import Arrangement
from domemodel.loads.base import Load, Site
from domemodel.loads.roof import Roof
from domemodel.loads.snow import Snow
from domemodel.loads.wind import SiteWind, Wind

CLAUSES: dict[type[Load], Callable[[Any, Roof], list[Arrangement]]] = {
    Wind: asce7_98.wind,
    Snow: asce7_98.snow,
    SiteWind: en1991.site_wind,
}
"""For each load that is given by its site data, the standard's clauses that work it out."""


def arranged(loads: Sequence[Load], roof: Roof, thermal_expansion: float) -> dict[str, list[Arrangement]]:
    """The alternative arrangements of each case, in the file's order."""
    site = Site(roof, thermal_expansion, lambda load, roof: CLAUSES[type(load)](load, roof))
    cases = {load.case: [Arrangement()] for load in loads}
    for number, load in enumerate(loads, 1):
        try:
            own = load.arrangements(site)
        except KeyFault as fault:
            raise InputError(f"loads[{number}].{fault.key} {fault}") from None
        except InputError as error:
            raise InputError(f"loads: {error}") from None
        cases[load.case] = [so_far + added for so_far in cases[load.case] for added in own]
    return cases
