"""The load factor at which a design buckles or snaps through, for each service combination."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from closedform.truss.assembly import Singular
from closedform.truss.buckling import linear_buckling
from closedform.truss.nonlinear import Bars, Path, arc_length
from designcodes.steel.checks import Assessment
from domemodel.arrays import Array
from domemodel.progress import Progress, silent
from domemodel.truss.model import Model
from domemodel.truss.results import CriticalKind
from optimizer.truss.setup import Setup

SPAN_OVER_IMPERFECTION = 300
MODES = 6
"""So many are reported. Those beyond the ones that decide the verdict are tried for a warning."""
_HALVINGS = 5
_AMPLE, _LARGE = 5, 200_000
"""So many times the required factor is far enough, without a linear mode or with so many members × combinations."""
Variant = tuple[float, Array | None, Bars]
"""The signed size of an imperfection, its mode, and the truss that has it."""


@dataclass(frozen=True, eq=False)
class Critical:
    """The lowest of the linear factor and of the paths: perfect, and with each imperfection."""

    combination: int
    linear: float | None
    factor: float
    kind: CriticalKind
    imperfection: float = 0.0
    shape: Array | None = None
    """The mode that the imperfection is a multiple of."""
    shares: Array | None = None
    """How much of a small rise in the factor each group's area would give. None where nothing failed."""


def _is_upright(bars: Bars, sway: Array) -> bool:
    try:
        return bars.unloaded.tangent.is_positive() and bars.softening(sway) > 0
    except Singular:
        return False


class StabilitySurvey:
    """The stability of one design."""

    def __init__(self, setup: Setup, assessment: Assessment) -> None:
        self.setup, self.assessment, design = setup, assessment, setup.problem.design
        self.stiffness, self.required = setup.stiffness(assessment.sections), design.stability_factor
        default = setup.truss.surface.span / SPAN_OVER_IMPERFECTION
        self.imperfection = default if design.imperfection is None else design.imperfection
        self._first: dict[int, tuple[Array, Array]] = {}
        self.found: dict[int, Critical] = {}

    def buckling(self, combination: int, count: int) -> tuple[Array, Array]:
        axial = self.setup.loading.factors[combination] @ self.assessment.forces.axial
        return linear_buckling(self.stiffness, axial, count)

    def modes(self, combination: int) -> tuple[Array, Array]:
        if combination not in self._first:
            self._first[combination] = self.buckling(combination, self.setup.problem.design.imperfection_modes)
        return self._first[combination]

    def first_mode(self, combination: int) -> tuple[float, Array | None]:
        factors, modes = self.modes(combination)
        return (float(factors[0]), modes[0]) if len(factors) else (math.inf, None)

    def variants(self, combination: int, modes: Iterable[Array] | None = None) -> Iterator[Variant]:
        """With each mode either way, and then perfect. A positive size moves the mode's furthest joint down."""
        model = self.setup.loading.model(self.assessment.sections, [combination])
        if self.imperfection:
            for mode in self.modes(combination)[1] if modes is None else modes:
                yield from (self._imperfect(model, mode, sign * self.imperfection) for sign in (1, -1))
        yield 0.0, None, Bars(self.setup.assembly, model)

    def _imperfect(self, model: Model, mode: Array, size: float) -> Variant:
        """An offset can carry a shallow joint right through its neighbours' plane, where it hangs and seems safe.

        A smaller one would leave it flat, so that one is taken.
        """
        assembly = self.setup.assembly
        bars, sway = Bars(assembly, model, 0, size * mode), mode.ravel()[assembly.free]
        if _is_upright(bars, sway):
            return size, mode, bars
        upright, hanging = 0.0, size
        for _ in range(_HALVINGS):
            middle = (upright + hanging) / 2
            is_upright = _is_upright(Bars(assembly, model, 0, middle * mode), sway)
            upright, hanging = (middle, hanging) if is_upright else (upright, middle)
        return upright, mode, Bars(assembly, model, 0, upright * mode)

    def _critical(self, combination: int, stop: float) -> Critical:
        linear, mode = self.first_mode(combination)
        is_large = len(self.setup.truss.members) * len(self.setup.loading.service) > _LARGE
        if math.isinf(stop) and (mode is None or is_large):
            stop = _AMPLE * self.required
        known = None if mode is None else linear
        found = Critical(combination, known, stop, "stable")
        if mode is not None and linear <= stop:
            shares = self._energy_shares(mode.ravel()[self.setup.assembly.free], self.setup.assembly.cosines)
            found = Critical(combination, known, linear, "linear buckling", shares=shares)
        for size, shape, bars in self.variants(combination):
            path = arc_length(bars, found.factor)
            if path.last.factor < found.factor:
                found = Critical(
                    combination, known, float(path.last.factor), path.kind, size, shape, self._shares(path)
                )
        return found

    def _stretch(self, mode: Array, cosines: Array) -> Array:
        return np.einsum("ij,ij->i", (self.setup.assembly.difference @ mode).reshape(-1, 3), cosines)

    def _energy_shares(self, mode: Array, cosines: Array) -> Array:
        energy = np.bincount(self.setup.truss.groups, self.stiffness.springs * self._stretch(mode, cosines) ** 2)
        return energy / energy.sum()

    def _shares(self, path: Path) -> Array:
        """At a limit point, the work of each group's forces through the mode gives the exact sensitivity."""
        state, mode = path.last, path.last.softest()
        work = np.bincount(self.setup.truss.groups, state.axial * self._stretch(mode, state.cosines))
        if path.kind != "limit point" or not np.abs(work).sum() < 3 * abs(work.sum()):
            return self._energy_shares(mode, state.cosines)
        helpful = np.maximum(work / work.sum(), 0)
        return helpful / helpful.sum()

    def follow(self, combinations: Iterable[int], progress: Progress = silent) -> Critical:
        """The lowest. A path is left once it has passed both the required factor and the lowest so far."""
        waiting = sorted(
            {int(each) for each in combinations} - set(self.found), key=lambda each: self.first_mode(each)[0]
        )
        for done, combination in enumerate(waiting):
            progress(f"Following the load path of combination {done + 1} of {len(waiting)}", done / len(waiting))
            stop = max(self.lowest.factor, 1.05 * self.required) if self.found else math.inf
            self.found[combination] = self._critical(combination, stop)
        return self.lowest

    def reaches(self, combination: int, factor: float, modes: Iterable[Array] | None = None) -> bool:
        """Quicker than a survey, since it does not ask where a path fails."""
        paths = (arc_length(bars, factor, locate=False) for *_, bars in self.variants(combination, modes))
        return self.first_mode(combination)[0] > factor and all(path.kind == "stable" for path in paths)

    def next_modes(self, combination: int) -> Array:
        return self.buckling(combination, MODES)[1][self.setup.problem.design.imperfection_modes :]

    def with_next_modes(self, combination: int) -> float:
        """The lowest factor with one of them as the imperfection, or the required one if that is lower."""
        factor = self.required
        for *_, bars in self.variants(combination, self.next_modes(combination)):
            factor = min(factor, float(arc_length(bars, factor).last.factor))
        return factor

    @property
    def lowest(self) -> Critical:
        return min(self.found.values(), key=lambda each: (each.factor, each.kind == "stable"))

    @property
    def holds(self) -> bool:
        return self.lowest.factor >= self.required
