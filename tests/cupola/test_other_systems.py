"""What Windows and macOS do differently, staged on any system."""

import mimetypes
import os
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from cupola import installing
from cupola.reading import files
from cupola.service.app import STATIC
from cupola.service.media import PageFiles
from cupola.workers import system_packages
from domemodel.errors import InputError, MissingComponent

SCRIPT = Path(__file__).resolve().parents[2] / "scripts/environment.py"


def test_a_file_that_is_open_is_replaced_once_it_is_closed(tmp_path, monkeypatch):
    path, replace, refusals = files.write_atomically(tmp_path / "report.pdf", "old"), Path.replace, [1, 2]

    def as_on_windows(scratch, target):
        if refusals and refusals.pop():
            raise PermissionError(13, "Access is denied")
        return replace(scratch, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    monkeypatch.setattr(files, "REPLACING_PAUSES", (0, 0))
    assert files.write_atomically(path, "new").read_text() == "new"
    refusals += [1, 2, 3]
    with pytest.raises(InputError, match="Close it in the program that has it open"):
        files.write_atomically(path, "newer")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["new"]


def test_scripts_keep_their_type_whatever_the_system_says(monkeypatch):
    mimetypes.init()
    monkeypatch.setitem(mimetypes.types_map, ".js", "text/plain")
    script = STATIC / "page.js"
    response = PageFiles(directory=STATIC).file_response(script, script.stat(), {"type": "http", "headers": []})
    assert response.headers["content-type"].startswith("text/javascript")


@pytest.mark.parametrize(
    ("platform", "tool", "words"),
    [
        ("linux", "apt-get", "sudo apt-get install build-essential"),
        ("linux", "dnf", "sudo dnf install gcc"),
        ("linux", "pacman", "sudo pacman -S base-devel"),
        ("linux", "", "packages that hold: a C compiler"),
        ("darwin", "", "xcode-select --install"),
        ("win32", "", "Build Tools"),
    ],
)
def test_doctor_names_the_system_s_own_cure(monkeypatch, platform, tool, words):
    installing.sysconfig.get_paths()
    monkeypatch.setattr(sys, "platform", platform)
    monkeypatch.setattr(system_packages.shutil, "which", lambda name: name == tool)
    with pytest.raises(MissingComponent, match=words):
        installing._require_compiler()


def set_up_script(monkeypatch, folder, platform):
    monkeypatch.setenv("CUPOLA_VENV", str(folder))
    monkeypatch.setitem(sys.modules, "fcntl", None)
    monkeypatch.setattr(sys, "platform", platform)
    return runpy.run_path(str(SCRIPT))["main"]


def test_the_set_up_script_on_windows_makes_the_environment_and_passes_on_the_status(monkeypatch, tmp_path):
    commands, python = [], tmp_path / "Scripts/python.exe"

    def run(command, **options):
        assert "pass_fds" not in options
        commands.append(list(command))
        python.parent.mkdir(exist_ok=True)
        python.touch()
        return subprocess.CompletedProcess(command, 7 if "hall.toml" in command else 0)

    main = set_up_script(monkeypatch, tmp_path, "win32")
    monkeypatch.setattr(subprocess, "run", run)
    monkeypatch.setattr(os, "execv", None)
    monkeypatch.setattr("signal.signal", lambda *_: None)
    monkeypatch.setattr(sys, "argv", ["environment.py", "cupola", "run", "hall.toml"])
    for _ in range(2):
        with pytest.raises(SystemExit, match="7"):
            main()
    assert [command[3] for command in commands[1:]] == ["pip", "cupola", "cupola", "cupola"]
    assert commands[-1] == [str(python), "-P", "-m", "cupola", "run", "hall.toml"]


def test_a_second_set_up_waits_for_the_first(monkeypatch, tmp_path, start_python):
    lock = set_up_script(monkeypatch, tmp_path, sys.platform).__globals__["locked"]()
    monkeypatch.undo()
    call = f"import runpy; runpy.run_path({str(SCRIPT)!r})['locked']()"
    second = start_python("-c", call, env={"CUPOLA_VENV": str(tmp_path)}, stderr=subprocess.PIPE)
    assert second.stderr.readline().startswith("Waiting for another run") and second.poll() is None
    lock.close()
    assert second.wait() == 0
