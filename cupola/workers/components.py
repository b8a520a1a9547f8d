"""Which optional parts are installed, and the commands that add the rest. Nothing here imports them."""

import ctypes
import sys
from collections.abc import Iterable
from importlib import metadata

from cupola.workers.system_packages import GMSH_LIBRARIES, cure_for
from domemodel.errors import MissingComponent

FE_PACKAGES = ("gmsh", "meshio", "pyvista", "sfepy")


def installed_version(package: str) -> str | None:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None


def missing_packages(packages: Iterable[str]) -> list[str]:
    return [package for package in packages if installed_version(package) is None]


def missing_libraries(libraries: Iterable[str]) -> list[str]:
    """Those that do not load, on Linux. The wheels for other systems bring their own."""
    missing = []
    for library in libraries if sys.platform == "linux" else ():
        try:
            ctypes.CDLL(library)
        except OSError:
            missing.append(library)
    return missing


def missing_for_fe() -> list[str]:
    """A sentence with its cure for each kind of part that the finite-element path lacks. Empty when all is there."""
    sentences = []
    if packages := missing_packages(FE_PACKAGES):
        sentences.append(
            f"The finite-element check needs Python packages that are not installed: {', '.join(packages)}. "
            "Add them with: cupola doctor --install"
        )
    if libraries := missing_libraries(GMSH_LIBRARIES):
        sentences.append(f"gmsh needs system libraries that are not installed. {cure_for(libraries)}")
    return sentences


def require_finite_elements() -> None:
    if missing := missing_for_fe():
        raise MissingComponent(" ".join(missing))
