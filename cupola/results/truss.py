"""The result of a truss. Its report and its exports are imported when they are first made."""

from cupola.exports.spreadsheets import Sheet
from cupola.reports.document import Document
from cupola.results.design import DesignResult
from domemodel.truss import results
from domemodel.truss.problem import TrussProblem


class TrussResult(results.TrussResult, DesignResult):
    """What `run`, `optimise` and `analyse` return for a truss. Numbers are in the units of `result.json`."""

    def _report(self) -> Document:
        from cupola.reports.truss.report import document

        return document(self._validated(TrussProblem), self)

    def _drawing(self) -> str:
        from cupola.exports.truss_dxf import drawing

        return drawing(self._validated(TrussProblem), self)

    def _calculix_deck(self) -> str:
        from cupola.exports.truss_calculix import deck

        return deck(self._validated(TrussProblem), self)

    def _own_sheets(self) -> dict[str, Sheet]:
        from cupola.exports.truss_tables import tables

        return tables(self)
