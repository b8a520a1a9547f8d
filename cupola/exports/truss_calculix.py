"""A truss as a CalculiX input file in N, m and Pa, with a step for each load case."""

from collections.abc import Iterator

import numpy as np

from cupola.exports.calculix_text import comment, number
from cupola.exports.frame_calculix import frame_cards
from domemodel.truss.frame import Frame
from domemodel.truss.lattice import Lattice
from domemodel.truss.model import Model, Truss
from domemodel.truss.problem import TrussProblem
from domemodel.truss.results import TrussResult
from domemodel.truss.sections import by_area
from optimizer.truss.setup import Setup


def _numbers(ids: np.ndarray) -> list[int]:
    """The file's own, unless CalculiX could not use them: it counts from 1, and makes room up to the highest."""
    return ids.tolist() if ids.min() > 0 and ids.max() <= 1_000_000 else list(range(1, len(ids) + 1))


def _mesh(truss: Truss, result: TrussResult, joints: list[int]) -> Iterator[str]:
    members = _numbers(truss.member_ids)
    yield "*NODE, NSET=NALL"
    yield from (", ".join([str(j), *map(number, node)]) for j, node in zip(joints, truss.nodes.tolist(), strict=True))
    by_group = np.split(np.argsort(truss.groups, kind="stable"), np.cumsum(np.bincount(truss.groups))[:-1])
    for count, (group, own) in enumerate(zip(result.design.groups, by_group, strict=True), 1):
        yield from (comment(f"Group {count} {group.name}: {group.section}"), f"*ELEMENT, TYPE=T3D2, ELSET=G{count}")
        yield from (f"{members[m]}, {joints[truss.members[m, 0]]}, {joints[truss.members[m, 1]]}" for m in own)
    yield "*ELSET, ELSET=EALL"
    yield from (f"G{count}," for count in range(1, truss.group_count + 1))
    yield "*NSET, NSET=SUPPORTS"
    yield from (f"{joints[joint]}," for joint in truss.supports)
    yield "*BOUNDARY"
    yield from (f"{joints[joint]}, {axis + 1}, {axis + 1}" for joint, axis in np.argwhere(truss.fixed).tolist())
    if truss.slides is not None:
        yield from (comment("Each support slides outward, and not round the dome."), "*EQUATION")
        for joint in np.flatnonzero(truss.slides.any(axis=1)).tolist():
            across = {1: -truss.slides[joint, 1], 2: truss.slides[joint, 0]}
            terms = sorted((axis for axis in across if across[axis]), key=lambda axis: -abs(across[axis]))
            yield from (
                str(len(terms)),
                ", ".join(f"{joints[joint]}, {axis}, {number(across[axis])}" for axis in terms),
            )


def _step(model: Model, case: int, joints: list[int], expansion: float) -> Iterator[str]:
    loads = model.loads[case]
    yield from ("*STEP", "*STATIC", "*CLOAD, OP=NEW")
    yield from (f"{joints[j]}, {axis + 1}, {number(loads[j, axis])}" for j, axis in np.argwhere(loads).tolist())
    if model.strains.any():
        yield from ("*TEMPERATURE", f"NALL, {number(model.strains[case] / expansion)}")
    yield from ("*NODE PRINT, NSET=NALL", "U", "*NODE PRINT, NSET=SUPPORTS", "RF", "*EL PRINT, ELSET=EALL", "S")
    yield from ("*NODE FILE", "U", "*EL FILE", "S", "*END STEP")


def _truss_of(problem: TrussProblem, result: TrussResult) -> Truss:
    """A stored result may have a geodesic base that was levelled by moving its joints."""
    structure, rise = problem.structure, result.design.rise if problem.rise_range else None
    truss = structure.build(rise)
    if isinstance(structure, Lattice) and structure.level_base and not np.allclose(truss.nodes, result.geometry.nodes):
        return structure.with_moved_base().build(rise)
    return truss


def _frame_lines(problem: TrussProblem, result: TrussResult) -> list[str]:
    setup = Setup(TrussProblem.model_validate(result.fixed_problem) if result.fixed_problem else problem)
    frame = setup.structure(setup.problem.fixed_sections(setup.truss.group_count))
    assert isinstance(frame, Frame)
    sections, cases = [group.section for group in result.design.groups], [case.name for case in setup.loading.cases]
    return list(frame_cards(frame, _numbers(setup.truss.joint_ids), sections, cases, setup.problem.steel.expansion))


def _bar_lines(problem: TrussProblem, result: TrussResult, truss: Truss) -> list[str]:
    fixed = TrussProblem.model_validate(result.fixed_problem) if result.fixed_problem else problem
    steel, loading = problem.steel, Setup(fixed, truss.surface.rise if fixed.rise_range else None).loading
    joints, areas = _numbers(truss.joint_ids), np.array(result.design.areas)
    masses = np.array([group.mass / group.length for group in result.design.groups])
    model = loading.model(by_area(areas, np.sqrt(areas), masses))
    lines = [
        comment("Each step is one unfactored load case. The members' weight is among the joint loads."),
        comment("A member's axial force is its area times the sum of sxx, syy and szz in calculix.dat."),
        comment("RF at a support is its reaction plus the load put on that joint."),
        *_mesh(truss, result, joints),
        comment("CalculiX turns each bar into a brick. Poisson's ratio is 0, so that the brick acts as a bar."),
        *("*MATERIAL, NAME=STEEL", "*ELASTIC", f"{number(steel.modulus)}, 0."),
    ]
    if model.strains.any():
        lines += ["*EXPANSION", number(steel.expansion), "*INITIAL CONDITIONS, TYPE=TEMPERATURE", "NALL, 0."]
    for count, area in enumerate(areas.tolist(), 1):
        lines += [f"*SOLID SECTION, ELSET=G{count}, MATERIAL=STEEL", number(area)]
    for index, case in enumerate(loading.cases):
        lines += [comment(f"Step {index + 1}: {case.name}"), *_step(model, index, joints, steel.expansion)]
    return lines


def deck(problem: TrussProblem, result: TrussResult) -> str:
    truss = _truss_of(problem, result)
    title = comment(f"{result.name}: {result.verdict}. Written by Cupola in N, m and Pa. Run it with: ccx calculix")
    lines = _frame_lines(problem, result) if truss.joint_stiffness else _bar_lines(problem, result, truss)
    return "\n".join([title, *lines, ""])
