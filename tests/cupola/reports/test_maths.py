"""Formulas are set with the meaning of their plain text, and a report shows them with its title block."""

import datetime
import io
import math
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader

import cupola
from cupola.reports.checks import check_blocks
from cupola.reports.display import Display
from cupola.reports.document import Folded, Table, Worked
from cupola.reports.maths.expression import read
from cupola.reports.maths.mathml import mathml
from cupola.reports.maths.on_paper import Formula
from cupola.reports.maths.working import working
from domemodel.results import Check, Value
from tests.formulas import as_python


def shown(maths):
    return as_python(ElementTree.fromstring(mathml(maths)))


def check(formula, utilisation=0.5, name="a check", **keys):
    values = [Value(symbol=symbol, value=value, unit=unit) for symbol, (value, unit) in keys.pop("values", {}).items()]
    place = {"clause": "Clause 1", "location": "r = 2 m", "combination": "dead"}
    return Check(name=name, utilisation=utilisation, formula=formula, values=values, **place, **keys)


@pytest.mark.parametrize(
    ("text", "by_hand"),
    [
        ("12/3·2", 8),
        ("12/3/2", 2),
        ("1 + 2·6/(1 + 3)", 4),
        ("2·3²/√(4 + 5)", 6),
        ("(100·0.08)^⅓/4", 0.5),
        ("max(1/2, 3/4)·[8 − 4]", 3),
        ("(8/2) / (6/3)", 2),
    ],
)
def test_a_formula_keeps_its_value_when_it_is_set(text, by_hand):
    assert eval(shown(read(text)), {"sqrt": math.sqrt}) == pytest.approx(by_hand)


def test_the_numbers_put_in_give_the_result():
    values = {"a": (-3, ""), "b_1": (4, ""), "f": (13, "")}
    lines = working(check("b_1 / f; f = a² + b_1 − a·0", values=values), Display())
    assert [line.label for line in lines] == ["Formula", "", "Values", "Numbers put in", ""]
    assert eval(shown(lines[3].maths)) == pytest.approx(4 / 13)
    name, expression, outcome = shown(lines[4].maths).split("=")
    assert (name, eval(expression), outcome) == ("f", 13, "13")


def test_us_units_are_not_put_into_a_definition_whose_constants_are_metric():
    values = {"V": (4.4482216, "kN"), "f_ck": (30, "MPa")}
    lines = working(check("V ≤ V_R; V_R = 0.035·√f_ck", values=values), Display("US"))
    assert shown(lines[-1].maths) == "1kip≤V_R"


@given(st.text("ab_λ12.,;/·^√²()[]|<&= ", max_size=25))
def test_any_text_can_be_set_and_stays_text(text):
    for line in working(check(text, values={"a": (-1, "<m>")}), Display()):
        assert {node.tag for node in ElementTree.fromstring(mathml(line.maths)).iter()} <= {
            *("math", "mrow", "mi", "mn", "mo", "mtext", "mspace", "msub", "msup", "mfrac", "msqrt")
        }
        assert Formula(line.maths, 9).wrap(100, 100)[0] <= 100.001


def test_checks_are_grouped_and_those_that_govern_or_fail_are_worked_in_the_open():
    checks = [
        check("N", 0.4, "bending", part="shell", limit_state="ultimate"),
        check("N", 0.6, "shear", part="shell", limit_state="ultimate"),
        check("N", 0.99, "least steel, hoop", part="shell", limit_state="detailing"),
        check("N", 1.2, "bar spacing", part="ring", limit_state="detailing"),
    ]
    _, shell, ring = check_blocks(checks, Display(), "By a code")
    assert [block.caption for block in shell.blocks if isinstance(block, Table)] == [
        "Ultimate limit state",
        "Detailing rules",
    ]
    assert [block.title for block in shell.blocks + ring.blocks if isinstance(block, Worked)] == [
        "Shear",
        "Bar spacing",
    ]
    (folded,) = (block for block in shell.blocks if isinstance(block, Folded))
    assert [block.title for block in folded.blocks] == ["Bending", "Minimum reinforcement, hoop"]


def test_a_report_has_its_title_block_and_its_mathematics_on_screen_and_on_paper(tripod, tmp_path):
    title = {"project": "<b>Depot</b>", "by": "A.B.", "date": datetime.date(2026, 3, 1), "revision": 2}
    cupola.analyse(tripod | {"report": title}).save(tmp_path, "pdf")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "<dt>Project</dt><dd>&lt;b&gt;Depot&lt;/b&gt;</dd>" in page and "<dt>Checked</dt><dd></dd>" in page
    assert "<mfrac>" in page
    paper = "".join(
        sheet.extract_text() for sheet in PdfReader(io.BytesIO((tmp_path / "report.pdf").read_bytes())).pages
    )
    assert all(words in paper for words in ("<b>Depot</b>", "2026-03-01", "Numbers put in", "50 kN"))
