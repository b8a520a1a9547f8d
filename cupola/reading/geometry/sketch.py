"""Points, lines and faces as a file gives them, before they are a truss."""

from dataclasses import dataclass, field

import numpy as np

from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.truss.model import MAX_MEMBERS
from domemodel.units import LARGEST

MAX_FACES = 2 * MAX_MEMBERS // 3
"""More faces than this have more edges than the limit of members."""


@dataclass
class Face:
    corners: list[int]
    label: str = ""
    hidden_edges: tuple[int, ...] = ()
    """Edge k runs from corner k to the next. A hidden one only cuts a larger panel into triangles."""


@dataclass
class Sketch:
    points: Array
    """(points, 3), in the file's unit until they are scaled."""
    lines: Array
    """(lines, 2): indices of points."""
    labels: list[str]
    """The group of each line; none where each is its own."""
    faces: list[Face] = field(default_factory=list)
    held: dict[int, str] = field(default_factory=dict)
    """The directions held at a point."""
    unit: tuple[str, float] | None = None
    """The name and the size in m of the unit that the file says it is in."""
    passed_over: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """Each change that tidying makes."""
    warnings: list[str] = field(default_factory=list)

    def check(self) -> None:
        if len(self.lines) > MAX_MEMBERS or len(self.faces) > MAX_FACES or len(self.points) > 4 * MAX_MEMBERS:
            raise too_many_lines()
        if not (np.abs(self.points) < LARGEST).all():
            raise InputError("a coordinate is not a finite number. Mend it.")
        if len(used := self.used_points) and not 0 <= used[0] <= used[-1] < len(self.points):
            raise InputError("a line or a face names a point that does not exist. Write the file again.")

    @property
    def used_points(self) -> Array:
        corners = [corner for face in self.faces for corner in face.corners]
        return np.union1d(self.lines, np.array(corners, dtype=int))

    def renumber(self, kept: Array, places: Array) -> None:
        """Keep these points. `places` has the new index of each old one."""
        held: dict[int, str] = {}
        for point, axes in self.held.items():
            held[int(places[point])] = both_held(axes, held.get(int(places[point]), ""))
        self.points, self.lines, self.held = self.points[kept], places[self.lines], held
        for face in self.faces:
            face.corners = places[face.corners].tolist()

    def keep_lines(self, kept: Array) -> None:
        self.lines, self.labels = self.lines[kept], [self.labels[line] for line in kept] if self.labels else []


def line_array(pairs: object) -> Array:
    return np.array(pairs, dtype=int).reshape(-1, 2)


def both_held(first: str, second: str) -> str:
    return "clamped" if "clamped" in (first, second) else "".join(sorted({*first, *second}))


def too_many_lines() -> InputError:
    return InputError(f"it has more than the limit of {MAX_MEMBERS:,} lines. Keep only the truss in it.")
