"""Running a shell in CalculiX, and reading its results."""

import re
import subprocess

import numpy as np
from scipy.interpolate import CubicSpline


def run_calculix(folder):
    """For each step, the tables of displacements, stresses and the stresses' places; then any wall's displacements."""
    output = subprocess.run(["ccx", "calculix"], cwd=folder, capture_output=True, text=True, check=True).stdout
    assert "Job finished" in output and "*ERROR" not in output and "*WARNING" not in output, output[-2000:]
    blocks = re.split(r"\n *[a-z].* for set .*\n", "\n" + (folder / "calculix.dat").read_text())[1:]
    tables = [np.loadtxt(block.splitlines()) for block in blocks]
    each = 4 if "for set WALLMIDDLE" in (folder / "calculix.dat").read_text() else 3
    return [tables[start : start + each] for start in range(0, len(tables), each)]


def section_forces(solid, stresses, places):
    """s, θ, and N_phi, N_theta and M_phi there, from the stresses on one row of Gauss points through the thickness."""
    model, mesh = solid.model, solid.section
    layers = len(mesh.depths) // 2
    order = [0, 1, 2] if solid.sectors else [0, 2, 1]
    x, y, _ = places[:, 2:].T[order]
    tensor = stresses[:, 2:][:, [[0, 3, 4], [3, 1, 5], [4, 5, 2]]][:, order][:, :, order]

    def rows(values):
        """(cells along, layers, points along, points through), on the Gauss points' first plane."""
        return values.reshape(-1, layers, 2, 2, 2)[:, :, 0].swapaxes(2, 3)

    gauss = np.array([-1, 1]) / np.sqrt(3)
    s = (mesh.s[1::2, None] + np.diff(mesh.s)[::2, None] * gauss)[:, None, :, None]
    taper = model.thickness_at(s) / model.edge_thickness
    weights = np.diff(mesh.depths)[::2, None, None] * taper
    depth = mesh.depths[1::2, None, None] * taper + weights * gauss
    theta = np.arctan2(y, x)
    angle = np.broadcast_to(model.meridian.angle(s).swapaxes(2, 3)[:, :, None], (len(s), layers, 2, 2, 2)).ravel()
    along = np.column_stack([np.cos(angle) * np.cos(theta), np.cos(angle) * np.sin(theta), -np.sin(angle)])
    around = np.column_stack([-np.sin(theta), np.cos(theta), 0 * theta])
    meridional, hoop = (rows(np.einsum("pi,pij,pj->p", way, tensor, way)) for way in (along, around))
    meridional = meridional * weights * (1 + depth / model.meridian.hoop_radius(s))
    hoop = hoop * weights * (1 + depth * model.meridian.curvature)
    parts = {"N_phi": meridional, "N_theta": hoop, "M_phi": -meridional * depth}
    return s.ravel(), theta[0], {name: part.sum(axis=(1, 3)).ravel() for name, part in parts.items()}


def wall_movements(solid, folder):
    """The outward movement in mm of the wall's mid-surface at 0.5, 1, ... 6 m above its base, in the first step."""
    moved, section = run_calculix(folder)[0][3], solid.section
    by_node = dict(zip(moved[:, 0].astype(int), moved[:, 1], strict=True))
    outward = [by_node[node] for node in solid.numbers[0, section.wall[:, 2]]]
    return 1e3 * CubicSpline(section.wall_s, outward)(section.wall_s[-1] - np.arange(1, 13) / 2)
