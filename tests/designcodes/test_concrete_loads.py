"""Combinations against the codes' tables, and wind against Tegegne (2020)."""

import pytest

from designcodes.actions import concrete_combinations, en1991

KINDS = {"G": "dead", "Q": "live", "S": "snow", "W": "wind"}


def names(combinations, state):
    return {frozenset(each.name.split(" + ")) for each in combinations if each.limit_state == state}


def sums(*texts):
    return {frozenset(text.split(" + ")) for text in texts}


def test_en1990():
    found = concrete_combinations.en1990(KINDS, {}, {})
    variable = ["", " + 1.5 Q", " + 1.5 Q + 0.75 S", " + 1.5 Q + 0.9 W", " + 1.5 Q + 0.75 S + 0.9 W"]
    variable += [" + 1.5 S", " + 1.5 S + 0.9 W", " + 1.5 W", " + 1.5 W + 0.75 S"]
    assert names(found, "ultimate") == sums(*(dead + rest for dead in ("1.35 G", "G") for rest in variable))
    assert names(found, "characteristic") >= sums("G", "G + Q", "G + S + 0.6 W", "G + W + 0.5 S")
    assert names(found, "quasi-permanent") == sums("G")


def test_users_factors_replace_the_recommended_ones():
    found = concrete_combinations.en1990(KINDS, {"snow": 0.7}, {"snow": 0.2})
    assert names(found, "ultimate") >= sums("1.35 G + 1.5 W + 1.05 S")
    assert names(found, "quasi-permanent") == sums("G", "G + 0.2 S")


def test_aci318():
    assert names(concrete_combinations.aci318(KINDS, {}, {}), "ultimate") == sums(
        "1.4 G",
        "1.2 G + 1.6 Q",
        "1.2 G + 1.6 Q + 0.5 W",
        "1.2 G + 1.6 S",
        "1.2 G + 1.6 S + 0.5 W",
        "1.2 G + W",
        "1.2 G + W + 0.5 Q",
        "1.2 G + W + 0.5 S",
        "0.9 G + W",
    )


def test_two_winds_are_alternatives_and_two_dead_cases_are_not():
    kinds = {"own": "dead", "tiles": "dead", "east": "wind", "west": "wind"}
    for combination in concrete_combinations.en1990(kinds, {}, {}):
        cases = set(dict(combination.factors))
        assert cases >= {"own", "tiles"}
        assert not cases >= {"east", "west"}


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
    pressures = [0.23 * exposure * each for each in en1991.dome_coefficients(rise / 60)]
    assert pressures == pytest.approx(printed, abs=0.005)
