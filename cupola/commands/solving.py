"""One command on one validated problem. Every front door comes through here."""

from dataclasses import replace
from numbers import Integral

from cupola.commands.families import family_of
from cupola.commands.options import Command, Options
from cupola.results.shell import ShellResult
from cupola.results.truss import TrussResult
from domemodel.common import ProblemBase
from domemodel.errors import InputError
from domemodel.fields import match_word

MAX_SEED = 2**32 - 1


def check_options(problem: ProblemBase, command: Command, method: str | None, seed: int) -> str | None:
    """Refuses a wrong method or seed, and returns the method in its proper spelling."""
    if isinstance(seed, bool) or not isinstance(seed, Integral) or not 0 <= seed <= MAX_SEED:
        raise InputError(f"seed is {seed}. Give a whole number from 0 to {MAX_SEED}.")
    try:
        return None if method is None else match_word(method, family_of(problem).methods(command))
    except InputError as error:
        raise InputError(f"method {error}") from None


def solve(problem: ProblemBase, command: Command, options: Options) -> ShellResult | TrussResult:
    """The steps of each command are in `cupola.commands.shell` and `cupola.commands.truss`."""
    method = check_options(problem, command, options.method, options.seed)
    options, family = replace(options, method=method, seed=int(options.seed)), family_of(problem)
    commands = family.commands()
    steps = {"analyse": commands.analyse, "optimise": commands.optimise, "run": commands.run}[command]
    return family.result_class.of(problem, steps(problem, options))
