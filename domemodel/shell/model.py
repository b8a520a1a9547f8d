"""The shell that both paths analyse, in SI base units."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.geometry import Cylinder, Meridian, Ring, Size

Support = Literal["ring", "fixed", "hinged", "sliding", "membrane", "wall", "columns"]
Base = Literal["fixed", "hinged", "sliding"]
ON_A_RING = ("ring", "wall", "columns")
"""The supports with which the ring takes part in the analysis."""
LONGEST_TAPER = 0.6
"""Over the length of the meridian."""


@dataclass(frozen=True)
class Thickening:
    """A straight taper about the mid-surface, from the shell's own thickness to this one at the edge."""

    thickness: Size
    length: Size
    """Along the meridian."""


@dataclass(frozen=True)
class Wall:
    """A cylinder whose mid-surface starts at the middle of the ring. The overlap counts in both."""

    height: Size
    thickness: Size
    base: Base = "fixed"


@dataclass(frozen=True)
class Columns:
    """Evenly spaced under the ring, with one at θ = 0. See `domemodel.shell.columns`."""

    count: int
    width: float
    """Along the ring."""


@dataclass(frozen=True)
class ShellModel:
    """One design, or a batch of them.

    Every support holds the edge around the hoop. Beyond that:

    ring: the ring stands on a uniform pressure, free to slide radially and to turn. The mean vertical and hoop
        displacements of its underside are zero.
    columns: as a ring, with the pressure gathered on the columns' heads.
    wall: the ring is cast with a wall, whose base is held as `Wall.base` says.
    fixed: no displacement and no rotation. hinged: no displacement of the mid-surface.
    sliding: no vertical displacement. membrane: no displacement along the meridian.
    """

    meridian: Meridian
    thickness: Size
    """Above any thickening."""
    support: Support
    E: float
    poisson: float
    unit_weight: float = 0.0
    ring: Ring | None = None
    thickening: Thickening | None = None
    rim: Ring | None = None
    """A curb round the opening, with its middle where the mid-surface begins."""
    wall: Wall | None = None
    columns: Columns | None = None

    @property
    def acting_ring(self) -> Ring | None:
        """The ring, unless a rigid support leaves it without force."""
        return self.ring if self.support in ON_A_RING else None

    @property
    def taper_start(self) -> Size:
        """s where the thickening begins; the edge if there is none."""
        meridian = self.meridian
        if not self.thickening:
            return meridian.edge
        return meridian.edge - np.minimum(self.thickening.length, LONGEST_TAPER * (meridian.edge - meridian.top))

    @property
    def edge_thickness(self) -> Size:
        return np.maximum(self.thickening.thickness, self.thickness) if self.thickening else self.thickness

    def thickness_at(self, s: Size) -> Size:
        if not self.thickening:
            return self.thickness + 0 * s
        along = np.maximum(s - self.taper_start, 0) / (self.meridian.edge - self.taper_start)
        return self.thickness + (self.edge_thickness - self.thickness) * along

    @property
    def volume(self) -> Size:
        """Of the shell. Simpson's rule is exact on a cone's taper, and within 1e-4 of it on a sphere's."""
        meridian, start, extra = self.meridian, self.taper_start, self.edge_thickness - self.thickness
        mean_radius = (2 * meridian.r((start + meridian.edge) / 2) + meridian.base_radius) / 3
        return meridian.area * self.thickness + np.pi * mean_radius * (meridian.edge - start) * extra

    @property
    def bending_stiffness(self) -> Size:
        """Above any thickening."""
        return self.E * self.thickness**3 / (12 * (1 - self.poisson**2))

    def decay_length(self, s: Size) -> Size:
        """The length in which an edge disturbance near s falls by the factor e, were the shell not thickened."""
        return np.sqrt(self.meridian.hoop_radius(s) * self.thickness) / (3 * (1 - self.poisson**2)) ** 0.25

    @property
    def ring_centre(self) -> tuple[Size, Size]:
        assert self.ring
        return self.ring.centre(self.meridian, self.edge_thickness)

    def wall_model(self) -> "ShellModel | None":
        """The wall as a shell of its own, whose support is its base."""
        if not self.wall:
            return None
        radius, level = self.ring_centre
        cylinder = Cylinder(radius, self.wall.height, level=level)
        return ShellModel(cylinder, self.wall.thickness, self.wall.base, self.E, self.poisson, self.unit_weight)

    def with_ring_stiffness(self, share: float) -> "ShellModel":
        """With the ring at this share of its uncracked hoop stiffness."""
        return replace(self, ring=replace(self.ring, hoop_stiffness=share)) if self.ring else self

    def as_batch(self) -> "ShellModel":
        """The same designs with every dimension as a column of one length."""
        lengths: list[int] = []
        self._with_sizes(lambda size: lengths.append(np.size(size)))
        return self._with_sizes(lambda size: np.reshape(size, (-1, 1)) + np.zeros((max(lengths), 1)))

    def take(self, designs: Array) -> "ShellModel":
        """These rows of a batch."""
        return self._with_sizes(lambda size: size[designs])

    def _with_sizes(self, change: Callable[[Size], Size]) -> "ShellModel":
        def ring_of(ring: Ring) -> Ring:
            return replace(ring, width=change(ring.width), depth=change(ring.depth), prestress=change(ring.prestress))

        taper, wall = self.thickening, self.wall
        return replace(
            self,
            meridian=replace(self.meridian, rise=change(self.meridian.rise)),
            thickness=change(self.thickness),
            ring=ring_of(self.ring) if self.ring else None,
            thickening=Thickening(change(taper.thickness), change(taper.length)) if taper else None,
            rim=ring_of(self.rim) if self.rim else None,
            wall=Wall(change(wall.height), change(wall.thickness), wall.base) if wall else None,
        )
