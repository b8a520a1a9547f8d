"""The bounds of a case around the dome, against waves whose extremes are known."""

import numpy as np
import pytest

from domemodel.shell.forces import EDGE, FIELDS, ShellForces
from optimizer.shell.checks.envelope import N_PHI, SHEAR, CaseBounds, Combinations


def waves(harmonics, amplitudes, bays=0):
    """Every quantity has these amplitudes, (cases, harmonics), at one station."""
    amplitudes = np.array(amplitudes, float)[None, :, :, None]
    fields, edge = amplitudes.repeat(len(FIELDS), axis=3)[..., None], amplitudes.repeat(len(EDGE), axis=3)
    return ShellForces(np.zeros((1, 1)), harmonics, fields, edge, bays=bays)


def summed(forces):
    cases = forces.fields.shape[1]
    return CaseBounds.of(forces).combined(Combinations(np.ones((1, cases)), np.zeros((1, cases)), np.zeros(1, int)))


def test_the_shears_of_two_cases_add_whichever_way_each_faces():
    envelope, torsion = summed(waves((0, 1), [[0, 3], [0, -2]])), EDGE.index("ring_torsion")
    assert (envelope.low[0, 0, SHEAR, 0], envelope.high[0, 0, SHEAR, 0]) == pytest.approx((-5, 5))
    assert (envelope.edge_low[0, 0, torsion], envelope.edge_high[0, 0, torsion]) == pytest.approx((-5, 5))


@pytest.mark.parametrize("wind", [2, -2])
def test_a_wind_may_blow_onto_a_column_or_between_two(wind):
    envelope = summed(waves((0, 1, 3), [[10, wind, 1]], bays=3))
    assert (envelope.low[0, 0, N_PHI, 0], envelope.high[0, 0, N_PHI, 0]) == pytest.approx((7, 13))
