"""The result of one design, with the problem that it answers, so that it can be reported and exported later."""

from abc import abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, Self, TypeVar, cast

from cupola.exports.problem_file import toml_text
from cupola.exports.spreadsheets import Sheet
from cupola.reports.document import Document
from cupola.reports.readings import readings_section
from cupola.results.saving import Files, Saveable
from domemodel.common import ProblemBase, ReportOptions
from domemodel.errors import MissingComponent
from domemodel.problem import validate_table
from domemodel.results import Result

Problem = TypeVar("Problem", bound=ProblemBase)


def verdict_status(verdicts: Iterable[str], missing: object) -> int:
    if missing:
        return MissingComponent.exit_status
    return 0 if set(verdicts) <= {"confirmed", "unchecked"} else 1


def stored_form(problem: ProblemBase) -> dict[str, Any]:
    """The keys that were given, in bare units, with the content of any file that they named."""
    return problem.model_dump(mode="json", exclude_unset=True)


class DesignResult(Result, Saveable):
    problem: dict[str, Any]
    """The problem as it was given, in bare units."""

    @classmethod
    def of(cls, problem: ProblemBase, result: Result) -> Self:
        read: dict[str, Any] = {"readings": list(problem.readings), "warnings": [*problem.doubts, *result.warnings]}
        return cast(Self, cls.model_construct(**dict(result) | read, problem=stored_form(problem)))

    def __repr_args__(self) -> Any:
        """A short repr: that of every key would fill hundreds of screens."""
        return [(key, getattr(self, key)) for key in ("name", "verdict", "objective")]

    @property
    def exit_status(self) -> int:
        return verdict_status([self.verdict], self.missing)

    @property
    def _report_units(self) -> str:
        return self.problem.get("report", {}).get("units", "SI")

    def _validated(self, problem_class: type[Problem]) -> Problem:
        return validate_table(problem_class, self.problem, prefix="the result's problem: ")

    def _document(self) -> Document:
        options = validate_table(ReportOptions, self.problem.get("report", {}), prefix="the result's problem: report.")
        report = self._report()
        *body, provenance = report.blocks
        blocks = [*body, *readings_section(self.readings), provenance]
        return replace(report, blocks=blocks, title_block=options.title_block)

    @abstractmethod
    def _report(self) -> Document:
        """The family's report, without its title block."""

    @abstractmethod
    def _drawing(self) -> str:
        """The design as DXF."""

    @abstractmethod
    def _calculix_deck(self) -> str:
        """The model as an input file for CalculiX."""

    @abstractmethod
    def _own_sheets(self) -> dict[str, Sheet]:
        """The tables that only this family has."""

    def _own_files(self) -> Files:
        fixed = {"design.toml": toml_text(self.fixed_problem)} if self.fixed_problem else {}
        return {**fixed, **self.attachments}

    def _exporters(self) -> dict[str, Callable[[], Files]]:
        return {
            "dxf": lambda: {"drawing.dxf": self._drawing()},
            "calculix": lambda: {"calculix.inp": self._calculix_deck()},
        }

    def _sheets(self) -> dict[str, Sheet]:
        shared: dict[str, Sheet] = {"summary": self._summary_sheet(), "checks": self._checks_sheet()}
        if self.comparison:
            keys = ("case", "quantity", "unit", "fast", "fe", "deviation", "tolerance", "mesh_error", "agrees")
            shared["comparison"] = (keys, [[getattr(row, key) for key in keys] for row in self.comparison])
        return shared | {name.lower(): sheet for name, sheet in self._own_sheets().items()}

    def _summary_sheet(self) -> Sheet:
        rows: list[list[Any]] = [[key, getattr(self, key), ""] for key in ("name", "structure", "method", "verdict")]
        if totals := self.totals:
            rows += [["cost", totals.cost, totals.currency], ["mass", totals.mass, "kg"]]
            rows += [["embodied carbon", totals.carbon, "kg CO₂e"]]
        rows += [["reason", line, ""] for line in (*self.reasons, *self.missing)]
        rows += [["warning", line, ""] for line in self.warnings]
        return ("item", "value", "unit"), [*rows, ["input hash", self.provenance.input_hash, ""]]

    def _checks_sheet(self) -> Sheet:
        keys = ("name", "clause", "location", "combination", "utilisation", "passes", "formula")
        rows = [
            [
                *(getattr(check, key) for key in keys),
                ", ".join(f"{value.symbol} = {value.value:.6g} {value.unit}".strip() for value in check.values),
            ]
            for check in self.checks
        ]
        return (*keys, "values"), rows
