"""The command that installs what Cupola needs of the system, on this kind of system."""

import shutil
import sys
from collections.abc import Iterable

_MANAGERS = {"apt-get": "apt-get install", "dnf": "dnf install", "pacman": "pacman -S", "zypper": "zypper install"}
_PACKAGES = {
    "libGLU.so.1": ("libglu1-mesa", "mesa-libGLU", "glu", "libGLU1"),
    "libGL.so.1": ("libgl1", "mesa-libGL", "libglvnd", "Mesa-libGL1"),
    "libXrender.so.1": ("libxrender1", "libXrender", "libxrender", "libXrender1"),
    "libXcursor.so.1": ("libxcursor1", "libXcursor", "libxcursor", "libXcursor1"),
    "libXft.so.2": ("libxft2", "libXft", "libxft", "libXft2"),
    "libXinerama.so.1": ("libxinerama1", "libXinerama", "libxinerama", "libXinerama1"),
    "libgomp.so.1": ("libgomp1", "libgomp", "gcc-libs", "libgomp1"),
    "libEGL.so.1": ("libegl1", "mesa-libEGL", "libglvnd", "Mesa-libEGL1"),
    "libOSMesa.so.8": ("libosmesa6", "mesa-libOSMesa", "mesa", "libOSMesa8"),
    "a C compiler": ("build-essential", "gcc", "base-devel", "gcc"),
    "Python.h": ("python3-dev", "python3-devel", "python", "python3-devel"),
}
"""The package that holds each part, under each of the managers in their order."""
GMSH_LIBRARIES = tuple(_PACKAGES)[:7]
"""What gmsh's Linux wheel links to."""
OFF_SCREEN_LIBRARIES = ("libEGL.so.1", "libOSMesa.so.8")
"""PyVista draws without a display through either of these."""
_COMPILER = {
    "darwin": "Install Apple's command line tools: xcode-select --install",
    "win32": 'Install Microsoft\'s C++ Build Tools, with the workload "Desktop development with C++".',
}
_OPENGL = "Update the graphics driver, and run Cupola from a desktop session."


def cure_for(parts: Iterable[str]) -> str:
    """A sentence that says how to install the parts, which are keys of the table above."""
    parts = list(parts)
    if sys.platform in _COMPILER:
        return _OPENGL if set(parts) <= set(OFF_SCREEN_LIBRARIES) else _COMPILER[sys.platform]
    for column, (manager, command) in enumerate(_MANAGERS.items()):
        if shutil.which(manager):
            packages = dict.fromkeys(_PACKAGES[part][column] for part in parts)
            return f"Install them with: sudo {command} {' '.join(packages)}"
    return f"Install the system's packages that hold: {', '.join(parts)}."
