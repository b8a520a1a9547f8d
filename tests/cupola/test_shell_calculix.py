"""CalculiX runs the exported shells, and agrees with the meridian solid within 1%."""

import re
from dataclasses import replace

import numpy as np
import pytest

import cupola
from cupola.exports.shell_calculix import model_lines, solid_for
from cupola.workers.pool import local_executor
from domemodel.loads.wind_pressures import ZonedPressure
from domemodel.shell.case import ShellCase
from domemodel.shell.geometry import Ring
from domemodel.shell.model import ShellModel, Thickening, Wall
from domemodel.shell.shapes import Cone, Sphere
from fem.meridian_solid import meridian
from meshes.meridian import apex_zone
from tests.calculix_shells import run_calculix, section_forces, wall_movements
from verification.suite.case import data_rows
from verification.suite.references import built_domes

DOME = ShellModel(Sphere(10, 3.2, 1.75), 0.1, "ring", 34e9, 0.2, 25e3, Ring(0.4, 0.5))
UNIFORM = [
    ShellCase("weight and rim", self_weight=1, opening_edge=3640),
    ShellCase("snow", projected=1e3, pressure=300, surface=200),
    ShellCase("warm", strain=1e-4),
]


def deviations(model, cases, folder):
    """As shares of the peak. Stresses are compared a thickness clear of the support and of a cone's tip."""
    solid = solid_for(model, cases)
    (folder / "calculix.inp").write_text("\n".join(model_lines(solid, cases)) + "\n")
    steps, nodes, found = run_calculix(folder), solid.section.s, {}
    s = section_forces(solid, *steps[0][1:3])[0]
    ours = local_executor().submit(meridian.solve, model, cases, np.append(nodes, s), 3).result().forces
    clear = (s < model.meridian.edge - model.edge_thickness) & (s > 3 * apex_zone(model))
    for index, (case, (moved, stresses, places, *_)) in enumerate(zip(cases, steps, strict=True)):
        expected = np.column_stack([ours.at(name, index)[: len(nodes)] for name in ("u_r", "u_z")])
        theirs = moved[moved[:, 0].argsort()][:, [1, 3] if solid.sectors else [1, 2]]
        found[case.name, "u"] = np.abs(theirs - expected).max() / np.abs(expected).max()
        _, theta, forces = section_forces(solid, stresses, places)
        expected = {name: ours.at(name, index, theta)[len(nodes) :] for name in forces}
        force = max(
            np.abs([expected["N_phi"], expected["N_theta"]]).max(), 1e-2 * model.E * model.thickness * case.strain
        )
        peaks = {"M_phi": max(np.abs(expected["M_phi"]).max(), force * model.thickness / 10)}
        for name, values in forces.items():
            found[case.name, name] = np.abs(values - expected[name])[clear].max() / peaks.get(name, force)
    return found


@pytest.mark.parametrize(
    "model",
    [
        DOME,
        replace(DOME, ring=Ring(0.4, 0.5, "centred")),
        replace(DOME, meridian=Sphere(10, 10), ring=Ring(0.3, 0.3)),
        replace(DOME, meridian=Cone(10, 4), thickness=0.15),
        *(replace(DOME, support=support) for support in ("fixed", "hinged", "sliding", "membrane")),
    ],
    ids=["flush", "centred", "hemisphere", "cone", "fixed", "hinged", "sliding", "membrane"],
)
def test_uniform_loads(model, tmp_path):
    assert {key: share for key, share in deviations(model, UNIFORM, tmp_path).items() if not share < 0.01} == {}


TANK = replace(DOME, ring=Ring(0.4, 0.5, "centred", prestress=3e5), support="wall", wall=Wall(4, 0.2))


@pytest.mark.parametrize(
    "model",
    [
        replace(
            DOME, ring=Ring(0.4, 0.5, prestress=3e5), thickening=Thickening(0.2, 2), rim=Ring(0.2, 0.25, "centred")
        ),
        TANK,
        replace(TANK, ring=Ring(0.4, 0.4, prestress=3e5), wall=Wall(4, 0.2, "hinged")),
    ],
    ids=["thickening, prestress and curb", "wall", "flush ring on a hinged wall"],
)
def test_domes_as_they_are_built(model, tmp_path):
    cases = [UNIFORM[0], ShellCase("prestress and water", prestress=1, liquids=((3.5, 1e4),))]
    assert {key: share for key, share in deviations(model, cases, tmp_path).items() if not share < 0.015} == {}


@pytest.mark.parametrize(
    ("model", "case"),
    [
        (replace(DOME, ring=Ring(0.4, 0.5, "centred")), replace(UNIFORM[0], wind_harmonic=3e3)),
        (
            replace(DOME, meridian=Sphere(6, 3), support="fixed"),
            ShellCase("", fields=(ZonedPressure(600, -1e3, -400),)),
        ),
    ],
    ids=["harmonic wind", "zoned wind"],
)
def test_loads_that_vary_around_the_dome(model, case, tmp_path):
    assert {key: share for key, share in deviations(model, [case], tmp_path).items() if not share < 0.01} == {}


def test_the_exported_file_gives_the_movements_that_it_quotes(small_dome, tmp_path):
    small_dome["name"] = "Küche\n*STEP"
    cupola.run(small_dome).save(tmp_path, exports=["calculix"])
    quoted = re.findall(r"node (\d+) (rises|moves out) by (\S+) m", (tmp_path / "calculix.inp").read_text())
    steps = run_calculix(tmp_path)
    assert len(steps) == 2 and len(quoted) == 4
    for index, (node, way, value) in enumerate(quoted):
        moved = {int(row[0]): row for row in steps[index // 2][0]}[int(node)]
        assert moved[2 if way == "rises" else 1] == pytest.approx(float(value), rel=0.01)


def test_the_suites_tank_holds_what_calculix_gives(tmp_path):
    solid = solid_for(built_domes.TANK, [built_domes.WATER])
    (tmp_path / "calculix.inp").write_text("\n".join(model_lines(solid, [built_domes.WATER])) + "\n")
    assert wall_movements(solid, tmp_path) == pytest.approx(
        [row["u_r_mm"] for row in data_rows("tank_calculix.csv")], abs=1e-4
    )
