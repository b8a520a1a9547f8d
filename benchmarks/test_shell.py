"""The closed forms against one warm solve of the meridian solid, on the skylight dome."""

import tomllib

import numpy as np
import pytest

import cupola
from cupola.reading.problems import load_problem
from designcodes.actions.shell_cases import shell_cases
from domemodel.shell.forces import FIELDS
from domemodel.shell.zones import FINE, stations
from fem.meridian_solid import meridian
from optimizer.shell.checks.assess import Assessor
from optimizer.shell.checks.fast_path import FastAnalysis, FastPath
from optimizer.shell.search.code_space import CodeSpace
from optimizer.shell.search.optimum import find_optimum

FILE = cupola.example("skylight-dome")
PROBLEM = load_problem(FILE)
PEER = "meridian solid"


@pytest.fixture(scope="module")
def best():
    return find_optimum(FastPath(Assessor.of(PROBLEM), "bessel"), "bounded")


@pytest.fixture(scope="module")
def solid(best):
    """The finest of the three routine meshes, whose forces confirm a design. Meshing is included."""
    model = best.fast_path.assessor.model(*best.sizes.tolist())
    cases, s = shell_cases(PROBLEM, best.sizes[0]), stations(model.as_batch(), FINE)[0]
    return lambda: meridian.solve(model, cases, s, meridian.LEVELS[-1]).forces


def same_forces(fast_path, sizes, reference, tolerance):
    ours = FastAnalysis(fast_path, sizes).forces
    clear = ours.s[0] < ours.s[0, -1] - sizes[1]
    for name in ("N_phi", "N_theta"):
        fast, fe = (each.fields[0, :, 0, FIELDS.index(name)][:, clear] for each in (ours, reference))
        assert (np.abs(fast - fe).max(axis=1) <= tolerance * np.abs(fe).max(axis=1)).all()


@pytest.mark.parametrize(("method", "target", "tolerance"), [("bessel", 200, 0.02), ("geckeler", 1000, 0.17)])
def test_one_design_in_a_batch(ratio, best, solid, method, target, tolerance):
    """Designs drawn evenly from the example's ranges. Each is analysed, reinforced, checked and priced."""
    fast_path = FastPath(Assessor.of(PROBLEM), method)
    same_forces(fast_path, best.sizes, solid(), tolerance)
    space = CodeSpace(fast_path)
    points = np.random.default_rng(0).integers(0, space.grid.shape, (4 * space.batch, len(space.grid.shape)))
    points = points[np.isfinite(space.bound(points))][: space.batch]
    assert (space.evaluate(points, thorough=False)[1] <= 1).mean() > 0.5
    ratio(
        f"One shell design in a batch, {method}",
        lambda: space.evaluate(points, thorough=False),
        solid,
        peer_name=PEER,
        at_least=target,
        each=len(points),
        rounds=9,
    )


def test_a_whole_optimisation(ratio, best, solid):
    same_forces(best.fast_path, best.sizes, solid(), 0.02)
    ratio("A whole shell optimisation", lambda: cupola.optimise(FILE), solid, peer_name=PEER, at_most=20)


def test_uneven_loads(ratio):
    """The sports hall with zoned wind and drifted snow, and then with an even pressure in place of each."""
    hall = tomllib.loads(cupola.example("wind-and-snow").read_text())
    weight = {"case": "dead", "type": "self-weight"}
    wind = {"case": "wind", "type": "wind", "speed": 26, "eaves_height": 7.5}
    snow = {"case": "snow", "type": "snow", "ground": 1.0}
    even = [{"case": "wind", "type": "pressure", "value": -0.8}, {"case": "snow", "type": "projected", "value": 0.8}]

    def optimise(loads):
        result = cupola.optimise(hall | {"loads": [weight, *loads]})
        assert result.governing.passes

    ratio(
        "A shell with zoned wind and drift, optimised",
        lambda: optimise([wind, snow]),
        lambda: optimise(even),
        peer_name="under even loads",
        at_most=5,
        rounds=3,
    )
