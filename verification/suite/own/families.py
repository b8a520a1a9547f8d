"""The check of a user's table, for each class of problem."""

from domemodel.common import ProblemBase
from domemodel.shell.problem import ShellProblem
from domemodel.truss.problem import TrussProblem
from verification.suite.own import shell, truss
from verification.suite.own.table import TableCheck

TABLE_CHECKS: dict[type[ProblemBase], TableCheck] = {ShellProblem: shell.TABLE_CHECK, TrussProblem: truss.TABLE_CHECK}
