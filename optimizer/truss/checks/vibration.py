"""The natural modes of a design, and the checks of their frequencies."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from closedform.truss.vibration import sector
from closedform.truss.vibration.members import member_shapes, rigidities
from closedform.truss.vibration.whole import WholeTruss
from designcodes.actions.modal_cases import moving_masses
from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.results import Check, Value
from domemodel.truss.design import Design
from domemodel.truss.sections import Sections
from domemodel.truss.symmetry import rotational_symmetry
from domemodel.truss.vibration import Inertia
from optimizer.truss.setup import Setup

REPORTED_MODES = 6
_MODES_ABOVE_LIMITS = 11
"""A search watches so many modes above the highest that has a limit, since any of them may come down."""
_PROPERTY_OF_DEFORMATION = (0, 1, 2, 2, 2, 3, 3, 3)
"""A, J, Iz or Iy, in the order of `Setup.stiffness_properties`."""


def carried_masses(setup: Setup) -> Array:
    """At each joint, in kg: the problem's `masses`, and the weight of the dead loads, less the members' own."""
    return setup.listed_masses + moving_masses(setup.loading.cases)


@dataclass(frozen=True, eq=False)
class Vibration:
    """The lowest modes of one design."""

    frequencies: Array
    """In Hz."""
    shapes: Array
    """(modes, joints, 3)."""
    stiffness_shares: Array
    """(modes, groups, stiffness properties): the part of each mode's strain energy that lies in each."""
    mass_shares: Array
    """(modes, groups): the part of its kinetic energy that lies in each group's own mass."""


class Vibrator:
    """Finds the modes of one geometry for any sections. A pinned truss that repeats is solved by one sector."""

    def __init__(self, setup: Setup, sections: Sections) -> None:
        """Any `sections` will do: they only show how the members are joined."""
        self.setup, self._carried, truss = setup, carried_masses(setup), setup.truss
        self._shapes = member_shapes(setup.structure(sections))
        self._unit_mass = self._shapes.mass_blocks(np.ones(len(truss.members)))
        self._by_group = sparse.csr_array((np.ones(len(truss.groups)), (truss.groups, np.arange(len(truss.groups)))))

    @cached_property
    def _solver(self) -> sector.Sector | WholeTruss:
        truss = self.setup.truss
        if not self.setup.is_frame:
            symmetry = rotational_symmetry(truss, [np.outer(self._carried, [0, 0, 1])])
            if symmetry.order > 1 and 3 * len(truss.nodes) <= sector.MOST_UNKNOWNS * symmetry.order:
                return sector.Sector(self._shapes, symmetry)
        return WholeTruss(self._shapes)

    def inertia(self, sections: Sections) -> Inertia:
        return Inertia(sections.mass[self.setup.truss.groups], self._carried)

    def modes(self, sections: Sections, count: int) -> Vibration:
        """Fewer than `count` if the truss has no more."""
        shapes, inertia = self._shapes, self.inertia(sections)
        rigidity = rigidities(self.setup.structure(sections))
        values, vectors = self._solver.lowest(rigidity, inertia, count)
        of_members = vectors.T[shapes.freedoms]
        strain_energy = rigidity[:, :, None] * (shapes.strains @ of_members) ** 2 / values
        first_rows = np.unique(_PROPERTY_OF_DEFORMATION[: rigidity.shape[1]], return_index=True)[1]
        by_property = np.add.reduceat(strain_energy, first_rows, axis=1)
        in_groups = (self._by_group @ by_property.reshape(len(rigidity), -1)).reshape(-1, *by_property.shape[1:])
        kinetic = inertia.per_length[:, None] * (of_members * (self._unit_mass @ of_members)).sum(axis=1)
        frequencies = np.sqrt(values) / (2 * np.pi)
        return Vibration(
            frequencies, shapes.joint_movements(vectors), in_groups.transpose(2, 0, 1), (self._by_group @ kinetic).T
        )


def watched_modes(design: Design) -> int:
    """How many modes a design is solved for."""
    return max((limit.mode + _MODES_ABOVE_LIMITS for limit in design.frequency_limits), default=REPORTED_MODES)


def reported_modes(design: Design) -> int:
    return max([REPORTED_MODES, *(limit.mode for limit in design.frequency_limits)])


def least_frequencies(design: Design, count: int) -> Array:
    """The limit on each of the lowest modes. `count` is how many were found."""
    least = np.zeros(count)
    for number, limit in enumerate(design.frequency_limits, 1):
        if limit.mode > count:
            raise InputError(
                f"design.frequency_limits[{number}].mode is {limit.mode}, and the truss has only {count} modes. "
                "Give a lower one."
            )
        least[limit.mode - 1 :] = np.maximum(least[limit.mode - 1 :], limit.min)
    return least


def frequency_checks(design: Design, frequencies: Array) -> list[Check]:
    least = least_frequencies(design, len(frequencies))
    return [
        Check(
            name=f"frequency, mode {mode}",
            clause="The problem's limit",
            utilisation=least[mode - 1] / frequencies[mode - 1],
            location="whole truss",
            combination="free vibration",
            formula="f_min / f",
            values=[
                Value(symbol="f_min", value=least[mode - 1], unit="Hz"),
                Value(symbol="f", value=frequencies[mode - 1], unit="Hz"),
            ],
            part="whole structure",
            limit_state="serviceability",
        )
        for mode in sorted({limit.mode for limit in design.frequency_limits})
    ]
