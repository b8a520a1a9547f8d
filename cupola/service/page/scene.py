"""What the page draws of one load case, whatever the structure. Places are in m, the rest in the report's units."""

from typing import Any

import numpy as np

from cupola.reports.display import Display
from domemodel.arrays import Array
from domemodel.results import Record

_MOST_ARROWS = 400


class Shading(Record):
    """One quantity, with a value for each cell."""

    title: str
    unit: str = ""
    values: list[float]
    is_utilisation: bool = False


class Arrows(Record):
    unit: str
    points: list[int]
    vectors: list[list[float]]


class Chart(Record):
    title: str
    across: str
    x: list[float]
    y: list[float]


class Scene(Record):
    cases: list[str]
    case: str
    points: list[list[float]]
    cells: list[list[int]]
    """Two points for a member, and four for a patch of a shell."""
    labels: list[str]
    """What each cell is."""
    shadings: list[Shading]
    """They cover the first cells. Any that follow, such as a ring's, are drawn plain."""
    supports: list[int] = []
    movements: list[list[float]]
    """Of each point, in m."""
    largest_movement: str
    loads: Arrows
    reactions: Arrows
    charts: list[Chart] = []


def rounded(values: Array) -> list[Any]:
    """To five digits of the largest, which keeps the answer short and drops the noise of rounding."""
    largest = float(np.abs(values).max(initial=0))
    return (np.round(values, 4 - int(np.floor(np.log10(largest))) if largest > 1e-9 else 0) + 0.0).tolist()


def shading(title: str, values: Array, unit: str, display: Display) -> Shading:
    return Shading(title=title, unit=display.unit(unit), values=rounded(display.convert(np.ravel(values), unit)))


def arrows(points: Array, vectors: Array, unit: str, display: Display) -> Arrows:
    """Those that are not nothing; of very many, an even choice."""
    sizes = np.linalg.norm(vectors, axis=1)
    shown = np.flatnonzero(sizes > max(1e-4 * sizes.max(initial=0), 1e-9))
    shown = shown[:: 1 + len(shown) // _MOST_ARROWS]
    return Arrows(
        unit=display.unit(unit), points=points[shown].tolist(), vectors=rounded(display.convert(vectors[shown], unit))
    )


def movement_text(movements: Array, display: Display) -> str:
    return display.quantity(1e3 * float(np.linalg.norm(movements, axis=1).max()), "mm", 3)
