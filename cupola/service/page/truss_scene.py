"""A truss under one load case."""

import numpy as np

from cupola.reports.display import Display
from cupola.reports.truss.viewer import joint_places
from cupola.results.truss import TrussResult
from cupola.service.page.scene import Scene, Shading, arrows, movement_text, rounded, shading
from domemodel.arrays import Array
from domemodel.truss.problem import TrussProblem
from domemodel.units import GRAVITY
from optimizer.truss.setup import Setup


def truss_scene(problem: TrussProblem, result: TrussResult, case: str, display: Display) -> Scene:
    geometry, forces, groups = result.geometry, result.forces[case], result.design.groups
    nodes, members = np.array(geometry.nodes), joint_places(geometry, geometry.members)
    supports = joint_places(geometry, [joint for joint, _ in geometry.supports])
    lengths, movements = np.linalg.norm(np.diff(nodes[members], axis=1)[:, 0], axis=1), np.array(forces.displacements)
    areas = np.array(result.design.areas)[np.array(geometry.groups) - 1]
    utilisations = np.ceil(np.array(result.utilisations) * 1000 - 1e-6) / 1000
    shadings = [
        Shading(title="Utilisation, all combinations", values=(utilisations + 0.0).tolist(), is_utilisation=True),
        shading("Axial force", np.array(forces.axial), "kN", display),
        shading("Axial stress", np.array(forces.axial) / areas / 1e3, "MPa", display),
    ]
    if forces.end_moments:
        moments = np.linalg.norm(np.reshape(forces.end_moments, (-1, 2, 2)), axis=2).max(axis=1)
        shadings.append(shading("Greater end moment", moments, "kNm", display))
    shadings.append(shading("Vertical displacement", 1e3 * movements[members, 2].mean(axis=1), "mm", display))
    labels = [
        f"Member {member}, joints {start} to {end}\n"
        f"{groups[group - 1].section}, group {group}, {display.quantity(length, 'm')}"
        for member, (start, end), group, length in zip(
            geometry.member_ids, geometry.members, geometry.groups, lengths, strict=True
        )
    ]
    return Scene(
        cases=list(result.forces),
        case=case,
        points=np.round(nodes, 4).tolist(),
        cells=members.tolist(),
        labels=labels,
        shadings=shadings,
        supports=supports.tolist(),
        movements=rounded(movements),
        largest_movement=movement_text(movements, display),
        loads=arrows(np.arange(len(nodes)), _joint_loads(problem, result, case, members, lengths) / 1e3, "kN", display),
        reactions=arrows(supports, np.array(forces.reactions), "kN", display),
    )


def _joint_loads(problem: TrussProblem, result: TrussResult, name: str, members: Array, lengths: Array) -> Array:
    """With half of each member's weight, and of what bears on it, at each of its ends."""
    loads = np.zeros((len(result.geometry.nodes), 3))
    cases = Setup(problem, result.design.rise if problem.rise_range else None).loading.cases
    for case in (case for case in cases if case.name == name and case.loads.shape == loads.shape):
        masses = np.array([group.mass / group.length for group in result.design.groups])
        weights = GRAVITY * case.weight * masses[np.array(result.geometry.groups) - 1] * lengths
        loads += case.loads
        loads[:, 2] -= np.bincount(members.ravel(), np.repeat(weights / 2, 2), len(loads))
    return loads
