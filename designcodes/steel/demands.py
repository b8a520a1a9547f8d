"""The peak forces in members at one state, reduced to what the checks need."""

from dataclasses import dataclass, fields

import numpy as np

from domemodel.arrays import Array
from domemodel.truss.frame import M_Y, M_Z, V_Y, V_Z, N, T


@dataclass(frozen=True, eq=False)
class Demands:
    """Sizes without sign, in one array of (fields, ..., members). A pinned member has the first two alone."""

    tension: Array
    compression: Array
    moment_y: Array
    moment_z: Array
    moment: Array
    """The greatest resultant of the two, which is what a round tube feels."""
    shear_y: Array
    shear_z: Array
    torsion: Array
    uniform_y: Array
    """The equivalent uniform moment factor C_m of each diagram."""
    uniform_z: Array
    end_moment: Array
    """The greater resultant at the two joints."""
    span_moment: Array
    """The greatest resultant at the stations between them."""

    @classmethod
    def of(cls, table: Array) -> "Demands":
        """From a table with a row for each field that is known."""
        return cls(*table, *[np.zeros(())] * (_FIELD_COUNT - len(table)))


_FIELD_COUNT = len(fields(Demands))


def axial_table(axial: Array) -> Array:
    """For `Demands.of`, from the (..., members) forces of pinned members."""
    return np.maximum([axial, -axial], 0.0)


def beam_table(section_forces: Array) -> Array:
    """For `Demands.of`, from (..., members, stations, section forces)."""
    forces = np.ascontiguousarray(np.moveaxis(section_forces, (-1, -2), (0, 1)))
    moments, ends = forces[[M_Y, M_Z]].swapaxes(0, 1), forces[:, [0, -1]]
    (peak_y, peak_z), resultant = _peak(moments), np.sqrt(forces[M_Y] ** 2 + forces[M_Z] ** 2)
    # Between the stations the resultant can gain no more than its two parts do.
    between = np.array([peak_y, peak_z]) - np.abs(moments).max(axis=0)
    return np.array(
        [
            np.maximum(ends[N].max(axis=0), 0),
            np.maximum(-ends[N].min(axis=0), 0),
            peak_y,
            peak_z,
            np.minimum(resultant.max(axis=0) + np.hypot(*between), np.hypot(peak_y, peak_z)),
            *np.abs(ends[[V_Y, V_Z, T]]).max(axis=1),
            *uniform_moment_factor(moments[0], moments[2], moments[-1]),
            np.maximum(resultant[0], resultant[-1]),
            resultant[1:-1].max(axis=0),
        ]
    )


def _peak(diagram: Array) -> Array:
    """The greatest size along the first axis. Between stations the diagram is the parabola through three of them."""
    before, middle, after = diagram[:-2], diagram[1:-1], diagram[2:]
    slope, curvature = (after - before) / 2, before - 2 * middle + after
    place = np.clip(-slope / np.where(curvature == 0, 1.0, curvature), -1, 1)
    inside = np.abs(middle + place * (slope + place * curvature / 2)).max(axis=0)
    return np.maximum(inside, np.abs(diagram).max(axis=0))


def uniform_moment_factor(start: Array, middle: Array, end: Array) -> Array:
    """C_m of a member under end moments and a uniform load: EN 1993-1-1, Table B.3."""
    is_first = np.abs(start) >= np.abs(end)
    greater, lesser = np.where(is_first, start, end), np.where(is_first, end, start)
    reversal = np.minimum(lesser / np.where(greater == 0, 1.0, greater), 0)
    ends_govern = np.abs(greater) > np.abs(middle)
    ratio = np.where(ends_govern, middle, greater) / np.where(ends_govern, greater, np.where(middle == 0, 1.0, middle))
    by_ends = np.maximum(np.where(ratio >= 0, 0.2 + 0.8 * ratio, 0.1 * (1 - reversal) - 0.8 * ratio), 0.4)
    return np.where(ends_govern, by_ends, 0.95 + 0.05 * ratio * np.where(ratio < 0, 1 + 2 * reversal, 1))
