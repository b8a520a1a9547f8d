"""Buckling of a concrete shell: the reduction of a linear factor from either path, and the fast path's own factor."""

from functools import partial
from typing import NamedTuple

import numpy as np

from closedform.shell.buckling import Stability
from designcodes.concrete import shell_buckling
from designcodes.concrete.shell_buckling import Reduced
from domemodel.arrays import Array
from domemodel.results import Check
from domemodel.shell.forces import EDGE
from domemodel.shell.geometry import Size
from domemodel.shell.model import ShellModel
from domemodel.shell.zones import ZONES
from optimizer.shell.checks.assess import OVERLOAD, Assessment, Assessor
from optimizer.shell.checks.envelope import CHARACTERISTIC, N_PHI, N_THETA, SHEAR, U_R, U_Z, State
from optimizer.shell.checks.wording import NO_COMBINATION, combination_name

ANALYSED_COMBINATIONS = 4
"""The fast path analyses so many: those that a formula ranks worst."""
_buckling_check = partial(
    Check,
    name="buckling",
    clause=shell_buckling.CLAUSE,
    formula=shell_buckling.FORMULA,
    part="whole structure",
    limit_state="stability",
)


class Reduction(NamedTuple):
    """The reduction for concrete of one design, or of a batch."""

    model: ShellModel
    fck: float
    creep: float
    steel_area: Size
    imperfection: float | None

    @classmethod
    def of(cls, assessor: Assessor, assessment: Assessment) -> "Reduction":
        """The steel is the least of any zone and direction."""
        problem, steel = assessor.problem, assessment.steel.areas[:, :ZONES].min(axis=(1, 2))[:, None]
        return cls(assessment.model, assessor.rules.fck, problem.material.creep, steel, problem.design.imperfection)

    def reduced(self, linear_factor: Size, compression: Size, deflection: Size) -> Reduced:
        numbers = (self.model, linear_factor, compression, deflection)
        return shell_buckling.reduce(
            *numbers, fck=self.fck, creep=self.creep, steel_area=self.steel_area, imperfection=self.imperfection
        )

    def utilisation(self, linear_factor: float, compression: float, deflection: float) -> float:
        """Of one design."""
        return np.asarray(self.reduced(linear_factor, compression, deflection).utilisation).item()


class StabilityChecks(NamedTuple):
    checks: list[Check]
    """That of buckling comes first."""
    overloaded: float
    """Their highest utilisation with `OVERLOAD` times the load."""

    @property
    def utilisation(self) -> float:
        """In buckling."""
        return self.checks[0].utilisation if self.checks else 0.0


def reduced_check(
    reduction: Reduction, factor: float, compression: float, deflection: float, harmonic: int, combination: str
) -> StabilityChecks:
    """From one combination's linear analysis."""
    values = reduction.reduced(factor, compression, deflection).values
    check = _buckling_check(
        utilisation=reduction.utilisation(factor, compression, deflection),
        location=f"whole shell, {harmonic} waves around",
        combination=combination,
        values=[values[-1], *(value for value in values if value.symbol.startswith(("λ_lin", "ρ")))],
    )
    return StabilityChecks(
        [check], reduction.utilisation(factor / OVERLOAD, compression * OVERLOAD, deflection * OVERLOAD)
    )


def nothing_buckles() -> StabilityChecks:
    place = "no service combination buckles the shell"
    return StabilityChecks([_buckling_check(utilisation=0.0, location=place, combination=NO_COMBINATION)], 0.0)


def service_name(assessor: Assessor, assessment: Assessment, row: int) -> str:
    """Of a combination under which buckling is analysed."""
    state = State.CRACKED if assessment.secant.of_ring[0] < 1 else State.UNCRACKED
    return combination_name(assessor, row + state * len(assessor.combinations))


class _Service(NamedTuple):
    """The characteristic combinations of a batch, on the meridians where they are worst."""

    rows: Array
    N_phi: Array
    """(designs, rows, stations of the shell). In-plane shear counts as that much compression both ways."""
    N_theta: Array
    compression: Array
    """(designs, rows), scaled to the shell's own thickness."""
    deflection: Array

    @classmethod
    def of(cls, assessment: Assessment) -> "_Service":
        model, strips, envelope = assessment.model, assessment.strips, assessment.uncracked
        rows, shell = np.flatnonzero(envelope.limit_states == CHARACTERISTIC), slice(strips.per_strip)
        low, high = envelope.low[:, rows, :, shell], envelope.high[:, rows, :, shell]
        shear, angle = (
            np.maximum(-low[:, :, SHEAR], high[:, :, SHEAR]),
            model.meridian.angle(strips.s[:, shell])[:, None],
        )
        along, around = low[:, :, N_PHI], low[:, :, N_THETA]
        principal = (np.hypot((along - around) / 2, shear) - (along + around) / 2) * (
            model.thickness / strips.thickness[:, shell]
        )[:, None]
        normal = [np.abs(bound[:, :, U_R] * np.sin(angle) + bound[:, :, U_Z] * np.cos(angle)) for bound in (low, high)]
        return cls(
            rows, along - shear, around - shear, np.maximum(principal.max(axis=2), 0), np.max(normal, axis=(0, 3))
        )


def _factors_by_formula(assessor: Assessor, model: ShellModel) -> Array:
    """(designs, characteristic combinations): the classical buckling pressure over the greatest inward load."""
    pressure = model.meridian.buckling_pressure(model.E, model.poisson, model.thickness)
    loads = assessor.service_loads(model)[:, assessor.factors.limit_states == CHARACTERISTIC]
    return pressure * 2 / np.sqrt(3 * (1 - model.poisson**2)) / np.maximum(loads, 1e-6)


def predicted(assessor: Assessor, assessment: Assessment) -> Array:
    """(designs, characteristic combinations): the utilisation with the linear factor taken from a formula."""
    service, factors = _Service.of(assessment), _factors_by_formula(assessor, assessment.model)
    return Reduction.of(assessor, assessment).reduced(factors, service.compression, service.deflection).utilisation


def least_predicted(assessor: Assessor, model: ShellModel) -> Array:
    """(designs,): what `predicted` is at the least, without an analysis: with no deflection and the most steel."""
    problem, factors = assessor.problem, _factors_by_formula(assessor, model).min(axis=1, keepdims=True)
    reduction = Reduction(
        model, assessor.rules.fck, problem.material.creep, 0.04 * model.thickness, problem.design.imperfection
    )
    reduced = reduction.reduced(factors, 0.0, 0.0)
    return (shell_buckling.safety_factor(0.0) / reduced.factor)[:, 0]


def fast_stability(assessor: Assessor, assessment: Assessment, softened: Assessment) -> StabilityChecks:
    """Of one design. `softened` has the same bars, and the ring at the stiffness that cracks leave in service."""
    service, reduction, solver = _Service.of(softened), Reduction.of(assessor, assessment), Stability(softened.model)
    by_formula, s = predicted(assessor, softened)[0], softened.strips.s[0, : softened.strips.per_strip]
    ranks = np.argsort(np.argsort(-by_formula, kind="stable"))
    chosen = {
        *np.flatnonzero(ranks < ANALYSED_COMBINATIONS),
        service.compression[0].argmax(),
        service.deflection[0].argmax(),
    }
    worst = nothing_buckles()
    for place in sorted(chosen):
        row = int(service.rows[place])
        ring, rim = softened.uncracked.edge_low[0, row, [EDGE.index("ring_force"), EDGE.index("rim_force")]]
        factor, harmonic = solver.lowest(s, service.N_phi[0, place], service.N_theta[0, place], ring, rim)
        if factor < np.inf:
            state = factor, service.compression[0, place], service.deflection[0, place]
            checks = reduced_check(reduction, *state, harmonic, service_name(assessor, assessment, row))
            worst = max(worst, checks, key=lambda checks: checks.utilisation)
    return worst
