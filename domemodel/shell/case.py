"""The loads of one case on a shell, as both paths take them, in SI base units."""

import functools
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from domemodel.arrays import Array
from domemodel.loads.arrangement import Arrangement, LoadField
from domemodel.loads.base import Kind
from domemodel.loads.roof import Places, Roof
from domemodel.shell.geometry import Meridian, Size
from domemodel.shell.model import ShellModel


class ShellRoof(Roof):
    def __init__(self, meridian: Meridian, rise_is_free: bool = False) -> None:
        self.meridian, self.rise_is_free = meridian, rise_is_free
        self.span = self.width = 2 * meridian.base_radius
        self.rise, self.eaves_slope = meridian.rise, meridian.edge_angle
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
def _angles() -> tuple[Array, Array]:
    """Gauss points from 0 to π, with weights that add up to 1. Drifts and half loads break at multiples of 22.5°."""
    points, weights = np.polynomial.legendre.leggauss(12)
    return (np.arange(8)[:, None] + (points + 1) / 2).ravel() * np.pi / 8, np.tile(weights / 16, 8)


_KEPT: "WeakKeyDictionary[ShellCase, tuple[object, Array]]" = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class ShellCase:
    """The loads are those of `Arrangement`. Every pattern is symmetric about θ = 0."""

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

    @classmethod
    def of(cls, name: str, kind: Kind, arrangement: Arrangement) -> "ShellCase":
        loads = {key: value for key, value in vars(arrangement).items() if key in cls.__dataclass_fields__}
        return cls(name, kind, **loads)

    @property
    def is_patterned(self) -> bool:
        """Whether the load needs a Fourier series."""
        return bool(self.fields)

    def varying_part(self) -> "ShellCase":
        """The loads that vary over the dome."""
        return ShellCase(self.name, wind_harmonic=self.wind_harmonic, fields=self.fields)

    def harmonics(self, highest: int) -> list[int]:
        """The harmonics that carry load."""
        always = (0, 1) if np.any(self.wind_harmonic) else (0,)
        return [n for n in range(highest + 1) if n in always or any(field.has_harmonic(n) for field in self.fields)]

    def peak_load(self, model: ShellModel) -> Size:
        """The greatest inward load on a m², for a batch. A load on the rim is spread over the shell."""
        meridian = model.meridian
        rim = self.opening_edge * 2 * np.pi * meridian.opening_radius / meridian.area
        even = self.self_weight * model.unit_weight * model.thickness + self.surface + self.projected + self.pressure
        peak = even + rim + np.abs(self.wind_harmonic)
        if not self.fields:
            return peak
        theta = np.linspace(0, np.pi, 3)[:, None, None]
        places = ShellRoof(meridian).places(meridian.edge * np.linspace(0, 1, 17), theta)
        return peak + self._fields_at(places).sum(axis=0).max(axis=(0, 2))[:, None]

    def traction(self, model: ShellModel, s: Array, theta: Array) -> tuple[Array, Array]:
        """Radial and upward load on unit area of the mid-surface."""
        varying = self._fields_at(ShellRoof(model.meridian).places(s, theta))
        return self._traction(model, s, 1.0, np.cos(theta), varying)

    def harmonic_traction(self, model: ShellModel, s: Array, n: int) -> tuple[Array, Array]:
        """The coefficients of cos nθ in `traction`."""
        varying = np.zeros(2)
        if self.fields:
            theta, weights = _angles()
            varying = np.tensordot(self._around(model, s), (2 if n else 1) * weights * np.cos(n * theta), (1, 0))
        return self._traction(model, s, float(n == 0), float(n == 1), varying)

    def _around(self, model: ShellModel, s: Array) -> Array:
        """`_fields_at` at the Gauss points round the dome. A solver asks for each harmonic in turn, so it is kept."""
        key = (np.asarray(s).tobytes(), np.asarray(model.meridian.r(s)).tobytes())
        kept = _KEPT.get(self)
        if kept is None or kept[0] != key:
            places = ShellRoof(model.meridian).places(s, _angles()[0].reshape(-1, *[1] * np.ndim(s)))
            kept = _KEPT[self] = key, self._fields_at(places)
        return kept[1]

    def _fields_at(self, places: Places) -> Array:
        """(2, ...): the inward pressure of the fields, and their downward load on the plan."""
        sums = np.zeros((2, *np.broadcast(places.radius, places.theta).shape))
        for field in self.fields:
            sums[int(field.acts == "projected")] += field.intensity(places)
        return sums

    def _traction(self, model: ShellModel, s: Array, even: float, cos: Size, varying: Array) -> tuple[Array, Array]:
        """`even` multiplies the loads that are the same all round, and `cos` those that vary as cos θ."""
        angle = model.meridian.angle(s)
        inward = self.pressure * even + self.wind_harmonic * np.sin(angle) * cos + varying[0]
        down = (self.self_weight * model.unit_weight * model.thickness_at(s) + self.surface) * even
        down = down + (self.projected * even + varying[1]) * np.cos(angle)
        return -inward * np.sin(angle), -inward * np.cos(angle) - down

    def wall_traction(self, wall: ShellModel, s: Array, n: int) -> tuple[Array, Array]:
        """The coefficients of cos nθ in the radial and upward load on a m² of wall, at s below its top."""
        height = wall.meridian.edge - s
        outward = sum((weight * np.maximum(depth - height, 0) for depth, weight in self.liquids), 0 * s)
        return outward * (n == 0), -self.self_weight * wall.unit_weight * wall.thickness_at(s) * (n == 0)
