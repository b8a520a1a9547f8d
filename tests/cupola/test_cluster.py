"""A real dask.distributed scheduler and two worker processes, all on loopback."""

import json
import socket
import subprocess

import pytest

import cupola
from cupola.workers import cluster


@pytest.fixture(scope="module")
def start_dask(start_python, tmp_path_factory, until):
    """Starts a scheduler, or a worker for the one at an address. Returns the address and the process."""
    processes = []

    def start(address=None, threads=1):
        folder, role = tmp_path_factory.mktemp("dask"), "worker" if address else "scheduler"
        file = folder / "scheduler.json"
        own = (address, "--nthreads", threads, "--no-nanny") if address else ("--port", 0, "--scheduler-file", file)
        local = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
        processes.append(
            start_python("-m", f"distributed.cli.dask_{role}", *own, *local, cwd=folder, stderr=subprocess.DEVNULL)
        )
        if not address:
            until(lambda: file.exists() and file.read_text().endswith("}"))
        return address or json.loads(file.read_text())["address"], processes[-1]

    yield start
    for process in processes:
        process.kill()


@pytest.fixture(scope="module")
def dask(start_dask):
    from distributed import Client

    address, _ = start_dask()
    workers = [start_dask(address)[1] for _ in range(2)]
    with Client(address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=240)
    return address, workers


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


@pytest.mark.slow
def test_workers_that_join_are_counted_and_a_lost_scheduler_is_named(start_dask, hemisphere, until):
    address, scheduler = start_dask()
    with cluster.open_executor(address) as executor:
        start_dask(address, threads=3)
        until(lambda: cluster.capacity(executor) == 3)

    def kill_scheduler(message, fraction):
        if fraction > 0:
            scheduler.kill()

    with pytest.raises(cupola.CupolaError, match="scheduler at .* has stopped answering") as lost:
        vary = {"rise": {"from": 5, "to": 10, "count": 200}}
        cupola.sweep(hemisphere, vary, command="analyse", scheduler=address, progress=kill_scheduler)
    assert lost.value.exit_status == 3
