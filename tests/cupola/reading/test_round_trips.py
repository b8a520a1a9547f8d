"""A random dome, written in every form, unit and axis, comes back the same or is flagged."""

import numpy as np
import pytest
from scipy.spatial import KDTree

from domemodel.errors import InputError
from tests.cupola.reading.forms import FACE_FORMS, LINE_FORMS, random_dome

FORMS = LINE_FORMS | FACE_FORMS
UNITS = {"m": 1, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
AS_SAVED = {
    "z": lambda x, y, z: (x, y, z),
    "y": lambda x, y, z: (x, z, -y),
    "x": lambda x, y, z: (z, x, y),
    "-z": lambda x, y, z: (x, -y, -z),
    "-y": lambda x, y, z: (x, -z, y),
    "-x": lambda x, y, z: (-z, x, -y),
}


def assert_same(truss, points, edges, feet):
    gaps, original = KDTree(points).query(truss.nodes)
    assert gaps.max() < 1e-5 and len(truss.nodes) == len(points)
    assert sorted(np.sort(original[truss.members]).tolist()) == edges.tolist()
    assert sorted(original[truss.supports]) == feet.tolist()


@pytest.mark.parametrize("form", FORMS)
def test_a_dome_comes_back_the_same_or_is_flagged(problem, tmp_path, form):
    for turn, axis in enumerate(AS_SAVED):
        seed = 10 * list(FORMS).index(form) + turn
        (points, edges, faces, feet), unit = random_dome(seed), list(UNITS)[(seed + seed // 10) % len(UNITS)]
        saved = np.column_stack(AS_SAVED[axis](*points.T)) / UNITS[unit]
        keys = FORMS[form](tmp_path / "net", saved, edges, faces) | {"supports": "base", "sections": "CHS 60.3x3.2"}
        told = problem(**keys, geometry_unit=unit, up_axis=axis)
        assert_same(told.structure.build(), points, edges, feet)
        assert len(told.structure.panels or ()) == len(faces) * (form in FACE_FORMS) and not told.doubts
        if axis != "z":
            with pytest.raises(InputError, match=f'up_axis = "{axis}"'):
                problem(**keys, geometry_unit=unit)
        if unit != "m":
            try:
                assert problem(**keys, up_axis=axis).doubts
            except InputError as error:
                assert "geometry_unit" in str(error)


@pytest.mark.parametrize("form", ["dxf 3dface", "inp quadratic", "stl", "ply", "vtk polygons"])
def test_a_text_format_that_an_editor_has_saved(problem, tmp_path, form):
    points, edges, faces, feet = random_dome(0)
    keys = FORMS[form](tmp_path / "net", points, edges, faces)
    text = (path := tmp_path / keys["geometry"]).read_text()
    for content in (text.encode("utf-16"), text.encode("utf-8-sig"), text.replace("\n", "\r").encode()):
        path.write_bytes(content)
        assert_same(problem(**keys, geometry_unit="m", supports="base").structure.build(), points, edges, feet)
