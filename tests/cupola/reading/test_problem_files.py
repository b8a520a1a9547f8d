"""Problem files as people save them, and what is said of wrong ones."""

import copy
import json
import math
import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cupola.examples_index import examples
from cupola.reading.files import write_atomically
from cupola.reading.problems import load_problem
from cupola.results.design import stored_form
from cupola.studies.paths import with_value
from domemodel.errors import InputError
from domemodel.problem import validate

TEXT = """name = "Kuppel Süd"
[structure]
type = "spherical-shell"
span = "20 m"
rise = { min = 3.5, max = "6 m" }
thickness = "100 mm"
support = "fixed"
[[loads]]
case = "wind"
type = "wind-harmonic"
value = -0.75
[design]
buckling_analysis = false
"""


def load(folder, content):
    (folder / "hall.toml").write_bytes(content.encode() if isinstance(content, str) else content)
    return load_problem(folder / "hall.toml")


@pytest.mark.parametrize(
    "content",
    [
        *(TEXT.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        TEXT.replace("\n", "\r\n"),
        TEXT.replace('"20 m"', "“20 m”").replace(" = ", "\xa0= "),
        TEXT.replace("3.5", "3,5").replace("-0.75", "−0,75").replace("false", "FALSE"),
        TEXT.replace("[structure]", "[Structure]").replace("span", "SPAN").replace("fixed", "Fixed"),
        json.dumps(tomllib.loads(TEXT)),
    ],
)
def test_the_same_problem_in_every_form(tmp_path, content):
    problem = load(tmp_path, content)
    assert problem == validate(tomllib.loads(TEXT))
    assert (problem.name, problem.structure.rise.min, problem.loads[0].value) == ("Kuppel Süd", 3.5, -750)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("thickness", "thikness", 'structure.thikness is not a known key. Did you mean "thickness"'),
        ('"100 mm"', "100", 'structure.thickness is 100 m, more than the span. Did you mean "100 mm"'),
        ('"100 mm"', "100 mm", "line 6: .* needs quotes"),
        ('"100 mm"', "nan", "structure.thickness is not a finite"),
        ('"20 m"', '"20 kN"', "structure.span has the unit"),
        ('"20 m"', "1,500", "line 4: .* decimal point"),
        ("3.5", "7", "structure.rise.min is 7, more than max"),
        ("-0.75", '"1 m"', r"loads\[1\].value has the unit"),
        ("spherical-shell", "spherical", 'structure.type cannot be "spherical". Did you mean "spherical-shell"'),
        ("[design]", "[structure]", "only once"),
        ('"Kuppel Süd"', '""', "name is empty"),
        ("buckling_analysis = false", 'laps = "10%"', 'design.laps is "10%", which is not a number'),
        ("false", "[" * 5000 + "]" * 5000, "nested more than 20"),
        ("buckling_analysis", "a." * 9000 + "a", "nested more than 20"),
        ("false", "#" * 20_000_000, "limit of 20 MB"),
    ],
    ids=lambda value: value[:20],
)
def test_an_error_says_where_what_and_how(tmp_path, old, new, words):
    with pytest.raises(InputError, match=f"(?s)^hall.toml.*{words}"):
        load(tmp_path, TEXT.replace(old, new))


def test_a_number_may_be_quoted_and_a_null_is_named():
    tree = tomllib.loads(TEXT)
    problem = validate(tree | {"prices": {"concrete": "160", "stirrup": "1,5"}, "design": {"harmonics": "8"}})
    assert (problem.prices.concrete, problem.prices.stirrup, problem.design.harmonics) == (160, 1.5, 8)
    with pytest.raises(InputError, match="^prices.concrete is empty"):
        validate(tree | {"prices": {"concrete": None}})


@pytest.mark.parametrize("name", examples())
def test_a_stored_problem_is_the_same_problem(name):
    problem = load_problem(examples()[name])
    again = validate(json.loads(json.dumps(stored_form(problem))))
    assert again.model_dump(mode="json") == problem.model_dump(mode="json")


def places(node, path=""):
    items = node.items() if isinstance(node, dict) else enumerate(node[:3], 1) if isinstance(node, list) else ()
    for key, value in items:
        yield f"{path}{key}"
        yield from places(value, f"{path}{key}.")


ODD = [
    None,
    True,
    0,
    -1,
    1e-300,
    1e300,
    10**400,
    math.nan,
    math.inf,
    "",
    "x",
    "1 m",
    [],
    [[]],
    [0],
    {},
    {"min": 1, "max": 2},
]


@pytest.mark.parametrize("kind", ["sphere", "cone", "lattice", "truss"])
def test_any_value_in_any_place_is_taken_or_explained(kind):
    problem = load_problem(examples()[kind])
    full = problem.model_dump(mode="json")

    @settings(max_examples=300)
    @given(st.sampled_from(list(places(full))), st.sampled_from(ODD))
    def check(place, value):
        try:
            taken = validate(with_value(full, place, copy.deepcopy(value)))
        except InputError as error:
            assert str(error).endswith((".", "?"))
        else:
            assert json.dumps(taken.model_dump(mode="json"), allow_nan=False)

    check()


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    path = write_atomically(tmp_path / "a.txt", "old")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(path, "new")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("a.txt", "old")]
