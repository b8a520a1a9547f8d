"""Mechanisms and near-mechanisms, found from the geometry alone, whatever the loads and the sections."""

import numpy as np

from closedform.truss.assembly import Assembly
from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.truss.model import Truss, listing

MECHANISM = 1e-6
"""With less stretch than this for each unit of movement, the stiffness matrix keeps fewer than four digits."""
NEAR_MECHANISM = 5e-4
_SHIFT = 1e-13
_FREEDOMS = np.array(["x", "y", "z", "about x", "about y", "about z"])


def softest_movement(assembly: Assembly) -> tuple[float, Array]:
    """The least norm of the elongations for a movement of norm 1, and that movement of the joints.

    Inverse iteration from a random start ends in a blend of all the mechanisms, so every loose joint moves in it.
    """
    factor = assembly.factor(assembly.elastic_blocks(np.ones(len(assembly.spring_lengths))), _SHIFT)
    movement = np.random.default_rng(0).standard_normal(assembly.size)
    for _ in range(8):
        movement = factor.solve(movement)
        movement /= np.linalg.norm(movement)
    return float(np.linalg.norm(assembly.stretch @ movement)), assembly.at_joints(movement[:, None])[0]


def _moving(truss: Truss, movement: Array, share: float) -> str:
    sizes = np.abs(movement)
    moves, order = sizes > share * sizes.max(), np.argsort(-sizes.max(axis=1).round(9), kind="stable")
    return listing(
        [
            f"joint {truss.joint_ids[joint]} ({', '.join(_FREEDOMS[: len(moves[joint])][moves[joint]])})"
            for joint in order[moves[order].any(axis=1)]
        ]
    )


def check_rigidity(assembly: Assembly) -> list[str]:
    """Refuses a mechanism, and returns a warning for a truss that is nearly one."""
    truss, (stretch, movement) = assembly.truss, softest_movement(assembly)
    if stretch < MECHANISM and truss.joint_stiffness:
        raise InputError(
            f"structure is a mechanism: these move without deforming any member: {_moving(truss, movement, 1e-4)}. "
            'Add supports, or make one "clamped".'
        )
    if stretch < MECHANISM:
        short = f" It has at least {-truss.redundancy} too few members or supports." if truss.redundancy < 0 else ""
        flat = [axis for axis, extent in zip("xyz", np.ptp(truss.nodes, axis=0), strict=True) if extent == 0]
        cure = 'Add diagonals or supports there, or try structure.joints = "rigid".'
        if flat and not truss.fixed[:, "xyz".index(flat[0])].all():
            cure = f'The truss is plane: hold every joint in "{flat[0]}".'
        raise InputError(
            f"structure is a mechanism: these move without stretching any member: {_moving(truss, movement, 1e-4)}."
            f"{short} {cure}"
        )
    if stretch < NEAR_MECHANISM and not truss.joint_stiffness:
        return [
            f"The truss is nearly a mechanism: {_moving(truss, movement, 0.3)} can move {1 / stretch:,.0f} times as "
            "far as the members stretch. A small uneven load would move it far. Add bracing there."
        ]
    return []
