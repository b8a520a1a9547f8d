"""A problem's loads, as the cases of a shell."""

from dataclasses import replace

import numpy as np

from designcodes.actions.arranged import ArrangedLoad, arranged, load_warnings
from designcodes.actions.rules import Action
from domemodel.errors import InputError
from domemodel.fields import bounds
from domemodel.loads.arrangement import Arrangement
from domemodel.loads.spectrum import GroundMotion
from domemodel.shell.case import ShellCase, ShellRoof
from domemodel.shell.geometry import Size
from domemodel.shell.problem import ShellProblem
from domemodel.shell.shapes import SHAPES

PRESTRESS = "prestress"
"""The name of the case that a prestressed ring adds."""


def shell_roof(problem: ShellProblem, rise: Size = None) -> ShellRoof:
    """At this rise, or else at the highest that the problem allows."""
    structure = problem.structure
    rises = bounds(structure.rise) if structure.rise else tuple(map(structure.rise_of, bounds(structure.radius or 0.0)))
    meridian = SHAPES[structure.type](
        structure.span / 2, max(rises) if rise is None else rise, structure.opening_radius
    )
    roof = ShellRoof(meridian, rise_is_free=min(rises) < max(rises))
    roof.wall_height = bounds(structure.wall.height)[1] if structure.wall else 0.0
    return roof


def shell_loads(problem: ShellProblem, rise: Size = None) -> list[ArrangedLoad]:
    """Their number and names do not depend on the rise, which may therefore be left out."""
    design, roof = problem.design, shell_roof(problem, rise)
    by_code = design.combinations == "code"
    loads = arranged(problem.loads, roof, problem.material.thermal_expansion, design.loading_standard, by_code)
    if "ring.prestress" in problem.structure.variables:
        strands = Arrangement(description="the ring's strands, after all losses", prestress=1.0)
        loads.append(ArrangedLoad(PRESTRESS, "prestress", [strands], Action(PRESTRESS, "prestress")))
    return loads


def _mean_load(arrangement: Arrangement, roof: ShellRoof, radius: float) -> Size:
    """Of its fields, over the plan within this radius. On so gentle a slope a pressure acts down as well."""
    s = roof.meridian.arc_at(radius * np.sqrt((np.arange(8) + 0.5) / 8))
    places = roof.places(np.atleast_2d(s), (np.arange(32) + 0.5)[:, None, None] * np.pi / 16)
    total = sum((field.intensity(places) for field in arrangement.fields), np.zeros((32, 1, 8)))
    mean = total.mean(axis=(0, 2))
    return mean[:, None] if np.ndim(roof.rise) else float(mean[0])


def moving_weights(problem: ShellProblem, motion: GroundMotion | None = None) -> ShellCase:
    """The loads whose mass moves: the dead ones, and what else an earthquake shakes. Uneven ones are spread evenly."""
    sums, roof, plan = np.zeros(4), shell_roof(problem), np.pi * (problem.structure.span / 2) ** 2
    for load in shell_loads(problem):
        share = motion.mass_share(load.name, load.action.kind) if motion else load.action.kind == "dead"
        first = load.arrangements[0]
        uneven = _mean_load(first, roof, roof.span / 2) + sum(point.force for point in first.points) / plan
        weights = first.self_weight, first.surface, first.projected + uneven, first.opening_edge
        sums += share * np.maximum(weights, 0)
    return ShellCase("weights", "dead", max(sums[0], 1.0), sums[1], sums[2], opening_edge=sums[3])


def _scaled(weights: ShellCase, factor: float, name: str) -> ShellCase:
    sizes = {key: factor * getattr(weights, key) for key in ("self_weight", "surface", "projected", "opening_edge")}
    return ShellCase(name, "earthquake", **sizes)


def _case(problem: ShellProblem, roof: ShellRoof, load: ArrangedLoad, arrangement: Arrangement) -> ShellCase:
    name = load.name + arrangement.label.format("")
    if motion := arrangement.earthquake:
        weights = moving_weights(problem, motion)
        static, sway = (_scaled(weights, g, name) for g in (arrangement.downward_acceleration, motion.horizontal.peak))
        return replace(static, sway=sway, earthquake=motion, moving=weights)
    case = ShellCase.of(name, load.kind or "dead", arrangement)
    if not (roof.opening_radius and load.action.standard):
        return case
    # A site's wind and snow fall on the skylight too, whose rim carries them.
    from_cover = _mean_load(arrangement, roof, roof.opening_radius) * roof.opening_radius / 2
    return replace(case, opening_edge=case.opening_edge + from_cover)


def shell_cases(problem: ShellProblem, rise: Size = None) -> list[ShellCase]:
    """One for each arrangement of each load. Wind and snow depend on the rise, which is a number or a column."""
    roof, loads = shell_roof(problem, rise), shell_loads(problem, rise)
    cases = [_case(problem, roof, load, arrangement) for load in loads for arrangement in load.arrangements]
    names = [case.name for case in cases]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f'loads: two cases are called "{twice[0]}". Rename one.')
    return cases


def case_names(problem: ShellProblem) -> list[str]:
    return [case.name for case in shell_cases(problem)]


def shell_load_warnings(problem: ShellProblem, rise: float) -> list[str]:
    loads, has_wall = shell_loads(problem, rise), shell_roof(problem).wall_height > 0
    on_dome_alone = [
        f'The wind of case "{load.name}" is given for the dome alone, and none acts on the wall. Add a load with '
        'type = "wind" for that.'
        for load in loads
        if has_wall and load.kind == "wind" and load.arrangements[0].turns and not load.action.standard
    ]
    return load_warnings(loads, problem.design.loading_standard, problem.design.code) + on_dome_alone
