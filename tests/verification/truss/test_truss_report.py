"""The report of a truss, in real Chromium, and the shipped examples."""

import shutil
import tomllib
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

import cupola

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def opened(browser, tmp_path):
    page, faults = browser.new_page(), []
    page.on("pageerror", faults.append)

    def open_report(result):
        result.save(tmp_path)
        page.goto((tmp_path / "report.html").as_uri())
        return page

    yield open_report
    page.close()
    assert not faults


def test_the_view_rotates_and_names_a_member(opened, tripod):
    name = "</script><b>DATA"
    tripod["structure"] |= {"sections": name, "catalogue": [{"name": name, "diameter": 0.1, "wall": 0.005}]}
    page = opened(cupola.run(tripod))
    titles = page.locator("h2").all_inner_texts()
    assert {"Design", "Checks", "Stability", "Loads", "Reactions and displacements", "Cut list"} <= set(titles)
    canvas = page.locator("canvas")
    before, box = canvas.screenshot(), canvas.bounding_box()
    for step in range(0, int(box["width"]), 10):
        page.mouse.move(box["x"] + step, box["y"] + box["height"] / 2)
        if readout := page.locator("[aria-live]").inner_text():
            break
    assert f"{name}: utilisation" in readout
    page.mouse.move(box["x"] + 5, box["y"] + 5)
    page.mouse.down()
    page.mouse.move(box["x"] + 90, box["y"] + 5)
    page.mouse.up()
    assert canvas.screenshot() != before


def test_stability_switched_off_is_said_at_the_top_and_units_may_be_us(opened, tripod):
    tripod["design"]["stability"] = False
    text = opened(cupola.run(tripod | {"report": {"units": "US"}})).inner_text("body")
    assert text.index("The stability check is switched off") < text.index("Mass")
    assert "531 lb" in text  # Three legs of 16.4 ft at 10.79 lb/ft.


@pytest.mark.parametrize(
    "name",
    [
        "starters/truss",
        "geodesic",
        "star-dome",
        *(pytest.param(name, marks=pytest.mark.slow) for name in ("starters/lattice", "rigid-dome")),
    ],
)
def test_the_examples_are_confirmed(name):
    result = cupola.run(EXAMPLES / f"{name}.toml")
    assert (result.verdict, result.warnings) == ("confirmed", [])
    assert all(row.agrees for row in result.comparison)


@pytest.mark.parametrize(("name", "members", "thesis"), [("dome-354", 354, 16_441), ("dome-756", 756, 13_829)])
def test_the_thesis_s_mass_lies_between_that_for_even_snow_and_that_for_all_snow(name, members, thesis):
    """The thesis has a drift, but only downwind, and no partial snow."""
    tree = tomllib.loads((EXAMPLES / f"{name}.toml").read_text(encoding="utf-8"))
    all_snow = cupola.optimise(tree)
    next(load for load in tree["loads"] if load["type"] == "snow")["unbalanced"] = "none"
    assert len(all_snow.geometry.members) == members
    assert cupola.optimise(tree).objective.value < thesis < all_snow.objective.value
