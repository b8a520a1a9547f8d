"""Slips in a truss given joint by joint, and catalogues."""

import math

import pytest

from domemodel.errors import InputError
from domemodel.problem import validate
from domemodel.truss.catalogues import european_chs, us_pipes
from domemodel.truss.profiles import tube


@pytest.mark.parametrize(
    ("added", "message"),
    [
        ({"nodes": [[0, 0, 4]], "members": [[1, 5]]}, "duplicate joints, at the same place: 4 and 5"),
        ({"members": [[4, 2]]}, "duplicate members, on the same joints: 2 and 4"),
        ({"members": [[4, 4]]}, r"zero length in member 4 \(joints 4 to 4"),
        ({"nodes": [[9, 9, 9]]}, "loose joint that no member reaches: joint 5"),
        ({"members": [[0, 4]]}, r"members\[4\] names joint 0, which does not exist. Joints run from 1 to 4"),
        ({"supports": [[4, "xw"]]}, 'is "xw". Give the directions'),
        ({"supports": [[4, "xyz"]]}, "holds every joint"),
        ({"groups": [1, 3, 3]}, "no member in group 2"),
        ({"groups": [1, 1]}, "has 2 entries for 3 members"),
    ],
)
def test_slips_are_named(tripod, added, message):
    tripod["structure"] |= {key: tripod["structure"].get(key, []) + rows for key, rows in added.items()}
    with pytest.raises(InputError, match=message):
        validate(tripod)


def test_a_load_on_an_unknown_joint_is_named(tripod):
    tripod["loads"][0]["forces"].append([7, 0, 0, 1])
    with pytest.raises(InputError, match=r"loads\[1\].forces\[2\] names joint 7"):
        validate(tripod)


def test_the_pipes_agree_with_their_diameters_and_walls():
    assert len(us_pipes()) == 37
    for pipe in us_pipes():
        assert pipe.properties == pytest.approx(tube(pipe.diameter, pipe.wall), rel=0.006)
        assert pipe.mass_per_length == pytest.approx(7850 * pipe.area, rel=0.01)


def test_a_hollow_section_has_the_properties_of_a_tube():
    section = next(section for section in european_chs() if section.name == "CHS 114.3x5")
    area, inertia = math.pi / 4 * (114.3**2 - 104.3**2), math.pi / 64 * (114.3**4 - 104.3**4)
    assert section.properties == pytest.approx((area / 1e6, math.sqrt(inertia / area) / 1e3))
