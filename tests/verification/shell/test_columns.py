"""A ring on columns, against the classical ring beam and between the two paths."""

import numpy as np
import pytest

import cupola
from closedform.shell.solver import solve
from cupola.workers.pool import local_executor
from domemodel.shell.case import ShellCase
from domemodel.shell.geometry import Ring
from domemodel.shell.model import Columns, ShellModel
from domemodel.shell.shapes import Sphere
from fem.meridian_solid import meridian

HALL = {
    "structure": {
        "type": "spherical-shell",
        "span": 16,
        "rise": 3,
        "thickness": 0.1,
        "support": "columns",
        "columns": {"count": 12, "width": 0.4},
        "ring": {"width": 0.4, "depth": 0.5},
    },
    "loads": [{"case": "dead", "type": "self-weight"}, {"case": "snow", "type": "projected", "value": 1}],
}


def test_under_a_shell_too_thin_to_help_the_ring_is_the_classical_ring_beam():
    """On 8 supports: −0.0083·W·R over one, 0.0042·W·R between two, and a torque of 0.00063·W·R.

    The columns' width takes W/8·width/8 off the first.
    """
    model = ShellModel(
        Sphere(10, 3), 1e-5, "columns", 30e9, 0.2, ring=Ring(0.5, 0.8, "centred"), columns=Columns(8, 0.6)
    )
    forces = solve(model, [ShellCase("snow", projected=1e3)], np.array([5.0]))
    _, moment, _, torque, *_ = forces.around(np.linspace(0, np.pi / 8, 41))[1][0, 0].T / (1e3 * np.pi * 10**3)
    assert (moment[0], moment[-1]) == pytest.approx((-0.0083 + 0.06 / 64, 0.0042), rel=0.03)
    assert np.abs(torque).max() == pytest.approx(0.00063, rel=0.05)


def test_the_two_paths_are_close_on_the_ring_and_on_the_shell_above_a_column():
    model = ShellModel(Sphere(8, 3), 0.1, "columns", 30e9, 0.2, 25e3, Ring(0.4, 0.5), columns=Columns(12, 0.4))
    cases, s = [ShellCase("dead", self_weight=1)], model.meridian.edge - np.array([1.0, 0.5, 0.2])
    fast, solid = solve(model, cases, s), local_executor().submit(meridian.solve, model, cases, s, 1).result().forces
    assert fast.at("ring_moment") == pytest.approx(solid.at("ring_moment"), rel=0.05)
    # The solid spreads a column's load through its depth, which a beam cannot, so the beam errs on the safe side.
    assert fast.at("N_phi") / solid.at("N_phi") == pytest.approx(1.05, abs=0.05)
    assert fast.at("N_phi")[-1] < 1.5 * fast.at("N_phi", theta=np.pi / 12)[-1]


def test_the_rings_shear_is_half_a_columns_load_and_the_stirrups_carry_it():
    result = cupola.analyse(HALL)
    struts = next(check for check in result.checks if check.name == "shear and torsion, ring")
    shear = (1.35 * result.forces["dead"].reaction_z + 1.5 * result.forces["snow"].reaction_z) * 16 * np.pi / 24
    assert struts.values[0].value == pytest.approx(shear)
    assert 2 * result.design.ring.stirrups.area * 0.9 * 0.45 * 435e3 > shear


@pytest.mark.slow
def test_a_dome_on_columns_is_confirmed_and_exported(tmp_path):
    result = cupola.run(HALL)
    assert result.verdict == "confirmed"
    result.save(tmp_path, exports=["dxf", "calculix"])
    assert "dome.png" in result.attachments
    assert "on 12 columns" in next(tmp_path.glob("*.dxf")).read_text()
