"""Quantities and their cost, for a batch of designs."""

from typing import NamedTuple

import numpy as np

from designcodes.concrete.codes import CODES, cover_of
from designcodes.concrete.rules import Rules
from domemodel.arrays import Array
from domemodel.shell.geometry import Meridian
from domemodel.shell.model import ShellModel
from domemodel.shell.problem import ShellProblem
from domemodel.shell.zones import ZONES, Strips
from optimizer.shell.checks.mesh_bars import BOTH
from optimizer.shell.checks.reinforcing import Steel
from optimizer.shell.checks.tendons import Tendons

STEEL_DENSITY = 7850.0
STRAND_PRICE_RATIO = 3
"""The price of strand over that of reinforcement, where none is given."""
HOOK_DIAMETERS = 20
"""The two hooks of a stirrup together."""


class Line(NamedTuple):
    name: str
    quantity: Array
    unit: str
    price: float


def total(lines: list[Line]) -> Array:
    return np.sum([line.quantity * line.price for line in lines], axis=0)


def ring_length(model: ShellModel) -> Array:
    return 2 * np.pi * model.ring_centre[0][:, 0]


def stirrup_length(width: Array | float, depth: Array | float, cover: float, diameter: Array | float) -> Array:
    return np.maximum(2 * (width + depth) - 8 * cover, 0) + (HOOK_DIAMETERS - 4) * diameter


def shell_lines(problem: ShellProblem, area: Array, thickness: Array, steel: Array) -> list[Line]:
    """`steel` is its volume without laps. The shell has formwork under it alone."""
    prices = problem.prices
    finishes = (("inner finish", prices.inner_finish), ("outer finish", prices.outer_finish))
    return [
        Line("shell concrete", area * thickness, "m³", prices.concrete),
        Line("shell reinforcement", steel * STEEL_DENSITY * (1 + problem.design.laps), "kg", prices.reinforcement),
        Line("shell formwork", area, "m²", prices.formwork),
        *(Line(name, area, "m²", price) for name, price in finishes if price),
    ]


def ring_lines(
    problem: ShellProblem,
    length: Array,
    width: Array,
    depth: Array,
    steel_area: Array,
    stirrups: Array,
    part: str = "ring",
) -> list[Line]:
    """`stirrups` has rows of diameter, spacing and area for each metre. The ring has formwork on both sides."""
    prices = problem.prices
    hoops = length * steel_area * STEEL_DENSITY * (1 + problem.design.laps)
    count, diameter = np.ceil(length / stirrups[:, 1]), stirrups[:, 0]
    name = "stirrups" if part == "ring" else f"{part} stirrups"
    if prices.stirrup is None:
        tied = count * np.pi * diameter**2 / 4 * stirrup_length(width, depth, cover_of(problem), diameter)
        ties = Line(name, tied * STEEL_DENSITY, "kg", prices.reinforcement)
    else:
        ties = Line(name, count, "pieces", prices.stirrup)
    return [
        Line(f"{part} concrete", length * width * depth, "m³", prices.concrete),
        Line(f"{part} reinforcement", hoops, "kg", prices.reinforcement),
        ties,
        Line(f"{part} formwork", 2 * length * depth, "m²", prices.formwork),
    ]


def _with_laps(problem: ShellProblem, rules: Rules, bars: Array) -> Array:
    """The area of rows of diameter, spacing or count, and area; with a lap in each stock length if that is given."""
    stock = problem.design.stock_length
    return bars[..., 2] / (
        1 - np.minimum(CODES[problem.design.code].lap_length(rules, bars[..., 0]) / stock, 0.5) if stock else 1
    )


def mesh_volume(
    problem: ShellProblem, rules: Rules, meridian: Meridian, ends: Array, steel: Steel, zones: slice
) -> Array:
    """`ends` (designs, zones, 2) bound the zones along the meridian."""
    areas = meridian.cap_area(ends[:, zones, 1]) - meridian.cap_area(ends[:, zones, 0])
    meshes = 1 + (steel.layouts[:, zones] == BOTH)
    return (areas * meshes * _with_laps(problem, rules, steel.meshes[:, zones]).sum(axis=2)).sum(axis=1)


def wall_lines(problem: ShellProblem, wall: ShellModel, steel: Array) -> list[Line]:
    """`steel` is its volume. A wall has formwork on both faces."""
    prices, area = problem.prices, wall.meridian.area[:, 0]
    return [
        Line("wall concrete", area * wall.thickness[:, 0], "m³", prices.concrete),
        Line("wall reinforcement", steel * STEEL_DENSITY * (1 + problem.design.laps), "kg", prices.reinforcement),
        Line("wall formwork", 2 * area, "m²", prices.formwork),
    ]


def strand_lines(problem: ShellProblem, length: Array, tendons: Tendons) -> list[Line]:
    prices, strands = problem.prices, tendons.strands
    price = STRAND_PRICE_RATIO * prices.reinforcement if prices.strand is None else prices.strand
    anchorages = Line("anchorages", 2 * strands.per_turn * tendons.strand_count, "pieces", prices.anchorage)
    return [Line("strands", tendons.strand_count * strands.area * length * STEEL_DENSITY, "kg", price), anchorages]


def lines_of(
    problem: ShellProblem, rules: Rules, model: ShellModel, strips: Strips, steel: Steel, tendons: Tendons | None
) -> list[Line]:
    area, ends, wall = model.meridian.area[:, 0], strips.s[:, strips.zones], model.wall_model()
    bars = mesh_volume(problem, rules, model.meridian, ends, steel, slice(ZONES))
    lines = shell_lines(problem, area, model.volume[:, 0] / area, bars)
    for name, beam, beam_steel in (("ring", model.ring, steel.ring), ("rim", model.rim, steel.rim)):
        if beam and beam_steel:
            length = ring_length(model) if name == "ring" else 2 * np.pi * model.meridian.opening_radius + 0 * area
            hoops = _with_laps(problem, rules, beam_steel.bars)
            lines += ring_lines(problem, length, beam.width[:, 0], beam.depth[:, 0], hoops, beam_steel.stirrups, name)
    if tendons:
        lines += strand_lines(problem, ring_length(model), tendons)
    if wall:
        lines += wall_lines(problem, wall, mesh_volume(problem, rules, wall.meridian, ends, steel, slice(ZONES, None)))
    return lines
