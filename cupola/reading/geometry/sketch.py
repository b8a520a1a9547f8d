"""Points and lines as a file gives them, before they are a truss."""

from dataclasses import dataclass, field

import numpy as np

from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.truss.model import MAX_MEMBERS
from domemodel.units import LARGEST


@dataclass
class Sketch:
    points: Array
    """(points, 3), in m once they are read."""
    lines: Array
    """(lines, 2): indices of points."""
    labels: list[str]
    """The group of each line; none where each is its own."""
    held: dict[int, str] = field(default_factory=dict)
    """The directions held at a point."""
    notes: list[str] = field(default_factory=list)

    def check_size(self) -> None:
        if len(self.lines) > MAX_MEMBERS or len(self.points) > 3 * MAX_MEMBERS:
            raise InputError(f"it has more than the limit of {MAX_MEMBERS:,} lines. Keep only the truss in it.")
        if not (np.abs(self.points) < LARGEST).all():
            raise InputError("a coordinate is not a finite number. Mend it.")

    def renumber(self, kept: Array, places: Array) -> None:
        """Keep these points. `places` has the new index of each old one."""
        held: dict[int, str] = {}
        for point, axes in self.held.items():
            held[int(places[point])] = "".join(sorted({*axes, *held.get(int(places[point]), "")}))
        self.points, self.lines, self.held = self.points[kept], places[self.lines], held

    def keep_lines(self, kept: Array) -> None:
        self.lines, self.labels = self.lines[kept], [self.labels[line] for line in kept] if self.labels else []
