"""The meridian solid beside CalculiX, each on its coarsest mesh that is within 0.3%."""

import subprocess

import numpy as np

from cupola.exports.shell_calculix import model_lines
from cupola.exports.shell_solid import Solid
from domemodel.shell.case import ShellCase
from domemodel.shell.model import ShellModel
from domemodel.shell.shapes import Sphere
from fem.meridian_solid import meridian
from tests.calculix_shells import run_calculix, section_forces

MODEL, CASES = ShellModel(Sphere(30, 10), 0.1, "fixed", 32e9, 0.2), [ShellCase("dead", surface=3090)]
CROWN, ERROR = -1.4585e-3, 0.003
LEVELS = (-2, -1, 0, 1, 2, 3)
FORCES = ("N_phi", "N_theta", "M_phi")


def error(s, forces, crown):
    """The worst of the forces along the meridian, as shares of their peaks on a far finer mesh, and the crown's sag."""
    converged = meridian.solve(MODEL, CASES, np.append(s, MODEL.meridian.edge), 5).forces
    shares = [
        np.abs(forces[name] - converged.at(name)[:-1]).max() / np.abs(converged.at(name)).max() for name in FORCES
    ]
    return max(*shares, abs(crown / CROWN - 1))


def our_error(level, s):
    forces = meridian.solve(MODEL, CASES, s, level).forces
    return error(s, {name: forces.at(name) for name in FORCES}, forces.at("u_z")[0])


def their_error(level, folder):
    """It leaves the input file, which asks for no results but those compared."""
    solid = Solid(MODEL, level, 0)
    deck = "\n".join(model_lines(solid, CASES)).replace("*NODE FILE\nU\n*EL FILE\nS\n", "")
    (folder / "calculix.inp").write_text(deck + "\n")
    ((moved, stresses, places),) = run_calculix(folder)
    s, _, forces = section_forces(solid, stresses, places)
    clear = s < MODEL.meridian.edge - MODEL.thickness
    return error(s[clear], {name: values[clear] for name, values in forces.items()}, moved[0, 2])


def test_meridian_solid(ratio, tmp_path):
    """Our time includes meshing. CalculiX's includes starting its process, and not writing its input."""
    s = MODEL.meridian.edge * np.sin(np.linspace(0, np.pi / 2, 100))
    level = next(level for level in LEVELS if our_error(level, s) <= ERROR)
    assert any(their_error(each, tmp_path) <= ERROR for each in LEVELS)
    ratio(
        "Meridian FE, warm, meshing included, at 0.3% error",
        lambda: meridian.solve(MODEL, CASES, s, level),
        lambda: subprocess.run(["ccx", "calculix"], cwd=tmp_path, capture_output=True, check=True),
        peer_name="CalculiX CAX8R",
        at_least=1,
        rounds=10,
    )
