"""Linear buckling of a shell and its ring, over the harmonics around the dome.

The stresses before buckling are the linear ones, edge bending included, and the loads keep their direction.
Importing this module loads neither gmsh nor SfePy. Call its functions in a worker process.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from domemodel.arrays import Array
from domemodel.shell.case import ShellCase
from domemodel.shell.model import ShellModel

if TYPE_CHECKING:
    from fem.meridian_solid.stability import Loaded

LEVELS = (0, 1, 2)
"""The harmonics are swept on the middle mesh, and the governing one is solved on all three."""
HIGHEST_HARMONIC = 1000
"""The sweep stops at this harmonic, whatever the factors do."""


@dataclass(frozen=True)
class LinearBuckling:
    combination: int
    """The row of `factors` that governs."""
    factor: float
    """On that combination's loads."""
    harmonic: int
    by_harmonic: list[tuple[int, float]]
    by_mesh: tuple[float, ...]
    """The governing harmonic's factor on three meshes, coarsest first."""
    s: Array
    mode_r: Array
    mode_z: Array
    """Amplitudes of cos nθ at the stations s. The greatest displacement is 1."""
    compression: float
    """The combination's greatest principal membrane compression, in N/m."""
    deflection: float
    """The combination's greatest displacement normal to the shell."""


Severity = Callable[[float, float, float], float]
"""From a combination's linear factor, compression and deflection to its utilisation, which falls with the first."""


def _inverse_factor(factor: float, compression: float, deflection: float) -> float:
    return 1 / factor


def buckle(
    model: ShellModel,
    cases: Sequence[ShellCase],
    factors: ArrayLike,
    highest_harmonic: int = 16,
    severity: Severity = _inverse_factor,
) -> LinearBuckling | None:
    """`factors` has one number for each case, or a row of them for each combination. The most severe governs.

    None means that nothing buckles before a stress reaches the modulus, as under uplift alone.
    """
    from fem.meridian_solid.stability import Stressed

    rows = np.atleast_2d(np.asarray(factors, float))
    coarse, medium, fine = (Stressed(model, cases, level, highest_harmonic) for level in LEVELS)
    meridian = model.meridian
    # A sphere's buckles are 2π/√2 decay lengths long. More than that many fit around no other dome of this radius.
    highest_likely = int(np.sqrt(2) * meridian.base_radius / model.decay_length(meridian.edge)) + 2
    harmonics = sorted({*range(4), *np.linspace(0, highest_likely, 10).round().astype(int).tolist()})
    distinct = np.unique(rows, axis=0, return_index=True)[1]
    states = {row: (medium.compression(rows[row]), medium.deflection(rows[row])) for row in distinct.tolist()}
    guesses = {row: _estimate(model, compression) for row, (compression, _) in states.items()}
    governing, worst = -1, 0.0
    by_harmonic: dict[int, float] = {}
    for row in sorted(states, key=lambda row: -severity(guesses[row], *states[row])):
        loaded, needed = medium.load(rows[row]), _as_severe(severity, worst, *states[row]) if worst else np.inf
        # A combination that holds 1% above the factor that it needs in these harmonics is taken to hold between them.
        if needed < np.inf and all(loaded.holds(n, 1.01 * needed) for n in harmonics):
            continue
        swept = _sweep(loaded, harmonics, min(needed, guesses[row]))
        if swept and (utilisation := severity(min(swept.values()), *states[row])) > worst:
            governing, by_harmonic, worst = row, swept, utilisation
    if not by_harmonic:
        return None
    n, chosen = min(by_harmonic, key=by_harmonic.__getitem__), rows[governing]
    on_coarse, on_fine = (_uncapped(mesh.load(chosen), n, by_harmonic[n]) for mesh in (coarse, fine))
    mode = fine.mid_surface(on_fine[1])[:, :2]
    sizes = np.hypot(*mode.T)
    mode = mode / (sizes.max() or 1.0) * (-1 if mode[sizes.argmax()].sum() > 0 else 1)
    return LinearBuckling(
        governing,
        on_fine[0],
        n,
        sorted((by_harmonic | {n: on_fine[0]}).items()),
        (on_coarse[0], by_harmonic[n], on_fine[0]),
        fine.s,
        mode[:, 0],
        mode[:, 1],
        fine.compression(chosen),
        fine.deflection(chosen),
    )


def _as_severe(severity: Severity, utilisation: float, compression: float, deflection: float) -> float:
    """The linear factor at which a combination would have this utilisation."""

    def excess(log_factor: float) -> float:
        return severity(np.exp(log_factor), compression, deflection) - utilisation

    return np.inf if excess(25) > 0 else 0.0 if excess(-25) < 0 else float(np.exp(brentq(excess, -25, 25)))


def _estimate(model: ShellModel, compression: float) -> float:
    """A sphere's classical buckling factor under this compression, from which the bisection starts."""
    return 0.6 * model.E * model.thickness**2 / model.meridian.hoop_radius(model.meridian.edge) / max(compression, 1e-9)


def _uncapped(loaded: "Loaded", n: int, guess: float) -> tuple[float, Array]:
    """The factor and mode of a harmonic that is known to buckle near `guess`, even above the highest_likely ceiling."""
    loaded.ceiling = 1e6 * guess
    buckled = loaded.lowest(n, guess)
    if buckled is None:
        raise ArithmeticError(f"Harmonic {n} buckles on one mesh and not on the next.")
    return buckled


def _sweep(loaded: "Loaded", harmonics: list[int], guess: float) -> dict[int, float]:
    """The factors of these harmonics, of higher ones until the factor climbs away, and of those beside the lowest."""
    factors: dict[int, float] = {}

    def solve(n: int) -> None:
        nearest = factors[min(factors, key=lambda known: abs(known - n))] if factors else guess
        buckled = loaded.lowest(n, nearest)
        factors[n] = buckled[0] if buckled else np.inf

    for n in harmonics:
        solve(n)
    while (top := max(factors)) < HIGHEST_HARMONIC and factors[top] < 1.1 * min(factors.values()):
        solve(top + max(1, top // 6))
    while min(factors.values()) < np.inf:
        best = min(factors, key=factors.__getitem__)
        below = max((n for n in factors if n < best), default=best)
        above = min((n for n in factors if n > best), default=best)
        between = {(below + best + 1) // 2, (best + above) // 2} - set(factors)
        if not between:
            break
        for n in sorted(between):
            solve(n)
    return {n: factor for n, factor in factors.items() if factor < np.inf}
