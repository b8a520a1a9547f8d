"""Every load and every quantity by both paths. The publications print few of them."""

from itertools import product

from domemodel.loads.one_sided import HalfPlan
from domemodel.loads.wind_pressures import ZonedPressure
from domemodel.shell.case import ShellCase
from domemodel.shell.geometry import Ring
from domemodel.shell.model import ShellModel
from domemodel.shell.shapes import Cone
from verification.convergence import grid_convergence
from verification.shell.comparison import compare, mesh_errors
from verification.suite.case import Case, Outcome
from verification.suite.references.error_map import SOURCE
from verification.suite.rows import compared
from verification.suite.shells import SYMBOLS, Paths, cap, section_drawing, unit_of

SHAPES = cap(30, 40, 2.0), Cone(19, 10, 2.0)
LOADS = (
    ShellCase("weight", self_weight=1),
    ShellCase("snow", projected=1e3),
    ShellCase("pressure", pressure=1e3),
    ShellCase("rim", opening_edge=1e3),
    ShellCase("warming", strain=1e-4),
    ShellCase("harmonic wind", wind_harmonic=1e3),
    ShellCase("zoned wind", fields=(ZonedPressure(600, -1000, -400),)),
    ShellCase("one-sided snow", fields=(HalfPlan(1e3),)),
)


def every_quantity() -> Outcome:
    rows, models, plots = [], [], []
    for shape, ring in product(SHAPES, (None, Ring(0.25, 0.3))):
        models.append(model := ShellModel(shape, 0.06, "ring" if ring else "fixed", 32e9, 0.2, 25e3, ring))
        paths, table = Paths.of(model, LOADS), f"{type(shape).__name__}, {'on a ring' if ring else 'clamped'}"
        names, errors = [load.name for load in LOADS], mesh_errors(model, paths.meshes)
        for each in compare(model, names, paths.closed, paths.meshes[-1], errors):
            unit, factor = ("mm", 1e3) if each.unit == "m" else (each.unit, 1.0)
            peak = factor * abs(each.fast - each.fe) / each.deviation if each.deviation else None
            rows.append(
                compared(
                    f"{each.case}: {SYMBOLS.get(each.quantity, each.quantity)}",
                    unit,
                    None,
                    fast=factor * each.fast,
                    fe=factor * each.fe,
                    scale=peak,
                    tolerance=each.tolerance,
                    mesh_error=each.mesh_error,
                    table=table,
                )
            )
        plots += [paths.plot("M_phi", -1, f"one-sided snow, {table.lower()}")] if ring else []
    return Outcome(rows, [section_drawing(*models[1::2]), *plots])


def membrane_state() -> Outcome:
    rows, models = [], [ShellModel(shape, 0.003, "membrane", 32e9, 0.2, 25e3) for shape in SHAPES]
    for model in models:
        paths = Paths.of(model, LOADS[:4], [(model.meridian.top + model.meridian.edge) / 2], "membrane")
        for (case, load), name in product(enumerate(LOADS[:4]), ("N_phi", "N_theta", "u_r", "rotation")):
            strain = paths.peak("N_phi", case) * 1e3 / (model.E * model.thickness)
            floor = {"N": paths.peak("N_phi", case), "u": 1e3 * strain * model.meridian.base_radius, "r": 1e3 * strain}
            meshes = [mesh.at(name, case)[0] * unit_of(name)[1] for mesh in paths.meshes]
            scale = max(abs(meshes[-1]), floor[name[0]] / 10)
            rows.append(
                compared(
                    f"{load.name}: {SYMBOLS.get(name, name)}",
                    unit_of(name)[0],
                    None,
                    fast=paths.fast(name, case)[0],
                    fe=meshes[-1],
                    scale=scale,
                    tolerance=0.005,
                    table=type(model.meridian).__name__,
                    mesh_error=grid_convergence(*meshes, floor=scale).index,
                )
            )
    return Outcome(rows, [section_drawing(*models), paths.plot("N_phi", title="cone, weight")])


CASES = (
    Case(
        "membrane-state",
        SOURCE,
        "The membrane state, far from any edge",
        "A sphere and a cone of about 38 m span, open at the top, are made 3 mm thin, so that no bending reaches the "
        "middle of the meridian. The edge solutions start from these forces, displacements and rotations.",
        "0.5% of each value. One that is next to nothing is measured against 10% of the load's greatest effect.",
        membrane_state,
    ),
    Case(
        "two-paths",
        SOURCE,
        "Every load and quantity of a shell",
        "A sphere and a cone of about 38 m span, 60 mm thick and open at the top, are clamped or stand on a ring "
        "0.25 m wide and 0.3 m deep. Each row is where bessel and the meridian solid differ most, all round the dome, "
        "as in the report of a design.",
        "2% of the peak on membrane forces, displacements and the ring's force, and 5% on moments and shear.",
        every_quantity,
        seconds=9,
    ),
)
