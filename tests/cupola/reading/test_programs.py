"""One tripod as analysis programs export it. Its legs are 5 m long, from (3, 0), (0, 3) and (−3, 0) to 4 m up."""

import numpy as np
import pytest

import cupola
from domemodel.errors import InputError

POINTS = [[3, 0, 0], [0, 3, 0], [-3, 0, 0], [0, 0, 4]]
LEGS = [[1, 4], [2, 4], [3, 4]]


def titled(title, titles, units, rows):
    return [[f"TABLE:  {title}"], titles.split(), units.split(), *rows]


SAP2000 = {
    "Connectivity - Area": titled("Connectivity - Area", "Area Joint1 Joint2 Joint3", "Text " * 4, [[1, 1, 2, 4]]),
    "Connectivity - Frame": titled(
        "Connectivity - Frame",
        "Frame JointI JointJ IsCurved Length CentroidX GUID",
        "Text Text Text Yes/No mm mm Text",
        [[str(7 + n), str(n + 1), "4", "No", 5000, 1, "a-b"] for n in range(3)],
    ),
    "Frame Props 01 - General": titled(
        "Frame Section Properties 01 - General",
        "SectionName Material Shape t3 t2 tf tw Area I33 I22 R33 R22",
        "Text Text Text mm mm mm mm mm2 mm4 mm4 mm mm",
        [
            ["LEG", "S355", "Pipe", 114.3, None, None, 5, 1716.9, 2569200, 2569200, 38.68, 38.68],
            ["SLAB", "C30", "Rectangular", 500, 300, None, None, 150000, 3.1e9, 1.1e9, 144, 87],
        ],
    ),
    "Frame Section Assignments": titled(
        "Frame Section Assignments",
        "Frame SectionType AutoSelect AnalSect DesignSect",
        "Text " * 5,
        [[str(n), "Pipe", "N.A.", "LEG", "LEG"] for n in (9, 8, 7)],
    ),
    "Joint Coordinates": titled(
        "Joint Coordinates",
        "Joint CoordSys CoordType XorR Y Z SpecialJt GlobalX GlobalY GlobalZ",
        "Text Text Text mm mm mm Yes/No mm mm mm",
        [
            [str(n), "CSYS1", "Cylindrical", 1, None, 2, "No", *(1000 * np.array(p)).tolist()]
            for n, p in enumerate(POINTS, 1)
        ],
    ),
    "Joint Displacements": titled("Joint Displacements", "Joint U1 U2 U3", "Text mm mm mm", [["4", 0, 0, -1.5]]),
    "Joint Restraint Assignments": titled(
        "Joint Restraint Assignments",
        "Joint U1 U2 U3 R1 R2 R3",
        "Text" + " Yes/No" * 6,
        [[str(n), "Yes", "Yes", "Yes", "No", "No", "No"] for n in (1, 2, 3)],
    ),
}
_FRAME = ["Unique Name", "Story", "Label", "UniquePtI", "UniquePtJ", "Length"]
ETABS = {
    "Brace Object Connectivity": [_FRAME, [*[None] * 5, "m"], [7, "S1", "D1", 1, 4, 5], [8, "S1", "D2", 2, 4, 5]],
    "Column Object Connectivity": [_FRAME, [*[None] * 5, "m"], [9, "S1", "C1", 3, 4, 5]],
    "Frame Assigns - Sect Prop": [
        ["Story", "Label", "UniqueName", "Shape", "Section Property"],
        *(["S1", "D1", n, "Steel Pipe", "CHS114.3X5"] for n in (7, 8, 9)),
    ],
    "Joint Assigns - Restraints": [
        ["Story", "Label", "UniqueName", "UX", "UY", "UZ", "RX", "RY", "RZ"],
        *(["Base", 5 - n, n, "Yes", "Yes", "Yes", "No", "No", "No"] for n in (1, 2, 3)),
    ],
    "Point Object Connectivity": [
        ["TABLE:  Point Object Connectivity"],
        ["UniqueName", "Is Auto Point", "Story", "PointBay", "IsSpecial", "X", "Y", "Z"],
        [*[None] * 5, "m", "m", "m"],
        *([n, "No", "Base", 5 - n, "No", *point] for n, point in enumerate(POINTS, 1)),
    ],
}
RFEM = {
    "1.1 Nodes": [
        ["Node", None, "Reference", "Coordinate", "Node Coordinates", None, None, None],
        ["No.", "Node Type", "Node", "System", "X [m]", "Y [m]", "Z [m]", "Comment"],
        *([n, "Standard", 0, "Cartesian", x, -y, -z, "Supported"] for n, (x, y, z) in enumerate(POINTS[:3], 1)),
        [4, "Standard", 1, "Cartesian", -3, 0, -4],
    ],
    "1.2 Lines": [
        ["Line", None, None, "Line Length"],
        ["No.", "Line Type", "Nodes No.", "L [m]"],
        *([20 + n, "Polyline", f"{n},4", 5] for n in (1, 2, 3)),
    ],
    "1.7 Nodal Supports": [
        ["Support", None, "Support Conditions", *[None] * 5],
        ["No.", "On Nodes No.", "uX'", "uY'", "uZ'", "jX'", "jY'", "jZ'"],
        [1, "1-3", "+", "+", "+", "-", "-", "-"],
    ],
    "1.13 Cross-Sections ": [
        ["Section", "Cross-Section", "Material"],
        ["No.", "Description [mm]", "No."],
        [2, "RO 114.3x5 | DIN 2448", 1],
    ],
    "1.17 Members": [
        ["Member", "Line", None, "Cross-Section No.", None, "Hinge No.", None, "Length"],
        ["No.", "No.", "Member Type", "Start", "End", "Start", "End", "L [m]"],
        *([6 + n, 20 + n, "Truss", 2, 2, 0, 0, 5] for n in (1, 2, 3)),
    ],
}
STAAD = {
    "Nodes": [["Node", "X\nm", "Y\nm", "Z\nm"], *([n, x, z, -y] for n, (x, y, z) in enumerate(POINTS, 1))],
    "Beams": [
        ["Beam", "Node A", "Node B", "Property Refn.", "Beta", "Length m"],
        *([6 + n, n, 4, 1, 0, 5] for n in (1, 2, 3)),
    ],
    "Sections": [["Ref", "Section", "Material"], [1, "CHS114.3X5", "STEEL"]],
    "Supports": [
        ["Node", "X", "Y", "Z", "rX", "rY", "rZ"],
        [None, *["(kN/mm)"] * 3, *["(kN-m/deg)"] * 3],
        *([n, "Fixed", "Fixed", "Fixed", "-", "-", "-"] for n in (1, 2, 3)),
    ],
}
_COORDINATES = [f"Coordinate {axis} [m]" for axis in "XYZ"]
SAF = {
    "Model": [["Name", "Tripod"], ["Global coordinate system", "Y vertical"]],
    "StructuralCrossSection": [
        ["Name", "Cross-section type", "Shape", "Parameters [mm]", "Profile"],
        ["CS1", "Parametric", "Pipe", "114.3; 5"],
    ],
    "StructuralPointConnection": [
        ["Name", *_COORDINATES],
        *([f"N{n}", x, z, -y] for n, (x, y, z) in enumerate(POINTS, 1)),
    ],
    "StructuralCurveMember": [
        ["Name", "Type", "Cross section", "Nodes", "Segments", "LCS", *_COORDINATES, "Id"],
        *([f"B{6 + n}", "Beam", "CS1", f"N{n}; N4", "Line", "z by vector", 0, 0, 1, f"a{n}-f"] for n in (1, 2, 3)),
    ],
    "StructuralPointSupport": [
        ["Name", "Type", "Node", "ux", "uy", "uz", "fix", "fiy", "fiz"],
        *([f"Sn{5 - n}", "Custom", f"N{n}", *["Rigid"] * 3, *["Free"] * 3] for n in (1, 2, 3)),
    ],
}
S2K = """File tripod.s2k was saved on m/d/yy
TABLE:  "PROGRAM CONTROL"
   ProgramName=SAP2000   CurrUnits="KN, cm, C"
TABLE:  "JOINT COORDINATES"
   Joint=1   CoordSys=GLOBAL   CoordType=Cartesian   XorR=300   Y=0   Z=0
   Joint=2   CoordSys=GLOBAL   CoordType=Cartesian   XorR=0   Y=300 _
        Z=0
   Joint=3   CoordSys=GLOBAL   CoordType=Cartesian   XorR=-300   Y=0   Z=0
   Joint=4   CoordSys=GLOBAL   CoordType=Cartesian   XorR=0   Y=0   Z=400
TABLE:  "CONNECTIVITY - FRAME"
   Frame=7   JointI=1   JointJ=4   IsCurved=No
   Frame=8   JointI=2   JointJ=4   IsCurved=No
   Frame=9   JointI=3   JointJ=4   IsCurved=No
TABLE:  "FRAME SECTION ASSIGNMENTS"
   Frame=7   AnalSect="CHS 114.3x5"
   Frame=8   AnalSect="CHS 114.3x5"
   Frame=9   AnalSect="CHS 114.3x5"
TABLE:  "JOINT RESTRAINT ASSIGNMENTS"
   Joint=1   U1=Yes   U2=Yes   U3=Yes   R1=No
   Joint=2   U1=Yes   U2=Yes   U3=Yes   R1=No
   Joint=3   U1=Yes   U2=Yes   U3=Yes   R1=No
END TABLE DATA
"""
STD = """STAAD SPACE
* A tripod
UNIT MMS KN
JOINT COORDINATES
1 3000 0 0; 2 0 0 -3000; 3 -3000 0 0;
UNIT METER
4 0 4 0;
MEMBER INCIDENCES
7 1 4; 8 2 4; 9 3 4;
MEMBER PROPERTY EUROPEAN
7 TO 9 TABLE ST CHS114.3X5
SUPPORTS
1 2 -
3 FIXED BUT MX MY MZ
FINISH
"""
ONE_CSV = "\n".join(
    ",".join(str(cell or "") if cell != 0 else "0" for cell in row) for rows in SAP2000.values() for row in rows
)


@pytest.mark.parametrize(
    ("name", "content", "up_axis"),
    [
        ("sap.xlsx", SAP2000, None),
        ("sap.csv", ONE_CSV, None),
        ("sap.s2k", S2K, None),
        ("etabs.xlsx", ETABS, None),
        ("rfem.xlsx", RFEM, "-z"),
        ("staad.xlsx", STAAD, "y"),
        ("staad.std", STD, None),
        ("saf.xlsx", SAF, None),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 12 else "",
)
def test_a_whole_model_keeps_its_numbers_sections_and_supports(write, problem, name, content, up_axis):
    read = problem(geometry=write(name, content), up_axis=up_axis)
    truss = read.structure.build()
    assert truss.nodes == pytest.approx(np.array(POINTS))
    assert (truss.joint_ids[truss.members].tolist(), truss.member_ids.tolist()) == (LEGS, [7, 8, 9])
    assert truss.fixed.all(axis=1).tolist() == [True, True, True, False]
    sections = read.fixed_sections(truss.group_count)
    assert (sections.depth, sections.wall) == (pytest.approx([0.1143]), pytest.approx([0.005]))
    assert read.doubts == ()


def changed(book, sheet, row, column, value):
    rows = [list(cells) for cells in book[sheet]]
    rows[row][column] = value
    return book | {sheet: rows}


@pytest.mark.parametrize(
    ("book", "message"),
    [
        (RFEM, 'hangs upside down.*up_axis = "-z"'),
        (STAAD, 'lies on its side.*up_axis = "y"'),
        (changed(SAF, "StructuralPointSupport", 1, 5, "Flexible"), 'row 2: uz is "Flexible".*springs'),
        (changed(SAF, "StructuralCurveMember", 1, 4, "Circular Arc"), "row 2: the member is curved"),
        (changed(RFEM, "1.1 Nodes", 2, 3, "Polar"), 'row 3: the joint is given in the system "Polar"'),
        (changed(RFEM, "1.17 Members", 2, 4, 3), "another section at its end"),
        (changed(ETABS, "Frame Assigns - Sect Prop", 1, 4, "FSEC1"), '"FSEC1" is not one that Cupola knows'),
    ],
)
def test_what_cannot_be_carried_over_is_refused(write, problem, book, message):
    with pytest.raises(InputError, match=message):
        problem(geometry=write("model.xlsx", book))


def test_sheets_and_columns_that_may_bear_on_the_answer_are_warned_of(write, problem):
    book = changed(RFEM, "1.17 Members", 2, 5, 1) | {"LC1 - 3.1 Nodal Loads": [["No."]], "Cover": [["Hall"]]}
    read = problem(geometry=write("model.xlsx", book), up_axis="-z")
    assert ['sheet "LC1 - 3.1 Nodal Loads" is not read' in read.doubts[0], '"Hinge No. Start"' in read.doubts[1]] == [
        True
    ] * 2
    assert 'The sheet "Cover"' in read.readings[0].passed_over


def test_a_direction_that_a_file_holds_is_turned_with_its_joints(write, problem):
    book = changed(changed(STAAD, "Supports", 2, 1, "-"), "Supports", 2, 3, "-")
    assert problem(geometry=write("model.xlsx", book), up_axis="y").structure.supports[0] == (1, "z")


@pytest.mark.parametrize(
    "text",
    [
        "Joint coordinates (ft)\nJoint,X,Y,Z\n{}",
        "All dimensions in feet\n\nJoint,X,Y,Z\n{}",
        "Units: kip, ft, F\nJoint,X,Y,Z\n{}",
        "Joint,X,Y,Z (ft)\n{}",
        "Joint,X,Y,Z,[ft]\n{}",
        "Joint,X,Y,Z\nft,ft,ft\n{}",
        "Joint,Coordinates [ft],,\n,X,Y,Z\n{}",
        "Joint,X,Y,Z\n{}Coordinates are in feet\n",
    ],
)
@pytest.mark.parametrize("gap", [",", "    "])
def test_a_unit_is_found_wherever_it_stands(write, problem, text, gap):
    rows = "".join(f"{n},{x},{y},{z}\n" for n, (x, y, z) in enumerate(POINTS, 1))
    text = text.format(rows) if "Coordinates [" in text else text.format(rows).replace(",", gap)
    read = problem(nodes=write("j.txt", text), members=LEGS, supports="base")
    assert np.array(read.structure.nodes) == pytest.approx(0.3048 * np.array(POINTS))
    assert read.readings[0].unit == "ft" and read.readings[0].unit_source != "assumed"


def test_a_length_in_a_title_is_no_unit_and_two_units_are_refused(write, problem):
    rows = "Joint,X,Y,Z\n" + "".join(f"{n},{x},{y},{z}\n" for n, (x, y, z) in enumerate(POINTS, 1))
    read = problem(nodes=write("j.csv", f"Dome in Bath (span 20 ft)\n{rows}"), members=LEGS, supports="base")
    assert (read.readings[0].unit, read.readings[0].unit_source) == ("m", "assumed")
    with pytest.raises(InputError, match="speak of mm and of ft"):
        problem(nodes=write("j.csv", f"Sections in mm\nJoints in ft\n{rows}"), members=LEGS, supports="base")


def test_the_user_settles_the_sheet_the_columns_and_the_unit(write, problem):
    rows = [
        ["Pkt", "Ost", "Nord", "Hoch [cm]", "z"],
        *([n, 100 * x, 100 * y, 100 * z, 9] for n, (x, y, z) in enumerate(POINTS, 1)),
    ]
    write("survey.xlsx", {"Old": rows[:3], "New": rows})
    nodes = {"file": "survey.xlsx", "columns": {"joint": 1, "x": "ost", "y": "Nord", "z": "Hoch"}}
    with pytest.raises(InputError, match='Name the sheet: nodes = { file = "survey.xlsx", sheet = "Old" }'):
        problem(nodes=nodes, members=LEGS, supports="base")
    read = problem(nodes=nodes | {"sheet": "new"}, members=LEGS, supports="base")
    assert np.array(read.structure.nodes) == pytest.approx(np.array(POINTS))
    with pytest.raises(InputError, match='nodes.shet is not a known key. Did you mean "sheet"'):
        problem(nodes=nodes | {"shet": "New"}, members=LEGS, supports="base")
    bare = {"file": write("bare.csv", "30,0,0\n0,30,0\n-30,0,0\n0,0,40\n"), "columns": {"x": 1, "y": 2, "z": 3}}
    assert problem(nodes=bare | {"unit": "ft"}, members=LEGS, supports="base").structure.nodes[3][2] == 12.192


@pytest.mark.parametrize(
    ("title", "cell", "area"),
    [("Cross-section", "CHS 33.7x3.2", 306.6), ("Querschnitt", "CHS 33.7x3.2", 306.6), ("area [mm2]", "100", 100)],
)
def test_the_table_s_own_sizes_are_checked_or_their_loss_is_said(write, problem, title, cell, area):
    keys = {"nodes": POINTS, "supports": "base"}
    keys["members"] = write("m.csv", f"member,start,end,{title}\n" + "".join(f"{n},{n},4,{cell}\n" for n in (1, 2, 3)))
    assert problem(**keys).fixed_sections(1).area * 1e6 == pytest.approx([area], rel=1e-3)
    assert "is not used, since structure.sections gives the sizes" in problem(**keys, sections="P4").doubts[0]


@pytest.mark.slow
def test_names_serve_in_loads_and_in_a_reference_table(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    joints = "Node,x,y,z\nTop,0,0,4\nA,3,0,0\nB,-1.5,2.6,0\nC,-1.5,-2.6,0\n"
    structure = {"type": "truss", "supports": "base", "sections": "CHS 114.3x5", "nodes": write("j.csv", joints)}
    structure["members"] = write("m.csv", "Frame,JointI,JointJ\nwest,B,top\neast,A,Top\nsouth,C,Top\n")
    tree = {"structure": structure, "loads": [{"case": "imposed", "type": "joint", "forces": [["Top", 30, 0, -120]]}]}
    write("forces.csv", "Frame,P [kN]\neast,-83.333\nwest,-33.340\nsouth,-33.340\n")
    verified = cupola.verify(tree, reference="forces.csv")
    assert verified.passed and [reading.file for reading in verified.readings] == ["j.csv", "m.csv", "forces.csv"]
