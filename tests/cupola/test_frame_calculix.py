"""The CalculiX file of a lattice with stiff joints, run and held against the result."""

import re
import subprocess

import numpy as np
import pytest

import cupola

LOADS = [
    {"case": "dead", "type": "self-weight"},
    {"case": "dead", "type": "surface", "value": 0.4},
    {"case": "sun", "type": "temperature", "value": 30},
    {"case": "sun", "type": "joint", "forces": [[3, 4, -2, -6]], "kind": "temperature"},
]
NODES_WITHIN = 19


def saved(folder, **structure):
    dome = {"type": "lattice", "span": 16, "rise": 4, "rings": 2, "joints": "rigid"} | structure
    result = cupola.analyse({"structure": dome, "loads": LOADS, "design": {"code": "EC3"}})
    result.save(folder, "calculix")
    return result


@pytest.mark.parametrize(
    ("structure", "tolerance"),
    [
        ({"pattern": "kiewitt", "sections": "CHS 88.9x4", "base": "ring"}, 0.01),
        ({"pattern": "ribbed", "sectors": 8, "sections": "CHS 114.3x3.2"}, 0.01),
        ({"pattern": "schwedler", "sectors": 8, "sections": "RHS 120x60x4"}, 0.02),
    ],
)
def test_calculix_runs_the_beams_and_agrees(structure, tolerance, tmp_path):
    result = saved(tmp_path, **structure)
    output = subprocess.run(["ccx", "calculix"], cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    assert "Job finished" in output and "*ERROR" not in output and "*WARNING" not in output
    motions = re.findall(r"displacements.*\n\n((?: +\d.*\n)+)", (tmp_path / "calculix.dat").read_text())
    stresses = re.findall(r"STRESS.*\n(?: -5.*\n)+((?: -1.*\n)+)", (tmp_path / "calculix.frd").read_text())
    joints, members = len(result.geometry.nodes), len(result.geometry.members)
    for ours, moved, at_nodes in zip(result.forces.values(), motions, stresses, strict=True):
        axial = {int(line[3:13]): float(line[37:49]) / 1e3 for line in at_nodes.splitlines()}
        middles = [axial[joints + 1 + NODES_WITHIN * member + NODES_WITHIN // 2] for member in range(members)]
        assert middles == pytest.approx(ours.axial, abs=tolerance * max(np.abs(ours.axial).max(), 1))
        expected = np.array(ours.displacements)
        assert np.loadtxt(moved.splitlines())[:, 1:4] == pytest.approx(expected, abs=tolerance * np.abs(expected).max())


def test_the_file_says_that_it_has_no_springs(tmp_path):
    saved(tmp_path, pattern="kiewitt", sections="CHS 88.9x4", joints=5)
    assert "NOT THE SAME MODEL" in (tmp_path / "calculix.inp").read_text()[:800]
