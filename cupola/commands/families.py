"""The families of structure. A family's solvers are imported when a command first needs them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

from cupola.commands.options import Command, Options
from cupola.results.shell import ShellResult
from cupola.results.truss import TrussResult
from domemodel.common import ProblemBase
from domemodel.results import Result
from domemodel.shell.problem import ShellProblem
from domemodel.truss.problem import TrussProblem


class Commands(Protocol):
    """What the module of a family's commands offers. Each function takes that family's own class of problem."""

    ANALYSIS_METHODS: tuple[str, ...]
    SEARCH_METHODS: tuple[str, ...]

    def analyse(self, problem: Any, options: Options) -> Result: ...

    def optimise(self, problem: Any, options: Options) -> Result: ...

    def run(self, problem: Any, options: Options) -> Result: ...


@dataclass(frozen=True)
class Family:
    commands: Callable[[], Commands]
    result_class: type[ShellResult] | type[TrussResult]

    def methods(self, command: Command) -> tuple[str, ...]:
        """The names that `method` may take, with the default first."""
        return self.commands().ANALYSIS_METHODS if command == "analyse" else self.commands().SEARCH_METHODS


def _shell_commands() -> Commands:
    from cupola.commands import shell

    return shell


def _truss_commands() -> Commands:
    from cupola.commands import truss

    return truss


FAMILIES: dict[type[ProblemBase], Family] = {
    ShellProblem: Family(_shell_commands, ShellResult),
    TrussProblem: Family(_truss_commands, TrussResult),
}


def family_of(problem: ProblemBase) -> Family:
    return FAMILIES[type(problem)]
