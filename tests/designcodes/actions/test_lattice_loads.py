"""Wind and snow against chapter 8 of Saraç (2005), tributary areas, directions and combinations."""

import math
from dataclasses import astuple

import numpy as np
import pytest

from designcodes.actions import asce7_98, asce7_snow
from domemodel.errors import InputError
from domemodel.loads.snow import Snow
from domemodel.problem import validate
from optimizer.truss.setup import Setup

WIND = {"case": "wind", "type": "wind", "speed": 40, "eaves_height": 10, "importance": 1.15, "topographic": 1.087}
SNOW = {"case": "snow", "type": "snow", "ground": "25 psf", "exposure_factor": 0.9, "importance": 1.1}
DEAD = {"case": "dead", "type": "surface", "value": 0.3}


def dome(loads, design=None, **keys):
    structure = {"type": "lattice", "pattern": "kiewitt", "span": 40, "rise": 4.34, "rings": 4, "sections": "P4"}
    return Setup(validate({"structure": structure | keys, "loads": loads, "design": design or {}}))


def totals(setup):
    return {case.name: case.loads.sum(axis=0) / 1e3 for case in setup.loading.cases}


def wind_pressures(rise):
    cases = dome([WIND], {"directions": [0]}, rise=rise).loading.cases
    return {case.name.removeprefix("wind 0°"): astuple(case.arrangement.fields[0]) for case in cases}


def test_wind_pressures_of_section_8_1():
    """The thesis rounds the rise to 0.10 of the span from 0.1085, which lowers its centre suction by 8 Pa."""
    found = wind_pressures(4.34)
    assert found[" +pi"] == pytest.approx([-1024, -932 - 8, -656], rel=4e-3)
    assert found[" -pi"] == pytest.approx([-634, -542 - 8, -266], rel=4e-3)


def test_wind_pressures_of_section_8_2():
    """The thesis rounds Kz to 1.07 from 1.077, swaps its two windward values, and omits the table's second set."""
    found = wind_pressures(8.28)
    assert found[" A +pi"] == pytest.approx([-191, -1060, -674], rel=8e-3)
    assert found[" A -pi"] == pytest.approx([211, -659, -273], rel=8e-3)
    assert found[" B +pi"][0] == pytest.approx(1115 * (0.85 * (6 * 0.207 - 2.1) - 0.18), rel=8e-3)


def test_wind_beyond_the_table_is_refused():
    with pytest.raises(InputError, match="up to a rise of 0.6"):
        dome([WIND], rise=30)


def test_snow_of_sections_8_1_and_8_2():
    """At the eaves the thesis takes 2·pf and leaves out Cs/Ce."""
    flat = asce7_98.flat_roof_snow(1197.5, 0.9, 1.0, 1.1, math.atan(8.28 / 20))
    loads = asce7_snow.drift_loads(flat, Snow(**SNOW), math.radians(45))
    assert [flat, *loads] == pytest.approx([830, 415, 1844, 1660 * 0.625 / 0.9], rel=5e-4)


def test_totals_on_a_fine_net_are_the_integrals():
    """A drift rises from a at the crown to b at the eaves, over 90° and two tapers: 112.5° in all."""
    loads = [DEAD, SNOW, WIND | {"internal": 0}, {"case": "live", "type": "pressure", "value": 2}]
    found = totals(dome(loads, {"directions": [0]}, rings=20))
    plan, a, b = math.pi * 400, 0.4148, 1.8434
    assert found["dead"] == pytest.approx([0, 0, -0.3 * (plan + math.pi * 4.34**2)], rel=1e-3, abs=1e-9)
    assert found["live"] == pytest.approx([0, 0, -2 * plan], rel=1e-3, abs=1e-9)
    assert found["snow"][2] == pytest.approx(-0.8295 * plan, rel=1e-3)
    assert found["snow drift 0°"][2] == pytest.approx(-(a + 2 * b) / 3 * plan * 112.5 / 360, rel=2e-3)
    quarter = 400 * (math.pi / 3 - 3**0.5 / 4)
    lift = 1.0875 * 0.85 * ((0.9 + 0.5) * quarter + 0.8085 * (plan - 2 * quarter))
    assert found["wind 0°"][2] == pytest.approx(lift, rel=3e-3)
    assert found["wind 0°"][0] < 0  # The windward suction is the stronger.
    half = totals(dome([SNOW | {"unbalanced": "half"}], {"directions": [0]}, rings=20))["snow drift 0°"]
    assert half[2] == pytest.approx(-plan / 2 * (a + (b - a) * 4 / (3 * math.pi)), rel=2e-3)


def test_a_crown_takes_a_third_of_each_triangle():
    setup = dome([DEAD | {"type": "projected"}], rings=1)
    assert setup.loading.loads[0, -1, 2] == pytest.approx(-300 * 6 * 3**0.5 / 4 * 400 / 3)


def test_self_weight_follows_the_sections():
    setup = dome([{"case": "dead", "type": "self-weight", "factor": 1.1}])
    for section in (3, 30):
        found = setup.assess(setup.problem.from_areas(np.full(setup.truss.group_count, section * 1e-4)))
        weight = 1.1 * 9.80665 * 7850 * section * 1e-4 * setup.truss.lengths.sum()
        assert found.forces.reactions[0, :, 2].sum() == pytest.approx(weight)


@pytest.mark.slow
@pytest.mark.parametrize("keys", [{}, {"pattern": "schwedler", "rise": 9}, {"pattern": "geodesic", "rise": 12}])
def test_each_group_meets_its_worst_direction(keys):
    def peaks(design):
        setup = dome([DEAD, SNOW, WIND], design | {"code": "AISC-ASD-89", "max_displacement": 0.1}, **keys)
        found = setup.assess(setup.problem.fixed_sections(setup.truss.group_count))
        groups = [setup.truss.groups == group for group in range(setup.truss.group_count)]
        return [found.displacement_ratio, *(found.compression.values[members].max() for members in groups)]

    assert peaks({}) == pytest.approx(peaks({"directions": list(range(0, 360, 2))}), rel=0.02)


def test_a_load_that_breaks_the_symmetry_makes_the_wind_go_all_round():
    hoist = {"case": "imposed", "type": "joint", "forces": [[30, 0, 0, -5]]}
    assert (dome([DEAD, WIND]).loading.symmetry.order, dome([DEAD, WIND, hoist]).loading.symmetry.order) == (6, 1)
    assert "wind 352.5° +pi" in totals(dome([DEAD, WIND, hoist]))


@pytest.mark.parametrize(
    ("code", "present", "absent"),
    [
        ("AISC-ASD-89", [(1, 0, 1, 1), (1, 1, 0, 1), (0.6, 0, 0, 1), (1, 0, 0, 0)], [(1, 1, 1, 0)]),
        ("AISC-360", [(1.4, 0, 0, 0), (1.2, 0, 1.6, 0.8), (1.2, 0.5, 0, 1.6), (0.9, 0, 0, 1.6)], [(1.2, 1.6, 1.6, 0)]),
        ("EC3", [(1.35, 1.5, 0, 0), (1.35, 0, 1.5, 0.9), (1.35, 0, 0.75, 1.5), (1, 0, 0, 1.5)], [(1.35, 1.5, 0.75, 0)]),
    ],
)
def test_each_code_has_its_own_combinations(code, present, absent):
    loading = dome([DEAD | {"case": kind} for kind in ("dead", "live", "snow", "wind")], {"code": code}).loading
    strength = set(map(tuple, loading.factors[loading.strength].tolist()))
    assert set(present) <= strength and not strength & set(absent)
    assert loading.factors[loading.service].max() == 1
