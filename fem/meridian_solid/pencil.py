"""The least load factor λ at which K + λ·G stops being positive definite.

A dome's buckling loads lie in a dense cluster, where an iterative eigensolver is slow and can miss the lowest.
Cholesky's factorisation succeeds below the lowest and fails above it, so bisection cannot miss it.
"""

import numpy as np
from scipy.linalg import lapack
from scipy.linalg.blas import dsbmv

from domemodel.arrays import Array

PRECISION = 2e-3
"""The relative width at which the bisection stops. Rayleigh's quotient then places the factor within that bracket."""


def stable(stiffness: Array, geometric: Array, factor: float) -> Array | None:
    """The Cholesky factor, or None if the structure has buckled."""
    total = geometric * factor
    total += stiffness
    cholesky, failed = lapack.dpbtrf(total, lower=1, overwrite_ab=1)
    return None if failed else cholesky


def lowest(stiffness: Array, geometric: Array, guess: float, ceiling: float) -> tuple[float, Array] | None:
    """The factor and its mode, or None if there is none below the ceiling."""
    low, high, cholesky = 0.0, np.inf, None
    trial, step = min(guess, ceiling), 1.02
    while cholesky is None or high > low * (1 + PRECISION):
        if (trial_cholesky := stable(stiffness, geometric, trial)) is None:
            high = trial
        elif trial >= ceiling:
            return None
        else:
            low, cholesky = trial, trial_cholesky
        if high < 1e-15 * ceiling:
            raise ArithmeticError("The unloaded shell is not stable on its supports.")
        trial = min(low * step, ceiling) if high == np.inf else np.sqrt(low * high) if low else high / step
        step = min(step**2, 100)
    mode: Array = np.random.default_rng(0).standard_normal(size=int(stiffness.shape[1]))
    for _ in range(4):
        push = dsbmv(len(geometric) - 1, -1.0, geometric, mode, lower=1)
        mode = lapack.dpbtrs(cholesky, push, lower=1)[0]
        beyond = (mode @ push) / (mode @ dsbmv(len(geometric) - 1, -1.0, geometric, mode, lower=1))
        mode /= np.abs(mode).max()
    return float(np.clip(low + beyond, low, high)), mode
