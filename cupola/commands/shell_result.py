"""A design and its forces as a result."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from domemodel.results import Objective, provenance
from domemodel.shell.forces import EDGE, FIELDS, SINE_TERMS, ShellForces
from domemodel.shell.model import ShellModel
from domemodel.shell.problem import ShellProblem
from domemodel.shell.results import CaseForces, ShellResult
from optimizer.shell.assess import Assessment
from optimizer.shell.detailing import bar_schedule, quantities, shell_design, totals

MOTIONS = ("u_r", "u_z", "u_theta")


def bare_scale(name: str) -> float:
    """From SI base units to those of the result."""
    return 1.0 if name in MOTIONS else 180 / np.pi if name == "rotation" else 1e-3


def with_ring_stiffness(model: ShellModel, share: float) -> ShellModel:
    assert model.ring
    return replace(model, ring=replace(model.ring, hoop_stiffness=share + 0 * model.thickness))


def case_forces(problem: ShellProblem, model: ShellModel, forces: ShellForces) -> dict[str, CaseForces]:
    """Of the first design."""
    meridian, (fields, edge) = model.meridian, forces.around(np.array([0, np.pi / 2]))
    angle = np.ravel(meridian.angle(forces.s))
    places = {
        "r": np.ravel(meridian.r(forces.s)).tolist(),
        "s": forces.s[0].tolist(),
        "phi": np.degrees(angle).tolist(),
    }
    found = {}
    for case, name in enumerate(problem.kinds):
        named: dict[str, Any] = {
            key: (values[0, case, int(key in SINE_TERMS), index] * bare_scale(key) + 0.0).tolist()
            for keys, values in ((FIELDS, fields), (EDGE, edge))
            for index, key in enumerate(keys)
        }
        found[name] = CaseForces(
            **places, **named, edge_H=named["Q"][-1] / np.sin(angle[-1]), edge_M=named["M_phi"][-1]
        )
    return found


def shell_result(
    problem: ShellProblem, assessment: Assessment, seed: int | None = None, packages: Iterable[str] = (), **known: Any
) -> ShellResult:
    """`known` holds the keys that do not follow from the design."""
    design, items = shell_design(problem, assessment), quantities(assessment)
    schedule = bar_schedule(design, problem.design.laps)
    summed = totals(problem, items, schedule)
    return ShellResult(
        name=problem.name,
        structure=problem.structure.type,
        objective=Objective(name="cost", value=float(assessment.cost[0]), unit=problem.prices.currency),
        totals=summed,
        design=design,
        quantities=items,
        bar_schedule=schedule,
        provenance=provenance(problem, seed, ("numba", *packages)),
        **known,
    )
