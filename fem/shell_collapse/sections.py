"""The forces in a shell's section and in a ring, from their strains.

A section's five strains are the stretch along the meridian and around the hoop, the changes of curvature that go with
each, and the transverse shear. Its forces work on them in that order.
"""

import numpy as np
from scipy import sparse

from domemodel.arrays import Array
from domemodel.shell.model import ShellModel
from fem.shell_collapse.materials import Materials
from fem.shell_collapse.profile import Hoop, Profile

_LAYERS, _LAYER_WEIGHTS = np.polynomial.legendre.leggauss(14)
_RIGID = 1e3
"""The stiffness of a link over that of the shell."""


class Sections:
    """At every Gauss point of a profile. Without `materials` the shell is elastic and has no bars.

    Concrete works along the meridian and around the hoop separately, so it has no Poisson's effect.
    """

    def __init__(self, model: ShellModel, profile: Profile, materials: Materials | None) -> None:
        self._materials, self._profile, thickness = materials, profile, profile.thickness
        self._modulus = modulus = materials.lasting_modulus if materials else model.E
        self._linear = np.zeros((*thickness.shape, 5, 5))
        self._linear[..., 4, 4] = 5 / 6 * modulus / (2 + 2 * model.poisson) * thickness
        if not materials:
            plane = modulus / (1 - model.poisson**2) * np.array([[1, model.poisson], [model.poisson, 1]])
            self._linear[..., :2, :2] = thickness[..., None, None] * plane
            self._linear[..., 2:4, 2:4] = thickness[..., None, None] ** 3 / 12 * plane
        greatest = thickness.max()
        self._linear[thickness == 0] = _RIGID * modulus * greatest * np.diag([1, 0, greatest**2, 0, 1])
        self._powers = (_LAYERS[:, None] / 2) ** np.arange(3) * _LAYER_WEIGHTS[:, None] / 2
        self._thickness_powers = thickness[..., None, None] ** np.arange(1, 4)
        self._hinge_means = _means_over_a_thickness(profile)
        self._bar_powers = profile.bar_areas[..., None] * profile.bar_levels[..., None] ** np.arange(3)

    def respond(self, strains: Array) -> tuple[Array, Array]:
        """The forces (cells, points, 5) and their stiffness (cells, points, 5, 5)."""
        forces, stiffness = (self._linear @ strains[..., None])[..., 0], self._linear.copy()
        if not self._materials:
            return forces, stiffness
        in_layers = self._at_levels(strains, self._profile.thickness[..., None, None] * _LAYERS / 2)
        in_bars = self._at_levels(strains, self._profile.bar_levels)
        concrete = self._materials.concrete(in_layers)
        steel = self._materials.steel(in_bars)
        # The zeroth, first and second moments of the stress, and of its slope, through the thickness.
        stress, slope = (
            of_layers @ self._powers * self._thickness_powers + np.einsum("cpdm,cpdmk->cpdk", of_bars, self._bar_powers)
            for of_layers, of_bars in zip(concrete, steel, strict=True)
        )
        forces[..., :2] += stress[..., 0]
        forces[..., 2:4] += stress[..., 1]
        for direction in (0, 1):
            stiffness[..., direction:4:2, direction:4:2] += slope[:, :, direction, [[0, 1], [1, 2]]]
        if self._materials.hoops_hold:
            uncracked = self._modulus * self._profile.thickness * (strains[..., 1] > 0)
            forces[..., 1] += uncracked * strains[..., 1]
            stiffness[..., 1, 1] += uncracked
        return forces, stiffness

    def damage(self, strains: Array) -> Array:
        """At each Gauss point of the shell, the strain over the one at which concrete crushes or a bar breaks.

        The strain in a hinge grows without end as the mesh is refined, so its mean over one thickness counts.
        """
        profile, cells = self._profile, len(self._profile.s) // 2
        if not (materials := self._materials):
            return np.zeros(2 * cells)
        strains = (self._hinge_means @ strains[:cells].reshape(-1, 5)).reshape(-1, 2, 5)
        at_faces = self._at_levels(strains, profile.thickness[:cells, :, None, None] * [-0.5, 0.5])
        in_bars = self._at_levels(strains, profile.bar_levels[:cells]) * (profile.bar_areas[:cells] > 0)
        crushing = -at_faces / (materials.crushing_strain * (1 + materials.creep))
        return np.maximum(crushing, in_bars / materials.breaking_strain).reshape(2 * cells, -1).max(axis=1)

    def hoop_fibres(self, hoop: Hoop, strains: Array) -> tuple[Array, Array]:
        """The stress and its slope in each of a ring's fibres."""
        if not self._materials or self._materials.hoops_hold:
            return self._modulus * strains, np.full(len(strains), self._modulus)
        concrete = self._materials.concrete(strains[: len(hoop.concrete)])
        bars = self._materials.steel(strains[len(hoop.concrete) : -1])
        strands = self._materials.steel(strains[-1:], hoop.strands.reserve if hoop.strands else None)
        stress, slope = map(np.concatenate, zip(concrete, bars, strands, strict=True))
        return stress, slope

    @staticmethod
    def _at_levels(strains: Array, levels: Array) -> Array:
        """(cells, points, direction, levels)."""
        return strains[..., :2, None] + strains[..., 2:4, None] * levels


def _means_over_a_thickness(profile: Profile) -> sparse.csr_array:
    """From values at the shell's Gauss points to their means. Each point stands for its half of a cell."""
    s = profile.s
    reach = profile.thickness.ravel()[: len(s) - 1, None] / 2
    middles = np.clip((s[1:, None] + s[:-1, None]) / 2, s[0] + reach, s[-1] - reach)
    overlaps = np.maximum(np.minimum(middles + reach, s[1:]) - np.maximum(middles - reach, s[:-1]), 0)
    return sparse.csr_array(overlaps / overlaps.sum(axis=1, keepdims=True))
