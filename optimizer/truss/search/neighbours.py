"""How the mass moves near the optimum. Stability is left out."""

import numpy as np

from domemodel.results import Neighbour
from optimizer.truss.search.incumbent import Incumbent

_GROUPS = 2


def by_section(incumbent: Incumbent) -> list[Neighbour]:
    """The heaviest groups a little lighter and heavier, each alone."""
    setup, best, offered = incumbent.setup, incumbent.assessment, incumbent.setup.choices.sections
    stride, points = max(1, len(offered) // 40), []
    for group in np.argsort(-best.sections.mass * setup.truss.group_lengths, kind="stable")[:_GROUPS].tolist():
        here = int(np.abs(offered.area - best.sections.area[group]).argmin())
        steps = [place for step in (-2, -1, 1, 2) if 0 <= (place := here + stride * step) < len(offered)]
        for found in (best, *(setup.assess(best.sections.replaced(group, offered, place)) for place in steps)):
            area, mass = 1e6 * found.sections.area[group], found.mass if found.passes else None
            points.append(Neighbour(variable=f"area of group {group + 1}", value=area, unit="mm²", objective=mass))
    return points


def at_rises(incumbents: dict[float, Incumbent]) -> list[Neighbour]:
    return [
        Neighbour(variable="rise", value=rise, unit="m", objective=each.assessment.mass if each.feasible else None)
        for rise, each in sorted(incumbents.items())
    ]
