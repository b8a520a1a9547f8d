"""The bars that a design may choose from."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.problem import ShellProblem
from domemodel.shell.results import ShellDesign, Zone
from domemodel.shell.structure import Mesh
from domemodel.shell.zones import ZONES
from optimizer.shell.checks.mesh_bars import LAYOUTS

STIRRUP_SPACINGS = np.arange(2, 17) / 40
RING_COUNTS = range(4, 62, 2)


def _lightest_first(pairs: Iterable[tuple[float, float]], spaced: bool = True) -> Array:
    """Rows of diameter, spacing or count, and area. Of equal areas the thinner bars come first."""
    rows = [(d, other, np.pi * d**2 / 4 * (1 / other if spaced else other)) for d, other in pairs]
    return np.array(sorted(rows, key=lambda row: (round(row[2], 12), row[0])), dtype=float)


def _given(meshes: Sequence[Mesh | Zone]) -> tuple[Array, Array]:
    meshes = list(meshes) * (ZONES // len(meshes))
    bars = [[_lightest_first([(b.diameter, b.spacing)]) for b in (mesh.meridional, mesh.hoop)] for mesh in meshes]
    return np.array(bars), np.array([[mesh.layout == layout for layout in LAYOUTS] for mesh in meshes])


@dataclass(frozen=True)
class BarChoices:
    shell: Array
    """(zones, 2, choices, 3): meridional, then hoop."""
    layouts: Array
    """(zones, LAYOUTS): which are allowed."""
    ring: Array
    stirrups: Array

    @classmethod
    def of(cls, problem: ShellProblem) -> "BarChoices":
        """What the problem gives is the only choice."""
        options, ring = problem.design, problem.structure.ring
        if problem.structure.reinforcement:
            shell, layouts = _given(problem.structure.reinforcement)
        else:
            every = _lightest_first(itertools.product(options.bar_diameters, options.bar_spacings))
            shell, layouts = np.tile(every, (ZONES, 2, 1, 1)), np.ones((ZONES, len(LAYOUTS)), bool)
        hoops = list(itertools.product(options.ring_bar_diameters, RING_COUNTS))
        ties = list(itertools.product(options.stirrup_diameters, STIRRUP_SPACINGS))
        hoops = [(ring.bars.diameter, ring.bars.count)] if ring and ring.bars else hoops
        ties = [(ring.stirrups.diameter, ring.stirrups.spacing)] if ring and ring.stirrups else ties
        return cls(shell, layouts, _lightest_first(hoops, spaced=False), _lightest_first(ties))

    @classmethod
    def of_design(cls, design: ShellDesign) -> "BarChoices":
        """No choice but this design's own bars."""
        ring = design.ring
        hoops = [(ring.bar_diameter, ring.bar_count)] if ring else []
        ties = [(ring.stirrups.diameter, ring.stirrups.spacing)] if ring else []
        return cls(*_given(design.reinforcement), _lightest_first(hoops, spaced=False), _lightest_first(ties))
