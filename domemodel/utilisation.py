"""When a utilisation passes, and how it is shown. Compiled checks depend on this file."""

import math

PASS_LIMIT = 1 + 1e-9
"""The largest utilisation that passes. The margin covers rounding in the arithmetic and nothing else."""


def shown_utilisation(value: float) -> str:
    """Rounded up, so that a check that fails never reads 1.000."""
    return f"{math.ceil(value):,}" if value >= 100 else f"{math.ceil(value * 1000 - 1e-6) / 1000 + 0:.3f}"
