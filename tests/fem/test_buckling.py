"""Linear buckling of shells, and its reduction for concrete."""

from dataclasses import replace

import numpy as np
import pytest

from designcodes.concrete import shell_buckling
from domemodel.loads.one_sided import HalfPlan
from domemodel.shell.case import ShellCase
from domemodel.shell.geometry import Ring
from domemodel.shell.model import ShellModel
from domemodel.shell.shapes import Cone, Sphere
from fem.meridian_solid.buckling import buckle
from fem.meridian_solid.pencil import lowest
from verification.convergence import grid_convergence

DOME = ShellModel(Sphere(10, 3), 0.1, "fixed", 32e9, 0.2)
PRESSURE = [ShellCase("pressure", pressure=1e3)]


def test_the_classical_sphere(in_worker):
    found = in_worker(buckle, replace(DOME, meridian=Sphere(30, 10)), PRESSURE, [1.0])
    assert found.factor == pytest.approx(2 * 32e6 * (0.1 / 50) ** 2 / np.sqrt(3 * 0.96), rel=0.01)
    assert found.factor == pytest.approx(151.0, rel=0.003)
    assert grid_convergence(*found.by_mesh).index < 0.001
    assert found.factor == min(factor for _, factor in found.by_harmonic)
    assert np.hypot(found.mode_r, found.mode_z).max() == pytest.approx(1)


def test_a_steep_cone_under_an_end_load(in_worker):
    """Seide's load, 2π·E·t²·cos²α/√(3(1 − ν²)), is halved at a free end (Hoff). Waves round it are worse still."""
    model = ShellModel(Cone(5, 40, 4), 0.02, "fixed", 32e9, 0.2)
    found = in_worker(buckle, model, [ShellCase("rim", opening_edge=1e3)], [1.0])
    seide = 2 * np.pi * 32e9 * 0.02**2 * np.sin(model.meridian.slope) ** 2 / np.sqrt(3 * 0.96)
    even = dict(found.by_harmonic)[0]
    assert even * 1e3 * 2 * np.pi * 4 == pytest.approx(seide / 2, rel=0.01)
    assert found.harmonic > 1 and found.factor < even / 2


def test_a_flat_cap_squeezed_by_its_support_buckles_as_a_plate(in_worker):
    """A clamped circular plate buckles at N = 14.682·D/a². Warming gives N = E·t·ε/(1 − ν)."""
    model = ShellModel(Sphere(5, 1e-6), 0.02, "fixed", 30e9, 0.25)
    found = in_worker(buckle, model, [ShellCase("warm", strain=1e-6)], [1.0])
    force = 30e9 * 0.02 * 1e-6 / 0.75
    assert (found.harmonic, found.compression) == (0, pytest.approx(force, rel=1e-3))
    assert found.factor * force == pytest.approx(14.682 * model.bending_stiffness / 25, rel=0.003)


def test_the_worst_combination_governs(in_worker):
    cases = [*PRESSURE, ShellCase("snow", projected=1e3)]
    alone = in_worker(buckle, DOME, PRESSURE, [1.0])
    among = in_worker(buckle, DOME, cases, [[1, 0], [-5, 0], [4, 0], [0, 1]])
    assert (among.combination, among.factor) == (2, pytest.approx(alone.factor / 4, rel=0.002))


def test_no_load_buckles_nothing(in_worker):
    assert in_worker(buckle, DOME, PRESSURE, [0.0]) is None


def test_a_softer_ring_lowers_the_load(in_worker):
    ringed = replace(DOME, support="ring", ring=Ring(0.3, 0.3))
    models = DOME, ringed, replace(ringed, ring=Ring(0.3, 0.3, hoop_stiffness=0.1))
    fixed, whole, cracked = (in_worker(buckle, model, PRESSURE, [1.0]).factor for model in models)
    assert fixed > whole > cracked


def test_one_sided_snow_is_no_safer_than_its_mean(in_worker):
    half, mean = ([ShellCase("snow", **load)] for load in ({"fields": (HalfPlan(2e3),)}, {"projected": 1e3}))
    assert in_worker(buckle, DOME, half, [1.0], 8).factor < 0.6 * in_worker(buckle, DOME, mean, [1.0]).factor


@pytest.mark.parametrize("guess", [1e-6, 1.0, 1e4])
def test_the_search_finds_the_lowest_of_a_cluster_from_any_guess(guess):
    stiffness, geometric = np.array([[3.0, 2.0004, 2.0, 9.0, 1.0]]), np.array([[-1.0, -1.0, -1.0, -1.0, 1.0]])
    assert lowest(stiffness, geometric, guess, 1e6)[0] == pytest.approx(2.0, rel=3e-4)
    assert lowest(stiffness, geometric, guess, 1.5) is None


def reduced(**changes):
    given = {"fck": 30e6, "creep": 2.0, "steel_area": 300e-6, "imperfection": 0.025} | changes
    return shell_buckling.reduce(DOME, 100.0, 50e3, 0.0, **given)


def test_the_reduction_by_hand():
    """w₀/t = 0.25, so ρ = 1/2.5. The core is 1 − 2·0.67·0.25 = 0.665, and n·μ = 18.75·0.003."""
    found = reduced()
    steps = {value.symbol: value.value for value in found.values}
    assert [steps[key] for key in ("ρ_imperfection", "ρ_creep", "n·μ")] == pytest.approx([0.4, 1 / 3, 0.05625])
    assert steps["λ_pl"] == pytest.approx(30e6 * 0.1 * 0.665 / 50e3)
    # The cracked section's neutral axis lies 0.1875·t deep, which gives ψ∞ = 0.1500. Plain concrete keeps 0.2176.
    assert steps["ρ_cracking"] == pytest.approx((1.0139 * 0.2176 + 0.15 * (0.4 - 0.2176)) / 0.4, rel=1e-3)
    elastic = 100 * 0.4 / 3 * steps["ρ_cracking"]
    assert (found.factor / steps["λ_pl"]) ** 2 + found.factor / elastic == pytest.approx(1)
    assert found.utilisation == found.required / found.factor


@pytest.mark.parametrize("worse", [{"fck": 20e6}, {"creep": 3.0}, {"steel_area": 200e-6}, {"imperfection": 0.2}])
def test_a_worse_shell_has_a_lower_load(worse):
    assert 0 < reduced(**worse).factor < reduced().factor


def test_the_safety_factor_grows_with_slenderness():
    assert [shell_buckling.safety_factor(ratio) for ratio in (0, 1, 1e9)] == pytest.approx([1.5, 2.35, 3.0])


def test_two_uneven_loads_are_paired_at_their_worst_whichever_way_each_is_given(in_worker):
    """Added as they are given, the opposed winds would cancel."""

    def buckled(*winds):
        cases = PRESSURE + [ShellCase(f"wind {number}", wind_harmonic=wind) for number, wind in enumerate(winds)]
        found = in_worker(buckle, DOME, cases, [1.0] * len(cases))
        return found.factor, found.compression, found.deflection

    assert buckled(400, -600) == pytest.approx(buckled(1000), rel=2e-3)
