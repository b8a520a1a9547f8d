"""Area loads, shared out to the joints by tributary area."""

import itertools
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.loads.arrangement import Arrangement
from domemodel.loads.roof import Places, Roof, Scalar
from domemodel.truss.model import Truss
from domemodel.truss.surface import Surface

_PATCHES = 60_000
"""Panels are cut into about so many patches in all, so that a load may change within a panel."""


class LatticeRoof(Roof):
    def __init__(self, surface: Surface) -> None:
        self.surface, self.span, self.width, self.rise = surface, surface.span, surface.width, surface.rise
        self.eaves_slope = float(surface.profile(np.array(1.0))[2])
        self.is_sphere = surface.shape == "sphere"

    def height_at(self, radius: Scalar) -> Scalar:
        return self.surface.profile(self.surface.station_at_radius(radius))[1]

    def arc_share(self, radius: Scalar) -> Scalar:
        return self.surface.station_at_radius(radius) / self.surface.station_at_radius(np.array(self.width / 2))

    def radius_at_slope(self, slope: float) -> float:
        return self.surface.radius_at_slope(slope)


@dataclass(frozen=True, eq=False)
class Cladding:
    """Small patches of the roof. Each belongs to the corner of its panel that it lies nearest."""

    roof: Roof
    joints: Array
    plan: Array
    """(patches, 2): the middle of each, from the dome's axis."""
    vector_areas: Array
    """(patches, 3): the area, pointing outward."""
    members: Array
    """The member along the side of its panel that each lies nearest, or −1 if there is none."""
    truss: Truss

    @cached_property
    def areas(self) -> Array:
        return np.linalg.norm(self.vector_areas, axis=1)

    @property
    def plan_areas(self) -> Array:
        """Nothing falls on an overhang."""
        return np.maximum(self.vector_areas[:, 2], 0)

    @cached_property
    def _slopes(self) -> Array:
        return np.arctan2(np.hypot(*self.vector_areas[:, :2].T), self.vector_areas[:, 2])

    def forces(self, arrangement: Arrangement, azimuth: float) -> Array:
        """(patches, 3), with the load's θ = 0 at this angle from the x axis."""
        sums = {"pressure": arrangement.pressure, "projected": arrangement.projected}
        if arrangement.fields or arrangement.wind_harmonic:
            point, slope = (self.plan @ [1, 1j]) * np.exp(-1j * azimuth), self._slopes
            places = Places(self.roof, np.abs(point), np.angle(point), slope)
            sums["pressure"] = sums["pressure"] + arrangement.wind_harmonic * np.sin(slope) * np.cos(places.theta)
            for field in arrangement.fields:
                sums[field.acts] = sums[field.acts] + field.intensity(places)
        forces = -np.reshape(sums["pressure"], (-1, 1)) * self.vector_areas
        forces[:, 2] -= arrangement.surface * self.areas + sums["projected"] * self.plan_areas
        return forces

    def shared_out(self, patch_forces: Array) -> tuple[Array, Array | None]:
        """The forces on the joints, and the load on each metre of the members if the cladding bears on them.

        The forces on the joints include what the members bring to them.
        """
        truss, on_members = self.truss, self.members >= 0

        def summed(places: Array, forces: Array, count: int) -> Array:
            return np.column_stack([np.bincount(places, part, count) for part in forces.T])

        if not truss.cladding_on_members:
            return summed(self.joints, patch_forces, len(truss.nodes)), None
        by_member = summed(self.members[on_members], patch_forces[on_members], len(truss.members))
        at_joints = summed(self.joints[~on_members], patch_forces[~on_members], len(truss.nodes))
        return at_joints + truss.at_ends(by_member), by_member / truss.lengths[:, None]


def cladding_of(truss: Truss) -> Cladding:
    return clad(truss if truss.panels else replace(truss, panels=(triangular_panels(truss),)))


def clad(truss: Truss) -> Cladding:
    """A corner's share is bounded by the middles of its two sides and of the panel: a third of a triangle."""
    below = np.array([*truss.centre, truss.nodes[:, 2].min() - 1e-6 * truss.surface.span])
    joints, wedges, vectors, sides = [], [], [], []
    member_between = {frozenset(ends): member for member, ends in enumerate(truss.members.tolist())}
    for panels in truss.panels:
        corners = truss.nodes[panels] - below
        middle = np.broadcast_to(corners.mean(axis=1, keepdims=True), corners.shape)
        normal = np.cross(corners - middle, np.roll(corners, -1, axis=1) - middle).sum(axis=1, keepdims=True)
        facing = np.where((normal * middle).sum(axis=2, keepdims=True) < 0, -1, 1)
        for way in (-1, 1):
            side = (corners + np.roll(corners, way, axis=1)) / 2
            joints.append(panels.ravel())
            sides += np.column_stack([panels.ravel(), np.roll(panels, way, axis=1).ravel()]).tolist()
            wedges.append(np.stack([corners, side, middle], axis=2).reshape(-1, 3, 3))
            vectors.append((-way * facing * np.cross(side - corners, middle - corners) / 2).reshape(-1, 3))
    triangles = np.vstack(wedges)
    weights = _patch_middles(int(np.clip(np.sqrt(_PATCHES / len(triangles)), 1, 8)))
    return Cladding(
        roof=LatticeRoof(truss.surface),
        joints=np.repeat(np.concatenate(joints), len(weights)),
        plan=(weights @ triangles[:, :, :2]).reshape(-1, 2),
        vector_areas=np.repeat(np.vstack(vectors), len(weights), axis=0) / len(weights),
        members=np.repeat([member_between.get(frozenset(side), -1) for side in sides], len(weights)),
        truss=truss,
    )


def _patch_middles(cuts: int) -> Array:
    """The centroids of the cuts² equal parts of a triangle, as weights on its corners."""
    upright = [(i + 1 / 3, j + 1 / 3) for i in range(cuts) for j in range(cuts - i)]
    inverted = [(i + 2 / 3, j + 2 / 3) for i in range(cuts) for j in range(cuts - i - 1)]
    shares = np.array(upright + inverted) / cuts
    return np.column_stack([shares, 1 - shares.sum(axis=1)])


def triangular_panels(truss: Truss) -> Array:
    """The triangles of members, if they cover the plan exactly once, as those of a single-layer dome do."""
    higher: list[set[int]] = [set() for _ in truss.nodes]
    pairs = np.sort(truss.members, axis=1).tolist()
    for low, high in pairs:
        higher[low].add(high)
    found = ((low, high, third) for low, high in pairs for third in sorted(higher[low] & higher[high]))
    triangles = np.array(list(itertools.islice(found, len(pairs))), dtype=int).reshape(-1, 3)
    corners = truss.nodes[triangles]
    covered = np.abs(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])[:, 2]).sum() / 2
    try:
        outline = ConvexHull(truss.nodes[:, :2]).volume
    except QhullError:
        outline = 0.0
    if not outline or abs(covered / outline - 1) > 1e-3:
        raise InputError(
            "structure.panels is missing. An area load needs to know the cladding, and the triangles of members do "
            "not cover the plan exactly once. List the joints round each panel, or give joint loads."
        )
    return triangles
