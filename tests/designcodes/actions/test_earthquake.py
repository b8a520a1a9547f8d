"""Spectra against the standards' expressions, and the modal analysis of a lattice against OpenSeesPy."""

import numpy as np
import pytest

import cupola
from designcodes.actions import asce7_22, en1998
from domemodel.errors import InputError
from domemodel.problem import validate
from optimizer.truss.setup import Setup

G = 9.80665
LATTICE = {"type": "lattice", "pattern": "kiewitt", "span": 24, "rise": 5, "rings": 3, "sections": "CHS 88.9x4"}
DEAD = [{"case": "dead", "type": "self-weight"}, {"case": "dead", "type": "surface", "value": 1.0}]
QUAKE = {"case": "quake", "type": "earthquake", "standard": "EN-1998", "ground_acceleration": 0.3, "ground_type": "C"}


def test_the_spectra_of_en1998_by_hand():
    """Type 1 on ground C: S = 1.15, T_B = 0.2, T_C = 0.6, T_D = 2."""
    periods, corners = np.array([0, 0.1, 0.4, 1.2, 4]), (0.2, 0.6, 2.0)
    elastic = 0.345 * np.array([1, 1.75, 2.5, 1.25, 2.5 * 1.2 / 16])
    assert en1998.spectrum(0.3, 1.15, corners, 2.5, 1).at(periods) == pytest.approx(elastic, rel=2e-4)
    design = [0.23, 0.345 * 7 / 6, 0.575, 0.2875, 0.2 * 0.3]
    assert en1998.spectrum(0.3, 1.15, corners, 2.5, 1.5).at(periods) == pytest.approx(design, rel=2e-4)
    assert en1998.damping_correction(0.02) == pytest.approx((10 / 7) ** 0.5)


def test_the_spectrum_of_asce_7_by_hand():
    spectrum = asce7_22.design_spectrum(1.0, 0.5, 8)
    assert spectrum.at(np.array([0, 0.05, 0.3, 1, 10])) == pytest.approx([0.4, 0.7, 1, 0.5, 0.04], rel=2e-4)


def elastic_spectrum(period, axis):
    peak, start, (rising, falling, tail) = (
        (0.81, 0.27, (0.05, 0.15, 1)) if axis == 2 else (0.8625, 0.345, (0.2, 0.6, 2))
    )
    return G * np.interp(period, [0, rising], [start, peak]) * min(1, falling / period) * min(1, tail / period)


def opensees_cqc(setup, area, masses):
    """Member forces from every mode, each by OpenSees's own response spectrum analysis."""
    import openseespy.opensees as ops

    # Its dense solver does not make the modes of a repeated frequency orthogonal, so the symmetry is just broken.
    truss, masses = setup.truss, masses * np.random.default_rng(0).normal(1, 1e-6, len(masses))
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 3)
    for tag, (point, held, mass) in enumerate(zip(truss.nodes.tolist(), truss.fixed, masses.tolist(), strict=True), 1):
        ops.node(tag, *point)
        ops.fix(tag, *map(int, held))
        ops.mass(tag, mass, mass, mass)
    ops.uniaxialMaterial("Elastic", 1, 210e9)
    for tag, ends in enumerate((truss.members + 1).tolist(), 1):
        ops.element("Truss", tag, *ends, area, 1)
    for name, argument in (("constraints", "Plain"), ("numberer", "Plain"), ("system", "FullGeneral")):
        getattr(ops, name)(argument)
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    omega = np.sqrt(ops.eigen("-fullGenLapack", len(truss.free)))
    ops.modalProperties()
    r, periods, squares = np.divide.outer(omega, omega), np.geomspace(0.005, 5, 2000).tolist(), 0
    rho = 0.02 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 0.01 * r * (1 + r) ** 2)
    for axis in range(3):
        ops.timeSeries("Path", axis + 1, "-time", *periods, "-values", *(elastic_spectrum(T, axis) for T in periods))
        forces = []
        for mode in range(1, len(omega) + 1):
            ops.responseSpectrumAnalysis(axis + 1, axis + 1, "-mode", mode)
            forces.append([ops.basicForce(tag)[0] for tag in range(1, len(truss.members) + 1)])
        squares = squares + np.einsum("im,ij,jm->m", forces, rho, forces)
    ops.wipe()
    return np.sqrt(squares)


@pytest.mark.parametrize(("enough", "tolerance"), [(1.1, 1e-4), (0.9, 0.03)], ids=["every mode", "90% of the mass"])
def test_member_forces_are_those_of_opensees(monkeypatch, enough, tolerance):
    monkeypatch.setattr("designcodes.actions.modal_cases.ENOUGH_MASS", enough)
    monkeypatch.setattr("designcodes.actions.modal_cases.RIGID_FREQUENCY", 33.0 if enough < 1 else np.inf)
    design = {"code": "EC3", "own_combinations": [{"name": "E", "factors": {"quake": 1}}]}
    problem = validate({"structure": LATTICE, "loads": [*DEAD, QUAKE], "design": design})
    setup = Setup(problem)
    sections = problem.fixed_sections(setup.truss.group_count)
    assessment = setup.assess(sections)
    expected = opensees_cqc(setup, sections.area[0], -setup.structure(sections).loads[0, :, 2] / G)
    for sign, peaks in ((1, assessment.tension), (-1, assessment.compression)):
        assert peaks.values == pytest.approx(expected, abs=tolerance * expected.max())
        in_own_row = sign * (setup.loading.factors[peaks.combinations] * assessment.forces.axial.T).sum(axis=1)
        assert in_own_row == pytest.approx(peaks.values, rel=1.1e-3, abs=1e-6)


def test_a_stiff_truss_is_taken_statically():
    """A light tripod shakes far above 33 Hz. Its top has half of the legs' mass, and each leg takes 10/9 of a push."""
    nodes = [[3, 0, 0], [-1.5, 2.598076, 0], [-1.5, -2.598076, 0], [0, 0, 4]]
    tripod = {"type": "truss", "nodes": nodes, "members": [[1, 4], [2, 4], [3, 4]], "supports": "base", "areas": 1e-3}
    quake = {"case": "quake", "type": "earthquake", "spectrum": [[0, 0.5], [1, 0.5]], "vertical": False}
    result = cupola.analyse({"structure": tripod, "loads": [quake], "design": {"code": "EC3"}})
    assert list(result.forces) == ["quake x static", "quake y static"]
    assert result.design.groups[0].compression == pytest.approx(0.5 * G * 7.85 * 7.5 / 1e3 * 10 / 9)


def test_asce_7_adds_ev_in_full_and_reaches_the_static_base_shear():
    quake = {"case": "quake", "type": "earthquake", "sds": 1.0, "sd1": 0.5, "behaviour_factor": 1.25}
    result = cupola.analyse({"structure": LATTICE, "loads": [*DEAD, quake]})
    totals = {load.case: load.total for load in result.loads}
    weight = -totals["dead"][2]
    assert totals["quake Ev"][2] == pytest.approx(-0.2 * weight)
    shear = np.linalg.norm([total[0] for case, total in totals.items() if case.startswith("quake x")])
    assert shear == pytest.approx(np.hypot(1, 0.3) * weight / 1.25)
    rows = [row.factors for row in result.combinations if "quake Ev" in row.factors]
    assert {(row["dead"], round(abs(row["quake Ev"]), 9)) for row in rows} == {(1.2, 1), (0.9, 1)}


def test_a_searched_design_passes_under_its_own_modes():
    structure = {key: value for key, value in LATTICE.items() if key != "sections"} | {"rings": 2}
    design = {"code": "EC3", "compression_slenderness": False}
    result = cupola.optimise({"structure": structure, "loads": [*DEAD, QUAKE], "design": design})
    again = cupola.analyse(result.fixed_problem)
    assert "quake" in result.governing.combination
    assert 0.7 < again.governing.utilisation == pytest.approx(result.governing.utilisation)
    assert all(check.passes for check in again.checks)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"ground_type": None}, "ground_type is missing"),
        ({"sds": 1}, "sds is no key"),
        ({"case": "dead"}, "its own case"),
        ({"mass_of": {"snow": 0.2}}, "no load case"),
        ({"ground_acceleration": None, "ground_type": None, "spectrum": [[1, 1], [0, 1]]}, "periods rising"),
    ],
)
def test_a_faulty_earthquake_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        cupola.analyse({"structure": LATTICE, "loads": [*DEAD, QUAKE | change]})


def test_a_shell_takes_an_earthquake_by_its_own_code():
    """So small a dome is stiff. Its base shear is scaled up to S_DS times its weight."""
    shell = {"type": "spherical-shell", "span": 6, "rise": 1.5, "thickness": 0.1, "support": "sliding"}
    quake = {"case": "quake", "type": "earthquake", "sds": 1.0, "sd1": 0.5}
    result = cupola.analyse({"structure": shell, "loads": [*DEAD, quake], "design": {"code": "ACI-318"}})
    assert {"1.2 dead + quake pressing", "0.9 dead + quake lifting"} <= set(result.combinations)
    forces, weight = result.forces["quake pressing"], 3.5 * np.pi * (9 + 2.25)
    assert 3 * np.pi * forces.reaction_theta == pytest.approx(np.hypot(1, 0.3) * weight, rel=1e-3)
