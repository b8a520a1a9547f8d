"""The values that each dimension of a shell may take."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.fields import Range, grid_size
from domemodel.shell.structure import DIMENSIONS, ShellStructure

MOST_VALUES = 1001
PLAIN_AXES = 4
"""Those of a plain shell: the rise or radius, the thickness, and the ring's width and depth."""
SHELL_AXES = [axis for axis, key in enumerate(DIMENSIONS) if not key.startswith(("ring", "wall"))]
"""Designs that agree on these share the solution of their shell."""
PRESTRESS = DIMENSIONS.index("ring.prestress")
BUILDING_STEPS = {"thickness": 0.005, "thickening.thickness": 0.01, "wall.thickness": 0.01, "ring.prestress": 1e4}
BUILDING_STEPS |= {key: 0.025 for key in DIMENSIONS if key.endswith(("width", "depth"))}
BUILDING_STEPS |= {"thickening.length": 0.1, "wall.height": 0.1}


def unit_of(key: str) -> tuple[str, float]:
    """The unit in which a dimension is shown, and its size."""
    return ("kN", 1e3) if key == "ring.prestress" else ("m", 1.0)


def default_step(key: str, bounds: Range) -> float:
    """A round step that divides the range into 100 to 250 parts; for a section, a builder's step if that gives 4."""
    extent = bounds.max - bounds.min
    decade = 10 ** math.floor(math.log10(extent / 100))
    fine = max(step for step in (decade, 2 * decade, 5 * decade) if step <= extent / 99.999)
    usual = BUILDING_STEPS.get(key, 0.001)
    return max(fine, usual if extent >= 4 * usual else usual / 5)


def axis_values(key: str, value: float | Range) -> Array:
    """With a step, from the lower bound up. Without one, both bounds and the round values between them."""
    if not isinstance(value, Range) or value.min == value.max:
        return np.array([value.min if isinstance(value, Range) else value])
    if value.step is None:
        step = default_step(key, value)
        between = step * np.arange(math.floor(value.min / step + 1e-6) + 1, math.ceil(value.max / step - 1e-6))
        return np.array([value.min, *between.round(12), value.max])
    if (count := grid_size(value, value.step)) > MOST_VALUES:
        least = (value.max - value.min) / (MOST_VALUES - 1)
        raise InputError(
            f"structure.{key}.step gives {count:,} values, and the most is {MOST_VALUES:,}. "
            f"Make it at least {least / unit_of(key)[1]:.3g} {unit_of(key)[0]}, or narrow the range."
        )
    return np.minimum((value.min + value.step * np.arange(count)).round(12), value.max)


@dataclass(frozen=True)
class Grid:
    """An axis for each of `DIMENSIONS`, with just zero for what the dome lacks. A point is a row of indices."""

    keys: dict[int, str]
    """Of the axes that the problem gives."""
    values: tuple[Array, ...]
    rises: Array

    @classmethod
    def of(cls, structure: ShellStructure, with_ring: bool = True) -> "Grid":
        variables = list(structure.variables.items())[: None if with_ring else 2]
        keys = {0 if key == "radius" else DIMENSIONS.index(key): key for key, _ in variables}
        values = [
            axis_values(keys[axis], structure.variables[keys[axis]]) if axis in keys else np.zeros(1)
            for axis in range(len(DIMENSIONS))
        ]
        rises = values[0] if structure.radius is None else np.array([structure.rise_of(radius) for radius in values[0]])
        return cls(keys, tuple(values), rises)

    @property
    def is_plain(self) -> bool:
        """Whether only the axes of a plain shell have a choice."""
        return max(self.shape[PLAIN_AXES:]) == 1

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(axis) for axis in self.values)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    def sizes(self, points: Array) -> Array:
        """Rows that follow `DIMENSIONS`."""
        return np.stack([axis[points[:, k]] for k, axis in enumerate((self.rises, *self.values[1:]))], axis=1)

    def spread(self, counts: tuple[int, ...]) -> Array:
        """Points from bound to bound on the first axes, closer together near the lower, cheaper ones."""
        shares = [np.linspace(0, 1, count) ** 1.5 for count in counts]
        return product([np.round(share * (size - 1)) for share, size in zip(shares, self.shape, strict=False)])

    def scattered(self, count: int) -> Array:
        """As `spread`, on all axes at once, by an additive recurrence that fills the box evenly."""
        steps = np.sqrt([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37])[: len(self.shape)]
        shares = (np.arange(1, count + 1)[:, None] * steps) % 1
        return np.round(shares**1.3 * (np.array(self.shape) - 1)).astype(np.int64)

    def moves(self, at_once: int) -> Array:
        """Every step of one place, either way, along at most so many of the axes that have a choice."""
        free = np.eye(len(self.shape), dtype=np.int64)[np.array(self.shape) > 1]
        groups = (group for count in range(at_once + 1) for group in itertools.combinations(free, count))
        signed = (itertools.product(*((axis, -axis) for axis in group)) for group in groups)
        return np.array([sum(steps, np.zeros(len(self.shape), np.int64)) for ways in signed for steps in ways])

    def reached(self, points: Array, moves: Array) -> Array:
        """Each point that one of the moves leads to from one of these, once."""
        moved = np.clip(np.atleast_2d(points)[:, None] + moves, 0, np.array(self.shape) - 1)
        return np.unique(moved.reshape(-1, len(self.shape)), axis=0)


def product(indices: list[Array]) -> Array:
    """Every point that these indices on the first axes make."""
    axes = [np.unique(each).astype(np.int64) for each in indices]
    axes += [np.zeros(1, np.int64)] * (len(DIMENSIONS) - len(axes))
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(axes))
