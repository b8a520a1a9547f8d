"""Patterns whose joints stand on level rings: Schwedler, ribbed, lamella and Kiewitt."""

import math
from collections.abc import Iterator

import numpy as np

from domemodel.arrays import Array
from domemodel.fields import KeyFault
from domemodel.truss.layout import Layout
from domemodel.truss.patterns.net import Net, Pattern, from_triangles
from domemodel.truss.surface import Surface

Band = tuple[list[tuple[str, Array, Array]], list[tuple[Array, ...]]]
"""What lies between two rings: members as (role, lower ends, upper ends), and panels by their corners."""


def _equal_or_halving_rings(layout: Layout) -> tuple[int, ...]:
    """The joints of each ring, from the base up."""
    return layout.ring_joints or (layout.sectors or 12,) * layout.ring_count


def _kiewitt_rings(layout: Layout) -> tuple[int, ...]:
    """The joints of each ring, from the base up. The top ring has one for each main rib."""
    return tuple((layout.sectors or 6) * ring for ring in range(layout.ring_count, 0, -1))


def ring_stations(layout: Layout, surface: Surface) -> Array:
    """From the base up."""
    if layout.ring_radii:
        return np.append(1.0, surface.station_at_radius(np.array(layout.ring_radii[1:])))
    count, opening = layout.ring_count, layout.opening_radius
    top = float(surface.station_at_radius(np.array(opening)))
    shares = np.linspace(0, 1, count, endpoint=opening > 0)
    if layout.spacing == "height":
        return surface.station_at_height(shares * surface.profile(np.array(top))[1])
    return 1 - shares * (1 - top)


def _joints(
    layout: Layout, surface: Surface, joints_by_ring: tuple[int, ...]
) -> tuple[Array, Array, Array, list[Array]]:
    """Stations, azimuths and rings of the joints, and the joints of each ring, the crown being the last."""
    counts, levels = list(joints_by_ring), ring_stations(layout, surface)
    if not layout.opening_radius:
        counts, levels = [*counts, 1], np.append(levels, 0.0)
    rings = np.repeat(np.arange(len(counts)), counts)
    azimuths = np.concatenate([2 * np.pi * np.arange(count) / count for count in counts])
    return levels[rings], azimuths, rings, np.split(np.arange(len(rings)), np.cumsum(counts)[:-1])


def _next(ring: Array) -> Array:
    return np.roll(ring, -1)


def _band(lower: Array, upper: Array, bracing: str) -> Band:
    if len(upper) == 1:
        crown = np.repeat(upper, len(lower))
        return [("ribs", lower, crown)], [(lower, _next(lower), crown)]
    if len(upper) < len(lower):
        even, odd = lower[::2], lower[1::2]
        members = [("ribs", even, upper), ("diagonals", odd, upper), ("counter-diagonals", odd, _next(upper))]
        return members, [(even, odd, upper), (odd, _next(upper), upper), (odd, _next(even), _next(upper))]
    ribs, diagonals = ("ribs", lower, upper), ("diagonals", _next(lower), upper)
    triangles: list[tuple[Array, ...]] = [(lower, _next(lower), upper), (_next(lower), _next(upper), upper)]
    quadrilateral: list[tuple[Array, ...]] = [(lower, _next(lower), _next(upper), upper)]
    return {
        "single": ([ribs, diagonals], triangles),
        "crossed": ([ribs, diagonals, ("diagonals", lower, _next(upper))], quadrilateral),
        "none": ([ribs], quadrilateral),
        "lamella": ([("diagonals", lower, upper), diagonals], triangles),
    }[bracing]


def _bands(by_ring: list[Array], bracing: str) -> Iterator[tuple[int, Band]]:
    for level, ring in enumerate(by_ring):
        if len(ring) > 1:
            yield level, ([("hoops", ring, _next(ring))], [])
        if level + 1 < len(by_ring):
            yield level, _band(ring, by_ring[level + 1], bracing)


def _ringed(layout: Layout, surface: Surface, bracing: str) -> Net:
    counts = _equal_or_halving_rings(layout)
    stations, azimuths, rings, by_ring = _joints(layout, surface, counts)
    if bracing == "lamella":
        azimuths = azimuths + rings * np.pi / len(by_ring[0])
    members, roles, panels = [], [], []
    for level, (bars, faces) in _bands(by_ring, bracing):
        if bars:
            members.append(np.stack([np.column_stack(ends) for _, *ends in bars], axis=1).reshape(-1, 2))
            roles += [f"ring {level + 1} {role}" for role, _, _ in bars] * len(bars[0][1])
        panels += [np.column_stack(corners) for corners in faces]
    if layout.opening_radius and layout.opening_covered:
        panels.append(by_ring[-1][None, :])
    sizes = sorted({block.shape[1] for block in panels})
    merged = tuple(np.vstack([block for block in panels if block.shape[1] == size]) for size in sizes)
    return Net(surface, stations, azimuths, rings, np.vstack(members), merged, math.gcd(*counts), roles)


def schwedler(layout: Layout, surface: Surface) -> Net:
    """Ribs, hoops, and a diagonal or two in each panel. A ring may have half the joints of the one below."""
    return _ringed(layout, surface, layout.diagonals)


def ribbed(layout: Layout, surface: Surface) -> Net:
    """Ribs and hoops alone. With pinned joints one layer of it is a mechanism."""
    return _ringed(layout, surface, "none")


def lamella(layout: Layout, surface: Surface) -> Net:
    """Two families of spirals that cross on the hoops."""
    return _ringed(layout, surface, "lamella")


def kiewitt(layout: Layout, surface: Surface) -> Net:
    """Main ribs with triangles between them: each ring has one joint fewer in each sector than the one below."""
    stations, azimuths, rings, by_ring = _joints(layout, surface, _kiewitt_rings(layout))
    sectors = len(by_ring[-2])
    triangles = []
    for lower, upper in zip(by_ring, by_ring[1:], strict=False):
        across = len(lower) // sectors
        index = np.arange(len(lower))
        above = (index - index // across) % len(upper)
        triangles.append(np.column_stack([lower, _next(lower), upper[above]]))
        hanging = np.column_stack([_next(lower), _next(upper)[above], upper[above]])
        triangles.append(hanging[index % across < across - 1])
    return from_triangles(surface, stations, azimuths, rings, np.vstack(triangles), sectors)


def _check_rings(layout: Layout) -> None:
    for key, given in (("ring_joints", layout.ring_joints), ("ring_radii", layout.ring_radii)):
        if given and len(given) != layout.ring_count:
            raise KeyFault(key, f"has {len(given)} entries for {layout.ring_count} rings. Give one for each.")
    counts, radii = layout.ring_joints or (), layout.ring_radii or ()
    if counts and counts[0] != (layout.sectors or counts[0]):
        raise KeyFault("sectors", f"is {layout.sectors}, but the base ring has {counts[0]} joints. Remove it.")
    if any(lower not in (upper, 2 * upper) for lower, upper in zip(counts, counts[1:], strict=False)):
        raise KeyFault("ring_joints", "must give each ring as many joints as the one below it, or half as many.")
    if radii and (abs(radii[0] - layout.span / 2) > 1e-6 * layout.span or sorted(set(radii))[::-1] != list(radii)):
        raise KeyFault("ring_radii", "must start at half the span and fall from ring to ring.")
    if radii and layout.opening_radius and abs(radii[-1] - layout.opening_radius) > 1e-6 * layout.span:
        raise KeyFault("ring_radii", "must end at the opening's radius.")
    if layout.opening_radius and layout.ring_count < 2:
        raise KeyFault("rings", "is 1, but an open dome needs a base ring and a top ring. Give 2 or more.")


def _joint_count(layout: Layout) -> int:
    return sum(_equal_or_halving_rings(layout))


_RING_KEYS = ("sectors", "ring_radii", "spacing")
_OPEN_KEYS = (*_RING_KEYS, "opening_radius", "opening_covered")
SCHWEDLER = Pattern(schwedler, _joint_count, (*_OPEN_KEYS, "ring_joints", "diagonals"), _check_rings)
RIBBED = Pattern(ribbed, _joint_count, _OPEN_KEYS, _check_rings)
LAMELLA = Pattern(lamella, _joint_count, _OPEN_KEYS, _check_rings)
KIEWITT = Pattern(kiewitt, lambda layout: sum(_kiewitt_rings(layout)), _RING_KEYS, _check_rings)
