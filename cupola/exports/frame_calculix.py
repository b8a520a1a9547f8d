"""A lattice with stiff joints as the cards of a CalculiX input file in N, m and Pa, with a step for each load case."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from scipy.optimize import fsolve

from cupola.exports.calculix_text import comment, number
from domemodel.arrays import Array
from domemodel.truss.frame import BeamSections, Frame

_CELLS = 10


def _places(frame: Frame) -> Array:
    """(members, nodes of a member), as fractions of the length.

    CalculiX stiffens the cell beside a joint, so the cells shrink toward the joints. It turns each into a brick, which
    a joint would fold if it were much shorter than it is deep.
    """
    sections = frame.sections
    gyration = np.sqrt(np.maximum(sections.inertia_y, sections.inertia_z) / sections.area)
    first = np.minimum(1.4 * gyration / frame.truss.lengths, 1 / _CELLS)
    half = np.pad(np.geomspace(first, 0.5, _CELLS // 2, axis=1), ((0, 0), (1, 0)))
    cuts = np.hstack([half, 1 - half[:, -2::-1]])
    return (cuts.repeat(2, axis=1)[:, 1:] + cuts.repeat(2, axis=1)[:, :-1]) / 2


def _row(*values: float) -> str:
    return ", ".join(map(number, values))


def _outline(section: BeamSections) -> tuple[str, str]:
    """The kind and the sizes of a tube with this area and these second moments. CalculiX's box has sharp corners."""
    if section.is_round or not section.wall:
        mean_square, spread = 2 * section.inertia_y / section.area, section.area / (2 * math.pi)
        outer, inner = math.sqrt(mean_square + spread), math.sqrt(max(mean_square - spread, 0))
        return "PIPE", _row(outer, outer - inner)

    def misfit(sizes: Array) -> Array:
        width, depth = sizes[:2, None] - [0, 2 * sizes[2]]
        properties = np.array([width * depth, width * depth**3 / 12, depth * width**3 / 12]) @ [1, -1]
        return properties / [section.area, section.inertia_y, section.inertia_z] - 1

    width, depth, wall = fsolve(misfit, [section.width, section.depth, section.wall])
    return "BOX", _row(width, depth, *[wall] * 4)


def _members(frame: Frame, nodes: Array, names: Sequence[str]) -> Iterator[str]:
    truss, places = frame.truss, _places(frame)
    outlines = {
        group: _outline(frame.sections[member]) for group, member in zip(*np.unique(truss.groups, True), strict=True)
    }
    for member, (group, own) in enumerate(zip(truss.groups, nodes.tolist(), strict=True)):
        points = truss.nodes[truss.members[member, 0]] + places[member, :, None] * truss.vectors[member]
        yield from (comment(f"{truss.describe_member(member)}: {names[group]}"), "*NODE, NSET=NALL")
        yield from (f"{node}, {_row(*point)}" for node, point in zip(own[1:-1], points[1:-1], strict=True))
        yield f"*ELEMENT, TYPE=B32R, ELSET=M{member + 1}"
        for cell in range(_CELLS):
            yield ", ".join(map(str, [member * _CELLS + cell + 1, *own[2 * cell : 2 * cell + 3]]))
        kind, sizes = outlines[group]
        yield f"*BEAM SECTION, ELSET=M{member + 1}, MATERIAL=STEEL, SECTION={kind}"
        yield from (sizes, _row(*frame.axes[member, 1]))


def _supports(frame: Frame, joints: Sequence[int]) -> Iterator[str]:
    for joint, freedom in np.argwhere(frame.restraints.held).tolist():
        direction, first = frame.restraints.axes[joint, freedom % 3], freedom // 3 * 3 + 1
        axes = [axis for axis in np.argsort(-np.abs(direction)).tolist() if abs(direction[axis]) > 1e-9]
        if len(axes) == 1:
            yield from ("*BOUNDARY", f"{joints[joint]}, {first + axes[0]}, {first + axes[0]}")
        else:
            yield from ("*EQUATION", str(len(axes)))
            yield ", ".join(f"{joints[joint]}, {first + axis}, {number(direction[axis])}" for axis in axes)


def _step(frame: Frame, case: int, joints: Sequence[int], nodes: Array, expansion: float) -> Iterator[str]:
    lengths = np.diff(_places(frame)[:, ::2]) * frame.truss.lengths[:, None]
    loads = np.zeros((nodes.max() + 1, 3))
    loads[joints] = frame.loads[case]
    for of_cells, sixths in ((nodes[:, :-1:2], 1), (nodes[:, 1::2], 4), (nodes[:, 2::2], 1)):
        np.add.at(loads, of_cells, sixths / 6 * lengths[..., None] * frame.line_loads[case, :, None])
    yield from ("*STEP", "*STATIC", "*CLOAD, OP=NEW")
    yield from (f"{node}, {axis + 1}, {number(loads[node, axis])}" for node, axis in np.argwhere(loads).tolist())
    if frame.strains.any():
        yield from ("*TEMPERATURE", f"NALL, {number(frame.strains[case] / expansion)}")
    yield from (
        "*NODE PRINT, NSET=JOINTS",
        "U",
        "*NODE FILE, OUTPUT=2D",
        "U",
        "*EL FILE, SECTION FORCES",
        "S",
        "*END STEP",
    )


def frame_cards(
    frame: Frame, joints: Sequence[int], groups: Sequence[str], cases: Sequence[str], expansion: float
) -> Iterator[str]:
    """`joints` are the numbers of the joints in the file, and `groups` and `cases` their names."""
    truss = frame.truss
    nodes = np.empty((len(truss.members), 2 * _CELLS + 1), int)
    nodes[:, [0, -1]] = np.array(joints)[truss.members]
    nodes[:, 1:-1] = max(joints) + 1 + np.arange(nodes[:, 1:-1].size).reshape(len(nodes), -1)
    yield comment("Each step is one unfactored load case, to first order. Loads along the members are on their nodes.")
    yield comment("calculix.dat has the joints' displacements. In calculix.frd, SZZ is the axial force.")
    yield comment("CalculiX twists a box as if it did not warp, so it finds a lattice of boxes a little stiffer.")
    if frame.joint_stiffness < math.inf:
        yield comment(
            f"NOT THE SAME MODEL: the joints are rigid here, and Cupola's have K*L/EI = {frame.joint_stiffness:g}."
        )
    yield "*NODE, NSET=JOINTS"
    yield from (f"{joint}, {_row(*point)}" for joint, point in zip(joints, truss.nodes, strict=True))
    yield from ("*NSET, NSET=NALL", "JOINTS", "*MATERIAL, NAME=STEEL", "*ELASTIC")
    yield _row(frame.modulus, frame.modulus / frame.shear_modulus / 2 - 1)
    yield from ("*EXPANSION", number(expansion), *_members(frame, nodes, groups), *_supports(frame, joints))
    if frame.strains.any():
        yield from ("*INITIAL CONDITIONS, TYPE=TEMPERATURE", "NALL, 0.")
    for index, case in enumerate(cases):
        yield from (comment(f"Step {index + 1}: {case}"), *_step(frame, index, joints, nodes, expansion))
