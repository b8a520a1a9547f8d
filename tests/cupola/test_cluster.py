"""A real dask.distributed scheduler and two worker processes, all on loopback."""

import json
import socket
import subprocess

import pytest

import cupola
from cupola.workers import cluster


@pytest.fixture(scope="module")
def dask(start_python, tmp_path_factory, until):
    def start(role, *options):
        arguments = ("-m", f"distributed.cli.dask_{role}", *options, "--host", "127.0.0.1", "--no-dashboard")
        folder, quiet = tmp_path_factory.mktemp(role), subprocess.DEVNULL
        return start_python(*arguments, "--dashboard-address", "127.0.0.1:0", cwd=folder, stderr=quiet)

    file = tmp_path_factory.mktemp("cluster") / "scheduler.json"
    processes = [start("scheduler", "--port", 0, "--scheduler-file", file)]
    address = json.loads(until(lambda: file.exists() and file.read_text().endswith("}") and file.read_text()))[
        "address"
    ]
    processes += [start("worker", address, "--nthreads", 1, "--no-nanny") for _ in range(2)]
    from distributed import Client

    with Client(address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=240)
    yield address, processes[1:]
    for process in processes:
        process.kill()


def test_results_equal_the_local_ones_though_a_worker_is_killed(dask, hemisphere, small_dome):
    address, workers = dask

    def kill_one(message, fraction):
        if fraction > 0.3:
            workers[0].kill()

    options = {"vary": {"rise": {"from": 5, "to": 10, "count": 16}}, "command": "analyse"}
    spread = cupola.sweep(hemisphere, scheduler=address, progress=kill_one, **options)
    assert workers[0].wait() < 0 and spread.exit_status == 0
    assert spread.to_dict() == cupola.sweep(hemisphere, **options).to_dict()
    remote = cupola.run(small_dome, scheduler=address)
    assert remote.verdict == "confirmed" and remote.to_dict() == cupola.run(small_dome).to_dict()
    assert cupola.verify(cases="girkmann", scheduler=address).passed


def test_the_service_sends_its_work_to_the_cluster(dask, start_server, tmp_path, hemisphere):
    from distributed import Client, get_task_stream

    server = start_server(tmp_path, "--scheduler", dask[0], "--workers", 1)
    with Client(dask[0], set_as_default=False) as client, get_task_stream(client) as stream:
        job = server.ended(
            server.submit("sweep", hemisphere | {"sweep": {"command": "analyse"}}, vary={"rise": [8, 9]})
        )
    assert job["exit_status"] == 0 and len(stream.data) == 2
    assert server.stop() == 0


def test_a_scheduler_that_does_not_answer(hemisphere, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with (
        socket.create_server(("127.0.0.1", 0)) as silent,
        pytest.raises(cupola.InputError, match="No scheduler answers"),
    ):
        cupola.run(hemisphere, scheduler=f"tcp://127.0.0.1:{silent.getsockname()[1]}")
