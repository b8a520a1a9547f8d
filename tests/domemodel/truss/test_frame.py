"""The axes of members and of sliding supports."""

from dataclasses import replace

import numpy as np
import pytest

from domemodel.truss.frame import member_axes, restraints_of
from domemodel.truss.lattice import Lattice


@pytest.fixture(scope="module")
def dome():
    return Lattice.model_validate(
        {"type": "lattice", "pattern": "kiewitt", "span": 40, "rise": 8, "rings": 4, "sectors": 6}
    ).build()


def test_a_members_z_points_away_from_the_centre_of_the_sphere(dome):
    axes = member_axes(dome)
    from_centre = dome.nodes[dome.members].mean(axis=1) - [0, 0, 8 - 29]
    assert axes[:, 2] == pytest.approx(from_centre / np.linalg.norm(from_centre, axis=1, keepdims=True), abs=1e-9)
    assert np.linalg.det(axes) == pytest.approx(1)


def test_off_a_surface_a_members_y_is_level(dome):
    axes = member_axes(dome, on_surface=False)
    assert axes[:, 1, 2] == pytest.approx(0) and (axes[:, 2, 2] > 0).all()


def test_sliding_supports_are_free_only_along_the_radius(dome):
    on_base = dome.fixed[:, 2:]
    restraints = restraints_of(replace(dome, slides=on_base * dome.nodes / 20, fixed=on_base & [False, False, True]))
    assert restraints.axes[dome.supports, 1] @ [0, 0, 1] == pytest.approx(0)
    assert np.vecdot(restraints.axes[dome.supports, 1], dome.nodes[dome.supports]) == pytest.approx(0, abs=1e-9)
    assert np.linalg.det(restraints.axes) == pytest.approx(1)
    assert (restraints.held[dome.supports] == [False, True, True, False, False, False]).all()
    assert restraints.held.sum() == 2 * len(dome.supports)
