"""The nonlinear analysis in `run`: when it is made, and how it judges."""

import pytest

import cupola
from designcodes.concrete.aci372 import dome_thickness

CONE = {
    "structure": {
        "type": "conical-shell",
        "span": 20,
        "rise": 3.2,
        "thickness": "100 mm",
        "ring": {"width": "400 mm", "depth": "750 mm"},
    },
    "material": {"grade": "C20/25"},
    "loads": [{"case": "dead", "type": "self-weight"}, {"case": "live", "type": "projected", "value": 2.5}],
}


def named(result, name):
    return next(check for check in result.checks if check.name == name)


def test_both_factors_are_reported_and_the_lower_judges(tmp_path):
    result = cupola.run(CONE)
    collapse, buckling = result.collapse, result.buckling
    lower = min(collapse.factor, buckling.reduced_factor)
    assert named(result, "buckling").utilisation == pytest.approx(buckling.required_factor / lower)
    assert named(result, "collapse").utilisation == pytest.approx(1 / collapse.ultimate.factor)
    assert collapse.factor == pytest.approx(max(collapse.factors), rel=0.02) and collapse.mesh_error < 0.01
    result.save(tmp_path)
    assert "cannot see modes with waves around" in (tmp_path / "report.html").read_text("utf-8")
    assert cupola.load_result(tmp_path / "result.json").collapse == collapse


def test_a_shell_that_collapses_under_its_factored_load_is_not_confirmed():
    result = cupola.run(CONE | {"design": {"imperfection": "150 mm"}})
    assert result.collapse.ultimate.factor < 1 and result.verdict == "not-confirmed"
    assert any('"collapse"' in reason for reason in result.reasons)


def test_a_shell_far_from_buckling_is_spared_the_analysis(small_dome):
    result = cupola.run(small_dome | {"design": {}})
    assert named(result, "buckling").utilisation < 0.5 and result.collapse is None


def test_the_rule_for_tanks_gives_79_mm_for_a_60_m_dome():
    """By hand: P_u = 1.2·25·0.079 + 1 = 3.37 kPa, and 63.75·√(1.5·3.37/(0.132·24.87e6)) = 0.079."""
    assert dome_thickness(63.75, 24.87e9, 1.2 * 25e3, 1e3) == pytest.approx(0.079, abs=5e-4)
