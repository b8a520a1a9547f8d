"""The loads of one case on a shell, as both paths take them, in SI base units."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from domemodel.arrays import Array
from domemodel.loads.arrangement import Arrangement, LoadField, PointForce
from domemodel.loads.base import Kind
from domemodel.loads.roof import Places, Roof
from domemodel.loads.spectrum import GroundMotion
from domemodel.shell.geometry import Meridian, Size
from domemodel.shell.model import ShellModel
from domemodel.shell.point_loads import heap


class ShellRoof(Roof):
    def __init__(self, meridian: Meridian, rise_is_free: bool = False) -> None:
        self.meridian, self.rise_is_free = meridian, rise_is_free
        self.span = self.width = 2 * meridian.base_radius
        self.rise, self.eaves_slope = meridian.rise, meridian.edge_angle
        self.opening_radius, self.step_width = meridian.opening_radius, self.span / 20
        self.is_sphere = bool(np.all(meridian.curvature))

    def height_at(self, radius: Size) -> Size:
        return self.meridian.z(self.meridian.arc_at(radius))

    def arc_share(self, radius: Size) -> Size:
        return self.meridian.arc_at(radius) / self.meridian.edge

    def radius_at_slope(self, slope: float) -> Size:
        meridian = self.meridian
        beyond_apex = (slope - meridian.angle(0.0)) / np.maximum(meridian.curvature, 1e-300)
        return meridian.r(np.clip(beyond_apex, 0, meridian.edge))

    def places(self, s: Array, theta: Array) -> Places:
        return Places(self, self.meridian.r(s), theta, self.meridian.angle(s))


@functools.cache
def _angles(is_symmetric: bool) -> tuple[Array, Array]:
    """Gauss points round the dome or half of it, with weights that add up to 1. Drifts break at multiples of 22.5°."""
    (points, weights), panels = np.polynomial.legendre.leggauss(12), 8 if is_symmetric else 16
    return (np.arange(panels)[:, None] + (points + 1) / 2).ravel() * np.pi / 8, np.tile(weights / 2 / panels, panels)


POINT_HARMONICS = 16
"""What the heap of a point load needs, however few are asked for."""
_KEPT: "WeakKeyDictionary[ShellCase, tuple[object, Array]]" = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class ShellCase:
    """The loads are those of `Arrangement`.

    Harmonic n is the term in cos nθ, and harmonic −n that in sin nθ, which only an unsymmetric load has.
    """

    name: str
    kind: Kind = "dead"
    self_weight: float = 0.0
    """The factor on the weight of shell and ring. `traction` includes the shell's part."""
    surface: float = 0.0
    projected: Size = 0.0
    pressure: Size = 0.0
    opening_edge: Size = 0.0
    wind_harmonic: Size = 0.0
    fields: tuple[LoadField, ...] = ()
    strain: float = 0.0
    prestress: float = 0.0
    """The factor on the ring's prestress."""
    liquids: tuple[tuple[float, float], ...] = ()
    """The depth and the unit weight of each liquid that presses on the wall."""
    gradient: float = 0.0
    points: tuple[PointForce, ...] = ()
    wall_pressures: tuple[Size, ...] = ()
    sway: "ShellCase | None" = None
    """Weights that push towards θ = 0 and not down, as an earthquake's inertia does."""
    earthquake: GroundMotion | None = None
    """With it, the modes' response replaces that to `sway`, which then serves only an analysis of collapse."""
    moving: "ShellCase | None" = None
    """The weights whose mass the earthquake shakes."""

    @classmethod
    def of(cls, name: str, kind: Kind, arrangement: Arrangement) -> "ShellCase":
        loads = {key: value for key, value in vars(arrangement).items() if key in cls.__dataclass_fields__}
        return cls(name, kind, **loads)

    @property
    def is_patterned(self) -> bool:
        """Whether the load needs a Fourier series."""
        return bool(self.fields or self.points)

    @property
    def is_symmetric(self) -> bool:
        return all(field.is_symmetric for field in self.fields)

    def varying_part(self) -> "ShellCase":
        """The loads that vary over the dome, with those on the wall that vary around it."""
        varying = ("wind_harmonic", "fields", "points", "wall_pressures", "sway")
        return ShellCase(self.name, **{key: getattr(self, key) for key in varying})

    def harmonics(self, highest: int) -> list[int]:
        """The harmonics that carry load."""
        loaded = {n for n in range(highest + 1) if any(field.has_harmonic(n) for field in self.fields)}
        loaded |= {0, int(bool(self.sway) or np.any(self.wind_harmonic)), *range(len(self.wall_pressures))}
        loaded |= set(range(POINT_HARMONICS + 1) if any(point.radius for point in self.points) else ())
        return sorted(loaded) + ([] if self.is_symmetric else [-n for n in range(1, highest + 1)])

    def weight_at(self, model: ShellModel, s: Array) -> Array:
        """The even downward load on a m² of the mid-surface."""
        own = self.self_weight * model.unit_weight * model.thickness_at(s)
        return own + self.surface + self.projected * np.cos(model.meridian.angle(s))

    def peak_load(self, model: ShellModel) -> Size:
        """The greatest inward load on a m², for a batch. A load on the rim is spread over the shell."""
        meridian = model.meridian
        rim = self.opening_edge * 2 * np.pi * meridian.opening_radius / meridian.area
        even = self.self_weight * model.unit_weight * model.thickness + self.surface + self.projected + self.pressure
        peak = even + rim + np.abs(self.wind_harmonic)
        if not self.is_patterned:
            return peak
        theta = np.linspace(0, np.pi, 3) if self.is_symmetric else np.linspace(0, 2 * np.pi, 25)
        varying = self._varying(model, meridian.edge * np.linspace(0, 1, 17), theta[:, None, None])
        return peak + varying.sum(axis=0).max(axis=(0, 2))[:, None]

    def traction(self, model: ShellModel, s: Array, theta: Array) -> tuple[Array, Array]:
        """Radial and upward load on unit area of the mid-surface."""
        return self._traction(model, s, 1.0, np.cos(theta), self._varying(model, s, theta))

    def harmonic_traction(self, model: ShellModel, s: Array, n: int) -> tuple[Array, Array]:
        """The coefficients of harmonic n in `traction`."""
        varying = np.zeros(3)
        if self.is_patterned and not (n < 0 and self.is_symmetric):
            theta, weights = _angles(self.is_symmetric)
            wave = np.sin(-n * theta) if n < 0 else np.cos(n * theta)
            varying = np.tensordot((2 if n else 1) * weights * wave, self._around(model, s), (0, 1))
        return self._traction(model, s, float(n == 0), float(n == 1), varying)

    def hoop_traction(self, model: ShellModel, s: Array, n: int, on_wall: bool = False) -> Array:
        """The coefficient of sin nθ in the load around the hoop, on a m² of the dome or of the wall."""
        if not self.sway or n != 1:
            return 0 * s
        return -(ShellCase("", self_weight=self.sway.self_weight) if on_wall else self.sway).weight_at(model, s)

    def _around(self, model: ShellModel, s: Array) -> Array:
        """`_varying` at the Gauss points round the dome. A solver asks for each harmonic in turn, so it is kept."""
        key = (np.asarray(s).tobytes(), np.asarray(model.meridian.r(s)).tobytes())
        kept = _KEPT.get(self)
        if kept is None or kept[0] != key:
            theta = _angles(self.is_symmetric)[0].reshape(-1, *[1] * np.ndim(s))
            kept = _KEPT[self] = key, self._varying(model, s, theta)
        return kept[1]

    def _varying(self, model: ShellModel, s: Array, theta: Array) -> Array:
        """(3, ...): the inward pressure of the fields, their downward load on the plan, and that on the surface."""
        places = ShellRoof(model.meridian).places(s, theta)
        sums = np.zeros((3, *np.broadcast(places.radius, places.theta).shape))
        for field in self.fields:
            sums[int(field.acts == "projected")] += field.intensity(places)
        for point in self.points:
            sums[2] += heap(model.meridian, point, s, theta)
        return sums

    def _traction(self, model: ShellModel, s: Array, even: float, cos: Size, varying: Array) -> tuple[Array, Array]:
        """`even` multiplies the loads that are the same all round, and `cos` those that vary as cos θ."""
        angle, sideways = model.meridian.angle(s), self.sway.weight_at(model, s) * cos if self.sway else 0.0
        inward = self.pressure * even + self.wind_harmonic * np.sin(angle) * cos + varying[0]
        down = self.weight_at(model, s) * even + varying[1] * np.cos(angle) + varying[2]
        return sideways - inward * np.sin(angle), -inward * np.cos(angle) - down

    def wall_traction(self, wall: ShellModel, s: Array, n: int) -> tuple[Array, Array]:
        """The coefficients of harmonic n in the radial and upward load on a m² of wall, at s below its top."""
        height = wall.meridian.edge - s
        even = sum((weight * np.maximum(depth - height, 0) for depth, weight in self.liquids), 0 * s) - self.pressure
        wind = self.wall_pressures[n] if 0 <= n < len(self.wall_pressures) else 0.0
        outward = even * (n == 0) - wind - self.hoop_traction(wall, s, n, on_wall=True)
        return outward, -self.self_weight * wall.unit_weight * wall.thickness_at(s) * (n == 0)


def harmonics_of(cases: Sequence[ShellCase], highest: int) -> tuple[int, ...]:
    """All that carry load, in `harmonic_order`."""
    return tuple(sorted(set().union(*(case.harmonics(highest) for case in cases)), key=harmonic_order))


def harmonic_order(n: int) -> tuple[bool, int]:
    """The terms in cos nθ come first."""
    return n < 0, abs(n)
