"""Sizing the 1180-bar dome to its limits on frequency, beside the eigensolutions that its source spends on it."""

import pytest

import cupola
from domemodel.problem import validate
from optimizer.truss.checks.vibration import Vibrator
from optimizer.truss.setup import Setup
from tests.opensees_models import pinned_frequencies
from verification.truss.published import frequency_problem

PUBLISHED_ANALYSES, TIMED = 20_000, 20


def test_to_the_published_mass(ratio):
    tree, published_mass = frequency_problem("dome1180")
    result = cupola.optimise(tree)
    setup = Setup(validate(result.fixed_problem))
    sections = setup.problem.fixed_sections(setup.truss.group_count)
    structure, inertia = setup.structure(sections), Vibrator(setup, sections).inertia(sections)

    def peer():
        return [pinned_frequencies(structure, inertia, 5, "-genBandArpack") for _ in range(TIMED)]

    assert result.totals.mass <= published_mass and peer()[0][0] == pytest.approx(result.frequencies[0], rel=1e-6)
    ratio(
        "The 1180-bar dome to its published mass",
        lambda: cupola.optimise(tree),
        peer,
        peer_name=f"{PUBLISHED_ANALYSES:,} eigensolutions by OpenSeesPy",
        at_least=1000,
        rounds=3,
        peer_each=TIMED / PUBLISHED_ANALYSES,
    )
