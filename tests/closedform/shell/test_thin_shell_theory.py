"""The closed forms against the differential equations of thin-shell theory, integrated by SciPy's collocation."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_bvp

from closedform.shell.solver import solve
from domemodel.loads.one_sided import HalfPlan
from domemodel.shell.case import ShellCase
from domemodel.shell.geometry import Ring
from domemodel.shell.model import ShellModel
from domemodel.shell.shapes import Cone, Sphere

E, NU = 30e9, 0.2
CASE = ShellCase("all", surface=3000, projected=800, pressure=400, opening_edge=3000, strain=-2e-5)


def dome(shape, degrees, slenderness, opening, support, joint="flush"):
    angle = np.radians(degrees)
    rise = 10 * np.tan(angle / 2 if shape is Sphere else angle)
    t = 10 / np.sin(angle) / slenderness
    return ShellModel(shape(10, rise, opening), t, support, E, NU, ring=Ring(3 * t, 5 * t, joint))


def collocation(model, case):
    """The unknowns are u_r, rotation, u_z, r·H, r·M_phi and r·V, scaled to one size."""
    m, t, D = model.meridian, model.thickness, model.bending_stiffness
    a, C = m.base_radius, E * t
    scale = np.array([1e5 * a / C, 1e5 * a / C, 1e5 * a / C, 1e5, 1e4 * t, 1e5])[:, None]

    def state(s, y):
        u, turn, w, rH, rM, rV = y * scale
        r, sin, cos = m.r(s), np.sin(m.angle(s)), np.cos(m.angle(s))
        N, M = (rH * cos - rV * sin) / r, rM / r
        N_theta = C * (u / r - case.strain) + NU * N
        M_theta = D * (1 - NU**2) * turn * cos / r + NU * M
        Q, along = (rH * sin + rV * cos) / r, (N - NU * N_theta) / C + case.strain
        q_r, q_z = -case.pressure * sin, -case.surface - (case.projected + case.pressure) * cos
        slopes = [along * cos + turn * sin, M / D - NU * turn * cos / r, turn * cos - along * sin]
        slopes += [N_theta - r * q_r, M_theta * cos - r * Q, -r * q_z]
        found = {"N_phi": N, "N_theta": N_theta, "M_phi": M, "M_theta": M_theta, "Q": Q, "u_r": u, "u_z": w}
        return np.array(slopes) / scale, found

    def ends(top, edge):
        (u0, turn0, _, rH0, rM0, rV0), (u, turn, w, rH, rM, rV) = top * scale[:, 0], edge * scale[:, 0]
        stiff, sin, cos = C / a, np.sin(m.edge_angle), np.cos(m.edge_angle)
        if m.opening_radius:
            upper = [rH0, rM0 / t, rV0 - case.opening_edge * m.opening_radius]
        else:
            upper = [(u0 - case.strain * m.r(start)) * stiff, turn0 * stiff, rV0]
        lower = {
            "fixed": [u * stiff, turn * stiff, w * stiff],
            "hinged": [u * stiff, rM / t, w * stiff],
            "sliding": [rH, rM / t, w * stiff],
            "membrane": [rH * sin + rV * cos, rM / t, (u * cos - w * sin) * stiff],
        }.get(model.support)
        if lower is None:
            b, h = model.ring.width, model.ring.depth
            moved, turned = -rH * a / (E * b * h), -(rM - rV * b**2 / (12 * a)) * 12 * a / (E * b * h**3)
            lower = [(u - moved) * stiff, (turn - turned) * stiff, w * stiff]
        return np.array(upper + lower) / 1e5

    start = m.top or 1e-4 * m.edge
    mesh = start + (m.edge - start) * (1 - np.cos(np.linspace(0, np.pi, 300))) / 2
    found = solve_bvp(lambda s, y: state(s, y)[0], ends, mesh, np.zeros((6, 300)), tol=1e-4, max_nodes=20000)
    assert found.success
    s = mesh if m.opening_radius else mesh[mesh > 0.02 * m.edge]
    return s, state(s, found.sol(s))[1]


def deviation(forces, reference, names):
    peak = max(np.abs(reference[name]).max() for name in names)
    return max(np.abs(forces.at(name) - reference[name]).max() for name in names) / peak


SUPPORTS = ["fixed", "hinged", "sliding", "ring", "membrane"]
SPHERES = list(itertools.product([10, 20, 45, 90], [150, 1000], [0, 0.5, 3]))


@pytest.mark.parametrize("support", SUPPORTS)
@pytest.mark.parametrize(("degrees", "slenderness", "opening"), SPHERES)
def test_bessel_sphere(degrees, slenderness, opening, support):
    model = dome(Sphere, degrees, slenderness, opening, support, "centred")
    s, reference = collocation(model, CASE)
    forces = solve(model, [CASE], s)
    assert deviation(forces, reference, ["N_phi", "N_theta"]) < 0.005
    assert deviation(forces, reference, ["M_phi", "M_theta"]) < 0.03
    assert deviation(forces, reference, ["u_r", "u_z"]) < 0.01


@pytest.mark.parametrize("support", SUPPORTS)
@pytest.mark.parametrize(("degrees", "slenderness", "opening"), [(10, 150, 0), (25, 1000, 0.5), (60, 300, 3)])
def test_bessel_cone_is_exact(degrees, slenderness, opening, support):
    model = dome(Cone, degrees, slenderness, opening, support, "centred")
    s, reference = collocation(model, CASE)
    forces = solve(model, [CASE], s)
    # The reference takes a thin ring, which differs from the true one by (width / radius)² / 12.
    for names in (["N_phi", "N_theta"], ["M_phi", "M_theta"], ["Q"], ["u_r", "u_z"]):
        assert deviation(forces, reference, names) < 0.003


@pytest.mark.parametrize("shape", [Sphere, Cone])
def test_geckeler_nears_the_theory_as_the_shell_thins(shape):
    """The terms that it drops are of the order of √(t/R)."""
    errors, case = [], ShellCase("weight", surface=3000)
    for slenderness in (100, 1600):
        model = dome(shape, 45, slenderness, 0, "sliding")
        s, reference = collocation(model, case)
        errors.append(deviation(solve(model, [case], s, "geckeler"), reference, ["M_phi"]))
    assert errors[1] < errors[0] / 3
    assert errors[1] < 0.04


@pytest.mark.parametrize("shape", [Sphere, Cone])
@pytest.mark.parametrize("opening", [0, 1.0])
def test_series_gives_the_mean_of_one_sided_snow(shape, opening):
    model = dome(shape, 35, 200, opening, "ring", "centred")
    s, reference = collocation(model, ShellCase("half", projected=500))
    forces = solve(model, [ShellCase("snow", fields=(HalfPlan(1000),))], s, highest_harmonic=0)
    for names in (["N_phi", "N_theta"], ["M_phi", "M_theta"], ["Q"], ["u_r", "u_z"]):
        assert deviation(forces, reference, names) < 0.003


def test_a_very_thin_shell_does_not_overflow():
    model = replace(dome(Sphere, 90, 1e6, 1, "fixed"), ring=None)
    forces = solve(model, [ShellCase("g", surface=1000)], np.array([model.meridian.edge]))
    assert forces.at("N_phi") == pytest.approx(-1000 * 10 * np.sqrt(1 - 0.01))
