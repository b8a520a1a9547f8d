"""What a result saves, held against its JSON."""

import csv
import io
import json
import math
import re

import ezdxf
import openpyxl
import pypdf
import pytest

import cupola
from cupola.reports.document import Document, Paragraph, Section, Table
from cupola.reports.pdf import render_pdf

NAME = '=HYPERLINK("x") <b>$a_$ & %%d'


@pytest.fixture
def named(small_dome):
    small_dome["loads"][1] |= {"case": "=1+1", "kind": "snow"}
    return small_dome | {"name": NAME}


def test_every_format_agrees_with_the_json(named, tmp_path):
    cupola.optimise(named).save(tmp_path, "pdf,xlsx,csv,dxf")
    result = json.loads((tmp_path / "result.json").read_text())
    book = openpyxl.load_workbook(tmp_path / "tables.xlsx")
    assert not [cell for page in book for row in page.iter_rows() for cell in row if cell.data_type == "f"]
    assert book["Summary"]["B2"].value == NAME
    expected = {
        ("Forces", "N_theta [kN/m]"): [value for case in result["forces"].values() for value in case["N_theta"]],
        ("Checks", "utilisation"): [check["utilisation"] for check in result["checks"]],
        ("Quantities", "cost [birr]"): [item["cost"] for item in result["quantities"]],
        ("Bar schedule", "mass [kg]"): [line["mass"] for line in result["bar_schedule"]],
    }
    for (sheet, title), values in expected.items():
        header, *rows = book[sheet].values
        assert [row[header.index(title)] for row in rows][: len(values)] == pytest.approx(values, rel=1e-14)
        text = (tmp_path / f"{sheet.lower().replace(' ', '-')}.csv").read_text("utf-8-sig")
        assert [float(row[title]) for row in csv.DictReader(io.StringIO(text))][: len(values)] == values
    assert ",'=1+1," in (tmp_path / "forces.csv").read_text()
    assert "<b>$a_" not in (tmp_path / "report.html").read_text()

    printed = " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(tmp_path / "report.pdf").pages).split())
    assert NAME in printed and "Verdict: unchecked" in printed and f"{result['objective']['value']:,.0f}" in printed
    check_drawing(ezdxf.readfile(tmp_path / "drawing.dxf"), result["design"])


def check_drawing(drawing, design):
    assert not drawing.audit().has_errors and drawing.units == ezdxf.units.MM
    space, radius = drawing.modelspace(), 1e3 * design["radius"]
    bars = space.query('CIRCLE[layer=="RING-BARS"]')
    assert sum(math.pi * bar.dxf.radius**2 for bar in bars) == pytest.approx(design["ring"]["steel_area"] * 1e6)

    def height(point):
        """Above the mid-surface of the sphere."""
        return math.hypot(point[0], point[1] - (1e3 * design["rise"] - radius)) - radius

    outline = space.query('LWPOLYLINE[layer=="CONCRETE"]')[0]
    assert {round(height(point), 6) for point in outline.get_points()} == {-50, 50}
    hoops = space.query('CIRCLE[layer=="HOOP"]')
    assert len(hoops) > 20 and all(abs(height(bar.dxf.center)) + bar.dxf.radius <= 50 - 30 + 1e-6 for bar in hoops)


def test_a_long_folded_table_goes_whole_to_the_end_of_the_pdf():
    long = Table(["Member"], [[f"m{number}"] for number in range(400)], "Members", folded=True)
    pages = pypdf.PdfReader(io.BytesIO(render_pdf(Document("T", "", [Section("S", [long]), Paragraph("Last")])))).pages
    first, *rest = (page.extract_text() for page in pages)
    assert "Table A1: Members" in first and "Last" in first
    assert re.findall(r"m\d+", " ".join(rest)) == [row[0] for row in long.rows]


def test_us_and_si_give_one_design_and_either_report(small_dome):
    def problem(span, rises, thickness, side, snow, units):
        structure = {
            "span": span,
            "rise": dict(zip(("min", "max", "step"), rises, strict=True)),
            "thickness": thickness,
        }
        return small_dome | {
            "structure": small_dome["structure"] | structure | {"ring": {"width": side, "depth": side}},
            "loads": [small_dome["loads"][0], small_dome["loads"][1] | {"value": snow}],
            "report": {"units": units},
        }

    us = cupola.optimise(problem("40 ft", ("8 ft", "12 ft", "6 in"), "4 in", "1 ft 2 in", "20 psf", "US"))
    si = cupola.optimise(problem(12.192, (2.4384, 3.6576, 0.1524), 0.1016, 0.3556, 0.957605179607, "SI"))
    assert (us.design.rise, us.objective.value) == pytest.approx((si.design.rise, si.objective.value), rel=1e-9)
    assert [c.utilisation for c in us.checks] == pytest.approx([c.utilisation for c in si.checks], rel=1e-7)
    page = re.sub(r"<style>.*?</style>|<img[^>]*>", "", us._repr_html_(), flags=re.DOTALL)
    assert "<dd>40 ft</dd>" in page and "<dd>4 in</dd>" in page
    assert not re.findall(r"\d (?:m|mm|kN|kN/m|MPa|kPa|kg)\b.{,30}", page)


def test_a_notebook_shows_tables_and_plots_without_scripts(named):
    cell = cupola.optimise(named)._repr_html_()
    assert "<table>" in cell and "data:image/svg+xml" in cell
    assert "<script" not in cell and "<html" not in cell and "<b>$a_" not in cell


def test_a_new_design_removes_the_old_ones_files_but_not_the_users(hemisphere, tmp_path):
    first = cupola.analyse(hemisphere)
    first.save(tmp_path, "csv")
    assert cupola.load_result(tmp_path).to_dict() == first.to_dict()
    (tmp_path / "checks.csv").write_text("edited")
    (tmp_path / "notes.txt").write_text("mine")
    cupola.analyse(hemisphere | {"name": "Second"}).save(tmp_path)
    assert {path.name for path in tmp_path.glob("[!.]*")} == {"result.json", "report.html", "checks.csv", "notes.txt"}
