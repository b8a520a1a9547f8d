"""Mechanics of a rectangular reinforced section, compiled.

Depths run from the top (outer) face. Tension is positive, and a positive moment about mid-depth stretches the bottom.
`layers` has a row (depth, area) for each layer of bars, from the top down.
"""

from typing import NamedTuple

import numpy as np

from designcodes.concrete.log import UNBOUNDED
from designcodes.concrete.rules import STEEL_MODULUS, Rules, Section, compiled
from domemodel.arrays import Array

_AXES = np.array([8, 20, 35, 55, 80, 110, *range(140, 500, 40), *range(500, 700, 50), 700, 770, 840, 920, 1000]) / 1000
"""Depths of the neutral axis, as shares of the section's, at the corners of the interaction diagram."""
CORNERS = 2 * len(_AXES) + 2


@compiled(inline=True)
def strength_factor(rules: Rules, tensile_strain: float) -> float:
    """From the compression factor where the bars begin to yield, to the tension factor at 0.003 more strain."""
    ductility = min(max((tensile_strain - rules.fyd / STEEL_MODULUS) / 0.003, 0.0), 1.0)
    return rules.compression_factor + (rules.tension_factor - rules.compression_factor) * ductility


@compiled
def interaction_diagram(rules: Rules, width: float, depth: float, layers: Array, corners: Array) -> None:
    """Fill `corners` with (N, M) anticlockwise from pure tension, and the first again.

    The polygon lies inside the true diagram, so it errs on the safe side.
    """
    half, yield_strain = CORNERS // 2, rules.fyd / STEEL_MODULUS
    steel = moment = 0.0
    for layer in range(len(layers)):
        steel += layers[layer, 1]
        moment += layers[layer, 1] * (layers[layer, 0] - depth / 2)
    pull = rules.fyd * rules.tension_factor
    push = min(rules.fyd, STEEL_MODULUS * rules.squash_strain) - rules.fcd
    squash = rules.compression_factor
    corners[0, 0], corners[0, 1] = pull * steel, pull * moment
    corners[CORNERS, 0], corners[CORNERS, 1] = pull * steel, pull * moment
    corners[half, 0], corners[half, 1] = -squash * (rules.fcd * width * depth + push * steel), -squash * push * moment
    for sign in (1.0, -1.0):
        # The diagram has a kink where the deepest bars begin to yield. The nearest corner moves there.
        deepest = layers[-1, 0] if sign > 0 else depth - layers[0, 0]
        balanced, nearest = deepest / depth * rules.crushing_strain / (rules.crushing_strain + yield_strain), 0
        while nearest < len(_AXES) - 2 and _AXES[nearest] + _AXES[nearest + 1] < 2 * balanced:
            nearest += 1
        for index in range(len(_AXES)):
            x = (balanced if index == nearest else _AXES[index]) * depth
            N = -rules.block_fill * rules.fcd * width * x
            M, most, gradient = -N * (depth / 2 - rules.block_centroid * x), -1.0, rules.crushing_strain / x
            for layer in range(len(layers)):
                d = depth / 2 + sign * (layers[layer, 0] - depth / 2)
                strain = gradient * (d - x)
                stress = min(max(STEEL_MODULUS * strain, -rules.fyd), rules.fyd)
                force = layers[layer, 1] * (stress + rules.fcd * (d < 2 * rules.block_centroid * x))
                N, M, most = N + force, M + force * (d - depth / 2), max(most, strain)
            factor = strength_factor(rules, most)
            row = index + 1 if sign > 0 else CORNERS - 1 - index
            corners[row, 0], corners[row, 1] = factor * N, sign * factor * M


@compiled(inline=True)
def needs_no_steel(rules: Rules, width: float, depth: float, N: float, M: float) -> bool:
    """Whether (N, M) lies well inside the diagram of any section of this size, so that a search need not draw it.

    Plain concrete carries 0.4·f_cd·b·h at an eccentricity of 0.3·h, or 0.26 with ACI's strength factor.
    """
    return abs(M) <= -0.3 * depth * N and abs(N) <= 0.2 * rules.fcd * width * depth


@compiled(inline=True)
def strength_utilisation(corners: Array, N: float, M: float, side: int) -> tuple[float, int]:
    """How far (N, M) has gone along its ray to the diagram, and the side that the ray meets.

    The walk around the polygon starts at `side`, so similar forces in a row cost little.
    """
    for _ in range(CORNERS):
        if corners[side, 0] * M - corners[side, 1] * N < 0:
            side = side - 1 if side else CORNERS - 1
        elif corners[side + 1, 0] * M - corners[side + 1, 1] * N > 0:
            side = side + 1 if side < CORNERS - 1 else 0
        else:
            along_N, along_M = corners[side + 1, 0] - corners[side, 0], corners[side + 1, 1] - corners[side, 1]
            return (N * along_M - M * along_N) / (corners[side, 0] * along_M - corners[side, 1] * along_N), side
    return UNBOUNDED, 0


@compiled(inline=True)
def cracked_strains(Ec: float, width: float, depth: float, layers: Array, N: float, M: float) -> tuple[float, float]:
    """Strains at the top and the bottom of the elastic section whose concrete takes no tension.

    Newton's method: each step solves the section with the last step's compression zone. A trace of tensile stiffness
    keeps a single layer in pure tension from turning freely.
    """
    trace = 1e-9 * Ec * width * depth
    area, first, second = trace, 0.0, trace * depth**2 / 12
    for layer in range(len(layers)):
        y, stiffness = layers[layer, 0] - depth / 2, STEEL_MODULUS * layers[layer, 1]
        area, first, second = area + stiffness, first + stiffness * y, second + stiffness * y * y
    upper, lower, middle, curvature, determinant = -depth / 2, depth / 2, 0.0, 0.0, 1.0
    for _ in range(100):
        block = Ec * width * (lower - upper)
        A, S = area + block, first + block * (lower + upper) * 0.5
        J = second + block * (lower * lower + lower * upper + upper * upper) * (1 / 3)
        middle, curvature, determinant = J * N - S * M, A * M - S * N, A * J - S * S
        before = lower - upper
        if abs(middle) < abs(curvature) * depth * 0.5:
            upper, lower = (-depth / 2, -middle / curvature) if curvature > 0 else (-middle / curvature, depth / 2)
        else:
            upper, lower = -depth / 2, depth / 2 if middle <= 0 else -depth / 2
        if abs(lower - upper - before) <= 1e-4 * (lower - upper):
            break
    return (middle - curvature * depth / 2) / determinant, (middle + curvature * depth / 2) / determinant


class Cracked(NamedTuple):
    """A cracked elastic section, seen from its more stretched face."""

    near: float
    """The strain at that face."""
    far: float
    """The strain at the other."""
    inset: float
    """From that face to the nearest bars."""
    steel_stress: float
    """In those bars."""


@compiled(inline=True)
def cracked_section(rules: Rules, section: Section, layers: Array, N: float, M: float) -> Cracked:
    top, bottom = cracked_strains(rules.Ec, section.width, section.depth, layers, N, M)
    near, far = max(top, bottom), min(top, bottom)
    inset = section.depth - layers[-1, 0] if bottom > top else layers[0, 0]
    return Cracked(near, far, inset, STEEL_MODULUS * (near - (near - far) * inset / section.depth))


@compiled(inline=True)
def face_stresses(section: Section, N: float, M: float) -> tuple[float, float]:
    """The greater and the lesser stress at the faces of the uncracked section."""
    mean, bending = N / (section.width * section.depth), 6 * abs(M) / (section.width * section.depth**2)
    return mean + bending, mean - bending
