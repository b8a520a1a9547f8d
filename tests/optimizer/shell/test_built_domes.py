"""Thickening, prestress, curb, wall and bars as bought, from the problem file to the files that are exported."""

import copy
import tomllib
from dataclasses import dataclass

import ezdxf
import numpy as np
import pytest
from structuralcodes.codes import ec2_2004

import cupola
from closedform.shell.solver import solve
from cupola.commands.options import Options
from cupola.commands.shell import run
from designcodes.concrete import aci318, ec2
from designcodes.concrete.prestress import strand_stresses
from domemodel.problem import validate
from domemodel.shell.case import ShellCase
from domemodel.shell.model import ShellModel
from domemodel.shell.parts import Strands
from domemodel.shell.problem import Concrete, ShellDesignOptions
from domemodel.shell.shapes import Sphere
from optimizer.shell.search import methods

TANK = {
    "structure": {
        "type": "spherical-shell",
        "span": 20,
        "rise": 3,
        "thickness": 0.1,
        "opening_radius": 1.5,
        "support": "wall",
        "thickening": {"thickness": 0.2, "length": 2},
        "ring": {"width": 0.35, "depth": 0.4, "joint": "centred", "prestress": 400},
        "rim": {"width": 0.2, "depth": 0.25},
        "wall": {"height": 4, "thickness": 0.25},
    },
    "loads": [
        {"case": "dead", "type": "self-weight"},
        {"case": "dead", "type": "opening-edge", "value": 3},
        {"case": "snow", "type": "projected", "value": 1},
        {"case": "water", "type": "liquid", "depth": 3.75},
    ],
}


def tank(design=None, **structure):
    tree = copy.deepcopy(TANK)
    tree["structure"] = {key: value for key, value in (tree["structure"] | structure).items() if value}
    return tree | {"design": design or {}}


def check(result, name):
    return next(each for each in result.checks if each.name == name)


def numbers(check):
    return {value.symbol: value.value for value in check.values}


@pytest.fixture(scope="module")
def result():
    return cupola.optimise(TANK)


def test_the_walls_base_carries_all_that_is_priced(result):
    bill = {item.name: item.quantity for item in result.quantities}
    concrete = sum(quantity for name, quantity in bill.items() if name.endswith("concrete"))
    assert result.forces["dead"].reaction_z * 20 * np.pi == pytest.approx(25 * concrete + 3 * 3 * np.pi, rel=1e-3)
    assert (bill["wall concrete"], bill["wall formwork"]) == pytest.approx((20 * np.pi, 160 * np.pi))
    bars = sum(quantity for name, quantity in bill.items() if name.endswith(("reinforcement", "stirrups")))
    assert sum(line.mass for line in result.bar_schedule) == pytest.approx(bars)


def test_the_tank_is_tried_full_and_empty_with_the_crack_limit_of_its_head(result):
    assert {"water" in name for name, states in result.combinations.items() if "quasi" in states} == {True, False}
    crack, wall = check(result, "crack width, wall, vertical"), result.forces["water"].wall
    assert "wall base zone" in crack.location
    assert numbers(crack)["w_max"] == pytest.approx(0.2 - 0.15 * (3.75 / 0.25 - 5) / 30)
    assert (wall.z[0], wall.z[-1], wall.u_r[0]) == pytest.approx((0, 4, 0))
    assert {zone.layout for zone in [result.design.reinforcement[-1], *result.design.wall.reinforcement]} == {"both"}


def test_a_curb_relieves_the_rim(result):
    free = cupola.analyse(tank(rim=None)).forces["dead"]
    assert free.N_theta[0] < 1.5 * result.forces["dead"].N_theta[0] < 0
    assert result.forces["dead"].rim_force < 0
    assert check(result, "axial force and moment, rim").part == "rim"


def test_losses_of_prestress_by_hand():
    """Each half of a tendon turns through 90° and is 15.7 m long. 5 MPa shorten the ring by 1.515e-4."""
    stresses = strand_stresses(Strands(), np.array([10.0]), np.array([5e6]), 33e9, 2.0)
    x = np.linspace(0, 5 * np.pi, 10001)
    rubbed = 0.9 * 0.86 * 1860 * np.exp(-0.19 * (x / 10 + 0.0075 * x)).mean()
    transfer = rubbed - 195e3 * 0.006 / (5 * np.pi) - 29.55 / 2
    mu = transfer / 1860
    relaxed = transfer * 0.66 * 2.5 * np.exp(9.1 * mu) * (5e5 / 1000) ** (0.75 * (1 - mu)) * 1e-5
    expected = rubbed, transfer, transfer - 78 - 0.8 * relaxed - 2 * 29.55
    assert np.ravel(stresses[1:]) / 1e6 == pytest.approx(expected, rel=1e-4)


def test_transfer_is_checked_with_the_force_before_the_lasting_losses():
    result = cupola.analyse(tank(ring={"width": 0.35, "depth": 0.4, "joint": "centred", "prestress": 1500}))
    tendons, ring = result.design.ring.tendons, check(result, "concrete stress, meridional")
    assert tendons.jacking_force > tendons.transfer_force > 1.08 * tendons.force
    assert tendons.jacking_force / tendons.area <= 0.9 * 0.86 * 1860e3
    strength = check(result, "axial force and moment, ring")
    assert "at transfer" in strength.combination
    expected = result.forces["dead"].ring_force + result.forces["prestress"].ring_force * tendons.transfer_force / 1500
    assert numbers(strength)["N_Ed"] == pytest.approx(expected, rel=0.03)  # Bending in plan adds a little.
    assert ring.utilisation > check(cupola.analyse(TANK), "concrete stress, meridional").utilisation


def test_the_pattern_search_finds_the_exhaustive_optimum(monkeypatch):
    def between(low, high, step):
        return {"min": low, "max": high, "step": step}

    tree = tank(
        rise=between(2, 4, 1),
        thickening={"thickness": between(0.14, 0.22, 0.04), "length": between(1, 2, 1)},
        ring={"width": between(0.25, 0.45, 0.1), "depth": 0.3, "prestress": between(200, 800, 200)},
        wall={"height": 4, "thickness": between(0.2, 0.25, 0.05)},
    )
    monkeypatch.setattr(methods, "PROOF_BUDGET", 0)
    quick, whole = (cupola.optimise(tree, method=method) for method in ("bounded", "exhaustive"))
    assert quick.design == whole.design
    assert {each.unit for each in quick.search.neighbours} == {"m", "kN"}


@pytest.mark.slow
def test_a_tank_is_confirmed_goes_back_in_and_is_drawn(tmp_path):
    result = cupola.run(TANK)
    assert result.verdict == "confirmed"
    assert {row.case for row in result.comparison if not row.agrees} <= {"water"}  # At R/t = 40 the wall shears.
    result.save(tmp_path, exports=["dxf", "csv"])
    again = run(validate(tomllib.loads((tmp_path / "design.toml").read_text())), Options(attachments=False))
    # The strands' losses follow the ring's force, which a second round of design takes from the finite elements.
    fixed, tendons = {"ring": {"tendons"}}, result.design.ring.tendons
    assert again.design.model_dump(exclude=fixed) == result.design.model_dump(exclude=fixed)
    assert again.design.ring.tendons.model_dump() == pytest.approx(tendons.model_dump(), rel=1e-4)
    assert again.objective.value == pytest.approx(result.objective.value)
    assert [each.utilisation for each in again.checks] == pytest.approx([each.utilisation for each in result.checks])
    space = ezdxf.readfile(next(tmp_path.glob("*.dxf"))).modelspace()
    assert len(space.query('LWPOLYLINE[layer=="CONCRETE"]')) == 4
    assert len(space.query('CIRCLE[layer=="STRANDS"]')) == result.design.ring.tendons.strand_count
    page = (tmp_path / "report.html").read_text()
    assert all(words in page for words in ("Reinforcement of the wall", "After friction", "Thickening", "Curb"))


@pytest.mark.slow
@pytest.mark.parametrize("code", ["EC2", "ACI-318"])
def test_the_hall_of_60_m_needs_a_third_of_a_plain_ring(code):
    """A plain ring for it is 1,500 mm by 1,200."""
    tree = tomllib.loads(cupola.example("prestressed-hall").read_text())
    tree["design"]["code"] = code
    result = run(validate(tree), Options(attachments=False))
    assert result.verdict == "confirmed"
    assert result.design.ring.width * result.design.ring.depth <= 1.5 * 1.2 / 3
    assert all(row.agrees for row in result.comparison)


def test_us_bars_their_cover_and_their_laps():
    design = {"code": "ACI-318", "bar_sizes": "US", "exposure": "interior", "stock_length": "40 ft"}
    result = cupola.analyse(tank(design | {"ring_bar_diameters": ["#5"]}, thickness=0.13))
    assert result.design.cover == 0.04
    assert result.design.ring.bar_diameter == pytest.approx(0.625 * 0.0254)
    assert all(line.size.startswith("#") for line in result.bar_schedule)
    hoops = next(line for line in result.bar_schedule if line.place == "ring, hoop")
    assert hoops.lap == pytest.approx(1.3 * 500 / (2.1 * np.sqrt(30)) * 0.625 * 0.0254)
    assert hoops.length == pytest.approx(20 * np.pi * 12.192 / (12.192 - hoops.lap))
    assert next(item for item in result.quantities if item.name == "ring reinforcement").quantity == pytest.approx(
        hoops.mass
    )


def test_a_lap_by_ec2():
    bond = 2.25 * ec2_2004.fctk_5(ec2_2004.fctm(30)) / 1.5
    rules = ec2.CODE.rules(Concrete(), ShellDesignOptions())
    assert ec2.lap_length(rules, np.array(0.012)) == pytest.approx(1.5 * 0.003 * 500 / 1.15 / bond)
    assert aci318.lap_length(rules, np.array(0.006)) == 0.45


def test_aci_asks_a_shell_for_21_mpa():
    weak = cupola.analyse(tank({"code": "ACI-318"}) | {"material": {"fck": 17}})
    assert check(weak, "concrete strength").utilisation == pytest.approx(21 / 17)


@pytest.mark.parametrize(
    ("tree", "message"),
    [
        (tank(wall=None), "structure.wall is missing"),
        (tank(support="ring"), 'Write support = "wall"'),
        (tank(support="ring", wall=None), r"loads\[4\].type needs a wall"),
        (tank(wall={"height": 3, "thickness": 0.2}), r"loads\[4\].depth is 3.75 m, more than the wall's"),
        (tank(opening_radius=None), "structure.rim.width is more than the opening"),
        (tank(thickening={"thickness": 0.08, "length": 2}), "structure.thickening.thickness is less"),
        (tank(thickening={"thickness": 0.2, "length": 9}), "structure.thickening.length is out of range"),
        (tank({"method": "geckeler"}), 'Use "bessel"'),
        (tank({"fe_3d": True}), "design.fe_3d cannot be true"),
        (tank({"bar_diameters": ["#2"]}), "The US sizes are #3"),
        (tank({"exposure": "weather"}), "Choose from: X0"),
    ],
)
def test_what_cannot_be_built_is_refused_in_plain_words(tree, message):
    with pytest.raises(cupola.InputError, match=message):
        cupola.optimise(tree)


def test_a_shape_without_closed_forms_is_solved_by_the_series():
    @dataclass(frozen=True)
    class Unlisted(Sphere):
        pass

    case, s = ShellCase("all", surface=3e3, opening_edge=2e3, strain=-2e-5), np.linspace(1.6, 10.5, 30)
    closed, series = (
        solve(ShellModel(shape(10, 3, 1.5), 0.08, "fixed", 30e9, 0.2), [case], s) for shape in (Sphere, Unlisted)
    )
    assert series.at("N_theta") == pytest.approx(closed.at("N_theta"), abs=0.005 * np.abs(closed.at("N_theta")).max())
