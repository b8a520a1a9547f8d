"""The zones of reinforcement along the meridian, and the stations at which they are checked."""

from typing import Literal, NamedTuple

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.model import ShellModel

Layout = Literal["middle", "outer", "inner", "both"]
ZONES = 4
ZONE_NAMES = ("top", "upper", "lower", "edge")
WALL_ZONE_NAMES = ("wall top", "wall upper", "wall lower", "wall base")
INTERVALS = (12, 6, 6, 14)
FINE = 4
"""Results and final checks divide each interval of the search's stations into this many."""


def zone_ends(refinement: int) -> Array:
    """The stations at which zones begin and end. Neighbours share one."""
    return np.cumsum([0, *INTERVALS]) * refinement


def stations(model: ShellModel, refinement: int) -> Array:
    """(designs, stations) of a batch, from the top to the edge, closer together where the shell bends.

    The end zones reach three decay lengths, where a disturbance has fallen to 5%. A thickening is the edge zone.
    """
    top, edge = model.meridian.top, model.meridian.edge
    length = edge - top
    reach = np.minimum(3 * model.decay_length(edge), 0.35 * length)
    above = np.minimum(3 * model.decay_length(top + reach / 2), 0.25 * length)
    below = edge - model.taper_start if model.thickening else reach
    middle = (top + above + edge - below) / 2
    middle = np.maximum(middle, edge - below - reach) if model.thickening else middle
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


class Strips(NamedTuple):
    """The stations of a batch's shells, followed by those of their walls."""

    s: Array
    """(designs, stations)."""
    thickness: Array
    per_strip: int
    """How many stations the shell has. A wall has as many."""

    @classmethod
    def of(cls, model: ShellModel, s: Array, wall_s: Array | None) -> "Strips":
        if wall_s is None or not model.wall:
            return cls(s, model.thickness_at(s), s.shape[1])
        thickness = np.hstack([model.thickness_at(s), model.wall.thickness + 0 * wall_s])
        return cls(np.hstack([s, wall_s]), thickness, s.shape[1])

    @property
    def zones(self) -> Array:
        """(zones, 2): the first and the last station of each."""
        ends = zone_ends((self.per_strip - 1) // sum(INTERVALS))
        pairs = np.column_stack([ends[:-1], ends[1:]])
        return np.vstack([pairs + first for first in range(0, self.s.shape[1], self.per_strip)])

    @property
    def zone_of(self) -> Array:
        """Of each station. One that two zones share belongs to the lower."""
        return np.searchsorted(self.zones[:, 0], np.arange(self.s.shape[1]), side="right") - 1

    def take(self, designs: Array) -> "Strips":
        return Strips(self.s[designs], self.thickness[designs], self.per_strip)
