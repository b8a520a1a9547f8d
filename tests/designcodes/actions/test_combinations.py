"""The engine against plain enumerations of the standards' tables, and the properties that its results must have."""

import itertools

import numpy as np
import pytest

import cupola
from designcodes.actions import asce7_combinations, en1990, truss_combinations
from designcodes.actions.combinations import envelope
from designcodes.actions.rules import Action, recipes
from designcodes.actions.standards import STANDARDS
from domemodel.problem import validate
from optimizer.shell.checks.assess import Assessor
from optimizer.truss.setup import Setup

TRIPOD = {
    "type": "truss",
    "nodes": [[3, 0, 0], [-1.5, 2.598076, 0], [-1.5, -2.598076, 0], [0, 0, 4]],
    "members": [[1, 4], [2, 4], [3, 4]],
    "supports": [[1, "xyz"], [2, "xyz"], [3, "xyz"]],
    "sections": "CHS 88.9x4",
}
LATTICE = {
    "type": "lattice",
    "pattern": "schwedler",
    "span": 24,
    "rise": 6,
    "rings": 3,
    "sectors": 12,
    "sections": "P4",
}
SHELL = {"type": "spherical-shell", "span": 20, "rise": 3, "thickness": 0.1, "ring": {"width": 0.3, "depth": 0.4}}
WEIGHT, CLADDING = {"case": "dead", "type": "self-weight"}, {"case": "dead", "type": "surface", "value": 0.5}
SNOW = {"case": "snow", "type": "snow", "ground": 1.5}
WIND = {"case": "wind", "type": "wind", "speed": 45, "eaves_height": 6}
CASES = ["D", "L1", "L2", "L3", "Lr", "S1", "S2", "W1", "W2"]
KINDS = {"D": "dead", "L": "imposed", "Lr": "live", "S": "snow", "W": "wind"}


def actions(standard):
    kinds = [KINDS[name.rstrip("123")] for name in CASES]
    own = {"standard": standard, "own_factors": STANDARDS[standard].factors}
    return [
        Action(name, kind, **own if kind in ("snow", "wind") else {}) for name, kind in zip(CASES, kinds, strict=True)
    ]


def situations(effects):
    """D, L, Lr, S and W for every subset of the imposed cases, with each of the others absent or one alternative."""
    D, *imposed, Lr, S1, S2, W1, W2 = effects
    for present, roof, S, W in itertools.product(
        itertools.product((0, 1), repeat=3), (0, Lr), (0, S1, S2), (0, W1, W2)
    ):
        yield D, sum(on * effect for on, effect in zip(present, imposed, strict=True)), roof, S, W


def en_6_10(D, L, Lr, S, W):
    for g in (1.35 * D, D):
        yield g + 1.5 * (L + 0.5 * S + 0.6 * W)
        yield g + 1.5 * (S + 0.7 * L + 0.6 * W)
        yield g + 1.5 * (W + 0.7 * L + 0.5 * S)
        yield g + 1.5 * (Lr + 0.7 * L)


def asce_98_strength(D, L, Lr, S, W):
    yield from (1.4 * D, 0.9 * D + 1.6 * W)
    for R in (Lr, S):
        yield from (1.2 * D + 1.6 * L + 0.5 * R, 1.2 * D + 1.6 * R + L, 1.2 * D + 1.6 * R + 0.8 * W)
        yield 1.2 * D + 1.6 * W + L + 0.5 * R


def asce_22_strength(D, L, Lr, S, W):
    yield from (1.4 * D, 0.9 * D + W)
    for companion, principal in ((0.5 * Lr, 1.6 * Lr), (0.3 * S, S)):
        yield from (1.2 * D + 1.6 * L + companion, 1.2 * D + principal + L, 1.2 * D + principal + 0.5 * W)
        yield 1.2 * D + W + L + companion


def asce_98_allowable(D, L, Lr, S, W):
    yield from (D + L + Lr + W, D + L + S + W, 0.6 * D + W)


def asce_22_allowable(D, L, Lr, S, W):
    """D + L + Lr is that of ASCE 7-98, which loads of no standard keep."""
    yield from (D + L + Lr, D + 0.7 * S, D + 0.6 * W, 0.6 * D + 0.6 * W)
    yield from (D + 0.75 * (L + R + 0.6 * W) for R in (Lr, 0.7 * S))


@pytest.mark.parametrize(
    ("rules", "standard", "table"),
    [
        (en1990.rules({}, {}, live_with_weather=False), "EN-1991", en_6_10),
        (asce7_combinations.strength_design(), "ASCE-7-98", asce_98_strength),
        (asce7_combinations.strength_design(), "ASCE-7-22", asce_22_strength),
        (asce7_combinations.aci318(), "ASCE-7-22", asce_22_strength),
        (asce7_combinations.allowable_stress("ultimate"), "ASCE-7-98", asce_98_allowable),
        (asce7_combinations.allowable_stress("ultimate"), "ASCE-7-22", asce_22_allowable),
    ],
)
def test_the_envelope_is_that_of_a_plain_enumeration(rules, standard, table):
    effects = np.random.default_rng(1).normal(size=(len(CASES), 400))
    ultimate = recipes(actions(standard), [rule for rule in rules if rule.limit_state == "ultimate"])
    worst = envelope(ultimate, effects)
    assert worst.values == pytest.approx(np.max([sum_ for one in situations(effects) for sum_ in table(*one)], axis=0))
    for column in range(0, 400, 20):
        _, terms = worst.combination(worst.picks[column])
        assert sum(factor * effects[case, column] for case, factor in terms) == pytest.approx(worst.values[column])


def on_top(case, force, kind="imposed", **keys):
    return {"case": case, "kind": kind, "type": "joint", "forces": [[4, 0, 0, force]], **keys}


def tripod_compression(loads, code="EC3"):
    """Each leg carries 5/12 of the load on the top."""
    result = cupola.analyse({"structure": TRIPOD, "loads": loads, "design": {"code": code}})
    return max(group.compression for group in result.design.groups) * 12 / 5


def test_a_third_imposed_case_does_not_relieve_the_other_two():
    assert tripod_compression([on_top("A", -100), on_top("B", -100), on_top("winch", 100)]) == pytest.approx(300)


def test_forty_imposed_cases_are_enveloped_and_not_listed():
    forces = np.random.default_rng(2).normal(size=40) * 10
    loads = [on_top(f"hoist {number}", force) for number, force in enumerate(forces.tolist())]
    assert tripod_compression(loads) == pytest.approx(-1.5 * forces[forces < 0].sum())


@pytest.mark.parametrize(("code", "expected"), [("EC3", 1.35 * 100 - 60), ("AISC-360", 1.4 * 100 - 0.9 * 60)])
@pytest.mark.parametrize("second_case", ["roof", "counterweight"])
def test_permanent_loads_of_two_sources_take_their_factors_separately(code, expected, second_case):
    loads = [on_top("roof", -100, "dead"), on_top(second_case, 60, "dead")]
    assert tripod_compression(loads, code) == pytest.approx(expected)


def shell_rows(loads, state="ultimate", **design):
    combinations = Assessor.of(validate({"structure": SHELL, "loads": loads, "design": design})).combinations
    return {frozenset(row.name.split(" + ")) for row in combinations if row.limit_state == state}


def sums(*texts):
    return {frozenset(text.split(" + ")) for text in texts}


G, *QSW = (
    {"case": name, "kind": kind, "type": "projected", "value": 1}
    for name, kind in zip("GQSW", ("dead", "live", "snow", "wind"), strict=True)
)


def test_the_rows_of_a_shell_by_en1990():
    variable = ["", " + 1.5 Q", " + 1.5 Q + 0.75 S", " + 1.5 Q + 0.9 W", " + 1.5 Q + 0.75 S + 0.9 W"]
    variable += [" + 1.5 S", " + 1.5 S + 0.9 W", " + 1.5 W", " + 1.5 W + 0.75 S"]
    assert shell_rows([G, *QSW]) == sums(*(dead + rest for dead in ("1.35 G", "G") for rest in variable))
    assert shell_rows([G, *QSW], "characteristic") >= sums("G", "G + Q", "G + S + 0.6 W", "G + W + 0.5 S")
    assert shell_rows([G, *QSW], "quasi-permanent") == sums("G")
    assert shell_rows([G, *QSW], psi0={"snow": 0.7}) >= sums("1.35 G + 1.5 W + 1.05 S")
    assert shell_rows([G, *QSW], "quasi-permanent", psi2={"snow": 0.2}) == sums("G", "G + 0.2 S")


def test_the_rows_of_a_shell_by_aci318():
    roofs = [f"1.2 G + 1.6 {roof}{wind}" for roof in "QS" for wind in ("", " + 0.5 W")]
    winds = ["1.2 G + W", "1.2 G + W + 0.5 Q", "1.2 G + W + 0.5 S", "0.9 G + W"]
    assert shell_rows([G, *QSW], code="ACI-318") == sums("1.4 G", *roofs, *winds)


def test_a_gas_pressure_has_its_own_factor_and_may_be_off():
    gas = {"case": "gas", "kind": "dead", "type": "pressure", "value": -3.5}
    assert shell_rows([G, gas]) == sums("1.35 G", "G", "1.35 G + 1.35 gas", "G + 1.35 gas")
    assert shell_rows([G, gas], "quasi-permanent") == sums("G", "G + gas")


def test_shrinkage_has_the_factor_one_and_may_be_absent():
    shrinkage = {"case": "dry", "type": "shrinkage", "value": 2e-4}
    expected = sums("1.35 G", "G", "1.35 G + dry", "G + dry")
    assert shell_rows([G, shrinkage]) == shell_rows([G, shrinkage | {"kind": "dead"}]) == expected


def test_twenty_imposed_cases_on_a_shell_make_few_rows():
    loads = [{"case": f"Q{n}", "kind": "imposed", "type": "surface", "value": n - 9.5} for n in range(20)]
    rows = shell_rows([G, *loads])
    assert len(rows) == 8
    assert frozenset(["1.35 G", *(f"1.5 Q{n}" for n in range(10, 20))]) in rows


def utilisations(structure, loads, **design):
    checks = cupola.analyse({"structure": structure, "loads": loads, "design": design}).checks
    return {check.name: check.utilisation for check in checks}


@pytest.mark.parametrize("case", ["dead", "shrinkage"])
def test_listing_shrinkage_never_helps_a_shell(case):
    mesh = {"diameter": 0.01, "spacing": 0.15}
    ring = SHELL["ring"] | {"bars": {"count": 4, "diameter": 0.012}, "stirrups": {"diameter": 0.006, "spacing": 0.1}}
    fixed = SHELL | {"ring": ring, "reinforcement": [{"layout": "middle", "meridional": mesh, "hoop": mesh}] * 4}
    without = utilisations(fixed, [WEIGHT])
    listed = utilisations(fixed, [WEIGHT, {"case": case, "type": "shrinkage", "value": 2e-4}])
    assert all(listed[name] >= without[name] * (1 - 1e-9) for name in without if "ring" in name)


def group_forces(structure, loads, **design):
    groups = cupola.analyse({"structure": structure, "loads": loads, "design": design}).design.groups
    return np.array([[group.tension, group.compression] for group in groups])


@pytest.mark.parametrize("code", ["EC3", "AISC-360", "AISC-ASD-89"])
def test_a_lattice_is_indifferent_to_how_its_loads_are_written_and_never_helped_by_more(code):
    hoist = {"case": "hoist", "kind": "imposed", "type": "joint", "each": [0, 0, -2]}
    loads = [WEIGHT, CLADDING, SNOW, WIND, hoist]
    forces = group_forces(LATTICE, loads, code=code)
    halves = [hoist | {"case": name, "each": [0, 0, -1]} for name in ("left", "right")]
    rewritten = [*halves, WIND | {"case": "gale"}, SNOW, CLADDING | {"case": "roof", "kind": "dead"}, WEIGHT]
    assert group_forces(LATTICE | {"rotation": 11.3}, rewritten, code=code) == pytest.approx(forces, rel=1e-6, abs=1e-6)
    for left_out in (SNOW, WIND, hoist):
        assert (group_forces(LATTICE, [load for load in loads if load != left_out], code=code) <= forces + 1e-9).all()


def test_turning_a_truss_given_joint_by_joint_changes_nothing():
    def forces(degrees):
        plan = np.exp(1j * np.radians(degrees)) * np.array([4, -2 + 3j, -1 - 4j, 0.5])
        nodes = np.column_stack([plan.real, plan.imag, [0, 0, 0, 2]]).tolist()
        roof = TRIPOD | {"nodes": nodes, "panels": [[1, 2, 4], [2, 3, 4], [3, 1, 4]]}
        return group_forces(roof, [CLADDING, SNOW, WIND])

    assert forces(11.3) == pytest.approx(forces(0), rel=1e-6)


def test_drift_and_wind_meet_in_any_directions():
    """With both turned all round, no symmetry is used."""
    loads = [WEIGHT, CLADDING, SNOW, WIND]
    all_round = group_forces(LATTICE, loads, directions=np.arange(0, 360, 7.5).tolist())
    assert group_forces(LATTICE, loads) == pytest.approx(all_round, rel=1e-6, abs=1e-6)
    assert (all_round[:, 1] > 1.19 * np.array([np.inf, np.inf, 52.5, 71.7, np.inf, 29.1, np.inf, np.inf])).sum() == 3


def test_the_few_rows_for_nonlinear_analysis_hold_the_one_that_buckles_first(monkeypatch):
    """Against the lowest eigenvalue of every service combination, by dense matrices."""
    structure = {"type": "lattice", "pattern": "kiewitt", "span": 24, "rise": 5, "rings": 2, "sections": "P4"}
    problem = validate({"structure": structure, "loads": [WEIGHT, CLADDING, SNOW, WIND | {"speed": 30}]})
    few = Setup(problem)
    monkeypatch.setattr(truss_combinations, "MOST_LISTED", 10**6)
    every, truss = Setup(problem).loading, few.truss
    sections = problem.fixed_sections(truss.group_count)
    forces = few.assess(sections).forces
    incidence = np.zeros((len(truss.members), len(truss.nodes)))
    np.put_along_axis(incidence, truss.members, [[-1, 1]], axis=1)
    along = truss.vectors / truss.lengths[:, None]
    spread = np.einsum("mj,ab->majb", incidence, np.eye(3)).reshape(len(along), 3, -1)[..., truss.free]
    stretch = np.einsum("ma,mad->md", along, spread)
    axial = np.einsum("md,me->mde", stretch, stretch) / truss.lengths[:, None, None]
    across = np.einsum("mad,mae->mde", spread, spread) / truss.lengths[:, None, None] - axial
    root = np.linalg.inv(
        np.linalg.cholesky(np.tensordot(problem.steel.modulus * sections.area[truss.groups], axial, 1))
    )
    by_case = root @ np.tensordot(-forces.axial, across, 1) @ root.T

    def lowest_factor(factors):
        return 1 / np.linalg.eigvalsh(np.tensordot(factors, by_case, 1))[:, -1].max()

    rows = few.loading.for_nonlinear(forces, "service")
    assert len(rows) < 25 < 2000 < len(every.service)
    assert lowest_factor(few.loading.factors[rows]) == pytest.approx(lowest_factor(every.factors[every.service]), 0.01)
