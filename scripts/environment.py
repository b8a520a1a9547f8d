"""Make the checkout's environment if it is missing or stale, then run its Python with the given arguments.

Usage: environment.py EXTRAS ARGUMENTS..., where EXTRAS is a list such as fe,test; or environment.py cupola ARGUMENTS...
for the command itself. The environment is in .venv, or in CUPOLA_VENV. This file needs only the standard library, works
on any system, and parses on an old Python so that it can say so.
"""

import hashlib
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FOLDER = Path(os.environ.get("CUPOLA_VENV") or ROOT / ".venv").absolute()
IS_WINDOWS = sys.platform == "win32"
PYTHON = str(FOLDER / ("Scripts/python.exe" if IS_WINDOWS else "bin/python"))
READY, UNFINISHED, LOCK = (FOLDER / f"cupola-{state}" for state in ("ready", "unfinished", "lock"))
PINS = ROOT / "constraints.txt"
MISSING_COMPONENT = 3


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def fail(message: str) -> None:
    say(message)
    sys.exit(MISSING_COMPONENT)


def fingerprint() -> str:
    places = os.fsencode(f"{ROOT} {FOLDER}")
    return hashlib.sha256(places + (ROOT / "pyproject.toml").read_bytes() + PINS.read_bytes()).hexdigest()


def ready_parts() -> "set[str]":
    """What is installed for today's requirements. A moved checkout or a removed Python counts as nothing."""
    words = READY.read_text().split() if READY.exists() and os.path.exists(PYTHON) else []
    return set(words[1:]) if words[:1] == [fingerprint()] else set()


def call(*command: str) -> bool:
    environment = {
        **os.environ,
        "PIP_COMPILE": "0",  # Python keeps the byte code of what it imports, which is a small part of the whole.
        "PIP_CONSTRAINT": PINS.as_uri(),
        "PIP_DISABLE_PIP_VERSION_CHECK": "1",
        "PIP_QUIET": "1",
    }
    environment.pop("PYTHONPATH", None)
    status = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=2, env=environment).returncode
    if status < 0 or status in (130, 0xC000013A):  # The second is how Ctrl-C ends a program on Windows.
        raise KeyboardInterrupt
    return status == 0


def create() -> None:
    """An interrupted installer may leave half a package, so its work is never trusted. pip's cache is kept."""
    UNFINISHED.touch()
    READY.unlink(missing_ok=True)
    for name in ("bin", "lib", "Scripts", "Lib"):
        shutil.rmtree(FOLDER / name, ignore_errors=True)
    if not call(sys.executable, "-m", "venv", str(FOLDER)):
        fail(
            "Python cannot make an environment. Its message above gives the cause. Debian and Ubuntu need python3-venv."
        )


def install(part: str) -> bool:
    if part == "fe":
        return call(PYTHON, "-P", "-m", "cupola", "doctor", "--install", "--no-check")
    target = str(ROOT) if part == "base" else f"{ROOT}[{part}]"
    return call(PYTHON, "-P", "-m", "pip", "install", "--editable", target)


def locked() -> sqlite3.Connection:
    """Waits until no other run is setting up. SQLite's lock works on every system, and ends with its process."""
    lock, has_waited = sqlite3.connect(str(LOCK), timeout=0.5, isolation_level=None), False
    while True:
        try:
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN EXCLUSIVE")
            return lock
        except sqlite3.OperationalError as error:
            if "locked" not in str(error):
                raise
            if not has_waited:
                say("Waiting for another run to finish setting up the environment.")
            has_waited = True


def become_python(arguments: "list[str]") -> None:
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # Each worker process would compile the checkout again.
    if not IS_WINDOWS:
        os.execv(PYTHON, [PYTHON, "-P", *arguments])
    # On Windows, exec returns to the prompt at once and loses the exit status. Ctrl-C reaches the child by itself.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.run([PYTHON, "-P", *arguments]).returncode)


def prepare(parts: "list[str]") -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    if not (UNFINISHED.exists() or (FOLDER / "pyvenv.cfg").exists() or set(FOLDER.iterdir()) <= {LOCK}):
        fail(f"{FOLDER} holds something other than a Python environment. Set CUPOLA_VENV to a new folder.")
    lock = locked()
    if UNFINISHED.exists() or not os.path.exists(PYTHON):
        create()
    for part in parts:
        done = ready_parts()
        if part in done:
            continue
        say(f"Installing Cupola's {part} packages in {FOLDER}. This is done once.")
        UNFINISHED.touch()
        succeeded = install(part)
        if succeeded:
            READY.write_text(" ".join([fingerprint(), *sorted(done), part]))
        UNFINISHED.unlink()
        # Without the finite-element parts the fast path still works, and each command says what it lacks.
        if not succeeded and part != "fe":
            fail("The packages could not be installed. pip's message above gives the cause.")
    lock.close()


def main() -> None:
    if sys.hexversion < 0x030B0000:
        fail("Cupola needs Python 3.11 or later. Name one in PYTHON, as in: PYTHON=python3.12 scripts/cupola")
    extras, *arguments = sys.argv[1:] or ["base"]
    if extras == "cupola":
        extras = "fe,cluster" if any(word.startswith("--scheduler") for word in arguments) else "fe"
        arguments = ["-m", "cupola", *arguments]
    parts = ["base", *extras.split(",")]
    try:
        if UNFINISHED.exists() or not ready_parts().issuperset(parts):
            prepare(parts)
    except KeyboardInterrupt:
        say("Stopped. The next run sets the environment up again.")
        sys.exit(130)
    except (OSError, sqlite3.Error) as error:
        fail(f"The environment cannot be set up: {error}. Set CUPOLA_VENV to a folder that you can write to.")
    become_python(arguments)


if __name__ == "__main__":
    main()
