"""The geodesic dome: the top rows of a geodesic sphere."""

import math
from dataclasses import replace

import numpy as np

from domemodel.arrays import Array
from domemodel.fields import KeyFault, bounds
from domemodel.truss.layout import Layout
from domemodel.truss.patterns import spheres
from domemodel.truss.patterns.net import Net, Pattern, from_triangles
from domemodel.truss.surface import Surface


def _frequency(layout: Layout) -> int:
    return layout.frequency or (3 if layout.geodesic_class == 1 else 4)


def _rows_of_sphere(layout: Layout) -> int:
    return _frequency(layout) * (6 if layout.geodesic_class == 1 else 5) // 2


def _takes_kruschke(layout: Layout, last: int) -> bool:
    """His division levels the rows near the equator. The equator itself is level as it is."""
    frequency = _frequency(layout)
    is_wanted = layout.level_base is True and layout.geodesic_class == 1 and layout.rise is None
    return is_wanted and frequency <= 5 and frequency < last < 2 * frequency and 2 * last != 3 * frequency


def _level(polar: Array, azimuths: Array, base: Array, row_angle: float) -> Array:
    """Bring the base joints down to the lowest of them. If that is far, the rows above follow in proportion."""
    lowest = polar[base].max()
    if lowest - polar[base].min() < row_angle / 2:
        return np.where(base, lowest, polar)
    return polar * lowest / np.interp(azimuths, azimuths[base], polar[base], period=2 * np.pi)


def geodesic(layout: Layout, surface: Surface) -> Net:
    """Without a rise the joints stay on their own sphere. With one, the polar angles are scaled to reach it."""
    frequency, row_count = _frequency(layout), _rows_of_sphere(layout)
    halfway = layout.rings or math.ceil(row_count / 2)
    divide = spheres.class_one if layout.geodesic_class == 1 else spheres.class_two
    polar, azimuths, rows, triangles = (spheres.kruschke if _takes_kruschke(layout, halfway) else divide)(frequency)
    edges = np.array([polar[rows == row].max() for row in range(row_count)])
    nearest = halfway if layout.rise is None else int(np.abs(edges - surface.edge_angle).argmin())
    last = layout.rings or max(nearest, 1)
    used, triangles = np.unique(triangles[(rows[triangles] <= last).all(axis=1)], return_inverse=True)
    polar, azimuths, rows = polar[used], azimuths[used], rows[used]
    if layout.level_base:
        polar = _level(polar, azimuths, rows == last, edges[last] / last)
    if layout.rise is None:
        surface = replace(surface, rise=surface.stretch * surface.span / 2 * math.tan(edges[last] / 2))
    return from_triangles(surface, polar / edges[last], azimuths, last - rows, triangles.reshape(-1, 3), 5)


def _joint_count(layout: Layout) -> float:
    ratio = (2 * bounds(layout.rise)[1] / layout.span) ** 2 if layout.rise else 1.0
    part_of_sphere = layout.rings / _rows_of_sphere(layout) if layout.rings else ratio / (1 + ratio)
    return (10 if layout.geodesic_class == 1 else 7.5) * _frequency(layout) ** 2 * part_of_sphere


def _check(layout: Layout) -> None:
    frequency, most_rings, (low, high) = (
        _frequency(layout),
        2 * _rows_of_sphere(layout) // 3,
        bounds(layout.rise or 0.0),
    )
    if layout.geodesic_class == 2 and frequency % 2:
        raise KeyFault("frequency", f"is {frequency}, but class II has only even ones. Give {frequency + 1}.")
    if layout.rings and layout.rings > most_rings:
        raise KeyFault("rings", f"is {layout.rings}. At frequency {frequency} a dome has at most {most_rings}.")
    if layout.rings is None and low != high:
        raise KeyFault("rings", "is missing. Give it, so that the members stay the same as the rise varies.")


GEODESIC = Pattern(geodesic, _joint_count, ("frequency", "geodesic_class", "level_base"), _check, needs_rise=False)
