"""From the forces of the load cases to the bounds that each combination puts on them around the dome."""

from dataclasses import replace
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.forces import EDGE, FIELDS, SINE_TERMS, ShellForces

ULTIMATE, CHARACTERISTIC, QUASI_PERMANENT = range(3)
N_PHI, N_THETA, SHEAR, M_PHI, _, TWIST, Q, U_R, U_Z = range(9)
CHECKED = FIELDS.index("u_z") + 1
"""The fields that the checks read come first in `FIELDS`, in the order above."""


class State(IntEnum):
    """How far ring and shell have cracked under a combination."""

    UNCRACKED = 0
    CRACKED = 1
    CRACKED_BEFORE = 2
    """By the greatest service load, which has since gone."""
    OVERLOADED = 3
    """By more load than the combination has. Bars are chosen for it, so that the design stands on no cliff."""


class Combinations(NamedTuple):
    factors: Array
    """(combinations, cases), or with a first axis of designs. None is negative."""
    optional: Array
    """The same, of the cases that may each be present or absent."""
    limit_states: Array


class Envelope(NamedTuple):
    """A row for each combination in each state. A case may face any way, so any bound may meet any other."""

    low: Array
    """(designs, rows, CHECKED, stations). A wall's stations follow the shell's."""
    high: Array
    edge_low: Array
    """(designs, rows, EDGE)."""
    edge_high: Array
    active: Array
    """(designs, rows): whether the row applies to the design."""
    limit_states: Array
    numbers: Array
    """Of each row: its `State` times the count of combinations, plus its combination."""

    def take(self, designs: Array) -> "Envelope":
        low = self.low[designs]
        high = low if self.high is self.low else self.high[designs]
        return Envelope(low, high, self.edge_low[designs], self.edge_high[designs], self.active[designs], *self[5:])

    def rows(self, rows: Array) -> "Envelope":
        low = self.low.take(rows, axis=1)
        high = low if self.high is self.low else self.high.take(rows, axis=1)
        edge_low, edge_high, active = (values.take(rows, axis=1) for values in self[2:5])
        return Envelope(low, high, edge_low, edge_high, active, self.limit_states[rows], self.numbers[rows])

    def scaled(self, factor: float) -> "Envelope":
        low, high, edge_low, edge_high = (factor * bound for bound in self[:4])
        return self._replace(low=low, high=high, edge_low=edge_low, edge_high=edge_high)


def joined(envelopes: list[Envelope]) -> Envelope:
    """All their rows."""

    def along(field: int, axis: int = 1) -> Array:
        return np.concatenate([envelope[field] for envelope in envelopes], axis=axis)

    low = along(0)
    high = low if all(envelope.high is envelope.low for envelope in envelopes) else along(1)
    return Envelope(low, high, along(2), along(3), along(4), along(5, axis=0), along(6, axis=0))


class CaseBounds(NamedTuple):
    """The least and the greatest of each case around the dome."""

    low: Array
    high: Array
    edge_low: Array
    edge_high: Array

    @classmethod
    def of(cls, forces: ShellForces) -> "CaseBounds":
        forces = forces.with_wall()
        if forces.harmonics == (0,):
            fields, edge = forces.fields[:, :, 0, :CHECKED], forces.edge[:, :, 0]
            return cls(fields, fields, edge, edge)
        if forces.bays and any(n % forces.bays for n in forces.harmonics):
            # A wind may blow onto a column or between two.
            repeats = np.array(forces.harmonics) % forces.bays == 0
            of_columns, others = forces.at_harmonics(repeats), replace(forces.at_harmonics(~repeats), bays=0)
            return cls(*map(np.add, cls._around(of_columns), cls._around(others)))
        return cls._around(forces)

    @classmethod
    def _around(cls, forces: ShellForces) -> "CaseBounds":
        fields, edge = forces.around(forces.angles())
        fields = fields[:, :, :, :CHECKED]
        bounds = cls(fields.min(axis=2), fields.max(axis=2), edge.min(axis=2), edge.max(axis=2))
        # Only one side of a symmetric load is sampled. On the other, a shear or a twist has the opposite sign.
        for low, high, names in ((*bounds[:2], FIELDS[:CHECKED]), (*bounds[2:], EDGE)):
            odd = [name in SINE_TERMS and min(forces.harmonics) >= 0 for name in names]
            high[:, :, odd] = np.maximum(high[:, :, odd], -low[:, :, odd])
            low[:, :, odd] = -high[:, :, odd]
        return bounds

    def combined(self, combinations: Combinations) -> Envelope:
        """Uncracked."""
        factors, optional, limit_states = combinations

        def summed(bound: Array, worse: np.ufunc) -> Array:
            flat = bound.reshape(*bound.shape[:2], -1)
            total = factors @ flat + optional @ worse(flat, 0) if optional.any() else factors @ flat
            return total.reshape(*total.shape[:2], *bound.shape[2:])

        low = summed(self.low, np.minimum)
        high = low if self.high is self.low and not optional.any() else summed(self.high, np.maximum)
        edge_low, edge_high = summed(self.edge_low, np.minimum), summed(self.edge_high, np.maximum)
        return Envelope(
            low, high, edge_low, edge_high, np.ones(low.shape[:2], bool), limit_states, np.arange(len(limit_states))
        )
