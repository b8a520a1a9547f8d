"""A shell with its ring, curb and wall as a CalculiX input file in N, m and Pa, with a step for each load case."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count

import numpy as np

from cupola.exports.calculix_text import comment, number
from cupola.exports.shell_solid import Solid
from designcodes.actions.shell_cases import shell_cases
from domemodel.shell.case import ShellCase
from domemodel.shell.model import ShellModel
from domemodel.shell.problem import ShellProblem
from domemodel.shell.results import CaseForces, ShellResult
from domemodel.units import GRAVITY
from optimizer.shell.checks.assess import Assessor

_SUPPORT = "The equations are the support and the ties. They hold means over a face, which stays free to warp."


def _wrapped(items: Iterable[object], each_line: int) -> Iterator[str]:
    texts = list(map(str, items))
    lines = [", ".join(texts[start : start + each_line]) for start in range(0, len(texts), each_line)]
    yield from (*(f"{line}," for line in lines[:-1]), *lines[-1:])


def _mesh(solid: Solid) -> Iterator[str]:
    yield "*NODE, NSET=NALL"
    yield from (", ".join([str(k), *map(number, node)]) for k, node in enumerate(solid.nodes.tolist(), 1))
    numbers = count(1)
    for part in solid.quads:
        yield f"*ELEMENT, TYPE={'C3D20R' if solid.sectors else 'CAX8R'}, ELSET={part}"
        for cell in np.concatenate(solid.cells(part)).tolist():
            yield from _wrapped([next(numbers), *cell], 11)
    yield comment("MIDDLE runs down the mid-surface where y = 0 or x = r, and STRIP holds the shell's cells beside it.")
    yield from ("*NSET, NSET=MIDDLE", *_wrapped(solid.numbers[0, solid.section.middle], 10))
    if solid.section.wall.size:
        yield from ("*NSET, NSET=WALLMIDDLE", *_wrapped(solid.numbers[0, solid.section.wall[:, 2]], 10))
    yield from ("*ELSET, ELSET=STRIP, GENERATE", f"1, {len(solid.quads['SHELL'])}")


def _supports(solid: Solid) -> Iterator[str]:
    nodes, direction = solid.held
    if len(nodes):
        yield from ("*NSET, NSET=SYMMETRY", *_wrapped(nodes, 10), "*BOUNDARY", f"SYMMETRY, {direction}, {direction}")
    yield from (comment(_SUPPORT), "*EQUATION")
    for terms in solid.equations():
        yield str(len(terms))
        yield from _wrapped((f"{node}, {way}, {number(factor)}" for node, way, factor in terms), 3)


def _materials(solid: Solid, expansion: float) -> Iterator[str]:
    model = solid.model
    for part in solid.quads:
        yield from (f"*MATERIAL, NAME={part}", "*ELASTIC", f"{number(model.E)}, {number(model.poisson)}")
        yield from ("*DENSITY", number(model.unit_weight / GRAVITY))
        yield from ("*EXPANSION", number(expansion * (part in ("SHELL", "RIM")))) if expansion else ()
        yield f"*SOLID SECTION, ELSET={part}, MATERIAL={part}"
    if expansion:
        yield comment("Ring and wall do not expand, so a temperature is the shell's excess. Shrinkage is given as one.")
        yield from ("*INITIAL CONDITIONS, TYPE=TEMPERATURE", "NALL, 0.")


def _step(solid: Solid, case: ShellCase, expansion: float) -> Iterator[str]:
    loads, down = solid.loads(case), "0., 0., -1." if solid.sectors else "0., -1., 0."
    yield from ("*STEP", "*STATIC", "*DLOAD, OP=NEW")
    if case.self_weight:
        yield from (f"{part}, GRAV, {number(GRAVITY * case.self_weight)}, {down}" for part in solid.quads)
    yield "*CLOAD, OP=NEW"
    loaded = np.argwhere(np.abs(loads) > 1e-12 * np.abs(loads).max()).tolist()
    yield from (f"{node + 1}, {way + 1}, {number(loads[node, way])}" for node, way in loaded)
    yield from ("*TEMPERATURE", f"NALL, {number(case.strain / expansion)}") if expansion else ()
    yield from ("*NODE PRINT, NSET=MIDDLE", "U", "*EL PRINT, ELSET=STRIP", "S, COORD")
    yield from ("*NODE PRINT, NSET=WALLMIDDLE", "U") if solid.section.wall.size else ()
    yield from ("*NODE FILE", "U", "*EL FILE", "S", "*END STEP")


def model_lines(
    solid: Solid, cases: Sequence[ShellCase], expansion: float = 1e-5, expected: Mapping[str, CaseForces] | None = None
) -> Iterator[str]:
    """The whole file but its heading. `expected` holds Cupola's own results, to be quoted in each step."""
    expansion = (expansion or 1e-5) * any(case.strain for case in cases)
    top, edge = solid.numbers[0, solid.section.middle[[0, -1]]]
    yield from (*_mesh(solid), *_supports(solid), *_materials(solid, expansion))
    for step, case in enumerate(cases, 1):
        yield comment(f"Step {step}: {case.name}")
        if forces := (expected or {}).get(case.name):
            yield comment(f"Cupola finds that node {top} rises by {forces.u_z[0]:.4e} m.")
            yield comment(f"Cupola finds that node {edge} moves out by {forces.u_r[-1]:.4e} m.")
        yield from _step(solid, case, expansion)


def solid_for(model: ShellModel, cases: Sequence[ShellCase]) -> Solid:
    """Axisymmetric, unless a load varies around the dome or it stands on columns."""
    if model.columns:
        return Solid(model, 1, int(np.clip(96 // model.columns.count, 1, 4)) * model.columns.count)
    highest = max((max(case.harmonics(3)) for case in cases), default=0)
    return Solid(model, 1, 24) if highest > 1 else Solid(model, 2, 12 * highest)


def deck(problem: ShellProblem, result: ShellResult) -> str:
    design, every_case = result.design, shell_cases(problem, result.design.rise)
    left_out = [case for case in every_case if case.sway or case.gradient or case.points or not case.is_symmetric]
    cases = [case for case in every_case if case not in left_out]
    solid = solid_for(Assessor.of(problem).model_of(design), cases)
    shape = (
        "Half the dome is modelled: z is up, and the wind comes from +x." if solid.sectors else "x is r, and y is up."
    )
    lines = [
        comment(f"{result.name}: {result.verdict}. Written by Cupola in N, m and Pa. Run it with: ccx calculix"),
        comment(f"{shape} The concrete is elastic and uncracked."),
        comment("Each step is one unfactored load case. Loads other than the weight are on the mid-surface's nodes."),
        *(comment(f"Left out, since this model cannot carry its load: {case.name}") for case in left_out),
        *model_lines(solid, cases, problem.material.thermal_expansion, result.fe_forces or result.forces),
    ]
    return "\n".join(lines) + "\n"
