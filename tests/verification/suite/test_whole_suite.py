"""The whole suite, once, as `cupola verify` runs it."""

import json
import re
from pathlib import Path

import pytest

import cupola
from verification.suite.case import data_rows

pytestmark = pytest.mark.slow
ROOT = Path(__file__).resolve().parents[3]


@pytest.fixture(scope="module")
def suite():
    return cupola.verify()


def test_no_row_fails(suite):
    assert [(case.name, row) for case in suite.cases for row in case.rows if row.status == "fail"] == []
    assert suite.exit_status == 0


def test_each_case_has_a_figure_and_each_unusual_row_a_reason(suite):
    assert all(case.plots and case.statement and case.tolerance for case in suite.cases)
    assert all(row.reason for case in suite.cases for row in case.rows if row.status != "pass")


@pytest.mark.parametrize(
    ("file", "tables", "columns"),
    [
        ("tegegne_edge_forces.csv", "Table 5-1", 2),
        ("tegegne_gravity_forces.csv", "Appendix A", 6),
        ("tegegne_wind_membrane.csv", "Table 5-5", 2),
        ("tegegne_sap2000.csv", r"Table 5-[678], model \d+$", 2),
    ],
)
def test_every_printed_cell_has_its_row(suite, file, tables, columns):
    found = [abs(row.published) for case in suite.cases for row in case.rows if re.match(tables, row.table)]
    printed = [abs(value) for row in data_rows(file) for value in list(row.values())[-columns:]]
    assert sorted(found) == sorted(printed)


def test_tegegnes_errors_are_of_the_known_size(suite):
    rows = [row for case in suite.cases for row in case.rows]
    live = {row.quantity: row.corrected for row in rows if row.table == "Table 5-1, live load"}
    assert (live["Model 1, H"], live["Model 10, H"]) == pytest.approx((3.03, -0.37), abs=0.005)
    coarse = [row for row in rows if row.status == "not-comparable" and "SAP2000" in row.reason]
    assert 0.05 < max(abs(row.fe_deviation) for row in coarse) < 0.09


def test_the_manual_gives_the_counts(suite):
    page = (ROOT / "docs" / "verification.md").read_text("utf-8")
    for source, counts in (suite.counts_by_source | {"All": suite.counts}).items():
        assert f"| {source} | {' | '.join(f'{count:,}' for count in counts.values())} |" in page


def test_the_report_opens_with_the_counts_and_the_errors(suite, tmp_path):
    suite.save(tmp_path)
    page, stored = (tmp_path / "report.html").read_text("utf-8"), json.loads((tmp_path / "result.json").read_bytes())
    assert stored["passed"] and stored["counts"] == suite.counts
    first = page[: page.index("Ten spherical domes")]
    assert "Rows by source and status" in first and "9.49, not 19.49" in first
    assert not re.search(r'(src|href)="https?:', page)
