"""Cupola's lattices in OpenSees, which shares no code with either of its paths."""

import numpy as np
from scipy.spatial.transform import Rotation


def _start(freedoms):
    import openseespy.opensees as ops

    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", freedoms)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    return ops


_EXTRA = 10**6
"""Tags from here on are those of guides and springs."""


def _add_guides(ops, truss, freedoms):
    """Each is a stiff link across the way that its support slides."""
    if truss.slides is not None:
        ops.uniaxialMaterial("Elastic", _EXTRA, 1e12)
        for joint in truss.supports.tolist():
            ops.node(_EXTRA + joint, *(truss.nodes[joint] + np.cross([0, 0, 1], truss.slides[joint])).tolist())
            ops.fix(_EXTRA + joint, *[1] * freedoms)
            ops.element("Truss", _EXTRA + joint, joint + 1, _EXTRA + joint, 1.0, _EXTRA)


def pinned_model(model, offsets):
    """Its solver takes only a positive stiffness, so no snap is jumped."""
    ops, truss = _start(3), model.truss
    ops.uniaxialMaterial("Elastic", 1, model.modulus)
    for tag, (node, fixed, load) in enumerate(zip(truss.nodes + offsets, truss.fixed, model.loads[0], strict=True), 1):
        ops.node(tag, *node.tolist())
        ops.fix(tag, *fixed.astype(int).tolist())
        ops.load(tag, *load.tolist())
    for tag, (ends, area) in enumerate(zip((truss.members + 1).tolist(), model.areas.tolist(), strict=True), 1):
        ops.element("corotTruss", tag, *ends, area, 1)
    _add_guides(ops, truss, 3)
    ops.system("BandSPD")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-10, 30)
    ops.algorithm("Newton")
    return ops


def pinned_path(model, offsets, joint, step):
    """The load factor and the axial forces at each step as a joint is moved in z, while the tangent is positive."""
    ops = pinned_model(model, offsets)
    ops.integrator("DisplacementControl", joint + 1, 3, step)
    ops.analysis("Static")
    factors, axial = [], []
    while len(factors) < 300 and ops.analyze(1) == 0:
        factors.append(ops.getLoadFactor(1))
        axial.append(np.array([ops.basicForce(tag)[0] for tag in ops.getEleTags()]))
    return factors, axial


def pinned_frequencies(model, inertia, count, solver="-fullGenLapack"):
    """In Hz, with consistent mass. ARPACK, the default of OpenSees, can pass over one of two equal frequencies."""
    ops, truss = _start(3), model.truss
    ops.uniaxialMaterial("Elastic", 1, model.modulus)
    for tag, (node, fixed, mass) in enumerate(zip(truss.nodes, truss.fixed, inertia.at_joints, strict=True), 1):
        ops.node(tag, *node.tolist(), "-mass", *[float(mass)] * 3)
        ops.fix(tag, *fixed.astype(int).tolist())
    members = zip((truss.members + 1).tolist(), model.areas.tolist(), inertia.per_length.tolist(), strict=True)
    for tag, (ends, area, per_length) in enumerate(members, 1):
        ops.element("Truss", tag, *ends, area, 1, "-rho", per_length, "-cMass", 1)
    return np.sqrt(ops.eigen(solver, count)) / (2 * np.pi)


class OpenSeesFrame:
    """A frame's first loading, with each member in straight cells. With a yield strength they are fibre beams."""

    def __init__(self, frame, cells, imperfection=None, transformation="Corotational", yield_strength=None):
        self.ops = ops = _start(6)
        self.frame, self.cells, truss = frame, cells, frame.truss
        points = truss.nodes + (imperfection.offsets if imperfection else 0)
        bows = (
            imperfection.bows if imperfection and imperfection.bows is not None else np.zeros((len(truss.members), 2))
        )
        self._points, self._linear = list(points), transformation == "Linear"
        holds = np.hstack([truss.fixed, frame.restraints.held[:, 3:]])
        for tag, (point, held) in enumerate(zip(points, holds, strict=True), 1):
            ops.node(tag, *point.tolist())
            ops.fix(tag, *held.astype(int).tolist())
            ops.load(tag, *frame.loads[0, tag - 1].tolist(), 0, 0, 0)
        if yield_strength:
            ops.uniaxialMaterial("Steel01", 1, yield_strength, frame.modulus, 1e-4)
        fractions = np.linspace(0, 1, cells + 1)[1:-1, None]
        for member, (first, second) in enumerate(truss.members.tolist()):
            between = points[first] + fractions * (points[second] - points[first])
            between += np.sin(np.pi * fractions) * (bows[member] @ frame.axes[member, 1:])
            tags = [self._end(member, first), *map(self._node, between), self._end(member, second)]
            ops.geomTransf(transformation, member + 1, *frame.axes[member, 2].tolist())
            if yield_strength:
                self._fibre_section(member)
            for cell in range(cells):
                self._cell(member, cell, tags[cell : cell + 2], bool(yield_strength))
        _add_guides(ops, truss, 6)
        ops.system("UmfPack")
        ops.numberer("Plain")
        ops.constraints("Plain")
        ops.test("NormDispIncr", 1e-8, 30)
        ops.algorithm("Newton")

    def _node(self, point):
        self._points.append(point)
        self.ops.node(len(self._points), *point.tolist())
        return len(self._points)

    def _end(self, member, joint):
        """The joint's node, or one tied to it by the connection's springs."""
        ops, frame = self.ops, self.frame
        if np.isinf(frame.joint_stiffness):
            return joint + 1
        node, section = self._node(self._points[joint]), frame.sections[member]
        bending = frame.modulus / frame.truss.lengths[member] * np.array([section.inertia_y, section.inertia_z])
        tags = (2 * _EXTRA + 6 * node + np.arange(6)).tolist()
        for tag, stiffness in zip(
            tags, [*[1e12] * 3, 1e4 * bending.max(), *frame.joint_stiffness * bending], strict=True
        ):
            ops.uniaxialMaterial("Elastic", tag, float(stiffness))
        axes = frame.axes[member, :2].ravel().tolist()
        ops.element("zeroLength", tags[0], joint + 1, node, "-mat", *tags, "-dir", *range(1, 7), "-orient", *axes)
        return node

    def _fibre_section(self, member):
        ops, section = self.ops, self.frame.sections[member]
        ops.section("Fiber", member + 1, "-GJ", self.frame.shear_modulus * section.torsion)
        y, z, wall = section.width / 2, section.depth / 2, section.wall
        if section.is_round:
            ops.patch("circ", 1, 20, 1, 0, 0, z - wall, z, 0, 360)
        else:
            for side in (-1, 1):
                low, high = sorted([side * z, side * (z - wall)])
                ops.patch("rect", 1, 8, 1, -y, low, y, high)
                low, high = sorted([side * y, side * (y - wall)])
                ops.patch("rect", 1, 1, 8, low, wall - z, high, z - wall)
        ops.beamIntegration("Lobatto", member + 1, member + 1, 3)

    def _cell(self, member, cell, ends, fibres):
        ops, frame, tag = self.ops, self.frame, member * self.cells + cell + 1
        if fibres:
            ops.element("forceBeamColumn", tag, *ends, member + 1, member + 1, "-iter", 30, 1e-9)
        else:
            section, moduli = frame.sections[member], (frame.modulus, frame.shear_modulus)
            inertias = section.torsion, section.inertia_y, section.inertia_z
            ops.element("elasticBeamColumn", tag, *ends, section.area, *moduli, *inertias, member + 1)
        load = frame.line_loads[0, member]
        if self._linear:
            along, sideways, outward = (frame.axes[member] @ load).tolist()
            ops.eleLoad("-ele", tag, "-type", "-beamUniform", sideways, outward, along)
        else:  # The corotational transformation in space takes no load along a cell.
            half = load * np.linalg.norm(self._points[ends[1] - 1] - self._points[ends[0] - 1]) / 2
            for end in ends:
                ops.load(end, *half.tolist(), 0, 0, 0)

    def load_to(self, factor, steps):
        self.ops.integrator("LoadControl", factor / steps)
        self.ops.analysis("Static")
        assert self.ops.analyze(steps) == 0
        return self

    def peak(self, joint, step):
        """The highest load factor as a joint is moved in z. The path must be seen to turn."""
        ops, factors = self.ops, [0.0]
        ops.integrator("DisplacementControl", joint + 1, 3, step)
        ops.analysis("Static")
        while factors[-1] >= max(factors):
            if ops.analyze(1) == 0:
                factors.append(ops.getLoadFactor(1))
            else:
                step /= 2
                ops.integrator("DisplacementControl", joint + 1, 3, step)
            assert len(factors) < 300 and abs(step) > 1e-6
        return max(factors)

    def motions(self):
        """(joints, 6)."""
        return np.array([self.ops.nodeDisp(joint + 1) for joint in range(len(self.frame.truss.nodes))])

    def end_forces(self):
        """(members, 2, 6): the section forces at both ends of each member, in the axes of its chord."""
        frame, truss, ops = self.frame, self.frame.truss, self.ops
        on_cells = np.array([ops.eleForce(tag) for tag in ops.getEleTags()]).reshape(-1, self.cells, 2, 2, 3)
        at_ends = np.stack([-on_cells[:, 0, 0], on_cells[:, -1, 1]], axis=1)
        if self._linear:
            return (at_ends @ frame.axes[:, None].mT).reshape(-1, 2, 6)
        lumped = ops.getLoadFactor(1) * frame.line_loads[0] * truss.lengths[:, None] / self.cells / 2
        at_ends[:, :, 0] += lumped[:, None] * [[1], [-1]]
        motions = self.motions()
        chords = np.diff((self._points[: len(motions)] + motions[:, :3])[truss.members], axis=1)[:, 0]
        along = chords / np.linalg.norm(chords, axis=1, keepdims=True)
        sideways = np.cross(
            Rotation.from_rotvec(motions[truss.members, 3:].mean(axis=1)).apply(frame.axes[:, 2]), along
        )
        sideways /= np.linalg.norm(sideways, axis=1, keepdims=True)
        axes = np.stack([along, sideways, np.cross(along, sideways)], axis=1)
        return (at_ends @ axes[:, None].mT).reshape(-1, 2, 6)
