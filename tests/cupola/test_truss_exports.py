"""What a checker takes away: tables equal to the JSON, a drawing that reads back, and a deck that CalculiX runs."""

import csv
import re
import subprocess

import ezdxf
import numpy as np
import pytest

import cupola

DOME = {
    "name": "=Dome\n*STEP",
    "structure": {"type": "lattice", "pattern": "kiewitt", "span": 20, "rise": 5, "rings": 3},
    "loads": [
        {"case": "dead", "type": "self-weight"},
        {"case": "dead", "type": "surface", "value": 0.4},
        {"case": "sun", "type": "temperature", "value": 30},
        {"case": "wind", "type": "wind", "standard": "EN-1991", "speed": 26, "coefficients": [0.4, -0.8, -0.2]},
    ],
    "design": {"code": "EC3", "directions": [20]},
}


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    result, folder = cupola.optimise(DOME), tmp_path_factory.mktemp("exports")
    result.save(folder, "csv,xlsx,dxf,calculix")
    return result, folder


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines(keepends=True)))


def blocks(text, title, columns):
    found = re.findall(rf"{title}.*\n\n((?: +\d.*\n)+)", text)
    return [np.array([line.split()[:columns] for line in block.splitlines()], dtype=float) for block in found]


def test_calculix_runs_the_deck_and_agrees(saved):
    result, folder = saved
    output = subprocess.run(["ccx", "calculix"], cwd=folder, capture_output=True, text=True, check=True).stdout
    assert "ERROR" not in output
    text = (folder / "calculix.dat").read_text()
    areas = np.array(result.design.areas)[np.array(result.geometry.groups) - 1]
    steps = zip(result.forces.values(), blocks(text, "displacements", 4), blocks(text, "stresses", 5), strict=True)
    for ours, moved, stresses in steps:
        axial = areas * np.bincount(stresses[:, 0].astype(int) - 1, stresses[:, 2:].sum(axis=1)) / 8 / 1e3
        assert axial == pytest.approx(ours.axial, abs=1e-3 * np.abs(ours.axial).max())
        assert moved[:, 1:] == pytest.approx(np.array(ours.displacements), abs=1e-3 * np.abs(ours.displacements).max())


def test_tables_equal_the_json(saved):
    result, folder = saved
    forces, cuts = rows(folder / "forces.csv"), rows(folder / "cut-list.csv")
    assert [float(row["axial [kN]"]) for row in forces] == [n for case in result.forces.values() for n in case.axial]
    assert [float(row["Rz [kN]"]) for row in rows(folder / "reactions.csv")] == [
        reaction[2] for case in result.forces.values() for reaction in case.reactions
    ]
    assert sum(int(row["count"]) for row in cuts) == 90
    for table in (cuts, rows(folder / "groups.csv"), rows(folder / "quantities.csv")):
        assert sum(float(row["mass [kg]"]) for row in table) == pytest.approx(result.objective.value)
    assert [float(row["compression [kN]"]) for row in rows(folder / "groups.csv")] == [
        group.compression for group in result.design.groups
    ]


@pytest.mark.parametrize("files", [("joints.csv", "members.csv"), ("tables.xlsx", "tables.xlsx"), ("drawing.dxf",)])
def test_the_exports_read_back_as_the_same_dome(saved, files):
    result, folder = saved
    paths = [str(folder / name) for name in files]
    structure = (
        {"geometry": paths[0], "sections": result.design.sections}
        if len(paths) == 1
        else {"nodes": paths[0], "members": paths[1]}
    )
    again = cupola.analyse(DOME | {"structure": {"type": "truss", **structure}})
    assert again.design.sections == result.design.sections
    assert [group.utilisation for group in again.design.groups] == pytest.approx(
        [group.utilisation for group in result.design.groups]
    )
    assert again.warnings == []


def test_the_drawing_has_a_layer_for_each_group(saved):
    result, folder = saved
    document = ezdxf.readfile(folder / "drawing.dxf")
    assert not document.audit().has_errors
    by_layer = document.modelspace().query("LINE").groupby("layer")
    for number, group in enumerate(result.design.groups, 1):
        lines = by_layer[f"G{number} {group.name} {group.section}"]
        assert sum(line.dxf.start.distance(line.dxf.end) for line in lines) == pytest.approx(1000 * group.length)
