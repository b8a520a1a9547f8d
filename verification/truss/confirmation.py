"""A design solved again by finite elements, and checked with their forces."""

from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np

from designcodes.steel.checks import Assessment
from domemodel.results import Check, Comparison
from domemodel.truss.frame import M_Y, M_Z, Frame, FrameForces
from domemodel.truss.model import Forces
from fem.bars import frame as beam_elements
from fem.bars import truss as elements
from fem.bars import vibration
from meshes.truss import lines_vtu
from optimizer.truss.checks.review import Review
from optimizer.truss.checks.vibration import frequency_checks, reported_modes
from verification.convergence import MESH_LIMIT
from verification.truss.comparison import compare, compare_buckling, compared
from verification.truss.second_order import governing_outcomes, member_forces, second_order, worst_members
from verification.truss.stability import buckling_check, survey_checks

_BUCKLING_COMBINATIONS = 3
"""The finite elements find the linear factors of so many service combinations: those with the lowest."""
_FRAME_MESHES = ((2, 4, 8), (4, 8, 16))
"""The cells in each member. The finer three are used where the first leave too large an error."""
_PINNED_FREQUENCIES, _FRAME_FREQUENCIES = 1e-6, 0.01
"""How far the two paths may differ. Pinned members stay straight in both, so only rounding parts them."""


@dataclass(frozen=True)
class Confirmation:
    assessment: Assessment
    """The design under the finite-element forces."""
    comparison: list[Comparison]
    checks: list[Check]
    frequencies: list[float]

    @property
    def mesh_error(self) -> float:
        return max(row.mesh_error for row in self.comparison)

    def attachments(self) -> dict[str, bytes]:
        """The forces as a file for ParaView."""
        loading, forces = self.assessment.loading, self.assessment.forces
        truss, names = loading.truss, [case.name for case in loading.cases]
        along = {"group": truss.groups + 1, "area [m2]": self.assessment.sections.area[truss.groups]}
        along |= {f"axial [kN] {name}": axial / 1e3 for name, axial in zip(names, forces.axial, strict=True)}
        if isinstance(forces, FrameForces):
            peaks = np.hypot(forces.section_forces[..., M_Y], forces.section_forces[..., M_Z]).max(axis=2)
            along |= {f"moment [kNm] {name}": peak / 1e3 for name, peak in zip(names, peaks, strict=True)}
        moved = {f"displacement [m] {name}": each for name, each in zip(names, forces.displacements, strict=True)}
        return {"forces.vtu": lines_vtu(truss, moved, along)}


def _lowest_linear_factors(review: Review) -> dict[int, float]:
    linear = {
        row: float(b.factors[0]) for (row, use), b in review.buckling.items() if use == "service" and len(b.factors)
    }
    return {row: linear[row] for row in sorted(linear, key=linear.__getitem__)[:_BUCKLING_COMBINATIONS]}


def _first_order_bending(review: Review, forces: Forces) -> list[Check]:
    outcomes = governing_outcomes(review)
    factors = review.setup.loading.factors[[outcome.trial.combination for outcome in outcomes]]
    return worst_members(review, outcomes, list(np.tensordot(factors, member_forces(forces), 1))) if outcomes else []


def _merged(by_elements: list[Check], fast: list[Check]) -> list[Check]:
    """The finite elements' checks, but the fast path's where it knows of a worse place, or of a failure."""
    merged = {check.name: check for check in fast}
    for check in by_elements:
        known = merged.get(check.name, check)
        is_elsewhere = known.utilisation > 1.02 * check.utilisation
        if not (is_elsewhere or (not known.passes and known.utilisation > check.utilisation)):
            merged[check.name] = check
    return list(merged.values())


def _on_meshes(review: Review, meshes: tuple[int, ...], workers: Executor) -> Confirmation:
    fast, structure, linear = review.assessment, review.structure, _lowest_linear_factors(review)
    loading, rows = fast.loading, fast.loading.factors[list(linear)]
    design, inertia = review.setup.problem.design, review.vibrator.inertia(fast.sections)
    vibrating = workers.submit(
        vibration.frequencies, structure, inertia, reported_modes(design), meshes[len(meshes) // 2]
    )
    if isinstance(structure, Frame):
        pending = [workers.submit(beam_elements.solve, structure, rows, cells).result for cells in meshes]
    else:
        pending = [workers.submit(elements.solve, structure, rows).result]  # type: ignore[list-item]
    followed = second_order(review, meshes, workers) if review.second_order else None
    forces, factors = zip(*(result() for result in pending), strict=True)
    assessment, names = (
        Assessment(fast.code, loading, fast.sections, forces[-1]),
        [loading.names[row] for row in linear],
    )
    comparison = compare(structure, [case.name for case in loading.cases], fast.forces, *forces)
    comparison += map(compare_buckling, names, linear.values(), zip(*factors, strict=True))
    surveyed = followed.checks if followed else _first_order_bending(review, forces[-1])
    buckling = buckling_check(review.required, dict(zip(names, factors[-1], strict=True)))
    frequencies, tolerance = vibrating.result(), _FRAME_FREQUENCIES if review.setup.is_frame else _PINNED_FREQUENCIES
    both = [review.vibration.frequencies[: len(frequencies)], frequencies]
    comparison += (followed.comparison if followed else []) + [
        compared("frequencies", "free vibration", "Hz", both, tolerance)
    ]
    surveyed += frequency_checks(design, frequencies)
    checks = assessment.checks() + buckling + _merged(surveyed, survey_checks(review))
    return Confirmation(assessment, comparison, checks, frequencies.tolist())


def confirm(review: Review, workers: Executor) -> Confirmation:
    """First-order forces, linear buckling, natural frequencies, and the governing load paths of the design's survey."""
    if not review.setup.is_frame:
        return _on_meshes(review, (1,), workers)
    confirmation = _on_meshes(review, _FRAME_MESHES[0], workers)
    return confirmation if confirmation.mesh_error <= MESH_LIMIT else _on_meshes(review, _FRAME_MESHES[1], workers)
