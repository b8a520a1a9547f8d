"""Wind, snow and pressure maps against hand calculations, and the same totals on a shell and on a lattice."""

import math

import numpy as np
import pytest

import cupola
from closedform.shell.solver import solve
from designcodes.actions.shell_cases import shell_cases
from domemodel.errors import InputError
from domemodel.problem import validate
from optimizer.shell.checks.assess import Assessor
from optimizer.truss.setup import Setup

SHELL = {"type": "spherical-shell", "span": 24, "rise": 6, "thickness": 0.1, "support": "hinged"}
LATTICE = {"type": "lattice", "pattern": "kiewitt", "span": 24, "rise": 6, "rings": 12, "sections": "P4"}
DEAD = [{"case": "dead", "type": "self-weight"}, {"case": "dead", "type": "surface", "value": 0.5}]
WIND = {"case": "wind", "type": "wind", "speed": 40, "eaves_height": 6}
SNOW = {"case": "snow", "type": "snow", "ground": 1.5}
EN, ASCE, OLD = ({"standard": name} for name in ("EN-1991", "ASCE-7-22", "ASCE-7-98"))
TAPS = [[r * math.cos(a), r * math.sin(a)] for r in (0, 4, 8, 12) for a in np.arange(24) * math.pi / 12]
MAP = {"case": "map", "type": "pressure-map", "pressures": [[x, y, -0.5 - 0.04 * x + 0.02 * y] for x, y in TAPS]}


def on_shell(load, code="EC2", **structure):
    """By case: the total load in kN along the load's own direction, across it and upward, from the reactions."""
    problem = validate({"structure": SHELL | structure, "loads": [load], "design": {"code": code}})
    model = Assessor.of(problem).model(problem.structure.rise, 0.1)
    cases, theta = shell_cases(problem), np.arange(72) * np.pi / 36
    edge = solve(model, cases, np.array([model.meridian.edge]), highest_harmonic=2).around(theta)[1][0]
    in_plan = ((edge[..., 4] + 1j * edge[..., 6]) * np.exp(1j * theta)).mean(axis=1)
    totals = (
        -np.pi * problem.structure.span / 1e3 * np.column_stack([in_plan.real, in_plan.imag, edge[..., 5].mean(axis=1)])
    )
    return dict(zip((case.name for case in cases), totals, strict=True))


def lattice_cases(loads, code="AISC-360", **structure):
    design = {"code": code, "directions": [0]}
    cases = Setup(validate({"structure": LATTICE | structure, "loads": loads, "design": design})).loading.cases
    return {case.name.replace(" 0°", ""): case for case in cases}


@pytest.mark.parametrize(
    "load",
    [
        *(site | standard for site in (WIND, SNOW) for standard in (EN, ASCE, OLD)),
        MAP,
        {"case": "wind", "type": "wind-site", "speed": 30, "wall_height": 6},
        {"case": "wind", "type": "wind-zones", "windward": 0.5, "crown": -1, "leeward": -0.3},
        {"case": "wind", "type": "wind-harmonic", "value": 1},
        *({"case": "snow", "type": kind, "value": 1} for kind in ("one-sided", "surface", "projected", "pressure")),
    ],
    ids=lambda load: f"{load['type']} {load.get('standard', '')}",
)
def test_one_load_gives_the_same_totals_on_both_families(load):
    shell, lattice = on_shell(load, "ACI-318"), lattice_cases([load])
    assert list(shell) == list(lattice)
    for name, case in lattice.items():
        total = case.loads.sum(axis=0) / 1e3 * ([-1, -1, 1] if case.arrangement.faces == "upwind" else 1)
        assert total == pytest.approx(shell[name], abs=0.01 * np.abs(total).max()), name


def test_snow_on_a_skylight_reaches_the_shell_by_its_rim():
    assert on_shell(SNOW, opening_radius=2)["snow"][2] == pytest.approx(-1.2 * math.pi * 144, rel=1e-3)


def pressures(cases, name):
    field = cases[name].arrangement.fields[0]
    return [field.windward, field.crown, field.leeward]


def test_asce_7_22_wind_by_hand():
    """h = 12 m in exposure C, 1000 m up: Kz = 2.41·(12/749.8)^(2/9.8) = 1.036, and Ke = 0.888."""
    cases = lattice_cases([WIND | ASCE | {"elevation": 1000, "coefficients": [0.3, -1, -0.5]}], rings=2)
    q = 0.613 * 1.036 * 0.888 * 1600
    assert list(cases) == ["wind A +pi", "wind A -pi", "wind B +pi", "wind B -pi"]
    assert pressures(cases, "wind A +pi") == pytest.approx(q * (0.85 * np.array([0.3, -1, -0.5]) - 0.18), rel=1e-3)
    assert pressures(cases, "wind B -pi") == pytest.approx(q * (0.85 * np.array([0.3, -1, -0.5]) + 0.18), rel=1e-3)


def test_en_1991_wind_by_hand():
    """At 12 m in terrain II: c_r = 0.19·ln 240 = 1.0413 and I_v = 0.1825, so q_p = 1,043 Pa at 26 m/s."""
    cases = lattice_cases([WIND | EN | {"speed": 26}], "EC3", rings=2)
    for name, internal in (("wind +pi", 0.2), ("wind -pi", -0.3)):
        assert pressures(cases, name) == pytest.approx(1043 * (np.array([-0.4, -0.95, -0.25]) - internal), rel=1e-3)


def test_the_pressure_is_linear_along_the_arc():
    """Over the plan of a hemisphere, the mean share of the arc from the crown is 1/2 − 2/π²."""
    zones = {"case": "wind", "type": "wind-zones", "windward": 0.8, "crown": -1.25, "leeward": -0.25}
    lift = on_shell(zones, rise=12)["wind"][2] / (math.pi * 144)
    assert lift == pytest.approx(1.25 - 1.525 * (0.5 - 2 / math.pi**2), rel=1e-3)


def test_case_b_holds_the_windward_pressure_for_25_degrees():
    problem = validate({"structure": SHELL | {"rise": 12}, "loads": [WIND | ASCE | {"internal": 0}]})
    model, (case_a, case_b) = Assessor.of(problem).model(12, 0.1), shell_cases(problem)
    s = 12 * np.radians([90, 65, 32.5, 0])
    a, b = (np.hypot(*case.traction(model, s, np.zeros(1))) for case in (case_a, case_b))
    assert b / a[0] == pytest.approx(np.abs([0.8, 0.8, (0.8 - 1.25) / 2, -1.25]) / 0.8, rel=1e-6)


def test_another_wall_height_asks_for_the_coefficients():
    with pytest.raises(InputError, match=r"coefficients is missing.*Figure 27.3-2, at f/d = 0.250 and h/d = 0.125"):
        lattice_cases([WIND | ASCE | {"eaves_height": 3}], rings=2)


def test_a_key_of_another_standard_is_refused():
    with pytest.raises(InputError, match=r'loads\[1\].terrain is no key of "ASCE-7-98"'):
        lattice_cases([WIND | {"terrain": "III"}], rings=2)


def test_en_1991_snow_by_hand():
    """μ3 = 0.2 + 10·h/b = 1.45."""
    totals, plan = on_shell(SNOW, rise=3), math.pi * 144
    x = (np.arange(10_000) + 0.5) / 10_000
    triangle = 144 * np.mean(2 * np.sqrt(1 - x**2) * (1 - np.abs(2 * x - 1)))
    expected = {"snow": 1.2 * plan, "snow drift": 1.5 * 1.45 * 1.5 * triangle, "snow partial": 0.75 * 1.2 * plan}
    assert {name: -total[2] for name, total in totals.items()} == pytest.approx(expected, rel=3e-3)
    assert -on_shell(SNOW, rise=12)["snow"][2] == pytest.approx(1.2 * plan * 0.75, rel=0.01)


def test_a_drift_holds_to_eaves_that_are_on_the_ground():
    """From 0.525 kPa at the crown to 2.1 kPa at 30°, 7.69 m out, and level from there, over 112.5°."""
    snow, reach = SNOW | ASCE | {"eaves_height": 0}, 15.375 / 2
    by_hand = math.radians(112.5) * (reach**2 * (0.525 / 6 + 2.1 / 3) + 1.05 * (225 - reach**2))
    assert -on_shell(snow, span=30, rise=12)["snow drift"][2] == pytest.approx(by_hand, rel=2e-3)
    sixteen_sided = {"pattern": "schwedler", "span": 30, "rise": 12, "rings": 5, "sectors": 16}
    told_by_the_wind = lattice_cases([SNOW, WIND | {"eaves_height": 0}], **sixteen_sided)["snow drift"]
    assert -told_by_the_wind.loads[:, 2].sum() / 1e3 == pytest.approx(422, abs=1)


def group_compressions(snow, **structure):
    result = cupola.analyse({"structure": LATTICE | structure, "loads": [*DEAD, snow]})
    return np.array([group.compression for group in result.design.groups])


def test_a_tall_dome_drifts_above_its_70_degree_point():
    tall = {"pattern": "schwedler", "span": 20, "rise": 18, "rings": 6, "sectors": 12}
    assert group_compressions(SNOW | {"unbalanced": "none"}, **tall)[15] == pytest.approx(35.7, abs=0.2)
    assert group_compressions(SNOW, **tall)[15] == pytest.approx(69.5, abs=0.2)


def test_a_dome_too_shallow_to_drift_has_partial_snow():
    shallow = {"span": 30, "rise": 2.6, "rings": 3, "sections": "P6"}
    assert group_compressions(SNOW | {"unbalanced": "none"}, **shallow)[3] == pytest.approx(137, abs=0.5)
    result = cupola.analyse({"structure": LATTICE | shallow, "loads": [*DEAD, SNOW]})
    groups = np.array(result.geometry.groups)
    axial = {name: np.array(case.axial)[groups == groups.min() + 3] for name, case in result.forces.items()}
    partial = {name: (-1.2 * axial["dead"] - 1.6 * axial[name]).max() for name in axial if "partial" in name}
    assert partial["snow partial 0°"] == pytest.approx(180, abs=0.5)
    assert result.design.groups[3].compression == pytest.approx(partial["snow partial 15°"])


def test_a_mixture_of_standards_is_warned_of_and_loses_kd():
    small = LATTICE | {"rings": 2}
    results = {
        code: cupola.analyse({"structure": small, "loads": [*DEAD, WIND], "design": {"code": code}})
        for code in ("EC3", "AISC-360")
    }
    assert [any("Standards are mixed" in line for line in result.warnings) for result in results.values()] == [
        True,
        False,
    ]
    with_ec3, with_aisc = (result.loads[1].total for result in results.values())
    assert 0.85 * np.array(with_ec3) == pytest.approx(with_aisc, abs=1e-6)
    assert max(factor for row in results["EC3"].combinations for factor in row.factors.values()) == 1.6


def test_the_harmonic_pattern_of_wind_is_warned_of():
    wind = {"case": "wind", "type": "wind-site", "speed": 30, "wall_height": 6, "pattern": "harmonic"}
    warnings = cupola.analyse({"structure": SHELL | {"rise": 7.8}, "loads": [DEAD[0], wind]}).warnings
    assert any("leaves out the suction" in line for line in warnings)


def test_cladding_on_the_members_keeps_its_total_and_bends_them():
    rigid = {"rings": 1, "joints": "rigid", "cladding_on": "members"}
    (case,) = lattice_cases([{"case": "snow", "type": "projected", "value": 1}], **rigid).values()
    triangle, rib = math.sqrt(3) / 4 * 144e3, math.hypot(12, 6)
    assert case.loads[:, 2].sum() == pytest.approx(-6 * triangle)
    assert np.unique(case.member_loads[:, 2].round(6)) == pytest.approx([-2 / 3 * triangle / rib, -triangle / 3 / 12])


@pytest.mark.parametrize(
    ("header", "row", "keys"),
    [
        (
            "x (mm);y (mm);p (Pa)",
            lambda x, y, p: f"{1e3 * x:.1f};{1e3 * y:.1f};{1e3 * p:.2f}",
            'pressures = "taps.csv"',
        ),
        (
            "tap,radius,azimuth,Cp",
            lambda x, y, p: f"T,{math.hypot(x, y):.4f},{math.degrees(math.atan2(y, x)):.4f},{p / 2:.6f}",
            'coefficients = "taps.csv"\nreference_pressure = "2 kPa"',
        ),
    ],
    ids=["pressures", "coefficients"],
)
def test_a_map_is_read_from_a_table(tmp_path, header, row, keys):
    (tmp_path / "taps.csv").write_text("\n".join([header, *(row(*tap) for tap in MAP["pressures"])]))
    structure = 'type = "lattice"\npattern = "kiewitt"\nspan = 24\nrise = 6\nrings = 2\nsections = "P4"'
    (tmp_path / "p.toml").write_text(
        f'[structure]\n{structure}\n[[loads]]\ncase = "map"\ntype = "pressure-map"\n{keys}'
    )
    expected = lattice_cases([MAP], rings=2)["map"].loads.sum(axis=0) / 1e3
    assert cupola.analyse(tmp_path / "p.toml").loads[0].total == pytest.approx(expected, rel=1e-3)


def test_a_map_at_model_scale_is_refused():
    with pytest.raises(InputError, match=r"loads\[1\].pressures reaches 0.12 m"):
        on_shell(MAP | {"pressures": [[x / 100, y / 100, p] for x, y, p in MAP["pressures"]]})
