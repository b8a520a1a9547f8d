"""A problem's loads, as the cases of a shell."""

from designcodes.actions.arranged import ArrangedLoad, arranged, load_warnings
from domemodel.errors import InputError
from domemodel.fields import bounds
from domemodel.shell.case import ShellCase, ShellRoof
from domemodel.shell.geometry import Size
from domemodel.shell.problem import ShellProblem
from domemodel.shell.shapes import SHAPES


def shell_roof(problem: ShellProblem, rise: Size = None) -> ShellRoof:
    """At this rise, or else at the highest that the problem allows."""
    structure = problem.structure
    rises = bounds(structure.rise) if structure.rise else tuple(map(structure.rise_of, bounds(structure.radius or 0.0)))
    meridian = SHAPES[structure.type](
        structure.span / 2, max(rises) if rise is None else rise, structure.opening_radius
    )
    return ShellRoof(meridian, rise_is_free=min(rises) < max(rises))


def shell_loads(problem: ShellProblem, rise: Size = None) -> list[ArrangedLoad]:
    """Their number and names do not depend on the rise, which may therefore be left out."""
    design, roof = problem.design, shell_roof(problem, rise)
    by_code = design.combinations == "code"
    return arranged(problem.loads, roof, problem.material.thermal_expansion, design.loading_standard, by_code)


def shell_cases(problem: ShellProblem, rise: Size = None) -> list[ShellCase]:
    """One for each arrangement of each load. Wind and snow depend on the rise, which is a number or a column."""
    cases = [
        ShellCase.of(load.name + arrangement.label.format(""), load.kind or "dead", arrangement)
        for load in shell_loads(problem, rise)
        for arrangement in load.arrangements
    ]
    names = [case.name for case in cases]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f'loads: two cases are called "{twice[0]}". Rename one.')
    return cases


def case_names(problem: ShellProblem) -> list[str]:
    return [case.name for case in shell_cases(problem)]


def shell_load_warnings(problem: ShellProblem, rise: float) -> list[str]:
    return load_warnings(shell_loads(problem, rise), problem.design.loading_standard, problem.design.code)
