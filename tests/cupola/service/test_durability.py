"""Nothing that was accepted is lost, whichever process dies."""

import contextlib
import json
import os
import shutil
import signal
import sqlite3
from concurrent.futures import ThreadPoolExecutor

import httpx
import psutil
import pytest

from cupola import InputError
from cupola.service.jobs import Jobs
from cupola.service.messages import Outcome, Refusal
from cupola.service.settings import Settings
from cupola.service.store import Store
from domemodel.errors import DiskFull


def sweep_of(problem, count):
    return problem | {"sweep": {"command": "analyse", "vary": {"rise": {"from": 5, "to": 10, "count": count}}}}


def gone(processes):
    def alive(process):
        with contextlib.suppress(psutil.NoSuchProcess):
            return process.is_running() and process.status() != psutil.STATUS_ZOMBIE

    return not any(map(alive, processes))


@pytest.mark.slow
def test_jobs_outlive_a_killed_server_a_crash_and_a_cancellation(start_server, tmp_path, hemisphere, until):
    server = start_server(tmp_path, "--workers", 1)
    running = server.submit("sweep", sweep_of(hemisphere, 120))
    crashing, cancelled, unstarted = (server.submit("sweep", sweep_of(hemisphere, 2000)) for _ in range(3))
    last = server.submit("optimise", hemisphere)
    assert server.client.post(f"/v1/jobs/{unstarted}/cancel").json()["status"] == "cancelled"
    server.at_a_point(running)
    workers = server.descendants()
    server.process.kill()
    until(lambda: gone(workers))

    server = start_server(tmp_path, "--workers", 1)
    result = server.ended(running)["result"]
    assert [point["verdict"] for point in result["points"]] == ["unchecked"] * 120
    assert 0 < result["reused"] < 120

    server.at_a_point(crashing)
    killed = set()

    def kill_each_new_process():
        if (job := server.job(crashing))["status"] == "running" and len(killed) < 3:
            for worker in set(psutil.Process(server.process.pid).children()) - killed:
                worker.kill()
                killed.add(worker)
        return job["status"] == "failed"

    until(kill_each_new_process)
    assert len(killed) == 3 and "SIGKILL" in server.job(crashing)["error"]

    server.at_a_point(cancelled)
    workers = server.descendants()
    assert server.client.get(f"/v1/jobs/{cancelled}/report").status_code == 409
    assert server.client.post(f"/v1/jobs/{cancelled}/cancel").json()["status"] == "cancelled"
    until(lambda: gone(workers))

    assert server.ended(last)["status"] == "done"
    assert server.job(unstarted)["started"] is None
    assert server.stop() == 0


@pytest.mark.slow
def test_a_job_outlives_sigterm_to_the_whole_process_group(start_server, tmp_path, hemisphere):
    server = start_server(tmp_path, "--workers", 1, start_new_session=True)
    server.at_a_point(key := server.submit("sweep", sweep_of(hemisphere, 150)))
    os.killpg(server.process.pid, signal.SIGTERM)
    assert server.process.wait() == 0
    server = start_server(tmp_path, "--workers", 1)
    assert [point["verdict"] for point in server.ended(key)["result"]["points"]] == ["unchecked"] * 150
    assert server.stop() == 0


def test_a_locked_database_is_reported_and_the_job_ends_once_it_is_free(start_server, tmp_path, hemisphere, until):
    server = start_server(tmp_path, "--workers", 1)
    key = server.submit("analyse", hemisphere)
    until(lambda: server.job(key)["status"] == "running")
    with contextlib.closing(sqlite3.connect(tmp_path / "jobs/jobs.sqlite", isolation_level=None)) as rival:
        rival.execute("BEGIN IMMEDIATE")
        until((tmp_path / "jobs/jobs" / key / "report.html").exists)
        refused = server.client.post("/v1/jobs", json={"command": "analyse", "problem": hemisphere})
        assert (refused.status_code, refused.headers["retry-after"]) == (503, "5") and "locked" in refused.text
        health = server.client.get("/v1/health")
        assert (health.status_code, health.json()["status"], server.job(key)["status"]) == (503, "failing", "running")
    assert server.ended(key)["status"] == "done" and server.client.get("/v1/health").json()["status"] == "ok"

    shutil.rmtree(tmp_path / "jobs/jobs" / key)
    job = server.job(key)
    assert (job["status"], job["span"], job["result"], job["files"]) == ("done", 20, None, [])
    assert "has been removed" in job["error"] and server.client.get(f"/v1/jobs/{key}/report").status_code == 410
    assert server.stop() == 0


def test_a_job_waits_out_a_full_disk(tmp_path, hemisphere, monkeypatch, until):
    is_full = True

    def work(*_):
        if is_full:
            raise DiskFull("result.json: cannot be written")
        return Outcome(status="done")

    monkeypatch.setattr("cupola.service.jobs.call_within", work)
    monkeypatch.setattr("cupola.service.jobs.FULL_DISK_SECONDS", 0.1)
    with contextlib.closing(Jobs(Settings(tmp_path, workers=1))) as jobs:
        key = jobs.submit({"command": "analyse", "problem": hemisphere}).id
        until(lambda: "cannot be written" in jobs.fault())
        is_full = False
        until(lambda: jobs.store.get(key).status == "done" and not jobs.fault())
        jobs.store._writer.execute("PRAGMA max_page_count = 1")  # SQLite then fails as it does on a full disk.
        with pytest.raises(Refusal, match="disk is full") as refusal:
            jobs.store.add("run", "x", {"padding": "x" * 100_000}, 10)
        assert refusal.value.status == 503 and "disk is full" in jobs.fault()


def test_a_database_of_version_1_gains_the_figures_of_its_jobs(tmp_path, request, until):
    shutil.copytree(request.config.rootpath / "tests/cupola/release/a6bec52/jobs", tmp_path / "jobs")
    (path,) = tmp_path.glob("jobs/jobs/*/result.json")
    result = json.loads(path.read_bytes())
    with contextlib.closing(Jobs(Settings(tmp_path / "jobs", workers=1))) as jobs:
        job = until(lambda: (job := jobs.get(path.parent.name)).span and job)
        assert (job.span, job.mass) == (result["design"]["span"], result["totals"]["mass"])
        assert jobs.store.page(None, 10, 0)[1] == 3


def test_a_job_past_its_time_limit_fails_with_the_reason(start_server, command, tmp_path, hemisphere):
    server = start_server(tmp_path, "--time-limit", 0.2)
    for _ in range(2):
        job = server.ended(server.submit("sweep", sweep_of(hemisphere, 2000)))
        assert job["status"] == "failed" and "time limit of 0.2 s" in job["error"]
    assert "Give another --port" in command("serve", "--port", server.url.rpartition(":")[2]).stderr
    assert "in use by another cupola serve" in command("serve", "--port", 0, "--data", "jobs").stderr
    assert server.stop() == 0


@pytest.mark.slow
def test_200_jobs_from_20_clients(server, tripod):
    """Each client is answered while the queue is still being worked on, and gets the result of its own load."""

    def client(number):
        with httpx.Client(base_url=server.url, timeout=240, trust_env=False, verify=False) as own:
            keys = {}
            for load in range(10 * number + 1, 10 * number + 11):
                problem = tripod | {"loads": [{"case": "top", "type": "joint", "forces": [[4, 0, 0, -load]]}]}
                keys[load] = own.post("/v1/jobs", json={"command": "analyse", "problem": problem}).json()["id"]
                assert own.get("/v1/health").is_success
            return keys

    with ThreadPoolExecutor(20) as pool:
        keys = {load: key for own in pool.map(client, range(20)) for load, key in own.items()}
    assert len(set(keys.values())) == 200
    assert server.client.get("/v1/jobs?status=queued").json()["total"] > 0
    for load, key in keys.items():
        assert server.ended(key)["result"]["forces"]["top"]["axial"] == pytest.approx([-load * 5 / 12] * 3)


def test_a_full_queue_refuses_until_a_job_starts(tmp_path):
    with contextlib.closing(Store(tmp_path / "jobs.sqlite")) as store:
        first, _ = (store.add("run", "x'); DROP TABLE jobs; --", {}, 2) for _ in range(2))
        with pytest.raises(Refusal, match="limit of 2 jobs"):
            store.add("run", "third", {}, 2)
        assert store.start_next() == first.id
        assert store.add("run", "third", {}, 2).status == "queued"


def test_a_newer_or_damaged_database_is_left_alone(tmp_path):
    with contextlib.closing(sqlite3.connect(tmp_path / "newer")) as database:
        database.execute("PRAGMA user_version = 99")
    (tmp_path / "damaged").write_text("not a database" * 20)
    for name, words in (("newer", "newer Cupola"), ("damaged", "cannot be opened")):
        before = (tmp_path / name).read_bytes()
        with pytest.raises(InputError, match=words):
            Store(tmp_path / name)
        assert (tmp_path / name).read_bytes() == before
