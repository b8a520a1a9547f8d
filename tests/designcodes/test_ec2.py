"""EN 1992-1-1 against structuralcodes, which works in N and mm."""

import numpy as np
import pytest
from structuralcodes.codes import ec2_2004 as oracle

from designcodes.concrete import ec2
from designcodes.concrete.stiffening import cracked_stress

RANDOM = np.random.default_rng(1992).random((40, 5))


@pytest.mark.parametrize("fck", [12, 25, 35, 50, 60, 80])
def test_material(fck):
    assert ec2.mean_tensile_strength(fck * 1e6) == pytest.approx(oracle.fctm(fck) * 1e6)
    assert ec2.secant_modulus(fck * 1e6) == pytest.approx(oracle.Ecm(oracle.fcm(fck)) * 1e6)
    expected = oracle.eps_c2(fck), oracle.eps_cu2(fck), oracle.n_parabolic_rectangular(fck)
    assert ec2.strain_limits(fck * 1e6) == pytest.approx(expected)


def test_stress_block_has_the_textbook_factors():
    assert ec2.stress_block(30e6) == pytest.approx((17 / 21, 99 / 238))


def test_shear_without_links():
    for a, b, c, e, _ in RANDOM:
        d, ratio, fck, stress = 40 + 400 * a, 0.001 + 0.03 * b**3, 20 + 50 * c, 12 * e - 2
        area, fcd = 1000 * (d + 30), 0.85 * fck / 1.5
        ours = ec2.shear_strength(d / 1e3, ratio, fck * 1e6) + ec2.axial_shear_gain(stress * 1e6, fcd * 1e6)
        assert ours * d / 1e3 == pytest.approx(oracle.VRdc(fck, d, ratio * 1000 * d, 1000, stress * area, area, fcd))


def test_crack_width():
    for a, b, c, d, _ in RANDOM:
        stress, ratio, cover, k2 = 20 + 380 * a, 0.002 + 0.04 * b, 20 + 40 * c, 0.5 + d / 2
        spacing = oracle.sr_max_close(cover, 12, ratio, 0.8, k2)
        assert ec2.crack_spacing(cover / 1e3, 0.012, ratio, k2) * 1e3 == pytest.approx(spacing)
        strain = oracle.eps_sm_eps_cm(stress, 200 / 33, ratio, 0.4, 2.9, 200e3)
        assert ec2.crack_strain(stress * 1e6, ratio, 2.9e6, 33e9) == pytest.approx(strain)


@pytest.mark.parametrize("depth", [100, 300, 550, 900])
@pytest.mark.parametrize("mean_stress", [0.0, 0.5, 2.0])
def test_least_steel_for_cracks(depth, mean_stress):
    kc = oracle.kc_rect_area(depth, 1000, 2.9, mean_stress * depth)
    expected = oracle.As_min(5e4, 500, 2.9, oracle.k(depth), kc)
    assert ec2.least_crack_steel(0.05, depth / 1e3, mean_stress * 1e6, 2.9e6, 500e6) * 1e6 == pytest.approx(expected)


def test_least_steel_of_a_tie_carries_the_cracking_force():
    assert ec2.least_crack_steel(0.1, 0.1, -2.9e6, 2.9e6, 500e6) == pytest.approx(0.1 * 2.9 / 500)


def test_detailing_by_hand():
    assert ec2.least_meridional_steel(0.1, np.array([1e5, 2e6]), 400e6) == pytest.approx([200e-6, 500e-6])
    assert ec2.least_hoop_steel(0.1, np.array([2e-4, 8e-4])) == pytest.approx([100e-6, 200e-6])
    assert ec2.least_bending_ratio(2.9e6, 500e6) == pytest.approx(0.001508)
    assert ec2.least_stirrup_ratio(25e6, 500e6) == pytest.approx(0.0008)


def test_tension_stiffening_follows_expression_7_18_from_its_onset():
    """At f_ctm, ζ = 0.5, so with bare steel of 5% the strain is 0.5 + 0.5/0.05 times the uncracked one."""
    onset = 2.9e6 / np.sqrt(2)
    uncracked = np.array([-5e6, 1e6, onset, 10.5 * 2.9e6])
    assert cracked_stress(uncracked, 0.05, onset) == pytest.approx([-5e6, 1e6, onset, 2.9e6])


def test_the_crack_width_of_a_tank_falls_with_its_head():
    assert ec2.tight_crack_width(np.array([0.5, 4, 9]), 0.2) == pytest.approx([2e-4, 1.25e-4, 5e-5])
