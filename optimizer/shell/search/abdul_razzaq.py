"""The cone procedure of Abdul-Razzaq: membrane theory, nominal steel, and a square ring by working stress.

It is here to reproduce that paper. It does not see the bending and the hoop tension at the shell's edge.
"""

from typing import NamedTuple

import numpy as np

from closedform.shell.solver import Shells, distinct_shells
from designcodes.actions.shell_cases import shell_cases
from designcodes.concrete import aci318
from designcodes.concrete.log import UNBOUNDED, Symbol
from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.fields import Range, bounds
from domemodel.progress import Progress, silent
from domemodel.results import Check
from domemodel.shell.forces import FIELDS
from domemodel.shell.zones import ZONES
from domemodel.utilisation import PASS_LIMIT
from optimizer.shell.checks import cost
from optimizer.shell.checks.assess import Assessor
from optimizer.shell.checks.bars import BarChoices, BeamChoices
from optimizer.shell.checks.envelope import ULTIMATE
from optimizer.shell.checks.mesh_bars import LAYOUTS
from optimizer.shell.checks.wording import NO_COMBINATION
from optimizer.shell.search.grid import BUILDING_STEPS, Grid
from optimizer.shell.search.space import Space

SOURCE = "Abdul-Razzaq"
RING_BARS, STIRRUP_SPACING, WIDEST_SPACING = 16, 0.3, 0.45
"""The ring takes the thinnest bars of which so many are enough, as in the worked example."""


class Sizing(NamedTuple):
    """Arrays over designs. Bars are rows of diameter, spacing or count, and area."""

    sizes: Array
    mesh: Array
    hoops: Array
    stirrups: Array
    limits: dict[str, tuple[str, str, list[Array]]]
    """By name: the formula, its symbols, and their numbers. The first two are the demand and its limit."""
    cost: Array

    @property
    def utilisation(self) -> Array:
        return np.max([numbers[0] / numbers[1] for *_, numbers in self.limits.values()], axis=0)


def _side(bounds_of_side: float | Range, needed: Array, step: float) -> Array:
    low, high = bounds(bounds_of_side)
    step = (bounds_of_side.step if isinstance(bounds_of_side, Range) else None) or step
    return np.minimum(low + step * np.ceil(np.maximum(needed - low, 0) / step - 1e-9), high).round(12)


def _first_enough(bars: Array, enough: Array) -> Array:
    """The first bars that are enough for each design, or else the last."""
    return bars[np.where(enough.any(axis=1), enough.argmax(axis=1), -1)]


def size_up(assessor: Assessor, shells: Array) -> Sizing:
    """`shells` has rows of rise and thickness."""
    problem, rules, options = assessor.problem, assessor.rules, assessor.problem.design
    ring, thickness = problem.structure.ring, shells[:, 1]
    choices = assessor.bars.ring
    assert ring and choices
    side = problem.structure.span / 10
    model = assessor.model(shells[:, 0], thickness, side, side).as_batch()
    cases = shell_cases(problem, model.meridian.rise[distinct_shells(model)[0]])
    forces = (
        Shells(model, "membrane", refinement=1)
        .forces(cases, options.harmonics)
        .around(np.array([0, np.pi]))[0][..., -1]
    )
    factors = (assessor.factors.factors + assessor.factors.optional)[assessor.factors.limit_states == ULTIMATE]
    factored = np.einsum("kc,dctq->qdkt", factors, forces).reshape(len(FIELDS), len(shells), -1)
    thrust, hoop = (np.maximum(-factored[FIELDS.index(name)].min(axis=1), 0) for name in ("N_phi", "N_theta"))
    meridian = model.meridian
    tension = thrust * np.cos(meridian.edge_angle[:, 0]) * meridian.base_radius
    radius, steel = meridian.hoop_radius(meridian.edge)[:, 0], tension / options.allowable_steel_stress

    meshes, least = assessor.bars.meshes[-1, 0], aci318.LEAST_SLAB_RATIO * thickness
    widest = np.minimum(2 * thickness, WIDEST_SPACING)
    mesh = _first_enough(meshes, (meshes[:, 2] >= least[:, None]) & (meshes[:, 1] <= PASS_LIMIT * widest[:, None]))
    bars = choices.bars
    bars = bars[np.lexsort((bars[:, 1], bars[:, 0], np.maximum(bars[:, 1], RING_BARS)))]
    hoops = _first_enough(bars, bars[:, 2] >= steel[:, None])
    tie = max(options.sizes_of("stirrup_diameters"))
    stirrups = choices.stirrups[0] if ring.stirrups else [tie, STIRRUP_SPACING, np.pi * tie**2 / 4 / STIRRUP_SPACING]
    bare = (options.modular_ratio - 1) * hoops[:, 2]
    side = np.maximum(
        np.sqrt(np.maximum(tension / options.allowable_tension - bare, 0)),
        max(options.least_ring_ratio, 1.05) * thickness,
    )
    width, depth = (_side(each, side, BUILDING_STEPS["ring.width"]) for each in (ring.width, ring.depth))

    one, critical = np.ones(len(shells)), 0.195 * rules.Ec * thickness / radius
    limits = {
        "meridional stress": ("N_φ/t ≤ f′c", "σ:MPa f′c:MPa N_φ:kN/m", [thrust / thickness, rules.fck * one, -thrust]),
        "hoop stress": ("N_θ/t ≤ f′c", "σ:MPa f′c:MPa N_θ:kN/m", [hoop / thickness, rules.fck * one, -hoop]),
        "buckling": ("N_φ/t ≤ 0.195·E·t/r", "σ:MPa σ_cr:MPa", [thrust / thickness, critical]),
        "least thickness": ("r/200 ≤ t", "r/200:mm t:mm", [radius / 200, thickness]),
        "greatest thickness": ("t ≤ r/25", "t:mm r/25:mm", [thickness, radius / 25]),
        "nominal steel": ("0.0018·t ≤ A_s", "needed:mm²/m A_s:mm²/m", [least, mesh[:, 2]]),
        "bar spacing": ("s ≤ min(2·t, 450 mm)", "s:mm limit:mm", [mesh[:, 1], widest]),
        "ring steel": ("T/f_s ≤ A_s", "needed:mm² A_s:mm² T:kN", [steel, hoops[:, 2], tension]),
        "ring section": (
            "T/(b·h + (m − 1)·A_s) ≤ f_t",
            "σ:MPa f_t:MPa",
            [tension / (width * depth + bare), options.allowable_tension * one],
        ),
    }
    area, ties = meridian.area[:, 0], np.tile(stirrups, (len(shells), 1))
    length = cost.ring_length(assessor.model(shells[:, 0], thickness, width, depth).as_batch())
    lines = cost.shell_lines(problem, area, thickness, 2 * area * mesh[:, 2])
    lines += cost.ring_lines(problem, length, width, depth, hoops[:, 2], ties)
    return Sizing(np.column_stack([shells, width, depth]), mesh, hoops, ties, limits, cost.total(lines))


def own_checks(sizing: Sizing) -> list[Check]:
    """Of the first design."""
    return [
        Check(
            name=name,
            clause=SOURCE,
            utilisation=min(numbers[0][0] / numbers[1][0], UNBOUNDED),
            location="ring" if name.startswith("ring") else "edge",
            combination="the largest factored load" if "T" in formula or "N_" in formula else NO_COMBINATION,
            formula=formula,
            values=[
                Symbol(symbol.partition(":")[0], symbol.partition(":")[2]).value(number[0])
                for symbol, number in zip(symbols.split(), numbers, strict=True)
            ],
            part="ring" if name.startswith("ring") else "shell",
            limit_state="ultimate" if "T" in formula or "N_" in formula else "detailing",
        )
        for name, (formula, symbols, numbers) in sizing.limits.items()
    ]


def own_bars(sizing: Sizing) -> BarChoices:
    """Of the first design: one mesh in the middle, the same both ways."""
    layouts = np.tile([layout == "middle" for layout in LAYOUTS], (ZONES, 1))
    return BarChoices(
        np.tile(sizing.mesh[0], (ZONES, 2, 1, 1)), layouts, BeamChoices(sizing.hoops[:1], sizing.stirrups[:1])
    )


class ProcedureSpace(Space):
    """Rise and thickness. The ring follows from them."""

    def __init__(self, assessor: Assessor, progress: Progress = silent) -> None:
        if assessor.problem.structure.reinforcement:
            raise InputError("structure.reinforcement is set by Abdul-Razzaq's procedure. Leave it out.")
        self.assessor, grid = assessor, Grid.of(assessor.problem.structure, with_ring=False)
        area, thickness = assessor.model(grid.rises[:, None], 0.0).meridian.area, grid.values[1][None]
        lines = cost.shell_lines(assessor.problem, area + 0 * thickness, thickness, 0 * area * thickness)
        super().__init__(grid, cost.total(lines), np.zeros((1, 1)), progress)

    def evaluate(self, points: Array, thorough: bool) -> tuple[Array, Array]:
        sizing = size_up(self.assessor, self.grid.sizes(points)[:, :2])
        return sizing.cost, sizing.utilisation
