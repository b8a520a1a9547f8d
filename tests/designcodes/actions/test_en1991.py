"""Wind by EN 1991-1-4 against a hand calculation and Tegegne (2020)."""

import pytest

from designcodes.actions import dome_coefficients, en1991


def test_exposure_by_hand():
    """At 10 m in terrain II, c_r = 0.19·ln 200 = 1.0067 and I_v = 0.1887. Below z_min it stays as it is there."""
    assert en1991.exposure_factor(10, "II") == pytest.approx((1 + 7 * 0.1887) * 1.0067**2, rel=1e-3)
    assert en1991.exposure_factor(3, "IV") == en1991.exposure_factor(10, "IV")
    assert en1991.basic_pressure(22, 0.94) == pytest.approx(227.48)


@pytest.mark.parametrize(
    ("rise", "exposure", "printed"), [(6.88, 3.25, (-0.84, -0.43, -0.19)), (15, 3.45, (-0.32, -0.75, -0.20))]
)
def test_tegegnes_pressures(rise, exposure, printed):
    """Tables 4-2 and 4-3, in kPa to two decimals. He reads the exposure from a table, to within half a per cent."""
    assert en1991.exposure_factor(15 + rise, "I") == pytest.approx(exposure, rel=0.005)
    pressures = [0.23 * exposure * each for each in dome_coefficients.tabulated(rise / 60)]
    assert pressures == pytest.approx(printed, abs=0.005)
