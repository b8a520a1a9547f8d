"""Finite-element buckling of one design, reduced for concrete."""

from functools import partial

import numpy as np

from designcodes.concrete import shell_buckling
from domemodel.results import Check, Value
from domemodel.shell.results import Buckling, ShellDesign
from optimizer.shell.checks.demands import CHARACTERISTIC
from optimizer.shell.checks.wording import NO_COMBINATION, combination_name
from verification.convergence import grid_convergence
from verification.shell.refinement import MeshStudy


def least_steel(design: ShellDesign) -> float:
    """In m²/m, of any zone and direction."""
    return min(bars.area * len(bars.depths) for zone in design.reinforcement for bars in (zone.meridional, zone.hoop))


def buckling_check(study: MeshStudy, design: ShellDesign, stiffness: float) -> tuple[Check, Buckling | None]:
    """Under the characteristic combinations, with the ring at this share of its hoop stiffness.

    The linear factor is lowered by its mesh error before it is reduced.
    """
    assessor, linear = study.assessor, study.buckling(stiffness).result()
    problem = assessor.problem
    common = partial(
        Check,
        name="buckling",
        clause=shell_buckling.CLAUSE,
        formula=shell_buckling.FORMULA,
        part="whole structure",
        limit_state="stability",
    )
    if linear is None:
        place = "no service combination buckles the shell"
        return common(utilisation=0.0, location=place, combination=NO_COMBINATION), None
    error = min(grid_convergence(*linear.by_mesh).index, 0.9)
    reduced = shell_buckling.reduce(
        study.model(stiffness),
        linear.factor * (1 - error),
        linear.compression,
        linear.deflection,
        fck=assessor.rules.fck,
        creep=problem.material.creep,
        steel_area=least_steel(design),
        imperfection=problem.design.imperfection,
    )
    row = int(np.flatnonzero(assessor.factors.limit_states == CHARACTERISTIC)[linear.combination])
    combination = combination_name(assessor, row + len(assessor.combinations) * (stiffness < 1))
    shown = [
        Value(symbol="γ", value=reduced.required),
        *(v for v in reduced.values if v.symbol.startswith(("λ_lin", "ρ"))),
    ]
    place = f"whole shell, {linear.harmonic} waves around"
    check = common(utilisation=reduced.utilisation, location=place, combination=combination, values=shown)
    return check, Buckling(
        combination=combination,
        linear_factor=linear.factor,
        harmonic=linear.harmonic,
        by_harmonic=linear.by_harmonic,
        mesh_error=error,
        reductions=reduced.values,
        reduced_factor=reduced.factor,
        required_factor=reduced.required,
        displacement=linear.deflection,
        s=linear.s.tolist(),
        mode_r=linear.mode_r.tolist(),
        mode_z=linear.mode_z.tolist(),
    )
