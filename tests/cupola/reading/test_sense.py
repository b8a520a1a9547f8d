"""What solves and is wrong: a slip of the unit, a stray layer, an uneven base, a face too many."""

import json

import ezdxf
import numpy as np
import pytest

import cupola
from domemodel.errors import InputError
from domemodel.problem import validate_table
from domemodel.truss.lattice import Lattice
from tests.cupola.reading.forms import random_dome

POINTS, EDGES, FACES, FEET = random_dome(1)
SQUARE = [(-50, -50), (50, -50), (50, 50), (-50, 50)]


@pytest.fixture
def drawn(tmp_path, problem):
    def validated(add=lambda space: None, units=6, scale=1, options=None, **keys):
        document = ezdxf.new("R2010", units=units)
        for start, end in scale * POINTS[EDGES]:
            document.modelspace().add_line(start, end, {"layer": "STRUTS"})
        add(document.modelspace())
        document.saveas(tmp_path / "dome.dxf")
        return problem(geometry={"file": "dome.dxf", **(options or {})}, supports="base", **keys)

    return validated


@pytest.mark.parametrize(
    ("units", "scale", "message"),
    [
        (4, 1, r"shorter than the width of the narrowest section. dome.dxf was read in mm \(the drawing's header\)"),
        (1, 1, "was read in inches"),
        (6, 1000, r"m across. dome.dxf was read in m .* give geometry_unit"),
    ],
)
def test_a_wrong_unit_in_the_drawing_is_named(drawn, units, scale, message):
    with pytest.raises(InputError, match=message):
        drawn(units=units, scale=scale)


def test_an_area_without_its_unit_is_named(write, problem, tripod):
    members = write("m.csv", "start,end,A\n1,4,1500\n2,4,1500\n3,4,1500\n")
    with pytest.raises(InputError, match='The column "A" gives no unit, and was read in m2'):
        problem(**tripod["structure"] | {"members": members, "sections": None})


@pytest.mark.parametrize(
    "add",
    [
        lambda space: space.add_lwpolyline(SQUARE, close=True, dxfattribs={"layer": "Stray"}),
        lambda space: space.add_line((0, 0, -3), (9, 0, -3), {"layer": "Stray"}),
        lambda space: space.add_line(POINTS[-1], POINTS[-1] + [0, 0, 3], {"layer": "Stray"}),
    ],
)
def test_a_stray_layer_is_named_and_can_be_left_out(drawn, add):
    with pytest.raises(InputError, match='of the layer or group "Stray".*layers = '):
        drawn(add)
    assert len(drawn(add, options={"layers": "struts"}).structure.members) == len(EDGES)


def test_what_is_not_plotted_or_not_there_is_passed_over_and_said(drawn):
    def unseen(space):
        space.doc.layers.add("Sheet", plot=False)
        for layer in ("Defpoints", "Sheet"):
            space.add_lwpolyline(SQUARE, dxfattribs={"layer": layer})
        space.doc.blocks.new("option").add_line((0, 0), (1, 1), {"invisible": 1})
        space.add_blockref("option", (0, 0))
        space.doc.add_xref_def("bracing.dwg", "bracing")
        space.add_blockref("bracing", (0, 0))

    read = drawn(unseen)
    assert len(read.structure.members) == len(EDGES) and len(read.readings[0].passed_over) == 3
    assert 'the external reference "bracing" is not read' in read.doubts[0]


def test_an_array_past_the_limit_is_refused_before_it_is_taken_apart(drawn, monkeypatch):
    def array(space):
        space.doc.blocks.new("one").add_line((0, 0), (1, 1))
        space.add_blockref("one", (0, 0)).grid((1000, 1000), (2, 2))

    monkeypatch.setattr("cupola.reading.geometry.drawing._Drawing.pieces", None)
    with pytest.raises(InputError, match="more than the limit of 300,000 lines"):
        drawn(array)


def test_faces_beside_lines_are_their_cladding(drawn):
    whole = drawn(lambda space: [space.add_3dface(corners) for corners in POINTS[FACES]]).structure
    assert (len(whole.members), len(whole.panels)) == (len(EDGES), len(FACES))
    partly = drawn(lambda space: space.add_3dface(POINTS[FACES[0]]))
    assert partly.structure.panels is None and "its faces are not read" in partly.doubts[0]


def test_a_solid_loses_its_floor_and_a_hidden_edge_is_no_member(write, problem, tmp_path):
    corners = "v 3 3 0\nv -3 3 0\nv -3 -3 0\nv 3 -3 0\nv 0 0 4\nv 0 0 0\n"
    faces = "".join(f"f {n} {n % 4 + 1} {tip}\n" for n in range(1, 5) for tip in (5, 6))
    pyramid = problem(geometry=write("p.obj", corners + faces), geometry_unit="m", supports="base").structure
    assert (len(pyramid.nodes), len(pyramid.members), len(pyramid.panels)) == (5, 8, 4)
    document, square = ezdxf.new(units=6), [(0, 0, 0), (4, 0, 0), (4, 3, 3), (0, 3, 3)]
    for flags, triangle in ((8, square[:3]), (1, [square[0], *square[2:]])):
        document.modelspace().add_3dface(triangle, {"invisible_edges": flags})
    document.saveas(tmp_path / "q.dxf")
    assert len(problem(geometry="q.dxf", supports="base").structure.members) == 4


def as_listed(**keys):
    truss = validate_table(Lattice, {"type": "lattice", "span": 30, **keys}).build()
    return truss, {"nodes": truss.nodes.tolist(), "members": (truss.members + 1).tolist(), "supports": "base"}


@pytest.mark.parametrize("pattern", ["kiewitt", "schwedler", "ribbed"])
@pytest.mark.parametrize("rise", [0.8, 5, 15])
def test_base_finds_every_foot_of_an_uneven_rim_and_no_joint_above_it(problem, pattern, rise):
    truss, keys = as_listed(pattern=pattern, rise=rise, rings=6)
    assert [joint for joint, _ in problem(**keys).structure.supports] == sorted(truss.supports + 1)
    for joint in truss.supports[::3]:
        keys["nodes"][joint][2] += 0.012 * rise
    assert [joint for joint, _ in problem(**keys).structure.supports] == sorted(truss.supports + 1)


def test_a_drawing_in_one_plane_names_the_axis(write, problem):
    with pytest.raises(InputError, match='every joint is at the same z.*up_axis = "y"'):
        problem(geometry=write("a.obj", "v 0 0 0\nv 4 0 0\nv 2 2 0\nl 1 2 3 1\n"), geometry_unit="m", supports="base")


def test_a_typed_truss_that_hangs_is_warned_of_until_the_axis_is_stated(problem, tripod):
    tripod["structure"]["nodes"][3][2] = -4
    assert "hangs upside down" in problem(**tripod["structure"]).doubts[0]
    assert problem(**tripod["structure"], up_axis="z").doubts == ()


def test_the_result_and_its_report_say_what_was_read_and_carry_no_control_character(write, tripod, tmp_path):
    tripod["name"], tripod["loads"][0]["case"] = "a\0b\x1b[31m\u202e", "top\x07"
    tripod["structure"]["members"] = write("m.csv", "start,end,group,E\x1b\n1,4,a\x1bb,2\n2,4,c,2\n3,4,c,2\n")
    result = cupola.analyse(tmp_path / write("p.json", json.dumps(tripod)))
    assert [(one.title, one.taken_as) for one in result.readings[0].columns][2:] == [
        ("group", "group"),
        ("E\ufffd", ""),
    ]
    assert 'm.csv: the column "E\ufffd" is not used' in result.warnings[0]
    result.name = "from an older result\0"
    texts = [path.read_text() for path in result.save(tmp_path / "out", "all") if path.suffix not in (".pdf", ".xlsx")]
    assert "Files as they were read" in texts[1]
    assert {letter for text in texts for letter in text if letter < " " or letter == "\u202e"} <= {"\n", "\t"}
    assert cupola.load_result(tmp_path / "out").readings == result.readings


def test_inspect_shows_a_file_that_cannot_be_solved_and_one_that_can(command, write, tmp_path):
    lines = [f"v {x} {z} {-y}" for x, y, z in POINTS] + [f"l {a + 1} {b + 1}" for a, b in EDGES]
    lying = command("inspect", write("dome.obj", "\n".join(lines)))
    assert lying.exit_code == 2 and 'up_axis = "y"' in lying.stderr and "it has no unit" in lying.stderr
    assert (tmp_path / "dome-inspect-results/picture.png").read_bytes().startswith(b"\x89PNG")
    upright = json.loads(command("inspect", "dome.obj", "--up-axis", "y", "--unit", "ft", "--json").stdout)
    assert np.ptp(upright["geometry"]["nodes"], axis=0) == pytest.approx(0.3048 * np.ptp(POINTS, axis=0))
    assert "S80      square" in command("inspect", write("c.csv", "name,b,t,I,J\nS80,80,4,1,2\n")).stdout
