"""The pictures and ParaView files of a design, made in worker processes."""

from concurrent.futures import Future
from dataclasses import dataclass, field

import numpy as np

from cupola.reports.display import Display
from cupola.reports.shell import pictures
from cupola.workers.pool import for_pictures
from domemodel.arrays import Array
from domemodel.errors import WorkerCrash
from domemodel.shell.forces import FIELDS
from domemodel.shell.results import Buckling
from fem.meridian_solid import meridian
from fem.whole_shell import shell3d
from verification.shell.evidence import Evidence
from verification.shell.refinement import MeshStudy

Jobs = dict[str, Future[bytes]]


@dataclass(frozen=True)
class Attachments:
    files: dict[str, bytes] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def draw(evidence: Evidence) -> Attachments:
    """A picture that cannot be drawn costs a warning, and nothing else."""
    assert evidence.solid
    jobs = _solid_jobs(evidence.solid, evidence.buckling)
    if evidence.whole_dome:
        jobs.update(_whole_dome_jobs(evidence.whole_dome))
    # The report will need matplotlib, and there is time to import it while the pictures are drawn.
    import matplotlib.figure  # noqa: F401

    attachments = Attachments()
    for name, job in jobs.items():
        try:
            attachments.files[name] = job.result()
        except (WorkerCrash, ImportError, OSError, RuntimeError):
            if not name.endswith(".png"):
                raise
            advice = "most likely for want of OpenGL. See: cupola doctor"
            attachments.warnings.append(f"PyVista could not draw {name}, {advice}")
    return attachments


def _force_picture(study: MeshStudy, title: str, theta: Array, s: Array, force: Array) -> Future[bytes]:
    display = Display(study.assessor.problem.report.units)
    shown, label = display.convert(force / 1e3, "kN/m"), f"{title}, {display.unit('kN/m')}"
    return for_pictures(study.executor).submit(pictures.dome_png, study.model(), theta, s, shown, label)


def _solid_jobs(study: MeshStudy, buckling: Buckling | None) -> Jobs:
    model, forces, theta = (
        study.model(),
        study.refined.forces,
        np.linspace(0, np.pi, max(46, 6 * study.forces.bays + 1)),
    )
    hoop = forces.around(theta)[0][0, :, :, FIELDS.index("N_theta")].sum(axis=0)
    jobs = {
        "dome.png": _force_picture(study, "Hoop force", theta, forces.s[0], hoop),
        "forces.vtu": study.executor.submit(meridian.vtu, model, study.cases, forces),
    }
    if buckling:
        mode = np.array([buckling.s, buckling.mode_r, buckling.mode_z])
        jobs["mode.png"] = for_pictures(study.executor).submit(
            pictures.mode_png, model, mode[0], mode[1], mode[2], buckling.harmonic
        )
    return jobs


def _whole_dome_jobs(study: MeshStudy) -> Jobs:
    solution = study.refined.solutions[-1]
    assert isinstance(solution, shell3d.ShellSolution)
    force = solution.maps[:, :, FIELDS.index("N_phi")].sum(axis=0)
    return {
        "dome-3d.png": _force_picture(study, "Meridional force", solution.theta, solution.forces.s[0], force),
        "forces-3d.vtu": study.executor.submit(shell3d.vtu, study.model(), study.cases, solution),
    }
