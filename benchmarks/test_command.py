"""The command line as whole processes, with warm caches. The sweep on two workers needs two idle cores."""

import contextlib
import json
import shutil
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import cupola
from benchmarks.domes import kiewitt

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
EXAMPLE = EXAMPLES / "skylight-dome.toml"
DESIGNS = sorted(set(EXAMPLES.rglob("*.toml")) - {*EXAMPLES.glob("studies/*"), EXAMPLES / "cone-paper.toml"})
"""The examples that `run` confirms."""
CUPOLA = (sys.executable, "-P", "-m", "cupola")
FIXED = {
    "structure": {"type": "spherical-shell", "span": 20, "rise": 4, "thickness": "100 mm", "support": "fixed"},
    "loads": [{"case": "dead", "type": "self-weight"}],
}


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def output(*command):
    return subprocess.run(list(map(str, command)), capture_output=True, check=True).stdout


def watched(*command):
    """The seconds that it takes, and the most memory in MB that it or any one of its descendants holds."""
    start, peak = time.perf_counter(), 0
    process = psutil.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with contextlib.suppress(psutil.Error, OSError, IndexError):
            for each in (process, *process.children(recursive=True)):
                peak = max(peak, int(Path(f"/proc/{each.pid}/status").read_text().split("VmHWM:")[1].split()[0]))
        time.sleep(0.05)
    assert process.returncode == 0
    return time.perf_counter() - start, peak * 1024 / 1e6


def test_help(ratio):
    assert b"optimise" in output(*CUPOLA, "--help")
    ours, peer = lambda: output(*CUPOLA, "--help"), lambda: output(sys.executable, "-c", "import numpy")
    ratio("cupola --help", ours, peer, peer_name="importing NumPy", at_most=2, rounds=20)


def imports():
    """`import sfepy` alone loads none of its solver, and PyVista's plotting is loaded when first named."""
    output(sys.executable, "-c", "import gmsh, sfepy.discrete.fem, sfepy.terms, pyvista.plotting")


@pytest.fixture(scope="module")
def compiled():
    for starter in ("sphere", "lattice"):
        cupola.optimise(cupola.example(starter))
    imports()


@pytest.mark.parametrize("example", DESIGNS, ids=lambda path: str(path.relative_to(EXAMPLES)))
def test_run(ratio, compiled, example):
    def run():
        assert json.loads(output(*CUPOLA, "run", example, "--json"))["verdict"] == "confirmed"

    label, peer = f"cupola run {example.relative_to(EXAMPLES)}", "importing SfePy, gmsh and PyVista"
    ratio(
        label,
        run,
        imports,
        peer_name=peer,
        at_most=4 if example == EXAMPLE else 10,
        rounds=3 if example == EXAMPLE else 1,
    )


def test_the_memory_of_a_run(figure):
    figure("The largest process of a run on the skylight dome", watched(*CUPOLA, "run", EXAMPLE)[1], "MB", at_most=800)


def test_the_growth_of_a_rigid_dome(figure):
    """The members keep their length, so the span grows with the rings."""

    def run(rings):
        Path("dome.json").write_text(json.dumps(kiewitt(span=6 * rings, rings=rings)))
        measured = watched(*CUPOLA, "run", "dome.json", "-o", rings)
        result = json.loads(Path(f"{rings}/result.json").read_bytes())
        assert result["verdict"] == "confirmed"
        return len(result["geometry"]["members"]), *measured

    (few, short, _), (many, long, memory) = run(6), run(18)
    label = f"A rigid dome of {many:,} members, optimised and confirmed"
    figure(f"{label}: time against {few}", long / short, "×", at_most=35, note=f"{long:.0f} s and {short:.1f} s")
    figure(f"{label}: its largest process", memory, "MB", at_most=1000)


def test_a_confirmed_sweep_on_two_workers(ratio):
    tables = {}

    def sweep(workers):
        shutil.rmtree("sweep", ignore_errors=True)
        options = ("--vary", "span=20:29.75:0.25", "--confirm", "-o", "sweep", "--json", "--workers", workers)
        tables[workers] = json.loads(output(*CUPOLA, "sweep", EXAMPLE, *options))["points"]

    output(*CUPOLA, "run", EXAMPLE)
    label = "A confirmed sweep of 40 points on two workers"
    ratio(label, lambda: sweep(2), lambda: sweep(1), peer_name="one worker", at_least=1.7, rounds=1)
    assert tables[1] == tables[2] and [point["verdict"] for point in tables[2]] == ["confirmed"] * 40


def test_the_growth_of_a_sweep(figure):
    Path("dome.json").write_text(json.dumps(FIXED))

    def sweep(count):
        vary = f"rise=3:{3 + (count - 1) / 2000}:0.0005"
        measured = watched(*CUPOLA, "sweep", "dome.json", "--analyse", "--vary", vary, "-o", count, "--workers", 1)
        assert len(json.loads(Path(f"{count}/result.json").read_bytes())["points"]) == count
        return measured

    sweep(2)
    (short, small), (long, large) = sweep(400), sweep(4000)
    label = "A sweep of 4,000 analyses against 400"
    figure(f"{label}: time", long / short, "×", at_most=10, note=f"{long:.1f} s and {short:.1f} s")
    figure(f"{label}: memory", large / small, "×", at_most=1.1, note=f"{large:.0f} MB and {small:.0f} MB")
