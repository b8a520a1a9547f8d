"""The yielding of tubes, fibre by fibre. Only the stress along a member counts, not that of shear or torsion."""

from dataclasses import dataclass

import numpy as np

from domemodel.arrays import Array
from domemodel.truss.frame import BeamSections

FIBRES = 16
HARDENING = 1e-4
"""The slope after yield over E. It only keeps a fully yielded section from being singular."""
GREATEST_STRAIN = 0.05
"""A fibre that passes this strain ends the analysis."""
HINGE_LENGTH = 1 / 24
"""Of a member. The strain in a hinge grows as the mesh is refined, so it counts as if it were spread this far."""


def fibre_places(sections: BeamSections) -> Array:
    """(members, 2, FIBRES): y and z of the fibres, on the middle of the wall.

    They are scaled to give the section's own second moments. A section of unknown outline counts as a thin ring.
    """
    turn = (np.arange(FIBRES) + 0.5) / FIBRES
    ring = np.array([np.cos(2 * np.pi * turn), np.sin(2 * np.pi * turn)])
    is_box = (~sections.is_round & (sections.wall > 0))[:, None, None]
    along_wall = np.tile((np.arange(FIBRES // 4) + 0.5) / (FIBRES // 8) - 1, 2)
    faces = np.repeat([-1.0, 1.0], FIBRES // 4)
    places = np.where(is_box, np.array([[*along_wall, *faces], [*faces, *along_wall]]), ring)
    gyration = np.column_stack([sections.inertia_z, sections.inertia_y]) / sections.area[:, None]
    return places * np.sqrt(gyration / (fibre_areas(sections)[:, None] * places**2).sum(axis=2))[..., None]


def fibre_areas(sections: BeamSections) -> Array:
    """(members, FIBRES): each fibre's share of the area. A box has its flanges first, then its webs."""
    width, depth = sections.width - sections.wall, sections.depth - sections.wall
    is_box = ~sections.is_round & (sections.wall > 0)
    flanges = np.divide(width, width + depth, out=np.full(len(width), 0.5), where=is_box)
    return np.repeat(np.column_stack([flanges, 1 - flanges]), FIBRES // 2, axis=1) / (FIBRES // 2)


@dataclass(frozen=True, eq=False)
class Yielding:
    """What yielding takes away from the elastic response of the members that have yielded.

    A section has three strains, the axial one and the curvature in each plane, and three forces that work on them.
    """

    members: Array
    plastic_strains: Array
    """(all members, sections, FIBRES)."""
    lost_forces: Array
    """(members, sections, 3)."""
    lost_stiffness: Array
    """(members, sections, 3, 3)."""
    exhausted: bool


class Fibres:
    def __init__(self, sections: BeamSections, modulus: float, yield_strength: float, weights: Array) -> None:
        """`weights` are the parts of a member's length for which its sections stand."""
        places = fibre_places(sections)
        self._levers = np.concatenate([np.ones_like(places[:, :1]), -places], axis=1)
        self._rigidities = modulus * sections.area[:, None] * fibre_areas(sections)
        self._spread = np.minimum(weights / HINGE_LENGTH, 1)[:, None]
        self._yield_strain = yield_strength / modulus

    def respond(self, strains: Array, before: Array) -> Yielding:
        """To the sections' strains (members, sections, 3), from the plastic strains of the last equilibrium."""
        in_fibres = strains @ self._levers
        # The hardening is kinematic: it moves the middle of the elastic range.
        from_middle = in_fibres - before / (1 - HARDENING)
        flow = (from_middle - np.clip(from_middle, -self._yield_strain, self._yield_strain)) * (1 - HARDENING)
        plastic = before + flow
        members = np.flatnonzero(plastic.any(axis=(1, 2)))
        levers = self._levers[members]
        weighted = levers * self._rigidities[members, None]
        flowing = (flow[members] != 0) * (1 - HARDENING)
        lost_stiffness = (weighted[:, None] * flowing[:, :, None]) @ levers[:, None].mT
        exhausted = bool(np.abs(in_fibres[members] * self._spread).max(initial=0) > GREATEST_STRAIN)
        return Yielding(members, plastic, plastic[members] @ weighted.mT, lost_stiffness, exhausted)
