"""The table of concrete codes, and the way from compiled checks to each code's own functions."""

from collections.abc import Callable, Sequence
from typing import Any

from numba.extending import register_jitable

from designcodes.concrete import aci318, ec2
from designcodes.concrete.rules import Rules
from domemodel.errors import InputError
from domemodel.shell.problem import ShellProblem

CODES = {
    "EC2": ec2.CODE,
    "ACI-318": aci318.CODE,
}


def cover_of(problem: ShellProblem) -> float:
    """The problem's own, or what its exposure needs if that is more."""
    options, code = problem.design, CODES[problem.design.code]
    if options.exposure and options.exposure not in code.covers:
        raise InputError(
            f'design.exposure cannot be "{options.exposure}" under {code.title}. Choose from: {", ".join(code.covers)}.'
        )
    return max(options.cover, code.covers.get(options.exposure or "", 0.0))


def rules_of(problem: ShellProblem) -> Rules:
    """Every number is made a float, so that one compilation serves all problems."""
    name = problem.design.code
    *numbers, _ = CODES[name].rules(problem.material, problem.design)._replace(cover=cover_of(problem))
    return Rules._make([*map(float, numbers), list(CODES).index(name)])


def _by_code(functions: Sequence[Callable[..., float]], place: int = 0) -> Callable[..., float]:
    """One function that calls that of the code in its first argument. Compiled code cannot look functions up."""
    own = functions[place]
    if place == len(functions) - 1:
        return own
    later = _by_code(functions, place + 1)

    @register_jitable(_nrt=False, forceinline=True)
    def call(rules: Rules, *arguments: Any) -> float:
        return own(rules, *arguments) if rules.code == place else later(rules, *arguments)

    return call


minimum_mesh = _by_code([code.minimum_mesh for code in CODES.values()])
shear_stress = _by_code([code.shear_stress for code in CODES.values()])
shear_stress_with_force = _by_code([code.shear_stress_with_force for code in CODES.values()])
check_in_service = _by_code([code.check_service for code in CODES.values()])
