"""Domes that look sound to a careless check. Each stands for a kind of fault that both paths would share."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_bvp

from cupola.commands.options import Options
from cupola.commands.shell import analyse, optimise, run
from domemodel.problem import validate


def case(name):
    return json.loads((Path(__file__).with_name("cases") / f"{name}.json").read_text())


def solved(command, tree, method=None):
    return command(validate(tree), Options(method, attachments=False))


def check(result, name):
    return next(each for each in result.checks if each.name == name)


def numbers(check):
    return {value.symbol: value.value for value in check.values}


@pytest.mark.slow
@pytest.mark.parametrize("name", ["buckling-snow-and-cold", "buckling-one-combination"])
def test_the_buckling_load_of_every_combination_is_reduced(name):
    """The cold deflects the shell, which deepens its imperfection. The least linear factor is under the snow alone."""
    result = solved(analyse, case(name), "fe")
    assert "temp" in check(result, "buckling").combination
    assert check(result, "buckling").utilisation > 1
    assert not check(solved(analyse, case(name)), "buckling").passes


def test_the_fast_buckling_load_is_near_the_analysis():
    fast, elements = solved(optimise, case("buckling-formula")), solved(analyse, case("buckling-formula"), "fe")
    assert fast.verdict == "infeasible"
    assert check(elements, "buckling").utilisation == pytest.approx(1.80, rel=0.1)
    assert check(fast, "buckling").utilisation == pytest.approx(check(elements, "buckling").utilisation, rel=0.05)


def test_no_check_jumps_as_the_ring_cracks():
    """The ring reaches its cracking stress at a unit weight of about 25.4 kN/m³."""
    tree = case("cliff-22")
    results = [solved(analyse, tree | {"material": {"unit_weight": weight}}) for weight in np.arange(22, 32, 0.5)]
    assert results[0].design.ring.cracked_stiffness is None
    assert results[-1].design.ring.cracked_stiffness < 1
    for name in ("crack width, meridional", "crack width, hoop", "axial force and moment, meridional"):
        used = np.array([check(result, name).utilisation for result in results])
        assert np.abs(np.diff(used)).max() < 0.12 * max(used.max(), 1)


def test_sizes_that_run_confirms_pass_by_the_fast_path_too():
    result = solved(run, case("cliff-40"))
    assert result.verdict == "confirmed"
    assert solved(analyse, result.fixed_problem).governing.utilisation < 1.05


def cracked_edge(design, load, modulus, onset):
    """The peaks of hoop force and moment, by collocation on the equations of a thin sphere (ν = 0) on a ring.

    The unknowns are r·H, r·M, the radial displacement and the rotation. Hoop stress and strain follow expression 7.18.
    """
    radius, t, ring = design.radius, design.thickness, design.ring
    edge, stiffness = np.radians(design.edge_angle), modulus * t**3 / 12

    def law(ratio):
        stress = onset * np.append(np.linspace(-30, 1, 4), np.geomspace(1.001, 30, 400))
        cracked = np.where(stress > onset, 1 - (onset / stress) ** 2, 0)
        strain = stress / modulus * (1 - cracked) + stress * cracked / (200e9 * ratio)
        return lambda given: np.interp(given, strain, stress)

    hoop = design.reinforcement[-1].hoop
    in_shell, in_ring = law(hoop.area * len(hoop.depths) / t), law(ring.steel_area / (ring.width * ring.depth))

    def slopes(angle, unknowns):
        thrust, moment, moved, turned = unknowns
        sin, cos, r = np.sin(angle), np.cos(angle), radius * np.sin(angle)
        lifted = load(angle) / (2 * np.pi)
        along, across = (thrust * cos - lifted * sin) / r, (thrust * sin + lifted * cos) / r
        return radius * np.array(
            [
                t * in_shell(moved / r),
                stiffness * turned * cos**2 / r - r * across,
                along / (modulus * t) * cos + turned * sin,
                moment / (r * stiffness),
            ]
        )

    def ends(top, bottom):
        half, lever, r = ring.width * ring.depth / 2, ring.depth / np.sqrt(12), radius * np.sin(edge)
        upper, lower = (half * in_ring((bottom[2] + side * lever * bottom[3]) / r) for side in (-1, 1))
        membrane = -load(0.3 * edge) / (2 * np.pi * np.tan(0.3 * edge))
        return (
            np.array([top[0] - membrane, top[1], bottom[0] + upper + lower, bottom[1] + (lower - upper) * lever]) / 1e5
        )

    angles = np.linspace(0.3 * edge, edge, 300)
    guess = np.array([-load(angles) / (2 * np.pi * np.tan(angles)), *np.zeros((3, len(angles)))])
    solution = solve_bvp(slopes, ends, angles, guess, tol=0.1, bc_tol=1e-4, max_nodes=600)
    r = radius * np.sin(solution.x)
    return (t * in_shell(solution.y[2] / r)).max() / 1e3, (solution.y[1] / r).max() / 1e3


@pytest.mark.parametrize("method", ["bessel", "fe"])
def test_ring_and_edge_crack_together(method):
    """An uncracked shell beside the cracked ring would carry 1,056 kN/m. One cracked at f_ctm carries 348."""
    result = solved(analyse, case("edge-uncracked"), method)
    radius = result.design.radius

    def load(angle):
        return 3500 * 2 * np.pi * radius**2 * (1 - np.cos(angle)) + 750 * np.pi * (radius * np.sin(angle)) ** 2

    force, moment = cracked_edge(result.design, load, 32.837e9, 0.7 * 2.8965e6)
    dead, snow = result.cracked_forces.values()
    assert np.add(dead.N_theta, snow.N_theta).max() == pytest.approx(force, rel=0.02)
    assert np.add(dead.M_phi, snow.M_phi).max() == pytest.approx(moment, rel=0.03)
    assert 348 < force < 447
    assert 9.9 < moment < 15.0


def test_a_rings_crack_width_takes_k2_from_the_cracked_section():
    tree = case("crack-k2")
    tree["structure"]["ring"] |= {
        "bars": {"count": 12, "diameter": 0.01},
        "stirrups": {"diameter": 0.008, "spacing": 0.225},
    }
    assert numbers(check(solved(analyse, tree, "fe"), "crack width, ring"))["w_k"] == pytest.approx(0.310, abs=0.003)


def test_a_bar_needs_its_diameter_and_the_deviation_as_cover():
    room = check(solved(analyse, case("cover-bond")), "cover and room for the bars, meridional")
    assert numbers(room) == pytest.approx({"a_req": 35, "a_prov": 25})


def test_a_thick_shell_has_bars_at_both_faces():
    assert {zone.layout for zone in solved(analyse, case("one-mesh")).design.reinforcement} == {"both"}


def test_under_aci_an_edge_that_bends_has_bars_at_both_faces():
    tree = case("one-face")
    assert solved(optimise, tree).verdict == "infeasible"
    tree["structure"]["thickness"] = 0.125
    result = solved(optimise, tree)
    assert (result.verdict, result.design.reinforcement[-1].layout) == ("unchecked", "both")


def test_compression_across_cracks_is_limited_under_even_load():
    """At a hemisphere's edge N_φ = −g·R, and the hoop is in tension. ν·f_cd = 0.6·(1 − 30/250)·17 MPa."""
    strut = numbers(check(solved(analyse, case("annex-f")), "in-plane shear"))
    assert (strut["σ_cd"], strut["σ_Rd"]) == pytest.approx((1.35 * 0.295 * 5 / 0.2, 8.976), rel=2e-3)
