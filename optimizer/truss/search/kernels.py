"""Compiled evaluation of designs, each a section's index for every group. `evaluator.py` prepares the arrays."""

from typing import NamedTuple

from closedform.truss.kernels import Prepared, reanalyse
from designcodes.steel.checks import UNLOADED
from domemodel.arrays import Array
from domemodel.compiling import compiler
from domemodel.utilisation import PASS_LIMIT

compiled = compiler(
    "closedform/truss/kernels.py",
    "closedform/truss/rows.py",
    "optimizer/truss/search/kernels.py",
    "designcodes/steel/checks.py",
    "domemodel/utilisation.py",
)


class Limits(NamedTuple):
    """See `Choices` for the tables."""

    inverse_areas: Array
    masses_per_length: Array
    masses: Array
    fixed: Array
    starts: Array
    kinds: Array
    """Of the members of one sector."""
    per_tension: Array
    per_compression: Array
    slenderness: Array
    strictness: tuple[float, float, float]
    """One over the limit on slenderness in compression, in tension, and unloaded."""
    strength: Array
    """Whether members are checked under each loading."""
    per_movement: Array
    """One over the limit on displacement in each loading, or 0."""
    chosen: Array
    """Work space: 1/A and mass per length of each group."""
    peaks: Array
    """Work space: the tension and compression of each member, and their greatest and its strictness in any sector."""
    demands: Array
    """(kinds, 3): the tension, compression and strictness of the design evaluated last."""


@compiled(inline=True)
def utilisation(limits: Limits, group: int, section: int) -> float:
    """Under the forces of the design evaluated last."""
    worst = limits.fixed[group, section]
    for kind in range(limits.starts[group], limits.starts[group + 1]):
        worst = max(worst, limits.demands[kind, 0] * limits.per_tension[kind, section])
        worst = max(worst, limits.demands[kind, 1] * limits.per_compression[kind, section])
        worst = max(worst, limits.demands[kind, 2] * limits.slenderness[kind, section])
    return worst


@compiled(inline=True)
def _greater(first: float, second: float) -> float:
    """Unlike `max`, it does not look for NaN, so its loops run on whole vectors."""
    return first if first > second else second


@compiled
def _demands(limits: Limits, axial: Array) -> None:
    (loadings, sectors, members), demands = axial.shape, limits.demands
    tension, compression, pulls, pushes = limits.peaks[0], limits.peaks[1], limits.peaks[2], limits.peaks[3]
    strictness = limits.peaks[4]
    for m in range(sectors * members):
        tension[m] = compression[m] = 0.0
    for k in range(loadings):
        if limits.strength[k]:
            forces = axial[k].reshape(sectors * members)
            for m in range(sectors * members):
                tension[m], compression[m] = _greater(forces[m], tension[m]), _greater(-forces[m], compression[m])
    for m in range(members):
        pulls[m] = pushes[m] = strictness[m] = 0.0
    for sector in range(sectors):
        pulled_by, pushed_by = tension[sector * members :], compression[sector * members :]
        for m in range(members):
            pulls[m], pushes[m] = _greater(pulled_by[m], pulls[m]), _greater(pushed_by[m], pushes[m])
    nothing, (pushed, pulled, unloaded) = UNLOADED, limits.strictness
    for m in range(members):
        nothing = _greater(UNLOADED * _greater(pulls[m], pushes[m]), nothing)
    for sector in range(sectors):
        pulled_by, pushed_by = tension[sector * members :], compression[sector * members :]
        for m in range(members):
            unless_pushed = pulled if pulled_by[m] > nothing else unloaded
            strictness[m] = _greater(pushed if pushed_by[m] > nothing else unless_pushed, strictness[m])
    for kind in range(len(demands)):
        demands[kind, 0] = demands[kind, 1] = demands[kind, 2] = 0.0
    for m in range(len(limits.kinds)):
        kind = limits.kinds[m]
        demands[kind, 0] = _greater(pulls[m], demands[kind, 0])
        demands[kind, 1] = _greater(pushes[m], demands[kind, 1])
        demands[kind, 2] = _greater(strictness[m], demands[kind, 2])


@compiled(inline=True)
def _over(ratio: float) -> float:
    return 0.0 if ratio <= PASS_LIMIT else ratio - 1


@compiled
def evaluate(prepared: Prepared, limits: Limits, design: Array) -> tuple[float, float, float, float]:
    """The mass, the sum of the violations, the sum of their squares, and the utilisation in displacement."""
    mass = total = squares = movement = 0.0
    for group in range(len(design)):
        limits.chosen[0, group] = limits.inverse_areas[design[group]]
        limits.chosen[1, group] = limits.masses_per_length[design[group]]
        mass += limits.masses[group, design[group]]
    reanalyse(prepared, limits.chosen[0], limits.chosen[1])
    _demands(limits, prepared.axial)
    for group in range(len(design)):
        over = _over(utilisation(limits, group, design[group]))
        total, squares = total + over, squares + over**2
    for k in range(len(prepared.movements)):
        for w in range(prepared.movements.shape[1]):
            movement = max(movement, abs(prepared.movements[k, w]) * limits.per_movement[k])
    return mass, total + _over(movement), squares + _over(movement) ** 2, movement


@compiled
def evaluate_all(prepared: Prepared, limits: Limits, designs: Array, scores: Array) -> None:
    for row in range(len(designs)):
        scores[row, 0], scores[row, 1], scores[row, 2], _ = evaluate(prepared, limits, designs[row])
