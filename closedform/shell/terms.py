"""The terms of the series along a meridian, and Sanders's strains of a displacement."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import legendre

from domemodel.arrays import Array
from domemodel.shell.model import ShellModel

Displacement = Sequence[Any]
"""A component's value and its first two derivatives along the meridian."""
NONE: Displacement = (0.0, 0.0, 0.0)


class Segment(NamedTuple):
    """A stretch of the meridian over which the thickness is smooth. It has terms of its own."""

    start: Array
    end: Array
    terms: int


@functools.cache
def _derivatives(terms: int) -> Array:
    """(3, terms, terms): the Legendre coefficients of each term and of its first two derivatives.

    The terms are twice-integrated Legendre polynomials, which keeps the bending stiffness well conditioned.
    """
    shapes = np.eye(terms)
    shapes[:, 2:] = legendre.legint(np.eye(terms - 2), 2, lbnd=-1)
    return np.array([np.pad(legendre.legder(shapes, order), ((0, order), (0, 0))) for order in range(3)])


@functools.cache
def _gauss(points: int) -> tuple[Array, Array]:
    return legendre.leggauss(points)


def segments_of(model: ShellModel, per_decay_length: float = 0.0) -> list[Segment]:
    """With terms for the edge waves and the steep gradients round a small opening, or so many for buckles."""
    meridian, start = model.meridian, model.taper_start
    decay, length = model.decay_length(meridian.edge), start - meridian.top
    waves = np.max(length / decay)
    count = max(14 + 3.5 * np.sqrt(waves), 10 + per_decay_length * waves) + (0 if np.all(meridian.curvature) else 6)
    if meridian.opening_radius:
        count += 2.5 * np.sqrt(np.max(length / meridian.top))
    segments = [Segment(meridian.top, start, int(min(count, 90)))]
    if model.thickening:
        segments.append(Segment(start, meridian.edge, int(min(10 + np.max((meridian.edge - start) / decay), 30))))
    return segments


def quadrature(segments: Sequence[Segment]) -> tuple[Array, Array]:
    """Points along the meridian, and the length that each stands for."""
    rules = [(start, (end - start) / 2, *_gauss(terms + 4)) for start, end, terms in segments]
    points = np.hstack([start + half * (nodes + 1) for start, half, nodes, _ in rules])
    return points, np.hstack([half * weights for _, half, _, weights in rules])


@dataclass(frozen=True)
class Points:
    """Geometry and terms at points on the meridian. Each array broadcasts to (shells, points, terms)."""

    r: Array
    sin: Array
    cos: Array
    curvature: Array
    curvature_slope: Array
    thickness: Array
    terms: Displacement

    @classmethod
    def at(cls, model: ShellModel, segments: Sequence[Segment], s: Array, owner: Array | None = None) -> "Points":
        """`owner` gives each point's segment. Left out, a point between two belongs to the lower one."""
        meridian, blocks = model.meridian, []
        owner = (s >= segments[-1].start - 1e-12) * (len(segments) - 1) if owner is None else owner
        for place, (start, end, count) in enumerate(segments):
            half, inside = (end - start) / 2, owner == place
            values = legendre.legvander(((s - start) / half - 1) * inside, count - 1) * inside[..., None]
            blocks.append(
                [values @ matrix / half[..., None] ** order for order, matrix in enumerate(_derivatives(count))]
            )
        terms = [np.concatenate(orders, axis=-1) for orders in zip(*blocks, strict=True)]
        angle, step = meridian.angle(s), 1e-4 * meridian.edge
        slope = (meridian.curvature_at(s + step) - meridian.curvature_at(s - step)) / (2 * step)
        geometry = meridian.r(s), np.sin(angle), np.cos(angle), meridian.curvature_at(s), slope, model.thickness_at(s)
        r, sin, cos, curvature, slope, thickness = (values[..., None] for values in geometry)
        return cls(r, sin, cos, curvature, slope, thickness, terms)

    def motions(self, along: Displacement, around: Displacement, normal: Displacement) -> list[Any]:
        """u_r, u_theta, u_z and the rotation."""
        u, w = along[0], normal[0]
        return [u * self.cos + w * self.sin, around[0], w * self.cos - u * self.sin, normal[1] - self.curvature * u]

    def strains(self, n: int, along: Displacement, around: Displacement, normal: Displacement) -> list[Any]:
        """The stretch and the change of curvature, each along and around; then, unless n is 0, shear and twist."""
        (u, u1, _), (v, v1, _), (w, w1, w2) = along, around, normal
        k, wave, spread, k2 = self.curvature, n / self.r, self.cos / self.r, self.sin / self.r
        strains = [u1 + k * w, spread * u + k2 * w, w2 - k * u1 - self.curvature_slope * u, spread * (w1 - k * u)]
        if not n:
            return strains
        strains[1], strains[3], skew = strains[1] + wave * v, strains[3] - wave * (k2 * v + wave * w), (k2 - k) / 2
        twist = wave * (k - skew) * u + (k2 + skew) * (spread * v - v1) + 2 * wave * (spread * w - w1)
        return [*strains, v1 - spread * v - wave * u, twist]

    def of_each_term(self, n: int, quantities: Any) -> Array:
        """(shells, quantities, points, unknowns) of a function of the three components.

        The unknowns are the terms along, around and normal to the meridian. Harmonic 0 has none around.
        """
        alone = [(self.terms, NONE, NONE), (NONE, self.terms, NONE), (NONE, NONE, self.terms)]
        columns = [quantities(*components) for components in (alone if n else alone[::2])]
        shells, points, count = self.terms[0].shape
        result = np.empty((shells, len(columns[0]), points, len(columns), count))
        for component, rows in enumerate(columns):
            for row, values in enumerate(rows):
                result[:, row, :, component] = values
        return result.reshape(*result.shape[:3], -1)

    def displacements(self, n: int, amounts: Array) -> list[Displacement]:
        """The three components, each (shells, points, solutions), from amounts (shells, unknowns, solutions)."""
        parts = [[terms @ part for terms in self.terms] for part in np.split(amounts, 3 if n else 2, axis=1)]
        return [parts[0], parts[1] if n else NONE, parts[-1]]
