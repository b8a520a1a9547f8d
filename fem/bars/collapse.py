"""The collapse of a lattice with stiff joints: large displacements, yielding steel, bowed members and offset joints.

Tubes keep their shape, so local buckling is left to the checks of the members.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from domemodel.arrays import Array
from domemodel.truss.frame import Frame, Imperfection
from fem.bars.freedoms import Freedoms
from fem.bars.paths import element_path
from fem.bars.rigid import RigidFrame
from fem.bars.trials import ElementPath, Trial
from fem.continuation import trace

DRAWN_POINTS = np.linspace(0, 1, 7)
"""Where the shape of each member is given, as fractions of its length."""


@dataclass(frozen=True, eq=False)
class Collapse:
    path: ElementPath
    imperfection: Imperfection
    """With the bows that were used."""
    exhausted: bool
    """Whether the steel's greatest strain ended the path, while the load still rose."""
    shape: Array
    """(members, DRAWN_POINTS, 3): the members at the last stable load, with their bows."""
    yielded: Array
    """Whether each member has yielded by then."""


def collapse(
    frame: Frame, trials: Sequence[Trial], yield_strength: float, bow: float, cells: int = 4, refine_below: float = 0.0
) -> list[Collapse]:
    """Each trial to its collapse or its `stop`. Unless it gives bows, each is `bow` times the member's length.

    With `refine_below`, a trial that collapses below that factor, or at the steel's greatest strain, is repeated with
    twice the cells, and the lower counts.
    """
    freedoms, results = Freedoms(frame.truss, frame.restraints, 6), []

    def analysed(trial: Trial, shape: Imperfection, cells: int) -> Collapse:
        structure = RigidFrame(frame, replace(trial, imperfection=shape), freedoms, cells, yield_strength)
        path = trace(structure, structure.unloaded(), trial.stop, trial.forces_at, trial.beyond)
        lines = structure.member_lines(path.last, DRAWN_POINTS)
        yielded = np.any(path.last.plastic_strains, axis=(1, 2))
        return Collapse(element_path(structure, path), shape, path.exhausted, lines, yielded)

    for trial in trials:
        shape = trial.imperfection or Imperfection(np.zeros(frame.truss.nodes.shape))
        if shape.bows is None and bow:
            directions = _worst_directions(frame, trial, freedoms, yield_strength)
            shape = replace(shape, bows=bow * frame.truss.lengths[:, None] * directions)
        result = analysed(trial, shape, cells)
        if result.path.factor < refine_below or (refine_below and result.exhausted):
            result = min(result, analysed(trial, shape, 2 * cells), key=lambda one: one.path.factor)
        results.append(result)
    return results


def _worst_directions(frame: Frame, trial: Trial, freedoms: Freedoms, yield_strength: float) -> Array:
    """(members, 2): the way that each member bends as the same lattice with straight members collapses.

    Bows along the load, along the first-order deflection or at random leave a dome up to 20% stronger. A member that
    does not bend is bowed inward, and one with a weaker plane is always bowed in that plane as well.
    """
    straight = RigidFrame(frame, trial, freedoms, 2, yield_strength)
    path = trace(straight, straight.unloaded(), 2 * trial.stop, precision=5e-3)
    giving_way = path.last.softest_mode() if path.ending == "bifurcation" else path.last.rate
    directions = straight.deflections(path.last, giving_way)
    directions[:, 1] -= 1e-9 * (np.abs(directions).max() or 1.0)
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    inertias = np.column_stack([frame.sections.inertia_z, frame.sections.inertia_y])
    return np.where(inertias < 0.99 * inertias[:, ::-1], np.copysign(1.0, directions), directions)
