"""The pictures and ParaView files of a design, made in worker processes."""

from concurrent.futures import Future

import numpy as np

from cupola.reports.display import Display
from cupola.reports.shell import pictures
from cupola.workers.pool import for_pictures
from domemodel.errors import WorkerCrash
from domemodel.shell.forces import FIELDS
from domemodel.shell.results import Buckling
from fem.meridian_solid import meridian
from fem.whole_shell import shell3d
from verification.shell.refinement import MeshStudy, Solution


class Attachments:
    """Starts the work at once."""

    def __init__(self, study: MeshStudy) -> None:
        model, forces, submit = study.model(), study.refined().forces, study.executor.submit
        display, theta = Display(study.assessor.problem.report.units), np.linspace(0, np.pi, 46)
        hoop = forces.around(theta)[0][0, :, :, FIELDS.index("N_theta")].sum(axis=0) / 1e3
        label = f"Hoop force, {display.unit('kN/m')}"
        self.study, self.display, self.draw = study, display, for_pictures(study.executor).submit
        self.jobs: dict[str, Future[bytes]] = {
            "dome.png": self.draw(pictures.dome_png, model, theta, forces.s[0], display.convert(hoop, "kN/m"), label),
            "forces.vtu": submit(meridian.vtu, model, study.cases, forces),
        }

    def add_mode(self, buckling: Buckling) -> None:
        s, radial, vertical = np.array([buckling.s, buckling.mode_r, buckling.mode_z])
        self.jobs["mode.png"] = self.draw(pictures.mode_png, self.study.model(), s, radial, vertical, buckling.harmonic)

    def add_whole_dome(self, solution: Solution) -> None:
        assert isinstance(solution, shell3d.ShellSolution)
        model, submit, display = self.study.model(), self.study.executor.submit, self.display
        force = display.convert(solution.maps[:, :, FIELDS.index("N_phi")].sum(axis=0) / 1e3, "kN/m")
        label = f"Meridional force, {display.unit('kN/m')}"
        self.jobs["dome-3d.png"] = self.draw(
            pictures.dome_png, model, solution.theta, solution.forces.s[0], force, label
        )
        self.jobs["forces-3d.vtu"] = submit(shell3d.vtu, model, self.study.cases, solution)

    def collect(self, warnings: list[str]) -> dict[str, bytes]:
        """A picture that cannot be drawn costs a warning, and nothing else."""
        # The report will need matplotlib, and there is time to import it while the pictures are drawn.
        import matplotlib.figure  # noqa: F401

        files = {}
        for name, job in self.jobs.items():
            try:
                files[name] = job.result()
            except (WorkerCrash, ImportError, OSError, RuntimeError):
                if not name.endswith(".png"):
                    raise
                warnings.append(f"PyVista could not draw {name}, most likely for want of OpenGL. See: cupola doctor")
        return files
