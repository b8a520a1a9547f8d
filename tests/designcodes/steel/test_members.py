"""Resistances against the codes' own tables and hand calculations."""

import numpy as np
import pytest

import cupola
from designcodes.steel import aisc360, aisc_asd89, ec3
from domemodel.truss.design import KSI

E = 29_000 * KSI


@pytest.mark.parametrize(("slenderness", "ksi"), [(1, 21.56), (50, 18.35), (100, 12.98), (150, 6.64), (200, 3.73)])
def test_allowable_compression_of_36_ksi_steel(slenderness, ksi):
    assert aisc_asd89.allowable_compression(np.array(slenderness), E, 36 * KSI) / KSI == pytest.approx(ksi, abs=0.006)


@pytest.mark.parametrize(("slenderness", "ksi"), [(50, 37.5), (100, 21.7), (150, 10.0), (200, 5.65)])
def test_design_compression_of_50_ksi_steel(slenderness, ksi):
    assert 0.9 * aisc360.critical_stress(np.array(slenderness), E, 50 * KSI) / KSI == pytest.approx(ksi, abs=0.05)


@pytest.mark.parametrize(
    ("curve", "factors"),
    [("a0", [0.9513, 0.7253, 0.2323]), ("a", [0.9243, 0.6656, 0.2229]), ("b", [0.8842, 0.5970, 0.2095]),
     ("c", [0.8430, 0.5399, 0.1962]), ("d", [0.7793, 0.4671, 0.1766])],
)  # fmt: skip
def test_buckling_curves(curve, factors):
    assert ec3.reduction_factor(np.array([0.1, 0.5, 1, 2]), curve) == pytest.approx([1, *factors], abs=5e-5)


def test_thin_walls_lose_strength():
    assert aisc360.effective_area_ratio(np.array([60, 100]), E, 50 * KSI) == pytest.approx([1, 0.2204 + 2 / 3])
    assert aisc_asd89.allowable_wall_stress(np.array([90, 200]), 36 * KSI) / KSI == pytest.approx([np.inf, 17.71])


def ratios(tripod, section, design, material, load=-120):
    tripod["structure"] |= {"sections": None} | section
    tripod["loads"][0]["forces"] = [[4, 0, 0, load]]
    result = cupola.analyse(tripod | {"design": design | {"combinations": "cases"}, "material": material})
    return {check.name: check.utilisation for check in result.checks}


@pytest.mark.parametrize(
    ("section", "design", "material", "compression_kn", "tension_kn"),
    [
        # KL/r = 196.85 / 1.51 = 130.4, past Cc = 126.1: Fa = 8.787 ksi on 3.17 in²; Ft = 21.6 ksi.
        ({"sections": "P4"}, {"code": "AISC-ASD-89"}, {"grade": "A36"}, 123.9, 304.6),
        # Fe = 16.84 ksi, Fcr = 0.658^2.078 · 35 = 14.67 ksi, on 0.93 · 3.17 in², times 0.9.
        ({"sections": "P4"}, {"code": "AISC-360"}, {"grade": "A53-B"}, 173.1, 413.1),
        # A = 1717 mm², i = 38.68 mm, relative slenderness 1.692, Φ = 2.087, χ = 0.3021.
        ({"sections": "CHS 114.3x5"}, {"code": "EC3"}, {"grade": "S355"}, 184.1, 609.5),
        # k·E·A/L² = 4 · 200,000 · 0.002 / 25 = 64 MPa.
        ({"areas": 2e-3}, {"code": "stress", "tension_limit": 100, "euler_coefficient": 4}, {"E": 2e5}, 128, 200),
    ],
)
def test_a_leg_of_five_metres_by_hand(tripod, section, design, material, compression_kn, tension_kn):
    assert ratios(tripod, section, design, material)["compression"] == pytest.approx(50 / compression_kn, rel=1e-3)
    assert ratios(tripod, section, design, material, 120)["tension"] == pytest.approx(50 / tension_kn, rel=1e-3)


@pytest.mark.parametrize(("load", "limit"), [(-120, 200), (120, 300), (0, 250)])
def test_the_slenderness_limit_follows_the_force(tripod, load, limit):
    found = ratios(tripod, {"sections": "P4"}, {"code": "AISC-ASD-89", "unloaded_slenderness": 250}, {}, load)
    assert found["slenderness"] == pytest.approx(5 / 0.0254 / 1.51 / limit)
