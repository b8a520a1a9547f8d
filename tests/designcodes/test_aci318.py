"""ACI 318M-19 against hand calculations."""

import numpy as np
import pytest

from designcodes.concrete import aci318
from designcodes.concrete.section import strength_factor
from domemodel.shell.problem import Concrete, ShellDesignOptions


def test_material():
    assert aci318.modulus(25e6) == pytest.approx(23.5e9)
    assert [aci318.block_depth(fc * 1e6) for fc in (20, 28, 42, 70)] == pytest.approx([0.85, 0.85, 0.75, 0.65])


def test_strength_factor():
    rules = aci318.CODE.rules(Concrete(fyk=400), ShellDesignOptions())
    assert [strength_factor(rules, strain) for strain in (0.001, 0.0035, 0.006)] == pytest.approx([0.65, 0.775, 0.9])


def test_shear():
    """0.66·0.008^⅓·√25 = 0.66 MPa. At d = 750 mm the size factor is √(2/4)."""
    assert aci318.shear_strength(np.array([0.1, 0.75]), 0.008, 25e6) == pytest.approx([0.66e6, 0.66e6 / 2**0.5])
    stresses = aci318.design_shear_strength(0.66e6, np.array([-1.2e6, 3e6, 30e6]), 25e6)
    assert stresses == pytest.approx(0.75e6 * np.array([0.46, 1.16, 1.91]))


def test_crack_control():
    """At 280 MPa and 50 mm of cover, Table 24.3.2 allows 255 mm; with little cover, 300 mm."""
    assert aci318.crack_control_stress(np.array([0.255, 0.3]), np.array([0.05, 0.02])) == pytest.approx(280e6)


def test_least_steel():
    assert [aci318.least_bending_ratio(fc, 400e6) for fc in (25e6, 49e6)] == pytest.approx([0.0035, 0.004375])
    assert aci318.least_stirrup_ratio(25e6, 500e6) == pytest.approx(0.35 / 420)
