"""The values that each dimension of a shell may take."""

import math
from dataclasses import dataclass

import numpy as np

from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.fields import Range, grid_size
from domemodel.shell.structure import ShellStructure

MOST_VALUES = 1001
BUILDING_STEPS = {"thickness": 0.005, "ring.width": 0.025, "ring.depth": 0.025}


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
            f"Make it at least {least:.3g} m, or narrow the range."
        )
    return np.minimum((value.min + value.step * np.arange(count)).round(12), value.max)


@dataclass(frozen=True)
class Grid:
    """Four axes: the rise or radius, the thickness, and the ring's width and depth. A point is a row of 4 indices."""

    keys: tuple[str, ...]
    values: tuple[Array, ...]
    rises: Array

    @classmethod
    def of(cls, structure: ShellStructure, with_ring: bool = True) -> "Grid":
        variables = list(structure.variables.items())[: 4 if with_ring else 2]
        values = [axis_values(key, value) for key, value in variables] + [np.zeros(1)] * (4 - len(variables))
        rises = values[0] if structure.radius is None else np.array([structure.rise_of(each) for each in values[0]])
        return cls(tuple(key for key, _ in variables), tuple(values), rises)

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(axis) for axis in self.values)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    def sizes(self, points: Array) -> Array:
        """Rows of rise, thickness, width and depth."""
        return np.stack([axis[points[:, k]] for k, axis in enumerate((self.rises, *self.values[1:]))], axis=1)

    def spread(self, counts: tuple[int, ...]) -> Array:
        """Points from bound to bound, closer together near the lower ones, where designs are cheap."""
        shares = [np.linspace(0, 1, count) ** 1.5 for count in counts]
        return product([np.round(share * (size - 1)) for share, size in zip(shares, self.shape, strict=True)])

    def around(self, point: Array, strides: Array) -> Array:
        steps = np.arange(-1, 2)
        return product([np.clip(point[k] + strides[k] * steps, 0, size - 1) for k, size in enumerate(self.shape)])

    def reached(self, points: Array, moves: Array) -> Array:
        """Each point that one of the moves leads to from one of these, once."""
        moved = np.clip(points[:, None] + moves, 0, np.array(self.shape) - 1).reshape(-1, 4)
        return np.stack(np.unravel_index(np.unique(np.ravel_multi_index(tuple(moved.T), self.shape)), self.shape), 1)


def product(indices: list[Array]) -> Array:
    """Every point that these indices on each axis make."""
    axes = [np.unique(each).astype(np.int64) for each in indices]
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(axes))
