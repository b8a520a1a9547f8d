"""Why a truss is not confirmed, and what to change."""

from domemodel.results import Check, Comparison
from domemodel.truss.results import Stability
from optimizer.truss.checks.review import Review
from verification.convergence import MESH_LIMIT

_CURES = {
    "frequency": "Offer larger sections, raise the rise, or ease design.frequency_limits.",
    "displacement": "Offer larger sections, raise the rise, or ease design.max_displacement.",
    "slenderness": "Offer wider sections, or use shorter members.",
    "wall slenderness": "Use tubes with thicker walls.",
}
_NEED_STIFFNESS = {"stability", "linear buckling", "factored load", "overload", "second-order compression"}
_TRY_RIGID = 'Pinned joints give a single layer little stiffness: try structure.joints = "rigid".'


def failures(review: Review, checks: list[Check], stability: Stability | None) -> list[str]:
    failed = [check for check in checks if not check.passes]
    is_unstable = stability is not None and stability.factor < stability.required
    lines = [
        f"The check of {check.title} fails at {check.shown}: {check.location}, under {check.combination}. "
        + _CURES.get(check.name.partition(",")[0], "Use larger sections, or change the geometry.")
        for check in failed
        if not (check.name == "stability" and is_unstable)
    ]
    if stability and is_unstable:
        lines = _instability(stability, review) + lines
    lacks_stiffness = review.assessment.passes and any(check.name in _NEED_STIFFNESS for check in failed)
    return lines + [_TRY_RIGID] * (lacks_stiffness and not review.setup.is_frame)


def _instability(stability: Stability, review: Review) -> list[str]:
    lines = [
        f"The truss becomes unstable at {stability.factor:.3g} times {stability.combination} ({stability.kind} at "
        f"joint {stability.joint}), and design.stability_factor asks for {stability.required:g}."
    ]
    if stability.rounds and not review.setup.is_frame:
        best = max(stability.rounds, key=lambda tried: tried.factor)
        lines.append(
            f"Stiffening found no design that holds. Its best reached {best.factor:.3g} with "
            f"{best.mass / review.assessment.mass:.2f} times the mass. The design shown is sized for strength alone."
        )
    lines.append(
        "Use larger sections, a higher rise, fewer and longer members, or a second layer (structure.depth). If the "
        f"joints will be set closer than {stability.imperfection * 1e3:.0f} mm, give that as design.imperfection."
    )
    return lines


def mesh_failure(comparison: list[Comparison]) -> list[str]:
    worst = max(comparison, key=lambda row: row.mesh_error, default=None)
    if worst is None or worst.mesh_error <= MESH_LIMIT:
        return []
    return [
        f"The finite elements' {worst.quantity} ({worst.case}) has a mesh error of {worst.mesh_error:.1%}, more than "
        f"{MESH_LIMIT:.0%}. That is so close to buckling: use stiffer sections."
    ]


def gaps(review: Review) -> list[str]:
    """What was not checked, and must be for a design to be confirmed."""
    lines = []
    if not review.second_order:
        lines.append("Every check that was made passes, but design.stability = false leaves stability out. Remove it.")
    if review.setup.is_frame and not review.assessment.sections.wall.all():
        lines.append(
            "Some sections have no shape, so their resistance to bending is not known: they were taken as round tubes. "
            "Give round, square or rectangular tubes."
        )
    return lines
