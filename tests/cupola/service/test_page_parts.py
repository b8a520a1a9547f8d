"""What stands behind the page: its form, its text, its scenes and its uploads."""

import base64
import tomllib

import numpy as np
import pytest

import cupola
from cupola.examples_index import examples
from cupola.service.page import form
from cupola.service.page.problem_text import problem_text
from cupola.service.page.uploads import Uploads, read_uploads
from cupola.service.page.views import view
from cupola.service.schemas import problem_schema


def keys_of(field):
    yield field.get("key")
    for inner in field.get("fields", ()):
        yield from keys_of(inner)


def test_every_key_of_the_schema_has_a_field():
    shown = {key for root in form.form()["fields"].values() for key in keys_of(root)}
    of_files = ("Plan", "FileReading", "ColumnReading")
    tables = [table for name, table in problem_schema()["$defs"].items() if name not in of_files]
    assert {key for table in tables for key in table.get("properties", ())} - shown == form._HIDDEN | {"type"}


def test_the_schema_gives_defaults_in_the_units_of_a_problem_file():
    concrete = problem_schema()["$defs"]["Concrete"]["properties"]
    assert (concrete["fyk"]["default"], concrete["unit_weight"]["default"]) == (500, 25)


@pytest.mark.parametrize("name", examples())
def test_the_text_means_the_same_and_keeps_every_comment(name):
    given = examples()[name].read_text(encoding="utf-8")
    text = problem_text(tomllib.loads(given) | {"name": 'a "#1" dome'}, given)
    assert tomllib.loads(text) == tomllib.loads(given) | {"name": 'a "#1" dome'}
    assert [line for line in given.split("\n") if "# " in line and line[line.index("# ") :] not in text] == []


def test_a_comment_stays_with_its_key():
    given = "[[loads]]\nvalue = 1\n[[loads]]\n# From the map\nvalue = 2  # site B\n"
    assert problem_text({"loads": [{"value": 1}, {"value": 3}]}, given).endswith(
        "# From the map\nvalue = 3  # site B\n"
    )


def test_a_truss_s_scene_has_its_loads_and_reactions_in_balance(tripod):
    tripod["loads"].append({"case": "top", "type": "self-weight"})
    scene = view(cupola.analyse(tripod), "top").scene
    weight = 15 * 10.79 * 1.48816 * 9.80665e-3  # Three legs of 5 m, at 10.79 lb/ft.
    assert np.sum(scene.loads.vectors, axis=0) == pytest.approx([0, 0, -120 - weight], abs=0.02)
    assert np.sum(scene.reactions.vectors, axis=0) == pytest.approx([0, 0, 120 + weight], abs=0.02)


def test_a_shell_s_scene_shows_wind_all_round(hemisphere):
    """Under p·sin φ·cos θ, the hoop force at the edge of a hemisphere is −p·R·cos θ."""
    hemisphere["loads"].append({"case": "wind", "type": "wind-harmonic", "value": 1})
    scene = view(cupola.analyse(hemisphere), "wind").scene
    middles = np.array(scene.points)[scene.cells].mean(axis=1)
    at_edge = middles[:, 2] < middles[:, 2].min() + 0.01
    hoop = np.array(scene.shadings[0].values)[at_edge]
    assert hoop == pytest.approx(-middles[at_edge, 0], abs=0.15) and hoop.max() > 9.5


def uploaded(**files):
    listed = [
        {"name": name.replace("_", "."), "content": base64.b64encode(text.encode()).decode()}
        for name, text in files.items()
    ]
    return read_uploads(Uploads(files=listed))


def test_tables_that_are_uploaded_together_are_read_together():
    read = uploaded(m_csv="from,to\nN1,S1\n", j_csv="name,x [mm],y [mm],z [mm]\nS1,0,0,0\nN1,0,3000,4000\n")
    assert (read.keys, read.structure["members"]) == ({"m.csv": "members", "j.csv": "nodes"}, [[2, 1]])


def test_an_uploaded_problem_can_name_its_fellow_uploads_and_no_other_file(tmp_path):
    (tmp_path / "stock.csv").write_text("name,d,t\nOwn,60,3\n")
    problem = f'[structure]\ntype = "lattice"\nsections = "{(tmp_path / "stock.csv").as_posix()}"\n'
    assert 'names "stock.csv", which is not among the files' in uploaded(p_toml=problem).fault
    read = uploaded(p_toml=problem, stock_csv="name,d,t\nSent,60,3\n")
    assert [section["name"] for section in read.problem["structure"]["catalogue"]] == ["Sent"]
