"""The compiled skyline against NumPy's dense solver, at every size that meets a tile's edge."""

import numpy as np
import pytest

from closedform.truss.factor import Singular
from closedform.truss.skyline import Skyline


def factorised(matrix):
    row, column = np.nonzero(np.triu(matrix) + np.eye(len(matrix)) * 1e-300)
    skyline = Skyline.of(len(matrix), row * len(matrix) + column, np.ones(len(row)), row, column - row)
    return skyline.factor(matrix[None])


@pytest.mark.parametrize("width", [0, 1, 7, 8, 9, 16, 17, 44])
@pytest.mark.parametrize("signs", [(1,), (1, 1, 1, -1)])
def test_it_solves_a_ragged_matrix_and_knows_if_it_is_positive(width, signs):
    random = np.random.default_rng(width)
    for size in (width + extra for extra in (1, 2, 7, 8, 9, 16, 53)):
        offsets = np.arange(size) - np.arange(size)[:, None]
        upper = (
            random.uniform(-1, 1, (size, size)) * (offsets > 0) * (offsets <= random.integers(0, width + 1, (size, 1)))
        )
        matrix = upper + upper.T + np.diag(random.choice(signs, size) * (2 * width + 1))
        factor, loads = factorised(matrix), random.normal(size=(size, 3))
        expected = np.linalg.solve(matrix, loads)
        assert factor.solve(loads) == pytest.approx(expected, abs=1e-12)
        assert factor.solve(loads[:, 0]) == pytest.approx(expected[:, 0], abs=1e-12)
        assert factor.is_positive() == (np.linalg.eigvalsh(matrix).min() > 0)


def test_a_zero_pivot_is_refused():
    with pytest.raises(Singular):
        factorised(np.ones((2, 2)))
