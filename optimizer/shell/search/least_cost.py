"""What a shell and a ring cost at the least: their concrete and formwork, and the steel that the code always asks for.

Load can only add steel, so a design whose least cost is above the best found needs no analysis.
"""

from collections.abc import Callable

import numpy as np

from designcodes.concrete.rules import HOOP, MERIDIONAL
from domemodel.arrays import Array
from domemodel.shell.model import ShellModel
from domemodel.shell.zones import ZONES
from domemodel.utilisation import PASS_LIMIT
from optimizer.shell.checks import cost
from optimizer.shell.checks.assess import Assessor
from optimizer.shell.checks.limits import thin_shell
from optimizer.shell.checks.tendons import Tendons


def _lightest(areas: Array, needed: Array) -> Array:
    """The first of these rising areas that is enough, or else the last."""
    return areas[np.minimum(np.searchsorted(areas, needed / PASS_LIMIT**2), len(areas) - 1)]


def least_shell_cost(
    assessor: Assessor, rises: Array, thicknesses: Array, buckling: Callable[[ShellModel], Array]
) -> Array:
    """(rises, thicknesses). Infinite where the shape alone fails a check. `buckling` gives its least utilisation."""
    minimum, rules = assessor.code.minimum_mesh, assessor.rules
    needs = [
        np.array([minimum(rules, direction, t, 0.0, 0.0) for t in thicknesses]) for direction in (MERIDIONAL, HOOP)
    ]
    options = [
        meshes * (_lightest(zone[0, :, 2], needs[0] / meshes) + _lightest(zone[1, :, 2], needs[1] / meshes))
        for zone in assessor.bars.meshes[:ZONES]
        for meshes in (1, 2)
    ]
    model = assessor.model(np.repeat(rises, len(thicknesses)), np.tile(thicknesses, len(rises))).as_batch()
    area, steel = model.meridian.area[:, 0], np.tile(np.min(options, axis=0), len(rises))
    least = cost.total(cost.shell_lines(assessor.problem, area, model.thickness[:, 0], area * steel))
    used = np.maximum(thin_shell(model).utilisation, buckling(model))
    return np.where(used <= PASS_LIMIT, least, np.inf).reshape(len(rises), -1)


def least_ring_cost(assessor: Assessor, widths: Array, depths: Array) -> Array:
    """(widths, depths)."""
    problem, rules, bars = assessor.problem, assessor.rules, assessor.bars.ring
    if not (problem.structure.ring and bars):
        return np.zeros((1, 1))
    width, depth = np.repeat(widths, len(depths)), np.tile(depths, len(widths))
    ratio = 1.05 if problem.structure.thickening else max(problem.design.least_ring_ratio, 1.05)
    beyond = width * (1 - 1 / ratio) * (problem.structure.ring.joint == "flush")
    length = np.pi * (problem.structure.span + beyond)
    deepest = rules.cover + bars.stirrups[:, 0].max() + bars.bars[:, 0].max() / 2
    steel = _lightest(bars.bars[:, 2], rules.bending_ratio * width * np.maximum(2 * (depth - deepest), depth))
    least = np.full(len(width), np.inf)
    for stirrups in bars.stirrups:
        enough = stirrups[2] * PASS_LIMIT**2 >= rules.stirrup_ratio * width / 2
        close = stirrups[1] <= PASS_LIMIT**2 * rules.stirrup_pitch * np.maximum(depth - rules.cover, 0.55 * depth)
        priced = cost.total(cost.ring_lines(problem, length, width, depth, steel, stirrups[None]))
        least = np.where(enough & close, np.minimum(least, priced), least)
    return least.reshape(len(widths), -1)


def least_cost_of_parts(assessor: Assessor, model: ShellModel) -> Array:
    """(designs,): of a thickening, strands, a curb and a wall."""
    problem, prices, rules = assessor.problem, assessor.problem.prices, assessor.rules
    least = (model.volume - model.meridian.area * model.thickness)[:, 0] * prices.concrete
    if tendons := Tendons.of(problem, model):
        least = least + cost.total(cost.strand_lines(problem, cost.ring_length(model), tendons))
    if rim := model.rim:
        per_metre = rim.depth * (rim.width * prices.concrete + 2 * prices.formwork)
        least = least + 2 * np.pi * model.meridian.opening_radius * per_metre[:, 0]
    if wall := model.wall_model():
        ratio = sum(assessor.code.minimum_mesh(rules, direction, 1.0, 0.0, 0.0) for direction in (MERIDIONAL, HOOP))
        least = least + cost.total(cost.wall_lines(problem, wall, ratio * wall.volume[:, 0]))
    return least * (1 - 1e-12)
