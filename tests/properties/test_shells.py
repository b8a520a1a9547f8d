"""The properties of `shells.py`, on a few of its random domes."""

import pytest

from tests.properties.shells import check_shell


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (2, 3, 5, 11, 85))])
def test_a_random_shell_has_every_property(seed):
    assert check_shell(seed).verdict == "confirmed"
