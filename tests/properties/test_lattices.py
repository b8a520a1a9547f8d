"""The properties of `lattices.py`, on a few of its random domes."""

import pytest

from tests.properties.lattices import check_lattice


@pytest.mark.parametrize("seed", [0, 2, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (1, 4, 9, 45, 113))])
def test_a_random_lattice_has_every_property(seed):
    result = check_lattice(seed)
    assert result.verdict == "confirmed" and all(row.agrees for row in result.comparison)
