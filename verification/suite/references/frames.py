"""Frames with published second-order results: Williams's toggle, and the two beam-columns of AISC 360's commentary."""

from dataclasses import dataclass

import numpy as np

from closedform.truss import paths as fast_paths
from closedform.truss.assembly import Assembly
from closedform.truss.nonlinear import LoadedTruss
from domemodel.arrays import Array
from domemodel.truss.frame import M_Y, BeamSections, Frame, FrameForces, member_axes, restraints_of
from domemodel.truss.model import Truss
from domemodel.truss.surface import Surface
from domemodel.units import FOOT, INCH, KIP, LBF
from fem.bars import paths as element_paths
from fem.bars.frame import MESHES
from fem.bars.trials import Trial
from verification.convergence import grid_convergence
from verification.suite.case import Case, Outcome, Plot, series, wire_drawing
from verification.suite.references.shells import SOURCE
from verification.suite.rows import Row, compared

TOLERANCE = 0.01


def _plane_frame(
    points: Array, held: list[str], modulus: float, area: float, inertia: float, loads: Array, lateral: float = 0.0
) -> Frame:
    """A chain of members through these (x, z), which cannot leave its plane.

    `held` has for each joint the letters of what else is held: x, z, and r for the rotation. `loads` are along x and z
    at each joint, and `lateral` is downward on each metre of the members.
    """
    count, ones = len(points), np.ones(len(points) - 1)
    truss = Truss(
        nodes=np.insert(points, 1, 0, axis=1),
        members=np.arange(count - 1)[:, None] + [0, 1],
        groups=np.zeros(count - 1, int),
        supports=np.arange(count),
        fixed=np.array([["x" in letters, True, "z" in letters] for letters in held]),
        clamped=np.array([[True, "r" in letters, True] for letters in held]),
        joint_stiffness=np.inf,
        group_names=("all",),
        joint_ids=np.arange(count) + 1,
        member_ids=np.arange(count - 1) + 1,
        surface=Surface("sphere", float(np.ptp(points[:, 0])), 0.0),
    )
    sections = BeamSections(
        area * ones, inertia * ones, 10 * inertia * ones, inertia * ones, 0 * ones, 0 * ones, 0 * ones, ones == 0
    )
    joint_loads, line_loads = np.insert(loads, 1, 0, axis=1)[None], np.outer(ones, [0, 0, -lateral])[None]
    axes = member_axes(truss, on_surface=False)
    return Frame(truss, modulus, sections, axes, restraints_of(truss), joint_loads, line_loads, np.zeros(1))


def toggle() -> Outcome:
    width, depth, limit, sag = 0.753 * INCH, 0.243 * INCH, 150.66, 5.89
    points, loads = INCH * np.array([[-12.943, 0], [0, 0.386], [12.943, 0]]), np.array([[0, 0], [0, -1.0], [0, 0]])
    frame = _plane_frame(
        points, ["xzr", "", "xzr"], 10.3e6 * LBF / INCH**2, width * depth, width * depth**3 / 12, loads
    )
    loaded = LoadedTruss(Assembly(frame.truss), frame)
    fast = fast_paths.follow(loaded, most_gain=limit / 10, beyond=14)
    meshes = [element_paths.follow(frame, [Trial(0, 2 * limit, beyond=14)], cells)[0] for cells in MESHES]
    error, fine = grid_convergence(*(path.factor for path in meshes)).index, meshes[-1]
    row = compared("Limit load", "N", limit, fast=fast.factor, fe=fine.factor, tolerance=TOLERANCE, mesh_error=error)
    lines = [
        series("fast", [-1e3 * loaded.displacements(state)[1, 2] for state in fast.states], fast.factors),
        series("FE", -1e3 * fine.displacements[:, 1, 2], fine.factors, "points"),
        series("elastica", [sag], [limit], "points"),
    ]
    drawing = wire_drawing(np.insert(points, 2, 0, axis=1), frame.truss.members, "The toggle", slant=False)
    return Outcome([row], [drawing, Plot(title="Load path", x_label="Sag, mm", y_label="Load, N", series=lines)])


@dataclass(frozen=True)
class _BeamColumn:
    title: str
    held: list[str]
    tip_load: float
    lateral: float
    moment_at: tuple[int, int]
    """The member and its station."""
    deflection_at: int
    published: tuple[tuple[float, float, float], ...]
    """The axial load in kip, the moment in kip·in and the deflection in inches."""

    def frame(self, axial: float) -> Frame:
        """In two members, so that a joint lies at midspan."""
        points, loads = (
            np.outer([0, 14 * FOOT, 28 * FOOT], [1, 0]),
            np.array([[0, 0], [0, 0], [-axial, -self.tip_load]]),
        )
        return _plane_frame(
            points, self.held, 29_000 * KIP / INCH**2, 14.1 * INCH**2, 484 * INCH**4, loads, self.lateral
        )

    def results(self, section_forces: Array, displacements: Array) -> Array:
        """The moment in kip·in and the deflection in inches."""
        return np.abs([section_forces[self.moment_at][M_Y] / KIP, displacements[self.deflection_at, 2]]) / INCH


_BEAM_COLUMNS = (
    _BeamColumn(
        "Pin-ended, at midspan",
        ["xz", "", "z"],
        0,
        0.2 * KIP / FOOT,
        (1, 0),
        1,
        ((0, 235, 0.197), (150, 269, 0.224), (300, 313, 0.261), (450, 375, 0.311)),
    ),
    _BeamColumn(
        "Cantilever, at its base and tip",
        ["xzr", "", ""],
        KIP,
        0,
        (0, 0),
        2,
        ((0, 336, 0.901), (100, 469, 1.33), (150, 598, 1.75), (200, 848, 2.56)),
    ),
)


def _by_both_paths(column: _BeamColumn, axial: float) -> tuple[Array, Array]:
    """The fast results, and those on each mesh."""
    frame = column.frame(axial)
    loaded = LoadedTruss(Assembly(frame.truss), frame)
    fast = fast_paths.follow(loaded, 1.0, [1.0])
    meshes = [element_paths.follow(frame, [Trial(0, 1.0, forces_at=(1.0,))], cells)[0].forces[1.0] for cells in MESHES]
    by_mesh = [
        column.results(forces.section_forces[0], forces.displacements[0])
        for forces in meshes
        if isinstance(forces, FrameForces)
    ]
    return column.results(fast.forces[1.0], loaded.displacements(fast.states[-1])), np.array(by_mesh)


def beam_columns() -> Outcome:
    rows, plots = list[Row](), []
    for column in _BEAM_COLUMNS:
        moments = []
        for axial, *published in column.published:
            fast, meshes = _by_both_paths(column, axial * KIP)
            moments.append(meshes[-1, 0])
            for index, (quantity, unit) in enumerate((("Moment", "kip·in"), ("Deflection", "in"))):
                error = grid_convergence(*meshes[:, index]).index
                name = f"{quantity} under {axial:g} kip"
                rows.append(
                    compared(
                        name,
                        unit,
                        published[index],
                        fast=fast[index],
                        fe=meshes[-1, index],
                        tolerance=TOLERANCE,
                        mesh_error=error,
                        table=column.title,
                    )
                )
        loads, printed, _ = np.transpose(column.published)
        lines = [series("FE", loads, moments), series("AISC", loads, printed, "points")]
        plots.append(Plot(title=column.title, x_label="Axial load, kip", y_label="Moment, kip·in", series=lines))
    return Outcome(rows, plots)


CASES = (
    Case(
        "williams-toggle",
        SOURCE,
        "Williams's toggle",
        "Two strips, 0.753 in wide and 0.243 in deep, are clamped 25.886 in apart and joined rigidly 0.386 in higher, "
        "where they are pushed down. E is 10,300 ksi. The limit load is an elastica solution on the data of Williams "
        "(1964). One plain cubic element to a member would be 22% too strong.",
        "1%.",
        toggle,
    ),
    Case(
        "aisc-beam-columns",
        SOURCE,
        "The two beam-columns of AISC 360",
        "A W14×48, 28 ft long, bends about its strong axis under a growing axial load: pin-ended under 0.2 kip/ft, and "
        "as a cantilever under 1 kip at its tip. The values, without shear strain, are those of the commentary to "
        "section C2 of AISC 360-16, taken second-hand.",
        "1%. The values have three digits, and leave out the shortening of the member.",
        beam_columns,
    ),
)
