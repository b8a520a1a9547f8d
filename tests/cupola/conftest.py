"""Real servers, each on a free port of the loopback address."""

import re
import subprocess
from dataclasses import dataclass

import httpx
import psutil
import pytest


@dataclass
class Server:
    process: subprocess.Popen
    url: str
    client: httpx.Client
    until: object

    def submit(self, command, problem=None, **options):
        response = self.client.post("/v1/jobs", json={"command": command, "problem": problem} | options)
        assert response.status_code == 202, response.text
        return response.json()["id"]

    def job(self, key):
        return self.client.get(f"/v1/jobs/{key}").json()

    def ended(self, key):
        return self.until(lambda: (job := self.job(key))["status"] not in ("queued", "running") and job)

    def at_a_point(self, key):
        return self.until(lambda: self.job(key)["progress"]["message"].startswith("Point"))

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def stop(self):
        self.client.close()
        self.process.terminate()
        return self.process.wait()


@pytest.fixture(scope="session")
def start_server(start_python, until):
    def start(folder, *options, **process_options):
        log = folder / "serve.log"
        with log.open("w") as stream:
            process = start_python(
                "-m",
                "cupola",
                "serve",
                "--port",
                0,
                "--data",
                "jobs",
                *options,
                cwd=folder,
                stderr=stream,
                **process_options,
            )
        until(lambda: "Ctrl-C" in log.read_text() or process.poll() is not None)
        assert process.poll() is None, log.read_text()
        url = re.search(r"http://127\.0\.0\.1:\d+", log.read_text())[0]
        return Server(process, url, httpx.Client(base_url=url, timeout=240, trust_env=False), until)

    return start


@pytest.fixture(scope="session")
def server(start_server, tmp_path_factory):
    running = start_server(tmp_path_factory.mktemp("service"), "--workers", 1)
    yield running
    assert running.stop() == 0
