"""The zones of reinforcement along the meridian, and the stations at which they are checked."""

from typing import Literal

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.model import ShellModel

Layout = Literal["middle", "outer", "inner", "both"]
ZONES = 4
ZONE_NAMES = ("top", "upper", "lower", "edge")
INTERVALS = (12, 6, 6, 14)
FINE = 4
"""Results and final checks divide each interval of the search's stations into this many."""


def zone_ends(refinement: int) -> Array:
    """The stations at which zones begin and end. Neighbours share one."""
    return np.cumsum([0, *INTERVALS]) * refinement


def stations(model: ShellModel, refinement: int) -> Array:
    """(designs, stations) of a batch, from the top to the edge, closer together where the shell bends.

    The end zones reach three decay lengths, where a disturbance has fallen to 5%.
    """
    top, edge = model.meridian.top, model.meridian.edge
    length = edge - top
    below = np.minimum(3 * model.decay_length(edge), 0.35 * length)
    above = np.minimum(3 * model.decay_length(top + below / 2), 0.25 * length)
    middle = (top + above + edge - below) / 2
    first, second, third, fourth = (np.linspace(0, 1, count * refinement + 1)[1:] for count in INTERVALS)
    return np.hstack(
        [
            top,
            top + above * first * (1 + first) / 2,
            top + above + (middle - top - above) * second,
            middle + (edge - below - middle) * third,
            edge - below * (1 - fourth) * (2 - fourth) / 2,
        ]
    )
