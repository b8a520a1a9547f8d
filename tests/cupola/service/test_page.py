"""The web page, in real Chromium."""

import re
import shutil
import tomllib

import pytest
import tomli_w
from playwright.sync_api import expect, sync_playwright

from tests.cupola.reading.forms import random_dome

expect.set_options(timeout=240_000)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        nothing_outside = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=[nothing_outside])


@pytest.fixture
def page(browser, server):
    page, faults = browser.new_page(viewport={"width": 1280, "height": 900}), []
    page.set_default_timeout(240_000)  # The first answer may wait for the solvers to be compiled.
    page.on("pageerror", faults.append)
    page.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
    page.on("request", lambda asked: asked.url.startswith((server.url, "data:", "blob:")) or faults.append(asked.url))
    page.goto(server.url)
    settle(page)
    yield page
    page.close()
    assert not faults


def settle(page):
    expect(page.locator("#run")).to_be_enabled()
    for part in ("#inputs", "#outputs"):
        expect(page.locator(part)).to_have_attribute("aria-busy", "false")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).press("Enter")
    settle(page)


def field(page, path):
    return page.locator(f'[id="field-{path}"]')


def enter(page, values):
    """Types or chooses each value in the field of its key. A size that was left to the search is fixed first."""
    for path, value in values.items():
        if (search := page.locator(f'[id="search-{path}"]')).count():
            search.uncheck()
        while (closed := page.locator(f'details:not([open]):has([id="field-{path}"]) > summary')).count():
            closed.first.click()
        if value is True:
            field(page, path).check()
        elif field(page, path).evaluate("control => control.tagName") == "SELECT":
            field(page, path).select_option(value)
        else:
            field(page, path).fill(value)
    settle(page)


def upload(page, name, content):
    page.set_input_files("#file", {"name": name, "mimeType": "text/plain", "buffer": content})
    settle(page)


def saved(page):
    with page.expect_download() as download:
        press(page, "Save the file")
    return tomllib.loads(download.value.path().read_text())


def run(page, server):
    """The result of the job that the button starts, once the page shows it."""
    with page.expect_response("**/v1/jobs") as submitted:
        page.get_by_role("button", name="Optimise and confirm").press("Enter")
    job = server.ended(submitted.value.json()["id"])
    expect(page.locator("#verdict")).to_have_text(job["verdict"])
    return job["result"]


def picture(page):
    return page.locator("#shape").evaluate("canvas => canvas.toDataURL()")


def test_the_picture_and_the_numbers_follow_the_controls(page):
    for name in ("Span", "Rise to try", "Thickness to try"):
        before = picture(page), page.inner_text("#facts"), page.inner_text("#checks")
        page.get_by_role("slider", name=name).press("PageUp")
        settle(page)
        after = picture(page), page.inner_text("#facts"), page.inner_text("#checks")
        assert all(old != new for old, new in zip(before, after, strict=True)), name
    pictures = {picture(page)}
    for layer in ("Loads", "Deformed", "Reactions"):
        page.get_by_role("checkbox", name=layer).check()
        pictures.add(picture(page))
    page.select_option("#quantity", "Meridional moment")
    expect(page.locator("#scale")).to_contain_text("kNm/m")
    assert len({*pictures, picture(page)}) == 5
    assert page.locator("#checks caption").all_inner_texts() == [
        "Strength and stability",
        "In service",
        "Detailing rules",
    ]


@pytest.mark.slow
def test_nothing_typed_is_lost(page):
    enter(page, {"structure.span": "22,5", "loads[2].value": "0.9", "design.code": "ACI-318"})
    before = saved(page)
    press(page, "Cone")
    assert saved(page) | {"name": before["name"]} == before | {
        "structure": before["structure"] | {"type": "conical-shell"}
    }
    press(page, "Lattice")
    lattice = saved(page)
    assert (lattice["structure"]["span"], lattice["loads"], lattice["design"]["code"]) == (
        "22,5 m",
        before["loads"],
        "AISC-360",
    )
    press(page, "Sphere")
    page.select_option("#examples", "truss")
    settle(page)
    press(page, "Undo")
    page.reload()
    settle(page)
    after = saved(page)
    assert [after[key] for key in ("structure", "loads", "design", "material")] == [
        before[key] for key in ("structure", "loads", "design", "material")
    ]


def test_a_fault_is_shown_at_its_field_and_starts_no_job(page):
    enter(page, {"structure.thickness": "100 m", "prices.concrete": "dear"})
    expect(page.locator('[data-path="structure.thickness"] .error')).to_contain_text('Did you mean "100 mm"?')
    expect(field(page, "prices.concrete")).to_have_attribute("aria-invalid", "true")
    press(page, "Optimise and confirm")
    expect(page.locator("#status")).to_contain_text("Not started.")
    press(page, "Text")
    page.fill("#text", "span = 20 m")
    press(page, "Form")
    expect(page.locator("#text-fault")).to_contain_text("needs quotes")
    expect(page.locator("#text")).to_have_value("span = 20 m")


@pytest.mark.slow
def test_what_is_typed_as_text_is_what_runs_and_its_result_is_found_again(page, server, small_dome):
    name = small_dome["name"] = "<img src=x onerror=alert(1)> & hall"
    upload(page, "mine.toml", tomli_w.dumps(small_dome).replace("\n", "\r\n").encode("utf-16"))
    press(page, "Text")
    page.fill("#text", page.input_value("#text").replace("value = 0.75", "value = 3  # drifted"))
    result = run(page, server)
    assert result["problem"]["loads"][1]["value"] == 3
    assert "value = 3  # drifted" in page.input_value("#text")
    expect(page.frame_locator("#frame").locator("h1")).to_have_text(name)
    expect(page.locator("#schedules caption")).to_have_text("Bars")
    with page.expect_download() as download:
        page.get_by_role("link", name="report.pdf").click()
    assert download.value.path().read_bytes().startswith(b"%PDF")

    press(page, "Form")
    tried = page.get_by_role("slider", name="Rise to try").input_value()
    assert float(tried) == pytest.approx(result["design"]["rise"])
    enter(page, {"structure.span": "13"})
    expect(page.locator("#verdict")).to_contain_text("Trial")
    expect(page.locator("#report")).to_be_hidden()
    page.reload()
    settle(page)
    expect(page.locator("#jobs li").first).to_contain_text(re.compile(r"12 m[\d,]+ birrconfirmed"))
    page.get_by_role("button", name=f"Open {name}").first.press("Enter")
    expect(page.locator("#verdict")).to_have_text("confirmed")
    assert page.locator("main img").count() == 0 and field(page, "structure.span").input_value() == "12"


def test_an_upload_shows_its_reading_and_a_member_its_numbers(page):
    points, edges, _, _ = random_dome(3)
    lines = [f"v {x} {z} {-y}" for x, y, z in 1000 * points] + [f"l {a + 1} {b + 1}" for a, b in edges]
    upload(page, "dome.obj", "\n".join(lines).encode())
    expect(page.locator("#uploads")).to_contain_text("It has no unit of its own")
    page.select_option('[id="unit-dome.obj"]', "mm")
    expect(page.locator("#fault")).to_contain_text("lies on its side")
    page.select_option('[id="axis-dome.obj"]', "y")
    expect(page.locator("#fault")).to_be_hidden()
    upload(page, "stock.csv", b"name,d [mm],t [mm],price\nMine,168.3,5,20\n")
    expect(page.locator("#uploads")).to_contain_text("Columns passed over: price")
    expect(page.locator("#uploads")).to_contain_text(f"{len(edges)} members, in mm")
    expect(page.locator("#fault")).to_be_hidden()
    page.locator("#shape").press("PageDown")
    expect(page.locator("#tip")).to_contain_text("Member 1, joints")
    assert "Mine" in page.inner_text("#tip") and "Axial force" in page.inner_text("#tip")


@pytest.mark.slow
def test_a_load_takes_its_rows_from_a_table(page):
    page.get_by_label("Add to the loads").select_option("pressure-map")
    with page.expect_file_chooser() as choosing:
        page.locator('[data-path$=".coefficients"]').last.get_by_role("button", name="From a table…").click()
    taps = b"x [mm],y [mm],Cp\n-8000,0,0.5\n0,0,-1\n8000,0,-0.3\n0,8000,-0.8\n"
    choosing.value.set_files({"name": "taps.csv", "mimeType": "text/csv", "buffer": taps})
    expect(page.locator("#uploads")).to_contain_text("taps.csv", timeout=30_000)
    assert saved(page)["loads"][-1]["coefficients"][0] == [-8, 0, 0.5]


def test_on_a_phone_the_result_stays_in_sight(page):
    page.set_viewport_size({"width": 340, "height": 700})
    field(page, "design.cover").scroll_into_view_if_needed()
    for part in (field(page, "design.cover"), *map(page.locator, ("#shape", "#verdict", "#run"))):
        expect(part).to_be_in_viewport(ratio=1)
    assert page.evaluate("[document.documentElement.scrollWidth, scrollY > 500]") == [340, True]


@pytest.mark.slow
def test_a_tank_roof_from_nothing_to_a_report(page, server):
    enter(page, {"name": "Reservoir", "structure.span": "22.5", "structure.rise": "3", "structure.thickness": "120"})
    enter(page, {"structure.support": "wall", "structure.wall.height": "5", "structure.wall.thickness": "300"})
    enter(page, {"structure.thickening": True, "structure.thickening.thickness": "200"})
    enter(page, {"structure.thickening.length": "2", "structure.ring.prestress": "450", "prices.strand": "4.5"})
    for _ in range(page.get_by_role("button", name="Remove load").count() - 1):
        press(page, "Remove load 2")
    for kind in ("projected", "liquid"):
        page.get_by_label("Add to the loads").select_option(kind)
    enter(page, {"loads[2].value": "0.75", "loads[3].depth": "4.5"})
    expect(page.locator("#fault")).to_be_hidden()
    result = run(page, server)
    design = result["design"]
    assert (result["verdict"], design["span"], design["wall"]["height"]) == ("confirmed", 22.5, 5)
    assert design["thickening"] == {"thickness": 0.2, "length": 2} and design["ring"]["tendons"]["force"] == 450
    page.select_option("#case", "liquid")
    page.get_by_role("checkbox", name="Loads").check()
    expect(page.locator("#key")).to_contain_text("Largest load")
    expect(page.locator("#charts")).to_contain_text("Wall: hoop force")
    expect(page.locator("#schedules")).to_contain_text(re.compile("wall", re.IGNORECASE))
    expect(page.frame_locator("#frame").locator("h1")).to_have_text("Reservoir")
    expect(page.locator("#editor")).to_be_hidden()


@pytest.mark.slow
def test_a_rigid_geodesic_dome_from_nothing_to_a_report(page, server):
    press(page, "Lattice")
    enter(page, {"name": "Greenhouse", "structure.pattern": "geodesic", "structure.span": "14", "structure.rise": ""})
    enter(page, {"structure.frequency": "2", "structure.joints": "rigid", "material.grade": "S275"})
    enter(page, {"structure.rings": "", "report.by": "A. Checker"})
    result = run(page, server)
    structure = result["problem"]["structure"]
    assert (result["verdict"], structure["pattern"], structure["joints"], structure["span"]) == (
        "confirmed",
        "geodesic",
        "rigid",
        14,
    )
    assert page.locator("#schedules caption").all_inner_texts() == ["Sections", "Cut list"]
    expect(page.frame_locator("#frame").locator("body")).to_contain_text("A. Checker")
    expect(page.locator("#editor")).to_be_hidden()


@pytest.mark.slow
def test_a_browser_gives_the_token_as_a_password(browser, start_server, tmp_path):
    server = start_server(tmp_path, "--token", "a-secret-for-the-test")
    page = browser.new_page(http_credentials={"username": "anyone", "password": "a-secret-for-the-test"})
    assert page.goto(server.url).status == 200
    expect(page.locator("#name")).to_have_text("Spherical dome")
    page.close()
    assert server.stop() == 0
