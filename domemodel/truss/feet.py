"""`supports = "base"`: the joints that a truss stands on."""

import numpy as np

from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.fields import KeyFault
from domemodel.trees import Tree
from domemodel.units import parse_quantity

MERGE_TOLERANCE = 1e-4


def is_base(supports: object) -> bool:
    return isinstance(supports, str) and supports.strip().lower() == "base"


def merge_distance(structure: Tree, points: Array) -> float:
    """The distance within which two points of a `[structure]` table, not yet validated, are at the same place."""
    fraction = structure.get("merge_tolerance", MERGE_TOLERANCE)
    if isinstance(fraction, bool) or not isinstance(fraction, int | float) or not 1e-7 <= fraction <= 0.01:
        raise KeyFault("merge_tolerance", "must be a share of the model's size, from 1e-7 to 0.01.")
    return float(fraction * np.ptp(points, axis=0).max())


def base_supports(structure: Tree) -> list[list[int | str]]:
    """Pins at the lowest joints. Faulty joints are left for the validation of `nodes` to name."""
    try:
        points = np.array([[parse_quantity(part, "length") for part in node] for node in structure["nodes"]])
        ids = np.array(structure.get("joint_ids") or range(1, len(points) + 1))
        heights = points[:, 2] - points[:, 2].min()
        lowest = ids[heights <= merge_distance(structure, points)].tolist()
    except KeyFault:
        raise
    except (InputError, KeyError, TypeError, ValueError, IndexError):
        return [[1, "xyz"]]
    return [[joint, "xyz"] for joint in lowest]
