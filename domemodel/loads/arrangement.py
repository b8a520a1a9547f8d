"""One way in which a load lies on a dome. A shell takes its harmonics; a lattice shares it among its joints."""

import itertools
from abc import ABC, abstractmethod
from dataclasses import dataclass, fields, replace
from typing import ClassVar, Literal, NamedTuple

import numpy as np

from domemodel.arrays import Array
from domemodel.loads.roof import Places, Scalar
from domemodel.loads.spectrum import GroundMotion


class LoadField(ABC):
    """A load in Pa that varies over the roof. Subclasses are frozen dataclasses, so that they travel to workers."""

    acts: ClassVar[Literal["pressure", "projected"]]
    """Inward at right angles to the surface, or downward on each m² of plan."""

    @abstractmethod
    def intensity(self, places: Places) -> Array: ...

    @property
    def is_symmetric(self) -> bool:
        """About θ = 0."""
        return True

    def has_harmonic(self, n: int) -> bool:
        """False if the load is known to hold no term in cos nθ, which spares a shell that solution."""
        return True


def on_side(distance: Array, width: float = 0.0) -> Array:
    """1 where the distance is positive, 0 where it is negative, and a half on the line, whatever the rounding.

    With a width it rises smoothly, nearly all within that width.
    """
    return (1 + (np.tanh(2 * distance / width) if width else np.sign(np.round(distance, 9)))) / 2


class PointForce(NamedTuple):
    """Downward, on a round patch on the meridian θ = 0."""

    force: float
    radius: float
    width: float


class Step(NamedTuple):
    """One line of the working from the site data to a load. The value is in its unit, not in SI."""

    symbol: str
    origin: str
    value: Scalar
    unit: str = ""


@dataclass(frozen=True)
class Arrangement:
    """In SI base units. Wind and snow make several arrangements, which are alternatives; other loads make one."""

    label: str = ""
    """Tells it from the load's other arrangements. It follows the name of the case, with a direction at "{}"."""
    description: str = ""
    faces: Literal["nowhere", "upwind", "downwind"] = "nowhere"
    """Of a load that may come from any side: where its θ = 0 lies."""
    self_weight: float = 0.0
    """The factor on the structure's own weight."""
    surface: float = 0.0
    projected: Scalar = 0.0
    pressure: Scalar = 0.0
    wind_harmonic: Scalar = 0.0
    """p of the inward pressure p·sin φ·cos θ, for which a shell has a closed form."""
    fields: tuple[LoadField, ...] = ()
    opening_edge: Scalar = 0.0
    """Downward, for each metre of the rim."""
    strain: float = 0.0
    """The free expansion of the shell or the members. Ring and supports do not share it."""
    gradient: float = 0.0
    """The free expansion of a shell's outer face, less that of its inner one."""
    points: tuple[PointForce, ...] = ()
    wall_pressures: tuple[Scalar, ...] = ()
    """The terms in cos nθ of the inward pressure on a wall under the dome."""
    prestress: float = 0.0
    """The factor on the prestress of a shell's ring."""
    liquids: tuple[tuple[float, float], ...] = ()
    """The depth and the unit weight of each liquid behind a shell's wall."""
    joint_forces: tuple[tuple[int, float, float, float], ...] = ()
    """Each as the joint's number and the force along the axes."""
    forces_at_every_joint: tuple[tuple[float, float, float], ...] = ()
    earthquake: GroundMotion | None = None
    downward_acceleration: float = 0.0
    """In g: what an earthquake adds statically to the weight."""
    working: tuple[Step, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def turns(self) -> bool:
        return self.faces != "nowhere"

    @property
    def is_on_roof(self) -> bool:
        return bool(self.fields) or any(map(np.any, (self.surface, self.projected, self.pressure, self.wind_harmonic)))

    @property
    def is_weight(self) -> bool:
        """Whether all of it acts straight down, and stays where it is."""
        forces = [*(force[1:] for force in self.joint_forces), *self.forces_at_every_joint]
        pulls_down = all(x == y == 0 and z <= 0 for x, y, z in forces) and all(p.force >= 0 for p in self.points)
        is_more = self.turns or self.fields or self.strain or self.gradient or np.any(self.pressure)
        return pulls_down and not is_more and min(self.surface, self.projected, self.opening_edge) >= 0

    def __add__(self, other: "Arrangement") -> "Arrangement":
        """Both at once."""
        words = ("description", "faces", "earthquake")
        sums = {f.name: getattr(self, f.name) + getattr(other, f.name) for f in fields(self) if f.name not in words}
        description = "; ".join(filter(None, (self.description, other.description)))
        walls = itertools.zip_longest(self.wall_pressures, other.wall_pressures, fillvalue=0.0)
        sums["wall_pressures"] = tuple(map(sum, walls))
        if self.turns and other.turns:
            sums["label"] = self.label + other.label.format("")
        sums["earthquake"] = self.earthquake or other.earthquake
        return replace(other if self.faces == "nowhere" else self, description=description, **sums)


def in_kpa(*pressures: Scalar) -> str:
    """For a description. Of a batch, the first dome's."""
    return ", ".join(f"{np.ravel(pressure)[0] / 1e3:.3f}" for pressure in pressures) + " kPa"
