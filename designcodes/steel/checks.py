"""The design checks of a truss, from the forces of either solution path."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from designcodes.actions.truss_loading import Loading
from designcodes.steel.code import Members, SteelCode, wall_slenderness
from designcodes.steel.working import Symbols, Working
from domemodel.arrays import Array
from domemodel.results import Check, Value
from domemodel.truss.model import Forces, Truss
from domemodel.truss.sections import Sections
from domemodel.utilisation import PASS_LIMIT

UNLOADED = 1e-6
"""A force below this share of the largest in the truss counts as none, when a slenderness limit is chosen."""


@dataclass(frozen=True, eq=False)
class Peaks:
    values: Array
    combinations: Array


def members_of(code: SteelCode, truss: Truss, members: Array, sections: Sections) -> Members:
    """The members' indices and the sections broadcast together."""
    return Members(sections, code.design.effective_length * truss.lengths[members], truss.groups[members])


def slenderness_limits(code: SteelCode, tension: Array, compression: Array, nothing: float) -> Array:
    """On KL/r."""
    pushed, pulled, unloaded = code.design.effective_slenderness_limits
    return np.where(compression > nothing, pushed, np.where(tension > nothing, pulled, unloaded))


def spread(values: Array, labels: Array) -> Array:
    """The largest value with each label."""
    peaks = np.zeros(labels.max() + 1)
    np.maximum.at(peaks, labels, values)
    return peaks


class Assessment:
    """One design, with a section for each group, under the forces of each case."""

    def __init__(self, code: SteelCode, loading: Loading, sections: Sections, forces: Forces) -> None:
        self.code, self.loading, self.sections, self.forces = code, loading, sections, forces
        self.truss = truss = loading.truss
        count = len(truss.members)
        self.tension = Peaks(*loading.peaks(forces.axial, "strength"))
        self.compression = Peaks(*loading.peaks(-forces.axial, "strength"))
        self.nothing = UNLOADED * max(self.tension.values.max(), self.compression.values.max(), 1.0)
        orbits = loading.symmetry.orbits
        pulls, pushes = (spread(peaks.values, orbits)[orbits] for peaks in (self.tension, self.compression))
        self.limits = slenderness_limits(code, pulls, pushes, self.nothing)
        self.members = bars = members_of(code, truss, np.arange(count), sections[truss.groups])
        self.strengths = {"tension": code.tension(bars), "compression": code.compression(bars)}
        self.ratios = {
            "tension": self.tension.values / (bars.area * self.strengths["tension"]),
            "compression": self.compression.values / (bars.area * self.strengths["compression"]),
            "slenderness": bars.slenderness / self.limits,
            "wall slenderness": code.wall_utilisation(bars.sections),
        }
        self.mass = float(sections.mass @ truss.group_lengths)

    @cached_property
    def movements(self) -> Peaks:
        """Of each joint along each probe, flattened."""
        along = (self.forces.displacements @ self.loading.probes.T).reshape(len(self.forces.axial), -1)
        (forth, forth_rows), (back, back_rows) = (self.loading.peaks(sign * along, "service") for sign in (1, -1))
        return Peaks(np.maximum(forth, back), np.where(forth >= back, forth_rows, back_rows))

    @property
    def displacement_ratio(self) -> float:
        limit = self.code.design.max_displacement
        return float(self.movements.values.max() / limit) if limit else 0.0

    @cached_property
    def member_ratios(self) -> Array:
        return np.max(list(self.ratios.values()), axis=0)

    @property
    def utilisation(self) -> float:
        return max(float(self.member_ratios.max()), self.displacement_ratio)

    @property
    def passes(self) -> bool:
        return self.utilisation <= PASS_LIMIT

    def governing(self, member: int) -> tuple[str, str]:
        """The check and the combination."""
        name = max(self.ratios, key=lambda name: self.ratios[name][member])
        return name, self._combination(name, member)

    def _combination(self, name: str, member: int) -> str:
        return self.loading.names[getattr(self, name).combinations[member]] if name in self.strengths else "all"

    def checks(self) -> list[Check]:
        """Each at its worst place."""
        listed = [name for name, ratios in self.ratios.items() if name in self.strengths or ratios.any()]
        checks = [self._member_check(name, int(self.ratios[name].argmax())) for name in listed]
        return [*checks, self._displacement_check(limit)] if (limit := self.code.design.max_displacement) else checks

    def _member_check(self, name: str, member: int) -> Check:
        code, one = self.code, np.array([member])
        alone = members_of(code, self.truss, one, self.sections[self.truss.groups[one]])
        if name in self.strengths:
            working = code.axial_working(name, alone, getattr(self, name).values[one], self.strengths[name][one])
        elif name == "slenderness":
            limit, factor = self.limits[one], code.design.effective_length
            # The limit on a tie is on its true length.
            is_tie = factor != 1 and np.isclose(limit, factor * code.design.slenderness_limits[1])
            symbols: Symbols = {"KL": (alone.length, "m"), "L": (alone.length / factor, "m")}
            symbols |= {"r": (alone.sections.radius, "mm"), "limit": (limit / factor if is_tie else limit, "")}
            formula = "(L/r) / limit" if is_tie else "(KL/r) / limit"
            working = Working(self.ratios[name][one], code.clauses[name], formula, symbols, "detailing")
        else:
            wall, width = alone.sections.wall, "c" if alone.sections.is_box.all() else "D"
            symbols = {width: (wall_slenderness(alone.sections) * wall, "mm"), "t": (wall, "mm")}
            symbols["limit"] = (code.largest_wall_ratio(alone.sections), "")
            working = Working(self.ratios[name][one], code.clauses[name], f"({width}/t) / limit", symbols, "detailing")
        return working.check(name, self.truss.describe_member(member), self._combination(name, member))

    def _displacement_check(self, limit: float) -> Check:
        worst, probes = int(self.movements.values.argmax()), self.loading.probes
        joint, probe = divmod(worst, len(probes))
        axis = "xyz"[probe] if len(probes) == 3 else "z" if probes[probe, 2] else "plan"
        numbers = {"u": self.movements.values[worst], "limit": limit}
        return Check(
            name="displacement",
            clause="The problem's limit",
            utilisation=self.displacement_ratio,
            location=f"joint {self.truss.joint_ids[joint]}, in {axis}",
            combination=self.loading.names[self.movements.combinations[worst]],
            formula="|u| / limit",
            values=[Value(symbol=symbol, value=value * 1e3, unit="mm") for symbol, value in numbers.items()],
            part="whole structure",
            limit_state="serviceability",
        )
