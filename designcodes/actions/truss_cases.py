"""From the `[[loads]]` of a truss to forces at its joints. Wind and snow make several cases each."""

import math
from dataclasses import dataclass, replace

import numpy as np

from designcodes.actions.arranged import arranged
from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.loads.arrangement import Arrangement
from domemodel.truss.cladding import Cladding, LatticeRoof, clad, triangular_panels
from domemodel.truss.explicit import joint_indices
from domemodel.truss.model import Truss
from domemodel.truss.problem import TrussProblem
from domemodel.truss.symmetry import Symmetry, no_symmetry, rotational_symmetry

DIRECTION_STEP = math.radians(7.5)
"""The widest angle between neighbouring directions of wind and drift."""


@dataclass(frozen=True, eq=False)
class Case:
    name: str
    source: str
    """The case of the problem file that made it."""
    kind: str
    description: str
    loads: Array
    """(joints, 3), without the members' weight."""
    weight: float = 0.0
    """The factor on the members' weight."""
    strain: float = 0.0
    direction: int | None = None
    """Which direction it has, if it turns. Snow drifts the way that the wind blows."""


def cladding_of(truss: Truss) -> Cladding:
    return clad(truss if truss.panels else replace(truss, panels=(triangular_panels(truss),)))


def _is_on_cladding(arrangement: Arrangement) -> bool:
    return any((arrangement.surface, arrangement.projected, arrangement.pressure, arrangement.fields))


def _joint_loads(arrangement: Arrangement, truss: Truss, cladding: Cladding | None, direction: float = 0.0) -> Array:
    """`direction` is where the wind blows to."""
    loads = np.zeros(truss.nodes.shape)
    if arrangement.joint_forces:
        rows = np.array(arrangement.joint_forces)
        np.add.at(loads, joint_indices(truss.joint_ids, rows[:, 0], "forces"), rows[:, 1:])
    for force in arrangement.forces_at_every_joint:
        loads[~truss.fixed.all(axis=1)] += force
    if cladding and _is_on_cladding(arrangement):
        loads += cladding.at_joints(cladding.forces(arrangement, direction + np.pi * (arrangement.faces == "upwind")))
    return loads


def _directions(problem: TrussProblem, symmetry: Symmetry) -> list[float]:
    """Evenly spaced through one of the equal sectors."""
    count = 2 * math.ceil(math.pi / symmetry.order / DIRECTION_STEP - 1e-9)
    first = getattr(problem.structure, "rotation", 0.0)
    return (first + 2 * np.pi / symmetry.order * np.arange(count) / count).tolist()


def load_cases(problem: TrussProblem, truss: Truss) -> tuple[list[Case], Symmetry]:
    """Where the truss and its other loads repeat round the axis, wind and drift turn through one sector alone."""
    by_case = arranged(problem.loads, LatticeRoof(truss.surface), problem.steel.expansion)
    arrangements = [arrangement for alternatives in by_case.values() for arrangement in alternatives]
    cladding = cladding_of(truss) if any(map(_is_on_cladding, arrangements)) else None
    symmetry, directions = no_symmetry(truss), list(dict.fromkeys(problem.design.directions or ()))
    if not directions and any(arrangement.faces != "nowhere" for arrangement in arrangements):
        steady = [_joint_loads(replace(arrangement, fields=()), truss, cladding) for arrangement in arrangements]
        symmetry = rotational_symmetry(truss, steady)
        directions = _directions(problem, symmetry)

    def case(source: str, arrangement: Arrangement, direction: int | None) -> Case:
        angle = 0.0 if direction is None else directions[direction]
        return Case(
            source + arrangement.label.format(f" {round(math.degrees(angle), 2):g}°"),
            source,
            problem.case_kinds[source] or "",
            arrangement.description,
            _joint_loads(arrangement, truss, cladding, angle),
            arrangement.self_weight,
            arrangement.strain,
            direction,
        )

    cases = []
    for source, alternatives in by_case.items():
        cases += [case(source, steady, None) for steady in alternatives if steady.faces == "nowhere"]
        turning = [arrangement for arrangement in alternatives if arrangement.faces != "nowhere"]
        cases += [case(source, arrangement, index) for index in range(len(directions)) for arrangement in turning]
    names = [case.name for case in cases]
    if twice := [name for name in dict.fromkeys(names) if names.count(name) > 1]:
        raise InputError(f'loads: two cases are called "{twice[0]}". Rename one, or space design.directions wider.')
    return cases, symmetry
