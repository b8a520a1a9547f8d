"""The bars that a design may choose from."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.bars import Mesh
from domemodel.shell.parts import RimTable
from domemodel.shell.problem import ShellDesignOptions, ShellProblem
from domemodel.shell.zones import ZONES
from domemodel.units import INCH
from optimizer.shell.checks.mesh_bars import LAYOUTS

STIRRUP_SPACINGS = {"metric": np.arange(2, 17) / 40, "US": np.arange(2, 17) * INCH}
RING_COUNTS = range(4, 62, 2)


def _lightest_first(pairs: Iterable[tuple[float, float]], spaced: bool = True) -> Array:
    """Rows of diameter, spacing or count, and area. Of equal areas the thinner bars come first."""
    rows = [(d, other, np.pi * d**2 / 4 * (1 / other if spaced else other)) for d, other in pairs]
    return np.array(sorted(rows, key=lambda row: (round(row[2], 12), row[0])), dtype=float)


def _given(meshes: Sequence[Mesh]) -> tuple[Array, Array]:
    meshes = list(meshes) * (ZONES // len(meshes))
    bars = [[_lightest_first([(b.diameter, b.spacing)]) for b in (mesh.meridional, mesh.hoop)] for mesh in meshes]
    return np.array(bars), np.array([[mesh.layout == layout for layout in LAYOUTS] for mesh in meshes])


class BeamChoices(NamedTuple):
    bars: Array
    stirrups: Array

    @classmethod
    def of(cls, options: ShellDesignOptions, beam: RimTable | None) -> "BeamChoices | None":
        if not beam:
            return None
        hoops = itertools.product(options.sizes_of("ring_bar_diameters"), RING_COUNTS)
        ties = itertools.product(options.sizes_of("stirrup_diameters"), STIRRUP_SPACINGS[options.bar_sizes])
        return cls(
            _lightest_first([(beam.bars.diameter, beam.bars.count)] if beam.bars else hoops, spaced=False),
            _lightest_first([(beam.stirrups.diameter, beam.stirrups.spacing)] if beam.stirrups else ties),
        )


@dataclass(frozen=True)
class BarChoices:
    meshes: Array
    """(zones, 2, choices, 3): meridional, then hoop."""
    layouts: Array
    """(zones, LAYOUTS): which are allowed."""
    ring: BeamChoices | None
    rim: BeamChoices | None = None

    @classmethod
    def of(cls, problem: ShellProblem) -> "BarChoices":
        """What the problem gives is the only choice."""
        options, structure = problem.design, problem.structure
        every = _lightest_first(itertools.product(options.sizes_of("bar_diameters"), options.sizes_of("bar_spacings")))
        free = np.tile(every, (ZONES, 2, 1, 1)), np.ones((ZONES, len(LAYOUTS)), bool)
        given = [structure.reinforcement, *([structure.wall.reinforcement] if structure.wall else [])]
        parts = [_given(meshes) if meshes else free for meshes in given]
        most = max(meshes.shape[2] for meshes, _ in parts)
        meshes = np.concatenate([meshes.repeat(most // meshes.shape[2], axis=2) for meshes, _ in parts])
        layouts = np.concatenate([layouts for _, layouts in parts])
        return cls(meshes, layouts, BeamChoices.of(options, structure.ring), BeamChoices.of(options, structure.rim))
