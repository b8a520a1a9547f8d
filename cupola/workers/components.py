"""Which optional parts are installed, and the commands that add the rest. Nothing here imports them."""

import ctypes
import sys
from collections.abc import Iterable
from importlib import metadata

from domemodel.errors import MissingComponent

FE_PACKAGES = ("gmsh", "meshio", "pyvista", "sfepy")
GMSH_LIBRARIES = {
    "libGLU.so.1": "libglu1-mesa",
    "libGL.so.1": "libgl1",
    "libXrender.so.1": "libxrender1",
    "libXcursor.so.1": "libxcursor1",
    "libXft.so.2": "libxft2",
    "libXinerama.so.1": "libxinerama1",
    "libgomp.so.1": "libgomp1",
}
"""What gmsh's Linux wheel links to, and the Debian package of each."""
OFF_SCREEN_LIBRARIES = {"libEGL.so.1": "libegl1", "libOSMesa.so.8": "libosmesa6"}
"""PyVista draws without a display through either of these."""


def installed_version(package: str) -> str | None:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None


def missing_packages(packages: Iterable[str]) -> list[str]:
    return [package for package in packages if installed_version(package) is None]


def missing_libraries(libraries: dict[str, str]) -> list[str]:
    """The Debian packages of those libraries that do not load. The wheels for other systems bring their own."""
    if sys.platform != "linux":
        return []
    missing = []
    for library, package in libraries.items():
        try:
            ctypes.CDLL(library)
        except OSError:
            missing.append(package)
    return missing


def apt_command(packages: Iterable[str]) -> str:
    return f"sudo apt-get install {' '.join(packages)}"


def missing_for_fe() -> list[str]:
    """A sentence with its cure for each kind of part that the finite-element path lacks. Empty when all is there."""
    sentences = []
    if packages := missing_packages(FE_PACKAGES):
        sentences.append(
            f"The finite-element check needs Python packages that are not installed: {', '.join(packages)}. "
            "Add them with: cupola doctor --install"
        )
    if libraries := missing_libraries(GMSH_LIBRARIES):
        sentences.append(
            f"gmsh needs system libraries that are not installed. On Debian or Ubuntu: {apt_command(libraries)}"
        )
    return sentences


def require_finite_elements() -> None:
    if missing := missing_for_fe():
        raise MissingComponent(" ".join(missing))
