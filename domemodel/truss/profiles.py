"""The properties of a cross-section from its dimensions, by the formulas of EN 10210-2.

The depth lies along the local z axis and the width along y, so bending about y works the depth.
"""

import math
from enum import IntEnum
from typing import NamedTuple


class Shape(IntEnum):
    OTHER = 0
    ROUND = 1
    SQUARE = 2
    RECTANGULAR = 3


class Profile(NamedTuple):
    shape: Shape
    depth: float
    """Outside; the diameter of a round tube."""
    width: float
    wall: float
    area: float
    inertia_y: float
    inertia_z: float
    torsion_constant: float
    elastic_modulus_y: float
    elastic_modulus_z: float
    plastic_modulus_y: float
    plastic_modulus_z: float
    torsion_modulus: float
    """The torque over the largest shear stress that it causes."""
    shear_area_y: float
    """For a shear force along y, by EN 1993-1-1, 6.2.6(3)."""
    shear_area_z: float

    @property
    def least_radius(self) -> float:
        return math.sqrt(min(self.inertia_y, self.inertia_z) / self.area)

    def matched(self, area: float, radius: float) -> "Profile":
        """Scaled to the area and the least radius of gyration that a catalogue prints for the section."""
        shape, depth, width, wall, *properties = self
        scaled = Profile(shape, depth, width, wall, *(value * area / self.area for value in properties))
        factor = (radius / self.least_radius) ** 2
        return scaled._replace(
            area=area,
            inertia_y=scaled.inertia_y * (factor if self.depth <= self.width else 1),
            inertia_z=scaled.inertia_z * (factor if self.depth >= self.width else 1),
        )


def tube(diameter: float, wall: float) -> tuple[float, float]:
    """The area and the radius of gyration of a round tube."""
    return math.pi * wall * (diameter - wall), math.hypot(diameter, diameter - 2 * wall) / 4


def round_tube(diameter: float, wall: float) -> Profile:
    area, radius = tube(diameter, wall)
    plastic = (diameter**3 - (diameter - 2 * wall) ** 3) / 6
    return _round(Shape.ROUND, diameter, wall, area, area * radius**2, plastic)


def unknown_shape(area: float, radius: float) -> Profile:
    """A section known by its area and least radius alone, so that I = A·r² about both axes.

    The rest is that of the round bar or tube with the same two values. It serves to analyse a frame, and must not be
    used to check the section in bending or torsion.
    """
    outer_radius, inertia = math.sqrt(2 * radius**2 + area / (2 * math.pi)), area * radius**2
    return _round(Shape.OTHER, 2 * outer_radius, 0.0, area, inertia, inertia / outer_radius)


def _round(shape: Shape, diameter: float, wall: float, area: float, inertia: float, plastic: float) -> Profile:
    elastic, shear_area = 2 * inertia / diameter, 2 * area / math.pi
    return Profile(
        shape,
        depth=diameter,
        width=diameter,
        wall=wall,
        area=area,
        inertia_y=inertia,
        inertia_z=inertia,
        torsion_constant=2 * inertia,
        elastic_modulus_y=elastic,
        elastic_modulus_z=elastic,
        plastic_modulus_y=plastic,
        plastic_modulus_z=plastic,
        torsion_modulus=2 * elastic,
        shear_area_y=shear_area,
        shear_area_z=shear_area,
    )


def _rounded_rectangle(depth: float, width: float, radius: float) -> tuple[float, float, float]:
    """The area of a solid rectangle with rounded corners, and its second moment and plastic modulus over the depth."""
    corner = (1 - math.pi / 4) * radius**2
    arm = depth / 2 - (10 - 3 * math.pi) / (12 - 3 * math.pi) * radius
    corner_inertia = (1 / 3 - math.pi / 16 - 1 / (36 - 9 * math.pi)) * radius**4
    return (
        depth * width - 4 * corner,
        width * depth**3 / 12 - 4 * (corner_inertia + corner * arm**2),
        width * depth**2 / 4 - 4 * corner * arm,
    )


def box_tube(depth: float, width: float, wall: float, corner_radius: float | None = None) -> Profile:
    """A square or rectangular tube. Without an outside corner radius it is hot-finished: 1.5·t outside, t inside."""
    outer, inner = (1.5 * wall, wall) if corner_radius is None else (corner_radius, max(corner_radius - wall, 0))

    def hollow(along: float, across: float) -> list[float]:
        solid = _rounded_rectangle(along, across, outer)
        void = _rounded_rectangle(along - 2 * wall, across - 2 * wall, inner)
        return [whole - removed for whole, removed in zip(solid, void, strict=True)]

    (area, inertia_y, plastic_y), (_, inertia_z, plastic_z) = hollow(depth, width), hollow(width, depth)
    mean_radius = (outer + inner) / 2
    perimeter = 2 * (depth + width - 2 * wall) - 2 * mean_radius * (4 - math.pi)
    enclosed = (depth - wall) * (width - wall) - mean_radius**2 * (4 - math.pi)
    flow = 2 * enclosed * wall / perimeter
    torsion_constant = wall**3 * perimeter / 3 + 2 * flow * enclosed
    return Profile(
        Shape.SQUARE if math.isclose(depth, width) else Shape.RECTANGULAR,
        depth=depth,
        width=width,
        wall=wall,
        area=area,
        inertia_y=inertia_y,
        inertia_z=inertia_z,
        torsion_constant=torsion_constant,
        elastic_modulus_y=2 * inertia_y / depth,
        elastic_modulus_z=2 * inertia_z / width,
        plastic_modulus_y=plastic_y,
        plastic_modulus_z=plastic_z,
        torsion_modulus=torsion_constant / (wall + flow / wall),
        shear_area_y=area * width / (depth + width),
        shear_area_z=area * depth / (depth + width),
    )


def box_tube_of_area(depth: float, width: float, wall: float, area: float) -> Profile:
    """A tube with less area than a hot-finished one is cold-formed: its corners are made as round as that needs."""
    hot_finished = box_tube(depth, width, wall)
    if area > 0.995 * hot_finished.area:
        return hot_finished
    lost_in_corners = 2 * wall * (depth + width - 2 * wall) - area
    corner_radius = (lost_in_corners / ((4 - math.pi) * wall) + wall) / 2
    return box_tube(depth, width, wall, min(corner_radius, 3 * wall, depth / 2, width / 2))
