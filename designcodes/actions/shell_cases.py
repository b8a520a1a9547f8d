"""A problem's loads, as the cases of a shell."""

from designcodes.actions.arranged import arranged
from domemodel.shell.case import ShellCase, ShellRoof
from domemodel.shell.geometry import Size
from domemodel.shell.problem import ShellProblem
from domemodel.shell.shapes import SHAPES


def shell_cases(problem: ShellProblem, rise: Size) -> list[ShellCase]:
    """Wind from site data depends on the rise, which is a number or a column."""
    structure, kinds = problem.structure, problem.kinds
    roof = ShellRoof(SHAPES[structure.type](structure.span / 2, rise, structure.opening_radius))
    cases = arranged(problem.loads, roof, problem.material.thermal_expansion)
    return [ShellCase.of(name, kinds[name], arrangement) for name, (arrangement,) in cases.items()]
