"""The command line."""

import json
import subprocess

import pytest
import tomli_w

from cupola import installing
from cupola.examples_index import FOLDER
from cupola.workers import components


@pytest.fixture
def write(tmp_path):
    def write_problem(problem):
        (tmp_path / "dome.toml").write_text(tomli_w.dumps(problem))
        return "dome.toml"

    return write_problem


def test_run_beside_the_users_own_modules_and_without_opengl(start_python, write, small_dome, tmp_path):
    for name in ("fem", "optimizer", "site_cfg", "verification", "numpy"):
        (tmp_path / f"{name}.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    no_opengl = {"DISPLAY": "", "VTK_DEFAULT_OPENGL_WINDOW": "vtkOSOpenGLRenderWindow", "GALLIUM_DRIVER": "none"}
    arguments = ("-m", "cupola", "run", write(small_dome), "--json", "--workers", 1)
    process = start_python(*arguments, cwd=tmp_path, env=no_opengl, stdout=subprocess.PIPE)
    result = json.loads(process.communicate()[0])
    assert (process.returncode, result["verdict"]) == (0, "confirmed")
    assert any("OpenGL" in warning for warning in result["warnings"])
    assert json.loads((tmp_path / "dome-results/result.json").read_text()) == result
    assert "Verdict: confirmed" in (tmp_path / "dome-results/report.html").read_text()
    assert not (tmp_path / "ran").exists()


def test_help_loads_nothing_heavy(start_python):
    process = start_python("-X", "importtime", "-m", "cupola", "--help", stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    text, imports = process.communicate()
    assert "optimise" in text and "typer" in imports
    assert not [name for name in ("numpy", "pydantic", "fastapi", "rich.console") if name in imports]


def test_analyse_prints_the_forces_and_writes_nothing(command, write, hemisphere, tripod, tmp_path):
    assert "dead -30 -15 30" in " ".join(command("analyze", write(hemisphere)).stdout.split())
    assert "top -50 -50" in " ".join(command("analyse", write(tripod)).stdout.split())
    assert [path.name for path in tmp_path.iterdir()] == ["dome.toml"]


def test_an_infeasible_problem_ends_with_1_and_names_its_check(command, write, small_dome):
    small_dome["design"]["max_displacement"] = "0.01 mm"
    done = command("optimize", write(small_dome), "--json")
    result = json.loads(done.stdout)
    assert (done.exit_code, result["verdict"]) == (1, "infeasible")
    assert "deflection" in " ".join(result["reasons"])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("run none.toml", "none.toml: cannot be read"),
        ("run .", "is a folder"),
        ("analyse dome.toml", "structure.rise is a range"),
        ("optimise dome.toml --method exhaustiv", 'Did you mean "exhaustive"'),
        ("optimise dome.toml --seed -1", "seed is -1"),
        ("run dome.toml -e doc", "export cannot be"),
        ("run dome.toml -o dome.toml/out", "not a folder"),
        ("run dome.toml --workers 0", "Give 1 or more"),
        ("sweep dome.toml", "vary is missing"),
        ("sweep dome.toml --vary rise", "KEY=VALUES"),
        ("compare dome.toml", "two or more"),
        ("verify dome.toml", "reference table"),
        ("export dome.toml pdf", "not a result"),
        ("new spere", 'Did you mean "sphere"'),
        ("new cone dome.toml", "already exists"),
    ],
)
def test_bad_input_ends_with_2_and_one_json_document(command, write, small_dome, arguments, words):
    write(small_dome)
    done = command(*arguments.split(), "--json")
    assert done.exit_code == 2 and words in done.stderr
    assert json.loads(done.stdout) == {"error": done.stderr.strip(), "exit_status": 2}


def test_without_finite_elements_the_result_is_still_written(command, write, small_dome, tmp_path, monkeypatch):
    installed = components.installed_version
    monkeypatch.setattr(components, "installed_version", lambda name: None if name == "sfepy" else installed(name))
    done = command("run", write(small_dome))
    assert done.exit_code == 3 and "cupola doctor --install" in done.stderr
    assert json.loads((tmp_path / "dome-results/result.json").read_text())["verdict"] == "unchecked"
    assert command("doctor").exit_code == command("verify").exit_code == 3


def test_doctor_names_the_package_of_a_missing_library(command, monkeypatch):
    monkeypatch.setattr(components, "missing_libraries", lambda libraries: ["libGLU.so.1"])
    monkeypatch.setattr("shutil.which", lambda name: name == "apt-get")
    assert "sudo apt-get install libglu1-mesa" in command("doctor").stdout


def test_doctor_installs_with_the_build_constraint(monkeypatch):
    calls = []
    monkeypatch.setattr(components, "installed_version", lambda name: "1")
    monkeypatch.setattr(installing.metadata, "requires", lambda name: ["numpy", "sfepy>=1; extra == 'fe'"])
    monkeypatch.setattr(
        subprocess, "run", lambda *a, **k: calls.append((*a, k["env"])) or subprocess.CompletedProcess(a, 0)
    )
    installing.install(["fe"], print)
    ((arguments, environment),) = calls
    assert arguments[-2:] == ["install", "sfepy>=1"]
    for name in ("PIP_CONSTRAINT", "PIP_BUILD_CONSTRAINT"):
        assert environment[name].endswith(installing.BUILD_CONSTRAINTS.as_uri())


@pytest.mark.parametrize("kind", ["sphere", "cone", "lattice", "truss"])
def test_new_writes_the_starter(command, tmp_path, kind):
    assert command("new", kind).exit_code == 0
    assert (tmp_path / f"{kind}.toml").read_bytes() == (FOLDER / "starters" / f"{kind}.toml").read_bytes()


def test_a_name_cannot_drive_the_terminal(command, write, hemisphere):
    assert "\x1b" not in command("analyse", write(hemisphere | {"name": "a\x1b]0;b\x07"})).stdout


def test_verify_and_export_its_stored_result(command, tmp_path):
    assert "no row fails" in command("verify", "--case", "girkmann").stdout
    assert command("export", "verify-results", "csv").exit_code == 0
    assert "girkmann" in (tmp_path / "verify-results/verification.csv").read_text()
