"""Properties of sections, against the printed tables of EN 10210-2 and against polygons."""

import math

import numpy as np
import pytest

from domemodel.errors import InputError
from domemodel.problem import validate, validate_table
from domemodel.truss.catalogues import CATALOGUES, shipped_section
from domemodel.truss.profiles import Shape, box_tube
from domemodel.truss.sections import Section, as_arrays, by_area

POWERS_OF_CM = {
    "area": 2,
    "inertia_y": 4,
    "inertia_z": 4,
    "elastic_modulus_y": 3,
    "elastic_modulus_z": 3,
    "plastic_modulus_y": 3,
    "plastic_modulus_z": 3,
    "torsion_constant": 4,
    "torsion_modulus": 3,
}


@pytest.mark.parametrize(
    ("name", "shape", "printed"),
    [
        ("CHS 114.3x5", Shape.ROUND, (17.2, 257, 257, 45.0, 45.0, 59.8, 59.8, 514, 89.9)),
        ("SHS 100x100x5", Shape.SQUARE, (18.7, 279, 279, 55.9, 55.9, 66.4, 66.4, 439, 81.8)),
        ("RHS 200x100x8", Shape.RECTANGULAR, (44.8, 2234, 739, 223, 148, 282, 172, 1804, 251)),
    ],
)
def test_hot_finished_sections_have_their_printed_properties(name, shape, printed):
    sections = as_arrays([shipped_section(name)], 7850)
    computed = [getattr(sections, key)[0] * 100**power for key, power in POWERS_OF_CM.items()]
    assert computed == pytest.approx(printed, rel=0.003)
    assert sections.shape.tolist() == [shape]


def outline_integrals(depth, width, radius):
    """The area, ∫z² and ∫|z| of a rounded rectangle, by thin slices."""
    z = (np.arange(200_000) + 0.5) / 200_000 * depth / 2
    into_corner = np.maximum(z - (depth / 2 - radius), 0)
    slices = (width - 2 * radius + 2 * np.sqrt(radius**2 - into_corner**2)) * depth / len(z)
    return np.array([slices.sum(), slices @ z**2, slices @ z])


def test_a_box_is_its_outline_less_its_hole():
    box = box_tube(0.2, 0.08, 0.01, corner_radius=0.025)
    about_y = outline_integrals(0.2, 0.08, 0.025) - outline_integrals(0.18, 0.06, 0.015)
    about_z = outline_integrals(0.08, 0.2, 0.025) - outline_integrals(0.06, 0.18, 0.015)
    assert (box.area, box.inertia_y, box.plastic_modulus_y) == pytest.approx(about_y, rel=1e-6)
    assert (box.area, box.inertia_z, box.plastic_modulus_z) == pytest.approx(about_z, rel=1e-6)


def test_shear_areas_and_wall_slenderness():
    sections = as_arrays([shipped_section("CHS 114.3x5"), shipped_section("RHS 200x100x8")], 7850)
    assert sections.shear_area_z * 1e6 == pytest.approx([2 * 5 * 109.3, 4475 * 2 / 3], rel=1e-3)
    assert sections.shear_area_y * 1e6 == pytest.approx([2 * 5 * 109.3, 4475 / 3], rel=1e-3)
    assert sections.wall_ratio == pytest.approx([22.86, 0])
    assert (*sections.web_ratio, *sections.flange_ratio) == pytest.approx([0, 22, 0, 9.5])


def test_a_cold_formed_tube_gets_its_rounder_corners_from_its_area():
    """SHS 100x100x8 of EN 10219-2: 27.2 cm², I = 366 cm⁴ and W_pl = 91.1 cm³. Hot-finished, I is 400 cm⁴."""
    profile = Section(name="cold", depth=0.1, wall=0.008, area=27.24e-4).profile
    assert (profile.inertia_y * 1e8, profile.plastic_modulus_y * 1e6) == pytest.approx((366, 91.1), rel=0.003)


def test_a_printed_radius_sets_the_weak_axis_alone():
    profile = Section(name="box", depth=0.125, width=0.075, wall=0.003, area=1140e-6, radius_of_gyration=0.0311).profile
    assert profile.inertia_z == pytest.approx(1140e-6 * 0.0311**2)
    assert math.sqrt(profile.inertia_y / profile.area) == pytest.approx(0.0461, rel=0.003)


def test_a_section_of_no_known_shape_has_its_least_inertia_both_ways():
    sections = by_area(np.array([2e-3]), np.array([0.03]), np.array([15.7]))
    assert (sections.inertia_y[0], sections.inertia_z[0]) == pytest.approx((1.8e-6, 1.8e-6))
    assert (sections.shape[0], sections.wall_ratio[0], sections.web_ratio[0]) == (Shape.OTHER, 0, 0)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("chs 114,3 × 3,6", "CHS 114.3x3.6"),
        ("CHS114.3/4.5", "CHS 114.3x4.5"),
        ("RO 273.0x8.0", "CHS 273x8"),
        ("SHS 80x4", "SHS 80x80x4"),
        ("RHS100x200x8", "RHS 100x200x8"),
        ("Pipe2-1/2XS", "PX2+1/2"),
        ("Pipe4STD", "P4"),
        ("CHS 1143x5", None),
        ("CHS 114.3x32", None),
        ("CHS 114.3x0", None),
    ],
)
def test_sections_by_name(typed, name):
    assert getattr(shipped_section(typed), "name", None) == name


@pytest.mark.parametrize("catalogue", CATALOGUES)
def test_every_shipped_section_is_valid_and_can_be_named_and_searched(tripod, catalogue):
    for section in CATALOGUES[catalogue]():
        assert shipped_section(section.name) == section
        Section.model_validate(section.model_dump(exclude_none=True))
    tripod["structure"]["sections"] = catalogue
    assert len(validate(tripod).offered_sections(0)) == len(CATALOGUES[catalogue]())


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"diameter": 0.1, "depth": 0.1, "wall": 0.005}, "round or rectangular"),
        ({"depth": 0.1}, "wall is missing"),
        ({"depth": 0.1, "wall": 0.04}, "make no tube"),
        ({"depth": 0.2, "width": 0.1, "wall": 0.008, "radius_of_gyration": 0.0706}, "radius_of_gyration is far"),
    ],
)
def test_slips_in_a_box_are_named(keys, message):
    with pytest.raises(InputError, match=message):
        validate_table(Section, {"name": "box", **keys})
