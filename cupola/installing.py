"""Adding the optional parts to the environment that is running."""

import contextlib
import importlib
import os
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Callable, Iterator
from importlib import metadata, util
from pathlib import Path

from cupola.workers import components
from cupola.workers.system_packages import cure_for
from domemodel.errors import MissingComponent

BUILD_CONSTRAINTS = Path(__file__).with_name("build-constraints.txt")
_QUICK_BUILD = {"CMAKE_ARGS": "-DCMAKE_C_FLAGS_RELEASE='-O1 -g0 -DNDEBUG'"}
"""SfePy's own flags, -O3 with debugging tables, take far longer to build. Cupola spends little time in its C code."""
_COMPILE_THE_SOLVERS = """
import os
hasattr(os, "nice") and os.nice(19)
import cupola
for starter in ("sphere", "lattice"):
    cupola.optimise(cupola.example(starter))
"""


def requirements(extra: str) -> list[str]:
    """Of one of Cupola's extras. They are installed by their own names, since Cupola itself is in no registry."""
    lines = [line.partition(";") for line in metadata.requires("cupola") or []]
    return [name.strip() for name, _, marker in lines if marker.replace("'", '"').strip() == f'extra == "{extra}"']


@contextlib.contextmanager
def _compiling_the_solvers() -> Iterator[None]:
    """On the cores that the installer leaves idle. Each kernel is kept as it is done, and a first run does the rest."""
    process = subprocess.Popen(
        [sys.executable, "-P", "-c", _COMPILE_THE_SOLVERS], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    try:
        yield
    finally:
        process.kill()
        process.wait()


def install(extras: list[str], say: Callable[[str], None]) -> None:
    """Add the extras to the environment that is running. The installer's output goes to standard error."""
    if components.installed_version("cupola") is None:
        raise MissingComponent("Cupola runs from a folder and is not installed. Run scripts/cupola, or: pip install .")
    if builds_sfepy := "fe" in extras and bool(components.missing_packages(["sfepy"])):
        _require_compiler()
        say("Installing the finite-element parts. SfePy is compiled, which takes a few minutes, once.")
    # Older pips apply PIP_CONSTRAINT to builds, newer ones only PIP_BUILD_CONSTRAINT. Both split at spaces.
    names = ("PIP_CONSTRAINT", "PIP_BUILD_CONSTRAINT")
    constraints = {name: f"{os.environ.get(name, '')} {BUILD_CONSTRAINTS.as_uri()}".strip() for name in names}
    command = [*_installer(), *(requirement for extra in extras for requirement in requirements(extra))]
    environment = ({} if sys.platform == "win32" else _QUICK_BUILD) | os.environ | constraints
    with _compiling_the_solvers() if builds_sfepy else contextlib.nullcontext():
        status = subprocess.run(command, env=environment, stdout=2, cwd=BUILD_CONSTRAINTS.parent).returncode
    importlib.invalidate_caches()
    if status:
        raise MissingComponent("The installer failed. Its own message above gives the cause. Mend that and try again.")


def _has_compiler() -> bool:
    if sys.platform == "darwin":  # Its `cc` is there without the tools, and only offers to fetch them.
        return (
            bool(shutil.which("xcode-select"))
            and not subprocess.run(["xcode-select", "-p"], capture_output=True).returncode
        )
    if sys.platform == "win32":
        finder = Path(os.environ.get("PROGRAMFILES(X86)", ""), "Microsoft Visual Studio/Installer/vswhere.exe")
        return finder.exists() or any(map(shutil.which, ("cl", "gcc")))
    return bool(shutil.which((os.environ.get("CC") or "cc").split()[0]))


def _require_compiler() -> None:
    found = {"a C compiler": _has_compiler(), "Python.h": Path(sysconfig.get_path("include"), "Python.h").exists()}
    if missing := [part for part, is_there in found.items() if not is_there]:
        raise MissingComponent(f"Building SfePy needs a C compiler and Python's headers. {cure_for(missing)}")


def _installer() -> list[str]:
    """pip where the environment has it. One that uv made has none."""
    if util.find_spec("pip") is None:
        if uv := os.environ.get("UV") or shutil.which("uv"):
            options = ["--compile-bytecode", "--build-constraint", BUILD_CONSTRAINTS.name]
            return [uv, "pip", "install", "--python", sys.executable, *options]
        subprocess.run([sys.executable, "-P", "-m", "ensurepip"], stdout=2)
    return [sys.executable, "-P", "-m", "pip", "install"]
