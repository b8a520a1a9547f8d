"""The fast and the finite-element results of a truss, side by side."""

from collections.abc import Sequence

import numpy as np

from domemodel.arrays import Array
from domemodel.results import Comparison
from domemodel.truss.frame import M_Y, M_Z, Frame, FrameForces
from domemodel.truss.model import Forces, Model
from verification.convergence import grid_convergence

TOLERANCE, BUCKLING_TOLERANCE = 1e-8, 1e-4
"""A pinned member is one exact element, so there is no mesh error, and the paths differ only by rounding."""
FRAME_TOLERANCE = 1e-6
"""Cubic cells are exact for first-order forces too, but many short ones lose more digits."""
SECOND_ORDER_TOLERANCE, CRITICAL_TOLERANCE = 5e-3, 1e-2
"""Of second-order forces and of a frame's buckling factors; and of a critical factor on a load path."""


def compare(model: Model | Frame, names: list[str], fast: Forces, *meshes: Forces) -> list[Comparison]:
    """Each quantity in each case, where the paths differ most. There is one mesh, or three from coarse to fine.

    A case that should give none of a quantity, as warming gives no force in a determinate truss, has only rounding for
    a peak. So a peak counts as at least a thousandth of what its loads or its temperature could give.
    """
    lengths, is_frame = model.truss.lengths, isinstance(model, Frame)
    rigidity = model.modulus * model.sections.area if isinstance(model, Frame) else model.rigidity
    force = np.maximum(np.abs(model.loads).max(axis=(1, 2)), np.abs(model.strains) * rigidity.max())
    if isinstance(model, Frame):
        force = np.maximum(force, np.abs(model.line_loads).max(axis=(1, 2)) * lengths.mean())
    movement = force * (lengths / rigidity).min()
    solutions = (fast, *meshes)
    quantities = [
        ("axial", "kN", 1e-3, force, [forces.axial for forces in solutions]),
        ("displacements", "mm", 1e3, movement, [forces.displacements for forces in solutions]),
        ("reactions", "kN", 1e-3, force, [forces.reactions for forces in solutions]),
    ]
    if moments := [f.section_forces[..., [M_Y, M_Z]] for f in solutions if isinstance(f, FrameForces)]:
        quantities.append(("moments", "kNm", 1e-3, force * lengths.mean(), moments))
    tolerance = FRAME_TOLERANCE if is_frame else TOLERANCE
    return [
        compared(quantity, name, unit, [scale * part[case] for part in values], tolerance, 1e-3 * natural[case] * scale)
        for case, name in enumerate(names)
        for quantity, unit, scale, natural, values in quantities
    ]


def compared(
    quantity: str, case: str, unit: str, values: Sequence[Array | float], tolerance: float, least_peak: float = 0.0
) -> Comparison:
    """`values` are those of the fast path and then of each mesh."""
    fast, *meshes = (np.ravel(part) for part in values)
    place, peak = np.abs(fast - meshes[-1]).argmax(), max(np.abs(meshes[-1]).max(), least_peak, 1e-300)
    deviation = float(abs(fast[place] - meshes[-1][place]) / peak)
    return Comparison(
        quantity=quantity,
        case=case,
        unit=unit,
        fast=fast[place],
        fe=meshes[-1][place],
        deviation=deviation,
        tolerance=tolerance,
        mesh_error=grid_convergence(*meshes, floor=peak).index if len(meshes) == 3 else 0,
        agrees=deviation <= tolerance,
    )


def compare_buckling(combination: str, fast: float, meshes: Sequence[float | None]) -> Comparison:
    """A factor that the finite elements do not find is shown as 0."""
    tolerance = BUCKLING_TOLERANCE if len(meshes) == 1 else SECOND_ORDER_TOLERANCE
    factors = [factor or 0.0 for factor in meshes]
    return compared("buckling factor", combination, "", [fast, *factors], tolerance, 0.0 if factors[-1] else fast)


def disagreement(rows: list[Comparison]) -> list[str]:
    if not (failed := [row for row in rows if not row.agrees]):
        return []
    worst = max(failed, key=lambda row: row.deviation / row.tolerance)
    cause = " A truss that is nearly a mechanism loses digits so." * (worst.tolerance <= BUCKLING_TOLERANCE)
    return [
        f"The fast and the finite-element results differ by {worst.deviation:.1e} in {worst.quantity} ({worst.case}), "
        f"more than {worst.tolerance:.0e}.{cause}"
    ]
