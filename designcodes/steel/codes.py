"""The steel codes behind one interface: what an axial member resists. A new code is a class and a line in `CODES`."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from designcodes.steel import aisc360, aisc_asd89, ec3
from domemodel.arrays import Array
from domemodel.truss.design import Design, Steel


@dataclass(frozen=True, eq=False)
class Struts:
    """Arrays that broadcast together."""

    area: Array
    radius: Array
    wall_ratio: Array
    length: Array
    """For buckling."""
    group: Array

    @property
    def slenderness(self) -> Array:
        return self.length / self.radius


@dataclass(frozen=True)
class SteelCode(ABC):
    """Resistances are stresses on the nominal area."""

    steel: Steel
    design: Design
    title: ClassVar[str]
    clauses: ClassVar[dict[str, tuple[str, str]]]
    """The clause and the formula of each check."""

    @abstractmethod
    def tension(self, struts: Struts) -> Array: ...

    @abstractmethod
    def compression(self, struts: Struts) -> Array: ...

    def largest_wall_ratio(self) -> float:
        """The code does not cover a tube with a larger D/t."""
        return np.inf


class AllowableStress(SteelCode):
    title = "AISC-ASD 1989"
    clauses = {
        "tension": ("AISC-ASD 1989, D1", "N / (A·f) with f = 0.6·Fy"),
        "compression": ("AISC-ASD 1989, E2", "N / (A·f) with f = Fa(KL/r) by E2-1 or E2-2"),
        "slenderness": ("AISC-ASD 1989, B7", "(KL/r) / limit"),
        "wall slenderness": ("AISC-ASD 1989, Appendix B5", "(D/t) / (13,000 ksi / Fy)"),
    }

    def tension(self, struts: Struts) -> Array:
        return np.full_like(struts.area, aisc_asd89.allowable_tension(self.steel.yield_strength))

    def compression(self, struts: Struts) -> Array:
        flexural = aisc_asd89.allowable_compression(struts.slenderness, self.steel.modulus, self.steel.yield_strength)
        return np.minimum(flexural, aisc_asd89.allowable_wall_stress(struts.wall_ratio, self.steel.yield_strength))

    def largest_wall_ratio(self) -> float:
        return aisc_asd89.largest_wall_ratio(self.steel.yield_strength)


class LoadAndResistance(SteelCode):
    title = "AISC 360-16 (LRFD)"
    clauses = {
        "tension": ("AISC 360-16, D2(a) and B4.2", "N / (A·f) with f = 0.9·Fy·(design wall / nominal wall)"),
        "compression": ("AISC 360-16, E3, E7 and B4.2", "N / (A·f) with f = 0.9·Fcr(KL/r)·Ae/A on the design wall"),
        "slenderness": ("AISC 360-16, user notes to D1 and E2", "(KL/r) / limit"),
        "wall slenderness": ("AISC 360-16, E7.2", "(D/t) / (0.45·E/Fy), on the design wall"),
    }

    def _wall(self, struts: Struts) -> Array:
        return np.where(struts.wall_ratio > 2, self.design.wall_factor, 1.0)

    def tension(self, struts: Struts) -> Array:
        return aisc360.PHI * self.steel.yield_strength * self._wall(struts)

    def compression(self, struts: Struts) -> Array:
        material, wall = (self.steel.modulus, self.steel.yield_strength), self._wall(struts)
        effective = wall * aisc360.effective_area_ratio(struts.wall_ratio / wall, *material)
        return aisc360.PHI * aisc360.critical_stress(struts.slenderness, *material) * effective

    def largest_wall_ratio(self) -> float:
        return self.design.wall_factor * aisc360.largest_wall_ratio(self.steel.modulus, self.steel.yield_strength)


class Eurocode(SteelCode):
    title = "EN 1993-1-1"
    clauses = {
        "tension": ("EN 1993-1-1, 6.2.3", "N / (A·f) with f = fy/γM0"),
        "compression": ("EN 1993-1-1, 6.2.4 and 6.3.1", "N / (A·f) with f = min(fy/γM0, χ·fy/γM1)"),
        "slenderness": ("The problem's limit; EN 1993-1-1 has none", "(KL/r) / limit"),
        "wall slenderness": ("EN 1993-1-1, Table 5.2, class 3", "(D/t) / (90·ε²)"),
    }

    def tension(self, struts: Struts) -> Array:
        return np.full_like(struts.area, self.steel.yield_strength / self.design.gamma_m0)

    def compression(self, struts: Struts) -> Array:
        relative = ec3.relative_slenderness(struts.slenderness, self.steel.modulus, self.steel.yield_strength)
        buckling = ec3.reduction_factor(relative, self.design.buckling_curve) / self.design.gamma_m1
        return self.steel.yield_strength * np.minimum(buckling, 1 / self.design.gamma_m0)

    def largest_wall_ratio(self) -> float:
        return ec3.largest_wall_ratio(self.steel.yield_strength)


def _of_group(limit: float | tuple[float, ...] | None, struts: Struts) -> Array:
    return np.take(np.array(limit, dtype=float), struts.group, mode="clip") + 0 * struts.area


class StressLimits(SteelCode):
    title = "Plain stress limits"
    clauses = {
        "tension": ("The problem's stress limit", "N / (A·f)"),
        "compression": ("The problem's stress limit", "N / (A·f), with f at most k·E·A/L² where k is given"),
        "slenderness": ("The problem's limit", "(KL/r) / limit"),
    }

    def tension(self, struts: Struts) -> Array:
        return _of_group(self.design.tension_limit, struts)

    def compression(self, struts: Struts) -> Array:
        limit = _of_group(self.design.compression_limit or self.design.tension_limit, struts)
        euler = (self.design.euler_coefficient or np.inf) * self.steel.modulus * struts.area / struts.length**2
        return np.minimum(limit, euler)


CODES: dict[str, type[SteelCode]] = {
    "AISC-ASD-89": AllowableStress,
    "AISC-360": LoadAndResistance,
    "EC3": Eurocode,
    "stress": StressLimits,
}
