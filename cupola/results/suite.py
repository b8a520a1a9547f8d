"""The result of the verification suite."""

from dataclasses import replace
from typing import Any, Literal

from cupola.exports.spreadsheets import Sheet
from cupola.reports.document import Banner, Document
from cupola.reports.readings import readings_section
from cupola.results.saving import Saveable
from domemodel.readings import FileReading
from verification.suite import case
from verification.suite.rows import Row


class SuiteResult(case.SuiteResult, Saveable):
    """What `verify` returns."""

    kind: Literal["verify"] = "verify"
    readings: list[FileReading] = []
    """What was understood of a user's own files."""
    warnings: list[str] = []

    @classmethod
    def of(cls, result: case.SuiteResult) -> "SuiteResult":
        """The same cases, as a result that can be saved."""
        return cls(name=result.name, cases=result.cases, versions=result.versions)

    def __repr_args__(self) -> Any:
        return [(key, getattr(self, key)) for key in ("name", "passed", "counts")]

    @property
    def exit_status(self) -> int:
        return 0 if self.passed else 1

    def _document(self) -> Document:
        from cupola.reports.suite import document

        report = document(self)
        verdict, *body = report.blocks
        warnings = [Banner("Warnings", self.warnings, "warn")] if self.warnings else []
        return replace(report, blocks=[verdict, *warnings, *body, *readings_section(self.readings)])

    def _sheets(self) -> dict[str, Sheet]:
        rows = [[one.name, one.source, *dict(row).values()] for one in self.cases for row in one.rows]
        return {"verification": (["case", "source", *Row.model_fields], rows)}
