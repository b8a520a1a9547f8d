"""A tripod from tables, drawings and meshes. Its legs are 5 m long and 4 m high."""

import ezdxf
import meshio
import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cupola.reading.problems import Draft
from domemodel.errors import InputError
from domemodel.problem import validate

POINTS = np.array([[3, 0, 0], [0, 3, 0], [-3, 0, 0], [0, 0, 4.0]])
LEGS = np.array([[0, 3], [1, 3], [2, 3]])
JOINTS = "joint,x,y,z,support\n10,3,0,0,xyz\n20,0,3,0,pinned\n30,-3,0,0,XYZ\n40,0,0,4,\n"
MEMBERS = "member,start,end,group\n7,10,40,G10\n8,20,40,G2\n9,30,40,g10\n"


@pytest.fixture
def read(tmp_path):
    def structure(**keys):
        loads = [{"case": "dead", "type": "self-weight"}]
        problem = Draft({"structure": {"type": "truss", **keys}, "loads": loads}, folder=tmp_path).validated()
        # What is stored with a result must stand without the files.
        assert (
            validate(problem.model_dump(mode="json", exclude_unset=True)).structure.members == problem.structure.members
        )
        return problem.structure

    return structure


@pytest.fixture
def tables(tmp_path, read):
    def structure(joints=JOINTS, members=MEMBERS, **keys):
        (tmp_path / "joints.csv").write_text(joints)
        (tmp_path / "members.csv").write_text(members)
        return read(nodes="joints.csv", members="members.csv", **keys)

    return structure


@pytest.fixture
def drawn(tmp_path, read):
    def structure(add=lambda space: None, units=4, scale=1000, version="R2010", fmt="asc", **keys):
        document = ezdxf.new(version, units=units)
        for (start, end), layer in zip(scale * POINTS[LEGS], ("G10", "G2", "g10"), strict=True):
            document.modelspace().add_line(start, end, dxfattribs={"layer": layer})
        add(document.modelspace())
        document.saveas(tmp_path / "dome.DXF", fmt=fmt)
        return read(**{"geometry": "dome.DXF", "supports": "base"} | keys)

    return structure


def is_tripod(structure):
    truss = structure.build()
    assert truss.lengths == pytest.approx([5, 5, 5])
    assert truss.nodes[truss.supports, 2] == pytest.approx([0, 0, 0])
    assert truss.fixed.sum() == 9
    return [truss.group_names[group] for group in truss.groups], truss.groups.tolist()


GROUPS = (["G10", "G2", "G10"], [1, 0, 1])


def test_tables_keep_their_numbers(tables):
    structure = tables()
    assert is_tripod(structure) == GROUPS
    assert (structure.joint_ids, structure.member_ids) == ((10, 20, 30, 40), (7, 8, 9))


def test_tables_as_a_spreadsheet_saves_them(tables):
    joints = (
        "Joints of the hall\n\nNode;X [mm];Y [mm];Z [mm]\n10;3000,0;0;0\n20;0;3000;0\n\n30;-3000;0;0\n40;0;0;4000\n"
    )
    assert (
        is_tripod(tables(joints, MEMBERS.replace(",", ";").replace("start;end", "Node I;Node J"), supports="Base"))
        == GROUPS
    )


def test_one_workbook_holds_joints_members_and_supports(tmp_path, read):
    book = openpyxl.Workbook()
    for name, rows in {
        "Joints": [["Joint", "x", "y", "z"], *([n, *(100 * point).tolist()] for n, point in enumerate(POINTS, 1))],
        "Members": [["From", "To", "Section"], [1, 4, "P3"], [2, 4, "P2"], [3, 4, "P3"]],
    }.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
    book.save(tmp_path / "dome.xlsx")
    (tmp_path / "supports.csv").write_text("joint,held\n1,xyz\n2,xyz\n3,xyz\n")
    structure = read(nodes="dome.xlsx", members="dome.xlsx", supports="supports.csv", geometry_unit="cm")
    assert is_tripod(structure) == (["P3", "P2", "P3"], [1, 0, 1])
    assert structure.sections == ("P2", "P3")


def test_joints_of_a_table_that_nearly_meet_are_merged(tables):
    structure = tables(JOINTS + "41,0,0,4.0002,\n", MEMBERS.replace("30,40", "30,41"))
    assert is_tripod(structure) == GROUPS
    assert structure.import_notes == ("Joint 41 is moved 0.2 mm and merged into joint 40 at (0, 0, 4) m.",)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"joints": JOINTS + "20,1,1,1,\n"}, "joints.csv, row 6: joint 20 is in row 3 too"),
        ({"joints": JOINTS.replace("pinned", "roller")}, 'joints.csv, row 3: support is "roller"'),
        ({"members": MEMBERS + "1,10,50,G2\n"}, "members.csv, row 5: end is joint 50, which is not among the joints"),
        ({"members": MEMBERS + "1,10,20,\n"}, "members.csv, row 5: group is empty"),
        ({"members": "start,end,group,section\n10,40,1,P3\n20,40,1,P4\n"}, "row 3: section differs from row 2"),
        ({"supports": "base"}, "supports cannot be given with the file"),
        ({"merge_tolerance": "1 mm"}, "merge_tolerance must be a share"),
    ],
)
def test_slips_in_tables_are_named(tables, change, message):
    with pytest.raises(InputError, match=message):
        tables(**change)


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"units": 2, "scale": 1 / 0.3048},
        {"units": 6, "scale": 1, "fmt": "bin"},
        {"units": 0, "geometry_unit": "mm"},
    ],
)
def test_a_drawing_s_units_are_honoured_and_its_layers_are_groups(drawn, keys):
    assert is_tripod(structure := drawn(**keys)) == GROUPS
    assert structure.import_notes == ()


def test_a_drawing_without_units_is_asked_for_them(drawn, read, tmp_path):
    for keys in ({"units": 0}, {"units": 0, "version": "R12"}):
        with pytest.raises(InputError, match="geometry_unit is missing, and dome.DXF has no unit"):
            drawn(**keys)
    (tmp_path / "bare.dxf").write_text(
        "0 SECTION 2 ENTITIES 0 LINE 10 0 20 0 11 1 21 1 0 ENDSEC 0 EOF ".replace(" ", "\n")
    )
    with pytest.raises(InputError, match="geometry_unit is missing"):
        read(geometry="bare.dxf", supports="base")


def test_a_stated_unit_overrides_the_drawing_s_and_says_so(drawn):
    assert is_tripod(structure := drawn(units=1, geometry_unit="mm")) == GROUPS
    assert "says that it is in in. It is read in mm" in structure.import_notes[0]


@pytest.mark.parametrize(("units", "scale"), [(4, 1000), (6, 1)])
def test_an_untidy_drawing_is_mended_and_each_change_is_listed(drawn, units, scale):
    def untidy(space):
        space[0].dxf.end += (0, 0, 0.0003 * scale)
        space.add_line(scale * POINTS[3], scale * POINTS[1], dxfattribs={"layer": "G2"})
        space.add_line((0, 0, 0), (0, 0, 0))
        space.add_circle((0, 0), 3)
        space.add_text("A title")
        space.doc.layers.add("Grid").off()
        space.add_line((0, 0), (9, 9), dxfattribs={"layer": "Grid"})

    assert is_tripod(structure := drawn(untidy, units, scale)) == GROUPS
    assert structure.import_notes == (
        '1 × CIRCLE on the layer "0" is passed over.',
        '1 × LINE on the hidden layer "Grid" is passed over.',
        "An end is moved 0.3 mm and merged into the joint at (0, 0, 4) m.",
        "The line from (0, 3, 0) m to (0, 0, 4) m is there twice. One is left out.",
        "A line of no length at (0, 0, 0) m is left out.",
    )


def test_blocks_polylines_and_points_as_supports(drawn):
    def in_a_block(space):
        space.delete_all_entities()
        space.doc.blocks.new("leg").add_polyline3d([(3, 0, 0), (1.5, 0, 2), (0, 0, 4)])
        for turn, layer in ((0, "G10"), (90, "G2"), (180, "G10")):
            space.add_blockref("leg", (0, 0), {"rotation": turn, "layer": layer}).set_scale(1000)
        for point in POINTS[:3]:
            space.add_point(1000 * point, {"layer": "Supports"})

    assert is_tripod(drawn(in_a_block, supports=None)) == GROUPS


def test_what_only_looks_joined_is_pointed_out(drawn):
    def nearly(space):
        space.add_line((3002, 0, 0), (0, 1500, 2000))

    with pytest.raises(InputError, match=r"2 mm apart, and are not merged.*\(0, 1.5, 2\) m lies on a member that does"):
        drawn(nearly)


@pytest.mark.parametrize(
    ("add", "message"),
    [
        (lambda space: space.add_line((3000, 0, 0), (0, 0, 4000)), 'is in "G10" and in "0". Remove one'),
        (lambda space: space.delete_all_entities(), "dome.DXF: it has no lines"),
        (lambda space: space.add_point((1, 2, 3), {"layer": "SUPPORTS"}), "is at no line's end"),
        (
            lambda space: (space.doc.blocks.new("b").add_blockref("b", (0, 0)), space.add_blockref("b", (0, 0))),
            "nested",
        ),
    ],
)
def test_slips_in_drawings_are_named(drawn, add, message):
    with pytest.raises(InputError, match=message):
        drawn(add)


@pytest.mark.parametrize("name", ["dome.vtu", "dome.vtk", "dome.msh", "dome.inp"])
def test_meshes(tmp_path, read, name, capsys):
    tags = {"gmsh:physical": [np.array([5, 9, 5])], "gmsh:geometrical": [np.array([1, 1, 1])]}
    extras = {
        "dome.msh": {"cell_data": tags, "field_data": {"G10": np.array([5, 1]), "G2": np.array([9, 1])}},
        "dome.inp": {"cell_sets": {"all": [np.arange(3)], "G10": [np.array([0, 2])], "G2": [np.array([1])]}},
    }.get(name, {"cell_data": {"group": [np.array([2, 1, 2])]}})
    meshio.write(tmp_path / name, meshio.Mesh(POINTS, [("line", LEGS)], **extras), "gmsh22" if "msh" in name else None)
    names, groups = is_tripod(read(geometry=name, geometry_unit="m", supports="base"))
    assert (names, groups) == (["", "", ""] if ".vt" in name else GROUPS[0], GROUPS[1])
    assert capsys.readouterr().out == ""
    with pytest.raises(InputError, match="geometry_unit is missing"):
        read(geometry=name, supports="base")


@pytest.mark.parametrize("name", ["dome.dxf", "dome.vtu", "dome.msh", "dome.inp"])
def test_a_damaged_file_is_refused_or_read_and_never_crashes(tmp_path, read, drawn, name):
    if name == "dome.dxf":
        drawn(version="R12", geometry_unit="mm")
    else:
        meshio.write(tmp_path / name, meshio.Mesh(POINTS, [("line", LEGS)]), "gmsh22" if "msh" in name else None)
    whole = (tmp_path / name.replace("dxf", "DXF")).read_bytes()

    @settings(max_examples=25)
    @given(st.integers(0, len(whole)), st.integers(0, 400), st.sampled_from([b"", b"nan", b"-1", b"\n", b"\xff"]))
    def damage(start, length, filling):
        (tmp_path / name).write_bytes(whole[:start] + filling + whole[start + length :])
        try:
            assert np.isfinite(read(geometry=name, geometry_unit="m", supports="base").nodes).all()
        except InputError as error:
            assert str(error).startswith("structure")

    damage()


def test_a_drawing_past_the_limit_is_refused_before_it_is_parsed(tmp_path, read):
    (tmp_path / "city.dxf").write_bytes(b"0\r\nLINE\r\n" * 700_000)
    with pytest.raises(InputError, match="more than the limit of 300,000 lines"):
        read(geometry="city.dxf", supports="base")
