"""Quantities and their cost, for a batch of designs."""

from typing import NamedTuple

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.model import ShellModel
from domemodel.shell.problem import ShellProblem
from domemodel.shell.zones import ZONES, Strips
from optimizer.shell.checks.reinforcing import Steel

STEEL_DENSITY = 7850.0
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
    problem: ShellProblem, length: Array, width: Array, depth: Array, steel_area: Array, stirrups: Array
) -> list[Line]:
    """`stirrups` has rows of diameter, spacing and area for each metre. The ring has formwork on both sides."""
    prices = problem.prices
    hoops = length * steel_area * STEEL_DENSITY * (1 + problem.design.laps)
    count, diameter = np.ceil(length / stirrups[:, 1]), stirrups[:, 0]
    if prices.stirrup is None:
        tied = count * np.pi * diameter**2 / 4 * stirrup_length(width, depth, problem.design.cover, diameter)
        ties = Line("stirrups", tied * STEEL_DENSITY, "kg", prices.reinforcement)
    else:
        ties = Line("stirrups", count, "pieces", prices.stirrup)
    return [
        Line("ring concrete", length * width * depth, "m³", prices.concrete),
        Line("ring reinforcement", hoops, "kg", prices.reinforcement),
        ties,
        Line("ring formwork", 2 * length * depth, "m²", prices.formwork),
    ]


def lines_of(problem: ShellProblem, model: ShellModel, strips: Strips, steel: Steel) -> list[Line]:
    area, ends = model.meridian.area[:, 0], strips.s[:, strips.zones]
    zones = model.meridian.cap_area(ends[:, :ZONES, 1]) - model.meridian.cap_area(ends[:, :ZONES, 0])
    lines = shell_lines(
        problem, area, model.volume[:, 0] / area, (zones * steel.areas[:, :ZONES].sum(axis=2)).sum(axis=1)
    )
    if model.ring and steel.ring:
        sides = model.ring.width[:, 0], model.ring.depth[:, 0]
        lines += ring_lines(problem, ring_length(model), *sides, steel.ring_area, steel.ring.stirrups)
    return lines
