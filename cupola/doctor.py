"""What is installed, and whether it works."""

import platform
from dataclasses import dataclass

from cupola.version import __version__
from cupola.workers import components, preloading
from cupola.workers.pool import Worker
from cupola.workers.system_packages import OFF_SCREEN_LIBRARIES, cure_for


@dataclass(frozen=True)
class Finding:
    part: str
    ok: bool
    detail: str
    needed: bool = True
    """Whether `cupola run` needs it to confirm a design."""


def examine() -> list[Finding]:
    has_cluster = not components.missing_packages(["distributed"])
    cluster = _versions("distributed") if has_cluster else "Add it with: cupola doctor --install --cluster"
    fast = f"Cupola {__version__}, Python {platform.python_version()}, {_versions('numpy', 'scipy', 'numba')}"
    return [Finding("Fast solvers", True, fast), *_finite_elements(), Finding("Cluster", has_cluster, cluster, False)]


def _versions(*packages: str) -> str:
    return ", ".join(f"{package} {components.installed_version(package)}" for package in packages)


def _finite_elements() -> list[Finding]:
    if missing := components.missing_for_fe():
        return [Finding("Finite elements", False, " ".join(missing))]
    worker = Worker()
    try:
        try:
            worker.call(_start_solvers)
        except Exception as error:
            return [Finding("Finite elements", False, f"gmsh or SfePy does not start: {error}. Install it again.")]
        solvers = Finding("Finite elements", True, _versions("sfepy", "gmsh", "meshio"))
        try:
            worker.call(preloading.start_pyvista)
        except Exception:
            detail = (
                f"PyVista finds no OpenGL libraries, so reports lack its pictures. {cure_for(OFF_SCREEN_LIBRARIES)}"
            )
            return [solvers, Finding("3-D pictures", False, detail, needed=False)]
        return [solvers, Finding("3-D pictures", True, _versions("pyvista"), needed=False)]
    finally:
        worker.close()


def _start_solvers() -> None:
    import gmsh  # noqa: F401
    import sfepy.discrete
    import sfepy.terms  # noqa: F401
