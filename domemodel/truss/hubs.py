"""The joints as parts to be made: which are alike, and at what angles their members meet."""

from weakref import WeakKeyDictionary

import numpy as np

from domemodel.arrays import Array
from domemodel.truss.model import Truss

_KINDS: WeakKeyDictionary[Truss, Array] = WeakKeyDictionary()


def members_at_joints(truss: Truss) -> list[Array]:
    ends = truss.members.ravel()
    return np.split(np.argsort(ends, kind="stable") // 2, np.cumsum(np.bincount(ends))[:-1])


def joint_kinds(truss: Truss) -> Array:
    """A number for each joint. Joints are alike if their members have the same groups and lengths, and their supports."""
    if truss not in _KINDS:
        lengths = np.round(truss.lengths / truss.lengths.max() + 1e-9, 6)
        labels = np.unique(np.column_stack([truss.groups, lengths]), axis=0, return_inverse=True)[1].ravel()
        numbers: dict[tuple[int, ...], int] = {}
        signatures = zip(truss.fixed.sum(axis=1).tolist(), members_at_joints(truss), strict=True)
        kinds = [numbers.setdefault((held, *sorted(labels[own].tolist())), len(numbers)) for held, own in signatures]
        _KINDS[truss] = np.array(kinds)
    return _KINDS[truss]
