"""Small trusses, frames and domes for the tests of the finite elements, built without the fast path."""

from dataclasses import replace

import numpy as np

from domemodel.truss.frame import BeamSections, Frame, member_axes, restraints_of, round_tubes
from domemodel.truss.lattice import Lattice
from domemodel.truss.model import Truss
from domemodel.truss.surface import Surface

STEEL, YIELD = 210e9, 355e6
PATTERNS = {
    "kiewitt": {"span": 20, "rise": 3, "rings": 3, "sectors": 6},
    "schwedler": {"span": 18, "rise": 3, "rings": 3, "sectors": 8},
    "ribbed": {"span": 16, "rise": 4, "rings": 3, "sectors": 8},
}


def skeleton(nodes, members, held):
    """`held` gives the freedoms that are held at some joints, as "xyz" for displacements and "XYZ" for rotations."""
    holds = np.array([[letter in held.get(joint, "") for letter in "xyzXYZ"] for joint in range(len(nodes))])
    return Truss(
        nodes=np.array(nodes, float),
        members=np.array(members),
        groups=np.zeros(len(members), int),
        supports=np.array(list(held)),
        fixed=holds[:, :3],
        clamped=holds[:, 3:],
        group_names=("all",),
        joint_ids=np.arange(len(nodes)) + 1,
        member_ids=np.arange(len(members)) + 1,
        surface=Surface("sphere", 1.0, 0.0),
    )


def dome(pattern, **keys):
    return Lattice.model_validate({"type": "lattice", "pattern": pattern} | PATTERNS[pattern] | keys).build()


def on_a_sliding_base(truss):
    on_base = truss.fixed[:, 2:]
    outward = truss.nodes * [1, 1, 0] / (truss.surface.span / 2)
    return replace(truss, slides=on_base * outward, fixed=on_base & [False, False, True])


def uneven_loads(truss, size):
    """(1, joints, 3): downward, heavier toward one side, and with some wind."""
    x, y = truss.nodes[:, :2].T / truss.surface.span
    return size * np.stack([0.1 + 0 * x, 0.1 * x, -1 - 0.8 * x - 0.3 * y], axis=1)[None]


def dimple(truss, joint, depth):
    """(joints, 3): one joint pushed down, and all shifted a little at random so that no symmetry is left."""
    offsets = 0.1 * depth * np.random.default_rng(3).standard_normal(truss.nodes.shape) * ~truss.fixed[:, 2:]
    offsets[joint, 2] -= depth
    return offsets


def tube_frame(truss, diameter=0.0889, wall=0.004, load=8e3, line_load=600.0, strain=0.0, joint_stiffness=np.inf):
    ones = np.ones(len(truss.members))
    return Frame(
        truss,
        STEEL,
        round_tubes(diameter * ones, wall * ones),
        member_axes(truss),
        restraints_of(truss),
        uneven_loads(truss, load),
        line_load * np.outer(ones, [0.1, 0.05, -1])[None],
        np.array([strain]),
        joint_stiffness,
    )


def boxes(count, depth, width, wall):
    """With sharp corners."""
    inner_depth, inner_width = depth - 2 * wall, width - 2 * wall
    area = depth * width - inner_depth * inner_width
    inertias = (
        (width * depth**3 - inner_width * inner_depth**3) / 12,
        (depth * width**3 - inner_depth * inner_width**3) / 12,
    )
    torsion = 2 * wall * ((depth - wall) * (width - wall)) ** 2 / (depth + width - 2 * wall)
    return BeamSections(*(np.full(count, value) for value in (area, *inertias, torsion, depth, width, wall, False)))


def sample_dome(pattern):
    """The ribbed one is of boxes, and the others of round tubes."""
    frame = tube_frame(dome(pattern))
    return replace(frame, sections=boxes(len(frame.truss.members), 0.12, 0.08, 0.004)) if pattern == "ribbed" else frame


def strut(length, first, second, axial=0.0, lateral=0.0, joint_stiffness=np.inf):
    """One member along x, whose second end slides. `first` and `second` are the rotations that its supports hold."""
    truss = skeleton([[0, 0, 0], [length, 0, 0]], [[0, 1]], {0: "xyz" + first, 1: "yz" + second})
    loads = {"loads": np.array([[[0, 0, 0], [-axial, 0, 0]]]), "line_loads": np.array([[[0, 0, -lateral]]])}
    return replace(tube_frame(truss, joint_stiffness=joint_stiffness), **loads)
