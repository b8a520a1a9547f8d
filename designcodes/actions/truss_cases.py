"""From the `[[loads]]` of a truss to forces at its joints. A load that may come from any side makes a case for each."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from designcodes.actions.arranged import ArrangedLoad, arranged
from designcodes.actions.rules import ADDING_KINDS, Action
from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.loads.arrangement import Arrangement
from domemodel.truss.cladding import Cladding, LatticeRoof, cladding_of
from domemodel.truss.explicit import joint_indices
from domemodel.truss.model import Truss
from domemodel.truss.problem import TrussProblem
from domemodel.truss.symmetry import Symmetry, no_symmetry, rotation, rotational_symmetry

DIRECTION_STEP = math.radians(7.5)
"""The widest angle between neighbouring directions of wind and drift."""
MAX_FORCES = 50_000_000
"""Cases × members."""


@dataclass(frozen=True, eq=False)
class Case:
    name: str
    kind: str
    action: Action
    arrangement: Arrangement
    loads: Array
    """(joints, 3), without the members' weight. Half of each of `member_loads` is at each end of its member."""
    member_loads: Array | None = None
    """(members, 3) in N/m along the axes, where the cladding bears on the members."""
    direction: float | None = None
    """Where it blows or drifts to, if it turns."""

    @property
    def description(self) -> str:
        return self.arrangement.description

    @property
    def weight(self) -> float:
        """The factor on the members' weight."""
        return self.arrangement.self_weight

    @property
    def strain(self) -> float:
        return self.arrangement.strain


def truss_loads(problem: TrussProblem, truss: Truss) -> list[ArrangedLoad]:
    by_code = not (problem.cases_stand_alone or problem.design.own_combinations)
    roof = LatticeRoof(truss.surface)
    return arranged(problem.loads, roof, problem.steel.expansion, problem.design.loading_standard, by_code)


def _case(
    load: ArrangedLoad, arrangement: Arrangement, truss: Truss, cladding: Cladding | None, to: float | None
) -> Case:
    at_joints, on_members = np.zeros(truss.nodes.shape), None
    if arrangement.joint_forces:
        rows = np.array(arrangement.joint_forces)
        np.add.at(at_joints, joint_indices(truss.joint_ids, rows[:, 0], "forces"), rows[:, 1:])
    for force in arrangement.forces_at_every_joint:
        at_joints[~truss.fixed.all(axis=1)] += force
    if cladding and arrangement.is_on_roof:
        forces = cladding.forces(arrangement, (to or 0.0) + np.pi * (arrangement.faces == "upwind"))
        from_cladding, on_members = cladding.shared_out(forces)
        at_joints += from_cladding
    name = load.name + arrangement.label.format("" if to is None else f" {round(math.degrees(to), 2):g}°")
    return Case(name, load.kind or "", load.action, arrangement, at_joints, on_members, to)


def _turned(case: Case, name: str, symmetry: Symmetry, angle: float) -> Case:
    """The same case one sector on. This is exact, and far quicker than sharing the load out again."""
    turn = rotation(2 * np.pi / symmetry.order).T

    def moved(values: Array, images: Array | None) -> Array:
        result = np.empty_like(values)
        result[images] = values @ turn
        return result

    on_members = None if case.member_loads is None else moved(case.member_loads, symmetry.member_images)
    name += case.arrangement.label.format(f" {round(math.degrees(angle), 2):g}°")
    return replace(
        case, name=name, loads=moved(case.loads, symmetry.joint_images), member_loads=on_members, direction=angle
    )


def first_direction(problem: TrussProblem, truss: Truss, step: float) -> float:
    """It turns with the structure, so that turning the structure changes nothing."""
    if (turned_by := getattr(problem.structure, "rotation", None)) is not None:
        return turned_by
    offsets = (truss.nodes[truss.supports, :2] - truss.centre) @ [1, 1j]
    azimuth = np.angle(offsets[np.argmax(np.abs(offsets) > 0.5 * np.abs(offsets).max())])
    return float(round((azimuth + 1e-5) % step - 1e-5, 4) and azimuth % step)


def _sector_directions(problem: TrussProblem, truss: Truss, symmetry: Symmetry) -> list[float]:
    count = 2 * math.ceil(math.pi / symmetry.order / DIRECTION_STEP - 1e-9)
    step = 2 * np.pi / symmetry.order / count
    return (first_direction(problem, truss, step) + step * np.arange(count)).tolist()


def _in_one_sector(turning: Sequence[ArrangedLoad], by_kind: bool) -> set[str]:
    """The loads that need to turn through one sector only. The others go all round, to meet them in every pairing."""

    def group(load: ArrangedLoad) -> str:
        return f"kind {load.kind}" if by_kind and load.kind not in (*ADDING_KINDS, "dead") else f"load {load.name}"

    sizes = Counter(group(load) for load in turning for arrangement in load.arrangements if arrangement.turns)
    largest = max(sizes, key=lambda name: (sizes[name], name), default="")
    return {load.name for load in turning if group(load) == largest}


def load_cases(problem: TrussProblem, truss: Truss) -> tuple[list[Case], Symmetry]:
    """The symmetry is that of the truss with its steady loads, if it is used to spare directions."""
    loads = truss_loads(problem, truss)
    is_clad = any(arrangement.is_on_roof for load in loads for arrangement in load.arrangements)
    cladding = cladding_of(truss) if is_clad else None
    turning = [load for load in loads if any(arrangement.turns for arrangement in load.arrangements)]
    symmetry, directions = no_symmetry(truss), list(dict.fromkeys(problem.design.directions or ()))
    if turning and not directions:
        steady = [
            _case(load, arrangement, truss, None if arrangement.turns else cladding, None).loads
            for load in loads
            for arrangement in load.arrangements
        ]
        symmetry = rotational_symmetry(truss, steady)
        directions = _sector_directions(problem, truss, symmetry)
    in_one_sector = _in_one_sector(turning, by_kind=not problem.design.own_combinations)
    cases: list[Case] = []
    for load in loads:
        if load.arrangements[0].earthquake:  # One empty case stands in for it until the modes are known.
            cases.append(_case(load, replace(load.arrangements[0], label=""), truss, None, None))
            continue
        cases += [_case(load, steady, truss, cladding, None) for steady in load.arrangements if not steady.turns]
        arrangements = [arrangement for arrangement in load.arrangements if arrangement.turns]
        sectors = 1 if problem.cases_stand_alone or load.name in in_one_sector else symmetry.order
        if (count := len(cases) + sectors * len(directions) * len(arrangements)) * len(truss.members) > MAX_FORCES:
            raise InputError(
                f"loads: {count} cases are too many for {len(truss.members):,} members. "
                "List fewer cases, or give a few design.directions."
            )
        sector = [_case(load, arrangement, truss, cladding, to) for to in directions for arrangement in arrangements]
        cases += sector
        for _ in range(1, sectors):
            step = 2 * np.pi / symmetry.order
            sector = [_turned(case, load.name, symmetry, (case.direction or 0.0) + step) for case in sector]
            cases += sector
    if twice := [name for name, count in Counter(case.name for case in cases).items() if count > 1]:
        raise InputError(f'loads: two cases are called "{twice[0]}". Rename one, or space design.directions wider.')
    return cases, symmetry
