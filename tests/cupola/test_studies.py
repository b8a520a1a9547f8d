"""Sweeps and comparisons."""

import csv
import json
import math

import pytest
import tomli_w

import cupola
from cupola.reading.problems import Draft, read_source
from cupola.studies.plan import read_sweep
from cupola.studies.sweep import run_sweep
from cupola.workers.pool import InlineExecutor

EDGE = {"edge": "forces.dead.N_phi.last"}


def study(name):
    return run_sweep(read_sweep(read_source(cupola.example(name)), {}), InlineExecutor())


@pytest.mark.parametrize(
    ("typed", "values"),
    [
        ("3,4,5", [3, 4, 5]),
        ("0.1:0.3:0.1", [0.1, 0.2, 0.3]),
        ("1m:2m:500mm", ["1 m", "1.5 m", "2 m"]),
        ("1,5 m;2 m", ["1,5 m", "2 m"]),
        ("fixed, hinged", ["fixed", "hinged"]),
        ({"from": 2, "to": 1, "count": 3}, [2, 1.5, 1]),
    ],
)
def test_the_forms_of_values(typed, values):
    sweep = read_sweep(Draft({}), {"vary": {"ring.width": typed}})
    assert [setting.values["structure.ring.width"] for setting in sweep.settings()] == values


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("1:2", "FROM:TO:STEP"),
        ("1:2:0", "step"),
        ("1,5 m", "decimal commas"),
        ("0:1:1e-9", "limit"),
        ("1m:2:1", "mixes"),
    ],
)
def test_wrong_values(typed, words):
    with pytest.raises(cupola.InputError, match=words):
        read_sweep(Draft({}), {"vary": {"rise": typed}})


def test_a_failed_point_loses_no_others(command, hemisphere, tmp_path):
    (tmp_path / "dome.toml").write_text(tomli_w.dumps(hemisphere))
    options = "--analyse --vary rise=10,11 --vary loads[1].value=1:3:1 --column edge=forces.dead.N_phi.last"
    done = command("sweep", "dome.toml", *options.split())
    with (tmp_path / "dome-sweep-results/sweep.csv").open(encoding="utf-8-sig") as stream:
        rows = list(csv.DictReader(stream))
    assert done.exit_code == 1 and "3 unchecked, 3 error" in done.stdout
    assert [float(row["edge [kN/m]"]) for row in rows[:3]] == pytest.approx([-10, -20, -30])
    assert all("higher than a hemisphere" in row["message"] for row in rows[3:])
    assert (tmp_path / "dome-sweep-results/charts.png").read_bytes().startswith(b"\x89PNG")


def test_columns_of_a_truss_have_their_units(tripod):
    outputs = {
        "area": "design.groups[1].area",
        "force": "forces.top.axial.peak",
        "sway": "forces.top.displacements.min",
    }
    result = run_sweep(read_sweep(Draft(tripod), {"vary": {"sections": ["P4"]}, "outputs": outputs}), InlineExecutor())
    assert [result.units[title] for title in outputs] == ["m²", "kN", "m"]
    assert result.column("area") + result.column("force") == pytest.approx([3.17 * 0.0254**2, -50])


def test_an_interrupted_sweep_resumes_and_an_edited_one_does_not(hemisphere, tmp_path):
    def interrupt(message, fraction):
        if fraction >= 0.5:
            raise KeyboardInterrupt

    def sweep(problem, **options):
        vary = {"loads[1].value": [1, 2, 3, 4]}
        return cupola.sweep(problem, vary, command="analyse", outputs=EDGE, folder=tmp_path, **options)

    with pytest.raises(KeyboardInterrupt):
        sweep(hemisphere, progress=interrupt)
    with (tmp_path / "points.jsonl").open("a") as journal:
        journal.write('{"key": "torn')
    resumed = sweep(hemisphere)
    assert resumed.reused == 2 and resumed.column("edge") == pytest.approx([-10, -20, -30, -40])
    assert sweep(hemisphere).reused == 4
    edited = sweep(hemisphere | {"structure": hemisphere["structure"] | {"span": 22, "rise": 11}})
    assert edited.reused == 0 and edited.column("edge") == pytest.approx([-11, -22, -33, -44])


def test_tegegnes_study_finds_the_quiet_edge():
    result = study("rise-to-radius")
    zeros = {finding.output: finding.at for finding in result.findings}
    assert zeros == pytest.approx({"H": 0.74, "M": 0.716}, abs=0.002)
    for point in result.points:
        assert {key: point.outputs[key] for key in "HM"} == pytest.approx(point.published, abs=0.015)


def test_assefas_table_is_beaten_by_a_tenth():
    points = study("skylight-tables").points
    assert len(points) == 9
    assert all(p.verdict == "unchecked" and p.outputs["cost"] < 0.9 * p.published["cost"] for p in points)


def test_the_cones_follow_abdul_razzaqs_formula():
    """The paper gives no prices, so only the trend can agree."""
    result = study("economic-cones")
    for span, point in zip(result.column("structure.span"), result.points, strict=True):
        formula = span**3 / 508.4746 - 0.0645 * span**2 + 0.99833 * span - 3
        assert point.published["rise"] == pytest.approx(formula, abs=0.0051)
        assert abs(point.outputs["rise"] - formula) < 0.05 * span


@pytest.mark.parametrize("name", ["rise-to-span", "rise-to-span-208"])
def test_saracs_lattices_are_lightest_at_a_middling_rise(name):
    """He finds 0.2 to 0.25, in steps of 0.05. His geometry is not printed, so one step to either side is allowed."""
    result = study(name)
    (least,) = result.findings
    assert least.output == "mass" and 0.15 <= round(least.at, 3) <= 0.3


def test_compare_ranks_by_the_users_prices_and_factors(command, hemisphere, tripod, tmp_path):
    """The shell is 2πR²·t of concrete. The tripod is 15 m of 4-inch pipe at 10.79 lb/ft."""
    volume, steel = 2 * math.pi * 100 * 0.1, 15 * 10.79 * 0.45359237 / 0.3048
    prices = {"currency": "EUR", "concrete": 1, "reinforcement": 0, "formwork": 0, "steel": 2}
    shared = {"prices": prices, "carbon": {"concrete": 300, "reinforcement": 0, "steel": 1.5}}
    cupola.optimise(hemisphere | shared).save(tmp_path / "stored")
    (tmp_path / "tripod.json").write_text(json.dumps(tripod | shared))
    result = json.loads(command("compare", "stored", "tripod.json", "--json").stdout)
    figures = [design[key] for design in result["designs"] for key in ("cost", "carbon")]
    assert figures == pytest.approx([volume, 300 * volume, 2 * steel, 1.5 * steel], rel=1e-3)
    assert result["least"] == {"cost": "Hemisphere", "mass": "Tripod", "carbon": "Tripod"}
    assert any("spans differ" in warning for warning in result["warnings"])


def test_compare_does_not_rank_what_it_cannot(hemisphere, small_dome):
    small_dome["design"]["max_displacement"] = "0.01 mm"
    result = cupola.compare([hemisphere, small_dome | {"prices": {"currency": "EUR"}}])
    assert (result.least, result.exit_status) == ({"mass": "Hemisphere"}, 1)
