"""The main job, from the example to its files."""

import html
import json
import tomllib

import meshio
import pytest

import cupola


def test_the_skylight_dome_from_file_to_report(tmp_path):
    tree = tomllib.loads(cupola.example("skylight-dome").read_text())
    tree["name"], tree["design"]["fe_3d"] = "Hall <b>&</b>", True
    result = cupola.run(tree)
    result.save(tmp_path)
    stored, page = json.loads((tmp_path / "result.json").read_text()), (tmp_path / "report.html").read_text()
    assert stored["verdict"] == "confirmed"
    assert all(row["agrees"] and row["mesh_error"] <= 0.01 for row in stored["comparison"])
    assert stored["comparison_3d"]
    forces = stored["forces"]["dead"]
    assert [forces["r"][0], forces["r"][-1]] == pytest.approx([1.75, 10])

    titles = ["Design", "Checks", "Forces", "Finite elements", "Stability", "Quantities and cost", "Not checked"]
    places = [page.index("Verdict: confirmed"), *(page.index(f"{title}</h2>") for title in titles)]
    assert places == sorted(places)
    assert "<b>&</b>" not in page
    assert page.count("data:image/png") == 3
    assert all(check.clause in html.unescape(page) for check in result.checks)

    hoop = meshio.read(tmp_path / "forces.vtu").point_data["dead N_theta"]
    assert hoop.max() == pytest.approx(max(forces["N_theta"]), rel=0.02)


@pytest.mark.parametrize("thickness", ["100 mm", "40 mm"])
@pytest.mark.parametrize("units", ["SI", "US"])
def test_a_design_that_no_finite_element_has_seen_says_so(small_dome, tmp_path, thickness, units):
    small_dome["structure"]["thickness"] = thickness
    cupola.optimise(small_dome | {"report": {"units": units}}).save(tmp_path)
    page = (tmp_path / "report.html").read_text()
    assert ("Verdict: infeasible" if thickness == "40 mm" else "Verdict: unchecked") in page
    assert "Finite elements</h2>" not in page
    assert ("39.37 ft" in page) == (units == "US")
