"""The result of a shell. Its report and its exports are imported when they are first made."""

from cupola.exports.spreadsheets import Sheet
from cupola.reports.document import Document
from cupola.results.design import DesignResult
from domemodel.shell import results
from domemodel.shell.problem import ShellProblem


class ShellResult(results.ShellResult, DesignResult):
    """What `run`, `optimise` and `analyse` return for a shell. Numbers are in the units of `result.json`."""

    def _report(self) -> Document:
        from cupola.reports.shell.report import document

        return document(self._validated(ShellProblem), self)

    def _drawing(self) -> str:
        from cupola.exports.shell_dxf import drawing

        return drawing(self._validated(ShellProblem), self)

    def _calculix_deck(self) -> str:
        from cupola.exports.shell_calculix import deck

        return deck(self._validated(ShellProblem), self)

    def _own_sheets(self) -> dict[str, Sheet]:
        from cupola.exports.shell_tables import tables

        return tables(self)
