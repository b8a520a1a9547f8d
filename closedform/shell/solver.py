"""The fast analysis of shells of revolution."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from closedform.shell.basis import Basis
from closedform.shell.closed import DISTURBANCES, uniform_basis, wind_basis
from closedform.shell.series import Series, SeriesLoads
from closedform.shell.shapes import CLOSED_FORMS
from closedform.shell.support import Coupled, Seating, Shared, couple
from closedform.shell.vibration import Vibrator
from domemodel.arrays import Array
from domemodel.shell import cracks
from domemodel.shell.case import ShellCase, harmonic_order, harmonics_of
from domemodel.shell.columns import gathering_loads, on_columns
from domemodel.shell.forces import ShellForces
from domemodel.shell.model import ShellModel
from domemodel.shell.point_loads import with_local_forces
from domemodel.shell.shaking import ModalForces, with_modal_forces
from domemodel.shell.zones import FINE, stations

METHODS = tuple(DISTURBANCES)


def has_closed_form(model: ShellModel) -> bool:
    """Whether the shell alone has one. Any other is solved by the series, whatever the method."""
    return type(model.meridian) in CLOSED_FORMS and not model.thickening and not model.rim


def shell_sizes(model: ShellModel) -> Array:
    """(designs, sizes): all on which a basis depends."""
    parts = [model.meridian.rise, model.thickness, model.edge_thickness, model.taper_start]
    return np.hstack(parts + ([model.rim.width, model.rim.depth] if model.rim else []))


def distinct_shells(model: ShellModel) -> tuple[Array, Array]:
    """The designs of a batch that begin a run with one shell, and each design's run. A run shares its solution."""
    sizes = shell_sizes(model)
    new = np.append(True, (sizes[1:] != sizes[:-1]).any(axis=1))
    return np.flatnonzero(new), np.cumsum(new) - 1


def _bases(shells: ShellModel, cases: Sequence[ShellCase], s: Array, method: str, highest: int) -> Iterator[Basis]:
    """The first is that of harmonic 0, for every case."""
    varying = {index: case.varying_part() for index, case in enumerate(cases)}
    series, closed = None, has_closed_form(shells)
    if closed:
        yield uniform_basis(shells, cases, s, method)
        if method != "bessel":
            if windy := {index: case for index, case in varying.items() if np.any(case.wind_harmonic)}:
                yield wind_basis(shells, windy, s, method)
            varying = {index: replace(case, wind_harmonic=0.0) for index, case in varying.items()}
    own = {index: case.harmonics(highest) for index, case in varying.items()}
    for n in harmonics_of(list(varying.values()), highest):
        loaded = {index: case for index, case in varying.items() if (n in own[index] if n else case.is_patterned)}
        if loaded := loaded if n or closed else dict(enumerate(cases)):
            series = series or Series(shells, s)
            yield replace(series.basis(abs(n), series.loads_of(list(loaded.values()), n), tuple(loaded)), harmonic=n)


def _wall_series(model: ShellModel, refinement: int) -> tuple[Series, Array] | None:
    """The series of the batch's distinct walls, and each design's wall."""
    if not (wall := model.wall_model()):
        return None
    sizes = np.hstack([wall.meridian.base_radius, wall.meridian.rise, wall.thickness])
    _, first, rows = np.unique(sizes, axis=0, return_index=True, return_inverse=True)
    walls = model.take(first).wall_model()
    assert walls
    return Series(walls, stations(walls, refinement)), rows.ravel()


class Shells:
    """A batch of designs under analysis."""

    def __init__(self, model: ShellModel, method: str, s: Array | None = None, refinement: int = FINE) -> None:
        """The stations `s` (designs, stations) run from the top to the edge. They default to those of the zones."""
        self.model, self.method, self.refinement = model, method, refinement
        self.first, self.shell_of = distinct_shells(model)
        self.shells = model.take(self.first)
        self.s = stations(self.shells, refinement) if s is None else np.ascontiguousarray(s[self.first])
        self.seating = Seating.of(model, as_theses=method == "geckeler")

    def bases(self, rows: Array, cases: Sequence[ShellCase], highest: int) -> list[Basis]:
        """Of these rows of `shells`."""
        return list(_bases(self.shells.take(rows), cases, self.s[rows], self.method, highest))

    def forces(self, cases: Sequence[ShellCase], highest: int, bases: Sequence[Basis] = ()) -> ShellForces:
        """Loads that depend on the shape have a row for each of `shells`. Their `bases` may be known already."""
        model, section, walls = self.model, self.seating.section, _wall_series(self.model, self.refinement)
        solved: list[tuple[Basis, Coupled]] = []
        for basis in bases or _bases(self.shells, cases, self.s, self.method, highest):
            n, own = basis.harmonic, [cases[index] for index in basis.cases]
            ring_loads, wall = np.zeros((len(self.shell_of), 4, len(own))), None
            if section and model.ring and not solved:
                ring_loads += section.weight[..., None] * [case.self_weight for case in own]
                ring_loads += (section.squeeze * model.ring.prestress)[..., None] * [case.prestress for case in own]
            # Two bases may share a harmonic of a case. Ring and wall are loaded in the first.
            known = {case for earlier, _ in solved if earlier.harmonic == n for case in earlier.cases}
            own = [ShellCase("") if index in known else cases[index] for index in basis.cases]
            if section and n == 1:
                ring_loads += section.sway[..., None] * [case.sway.self_weight if case.sway else 0.0 for case in own]
            if walls:
                wall = Shared(walls[0].basis(abs(n), walls[0].loads_of(own, n), basis.cases), walls[1])
            shell = Shared(replace(basis, harmonic=abs(n)), self.shell_of)
            solved.append((basis, couple(shell, self.seating, ring_loads, wall)))
        forces = _gathered(solved, self.s[self.shell_of], walls[0].s[walls[1]] if walls else None)
        forces = with_local_forces(model, [case.points for case in cases], forces)
        forces = with_modal_forces(forces, cases, self._modal_forces)
        return on_columns(model, forces, self._gathering_forces()) if model.columns else forces

    def _gathering_forces(self) -> ShellForces:
        """Of a unit reaction that is gathered on the columns."""
        series, seating, solved = Series(self.shells, self.s), self.seating.without_bearings(), []
        assert seating.section
        bearing, unloaded = seating.section.bearing, SeriesLoads(np.zeros((*series.nodes.shape, 1)))
        upward = np.stack([0 * bearing, 0 * bearing, 1 + 0 * bearing, bearing], axis=1)
        for n, load in gathering_loads(self.model).items():
            basis = series.basis(n, unloaded, (0,))
            solved.append((basis, couple(Shared(basis, self.shell_of), seating, load * upward)))
        return _gathered(solved, self.s[self.shell_of], None)

    def _modal_forces(self, design: int, weights: ShellCase, n: int) -> ModalForces:
        model, only = self.model.take(np.array([design])), np.zeros(1, int)
        wall_s = stations(wall, self.refinement) if (wall := model.wall_model()) else None
        vibrator = Vibrator(model, weights, self.s[self.shell_of[[design]]], wall_s)
        frequencies, loads, ring_loads = vibrator.inertia_loads(n)
        cases = tuple(range(len(frequencies) + 1))
        dome, *walls = (
            Shared(series.basis(n, own, cases), only) for (series, _), own in zip(vibrator.parts, loads, strict=True)
        )
        coupled = couple(dome, vibrator.seating, ring_loads, *walls)
        return ModalForces(frequencies, _gathered([(dome.basis, coupled)], vibrator.dome.s, wall_s))

    def crack_forces(self, designs: Array) -> ShellForces:
        """Of these designs, with a case for a unit stress released at each node of `domemodel.shell.cracks`."""
        model, nodes = self.model.take(designs), tuple(range(cracks.node_count(self.model)))
        used, rows = np.unique(self.shell_of[designs], return_inverse=True)
        series, walls = (
            Series(self.shells.take(used), self.s[used], extra_terms=3 * (self.refinement - 1)),
            _wall_series(model, self.refinement),
        )
        basis = series.basis(0, SeriesLoads(cracks.dome_loads(series.model, series.nodes)), nodes)
        ring_loads, wall = np.zeros((len(designs), 4, len(nodes))), None
        if model.acting_ring:
            ring_loads[:, ::3, : cracks.FIBRES] = cracks.fibre_resultants(model)
        if walls:
            loads = SeriesLoads(cracks.wall_loads(walls[0].model, walls[0].nodes))
            wall = Shared(walls[0].basis(0, loads, nodes), walls[1])
        coupled = couple(Shared(basis, rows), self.seating.take(designs), ring_loads, wall)
        return _gathered([(basis, coupled)], series.s[rows], walls[0].s[walls[1]] if walls else None)


def _gathered(solved: Sequence[tuple[Basis, Coupled]], s: Array, wall_s: Array | None) -> ShellForces:
    harmonics = tuple(sorted({basis.harmonic for basis, _ in solved}, key=harmonic_order))

    def summed(parts: Sequence[Array]) -> Array:
        if len(parts) == 1:
            return parts[0][:, :, None]
        total = np.zeros((*parts[0].shape[:2], len(harmonics), *parts[0].shape[2:]))
        for (basis, _), part in zip(solved, parts, strict=True):
            total[:, list(basis.cases), harmonics.index(basis.harmonic)] += part
        return total

    fields, edge, walls = zip(*(coupled for _, coupled in solved), strict=True)
    forces = ShellForces(s, harmonics, summed(fields), summed(edge))
    return (
        forces
        if wall_s is None
        else replace(forces, wall=ShellForces(wall_s, harmonics, summed(walls), 0 * forces.edge))
    )


def solve(
    model: ShellModel, cases: Sequence[ShellCase], s: Array, method: str = "bessel", highest_harmonic: int = 16
) -> ShellForces:
    """Forces of one design, or of a batch whose neighbours differ in their shells, at any stations."""
    model = model.as_batch()
    meridian, count = model.meridian, len(model.thickness)
    ends = np.hstack([meridian.top, np.broadcast_to(s, (count, np.shape(s)[-1])), meridian.edge])
    forces = Shells(model, method, ends).forces(cases, highest_harmonic)
    return replace(forces, s=forces.s[:, 1:-1], fields=forces.fields[..., 1:-1])
