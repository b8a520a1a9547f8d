"""Catalogues of sections in files."""

import math

import pytest

from cupola.reading.problems import Draft
from domemodel.errors import InputError


@pytest.mark.parametrize(
    "text",
    [
        "name,diameter,wall\nBig,101.6,6.35\nSmall,50.8,2.54\n",
        "Stock list\n\nSection;D (in);t (in)\r\nBig;4;0,25\r\nSmall;2;0,1\r\n",
    ],
)
def test_a_catalogue_of_your_own(tripod, tmp_path, text):
    (tmp_path / "stock.csv").write_text(text, encoding="utf-16")
    tripod["structure"]["sections"] = "stock.csv"
    offered = Draft(tripod, folder=tmp_path).validated().offered_sections(0)
    assert offered.names.tolist() == ["Small", "Big"]
    assert offered.area == pytest.approx([math.pi * 2.54 * 48.26e-6, math.pi * 6.35 * 95.25e-6])


def test_a_catalogue_in_the_wrong_unit_is_refused(tripod, tmp_path):
    (tmp_path / "stock.csv").write_text("name,diameter,wall,area\nBig,101.6,6.35,19\n")
    tripod["structure"]["sections"] = "stock.csv"
    with pytest.raises(InputError, match="stock.csv, row 2: area is far from that of the tube"):
        Draft(tripod, folder=tmp_path).validated()


@pytest.fixture
def read(write, problem, tripod):
    def sections(text, name="c.csv", **options):
        keys = tripod["structure"] | {"sections": {"file": write(name, text), **options}}
        return (validated := problem(**keys)).structure.catalogue, validated

    return sections


def in_mm(section):
    profile = section.profile
    sizes = (profile.depth, profile.width, profile.wall) if profile.shape else ()
    return profile.shape.name, *(round(1e3 * size, 1) for size in (*sizes, profile.least_radius))


ROUND, SQUARE = ("ROUND", 114.3, 114.3, 5, 38.7), ("SQUARE", 80, 80, 4, 30.9)
BOX, WIDE_FLANGE = ("RECTANGULAR", 125, 75, 3, 31.1), ("OTHER", 35.2)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("name,D,t,A,r\nT114,114.3,5,–,–", ROUND),
        ("Section designation,Outside diameter d (mm),Thickness t (mm),Mass per metre (kg/m)\nT,114.3,5,13.5", ROUND),
        ("name,d,b,t\nT,114.3,–,5", ROUND),
        ("name,h,t,A [cm2]\nT,114.3,5,17.2", ROUND),
        ("Pipes (in)\nname,OD,wall,area,weight\nT,4.5,0.19685,2.66,9.06", ROUND),
        ("Designation,B [mm],T [mm],A [cm2],I [cm4],i [cm]\n80x80x4,80,4,12.0,114,3.09", SQUARE),
        ("DESIGNATION,B,T,I [CM4],I [CM]\nS,80,4,114,3.09", SQUARE),
        ("name,d,t\nSHS 80,80,4", SQUARE),
        ("name,d,t,A\nT,80,4,1200", SQUARE),
        ("name,d,t,mass\nT,80,4,9.41", SQUARE),
        ("name,h,b,t,r,A\nT,80,80,4,6,1200", SQUARE),
        ("Designation,d [mm],b [mm],t [mm],A [mm2],rx [mm],ry [mm]\nT,125,75,3,1140,46.1,31.1", BOX),
        ("name,d,t,A,r\nRHS 125x75x3,125,3,1140,31.1", BOX),
        ("Designation,h,b,tw,tf,r,A [cm2],iy [cm],iz [cm]\nHE 140 A,133,140,5.5,8.5,12,31.4,5.73,3.52", WIDE_FLANGE),
        ("name,d,bf,tw,tf,r,A [cm2],Iy [cm4],Iz [cm4]\nT,133,140,5.5,8.5,12,31.4,1033,389.3", WIDE_FLANGE),
        ("name,A [cm2],r [cm]\nHE 140 A,31.4,3.52", WIDE_FLANGE),
        ("name,h,b,t,A [cm2],iy [cm],iz [cm],iv [cm]\n100x100x10,100,100,10,19.2,3.04,3.04,1.95", ("OTHER", 19.5)),
    ],
)
def test_a_title_is_settled_by_its_neighbours_and_by_the_numbers(read, text, expected):
    assert in_mm(read(text)[0][0]) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,h,b,tw,tf,r,A [cm2]\nHE 140 A,133,140,5.5,8.5,12,31.4", "r seems to be the root radius"),
        ("name,A [cm2],iy [cm]\nHE 140 A,31.4,5.73", "about one axis"),
        ("name,A [cm2],rx [cm],ry [cm]\nL 100x100x10,19.2,3.04,3.04", "skew axis"),
        ("name,d,t\nRHS 1,125,3", "has no width"),
        ("name,d,b,t,A\nRHS 1,125,75,3,11.4", "area is far from"),
        ("name,d,t,weight\nPipe,114.3,5,9.06", "kg/m or lb/ft"),
    ],
)
def test_a_row_that_cannot_be_settled_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_the_user_says_which_column_is_the_least_radius(read):
    sections, _ = read("name,A,k\nT,3140,3.52", columns={"radius_of_gyration": "k [cm]"})
    assert in_mm(sections[0]) == WIDE_FLANGE


BLUE_BOOK = """Eurocode 3 (BS EN 10210-2: 2006),,,,,,,,
,,,,,,,,
"Hot-Finished {kind} Hollow Sections, Section properties",,,,,,,,
,,,,,,,,
Section designation,,,Dimensions and properties,,,,,
{size},Thickness,,Mass per metre,Area of section,Ratio for local buckling,Second moment of area,Radius of gyration,{}
,,,,,,,{}
{symbol},t,,,A,d/t,I,{}
mm,mm,,kg/m,cm2,,cm4,cm,{}
{rows}
,,,,,,,,
# Check availability,,,,,,,,
"This data was downloaded on 02/10/2022, and is subject to terms",,,,,,,,
"""


def test_the_blue_book_s_round_tubes(read):
    rows = "114.3,4.0,#,10.9,13.9,28.6,211,3.90,36.9\n,5.0,,13.5,17.2,22.9,257,3.87,45.0"
    cells = ("Elastic modulus", ",", "i,Wel", "cm3")
    sections, _ = read(BLUE_BOOK.format(*cells, kind="Circular", size="Outside diameter", symbol="d", rows=rows))
    assert [section.name for section in sections] == ["CHS 114.3x4", "CHS 114.3x5"]
    assert in_mm(sections[1]) == ROUND and sections[1].mass_per_length == 13.5


def test_the_blue_book_s_rectangular_tubes(read):
    rows = "200 x 100,6.3,,28.1,35.8,12.9,1830,7.15,4.14\n,8.0,#,35.1,44.8,9.5,2230,7.06,4.06"
    cells = ("", "Axis y-y,Axis z-z", ",", "cm")
    sections, _ = read(BLUE_BOOK.format(*cells, kind="Rectangular", size="Size", symbol="h x b", rows=rows))
    assert (sections[1].name, *in_mm(sections[1])) == ("RHS 200x100x8", "RECTANGULAR", 200, 100, 8, 40.6)


def test_the_blue_book_s_rolled_sections(read):
    sections, _ = read(
        "Section designation,,,Dimensions,,,,,,Properties,,\n"
        ",,,Depth of section,Width of section,Thickness,,Root radius,Depth between fillets,"
        "Radius of gyration,,Area of section\n"
        ",,,,,Web,Flange,,,Axis y-y,Axis z-z,\n,,,h,b,tw,tf,r,d,,,A\n,,,mm,mm,mm,mm,mm,mm,cm,cm,cm2\n"
        "152 x 152,x 30,,157.6,152.9,6.5,9.4,7.6,123.6,6.76,3.83,38.3\n"
        ",x 23,+,152.4,152.2,5.8,6.8,7.6,123.6,6.54,3.70,29.2\n"
    )
    assert (sections[1].name, *in_mm(sections[1])) == ("152 x 152 x 23", "OTHER", 37)


AISC_TITLES = "EDI_Std_Nomenclature,AISC_Manual_Label,W,A,d,Ht,h,OD,bf,B,b,tw,tf,t,tnom,tdes,Ix,rx,Iy,ry,Iz,rz,J,H,T"
AISC_ROWS = [
    "W,W8X31,W8X31,31,9.13,8,–,–,–,8,–,–,0.285,0.435,–,–,–,110,3.47,37.1,2.02,–,–,0.536,–,5.75",
    "L,L4X4X1/2,L4X4X1/2,12.8,3.75,4,–,–,–,–,–,4,–,–,0.5,–,–,5.52,1.21,5.52,1.21,2.25,0.776,0.322,0.632,–",
    "HSS,HSS6X4X1/4,HSS6X4X1/4,15.62,4.3,–,6,5.3,–,–,4,3.3,–,–,–,0.25,0.233,20.9,2.2,11.1,1.61,–,–,23.6,–,–",
    "PIPE,Pipe4STD,Pipe4STD,10.8,2.96,–,–,–,4.5,–,–,–,–,–,–,0.237,0.221,6.82,1.51,6.82,1.51,–,–,13.6,–,–",
]


def aisc(rows):
    """With the metric copy of every column, as in the database."""
    return "\n".join([f"Type,{AISC_TITLES},{AISC_TITLES}", *(row + ",9" * 25 for row in rows)])


def test_the_aisc_database_and_its_filter(read):
    sections, validated = read(aisc(AISC_ROWS))
    assert list(map(in_mm, sections)) == [
        ("OTHER", 51.3),
        ("OTHER", 19.7),
        ("RECTANGULAR", 152.4, 101.6, 5.9, 40.9),
        ("ROUND", 114.3, 114.3, 5.6, 38.4),
    ]
    assert [section.design_wall for section in sections] == [False, False, True, True]
    assert ("A", "in2") in [(column.title, column.unit) for column in validated.readings[0].columns]
    assert [one.name for one in read(aisc(AISC_ROWS), shapes=["round", "w"])[0]] == ["W8X31", "Pipe4STD"]
    with pytest.raises(InputError, match='has no shape "pipes". Did you mean "PIPE"'):
        read(aisc(AISC_ROWS), shapes="pipes")


def test_the_metric_half_of_the_aisc_database_alone(read):
    text = "Type,AISC_Manual_Label,W,A,OD,tdes,rx,ry\nPIPE,Pipe100STD,16.1,1910,114,5.61,38.4,38.4"
    assert in_mm(read(text)[0][0]) == ("ROUND", 114, 114, 5.6, 38.4)


def test_the_aisc_database_with_its_titles_in_one_letter_case(read):
    titles, *rows = aisc(AISC_ROWS).split("\n")
    assert read("\n".join([titles.lower(), *rows]))[0] == read(aisc(AISC_ROWS))[0]


def test_a_database_too_long_to_search_gives_its_tubes_or_the_named_sections(read, problem, tripod):
    sections, validated = read(aisc([*(AISC_ROWS[0].replace("W8X31", f"W{n}") for n in range(2000)), *AISC_ROWS[2:]]))
    assert len(sections) == 2 and "only its tubes and pipes" in validated.doubts[0]
    named = problem(**tripod["structure"] | {"sections": "W1999", "catalogue": "c.csv"})
    assert [section.name for section in named.structure.catalogue] == ["W1999"]


@pytest.mark.parametrize("count", [2001, 400_000])
def test_a_long_catalogue_is_refused_before_its_rows_are_read(read, monkeypatch, count):
    monkeypatch.setattr("cupola.reading.tables.table._row", None)
    with pytest.raises(InputError, match="more than the limit of 2,000 sections"):
        read("name,d,t\n" + "T,60,3\n" * count)
