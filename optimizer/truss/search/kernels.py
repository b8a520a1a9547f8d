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
    per_tension: Array
    per_compression: Array
    slenderness: Array
    strictness: tuple[float, float, float]
    """One over the limit on slenderness in compression, in tension, and unloaded."""
    strength: Array
    """Whether members are checked under each loading."""
    per_movement: Array
    """One over the limit on displacement in each loading, or 0."""
    cuts: Array
    chosen: Array
    """Work space: 1/A and mass per length of each group."""
    peaks: Array
    """Work space: the tension and compression of each member."""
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


@compiled
def _demands(limits: Limits, axial: Array) -> None:
    tension, compression, demands = limits.peaks[0], limits.peaks[1], limits.demands
    for m in range(len(tension)):
        tension[m] = compression[m] = 0.0
    for k in range(len(axial)):
        if limits.strength[k]:
            forces = axial[k]
            for m in range(len(tension)):
                tension[m] = forces[m] if forces[m] > tension[m] else tension[m]
                compression[m] = -forces[m] if -forces[m] > compression[m] else compression[m]
    nothing = UNLOADED
    for kind in range(len(demands)):
        demands[kind, 0] = demands[kind, 1] = demands[kind, 2] = 0.0
    for m in range(len(tension)):
        nothing = max(nothing, UNLOADED * max(tension[m], compression[m]))
    pushed, pulled, unloaded = limits.strictness
    for m in range(len(tension)):
        kind = limits.kinds[m]
        strictness = pushed if compression[m] > nothing else pulled if tension[m] > nothing else unloaded
        demands[kind, 0] = max(demands[kind, 0], tension[m])
        demands[kind, 1] = max(demands[kind, 1], compression[m])
        demands[kind, 2] = max(demands[kind, 2], strictness)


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
        for w in range(len(prepared.watched)):
            movement = max(movement, abs(prepared.movements[k, w]) * limits.per_movement[k])
    for cut in limits.cuts:
        ratio = 0.0
        for group in range(len(design)):
            ratio += cut[group] * limits.chosen[0, group]
        total, squares = total + _over(ratio), squares + _over(ratio) ** 2
    return mass, total + _over(movement), squares + _over(movement) ** 2, movement


@compiled
def evaluate_all(prepared: Prepared, limits: Limits, designs: Array, scores: Array) -> None:
    for row in range(len(designs)):
        scores[row, 0], scores[row, 1], scores[row, 2], _ = evaluate(prepared, limits, designs[row])
