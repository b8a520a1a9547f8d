"""The checks of a whole dome that compare one value with one limit, for a batch."""

from typing import NamedTuple

import numpy as np

from designcodes.concrete.log import Symbol
from domemodel.arrays import Array
from domemodel.results import CheckGroup
from domemodel.shell.geometry import Ring
from domemodel.shell.model import ShellModel
from optimizer.shell.checks.envelope import CHARACTERISTIC, U_R, U_Z, Envelope

LARGEST_SPREAD = 0.03
"""The limit in m on radial displacement: Assefa (2019), after Anchor."""


class Limit(NamedTuple):
    """Arrays over designs. A station or a combination of −1 is none."""

    name: str
    clause: str
    limit_state: CheckGroup
    formula: str
    numbers: dict[Symbol, Array | float]
    utilisation: Array
    station: Array | int = -1
    combination: Array | int = -1
    part: str = "whole structure"


def thin_shell(model: ShellModel) -> Limit:
    thickness, radius = model.thickness[:, 0], model.meridian.hoop_radius(model.meridian.edge)[:, 0]
    numbers: dict[Symbol, Array | float] = {Symbol("t", "mm"): thickness, Symbol("R", "mm"): radius}
    return Limit("thin shell", "Assefa (2019)", "detailing", "t ≤ R/20", numbers, thickness / (radius / 20))


def least_ring_side(model: ShellModel, ratio: float) -> Array:
    """The ring is so many times as wide and as deep as the shell is thick, and takes in any thickened edge."""
    return np.maximum(ratio * model.thickness, 1.05 * model.edge_thickness)[:, 0]


def ring_proportions(model: ShellModel, ratio: float) -> Limit:
    assert model.ring
    least, width, depth = least_ring_side(model, ratio), model.ring.width[:, 0], model.ring.depth[:, 0]
    numbers: dict[Symbol, Array | float] = {
        Symbol("a_min", "mm"): least,
        Symbol("b", "mm"): width,
        Symbol("h", "mm"): depth,
    }
    used = least / np.minimum(width, depth)
    return Limit(
        "ring proportions", "design.least_ring_ratio", "detailing", "a_min ≤ min(b, h)", numbers, used, part="ring"
    )


def buckling_formula(model: ShellModel, coefficient: float, loads: Array) -> Limit:
    """`loads` (designs, combinations) are the greatest inward ones, and −∞ unless the combination is characteristic."""
    shape, load = model.meridian, np.maximum(loads.max(axis=1), 0)
    critical = shape.buckling_pressure(model.E, model.poisson, model.thickness)[:, 0]
    numbers: dict[Symbol, Array | float] = {
        Symbol("p", "kPa"): load,
        Symbol("c"): coefficient,
        Symbol("p_0", "kPa"): critical,
    }
    clause, used = f"{shape.buckling_source}: p_0 = {shape.buckling_formula}", load / (coefficient * critical)
    return Limit("buckling", clause, "stability", "p ≤ c·p_0", numbers, used, -1, loads.argmax(axis=1))


class Displacements(NamedTuple):
    """(2, designs): the greatest whole and the greatest radial displacement in service, and where each is."""

    size: Array
    station: Array
    combination: Array

    @classmethod
    def of(cls, envelope: Envelope) -> "Displacements":
        rows = np.flatnonzero(envelope.limit_states == CHARACTERISTIC)
        radial, vertical = (np.maximum(-envelope.low[:, rows, k], envelope.high[:, rows, k]) for k in (U_R, U_Z))
        sizes = (np.stack([np.hypot(radial, vertical), radial]) * envelope.active[:, rows, None]).reshape(
            2, len(radial), -1
        )
        row, station = np.divmod(sizes.argmax(axis=2), radial.shape[2])
        return cls(sizes.max(axis=2), station, envelope.numbers[rows[row]])

    def replace_designs(self, designs: Array, other: "Displacements") -> None:
        for own, new in zip(self, other, strict=True):
            own[:, designs] = new

    def limits(self, clause: str, creep: float, allowed: float, allowed_by_code: float) -> list[Limit]:
        (whole, radial), spread = self.size, min(allowed_by_code, LARGEST_SPREAD)
        return [
            Limit(
                "deflection",
                clause,
                "serviceability",
                "(1 + φ)·u ≤ u_max",
                {Symbol("u", "mm"): whole, Symbol("u_max", "mm"): allowed, Symbol("φ"): creep},
                whole * (1 + creep) / allowed,
                self.station[0],
                self.combination[0],
            ),
            Limit(
                "radial displacement",
                "Assefa (2019)",
                "serviceability",
                "u_r ≤ u_max",
                {Symbol("u_r", "mm"): radial, Symbol("u_max", "mm"): spread},
                radial / spread,
                self.station[1],
                self.combination[1],
            ),
        ]


def concrete_strength(model: ShellModel, fck: float, least: float, clause: str) -> Limit:
    numbers: dict[Symbol, Array | float] = {Symbol("f_min", "MPa"): least, Symbol("f_c", "MPa"): fck}
    return Limit(
        "concrete strength", clause, "detailing", "f_min ≤ f_c", numbers, np.full(len(model.thickness), least / fck)
    )


def takes_in(part: str, beam: Ring, thickness: Array) -> Limit:
    """A curb is no smaller than the shell that ends in it, and a ring no narrower than its wall."""
    side = (np.minimum(beam.width, beam.depth) if part == "rim" else beam.width)[:, 0]
    numbers: dict[Symbol, Array | float] = {Symbol("t", "mm"): thickness[:, 0], Symbol("b", "mm"): side}
    return Limit(
        f"{part} proportions",
        "Cupola: what the model takes for granted",
        "detailing",
        "t ≤ b",
        numbers,
        thickness[:, 0] / side,
        part=part,
    )
