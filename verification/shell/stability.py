"""Finite-element buckling of one design, reduced for concrete."""

import numpy as np

from designcodes.concrete import shell_buckling
from domemodel.results import Check, Value
from domemodel.shell.results import Buckling, ShellDesign
from optimizer.shell.checks import NO_COMBINATION, combination_name
from optimizer.shell.demands import CHARACTERISTIC
from verification.convergence import grid_convergence
from verification.shell.refinement import MeshStudy


def least_steel(design: ShellDesign) -> float:
    """In m²/m, of any zone and direction."""
    return min(bars.area * len(bars.depths) for zone in design.reinforcement for bars in (zone.meridional, zone.hoop))


def buckling_check(study: MeshStudy, design: ShellDesign, stiffness: float) -> tuple[Check, Buckling | None]:
    """Under the characteristic combinations, with the ring at this share of its hoop stiffness.

    The linear factor is lowered by its mesh error before it is reduced.
    """
    assessor, found = study.assessor, study.buckling(stiffness).result()
    problem = assessor.problem
    common = {"name": "buckling", "clause": shell_buckling.CLAUSE, "formula": shell_buckling.FORMULA}
    if found is None:
        place = "no service combination buckles the shell"
        return Check(**common, utilisation=0.0, location=place, combination=NO_COMBINATION), None
    error = min(grid_convergence(*found.by_mesh).index, 0.9)
    reduced = shell_buckling.reduce(
        study.model(stiffness),
        found.factor * (1 - error),
        found.compression,
        found.deflection,
        fck=assessor.rules.fck,
        creep=problem.material.creep,
        steel_area=least_steel(design),
        imperfection=problem.design.imperfection,
    )
    row = int(np.flatnonzero(assessor.factors.limit_states == CHARACTERISTIC)[found.combination])
    combination = combination_name(assessor, row + len(assessor.combinations) * (stiffness < 1))
    shown = [
        Value(symbol="γ", value=reduced.required),
        *(v for v in reduced.values if v.symbol.startswith(("λ_lin", "ρ"))),
    ]
    place = f"whole shell, {found.harmonic} waves around"
    check = Check(**common, utilisation=reduced.utilisation, location=place, combination=combination, values=shown)
    return check, Buckling(
        combination=combination,
        linear_factor=found.factor,
        harmonic=found.harmonic,
        by_harmonic=found.by_harmonic,
        mesh_error=error,
        reductions=reduced.values,
        reduced_factor=reduced.factor,
        required_factor=reduced.required,
        displacement=found.deflection,
        s=found.s.tolist(),
        mode_r=found.mode_r.tolist(),
        mode_z=found.mode_z.tolist(),
    )
