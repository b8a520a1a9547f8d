"""From a fresh clone to the first result, with nothing installed or compiled. It needs the package registry."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
FIRST_RELEASE = "a6bec52"


def first_result(commit, folder):
    subprocess.run(["git", "clone", "--quiet", ROOT, folder], check=True)
    subprocess.run(["git", "checkout", "--quiet", commit], cwd=folder, check=True)
    inherited = ("CUPOLA_VENV", "NUMBA_CACHE_DIR", "NUMBA_NUM_THREADS", "OMP_NUM_THREADS")
    environment = {name: value for name, value in os.environ.items() if name not in inherited}
    environment |= {"PIP_CACHE_DIR": str(folder / ".pip-cache"), "MPLCONFIGDIR": str(folder / ".font-cache")}
    command = ["scripts/cupola", "run", "examples/skylight-dome.toml", "--json"]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=True)
    assert json.loads(done.stdout)["verdict"] == "confirmed"


def test_first_run(ratio, tmp_path):
    head = subprocess.run(["git", "rev-parse", "HEAD", FIRST_RELEASE + "^{commit}"], cwd=ROOT, capture_output=True)
    if head.returncode:
        pytest.skip("The history of the repository is not here.")
    ratio(
        "From a fresh clone to the first result",
        lambda: first_result(head.stdout.decode().split()[0], tmp_path / "today"),
        lambda: first_result(FIRST_RELEASE, tmp_path / "first"),
        peer_name=f"commit {FIRST_RELEASE}",
        at_least=1.7,
        rounds=1,
    )
