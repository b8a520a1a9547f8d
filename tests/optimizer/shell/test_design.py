"""Designs as a builder and a checker see them."""

import copy

import numpy as np
import pytest

import cupola

HALL = {
    "structure": {
        "type": "spherical-shell",
        "span": 20,
        "rise": 4,
        "thickness": 0.1,
        "ring": {"width": 0.4, "depth": 0.5, "joint": "centred"},
    },
    "loads": [{"case": "dead", "type": "self-weight"}, {"case": "snow", "type": "projected", "value": 1}],
}


def hall(*loads, design=None, **structure):
    tree = copy.deepcopy(HALL)
    tree["structure"] |= structure
    return tree | {"loads": [*tree["loads"], *loads], "design": design or {}}


def check(result, name):
    return next(each for each in result.checks if each.name == name)


def number(check, symbol):
    return next(each.value for each in check.values if each.symbol == symbol)


def steel(result):
    return sum(line.mass for line in result.bar_schedule)


def test_quantities_by_hand():
    """R is 14.5 m, so the cap has 2π·14.5·4 m². The ring is 20π m long."""
    result, area, length = cupola.analyse(HALL), 2 * np.pi * 14.5 * 4, 20 * np.pi
    bill = {item.name: item.quantity for item in result.quantities}
    assert (bill["shell formwork"], bill["shell concrete"]) == pytest.approx((area, area * 0.1))
    assert (bill["ring concrete"], bill["ring formwork"]) == pytest.approx((length * 0.2, length))
    ring = result.design.ring
    assert bill["ring reinforcement"] == pytest.approx(
        length * ring.bar_count * np.pi * ring.bar_diameter**2 / 4 * 7850
    )
    assert steel(result) == pytest.approx(bill["shell reinforcement"] + bill["ring reinforcement"] + bill["stirrups"])
    assert result.objective.value == pytest.approx(
        2200 * (area * 0.1 + length * 0.2) + 200 * (area + length) + 27 * steel(result)
    )
    assert result.forces["dead"].reaction_z == pytest.approx(25 * (area * 0.1 / length + 0.2))


def test_the_buckling_formula_by_hand():
    result = cupola.analyse(HALL | {"material": {"E": 30000}, "design": {"buckling_analysis": False}})
    assert check(result, "buckling").utilisation == pytest.approx(3500 / (0.05 * 30e9 * (0.1 / 14.5) ** 2))


def test_the_rings_check_takes_the_factored_forces():
    """Hoop stress falls as 1/r across the ring, which bends it in plan by N·b²/(12·R). The bars are 310 mm apart."""
    result = cupola.analyse(HALL)
    found = check(result, "axial force and moment, ring")
    assert found.combination.startswith("1.35 dead + 1.5 snow")
    expected = 1.35 * result.forces["dead"].ring_force + 1.5 * result.forces["snow"].ring_force
    assert number(found, "N_Ed") == pytest.approx(expected * (1 + 6 * 0.4**2 / 120 / 0.31), rel=2e-3)
    assert found.utilisation >= expected * 1e3 / (result.design.ring.steel_area * 500e6 / 1.15)


@pytest.mark.parametrize("seed", range(4))
def test_bars_are_real_and_fit(random_shell, seed):
    design = cupola.optimise(random_shell(seed)).design
    zones, ring = design.reinforcement, design.ring
    assert [zones[0].r_from, zones[-1].r_to] == pytest.approx([design.opening_radius, design.span / 2])
    assert [zone.r_to for zone in zones[:-1]] == [zone.r_from for zone in zones[1:]]
    for bars in (each for zone in zones for each in (zone.meridional, zone.hoop)):
        assert round(bars.diameter * 1e3, 6) in (8, 10, 12, 16, 20, 25)
        assert round(bars.spacing * 1e3, 6) % 25 == 0
        for depth in bars.depths:
            assert min(depth, design.thickness - depth) - bars.diameter / 2 >= design.cover - 1e-9
    assert len(set(ring.bar_positions)) == ring.bar_count
    reach = np.abs(ring.bar_positions).max(axis=0) + ring.bar_diameter / 2 + ring.stirrups.diameter + design.cover
    assert reach == pytest.approx([ring.width / 2, ring.depth / 2])


def test_the_same_dome_in_us_units():
    metric = hall(span=19.812, rise=3.9624, thickness=0.1016, ring={"width": 0.4064, "depth": 0.508})
    metric["loads"][1]["value"] = 0.95760518
    imperial = hall(span="65 ft", rise="13 ft", thickness="4 in", ring={"width": "16 in", "depth": "1 ft 8 in"})
    imperial["loads"][1]["value"] = "20 psf"
    one, other = cupola.analyse(metric), cupola.analyse(imperial)
    assert other.objective.value == pytest.approx(one.objective.value)
    assert [c.utilisation for c in other.checks] == pytest.approx([c.utilisation for c in one.checks])


def test_wind_from_either_side_gives_one_design_and_its_shear_is_checked():
    east, west = (cupola.analyse(hall({"case": "wind", "type": "wind-harmonic", "value": p})) for p in (4, -4))
    assert east.design.reinforcement == west.design.reinforcement
    assert [c.utilisation for c in east.checks] == pytest.approx([c.utilisation for c in west.checks])
    assert steel(east) > steel(cupola.analyse(HALL))
    peak = np.abs(east.forces["wind"].N_phi_theta).max()
    assert number(check(east, "in-plane shear"), "N_φθ") == pytest.approx(1.5 * peak, rel=0.01)


def test_a_ring_that_cracks_is_designed_for_both_stiffnesses():
    whole, cracked = cupola.analyse(HALL), cupola.analyse(hall(rise=2.2, ring={"width": 0.3, "depth": 0.3}))
    assert whole.design.ring.cracked_stiffness is None
    assert not whole.cracked_forces
    assert 0.05 < cracked.design.ring.cracked_stiffness < 0.5
    stiff, soft = cracked.forces["dead"], cracked.cracked_forces["dead"]
    assert soft.ring_force < stiff.ring_force
    assert max(soft.M_phi) > 1.2 * max(stiff.M_phi)
    assert "cracked ring" in check(cracked, "axial force and moment, meridional").combination
    assert "cracked ring" not in check(cracked, "axial force and moment, ring").combination


def test_given_bars_are_checked_as_they_are():
    mesh = {"meridional": {"diameter": "6 mm", "spacing": "300 mm"}, "hoop": {"diameter": "6 mm", "spacing": "300 mm"}}
    result = cupola.analyse(hall(reinforcement=mesh))
    assert result.design.reinforcement[0].hoop.diameter == 0.006
    assert check(result, "least steel, meridional").utilisation >= 200 / 94.25
    assert any(warning.startswith("Checks that fail") for warning in result.warnings)


def test_a_missing_self_weight_is_pointed_out():
    assert not any("self-weight" in warning for warning in cupola.analyse(HALL).warnings)
    assert any("self-weight" in warning for warning in cupola.analyse(HALL | {"loads": HALL["loads"][1:]}).warnings)


def test_abdul_razzaqs_worked_example():
    result = cupola.optimise(cupola.example("cone-paper"))
    assert number(check(result, "meridional stress"), "N_φ") == pytest.approx(-115.7, abs=0.05)
    assert number(check(result, "hoop stress"), "N_θ") == pytest.approx(-199.5, abs=0.05)
    assert number(check(result, "ring steel"), "T") == pytest.approx(1074.3, rel=1e-4)
    assert number(check(result, "ring steel"), "needed") == pytest.approx(7674, rel=1e-4)
    assert (result.design.ring.width, result.design.ring.depth) == (0.875, 0.875)
