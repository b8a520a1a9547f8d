"""The promises made to users of commit a6bec52. That commit wrote the folder beside this file: never renew it."""

import json
import shutil
from pathlib import Path

import pytest

import cupola
from tests.cupola.release.surface import surface

RELEASE = Path(__file__).with_name("a6bec52")
DESIGNS = ("sphere", "cone", "lattice", "truss")


def stored(name):
    return json.loads((RELEASE / "results" / f"{name}.json").read_bytes())


def assert_holds(today, released, path="result"):
    """Later releases may add keys, and must keep every value."""
    if isinstance(released, dict):
        for key, value in released.items():
            assert key in today, f"{path}.{key} is lost"
            assert_holds(today[key], value, f"{path}.{key}")
    elif isinstance(released, list):
        assert len(today) == len(released), path
        for index, value in enumerate(released):
            assert_holds(today[index], value, f"{path}[{index}]")
    else:
        assert today == released, path


def test_every_released_name_argument_flag_route_and_key_is_still_offered():
    released = (RELEASE / "surface.txt").read_text(encoding="utf-8").splitlines()
    assert sorted(set(released) - set(surface())) == []


@pytest.mark.parametrize("name", DESIGNS)
def test_a_released_problem_file_means_what_it_meant(name):
    today, released = cupola.analyse(RELEASE / "problems" / f"{name}.toml").to_dict(), stored(name)
    assert_holds(today["problem"], released["problem"], "problem")
    quantity = "axial" if name in ("lattice", "truss") else "N_phi"
    assert today["forces"]["dead"][quantity] == pytest.approx(released["forces"]["dead"][quantity], rel=1e-9, abs=1e-9)


@pytest.mark.parametrize("name", [*DESIGNS, "sweep", "compare", "verify"])
def test_a_released_result_opens_whole_and_can_be_exported(name, tmp_path):
    result = cupola.load_result(RELEASE / "results" / f"{name}.json")
    assert_holds(result.to_dict(), stored(name))
    exports = ("xlsx", "dxf", "calculix") if name in DESIGNS else ("xlsx",)
    assert all(path.stat().st_size for path in result.save(tmp_path, exports))


def test_a_released_job_folder_is_served_and_its_queue_is_finished(start_server, tmp_path):
    shutil.copytree(RELEASE / "jobs", tmp_path / "jobs")
    server = start_server(tmp_path, "--workers", 1)
    done, cancelled, queued = json.loads((RELEASE / "jobs.json").read_bytes())
    assert_holds(server.job(done["id"]), done)
    assert_holds(server.job(cancelled["id"]), cancelled)
    assert done["name"] in server.client.get(f"/v1/jobs/{done['id']}/report").text
    assert queued["status"] == "queued"
    assert server.ended(queued["id"])["result"]["forces"]["top"]["axial"] == pytest.approx([-50] * 3)
    assert server.stop() == 0
