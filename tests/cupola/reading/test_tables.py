"""Tables as people save them."""

import datetime
import math

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cupola.reading.tables import sheets
from cupola.reading.tables.table import read_table
from domemodel.columns import Column
from domemodel.errors import InputError

COLUMNS = (Column("joint", "integer"), Column("x", "length"), Column("note", required=False))
PLAIN = "joint,x,note\n1,1.5,Süd\n2,-0.25,\n"
EXPECTED = [{"joint": 1, "x": 1.5, "note": "Süd"}, {"joint": 2, "x": -0.25, "note": None}]


def read(folder, content):
    (folder / "t.csv").write_bytes(content.encode() if isinstance(content, str) else content)
    return read_table(folder / "t.csv", COLUMNS)


@pytest.mark.parametrize(
    "content",
    [
        *(PLAIN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        f"# ———— “É” ····\n{PLAIN}".encode("cp1252"),
        PLAIN.replace(",", "\t"),
        f"{PLAIN}Total,1.25,\n",
        PLAIN.replace("note\n", "note\n-,---,\n"),
        "JOINT;X;Note\n1;1,5;Süd\n;;\n2;−0,25;\n",
        "sep=;\njoint;x [mm];note\n1;1500;Süd\n2;-250\n",
        'Joints of the hall, 2024\n\nnote,x_mm,joint,other\n“Süd”,"1,500.0",1,a\n,-250,2,b\n',
        "joint,x,note\n-,cm,\n1,150,Süd\n# a remark\n2,-250 mm,\n",
    ],
)
def test_the_same_table_in_every_form(tmp_path, content):
    assert read(tmp_path, content) == EXPECTED


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("joint,x\n1,1,5\n", "row 2: has more cells"),
        ("joint;x\n1;1,500\n", "row 2: x is .* ambiguous"),
        ("joint;x\n1;1.500\n2;2,5\n", "row 2: x is .* ambiguous"),
        ("joint,x [kN]\n1,2\n", "no unit of length"),
        ("joint,x\n1,\n", "row 2: x is empty"),
        ("joint,x\n1.5,2\n", "whole number"),
        ("joint,x\n1,#REF!\n", "row 2: x"),
        ("joint,y\n1,2\n", "no column x"),
        ("joint,x,X\n1,2,3\n", "two columns"),
        ("joint,x,notes\n1,2,a\n", 'Did you mean "note"'),
        ("joint,x\n", "no rows"),
        ("", "no header"),
        ("joint,x,note\n1,2,Опора\n".encode("cp1251"), "line 2: the code page"),
        ("joint,x,note\n1,2,支座\n".encode("gbk"), "line 2: the code page"),
        ("joint,x,note\n1,2,Süd\n".encode() + b"2,3,S\xfcd\n", "line 2: is in UTF-8, and another part"),
        (b"PK\x03\x04 broken", "damaged"),
        (b"\xd0\xcf\x11\xe0", "old or password"),
    ],
)
def test_a_table_that_is_wrong_or_ambiguous_names_the_cause(tmp_path, content, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, content)


def test_a_dash_in_the_row_of_units_means_none(tmp_path):
    (tmp_path / "t.csv").write_text("x,y\nmm,-\n1500,2\n")
    assert read_table(tmp_path / "t.csv", [Column("x", "length"), Column("y", "length")]) == [{"x": 1.5, "y": 2}]


def test_a_workbook_is_searched_for_its_table(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Cover sheet"])
    page = book.create_sheet("Joints")
    for row in (["Hall"], [], ["Joint", "x (mm)", "Note"], [1.0, 1500, "Süd"], [], ["2", "-250", None]):
        page.append(row)
    book.save(path := tmp_path / "t.xlsx")
    assert read_table(path, COLUMNS) == EXPECTED
    page.append([3, datetime.date(2024, 5, 1)])
    book.save(path)
    with pytest.raises(InputError, match='sheet "Joints", row 7: x .* a date'):
        read_table(path, COLUMNS)


def test_the_row_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(sheets, "MAX_ROWS", 100)
    with pytest.raises(InputError, match="limit of 100 rows"):
        read(tmp_path, "joint,x\n" + "1,2\n" * 100)


PIECES = [*'019.,;\t\n\r"-e #[]|', "joint", "x", "mm", "note", "sep=", "\0", "“"]


@settings(max_examples=200)
@given(
    head=st.sampled_from([b"", b"joint,x\n", b"joint;x;note\n1;", b"\xff\xfe"]),
    body=st.binary(max_size=40) | st.lists(st.sampled_from(PIECES), max_size=30).map("".join).map(str.encode),
)
def test_any_bytes_give_finite_rows_or_a_message(tmp_path_factory, head, body):
    try:
        rows = read(tmp_path_factory.getbasetemp(), head + body)
    except InputError as error:
        assert str(error).startswith("t.csv")
    else:
        assert rows and all(math.isfinite(row["x"]) for row in rows)
